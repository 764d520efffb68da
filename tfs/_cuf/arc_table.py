"""Settling by table: the declarations of a feature are its rows, each with a domain and a range.

    meeting :: LENGTH: hours.    trip :: LENGTH: days.    meeting | trip.

To *revise* an arc is to narrow its node and its value to what the other leaves of them. Arcs are revised until nothing
changes. That is arc consistency, which is exact where the arcs form no cycle (Freuder, "A sufficient condition for
backtrack-free search", 1982). What is still open on a cycle is left to `ArcProblem`.

Where the domains are disjoint, as here, an arc must fit just one row, so revising keeps the rows that fit both ends.
Where they overlap, a node may come under several rows at once. The value is then narrowed by the combinations of
rows that nodes come under, and the node by single rows. If that may not be all, the rest is left to `ArcProblem` too.

A table may have thousands of rows, so the solver isn't asked about each. A type's formula is evaluated for all rows at
once, one bit to a row: in a model of each, which shows that it fits, and against its memberships, which show that it
doesn't.
"""

from __future__ import annotations

from collections import Counter, defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import and_, or_
from typing import NamedTuple

from hierarchies.internal import (
    AND,
    BOTTOM,
    Buckets,
    DomainAndRange,
    ExclusionIndex,
    Formula,
    Signature,
    both,
    either,
    holds,
    negate,
    operands,
    operator_of,
    positions,
)
from tfs._cuf.arc_problem import Conflict, OpenArc
from tfs_base.limits import exceeded
from tfs_base.memo import Memo

_FEW_ROWS = 6  # to try each of so many is quicker than to ask the index


class _Revision(NamedTuple):
    """The types of an arc's ends. One is BOTTOM if nothing satisfies the arc."""

    node: int
    value: int
    is_exact: bool = True  # whether all that is left of each end goes with something of the other


class _Column:
    """The domains of a table, or its ranges. Sets of rows are bits."""

    def __init__(self, signature: Signature, types: list[int]) -> None:
        self._signature = signature
        self._types = types
        self._index = ExclusionIndex([signature.memberships(type_) for type_ in types])
        self._entailed = Buckets(signature.entailed[type_] for type_ in types)
        self._models = models = [signature.model(signature.formulas[type_]) for type_ in types]
        self._in_model = Buckets(model or () for model in models)
        self._inhabited = Buckets([model is not None] for model in models).having(True)
        self._meeting: Memo[int, int] = Memo(capacity=5_000)

    def overlapping_rows(self) -> Iterator[tuple[int, int]]:
        for row, type_ in enumerate(self._types):
            for other in positions(self._index.compatible(self._signature.memberships(type_)) & ((1 << row) - 1)):
                if not self._signature.disjoint(type_, self._types[other]):
                    yield other, row

    def meeting(self, type_: int) -> int:
        """The rows whose types meet this one."""
        rows = self._meeting.get(type_)
        if rows is not None:
            return rows
        signature = self._signature
        rows = _evaluated(signature.formulas[type_], self._true_in_model, self._inhabited)
        doubtful = self._inhabited & ~rows
        if doubtful.bit_count() > _FEW_ROWS:
            doubtful &= _evaluated(signature.formulas[type_], self._possible, self._inhabited)
        for row in positions(doubtful):
            if not signature.disjoint(type_, self._types[row]):
                rows |= 1 << row
        return self._meeting.keep(type_, rows)

    def _true_in_model(self, literal: int) -> int:
        return self._in_model.having(literal) if literal >= 0 else ~self._in_model.having(~literal)

    def _possible(self, literal: int) -> int:
        if literal < 0:
            return ~self._entailed.having(~literal)
        return self._index.compatible(self._signature.memberships(self._signature.intern(literal)))

    def containing(self, model: frozenset[int]) -> list[int]:
        """The rows whose types hold in a model."""
        candidates = [row for atom in (None, *model) for row in self._rows_by_rarest_atom.get(atom, ())]
        return sorted(row for row in candidates if holds(self.formula(row), model))

    @cached_property
    def _rows_by_rarest_atom(self) -> dict[int | None, list[int]]:
        entailed = [self._signature.entailed[type_] for type_ in self._types]
        frequency = Counter(atom for atoms in entailed for atom in atoms)
        rows = defaultdict(list)
        for row, atoms in enumerate(entailed):
            rows[min(atoms, key=frequency.__getitem__, default=None)].append(row)
        return rows

    def models_within(self, type_: int) -> list[frozenset[int]]:
        """Those of the rows' small models that are models of the type too."""
        rows = _evaluated(self._signature.formulas[type_], self._true_in_model, self._inhabited)
        return [self._models[row] or frozenset() for row in positions(rows)]

    def formula(self, row: int) -> Formula:
        return self._signature.formulas[self._types[row]]

    def union(self, rows: int) -> Formula:
        return either(*map(self.formula, positions(rows)))


