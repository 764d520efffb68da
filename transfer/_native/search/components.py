"""Independent groups of matches, and the tables with which `covers` searches one.

Two matches bear on each other if they take the same relation or narrow the same variable. The connected components of
that graph can be covered one by one: ten words with two translations each are ten small problems, and not one with
1,024 answers. `merge` puts their covers together again.

Within a component, matches are numbered in order of preference and sets of them are bit sets. All that a cover must
achieve is stated as *requirements*, which are numbered too. Only certain matches can meet each:

    requirement                            is met by
    leave no room for a match              a match that overlaps it, itself included, or that disagrees with it
    don't be blocked by a match            a match of at least its rank that overlaps it
    take a relation                        a match that takes it
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from tfs.internal import tables_of
from tfs_base.bits import bit_set, numbers_in, union
from tfs_base.graphs import components
from transfer._native.model.match import RuleMatch

Agreement = Callable[[list[RuleMatch]], bool]  # whether some matches' assumptions can all hold


class CoverState(NamedTuple):
    """What is left to do after some matches have been chosen or passed over."""

    available: int  # matches that may still be chosen
    unmet: int  # requirements
    narrowings: frozenset[int]  # those made so far, each as the first match that narrows in that way

    def without(self, match: int) -> CoverState:
        return CoverState(self.available & ~(1 << match), self.unmet, self.narrowings)


def independent_components(matches: list[RuleMatch], agree: Agreement) -> list[Component]:
    """`matches` are in order of preference."""
    groups = components(matches, lambda match: [*match.taken, *match.narrowed_variables()])
    return [Component(group, agree) for group in groups]


class Component:
    """Matches that bear on each other.

    With n matches, requirement m is to leave no room for match m, requirement n + m is not to be blocked by it, and
    those from 2n on are to take each relation.
    """

    def __init__(self, matches: list[RuleMatch], agree: Agreement) -> None:
        self.matches = matches
        self._agree = agree
        self._agreements: dict[frozenset[int], bool] = {}

        takers = _takers(matches)
        narrowers = _narrowers(matches)
        self.relations = takers.keys()
        self.variables = narrowers.keys()  # those that it may narrow
        self._overlapping = [union(takers[item] for item in match.taken) for match in matches]
        self.neighbours = [
            overlapping | union(narrowers[name] for name in match.narrowed_variables())
            for match, overlapping in zip(matches, self._overlapping, strict=True)
        ]
        self._first_alike, self._alike = _narrowing_classes(matches)
        self.narrowing_matches = union(self._alike.values())

        count = len(matches)
        not_lower, not_higher = _overlapping_by_rank(matches, self._overlapping)
        self.met_by = [*self.neighbours, *not_lower, *takers.values()]  # for each requirement
        self.no_room_requirements = (1 << count) - 1
        self.unassuming_matches = bit_set(number for number, match in enumerate(matches) if not match.assumptions)
        self.blocking_requirements = self.unassuming_matches << count
        requirement_of = {item: number for number, item in enumerate(takers, 2 * count)}
        self.relation_requirements = bit_set(requirement_of.values())
        # For each match, the requirements of the last two kinds that it meets.
        self._meets = [
            (outranked << count) | bit_set(requirement_of[item] for item in match.taken)
            for match, outranked in zip(matches, not_higher, strict=True)
        ]

    def start(self, requirements: int) -> CoverState:
        return CoverState((1 << len(self.matches)) - 1, requirements, frozenset())

    def choose(self, state: CoverState, match: int) -> CoverState:
        """The state once a match is in the cover. There is no room now for those that overlap it or disagree."""
        excluded = self._overlapping[match]
        narrowings = state.narrowings
        if self.matches[match].narrowings and self._first_alike[match] not in narrowings:
            narrowings |= {self._first_alike[match]}
            still_matter = state.available | (state.unmet & self.no_room_requirements)
            for first, alike in self._alike.items():
                if alike & still_matter & ~excluded and not self._can_agree(narrowings | {first}):
                    excluded |= alike
        return CoverState(state.available & ~excluded, state.unmet & ~(excluded | self._meets[match]), narrowings)

    def members(self, matches: int) -> list[RuleMatch]:
        return [self.matches[number] for number in numbers_in(matches)]

    def _can_agree(self, narrowings: frozenset[int]) -> bool:
        if narrowings not in self._agreements:
            self._agreements[narrowings] = self._agree([self.matches[number] for number in narrowings])
        return self._agreements[narrowings]


def _takers(matches: list[RuleMatch]) -> dict[int, int]:
    """For each relation, the matches that take it."""
    takers: dict[int, int] = {}
    for number, match in enumerate(matches):
        for item in match.taken:
            takers[item] = takers.get(item, 0) | (1 << number)
    return takers


def _narrowers(matches: list[RuleMatch]) -> dict[str, int]:
    """For each variable, the matches that may narrow it."""
    narrowers: dict[str, int] = {}
    for number, match in enumerate(matches):
        for narrowing in match.narrowings:
            narrowers[narrowing.variable] = narrowers.get(narrowing.variable, 0) | (1 << number)
    coupling = [match for match in matches if _couples_variables(match)]
    for group in components(coupling, RuleMatch.narrowed_variables):
        names = {name for match in group for name in match.narrowed_variables()}
        narrowers.update(dict.fromkeys(names, union(narrowers[name] for name in names)))
    return narrowers


def _couples_variables(match: RuleMatch) -> bool:
    """Whether, once a match is chosen, whatever narrows one of its variables may narrow the others."""
    if match.rule.source.couples_variables:
        return True
    return len(match.narrowings) > 1 and bool(tables_of(match.rule.graph).hierarchy.several)


def _narrowing_classes(matches: list[RuleMatch]) -> tuple[list[int], dict[int, int]]:
    """Matches that narrow in just the same way agree with the same others, so the first stands for them all.

    Returns that first one for each match, and for each first one that narrows anything, the set that it stands for.
    """
    firsts: dict[Hashable, int] = {}
    first_alike = []
    alike: dict[int, int] = {}
    for number, match in enumerate(matches):
        # What it assumes of its own relations could clash with another match, and that says nothing of the rest.
        assumed_of = tuple(match.taken) if len(match.assumptions) > len(match.narrowings) else None
        first = firsts.setdefault((match.narrowings, assumed_of), number)
        first_alike.append(first)
        if match.narrowings:
            alike[first] = alike.get(first, 0) | (1 << number)
    return first_alike, alike


def _overlapping_by_rank(matches: list[RuleMatch], overlapping: list[int]) -> tuple[list[int], list[int]]:
    """For each match, the overlapping ones whose rank is not lower than its own; and those whose rank is not higher."""
    ranks = [match.rank for match in matches]
    at_least = {}
    at_most = {}
    for rank in set(ranks):
        at_least[rank] = bit_set(number for number, other in enumerate(ranks) if other >= rank)
        at_most[rank] = bit_set(number for number, other in enumerate(ranks) if other <= rank)
    not_lower = [overlapping[number] & at_least[rank] for number, rank in enumerate(ranks)]
    not_higher = [overlapping[number] & at_most[rank] for number, rank in enumerate(ranks)]
    return not_lower, not_higher
