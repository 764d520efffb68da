"""The maximal sets of some structures that unify with each other.

One such set is found greedily: take each structure that still fits. Any other set has a member that this one lacks. So
the search branches on those members, and each branch takes one and bars the ones before it. A branch is steered in the
same way by any known set that has all it has taken, best by the one that leaves fewest members to branch on. This is
the pivot of Bron and Kerbosch's search for maximal cliques (1973), for conflicts that may have more than two parties.

Sets are the bits of a number.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tfs._backend import Graph, inequalities_of, size_of, tables_of, unify
from tfs._structure import FeatureStructure
from tfs_base.bits import bit_set, numbers_in
from tfs_base.limits import Limits, exceeded

# Work is counted in steps of the limit. Each of these takes about as long as one does.
_CELLS_PER_STEP = 20_000  # that the kernel unifies
_UNIFICATIONS_PER_STEP = 20  # however small
_NODES_PER_STEP = 10  # where Python code must look at them, for inequalities or a feature's several declarations
_COMPARISONS_PER_STEP = 50
_SETS_PER_STEP = 500
_CELLS_PER_NODE = 5


class Budget:
    """Counts work against the limit `steps`."""

    def __init__(self, limits: Limits, culprit: str) -> None:
        self._limits = limits
        self._culprit = culprit
        self._spent = 0.0

    def spend(self, steps: float) -> None:
        self._spent += steps
        if self._spent > self._limits.steps:
            raise exceeded(self._limits, "steps", self._culprit)

    def spend_on(self, structure: Graph) -> None:
        """One unification with a structure."""
        if inequalities_of(structure) or tables_of(structure).hierarchy.several:
            self.spend(1 + size_of(structure) / _CELLS_PER_NODE / _NODES_PER_STEP)
        else:
            self.spend(1 / _UNIFICATIONS_PER_STEP + size_of(structure) / _CELLS_PER_STEP)


class _Branch(NamedTuple):
    unified: FeatureStructure  # all that it has taken
    taken: int
    barred: int  # sets with one of these are another branch's to find
    excluded: int  # those, and the members that are known to imply one of them or not to fit


class MaximalSets:
    """The search. The base subsumes every member."""

    def __init__(self, base: FeatureStructure, members: Sequence[FeatureStructure], budget: Budget) -> None:
        self._base = base
        self._budget = budget
        # A weak member comes first, since to bar it is to bar all that imply it.
        implied = {id(member): self._implied_by(member, members) for member in members}
        self._members = sorted(members, key=lambda member: len(implied[id(member)]))
        self._implying = [
            bit_set(number for number, other in enumerate(self._members) if id(member) in implied[id(other)])
            for member in self._members
        ]
        self._all = (1 << len(members)) - 1

    def _implied_by(self, member: FeatureStructure, members: Sequence[FeatureStructure]) -> set[int]:
        return {id(other) for other in members if self._implies(member, other)}

    def _implies(self, structure: FeatureStructure, member: FeatureStructure) -> bool:
        if inequalities_of(member):
            self._budget.spend_on(member)
        self._budget.spend(1 / _COMPARISONS_PER_STEP + size_of(member) / _CELLS_PER_STEP / 2)
        return member.subsumes(structure)

    def _with(self, unified: FeatureStructure, number: int) -> FeatureStructure | None:
        self._budget.spend_on(unified)
        return unify(unified, self._members[number])

    def unifications(self) -> Iterator[FeatureStructure]:
        """That of each maximal set."""
        known: list[int] = []
        branches = [_Branch(self._base, 0, 0, 0)]
        while branches:
            branch = branches.pop()
            self._budget.spend(len(known) / _SETS_PER_STEP)
            pivots = [found for found in known if found & branch.taken == branch.taken]
            if not pivots:
                found, unified = self._grown(branch)
                known.append(found)
                pivots.append(found)
                yield unified
            undecided = self._all & ~branch.excluded
            lacking = min((undecided & ~pivot for pivot in pivots), key=int.bit_count)
            branches += reversed(self._split(branch, lacking))

    def _grown(self, branch: _Branch) -> tuple[int, FeatureStructure]:
        """A maximal set with all that a branch has taken, and its unification."""
        unified, taken, _barred, excluded = branch
        refuted = 0
        for number in [*numbers_in(self._all & ~excluded), *numbers_in(excluded)]:
            if refuted >> number & 1:
                continue
            result = self._with(unified, number)
            if result is None:
                refuted |= self._implying[number]
            else:
                unified = result
                taken |= 1 << number
        return taken, unified

    def _split(self, branch: _Branch, lacking: int) -> list[_Branch]:
        """A branch for each of some members that fits, and that implies none which is barred by then."""
        branches = []
        unified, taken, barred, excluded = branch
        unfit = 0  # for all the branches
        for number in numbers_in(lacking):
            if excluded >> number & 1:
                continue
            result = self._with(unified, number)
            if result is None or self._implies_any(result, branch.barred):
                unfit |= self._implying[number]
            elif not self._implies_any(result, barred & ~branch.barred):
                branches.append(_Branch(result, taken | 1 << number, barred, excluded))
                barred |= 1 << number
            excluded |= self._implying[number]
        return [each._replace(excluded=each.excluded | unfit) for each in branches]

    def _implies_any(self, structure: FeatureStructure, members: int) -> bool:
        return any(self._implies(structure, self._members[number]) for number in numbers_in(members))
