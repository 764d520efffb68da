"""Unfilling (Götz 1993; Callmeier 2000): a structure needn't say what its types imply.

In a closed world a node has every feature of its type, and a feature's value is at least what the type that introduces
it says. That is the feature's *default*. Half of a phrase's nodes say no more, and are left out:

    noun & [ CASE case, AGR agr & [ NUM sg, PER per ] ]     becomes     noun & [ AGR agr & [ NUM sg ] ]

A value goes if it has the default's type, has no features left, and isn't shared. Whatever another structure has at
that place is at least as specific, so unification gives the same on unfilled structures, and so does subsumption. Each
structure has one unfilled form, from which `load_filled` makes it whole again.
"""

from __future__ import annotations

from array import array

from tfs.chart._loops.accessibility import NODE_ARCS, NODE_COUNT, NODE_TYPE
from tfs.chart._loops.quick_check import NO_CELLS
from tfs.internal import Graph, Restrictor, Tables, Workspace, node_under, type_at
from tfs_base.memo import Lazy

NO_DEFAULT = -2  # is no type

# What `Copier._unfill` knows of a node, in its link cell
LEFT_OUT = 0
MAY_GO = 1  # one arc leads to it, and it has the type of that feature's default


class Defaults:
    """What the types of a closed hierarchy imply. It is worked out as it is needed, and threads may share it.

    The features that `restrictor` drops have no default, since a node that lacks one may have lost it in that way.
    """

    def __init__(self, tables: Tables, restrictor: Restrictor) -> None:
        self.tables = tables
        self.restrictor = restrictor
        self.types = array("i", bytes(4 * len(tables.hierarchy.features)))  # 0 until it is known
        self.constraints = Lazy(self._unfilled_constraint)

    def type_of(self, feature: int) -> int:
        """The type of a feature's default, or `NO_DEFAULT`."""
        if feature < 0 or feature >= len(self.types):
            return NO_DEFAULT
        return self.types[feature] or self._find_type(feature)

    def _find_type(self, feature: int) -> int:
        introduction = self.tables.constraint(self.tables.hierarchy.domains[feature])
        value = node_under(introduction, 0, (feature,))
        has_default = value >= 0 and self.restrictor.keeps(feature, True)
        self.types[feature] = type_at(introduction, value) if has_default else NO_DEFAULT
        return self.types[feature]

    def _unfilled_constraint(self, type_: int) -> Graph:
        return self.unfilled(self.tables.constraint(type_))

    def unfilled(self, graph: Graph) -> Graph:
        """A well-formed structure's unfilled form."""
        unfilled = Copier(self.tables, None, self).copy_of(graph)
        assert unfilled is not None
        return unfilled

    def load_filled(self, space: Workspace, graph: Graph) -> int:
        """The address of a copy of a graph with its defaults."""
        root = space.load(graph)
        node = 0
        while node < len(graph._cells):
            count = graph._cells[node + NODE_COUNT]
            constraint = self.tables.constraint(graph._cells[node + NODE_TYPE])
            if count < constraint._cells[NODE_COUNT]:
                self._fill(space, root + node, constraint)
            node += NODE_ARCS + 2 * count
        return space.find(root)

    def _fill(self, space: Workspace, node: int, constraint: Graph) -> None:
        """Put a new node in the place of one, with the features of its type's constraint."""
        own = node + NODE_ARCS
        own_end = own + 2 * space.heap[node + NODE_COUNT]
        implied = NODE_ARCS
        implied_end = implied + 2 * constraint._cells[NODE_COUNT]
        whole = space.allocate(implied_end + own_end - own)
        end = whole + NODE_ARCS
        while own < own_end or implied < implied_end:
            if implied == implied_end or (own < own_end and space.heap[own] <= constraint._cells[implied]):
                feature = space.heap[own]
                value = node + space.heap[own + 1]
                own += 2
                if implied < implied_end and constraint._cells[implied] == feature:
                    implied += 2
            else:
                feature = constraint._cells[implied]
                implied += 2
                if self.type_of(feature) == NO_DEFAULT:
                    continue
                value = space.load(self.tables.constraint(self.type_of(feature)))
            space.heap[end] = feature
            space.heap[end + 1] = value - whole
            end += 2
        space.heap[whole] = 0
        space.heap[whole + NODE_TYPE] = space.heap[node + NODE_TYPE]
        space.heap[whole + NODE_COUNT] = (end - whole - NODE_ARCS) >> 1
        space.heap[node] = whole  # the node is newer than every mark, so this needn't go on the trail


