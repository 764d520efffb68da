"""Variable property mappings (VPMs), which run from left to right, or backwards.

A VPM translates between a grammar's properties and those of the MRSs that it exchanges:

    PN : PERS NUM       ; a section: the property PN gives the properties PERS and NUM
      1sg >> 1 sg       ; `1sg` or a subtype; before `=>`, only that very type
      *   >> ! pl       ; any other value; `!` gives none, and `*` would copy
      [x] >> 3 !        ; any variable of the sort `x`, even without a PN

In each section the first line that applies wins. A property that no section gives is dropped. Lines before the first
section map sorts. Backwards, the two sides change places: `<<` and `<=` count instead of `>>` and `=>`, and `<>` and
`==` count both ways.

PyDelphin's `vpm` compares values through a SEM-I rather than a type hierarchy, and its `[e]` applies only where
there is no value; JaEn's mappings rely on the LKB's behaviour in both.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._mrs import WorkingMrs
from tfs.mrs.logon._properties import Properties
from tfs.mrs.logon._sorts import is_letter
from tfs.mrs.logon._values import Description, Values
from tfs_base.errors import GrammarError, Location, Source
from tfs_base.memo import Memo

_LINE = re.compile(r"^[^\S\n]*(?P<content>[^;\s][^;\n]*)", re.M)  # without its indentation or its comment
_MAPPING = re.compile(r"(?P<left>.*?)\s*(?P<operator><>|>>|<<|==|=>|<=)\s*(?P<right>.*)")
_FORWARD = ("<>", ">>", "==", "=>")
_BACKWARD = ("<>", "<<", "==", "<=")
_ANY_VALUE = "*"
_NO_VALUE = "!"
_SORT = "sort"  # stands for a property's name in the section that maps sorts


class _VpmLine(NamedTuple):
    left: list[str]
    right: list[str]
    operator: str

    @property
    def exact(self) -> bool:
        """Whether a type on the left doesn't cover its subtypes."""
        return "=" in self.operator


class _VpmSection(NamedTuple):
    left: list[str]  # names of properties
    right: list[str]
    lines: list[_VpmLine]

    def directed(self, backwards: bool) -> _VpmSection:
        """With only the lines of one direction, and what is given on the left."""
        if not backwards:
            return self._replace(lines=[line for line in self.lines if line.operator in _FORWARD])
        lines = [_VpmLine(right, left, operator) for left, right, operator in self.lines if operator in _BACKWARD]
        return _VpmSection(self.right, self.left, lines)


def check_vpm(source: Source) -> None:
    """Raise a `GrammarError` with every line that can't be read. That takes no grammar."""
    _read_sections(source)


class DirectedVpm(ABC):
    """A mapping in one direction. A subclass says what the words of its lines stand for."""

    def __init__(self, source: Source, *, backwards: bool = False) -> None:
        self._sorts, *self._sections = [section.directed(backwards) for section in _read_sections(source)]

    @property
    def is_empty(self) -> bool:
        """Whether no line applies in this direction."""
        return not any(section.lines for section in (self._sorts, *self._sections))

    @abstractmethod
    def _value(self, word: str) -> Constant: ...

    @abstractmethod
    def _covers(self, word: str, value: Constant) -> bool:
        """Whether a word stands for a value, or for a more general one."""

    @abstractmethod
    def _applies_by_sort(self, word: str, sort: Constant, value: Constant | None) -> bool:
        """Whether `[word]` applies to a variable, given its value for the property."""

    def _new_sort(self, old: Constant) -> Constant:
        return self._map_section(self._sorts, [old], old).get(_SORT, old)

    def _new_properties(self, value_of: Callable[[str], Constant | None], sort: Constant) -> Properties:
        properties: Properties = {}
        for section in self._sections:
            properties |= self._map_section(section, [value_of(name) for name in section.left], sort)
        return properties

    def _map_section(self, section: _VpmSection, found: list[Constant | None], sort: Constant) -> Properties:
        """`found` has the variable's value for each property on the left."""
        for line in section.lines:
            if all(self._applies(word, value, sort, line.exact) for word, value in zip(line.left, found, strict=True)):
                return self._given(section, line, found)
        return {}

    def _applies(self, word: str, value: Constant | None, sort: Constant, exact: bool) -> bool:
        if word.startswith("["):
            return self._applies_by_sort(word[1:-1], sort, value)
        if value is None:
            return word == _NO_VALUE
        if word in (_ANY_VALUE, _NO_VALUE):
            return word == _ANY_VALUE
        if isinstance(value, str):
            value = value.lower()
        return self._value(word) == value if exact else self._covers(word, value)

    def _given(self, section: _VpmSection, line: _VpmLine, found: list[Constant | None]) -> Properties:
        """A `*` on the right copies the value in the same column on the left, if there is one. `[e]` gives none."""
        properties = {}
        for column, (name, word) in enumerate(zip(section.right, line.right, strict=True)):
            if word == _ANY_VALUE:
                copied = found[column] if column < len(found) else None
                if copied is not None:
                    properties[name] = copied
            elif word != _NO_VALUE and not word.startswith("["):
                properties[name] = self._value(word)
        return properties


