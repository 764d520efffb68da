"""The unifier. This file runs as it stands, and is also compiled as `tfs._kernel_c` (C types in `_kernel.pxd`).

A *graph* is one buffer of integers, its nodes in depth-first order. A node is three cells and then its arcs, which are
sorted by feature and hold the distance to their target. `sign & A: X & B: X` is:

    offset   0     1     2      3  4   5  6     7     8    9
             link  type  count  arc    arc      link  type count
             0     sign  2      A  7   B  7     0     top  0

So two graphs are equal when their buffers are, and a graph is loaded into a *workspace* by a block copy.

In a workspace nodes can change. Unification is Huet's, by union-find: of two nodes one is kept, the other's `link`
points to it, and the pairs of values of the features that both have go on an agenda. Nodes are merged before their
values are, so cycles need nothing special. A link below 0 is minus the label of a *Skolem node*, which stands for one
variable of an input and refuses to merge with another. As in a Prolog machine, every overwritten cell goes on a
*trail*, so `undo` can go back to any `mark`. `freeze` writes what lies under a node out as a new graph.

A node that gains a feature is copied, which would be quadratic for one that gains thousands. So a wide node is copied
with spare cells after its arcs, and takes further arcs in place.

Types are small numbers, known only through `Tables`. It asks the hierarchy for the meets that it hasn't seen yet, and
its `Callbacks` for everything else, so this module imports nothing from `tfs`.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple, Protocol, TypeVar

from hierarchies.internal import Hierarchy, Loan
from tfs_base.errors import UsageError
from tfs_base.limits import exceeded

AnyGraph = TypeVar("AnyGraph", bound="Graph")
Structure = TypeVar("Structure", bound="Graph")

# The cells of a node, after its link
TYPE = 1
COUNT = 2
ARCS = 3

# Kinds of type
PLAIN = 1
CONSTANT = 2
NARROWED_CONSTANT = 3  # a constant of which more is said, such as `sg & countable`

# Where a restrictor drops a feature
AT_ROOT = 1
ANYWHERE = 2

FIRST_MEET_SLOTS = 1_024  # in the hash table of meets, which doubles when it is half full
MOST_MEET_SLOTS = 2_097_152  # from then on it is emptied instead
PACKED_BITS = 21  # a slot packs two types and their meet, so that it is written in one step
GLANCE_PAIRS = 16  # pairs of nodes that `glance` looks at, and a few more in large graphs
PAUSE_EVERY = 250_000  # merges
WIDE = 32  # arcs, from which on a node is searched by bisection and grows in place
SPARE = -1_073_741_824  # fills the spare cells of a wide node; no link has this value
FIRST_HEAP = 1_024  # cells of a new workspace
FIRST_STACK = 256
DECIDED_ARCS = 50_000  # answers of `is_decided` that are remembered

_ONE_CELL = array("i", [0])


def _blank(size: int) -> array[int]:
    return _ONE_CELL * size


def _grown(old: array[int], size: int) -> array[int]:
    """A copy with room for `size` cells, and at least twice as long."""
    grown = _blank(max(size, 2 * len(old)))
    cells = grown  # compiled, a view
    cells[: len(old)] = old
    return grown


class Callbacks(Protocol):
    """What the kernel asks of a grammar, beyond its type hierarchy. It knows nothing else of the rest of `tfs`."""

    def expand(self, type_: int) -> Graph:
        """The constraint of a type, the first time that it is needed. Only a closed hierarchy is asked."""

    def settle(self, space: Workspace, roots: list[int]) -> bool:
        """Narrow the nodes under the roots by what one arc at a time can't show. False if nothing satisfies them."""

    def is_decided(self, node_type: int, feature: int, value_type: int) -> bool:
        """Whether an arc of a feature with several declarations leaves nothing to settle."""

    def unify_slowly(self, a: Graph, b: Graph) -> Graph | None:
        """Unify structures that have inequalities, or that come from two loads of a grammar."""

    def pause(self) -> None:
        """Do nothing. The compiled kernel calls this now and then, because running Python code lets Ctrl-C through."""


