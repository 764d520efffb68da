"""Property tables, which translate what variables say of tense, aspect or number.

    properties tense :=
        TENSE: pres & PERF: +  ->   TENSE: past,
        TENSE: past            <=>  TENSE: past.

From left to right this table *takes* TENSE and PERF, which its rows read. The first row that fits a variable replaces
both by what it gives. A variable's properties are flat, so a row is two small dicts, and needs no workspace.
"""

from __future__ import annotations

from typing import NamedTuple

from tfs.internal.cuf import RuleStatement
from tfs.mrs.cuf.semantics import Variable


class Wanted(NamedTuple):
    """What a row asks of one property."""

    type: int
    may_be_absent: bool  # any value will do
    same_as: int | None = None  # another feature, which must have the same value


class Given(NamedTuple):
    """The value that a row gives one property."""

    type: int
    copied_from: int | None = None  # the feature whose value it is. If the variable lacks that, it will lack this


class PropertyRow(NamedTuple):
    """A row in one direction. Its dicts are by feature."""

    statement: RuleStatement
    sort: int  # of the variables that it is for
    wanted: dict[int, Wanted]
    new_sort: int  # what a variable must also be, to have what the row gives
    given: dict[int, Given]


class PropertyTable(NamedTuple):
    """The rows of one name that run in one direction."""

    name: str
    rows: list[PropertyRow]
    taken: frozenset[int]  # the features that any of them reads


class RowUse(NamedTuple):
    """What one row did to a variable. Its dicts are like a variable's features."""

    row: PropertyRow
    took: dict[int, int | str]
    gave: dict[int, int | str]


class MappedVariable(NamedTuple):
    """A variable before and after the tables, and the rows that fitted it."""

    old: Variable
    new: Variable
    uses: tuple[RowUse, ...]
