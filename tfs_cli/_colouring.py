"""CUF in colour, for a terminal."""

from __future__ import annotations

import re

from pygments.token import Comment, Keyword, Name, Number, Operator, String, is_token_subtype
from rich.text import Text

from cuf_parser.highlighting import CufLexer

# Only the terminal's own colours, which suit its background. A token has the style of the first kind that it is of.
_STYLES = {
    Comment: "bright_black",
    Keyword: "magenta",
    Name.Attribute: "cyan",
    Name.Variable: "yellow",
    Name.Function: "blue",
    String: "green",
    Number: "green",
    Operator: "bold",
}

_PLACE = r"\S\.(?:cuf|vit):\d+"
_CITED_LINES = [
    re.compile(rf"{_PLACE}:\d+: \w+: .*\n    (?P<cuf>.*)\n +\^$", re.MULTILINE),  # between a message and its caret
    re.compile(rf"^ .*{_PLACE}: (?:\w+ [\w' -]+: )?(?P<cuf>.*)", re.MULTILINE),  # a note, perhaps with a remark
]


def as_cuf(text: str) -> Text:
    styled = Text(text)
    _colour(styled, 0, text)
    return styled


def with_cited_cuf(message: str) -> Text:
    """A message, with the lines that it quotes from CUF files in colour."""
    styled = Text(message)
    for pattern in _CITED_LINES:
        for found in pattern.finditer(message):
            _colour(styled, found.start("cuf"), found["cuf"])
    return styled


def _colour(styled: Text, start: int, cuf: str) -> None:
    for offset, token, text in CufLexer().get_tokens_unprocessed(cuf):
        if style := next((style for kind, style in _STYLES.items() if is_token_subtype(token, kind)), None):
            styled.stylize(style, start + offset, start + offset + len(text))
