"""A TDL grammar's entries and rules by their relations.

Which relations an entry has is known only once it is expanded. But most of a lexicon's entries differ from some other
only in their strings, so few have to be. Even that takes seconds for a large lexicon, and the index is cached.

An entry is filed under just one of its relations, the most telling: under a `CARG` if it has one, and otherwise under
a predicate.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from delphin.mrs import EP

from hierarchies.internal import TOP
from tfs.chart._tdl.generating.interface import Interface, bare
from tfs.chart._tdl.generating.predicates import OPEN, InputIndex, Relatives
from tfs.chart._tdl.semantics import SignSemantics
from tfs.chart._tdl.settings import Path
from tfs.chart._values import Rule
from tfs.internal import Graph, type_at
from tfs.internal.tdl import Body, TemplateReader, filled_in
from tfs_base.cache import recall, remember
from tfs_base.errors import Diagnostic, GrammarError

_CACHE_KIND = "predicates"


class Outline(NamedTuple):
    """What is known of a relation without its structure."""

    predicate: str
    carg: str


_Listed = tuple[int, tuple[tuple[str, str], ...]]  # an instance with its outlines
_Filed = dict[str, list[_Listed]]


class _Tables(NamedTuple):
    """Plain data, for the cache."""

    by_carg: _Filed
    by_predicate: _Filed
    empty: list[int]
    predicates: set[str]


class SemanticIndex:
    """`entries` are instances by their names, and `path` leads to their relations. `errors` has the broken ones."""

    def __init__(
        self,
        semantics: SignSemantics,
        interface: Interface,
        entries: Mapping[str, int],
        path: Path,
        rules: Iterable[Rule],
    ) -> None:
        self.errors: list[Diagnostic] = []
        self._settings = semantics.settings
        self._vague = semantics.values.vague
        self._vague_names = {semantics.lattice.name(type_) for type_ in self._vague}
        self._core = core = semantics.settings.core
        self._path = path
        stored = recall(_CACHE_KIND, core.name, core.files)
        self._tables = _Tables(*stored) if stored else self._new_tables(entries)
        self.empty = self._tables.empty
        self.rule_outlines = {rule: [self.outline(rule.graph, node) for node in rule.relations] for rule in rules}
        of_rules = {each.predicate for outlines in self.rule_outlines.values() for each in outlines}
        self.predicates = self._tables.predicates | of_rules
        self._relatives = Relatives(interface, self.predicates)

    # Building

    def _new_tables(self, entries: Mapping[str, int]) -> _Tables:
        core = self._core
        tables = _Tables({}, {}, [], set())
        templates = TemplateReader(self._written_outlines)
        for name, number in entries.items():
            try:
                written, strings = templates.read(name, core.instance_bodies(number))
            except GrammarError as error:
                self.errors += error.diagnostics
                continue
            outlines = [(bare(filled_in(each.predicate, strings)), filled_in(each.carg, strings)) for each in written]
            _file(tables, number, tuple(outlines))
        if core.is_cached and not self.errors:
            remember(_CACHE_KIND, core.name, core.files, tuple(tables))
        return tables

    def _written_outlines(self, name: str, texts: list[Body]) -> list[Outline]:
        graph = self._core.satisfy(f"the instance {name}", texts, TOP, [])
        return [self._written_outline(graph, node) for node in self._settings.members(graph, self._path)]

    def _written_outline(self, graph: Graph, relation: int) -> Outline:
        settings = self._settings
        lattice = settings.lattice
        predicate_node = settings.node(graph, settings.path_of("PRED"), relation)
        type_ = type_at(graph, relation if predicate_node is None else predicate_node)
        predicate = OPEN if type_ in self._vague else lattice.text(type_) or lattice.name(type_).replace(" ", "")
        carg = settings.node(graph, settings.path_of("CARG"), relation)
        if carg is None or type_at(graph, carg) in self._vague:
            return Outline(predicate, OPEN)
        return Outline(predicate, lattice.text(type_at(graph, carg)) or lattice.name(type_at(graph, carg)))

    def outline(self, graph: Graph, relation: int) -> Outline:
        predicate, carg = self._written_outline(graph, relation)
        return Outline(bare(predicate), carg)

    # Look-up

    def of_input(self, relations: Sequence[EP]) -> InputIndex:
        return InputIndex(relations, self._relatives)

    def entries_for(self, wanted: InputIndex) -> dict[int, list[list[int]]]:
        """The instances that may express some of an input's relations, in their order, each with its candidates."""
        filed: list[_Listed] = []
        for carg in set(filter(None, wanted.cargs)):
            filed += self._tables.by_carg.get(carg, ())
        for predicate in wanted.positions:
            filed += self._tables.by_predicate.get(predicate, ())
        found = {}
        for number, outlines in sorted(listed for listed in filed if wanted.has_predicates(listed[1])):
            first, *others = wanted.candidates(outlines)
            _predicate, carg = outlines[0]
            if not carg:  # it would get one from its token, as an entry for any e-mail address does
                first = [position for position in first if not self._is_named(wanted.relations[position])]
            if first and all(others):
                found[number] = [first, *others]
        return found

    def entries_with(self, relation: EP, among: Sequence[EP] = ()) -> list[tuple[int, str]]:
        """The instances that have a relation's predicate, each with its CARG there.

        Those lead that have the fewest predicates besides those `among` some relations.
        """
        relatives = self._relatives.of(bare(relation.predicate)) - {OPEN}
        present = relatives.union(*[self._relatives.of(bare(each.predicate)) for each in among])
        found: set[tuple[int, int, str]] = set()
        for filed in [*self._tables.by_carg.values(), *self._tables.by_predicate.values()]:
            for number, outlines in filed:
                for predicate, carg in outlines:
                    if predicate in relatives:
                        found.add((sum(other not in present for other, _carg in outlines), number, carg))
        return [(number, carg) for _absent, number, carg in sorted(found)]

    def _is_named(self, relation: EP) -> bool:
        return relation.carg is not None and relation.carg not in self._vague_names


def _file(tables: _Tables, number: int, outlines: tuple[tuple[str, str], ...]) -> None:
    """Most predicates that start with `_` are those of one word, and the others of many."""
    predicates = [predicate for predicate, _carg in outlines]
    cargs = [carg for _predicate, carg in outlines if carg]
    tables.predicates.update(predicates)
    if cargs:
        tables.by_carg.setdefault(cargs[0], []).append((number, outlines))
    elif predicates:
        key = max(predicates, key=lambda predicate: (predicate.startswith("_"), predicate != OPEN))
        tables.by_predicate.setdefault(key, []).append((number, outlines))
    else:
        tables.empty.append(number)
