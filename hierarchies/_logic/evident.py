"""What can be read off the atoms that a type entails, without a search for a model.

A lexicon has thousands of relations, and each is asked the same few questions: whether it lies in a feature's domain,
such as `relation ; pair`, and whether it can be an `ego_rel`. Its atoms nearly always tell. An atom holds if it is
among them, and fails if it needs another member of a group than the one that is among them.

>>> from hierarchies._logic.axioms import Axioms
>>> from hierarchies._logic.formula import either
>>> from tfs_base.limits import Limits
>>> axioms = Axioms(Limits())
>>> head, noun, verb, plural = map(axioms.atom, ["head", "noun", "verb", "plural"])
>>> axioms.divide(head, [noun, verb], None, exhaustive=True, disjoint=True)
>>> evidence = Evidence(axioms.solver, MembershipFinder(axioms.solver))
>>> evidence.proves(either(~verb, plural), {noun, head}), evidence.refutes(verb, {noun, head})
(True, True)

Both tests are sound, and neither is complete. What they leave open goes to the solver.

>>> evidence.proves(plural, {noun, head}), evidence.refutes(plural, {noun, head})
(False, False)
"""

from __future__ import annotations

from collections.abc import Collection

from hierarchies._logic.exclusion import MembershipFinder
from hierarchies._logic.formula import AND, Formula, negate, operands, operator_of
from hierarchies._logic.solver import Solver


class Evidence:
    """`entailed` is always all the atoms that one type entails."""

    def __init__(self, solver: Solver, finder: MembershipFinder) -> None:
        self._groups = solver.groups
        self._finder = finder

    def proves(self, formula: Formula, entailed: Collection[int]) -> bool:
        if isinstance(formula, int):
            return formula in entailed if formula >= 0 else self._excludes(~formula, entailed)
        is_conjunction = operator_of(formula) == AND
        for operand in operands(formula):
            if self.proves(operand, entailed) != is_conjunction:
                return not is_conjunction
        return is_conjunction

    def refutes(self, formula: Formula, entailed: Collection[int]) -> bool:
        return self.proves(negate(formula), entailed)

    def _excludes(self, atom: int, entailed: Collection[int]) -> bool:
        if atom in entailed:
            return False
        needed = self._finder.of(atom)
        for own in entailed:
            for group in self._groups.get(own, ()):
                if group in needed and own not in needed[group]:
                    return True
        return False
