"""Structures as Python data: the way back from `_build`.

A node is a dict from features to values, with its type under `""`. Where less will do, a list is a Python list and a
node without features is just its type. Sharing is identity, so a shared node is one dict or list in several places:

>>> import cuf_parser
>>> g = cuf_parser.loads("sign :: NUM: num, PHON: list, SUBJ: sign.  num = {sg, pl}.")
>>> data = g.term('NUM: X & PHON: ["sg", sg] & SUBJ: NUM: X').to_dict()
>>> data["PHON"], data["NUM"], data["NUM"] is data["SUBJ"]["NUM"]
(['"sg"', 'sg'], {'': 'num'}, True)
"""

from __future__ import annotations

from collections import Counter
from decimal import Decimal
from typing import Any

from hierarchies.internal import Hierarchy, Signature
from tfs._backend import Graph, arcs_at, inequalities_of, nodes_of, tables_of, type_at
from tfs._build import DIFFERS_FROM
from tfs._paths import Nodes, steps_of

_DIFF_LIST_FEATURES = ("LIST", "LAST")


def value_of(structure: Graph) -> str | int | float | None:
    """The string or the number that a structure is."""
    hierarchy = tables_of(structure).hierarchy
    type_ = type_at(structure, 0)
    if not isinstance(hierarchy, Signature):
        return hierarchy.text(type_)
    for atom in hierarchy.entailed[type_]:
        kind, text = hierarchy.atoms[atom]
        if kind == "string":
            return text
        if kind == "number":
            return float(text) if "." in text else int(Decimal(text))  # which takes any number of digits
    return None


def element_nodes(structure: Graph) -> list[int] | None:
    """The known elements of a list or a difference list. None for anything else, and for a list that is a cycle."""
    hierarchy = tables_of(structure).hierarchy
    lists = hierarchy.lists
    if lists is None:
        return None
    cell, end = 0, None
    if not hierarchy.subsumes(lists.any, type_at(structure, 0)):
        arcs = {hierarchy.features[feature]: value for feature, value in arcs_at(structure, 0).items()}
        if not hierarchy.closed or not all(name in arcs for name in _DIFF_LIST_FEATURES):
            return None
        cell, end = (arcs[name] for name in _DIFF_LIST_FEATURES)
    elements: dict[int, int] = {}  # by their cells
    while cell != end and lists.first in (cell_arcs := arcs_at(structure, cell)):
        if cell in elements:
            return None
        elements[cell] = cell_arcs[lists.first]
        if lists.rest not in cell_arcs:
            break
        cell = cell_arcs[lists.rest]
    return list(elements.values())


def as_dict(structure: Graph) -> dict[Any, Any]:
    return _DataWriter(structure).root()


class _DataWriter:
    """Each container is made empty when its node is first met, and filled later. So cycles and depth need nothing."""

    def __init__(self, structure: Graph) -> None:
        self._hierarchy = tables_of(structure).hierarchy
        self._nodes = nodes_of(structure)
        self._inequalities = inequalities_of(structure)
        uses = Counter(value for node in self._nodes.values() for value in node.arcs.values())
        self._must_be_dicts = {0, *(node for pair in self._inequalities for node in pair)}
        self._shared = self._must_be_dicts | {node for node, count in uses.items() if count > 1}
        self._lists = _plain_lists(self._hierarchy, self._nodes, self._shared)
        self._containers: dict[int, Any] = {}
        self._agenda: list[int] = []

    def root(self) -> dict[Any, Any]:
        root: dict[Any, Any] = self._data(0)
        for node in self._agenda:  # which grows meanwhile
            self._fill(node, self._containers[node])
        for a, b in self._inequalities:
            self._containers[b].setdefault(DIFFERS_FROM, []).append(self._containers[a])
        return root

    def _data(self, node: int) -> Any:
        if node not in self._lists and node not in self._shared and not self._nodes[node].arcs:
            return self._hierarchy.name(self._nodes[node].type)
        if node not in self._containers:
            self._containers[node] = [] if node in self._lists and node not in self._must_be_dicts else {}
            self._agenda.append(node)
        return self._containers[node]

    def _fill(self, node: int, container: list[Any] | dict[Any, Any]) -> None:
        if isinstance(container, list):
            container += self._elements(node)
        elif node in self._lists:
            container[""] = self._elements(node)
        else:
            container[""] = self._hierarchy.name(self._nodes[node].type)
            for feature, value in self._nodes[node].arcs.items():
                container[self._key(feature)] = self._data(value)

    def _elements(self, cell: int) -> list[Any]:
        lists = self._hierarchy.lists
        assert lists is not None
        elements = []
        while arcs := self._nodes[cell].arcs:
            elements.append(self._data(arcs[lists.first]))
            cell = arcs[lists.rest]
        return elements

    def _key(self, feature: int) -> str | tuple[str]:
        """A name such as `A.B` would be read as a longer path, unless it is in a tuple."""
        name = self._hierarchy.features[feature]
        return name if steps_of(self._hierarchy, name) == [name] else (name,)


def _plain_lists(hierarchy: Hierarchy, nodes: Nodes, shared: set[int]) -> set[int]:
    """The nodes of which a Python list says all: they end, no cell has more to it, and no tail is shared."""
    lists = hierarchy.lists
    if lists is None:
        return set()
    cell_before = {}
    for number, (type_, arcs) in nodes.items():
        if type_ == lists.cell and arcs.keys() == {lists.first, lists.rest} and arcs[lists.rest] not in shared:
            cell_before[arcs[lists.rest]] = number
    found = [number for number, (type_, arcs) in nodes.items() if type_ == lists.empty and not arcs]
    for number in found:  # which grows meanwhile
        if number in cell_before:
            found.append(cell_before[number])
    return set(found)
