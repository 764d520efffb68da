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
nearest the root instead, since that is where the limit leaves most of it. Only `daughters` have fixed places.

A term must read back, so it has brackets only for a list that is nothing but that. A drawing also has them for a cell
of a subtype, or one with further features, and says the rest after the list: `⟨ a, b ⟩ & olist`.
"""

from __future__ import annotations

import re
from collections import Counter, deque
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

from hierarchies.internal import TOP, Lists
from tfs._access import core_of
from tfs._backend import Node, inequalities_of
from tfs._draw.daughters import Arc, daughter_arcs, holds_daughters
from tfs._draw.figure import ROOT, Figure
from tfs._draw.silence import silent_values
from tfs._draw.views import Sheet, Tag, View
from tfs._paths import Nodes, feature_numbers
from tfs_base.errors import UsageError
from tfs_base.walk import Walk, run

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure

_VARIABLE = re.compile("[a-z][0-9]{1,9}")  # a name that either notation can write


def lay_out(
    structure: FeatureStructure, *, depth: int | None = None, hide: Iterable[str] = (), brief: bool = False
) -> View:
    """The view of a structure's root, for a drawing."""
    return lay_out_figure(Figure(structure), depth=depth, hide=hide, brief=brief).view


def lay_out_figure(
    figure: Figure,
    *,
    depth: int | None = None,
    hide: Iterable[str] = (),
    brief: bool = False,
    first_tag: int = 1,
    bare: bool = True,
    for_term: bool = False,
) -> Sheet:
    """Types are named as by `Hierarchy.name`, which explains `bare`.

    What `depth` and `hide` cut off leaves a mark. A `brief` view lacks the silent features, which leave none.
    """
    if depth is not None and depth < 0:
        raise UsageError("the depth can't be negative")
    names = [hide] if isinstance(hide, str) else list(hide)
    hidden = set(feature_numbers(core_of(figure.structure).hierarchy, names))
    nodes = _without_silent_features(figure) if brief else figure.nodes
    layout = _Layout(figure, nodes, depth, hidden, first_tag, bare, for_term)
    view = run(layout.view(ROOT, None))
    captions = [
        [piece if isinstance(piece, str) else run(layout.view(piece, None)) for piece in caption]
        for caption in figure.captions
    ]
    return Sheet(view, captions, figure.title, figure.notes)


def _without_silent_features(figure: Figure) -> Nodes:
    silent = silent_values(figure.structure, figure.captioned_nodes())
    nodes = {}
    for number, node in figure.nodes.items():
        arcs = {feature: value for feature, value in node.arcs.items() if value not in silent}
        nodes[number] = Node(node.type, arcs)
    return nodes


def _names_for_term(figure: Figure) -> dict[int, str]:
    return {node: name for node, name in figure.names.items() if _VARIABLE.fullmatch(name)}


