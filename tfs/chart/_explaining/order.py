"""Whether the words are merely in the wrong order.

No clash tells that: in *dog the sleeps*, the nearest that a rule comes is to want a noun for *the*. So two neighbouring
phrases change places, with their words as they are, and the chart is filled again. If that has a reading, the order is
the likeliest cause.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator
from copy import copy
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from tfs.chart._explaining.cover import Cover
from tfs.chart._explaining.solving import RationedSolver
from tfs.chart._forest import Forest
from tfs.chart._loops import Budget, SignBuilder, Unpacker
from tfs.chart._values import Tree
from tfs_base.errors import LimitError

_SWAPS = 60  # that are tried
_EDGES = 20_000  # in all their charts together
_TREES = 20  # that are tried in one chart


class Swap(NamedTuple):
    """The phrase from `start` to `middle` changes places with that from `middle` to `end`."""

    start: int
    middle: int
    end: int

    @property
    def seam(self) -> int:
        """The vertex at which the two meet afterwards."""
        return self.start + self.end - self.middle

    def moved(self, words: list[Tree]) -> Iterator[Tree]:
        """The words in their new places. One that reaches over an end of either phrase has none."""
        for word in words:
            if any(word.start < vertex < word.end for vertex in self):
                continue
            shifted = copy(word)
            if self.start <= word.start < self.end:
                shift = self.end - self.middle if word.start < self.middle else self.start - self.middle
                shifted.start += shift
                shifted.end += shift
            yield shifted


def wrong_order(forest: Forest, cover: Cover) -> list[str]:
    """The lines for the likeliest swap that gives a reading, or none."""
    budget = Budget(replace(forest.limits, edges=_EDGES))
    solver = RationedSolver(forest)
    try:
        for swap in islice(_swaps(forest, cover), _SWAPS):
            if tree := _reading(forest, swap, budget, solver):
                return _described(forest, swap, tree)
    except LimitError:  # the sentence is too long to try them all
        pass
    return []


def _swaps(forest: Forest, cover: Cover) -> Iterator[Swap]:
    """Those in the smallest covers come first, and of those the ones that move the fewest words."""
    ends: dict[int, list[int]] = {}
    for start, end in cover.phrases:
        ends.setdefault(start, []).append(end)
    swaps = [Swap(start, middle, end) for start, middle in cover.phrases for end in ends.get(middle, ())]
    swaps.sort(key=lambda swap: (cover.size_with(swap.start, swap.end), swap.end - swap.start))
    for swap in swaps:
        first = forest.text_between(swap.start, swap.middle)
        second = forest.text_between(swap.middle, swap.end)
        if first != second and not _has_outer_punctuation(first) and not _has_outer_punctuation(second):
            yield swap


def _has_outer_punctuation(text: str) -> bool:
    return any(unicodedata.category(character).startswith("P") for character in text[:1] + text[-1:])


def _reading(forest: Forest, swap: Swap, budget: Budget, solver: RationedSolver) -> Tree | None:
    chart = forest.filled(forest.table, budget, solver, list(swap.moved(forest.words)))
    signs = SignBuilder(forest.ready, budget)
    tops = [host for host in chart.hosts(0, chart.length) if signs.root_of(host.graph)]
    for _score, tree in islice(Unpacker(tops, signs, forest.grammar.model, forest.limits), _TREES):
        spans = {(node.start, node.end) for node in tree.nodes()}
        has_both_phrases = {(swap.start, swap.seam), (swap.seam, swap.end)} <= spans
        if has_both_phrases and signs.root_of(tree.sign) and forest.grammar.accepts(tree):
            return tree
    return None


def _described(forest: Forest, swap: Swap, tree: Tree) -> list[str]:
    first = forest.text_between(swap.start, swap.middle)
    second = forest.text_between(swap.middle, swap.end)
    joint = next(node for node in tree.bottom_up() if _joins_at(node, swap.seam))
    return [
        f'no parse: the order of the words doesn\'t fit: it would parse with "{second}" before "{first}"',
        f"  they would then meet in the rule {joint.source.name}, at {joint.source.locate()}",
    ]


def _joins_at(node: Tree, vertex: int) -> bool:
    return any(daughter.start == vertex for daughter in node.daughters[1:])
