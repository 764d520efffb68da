"""Chart mapping (Adolphs, Oepen, Callmeier, Crysmann, Flickinger and Kiefer 2008): rules that rewrite a lattice.

A rule's inputs and its context each unify with a different item of the lattice, all in one unification. The inputs are
then removed, the context stays, and the outputs are added. Token mapping splits, joins and classifies tokens in this
way, and lexical filtering deletes words.

The rules run in their order, each until it changes nothing more. An output that the lattice has already isn't added
again, so a rule that rewrites an item to itself comes to an end.
"""

from __future__ import annotations

from tfs.chart._loops import Budget, Demand, Item, ItemLattice, RuleTable, Slot
from tfs.chart._tdl.mapping_rules import MappingRule
from tfs.internal import Restrictor
from tfs.internal.tdl import TdlCore


class ChartMapping:
    """The rules of one status."""

    def __init__(self, core: TdlCore, rules: list[MappingRule]) -> None:
        self.rules = rules
        self._table = RuleTable(core.tables, [each.rule for each in rules], Restrictor((), ()), None, False, True)
        self._demands = [self._demands_of(rule) for rule in rules]
        self._numbers = {each.rule.name: number for number, each in enumerate(rules)}

    def _demands_of(self, rule: MappingRule) -> list[Demand]:
        demands = []
        slot: Slot | None = self._table.first_slots[rule.rule]
        for wanted in rule.wanted:
            assert slot is not None
            demands.append(Demand(wanted, slot, rule.names))
            slot = slot.next
        return demands

    def apply(self, items: list[Item], budget: Budget) -> list[Item]:
        if not items or not self.rules:
            return items
        lattice = ItemLattice(self._table, items, budget)
        number = 0
        while number < len(self.rules):
            rule = self.rules[number]
            has_changed = lattice.exhaust(rule, self._demands[number])
            number = self._numbers[rule.jump] if has_changed and rule.jump in self._numbers else number + 1
        return lattice.items
