"""A grammar's rules, made ready for a chart.

A rule takes its daughters one at a time, each into a *slot*. The key daughter comes first, since it says most about the
others; then those to its right, and then those to its left. For `vp -> adv V np pp` with the key V:

    V  ->  np  ->  pp  ->  adv

The *rule filter* (Kiefer, Krieger, Carroll and Malouf 1999) is a table of which rule's mother can fill which slot. A
phrase is at least as specific as its rule's mother, so where the mother fails, the phrase needn't be tried. A row of
the table is worked out when its rule first makes a phrase.

To a generator, a rule with relations of its own is of use only as an *instance*, with some of an input's relations
unified in. An instance's slots have the numbers of the rule's, and so the same filter serves.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeVar

from hierarchies.internal import TOP
from tfs.chart._loops.quick_check import QuickCheck, Vector
from tfs.chart._loops.unfilling import Copier, Defaults
from tfs.chart._values import Rule
from tfs.internal import Graph, Restrictor, Tables, arcs_at

T = TypeVar("T")


class Slot:
    """One daughter of a rule. `graph` is the rule as the chart uses it, and `mother` and `node` are offsets into it."""

    def __init__(self, rule: Rule, position: int, number: int, graph: Graph, mother: int, node: int) -> None:
        self.rule = rule
        self.name = rule.name
        self.position = position  # among the daughters, from the left
        self.number = number  # among all slots
        self.graph = graph
        self.mother = mother
        self.node = node
        self.is_left_of_key = position < rule.key
        self.is_spanning_only = rule.is_spanning_only
        self.is_late = rule.is_late
        self.first: Slot = self  # of its rule
        self.general: Slot = self  # the table's own slot, of which it may be an instance
        self.next: Slot | None = None  # to be filled
        self.vector: Vector | None = None

    def in_surface_order(self, filled: tuple[T, ...]) -> tuple[T, ...]:
        """The daughters of its rule, given in the order of their slots."""
        if not self.first.position:
            return filled
        from_key_on = len(filled) - self.first.position
        return filled[from_key_on:][::-1] + filled[:from_key_on]


class FilterRow:
    """The slots that the phrases of one rule may fill: a flag for each number, and those that are filled first."""

    def __init__(self, slots: list[Slot], slot_count: int) -> None:
        allows = array("i", bytes(4 * slot_count + 4))
        for slot in slots:
            allows[slot.number] = 1
        self.allows = allows
        first = [slot for slot in slots if slot is slot.first and not slot.rule.relations]
        self.unary = [slot for slot in first if slot.next is None]
        self.keys = [slot for slot in first if slot.next is not None]


class RuleTable:
    """Rules with their filter and their quick check. Threads may share one.

    `restrictor` says what is left out of a mother. What it drops at any depth is left out of the rules as well.
    With `defaults`, both are unfilled.
    """

    def __init__(
        self,
        tables: Tables,
        rules: Sequence[Rule],
        restrictor: Restrictor,
        defaults: Defaults | None,
        filters: bool,
        quick_checks: bool,
    ) -> None:
        self.tables = tables
        self.restrictor = restrictor
        self.defaults = defaults
        self.filters = filters
        self.quick_check = QuickCheck(quick_checks)
        self.slots: list[Slot] = []
        self.first_slots: dict[Rule, Slot] = {}
        copier = Copier(tables, restrictor, defaults)
        for rule in rules:
            slots = self.slots_of(rule, len(self.slots), copier)
            self.first_slots[rule] = slots[0]
            self.slots += slots
        self.any_slot = FilterRow(self.slots, len(self.slots))
        self.rows: dict[Rule, FilterRow] = {}

    def unfiltered(self, rules: Sequence[Rule]) -> RuleTable:
        """A table of other rules for the same edges, with neither filter."""
        return RuleTable(self.tables, rules, self.restrictor, self.defaults, False, False)

    def instances(self, rules: Sequence[Rule]) -> list[Slot]:
        """The first slot of each of some instances of its rules."""
        if not rules:
            return []
        copier = Copier(self.tables, self.restrictor, self.defaults)
        first_slots = []
        for rule in rules:
            assert rule.general is not None
            slots = self.slots_of(rule, self.first_slots[rule.general].number, copier)
            for slot in slots:
                slot.general = self.slots[slot.number]
            first_slots.append(slots[0])
        return first_slots

    def slots_of(self, rule: Rule, first_number: int, copier: Copier) -> list[Slot]:
        """A rule's slots, in the order of filling."""
        space = copier.space
        mark = space.mark()
        base = space.load(rule.graph)
        parts = [base + part for part in (rule.mother, *rule.daughters)]
        holder = space.node(TOP, dict(enumerate(parts, start=-len(parts))), 0)  # no grammar's feature is negative
        graph = copier.copy(holder, holder)
        space.undo(mark)
        assert graph is not None, "a rule is a well-formed structure"
        mother, *daughters = arcs_at(graph, 0).values()
        slots: list[Slot] = []
        for position in [*range(rule.key, len(daughters)), *reversed(range(rule.key))]:
            slots.append(Slot(rule, position, first_number + len(slots), graph, mother, daughters[position]))
        for slot, following in pairwise(slots):
            slot.next = following
            following.first = slots[0]
        return slots
