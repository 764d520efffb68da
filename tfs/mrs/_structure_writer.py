"""An MRS as the nodes of a feature structure, in any geometry."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import Generic, TypeVar

from hierarchies.internal import TOP
from tfs import FeatureStructure
from tfs.internal import Workspace, as_list
from tfs.internal.drawing import ROOT, counterparts
from tfs.mrs.geometry import Geometry, MrsStructure

AnyRelation = TypeVar("AnyRelation")


class StructureWriter(ABC, Generic[AnyRelation]):
    """Assembles an `mrs` node. A subclass says how its notation makes nodes of variables, strings and relations.

    Nodes are put together as they are, unchecked. A feature that the grammar lacks is carried along.
    """

    def __init__(self, space: Workspace, geometry: Geometry, *, mrs_type: int, qeq_type: int) -> None:
        self.space = space
        self.geometry = geometry
        self.feature = space.tables.hierarchy.any_feature
        self._mrs_type = mrs_type
        self._qeq_type = qeq_type

    @abstractmethod
    def variable(self, name: str) -> int:
        """A variable's node, which is the same at each use."""

    @abstractmethod
    def string(self, text: str) -> int:
        """A new node for a string."""

    @abstractmethod
    def relation(self, relation: AnyRelation) -> int:
        """A new node for a relation, with its label and its roles."""

    def mrs(
        self,
        *,
        top: str | None,
        index: str | None,
        relations: Iterable[AnyRelation],
        hcons: Iterable[tuple[str, str, str]],
        icons: Iterable[tuple[str, str, str]] = (),
        context: Sequence[str] = (),
    ) -> int:
        """The root. A constraint is its left variable, its relation and its right variable."""
        geometry = self.geometry
        hcons_nodes = [self._handle_constraint(*constraint) for constraint in hcons]
        icons_nodes = [self._individual_constraint(*constraint) for constraint in icons]
        relation_nodes = [self.relation(relation) for relation in relations]
        parts = {}  # features that the grammar lacks are drawn in this order
        if icons_nodes:
            parts[geometry.icons] = as_list(self.space, icons_nodes)
        if context:
            parts[geometry.context] = as_list(self.space, [self.variable(name) for name in context])
        if top:
            parts[geometry.top] = self.variable(top)
        if index:
            parts[geometry.index] = self.variable(index)
        parts[geometry.relations] = as_list(self.space, relation_nodes)
        if hcons_nodes or geometry.writes_empty_hcons:
            parts[geometry.hcons] = as_list(self.space, hcons_nodes)
        return self.node(self._mrs_type, parts)

    def with_variables(self, structure: FeatureStructure, root: int, variables: Mapping[str, int]) -> MrsStructure:
        """The structure that was frozen from a root, and where the variables' nodes are in it."""
        space = self.space

        def arcs_of(node: int) -> dict[int, int]:
            return {feature: space.find(value) for feature, value in space.arcs(node).items()}

        places = counterparts(structure, [(space.find(root), ROOT)], arcs_of)
        nodes = {name: space.find(node) for name, node in variables.items()}
        return MrsStructure(structure, {name: places[node] for name, node in nodes.items() if node in places})

    def node(self, type_: int, values: dict[str, int]) -> int:
        """A new node, with its features given by name."""
        return self.space.node(type_, {self.feature(name): value for name, value in values.items()}, 0)

    def _handle_constraint(self, hi: str, relation: str, lo: str) -> int:
        values = {self.geometry.hi: self.variable(hi), self.geometry.lo: self.variable(lo)}
        if relation != "qeq":
            values[self.geometry.hcons_relation] = self.string(relation)
        return self.node(self._qeq_type, values)

    def _individual_constraint(self, left: str, relation: str, right: str) -> int:
        values = {
            self.geometry.icons_left: self.variable(left),
            self.geometry.icons_relation: self.string(relation),
            self.geometry.icons_right: self.variable(right),
        }
        return self.node(TOP, values)
