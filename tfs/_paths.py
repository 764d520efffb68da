"""Paths as users write them: `SUBJ.AGR`, `LISZT[0].INST`, a list position, or a tuple of features and positions."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import NamedTuple, TypeVar

from hierarchies.internal import Hierarchy, feature_name
from tfs._backend import Graph, Node, arcs_at, tables_of
from tfs_base.errors import GrammarError, NotFoundError, UsageError
from tfs_base.limits import exceeded
from tfs_base.suggestions import suggestion, unknown

Path = str | int | Sequence[str | int]
AnyPath = TypeVar("AnyPath", bound=Path)  # for the keys of a mapping, whose type must match exactly
Nodes = dict[int, Node]  # the root is 0

_POSITION = re.compile(r"[0-9]{1,6}")
_STEP = re.compile(r"\[(?P<position>[0-9]{1,6})\]|(?P<feature>\[?[^.|\[\s]+|\[)")


def find_feature(hierarchy: Hierarchy, name: str) -> int | None:
    """A declared feature in any of its spellings, or one that an input carried along, as it was written."""
    spelling = name.upper() if hierarchy.closed else feature_name(name)
    if spelling in hierarchy.feature_ids:
        return hierarchy.feature_ids[spelling]
    return hierarchy.features.index(name) if name in hierarchy.features else None


def steps_of(hierarchy: Hierarchy, path: Path) -> list[str]:
    """The names of a path's features."""
    if isinstance(path, bool) or not isinstance(path, str | int | tuple | list):
        raise UsageError(f"a path is a dotted string, a list position or a tuple, not {type(path).__name__}")
    if isinstance(path, int):
        path = (path,)
    steps = _parsed(hierarchy, path) if isinstance(path, str) else path
    lists = hierarchy.lists
    names: list[str] = []
    for step in steps:
        if lists and isinstance(step, int) and step >= 0:
            if step > hierarchy.limits.nodes:
                raise exceeded(hierarchy.limits, "nodes", "a list position is too large")
            names += repeat(hierarchy.features[lists.rest], step)
            names.append(hierarchy.features[lists.first])
        else:
            names.append(str(step))
    return names


def _parsed(hierarchy: Hierarchy, path: str) -> Iterator[str | int]:
    """A position needs no brackets, unless a feature is spelt like it."""
    for step in _STEP.finditer(path):
        if step["position"]:
            yield int(step["position"])
        elif _POSITION.fullmatch(step["feature"]) and find_feature(hierarchy, step["feature"]) is None:
            yield int(step["feature"])
        else:
            yield step["feature"]


def node_at(graph: Graph, path: Path) -> int:
    """The node at the end of a path."""
    hierarchy = tables_of(graph).hierarchy
    steps = steps_of(hierarchy, path)
    node = 0
    for index, name in enumerate(steps):
        arcs = arcs_at(graph, node)
        feature = find_feature(hierarchy, name)
        if feature is None or feature not in arcs:
            present = [hierarchy.features[each] for each in arcs]
            hint = suggestion(name.upper(), present) or f"it has {', '.join(present) or 'no features'}"
            raise NotFoundError(f"{'.'.join(steps[:index]) or 'the root'} has no feature {name.upper()}; {hint}")
        node = arcs[feature]
    return node


def feature_numbers(hierarchy: Hierarchy, path: Path) -> list[int]:
    """The features of a path, which must all be known."""
    numbers = []
    for name in steps_of(hierarchy, path):
        feature = find_feature(hierarchy, name)
        if feature is None:
            raise GrammarError(str(unknown("feature", name.upper(), hierarchy.feature_ids)))
        numbers.append(feature)
    return numbers


def spell_path(hierarchy: Hierarchy, features: Iterable[int]) -> str:
    """A path as users write it, with `[2]` for a list's `REST.REST.FIRST`."""
    lists = hierarchy.lists
    pieces: list[str] = []
    rests = 0  # so many pieces at the end are a list's REST
    for feature in features:
        if lists and feature == lists.first:
            del pieces[len(pieces) - rests :]
            pieces.append(f"[{rests}]")
        else:
            pieces.append(f".{hierarchy.features[feature]}")
        rests = rests + 1 if lists and feature == lists.rest else 0
    return "".join(pieces).removeprefix(".")


class SpeltPath(NamedTuple):
    """A path as `spell_path` writes it, in a form that takes one more step in constant time along a list."""

    start: str = ""
    rests: int = 0  # so many of a list's REST come after that

    def followed_by(self, hierarchy: Hierarchy, feature: int) -> SpeltPath:
        lists = hierarchy.lists
        if lists and feature == lists.first:
            return SpeltPath(f"{self.start}[{self.rests}]")
        if lists and feature == lists.rest:
            return SpeltPath(self.start, self.rests + 1)
        return SpeltPath(f"{self.text(hierarchy)}.{hierarchy.features[feature]}".removeprefix("."))

    def text(self, hierarchy: Hierarchy) -> str:
        if not self.rests or not hierarchy.lists:
            return self.start
        rest = hierarchy.features[hierarchy.lists.rest]
        first_step = f"{self.start}.{rest}" if self.start else rest
        return first_step + f".{rest}" * (self.rests - 1)


def shortest_paths(hierarchy: Hierarchy, nodes: Nodes) -> Iterator[tuple[int, SpeltPath]]:
    """Each node, breadth first, with a shortest path from the root."""
    seen = {0}
    queue = deque([(0, SpeltPath())])
    while queue:
        node, path = queue.popleft()
        yield node, path
        for feature, value in nodes[node].arcs.items():
            if value not in seen:
                seen.add(value)
                queue.append((value, path.followed_by(hierarchy, feature)))


def route(came_from: Mapping[int, tuple[int, int]], root: int, node: int) -> list[int]:
    """The features that lead to a node, given the node and feature before each."""
    features = []
    while node != root:
        node, feature = came_from[node]
        features.append(feature)
    return features[::-1]


def shortest_routes(nodes: Nodes) -> dict[int, tuple[int, int]]:
    """For each node, breadth first, the node and feature before it on a shortest path from the root."""
    came_from = {0: (0, 0)}
    queue = [0]
    for node in queue:
        for feature, value in nodes[node].arcs.items():
            if value not in came_from:
                came_from[value] = node, feature
                queue.append(value)
    return came_from
