"""The quick check (Kiefer, Krieger, Carroll and Malouf 1999; Malouf, Carroll and Copestake 2000).

Nearly all the unifications that a parser tries fail, and nearly all fail at one of a few paths. So the types at those
paths are kept beside each structure, as a *vector*, and two vectors are compared before anything is unified:

                             HEAD    COMPS   AGR.NUM
    the rule's daughter      noun    null    sg
    the edge                 noun    null    pl          so these can't unify

The paths are learnt while parsing. When a unification fails although the vectors fit, the path of the clash is
counted, and one that has come often enough joins the others. Paths are only ever added at the end, so a vector that
was made earlier is still true as far as it goes. What has been learnt changes no reading.

Packing compares vectors too, and in a crowded cell it teaches the paths at which the edges differ.
"""

from __future__ import annotations

from array import array
from collections.abc import Container
from threading import Lock

from hierarchies.internal import TOP
from tfs.chart._loops.accessibility import NODE_ARCS, NODE_COUNT, NODE_TYPE
from tfs.internal import Graph, Tables, Workspace

ANY_TYPE = TOP  # compiled, a C number
MOST_PATHS = 96
VECTORS_IN_A_BLOCK = 64
NO_CELLS = array("i", [0])
FAILURES_TO_LEARN = 8  # at one path
MOST_EXAMINED = 20_000  # failures. Those that come later are too various to be worth their search


class Vector:
    """The types at the first `size` paths. Where a structure lacks a path, the type is TOP."""

    size: int
    types: array[int]
    last_clash: int  # the path at which it last refused another, and so the likeliest for the next


def are_compatible(tables: Tables, wanted: Vector, found: Vector) -> bool:
    size = min(wanted.size, found.size)
    last = wanted.last_clash
    if last < size and not tables.meet(wanted.types[last], found.types[last]):
        return False
    for index in range(size):
        a = wanted.types[index]
        b = found.types[index]
        may_clash = (a != b) & (a != ANY_TYPE) & (b != ANY_TYPE)  # compiled, one branch where `and` makes three
        if may_clash and not tables.meet(a, b):
            wanted.last_clash = index
            return False
    return True


class Paths:
    """Some paths as a tree of steps, so that a common start is walked once. Step 0 is the root."""

    def __init__(self, paths: list[tuple[int, ...]]) -> None:
        self.paths = paths
        self.size = len(paths)
        steps: dict[tuple[int, ...], int] = {(): 0}
        for path in paths:
            for length in range(1, len(path) + 1):
                steps.setdefault(path[:length], len(steps))
        self.step_count = len(steps)
        self.origins = array("i", [steps[path[: len(path) - 1]] for path in steps])  # the step that each follows
        self.features = array("i", [path[len(path) - 1] if path else 0 for path in steps])
        self.ends = array("i", [*(steps[path] for path in paths), 0])  # the last step of each path


class VectorMaker:
    """Compiled, the vectors are views of a few large blocks, which is much quicker than an array for each."""

    def __init__(self, space: Workspace) -> None:
        self.space = space
        self.block = NO_CELLS
        self.nodes = NO_CELLS  # the one that each step leads to
        self.used = 0

    def vector_at(self, paths: Paths, root: int) -> Vector:
        """The types under a node of the workspace."""
        vector = self._blank(paths)
        self.nodes[0] = self.space.find(root)
        for step in range(1, paths.step_count):
            origin = self.nodes[paths.origins[step]]
            self.nodes[step] = self.space.own_arc(origin, paths.features[step]) if origin else 0
        for index in range(paths.size):
            node = self.nodes[paths.ends[index]]
            vector.types[index] = self.space.heap[node + NODE_TYPE] if node else ANY_TYPE
        return vector

    def vector_in(self, paths: Paths, graph: Graph, root: int) -> Vector:
        """The types under a node of a graph."""
        vector = self._blank(paths)
        self.nodes[0] = root
        for step in range(1, paths.step_count):
            origin = self.nodes[paths.origins[step]]
            self.nodes[step] = -1 if origin < 0 else value_in(graph, origin, paths.features[step])
        for index in range(paths.size):
            node = self.nodes[paths.ends[index]]
            vector.types[index] = ANY_TYPE if node < 0 else graph._cells[node + NODE_TYPE]
        return vector

    def _blank(self, paths: Paths) -> Vector:
        if self.used + paths.size + 1 >= len(self.block) or paths.step_count >= len(self.nodes):
            self._make_room(paths)
        vector = Vector()
        vector.size = paths.size
        vector.last_clash = 0
        vector.types = self.block[self.used : self.used + paths.size + 1]
        self.used += paths.size
        return vector

    def _make_room(self, paths: Paths) -> None:
        """A new block begins with the room for the nodes."""
        self.block = array("i", [0]) * (2 * paths.step_count + VECTORS_IN_A_BLOCK * (paths.size + 1))
        self.used = 2 * paths.step_count
        self.nodes = self.block[: self.used]


