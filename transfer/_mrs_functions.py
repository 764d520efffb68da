"""The package's functions on MRSs, which take an input in any notation."""

from __future__ import annotations

from collections.abc import Iterator

import tfs
from tfs.mrs.comparison import mrs_differences
from tfs.mrs.inputs import Input
from tfs.mrs.scope import Scoping, list_scopings, reasons_against_scoping, scoping_count
from tfs_base.arguments import expect
from tfs_base.limits import DEFAULT_LIMITS, limits_or_default
from transfer._inputs import as_mrs


def scopings(mrs: Input | str, /, *, limits: tfs.Limits | None = None) -> Iterator[Scoping]:
    """The scoped readings of an MRS (PyDelphin's, a structure, or text), lazily.

    >>> text = '''[ TOP: h0 RELS: < [ every LBL: h1 ARG0: x2 RSTR: h3 BODY: h4 ] [ dog LBL: h3 ARG0: x2 ]
    ...           [ not LBL: h5 ARG1: h6 ] [ bark LBL: h7 ARG1: x2 ] > HCONS: < h0 qeq h5 h6 qeq h7 > ]'''
    >>> list(scopings(text))
    ['every(x2, dog(x2), not(bark(x2)))', 'not(every(x2, dog(x2), bark(x2)))']
    """
    limits = limits_or_default(limits)
    return list_scopings(as_mrs(mrs, limits), limits)


def count_scopings(mrs: Input | str, /, *, limits: tfs.Limits | None = None) -> int:
    """How many scoped readings an MRS has, counted on a chart without listing them."""
    limits = limits_or_default(limits)
    return scoping_count(as_mrs(mrs, limits), limits)


def scope_problems(mrs: Input | str, /, *, limits: tfs.Limits | None = None) -> list[str]:
    """Why an MRS has no scoping, as lines that name the variables at fault. The list is empty if it has one.

    >>> scope_problems("[ TOP: h0 RELS: < [ rain LBL: h1 ] > HCONS: < h0 qeq h2 > ]")
    ["h0 qeq h2, but h2 is no relation's label"]
    """
    limits = limits_or_default(limits)
    return reasons_against_scoping(as_mrs(mrs, limits), limits)


def differences(a: Input | str, b: Input | str, /, *, grammar: tfs.Grammar | None = None) -> list[str]:
    """How two MRSs differ, apart from order and variables' names: `-` only in `a`, `+` only in `b`, `~` a property.

    >>> differences("[ RELS: < [ dog LBL: h1 ARG0: x2 ] > ]", "[ RELS: < [ cat LBL: h7 ARG0: x8 ] > ]")
    ['- h1:dog(ARG0 x2)', '+ h1:cat(ARG0 x2)']
    """
    expect("grammar", grammar, tfs.Grammar | None, "a loaded grammar")
    return mrs_differences(as_mrs(a, DEFAULT_LIMITS, grammar), as_mrs(b, DEFAULT_LIMITS, grammar))
