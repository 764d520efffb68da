"""The trees of a packed forest, best first, with as few unifications as can be.

This is selective unpacking (Carroll and Oepen 2005; Zhang, Oepen and Carroll 2007), on the lazy k-best algorithm of
Huang and Chiang (2005). A *node* stands for the trees of a host in one context of the ranking model, and keeps those
that have been found in order. Each *way* of making one is an edge with a node for each daughter, and a *candidate* is a
way with a rank for each daughter. For a way with two daughters:

    (0, 0)  ->  (0, 1)  ->  (0, 2)
       |
    (1, 0)  ->  (1, 1)

No candidate is better than the one before it, so it enters the node's heap only when that one has left. At first a
way's score is that of its best tree if none failed, which one pass over the forest gives (the Viterbi algorithm). Only
a candidate at the top of a heap asks its daughters for real trees. If that costs it its place it goes back in, and
otherwise it is unified, with nothing left out. One that fails gives way to the next.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from heapq import heappop, heappush
from itertools import count, product
from typing import NamedTuple

from tfs.chart._loops import Edge
from tfs.chart._ranking import Context, Model
from tfs.chart._signs import SignBuilder
from tfs.chart._values import Tree
from tfs.internal import content_of, inequalities_of
from tfs_base.limits import Limits, exceeded
from tfs_base.walk import Walk, run

_ROUNDING = 1e-9


class Ranked(NamedTuple):
    score: float
    tree: Tree


class _Way(NamedTuple):
    edge: Edge | None  # above the whole forest there is none, and the one daughter's tree is passed on
    daughters: tuple[_Node, ...]
    weight: float


class _Candidate(NamedTuple):
    cost: float  # minus the most that it can score
    arrival: int  # which settles ties
    way: _Way
    ranks: tuple[int, ...]


class _Node:
    """Some edges of one pack. With a model they have the same label, since their parent's weight depends on that."""

    __slots__ = ("best", "context", "edges", "found", "heap", "label", "ways")

    def __init__(self, edges: list[Edge], label: str, context: Context | None, best: float | None) -> None:
        self.edges = edges
        self.label = label
        self.context = context
        self.ways: list[_Way] | None = None
        self.best = best  # None until it has been worked out
        self.heap: list[_Candidate] | None = None
        self.found: list[Ranked] = []