def value_in(graph: Graph, node: int, feature: int) -> int:
    """The offset of a feature's value, or -1."""
    first_arc = node + NODE_ARCS
    for arc in range(first_arc, first_arc + 2 * graph._cells[node + NODE_COUNT], 2):
        if graph._cells[arc] == feature:
            return node + graph._cells[arc + 1]
    return -1


class QuickCheck:
    """The paths for one set of rules. Threads share it: `paths` is replaced, and never changed."""

    def __init__(self, is_learning: bool) -> None:
        self.paths = Paths([])
        self.is_learning = is_learning
        self.examined = 0
        self.failures: dict[tuple[int, ...], int] = {}
        self.lock = Lock()

    def learn(self, path: tuple[int, ...] | None) -> None:
        """Take note of a failure that the vectors didn't foresee, and of a path that would have shown it, if any."""
        with self.lock:
            self.examined += 1
            if path is not None:
                self.failures[path] = self.failures.get(path, 0) + 1
                if self.failures[path] == FAILURES_TO_LEARN:
                    self.paths = Paths([*self.paths.paths, path])
            self.is_learning = self.examined < MOST_EXAMINED and self.paths.size < MOST_PATHS


def path_of_difference(first: Graph, second: Graph, known: Container[tuple[int, ...]]) -> tuple[int, ...] | None:
    """A shortest path of the second graph, other than the known, at which the first has another type or none."""
    queue = [Step(None, 0, 0, 0)]
    seen = bytearray(len(second._cells))
    for step in queue:
        differs = step.node < 0 or first._cells[step.node + NODE_TYPE] != second._cells[step.offset + NODE_TYPE]
        if differs and step.path() not in known:
            return step.path()
        first_arc = step.offset + NODE_ARCS
        for arc in range(first_arc, first_arc + 2 * second._cells[step.offset + NODE_COUNT], 2):
            value = step.offset + second._cells[arc + 1]
            if step.node >= 0 and not seen[value]:
                seen[value] = True
                feature = second._cells[arc]
                queue.append(Step(step, feature, value_in(first, step.node, feature), value))
    return None


def path_of_clash(space: Workspace, root: int, graph: Graph) -> tuple[int, ...] | None:
    """A shortest path at which two types don't meet. There is none if it takes reentrancies to show the failure."""
    queue = [Step(None, 0, root, 0)]
    seen = bytearray(len(graph._cells))
    for step in queue:
        if not space.tables.meet(space.type_of(step.node), graph._cells[step.offset + NODE_TYPE]):
            return step.path()
        first_arc = step.offset + NODE_ARCS
        for arc in range(first_arc, first_arc + 2 * graph._cells[step.offset + NODE_COUNT], 2):
            value = step.offset + graph._cells[arc + 1]
            other = space.arc(step.node, graph._cells[arc])
            if other and not seen[value]:
                seen[value] = True
                queue.append(Step(step, graph._cells[arc], other, value))
    return None


class Step:
    """A feature that leads to a node of each of two structures."""

    def __init__(self, before: Step | None, feature: int, node: int, offset: int) -> None:
        self.before = before
        self.feature = feature
        self.node = node
        self.offset = offset

    def path(self) -> tuple[int, ...]:
        features = []
        step = self
        while step.before is not None:
            features.append(step.feature)
            step = step.before
        return tuple(reversed(features))
