"""What `cuf_parser` offers the packages above it. None of it is public.

Every command imports this module, so the checker and the reader of labelled terms are imported only when called.
"""

from __future__ import annotations

from cuf_parser._any import read_grammar
from cuf_parser._bundle import GrammarFiles, bundled, bundled_names, grammar_file, is_bundled
from cuf_parser._labelled import parse_labelled
from cuf_parser._load import LenientFiles
from tfs.internal.cuf import CufCore
from tfs_base.errors import Diagnostic

__all__ = [
    "GrammarFiles",
    "LenientFiles",
    "bundled",
    "bundled_names",
    "check_cuf",
    "grammar_file",
    "is_bundled",
    "parse_labelled",
    "read_grammar",
]


def check_cuf(core: CufCore) -> list[Diagnostic]:
    """The warnings about a loaded grammar's names, statements and types."""
    from cuf_parser._check import all_warnings

    return all_warnings(core)
