"""One round: the covers that one stage's rules have for one input, and their results.

The greedy cover comes first, and is all that most callers ask for. The next ones mostly come of backtracking from it.
Only where that won't do are all matches worked out.

A consumer that finds a result useless may say which of its relations are the *culprits*. Then only the components that
had a part in those are varied, which is conflict-directed backjumping: if one word's translation is rejected, the
combinations of all the other words' translations aren't tried with it.
"""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator
from functools import cached_property, partial
from itertools import islice
from typing import NamedTuple, TypeVar

from tfs.mrs.cuf.semantics import Relation
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.limits import exceeded
from transfer._native.model.directed import is_source_key
from transfer._native.model.history import Draft, Offer, made_by
from transfer._native.model.match import Cover, RuleMatch, rule_names
from transfer._native.model.novelties import Novelties
from transfer._native.model.options import Options
from transfer._native.rules.stage import Stage
from transfer._native.search.backtracking import Backtracking
from transfer._native.search.components import Component, independent_components
from transfer._native.search.covers import Leftovers, covers
from transfer._native.search.effects import Effect, effect_of
from transfer._native.search.greedy import GreedySearch
from transfer._native.search.matching import matches
from transfer._native.search.merge import best_first
from transfer._native.search.preparing import prepared
from transfer._native.search.replay import agree

Culprits = list[Relation] | None  # None if they aren't known


class Suspects(NamedTuple):
    """A weaker answer than culprits: only the offers that concern these variables are worth declining."""

    variables: set[str]


_Reply = Culprits | Suspects
RoundResults = Generator[Draft, _Reply, None]


class _Answered(NamedTuple):
    cover: Cover
    result: Draft
    reply: _Reply


_NAMED_RULES = 6  # in a message
_FEW_REPEATS = 3  # more are sooner left out component by component
_FEW_OFFERS = 3  # so few are declined in every combination

_Next = TypeVar("_Next")
_Answer = TypeVar("_Answer")


def answer(generator: Generator[_Next, _Answer, None], reply: _Answer) -> _Next | None:
    """Reply to a generator's last value, and get its next one. None if there is none."""
    try:
        return generator.send(reply)
    except StopIteration:
        return None


