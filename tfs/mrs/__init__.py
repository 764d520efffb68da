"""Minimal Recursion Semantics, for every engine that takes or gives it. PyDelphin's `MRS` is the exchange type.

Nothing here is public: users reach it through `transfer` and the command. Each module without a leading underscore is
an interface for the other packages, and this one imports none of them, so that each costs only itself.

    items, codecs, labelled    text to MRSs and back
    forms, inputs              what users hand in
    predicates                 how a predicate was spelt
    pickling                   what an MRS needs to come back from a pickle
    canonical, comparison      whether two MRSs are the same, and how they differ
    scope                      the scoped readings of an MRS
    semi                       a grammar's SEM-I
    geometry                   where a feature structure keeps an MRS
    cuf, logon                 MRSs in the terms of a CUF grammar, and of a LOGON grammar
"""