class Unpacker:
    """The trees of some hosts. Without a model, `weigh` may say what each edge adds to a tree's score."""

    def __init__(
        self,
        hosts: Iterable[Edge],
        signs: SignBuilder,
        model: Model | None,
        limits: Limits,
        weigh: Callable[[Edge], float] | None = None,
    ) -> None:
        self._weigh = weigh or _no_weight
        self._best_if_unranked = None if model or weigh else 0.0
        self._hosts = list(hosts)
        self._signs = signs
        self._top_context = model.top if model else None
        self._limits = limits
        self._groups: dict[Edge, dict[str, list[Edge]]] = {}
        self._nodes: dict[tuple[Edge, str, Context | None], _Node] = {}
        self._nodes_below: dict[tuple[Edge, Context | None], list[_Node]] = {}
        self._arrivals = count()
        self._failures = 0  # since the last tree that was given out

    def __iter__(self) -> Iterator[Ranked]:
        top = _Node([], "", None, 0.0)
        top.ways = [_Way(None, (node,), 0.0) for host in self._hosts for node in self._below(host, self._top_context)]
        for way in top.ways:
            self._score(way.daughters[0])
        for rank in count():
            ranked = run(self._ranked(top, rank))
            if ranked is None:
                return
            self._failures = 0
            yield ranked

    # The forest as nodes and ways

    def _below(self, host: Edge, parent: Context | None) -> list[_Node]:
        """The nodes for a host that is a daughter in some context."""
        nodes = self._nodes_below.get((host, parent))
        if nodes is None:
            nodes = self._nodes_below[host, parent] = []
            for label, edges in self._grouped(host).items():
                context = parent and parent.below(label)
                key = (host, label, context)
                if key not in self._nodes:
                    self._nodes[key] = _Node(edges, label, context, self._best_if_unranked)
                nodes.append(self._nodes[key])
        return nodes

    def _grouped(self, host: Edge) -> dict[str, list[Edge]]:
        groups = self._groups.get(host)
        if groups is None:
            groups = self._groups[host] = {}
            for edge in sorted([host, *host.packed], key=_order_of_writing):
                groups.setdefault(_label(edge) if self._top_context else "", []).append(edge)
        return groups

    def _ways(self, node: _Node) -> list[_Way]:
        if node.ways is None:
            node.ways = []
            context = node.context
            for edge in node.edges:
                if edge.word is not None:
                    node.ways.append(_Way(edge, (), context.score(edge.word) if context else self._weigh(edge)))
                    continue
                for daughters in product(*[self._below(host, context) for host in edge.daughters]):
                    weight = context.weight(tuple([each.label for each in daughters])) if context else self._weigh(edge)
                    node.ways.append(_Way(edge, daughters, weight))
        return node.ways

    def _score(self, top: _Node) -> None:
        """Give a node, and all below it, their best scores."""
        stack = [top]
        while stack:
            node = stack[-1]
            if node.best is not None:
                stack.pop()
            elif node.ways is None:
                stack += [each for way in self._ways(node) for each in way.daughters if each.best is None]
            else:
                node.best = max(map(_best_score, node.ways))

    # Trees

    def _ranked(self, node: _Node, rank: int) -> Walk[Ranked | None]:
        """A node's tree of some rank, or None if it hasn't that many."""
        if node.heap is None:
            node.heap = []
            for way in self._ways(node):
                self._push(node, _best_score(way), way, (0,) * len(way.daughters))
        while len(node.found) <= rank and node.heap:
            _cost, _arrival, way, ranks = heappop(node.heap)
            parts = []
            for daughter, wanted in zip(way.daughters, ranks, strict=True):
                is_known = wanted < len(daughter.found)
                part = daughter.found[wanted] if is_known else (yield self._ranked(daughter, wanted))
                if part is None:
                    break
                parts.append(part)
            else:
                self._try(node, way, ranks, parts)
        return node.found[rank] if rank < len(node.found) else None

    def _push(self, node: _Node, score: float, way: _Way, ranks: tuple[int, ...]) -> None:
        assert node.heap is not None
        heappush(node.heap, _Candidate(-score, next(self._arrivals), way, ranks))

    def _try(self, node: _Node, way: _Way, ranks: tuple[int, ...], parts: list[Ranked]) -> None:
        """Build a candidate whose daughters' trees are known, unless it is no longer the best."""
        score = way.weight + sum([part.score for part in parts])
        if node.heap and -node.heap[0].cost > score + _ROUNDING:
            self._push(node, score, way, ranks)
            return
        for position in reversed(range(len(ranks))):
            self._push(node, score, way, (*ranks[:position], ranks[position] + 1, *ranks[position + 1 :]))
            if ranks[position]:  # the candidates that differ further left follow from another one
                break
        trees = tuple([part.tree for part in parts])
        tree = trees[0] if way.edge is None else self._signs.tree(way.edge, trees)
        if tree is not None:
            node.found.append(Ranked(score, tree))
            return
        self._failures += 1
        if self._failures > self._limits.steps:
            assert way.edge is not None
            culprit = f"too many packed trees fail, as at {way.edge.rule}; the packing restrictor may drop too much"
            raise exceeded(self._limits, "steps", culprit)


def _no_weight(_edge: Edge) -> float:
    return 0.0


def _best_score(way: _Way) -> float:
    score = way.weight
    for daughter in way.daughters:
        score += daughter.best or 0.0
    return score


def _label(edge: Edge) -> str:
    if edge.word is not None:
        return edge.word.label
    assert edge.rule is not None
    return edge.rule.name


def _order_of_writing(edge: Edge) -> int:
    """Words come before phrases."""
    return -1 if edge.rule is None else edge.rule.number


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
        key = (content_of(tree.sign), inequalities_of(tree.sign))
        known = by_sign.get(key)
        by_sign[key] = Tally(tree, trees) if known is None else Tally(known.tree, known.trees + trees)
