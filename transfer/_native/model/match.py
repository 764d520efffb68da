"""One way in which a rule fits an input."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from transfer._native.model.directed import DirectedRule
from transfer._native.model.preference import Place, Preference, Rank
from transfer._records import Assumption

Bindings = dict[str, int]  # a rule's variables and their nodes in the input; 0 for one whose value the input lacks


def absent_item(place: int) -> int:
    """What an optional pattern takes if the input has nothing for it. It differs from every other item."""
    return -1 - place


def is_accommodated(item: int) -> bool:
    """Whether an item of a match stands for a relation that the input lacks."""
    return item < 0


class Narrowing(NamedTuple):
    """That a match says more of a variable than the input did."""

    variable: str
    outcome: Hashable  # equal for two matches only if they say the same of it


class RuleMatch:
    """A rule, and the items of the input that its patterns took. Items are numbered as in `StageInput`."""

    __slots__ = ("assumptions", "bindings", "items", "narrowings", "rule", "taken")

    def __init__(self, rule: DirectedRule, items: Sequence[int], bindings: Bindings) -> None:
        self.rule = rule
        self.items = tuple(items)  # one for each pattern
        self.bindings = bindings  # those that the conditions made
        source = rule.source
        self.taken = list(items)  # just the input's relations
        if len(items) > len(source.relation_places) or source.has_optional():
            self.taken = [items[place] for place in source.relation_places if not is_accommodated(items[place])]
        self.assumptions: tuple[Assumption, ...] = ()
        self.narrowings: tuple[Narrowing, ...] = ()

    @property
    def rank(self) -> Rank:
        """The rule's rank, less the relations that were accommodated."""
        rank = self.rule.rank
        return rank if len(self.taken) == rank.relations else Rank(len(self.taken), rank.conditions)

    def preference(self, rule_order: Place) -> Preference:
        return Preference(
            -len(self.taken),
            -self.rule.rank.conditions,
            bool(self.assumptions),
            rule_order,
            self.items,
            tuple(self.bindings.values()),
        )

    def narrowed_variables(self) -> list[str]:
        return [narrowing.variable for narrowing in self.narrowings]


Cover = list[RuleMatch]  # matches that agree with each other and share no relation


def rule_names(matches: Iterable[RuleMatch], most: int) -> str:
    """The first few rules of some matches, for a message."""
    names = list(dict.fromkeys(match.rule.name for match in matches))
    return ", ".join(names[:most])
