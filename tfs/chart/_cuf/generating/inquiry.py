"""What a CUF grammar's words and rules have to say to an input that they don't express."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence

from tfs.chart._cuf.generating.goal import CufGoal
from tfs.chart._cuf.generating.index import outline_at
from tfs.chart._cuf.lexicon import CufEntry
from tfs.chart._generating.inquiry import Bearer, Inquiry, OwnRelation
from tfs.chart._values import Entry, Rule
from tfs.internal import Graph, arcs_at, type_at
from tfs_base.bits import bit_set


class CufInquiry(Inquiry):
    def __init__(self, goal: CufGoal, rules: Sequence[Rule]) -> None:
        self.variables = goal.variables
        self._goal = goal
        self._rules = rules
        self._index = goal.resources.index
        self._vocabulary = goal.resources.vocabulary
        self._signature = self._vocabulary.signature

    def relation(self, position: int) -> Graph:
        return self._goal.relations[position]

    def predicates(self) -> Collection[str]:
        sources: list[Entry | Rule] = [*self._goal.resources.lexicon.all, *self._rules]
        return {self._predicate(graph, node) for graph, nodes in map(self._parts, sources) for node in nodes}

    def _parts(self, source: Entry | Rule) -> tuple[Graph, Sequence[int]]:
        """Its graph, and the nodes of its relations."""
        if isinstance(source, Rule):
            return source.graph, source.relations
        assert isinstance(source, CufEntry)
        template = source.sign.template
        return template.graph, self._index.relations(template, 1)

    def _predicate(self, graph: Graph, node: int) -> str:
        return self._vocabulary.predicate(*outline_at(graph, node))

    def named_by(self, source: Entry | Rule) -> int:
        """A word whose relation lies above the input's is offered only where none is nearer, so it counts too."""
        types = self._goal.types
        if isinstance(source, Entry) or not source.relations:
            return bit_set(range(len(types)) if isinstance(source, Entry) else ())
        rule = source.general or source
        own = [type_at(rule.graph, node) for node in rule.relations]
        subsumes = self._signature.subsumes
        return bit_set(at for at, type_ in enumerate(types) if type_ and any(subsumes(type_, each) for each in own))

    def _sources(self, position: int) -> list[Entry | Rule]:
        entries = self._index.entries_with(self._goal.types[position])
        return [*entries, *(rule for rule in self._rules if self.named_by(rule) >> position & 1)]

    def bearers(self, position: int) -> Iterator[Bearer]:
        for source in self._sources(position):
            if self._other_carg(source, position) is None:
                graph, nodes = self._parts(source)
                yield Bearer(source, graph, [self._own_relation(graph, node) for node in nodes])

    def _own_relation(self, graph: Graph, node: int) -> OwnRelation:
        candidates = self._index.related(outline_at(graph, node), self._goal.types)
        return OwnRelation(node, self._predicate(graph, node), candidates)

    def other_cargs(self, position: int) -> Collection[str]:
        return {carg for source in self._sources(position) if (carg := self._other_carg(source, position))}

    def _other_carg(self, source: Entry | Rule, position: int) -> str | None:
        wanted = self._goal.mrs.rels[position].carg
        feature = self._signature.feature_ids.get("CARG")
        if wanted is None or feature is None:
            return None
        graph, nodes = self._parts(source)
        values = [arcs_at(graph, node).get(feature) for node in nodes]
        own = [self._signature.text(type_at(graph, value)) for value in values if value is not None]
        return own[0] if own and wanted not in own and None not in own else None
