"""The failed attempt that came nearest to a parse.

Attempts with one clash are tried before those with more. The phrases that they would have made are put in the chart,
where no phrase may have two of them, and the readings that come of that are the candidates; so is a phrase over the
whole sentence that misses a root. For *the dogs sleeps*:

    subject_head   [the dogs] [sleeps]      one clash, and the result is a sentence
    head_object    [dogs] [sleeps]          one clash, but nothing can be built on it
    specifier      [the dogs] [sleeps]      two clashes

Among candidates, a clash between two daughters is likelier than one with the rule itself, since people get agreement
and case wrong, and seldom a category. The ranking model has its say as well. If no single attempt is enough, the one is
taken that leaves the fewest phrases.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from tfs.chart._explaining.clashes import Attempt, Trial
from tfs.chart._explaining.cover import Cover
from tfs.chart._explaining.solving import RationedSolver
from tfs.chart._forest import Forest
from tfs.chart._loops import Budget, Combiner, Edge, NearMiss, NearMissFinder, SignBuilder, SpanChart, Unpacker
from tfs.chart._values import Root, Rule, Tree
from tfs_base.errors import LimitError

_MOST_CLASHES = 3
_SLACK = 2  # an attempt's daughters lie in a cover with at most so many phrases more than the fewest
_ATTEMPTS = 200_000  # unifications in the search for near misses
_FORGIVEN = 600  # phrases in one chart
_FURTHER_EDGES = 20_000  # that they may lead to
_THINNING = 5
_FEW = 10
_CANDIDATES = 200  # readings of that chart

# What counts against an attempt, on the scale of a ranking model's scores
_CLASH = 2.0
_CLASH_WITH_RULE = 3.0
_FURTHER_CLASH_WITH_RULE = 5.0  # a rule that is wrong in two ways is hardly the one that was meant
_CLASH_OF_STRUCTURES = 1.5
_CLASH_OF_WHOLE_SIGNS = 6.0  # as of a stem with a word: the unary rule that leads from one to the other has more to say
_LIST_MADE_LONGER = 8.0  # forgiving that invents an item of which nothing is said, and which anything then fits
_GENERIC_WORD = 2.0
_SHALLOW_CLASH = 0.5  # divided by the length of its path
_NODE = 0.01  # of the tree, which settles ties where there is no model


class Nearest(NamedTuple):
    attempt: Attempt
    is_enough: bool  # forgiving it gives a parse

    @property
    def is_convincing(self) -> bool:
        """Whether it is enough, and has the look of a slip in agreement, case or form, or of a phrase with no root."""
        clashes = self.attempt.clashes
        if isinstance(self.attempt.taker, Root):
            return self.is_enough and all(clash.is_of_leaves for clash in clashes)
        return self.is_enough and all(clash.is_of_leaves and not clash.is_with_rule for clash in clashes)

    @property
    def is_far_fetched(self) -> bool:
        """Whether it leads to no parse, and a daughter isn't what the rule is for. Then a rule may be missing."""
        return not self.is_enough and any(clash.is_with_rule for clash in self.attempt.clashes)


class _Candidate(NamedTuple):
    merit: float
    attempt: Attempt


