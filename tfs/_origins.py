"""Which line of a grammar put a value where it is.

A structure is the unification of many texts: an entry's own, and those of its types or of the sorts that it calls. Each
notation lays those texts over the finished structure, and notes what each says of each node. Those are the *claims*:

    noun-word := word & [ HEAD noun ].           HEAD is noun
    word := sign & [ HEAD subst ].               HEAD is subst
    sign := *top* & [ HEAD head ].               HEAD is head, which is all that the feature's declaration says

A value's *origins* are the claims that no other one outdoes, here the first. If the value is the meet of several types,
there is one for each. A tag or a variable that makes two paths meet in a node is an origin too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from hierarchies.internal import TOP
from tfs._backend import Graph, nodes_of, tables_of
from tfs._paths import Path, feature_numbers, node_at, route, shortest_routes, spell_path
from tfs_base.errors import Location

_MOST_ALIKE = 3  # origins of one kind for one value. Any more are minor

Route = tuple[int, ...]  # features


class Claim(NamedTuple):
    """What one text says of one node."""

    kind: Literal["value", "declaration", "feature", "tag"]
    node: int
    type: int  # that it gives the node, if only by giving it a feature
    owner: str  # the type, sort, word or rule whose text it is
    locate: Callable[[], Location]  # finding a place in a large file takes time
    start: int = 0  # the node that the text describes
    name: str = ""  # of the feature or the tag
    routes: tuple[Route, ...] = ()  # from the start to each use of the tag, if the text itself shows them


class Origin(NamedTuple):
    statement: str  # such as `HEAD is noun, from noun-word`
    locate: Callable[[], Location] | None
    is_minor: bool  # it repeats others, or is about a value further down of which only its declaration speaks


def nodes_concerned(graph: Graph, path: Path) -> list[int]:
    """Those on a path and under it."""
    return list(_Tracer(graph, path).routes)


def origins_at(graph: Graph, path: Path, claims: Iterable[Claim], depth: int | None = None) -> list[Origin]:
    """Those of a path's value, then of what is shared on the way there, and then of `depth` levels under it."""
    return list(_Tracer(graph, path).origins(claims, depth))


