"""The walk that reads the MRS off a TDL sign.

Relations and constraints are read along their lists, and each node is one variable. The top is a new handle that is
`qeq` the sign's own, as the DELPH-IN processors have it. A sentence may have thousands of readings, but a grammar has
few kinds of variable. So the walk only notes what types lie under a variable, and `SignSemantics` says, once for each
kind, what sort and properties that makes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from delphin.lnk import Lnk
from delphin.mrs import EP, MRS, HCons, ICons

from tfs.chart._loops.accessibility import NODE_ARCS, NODE_COUNT
from tfs.chart._loops.quick_check import ANY_TYPE
from tfs.internal import Workspace

if TYPE_CHECKING:
    from tfs.chart._tdl.semantics import SignSemantics
    from tfs.chart._tdl.settings import Path

SpanFinder = Callable[[int], tuple[int, int] | None]  # the characters of a relation, by its node


def follow(space: Workspace, node: int, path: Path | None) -> int:
    """0 if there is no such node."""
    if path is None:
        return 0
    for feature in path:
        if not node:
            break
        node = space.arc(node, feature)
    return node


def list_items(space: Workspace, cell: int, first: int, rest: int) -> list[int]:
    """Those up to the first cell that has none."""
    items = []
    while cell and space.arc(cell, first):
        items.append(space.arc(cell, first))
        cell = space.arc(cell, rest)
    return items


class MrsReader:
    """Reads one sign. Without `maps`, its variables keep the grammar's own properties."""

    def __init__(self, semantics: SignSemantics, space: Workspace, sign: int, *, maps: bool = True) -> None:
        self.semantics = semantics
        self.naming = semantics.mapped_naming if maps else semantics.own_naming
        self.text_of = semantics.lattice.text
        self.named_types = len(semantics.lattice.declared)
        self.roles = semantics.roles
        self.skolem = semantics.skolem
        self.space = space
        self.sign = sign
        self.names: dict[int, str] = {}
        self.variables: dict[str, dict[str, str]] = {}

    def has_spans(self) -> bool:
        """Whether the grammar gives relations their characters."""
        for relation in self._members(self.semantics.relations):  # noqa: SIM110 - compiled, a loop is much faster
            if self._own_span(relation):
                return True
        return False

    def read(self, find_span: SpanFinder | None = None) -> MRS:
        semantics = self.semantics
        content = follow(self.space, self.sign, semantics.content)
        own_top = follow(self.space, content, semantics.top)
        hcons = []
        top = None
        if own_top and semantics.invents_top:
            top = f"{semantics.top_sort}0"
            self.variables[top] = {}
            if semantics.has_top_constraint:
                hcons.append(HCons(top, semantics.top_constraint, self._variable(own_top)))
        elif own_top:
            top = self._variable(own_top)
        index_node = follow(self.space, content, semantics.index)
        index = self._variable(index_node) if index_node else None
        relations = [self._relation(node, find_span) for node in self._members(semantics.relations)]
        hcons += [HCons(*parts) for parts in self._constraints(semantics.hcons, semantics.hcons_sides)]
        icons = [ICons(*parts) for parts in self._constraints(semantics.icons, semantics.icons_sides)]
        return MRS(top, index, relations, hcons, icons, self.variables)

    def _members(self, path: Path | None) -> list[int]:
        return self.semantics.members(self.space, self.sign, path)

    def _constant(self, node: int) -> int | str:
        """A type, or the text of a string, whose number may be lent to another."""
        type_ = self.space.type_of(node)
        text = None if type_ < self.named_types else self.text_of(type_)
        return type_ if text is None else text

    def _name_of_type(self, node: int) -> str:
        constant = self._constant(node)
        return constant if isinstance(constant, str) else self.naming.type_names[constant]

    # Relations and constraints

    def _relation(self, node: int, find_span: SpanFinder | None) -> EP:
        space = self.space
        predicate = self.naming.predicate(self._constant(follow(space, node, self.semantics.predicate) or node))
        label = self._variable(follow(space, node, self.semantics.label) or space.leaf(ANY_TYPE))
        args = {}
        for arc in range(node + NODE_ARCS, node + NODE_ARCS + 2 * space.heap[node + NODE_COUNT], 2):
            role = self.roles[space.heap[arc]]
            if not role:
                continue
            value = space.find(node + space.heap[arc + 1])
            if self._is_variable(value):
                args[role] = self._variable(value)
            elif role == "CARG":
                args[role] = self._name_of_type(value)
            elif role not in ("CFROM", "CTO"):
                args[role] = self._constant_as_variable(value)
        span = self._own_span(node) or (find_span(node) if find_span else None)
        return EP(predicate, label, args, Lnk(Lnk.CHARSPAN, span) if span else None)

    def _own_span(self, relation: int) -> tuple[int, int] | None:
        first_path, last_path = self.semantics.character_paths
        first_node = follow(self.space, relation, first_path)
        last_node = follow(self.space, relation, last_path)
        if not first_node or not last_node:
            return None
        first = self._name_of_type(first_node)
        last = self._name_of_type(last_node)
        return (int(first), int(last)) if first.isdecimal() and last.isdecimal() else None

    def _constraints(self, path: Path | None, sides: list[Path | None]) -> list[tuple[str, str, str]]:
        constraints = []
        for node in self._members(path):
            left = follow(self.space, node, sides[0])
            right = follow(self.space, node, sides[1])
            if left and right:
                constraints.append((self._variable(left), self._name_of_type(node), self._variable(right)))
        return constraints

    # Variables

    def _is_variable(self, node: int) -> bool:
        constant = self._constant(node)
        return not isinstance(constant, str) and self.naming.is_variable[constant]

    def _constant_as_variable(self, node: int) -> str:
        """In an MRS only CARG holds a constant. One in another role is a variable of that sort."""
        name = f"u{len(self.variables)}"
        self.variables[name] = {"SORT": self._name_of_type(node)}
        return name

    def _variable(self, node: int) -> str:
        node = self.space.find(node)
        name = self.names.get(node)
        if name is None:
            key = self._types_under(node)
            sort, properties = self.naming.kinds.get(key) or self.naming.new_kind(key, self.space, node)
            name = self.names[node] = f"{sort}{len(self.variables)}"
            self.variables[name] = properties.copy()
        return name

    def _types_under(self, variable: int) -> tuple[int | str, ...]:
        """Breadth first, each node's type and the number of its features, and then those."""
        space = self.space
        found: list[int | str] = []
        waiting = [variable]
        for node in waiting:  # which grows meanwhile
            count = space.heap[node + NODE_COUNT]
            found.append(self._constant(node))
            found.append(count)
            for arc in range(node + NODE_ARCS, node + NODE_ARCS + 2 * count, 2):
                feature = space.heap[arc]
                found.append(feature)
                if node != variable or feature not in self.skolem:
                    waiting.append(space.find(node + space.heap[arc + 1]))
        return tuple(found)
