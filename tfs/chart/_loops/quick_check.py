"""The quick check (Kiefer, Krieger, Carroll and Malouf 1999; Malouf, Carroll and Copestake 2000).

Nearly all the unifications that a parser tries fail, and nearly all fail at one of a few paths. So the types at those
paths are kept beside each structure, as a *vector*, and two vectors are compared before anything is unified:

                             HEAD    COMPS   AGR.NUM
    the rule's daughter      noun    null    sg
    the edge                 noun    null    pl          so these can't unify

The paths are learnt while parsing. When a unification fails although the vectors fit, the path of the clash is
counted, and one that has come often enough joins the others. Paths are only ever added at the end, so a vector that
was made earlier is still true as far as it goes. What has been learnt changes no result.
"""

from __future__ import annotations

from array import array
from threading import Lock

from hierarchies.internal import TOP
from tfs.internal import Graph, Tables, Workspace, arcs_at, type_at

ANY_TYPE = TOP  # compiled, a C number
MOST_PATHS = 96
FAILURES_TO_LEARN = 8  # at one path
MOST_EXAMINED = 20_000  # failures. Those that come later are too various to be worth their search


class Vector:
    """The types at the first `size` paths. Where a structure lacks a path, the type is TOP."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.types = array("i", bytes(4 * size + 4))


def are_compatible(tables: Tables, a: Vector, b: Vector) -> bool:
    for index in range(min(a.size, b.size)):
        left = a.types[index]
        right = b.types[index]
        if left != ANY_TYPE and right != ANY_TYPE and not tables.meet(left, right):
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

    def vector(self, space: Workspace, root: int, nodes: Vector) -> Vector:
        """The types under a node. `nodes` is room for the node that each step leads to."""
        nodes.types[0] = root
        for step in range(1, self.step_count):
            origin = nodes.types[self.origins[step]]
            nodes.types[step] = space.arc(origin, self.features[step]) if origin else 0
        vector = Vector(self.size)
        for index in range(self.size):
            node = nodes.types[self.ends[index]]
            vector.types[index] = space.type_of(node) if node else ANY_TYPE
        return vector


class QuickCheck:
    """The paths for one set of rules. Threads share it: `paths` is replaced, and never changed."""

    def __init__(self, is_learning: bool) -> None:
        self.paths = Paths([])
        self.is_learning = is_learning
        self.examined = 0
        self.failures: dict[tuple[int, ...], int] = {}
        self.lock = Lock()

    def learn(self, space: Workspace, node: int, graph: Graph) -> None:
        """Take note that a node of the workspace doesn't unify with a graph."""
        path = path_of_clash(space, node, graph)
        with self.lock:
            self.examined += 1
            if path is not None:
                self.failures[path] = self.failures.get(path, 0) + 1
                if self.failures[path] == FAILURES_TO_LEARN:
                    self.paths = Paths([*self.paths.paths, path])
            self.is_learning = self.examined < MOST_EXAMINED and self.paths.size < MOST_PATHS


def path_of_clash(space: Workspace, root: int, graph: Graph) -> tuple[int, ...] | None:
    """A shortest path at which two types don't meet. There is none if it takes reentrancies to show the failure."""
    queue: list[tuple[int, int, tuple[int, ...]]] = [(root, 0, ())]
    seen = {0}
    for node, offset, path in queue:
        if not space.tables.meet(space.type_of(node), type_at(graph, offset)):
            return path
        for feature, value in arcs_at(graph, offset).items():
            other = space.arc(node, feature)
            if other and value not in seen:
                seen.add(value)
                queue.append((other, value, (*path, feature)))
    return None