class RoundSearch:
    def __init__(self, stage: Stage, semantics: Draft, options: Options, output: Vocabulary) -> None:
        self.loaded = prepared(stage, semantics, options)
        self._output = output
        self._limits = output.core.limits

    @cached_property
    def _greedy_search(self) -> GreedySearch:
        return GreedySearch(self.loaded, set(range(len(self.loaded.relations)))).run()

    @property
    def _greedy(self) -> Cover:
        return self._greedy_search.chosen

    @cached_property
    def _matches(self) -> list[RuleMatch]:
        """All of them, in order of preference."""
        stage = self.loaded.stage
        found: list[RuleMatch] = []
        for rule in stage.candidates(self.loaded.items_by_key.keys()):
            found += matches(self.loaded, rule)
        return sorted(found, key=self.loaded.preference)

    @cached_property
    def _components(self) -> list[Component]:
        return independent_components(self._matches, partial(agree, self.loaded))

    def result(self, cover: Cover) -> Draft:
        return self._result_of(self._effect(cover))

    def _effect(self, cover: Cover) -> Effect:
        return effect_of(self.loaded, cover, self._output)

    def _result_of(self, effect: Effect) -> Draft:
        result = effect.result()
        if len(result.relations) > self._limits.relations:
            names = rule_names(effect.cover, _NAMED_RULES)
            raise exceeded(self._limits, "relations", f"the rules {names} keep adding relations")
        return result

    def results(self, leftovers: Leftovers, *, unblocked: bool) -> RoundResults:
        """The result of each cover, best first."""
        relations = len(self.loaded.relations)
        answered: list[_Answered] = []
        if leftovers is not Leftovers.FORBIDDEN or sum([len(match.taken) for match in self._greedy]) == relations:
            has_given_all = yield from self._greedy_results(leftovers, answered, unblocked=unblocked)
            if has_given_all:
                return
        elif sum(len(component.relations) for component in self._components) < relations:
            return  # some relation has no match at all
        yield from self._exhaustive_results(leftovers, answered, unblocked=unblocked)

    def _greedy_results(
        self, leftovers: Leftovers, answered: list[_Answered], *, unblocked: bool
    ) -> Generator[Draft, _Reply, bool]:
        """Those of the greedy cover and of backtracking, which are added to `answered`. Returns whether that is all.

        Backtracking can't jump back to culprits, and doesn't know which offers a cover declines.
        """
        effect = self._effect(self._greedy)
        result = self._result_of(effect)
        reply = yield result
        answered.append(_Answered(self._greedy, result, reply))
        if reply is not None or leftovers is Leftovers.COPIED_RATHER_THAN_ASSUME:
            return False
        effects = Novelties(Effect.outline, self._form_afresh)
        effects.is_new(effect)
        repeats = 0
        backtracking = Backtracking(self.loaded, self._greedy_search, leftovers, unblocked=unblocked)
        for cover in backtracking:
            effect = self._effect(cover)
            if effects.is_new(effect):
                result = self._result_of(effect)
                reply = yield result
                answered.append(_Answered(cover, result, reply))
            else:
                repeats += 1
            if reply is not None or repeats > _FEW_REPEATS:
                return False
        return not backtracking.has_given_up

    def _form_afresh(self, effect: Effect) -> Hashable:
        """Making a result has carried out an effect's redirects, which a canonical form must not show."""
        return self._effect(effect.cover).canonical_form()

    def _exhaustive_results(self, leftovers: Leftovers, answered: list[_Answered], *, unblocked: bool) -> RoundResults:
        """All but those that the consumer has seen and `answered`."""
        earlier = {_identity(each.cover): each for each in answered}
        streams = [
            self._distinct(covers(component, leftovers, self._limits, unblocked=unblocked))
            for component in self._components
        ]
        whole_covers = best_first(self._matches, streams)
        cover = next(whole_covers, None)
        while cover is not None:
            if seen := earlier.get(_identity(cover)):
                result, reply = seen.result, seen.reply
            else:
                result = self.result(cover)
                if leftovers is Leftovers.COPIED_RATHER_THAN_ASSUME:
                    result.declined |= self._passed_over(cover)
                reply = yield result
            cover = answer(whole_covers, self._to_vary(reply, result))

    def _to_vary(self, reply: _Reply, result: Draft) -> set[int] | None:
        """The numbers of the components whose next covers are worth trying after a result. None for all."""
        if isinstance(reply, Suspects):
            return self._suspected(reply.variables)
        return None if reply is None else self._blamed(reply, result)

    def _suspected(self, variables: set[str]) -> set[int] | None:
        """All components but those whose only choice is to decline an offer that concerns other variables."""
        if len(self._mere_offers) <= _FEW_OFFERS:
            return None
        unconcerned = {number for number, own in self._mere_offers.items() if own.isdisjoint(variables)}
        return set(range(len(self._components))) - unconcerned

    @cached_property
    def _mere_offers(self) -> dict[int, set[str]]:
        """The components that would have just one cover if no match could be declined, with their variables."""
        offers = {}
        for number, component in enumerate(self._components):
            if any(match.assumptions for match in component.matches):
                _, *others = islice(covers(component, Leftovers.COPIED, self._limits, unblocked=True), 2)
                if not others:
                    relations = [self.loaded.relations[item] for item in component.relations]
                    offers[number] = {name for relation in relations for name in relation.variables()}
        return offers

    def stuck(self) -> list[Relation]:
        """What stands in the way of a complete cover: one relation with no match, or those that the best one leaves."""
        left = sorted(self._left_by_greedy())
        if left:
            matched = {item for match in self._matches for item in match.taken}
            left = [item for item in left if item not in matched][:1] or left
        return [self.loaded.relations[item] for item in left]

    def _left_by_greedy(self) -> set[int]:
        return set(range(len(self.loaded.relations))).difference(*(match.taken for match in self._greedy))

    def _passed_over(self, cover: Cover) -> set[Offer]:
        """The matches whose relations a cover leaves. To offer them in the next round would only repeat results."""
        taken = {item for match in cover for item in match.taken}
        return {self.loaded.offer(match.rule, match.taken) for match in self._matches if taken.isdisjoint(match.taken)}

    def best_incomplete_cover(self) -> Cover:
        """The best of the covers that leave as few relations as possible."""
        left = self._left_by_greedy()
        if all(left.isdisjoint(items) for key, items in self.loaded.items_by_key.items() if is_source_key(key)):
            return self._greedy  # no rule knows what it leaves, so no cover leaves less
        cover: Cover = []
        for component in self._components:
            cover += next(covers(component, Leftovers.FEWEST, self._limits, unblocked=False))
        return cover

    def _distinct(self, stream: Iterator[Cover]) -> Iterator[Cover]:
        """A component's covers, less those that do what an earlier one did."""
        first = next(stream, None)
        if first is None:
            return
        yield first
        effects = Novelties(Effect.outline, Effect.canonical_form)
        repeats_in_a_row = 0
        for number, cover in enumerate(stream):
            if number == 0:  # only now is there anything to compare the first with
                effects.is_new(self._effect(first))
            if effects.is_new(self._effect(cover)):
                repeats_in_a_row = 0
                yield cover
                continue
            repeats_in_a_row += 1
            if repeats_in_a_row > self._limits.readings:
                problem = f"the rule {cover[0].rule.name} gives one result in too many ways"
                raise exceeded(self._limits, "readings", problem)

    def _blamed(self, culprits: list[Relation], result: Draft) -> set[int]:
        """The numbers of the components whose choices have any bearing on some relations of a result."""
        items = self._items_behind(culprits, result)
        if items is None:
            return set(range(len(self._components)))
        names = {name for relation in culprits for name in relation.variables()}
        refer_to_others = any(result.variables[name].refers for name in names)
        blamed = set()
        for number, component in enumerate(self._components):
            may_take = not items.isdisjoint(component.relations)
            may_narrow = bool(component.variables) if refer_to_others else not names.isdisjoint(component.variables)
            if may_take or may_narrow or any(self._may_rewrite(match, names) for match in component.matches):
                blamed.add(number)
        return blamed

    def _items_behind(self, culprits: list[Relation], result: Draft) -> set[int] | None:
        """The items that some relations of a result were copied or made from. None if a redirect has obscured one."""
        item_of = {id(relation): item for item, relation in enumerate(self.loaded.relations)}
        of_this_round = set(result.history[-1].applications)
        sources: list[Relation] = []
        for culprit in culprits:
            origin = made_by(culprit)
            if origin is not None and origin in of_this_round:
                sources += origin.took
            else:
                sources.append(culprit)
        if not all(id(source) in item_of for source in sources):
            return None
        return {item_of[id(source)] for source in sources}

    def _may_rewrite(self, match: RuleMatch, names: set[str]) -> bool:
        """Whether a match's `set` or `redirect` may touch some variables."""
        if not match.rule.target.redirects and not match.rule.target.overwrites:
            return False
        if match.bindings or len(match.items) > len(match.taken):  # it reaches beyond the relations that it takes
            return True
        own = [name for item in match.taken for name in self.loaded.relations[item].variables()]
        return any(name in names or self.loaded.variables[name].refers for name in own)


def _identity(cover: Cover) -> frozenset[Hashable]:
    """Equal for the same cover, whichever search found its matches."""
    return frozenset([(match.rule, match.items, *match.bindings.values()) for match in cover])
