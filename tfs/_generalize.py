"""Generalisation, or anti-unification (Plotkin 1970): what two structures have in common.

The result is the product of the two graphs. Each of its nodes stands for a pair of nodes that one path reaches, one in
each structure. It has the join of their types, and the features that both have. Two paths then share a node just when
they do in both structures:

>>> import cuf_parser, tfs
>>> g = cuf_parser.loads("pair :: A: num, B: num.  num = {sg, du, pl}.")
>>> common = tfs.generalize(g.term("A: sg & B: sg"), g.term("A: pl & B: pl"))
>>> common == g.term("A: (X & (sg ; pl)) & B: X")
True

An inequality that one structure states is kept if the other keeps those paths apart too, in whatever way:

>>> tfs.generalize(g.term("A: X & B: ~X"), g.term("A: sg & B: pl")).inequalities
(('A', 'B'),)
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import reduce
from itertools import product
from typing import NamedTuple

from hierarchies.internal import Hierarchy
from tfs._access import core_of
from tfs._backend import Node, inequalities_of, nodes_of, tables_of
from tfs._operations import in_one_grammar
from tfs._paths import Nodes
from tfs._rebuild import rebuilt
from tfs._structure import FeatureStructure
from tfs._unequal import are_unifiable
from tfs_base.limits import exceeded


class _Product(NamedTuple):
    nodes: Nodes
    left: list[int]  # for each of the nodes, the one that it stands for in the first structure
    right: list[int]


def generalize(*structures: FeatureStructure) -> FeatureStructure:
    """The most specific structure that subsumes them all: their common features and sharing, with types joined."""
    return reduce(_generalize_two, in_one_grammar(*structures))


def _generalize_two(a: FeatureStructure, b: FeatureStructure) -> FeatureStructure:
    core = core_of(a)
    nodes, left, right = _product(core.hierarchy, nodes_of(a), nodes_of(b))
    return rebuilt(core, nodes, {*_kept_inequalities(a, left, b, right), *_kept_inequalities(b, right, a, left)})


def _product(hierarchy: Hierarchy, left: Nodes, right: Nodes) -> _Product:
    def identity(nodes: Nodes, node: int) -> int:
        """All uses of a constant are one object, so each goes by the constant's number, negated."""
        constant = hierarchy.constant(nodes[node].type)
        return -constant if constant else node

    nodes: Nodes = {}
    number_of = {(identity(left, 0), identity(right, 0)): 0}
    queue = [(0, 0)]
    for number, (our_node, their_node) in enumerate(queue):  # which grows meanwhile
        ours, theirs = left[our_node], right[their_node]
        arcs = {}
        for feature, our_value in ours.arcs.items():
            if feature not in theirs.arcs:
                continue
            their_value = theirs.arcs[feature]
            pair = identity(left, our_value), identity(right, their_value)
            if pair not in number_of:
                number_of[pair] = len(queue)
                queue.append((our_value, their_value))
            arcs[feature] = number_of[pair]
        nodes[number] = Node(hierarchy.join(ours.type, theirs.type), arcs)
        if len(queue) > hierarchy.limits.nodes:
            raise exceeded(hierarchy.limits, "nodes", "the generalisation grew too large")
    return _Product(nodes, [node for node, _ in queue], [node for _, node in queue])


def _kept_inequalities(
    stating: FeatureStructure, in_stating: list[int], other: FeatureStructure, in_other: list[int]
) -> Iterator[tuple[int, int]]:
    """The pairs of the product's nodes that one structure says must differ, and that can't be one in the other."""
    if not inequalities_of(stating):
        return
    standing_for = defaultdict(list)
    for number, node in enumerate(in_stating):
        standing_for[node].append(number)
    stated_by_other = set(inequalities_of(other))
    limits = core_of(stating).limits
    if sum(len(standing_for[a]) * len(standing_for[b]) for a, b in inequalities_of(stating)) > limits.nodes:
        raise exceeded(limits, "nodes", "the generalisation has too many inequalities")
    space = tables_of(other).acquire()
    root = space.load(other)
    for a, b in inequalities_of(stating):
        for first, second in product(standing_for[a], standing_for[b]):
            lower, higher = sorted((in_other[first], in_other[second]))
            if (lower, higher) in stated_by_other or not are_unifiable(space, root + lower, root + higher):
                yield first, second
    tables_of(other).release(space)
