"""Warnings for what an open world lets through.

In CUF a misspelt name in an axiom is just one more type, and two types meet unless an axiom says that they can't. So
slips load without an error. Each module here looks for one kind of them:

    names        a type that is a misspelling of another, or that was left out of the hierarchy
    statements   a variable used once, an axiom about everything, a misspelt word in a directive
    meets        a term that is of two types only because nothing says that they are disjoint
    signs        a word, a phrase rule or a form that no sentence can use, and a rule without end

A resemblance alone is never reported. Each warning asks for a symptom too, to avoid false alarms.
"""

from __future__ import annotations

from cuf_parser._check.meets import accidental_meets
from cuf_parser._check.names import NameChecker
from cuf_parser._check.signs import sign_warnings
from cuf_parser._check.statements import directive_warnings, statement_warnings
from cuf_parser._reading import GrammarSyntax
from tfs.internal.cuf import CufCore
from tfs_base.errors import Diagnostic


def all_warnings(core: CufCore) -> list[Diagnostic]:
    syntax = GrammarSyntax(core.name, core.files)  # a loaded grammar keeps its texts, but not their statements
    return name_warnings(core, syntax) + other_warnings(core, syntax)


def name_warnings(core: CufCore, syntax: GrammarSyntax) -> list[Diagnostic]:
    """Those that depend on the signature alone."""
    names = NameChecker(core, syntax.statements)
    return [*names.near_duplicates(), *names.strays()]


def other_warnings(core: CufCore, syntax: GrammarSyntax, *, meets_in_sorts: bool = True) -> list[Diagnostic]:
    return [
        *statement_warnings(syntax.statements),
        *directive_warnings(syntax, core.hierarchy.feature_ids),
        *accidental_meets(core, in_sorts=meets_in_sorts),
        *(syntax.tables.warnings() if syntax.tables else ()),
        *sign_warnings(core),
    ]
