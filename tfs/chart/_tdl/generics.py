"""Which generic entries a token may suit.

A grammar has dozens, each for one class of token, so nearly all fail for any one. What an entry asks of its token is
therefore tried first and alone, as the daughter of a rule, which lets the quick check stop most attempts.
"""

from __future__ import annotations

from tfs.chart._loops import Budget, Combiner, Edge, RuleTable
from tfs.chart._tdl.lexicon import Lexicon
from tfs.chart._tdl.tokens import TokenMapping
from tfs.chart._values import Entry, Rule, Token
from tfs.internal import Graph, Restrictor, Tables
from tfs_base.errors import GrammarError


class GenericEntries:
    def __init__(self, tables: Tables, lexicon: Lexicon, mapping: TokenMapping) -> None:
        rules: dict[Entry, Rule] = {}
        for entry in lexicon.generic:
            if demand := _demand(entry, lexicon, mapping):
                rules[entry] = Rule(name=entry.name, locate=entry.locate, graph=demand, mother=0, daughters=(0,))
        self._table = RuleTable(tables, list(rules.values()), Restrictor((), ()), None, False, True)
        self._slots = {
            entry: self._table.first_slots[rules[entry]] if entry in rules else None for entry in lexicon.generic
        }

    def for_token(self, token: Token, budget: Budget) -> list[Entry]:
        assert token.graph is not None
        combiner = Combiner(self._table, budget, None)
        edge = Edge(token.graph, None, (), None)
        return [entry for entry, slot in self._slots.items() if slot is None or combiner.fills(slot, edge)]


def _demand(entry: Entry, lexicon: Lexicon, mapping: TokenMapping) -> Graph | None:
    """None also for a broken entry, whose fault is to be reported with each sentence."""
    try:
        return mapping.first_token_of(lexicon.graph(entry))
    except GrammarError:
        return None
