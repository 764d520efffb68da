"""CUF as it is written: its lexical rules, and the trees that a parser builds. None of it is public."""

from tfs._cuf.lexical import BLANK_PATTERN, QUOTED_PATTERN, STRING_PATTERN, check_nesting, skip_blanks, spans
from tfs._cuf.syntax import (
    ANONYMOUS,
    Call,
    Feature,
    Name,
    Operation,
    Predication,
    Reference,
    Term,
    Variable,
    subterms,
    variables_in,
)

__all__ = [
    "ANONYMOUS",
    "BLANK_PATTERN",
    "QUOTED_PATTERN",
    "STRING_PATTERN",
    "Call",
    "Feature",
    "Name",
    "Operation",
    "Predication",
    "Reference",
    "Term",
    "Variable",
    "check_nesting",
    "skip_blanks",
    "spans",
    "subterms",
    "variables_in",
]