def _evaluated(formula: Formula, rows_of_literal: Callable[[int], int], all_rows: int) -> int:
    if isinstance(formula, int):
        return rows_of_literal(formula) & all_rows
    values = (_evaluated(operand, rows_of_literal, all_rows) for operand in operands(formula))
    return reduce(and_, values, all_rows) if operator_of(formula) == AND else reduce(or_, values, 0)


class ArcTable:
    """The declarations of one feature."""

    def __init__(self, signature: Signature, feature: int) -> None:
        self._signature = signature
        self._feature = feature
        self._rows = signature.several[feature]
        self._domains = _Column(signature, [row.domain for row in self._rows])
        self._ranges = _Column(signature, [row.values for row in self._rows])
        self._has_disjoint_domains = not any(self._domains.overlapping_rows())
        self._allowed: Memo[int, int] = Memo(capacity=5_000)

    @cached_property
    def _is_nested(self) -> bool:
        """Whether, of any two rows whose domains meet, one narrows both the domain and the range of the other."""
        subsumes = self._signature.subsumes

        def narrows(a: DomainAndRange, b: DomainAndRange) -> bool:
            return subsumes(b.domain, a.domain) and subsumes(b.values, a.values)

        pairs = ((self._rows[first], self._rows[second]) for first, second in self._domains.overlapping_rows())
        return all(narrows(a, b) or narrows(b, a) for a, b in pairs)

    def is_decided(self, node_type: int, value_type: int) -> bool:
        """Whether the value lies in the range of each row that the node may come under."""
        rows = self._domains.meeting(node_type)
        if rows & ~self._ranges.meeting(value_type):
            return False
        return all(self._signature.subsumes(self._rows[row].values, value_type) for row in positions(rows))

    def covers(self, node_type: int) -> bool:
        """Whether some row applies to everything of the type, as it does in any well-typed structure."""
        return self._signature.subsumes(self._signature.domains[self._feature], node_type)

    def revised(self, node_type: int, value_type: int) -> _Revision:
        if self._has_disjoint_domains:
            return self._revised_by_single_rows(node_type, value_type)
        return self._revised_by_overlapping_rows(node_type, value_type)

    def _revised_by_single_rows(self, node_type: int, value_type: int) -> _Revision:
        signature = self._signature
        of_node = self._domains.meeting(node_type)
        of_value = self._ranges.meeting(value_type)
        rows = of_node & of_value
        if not rows:
            return _Revision(node_type, BOTTOM)
        if dropped := of_node & ~rows:
            is_shorter = dropped.bit_count() < rows.bit_count()
            kept = negate(self._domains.union(dropped)) if is_shorter else self._domains.union(rows)
            node_type = self._narrowed(node_type, kept)
        if rows != of_value or not signature.subsumes(signature.ranges[self._feature], value_type):
            value_type = self._narrowed(value_type, self._ranges.union(rows))
        return _Revision(node_type, value_type)

    def _revised_by_overlapping_rows(self, node_type: int, value_type: int) -> _Revision:
        """The node leaves the rows that the value can't fit, and the value keeps what some node allows."""
        signature = self._signature
        while True:
            if dropped := self._domains.meeting(node_type) & ~self._ranges.meeting(value_type):
                node_type = self._narrowed(node_type, negate(self._domains.union(dropped)))
            allowed = self.allowed_values(node_type)
            given, value_type = value_type, signature.meet(value_type, allowed)
            if value_type == BOTTOM:
                return _Revision(node_type, BOTTOM)
            if value_type == given:
                break
        return _Revision(node_type, value_type, self._every_node_has_a_value(node_type, value_type))

    def _every_node_has_a_value(self, node_type: int, value_type: int) -> bool:
        """Three ways to be sure of it, once each of the node's rows fits the value."""
        if self._is_nested:  # a node's narrowest row speaks for all of them
            return True
        if value_type == self.allowed_values(node_type):  # the axioms keep apart domains that would allow no value
            return True
        all_ranges = map(self._ranges.formula, positions(self._domains.meeting(node_type)))
        return self._signature.model(both(self._signature.formulas[value_type], *all_ranges)) is not None

    def allowed_values(self, node_type: int) -> int:
        """The values that some node of the type can have."""
        allowed = self._allowed.get(node_type)
        if allowed is None:
            combinations = self._combinations(node_type)
            formula = either(*(both(*map(self._ranges.formula, rows)) for rows in combinations))
            allowed = self._allowed.keep(node_type, self._signature.intern(formula))
        return allowed

    def _combinations(self, node_type: int) -> list[tuple[int, ...]]:
        """Sets of rows that some node of the type is in, and in no more. Every node is in all the rows of one."""
        signature = self._signature
        domains = self._domains
        found = dict.fromkeys(tuple(domains.containing(model)) for model in domains.models_within(node_type))
        work = 0
        while work <= signature.limits.solver_budget:
            covered = either(*(both(*map(domains.formula, rows)) for rows in found))
            model = signature.model(both(signature.formulas[node_type], negate(covered)))
            if model is None:
                return list(found)
            found[tuple(domains.containing(model))] = None
            work += len(found)
        culprit = f"the declarations of {signature.features[self._feature]} leave too many cases"
        raise exceeded(signature.limits, "solver_budget", culprit)

    def _narrowed(self, type_: int, formula: Formula) -> int:
        return self._signature.intern(both(self._signature.formulas[type_], formula))


