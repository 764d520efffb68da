"""The rules that the greedy cover has to try.

`[tag_rel] -> [day_rel]` and `[tag_rel] -> [date_rel]` have just the same matches, and the first always wins. So of
each class of rules that differ only in their targets, the first represents the rest.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from itertools import groupby

from tfs.internal import Workspace, content_of
from tfs_base.index import RuleIndex
from transfer._native.model.directed import DirectedRule, Key
from transfer._native.model.preference import Place, Preference, Rank
from transfer._native.rules.prefilter import Prefilter, subsumption_prefilter, unification_prefilter


class Representative:
    """A rule that no earlier one always beats, with what the greedy cover asks about it."""

    __slots__ = (
        "best",
        "best_assuming",
        "first_key",
        "followers",
        "may_assume",
        "prefilter",
        "prefilter_assuming",
        "prefilter_decides",
        "rule",
    )

    def __init__(
        self, rule: DirectedRule, order: Place, prefilter: Prefilter | None, *, prefilter_decides: bool
    ) -> None:
        patterns = rule.source.patterns
        self.rule = rule
        self.followers: list[DirectedRule] = []  # the rest of its class, in order
        self.first_key = patterns[0].key
        # For its matches without assumptions: a bound that none is preferred to, and a test by subsumption.
        self.best = Preference.of(rule.rank, assumes=False, rule_order=order)
        self.prefilter = prefilter
        self.prefilter_decides = prefilter_decides  # to pass the prefilter is to match
        # The same for those with assumptions, where the test is by unification.
        self.best_assuming = Preference.of(rule.rank, assumes=True, rule_order=order)
        self.prefilter_assuming = unification_prefilter(rule)
        # Whether it can assume anything of a relation that its type subsumes.
        self.may_assume = any(pattern.demands or pattern.optional for pattern in patterns)


class Tier:
    """The representatives of one rank. The relations that a higher tier has taken never get as far as its index."""

    def __init__(self, members: Iterable[Representative]) -> None:
        self.members = list(members)  # in order of preference
        self._index = RuleIndex([each.rule.index_keys() for each in self.members])

    def candidates(self, keys: Set[Key]) -> list[Representative]:
        """Those that relations with these keys might match, in order."""
        return list(map(self.members.__getitem__, self._index.candidates(keys)))


def tiers(representatives: list[Representative]) -> dict[Rank, Tier]:
    """From the highest rank down."""
    return {rank: Tier(members) for rank, members in groupby(representatives, key=lambda each: each.rule.rank)}


def representatives(
    rules: list[DirectedRule],
    order: Mapping[DirectedRule, Place],
    sources: Mapping[DirectedRule, Prefilter | None],
    space: Workspace,
) -> list[Representative]:
    """`rules` are in order of preference, and so is the result. `sources` has their source prefilters."""
    found: dict[Hashable, Representative] = {}
    for rule in rules:
        source = sources[rule]
        if rule.conditions.required or rule.source.has_optional():
            prefilter = subsumption_prefilter(space, rule)
        else:
            prefilter = source
        is_plain = not space.tables.hierarchy.several and _prefilter_shows_all(rule)
        key = _same_matches_key(rule, source, prefilter) if is_plain else rule
        if key in found:
            found[key].followers.append(rule)
        else:
            has_one_part = prefilter is not None and len(prefilter.keys) == len(rule.source.patterns) == 1
            found[key] = Representative(rule, order[rule], prefilter, prefilter_decides=is_plain and has_one_part)
    return list(found.values())


def _prefilter_shows_all(rule: DirectedRule) -> bool:
    """Whether a rule asks nothing that a prefilter can't show."""
    if rule.source.couples_variables or rule.conditions.forbidden or rule.goals:
        return False
    for condition in rule.conditions.required:
        if condition.exports or condition.written.calls or condition.written.template.goals:
            return False
    return not rule.undirected.statement.fixed_arity


def _same_matches_key(rule: DirectedRule, source: Prefilter | None, prefilter: Prefilter | None) -> Hashable:
    """Equal for plain rules that have just the same matches, with the same assumptions."""
    if source is None or prefilter is None or len(rule.conditions.source_variables) > 1:
        return rule
    conditions = tuple([content_of(each.written.template.graph) for each in rule.conditions.required])
    return rule.rank, content_of(source.graph), content_of(prefilter.graph), conditions
