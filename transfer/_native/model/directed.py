"""A rule in one direction, with all that matching and output need worked out beforehand.

    suit := [gehen_rel & ARG1: X] if [sort(X, time_s)] -> [suit_rel].
            `------ source -----' `--- conditions ---'    `- target'

Source and target are one graph, so unifying the source with an input fills in the target. Every node here is an
offset into that graph, except that each condition has a graph of its own.

Bilinks add features that the author never asked about. `link(INST)` gives both relations above one `INST`, of which
the rule says only what appropriateness does. Such a node is *implied*: an input may lack it, and nothing is assumed.
Unless the target uses it twice it is also *omissible*: if the input lacks it, so does the output.
"""

from __future__ import annotations

from typing import Any, NamedTuple

from tfs.internal import nodes_of
from tfs.internal.cuf import Condition, Goal, Template
from transfer._compiled_rule import with_source
from transfer._native.model.preference import Rank
from transfer._native.model.undirected import UndirectedRule

HANDLE_ROLE = ""  # a relation's label, which is none of its arguments


def condition_key(type_: int) -> int:
    """The key under which an index files a condition's pattern. That of a source's pattern is just its type."""
    return -type_


class ValueKey(NamedTuple):
    """The key of a pattern that asks for a constant, such as `named_rel & CARG: "Kim"`."""

    type_key: int
    path: tuple[int, ...]  # features
    constant: int


Key = int | ValueKey


def is_source_key(key: Key) -> bool:
    return (key if isinstance(key, int) else key.type_key) > 0


class Pattern(NamedTuple):
    """A relation or qeq that a source or a condition looks for."""

    node: int
    type: int
    key: Key
    joins: tuple[tuple[int, int], ...]  # features whose values are known by the time it is sought, and their nodes
    demands: tuple[int, ...] = ()  # features whose values are more than implied
    optional: bool = False  # it is under `accommodation_rel`, and may be absent

    @property
    def type_key(self) -> int:
        """Its key, if it asked for no constant."""
        return self.key if isinstance(self.key, int) else self.key.type_key


class RuleSource(NamedTuple):
    """What a rule takes. A *place* is a position in `patterns`."""

    patterns: tuple[Pattern, ...]  # in the order of search: relations, qeqs, optional relations
    relation_places: tuple[int, ...]  # those that aren't qeqs
    written_places: tuple[int, ...]  # the same in the order of the liszt, by which they pair with the target's
    implied: tuple[int, ...]
    couples_variables: bool  # it ties properties of variables together, so that narrowing one may narrow another

    def required(self) -> list[Pattern]:
        return [pattern for pattern in self.patterns if not pattern.optional]

    def has_optional(self) -> bool:
        return self.patterns[-1].optional


class CompiledCondition(NamedTuple):
    """One `if` or `unless` list."""

    written: Condition
    prefix: str  # of its variables' names
    patterns: tuple[Pattern, ...]
    variables: dict[str, int]
    exports: tuple[str, ...]  # the variables that it binds for the rest of the rule


class RuleConditions(NamedTuple):
    """What a rule tests, without taking it."""

    required: tuple[CompiledCondition, ...] = ()  # `if`
    forbidden: tuple[CompiledCondition, ...] = ()  # `unless`
    source_variables: tuple[tuple[str, int], ...] = ()  # those that they share with the source, and their nodes


class TargetArc(NamedTuple):
    role: str
    feature: int
    node: int
    omissible: bool


class TargetRelation(NamedTuple):
    node: int
    type: int
    predicate: str  # empty if only a match can tell
    arcs: tuple[TargetArc, ...]
    features: tuple[int, ...]
    is_handed_over: bool  # it is one of the source's relations


class Overwrite(NamedTuple):
    """`set(X, value)`, or `unset(X, feature, ...)`, which has no value."""

    node: int
    prefix: str  # of the value's variables
    value: Template | None
    names_sort: bool  # it may change what the variable is, and not just its properties
    removed: tuple[int, ...] = ()  # the features of an `unset`

    def variables(self) -> list[str]:
        """Those of its value."""
        return [self.prefix + name for name in self.value.variables] if self.value else []


class RuleTarget(NamedTuple):
    """What a rule gives."""

    relations: tuple[TargetRelation, ...]
    qeqs: tuple[tuple[int, int], ...]  # each from a hole to a label
    redirects: tuple[tuple[int, int], ...]  # each from the old variable to the new
    overwrites: tuple[Overwrite, ...]
    omissible: tuple[int, ...]
    omissible_parents: tuple[int, ...]  # its own nodes that hold nothing but omissible ones; inner ones first
    dropped: tuple[int, ...] = ()  # the variables whose loss is meant


class DirectedRule:
    """A source, one choice among its alternative conditions, and a target."""

    __slots__ = ("conditions", "goals", "graph", "name", "rank", "source", "target", "undirected")

    def __init__(
        self,
        undirected: UndirectedRule,
        source: RuleSource,
        conditions: RuleConditions,
        target: RuleTarget,
        goals: tuple[Goal, ...],
    ) -> None:
        self.undirected = undirected
        self.name = undirected.name
        self.graph = undirected.graph
        self.source = source
        self.conditions = conditions
        self.target = target
        self.goals = goals  # inequalities, and `typeof`s from a node to its model
        self.rank = Rank(len(source.relation_places), _count(conditions))

    @classmethod
    def unabridged(cls, *arguments: Any) -> DirectedRule:
        return cls(*arguments)

    def abridged(self) -> tuple[object, ...] | None:
        """The cache needn't hold the graph of a copy, which is its original's but for a few cells."""
        if self.undirected.original is None:
            return None
        return self.undirected, self.source, self.conditions, self.target, self.goals

    def has_conditions(self) -> bool:
        return bool(self.conditions.required or self.conditions.forbidden)

    def index_keys(self) -> frozenset[Key]:
        """The keys that an input must have for the rule to match."""
        keys = [pattern.key for pattern in self.source.patterns if not pattern.optional]
        for condition in self.conditions.required:
            keys += [pattern.key for pattern in condition.patterns]
        return frozenset(keys)

    def demanded_nodes(self) -> set[int]:
        """The nodes that aren't omissible."""
        return nodes_of(self.graph).keys() - self.target.omissible

    def name_and_place(self) -> str:
        return with_source(self.name, str(self.undirected.location))

    def __repr__(self) -> str:
        return f"<DirectedRule {self.name}>"


def _count(conditions: RuleConditions) -> int:
    """The conditions' share in the rank. The alternatives within one `unless` list have one text, and count once."""
    elements = sum(condition.written.size for condition in conditions.required)
    return elements + len({condition.written.text for condition in conditions.forbidden})
