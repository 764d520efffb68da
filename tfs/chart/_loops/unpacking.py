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

from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from itertools import product
from math import inf
from typing import NamedTuple

from tfs.chart._loops.edges import Edge
from tfs.chart._loops.signs import SignBuilder
from tfs.chart._ranking import Context, Model
from tfs.chart._values import Tree
from tfs_base.limits import Limits, exceeded

ROUNDING = 1e-9
WORST = -inf


class Ranked(NamedTuple):
    score: float
    tree: Tree


class Way:
    """Above the whole forest there is no edge, and the one daughter's tree is passed on."""

    def __init__(self, edge: Edge | None, daughters: tuple[ForestNode, ...], weight: float) -> None:
        self.edge = edge
        self.daughters = daughters
        self.weight = weight

    def best_score(self) -> float:
        score = self.weight
        for daughter in self.daughters:
            score += daughter.best
        return score


class ForestNode:
    """Some edges of one pack. With a model they have the same label, since their parent's weight depends on that."""

    def __init__(self, edges: list[Edge], label: str, context: Context | None, is_scored: bool) -> None:
        self.edges = edges
        self.label = label
        self.context = context
        self.ways: list[Way] | None = None
        self.is_scored = is_scored
        self.best = 0.0
        # A candidate in the heap is minus the most that it can score, its arrival, which settles ties, a way and ranks.
        self.heap: list[tuple[float, int, Way, tuple[int, ...]]] | None = None
        self.arrivals = 0
        self.trees: list[Tree] = []  # those that have been found, in order
        self.scores: list[float] = []
        self.wanted = 0  # the rank that is being sought

    def has_answer(self, rank: int) -> bool:
        """Whether it has found its tree of some rank, or that it hasn't that many."""
        return rank < len(self.trees) or (self.heap is not None and not self.heap)

    def is_outdone(self, score: float) -> bool:
        """Whether a candidate in the heap may score more."""
        if not self.heap:
            return False
        cost = self.heap[0][0]
        return -cost > score + ROUNDING

    def push(self, score: float, way: Way, ranks: tuple[int, ...]) -> None:
        assert self.heap is not None
        heappush(self.heap, (-score, self.arrivals, way, ranks))
        self.arrivals += 1


