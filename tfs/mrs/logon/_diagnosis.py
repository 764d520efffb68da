"""Why a rule has no match in an MRS.

The rule is matched again, one step at a time. The first step that leaves no match is the reason.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._conversion import MrsConversion
from tfs.mrs.logon._match import LogonMatch, LogonMatcher
from tfs.mrs.logon._mrs import WorkingRelation
from tfs.mrs.logon._rule import LogonPart, LogonPattern, LogonRule, LogonVariable
from tfs.mrs.logon._rule_set import LogonRuleSet
from tfs.mrs.logon._search import RuleUse
from tfs.mrs.logon._values import Description, Flag


class Subject(NamedTuple):
    """A relation of a rule's INPUT, and the position of the only one in the MRS that it may take."""

    pattern: LogonPattern
    position: int


class LogonDiagnosis:
    """One rule against the MRS that the `earlier` steps left."""

    def __init__(
        self,
        rules: LogonRuleSet,
        rule: LogonRule,
        source: MrsConversion,
        earlier: Sequence[RuleUse] = (),
        subject: Subject | None = None,
    ) -> None:
        self._subject = subject
        self._rules = rules
        self._values = rules.values
        self._rule = rule
        self._source = source
        self._earlier = earlier
        self._mrs = earlier[-1].after if earlier else source.start
        self._matcher = LogonMatcher(rule, self._mrs, rules.values)
        self._matches = [LogonMatch.empty()]  # after the steps that have succeeded so far
        self.lacks_predicate = False  # whether the reason is that no relation has one that the rule needs

    def reasons(self) -> list[str]:
        """The steps are in the matcher's order."""
        rule = self._rule
        parts = {name: part for name, part in (("CONTEXT", rule.context), ("INPUT", rule.input)) if part}
        for name, part in parts.items():
            if reasons := self._try_hook(name, part) or self._try_relations(name, part):
                return reasons
        for name, part in parts.items():
            if reasons := self._try_qeqs(name, part) or self._try_constraints(name, part):
                return reasons
        return self._try_shared_properties() or self._despite_matching()

    def unmatched_relations(self) -> int:
        """How many of the rule's relations were still to be found when `reasons` stopped."""
        wanted = sum(len(part.relations) for part in (self._rule.context, self._rule.input) if part)
        return wanted - len(self._matches[0].relations) if self._matches else wanted

    def _may_take(self, pattern: LogonPattern, position: int) -> bool:
        return self._subject is None or (pattern is self._subject.pattern) == (position == self._subject.position)

    # Each step gives the reasons for its failure, and none if it succeeds.

    def _try_hook(self, name: str, part: LogonPart) -> list[str]:
        self._matches = self._matcher.join_hook(self._matches, part)
        if self._matches:
            return []
        geometry = self._rules.geometry
        return [f"the {geometry.top} or {geometry.index} of {name} doesn't unify with the MRS's"]

    def _try_relations(self, name: str, part: LogonPart) -> list[str]:
        for number, pattern in enumerate(part.relations, 1):
            joined = self._matcher.join_relation(self._matches, pattern)
            joined = [match for match in joined if self._may_take(pattern, match.relations[-1])]
            if not joined:
                return self._no_relation(f"relation {number} of {name}", pattern, self._matches[0])
            self._matches = joined
        return []

    def _try_qeqs(self, name: str, part: LogonPart) -> list[str]:
        for number, (hi, lo) in enumerate(part.qeqs, 1):
            joined = self._matcher.join_qeq(self._matches, hi, lo)
            if not joined:
                needed = f"{self._found(hi, 'any handle')} qeq {self._found(lo, 'any handle')}"
                return [f"qeq {number} of {name} needs {needed}, which the MRS lacks"]
            self._matches = joined
        return []

    def _try_constraints(self, name: str, part: LogonPart) -> list[str]:
        for pattern in part.constraints:
            joined = self._matcher.join_constraint(self._matches, pattern)
            if not joined:
                kind = self._values.name(self._rule.constants[pattern.kind])
                needed = f"{self._found(pattern.left, 'anything')} {kind} {self._found(pattern.right, 'anything')}"
                where = "ICONS" if pattern.individual else "HCONS"
                return [f"the {where} of {name} need {needed}, which the MRS lacks"]
            self._matches = joined
        return []

    def _try_shared_properties(self) -> list[str]:
        clashes = {match: self._matcher.share_properties(match) for match in self._matches}
        self._matches = [match for match, clash in clashes.items() if clash is None]
        if self._matches:
            return []
        clash = next(filter(None, clashes.values()))
        first, second = [f"the {path} of {self._name(variable)}" for variable, path in clash]
        return [f"{first} and {second} share a tag, but don't unify"]

    def _despite_matching(self) -> list[str]:
        rule = self._rule
        tried = {match.relations for match in self._matches}
        if any(match.relations in tried for match in self._matcher.matches()):
            if rule.block is not None:
                return ["it matches, and blocks that branch"]
            return ["it matches, but no distinct reading comes of that"]
        assert rule.filter  # nothing else can drop a match
        match = self._matches[0]
        with_filter = self._matcher.join_parts([match], [rule.filter])[0]
        found = [self._spell(position) for position in with_filter.relations[len(match.relations) :]]
        for position in with_filter.constraints[len(match.constraints) :]:
            found.append(self._source.spell_constraint(self._mrs, self._mrs.constraints[position]))
        return [f"its FILTER matches {', '.join(found) or 'the MRS'}"]

    # A relation of the rule that takes none of the MRS

    def _no_relation(self, what: str, pattern: LogonPattern, match: LogonMatch) -> list[str]:
        problems = {}
        for position in self._mrs.positions().get(pattern.key, ()):
            if position not in match.relations and self._may_take(pattern, position):
                problems[position] = self._problems(pattern, self._mrs.relations[position], match.copy())
        if not problems:
            self.lacks_predicate = True
            return list(self._no_predicate(what, pattern))
        nearest = min(problems, key=lambda at: (self._is_of_other_sorts(pattern, at), len(problems[at])))
        return [
            f"the nearest match for {what} is {self._spell(nearest)}, but:",
            *(f"  {problem}" for problem in problems[nearest]),
        ]

    def _is_of_other_sorts(self, pattern: LogonPattern, position: int) -> bool:
        """Where a pattern has no predicate, a noun's relation differs from a verb's in few ways, but isn't near."""
        roles = self._mrs.relations[position].roles
        return any(
            not self._values.compatible(
                self._mrs.descriptions[roles[role]].sort, self._rule.variables[number].description.sort
            )
            for role, number in pattern.roles
            if role in roles
        )

    def _no_predicate(self, what: str, pattern: LogonPattern) -> Iterator[str]:
        yield f"{what} needs the predicate {self._values.name(pattern.key)}, and no relation has it by then"
        for use in self._earlier:
            before = use.before.positions().get(pattern.key, ())
            after = use.after.positions().get(pattern.key, ())
            if len(after) < len(before):
                yield f"the earlier rule {self._rules.cited(use.rule)} took it"

    def _problems(self, pattern: LogonPattern, relation: WorkingRelation, match: LogonMatch) -> list[str]:
        """All that keeps a pattern from taking a relation. What does fit is bound in `match`."""
        problems: list[str] = []
        if pattern.predicate is not None:
            problems += self._constant_problems("PRED", pattern.predicate, relation.predicate, match)
        if pattern.carg is not None and relation.carg is not None:
            problems += self._constant_problems("CARG", pattern.carg, relation.carg, match)
        for role, number in pattern.roles:
            problems += self._role_problems(role, number, relation.roles.get(role), match)
            if self._values.dialect.is_ace and role not in relation.roles:
                problems += self._type_of_relation_problems(role, relation)
        return problems

    def _type_of_relation_problems(self, role: str, relation: WorkingRelation) -> Iterator[str]:
        if not self._values.could_have(relation.roles, role):
            yield f"it has no {role}, and no type has that role together with its own"

    def _constant_problems(self, role: str, number: int, value: Constant, match: LogonMatch) -> Iterator[str]:
        wanted = match.constants.get(number, self._rule.constants[number])
        bind = self._matcher.bind_predicate if role == "PRED" else self._matcher.bind_constant
        if not bind(match, number, value):
            yield f"its {role} is {self._values.name(value)}, not {self._values.name(wanted)}"

    def _role_problems(self, role: str, number: int, variable: int | None, match: LogonMatch) -> Iterator[str]:
        wanted = self._rule.variables[number]
        bound = match.variables.get(number)
        if variable is None:
            if wanted.flag:
                yield f"it has no {role}, which FLAGS.{wanted.flag} demands"
        elif self._matcher.bind(match, number, variable):
            return
        elif bound is not None:
            yield f"its {role} is {self._name(variable)}, where the rule has already found {self._name(bound)}"
        else:
            found = match.narrowed.get(variable) or self._mrs.descriptions[variable]
            problems = list(self._description_problems(role, wanted, found))
            yield from problems or self._description_problems(role, wanted, self._mrs.descriptions[variable])

    def _description_problems(self, role: str, wanted: LogonVariable, found: Description) -> Iterator[str]:
        yield from self._type_problems(f"the sort of its {role}", wanted.description.sort, found.sort, wanted.flag)
        value_of = self._values.value_of
        for name in wanted.description.properties | wanted.property_flags:
            value = value_of(wanted.description, name) or TOP
            flag = wanted.property_flags.get(name)
            yield from self._type_problems(f"the {name} of its {role}", value, value_of(found, name), flag)

    def _type_problems(self, what: str, wanted: Constant, found: Constant | None, flag: Flag | None) -> Iterator[str]:
        values = self._values
        expected = values.name(wanted)
        if flag:
            if found is None:
                yield f"{what} is not given, not {expected} (FLAGS.{flag})"
            elif not values.passes(flag, wanted, found):
                yield f"{what} is {values.name(found)}, not {expected} (FLAGS.{flag})"
        elif found is not None and not values.compatible(found, wanted):
            yield f"{what} is {values.name(found)}, not {expected}"

    # Names

    def _name(self, variable: int) -> str:
        return self._source.variable_name(self._mrs, variable)

    def _found(self, number: int, unbound: str) -> str:
        """A variable of the rule, as the first of the partial matches has it."""
        variable = self._matches[0].variables.get(number)
        return unbound if variable is None else self._name(variable)

    def _spell(self, position: int) -> str:
        return self._source.spell(self._mrs, self._mrs.relations[position])
