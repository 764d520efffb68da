"""Ambiguity packing (Oepen and Carroll 2000).

*I saw the man on the hill with the telescope* has many analyses of its last six words, but the rest of the sentence
can't tell them apart, save by their semantics. So the semantics is left out of the chart's structures, and of two edges
over one span, one that subsumes the other stands for both: the other is *packed* into that *host*, and no rule sees it.
The chart then grows polynomially, and is a *forest* that holds exponentially many trees. Not all of those succeed with
nothing left out; unpacking finds out which do.

A *cell* holds the hosts of one span. All its phrases of several daughters are made before any rule uses one, so a
general edge that comes late can take in the specific ones before it at no cost. Only unary rules work within a cell. A
host that they have already used stays a host, and no edge is packed into one that it was made from, so nothing ever has
to be withdrawn and the forest has no cycle.
"""

from __future__ import annotations

from array import array

from tfs.chart._loops.accessibility import NODE_ARCS, NODE_COUNT, NODE_TYPE
from tfs.chart._loops.edges import Active, Combiner, Edge
from tfs.chart._loops.quick_check import ANY_TYPE, NO_CELLS, Vector, path_of_difference
from tfs.internal import Graph, content_of, inequalities_of

# How two structures compare, as bits. Both are set if they are equal.
FIRST_SUBSUMES = 1
SECOND_SUBSUMES = 2
EQUAL = 3

CROWDED = 100  # hosts, from which on it pays to learn how they differ
MOST_COMPARED = 1_500  # hosts for one edge. A cell with more has little to pack, and would take quadratic time


class Cell:
    """The edges over one span, and the active edges there that wait for a neighbour on the left or on the right."""

    def __init__(self) -> None:
        self.hosts: list[Edge] = []
        self.used = 0  # so many of them have been offered to the unary rules
        self.by_content: dict[object, Edge] = {}
        self.leftward: list[Active] = []
        self.rightward: list[Active] = []
        self.fitting: list[list[Edge] | None] = []  # by a slot's number, once it has been asked for

    def offer(self, combiner: Combiner, active: Active, made: list[Edge], waiting: list[Active]) -> None:
        """Offer the hosts of a complete cell to an active edge, as `Combiner.extend` does.

        Many active edges wait with the same slot. So the few hosts that the filters let into that are remembered.
        """
        if not self.fitting:
            self.fitting = [None] * len(combiner.table.slots)
        slot = active.slot.general
        edges = self.fitting[slot.number]
        if edges is None:
            edges = self.fitting[slot.number] = []
            for edge in self.hosts:
                if combiner.may_try(slot, edge):
                    edges.append(edge)
        if edges:
            combiner.extend(active, edges, made, waiting)

    def tidy(self) -> None:
        """Drop what only served to fill the chart. It is most of the objects, which the cycle collector would visit."""
        self.by_content.clear()
        self.fitting.clear()
        self.leftward.clear()
        self.rightward.clear()
        for edge in self.hosts:
            edge.vector = None