class Tables:
    """What the kernel knows of one grammar: the meets and constraints that it has met, and whom to ask for more."""

    def __init__(self, callbacks: Callbacks, hierarchy: Hierarchy, structure_class: type[Graph]) -> None:
        self.callbacks = callbacks
        self.hierarchy = hierarchy
        self.structure_class = structure_class
        self.closed: bool = hierarchy.closed
        self.max_steps: int = min(hierarchy.limits.steps, 1 << 30)
        self.max_cells: int = min(hierarchy.limits.nodes * (ARCS + 2), 1 << 29)  # a node and the arc to it
        self.constraints: dict[int, Graph] = {}
        highest = max(hierarchy.several, default=-1)
        self.several = array("i", [feature in hierarchy.several for feature in range(highest + 1)])
        self.decided: dict[tuple[int, int, int], bool] = {}
        self.lent: dict[int, tuple[int, ...]] = hierarchy.lender.numbers_in
        self.meets = array("q", bytes(8 * FIRST_MEET_SLOTS))
        self.meet_count = 0
        self.kinds = _blank(256)
        self.idle: list[Workspace] = []

    def meet(self, a: int, b: int) -> int:
        """The greatest common subtype, or 0."""
        if a == b:
            return a
        if not (a | b) >> PACKED_BITS:
            slot = self._slot(a, b)  # first, since another thread may replace the table by a larger one meanwhile
            entry = self.meets[slot]
            if entry >> PACKED_BITS == _wide(a) << PACKED_BITS | b:
                return entry & ((1 << PACKED_BITS) - 1)
        return self._ask_meet(a, b)

    def _slot(self, a: int, b: int) -> int:
        """The one that has the meet of two types, or else the empty one where it belongs."""
        key = _wide(a) << PACKED_BITS | b
        last = len(self.meets) - 1
        slot = (_wide(a) * 1_640_531_527 + _wide(b) * 1_274_126_177) >> 11 & last
        while self.meets[slot] >> PACKED_BITS != key and self.meets[slot]:
            slot = (slot + 1) & last
        return slot

    def _ask_meet(self, a: int, b: int) -> int:
        result: int = self.hierarchy.meet(a, b)
        if not (a | b | result) >> PACKED_BITS:
            with self.hierarchy.lock:
                if 2 * self.meet_count >= len(self.meets):
                    self._make_room_for_meets()
                self._keep_meet((_wide(a) << PACKED_BITS | b) << PACKED_BITS | result)
        return result

    def _keep_meet(self, entry: int) -> None:
        slot = self._slot(entry >> 2 * PACKED_BITS, entry >> PACKED_BITS & ((1 << PACKED_BITS) - 1))
        self.meets[slot] = entry
        self.meet_count += 1

    def _make_room_for_meets(self) -> None:
        old = self.meets
        self.meets = array("q", bytes(8 * min(2 * len(old), MOST_MEET_SLOTS)))
        self.meet_count = 0
        if len(old) < MOST_MEET_SLOTS:
            for slot in range(len(old)):
                if old[slot]:
                    self._keep_meet(old[slot])

    def kind(self, type_: int) -> int:
        if type_ < len(self.kinds) and self.kinds[type_]:
            return self.kinds[type_]
        return self._ask_kind(type_)

    def _ask_kind(self, type_: int) -> int:
        constant = self.hierarchy.constant(type_)
        if not constant:
            kind = PLAIN
        elif constant == type_:
            kind = CONSTANT
        else:
            kind = NARROWED_CONSTANT
        with self.hierarchy.lock:
            if type_ >= len(self.kinds):
                self.kinds = _grown(self.kinds, type_ + 1)
            self.kinds[type_] = kind
        return kind

    def has_several_declarations(self, feature: int) -> bool:
        return 0 <= feature < len(self.several) and self.several[feature] != 0

    def is_decided(self, node_type: int, feature: int, value_type: int) -> bool:
        question = (node_type, feature, value_type)
        answer = self.decided.get(question)
        if answer is None:
            if len(self.decided) >= DECIDED_ARCS:
                self.decided.clear()
            answer = self.decided[question] = self.callbacks.is_decided(node_type, feature, value_type)
        return answer

    def constraint(self, type_: int) -> Graph:
        """All that a type of a closed hierarchy says of its nodes."""
        known = self.constraints.get(type_)
        if known is not None:
            return known
        expanded: Graph = self.callbacks.expand(type_)
        if type_ in self.lent:  # it serves whichever string has the number, so it mustn't hold on to this one
            expanded._loans = None
        return expanded

    def acquire(self) -> Workspace:
        """An empty workspace for the caller alone. Releasing it is a courtesy that saves an allocation."""
        try:
            return self.idle.pop()
        except IndexError:
            return Workspace(self)

    def release(self, space: Workspace) -> None:
        space.top = 1
        space.marked_top = 1
        space.trail_top = 0
        space.clashes = None
        space.loans = None
        self.idle.append(space)


def _wide(number: int) -> int:
    """The number itself; compiled, in 64 bits."""
    return number


class Node(NamedTuple):
    type: int
    arcs: dict[int, int]  # from features to nodes


class Graph:
    """An immutable graph in canonical form. A node is known by its offset, and the root is 0.

    Users hold a subclass, so it shows no members. The functions below read it.
    """

    def __init__(
        self, tables: Tables, data: array[int], inequalities: tuple[tuple[int, int], ...] = (), borrows: bool = True
    ) -> None:
        self._tables = tables
        self._data = data
        self._cells = data  # compiled, a view of the same memory that C can index
        self._inequalities = inequalities
        self._make: Callable[[], Graph] | None = None  # for a graph that `deferred` made, until it is completed
        # While they are held, its strings keep their numbers.
        self._loans = _loans_of(self) if borrows and self._tables.lent else None