class _Tracer:
    def __init__(self, graph: Graph, path: Path) -> None:
        self._hierarchy = tables_of(graph).hierarchy
        self._nodes = nodes_of(graph)
        self._came_from = shortest_routes(self._nodes)
        self._end = node_at(graph, path)
        self._path = tuple(feature_numbers(self._hierarchy, path))
        self._below = self._routes_below()
        self._on_the_way = self._routes_on_the_way()
        self.routes = self._on_the_way | self._below  # by which the nodes that were asked about are called

    def _routes_below(self) -> dict[int, Route]:
        routes = {self._end: self._path}
        queue = [self._end]
        for node in queue:  # which grows meanwhile
            for feature, value in self._nodes[node].arcs.items():
                if value not in routes:
                    routes[value] = (*routes[node], feature)
                    queue.append(value)
        return routes

    def _routes_on_the_way(self) -> dict[int, Route]:
        routes = {}
        node = 0
        for length, feature in enumerate(self._path):
            routes[node] = self._path[:length]
            node = self._nodes[node].arcs[feature]
        return routes

    def origins(self, claims: Iterable[Claim], depth: int | None) -> Iterator[Origin]:
        about: dict[int, list[Claim]] = {node: [] for node in self.routes}
        for claim in claims:
            if claim.node in about:
                about[claim.node].append(claim)
        for node, steps in self._below.items():
            if depth is not None and len(steps) - len(self._path) > depth:
                return
            if steps:  # the root's type is what was asked for by name
                yield from self._of_value(node, about[node])
            yield from self._of_sharing(node, about[node])
            if node == self._end:
                for above in reversed(self._on_the_way):
                    yield from self._of_sharing(above, about[above])

    # Values

    def _of_value(self, node: int, claims: list[Claim]) -> Iterator[Origin]:
        value = self._nodes[node].type
        deciding = self._deciding([claim for claim in claims if claim.kind != "tag"], value)
        opening = f"{self._spelt(self._route_to(node))} is {self._hierarchy.name(value)}"
        is_idle = node != self._end and all(self._says_nothing(alike[0]) for alike in deciding)
        for alike in deciding:
            for number, claim in enumerate(alike):
                statement = f"{opening}{self._share(claim, value)}, {self._source(claim)}"
                yield Origin(statement, claim.locate, is_idle or number >= _MOST_ALIKE)
        if not deciding and (value != TOP or node == self._end):
            yield Origin(f"{opening}, which no line {'narrows' if value == TOP else 'says by itself'}", None, is_idle)

    def _deciding(self, claims: list[Claim], value: int) -> list[list[Claim]]:
        """For each of the most specific types that are claimed, the claims that count."""
        subsumes = self._hierarchy.subsumes
        by_type: dict[int, list[Claim]] = {}
        for claim in claims:
            if subsumes(claim.type, value):  # or else it is in a part of a transfer rule that overrides
                by_type.setdefault(claim.type, []).append(claim)
        lowest = [a for a in by_type if not any(b != a and subsumes(a, b) for b in by_type)]
        return [_telling(by_type[type_]) for type_ in lowest]

    def _says_nothing(self, claim: Claim) -> bool:
        """Nothing, that is, beyond the signature and what the values further down say."""
        is_list = self._hierarchy.lists is not None and claim.type == self._hierarchy.lists.cell
        return claim.kind in ("declaration", "feature") or is_list

    def _share(self, claim: Claim, value: int) -> str:
        """How much of a value is a claim's doing, if not all, and by what means."""
        share = "" if claim.type == value else f", in part as {self._hierarchy.name(claim.type)}"
        return f"{share} since it has {claim.name}" if claim.kind == "feature" else share

    # Sharing

    def _of_sharing(self, node: int, claims: list[Claim]) -> Iterator[Origin]:
        tags = _once_each(claim for claim in claims if claim.kind == "tag")
        for number, claim in enumerate(tags):
            routes = [self._route_to(claim.start) + steps for steps in claim.routes] or self._arcs_into(node)
            paths = list(dict.fromkeys(map(self._spelt, routes)))
            if len(paths) > 1:
                share = "in part " if len(tags) > 1 and not claim.routes else ""
                means = f"by {claim.name} " if claim.name else ""
                statement = f"{' = '.join(paths)}, {share}{means}{self._source(claim)}"
                yield Origin(statement, claim.locate, number >= _MOST_ALIKE)

    def _arcs_into(self, node: int) -> list[Route]:
        routes = [self._route_to(node)]
        for parent, (_type, arcs) in self._nodes.items():
            routes += [(*self._route_to(parent), feature) for feature, value in arcs.items() if value == node]
        return routes

    # Words

    def _source(self, claim: Claim) -> str:
        owner = f"the declaration in {claim.owner}" if claim.kind == "declaration" else claim.owner
        return f"from {owner} at {self._spelt(self._route_to(claim.start))}" if claim.start else f"from {owner}"

    def _route_to(self, node: int) -> Route:
        return self.routes[node] if node in self.routes else tuple(route(self._came_from, 0, node))

    def _spelt(self, steps: Route) -> str:
        return spell_path(self._hierarchy, steps) or "the root"


def _telling(claims: Sequence[Claim]) -> list[Claim]:
    """Of claims to one type. Others only repeat a declaration, and a feature counts if nothing names the type."""
    declarations = [claim for claim in claims if claim.kind == "declaration"]
    values = [claim for claim in claims if claim.kind == "value"]
    return declarations[:1] or _once_each(values) or list(claims[:1])


def _once_each(claims: Iterable[Claim]) -> list[Claim]:
    """A text may reach one node from several starts."""
    kept: dict[tuple[str, str, tuple[Route, ...]], Claim] = {}
    for claim in claims:
        kept.setdefault((claim.owner, claim.name, claim.routes), claim)
    return list(kept.values())