class NearestSearch:
    def __init__(self, forest: Forest, chart: SpanChart) -> None:
        self._forest = forest
        self._grammar = forest.grammar
        self._chart = chart
        self._best_trees: dict[Edge, Tree | None] = {}

    # Trees of the sound chart

    def _trees(self, hosts: list[Edge]) -> Iterator[Tree]:
        forest = self._forest
        return (ranked.tree for ranked in Unpacker(hosts, forest.signs, self._grammar.model, forest.limits))

    def _best_tree(self, host: Edge) -> Tree | None:
        if host not in self._best_trees:
            self._best_trees[host] = next(self._trees([host]), None)
        return self._best_trees[host]

    def best_tree_over(self, start: int, end: int) -> Tree | None:
        """Of the first few, one with the fewest generic words."""
        return min(islice(self._trees(self._chart.hosts(start, end)), _FEW), key=_generic_words, default=None)

    def refused_tree(self) -> Tree | None:
        """One that has a root, and is no reading all the same."""
        trees = islice(self._trees(self._forest.tops), _CANDIDATES)
        return next((tree for tree in trees if self._forest.signs.root_of(tree.sign)), None)

    # The search

    def nearest(self, cover: Cover) -> Nearest | None:
        if lost := self._lost_in_unpacking():
            return Nearest(lost, is_enough=False)
        at_roots = list(self._attempts_at_roots())
        candidates = [_Candidate(self._merit(each, each.daughters[0]), each) for each in at_roots]
        candidates = [candidate for candidate in candidates if candidate.attempt.size <= _MOST_CLASHES]
        fallback: Attempt | None = None
        for clashes in range(1, _MOST_CLASHES + 1):
            attempts = self._attempts_at_rules(cover, clashes)
            candidates += self._completed(attempts)
            fallback = fallback or self._leaving_fewest(attempts, cover)
            if any(oddness(each.attempt) < (clashes + 1) * _CLASH for each in candidates):
                break  # an attempt with more clashes would be odder
        if candidates:
            return Nearest(max(candidates, key=lambda candidate: candidate.merit).attempt, is_enough=True)
        fallback = fallback or min(at_roots, key=oddness, default=None)
        return fallback and Nearest(fallback, is_enough=False)

    def _lost_in_unpacking(self) -> Attempt | None:
        """If the chart has a phrase with a root, the first rule under it that fails once nothing is left out."""
        waiting = [host for host in self._forest.tops if self._best_tree(host) is None]
        while waiting:
            edge = waiting[0]
            waiting = [daughter for daughter in edge.daughters if self._best_tree(daughter) is None]
            if not waiting and edge.rule is not None:
                return self._attempt(edge.rule, edge.daughters)
        return None

    def _attempts_at_roots(self) -> Iterator[Attempt]:
        for tree in islice(self._trees(self._chart.hosts(0, self._chart.length)), _CANDIDATES):
            if self._grammar.accepts(tree):
                yield from (Trial(self._grammar, root, (tree,)).attempt() for root in self._grammar.roots)

    def _attempt(self, rule: Rule, daughters: tuple[Edge, ...]) -> Attempt | None:
        trees = tuple([tree for daughter in daughters if (tree := self._best_tree(daughter))])
        return Trial(self._grammar, rule, trees).attempt() if len(trees) == len(daughters) else None

    def _attempts_at_rules(self, cover: Cover, clashes: int) -> list[Attempt]:
        """Those with so many clashes. One that fails without any counts as having one."""
        misses = [miss for miss in self._near_misses(cover, clashes) if max(miss.clashes, 1) == clashes]
        misses.sort(key=lambda miss: cover.size_with(miss.daughters[0].start, miss.daughters[-1].end))
        attempts = [self._attempt(miss.rule, miss.daughters) for miss in misses[: 10 * _FORGIVEN]]
        found = [attempt for attempt in attempts if attempt is not None and attempt.size <= clashes]
        found.sort(key=lambda attempt: -self._merit(attempt, attempt.phrase))
        return found[:_FORGIVEN]

    def _near_misses(self, cover: Cover, most_clashes: int) -> Iterator[NearMiss]:
        length = self._chart.length
        spans = [(start, end) for start in range(length) for end in range(start + 1, length + 1)]
        useful = sorted(
            (span for span in spans if cover.size_with(*span) <= cover.size + _SLACK),
            key=lambda span: cover.size_with(*span),
        )
        hosts = [host for span in useful for host in self._chart.hosts(*span)]
        starting = [[host for host in hosts if host.start == vertex] for vertex in range(length + 1)]
        ending = [[host for host in hosts if host.end == vertex] for vertex in range(length + 1)]
        combiner = Combiner(self._forest.table, Budget(self._forest.limits), self._grammar.solve)
        finder = NearMissFinder(combiner, starting, ending, most_clashes, _ATTEMPTS)
        for host in hosts:
            yield from finder.with_key(host)

    def _completed(self, attempts: list[Attempt]) -> list[_Candidate]:
        """If the chart grows too large, the likelier attempts are tried alone.

        The first to go are those that invent an item of a list, since anything can be built on them.
        """
        while attempts:
            try:
                return list(self._candidates(attempts))
            except LimitError:
                modest = [each for each in attempts if not any(clash.wants_more_items for clash in each.clashes)]
                attempts = modest if len(modest) < len(attempts) else attempts[: len(attempts) // _THINNING]
        return []

    def _candidates(self, attempts: list[Attempt]) -> Iterator[_Candidate]:
        """One for each of the best readings that an attempt would lead to."""
        forest = self._forest
        by_phrase = {attempt.phrase: attempt for attempt in attempts if attempt.phrase is not None}
        budget = Budget(replace(forest.limits, edges=forest.budget.edges + _FURTHER_EDGES))
        signs = SignBuilder(forest.ready, budget)
        chart = forest.filled(forest.table, budget, RationedSolver(forest), forest.words, list(by_phrase))
        tops = [host for host in chart.hosts(0, chart.length) if host.is_forgiven and signs.root_of(host.graph)]
        for _score, tree in islice(Unpacker(tops, signs, self._grammar.model, forest.limits), _CANDIDATES):
            if signs.root_of(tree.sign):
                attempt = next(by_phrase[node] for node in tree.nodes() if node in by_phrase)
                yield _Candidate(self._merit(attempt, tree), attempt)

    def _leaving_fewest(self, attempts: list[Attempt], cover: Cover) -> Attempt | None:
        """The first of those that join phrases, which is the likeliest."""
        joining = [attempt for attempt in attempts if len(attempt.daughters) > 1]
        return min(
            joining, key=lambda each: cover.size_with(each.daughters[0].start, each.daughters[-1].end), default=None
        )

    def _merit(self, attempt: Attempt, tree: Tree | None) -> float:
        """How likely it is that an attempt is what was meant, given a tree that it is part of."""
        merit = -oddness(attempt)
        if tree is not None:
            merit -= _NODE * sum(1 for _ in tree.nodes())
            merit -= _GENERIC_WORD * _generic_words(tree)
            if model := self._grammar.model:
                merit += model.top.below(tree.label).score(tree)
        return merit


def oddness(attempt: Attempt) -> float:
    """How unlikely it is that an attempt is the one that was meant."""
    if not attempt.clashes:
        return _CLASH + _CLASH_WITH_RULE
    total = 0.0
    for clash in attempt.clashes:
        total += _CLASH + _SHALLOW_CLASH / (1 + len(clash.path))
        if clash.is_with_rule:
            total += _CLASH_WITH_RULE
        if not clash.is_of_leaves:
            total += _CLASH_OF_STRUCTURES
        if not clash.path:
            total += _CLASH_OF_WHOLE_SIGNS
        if clash.wants_more_items:
            total += _LIST_MADE_LONGER
    with_rule = sum(clash.is_with_rule for clash in attempt.clashes)
    return total + _FURTHER_CLASH_WITH_RULE * max(with_rule - 1, 0)


def _generic_words(tree: Tree) -> int:
    return sum(1 for node in tree.nodes() if node.is_generic)
