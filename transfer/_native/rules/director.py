"""Giving all the rules their direction. A copy gets its original's source and target, with its own predicates put in.

Copies of one original that take the same predicates have the very same source, and so for those that they give.
"""

from __future__ import annotations

from tfs.internal import Graph, type_at
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._native.model.directed import DirectedRule, Pattern, RuleSource, RuleTarget, TargetRelation, ValueKey
from transfer._native.model.undirected import UndirectedRule
from transfer._native.rules.conditions import what_it_tests
from transfer._native.rules.direct import Turned, turned


class Director:
    """For one direction of transfer, in which a rule and its copies have the same side as their source."""

    def __init__(self) -> None:
        self._originals: dict[UndirectedRule, _TurnedOriginal] = {}

    def directed(self, rule: UndirectedRule, side: int, vocabulary: Vocabulary) -> list[DirectedRule]:
        """The rule with one side as its source, once for each choice among that side's alternative conditions.

        `vocabulary` is that of the output. An empty side is never a source.
        """
        if not rule.relations[side]:
            return []
        if rule.original is None:
            source, source_uses, target, goals = turned(rule, side, vocabulary)
        else:
            original = self._originals.get(rule.original)
            if original is None:
                original = self._originals[rule.original] = _TurnedOriginal(rule.original, side, vocabulary)
            source, source_uses, target, goals = original.for_copy(rule.graph)
        choices = what_it_tests(rule, side, source_uses, target, vocabulary.signature)
        return [DirectedRule(rule, source, conditions, target, goals) for conditions in choices]


class _TurnedOriginal:
    def __init__(self, rule: UndirectedRule, side: int, vocabulary: Vocabulary) -> None:
        self._graph = rule.graph
        self._vocabulary = vocabulary
        self._turned = turned(rule, side, vocabulary)
        self._sources: dict[tuple[int, ...], RuleSource] = {}  # by the types of their relations
        self._targets: dict[tuple[int, ...], RuleTarget] = {}

    def for_copy(self, graph: Graph) -> Turned:
        source, source_uses, target, goals = self._turned
        taken = tuple([type_at(graph, pattern.node) for pattern in source.patterns])
        if taken not in self._sources:
            patterns = tuple(map(self._pattern, source.patterns, taken))
            self._sources[taken] = source._replace(patterns=patterns)
        given = tuple([type_at(graph, relation.node) for relation in target.relations])
        if given not in self._targets:
            relations = tuple(map(self._relation, target.relations, given))
            self._targets[given] = target._replace(relations=relations)
        return Turned(self._sources[taken], source_uses, self._targets[given], goals)

    def _pattern(self, old: Pattern, predicate: int) -> Pattern:
        type_ = self._vocabulary.as_written(predicate)
        key = old.key._replace(type_key=type_) if isinstance(old.key, ValueKey) else type_
        return old._replace(type=type_, key=key)

    def _relation(self, old: TargetRelation, predicate: int) -> TargetRelation:
        if predicate == type_at(self._graph, old.node):
            return old
        vocabulary = self._vocabulary
        type_ = vocabulary.signature.meet(predicate, vocabulary.relation) or predicate
        return old._replace(type=type_, predicate=vocabulary.predicate(type_, old.features))
