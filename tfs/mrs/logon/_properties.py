"""Properties at any depth. A grammar nests them, and an MRS writes each with its path:

    event & [ E tam & [ TENSE past, ASPECT.PRF - ] ]        e2 [ E.TENSE: past  E.ASPECT.PRF: - ]

We keep the flat form. A node on the way, such as `E`, is a property itself only if its type says more than its
features do: `E past_tam` is one, and `E tam` is not. Such a type also *implies* the values in its constraint, so that
`E: past_tam` conflicts with `E.TENSE: pres` although the two paths differ.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.internal import Graph, arcs_at, type_at
from tfs.internal.tdl import TdlCore
from tfs.mrs.logon._constants import Constant, meet, subsumes
from tfs_base.limits import exceeded

Properties = dict[str, Constant]  # by their paths

_ROOT = 0


class PropertyArc(NamedTuple):
    """The last step of a path under a variable."""

    path: str
    parent: int
    feature: str
    node: int


def is_nested(paths: Iterable[str]) -> bool:
    """Whether any path has more than one feature."""
    return any("." in path for path in paths)


def is_within(path: str, start: str) -> bool:
    """Whether a path is `start`, or goes on from it."""
    return path == start or path.startswith(f"{start}.")


def _steps(path: str) -> Iterator[tuple[str, str]]:
    """Each node on the way, and the feature that leads on from it.

    >>> list(_steps("E.ASPECT.PRF"))
    [('E.ASPECT', 'PRF'), ('E', 'ASPECT')]
    """
    while "." in path:
        path, _, feature = path.rpartition(".")
        yield path, feature


class PropertyPaths:
    """What a grammar's types say about properties. Its `skolem_features` are none."""

    def __init__(self, core: TdlCore, skolem_features: Collection[str]) -> None:
        self._core = core
        self._lattice = core.hierarchy
        self._skolem_features = skolem_features
        self._said_by_type: dict[int, Properties] = {}

    def arcs(self, graph: Graph, variable: int) -> list[PropertyArc]:
        """All the paths under a node, each before those that go on from it."""
        names = self._lattice.features
        found = []
        stack = [PropertyArc("", variable, "", variable)]
        while stack:
            arc = stack.pop()
            found.append(arc)
            if len(found) > self._core.limits.nodes:
                raise exceeded(self._core.limits, "nodes", "a variable has too many properties")
            for feature, node in reversed(arcs_at(graph, arc.node).items()):
                name = names[feature]
                if name not in self._skolem_features:
                    stack.append(PropertyArc(f"{arc.path}.{name}" if arc.path else name, arc.node, name, node))
        return found[1:]

    def value(self, graph: Graph, node: int) -> Constant:
        type_ = type_at(graph, node)
        text = self._lattice.text(type_)
        return type_ if text is None else text

    def of_type(self, type_: int) -> Properties:
        """All that a type's constraint has."""
        constraint = self._core.tables.constraint(type_)
        return {arc.path: self.value(constraint, arc.node) for arc in self.arcs(constraint, _ROOT)}

    def vacuous(self, path: str) -> int:
        """The value that appropriateness alone gives a property, such as `tense` for TENSE."""
        feature = self._lattice.feature_ids.get(path.rpartition(".")[2])
        if feature is None:
            return TOP
        constraint = self._core.tables.constraint(self._lattice.domains[feature])
        return type_at(constraint, arcs_at(constraint, _ROOT)[feature])

    def introducer(self, name: str) -> int:
        """The most general type that has a feature."""
        feature = self._lattice.feature_ids.get(name)
        return TOP if feature is None else self._lattice.domains[feature]

    def tidied(self, properties: Properties) -> Properties:
        """Without the nodes on the way whose types say nothing."""
        lattice = self._lattice
        obvious: dict[str, int] = {}
        for path in properties:
            for inner, feature in _steps(path):
                if inner in properties:
                    obvious[inner] = lattice.meet(obvious.get(inner, self.vacuous(inner)), self.introducer(feature))
        idle = {path for path, type_ in obvious.items() if type_ and subsumes(lattice, properties[path], type_)}
        return {path: value for path, value in properties.items() if path not in idle}

    def implied(self, properties: Properties) -> Properties | None:
        """With the types of the nodes on the way, and what all the types imply. None if that is a contradiction."""
        known = dict(properties)
        on_the_way = [(inner, self.introducer(feature)) for path in properties for inner, feature in _steps(path)]
        if self._narrow(known, on_the_way) and self._narrow(known, list(self._constrained(known))):
            return known
        return None

    def _constrained(self, properties: Properties) -> Iterator[tuple[str, Constant]]:
        for path, type_ in properties.items():
            if isinstance(type_, int):
                for inner, value in self._said_by(type_).items():
                    yield f"{path}.{inner}", value

    def _said_by(self, type_: int) -> Properties:
        """What a type's constraint has beyond appropriateness."""
        if type_ not in self._said_by_type:
            whole = self.of_type(type_)
            self._said_by_type[type_] = {path: value for path, value in whole.items() if value != self.vacuous(path)}
        return self._said_by_type[type_]

    def _narrow(self, properties: Properties, more: Iterable[tuple[str, Constant]]) -> bool:
        for path, value in more:
            both = meet(self._lattice, properties.get(path, TOP), value)
            if both is None:
                return False
            properties[path] = both
        return True

    def well_formed(self, sort: int, properties: Properties) -> tuple[int, Properties]:
        """A variable with the sort that its properties call for, and with all the properties of that sort.

        What contradicts the types stays as it is.
        """
        for path in properties:
            first_feature = path.partition(".")[0]
            sort = self._lattice.meet(sort, self.introducer(first_feature)) or sort
        complete = self.of_type(sort)
        for path, value in (self.implied(properties) or properties).items():
            complete[path] = meet(self._lattice, complete.get(path, TOP), value) or value
        return sort, complete

    def overridden(self, old: Properties, written: Properties) -> Properties:
        """Written values replace the old ones. So that they hold, an old type above or below them may have to go."""
        new = old | written
        if not is_nested(new) or self.implied(new) is not None:
            return new
        above = {inner for path in written for inner, _ in _steps(path)}
        leaves = written.keys() - above
        kept = {}
        for path, value in (self.implied(old) or old).items():
            if path not in above and not any(is_within(path, leaf) for leaf in leaves):
                kept[path] = value
        return kept | written
