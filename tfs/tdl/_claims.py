"""What each text of a TDL grammar says about the nodes of a structure.

An instance's structure is made of its own text, the texts of its type and that type's ancestors, and likewise for the
type of every node within it. Each of those texts is laid over the structure, from the node that it applies to.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from hierarchies.internal import TOP
from tfs._backend import Graph, nodes_of
from tfs._origins import Claim, Route
from tfs.tdl._core import TdlCore
from tfs.tdl._steps import FEATURE, LIST_TYPE, ROOT, STRING, TAG, TYPE, Body
from tfs_base.errors import Location
from tfs_base.graphs import closure


def tdl_claims(core: TdlCore, graph: Graph, about: Iterable[int], name: str, own: Sequence[Body]) -> Iterator[Claim]:
    """Those about some nodes, from outer and lower texts first. `own` are the texts of the instance `name`, if any."""
    return _Overlay(core, graph, about).claims(name, own)


def introduction(core: TdlCore, feature: int) -> Location:
    """Where the type that introduces a feature names it."""
    lattice = core.hierarchy
    return next(
        core.passages[passage].location(token)
        for passage, _name_token, steps in core.definitions.type_bodies(lattice.domains[feature])
        for kind, node, text, token in steps
        if (kind, node, text) == (FEATURE, ROOT, lattice.features[feature])
    )


class _Overlay:
    def __init__(self, core: TdlCore, graph: Graph, about: Iterable[int]) -> None:
        self._core = core
        self._lattice = core.hierarchy
        self._nodes = nodes_of(graph)
        self._about = set(about)
        self._bodies: dict[int, list[Body]] = {}

    def claims(self, name: str, own: Sequence[Body]) -> Iterator[Claim]:
        for body in own:
            yield from self._laid(body, ROOT, name, None)
        for start in self._nodes_above():
            lowest = self._lattice.supertypes(self._nodes[start].type)
            for type_ in closure(lowest, self._lattice.above.__getitem__):
                if type_ not in self._bodies:
                    self._bodies[type_] = self._core.definitions.type_bodies(type_)
                for body in self._bodies[type_]:
                    yield from self._laid(body, start, self._lattice.declared[type_], type_)

    def _nodes_above(self) -> list[int]:
        parents: dict[int, list[int]] = {}
        for parent, (_type, arcs) in self._nodes.items():
            for value in arcs.values():
                parents.setdefault(value, []).append(parent)
        nearest = [parent for node in self._about for parent in parents.get(node, ())]
        return sorted(closure(nearest, lambda node: parents.get(node, ())))

    def _laid(self, body: Body, start: int, owner: str, of_type: int | None) -> Iterator[Claim]:
        """What a type's text says at its own root follows from that type, and so claims nothing."""
        passage, _name_token, steps = body
        lattice = self._lattice
        reached: list[int | None] = [start]  # for each node of the text, the graph's. A deleted daughter has none
        routes: list[Route] = [()]
        tags: dict[tuple[str, int], dict[Route, int]] = {}  # the token of each use
        for kind, number, text, token in steps:
            node = reached[number]
            if kind == FEATURE:
                feature = lattice.feature_ids.get(text, -1)  # a quick check may have one that the grammar lacks
                reached.append(None if node is None else self._nodes[node].arcs.get(feature))
                routes.append((*routes[number], feature))
            if node is None or node not in self._about:
                continue
            if kind == TAG:
                tags.setdefault((text, node), {})[routes[number]] = token
            elif number != ROOT or of_type is None:
                locate = partial(self._core.passages[passage].location, token)
                claim = Claim("value", node, self._type_given(kind, text), owner, locate, start)
                if kind == FEATURE:
                    yield claim._replace(kind="feature", name=text)
                elif len(routes[number]) == 1 and lattice.domains[routes[number][0]] == of_type:
                    yield claim._replace(kind="declaration")
                else:
                    yield claim
        for (tag, node), uses in tags.items():
            locate = partial(self._core.passages[passage].location, min(uses.values()))
            written = "" if tag.startswith(" ") else f"#{tag}"  # the end of a difference list has none
            yield Claim("tag", node, TOP, owner, locate, start, written, tuple(uses))

    def _type_given(self, kind: int, text: str) -> int:
        lattice = self._lattice
        if kind == TYPE:
            return lattice.ids[text]
        if kind == LIST_TYPE:
            return self._core.definitions.list_types[text]
        if kind == STRING:
            return lattice.string(text)
        return lattice.domains[lattice.feature_ids[text]]
