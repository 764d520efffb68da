"""Transfer with rules written in CUF, or in Dorna and Emele's notation."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cached_property, partial
from typing import NamedTuple

from delphin.mrs import MRS

import tfs
from hierarchies.internal import BOTTOM, TOP
from tfs.internal import adopted, type_at
from tfs.internal.cuf import CufCore, RuleStatement
from tfs.mrs.canonical import plain_predicate
from tfs.mrs.codecs import Item
from tfs.mrs.cuf.canonical import canonical_semantics
from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.structures import add_context, is_declared, to_structure
from tfs.mrs.cuf.vocabulary import Unreadable, Vocabulary
from tfs.mrs.geometry import MrsStructure
from tfs.mrs.inputs import Input, read_semantics
from tfs_base.collector import no_collections
from tfs_base.errors import UsageError
from transfer._compiled_rule import CompiledRule, rule_captions
from transfer._engine import Absence, Account, Engine, ListedRule, Request, Results
from transfer._native.damage import DamageFinder
from transfer._native.details import NativeDetails
from transfer._native.model.history import first_draft
from transfer._native.model.options import Options
from transfer._native.model.properties import PropertyTable
from transfer._native.model.undirected import UndirectedRule
from transfer._native.rules.pipeline import Direction, Pipeline, RulesByStage, rules_by_stage, tables_for
from transfer._native.rules.precompile import Precompiled, precompile
from transfer._native.search.control import TransferRun


class _Compiled(NamedTuple):
    """All that is cached of one direction."""

    precompiled: Precompiled
    directed: RulesByStage
    property_tables: list[PropertyTable]
    pipeline: Pipeline


class NativeEngine(Engine):
    """A CUF grammar's rules, compiled for one direction."""

    core: CufCore

    def __init__(self, core: CufCore, reverse: bool, languages: tuple[str, str] | None) -> None:
        super().__init__(core, reverse, languages)
        self.direction = _direction(core, reverse, languages)
        self.source = self.direction.source
        self.target = self.direction.target
        self.source_language = self.source.language
        self.target_language = self.target.language
        self.notation = "labelled" if core.settings.labelled else "cuf"
        self._contexts: dict[str, tfs.FeatureStructure] = {}
        with no_collections():
            name = f"transfer from {self.source.language!r} to {self.target.language!r}, {reverse=}"
            compiled = core.cached(name, self._compiled, given=[self.source, self.target])
        self.precompiled, self.directed, self.property_tables, self._specific_pipeline = compiled
        self.register()

    def _compiled(self) -> _Compiled:
        precompiled = precompile(self.source)
        directed = rules_by_stage(precompiled.rules, self.direction)
        tables = tables_for(self.direction)
        return _Compiled(
            precompiled, directed, tables, Pipeline(directed, tables, self.direction, prefers_specific=True)
        )

    @cached_property
    def _unspecific_pipeline(self) -> Pipeline:
        """For the strategy `all`, which few callers use."""
        return Pipeline(self.directed, self.property_tables, self.direction, prefers_specific=False)

    def used_rules(self) -> list[UndirectedRule]:
        """The rules that can fire in this direction, stage by stage."""
        return list(dict.fromkeys(rule.undirected for stage in self.directed.values() for rule in stage))

    def _context(self, term: str | tfs.FeatureStructure) -> tfs.FeatureStructure:
        if not isinstance(term, str):
            return adopted(self.core, term)
        if term not in self._contexts:
            self._contexts[term] = self.core.term_in(term, self.source.language)
        return self._contexts[term]

    def _run(self, source: Input, request: Request) -> TransferRun:
        semantics = read_semantics(source, self.source)
        if request.context:
            add_context(semantics, [self._context(term) for term in request.context], self.source)
        prefers_specific = request.strategy == "specific"
        pipeline = self._specific_pipeline if prefers_specific else self._unspecific_pipeline
        options = Options(request.calls, request.evaluate, prefers_specific=prefers_specific)
        return TransferRun(pipeline, first_draft(semantics), options)

    def results(self, source: Input, request: Request) -> Results:
        run = self._run(source, request)
        damage = DamageFinder(run.input, self.target)
        details = (NativeDetails(run.input, outcome, self.direction, damage) for outcome in run.readings())
        return Results(details, lambda: [f"reject {name}" for name in run.cited_rejections()])

    def target_structure(self, mrs: MRS) -> MrsStructure:
        return to_structure(read_semantics(mrs, self.target), self.target)

    def source_structure(self, value: Input | str) -> tfs.FeatureStructure:
        return to_structure(read_semantics(self.checked(value), self.source), self.source).structure

    def target_mrs(self, text: Item | str) -> MRS:
        return to_mrs(read_semantics(self.checked(text), self.target), self.target)

    def target_declares(self, mrs: MRS) -> bool:
        return is_declared(read_semantics(mrs, self.target), self.target)

    def is_false_friend(self, predicate: str) -> bool:
        try:
            meant, understood = (language.frame(predicate, {}).type for language in (self.source, self.target))
        except Unreadable:
            return False
        return BOTTOM not in (meant, understood) and meant != understood

    def target_form(self, mrs: MRS, *, bare: bool = False) -> Hashable:
        semantics = read_semantics(mrs, self.target)
        semantics.relations = [each._replace(predicate=plain_predicate(each.predicate)) for each in semantics.relations]
        if bare:
            semantics.variables = dict.fromkeys(semantics.variables, self.target.plain(TOP))
        return canonical_semantics(semantics, ())

    def why(self, rule: str, source: Input, request: Request) -> Account:
        from transfer._native.why.account import account_for  # a plain transfer starts faster without it

        return account_for(self, rule, self._run(source, request))

    def why_untranslated(self, relation: str, source: Input, request: Request) -> Account | Absence:
        from transfer._native.why.relations import relation_account  # likewise

        return relation_account(relation, self._run(source, request), self.precompiled.rules, self.direction)

    @cached_property
    def rules(self) -> list[CompiledRule]:
        return self._listed(self.used_rules(), self._used_rows())

    def _used_rows(self) -> Iterable[RuleStatement]:
        return dict.fromkeys(row.statement for table in self.property_tables for row in table.rows)

    def listing(self, predicate: str | None) -> list[ListedRule]:
        from transfer._native.rules.finding import details, rules_with  # a plain transfer starts faster without them
        from transfer._native.rules.listing import compiled, compiled_row

        rules = self.used_rules() if predicate is None else rules_with(self.core, self.used_rules(), predicate)
        rows = self._used_rows() if predicate is None else ()
        source = self.source
        return [
            *(ListedRule(partial(compiled, each, source), partial(details, each, source.signature)) for each in rules),
            *(ListedRule(partial(compiled_row, row, source), rule_captions) for row in rows),
        ]

    def predicates(self) -> Iterable[str]:
        types = {type_at(rule.graph, node) for rule in self.used_rules() for side in rule.relations for node in side}
        return {self.core.hierarchy.name(type_, bare=True) for type_ in types}

    @cached_property
    def all_rules(self) -> list[CompiledRule]:
        rules = self.precompiled.rules + self.precompiled.ingredients
        return self._listed(
            sorted(rules, key=lambda rule: rule.position), [each for each in self.core.rules if each.row_text]
        )

    def _listed(self, rules: list[UndirectedRule], rows: Iterable[RuleStatement]) -> list[CompiledRule]:
        from transfer._native.rules.listing import compiled, compiled_row  # a plain transfer starts faster without it

        return [compiled(rule, self.source) for rule in rules] + [compiled_row(row, self.source) for row in rows]


def _direction(core: CufCore, reverse: bool, languages: tuple[str, str] | None) -> Direction:
    """The languages that were asked for, or else the grammar's first pair; the other way round if `reverse`."""
    pairs = core.settings.pairs + [(right, left) for left, right in core.settings.pairs]
    if languages and languages not in pairs:
        known = ", ".join(f"{source} to {target}" for source, target in pairs) or "no languages"
        asked = " to ".join(map(str, languages))
        raise UsageError(f"this grammar has no rules from {asked}; it has {known}")
    source: str | None = None
    target: str | None = None
    if pairs:
        source, target = languages or pairs[0]
    if reverse:
        source, target = target, source
    return Direction(Vocabulary(core, source), Vocabulary(core, target), reverse)