def arc_consistent(
    tables: Mapping[int, ArcTable], types: Sequence[int], arcs: Sequence[OpenArc]
) -> tuple[list[int], bool] | Conflict:
    """The nodes' types once no arc narrows them further, and whether each arc was revised exactly. No arc may loop."""
    narrowed = list(types)
    arcs_at: list[list[OpenArc]] = [[] for _ in types]
    for arc in arcs:
        arcs_at[arc.node].append(arc)
        arcs_at[arc.value].append(arc)
    agenda = deque(arcs)
    waiting = set(arcs)
    is_exact = {}
    while agenda:
        arc = agenda.popleft()
        table = tables[arc.feature]
        node_type, value_type, is_exact[arc] = table.revised(narrowed[arc.node], narrowed[arc.value])
        if BOTTOM in (node_type, value_type):
            features = list(dict.fromkeys(each.feature for each in arcs))
            return Conflict(arc.value, narrowed[arc.value], table.allowed_values(narrowed[arc.node]), features)
        for node, type_ in ((arc.node, node_type), (arc.value, value_type)):
            if type_ != narrowed[node]:
                narrowed[node] = type_
                agenda.extend(other for other in arcs_at[node] if other not in waiting)
                waiting.update(arcs_at[node])
        waiting.remove(arc)
    return narrowed, all(is_exact.values())
