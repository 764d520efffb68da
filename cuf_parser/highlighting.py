"""A Pygments lexer for CUF and `.vit`. Installing the toolkit registers it as `cuf`.

>>> [(str(kind), text) for kind, text in CufLexer().get_tokens("CASE: nom") if text.strip()]
[('Token.Name.Attribute', 'CASE'), ('Token.Punctuation', ':'), ('Token.Name', 'nom')]
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, ClassVar

from pygments.lexer import RegexLexer
from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, Whitespace

from hierarchies.internal import WORD, is_variable
from tfs.internal.cuf import RULE_KEYWORDS, SIGN_KINDS, SPELLING_KINDS
from tfs.internal.syntax import QUOTED_PATTERN, STRING_PATTERN

__all__ = ["CufLexer"]

_KINDS = "|".join([*SIGN_KINDS, *SPELLING_KINDS, *RULE_KEYWORDS, "properties"])
_NAME = f"{WORD}|{QUOTED_PATTERN}"
_END_OF_WORD = r"(?![-+]*\w)"


def _word(_lexer: RegexLexer, found: re.Match[str]) -> Iterator[tuple[int, Any, str]]:
    yield found.start(), Name.Variable if is_variable(found[0]) else Name, found[0]


class CufLexer(RegexLexer):
    """It takes any text, so it also serves for a term, a line of a file, or something half typed."""

    name = "CUF"
    aliases: ClassVar = ["cuf", "vit"]
    filenames: ClassVar = ["*.cuf", "*.vit"]
    mimetypes: ClassVar = ["text/x-cuf"]

    tokens: ClassVar = {
        "root": [
            (r"\s+", Whitespace),
            (r"%.*", Comment.Single),
            (r"/\*[\s\S]*?(?:\*/|\Z)", Comment.Multiline),
            (rf":-\s*{WORD}", Keyword.Namespace),
            (r"\$\{[^}\n]*\}\w*|\$\w+", String.Interpol),
            (STRING_PATTERN, String.Double),
            (rf"(?:{_KINDS})(?=[ \t]+(?!if\b|unless\b)[\w'\"‘“„$\[])", Keyword),
            (rf"(?:if|unless){_END_OF_WORD}(?=\s*\[)", Keyword),
            (rf"(?:{_NAME})(?=\s*:=)", Name.Function),
            (rf"(?:{WORD})(?=:(?:{WORD})\()", Name.Label),  # Dorna and Emele's `L:passen(E)`
            (rf"(?:{_NAME})(?=\s*:(?![:-]))", Name.Attribute),
            (rf"(?:{_NAME})(?=\()", Name.Function),
            (QUOTED_PATTERN, String.Symbol),
            (rf"-?[0-9]+(?:\.[0-9]+)?{_END_OF_WORD}", Number),
            (WORD, _word),
            (r"<=>|<->|==>|:=|::|->|<-|=>|=<|\.\.\.?|[<=&;|~…]", Operator),
            (r"[][(){},.:]", Punctuation),
            (r"[-+]", Name),
            (r".", Text),
        ]
    }
