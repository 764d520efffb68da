"""Which of a language's entries may express a relation.

In an open world most types overlap: nothing need say that a `dog_rel` is no `cat_rel`. So it isn't enough that two
relations unify. For an input's relation, the entries are

1. those whose relation has its type, or lies under it: *schedule* and *arrange* for `abstr_schedule_rel`;
2. if there are none, the nearest above it: *bei* for `bei_rel & temp_rel`;
3. and failing those, the words that transfer lists as its options, which merely could have it.

Entries with several relations, as idioms have, are offered besides, and never stand in the way of the others.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tfs.chart._cuf.lexicon import CufEntry
from tfs.internal import Graph, arcs_at, type_at
from tfs.internal.cuf import Template
from tfs.mrs.cuf.semantics import Relation
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.memo import Memo


class Outline(NamedTuple):
    """A relation of an entry or a rule."""

    type: int
    features: tuple[int, ...]


class Relations(NamedTuple):
    """Those of a template, and its qeqs. All are offsets into its graph."""

    nodes: list[int]
    outlines: list[Outline]
    qeqs: list[int]


class Candidate(NamedTuple):
    entry: CufEntry
    positions: list[list[int]]  # for each of its relations, those of the input that it may express


def outline_at(graph: Graph, node: int) -> Outline:
    return Outline(type_at(graph, node), tuple(arcs_at(graph, node)))


class RelationIndex:
    """`entries` are all those of the vocabulary's language."""

    def __init__(self, vocabulary: Vocabulary, entries: Sequence[CufEntry]) -> None:
        self._vocabulary = vocabulary
        self._signature = vocabulary.signature
        self._outlines: dict[CufEntry, list[Outline]] = {}
        self._holders: dict[Outline, list[CufEntry]] = {}
        self._alone: set[Outline] = set()  # those that are some entry's only relation
        self._chosen: Memo[int, frozenset[Outline]] = Memo()
        self._relatedness: Memo[tuple[Outline, int], bool] = Memo()
        self.empty: list[CufEntry] = []
        name = f"relations of the words of {vocabulary.language!r}"
        outlines = vocabulary.core.cached(name, lambda: [self._bare_outlines(entry) for entry in entries])
        for entry, bare in zip(entries, outlines, strict=True):
            own = self._outlines[entry] = [Outline(*each) for each in bare]
            for outline in own:
                self._holders.setdefault(outline, []).append(entry)
            if len(own) == 1:
                self._alone.update(own)
            elif not own:
                self.empty.append(entry)
        self._by_atom: dict[int, list[Outline]] = {}  # those whose type entails it
        for outline in self._holders:
            for atom in self._signature.entailed[outline.type]:
                self._by_atom.setdefault(atom, []).append(outline)

    def _bare_outlines(self, entry: CufEntry) -> list[tuple[int, tuple[int, ...]]]:
        """As plain tuples, which the cache reads quickest. With them, no entry need be read before it is used."""
        return [(outline.type, outline.features) for outline in self.relations_of(entry.sign.template, 1).outlines]

    def relations(self, template: Template, first: int) -> list[int]:
        """A template's parts from some place on, less the qeqs."""
        return [node for node in template.parts[first:] if not self.is_qeq(type_at(template.graph, node))]

    def relations_of(self, template: Template, first: int) -> Relations:
        nodes = self.relations(template, first)
        qeqs = [node for node in template.parts[first:] if node not in nodes]
        return Relations(nodes, [outline_at(template.graph, node) for node in nodes], qeqs)

    def is_qeq(self, type_: int) -> bool:
        return self._signature.subsumes(self._vocabulary.qeq, type_)

    def predicate_type(self, relation: Relation) -> int:
        """Its type, less what its roles add. BOTTOM if it is undeclared."""
        return relation.type and self._vocabulary.frame(relation.predicate, {}).type

    # Above and below

    def _is_under(self, outline: Outline, wanted: int) -> bool:
        return self._signature.subsumes(wanted, outline.type)

    def _all_under(self, wanted: int) -> set[Outline]:
        """They entail all the atoms that the type does, so only those with the rarest are looked at."""
        with_atom = [self._by_atom.get(atom, []) for atom in self._signature.entailed[wanted]]
        outlines = min(with_atom, key=len) if with_atom else list(self._holders)
        return {outline for outline in outlines if self._is_under(outline, wanted)}

    def _with_features(self, wanted: int, features: tuple[int, ...]) -> int:
        for feature in features:
            wanted = self._signature.meet(wanted, self._signature.domains[feature])
        return wanted

    def _is_above(self, outline: Outline, wanted: int) -> bool:
        """What its own roles say of its type is left aside."""
        return self._covers(outline.type, self._with_features(wanted, outline.features))

    def _covers(self, own: int, wanted: int) -> bool:
        """Their atoms decide most cases, without the solver."""
        signature = self._signature
        if not wanted or not signature.entailed[own].keys() <= signature.entailed[wanted].keys():
            return False
        return signature.subsumes(self._vocabulary.as_written(own), wanted)

    def related(self, outline: Outline, wanted: Sequence[int]) -> list[int]:
        """The positions of those types that lie above or below a rule's relation."""
        return [position for position, type_ in enumerate(wanted) if type_ and self._is_related(outline, type_)]

    def _is_related(self, outline: Outline, wanted: int) -> bool:
        known = self._relatedness.get((outline, wanted))
        if known is not None:
            return known
        is_related = self._is_under(outline, wanted) or self._is_above(outline, wanted)
        return self._relatedness.keep((outline, wanted), is_related)

    # Entries

    def _outlines_for(self, wanted: int) -> frozenset[Outline]:
        chosen = self._chosen.get(wanted)
        if chosen is None:
            found = self._all_under(wanted)
            if found.isdisjoint(self._alone):
                found |= self._nearest_above(wanted)
            if found.isdisjoint(self._alone):
                found |= self._of_options(wanted)
            chosen = self._chosen.keep(wanted, frozenset(found))
        return chosen

    def _nearest_above(self, wanted: int) -> set[Outline]:
        frames = {outline.features for outline in self._holders}
        framed = {features: self._with_features(wanted, features) for features in frames}
        above = {outline for outline in self._holders if self._covers(outline.type, framed[outline.features])}
        rivals = above & self._alone
        return {outline for outline in above if not any(self._is_nearer(rival, outline) for rival in rivals)}

    def _is_nearer(self, rival: Outline, outline: Outline) -> bool:
        return self._is_above(outline, rival.type) and not self._is_above(rival, outline.type)

    def _of_options(self, wanted: int) -> set[Outline]:
        options = [self._vocabulary.frame(option, {}).type for option in self._vocabulary.word_options(wanted)]
        return {outline for option in options if option for outline in self._all_under(option)}

    def entries_with(self, wanted: int) -> list[CufEntry]:
        """Those that have a relation for a type, whatever their others are. Those with fewer relations lead."""
        entries = {
            entry for outline in (self._outlines_for(wanted) if wanted else ()) for entry in self._holders[outline]
        }
        return sorted(entries, key=lambda entry: (len(self._outlines[entry]), entry.number))

    def candidates(self, wanted: Sequence[int]) -> list[Candidate]:
        """The entries all of whose relations may express one of some types, in their order."""
        chosen = [self._outlines_for(type_) if type_ else frozenset() for type_ in wanted]
        entries = {entry for outlines in chosen for outline in outlines for entry in self._holders[outline]}
        found = []
        for entry in sorted(entries, key=lambda entry: entry.number):
            positions = [
                [position for position, outlines in enumerate(chosen) if outline in outlines]
                for outline in self._outlines[entry]
            ]
            if all(positions):
                found.append(Candidate(entry, positions))
        return found
