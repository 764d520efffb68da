"""The rules of one stage, in order of preference and indexed."""

from __future__ import annotations

from collections.abc import Iterable
from math import inf

from hierarchies._hierarchy import TOP
from tfs._backend import Graph, Workspace
from transfer._index import RuleIndex, TypeIndex
from transfer._pairing import pairings
from transfer._rules import Rule
from transfer._vocabulary import Vocabulary


class Stage:
    def __init__(self, name: str, rules: Iterable[Rule], vocabulary: Vocabulary, *, specific: bool = True) -> None:
        self.name = name
        self.vocabulary = vocabulary  # of its input
        written = sorted(rules, key=lambda rule: (len(rule.targets), rule.equivalence.position))
        self.taken = TypeIndex(vocabulary.signature, (p.type for rule in written for p in rule.patterns))
        tested = (p.type for rule in written for test in rule.tests + rule.unless for p in test.patterns)
        self.tested = TypeIndex(vocabulary.signature, tested)
        ordered = _SpecificFirst(written, self.taken, vocabulary).rules() if specific else written
        self.order = {rule: number for number, rule in enumerate(ordered)}
        self.rules = sorted(ordered, key=lambda rule: rule.rank, reverse=True)
        self.index = RuleIndex([needs(rule) for rule in self.rules])
        self.later: list[Stage] = []  # where these know a relation, no rule of this stage may narrow it
        self.narrows = False  # whether a rule may take a relation that is more general than its own

    def keys(self, type_: int) -> list[int]:
        """The types of the patterns that may take a relation."""
        above = self.taken.above(type_)
        if above or not self.narrows or any(stage.taken.above(type_) for stage in self.later):
            return above
        return self.taken.below(type_)


def needs(rule: Rule) -> frozenset[int]:
    """A rule's keys: the types it takes, and negated, those it tests for."""
    taken = [pattern.type for pattern in rule.patterns if not pattern.optional]
    return frozenset(taken + [-pattern.type for test in rule.tests for pattern in test.patterns])


class _SpecificFirst:
    """Each rule moves just ahead of the first one of its rank whose source strictly subsumes its own."""

    def __init__(self, written: list[Rule], types: TypeIndex, vocabulary: Vocabulary) -> None:
        self.written = written
        self.types = types
        self.space = Workspace(vocabulary.grammar._tables)
        self._sources: dict[Rule, Graph] = {}

    def rules(self) -> list[Rule]:
        index = RuleIndex([frozenset((rule.rank, p.type) for p in rule.patterns) for rule in self.written])
        places: list[tuple[float, ...]] = []
        for number, rule in enumerate(self.written):
            present = {(rule.rank, general) for pattern in rule.patterns for general in self.types.above(pattern.type)}
            rivals = sorted((n for n in index.candidates(present) if n < number), key=places.__getitem__)
            first = next((n for n in rivals if self._strictly_subsumes(self.written[n], rule)), None)
            places.append((*(places[first][:-1] if first is not None else ()), number, inf))
        return [self.written[number] for number in sorted(range(len(places)), key=places.__getitem__)]

    def _strictly_subsumes(self, general: Rule, specific: Rule) -> bool:
        a, b = self._source(general), self._source(specific)
        return a._data != b._data and self._subsumes(a, b) and not self._subsumes(b, a)

    def _source(self, rule: Rule) -> Graph:
        """The source liszt alone, less the features that only bilinks and the target asked for."""
        if rule not in self._sources:
            space, nodes = self.space, rule.graph._nodes()
            mark = space.mark()
            queue = [pattern.node for pattern in rule.patterns]
            copies = {node: space.leaf(nodes[node][0]) for node in queue}
            for node in queue:
                for feature, value in nodes[node][1].items():
                    if value not in rule.vacuous:
                        if value not in copies:
                            copies[value] = space.leaf(nodes[value][0])
                            queue.append(value)
                        space.unify(copies[node], space.node(TOP, {feature: copies[value]}, 0))
            roots = {-1 - number: copies[pattern.node] for number, pattern in enumerate(rule.patterns)}
            self._sources[rule] = space.snapshot(space.node(TOP, roots, 0), Graph)
            space.undo(mark)
        return self._sources[rule]

    def _subsumes(self, general: Graph, specific: Graph) -> bool:
        space = self.space
        mark = space.mark()
        partners = list(space.arcs(space.load(specific)).values())
        boundary = space.load(general)
        wanted = [(node, partners) for node in space.arcs(boundary).values()]
        found = next(pairings(space, wanted, lambda a, b: space.match(a, b, boundary)), None)
        space.undo(mark)
        return found is not None
