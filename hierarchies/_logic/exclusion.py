"""Finding, among thousands of things, the few that could meet a given one, without asking the solver about each.

Most types that can't meet are kept apart by one group of exclusive atoms: the members of a partition, or the constants.
A formula's *memberships* say, for each group of which it needs a member, which ones would do. With `case = nom | acc |
dat`, the formula `nom ; acc` needs one of {nom, acc}. Two formulas that need different members of a group are disjoint.
The test is sound but not complete, so what passes it must still be tried.

An `ExclusionIndex` applies it to many things at once. Sets of them are the bits of an integer.

>>> nom, acc, dat = (frozenset([atom]) for atom in range(3))
>>> index = ExclusionIndex([{"case": nom}, {"case": acc | dat}, {}])
>>> list(positions(index.compatible({"case": dat})))
[1, 2]
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Generic, TypeVar

from hierarchies._logic.clauses import CONSTANTS_GROUP
from hierarchies._logic.formula import AND, Formula, operands, operator_of
from hierarchies._logic.solver import Solver

Key = TypeVar("Key", bound=Hashable)
Memberships = dict[int, frozenset[int]]  # from a group to atoms

_REMEMBERED_FROM = 64  # positions; the bits of a smaller set are quick to make, and would take more room than it does


class MembershipFinder:
    """Works out the memberships of formulas, from what their atoms entail without a choice."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self._of_atoms: dict[int, Memberships] = {}

    def of(self, formula: Formula) -> Memberships:
        if isinstance(formula, int):
            return self._of_atom(formula) if formula >= 0 else {}
        parts = [self.of(operand) for operand in operands(formula)]
        return _of_conjunction(parts) if operator_of(formula) == AND else _of_disjunction(parts)

    def _of_atom(self, atom: int) -> Memberships:
        if atom not in self._of_atoms:
            found = {}
            for forced in self._solver.forced(atom):
                for group in self._solver.groups.get(forced, ()):
                    found[group] = frozenset([forced])
                if forced in self._solver.constants:
                    found[CONSTANTS_GROUP] = frozenset([forced])
            self._of_atoms[atom] = found
        return self._of_atoms[atom]


def _of_conjunction(parts: list[Memberships]) -> Memberships:
    found: Memberships = {}
    for part in parts:
        for group, members in part.items():
            found[group] = found[group] & members if group in found else members
    return found


def _of_disjunction(parts: list[Memberships]) -> Memberships:
    groups = parts[0] if parts else ()
    return {
        group: frozenset().union(*(part[group] for part in parts))
        for group in groups
        if all(group in part for part in parts)
    }


class Buckets(Generic[Key]):
    """For each key, the things that have it. A thing is known by its position."""

    def __init__(self, keys_of_each: Iterable[Iterable[Key]]) -> None:
        self._positions: dict[Key, list[int]] = {}
        self._bits: dict[Key, int] = {}
        for position, keys in enumerate(keys_of_each):
            for key in keys:
                self._positions.setdefault(key, []).append(position)

    def having(self, key: Key) -> int:
        if key in self._bits:
            return self._bits[key]
        found = self._positions.get(key)
        if found is None:
            return 0
        bits = as_bits(found)
        if len(found) >= _REMEMBERED_FROM:
            self._bits[key] = bits
        return bits

    def having_any(self, keys: Iterable[Key]) -> int:
        bits = 0
        for key in keys:
            bits |= self.having(key)
        return bits


class ExclusionIndex(Generic[Key]):
    """The memberships of many things. A key is a group, or whatever else has values that exclude each other."""

    def __init__(self, things: Sequence[Mapping[Key, frozenset[int]]]) -> None:
        self.everything = (1 << len(things)) - 1
        self._groups = Buckets(things)
        self._members = Buckets([(key, member) for key in thing for member in thing[key]] for thing in things)

    def compatible(self, memberships: Mapping[Key, frozenset[int]]) -> int:
        """The things that no group keeps apart from these memberships."""
        bits = self.everything
        for key, members in memberships.items():
            if in_group := self._groups.having(key):
                bits &= ~in_group | self._members.having_any((key, member) for member in members)
        return bits


def as_bits(some_positions: Sequence[int]) -> int:
    if len(some_positions) == 1:
        return 1 << some_positions[0]
    octets = bytearray(max(some_positions, default=0) // 8 + 1)
    for position in some_positions:
        octets[position // 8] |= 1 << position % 8
    return int.from_bytes(octets, "little")


def positions(bits: int) -> Iterator[int]:
    """The positions of the bits that are set, in rising order."""
    if bits.bit_count() == 1:
        yield bits.bit_length() - 1
        return
    digits = bin(bits)
    digit = digits.rfind("1")
    while digit >= 0:
        yield len(digits) - 1 - digit
        digit = digits.rfind("1", 0, digit)
