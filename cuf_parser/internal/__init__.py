"""What `cuf_parser` offers the packages above it. None of it is public.

Every command imports this module, so the checker and the reader of labelled terms are imported only when called.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from cuf_parser._any import read_grammar
from cuf_parser._bundle import GrammarFiles, bundled, bundled_names, grammar_file, is_bundled
from cuf_parser._labelled import parse_labelled
from cuf_parser._load import LenientFiles
from cuf_parser._subject import Subject
from tfs.internal import Core, Graph
from tfs.internal.cuf import CufCore
from tfs_base.errors import Diagnostic

if TYPE_CHECKING:
    from tfs.internal.origins import Origin

__all__ = [
    "GrammarFiles",
    "LenientFiles",
    "Subject",
    "bundled",
    "bundled_names",
    "check_cuf",
    "grammar_file",
    "is_bundled",
    "origins_of",
    "parse_labelled",
    "read_grammar",
]


def check_cuf(core: CufCore) -> list[Diagnostic]:
    """The warnings about a loaded grammar's names, statements and types."""
    from cuf_parser._check import all_warnings

    return all_warnings(core)


def origins_of(core: Core, subject: Subject, graph: Graph, path: str, depth: int | None) -> list[Origin]:
    """The lines that put the values at a path of a subject's structure, and so many levels under it."""
    from cuf_parser._origins import origins_of

    return origins_of(core, subject, graph, path, depth)