def _loans_of(graph: Graph) -> list[Loan] | None:
    types = set()
    first_lent = graph._tables.hierarchy.lender.first_type
    node = 0
    while node < len(graph._cells):
        type_ = graph._cells[node + TYPE]
        if type_ >= first_lent and type_ in graph._tables.lent:
            types.add(type_)
        node += ARCS + 2 * graph._cells[node + COUNT]
    return graph._tables.hierarchy.lender.loans_for(types) if types else None


def deferred(whole: AnyGraph, node: int, make: Callable[[], Graph]) -> AnyGraph:
    """The graph under a node, which `make` is asked for when more is needed than the root's type and features."""
    graph: Graph = whole
    _complete(graph)
    count = graph._cells[node + COUNT]
    result = type(whole)(graph._tables, graph._data[node : node + ARCS + 2 * count])
    part: Graph = result
    if count:
        part._make = make
    return result


def _complete(graph: Graph) -> None:
    make = graph._make
    if make is not None:
        made: Graph = make()
        graph._loans = made._loans
        graph._data = made._data
        graph._cells = made._cells
        graph._inequalities = made._inequalities
        graph._make = None


def tables_of(graph: Graph) -> Tables:
    return graph._tables


def content_of(graph: Graph) -> bytes:
    """Equal for two graphs of one grammar just when they have the same nodes, types and arcs."""
    _complete(graph)
    return graph._data.tobytes()


def inequalities_of(graph: Graph) -> tuple[tuple[int, int], ...]:
    """Pairs of nodes that must differ. The kernel only carries them."""
    _complete(graph)
    return graph._inequalities


def with_inequalities(graph: AnyGraph, pairs: tuple[tuple[int, int], ...]) -> AnyGraph:
    _complete(graph)
    return type(graph)(graph._tables, graph._data, pairs)


def with_types(graph: Graph, types: dict[int, int]) -> Graph:
    """A copy in which some nodes have other types. Nothing is checked."""
    _complete(graph)
    data = graph._data[:]
    for node, type_ in types.items():
        data[node + TYPE] = type_
    return Graph(graph._tables, data, graph._inequalities)


def size_of(graph: Graph) -> int:
    """The number of its cells."""
    return len(graph._cells)


def node_under(graph: Graph, node: int, path: tuple[int, ...]) -> int:
    """The node that some features lead to, or -1."""
    _complete(graph)
    for feature in path:
        arc = node + ARCS
        end = arc + 2 * graph._cells[node + COUNT]
        while arc < end and graph._cells[arc] != feature:
            arc += 2
        if arc == end:
            return -1
        node += graph._cells[arc + 1]
    return node


def type_at(graph: Graph, node: int) -> int:
    return graph._cells[node + TYPE]


def root_features(graph: Graph) -> list[int]:
    return list(graph._data[ARCS : ARCS + 2 * graph._cells[COUNT] : 2])


def arcs_at(graph: Graph, node: int) -> dict[int, int]:
    _complete(graph)
    arcs = {}
    for arc in range(node + ARCS, node + ARCS + 2 * graph._cells[node + COUNT], 2):
        arcs[graph._cells[arc]] = node + graph._cells[arc + 1]
    return arcs


def nodes_of(graph: Graph) -> dict[int, Node]:
    """Every node, in depth-first order."""
    _complete(graph)
    nodes = {}
    node = 0
    while node < len(graph._cells):
        nodes[node] = Node(type_at(graph, node), arcs_at(graph, node))
        node += ARCS + 2 * graph._cells[node + COUNT]
    return nodes


class Restrictor:
    """Features that are left out of a graph: some at its root, and some at any depth."""

    def __init__(self, at_root: Collection[int], anywhere: Collection[int]) -> None:
        highest = max(max(at_root, default=0), max(anywhere, default=0))
        dropped = _blank(highest + 1)
        for feature in at_root:
            dropped[feature] = AT_ROOT
        for feature in anywhere:
            dropped[feature] = ANYWHERE
        self.dropped = dropped

    def keeps(self, feature: int, at_root: bool) -> bool:
        if feature < 0 or feature >= len(self.dropped):
            return True
        return not self.dropped[feature] or (self.dropped[feature] == AT_ROOT and not at_root)


