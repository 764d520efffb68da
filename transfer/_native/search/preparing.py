"""Settling what depends on which rules match an input, so that a rule which doesn't match has no effect on it.

Two things do. A rule for a subtype is a last resort, for a relation that no match takes as it is:

    inside := [in_rel & nondir_rel] -> [inside_rel].
    okay   := [in_rel, ordnung_rel] -> [okay_rel].

`inside` may assume that an `in_rel` is a `nondir_rel` unless `okay` really matches it. And a rule goes ahead of the
more general ones (see `rules.specificity`) only if they match too, which their conditions may prevent.
"""

from __future__ import annotations

from transfer._native.model.directed import DirectedRule
from transfer._native.model.history import Draft
from transfer._native.model.options import Options
from transfer._native.model.preference import Place
from transfer._native.rules.stage import Stage
from transfer._native.search.input import StageInput
from transfer._native.search.matching import Sought, matches


def prepared(stage: Stage, semantics: Draft, options: Options) -> StageInput:
    """A stage's input, ready to be searched for covers."""
    loaded = StageInput(stage, semantics, options)
    if stage.narrows:
        loaded.allow_narrowing(_needing_subtypes(loaded))
    any_rule_may_fail = loaded.narrows or options.evaluate or stage.vocabulary.signature.several
    loaded.of_doubtful_place = stage.overtakers.all if any_rule_may_fail else stage.overtakers.doubtful
    loaded.find_place = _place_among_matching
    return loaded


def _needing_subtypes(loaded: StageInput) -> set[int]:
    """The relations that have rules for subtypes, and no other match in this stage or a later one."""
    stage = loaded.stage
    items = {item for item, relation in enumerate(loaded.relations) if stage.narrowing_keys(relation.type)}
    items = _unmatched(loaded, items)
    for later in stage.later:
        if any(later.taken_types.above(loaded.relations[item].type) for item in items):
            items = _unmatched(StageInput(later, loaded.semantics, loaded.options), items)
    return items


def _unmatched(loaded: StageInput, items: set[int]) -> set[int]:
    """Those of some relations that no match takes. The rules with fewest relations are tried first, being cheapest."""
    if not items:
        return items
    keys = set(loaded.items_by_key)
    rules = [each.rule for tier in loaded.stage.tiers.values() for each in tier.candidates(keys)]
    left = set(items)
    for rule in reversed(rules):
        if any(not left.isdisjoint(loaded.items_by_key.get(pattern.key, ())) for pattern in rule.source.patterns):
            for match in matches(loaded, rule):
                left.difference_update(match.taken)
    return left


def _place_among_matching(loaded: StageInput, rule: DirectedRule) -> Place:
    known: dict[DirectedRule, bool] = {}

    def has_match(other: DirectedRule) -> bool:
        if other not in known:
            known[other] = bool(matches(loaded, other, Sought(most=1)))
        return known[other]

    assert loaded.stage.specificity
    return loaded.stage.specificity.place_among(rule, has_match)
