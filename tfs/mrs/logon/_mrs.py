"""An MRS in the form that rules rewrite. Its variables are numbers, and what is known of each is kept in one list.

A rule never changes one: it makes another, which shares the relations that were left alone.
"""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from delphin.lnk import Lnk
from delphin.mrs import EP

from tfs.mrs.canonical import Fact, canonical
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._keys import RelationKey
from tfs.mrs.logon._values import Description


class WorkingRelation:
    __slots__ = ("carg", "keys", "lnk", "original", "predicate", "roles")

    def __init__(
        self,
        predicate: Constant,
        carg: Constant | None,
        roles: dict[str, int],
        keys: frozenset[RelationKey],
        lnk: Lnk | None,
        original: EP | None,
    ) -> None:
        self.predicate = predicate
        self.carg = carg
        self.roles = roles  # the label is one of them
        self.keys = keys
        self.lnk = lnk
        self.original = original  # the input's relation that it is, or is a copy of, which has its surface string


class WorkingConstraint(NamedTuple):
    """An individual constraint, or a handle constraint that is no qeq."""

    individual: bool
    left: int
    kind: str
    right: int


class WorkingMrs:
    __slots__ = ("_both_ways", "_positions", "constraints", "descriptions", "index", "qeqs", "relations", "top")

    def __init__(
        self,
        top: int | None,
        index: int | None,
        relations: list[WorkingRelation],
        qeqs: list[tuple[int, int]],
        constraints: list[WorkingConstraint],
        descriptions: list[Description],
    ) -> None:
        self.top = top
        self.index = index
        self.relations = relations
        self.qeqs = qeqs
        self.constraints = constraints
        self.descriptions = descriptions  # of each variable, also of those no longer in use
        self._positions: dict[RelationKey, list[int]] | None = None
        self._both_ways: frozenset[tuple[int, int]] | None = None

    def qeqs_both_ways(self) -> frozenset[tuple[int, int]]:
        if self._both_ways is None:
            self._both_ways = frozenset([*self.qeqs, *[(lo, hi) for hi, lo in self.qeqs]])
        return self._both_ways

    def positions(self) -> dict[RelationKey, list[int]]:
        """For each key, the positions of the relations that have it."""
        if self._positions is None:
            positions: dict[RelationKey, list[int]] = {}
            for position, relation in enumerate(self.relations):
                for key in relation.keys:
                    if key in positions:
                        positions[key].append(position)
                    else:
                        positions[key] = [position]
            self._positions = positions
        return self._positions

    def renamed(self, replacements: dict[int, int]) -> WorkingMrs:
        """With some variables replaced by others throughout."""

        def new(variable: int) -> int:
            return replacements.get(variable, variable)

        relations = []
        for old in self.relations:
            roles = {role: new(variable) for role, variable in old.roles.items()}
            relations.append(WorkingRelation(old.predicate, old.carg, roles, old.keys, old.lnk, old.original))
        top = None if self.top is None else new(self.top)
        index = None if self.index is None else new(self.index)
        qeqs = [(new(hi), new(lo)) for hi, lo in self.qeqs]
        constraints = [each._replace(left=new(each.left), right=new(each.right)) for each in self.constraints]
        return WorkingMrs(top, index, relations, qeqs, constraints, self.descriptions)


class DistinctMrss:
    """A set in which MRSs are the same if they differ only in order and in the names of variables.

    A canonical form decides that, but is slow to make. So it is made only for MRSs that have the same fingerprint.
    """

    def __init__(self) -> None:
        self._first: dict[Hashable, WorkingMrs] = {}  # for each fingerprint
        self._forms: dict[Hashable, set[Hashable]] = {}  # for each fingerprint that has come more than once

    def add(self, mrs: WorkingMrs, group: Hashable = None) -> bool:
        """Whether the MRS is new. It is compared only with those of the same group."""
        key = group, _fingerprint(mrs)
        if key not in self._first:
            self._first[key] = mrs
            return True
        if key not in self._forms:
            self._forms[key] = {_canonical_form(self._first[key])}
        forms = self._forms[key]
        form = _canonical_form(mrs)
        if form in forms:
            return False
        forms.add(form)
        return True


def _fingerprint(mrs: WorkingMrs) -> Hashable:
    """Equal for MRSs that are the same, and for few others. It ignores which roles share a variable."""
    descriptions = mrs.descriptions
    total = 0  # a sum, so that order doesn't count
    for relation in mrs.relations:
        roles = frozenset([(role, descriptions[variable]) for role, variable in relation.roles.items()])
        total += hash((relation.predicate, relation.carg, roles))
    return total, len(mrs.qeqs), len(mrs.constraints)


def _canonical_form(mrs: WorkingMrs) -> Hashable:
    facts: list[Fact[int]] = [Fact("qeq", qeq) for qeq in mrs.qeqs]
    facts += [Fact((each.individual, each.kind.lower()), [each.left, each.right]) for each in mrs.constraints]
    for relation in mrs.relations:
        roles = sorted(relation.roles)
        facts.append(Fact((relation.predicate, relation.carg, *roles), [relation.roles[role] for role in roles]))
    if mrs.top is not None:
        facts.append(Fact("top", [mrs.top]))
    if mrs.index is not None:
        facts.append(Fact("index", [mrs.index]))
    return canonical(facts, mrs.descriptions.__getitem__)
