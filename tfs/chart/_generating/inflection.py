"""From an entry to its words: lexical rules, with their affixes put on.

In parsing the token says which affix rules apply. Here any may, and only unification and the lack of a pattern stop
one. An entry of several words takes its prefixes on the first and its suffixes on the last.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tfs.chart._generating.goal import Word
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, Combiner, Edge, RuleTable, Slot
from tfs.chart._morphology import PREFIX
from tfs.chart._values import Token, Tree

Spelling = tuple[str, ...]


class _Stage(NamedTuple):
    """A word on its way. Its tree still has the entry's spelling."""

    tree: Tree
    edge: Edge
    covers: int
    spelling: Spelling
    affixes: int


def tokens_of(spelling: Spelling) -> tuple[Token, ...]:
    """A generated word's. They have no place in a text yet."""
    return tuple([Token(form, 0, 0, None) for form in spelling])


class Inflector:
    """`table` has the lexical rules, and `instances` the first slots of those that express relations of an input."""

    def __init__(self, grammar: ChartGrammar, table: RuleTable, budget: Budget, instances: Sequence[Slot] = ()) -> None:
        self._grammar = grammar
        self._morphology = grammar.morphology
        self._combiner = Combiner(table, budget, grammar.solve)
        self._instances = instances
        self._known_spellings: dict[tuple[str, Spelling], list[Spelling]] = {}  # many words differ only in their signs

    def words(self, entry: Word) -> Iterator[Word]:
        """The entry itself is the first."""
        spelling = tuple([token.form for token in entry.tree.tokens])
        stack = [_Stage(entry.tree, Edge(entry.tree.sign, None, (), None), entry.covers, spelling, 0)]
        while stack:  # depth first, so that an endless chain shows soon
            stage = stack.pop()
            tree = stage.tree if stage.spelling == spelling else _respelt(stage.tree, stage.spelling)
            yield Word(tree, stage.covers, entry.is_empty)
            stack += reversed([following for slot in self._slots(stage) for following in self._applied(slot, stage)])

    def _slots(self, stage: _Stage) -> list[Slot]:
        combiner = self._combiner
        slots = combiner.unary_slots(stage.edge)
        for slot in self._instances:
            if not slot.rule.covers & stage.covers and combiner.may_try(slot, stage.edge):
                slots.append(slot)
        if self._grammar.repeats_lexical_rules:
            return slots
        used = {node.source.name for node in stage.tree.nodes() if node.daughters}
        return [slot for slot in slots if slot.rule.name not in used]

    def _applied(self, slot: Slot, stage: _Stage) -> Iterator[_Stage]:
        spellings = [stage.spelling]
        affixes = stage.affixes
        if slot.rule.name in self._morphology.affixes:
            affixes += 1
            spellings = self._affixed(slot.rule.name, stage.spelling)
        if not spellings or affixes > self._morphology.most_affixes:
            return
        for mother in self._combiner.mothers(slot, stage.edge):
            assert mother.rule is not None
            tree = Tree(mother.rule, mother.graph, (stage.tree,))
            for spelling in spellings:
                yield _Stage(tree, mother, stage.covers | slot.rule.covers, spelling, affixes)

    def _affixed(self, rule: str, spelling: Spelling) -> list[Spelling]:
        if (rule, spelling) not in self._known_spellings:
            place = 0 if self._morphology.affixes[rule].end == PREFIX else len(spelling) - 1
            forms = self._morphology.written_forms(rule, spelling[place])
            self._known_spellings[rule, spelling] = [
                (*spelling[:place], form, *spelling[place + 1 :]) for form in forms
            ]
        return self._known_spellings[rule, spelling]


def _respelt(word: Tree, spelling: Spelling) -> Tree:
    """A derivation has a word's finished form at its leaf."""
    entry, *above = word.bottom_up()
    tree = Tree(entry.source, entry.sign, tokens=tokens_of(spelling))
    for node in above:
        tree = Tree(node.source, node.sign, (tree,))
    return tree
