"""Sparing the matcher, where many rules are tried on one MRS.

The index knows only predicates, and most trigger rules ask for any verb or for any relation at all. What tells them
apart is what they say of its variables:

    [ PRED "~_v_", ARG0.E.TENSE past ]        [ ARG0.E.ASPECT.PRF + ]

Here each such pattern, of all the rules, is a bit. A relation's keys admit some patterns, and each of its variables
rules some out: an ARG0 in the present rules out the first above. That depends only on the role and the description, so
it is worked out once for a grammar. A rule is worth a join only if each of its patterns is left for some relation.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from tfs.mrs.logon._keys import RelationKey
from tfs.mrs.logon._match import may_lack, passes_flags
from tfs.mrs.logon._mrs import WorkingMrs, WorkingRelation
from tfs.mrs.logon._rule import LogonPattern, LogonRule, LogonVariable
from tfs.mrs.logon._rule_set import LogonRuleSet
from tfs.mrs.logon._values import Description, Flag
from tfs_base.bits import union
from tfs_base.memo import Memo

_REMEMBERED = 5_000


class _Demand(NamedTuple):
    """A `LogonVariable` that can be hashed."""

    description: Description
    flag: Flag | None
    property_flags: tuple[tuple[str, Flag], ...]

    def variable(self) -> LogonVariable:
        return LogonVariable(self.description, self.flag, dict(self.property_flags))


class LogonSieve:
    """Making one makes all the rules ready. Threads may share it."""

    def __init__(self, rules: LogonRuleSet) -> None:
        self._rules = rules
        self._values = rules.values
        self._pattern_count = 0
        self._by_key: dict[RelationKey, int] = defaultdict(int)
        self._by_role: dict[str, dict[_Demand, int]] = defaultdict(lambda: defaultdict(int))
        self._needs = [self._add_rule(rules.rule(number)) for number in range(len(rules))]
        self._by_variable: Memo[tuple[str, Description], int] = Memo(_REMEMBERED)
        self._by_roles: Memo[frozenset[str], int] = Memo(_REMEMBERED)

    def _add_rule(self, rule: LogonRule) -> int:
        parts = [part for part in (rule.context, rule.input) if part]
        return union(self._add_pattern(rule, pattern) for part in parts for pattern in part.relations)

    def _add_pattern(self, rule: LogonRule, pattern: LogonPattern) -> int:
        bit = 1 << self._pattern_count
        self._pattern_count += 1
        self._by_key[pattern.key] |= bit
        for role, number in pattern.roles:
            description, flag, property_flags = rule.variables[number]
            self._by_role[role][_Demand(description, flag, tuple(property_flags.items()))] |= bit
        return bit

    def candidates(self, mrs: WorkingMrs) -> list[LogonRule]:
        """The rules that may match, in order."""
        bridged = {end for qeq in mrs.qeqs for end in qeq} if self._values.dialect.bridges_qeqs else set()
        left = union(self._patterns_left(relation, mrs, bridged) for relation in mrs.relations)
        needs = self._needs
        return [self._rules.rule(each) for each in self._rules.candidates(mrs) if needs[each] & left == needs[each]]

    def _patterns_left(self, relation: WorkingRelation, mrs: WorkingMrs, bridged: set[int]) -> int:
        """A rule's variable that has taken one end of a qeq may take the other without a test."""
        admitted = union(self._by_key.get(key, 0) for key in relation.keys)
        ruled_out = self._ruled_out_by_roles(frozenset(relation.roles))
        for role, variable in relation.roles.items():
            if variable not in bridged:
                ruled_out |= self._ruled_out_by_variable(role, mrs.descriptions[variable])
        return admitted & ~ruled_out

    def _ruled_out_by_roles(self, roles: frozenset[str]) -> int:
        """The patterns that need a further role."""
        patterns = self._by_roles.get(roles)
        if patterns is None:
            patterns = 0
            for role in self._by_role.keys() - roles:
                for demand, demanding in self._by_role[role].items():
                    if not may_lack(self._values, roles, role, demand.flag):
                        patterns |= demanding
            self._by_roles.keep(roles, patterns)
        return patterns

    def _ruled_out_by_variable(self, role: str, found: Description) -> int:
        patterns = self._by_variable.get((role, found))
        if patterns is None:
            demands = self._by_role.get(role, {})
            patterns = union(demanding for demand, demanding in demands.items() if not self._may_meet(demand, found))
            self._by_variable.keep((role, found), patterns)
        return patterns

    def _may_meet(self, demand: _Demand, found: Description) -> bool:
        """What the rest of a match finds out never undoes a clash, but in the LKB it may satisfy a flag."""
        values = self._values
        if values.dialect.is_ace and not passes_flags(values, demand.variable(), found):
            return False
        return values.meet(found, demand.description) is not None
