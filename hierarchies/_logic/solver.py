"""Satisfiability under a signature, by growing one small model.

Every question about types comes down to whether a formula has a model. A signature may have tens of thousands of
atoms, and an ordinary SAT solver gives each a value for every question. But nearly all of them can simply be false.
So here every atom is false until a clause needs it, and a question costs only what the types in it inherit.

Take `head = noun | verb.` and `finite < verb.` They give the clauses

    head -> noun or verb        noun -> head        verb -> head        finite -> verb

and the group "at most one of noun and verb". To satisfy `finite`, make it true. That fires `finite -> verb`, and then
`verb -> head`. Now `head -> noun or verb` fires, but it holds already: {finite, verb, head} is a model. To satisfy
`head & ~noun`, that clause leaves a choice. `noun` is tried, conflicts with the question and is undone; `verb` works.

>>> from hierarchies._logic.formula import both, either
>>> from hierarchies._logic.taxonomy import Taxonomy
>>> from tfs_base.limits import Limits
>>> head, noun, verb, finite = range(4)
>>> solver = Solver(Taxonomy(), {}, Limits())
>>> solver.add(TypeAxiom(both(either(~head, noun, verb), either(~noun, head), either(~verb, head)), [noun, verb]))
>>> solver.add(TypeAxiom(either(~finite, verb)))
>>> solver.model(finite) == Model([finite, verb, head], forced=3)
True
>>> solver.model(both(head, ~noun)) == Model([head, verb], forced=1)
True
>>> solver.model(both(finite, noun)) is None
True

This is model generation in the manner of SATCHMO (Manthey and Bry, 1988) and of hyper-tableaux (Baumgartner, Furbach
and Niemelä, 1996): chain forwards, and split only on the head of a clause whose body is true. It aims at minimal
models, but doesn't check that a later choice hasn't made an earlier one needless.

- Clauses with one atom in the head fire by unit propagation. A clause watches one false atom of its body, and is looked
  at only when that atom becomes true. `clauses` makes them, with Plaisted-Greenbaum helpers for nested formulas.
- Backtracking is chronological and learns no clauses. When a clause first runs out of options, the search restarts and
  decides that clause first. The rare question that keeps running into conflicts goes to python-sat.
- An unsatisfiable core is found by deletion: leave some axioms out, and keep them out if there is still no model.
"""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator
from itertools import chain
from typing import NamedTuple, TypeVar

from hierarchies._logic.clauses import CONSTANTS_GROUP, FIRST_HELPER, NO_AXIOM, Theory, TypeAxiom, TypeClause
from hierarchies._logic.formula import Formula

Member = TypeVar("Member")

_CONFLICTS = 200  # after so many, a solver that learns clauses is quicker
_LONGEST_READABLE_CORE = 200  # nobody reads a longer proof, so no time is spent on making it minimal


class Model(NamedTuple):
    true: list[int]  # in the order of their derivation
    forced: int  # so many of them, from the start, needed no choice


class Solver(Theory):
    """A theory that answers questions. Asking changes nothing in it."""

    def model(self, formula: Formula, avoid: Container[int] = ()) -> Model | None:
        """A small model of the formula, with few atoms of `avoid`, or None if it has none."""
        return _ModelSearch(self, formula, avoid).run()

    def forced(self, formula: Formula) -> list[int]:
        """Some atoms that the formula entails: those that follow without a choice."""
        search = _ModelSearch(self, formula, ())
        search.start()
        return list(search.true)

    def core(self, formula: Formula) -> list[TypeAxiom]:
        """Axioms under which an unsatisfiable formula stays so. None can be spared, unless there are very many."""

        def refute(axioms: list[TypeAxiom]) -> bool:
            return self._with_only(axioms).model(formula) is None

        search = _ModelSearch(self, formula, ())
        search.run()
        kept = [self.axioms[number] for number in sorted(search.used_axioms - {NO_AXIOM})]
        if not refute(kept):  # python-sat finished the proof, and doesn't say what it used
            kept = self.axioms
        block_size = len(kept)
        while True:
            block_size = (block_size + 1) // 2
            kept = drop_blocks(kept, block_size, refute)
            if block_size <= 1 or len(kept) > _LONGEST_READABLE_CORE:
                return kept

    def _with_only(self, axioms: Iterable[TypeAxiom]) -> Solver:
        solver = Solver(self.taxonomy, self.constants, self.limits)
        for axiom in axioms:
            solver.add(axiom)
        return solver


def drop_blocks(members: list[Member], size: int, enough: Callable[[list[Member]], bool]) -> list[Member]:
    """Go through the members `size` at a time, and drop each block without which the rest are enough.

    >>> drop_blocks([1, 2, 3, 4, 5], 2, lambda rest: 3 in rest)
    [3, 4]
    """
    start = 0
    while start < len(members):
        rest = members[:start] + members[start + size :]
        if enough(rest):
            members = rest
        else:
            start += size
    return members


class _ChoicePoint:
    """A clause that is being decided, the atoms of its head that are still to be tried, and the state to go back to."""

    __slots__ = ("checked", "clause", "common", "disjunction_count", "group_count", "options", "true_count")

    def __init__(self, search: _ModelSearch, clause: TypeClause, options: Iterator[int]) -> None:
        self.clause = clause
        self.options = options
        self.true_count = len(search.true)
        self.group_count = len(search.filled_groups)
        self.disjunction_count = len(search.disjunctions)
        self.checked = search.checked
        self.common = search.common


