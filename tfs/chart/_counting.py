"""Counting the trees of a packed forest without building them all."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from tfs.chart._loops import Edge, SignBuilder
from tfs.chart._values import Tree
from tfs.internal import content_of, inequalities_of
from tfs_base.walk import Walk, run


class Tally(NamedTuple):
    """A tree, and how many there are with the same sign."""

    tree: Tree
    trees: int


class TreeCounter:
    """Counts the trees of a forest. Those with equal signs are built on only once, so there may be very many."""

    def __init__(self, signs: SignBuilder) -> None:
        self._signs = signs
        self._tallies: dict[Edge, list[Tally]] = {}

    def tallies(self, host: Edge) -> list[Tally]:
        return run(self._tally(host))

    def _tally(self, host: Edge) -> Walk[list[Tally]]:
        if host in self._tallies:
            return self._tallies[host]
        by_sign: dict[object, Tally] = {}
        for edge in [host, *host.packed]:
            choices = []
            for daughter in edge.daughters:
                choices.append(self._tallies[daughter] if daughter in self._tallies else (yield self._tally(daughter)))
            for parts in product(*choices):
                self._add(by_sign, edge, parts)
        self._tallies[host] = list(by_sign.values())
        return self._tallies[host]

    def _add(self, by_sign: dict[object, Tally], edge: Edge, parts: tuple[Tally, ...]) -> None:
        tree = self._signs.tree(edge, tuple([part.tree for part in parts]))
        if tree is None:
            return
        trees = 1
        for part in parts:
            trees *= part.trees
        key = (content_of(tree.graph), inequalities_of(tree.graph))
        known = by_sign.get(key)
        by_sign[key] = Tally(tree, trees) if known is None else Tally(known.tree, known.trees + trees)
