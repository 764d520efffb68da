"""What to show of a structure, as a tree: where each shared node is drawn, and which cells are a list.

A structure is a graph and a drawing is a tree. So a node that several arcs reach gets a tag, and is drawn at one of
them; at the others the tag stands alone. Every output format but JSON walks this tree of `View`s.

>>> import cuf_parser
>>> g = cuf_parser.loads("sign :: SUBJ: sign, AGR: agr.  agr :: NUM: num.")
>>> a = g.term("SUBJ: AGR: X & AGR: (X & NUM: num)")
>>> (_, subject), (_, agreement) = lay_out(a).rows
>>> [(view.tag, view.type) for _, view in subject.rows], (agreement.tag, agreement.type)
([(1, 'agr')], (1, ''))

Here the shared node is drawn under SUBJ, where a reader meets it first. With a limit on depth it is drawn where it is
nearest the root instead, since that is where the limit leaves most of it.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterable
from typing import TYPE_CHECKING

from hierarchies.internal import Lists
from tfs._access import core_of
from tfs._backend import Node, inequalities_of, nodes_of
from tfs._draw.silence import silent_values
from tfs._paths import Nodes, feature_numbers
from tfs_base.errors import UsageError
from tfs_base.walk import Walk, run

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure

_ROOT = 0

_Arc = tuple[int, int] | None
"""The way to a node: the node that it comes from, and a feature. The root has none."""


class View:
    """A matrix if it has `rows`, a list if it has `items`, else a bare type; with no type either, just a tag."""

    __slots__ = ("is_cut", "is_open", "is_string", "items", "rows", "tag", "tail", "type", "unequal")

    def __init__(self, tag: int = 0) -> None:
        self.tag = tag  # 0 if nothing else refers to the node
        self.unequal: list[int] = []  # the tags that it must differ from
        self.type = ""
        self.is_string = False
        self.is_cut = False  # it has features, and none of them is shown
        self.rows: list[tuple[str, View]] = []  # features and their values
        self.items: list[View] | None = None
        self.tail: View | None = None  # of a list, if there is something to say of it
        self.is_open = False  # a list whose tail is any list

    @property
    def is_simple(self) -> bool:
        """Whether no other view lies inside it."""
        return not self.rows and not self.items

    def parts(self) -> list[View]:
        """A list's items, without its tail, or a matrix's values."""
        return self.items or [value for _feature, value in self.rows]


def lay_out(
    structure: FeatureStructure,
    *,
    depth: int | None = None,
    hide: Iterable[str] = (),
    brief: bool = False,
    first_tag: int = 1,
    bare: bool = True,
) -> View:
    """The view of a structure's root. Types are named as by `Hierarchy.name`, which explains `bare`.

    What `depth` and `hide` cut off leaves a mark. A `brief` view lacks the silent features, which leave none.
    """
    if depth is not None and depth < 0:
        raise UsageError("the depth can't be negative")
    names = [hide] if isinstance(hide, str) else list(hide)
    hidden = set(feature_numbers(core_of(structure).hierarchy, names))
    nodes = _without_silent_features(structure) if brief else nodes_of(structure)
    return run(_Layout(structure, nodes, depth, hidden, first_tag, bare).view(_ROOT, None))


def _without_silent_features(structure: FeatureStructure) -> Nodes:
    silent = silent_values(structure)
    nodes = {}
    for number, node in nodes_of(structure).items():
        arcs = {feature: value for feature, value in node.arcs.items() if value not in silent}
        nodes[number] = Node(node.type, arcs)
    return nodes


class _Layout:
    def __init__(
        self, structure: FeatureStructure, nodes: Nodes, depth: int | None, hidden: set[int], first_tag: int, bare: bool
    ) -> None:
        self._hierarchy = core_of(structure).hierarchy
        self._nodes = nodes
        self._depth = depth
        self._first_tag = first_tag
        self._bare = bare
        self._tags: dict[int, int] = {}
        self._drawn: set[int] = set()

        self._shown_arcs: dict[int, dict[int, int]] = {}
        for node, (_type, arcs) in self._nodes.items():
            self._shown_arcs[node] = {feature: value for feature, value in arcs.items() if feature not in hidden}
        self._nearest_arcs = self._visit_and_cut()  # its keys are the visible nodes

        self._references = Counter([_ROOT, *self._shown_values()])
        self._unequal: dict[int, list[int]] = {}  # an inequality is shown at its second node, and refers to its first
        for first, second in inequalities_of(structure):
            if first in self._nearest_arcs and second in self._nearest_arcs:
                self._unequal.setdefault(second, []).append(first)
                self._references[first] += 1

    def _visit_and_cut(self) -> dict[int, _Arc]:
        """The arc by which each visible node is nearest the root. Nodes at the depth limit lose their arcs.

        All items of a list count as equally deep, so a REST arc has length 0: this is a 0-1 breadth-first search.
        """
        lists = self._hierarchy.lists
        nearest: dict[int, _Arc] = {}
        queue: deque[tuple[int, _Arc, int]] = deque([(_ROOT, None, 0)])
        while queue:
            node, arc, level = queue.popleft()
            if node in nearest:
                continue
            nearest[node] = arc
            if level == self._depth:
                self._shown_arcs[node] = {}
            rest = lists.rest if lists and self._is_cell(node, lists) else None
            for feature, value in self._shown_arcs[node].items():
                if feature == rest:
                    queue.appendleft((value, (node, feature), level))
                else:
                    queue.append((value, (node, feature), level + 1))
        return nearest

    def _shown_values(self) -> list[int]:
        """The node at the end of each arc that is shown."""
        return [value for node in self._nearest_arcs for value in self._shown_arcs[node].values()]

    def _is_cell(self, node: int, lists: Lists) -> bool:
        """Whether list notation says all there is to say of a node, and nothing that should be hidden."""
        type_, arcs = self._nodes[node]
        return type_ == lists.cell and self._shown_arcs[node].keys() == arcs.keys() == {lists.first, lists.rest}

    def _needs_no_label(self, node: int) -> bool:
        return self._references[node] == 1 and node not in self._unequal

    def _tag(self, node: int) -> int:
        """Tags are numbered in the order in which a reader meets them."""
        if self._references[node] <= 1:
            return 0
        return self._tags.setdefault(node, self._first_tag + len(self._tags))

    def view(self, node: int, arc: _Arc) -> Walk[View]:
        """What to show at the end of an arc."""
        view = View(self._tag(node))
        if node in self._drawn or (self._depth is not None and arc != self._nearest_arcs[node]):
            return view
        self._drawn.add(node)
        if node in self._unequal:
            view.unequal = [self._tag(other) for other in self._unequal[node]]
        hierarchy = self._hierarchy
        lists = hierarchy.lists
        type_, arcs = self._nodes[node]
        if lists and self._is_cell(node, lists):
            yield from self._fill_list(view, node, lists)
        elif lists and type_ == lists.empty and not arcs:
            view.items = []
        else:
            shown_arcs = self._shown_arcs[node]
            view.type = hierarchy.name(type_, shown_arcs, bare=self._bare)
            view.is_string = hierarchy.text(type_) is not None
            view.is_cut = bool(arcs) and not shown_arcs
            for feature, value in shown_arcs.items():
                value_view = yield self.view(value, (node, feature))
                view.rows.append((hierarchy.features[feature], value_view))
        return view

    def _fill_list(self, view: View, cell: int, lists: Lists) -> Walk[None]:
        """Take items for as long as the rest is a cell that needs no label. What remains is the tail."""
        view.items = []
        while True:
            arcs = self._shown_arcs[cell]
            item = yield self.view(arcs[lists.first], (cell, lists.first))
            view.items.append(item)
            rest = arcs[lists.rest]
            if not (self._needs_no_label(rest) and self._is_cell(rest, lists)):
                break
            cell = rest
        rest_type, rest_arcs = self._nodes[rest]
        if rest_type in (lists.empty, lists.any) and not rest_arcs and self._needs_no_label(rest):
            view.is_open = rest_type == lists.any
        else:
            view.tail = yield self.view(rest, (cell, lists.rest))
