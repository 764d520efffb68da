"""The most preferred cover of all, found without looking for the matches that it beats.

Covers are compared by their best match, then their second best, and so on. So the best of all comes from the greedy
algorithm: go through the matches in order of preference, and keep each that fits with those kept so far.

    holiday := [tag_rel & INST: X, frei_rel & INST: X] -> [holiday_rel].
    day     := [tag_rel] -> [day_rel].
    free    := [frei_rel] -> [free_rel].

On *freier Tag*, `holiday` has the highest rank and takes both relations. When the turns of `day` and `free` come,
nothing of their types is left, so they are never matched at all. That is the gain over `covers`, which needs every
match first. This cover is never blocked, since a match that could block it would have been kept first. But it may
leave a relation that another cover would take.

The rules are already in order of preference, except that a match with an assumption comes after all those of its rank
without one. So each rule is first tried only for matches that assume nothing, which the `prefilter` mostly rules out.
If it might have others, it gets a second turn at the end of its rank. The few matches that are found before their time
wait on an agenda, a priority queue.
"""

from __future__ import annotations

from collections.abc import Sequence, Set
from heapq import heappop, heappush
from itertools import product
from typing import NamedTuple, Self

from transfer._native.model.directed import DirectedRule
from transfer._native.model.match import Cover, RuleMatch
from transfer._native.model.preference import AFTER_ALL_MATCHES, Preference
from transfer._native.rules.prefilter import Prefilter
from transfer._native.rules.representatives import Representative
from transfer._native.search.input import StageInput
from transfer._native.search.matching import Sought, matches
from transfer._native.search.replay import agree

_MOST_PREFILTERED = 24  # combinations of items; with more, the matcher's joins are quicker than the prefilter


class _Waiting(NamedTuple):
    """On the agenda: a match whose turn is later than its rule's."""

    preference: Preference
    tiebreak: int
    match: RuleMatch