class Packer:
    """Fills cells. With `packs` off every edge is a host; with `only_equal` on, a host stands just for its equals."""

    def __init__(self, combiner: Combiner, packs: bool, only_equal: bool) -> None:
        self.combiner = combiner
        self.tables = combiner.tables
        self.packs = packs
        self.only_equal = only_equal
        # For each node of the two graphs that are being compared: at its offset the number of the last comparison that
        # saw it, and in the next cell the other graph's node that it was paired with.
        self.first_seen = NO_CELLS
        self.second_seen = NO_CELLS
        self.comparisons = 0
        self.pairs = NO_CELLS

    def fill(self, cell: Cell, edges: list[Edge], is_spanning: bool) -> None:
        """Put edges in a cell, and with them all that unary rules make of them."""
        for edge in edges:
            if not self._is_packed(cell, edge):
                cell.hosts.append(edge)
        while cell.used < len(cell.hosts):
            host = cell.hosts[cell.used]
            cell.used += 1
            for slot in self.combiner.unary_slots(host):
                if is_spanning or not slot.is_spanning_only:
                    for mother in self.combiner.mothers(slot, host):
                        mother.start = host.start
                        mother.end = host.end
                        if not self._is_packed(cell, mother):
                            cell.hosts.insert(cell.used, mother)  # depth first, so that an endless chain shows soon

    def _is_packed(self, cell: Cell, edge: Edge) -> bool:
        """Pack an edge into a host, if one will have it."""
        if not self.packs:
            return False
        if self.only_equal:
            return self._is_packed_by_content(cell, edge)
        return self._is_packed_by_subsumption(cell, edge)

    def _is_packed_by_content(self, cell: Cell, edge: Edge) -> bool:
        key: object = content_of(edge.graph)
        if edge.is_forgiven or inequalities_of(edge.graph):
            key = (key, inequalities_of(edge.graph), edge.is_forgiven)
        host = cell.by_content.setdefault(key, edge)
        if host is edge or is_made_from(edge, host):
            return False
        pack(edge, host)
        return True

    def _is_packed_by_subsumption(self, cell: Cell, edge: Edge) -> bool:
        """On the way, the edge takes in the unused hosts that it subsumes."""
        index = 0
        while index < min(len(cell.hosts), MOST_COMPARED):
            host = cell.hosts[index]
            order = self._compare(host, edge, index >= CROWDED)
            if order & FIRST_SUBSUMES and not is_made_from(edge, host):
                pack(edge, host)
                return True
            if order == SECOND_SUBSUMES and index >= cell.used:
                pack(host, edge)
                del cell.hosts[index]
            else:
                index += 1
        return False

    # Subsumption, both ways in one pass

    def _compare(self, first: Edge, second: Edge, is_crowded: bool) -> int:
        if first.is_forgiven != second.is_forgiven:
            return 0
        order = self._compare_vectors(self.combiner.vector_of(first), self.combiner.vector_of(second))
        if not order:
            return 0
        order = self._compare_graphs(first.graph, second.graph, order)
        quick_check = self.combiner.quick_check
        if not order and is_crowded and quick_check.is_learning:
            quick_check.learn(path_of_difference(first.graph, second.graph, quick_check.paths.paths))
        return order

    def _compare_vectors(self, first: Vector, second: Vector) -> int:
        order = EQUAL
        for index in range(min(first.size, second.size)):
            if first.types[index] != second.types[index]:
                order &= self._compare_types(first.types[index], second.types[index])
                if not order:
                    break
        return order

    def _compare_types(self, first: int, second: int) -> int:
        if first == second:
            return EQUAL
        if first == ANY_TYPE:
            return FIRST_SUBSUMES
        if second == ANY_TYPE:
            return SECOND_SUBSUMES
        meet = self.tables.meet(first, second)
        if meet == second:
            return FIRST_SUBSUMES
        return SECOND_SUBSUMES if meet == first else 0

    def _compare_graphs(self, first: Graph, second: Graph, order: int) -> int:
        """Which of the bits of `order` hold. A graph that shares where the other doesn't can't be the general one."""
        self._prepare(len(first._cells) + len(second._cells))
        self.pairs[0] = 0
        self.pairs[1] = 0
        top = 2
        while top and order:
            top -= 2
            a = self.pairs[top]
            b = self.pairs[top + 1]
            is_a_seen = self.first_seen[a] == self.comparisons
            is_b_seen = self.second_seen[b] == self.comparisons
            if not is_a_seen:
                self.first_seen[a] = self.comparisons
                self.first_seen[a + 1] = -b
            elif self.first_seen[a + 1] != -b:
                order &= SECOND_SUBSUMES
            if not is_b_seen:
                self.second_seen[b] = self.comparisons
                self.second_seen[b + 1] = -a
            elif self.second_seen[b + 1] != -a:
                order &= FIRST_SUBSUMES
            if is_a_seen and is_b_seen:
                continue
            order &= self._compare_types(first._cells[a + NODE_TYPE], second._cells[b + NODE_TYPE])
            pushed = self._push_shared_arcs(first, a, second, b, top)
            top += 2 * pushed
            if pushed < first._cells[a + NODE_COUNT]:
                order &= SECOND_SUBSUMES
            if pushed < second._cells[b + NODE_COUNT]:
                order &= FIRST_SUBSUMES
        return order

    def _prepare(self, cells: int) -> None:
        """Start a comparison of graphs with so many cells in all. A partner is stored negated, so it is no number."""
        self.comparisons += 1
        if cells + 2 > len(self.pairs):
            self.first_seen = array("i", bytes(8 * cells))
            self.second_seen = array("i", bytes(8 * cells))
            self.pairs = array("i", bytes(8 * cells))

    def _push_shared_arcs(self, first: Graph, a: int, second: Graph, b: int, top: int) -> int:
        """Pair the values of the features that two nodes both have, and count them."""
        arc_a = a + NODE_ARCS
        arc_b = b + NODE_ARCS
        end_a = arc_a + 2 * first._cells[a + NODE_COUNT]
        end_b = arc_b + 2 * second._cells[b + NODE_COUNT]
        pushed = 0
        while arc_a < end_a and arc_b < end_b:
            difference = first._cells[arc_a] - second._cells[arc_b]
            if difference == 0:
                self.pairs[top + 2 * pushed] = a + first._cells[arc_a + 1]
                self.pairs[top + 2 * pushed + 1] = b + second._cells[arc_b + 1]
                pushed += 1
            if difference <= 0:
                arc_a += 2
            if difference >= 0:
                arc_b += 2
        return pushed


def pack(edge: Edge, host: Edge) -> None:
    """No rule will see the edge again, so it gives up its own structure."""
    host.packed.append(edge)
    host.packed += edge.packed
    edge.packed.clear()
    edge.graph = host.graph
    edge.vector = None


def is_made_from(edge: Edge, host: Edge) -> bool:
    """Whether unary rules lead from a host to an edge, or to one that is packed in it."""
    if not edge.chain and not edge.packed:
        return False
    waiting = [edge]
    seen = set()
    while waiting:
        current = waiting.pop()
        for each in [current, *current.packed]:
            if each.chain:
                daughter = each.daughters[0]
                if daughter is host:
                    return True
                if daughter not in seen:
                    seen.add(daughter)
                    waiting.append(daughter)
    return False
