"""The sorts of variables, which an MRS writes as letters and a grammar as types.

LOGON's own grammars name their types by the letters: `e`, `x`, `h`. The ERG and the Matrix have `event`, `ref-ind` and
`handle` instead. They declare the letters too, but apart from their variables' types, and so to no effect.
"""

from __future__ import annotations

from hierarchies.internal import TOP, Lattice
from tfs.mrs.logon._constants import Constant

# The Matrix's type for each letter, with the more specific first
_MATRIX_TYPES = {"e": "event", "x": "ref-ind", "h": "handle", "i": "individual", "p": "non_event", "u": "semarg"}
_LETTERS_UNDER = {"e": "e", "x": "x", "h": "h", "i": "iex", "p": "pxh", "u": "uipexh"}
_RULE_SORTS = ("e", "x", "h", "i", "a")


def is_letter(name: str) -> bool:
    """Whether it is one of the sorts that every MRS may have."""
    return name in _LETTERS_UNDER


def letter_covers(general: str, specific: str) -> bool:
    """Whether one sort of an MRS is the other, or lies above it."""
    return general == specific or specific in set(_LETTERS_UNDER.get(general, ""))


def letter_subsumes(general: str, specific: str) -> bool:
    """Whether one of those sorts is the other, or lies above it."""
    return general == specific or general == "u" or specific in set(_LETTERS_UNDER.get(general, ""))


class Sorts:
    """`variable_type` names the type that all variables have, if the grammar declares it."""

    def __init__(self, lattice: Lattice, variable_type: str) -> None:
        self._lattice = lattice
        self._variable = lattice.lookup(variable_type) or TOP
        self._own_letters = {name: type_ for name in (*_RULE_SORTS, "p", "u") if (type_ := self._declared(name))}
        self._types = {letter: type_ for letter, name in _MATRIX_TYPES.items() if (type_ := self._declared(name))}
        self._types |= self._own_letters
        self._letters: dict[Constant, str | None] = {}

    def _declared(self, name: str) -> int | None:
        """The type of a name, if a variable can have it."""
        type_ = self._lattice.lookup(name)
        return type_ if type_ and self._lattice.meet(type_, self._variable) else None

    @property
    def are_letters(self) -> bool:
        """Whether the grammar's variables have types named by letters."""
        return bool(self._own_letters)

    @property
    def are_semargs(self) -> bool:
        """Whether the grammar has types for its variables, and they are not the letters."""
        return not self.are_letters and (self._variable != TOP or bool(self._types))

    def of_input(self, sort: Constant) -> int:
        """The type of an input's variable, given its letter or what a VPM has made of that."""
        if isinstance(sort, int) and self._lattice.meet(sort, self._variable):
            return sort
        letter = sort if isinstance(sort, str) else self._lattice.name(sort)
        return self._types.get(letter) or self._types.get("u", TOP)

    def of_rule(self, type_: int) -> int:
        """The sort of a rule's variable. Like the LKB, we see no finer than a letter where the types are letters."""
        letters = self._own_letters
        for letter in _RULE_SORTS:
            if letter in letters and self._lattice.subsumes(letters[letter], type_):
                return letters[letter]
        if self.are_letters:
            return letters.get("u", TOP)
        return type_

    def letter(self, sort: Constant) -> str | None:
        """How an MRS writes a sort, or None if there is no telling."""
        if isinstance(sort, str):
            return sort
        if sort not in self._letters:
            self._letters[sort] = self._find_letter(sort)
        return self._letters[sort]

    def _find_letter(self, sort: int) -> str | None:
        name = self._lattice.name(sort).replace(" ", "")
        if sort != TOP and (self.are_letters or is_letter(name)):
            return name
        for letter, type_ in self._types.items():
            if self._lattice.subsumes(type_, sort):
                return letter
        return None

    def covers(self, letter: str, sort: Constant) -> bool:
        """Whether a letter that is no type of the grammar's variables stands for a sort, or for a more general one."""
        if letter in self._own_letters or not is_letter(letter):
            return False
        return self.letter(sort) in set(_LETTERS_UNDER[letter])
