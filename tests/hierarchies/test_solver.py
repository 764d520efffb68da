"""The type solver and its fallback on python-sat, against truth tables."""

import itertools
import os
import random
import signal
import threading

import pytest

from hierarchies._logic.clauses import TypeAxiom
from hierarchies._logic.evident import Evidence
from hierarchies._logic.exclusion import MembershipFinder
from hierarchies._logic.formula import AND, TRUE, both, either, negate
from hierarchies._logic.interning import TypeTable
from hierarchies._logic.sat import hard_model
from hierarchies._logic.shortest import short_forms
from hierarchies._logic.solver import Solver, _ModelSearch
from hierarchies._logic.taxonomy import Taxonomy
from tfs_base.limits import Limits

ATOMS = range(6)
WORLDS = [frozenset(itertools.compress(ATOMS, bits)) for bits in itertools.product((0, 1), repeat=len(ATOMS))]
SEEDS = range(25)


def is_true(formula, world):
    if isinstance(formula, int):
        return formula in world if formula >= 0 else ~formula not in world
    operator, *operands = formula
    values = [is_true(operand, world) for operand in operands]
    return all(values) if operator == AND else any(values)


def worlds_of(formula, axioms):
    def allows(axiom, world):
        return is_true(axiom.formula, world) and sum(is_true(member, world) for member in axiom.disjoint) <= 1

    return frozenset(w for w in WORLDS if is_true(formula, w) and all(allows(axiom, w) for axiom in axioms))


def random_formula(rng, depth=2):
    if depth == 0:
        atom = rng.choice(ATOMS)
        return rng.choice([atom, atom, ~atom])
    return rng.choice([both, either])(*(random_formula(rng, rng.randrange(depth)) for _ in range(rng.randint(2, 3))))


def solver_of(axioms, taxonomy=None, constants=None):
    solver = Solver(taxonomy or Taxonomy(), constants or {}, Limits())
    for axiom in axioms:
        solver.add(axiom)
    return solver


def random_problem(seed):
    """Axioms that the world without any true atom satisfies, and questions."""
    rng = random.Random(seed)
    axioms = [TypeAxiom(either(~rng.choice(ATOMS), random_formula(rng))) for _ in range(3)]
    axioms.append(TypeAxiom(TRUE, [*rng.sample(ATOMS, 2), both(rng.choice(ATOMS), random_formula(rng, 1))]))
    return axioms, [random_formula(rng) for _ in range(12)]


def own_search(solver, formula):
    model = solver.model(formula)
    return None if model is None else model.true


both_searches = pytest.mark.parametrize("search", [own_search, hard_model])


@both_searches
@pytest.mark.parametrize("seed", SEEDS)
def test_a_model_is_found_just_when_there_is_one(seed, search):
    axioms, questions = random_problem(seed)
    solver = solver_of(axioms)
    for question in questions:
        true = search(solver, question)
        if true is None:
            assert not worlds_of(question, axioms)
        else:
            assert frozenset(true) in worlds_of(question, axioms)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_core_refutes_the_question_and_needs_all_its_axioms(seed):
    axioms, questions = random_problem(seed)
    for question in questions:
        if not worlds_of(question, axioms):
            core = solver_of(axioms).core(question)
            assert not worlds_of(question, core)
            for index in range(len(core)):
                assert worlds_of(question, core[:index] + core[index + 1 :])


@pytest.mark.parametrize("seed", SEEDS)
def test_formulas_have_one_number_just_when_they_are_equivalent(seed):
    axioms, questions = random_problem(seed)
    types = TypeTable(solver_of(axioms))
    questions += [both(either(0, ~0), question) for question in questions]
    meanings = {question: worlds_of(question, axioms) for question in questions}
    for a, b in itertools.combinations(questions, 2):
        assert (types.intern(a) == types.intern(b)) == (meanings[a] == meanings[b])


@pytest.mark.parametrize("seed", SEEDS)
def test_a_type_entails_the_atoms_of_all_its_models(seed):
    axioms, questions = random_problem(seed)
    types = TypeTable(solver_of(axioms))
    for question in questions:
        if worlds := worlds_of(question, axioms):
            assert set(types.entailed[types.intern(question)]) == frozenset.intersection(*worlds)


@pytest.mark.parametrize("seed", SEEDS)
def test_short_forms_mean_their_type(seed):
    axioms, questions = random_problem(seed)
    types = TypeTable(solver_of(axioms))
    for question in questions:
        if worlds := worlds_of(question, axioms):
            assert {worlds_of(form, axioms) for form in short_forms(types, types.intern(question))} == {worlds}