class Copier:
    """A workspace, and the way that a chart copies structures out of it: restricted, and with `defaults` unfilled."""

    def __init__(self, tables: Tables, restrictor: Restrictor | None, defaults: Defaults | None) -> None:
        self.space = Workspace(tables, None if defaults is None else defaults.constraints)
        self.restrictor = restrictor
        self.defaults = defaults
        self.nodes = NO_CELLS  # the offsets of those that are being unfilled

    def copy(self, whole: int, root: int) -> Graph | None:
        """As `Workspace.restricted`."""
        if self.defaults is None:
            return self.space.restricted(whole, root, self.restrictor)
        if not self.space.write(root, self.restrictor):
            return None
        self._unfill()
        return self.space.written()

    def copy_of(self, graph: Graph) -> Graph | None:
        mark = self.space.mark()
        root = self.space.load(graph)
        copy = self.copy(root, root)
        self.space.undo(mark)
        return copy

    # The steps work on what the workspace has just written, and keep their notes in the nodes' link cells.

    def _unfill(self) -> None:
        if len(self.nodes) < self.space.out_top:
            self.nodes = array("i", bytes(8 * self.space.out_top))
        count = self._weigh_arcs()
        size = self._measure(count)
        self._close_gaps(count, size)

    def _weigh_arcs(self) -> int:
        """List the nodes and count them. Each arc adds to its value's link, which is `MAY_GO` if that is all."""
        assert self.defaults is not None
        space = self.space
        count = 0
        node = 0
        while node < space.out_top:
            self.nodes[count] = node
            count += 1
            end = node + NODE_ARCS + 2 * space.out[node + NODE_COUNT]
            for arc in range(node + NODE_ARCS, end, 2):
                value = node + space.out[arc + 1]
                is_default = space.out[value + NODE_TYPE] == self.defaults.type_of(space.out[arc])
                space.out[value] += MAY_GO if is_default else MAY_GO + 1
            node = end
        space.out[0] = MAY_GO + 1
        return count

    def _measure(self, count: int) -> int:
        """From the last node to the first, decide which stay. Each gets its distance from the new end as its link."""
        space = self.space
        size = 0
        for index in range(count - 1, -1, -1):
            node = self.nodes[index]
            kept = 0
            for arc in range(node + NODE_ARCS, node + NODE_ARCS + 2 * space.out[node + NODE_COUNT], 2):
                kept += space.out[node + space.out[arc + 1]] != LEFT_OUT
            if kept or space.out[node] != MAY_GO:
                size += NODE_ARCS + 2 * kept
                space.out[node] = size
            else:
                space.out[node] = LEFT_OUT
        return size

    def _close_gaps(self, count: int, size: int) -> None:
        """The new graph is put together behind the old, and then takes its place."""
        space = self.space
        start = end = space.out_top
        if start + size > len(space.out):
            space.grow_out(start + size)
        for index in range(count):
            node = self.nodes[index]
            if space.out[node] == LEFT_OUT:
                continue
            copy = end
            end += NODE_ARCS
            for arc in range(node + NODE_ARCS, node + NODE_ARCS + 2 * space.out[node + NODE_COUNT], 2):
                distance = space.out[node + space.out[arc + 1]]
                if distance != LEFT_OUT:
                    space.out[end] = space.out[arc]
                    space.out[end + 1] = space.out[node] - distance
                    end += 2
            space.out[copy] = 0
            space.out[copy + NODE_TYPE] = space.out[node + NODE_TYPE]
            space.out[copy + NODE_COUNT] = (end - copy - NODE_ARCS) >> 1
        space.out[:size] = space.out[start:end]
        space.out_top = size
