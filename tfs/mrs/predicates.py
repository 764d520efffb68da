"""A predicate, and the way that it was spelt.

`"_Kim_n_rel"` and `_kim_n` are one predicate to us and to PyDelphin, but ACE generates only from the spelling that its
grammar has. So a predicate that was written in any but the plainest way remembers how:

>>> predicate = spelt("_kim_n", Spelling("_Kim_n_rel", is_quoted=True))
>>> predicate, spelling_of(predicate)
('_kim_n', Spelling(text='_Kim_n_rel', is_quoted=True))

It is still a string, equal to the plain one, so it passes through all that copies relations. A memo that is looked up
by predicate must keep the plain string, or one input would get another's spelling.
"""

from __future__ import annotations

from typing import NamedTuple

__all__ = ["Spelling", "SpeltPredicate", "spelling_of", "spelt"]


class Spelling(NamedTuple):
    text: str  # with its capitals and its `_rel`, but without quotes or escapes
    is_quoted: bool


class SpeltPredicate(str):
    """Made by `spelt`."""

    spelling: Spelling


def spelt(predicate: str, spelling: Spelling) -> str:
    """A predicate that is to be written in a certain way."""
    if spelling.text == predicate and not spelling.is_quoted:
        return str(predicate)
    remembering = SpeltPredicate(predicate)
    remembering.spelling = spelling
    return remembering


def spelling_of(predicate: str) -> Spelling:
    """A plain string is its own spelling, and may include its quotes."""
    if isinstance(predicate, SpeltPredicate):
        return predicate.spelling
    if len(predicate) > 1 and predicate.startswith('"') and predicate.endswith('"'):
        return Spelling(predicate[1:-1], is_quoted=True)
    return Spelling(predicate, is_quoted=False)
