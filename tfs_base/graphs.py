"""Connected components, for solving independent parts of a problem apart, and what some nodes lead to."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from typing import TypeVar

T = TypeVar("T")
Node = TypeVar("Node")
Mark = TypeVar("Mark")

_SWEEPS = 6


def components(items: Sequence[T], keys: Callable[[T], Iterable[Hashable]]) -> list[list[T]]:
    """Group the items that are linked, directly or not, by a shared key. Order is kept.

    It is union-find with path halving: each item points towards the one that represents its group.

    >>> components(["ab", "xy", "bc"], set)
    [['ab', 'bc'], ['xy']]
    """
    parent = list(range(len(items)))

    def representative(index: int) -> int:
        while parent[index] != index:
            parent[index] = parent[parent[index]]
            index = parent[index]
        return index

    first_with_key: dict[Hashable, int] = {}
    for index, item in enumerate(items):
        for key in keys(item):
            earlier = first_with_key.setdefault(key, index)
            parent[representative(index)] = representative(earlier)

    groups: dict[int, list[T]] = {}
    for index, item in enumerate(items):
        groups.setdefault(representative(index), []).append(item)
    return list(groups.values())


def unreached(links: Sequence[Collection[Node]]) -> list[Collection[Node]]:
    """The links, each between any number of nodes, to which no path leads from the first.

    Most links touch an earlier one, so a few sweeps reach them all. Only what those leave needs `components`.

    >>> unreached(["ab", "xy", "cd", "bc"])
    ['xy']
    """
    reached = set(links[0])
    left = list(links[1:])
    for _ in range(_SWEEPS):
        apart = []
        for link in left:
            if reached.isdisjoint(link):
                apart.append(link)
            else:
                reached.update(link)
        if not apart or len(apart) == len(left):
            return apart
        left = apart
    _reached, *others = components([reached, *left], iter)
    return [link for group in others for link in group]


def spread(marked: Mapping[Node, Mark], edges: Mapping[Node, Iterable[Node]]) -> dict[Node, Mark]:
    """Some marked nodes and all that the edges lead to from them, each with the mark of the nearest.

    >>> spread({"a": 1, "x": 2}, {"a": ["b"], "b": ["c"], "x": ["c"], "y": ["a"]})
    {'a': 1, 'x': 2, 'b': 1, 'c': 2}
    """
    marks = dict(marked)
    queue = list(marks)
    for node in queue:  # which grows meanwhile
        for neighbour in edges.get(node, ()):
            if neighbour not in marks:
                marks[neighbour] = marks[node]
                queue.append(neighbour)
    return marks


def closure(starts: Iterable[Node], neighbours: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """Some nodes and all that any number of steps lead to from them, the nearest first.

    >>> closure([12], lambda number: [number // 2, number // 3])
    [12, 6, 4, 3, 2, 1, 0]
    """
    queue = list(dict.fromkeys(starts))
    seen = set(queue)
    for node in queue:  # which grows meanwhile
        for neighbour in neighbours(node):
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)
    return queue