@pytest.mark.parametrize("seed", SEEDS)
def test_what_is_evident_from_a_type_s_atoms_holds_in_all_its_models(seed):
    axioms, questions = random_problem(seed)
    solver = solver_of(axioms)
    types, evidence = TypeTable(solver), Evidence(solver, MembershipFinder(solver))
    formulas = [*ATOMS, *questions]
    for formula in formulas:
        entailed, worlds = types.entailed[types.intern(formula)], worlds_of(formula, axioms)
        for other in formulas:
            truths = {is_true(other, world) for world in worlds}
            assert not (evidence.proves(other, entailed) and False in truths)
            assert not (evidence.refutes(other, entailed) and True in truths)


def test_a_formula_without_a_cover_loses_its_redundant_parts():
    types = TypeTable(solver_of([]))
    just_one = either(both(0, ~1), both(~0, 1))
    assert short_forms(types, types.intern(either(both(0, ~1, 2), just_one))) == [just_one]


def test_a_long_disjunction_with_a_conjunction_keeps_its_meaning():
    many = range(2, 14)
    solver = solver_of([TypeAxiom(either(*many, both(0, 1)))])
    assert set(solver.model(negate(either(*many))).true) == {0, 1}
    assert solver.model(both(negate(either(*many)), ~1)) is None


def test_a_member_that_a_group_has_twice_is_empty():
    assert solver_of([TypeAxiom(TRUE, [0, 1, 0])]).model(0) is None


def test_a_model_avoids_what_it_is_told_to_unless_it_must():
    solver = solver_of([])
    assert solver.model(either(0, 1, 2), avoid={0}).true == [1]
    assert solver.model(both(either(0, 1), ~1), avoid={0}).true == [0]


def test_a_restart_returns_to_the_clause_that_was_being_decided():
    # The second clause fails after the choice of 0, and is then decided first. The first must still be satisfied.
    solver = solver_of([TypeAxiom(either(~0, ~2)), TypeAxiom(either(~0, ~3))])
    assert set(solver.model(both(either(0, 1), either(2, 3))).true) == {1, 2}


@both_searches
def test_constants_are_distinct_and_lie_under_their_built_in_type(search):
    solver = solver_of([], constants={1: 0, 2: 0})
    assert search(solver, both(1, 2)) is None
    assert set(search(solver, 1)) == {0, 1}


@both_searches
def test_names_of_a_taxonomy_meet_only_in_their_common_descendants(search):
    i, p, e, x, h = range(5)
    taxonomy = Taxonomy()
    for name, parents in {i: [], p: [], e: [i], x: [i, p], h: [p]}.items():
        taxonomy.add(name, parents)
    solver = solver_of([], taxonomy)
    assert set(search(solver, both(i, p))) == {i, p, x}
    assert search(solver, both(i, p, ~x)) is None
    assert search(solver, both(e, p)) is None
    assert set(search(solver, both(either(e, h), p))) == {p, h}


@both_searches
def test_any_two_members_of_a_group_exclude_each_other(search):
    solver = solver_of([TypeAxiom(TRUE, range(4))])
    for pair in itertools.combinations(range(4), 2):
        assert search(solver, both(*pair, either(*range(4)))) is None


def pigeonhole(holes):
    """A solver, and the question whether one pigeon too many can each have a hole."""
    pigeons = [range(pigeon * holes, (pigeon + 1) * holes) for pigeon in range(holes + 1)]
    solver = Solver(Taxonomy(), {}, Limits(solver_budget=10**9))
    for hole in zip(*pigeons, strict=True):
        for a, b in itertools.combinations(hole, 2):
            solver.add(TypeAxiom(either(~a, ~b)))
    return solver, both(*(either(*pigeon) for pigeon in pigeons))


def test_watch_lists_grow_neither_within_a_question_nor_from_one_to_the_next():
    solver, question = pigeonhole(4)
    before = {atom: list(watching) for atom, watching in solver.watches.items()}
    search = _ModelSearch(solver, question, ())
    assert search.run() is None
    assert search.conflicts > 50
    for atom, watching in search.watches.items():
        assert len(watching) <= 4, f"only four clauses mention {atom}"
    assert solver.watches == before


@pytest.mark.skipif(os.name == "nt", reason="there, `os.kill` ends the process")
def test_ctrl_c_in_a_hard_question_is_a_keyboard_interrupt():
    solver, question = pigeonhole(13)
    old_interrupt = signal.signal(signal.SIGINT, signal.default_int_handler)
    timer = threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT))
    try:
        with pytest.raises(KeyboardInterrupt):
            timer.start()
            hard_model(solver, question)
    finally:
        timer.cancel()
        signal.signal(signal.SIGINT, old_interrupt)
