"""Terms that are of two types only because no axiom says that those are disjoint.

    noun, verb < head.
    odd := noun & verb.

Most likely `noun | verb < head.` was meant. But with `prep = in | on.` and `prep = dir | nondir.`, the type `in & dir`
is just what the author wants. So two types meet by design if a subtype of both is declared, or if, where their lines of
descent part, one of them is in a partition: the author knows how to write disjointness there, and cross-classifies.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations

from hierarchies.internal import AND, Formula, parts
from tfs.internal import nodes_of
from tfs.internal.cuf import CufCore, Template
from tfs_base.errors import Diagnostic, Location
from tfs_base.graphs import closure

_MIX_IN = "accommodation_rel"  # the `mrs` vocabulary's mark of a relation that may be absent; any relation can have it


def accidental_meets(core: CufCore, *, in_sorts: bool = True) -> Iterator[Diagnostic]:
    judge = _MeetJudge(core)
    for template, place in chain(_clauses(core) if in_sorts else (), _rules_and_signs(core)):
        types = dict.fromkeys(type_ for type_, _arcs in nodes_of(template.graph).values())
        for type_ in types:
            for first, second in judge.accidents_in(type_):
                yield place.warning(
                    f"this makes something both {first} and {second}, which only the lack of an axiom allows",
                    hint=f"state `{first} | {second}.` if nothing is both, or declare a common subtype if something is",
                )


def _clauses(core: CufCore) -> Iterator[tuple[Template, Location]]:
    """Every compiled clause, and where to report it."""
    for sort in core.sorts.values():
        for clause, definition in zip(sort.clauses, sort.definitions, strict=True):
            yield clause, definition.start.plus(definition.value.at)


def _rules_and_signs(core: CufCore) -> Iterator[tuple[Template, Location]]:
    for rule in core.rules:
        for solution in rule.solutions:
            yield solution, rule.location
        for side in rule.sides:
            for condition in side.alternatives + side.unless:
                yield condition.template, rule.location
    for statement in core.signs:
        for sign in statement.solutions:
            yield sign.template, statement.location


class _MeetJudge:
    """Tells meets by accident from meets by design."""

    def __init__(self, core: CufCore) -> None:
        self._signature = core.hierarchy
        self._types = core.grammar.types
        self._accidents: dict[int, list[tuple[str, str]]] = {}
        self._in_partitions: set[Formula] = set()
        for division in core.hierarchy.axioms.divisions:
            if division.disjoint and len(division.members) > 1:
                self._in_partitions.update(division.members)

    def accidents_in(self, type_: int) -> list[tuple[str, str]]:
        """The pairs of names that a type conjoins by accident."""
        if type_ not in self._accidents:
            pairs = combinations(self._conjuncts(type_), 2)
            self._accidents[type_] = [pair for pair in pairs if not self._meet_by_design(*pair)]
        return self._accidents[type_]

    def _conjuncts(self, type_: int) -> list[str]:
        """The names that a type's printed form conjoins, without negations, strings and numbers."""
        signature = self._signature
        if isinstance(signature.formulas[type_], int):  # just one name, and finding the best would take the solver
            return []
        names = []
        for part in parts(AND, signature.forms(type_)[0]):
            if isinstance(part, int) and part >= 0 and signature.atoms[part].kind == "name":
                names.append(signature.atoms[part].text)
        return names

    def _meet_by_design(self, first: str, second: str) -> bool:
        above_first, above_second = self._ancestors(first), self._ancestors(second)
        common = set(above_first) & set(above_second)
        only_first = [name for name in above_first if name not in common]
        only_second = [name for name in above_second if name not in common]
        if _MIX_IN in only_first + only_second:
            return True
        # A common subtype counts too if it lies under the farthest ancestor that only one of them has.
        if self._descendants([first, *only_first[-1:]]) & self._descendants([second, *only_second[-1:]]):
            return True
        branches = [name for name in only_first + only_second if common.intersection(self._signature.parents(name))]
        return any(self._signature.declared(name) in self._in_partitions for name in branches)

    def _ancestors(self, name: str) -> list[str]:
        """A type and those above it, nearest first, but for `top`."""
        return [each for each in closure([name], self._signature.parents) if each != "top"]

    def _descendants(self, names: list[str]) -> set[str]:
        """Some types and those below them."""
        return set(closure(names, self._types.children))
