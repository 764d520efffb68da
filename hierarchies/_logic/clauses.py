"""Axioms as clauses, filed so that the solver finds just those that an atom can affect.

A clause is written as an implication: if all the atoms of its body are true, some atom of its head is. An empty body
always holds, and an empty head never does.

>>> head, noun, verb = 0, 1, 2
>>> [(clause.body, list(clause.head)) for clause in clauses(either(~head, noun, verb), count(FIRST_HELPER))]
[((0,), [1, 2])]

Multiplying a disjunction of conjunctions out would take exponentially many clauses. So all the conjunctions but one are
replaced by helpers: new atoms that imply them. Since formulas are in negation normal form, the implication the other
way is not needed (Plaisted and Greenbaum, "A structure-preserving clause form translation", 1986).
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from hierarchies._logic.formula import AND, OR, Formula, either, has_negation, is_atom, negate, parts
from hierarchies._logic.taxonomy import Taxonomy
from tfs_base.errors import Location
from tfs_base.limits import Limits

FIRST_HELPER = 1 << 30  # atoms from here up stand for subformulas
NO_AXIOM = -1  # in place of an axiom's number, for what comes from the question or is built in
CONSTANTS_GROUP = NO_AXIOM  # constants exclude each other without an axiom that says so

_LONGEST_COPIED = 8  # literals that are repeated for each conjunct rather than named by a helper


class TypeAxiom(NamedTuple):
    """A formula that always holds, and formulas of which at most one ever does."""

    formula: Formula
    disjoint: Sequence[Formula] = ()
    location: Location | None = None
    remark: str = ""  # for an axiom that its source line implies but doesn't show


class TypeClause(NamedTuple):
    body: tuple[int, ...]
    head: dict[int, None]  # an ordered set
    axiom: int  # the number of the axiom that it came from


def clauses(
    formula: Formula, helpers: Iterator[int], axiom: int = NO_AXIOM, given: tuple[int, ...] = ()
) -> Iterator[TypeClause]:
    """Clauses that say "a literal of `given` holds, or the formula does". `helpers` gives unused atoms."""
    for conjunct in parts(AND, formula):
        literals = list(given)
        conjunctions = []
        for disjunct in parts(OR, conjunct):
            if isinstance(disjunct, int):
                literals.append(disjunct)
            else:
                conjunctions.append(disjunct)
        if not conjunctions:
            yield _clause(literals, axiom)
            continue
        # Multiplying out one that has a negation gives its clauses a body, so that most questions never look at them.
        *named, multiplied_out = sorted(conjunctions, key=has_negation)
        for conjunction in named:
            helper = next(helpers)
            literals.append(helper)
            yield from clauses(conjunction, helpers, axiom, (~helper,))
        if len(literals) > _LONGEST_COPIED:
            helper = next(helpers)
            yield _clause([~helper, *literals], axiom)
            literals = [helper]
        yield from clauses(multiplied_out, helpers, axiom, tuple(literals))


def _clause(literals: list[int], axiom: int) -> TypeClause:
    """The clause that says that one of the literals holds."""
    body = []
    head: dict[int, None] = {}
    for literal in literals:
        if literal < 0:
            body.append(~literal)
        else:
            head[literal] = None
    return TypeClause(tuple(body), head, axiom)


class Theory:
    """All that a signature says about its atoms.

    Besides clauses it has two things that would take a clause for each pair of atoms: groups, of whose atoms at most
    one is true, and the taxonomy. A group is known by the number of its axiom.
    """

    def __init__(self, taxonomy: Taxonomy, constants: dict[int, int], limits: Limits) -> None:
        self.taxonomy = taxonomy
        self.constants = constants  # each constant, with the built-in type it lies under
        self.limits = limits
        self.axioms: list[TypeAxiom] = []
        self.unconditional: list[TypeClause] = []  # the clauses with an empty body
        self.watches: dict[int, list[TypeClause]] = {}  # every other one, under one atom of its body
        self.groups: dict[int, list[int]] = {}  # the groups that each atom is in
        self._unused_helper = FIRST_HELPER

    def clauses_of(self, question: Formula) -> Iterator[TypeClause]:
        return clauses(question, count(self._unused_helper))

    def add(self, axiom: TypeAxiom) -> None:
        number = len(self.axioms)
        self.axioms.append(axiom)
        helpers = count(self._unused_helper)
        found = list(clauses(axiom.formula, helpers, number))
        members: set[int] = set()
        for member in axiom.disjoint:
            if is_atom(member) and member not in members:
                atom = member
            else:  # a group holds distinct atoms, so a helper that the member implies takes its place
                atom = next(helpers)
                found += clauses(either(negate(member), atom), helpers, number)
            members.add(atom)
            self.groups.setdefault(atom, []).append(number)
        self._unused_helper = next(helpers)
        for clause in found:
            if clause.body:
                shortest_watch_list = min([self.watches.setdefault(atom, []) for atom in clause.body], key=len)
                shortest_watch_list.append(clause)
            else:
                self.unconditional.append(clause)