class Workspace:
    """Mutable nodes, known by their addresses. An operation that fails leaves a mess, which `undo` clears up."""

    def __init__(self, tables: Tables, constraints: Mapping[int, Graph] | None = None) -> None:
        self.tables = tables
        self.constraints = constraints  # what unification brings in for a type, in place of the grammar's own
        # Compiled, these are views that C can index. Making a view is slow and slicing one quick, so they start as one.
        self.heap = _blank(2 * FIRST_HEAP + 2 * FIRST_STACK)
        self.trail = self.heap[2 * FIRST_HEAP : 2 * FIRST_HEAP + FIRST_STACK]
        self.agenda = self.heap[2 * FIRST_HEAP + FIRST_STACK :]
        self.placed = self.heap[FIRST_HEAP : 2 * FIRST_HEAP]  # beside the heap: where `write` put a node
        self.heap = self.heap[:FIRST_HEAP]
        self.out_buffer = _blank(FIRST_HEAP)
        self.out = self.out_buffer
        self.top = 1  # 0 is no node's address
        self.marked_top = 1  # what lies from here up is newer than every mark, so its changes needn't be undone
        self.trail_top = 0
        self.agenda_top = 0
        self.out_top = 0
        self.steps = 0
        self.merges = 0
        self.unsettled = False  # whether `write` met a constant that needs the `settle` callback
        # With a list here, unification records (node, type, type) for each clash and carries on.
        self.clashes: list[tuple[int, int, int]] | None = None
        self.loans: set[Loan] | None = None  # those of the graphs that it has loaded

    # Memory. Growing has methods of its own, since compiled, a method that can make a view is slower at every call.

    def _grow_heap(self, size: int) -> None:
        if size > self.tables.max_cells - self.top:
            raise exceeded(self.tables.hierarchy.limits, "nodes", "a structure grew too large")
        self.heap = _grown(self.heap, self.top + size)
        self.placed = _blank(len(self.heap))

    def _grow_trail(self) -> None:
        self.trail = _grown(self.trail, 0)

    def _grow_agenda(self) -> None:
        self.agenda = _grown(self.agenda, 0)

    def grow_out(self, size: int) -> None:
        self.out_buffer = _grown(self.out, size)
        self.out = self.out_buffer

    def allocate(self, size: int) -> int:
        if size > len(self.heap) - self.top:
            self._grow_heap(size)
        self.top += size
        return self.top - size

    def _record(self, address: int, value: int) -> None:
        if self.trail_top == len(self.trail):
            self._grow_trail()
        self.trail[self.trail_top] = address
        self.trail[self.trail_top + 1] = value
        self.trail_top += 2

    def _set(self, address: int, value: int) -> None:
        if address < self.marked_top and self.heap[address] != value:
            self._record(address, self.heap[address])
        self.heap[address] = value

    def _push(self, a: int, b: int) -> None:
        if self.agenda_top == len(self.agenda):
            self._grow_agenda()
        self.agenda[self.agenda_top] = a
        self.agenda[self.agenda_top + 1] = b
        self.agenda_top += 2

    def mark(self) -> int:
        """The present state, to be given to `undo` once."""
        self._record(0, self.top)  # cell 0 is spare, so the trail can keep the heap's size as if it were its old value
        self.marked_top = self.top
        return self.trail_top - 2

    def undo(self, mark: int) -> None:
        while self.trail_top > mark:
            self.trail_top -= 2
            address = self.trail[self.trail_top]
            if address < 0:
                self._remove_arc(-address, self.trail[self.trail_top + 1])
            else:
                self.heap[address] = self.trail[self.trail_top + 1]
        self.top = self.marked_top = self.trail[mark + 1]

    def touched(self, mark: int, limit: int) -> list[int]:
        """The cells below `limit` that have said something new since the mark: a node's link, or its type."""
        found = []
        for entry in range(mark + 2, self.trail_top, 2):
            address = self.trail[entry]
            if 0 < address < limit:
                found.append(address)
        return found

    # Building

    def load(self, graph: Graph) -> int:
        """The address of a new copy of a graph. Add a node's offset to find its copy."""
        _complete(graph)
        if graph._loans is not None:
            if self.loans is None:
                self.loans = set()
            self.loans.update(graph._loans)
        size = len(graph._cells)
        root = self.allocate(size)
        self.heap[root : root + size] = graph._cells
        return root

    def node(self, type_: int, arcs: dict[int, int], label: int) -> int:
        """A new node, taken as given. Two nodes with labels (from 1 up) refuse to merge."""
        node = self.allocate(ARCS + 2 * len(arcs))
        self.heap[node] = -label
        self.heap[node + TYPE] = type_
        self.heap[node + COUNT] = len(arcs)
        arc = node + ARCS
        for feature in sorted(arcs):
            self.heap[arc] = feature
            self.heap[arc + 1] = arcs[feature] - node
            arc += 2
        return node

    def leaf(self, type_: int) -> int:
        node = self.allocate(ARCS)
        self.heap[node] = 0
        self.heap[node + TYPE] = type_
        self.heap[node + COUNT] = 0
        return node

    def skolemise(self, node: int, label: int) -> None:
        """Give a node a label, from 1 up."""
        self._set(self.find(node), -label)

    def narrow(self, node: int, type_: int) -> bool:
        """Unify a node with a type and its constraint."""
        old = self.type_of(node)
        new = self.tables.meet(old, type_)
        if new == old:
            return True
        if self.tables.closed:
            return self.unify(node, self.load(self.tables.constraint(new or type_)))
        if not new:
            return self._clash(self.find(node), old, type_)
        self._set(self.find(node) + TYPE, new)
        return True

    def extend(self, node: int, feature: int) -> int:
        """The feature's value, added with what appropriateness demands if need be. 0 if the node can't have it."""
        value = self.arc(node, feature)
        if value:
            return value
        hierarchy = self.tables.hierarchy
        if not self.narrow(node, hierarchy.domains[feature]):
            return 0
        if not self.arc(node, feature):
            self.unify(node, self.node(self.type_of(node), {feature: self.leaf(hierarchy.ranges[feature])}, 0))
        return self.arc(node, feature)

    # Wide nodes

    def _position(self, node: int, feature: int) -> int:
        """The address of the node's first arc whose feature is not less than this one, or else the end of its arcs."""
        low = 0
        high = self.heap[node + COUNT]
        while low < high:
            middle = (low + high) >> 1
            if self.heap[node + ARCS + 2 * middle] < feature:
                low = middle + 1
            else:
                high = middle
        return node + ARCS + 2 * low

    def _absorb(self, wide: int, other: int) -> int:
        """Give a wide node those arcs of a narrow one that it lacks. Returns it, or the copy that took them."""
        for arc in range(other + ARCS + 2 * self.heap[other + COUNT] - 2, other + ARCS - 2, -2):
            if not self.own_arc(wide, self.heap[arc]):
                wide = self._with_spare_cells(wide)
                self._insert_arc(wide, self.heap[arc], other + self.heap[arc + 1])
        return wide

    def _with_spare_cells(self, node: int) -> int:
        """The node if it has room for another arc, or else a copy with room for as many again."""
        size = ARCS + 2 * self.heap[node + COUNT]
        if node + size < self.top and self.heap[node + size] == SPARE:
            return node
        copy = self.allocate(2 * size - ARCS)
        for cell in range(size):
            self.heap[copy + cell] = self.heap[node + cell]
        for arc in range(copy + ARCS, copy + size, 2):
            self.heap[arc + 1] += node - copy
        for cell in range(copy + size, self.top):
            self.heap[cell] = SPARE
        return copy

    def _insert_arc(self, node: int, feature: int, value: int) -> None:
        arc = self._position(node, feature)
        end = node + ARCS + 2 * self.heap[node + COUNT]
        if arc < end:
            self.heap[arc + 2 : end + 2] = self.heap[arc:end]
        self.heap[arc] = feature
        self.heap[arc + 1] = value - node
        self.heap[node + COUNT] += 1
        self._record(node + TYPE, self.heap[node + TYPE])  # so that `touched` sees news
        self._record(-node, arc)  # one entry stands for all the cells that moved

    def _remove_arc(self, node: int, arc: int) -> None:
        self.heap[node + COUNT] -= 1
        end = node + ARCS + 2 * self.heap[node + COUNT]
        if arc < end:
            self.heap[arc:end] = self.heap[arc + 2 : end + 2]
        self.heap[end] = SPARE

    # Reading

    def find(self, node: int) -> int:
        """The node that this one has become."""
        link = self.heap[node]
        if link <= 0:
            return node
        return link if self.heap[link] <= 0 else self._find_far(node)

    def _find_far(self, node: int) -> int:
        link = self.heap[node]
        while self.heap[link] > 0:
            link = self.heap[link]
        self._set(node, link)
        return link

    def type_of(self, node: int) -> int:
        return self.heap[self.find(node) + TYPE]

    def label(self, node: int) -> int:
        """A Skolem node's label, or 0."""
        return -self.heap[self.find(node)]

    def arc(self, node: int, feature: int) -> int:
        """The feature's value, or 0."""
        return self.own_arc(self.find(node), feature)

    def own_arc(self, node: int, feature: int) -> int:
        """The feature's value, or 0, on this very node and not on what it has been merged into."""
        if self.heap[node + COUNT] >= WIDE:
            arc = self._position(node, feature)
            if arc < node + ARCS + 2 * self.heap[node + COUNT] and self.heap[arc] == feature:
                return self.find(node + self.heap[arc + 1])
            return 0
        for arc in range(node + ARCS, node + ARCS + 2 * self.heap[node + COUNT], 2):
            if self.heap[arc] == feature:
                return self.find(node + self.heap[arc + 1])
        return 0

    def arcs(self, node: int) -> dict[int, int]:
        node = self.find(node)
        arcs = {}
        for arc in range(node + ARCS, node + ARCS + 2 * self.heap[node + COUNT], 2):
            arcs[self.heap[arc]] = self.find(node + self.heap[arc + 1])
        return arcs

    def reachable(self, roots: list[int]) -> dict[int, tuple[int, int]]:
        """Every node under the roots, breadth first, with the node and feature that first led to it."""
        found = {}
        queue = []
        for root in roots:
            queue.append(self.find(root))
            found[self.find(root)] = (0, 0)
        for node in queue:
            for feature, value in self.arcs(node).items():
                if value not in found:
                    found[value] = (node, feature)
                    queue.append(value)
        return found

    # Unification and subsumption

    def unify(self, a: int, b: int) -> bool:
        self.agenda_top = 0
        self.steps = 0
        self._push(a, b)
        while self.agenda_top:
            self.agenda_top -= 2
            a = self.find(self.agenda[self.agenda_top])
            b = self.find(self.agenda[self.agenda_top + 1])
            if a != b and not self._merge(a, b):
                return False
            self.merges += 1
            if self.merges == PAUSE_EVERY:
                self.merges = 0
                self.tables.callbacks.pause()
        return True

    def _clash(self, node: int, left: int, right: int) -> bool:
        """Note a clash, if clashes are being recorded. Returns whether to carry on."""
        if self.clashes is None:
            return False
        self.clashes.append((node, left, right))
        return True

    def _merge(self, a: int, b: int) -> bool:  # noqa: C901 - the innermost step of every unification
        """Make two nodes one, and put the pairs of their values on the agenda."""
        left = self.heap[a + TYPE]
        right = self.heap[b + TYPE]
        type_ = self.tables.meet(left, right)
        both_labelled = self.heap[a] != 0 and self.heap[b] != 0
        if not type_ or both_labelled:
            if not self._clash(a, left, right):
                return False
            type_ = left
        label = min(self.heap[a], self.heap[b])
        count_a = self.heap[a + COUNT]
        count_b = self.heap[b + COUNT]
        just_one_is_wide = (count_a < WIDE) != (count_b < WIDE)
        if not count_a or not count_b:
            shared = 0
        elif just_one_is_wide:
            shared = self._push_shared_arcs_by_search(a, b)
        else:
            shared = self._push_shared_arcs(a, b)
        # Of two nodes with the same features the older stays, so `touched` sees only real news.
        if shared == count_b and (shared < count_a or a < b):
            kept = a
        elif shared == count_a:
            kept = b
        elif just_one_is_wide:
            kept = self._absorb(a, b) if count_a > count_b else self._absorb(b, a)
        else:
            kept = self._union(a, b, count_a + count_b - shared)
        if kept != a:
            self._set(a, kept)
        if kept != b:
            self._set(b, kept)
        if label:
            self._set(kept, label)
        self._set(kept + TYPE, type_)
        if type_ != left and type_ != right and self.tables.closed:
            self._constrain(kept, type_)
        return True

    def _push_shared_arcs(self, a: int, b: int) -> int:
        """Pair the values of the features that two nodes both have, last first, and count them."""
        shared = 0
        arc_a = a + ARCS + 2 * self.heap[a + COUNT] - 2
        arc_b = b + ARCS + 2 * self.heap[b + COUNT] - 2
        while arc_a >= a + ARCS and arc_b >= b + ARCS:
            difference = self.heap[arc_a] - self.heap[arc_b]
            if difference == 0:
                self._push(a + self.heap[arc_a + 1], b + self.heap[arc_b + 1])
                shared += 1
            if difference >= 0:
                arc_a -= 2
            if difference <= 0:
                arc_b -= 2
        return shared

    def _push_shared_arcs_by_search(self, a: int, b: int) -> int:
        """The same for a wide and a narrow node, without reading all of the wide one."""
        narrow = a if self.heap[a + COUNT] < WIDE else b
        shared = 0
        for arc in range(narrow + ARCS + 2 * self.heap[narrow + COUNT] - 2, narrow + ARCS - 2, -2):
            value_a = self.own_arc(a, self.heap[arc])
            value_b = self.own_arc(b, self.heap[arc])
            if value_a and value_b:
                self._push(value_a, value_b)
                shared += 1
        return shared

    def _union(self, a: int, b: int, count: int) -> int:
        """A new node with the arcs of both, `count` in all. For a feature that both have, it takes that of `a`."""
        node = self.allocate(ARCS + 2 * count)
        self.heap[node] = 0
        self.heap[node + TYPE] = 0
        self.heap[node + COUNT] = count
        arc_a = a + ARCS
        arc_b = b + ARCS
        end_a = arc_a + 2 * self.heap[a + COUNT]
        end_b = arc_b + 2 * self.heap[b + COUNT]
        for arc in range(node + ARCS, node + ARCS + 2 * count, 2):
            if arc_b == end_b or (arc_a < end_a and self.heap[arc_a] <= self.heap[arc_b]):
                if arc_b < end_b and self.heap[arc_a] == self.heap[arc_b]:
                    arc_b += 2
                self.heap[arc] = self.heap[arc_a]
                self.heap[arc + 1] = a + self.heap[arc_a + 1] - node
                arc_a += 2
            else:
                self.heap[arc] = self.heap[arc_b]
                self.heap[arc + 1] = b + self.heap[arc_b + 1] - node
                arc_b += 2
        return node

    def _constrain(self, node: int, type_: int) -> None:
        self.steps += 1
        if self.steps > self.tables.max_steps:
            culprit = f"the constraint of {self.tables.hierarchy.name(type_)} is brought in without end"
            raise exceeded(self.tables.hierarchy.limits, "steps", culprit)
        constraint = self.tables.constraint(type_) if self.constraints is None else self.constraints[type_]
        self._push(node, self.load(constraint))

    def match(self, general: int, specific: int, boundary: int) -> bool:
        """Whether one node subsumes another. Nodes from `boundary` up are bound; those below it never change."""
        self.agenda_top = 0
        self._push(general, specific)
        while self.agenda_top:
            self.agenda_top -= 2
            a = self.find(self.agenda[self.agenda_top])
            b = self.find(self.agenda[self.agenda_top + 1])
            if a == b:
                continue
            type_ = self.heap[b + TYPE]
            if self.tables.meet(self.heap[a + TYPE], type_) != type_:
                return False
            if a < boundary:
                if self.tables.kind(self.heap[a + TYPE]) == PLAIN:
                    return False
                continue
            self._set(a, b)
            arc_b = b + ARCS
            end_b = arc_b + 2 * self.heap[b + COUNT]
            for arc_a in range(a + ARCS, a + ARCS + 2 * self.heap[a + COUNT], 2):
                while arc_b < end_b and self.heap[arc_b] < self.heap[arc_a]:
                    arc_b += 2
                if arc_b == end_b or self.heap[arc_b] != self.heap[arc_a]:
                    return False
                self._push(a + self.heap[arc_a + 1], b + self.heap[arc_b + 1])
        return True

    def fits(self, graph: Graph, parts: tuple[int, ...], nodes: tuple[int, ...], subsuming: bool) -> bool:
        """Whether some nodes of a graph together subsume, or else unify with, nodes of the workspace.

        It changes nothing.
        """
        mark = self.mark()
        base = self.load(graph)
        fits = True
        for index in range(len(parts)):
            part = base + parts[index]
            fits = self.match(part, nodes[index], base) if subsuming else self.unify(nodes[index], part)
            if not fits:
                break
        self.undo(mark)
        return fits

    def glance(self, a: Graph, b: Graph) -> bool:
        """False if two graphs clash near their roots. It copies and writes nothing, so such a failure is cheap."""
        self.agenda_top = 0
        if not self.tables.meet(a._cells[TYPE], b._cells[TYPE]):
            return False
        self._push(0, 0)
        done = 0
        budget = 2 * (GLANCE_PAIRS + ((len(a._cells) + len(b._cells)) >> 8))
        while done < self.agenda_top < budget:
            node_a = self.agenda[done]
            node_b = self.agenda[done + 1]
            done += 2
            arc_a = node_a + ARCS
            arc_b = node_b + ARCS
            end_a = arc_a + 2 * a._cells[node_a + COUNT]
            end_b = arc_b + 2 * b._cells[node_b + COUNT]
            while arc_a < end_a and arc_b < end_b:
                difference = a._cells[arc_a] - b._cells[arc_b]
                if difference == 0:
                    left = node_a + a._cells[arc_a + 1]
                    right = node_b + b._cells[arc_b + 1]
                    if not self.tables.meet(a._cells[left + TYPE], b._cells[right + TYPE]):
                        return False
                    if a._cells[left + COUNT] and b._cells[right + COUNT]:
                        self._push(left, right)
                if difference <= 0:
                    arc_a += 2
                if difference >= 0:
                    arc_b += 2
        return True

    # Freezing

    def freeze(self, root: int, graph_class: type[AnyGraph]) -> AnyGraph | None:
        """The graph under a node. None if it breaks the signature, or has a cycle where the grammar allows none."""
        if not self.is_well_formed(root):
            return None
        return graph_class(self.tables, self.out_buffer[: self.out_top])

    def snapshot(self, root: int, graph_class: type[AnyGraph]) -> AnyGraph:
        """The graph under a node just as it is, unchecked."""
        self.write(root, None)
        return graph_class(self.tables, self.out_buffer[: self.out_top])

    def restricted(self, whole: int, root: int, restrictor: Restrictor | None) -> Graph | None:
        """The graph under a node of a larger structure, less some features. None as for `freeze`.

        In an open world, a part that is left out may still break the signature, so the `whole` is settled first.
        """
        if not self.tables.closed and not self.is_well_formed(whole):
            return None
        if not self.write(root, restrictor):
            return None
        return self.written()

    def written(self) -> Graph:
        """What is in `out`. It holds no loans, which saves a chart much time: hold the graphs that it came from."""
        return Graph(self.tables, self.out_buffer[: self.out_top], (), False)

    def is_well_formed(self, root: int) -> bool:
        """Whether what lies under a node could be frozen. If so, it has been written."""
        if not self.write(root, None):
            return False
        if not self.unsettled and not self._has_undecided_arc():
            return True
        return self.tables.callbacks.settle(self, [root]) and self.write(root, None)

    def write(self, root: int, restrictor: Restrictor | None) -> bool:
        """Write the nodes under the root into `out`, depth first. False for a cycle that the grammar forbids."""
        # `placed` holds a node's offset plus one, negated while its descendants are being written. The agenda holds the
        # ancestors of the node at `offset`, each with its next arc.
        self.out_top = 0
        self.agenda_top = 0
        self.unsettled = False
        acyclic = True
        offset = self._place(self.find(root), restrictor)
        arc = ARCS
        end = self.out_top
        while arc < end or self.agenda_top:
            if arc == end:
                self.placed[self.out[offset]] = offset + 1
                self.agenda_top -= 2
                offset = self.agenda[self.agenda_top]
                arc = self.agenda[self.agenda_top + 1]
                end = offset + ARCS + 2 * self.out[offset + COUNT]
                continue
            value = self.find(self.out[arc + 1])
            placed = self.placed[value]
            if placed:
                acyclic &= placed > 0
                self.out[arc + 1] = abs(placed) - 1 - offset
                arc += 2
                continue
            target = self._place(value, restrictor)
            self.out[arc + 1] = target - offset
            arc += 2
            if self.out_top > target + ARCS:
                self._push(offset, arc)
                offset = target
                arc = target + ARCS
                end = self.out_top
        self._clear_places()
        return acyclic or not self.tables.closed

    def _place(self, node: int, restrictor: Restrictor | None) -> int:
        """Copy a node to `out`, and return its offset.

        Until `write` gets to them, the copy's link is the node's address, and its arcs hold their values' addresses.
        """
        offset = self.out_top
        size = ARCS + 2 * self.heap[node + COUNT]
        type_ = self.heap[node + TYPE]
        if offset + size > len(self.out):
            self.grow_out(offset + size)
        end = offset + ARCS
        for arc in range(node + ARCS, node + size, 2):
            feature = self.heap[arc]
            if restrictor is None or restrictor.keeps(feature, offset == 0):
                self.out[end] = feature
                self.out[end + 1] = node + self.heap[arc + 1]
                end += 2
        self.out_top = end
        self.out[offset] = node
        self.out[offset + TYPE] = type_
        self.out[offset + COUNT] = (end - offset - ARCS) >> 1
        if end > offset + ARCS:
            self.placed[node] = -offset - 1
            return offset
        kind = PLAIN if self.tables.closed else self.tables.kind(type_)
        if kind == PLAIN:  # sharing a constant says nothing, so each use of one is a node
            self.placed[node] = offset + 1
        elif kind == NARROWED_CONSTANT:
            self.unsettled = True
        return offset

    def _clear_places(self) -> None:
        offset = 0
        while offset < self.out_top:
            self.placed[self.out[offset]] = 0
            self.out[offset] = 0
            offset += ARCS + 2 * self.out[offset + COUNT]

    def _has_undecided_arc(self) -> bool:
        """Whether `out` has an arc of a feature with several declarations, of which more may follow."""
        node = 0
        while node < self.out_top and len(self.tables.several):
            end = node + ARCS + 2 * self.out[node + COUNT]
            for arc in range(node + ARCS, end, 2):
                if self.tables.has_several_declarations(self.out[arc]):
                    value = node + self.out[arc + 1]
                    if not self.tables.is_decided(self.out[node + TYPE], self.out[arc], self.out[value + TYPE]):
                        return True
            node = end
        return False