class _Layout:
    def __init__(
        self,
        figure: Figure,
        nodes: Nodes,
        depth: int | None,
        hidden: set[int],
        first_tag: int,
        bare: bool,
        for_term: bool,
    ) -> None:
        self._figure = figure
        self._hierarchy = core_of(figure.structure).hierarchy
        self._nodes = nodes
        self._depth = depth
        self._names = _names_for_term(figure) if for_term else figure.names
        self._first_tag = first_tag
        if for_term and self._names:  # `X1` is how a term writes both the first tag and the name `x1`
            self._first_tag += max(int(name[1:]) for name in self._names.values())
        self._bare = bare
        self._for_term = for_term
        self._tags: dict[int, int] = {}
        self._drawn: set[int] = set()

        self._shown_arcs: dict[int, dict[int, int]] = {}
        for node, (_type, arcs) in self._nodes.items():
            self._shown_arcs[node] = {feature: value for feature, value in arcs.items() if feature not in hidden}
        roots = [ROOT, *figure.caption_roots()]
        self._nearest_arcs: dict[int, Arc | None] = {}  # its keys are the visible nodes
        for root in roots:
            self._visit_and_cut(root)

        # A node that has no place here is drawn where it is first met.
        self._places: dict[int, Arc | None] = {} if depth is None else dict(self._nearest_arcs)
        if not for_term:
            self._places.update(daughter_arcs(ROOT, self._shown_arcs, self._hierarchy))

        self._references = Counter(map(figure.original, [*roots, *self._shown_values()]))
        self._unequal: dict[int, list[int]] = {}  # an inequality is shown at its second node, and refers to its first
        for first, second in inequalities_of(figure.structure):
            if first in self._nearest_arcs and second in self._nearest_arcs:
                self._unequal.setdefault(second, []).append(first)
                self._references[first] += 1

    def _visit_and_cut(self, root: int) -> None:
        """Find the arc by which each visible node is nearest a root. Nodes at the depth limit lose their arcs.

        All items of a list count as equally deep, so a REST arc has length 0: this is a 0-1 breadth-first search.
        """
        queue: deque[tuple[int, Arc | None, int]] = deque([(root, None, 0)])
        while queue:
            node, arc, level = queue.popleft()
            if node in self._nearest_arcs:
                continue
            self._nearest_arcs[node] = arc
            if level == self._depth:
                self._shown_arcs[node] = {}
            for feature, value in self._shown_arcs[node].items():
                if self._depth is not None and self._stays_level(node, feature, value):
                    queue.appendleft((value, (node, feature), level))
                else:
                    queue.append((value, (node, feature), level + 1))

    def _stays_level(self, node: int, feature: int, value: int) -> bool:
        """In a drawing, a daughter in a list is no deeper than one that is a feature's value."""
        lists = self._hierarchy.lists
        if lists is None:
            return False
        if feature == lists.rest:
            return self._is_cell(node, lists)
        if self._for_term:
            return False
        return holds_daughters(self._hierarchy.features[feature]) and self._is_cell(value, lists)

    def _shown_values(self) -> list[int]:
        """The node at the end of each arc that is shown."""
        return [value for node in self._nearest_arcs for value in self._shown_arcs[node].values()]

    def _is_cell(self, node: int, lists: Lists) -> bool:
        """Whether a node goes in brackets. They must show nothing that should be hidden."""
        type_, arcs = self._nodes[node]
        shown = self._shown_arcs[node]
        if self._for_term:
            return type_ == lists.cell and shown.keys() == arcs.keys() == {lists.first, lists.rest}
        if lists.first not in shown or (lists.rest in arcs and lists.rest not in shown):
            return False
        if not self._hierarchy.subsumes(lists.cell, type_):
            return False
        # A matrix may borrow the two features, as the ERG's ORTH does, without saying anything of them.
        return len(shown) <= 2 or not self._says_nothing(shown[lists.first])

    def _says_nothing(self, node: int) -> bool:
        return self._nodes[node] == (TOP, {})

    def _needs_no_label(self, node: int) -> bool:
        return not self._needs_tag(node) and node not in self._unequal

    def _needs_tag(self, node: int) -> bool:
        """A drawing shows every name, and a term only those that are referred to."""
        if node in self._names and (not self._for_term or node in self._figure.mentioned):
            return True
        return self._references[self._figure.original(node)] > 1

    def _tag(self, node: int) -> Tag:
        """Tags are numbered in the order in which a reader meets them."""
        if not self._needs_tag(node):
            return 0
        original = self._figure.original(node)
        return self._names.get(original) or self._tags.setdefault(original, self._first_tag + len(self._tags))

    def view(self, node: int, arc: Arc | None) -> Walk[View]:
        """What to show at the end of an arc."""
        view = View(self._tag(node))
        if node in self._drawn or arc != self._places.get(node, arc):
            return view
        self._drawn.add(node)
        if node in self._unequal:
            view.unequal = [self._tag(other) for other in self._unequal[node]]
        lists = self._hierarchy.lists
        type_, arcs = self._nodes[node]
        if lists and self._is_cell(node, lists):
            yield from self._fill_list(view, node, lists)
        elif lists and type_ == lists.empty and not arcs:
            view.items = []
        else:
            shown_arcs = self._shown_arcs[node]
            view.is_cut = bool(arcs) and not shown_arcs
            yield from self._fill_matrix(view, node, shown_arcs)
        return view

    def _fill_matrix(self, view: View, node: int, arcs: Mapping[int, int]) -> Walk[None]:
        hierarchy = self._hierarchy
        type_ = self._nodes[node].type
        view.type = hierarchy.name(type_, self._shown_arcs[node], bare=self._bare)
        view.is_string = hierarchy.text(type_) is not None
        for feature, value in arcs.items():
            value_view = yield self.view(value, (node, feature))
            view.rows.append((hierarchy.features[feature], value_view))

    def _fill_list(self, view: View, first_cell: int, lists: Lists) -> Walk[None]:
        """Take items for as long as the rest is a like cell that needs no label. What remains is the tail."""
        view.items = []
        cell = first_cell
        while True:
            arcs = self._shown_arcs[cell]
            item = yield self.view(arcs[lists.first], (cell, lists.first))
            view.items.append(item)
            rest = arcs.get(lists.rest)
            if rest is None or not self._goes_on(cell, rest, lists):
                break
            cell = rest
        if rest is None:
            view.is_open = True
        elif self._nodes[rest] in ((lists.empty, {}), (lists.any, {})) and self._needs_no_label(rest):
            view.is_open = self._nodes[rest].type == lists.any
        else:
            view.tail = yield self.view(rest, (cell, lists.rest))
        further_arcs = self._further_arcs(first_cell, lists)
        if further_arcs or self._nodes[first_cell].type != lists.cell:
            view.cell = View()
            yield from self._fill_matrix(view.cell, first_cell, further_arcs)

    def _goes_on(self, cell: int, rest: int, lists: Lists) -> bool:
        """The items between two brackets have cells of one type, with no further features."""
        if not (self._needs_no_label(rest) and self._is_cell(rest, lists)):
            return False
        if self._nodes[cell].type != self._nodes[rest].type:
            return False
        return not self._further_arcs(cell, lists) and not self._further_arcs(rest, lists)

    def _further_arcs(self, cell: int, lists: Lists) -> dict[int, int]:
        arcs = self._shown_arcs[cell]
        return {feature: value for feature, value in arcs.items() if feature not in (lists.first, lists.rest)}
