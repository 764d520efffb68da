"""Exactness where a feature has several declarations, or a constant has further types.

Each declaration is a clause over an arc: the node is outside the domain, or the value is in the range. Settling
narrows every node to just what some way of satisfying all the clauses leaves it. Propagation usually decides
everything; what stays open is searched, one connected group of clauses at a time.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from hierarchies._graphs import components
from hierarchies._hierarchy import BOTTOM, TOP
from hierarchies._signature import Signature
from tfs._backend import Workspace


class Conflict(NamedTuple):
    node: int
    found: int
    wanted: int
    features: list[int]  # whose declarations are involved


class _Clause(NamedTuple):
    node: int
    domain: int
    value: int
    values: int
    feature: int


def settle(signature: Signature, space: Workspace, roots: list[int]) -> Conflict | None:
    """Narrow the nodes under the roots, or say why nothing satisfies them."""
    nodes = space.reachable(roots)
    while True:
        # All the uses of one constant are one object.
        same: dict[int, int] = {}
        stands_for, types = {}, {}
        for node in nodes:
            type_ = space.type_of(node)
            constant = signature.constant(type_)
            first = stands_for[node] = same.setdefault(constant, node) if constant else node
            known = types.get(first, TOP)
            types[first] = signature.meet(known, type_)
            if not types[first]:
                return Conflict(node, type_, known, [])
        clauses = [
            _Clause(node, domain, stands_for[value], values, feature)
            for node in nodes
            for feature, value in space.arcs(node).items()
            for domain, values in signature.several.get(feature, ())
        ]
        if conflict := _Problem(signature, types, clauses).solve():
            return conflict
        changed = [node for node in nodes if types[stands_for[node]] != space.type_of(node)]
        for node in changed:
            space.narrow(node, types[stands_for[node]])
        if not any(signature.constant(space.type_of(node)) for node in changed):
            return None


class _Problem:
    def __init__(self, signature: Signature, types: dict[int, int], clauses: list[_Clause]) -> None:
        self.signature = signature
        self.types = types
        self.clauses = clauses
        self.trail: list[tuple[int, int]] = []
        self.cases = 0
        self.conflict: Conflict | None = None
        self.around: dict[int, list[_Clause]] = {}
        for clause in clauses:
            self.around.setdefault(clause.node, []).append(clause)
            self.around.setdefault(clause.value, []).append(clause)

    def solve(self) -> Conflict | None:
        if self._propagate(self.clauses):
            undecided = [clause for clause in self.clauses if not self._satisfied(clause)]
            if all(self._project(group) for group in components(undecided, lambda c: (c.node, c.value))):
                return None
        return self.conflict

    def _satisfied(self, clause: _Clause) -> bool:
        meet, value = self.signature.meet, self.types[clause.value]
        return not meet(self.types[clause.node], clause.domain) or meet(value, clause.values) == value

    def _narrow(self, node: int, type_: int) -> list[_Clause]:
        self.trail.append((node, self.types[node]))
        self.types[node] = self.signature.meet(self.types[node], type_)
        return self.around[node]

    def _undo(self, mark: int) -> None:
        while len(self.trail) > mark:
            node, type_ = self.trail.pop()
            self.types[node] = type_

    def _propagate(self, clauses: Iterable[_Clause]) -> bool:
        queue, meet = list(clauses), self.signature.meet
        for clause in queue:
            if not self._satisfied(clause):
                inside = meet(self.types[clause.node], clause.domain) == self.types[clause.node]
                possible = meet(self.types[clause.value], clause.values)
                if inside and not possible:
                    features = [other.feature for other in self.around[clause.node] + self.around[clause.value]]
                    self.conflict = Conflict(clause.value, self.types[clause.value], clause.values, features)
                    return False
                if inside:
                    queue += self._narrow(clause.value, clause.values)
                elif not possible:
                    queue += self._narrow(clause.node, self.signature.complement(clause.domain))
        return True

    def _project(self, group: list[_Clause]) -> bool:
        """Collect solutions until no node has a part left that some further solution could cover."""
        signature = self.signature
        covered = {node: BOTTOM for clause in group for node in (clause.node, clause.value)}
        for node in covered:
            while rest := signature.meet(self.types[node], signature.complement(covered[node])):
                mark = len(self.trail)
                found = self._propagate(self._narrow(node, rest)) and self._search(group, node)
                if found:
                    covered.update({each: signature.join(type_, self.types[each]) for each, type_ in covered.items()})
                self._undo(mark)
                if not found:
                    break
            if not covered[node]:
                return False
            self.types[node] = covered[node]
        return True

    def _search(self, group: list[_Clause], spared: int) -> bool:
        """Find one solution, narrowing the node `spared` as little as may be."""
        alternatives: list[tuple[int, int, int, int]] = []
        index = 0
        while index < len(group):
            clause = group[index]
            if self._satisfied(clause):
                index += 1
                continue
            options = [(clause.node, self.signature.complement(clause.domain)), (clause.value, clause.values)]
            for node, type_ in options if clause.node == spared else reversed(options):
                alternatives.append((index, len(self.trail), node, type_))
            while True:
                if not alternatives:
                    return False
                self.cases += 1
                if self.cases > self.signature.limits.solver_budget:
                    culprit = f"the declarations of {self.signature.features[clause.feature]} leave too many cases"
                    raise self.signature.limits.exceeded("solver_budget", culprit)
                index, mark, node, type_ = alternatives.pop()
                self._undo(mark)
                if self._propagate(self._narrow(node, type_)):
                    break
        return True
