"""A grammar with the tables that a chart works out from it."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Defaults, RuleTable
from tfs.chart._values import Root
from tfs.internal import Restrictor


class Optimisations(NamedTuple):
    """None of them changes a result. They are turned off to test that."""

    packing: bool = True
    rule_filter: bool = True
    quick_check: bool = True
    unfilling: bool = True  # in a closed world
    accessibility: bool = True  # in generation


class ReadyGrammar:
    """Its tables grow as it is used. Phrases may be unfilled, but words are whole, since much looks into those."""

    def __init__(self, grammar: ChartGrammar, optimisations: Optimisations) -> None:
        self.grammar = grammar
        self.optimisations = optimisations
        tables = grammar.core.tables
        unfills = tables.hierarchy.closed and optimisations.unfilling
        self.defaults = Defaults(tables, grammar.without_daughters) if unfills else None
        self.lexical_table = self._table(lexical=True, restrictor=grammar.without_daughters)
        self.table = self._table(lexical=False, restrictor=grammar.for_packing)

    @cached_property
    def unrestricted_table(self) -> RuleTable:
        """The rules for phrases, with nothing left out but the daughters."""
        return self._table(lexical=False, restrictor=self.grammar.without_daughters)

    def _table(self, *, lexical: bool, restrictor: Restrictor) -> RuleTable:
        grammar = self.grammar
        rules = grammar.lexical_rules if lexical else grammar.rules
        wanted = self.optimisations
        defaults = None if lexical else self.defaults
        return RuleTable(grammar.core.tables, rules, restrictor, defaults, wanted.rule_filter, wanted.quick_check)

    @cached_property
    def roots(self) -> list[Root]:
        """The grammar's, in the form that phrases have."""
        if self.defaults is None:
            return self.grammar.roots
        return [root._replace(graph=self.defaults.unfilled(root.graph)) for root in self.grammar.roots]
