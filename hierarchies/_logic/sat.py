"""The hard propositional questions, put to python-sat.

It is given only the clauses that the question can fire, since all other atoms can stay false. The taxonomy has too many
clauses to state beforehand, so each model is checked against it, and a clause that the model breaks is added.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import count

from pysat.solvers import Minisat22

from hierarchies._logic.clauses import CONSTANTS_GROUP, FIRST_HELPER, NO_AXIOM, Theory, TypeClause
from hierarchies._logic.formula import Formula, atoms
from hierarchies._logic.taxonomy import Taxonomy
from tfs_base.errors import LimitError
from tfs_base.limits import exceeded

_SLICE = 5_000  # conflicts between two chances for Ctrl-C
_PLACES_NAMED = 3  # in the error for a question that is too hard


def hard_model(theory: Theory, formula: Formula) -> list[int] | None:
    """The true atoms of a model of the formula, or None if it has none."""
    relevant, reached = _relevant_part(theory, formula)
    variables = {atom: variable for variable, atom in enumerate(reached, 1)}  # python-sat counts from 1
    with Minisat22() as sat:
        for clause in relevant:
            sat.add_clause(_literals(clause, variables))
        sat.append_formula(_group_clauses(theory, variables))
        budget = theory.limits.solver_budget
        while budget > 0:
            sat.conf_budget(min(budget, _SLICE))
            satisfiable = sat.solve_limited(expect_interrupt=True)  # or it takes over SIGINT, with an error of its own
            if satisfiable is None:
                budget -= _SLICE
                continue
            if not satisfiable:
                return None
            budget -= 1
            assignment = set(sat.get_model())
            true = [atom for atom in reached if variables[atom] in assignment]
            broken = _broken_clause(theory.taxonomy, true)
            if broken is None:
                return [atom for atom in true if atom < FIRST_HELPER]
            sat.add_clause(_literals(broken, variables))
    raise _too_hard(theory, relevant)


def _relevant_part(theory: Theory, formula: Formula) -> tuple[list[TypeClause], list[int]]:
    """The clauses whose bodies can come true, and their atoms."""
    relevant = [*theory.clauses_of(formula), *theory.unconditional]
    queue = sorted(set(atoms(formula))) + _atoms_in(relevant)
    reached: dict[int, None] = {}
    reached_in_taxonomy = 0
    for atom in queue:  # which grows meanwhile
        if atom in reached:
            continue
        reached[atom] = None
        new = [*theory.watches.get(atom, ()), *_inheritance(theory, atom)]
        relevant += new
        queue += _atoms_in(new)
        if atom in theory.taxonomy.parents:
            reached_in_taxonomy += 1
            if reached_in_taxonomy == 2:  # two of its names may imply any third
                queue += theory.taxonomy.parents
    return relevant, list(reached)


def _atoms_in(some_clauses: Iterable[TypeClause]) -> list[int]:
    found: list[int] = []
    for clause in some_clauses:
        found += clause.body
        found += clause.head
    return found


def _inheritance(theory: Theory, atom: int) -> list[TypeClause]:
    """Clauses that put a constant, or a name of the taxonomy, under its parents."""
    parents = [theory.constants[atom]] if atom in theory.constants else theory.taxonomy.parents.get(atom, [])
    return [TypeClause((atom,), {parent: None}, NO_AXIOM) for parent in parents]


def _literals(clause: TypeClause, variables: dict[int, int]) -> list[int]:
    return [-variables[atom] for atom in clause.body] + [variables[atom] for atom in clause.head]


def _group_clauses(theory: Theory, variables: dict[int, int]) -> Iterator[list[int]]:
    """Clauses that let at most one member of each group be true. This is the sequential, or ladder, encoding."""
    members: dict[int, list[int]] = {}
    for atom, variable in variables.items():
        for group in theory.groups.get(atom, ()):
            members.setdefault(group, []).append(variable)
        if atom in theory.constants:
            members.setdefault(CONSTANTS_GROUP, []).append(variable)
    unused_variables = count(len(variables) + 1)
    for first, *others in members.values():
        any_before = first
        for member in others:
            any_so_far = next(unused_variables)
            yield [-any_before, -member]
            yield [-any_before, any_so_far]
            yield [-member, any_so_far]
            any_before = any_so_far


def _broken_clause(taxonomy: Taxonomy, true: list[int]) -> TypeClause | None:
    """A clause that the taxonomy implies and that these true atoms break, if there is one."""
    model = set(true)
    body = []
    common = None
    for atom in true:
        if atom not in taxonomy.parents:
            continue
        body.append(atom)
        implied: list[int] = []
        common = taxonomy.narrow(common, atom, implied)
        if not common:
            return TypeClause(tuple(body), {}, NO_AXIOM)
        for consequence in implied:
            if consequence not in model:
                return TypeClause(tuple(body), {consequence: None}, NO_AXIOM)
    return None


def _too_hard(theory: Theory, relevant: list[TypeClause]) -> LimitError:
    axioms = [theory.axioms[clause.axiom] for clause in relevant if clause.axiom != NO_AXIOM]
    places = list(dict.fromkeys(str(axiom.location) for axiom in axioms if axiom.location))
    where = ", ".join(places[:_PLACES_NAMED]) or "this term"
    return exceeded(theory.limits, "solver_budget", f"the axioms from {where} on are too hard to decide")
