"""What rules have done to an MRS so far."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from tfs.mrs.cuf.semantics import Constraint, Relation, Semantics, Variable
from tfs_base.errors import GrammarError
from transfer._native.model.directed import DirectedRule
from transfer._native.model.properties import MappedVariable
from transfer._native.model.stage_name import StageName
from transfer._records import Assumption


class Change(NamedTuple):
    """One value that was replaced by another."""

    place: str  # such as `e2 TENSE` or `TOP`
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.place}: {self.old} -> {self.new}"


@dataclass(slots=True, eq=False)
class Application:
    """One use of one rule."""

    rule: DirectedRule
    took: list[Relation]
    assumptions: tuple[Assumption, ...]
    gave: list[Relation] = field(default_factory=list)
    took_qeqs: Sequence[Constraint] = ()
    gave_qeqs: Sequence[Constraint] = ()
    redirects: Sequence[tuple[str, str]] = ()  # each from the old variable to the new
    changes: tuple[Change, ...] = ()  # what its `set`s and `redirect`s did
    retyped: tuple[str, ...] = ()  # variables that a `set` gave a sort which they couldn't have had before
    moved: tuple[str, ...] = ()  # variables that it gave, and that another's redirect then replaced
    meant_losses: tuple[str, ...] = ()  # the values that it `drop`s

    def passed_on(self) -> set[str]:
        """The values that went into what it gave, or into what its redirects point at."""
        values = set(self.moved)
        for relation in self.gave:
            values.add(relation.label)
            values.update(relation.args.values())
        for hole, _, label in self.gave_qeqs:
            values.update((hole, label))
        values.update(new for _, new in self.redirects)
        return values

    def fault(self, problem: str) -> GrammarError:
        """The error for something that the rule can't do to this input."""
        return GrammarError(self.rule.undirected.location.error(f"the rule {self.rule.name} {problem}"))


class Round(NamedTuple):
    """One cover that a stage applied, and the MRS that it was applied to."""

    stage: StageName
    before: Draft
    applications: list[Application]
    mapped: Mapping[str, MappedVariable] = {}  # the variables that a property table fitted
    undropped: Mapping[str, Variable] = {}  # the result's variables before a `drop` for one direction, if there is one


class Offer(NamedTuple):
    """What a match is known by from one round to the next."""

    rule: DirectedRule
    relations: tuple[int, ...]  # the `id` of each that it would take


@dataclass(slots=True, eq=False)
class Draft(Semantics):
    """An MRS between two rounds of transfer."""

    history: tuple[Round, ...] = ()
    declined: frozenset[Offer] = frozenset()  # the matches with assumptions that earlier rounds passed over

    def applications(self) -> list[Application]:
        """Those of all rounds, in order."""
        return [application for round_ in self.history for application in round_.applications]

    def used_variables(self) -> list[str]:
        """The index, the variables of the relations, and those that any of these refers to."""
        names = [self.index] if self.index else []
        names += [name for relation in self.relations for name in relation.variables()]
        used: dict[str, None] = {}
        for name in names:  # which grows meanwhile
            if name not in used:
                used[name] = None
                names += [value for value in self.variables[name].features.values() if isinstance(value, str)]
        return list(used)


def first_draft(semantics: Semantics) -> Draft:
    """An input, to which nothing has been done yet."""
    return Draft(
        semantics.top,
        semantics.index,
        semantics.relations,
        semantics.hcons,
        semantics.icons,
        semantics.variables,
        semantics.context,
        semantics.header,
    )


def made_by(relation: Relation) -> Application | None:
    """The application that gave a relation, or None for one of the input."""
    return relation.origin if isinstance(relation.origin, Application) else None
