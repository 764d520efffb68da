"""Where a sign's daughters are drawn.

A daughter is often shared with something that a reader meets earlier: with `HD-DTR`, or with an item of its sister's
`COMPS`. Drawn there, it would leave only a tag where one looks for it. HPSG's names tell which places those are: the
items of `ARGS` and of features that end in `DTRS`, and failing that, the values of features that end in `DTR`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from hierarchies.internal import Hierarchy

Arc = tuple[int, int]
"""The way to a node: the node that it comes from, and a feature."""

Arcs = Mapping[int, Mapping[int, int]]
"""Each node's features, with their values."""


def holds_daughters(feature: str) -> bool:
    return feature == "ARGS" or feature.endswith("DTRS")


def daughter_arcs(root: int, arcs: Arcs, hierarchy: Hierarchy) -> dict[int, Arc]:
    """The arc at which to draw each daughter, each of theirs, and the lists that hold them. These form a tree."""
    places: dict[int, Arc] = {}
    signs = [root]
    for sign in signs:
        for node, arc, is_sign in _under(sign, arcs, hierarchy):
            if node != root and node not in places:
                places[node] = arc
                if is_sign:
                    signs.append(node)
    return places


def _under(sign: int, arcs: Arcs, hierarchy: Hierarchy) -> Iterator[tuple[int, Arc, bool]]:
    """The daughters and the cells of their lists, each with its arc, and whether it may have daughters itself."""
    lists = hierarchy.lists
    for feature, node in arcs[sign].items():
        if not holds_daughters(hierarchy.features[feature]):
            continue
        yield node, (sign, feature), True  # it may be no list, but a matrix with `HEAD-DTR` and `COMP-DTRS`
        cells = set()
        while lists and node not in cells and arcs[node].keys() >= {lists.first, lists.rest}:
            cells.add(node)
            yield arcs[node][lists.first], (node, lists.first), True
            yield arcs[node][lists.rest], (node, lists.rest), False
            node = arcs[node][lists.rest]
    for feature, node in arcs[sign].items():
        if hierarchy.features[feature].endswith("DTR"):
            yield node, (sign, feature), True
