"""The attempts to make a phrase that fail by only a little, from which a missing parse is explained.

The rules are tried on a finished chart's edges once more, with a unifier that notes each clash and carries on. The
quick check still spares most of the work: two vectors that differ in several ways mostly stand for at least so many
clashes. Where they don't, an attempt is missed, so now and then the paths that have been learnt decide which is named.
"""

from __future__ import annotations

from typing import NamedTuple

from tfs.chart._loops.edges import Combiner, Edge
from tfs.chart._loops.quick_check import Vector
from tfs.chart._loops.rules import Slot
from tfs.chart._values import Rule
from tfs_base.errors import GrammarError, LimitError


class NearMiss(NamedTuple):
    rule: Rule
    daughters: tuple[Edge, ...]  # in surface order
    clashes: int  # none, if the daughters unify with the rule and it fails all the same


class NearMissFinder:
    """`starting` and `ending` have the edges to use, by their vertices. `attempts` bounds the unifications."""

    def __init__(
        self, combiner: Combiner, starting: list[list[Edge]], ending: list[list[Edge]], most_clashes: int, attempts: int
    ) -> None:
        self.combiner = combiner
        self.space = self.combiner.space
        self.starting = starting
        self.ending = ending
        self.most_clashes = most_clashes
        self.attempts = attempts
        self.clashes: list[tuple[int, int, int]] = []
        self.found: list[NearMiss] = []

    def with_key(self, edge: Edge) -> list[NearMiss]:
        """Those in which an edge is the key daughter."""
        self.found = []
        self.combiner.tables.callbacks.pause()
        for slot in self.combiner.table.first_slots.values():
            if slot.next is not None and not self._neighbours(slot.next, edge.start, edge.end):
                continue
            if self._differences(self.combiner.slot_vector(slot), edge) <= self.most_clashes:
                mark = self.space.mark()
                self._take(slot, self.space.load(slot.graph), (edge,), edge.start, edge.end)
                self.space.undo(mark)
        return self.found

    def _neighbours(self, slot: Slot, start: int, end: int) -> list[Edge]:
        return self.ending[start] if slot.is_left_of_key else self.starting[end]

    def _differences(self, wanted: Vector, edge: Edge) -> int:
        """How many different pairs of types don't meet. It stops counting when there are too many."""
        found = self.combiner.vector_of(edge)
        pairs = set()
        for index in range(min(wanted.size, found.size)):
            if not self.combiner.tables.meet(wanted.types[index], found.types[index]):
                pairs.add((wanted.types[index], found.types[index]))
                if len(pairs) > self.most_clashes:
                    break
        return len(pairs)

    def _take(self, slot: Slot, base: int, filled: tuple[Edge, ...], start: int, end: int) -> None:
        """Unify the last of the daughters into its slot, and go on to the next slot."""
        mark = self.space.mark()
        clashes_before = len(self.clashes)
        clashes = self._unify(base + slot.node, filled[len(filled) - 1])
        following = slot.next
        if clashes <= self.most_clashes and following is None:
            self._finish(slot, base, filled, end - start, clashes)
        elif clashes <= self.most_clashes and following is not None:
            wanted = self.combiner.vector_at(base + following.node)
            for edge in self._neighbours(following, start, end):
                if self._differences(wanted, edge) + clashes <= self.most_clashes:
                    self._take(following, base, (*filled, edge), min(start, edge.start), max(end, edge.end))
        del self.clashes[clashes_before:]
        self.space.undo(mark)

    def _unify(self, node: int, edge: Edge) -> int:
        """How many different clashes there have been so far, or too many if the unification is given up."""
        self.attempts -= 1
        if self.attempts < 0:
            return self.most_clashes + 1
        self.space.clashes = self.clashes
        try:
            self.space.unify(node, self.space.load(edge.graph))
        except (GrammarError, LimitError):  # carrying on past a clash may lead anywhere
            return self.most_clashes + 1
        finally:
            self.space.clashes = None
        return len({frozenset((left, right)) for _node, left, right in self.clashes})

    def _finish(self, slot: Slot, base: int, filled: tuple[Edge, ...], width: int, clashes: int) -> None:
        if slot.is_spanning_only and width < len(self.starting) - 1:
            return
        if not clashes:
            made: list[Edge] = []
            self.combiner.finish(slot, base, filled, made)
            if made:
                return
        self.found.append(NearMiss(slot.rule, slot.in_surface_order(filled), clashes))