class Unpacker:
    """An iterator over the trees of some hosts. Without a model, `weigh` may say what each edge adds to a score."""

    def __init__(
        self,
        hosts: Iterable[Edge],
        signs: SignBuilder,
        model: Model | None,
        limits: Limits,
        weigh: Callable[[Edge], float] | None = None,
    ) -> None:
        self.weigh = weigh
        self.is_ranked = model is not None or weigh is not None
        self.signs = signs
        self.limits = limits
        self.groups: dict[Edge, dict[str, list[Edge]]] = {}
        self.nodes: dict[tuple[Edge, Context, str], ForestNode] = {}
        self.nodes_below: dict[tuple[Edge, Context], list[ForestNode]] = {}
        self.plain_nodes: dict[Edge, ForestNode] = {}
        self.failures = 0  # since the last tree that was given out
        self.given = 0
        self.top = ForestNode([], "", None, not self.is_ranked)
        if model is None:
            nodes = [self._plain_node(host) for host in hosts]
        else:
            nodes = [node for host in hosts for node in self._below(host, model.top)]
        self.top.ways = [Way(None, (node,), 0.0) for node in nodes]

    def __iter__(self) -> Unpacker:
        return self

    def __next__(self) -> Ranked:
        rank = self.given
        if not self.top.is_scored:
            self._score(self.top)
        self._seek(self.top, rank)
        if rank == len(self.top.trees):
            raise StopIteration
        self.failures = 0
        self.given += 1
        return Ranked(self.top.scores[rank], self.top.trees[rank])

    # The forest as nodes and ways

    def _plain_node(self, host: Edge) -> ForestNode:
        """Without a model, a host has just one."""
        node = self.plain_nodes.get(host)
        if node is None:
            node = self.plain_nodes[host] = ForestNode(in_order_of_writing(host), "", None, not self.is_ranked)
        return node

    def _below(self, host: Edge, parent: Context) -> list[ForestNode]:
        """The nodes for a host that is a daughter in some context."""
        nodes = self.nodes_below.get((host, parent))
        if nodes is not None:
            return nodes
        nodes = self.nodes_below[host, parent] = []
        for label, edges in self._grouped(host).items():
            key = (host, parent.below(label), label)
            if key not in self.nodes:
                self.nodes[key] = ForestNode(edges, label, key[1], False)
            nodes.append(self.nodes[key])
        return nodes

    def _grouped(self, host: Edge) -> dict[str, list[Edge]]:
        groups = self.groups.get(host)
        if groups is None:
            groups = self.groups[host] = {}
            for edge in in_order_of_writing(host):
                groups.setdefault(label_of(edge), []).append(edge)
        return groups

    def _ways(self, node: ForestNode) -> list[Way]:
        if node.ways is None:
            node.ways = []
            for edge in node.edges:
                if node.context is None:
                    daughters = tuple([self._plain_node(host) for host in edge.daughters])
                    node.ways.append(Way(edge, daughters, 0.0 if self.weigh is None else self.weigh(edge)))
                else:
                    self._add_ranked_ways(node.ways, edge, node.context)
        return node.ways

    def _add_ranked_ways(self, ways: list[Way], edge: Edge, context: Context) -> None:
        if edge.word is not None:
            ways.append(Way(edge, (), context.score(edge.word)))
            return
        for daughters in product(*[self._below(host, context) for host in edge.daughters]):
            labels = []
            for daughter in daughters:
                labels.append(daughter.label)
            ways.append(Way(edge, daughters, context.weight(tuple(labels))))

    def _score(self, top: ForestNode) -> None:
        """Give a node, and all below it, their best scores."""
        stack = [top]
        while stack:
            height = len(stack)
            node = stack[height - 1]
            if node.is_scored:
                stack.pop()
                continue
            node.best = WORST
            for way in self._ways(node):
                for daughter in way.daughters:
                    if not daughter.is_scored:
                        stack.append(daughter)
                node.best = max(node.best, way.best_score())
            node.is_scored = len(stack) == height

    # Trees

    def _seek(self, top: ForestNode, rank: int) -> None:
        """Go on until a node has an answer for a rank. A candidate waits in its heap while a daughter has none."""
        top.wanted = rank
        stack = [top]
        while stack:
            node = stack[len(stack) - 1]
            if node.heap is None:
                node.heap = []
                for way in self._ways(node):
                    node.push(way.best_score(), way, (0,) * len(way.daughters))
            if node.has_answer(node.wanted):
                stack.pop()
                continue
            _cost, _arrival, way, ranks = node.heap[0]
            lacking = self._first_lacking(way, ranks)
            if lacking == len(ranks):
                heappop(node.heap)
                self._try(node, way, ranks)
                continue
            daughter = way.daughters[lacking]
            if daughter.has_answer(ranks[lacking]):
                heappop(node.heap)
            else:
                daughter.wanted = ranks[lacking]
                stack.append(daughter)

    def _first_lacking(self, way: Way, ranks: tuple[int, ...]) -> int:
        """The position of the first daughter that hasn't found its tree, or else their number."""
        position = 0
        for daughter in way.daughters:
            if ranks[position] >= len(daughter.trees):
                break
            position += 1
        return position

    def _try(self, node: ForestNode, way: Way, ranks: tuple[int, ...]) -> None:
        """Build a candidate whose daughters' trees are known, unless it is no longer the best."""
        below = 0.0
        trees = []
        for position in range(len(ranks)):
            daughter = way.daughters[position]
            rank = ranks[position]
            below += daughter.scores[rank]
            trees.append(daughter.trees[rank])
        score = way.weight + below
        if node.is_outdone(score):
            node.push(score, way, ranks)
            return
        for position in range(len(ranks) - 1, -1, -1):
            later = list(ranks)
            later[position] += 1
            node.push(score, way, tuple(later))
            if ranks[position]:  # the candidates that differ further left follow from another one
                break
        tree = trees[0] if way.edge is None else self.signs.tree(way.edge, tuple(trees))
        if tree is None:
            self._count_failure(way)
        else:
            node.trees.append(tree)
            node.scores.append(score)

    def _count_failure(self, way: Way) -> None:
        self.failures += 1
        if self.failures > self.limits.steps:
            assert way.edge is not None
            culprit = f"too many packed trees fail, as at {way.edge.rule}; the packing restrictor may drop too much"
            raise exceeded(self.limits, "steps", culprit)


def label_of(edge: Edge) -> str:
    if edge.word is not None:
        return edge.word.label
    assert edge.rule is not None
    return edge.rule.name


def in_order_of_writing(host: Edge) -> list[Edge]:
    """A host and the edges that it stands for."""
    return sorted([host, *host.packed], key=_place_of_rule) if host.packed else [host]


def _place_of_rule(edge: Edge) -> int:
    """Words come before phrases."""
    return -1 if edge.rule is None else edge.rule.number