class _ModelSearch:
    """The search for a model of one formula. Its dicts are ordered sets, which are undone by popping their ends."""

    def __init__(self, theory: Theory, formula: Formula, avoid: Container[int]) -> None:
        self.theory = theory
        self.formula = formula
        self.avoid = avoid
        # The model so far
        self.true: dict[int, None] = {}
        self.filled_groups: dict[int, None] = {}  # those that have their one true member
        self.common: frozenset[int] | None = None  # what lies under all the true atoms of the taxonomy
        self.disjunctions: list[TypeClause] = []  # the clauses that have fired and have several atoms in the head
        self.checked = 0  # so many of them, from the start, have been decided or found to hold
        self.choices: list[_ChoicePoint] = []
        # What backtracking doesn't undo
        # In addition to the theory's, which all searches share. Each is under its id, so that no visit adds it again.
        self.watches: dict[int, dict[int, TypeClause]] = {}
        self.hard_clauses: list[TypeClause] = []  # those that have run out of options, the latest first
        self.conflicts = 0
        self.used_axioms: set[int] = set()

    def start(self) -> bool:
        """Make true all that follows without a choice. False on a conflict."""
        queue: list[int] = []
        for clause in (*self.theory.clauses_of(self.formula), *self.theory.unconditional):
            if not self._visit(clause, queue):
                return False
        return self._propagate(queue)

    def run(self) -> Model | None:
        if not self.start():
            return None
        forced = self._true_without_helpers()
        while clause := self._next_undecided():
            self.choices.append(_ChoicePoint(self, clause, self._options(clause)))
            if not self._choose():
                return self._ask_python_sat(forced) if self.conflicts > _CONFLICTS else None
        return Model(self._true_without_helpers(), len(forced))

    def _true_without_helpers(self) -> list[int]:
        return [atom for atom in self.true if atom < FIRST_HELPER]

    def _ask_python_sat(self, forced: list[int]) -> Model | None:
        from hierarchies._logic.sat import hard_model  # python-sat is slow to import, and seldom needed

        true = hard_model(self.theory, self.formula)
        if true is None:
            return None
        return Model(list(dict.fromkeys(forced + true)), len(forced))

    # Choosing

    def _next_undecided(self) -> TypeClause | None:
        """A clause whose body is true and whose head isn't yet. If there is none, the true atoms are a model."""
        true = self.true.keys()
        for clause in self.hard_clauses:
            if all(atom in true for atom in clause.body) and true.isdisjoint(clause.head.keys()):
                return clause
        while self.checked < len(self.disjunctions):
            clause = self.disjunctions[self.checked]
            self.checked += 1
            if true.isdisjoint(clause.head.keys()):
                return clause
        return None

    def _options(self, clause: TypeClause) -> Iterator[int]:
        """The atoms of the head in their order, except that the first that is not to be avoided comes first."""
        if self.avoid:
            for preferred in clause.head:
                if preferred not in self.avoid:
                    others = (atom for atom in clause.head if atom != preferred)
                    return chain((preferred,), others)
        return iter(clause.head)

    def _choose(self) -> bool:
        """Try the options of the latest choice, backtracking as need be, until one fits or the search restarts.

        False if no options are left at all, or if there have been too many conflicts.
        """
        choices = self.choices
        while True:
            choice = choices[-1]
            atom = next(choice.options, None)
            if atom is not None and self._propagate([atom]):
                return True
            self.conflicts += 1
            if self.conflicts > _CONFLICTS:
                return False
            if atom is None:
                choices.pop()
                if not choices:
                    return False
                if not any(choice.clause is known for known in self.hard_clauses):
                    self._restart_with(choice.clause)
                    return True
            self._go_back_to(choices[-1])

    def _restart_with(self, clause: TypeClause) -> None:
        """Undo all choices, and decide this clause first from now on: they may have nothing to do with its failure."""
        self.hard_clauses.insert(0, clause)
        self._go_back_to(self.choices[0])
        self.choices.clear()

    def _go_back_to(self, choice: _ChoicePoint) -> None:
        while len(self.true) > choice.true_count:
            self.true.popitem()
        while len(self.filled_groups) > choice.group_count:
            self.filled_groups.popitem()
        del self.disjunctions[choice.disjunction_count :]
        self.checked = max(0, choice.checked - 1)  # the choice's own clause is undecided again
        self.common = choice.common

    # Propagating

    def _visit(self, clause: TypeClause, queue: list[int]) -> bool:
        """Let a clause watch a false atom of its body, or fire it if there is none. False on a conflict."""
        for atom in clause.body:
            if atom not in self.true:
                self.watches.setdefault(atom, {})[id(clause)] = clause
                return True
        self.used_axioms.add(clause.axiom)
        if len(clause.head) > 1:
            self.disjunctions.append(clause)
        else:
            queue.extend(clause.head)
        return bool(clause.head)

    def _propagate(self, queue: list[int]) -> bool:  # noqa: C901 - the innermost loop of every question about types
        """Make the atoms true, with all that follows from them. False on a conflict."""
        theory = self.theory
        true = self.true
        for atom in queue:  # which grows meanwhile
            if atom in true:
                continue
            true[atom] = None

            groups = theory.groups.get(atom, ())
            if atom in theory.constants:
                groups = [*groups, CONSTANTS_GROUP]
                queue.append(theory.constants[atom])
            for group in groups:
                if group in self.filled_groups:
                    self.used_axioms.add(group)
                    return False
                self.filled_groups[group] = None

            if atom in theory.taxonomy.parents:
                self.common = theory.taxonomy.narrow(self.common, atom, queue)
                if not self.common:
                    return False

            for clause in theory.watches.get(atom, ()):
                if not self._visit(clause, queue):
                    return False
            if atom in self.watches:
                for clause in self.watches[atom].values():
                    if not self._visit(clause, queue):
                        return False
        return True
