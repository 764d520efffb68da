"""Users' text, made fit for a terminal."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Sequence

# Controls, line separators, bidirectional overrides and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    r"""Spell out the characters that a terminal would obey instead of showing.

    >>> print(printable("a\x1b[31m"))
    a\u001b[31m
    """
    return _UNPRINTABLE.sub(lambda found: f"\\u{ord(found[0]):04x}", text)


def columns(text: str) -> int:
    """The width of a text in a terminal.

    >>> columns("名詞 x")
    6
    """
    if text.isascii():
        return len(text)
    return sum(map(_character_columns, text))


def _character_columns(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):  # combining marks and format controls
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def padded(text: str, width: int) -> str:
    """With spaces after it, up to a width in a terminal."""
    return text + " " * (width - columns(text))


def aligned(rows: Sequence[Sequence[str]], widest: int) -> list[str]:
    """The lines of a table. A cell that is wider than `widest` sticks out, and an empty column is left out.

    >>> aligned([["名", "", "x"], ["a", "", "y"], ["long", "", ""]], 3)
    ['名   x', 'a    y', 'long']
    """
    widths = [min(widest, max(map(columns, column))) for column in zip(*rows, strict=True)]
    cells = [[padded(cell, width) for cell, width in zip(row, widths, strict=True) if width] for row in rows]
    return ["  ".join(row).rstrip() for row in cells]


def shortened(text: str, length: int) -> str:
    """The start of a text, with dots if there was more.

    >>> shortened("unification", 3), shortened("sign", 4)
    ('uni...', 'sign')
    """
    return text if len(text) <= length else text[:length] + "..."


def filled(pieces: Iterable[str], width: int, *, gap: str = "  ", indent: str = "") -> list[str]:
    """Lines with as many pieces as fit the width. No piece is cut, and each line but the first is indented.

    >>> filled(["a b", "c", "d e f"], 6, indent=" ")
    ['a b  c', ' d e f']
    """
    lines: list[str] = []
    for piece in pieces:
        if not lines:
            lines.append(piece)
        elif columns(lines[-1] + gap + piece) <= width:
            lines[-1] += gap + piece
        else:
            lines.append(indent + piece)
    return lines
