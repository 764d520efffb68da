"""The generator's loop: chart generation (Kay 1996), with small phrases first.

A parser's phrases have spans, and combine with their neighbours. A generator's *cover* sets of the input's relations,
and combine with any phrase that covers none of the same:

    the {1}    big {2}    dog {3}    barks {4}
    big dog {2, 3}    the big dog {1, 2, 3}    the big dog barks {1, 2, 3, 4}

A word such as *is* covers nothing, and could be used without end. So a phrase also counts its *empty words*, of which
there may be only so many. A *place* is a set of relations with such a count, and its size is the two together. Every
rule with several daughters, or with relations of its own, leads to a larger place. So, as with the spans of the CKY
algorithm, a place has all its phrases when its turn comes, and packing never has to withdraw one.

Some grammars let an empty word be added again and again, to no effect. A phrase that is just like one inside it, made
by the same rule from the same relations, is such a *repeat*, and may be dropped.
"""

from __future__ import annotations

from tfs.chart._loops.accessibility import Accessibility
from tfs.chart._loops.edges import Active, Combiner, Edge
from tfs.chart._loops.packing import Cell, Packer
from tfs.chart._loops.rules import Slot
from tfs.internal import content_of


class Place:
    """`covers` has a bit for each relation."""

    def __init__(self, covers: int, empty_words: int) -> None:
        self.covers = covers
        self.empty_words = empty_words
        self.made: list[Edge] = []  # until its turn comes
        self.cell = Cell()
        self.actives: list[Active] = []


class CoverageChart:
    """All the phrases for one input. `instances` has the first slot of each instance of a rule with relations."""

    def __init__(
        self,
        combiner: Combiner,
        packer: Packer,
        accessibility: Accessibility,
        instances: list[Slot],
        most_empty_words: int,
        drops_repeats: bool,
    ) -> None:
        self.combiner = combiner
        self.combiner.accessibility = accessibility
        self.packer = packer
        self.accessibility = accessibility
        self.instances = instances
        self.most_empty_words = most_empty_words
        self.drops_repeats = drops_repeats
        self.by_size: dict[int, dict[int, Place]] = {}  # those that wait for their turn
        self.places: list[Place] = []  # those that have had it

    def add_word(self, edge: Edge, covers: int, empty_words: int) -> None:
        self.accessibility.covers = covers
        if empty_words <= self.most_empty_words and self.accessibility.admits(edge.graph):
            self._keep(covers, empty_words, [edge], [])

    def fill(self) -> None:
        while self.by_size:
            for place in self.by_size.pop(min(self.by_size)).values():
                self._complete(place)

    def tidy(self) -> None:
        """For a chart that is to be kept."""
        for place in self.places:
            place.actives.clear()
            place.cell.tidy()

    def _place(self, covers: int, empty_words: int) -> Place:
        of_size = self.by_size.setdefault(covers.bit_count() + empty_words, {})
        if covers not in of_size:
            of_size[covers] = Place(covers, empty_words)
        return of_size[covers]

    def _keep(self, covers: int, empty_words: int, made: list[Edge], waiting: list[Active]) -> None:
        if made or waiting:
            place = self._place(covers, empty_words)
            place.made += made
            place.actives += waiting

    def _complete(self, place: Place) -> None:
        """Apply the unary rules, and then pair the place with each that has had its turn.

        An edge's `start` is the number of its first relation, from 1, by which a ranking can keep the input's order.
        Its `end` is how many it covers.
        """
        self.combiner.tables.callbacks.pause()
        first = (place.covers & -place.covers).bit_length()
        for edge in place.made:
            edge.start = first
            edge.end = place.covers.bit_count()
        if self.drops_repeats and place.empty_words:
            place.made = [edge for edge in place.made if not is_repeat(edge)]
        self.accessibility.covers = place.covers
        self.packer.fill(place.cell, place.made, True)
        place.made = []
        for edge in place.cell.hosts:
            self.combiner.start(edge, place.actives, place.actives)
        self._start_instances(place)
        self.places.append(place)
        for other in self.places:
            if not place.covers & other.covers and place.empty_words + other.empty_words <= self.most_empty_words:
                self._combine(place, other)
                if other is not place:
                    self._combine(other, place)

    def _start_instances(self, place: Place) -> None:
        """An instance's own relations count from its first daughter on."""
        for slot in self.instances:
            if slot.rule.covers & place.covers:
                continue
            covers = self.accessibility.covers = slot.rule.covers | place.covers
            made: list[Edge] = []
            waiting: list[Active] = []
            for edge in place.cell.hosts:
                if not self.combiner.may_try(slot, edge):
                    continue
                if slot.next is None:
                    made += self.combiner.mothers(slot, edge)
                else:
                    waiting.append(Active(slot.next, (edge,)))
            self._keep(covers, place.empty_words, made, waiting)

    def _combine(self, takers: Place, offered: Place) -> None:
        """Offer the edges of one place to the active edges of another."""
        if not takers.actives or not offered.cell.hosts:
            return
        covers = self.accessibility.covers = takers.covers | offered.covers
        made: list[Edge] = []
        waiting: list[Active] = []
        for active in takers.actives:
            if not active.has_failed:
                offered.cell.offer(self.combiner, active, made, waiting)
        self._keep(covers, takers.empty_words + offered.empty_words, made, waiting)


def is_repeat(edge: Edge) -> bool:
    inside = [edge]
    for outer in inside:  # which grows meanwhile
        for host in outer.daughters:
            if host.end != edge.end or host in inside:
                continue
            inside.append(host)
            inside += host.packed
    for inner in inside:
        if inner is not edge and inner.origin is edge.origin and content_of(inner.graph) == content_of(edge.graph):
            return True
    return False
