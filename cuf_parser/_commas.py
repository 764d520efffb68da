"""Cutting a statement's text at its commas, to find where each row or argument is written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from tfs.internal.syntax import BLANK_PATTERN, QUOTED_PATTERN, STRING_PATTERN
from tfs_base.errors import Location

_TOKEN = re.compile(rf"(?P<blank>{BLANK_PATTERN})|{STRING_PATTERN}|{QUOTED_PATTERN}|.", re.DOTALL)
_DEPTHS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


class Stretch(NamedTuple):
    start: Location
    end: int
    text: str  # on one line, and without comments


def between_commas(start: Location, end: int, opening: str) -> Iterator[Stretch]:
    """The members of a sequence in a statement that parses. It runs from a mark to its closing bracket, or to `end`.

    >>> from tfs_base.errors import Source
    >>> text = "'(' ([a, b] , % why\\n c:\\t d)."
    >>> [each.text for each in between_commas(Location(Source("", text), 0), len(text), "(")]
    ['[a, b]', 'c: d']
    """
    tokens = _TOKEN.finditer(start.source.text, start.offset, end)
    next(token for token in tokens if token[0] == opening)
    member: list[re.Match[str]] = []
    depth = 0
    for token in tokens:
        depth += _DEPTHS.get(token[0], 0)
        if depth < 0:
            break
        if token[0] == "," and not depth:
            yield _stretch(start, member)
            member = []
        elif not token["blank"]:
            member.append(token)
    yield _stretch(start, member)


def _stretch(place: Location, tokens: list[re.Match[str]]) -> Stretch:
    text = ""
    done = tokens[0].start()
    for token in tokens:
        text += token[0] if token.start() == done else f" {token[0]}"
        done = token.end()
    return Stretch(Location(place.source, tokens[0].start()), done, text)
