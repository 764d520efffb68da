"""The failed attempt that came nearest to a sentence.

The search is the parser's (`nearest`), but for what may be joined. In place of neighbours it takes two sets of
relations that share a variable, or one set and an empty word. The attempts that
fail by a clash or two are forgiven, the chart is filled again, and those that lead to a sentence are the candidates.
So is a phrase that has all the relations, and misses a root.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple, TypeVar

from tfs.chart._explaining.clashes import Attempt, Trial
from tfs.chart._explaining.generation.phrases import Phrases
from tfs.chart._explaining.generation.retrials import Allowance, Change, Retrial
from tfs.chart._explaining.generation.wording import CONVINCING, Cause, GenerationWording
from tfs.chart._explaining.nearest import Nearest, oddness
from tfs.chart._explaining.solving import RationedSolver
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.goal import Word
from tfs.chart._loops import Budget, Combiner, Edge, NearMiss, NearMissFinder, Unpacker
from tfs.chart._values import Tree
from tfs_base.bits import union
from tfs_base.errors import GrammarError, LimitError

T = TypeVar("T")

_MOST_CLASHES = 2
_SETS = 60  # of relations, whose phrases are tried as keys
_HOSTS = 40  # of one set
_UNIFICATIONS = 15_000  # in the search for near misses
_TRIED = 600  # near misses, with their whole signs
_FORGIVEN = 120  # phrases in one chart
_THINNING = 4
_TREES = 40  # over all the relations

# On the scale of a parser's attempts
_NOT_ENOUGH = 6.0
_AT_ROOT = 1.0
_IDLE = 12.0
_MISFIT = 1.5
_NODE = 0.01
_RELATION_LEFT_OUT = 0.5


class _Join(NamedTuple):
    attempt: Attempt
    covers: int


class _Candidate(NamedTuple):
    oddness: float
    attempt: Attempt
    is_enough: bool


class JoinSearch:
    def __init__(self, forest: GenerationForest, phrases: Phrases, wording: GenerationWording) -> None:
        self._forest = forest
        self._grammar = forest.grammar
        self._phrases = phrases
        self._wording = wording
        self._covers = {host: covers for covers, hosts in phrases.hosts.items() for host in hosts}

    def nearest(self) -> Cause | None:
        candidates = [*self._lost_in_unpacking(), *self._at_roots()]
        for clashes in range(1, _MOST_CLASHES + 1):
            joins = self._joins(clashes)
            candidates += map(self._by_itself, joins)
            found = self._completed([join for join in joins if not self._is_idle(join)])
            if not _has_convincing(found):
                found += self._completed([join for join in joins if self._is_idle(join)])
            candidates += found
            if _has_convincing(candidates):
                break
        if not candidates:
            return None
        best = min(candidates, key=lambda candidate: (not candidate.is_enough, candidate.oddness))
        outlook = (
            "but for that, the phrases would make a sentence" if best.is_enough else "that alone may not be enough"
        )
        lines = self._wording.described(self._wording.to_the_point(best.attempt))
        if Nearest(best.attempt, best.is_enough).is_far_fetched and (heading := self._phrases.unjoined(self._wording)):
            lines = [heading, f"  at the nearest, {lines[0]}", *lines[1:]]
        return Cause([*lines, f"  {outlook}"], best.oddness)

    # Phrases with all the relations

    def _lost_in_unpacking(self) -> Iterator[_Candidate]:
        """If one has a root in the chart, the first rule under it that fails once nothing is left out."""
        best_tree = self._phrases.best_tree
        tops = self._forest.tops
        waiting = [host for host in tops[:_TREES] if best_tree(host) is None]
        while waiting:
            edge = waiting[0]
            waiting = [daughter for daughter in edge.daughters if best_tree(daughter) is None]
            if not waiting and edge.rule is not None:
                trees = tuple(filter(None, map(best_tree, edge.daughters)))
                attempt = Trial(self._grammar, edge.rule, trees).attempt()
                yield _Candidate(oddness(attempt), attempt, is_enough=False)

    def _at_roots(self) -> Iterator[_Candidate]:
        for tree in filter(None, map(self._phrases.best_tree, self._forest.complete[:_TRIED])):
            attempts = [Trial(self._grammar, root, (tree,)).attempt() for root in self._grammar.roots]
            attempt = min(attempts, key=oddness)
            if all(each.clashes for each in attempts) and attempt.size <= _MOST_CLASHES + 1:
                misfits = self._misfits(tree)
                # A clash of mere values, as of a verb's form, is no sign that another root or phrase was meant.
                mild = [each._replace(is_with_rule=not each.is_of_leaves) for each in attempt.clashes]
                yield _Candidate(
                    _AT_ROOT + oddness(attempt._replace(clashes=mild)) + _MISFIT * misfits + _size(tree),
                    attempt,
                    is_enough=not misfits,
                )

    def _misfits(self, tree: Tree) -> int:
        try:
            return len(self._forest.goal.misfits(tree))
        except GrammarError:
            return 1

    # Near misses

    def _joins(self, clashes: int) -> list[_Join]:
        """The likeliest of those with so many clashes. One that fails without any counts as having one."""
        misses = [miss for miss in self._near_misses(clashes) if max(miss.clashes, 1) == clashes]
        joins = []
        for miss in _spread(misses, self._covered_by)[:_TRIED]:
            trees = tuple(filter(None, map(self._phrases.best_tree, miss.daughters)))
            if len(trees) == len(miss.daughters):
                attempt = Trial(self._grammar, miss.rule, trees).attempt()
                if attempt.size <= clashes:
                    joins.append(_Join(self._wording.to_the_point(attempt), self._covered_by(miss)))
        return sorted(joins, key=lambda join: self._by_itself(join).oddness)

    def _covered_by(self, miss: NearMiss) -> int:
        return miss.rule.covers | union(self._covers[daughter] for daughter in miss.daughters)

    def _is_sound(self, miss: NearMiss) -> bool:
        """Whether it expresses each relation once, and no others than the input's."""
        parts = [miss.rule.covers, *(self._covers[daughter] for daughter in miss.daughters)]
        is_general = bool(miss.rule.relations) and miss.rule.general is None
        return not is_general and not any(a & b for a, b in combinations(parts, 2))

    def _near_misses(self, most_clashes: int) -> Iterator[NearMiss]:
        forest = self._forest
        hosts = self._phrases.hosts
        sets = sorted(hosts, key=lambda covers: (covers not in self._phrases.largest, -covers.bit_count()))[:_SETS]
        instances = forest.table.unfiltered(forest.instances)
        for table in (forest.table, instances):
            combiner = Combiner(table, Budget(forest.limits), RationedSolver(forest))
            for covers in sets:
                partners = [host for other in self._partners(covers) for host in _some(hosts[other])]
                everywhere = [partners] * (len(forest.goal.mrs.rels) + 1)  # whatever an edge's vertices are
                finder = NearMissFinder(combiner, everywhere, everywhere, most_clashes, _UNIFICATIONS // len(sets))
                try:
                    for host in _some(hosts[covers]):
                        yield from filter(self._is_sound, finder.with_key(host))
                except LimitError:
                    break

    def _partners(self, covers: int) -> list[int]:
        """The sets that one might be joined with. Those that would give a new set lead, and then the larger."""
        phrases = self._phrases
        own = self._linked(covers)
        partners = []
        for other in phrases.hosts:
            is_linked = not covers & other and not own.isdisjoint(phrases.variables(other))
            if is_linked or bool(covers) != bool(other):
                partners.append(other)
        return sorted(partners, key=lambda other: (covers | other in phrases.hosts, -other.bit_count()))

    def _linked(self, covers: int) -> set[str]:
        """The variables of some relations, and of those that constraints and a rule's own relations tie to them."""
        of_rules = [set(self._phrases.variables(rule.covers)) for rule in self._forest.instances]
        of_constraints = [{hi, lo} for hi, _kind, lo in self._forest.goal.mrs.hcons]
        linked = set(self._phrases.variables(covers))
        for ties in (of_constraints, of_rules, of_constraints):
            linked = linked.union(*[tie for tie in ties if tie & linked])
        return linked

    # Forgiving them

    def _is_idle(self, join: _Join) -> bool:
        """Whether some phrase has its relations already. It may be that that phrase is of no use, though."""
        return join.covers in self._phrases.hosts

    def _by_itself(self, join: _Join) -> _Candidate:
        left_out = (self._forest.all_relations & ~join.covers).bit_count()
        total = oddness(join.attempt) + _NOT_ENOUGH + _RELATION_LEFT_OUT * left_out + _IDLE * self._is_idle(join)
        return _Candidate(total + sum(map(_size, join.attempt.daughters)), join.attempt, is_enough=False)

    def _completed(self, joins: list[_Join]) -> list[_Candidate]:
        """If the chart grows too large, the likelier attempts are tried alone."""
        joins = _spread([join for join in joins if join.attempt.phrase], lambda join: join.covers)[:_FORGIVEN]
        allowance = Allowance(self._forest, 2)
        while joins and not allowance.is_spent:
            by_phrase = {join.attempt.phrase: join for join in joins if join.attempt.phrase}
            words = [Word(phrase, join.covers, is_empty=not join.covers) for phrase, join in by_phrase.items()]
            if retrial := allowance.retrial(Change(forgiven=words)):
                return list(_candidates(retrial, by_phrase))
            joins = joins[: len(joins) // _THINNING]
        return []


def _has_convincing(candidates: list[_Candidate]) -> bool:
    return any(each.is_enough and each.oddness < CONVINCING for each in candidates)


def _candidates(retrial: Retrial, by_phrase: dict[Tree, _Join]) -> Iterator[_Candidate]:
    """The sentences are unpacked with the least odd attempts first."""

    def weigh(edge: Edge) -> float:
        join = by_phrase.get(edge.word) if edge.word else None
        return -oddness(join.attempt) - _size(*join.attempt.daughters) if join else -_NODE

    signs = retrial.signs
    tops = [host for host in retrial.complete if host.is_forgiven and signs.root_of(host.graph)]
    try:
        for _score, tree in islice(Unpacker(tops, signs, None, retrial.limits, weigh), _TREES):
            if signs.root_of(tree.sign):
                attempt = next(by_phrase[node].attempt for node in tree.nodes() if node in by_phrase)
                yield _Candidate(oddness(attempt) + _size(tree), attempt, is_enough=True)
    except LimitError:
        return


def _size(*trees: Tree) -> float:
    return _NODE * sum(1 for tree in trees for _node in tree.nodes())


def _some(hosts: list[Edge]) -> list[Edge]:
    return hosts[:_HOSTS]


def _spread(items: Sequence[T], covers_of: Callable[[T], int]) -> list[T]:
    """The first for each set of relations, then the second for each, and so on."""
    seen: Counter[int] = Counter()
    turns = []
    for item in items:
        turns.append(seen[covers_of(item)])
        seen[covers_of(item)] += 1
    return [item for _turn, item in sorted(zip(turns, items, strict=True), key=lambda pair: pair[0])]