def unify(a: Structure, b: Structure, /) -> Structure | None:
    """The most general structure that both subsume, or None if there is none. `a & b` says why not."""
    if not isinstance(a, Graph):
        raise not_a_structure(a)
    if not isinstance(b, Graph):
        raise not_a_structure(b)
    if _suit_the_fast_path(a, b):
        return unify_graphs(a, b)  # type: ignore[return-value]
    return tables_of(a).callbacks.unify_slowly(a, b)  # type: ignore[return-value]


def _suit_the_fast_path(a: Graph, b: Graph) -> bool:
    _complete(a)
    _complete(b)
    return a._tables is b._tables and not a._inequalities and not b._inequalities


def not_a_structure(value: object) -> UsageError:
    return UsageError(f"expected a FeatureStructure, not {type(value).__name__}; make one with Grammar.term")


def unify_graphs(a: Graph, b: Graph) -> Graph | None:
    space = a._tables.acquire()
    result = None
    if space.glance(a, b):
        root = space.load(a)
        if space.unify(root, space.load(b)):
            result = space.freeze(root, a._tables.structure_class)
    a._tables.release(space)
    return result


def subsumes_graph(general: Graph, specific: Graph) -> bool:
    space = general._tables.acquire()
    root = space.load(specific)
    boundary = space.top
    result = space.match(space.load(general), root, boundary)
    general._tables.release(space)
    return result
