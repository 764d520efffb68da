"""A structure with captions that share its tags, as a rule has its conditions.

A condition says something of a rule's variables, but it isn't part of the rule's structure: unified in, the `human` of
`unless [ARG1: X & human]` would be drawn in the source, which says just the opposite. So a figure keeps each caption's
graph apart, and only notes which of its nodes *stand for* nodes that it has already. Those get the same tag.

>>> import cuf_parser, tfs
>>> g = cuf_parser.loads("sign :: AGR: agr.  agr = sg | pl.")
>>> sign, plural = g.term("AGR: agr"), g.term("pl")
>>> figure = Figure(sign)
>>> (agreement,) = figure.nodes[ROOT].arcs.values()
>>> figure.add_caption("unless ", figure.add_graph(plural, {ROOT: agreement})[ROOT])
>>> print(tfs.render(figure))
⎡sign         ⎤
⎣AGR  [1] agr ⎦
unless [1] pl
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING

from hierarchies.internal import TOP
from tfs._access import core_of
from tfs._backend import Graph, Node, arcs_at, nodes_of
from tfs_base.graphs import closure

if TYPE_CHECKING:
    from tfs._paths import Nodes
    from tfs._structure import FeatureStructure

ROOT = 0

Piece = str | int
"""Of a caption: some text, or a node."""


class Figure:
    """Its nodes are the structure's, under their own numbers, and after those the captions'.

    The `title` and the `notes` say where it comes from, so a figure for a paper or a slide doesn't show them.
    """

    def __init__(self, structure: FeatureStructure, title: str = "", notes: Iterable[str] = ()) -> None:
        self.structure = structure
        self.title = title
        self.notes = list(notes)
        self.nodes: Nodes = dict(nodes_of(structure))
        self.captions: list[Sequence[Piece]] = []  # each is a line of text and nodes
        self.stands_for: dict[int, int] = {}
        self.names: dict[int, str] = {}  # tags that are no numbers, such as an MRS's variables
        self.mentioned: set[int] = set()  # the nodes that a caption's text calls by their names
        self._structure_size = self._next_node = max(self.nodes) + 1

    def add_caption(self, *pieces: Piece) -> None:
        caption: list[Piece] = []
        for piece in pieces:
            if caption and isinstance(piece, str) and isinstance(caption[-1], str):
                caption[-1] += piece
            else:
                caption.append(piece)
        self.captions.append(caption)

    def add_graph_of_structure(self, graph: Graph, places: Mapping[int, int]) -> dict[int, int]:
        """Take in the graph that the structure was made from, for the sake of the nodes that have no place in that."""
        nodes = nodes_of(graph)
        numbers = {node: places[node] if node in places else self.add_node(nodes[node].type, {}) for node in nodes}
        for node in nodes.keys() - places.keys():
            self.nodes[numbers[node]].arcs.update({each: numbers[value] for each, value in nodes[node].arcs.items()})
        return numbers

    def add_node(self, type_: int, arcs: dict[int, int]) -> int:
        node = self._next_node
        self._next_node += 1
        self.nodes[node] = Node(type_, arcs)
        return node

    def add_list(self, items: Sequence[int]) -> int:
        lists = core_of(self.structure).hierarchy.lists
        assert lists is not None, "only a grammar with lists has lists to draw"
        node = self.add_node(lists.empty, {})
        for item in reversed(items):
            node = self.add_node(lists.cell, {lists.first: item, lists.rest: node})
        return node

    def add_graph(self, graph: Graph, stands_for: Mapping[int, int]) -> dict[int, int]:
        """Take in a graph's nodes, and give the figure's number for each.

        One that stands for a node of the structure, and has no news of it, is that very node: its tag says it all.
        """
        nodes = nodes_of(graph)
        declared = self._with_declared_types(nodes)
        numbers = {}
        for node, (type_, arcs) in nodes.items():
            original = stands_for.get(node)
            if original is not None and not arcs and self._is_known(original, TOP if node in declared else type_):
                numbers[node] = original
                continue
            numbers[node] = self.add_node(type_, {})
            if original is not None:
                self.stands_for[numbers[node]] = self.original(original)
        for node, (_type, arcs) in nodes.items():
            self.nodes[numbers[node]].arcs.update({feature: numbers[value] for feature, value in arcs.items()})
        return numbers

    def _with_declared_types(self, nodes: Nodes) -> set[int]:
        """The nodes whose types follow from a feature that leads to them."""
        hierarchy = core_of(self.structure).hierarchy
        return {
            value
            for type_, arcs in nodes.values()
            for feature, value in arcs.items()
            if feature >= 0 and nodes[value].type == hierarchy.value_range(type_, feature)  # a template's are negative
        }

    def _is_known(self, node: int, type_: int) -> bool:
        """Whether the structure itself says that a node has a type."""
        hierarchy = core_of(self.structure).hierarchy
        return node < self._structure_size and hierarchy.subsumes(type_, self.nodes[node].type)

    def original(self, node: int) -> int:
        return self.stands_for.get(node, node)

    def caption_roots(self) -> list[int]:
        return [piece for caption in self.captions for piece in caption if isinstance(piece, int)]

    def captioned_nodes(self) -> set[int]:
        """The nodes of the structure that the captions refer to."""

        def values_in_caption(node: int) -> Iterable[int]:
            return self.nodes[node].arcs.values() if node >= self._structure_size else ()

        reached = closure(self.caption_roots(), values_in_caption)
        return self.mentioned | {node for node in map(self.original, reached) if node < self._structure_size}


def joined(phrases: Iterable[Sequence[Piece]], separator: str) -> list[Piece]:
    pieces: list[Piece] = []
    for phrase in phrases:
        pieces += [separator, *phrase] if pieces else phrase
    return pieces


def counterparts(
    structure: Graph, starts: Iterable[tuple[int, int]], arcs_of: Callable[[int], Mapping[int, int]]
) -> dict[int, int]:
    """Where the nodes of a graph or a workspace are in a structure that was made from it, given where some are."""
    places = dict(starts)
    originals = list(places)
    for original in originals:
        arcs = arcs_at(structure, places[original])
        for feature, value in arcs_of(original).items():
            if feature in arcs and value not in places:
                places[value] = arcs[feature]
                originals.append(value)
    return places
