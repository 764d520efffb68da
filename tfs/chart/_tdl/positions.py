"""Where the items of a chart-mapping rule stand, as its `+POSITION` says.

    I1<I2, O1@I1, O1@I2         the second input starts where the first ends, and the output covers both
    O1<O2, I1@O1, I1@O2         the input is split in two, at a new vertex

`A<B` says that A ends where B starts, `A<<B` that it ends there or earlier, and `A@B` that A covers B. `^` and `$` are
the ends of the sentence. Conditions on inputs and context are tests; those on outputs place them. A vertex is a
fraction, so that there is always room for another between two.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from tfs.chart._values import Extent, Vertex

FIRST = "^"
LAST = "$"

_OPERATOR = re.compile(r"(<<|>>|<|>|@)")
_REVERSED = {">": "<", ">>": "<<"}


class Condition(NamedTuple):
    left: str
    operator: str  # <, << or @
    right: str


def read_conditions(text: str, names: Collection[str]) -> list[Condition]:
    """Raises a `ValueError` that says what is wrong.

    >>> read_conditions("C1>I1, O1@I1", ["I1", "C1", "O1"])
    [Condition(left='I1', operator='<', right='C1'), Condition(left='O1', operator='@', right='I1')]
    """
    conditions = []
    for chain in filter(None, re.sub(r"\s", "", text).upper().split(",")):
        parts = _OPERATOR.split(chain)
        if len(parts) == 1:
            raise ValueError(f"{chain} is no condition, such as I1<I2 or O1@I1")
        for name in parts[::2]:
            if name not in (*names, FIRST, LAST):
                raise ValueError(f"{chain} names {name or 'nothing'}, which is none of the rule's items")
        for left, operator, right in zip(parts[::2], parts[1::2], parts[2::2], strict=False):
            if operator in _REVERSED:
                conditions.append(Condition(right, _REVERSED[operator], left))
            else:
                conditions.append(Condition(left, operator, right))
    return conditions


class Placement:
    """The extents of a rule's outputs, given those of the items that it has matched."""

    def __init__(self, conditions: list[Condition], known: Mapping[str, Extent]) -> None:
        self._conditions = conditions
        self._known = known
        self._starts: dict[str, Vertex] = {}
        self._ends: dict[str, Vertex] = {}
        self._following = {
            left: right
            for left, operator, right in conditions
            if operator == "<" and left not in known and right not in known
        }

    def extents(self, outputs: list[str]) -> list[Extent] | None:
        """None if the conditions leave an output without a place."""
        self._join_to_neighbours()
        self._stretch_over_what_they_cover()
        self._fill_what_covers_them()
        for output in outputs:
            if output not in self._following.values():
                self._divide_row(output)
        if not all(output in self._starts and output in self._ends for output in outputs):
            return None
        extents = [Extent(self._starts[output], self._ends[output]) for output in outputs]
        return extents if all(start < end for start, end in extents) else None

    def _join_to_neighbours(self) -> None:
        known = self._known
        for left, operator, right in self._conditions:
            if operator == "<" and left in known and right not in known:
                self._starts[right] = known[left].end
            elif operator == "<" and right in known and left not in known:
                self._ends[left] = known[right].start

    def _stretch_over_what_they_cover(self) -> None:
        for output, operator, covered in self._conditions:
            if operator == "@" and output not in self._known and covered in self._known:
                start, end = self._known[covered]
                self._starts[output] = min(start, self._starts.get(output, start))
                self._ends[output] = max(end, self._ends.get(output, end))

    def _fill_what_covers_them(self) -> None:
        """That is, at each end at which an output has no other output for a neighbour."""
        for cover, operator, output in self._conditions:
            if operator == "@" and cover in self._known and output not in self._known:
                if output not in self._following.values():
                    self._starts.setdefault(output, self._known[cover].start)
                if output not in self._following:
                    self._ends.setdefault(output, self._known[cover].end)

    def _divide_row(self, first: str) -> None:
        """Give outputs in a row their common vertices. A new one lies halfway to the next that is known."""
        row = [first]
        while row[-1] in self._following and self._following[row[-1]] not in row:
            row.append(self._following[row[-1]])
        for position, (left, right) in enumerate(pairwise(row)):
            vertex = self._ends.get(left, self._starts.get(right))
            if vertex is None:
                later = [
                    side[each] for each in row[position + 1 :] for side in (self._starts, self._ends) if each in side
                ]
                if not later or left not in self._starts:
                    return
                vertex = Fraction(self._starts[left] + later[0], 2)
            self._ends[left] = self._starts[right] = vertex


def replaced_item(conditions: list[Condition], outputs: list[str]) -> str | None:
    """The one item that the outputs are placed by, if each gets just its extent.

    >>> replaced_item(read_conditions("I1<C1, O1@I1", ["I1", "C1", "O1"]), ["O1"])
    'I1'
    >>> replaced_item(read_conditions("O1<O2, I1@O1, I1@O2", ["I1", "O1", "O2"]), ["O1", "O2"])
    """
    placing = [each for each in conditions if each.left in outputs or each.right in outputs]
    items = {name for each in placing for name in (each.left, each.right)}.difference(outputs)
    if len(items) != 1 or not items.isdisjoint((FIRST, LAST)):
        return None
    (item,) = items
    extent = Extent(0, 1)
    return item if Placement(placing, {item: extent}).extents(outputs) == [extent] * len(outputs) else None