class Vpm(DirectedVpm):
    """One whose words are types. `values` may be those of any TDL grammar.

    In the mapping `of_signs`, between a parsing grammar and its MRSs, `[e]` applies only where there is no value.
    """

    def __init__(self, source: Source, values: Values, *, backwards: bool = False, of_signs: bool = False) -> None:
        super().__init__(source, backwards=backwards)
        self._values = values
        self._of_signs = of_signs
        self._mapped: Memo[Description, Description] = Memo()

    def values_given(self) -> dict[str, set[str] | None]:
        """For each property that it can give, the values that it can. None if it copies them."""
        given: dict[str, set[str] | None] = {}
        for section in self._sections:
            for column, name in enumerate(section.right):
                words = {line.right[column] for line in section.lines} - {_NO_VALUE}
                known = given.get(name, set())
                given[name] = None if known is None or _ANY_VALUE in words else known | words
        return given

    def sources(self) -> dict[str, list[str]]:
        """For each property that it can give, the properties that it is made from."""
        sources: dict[str, list[str]] = {}
        for section in self._sections:
            for name in section.right:
                sources.setdefault(name, []).extend(section.left)
        return sources

    def map_mrs(self, mrs: WorkingMrs) -> WorkingMrs:
        known = self._mapped
        descriptions = [known.get(each) or self.map_variable(each) for each in mrs.descriptions]
        return WorkingMrs(mrs.top, mrs.index, mrs.relations, mrs.qeqs, mrs.constraints, descriptions)

    def map_variable(self, old: Description) -> Description:
        if known := self._mapped.get(old):
            return known
        properties = self._new_properties(partial(self._values.value_of, old), old.sort)
        return self._mapped.keep(old, self._values.describe(self._map_sort(old.sort), properties))

    def _map_sort(self, old: Constant) -> Constant:
        """A sort stays, unless a line gives a type that the grammar declares, or one of an MRS's letters."""
        new = self._new_sort(old)
        return new if isinstance(new, int) or is_letter(new) else old

    def _value(self, word: str) -> Constant:
        return self._values.type(word)

    def _covers(self, word: str, value: Constant) -> bool:
        return self._values.subsumes(self._values.type(word), value)

    def _applies_by_sort(self, word: str, sort: Constant, value: Constant | None) -> bool:
        if self._of_signs and value is not None:
            return False
        return self._covers(word, sort) or self._values.sorts.covers(word, sort)


def _read_sections(source: Source) -> list[_VpmSection]:
    """The first is the one for sorts, which has no heading."""
    sections = [_VpmSection([_SORT], [_SORT], [])]
    errors = []
    for line in _LINE.finditer(source.text):
        if not _add_line(line["content"], sections):
            section = sections[-1]
            wanted = f"{len(section.left)} and {len(section.right)} values around an operator such as >>"
            errors.append(Location(source, line.start("content")).error(f"expected `A : B`, or {wanted}"))
    if errors:
        raise GrammarError(errors)
    return sections


def _add_line(text: str, sections: list[_VpmSection]) -> bool:
    """Whether the text is a heading, or a mapping that suits the last one."""
    mapping = _MAPPING.fullmatch(text.lower())
    if mapping:
        return _add_mapping(mapping, sections[-1])
    sides = [side.split() for side in text.upper().split(":")]
    if len(sides) != 2 or not all(sides):
        return False
    left, right = sides
    sections.append(_VpmSection(left, right, []))
    return True


def _add_mapping(mapping: re.Match[str], section: _VpmSection) -> bool:
    left = mapping["left"].split()
    right = mapping["right"].split()
    if len(left) != len(section.left) or len(right) != len(section.right):
        return False
    section.lines.append(_VpmLine(left, right, mapping["operator"]))
    return True
