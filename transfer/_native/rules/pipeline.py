"""Sorting a grammar's rules into the stages of one direction of transfer."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from tfs.internal.cuf import OneWayDrop
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import Diagnostic, GrammarError
from tfs_base.rows import without_echoes
from transfer._native.model.directed import DirectedRule, Key
from transfer._native.model.properties import PropertyTable
from transfer._native.model.stage_name import REWRITING_STAGES, StageName
from transfer._native.model.undirected import LEFT, RIGHT, SOURCE_SIDES, UndirectedRule
from transfer._native.rules.director import Director
from transfer._native.rules.properties import property_tables
from transfer._native.rules.stage import Stage

RulesByStage = dict[StageName, list[DirectedRule]]


class Direction(NamedTuple):
    source: Vocabulary
    target: Vocabulary
    reverse: bool  # decides where the grammar names no languages

    @property
    def has_languages(self) -> bool:
        return self.source.language != self.target.language

    def is_for(self, rule: UndirectedRule, vocabulary: Vocabulary) -> bool:
        """Whether a rule within one language is for this one. Without languages, such rules only run forwards."""
        if self.has_languages:
            return rule.languages[LEFT] == vocabulary.language
        return not self.reverse

    def source_side(self, languages: list[str | None]) -> int | None:
        """Which of two sides is in the source language. None if they are for other languages."""
        if not self.has_languages:
            return RIGHT if self.reverse else LEFT
        if languages == [self.source.language, self.target.language]:
            return LEFT
        if languages == [self.target.language, self.source.language]:
            return RIGHT
        return None

    def one_way_drops(self) -> list[OneWayDrop]:
        """Those whose arrows point this way. Like a rule, one that follows no `transfer` has the first pair."""
        settings = self.source.settings
        first_pair = settings.pairs[0] if settings.pairs else ()
        return [
            drop
            for drop in settings.one_way_drops
            if self.source_side(list(drop.pair or first_pair)) in SOURCE_SIDES[drop.arrow]
        ]


def rules_by_stage(rules: list[UndirectedRule], direction: Direction) -> RulesByStage:
    """Each rule in its stage, facing the right way. All errors are raised together."""
    by_stage: RulesByStage = {name: [] for name in StageName}
    errors: list[Diagnostic] = []
    director = Director()
    for rule in rules:
        use = _stage_and_side(rule, direction)
        if use is None:
            continue
        stage, side = use
        output = direction.source if stage in REWRITING_STAGES else direction.target
        try:
            by_stage[stage] += director.directed(rule, side, output)
        except GrammarError as error:
            errors += error.diagnostics
    if errors:
        raise GrammarError(without_echoes(errors))
    return by_stage


def _stage_and_side(rule: UndirectedRule, direction: Direction) -> tuple[StageName, int] | None:
    """Where a rule runs, and which side is its source there. None if it has no part in this direction."""
    if rule.is_reject:
        return (StageName.REJECT, LEFT) if direction.is_for(rule, direction.target) else None
    if rule.is_nonterminal:
        if direction.is_for(rule, direction.source):
            stage = StageName.IDIOM if "idiom" in rule.keywords else StageName.NONTERMINAL
            return stage, LEFT
        if "reversible" in rule.keywords and rule.languages[LEFT] == direction.target.language:
            return StageName.REVERSIBLE, RIGHT
        return None
    side = direction.source_side(rule.languages)
    if side is not None and side in rule.source_sides:
        return StageName.TERMINAL, side
    return None


def tables_for(direction: Direction) -> list[PropertyTable]:
    """The property tables, with the rows that run in a direction."""
    sources = []
    for statement in direction.source.core.rules:
        if statement.row_text:
            side = direction.source_side([each.language for each in statement.sides])
            if side is not None and side in SOURCE_SIDES[statement.operator]:
                sources.append((statement, side))
    return property_tables(sources, direction.source)


class Pipeline:
    """The stages of one direction under one strategy. Stages without rules are left out, except the terminal one."""

    def __init__(
        self, rules: RulesByStage, tables: list[PropertyTable], direction: Direction, *, prefers_specific: bool
    ) -> None:
        def stage(name: StageName, vocabulary: Vocabulary) -> Stage:
            return Stage(name, rules[name], vocabulary, prefers_specific=prefers_specific)

        def unless_empty(vocabulary: Vocabulary, *names: StageName) -> list[Stage]:
            return [stage(name, vocabulary) for name in names if rules[name]]

        self.target = direction.target
        self.one_way_drops = direction.one_way_drops()
        self.dropped = frozenset(self.target.settings.dropped).union(*(drop.features for drop in self.one_way_drops))
        self.rewriting = unless_empty(direction.source, *REWRITING_STAGES)
        self.terminal = stage(StageName.TERMINAL, direction.source)
        self.terminal.property_tables = tables
        self.reversible = unless_empty(direction.target, StageName.REVERSIBLE)
        self.reject = unless_empty(direction.target, StageName.REJECT)
        self.source_stages = [*self.rewriting, self.terminal]  # those whose input is in the source language
        if not self.target.settings.passthrough:
            for number, each in enumerate(self.source_stages):
                each.allow_narrowing(later=self.source_stages[number + 1 :])

    def stages(self) -> list[Stage]:
        return self.source_stages + self.reversible + self.reject

    @cached_property
    def producible_keys(self) -> set[Key]:
        """The keys that rewriting could bring into an input. Any constant is taken to be among them."""
        types: set[int] = set()
        for rule in self._rewriting_rules():
            types.update(relation.type for relation in rule.target.relations if not relation.is_handed_over)
            if rule.target.qeqs:
                types.add(self.target.qeq)
        keys: set[Key] = set()
        for stage in self.source_stages:
            keys.update(stage.constants.keys)
            for type_ in types:
                keys.update(stage.taken_types.above(type_), stage.taken_types.below(type_))
                keys.update(stage.condition_keys(type_))
        return keys

    @cached_property
    def rewriting_changes_variables(self) -> bool:
        """Whether rewriting has a `set` or `redirect`, and so may change a relation that it doesn't take."""
        return any(rule.target.overwrites or rule.target.redirects for rule in self._rewriting_rules())

    def _rewriting_rules(self) -> list[DirectedRule]:
        return [rule for stage in self.rewriting for rule in stage.rules]
