"""Terms compiled: several nodes of one frozen graph, and the goals that remain to be solved over them.

The clause `one_of([_ | Xs]) := one_of(Xs).` has two parts: its value, which may be anything, and its argument, a list
cell. It has one variable, the rest of that list, and one goal: `one_of`, over the value and that rest. To use the
clause is to copy its graph into a workspace, which is one block copy, and to unify its parts with those of the call.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from hierarchies.internal import TOP, Formula
from tfs._backend import Graph, Restrictor, Workspace, arcs_at, with_types
from tfs._cuf.syntax import Term
from tfs_base.errors import Location


class Definition(NamedTuple):
    """One clause of a sort, as written."""

    arguments: list[Term]
    value: Term
    start: Location  # what the terms' offsets are counted from
    language: str | None
    text: str


class Descent(NamedTuple):
    """A way in which a sort takes a structure apart: it calls itself on what lies at this path within this part."""

    part: int  # 0 for the value, and from 1 up for the arguments
    path: list[int]  # features


@dataclass(eq=False)
class Sort:
    """A relation that returns a value. A disjunction is a nameless one, with a clause for each alternative."""

    name: str
    location: Location | None = None
    definitions: list[Definition] = field(default_factory=list)
    clauses: list[Template] = field(default_factory=list)  # their parts are the value, then the arguments
    declared: Sequence[Formula] = ()  # types for the same, if the sort has a declaration
    recursive: bool = False  # whether it calls itself, directly or not
    consumes: list[Descent] = field(default_factory=list)


# The built-in sorts have no clauses. Their goals are constraints, which wait until all others are solved.
UNEQUAL = Sort("~")  # the value is not the argument
TYPE_OF = Sort("typeof")  # the value has the argument's type


class Goal(NamedTuple):
    """A call that has still to be solved."""

    sort: Sort
    nodes: tuple[int, ...]  # the value, then the arguments

    def moved(self, distance: int) -> Goal:
        return Goal(self.sort, tuple([node + distance for node in self.nodes]))


class LoadedTemplate(NamedTuple):
    """A copy of a template in a workspace. Its nodes are addresses there."""

    parts: list[int]
    variables: dict[str, int]
    goals: list[Goal]


class Template(NamedTuple):
    """Its nodes are offsets into the graph: add the address at which that was loaded."""

    graph: Graph
    parts: tuple[int, ...]
    variables: dict[str, int]
    goals: tuple[Goal, ...] = ()

    def with_types(self, types: dict[int, int]) -> Template:
        """A copy in which some nodes have other types. Nothing is checked."""
        return Template(with_types(self.graph, types), self.parts, self.variables, self.goals)

    def instantiate(self, space: Workspace) -> LoadedTemplate:
        base = space.load(self.graph)
        return LoadedTemplate(
            [base + part for part in self.parts],
            {name: base + node for name, node in self.variables.items()},
            [goal.moved(base) for goal in self.goals],
        )


def capture(
    space: Workspace,
    parts: Sequence[int],
    variables: Mapping[str, int],
    goals: Iterable[Goal],
    without: Restrictor | None = None,
) -> Template | None:
    """Freeze several nodes of a workspace together, perhaps `without` some features. None if they break the signature.

    A graph has one root, so they become the values of a new one. Its features are negative, unlike any grammar's.
    """
    goals = list(goals)
    nodes = [*parts, *variables.values()]
    for goal in goals:
        nodes += goal.nodes
    arcs = dict(enumerate(nodes, start=-len(nodes)))
    root = space.node(TOP, arcs, 0)
    graph = space.freeze(root, Graph) if without is None else space.restricted(root, root, without)
    if graph is None:
        return None
    offset = dict(zip(nodes, arcs_at(graph, 0).values(), strict=True))
    return Template(
        graph,
        tuple([offset[part] for part in parts]),
        {name: offset[node] for name, node in variables.items()},
        tuple([Goal(goal.sort, tuple([offset[node] for node in goal.nodes])) for goal in goals]),
    )


def clauses_behind(goals: Iterable[Goal]) -> Iterator[tuple[Sort, Template]]:
    """Every clause that solving some goals may take, with its sort."""
    sorts = list(dict.fromkeys(goal.sort for goal in goals))
    for sort in sorts:  # which grows meanwhile
        for clause in sort.clauses:
            yield sort, clause
            sorts += dict.fromkeys(goal.sort for goal in clause.goals if goal.sort not in sorts)
