"""The covers that come just after the greedy one, found by taking back its last choices.

Covers are compared by their best match, then their second best, and so on. So the next cover keeps as many of the
greedy one's matches as it can, from the best down, passes one over, and is greedy again about what that sets free:

    holiday := [tag_rel & INST: X, frei_rel & INST: X] -> [holiday_rel].
    go      := [gehen_rel] -> [go_rel].
    walk    := [gehen_rel] -> [walk_rel].
    well    := [gut_rel] -> [well_rel].

The greedy cover is `holiday, go, well`. Nothing else takes *gut*, so `well` can't be passed over. `go` can, which gives
`holiday, walk, well`. No other rule has been tried on *freier Tag*, where `covers` would first find all their matches.

To pass a match over is a debt: the cover must leave no room for it, and not be blocked by it. A greedy completion
mostly pays that, but nothing looks ahead to make sure. So after a few dead ends this search gives up, and leaves the
rest to the exhaustive one.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from transfer._native.model.match import Cover, RuleMatch
from transfer._native.search.covers import Leftovers
from transfer._native.search.greedy import GreedySearch
from transfer._native.search.input import StageInput
from transfer._native.search.matching import Sought, matches
from transfer._native.search.replay import agree

_MOST_DEAD_ENDS = 40  # in a row


class _Passed(NamedTuple):
    """A match that the present covers pass over."""

    match: RuleMatch
    depth: int  # how many of their matches come before it
    heirs: list[RuleMatch]  # the same match by the next rule that matches alike, which the greedy search never tries


class Backtracking:
    """Iterate over it for the covers after the greedy one, in order. If it then `has_given_up`, there may be more."""

    def __init__(self, loaded: StageInput, greedy: GreedySearch, leftovers: Leftovers, *, unblocked: bool) -> None:
        assert leftovers in (Leftovers.COPIED, Leftovers.FORBIDDEN)
        self._loaded = loaded
        self._leftovers = leftovers
        self._unblocked = unblocked
        self._chosen = greedy.chosen.copy()
        self._passed: list[_Passed] = []
        self.has_given_up = not self._is_certain(greedy)

    def __iter__(self) -> Iterator[Cover]:
        dead_ends = 0
        while self._chosen and not self.has_given_up:
            last = self._pass_over_last_match()
            if self._may_be_paid(last):
                search = self._greedy_search(self._chosen, self._free_relations())
                self._chosen = search.chosen
                if not self._is_certain(search):
                    self.has_given_up = True
                elif self._is_cover():
                    dead_ends = 0
                    yield self._chosen.copy()
                    continue
            dead_ends += 1
            self.has_given_up |= dead_ends > _MOST_DEAD_ENDS

    def _is_certain(self, search: GreedySearch) -> bool:
        """Whether a search has chosen in the exact order of preference, and turned down nothing that could block it.

        It orders neither what conditions bind, nor what an evaluator confirms, and never looks back at either.
        """
        if self._loaded.options.evaluate or any(match.bindings for match in search.chosen):
            return False
        return all(match.assumptions for match in search.disagreeing)

    def _pass_over_last_match(self) -> RuleMatch:
        match = self._chosen.pop()
        depth = len(self._chosen)
        while self._passed and self._passed[-1].depth > depth:
            self._passed.pop()
        self._passed.append(_Passed(match, depth, self._heirs(match)))
        return match

    def _heirs(self, match: RuleMatch) -> list[RuleMatch]:
        rule = self._loaded.stage.next_alike(match.rule)
        if rule is None:
            return []
        others = set(range(len(self._loaded.relations))).difference(match.taken)
        found = matches(self._loaded, rule, Sought(others, first_item=match.items[0]))
        return [each for each in found if each.items == match.items]

    def _free_relations(self) -> set[int]:
        return set(range(len(self._loaded.relations))).difference(*[match.taken for match in self._chosen])

    def _greedy_search(self, kept: Cover, free: set[int]) -> GreedySearch:
        search = GreedySearch(self._loaded, free, kept)
        for passed in self._passed:
            search.pass_over(passed.match, passed.heirs)
        return search.run()

    # Debts

    def _may_be_paid(self, last: RuleMatch) -> bool:
        """False if surely no cover has the chosen matches and passes over the last. Those to come are worse than it."""
        if self._unblocked:
            for passed in self._passed:
                if passed.match.rank > last.rank and self._is_blocked_by(passed.match, self._chosen):
                    return False
        if len(last.taken) > 1 or last.narrowings or self._passed[-1].heirs:
            return True
        rivals = self._greedy_search([], set(last.taken)).chosen  # nothing else can now take its one relation
        return bool(rivals) and not (self._unblocked and self._is_blocked_by(last, rivals))

    def _is_cover(self) -> bool:
        passed_over = [passed.match for passed in self._passed]
        if self._unblocked and any(self._is_blocked_by(match, self._chosen) for match in passed_over):
            return False
        free = self._free_relations()
        if self._leftovers is Leftovers.FORBIDDEN:
            return not free
        return not any(free.issuperset(match.taken) and self._agrees(match) for match in passed_over)

    def _is_blocked_by(self, match: RuleMatch, cover: Cover) -> bool:
        if match.assumptions:
            return False
        taken = set(match.taken)
        return all(taken.isdisjoint(each.taken) or each.rank < match.rank for each in cover)

    def _agrees(self, match: RuleMatch) -> bool:
        return not match.narrowings or agree(self._loaded, [*(each for each in self._chosen if each.narrowings), match])
