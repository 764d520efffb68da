"""What an MRS says about scope, as a graph.

A *node* is the conjunction of the relations with one label, and its *slots* are their handle arguments. A scoping is a
tree that puts one node into each slot, and meets all *demands*: the handle constraints, the arguments that are labels
themselves, and the uses of bound variables. Nodes are numbered in the order of their labels, and sets of them are bit
sets.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from copy import copy
from typing import NamedTuple

from tfs_base.bits import numbers_in
from tfs_base.errors import UsageError
from tfs_base.text import printable

ANY_NODE = -1
NO_RELATION = -1
HANDLE_LETTERS = "hl"
IS_LABEL = "is"  # the kind of constraint that an argument which is a label puts on itself

_QUANTIFIER_SLOTS = ("RSTR", "RESTR", "BODY")
_DOMINANCE = ("outscopes", "geq", "leq")  # the upper handle is the lower one, or lies above it
_KINDS = ("qeq", "lheq", *_DOMINANCE)


class ScopalRelation:
    """A relation, as far as scope cares."""

    __slots__ = ("args", "is_quantifier", "label", "predicate")

    def __init__(self, predicate: str, label: str, args: dict[str, str]) -> None:
        self.predicate = predicate
        self.label = label
        self.args = args
        self.is_quantifier = "RSTR" in args or "RESTR" in args


class HandleConstraint(NamedTuple):
    upper: str
    kind: str
    lower: str

    def __str__(self) -> str:
        """As the MRS has it, where `leq` names the lower handle first."""
        return " ".join(reversed(self) if self.kind == "leq" else self)


class Binding(NamedTuple):
    """A quantifier lies above another relation that uses its variable. Relations are known by their positions."""

    quantifier: int
    user: int
    variable: str


Demand = HandleConstraint | Binding


class Place(NamedTuple):
    """The top, or a handle argument."""

    handle: str
    relation: int = NO_RELATION
    role: str = ""


class Slot:
    """What the demands say of a place."""

    __slots__ = ("fixed", "handle", "is_body", "needs", "qeq", "relation")

    def __init__(self, handle: str, relation: int, is_body: bool) -> None:
        self.handle = handle
        self.relation = relation  # whose argument it is
        self.is_body = is_body  # of a quantifier
        self.fixed = ANY_NODE  # the node that must fill it
        self.qeq = 0  # the nodes that it must reach through quantifiers' bodies alone
        self.needs = 0  # all the nodes that must lie in it, at any depth


class ScopeGraph:
    """The nodes, their slots, and what must lie below what."""

    def __init__(self, top: str | None, relations: list[ScopalRelation], hcons: Sequence[tuple[str, str, str]]) -> None:
        self.relations = relations
        self.labels = list(dict.fromkeys([relation.label for relation in relations]))
        self.nodes = {label: node for node, label in enumerate(self.labels)}
        constraints = [_constraint(*each) for each in hcons]
        self.places = [Place(top or "top"), *self._arguments(constraints)]
        handles = {place.handle for place in self.places}

        self.loose: list[HandleConstraint] = []  # those that don't lead from a slot or a label to a label
        self.demands: list[Demand] = [
            HandleConstraint(handle, IS_LABEL, handle) for handle in self.labels if handle in handles
        ]
        for constraint in constraints:
            upper, kind, lower = constraint
            if lower in self.nodes and (upper in handles or upper in self.nodes):
                self.demands.append(constraint)
            elif lower in handles and lower not in self.nodes and kind in _DOMINANCE:
                raise _unresolvable(
                    constraint, f"it puts the hole {lower} below {upper}, where only a label can be put"
                )
            else:
                self.loose.append(constraint)
        self.demands += self._bindings()
        self._is_well_formed = len(handles) == len(self.places) == len(self.labels) and not self.loose
        self.impose(self.demands)

    @property
    def may_have_tree(self) -> bool:
        return self._is_well_formed and not self.equates_labels

    def with_only(self, demands: list[Demand]) -> ScopeGraph:
        """The same nodes and places, under fewer demands."""
        graph = copy(self)
        graph.impose(demands)
        return graph

    def _arguments(self, constraints: list[HandleConstraint]) -> Iterator[Place]:
        known = set(self.labels)
        for upper, _, lower in constraints:
            known.update((upper, lower))
        for number, relation in enumerate(self.relations):
            for role, value in relation.args.items():
                if role == "CARG":
                    continue
                is_handle = value in known or value[0] in HANDLE_LETTERS
                if is_handle or (relation.is_quantifier and role in _QUANTIFIER_SLOTS):
                    yield Place(value, number, role)

    def _bindings(self) -> list[Binding]:
        binders: dict[str, list[int]] = {}
        for number, relation in enumerate(self.relations):
            if relation.is_quantifier:
                variable = relation.args.get("ARG0", relation.args.get("BV"))
                if variable:
                    binders.setdefault(variable, []).append(number)
        bindings = []
        for user, relation in enumerate(self.relations):
            for role, value in relation.args.items():
                if value in binders and role != "CARG":
                    bindings += [Binding(binder, user, value) for binder in binders[value] if binder != user]
        return bindings

    def impose(self, demands: list[Demand]) -> None:
        """Make the slots, and the order of the nodes, afresh."""
        self.demands = demands
        self.equates_labels = False  # they ask for two nodes in one place
        # For each node:
        self.slots: list[list[Slot]] = [[] for _ in self.labels]
        self.above = [0] * len(self.labels)  # the nodes that must lie above it
        self.neighbours = [0] * len(self.labels)  # those that must lie above or below it
        self.qeq_from_label = [0] * len(self.labels)  # a qeq may start at a label that no slot holds
        # For each relation that is a quantifier, the nodes that use its variable:
        self.users = [0] * len(self.relations)

        self.top = Slot(self.places[0].handle, NO_RELATION, is_body=False)
        by_handle = {self.top.handle: self.top}
        for handle, number, role in self.places[1:]:
            by_handle[handle] = Slot(handle, number, self.relations[number].is_quantifier and role == "BODY")
            self.slots[self._node_of(number)].append(by_handle[handle])
        for demand in self.demands:
            if isinstance(demand, Binding):
                user = 1 << self._node_of(demand.user)
                self.users[demand.quantifier] |= user
                self._place_above(self._node_of(demand.quantifier), user)
            elif demand.upper in by_handle:
                self._constrain_slot(by_handle[demand.upper], demand.kind, self.nodes[demand.lower])
            else:
                self._constrain_label(self.nodes[demand.upper], demand.kind, self.nodes[demand.lower])

    def _node_of(self, relation: int) -> int:
        return self.nodes[self.relations[relation].label]

    def _constrain_slot(self, slot: Slot, kind: str, lower: int) -> None:
        slot.needs |= 1 << lower
        if slot.relation != NO_RELATION:
            self._place_above(self._node_of(slot.relation), 1 << lower)
        if kind == "qeq":
            slot.qeq |= 1 << lower
        elif kind not in _DOMINANCE:
            self.equates_labels |= slot.fixed not in (ANY_NODE, lower)
            slot.fixed = lower

    def _constrain_label(self, upper: int, kind: str, lower: int) -> None:
        if upper == lower:
            return
        self._place_above(upper, 1 << lower)
        if kind == "qeq":
            self.qeq_from_label[upper] |= 1 << lower
        elif kind == "lheq":
            self.equates_labels = True

    def _place_above(self, node: int, lower_nodes: int) -> None:
        self.neighbours[node] |= lower_nodes
        for lower in numbers_in(lower_nodes):
            self.above[lower] |= 1 << node
            self.neighbours[lower] |= 1 << node


def _constraint(left: str, kind: str, right: str) -> HandleConstraint:
    kind = kind.lower()
    constraint = HandleConstraint(right, kind, left) if kind == "leq" else HandleConstraint(left, kind, right)
    if kind not in _KINDS:
        raise _unresolvable(constraint, f"the known constraints are {', '.join(_KINDS)}")
    return constraint


def _unresolvable(constraint: HandleConstraint, reason: str) -> UsageError:
    return UsageError(printable(f"scope can't be resolved with `{constraint}`: {reason}"))
