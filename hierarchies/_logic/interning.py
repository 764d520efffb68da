"""One number for each class of equivalent formulas.

The kernel compares types by their numbers, so formulas that mean the same must get the same one, however they are
written. Testing a new formula against every known type would take ever longer. Instead:

1. Equivalent formulas entail the same atoms (their backbone), so a formula is filed under those. Mostly it is alone.
2. Formulas that share them are the leaves of a decision tree. Each test is a model, in which a formula is true or
   false; the solver isn't needed for that. A new formula can be equivalent only to the leaf that it arrives at.
3. The solver looks for a model of just one of the two. If there is none, they are one type. If there is one, it becomes
   the test that tells them apart.

So a new formula costs a few calls of the solver, however many types exist already. With `case = nom | acc | dat`, the
three formulas below all entail only `case`. The first two are one type, and a model tells the third from them.

>>> from hierarchies._logic.axioms import Axioms
>>> from hierarchies._logic.formula import either
>>> from tfs_base.limits import Limits
>>> axioms = Axioms(Limits())
>>> case, nom, acc, dat = map(axioms.atom, ["case", "nom", "acc", "dat"])
>>> axioms.divide(case, [nom, acc, dat], None, exhaustive=True, disjoint=True)
>>> types = TypeTable(axioms.solver)
>>> types.intern(either(acc, dat)), types.intern(both(case, ~nom)), types.intern(either(nom, dat))
(2, 2, 3)
"""

from __future__ import annotations

from hierarchies._hierarchy import BOTTOM, TOP
from hierarchies._logic.formula import AND, FALSE, TRUE, Formula, both, holds, negate, parts
from hierarchies._logic.solver import Solver


class _DecisionTree:
    """A leaf that holds a type, until it is split. From then on it has a model to test formulas in, and branches."""

    __slots__ = ("branches", "model", "type")
    branches: dict[bool, _DecisionTree]  # by a formula's truth in the model

    def __init__(self, type_: int) -> None:
        self.type = type_
        self.model: frozenset[int] | None = None

    def leaf_for(self, formula: Formula) -> _DecisionTree:
        tree = self
        while tree.model is not None:
            tree = tree.branches[holds(formula, tree.model)]
        return tree

    def split(self, model: frozenset[int], new_type: int, new_formula: Formula) -> None:
        """Put a new type beside this leaf's. Just one of the two is true in the model."""
        truth = holds(new_formula, model)
        self.branches = {truth: _DecisionTree(new_type), not truth: _DecisionTree(self.type)}
        self.model = model


class TypeTable:
    """The types that have been met so far. It is not safe between threads: its signature holds the lock."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.formulas: list[Formula] = [FALSE]  # for each type, the formula that it was first met as
        self.entailed: list[dict[int, None]] = [{}]  # for each type, the atoms it entails, the more specific ones first
        self._types: dict[Formula, int] = {FALSE: BOTTOM}
        self._trees: dict[frozenset[int], _DecisionTree] = {}
        if self.intern(TRUE) != TOP:  # the axioms contradict each other, which `empty_types` reports
            self._add(TRUE, {})

    def entails(self, formula: Formula, consequence: Formula) -> bool:
        return self.solver.model(both(formula, negate(consequence))) is None

    def intern(self, formula: Formula) -> int:
        """The number of the type that the formula means."""
        type_ = self._types.get(formula)
        if type_ is None:
            type_ = self._types[formula] = self._find_or_add(formula)
        return type_

    def _find_or_add(self, formula: Formula) -> int:
        entailed = self._entailed_atoms(formula)
        if entailed is None:
            return BOTTOM
        backbone = frozenset(entailed)
        tree = self._trees.get(backbone)
        if tree is None:
            type_ = self._add(formula, entailed)
            self._trees[backbone] = _DecisionTree(type_)
            return type_
        leaf = tree.leaf_for(formula)
        known = self.formulas[leaf.type]
        if backbone.issuperset(parts(AND, both(formula, known))):  # each is then just the conjunction of those atoms
            return leaf.type
        model = self._model_of_just_one(formula, known)
        if model is None:
            return leaf.type
        type_ = self._add(formula, entailed)
        leaf.split(model, type_, formula)
        return type_

    def _add(self, formula: Formula, entailed: dict[int, None]) -> int:
        self.formulas.append(formula)
        self.entailed.append(entailed)
        return len(self.formulas) - 1

    def _model_of_just_one(self, first: Formula, second: Formula) -> frozenset[int] | None:
        """A model in which two formulas differ, or None if they are equivalent."""
        model = self.solver.model(both(first, negate(second))) or self.solver.model(both(second, negate(first)))
        return None if model is None else frozenset(model.true)

    def _entailed_atoms(self, formula: Formula) -> dict[int, None] | None:
        """The atoms that are true in every model of the formula, or None if it has no model.

        They are among those of any one model. A model without one doubtful atom rules out all others that it lacks too.
        """
        model = self.solver.model(formula)
        if model is None:
            return None
        entailed = dict.fromkeys(model.true[: model.forced])
        doubtful = dict.fromkeys(model.true[model.forced :])
        while doubtful:
            candidate = next(iter(doubtful))
            counterexample = self.solver.model(both(formula, ~candidate), avoid=doubtful)
            if counterexample is None:
                del doubtful[candidate]
                entailed[candidate] = None
            else:
                doubtful = dict.fromkeys(atom for atom in counterexample.true if atom in doubtful)
        return entailed

    def equivalent_atoms(self, type_: int) -> list[int]:
        """The names that mean just this type, in order of declaration."""
        formula = self.formulas[type_]
        equivalent = []
        wider: set[int] = set()  # atoms that are true in some model outside the type
        for atom in self.entailed[type_]:
            if atom in wider:
                continue
            counterexample = None if atom == formula else self.solver.model(both(atom, negate(formula)))
            if counterexample is None:
                equivalent.append(atom)
            else:
                wider.update(counterexample.true)
        return sorted(equivalent)