class GreedySearch:
    """A search among some `free` relations. It adds to the matches that are `kept`, and `chosen` has the outcome."""

    def __init__(self, loaded: StageInput, free: Set[int], kept: Sequence[RuleMatch] = ()) -> None:
        self.loaded = loaded
        self.fits = loaded.space.fits
        self.chosen: Cover = list(kept)
        self.disagreeing: list[RuleMatch] = []  # those that it turned down for what they narrow
        self.taken = set(range(len(loaded.relations))) - free
        self.passed: set[tuple[DirectedRule, tuple[int, ...]]] = set()  # matches, by their rules and items
        self.agenda: list[_Waiting] = []
        # For each key, the nodes of its items. Those that are taken leave the keys of sources, but not of conditions.
        self.free = loaded.nodes_by_key(self.taken)
        # For each narrowed variable, the chosen matches that bear on it, directly or through other variables.
        self.narrowed_by: dict[str, list[RuleMatch]] = {}
        for match in kept:
            if match.narrowings:
                self._note_narrowings(self._bearing_on(match))
        self.unassuming = Sought(self.taken, stated_roles_only=True)

    def pass_over(self, match: RuleMatch, heirs: list[RuleMatch]) -> None:
        """Rule a match out. Its `heirs` are by rules that have no representative but its own."""
        self.passed.add((match.rule, match.items))
        for heir in heirs:
            self._defer(heir)

    def run(self) -> Self:
        for tier in self.loaded.stage.tiers.values():
            if len(self.taken) == len(self.loaded.relations):
                break
            candidates = tier.candidates({key for key, nodes in self.free.items() if nodes})
            if candidates:
                self._try_rank(candidates)
        self._work_off_agenda(AFTER_ALL_MATCHES)
        return self

    def _try_rank(self, representatives: list[Representative]) -> None:
        """Give some of one rank their turns: first without assumptions, and then with them."""
        loaded, free, agenda = self.loaded, self.free, self.agenda
        has_evaluator = loaded.options.evaluate is not None
        any_rule_may_assume = loaded.narrows or bool(loaded.vocabulary.signature.several)
        assuming = []
        for representative in representatives:
            nodes = free[representative.first_key]  # it shrinks as matches are taken
            if not nodes:
                continue
            if agenda:
                self._work_off_agenda(representative.best)
            if has_evaluator:  # it can make any assumption a fact, so no prefilter applies
                if nodes:
                    self._take_or_defer_matches(representative.rule)
                continue
            met_assumption = self._take_unassuming_matches(representative, nodes)
            if nodes and (any_rule_may_assume or representative.may_assume or met_assumption):
                assuming.append(representative)
        for representative in assuming:
            if agenda:
                self._work_off_agenda(representative.best_assuming)
            if free[representative.first_key]:
                self._take_assuming_matches(representative)

    def _take_unassuming_matches(self, representative: Representative, nodes: list[int]) -> bool:
        """`nodes` are those that the first pattern may take. Returns whether a match with assumptions turned up."""
        prefilter = representative.prefilter
        if prefilter is None:
            return False
        met_assumption = False
        if representative.prefilter_decides:
            for node in nodes.copy():
                if self.fits(prefilter.graph, prefilter.parts, (node,), True):
                    self._offer(RuleMatch(representative.rule, (self.loaded.item_at(node),), {}))
        elif self._subsumes_any(prefilter):
            for match in matches(self.loaded, representative.rule, self.unassuming):
                if match.assumptions:
                    met_assumption = True
                else:
                    self._offer(match)
        return met_assumption

    def _subsumes_any(self, prefilter: Prefilter) -> bool:
        """False only if a prefilter subsumes no combination of free items."""
        graph, parts, keys = prefilter
        for count, nodes in enumerate(product(*map(self.free.__getitem__, keys))):
            if count == _MOST_PREFILTERED or self.fits(graph, parts, nodes, True):
                return True
        return False

    def _unifies_with_any(self, prefilter: Prefilter, first: int) -> bool:
        """False only if it unifies with no combination of distinct free items that begins with some node."""
        graph, parts, keys = prefilter
        for count, nodes in enumerate(product((first,), *map(self.free.__getitem__, keys[1:]))):
            if count == _MOST_PREFILTERED or (self.fits(graph, parts, nodes, False) and len(set(nodes)) == len(nodes)):
                return True
        return False

    def _work_off_agenda(self, until: Preference) -> None:
        agenda = self.agenda
        while agenda and agenda[0].preference < until:
            self._take(heappop(agenda).match)

    def _take_assuming_matches(self, representative: Representative) -> None:
        """Take a rule's matches whose turn has come.

        With assumptions, any item may pair with any other. So for each item the first pairing is tried alone, and the
        rest are worked out only if that one is no use.
        """
        loaded, rule = self.loaded, representative.rule
        for node in self.free[representative.first_key].copy():
            if not self._unifies_with_any(representative.prefilter_assuming, node):
                continue
            if rule.source.has_optional():  # its matches differ in rank
                self._take_or_defer_matches(rule)
                return
            item = loaded.item_at(node)
            for most in (1, None):
                if item in self.taken:
                    break
                found = matches(loaded, rule, Sought(self.taken, first_item=item, most=most))
                if len(found) > 1:
                    found.sort(key=loaded.preference)
                for match in found:
                    self._offer(match)

    def _take_or_defer_matches(self, rule: DirectedRule) -> None:
        for match in matches(self.loaded, rule, Sought(self.taken)):
            if match.assumptions:
                self._defer(match)
            else:
                self._offer(match)

    def _offer(self, match: RuleMatch) -> None:
        """Take a match in its rule's usual turn, unless the rule owes that to passing one that doesn't match."""
        loaded = self.loaded
        rule = match.rule
        if rule in loaded.of_doubtful_place and loaded.place(rule) != loaded.stage.order[rule]:
            self._defer(match)
        else:
            self._take(match)

    def _defer(self, match: RuleMatch) -> None:
        heappush(self.agenda, _Waiting(self.loaded.preference(match), id(match), match))

    def _take(self, match: RuleMatch) -> None:
        """Add a match to the cover, if it fits with those that are there."""
        if not self.taken.isdisjoint(match.taken):
            return
        if self.passed and (match.rule, match.items) in self.passed:
            return
        if match.narrowings:
            group = self._bearing_on(match)
            if len(group) > 1 and not agree(self.loaded, group):
                self.disagreeing.append(match)
                return
            self._note_narrowings(group)
        loaded = self.loaded
        self.chosen.append(match)
        self.taken.update(match.taken)
        for item in match.taken:
            for key in loaded.item_keys[item]:
                self.free[key].remove(loaded.item_nodes[item])

    def _bearing_on(self, match: RuleMatch) -> list[RuleMatch]:
        """The chosen matches that narrow what a match does, and last the match itself."""
        related: list[RuleMatch] = []
        for narrowing in match.narrowings:
            related += self.narrowed_by.get(narrowing.variable, ())
        return [*dict.fromkeys(related), match]

    def _note_narrowings(self, group: list[RuleMatch]) -> None:
        for member in group:
            for narrowing in member.narrowings:
                self.narrowed_by[narrowing.variable] = group
