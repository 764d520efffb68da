"""Variables and relations as every MRS spells them."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from itertools import chain
from operator import itemgetter
from typing import cast

from delphin.lnk import Lnk

__all__ = ["Text", "composed", "free_number", "letter_of", "span", "spell_relation"]

_DIGITS = "0123456789"


class Text(str):
    """A string in a role, as opposed to a variable's name."""

    __slots__ = ()


def composed(text: str) -> str:
    """A text in Unicode's normal form C. Constants are compared in that form, but keep their own."""
    return unicodedata.normalize("NFC", text)


def spell_relation(predicate: str, label: str, args: dict[str, str]) -> str:
    """A relation as messages show it.

    >>> spell_relation("named", "h1", {"ARG0": "x2", "CARG": "Kim"})
    'h1:named(ARG0 x2, CARG "Kim")'
    """
    roles = []
    for role, value in args.items():
        if role == "CARG" or isinstance(value, Text):
            roles.append(f'{role} "{value}"')
        else:
            roles.append(f"{role} {value}")
    return f"{label}:{predicate}({', '.join(roles)})"


def letter_of(name: str) -> str:
    """A variable's name without its number: `x` for `x12`."""
    return name.rstrip(_DIGITS)


def free_number(names: Iterable[str]) -> int:
    """A number above those of all these variables.

    >>> free_number(["h1", "ref-ind12", "e"])
    13
    """
    highest = 0
    for name in names:
        digits = name[1:]
        if not digits.isdecimal():
            digits = name[len(letter_of(name)) :]
        if digits and int(digits) > highest:
            highest = int(digits)
    return highest + 1


def span(lnks: Iterable[Lnk | None]) -> Lnk | None:
    """The stretch of text that several relations cover together.

    Of mixed kinds of link only one counts: characters, or else chart vertices, or else tokens.
    """
    known = list(filter(None, lnks))
    if not known:
        return None
    for kind in (Lnk.CHARSPAN, Lnk.CHARTSPAN):
        if spans := _positions(known, kind):
            return Lnk(kind, (min(spans)[0], max(map(itemgetter(1), spans))))
    tokens = set(chain.from_iterable(_positions(known, Lnk.TOKENS)))
    return Lnk(Lnk.TOKENS, tuple(sorted(tokens))) if tokens else known[0]


def _positions(lnks: list[Lnk], kind: int) -> list[tuple[int, ...]]:
    """For each link of a kind, its start and end, or its tokens."""
    return cast("list[tuple[int, ...]]", [lnk.data for lnk in lnks if lnk.type == kind])
