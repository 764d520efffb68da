"""The matches of one rule in one MRS, in order.

A rule's relations are a conjunctive query: each must take another relation of the MRS, and they must agree on the
variables that they share. This rule seeks a bank that is big, unless it is also old:

    CONTEXT.RELS < [ PRED "big", ARG1 #x ] >,  INPUT.RELS < [ PRED "bank", ARG0 #x ] >,
    FILTER.RELS < [ PRED "old", ARG1 #x ] >

    big(ARG1 x1)  big(ARG1 x2)  big(ARG1 x3)  bank(ARG0 x3)  bank(ARG0 x2)  old(ARG1 x3)

The query is answered by an index nested-loop join. Start from the one empty match, and take the rule's relations in
turn, those of CONTEXT first. Extend every partial match by every relation of the MRS that has the right key, isn't yet
taken, and agrees with what is bound. `big` gives three partial matches, with #x as x1, x2 and x3. `bank` extends the
second and the third. Qeqs follow in the same way, and then other constraints. The lists stay in the order in which a
depth-first search would find their members, which matters because many rules use only their first match.

FILTER is negation as failure. A match is dropped if it can be extended by the filter too, as the one with x3 can.

To bind a variable is also to unify its description with the rule's. The match keeps the result, so that the MRS stays
as it is until the match is applied. Properties that share a tag are unified last, when their variables are known.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import permutations

from hierarchies.internal import TOP
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._mrs import WorkingMrs, WorkingRelation
from tfs.mrs.logon._rule import ConstraintPattern, LogonPart, LogonPattern, LogonRule, LogonVariable
from tfs.mrs.logon._values import Description, Flag, Values
from tfs_base.limits import exceeded

_Place = tuple[int, str]  # a variable, and the path of one of its properties

_NO_BRIDGES: frozenset[tuple[int, int]] = frozenset()


def may_lack(values: Values, roles: Iterable[str], role: str, flag: Flag | None) -> bool:
    """Whether a relation with some roles can match a pattern that has a further one, whose variable has this flag."""
    return not flag and (not values.dialect.is_ace or values.could_have(roles, role))


def passes_flags(values: Values, wanted: LogonVariable, found: Description) -> bool:
    if wanted.flag and not values.passes(wanted.flag, wanted.description.sort, found.sort):
        return False
    for name, flag in wanted.property_flags.items():
        value = values.value_of(found, name)
        if value is None or not values.passes(flag, values.value_of(wanted.description, name) or TOP, value):
            return False
    return True


class LogonMatch:
    """A whole or partial match. Only a fresh copy is ever changed."""

    __slots__ = ("bridged", "constants", "constraints", "narrowed", "qeqs", "relations", "variables")

    def __init__(
        self,
        variables: dict[int, int],
        constants: dict[int, Constant],
        narrowed: dict[int, Description],
        relations: tuple[int, ...],
        qeqs: tuple[int, ...],
        constraints: tuple[int, ...],
        bridged: tuple[tuple[int, int], ...],
    ) -> None:
        self.variables = variables  # for a variable of the rule, the MRS's
        self.constants = constants  # for a constant of the rule, the MRS's
        self.narrowed = narrowed  # for a variable of the MRS, its description with the rule's unified in
        self.relations = relations  # the positions of those taken, CONTEXT's first
        self.qeqs = qeqs  # likewise
        self.constraints = constraints  # likewise
        self.bridged = bridged  # each a variable of the rule, and the other end of a qeq that it has taken too

    @classmethod
    def empty(cls) -> LogonMatch:
        return cls({}, {}, {}, (), (), (), ())

    def copy(self) -> LogonMatch:
        return LogonMatch(
            self.variables.copy(),
            self.constants.copy(),
            self.narrowed.copy(),
            self.relations,
            self.qeqs,
            self.constraints,
            self.bridged,
        )


class LogonMatcher:
    """`matches` is the whole join. Its steps are open to callers who want to know at which one a rule fails.

    Any of them may raise `TimeoutError`, from a regular expression.
    """

    __slots__ = ("_bridges", "_is_ace", "_mrs", "_rule", "_values")

    def __init__(self, rule: LogonRule, mrs: WorkingMrs, values: Values) -> None:
        self._rule = rule
        self._mrs = mrs
        self._values = values
        self._is_ace = values.dialect.is_ace
        self._bridges = mrs.qeqs_both_ways() if values.dialect.bridges_qeqs else _NO_BRIDGES

    def matches(self) -> Iterator[LogonMatch]:
        rule = self._rule
        parts = [part for part in (rule.context, rule.input) if part]
        matches = self.join_parts([LogonMatch.empty()], parts)
        if self._is_ace:
            matches.sort(key=self._input_first)
        for match in matches:
            if not rule.filter or not self.join_parts([match], [rule.filter]):
                yield match

    def _input_first(self, match: LogonMatch) -> tuple[int, ...]:
        """Sorting by this gives the order of a search that takes INPUT before CONTEXT."""
        context = self._rule.context
        relations, qeqs = (len(context.relations), len(context.qeqs)) if context else (0, 0)
        return match.relations[relations:] + match.relations[:relations] + match.qeqs[qeqs:] + match.qeqs[:qeqs]

    # Extending a list of partial matches

    def join_parts(self, matches: list[LogonMatch], parts: list[LogonPart]) -> list[LogonMatch]:
        """The relations of all the parts come before the qeqs of any."""
        for part in parts:
            matches = self.join_hook(matches, part)
            for pattern in part.relations:
                matches = self.join_relation(matches, pattern)
                if not matches:
                    return []
        for part in parts:
            for hi, lo in part.qeqs:
                matches = self.join_qeq(matches, hi, lo)
            for constraint in part.constraints:
                matches = self.join_constraint(matches, constraint)
        if self._rule.shared:
            return [match for match in matches if self.share_properties(match) is None]
        return matches

    def join_hook(self, matches: list[LogonMatch], part: LogonPart) -> list[LogonMatch]:
        """Match the top and the index. One that either side lacks is skipped."""
        mrs = self._mrs
        joined = []
        for match in matches:
            new = match.copy()
            for number, variable in ((part.hook_top, mrs.top), (part.hook_index, mrs.index)):
                if number is not None and variable is not None and not self.bind(new, number, variable):
                    break
            else:
                joined.append(new)
        return joined

    def join_relation(self, matches: list[LogonMatch], pattern: LogonPattern) -> list[LogonMatch]:
        relations = self._mrs.relations
        positions = self._mrs.positions().get(pattern.key, ())
        joined = []
        for match in matches:
            for position in positions:
                if position in match.relations or not self._roles_agree(match, pattern, relations[position]):
                    continue
                new = match.copy()
                if self._bind_relation(new, pattern, relations[position]):
                    new.relations += (position,)
                    joined.append(new)
        self._check_limit(joined)
        return joined

    def join_qeq(self, matches: list[LogonMatch], hi: int, lo: int) -> list[LogonMatch]:
        """Unlike a relation, a qeq of the MRS may be taken more than once, except in ACE."""
        joined = []
        for match in matches:
            bound = match.variables
            for position, (found_hi, found_lo) in enumerate(self._mrs.qeqs):
                if not self._bridges and (bound.get(hi, found_hi) != found_hi or bound.get(lo, found_lo) != found_lo):
                    continue  # without the cost of a copy
                if self._is_ace and position in match.qeqs:
                    continue
                new = match.copy()
                if self.bind(new, hi, found_hi) and self.bind(new, lo, found_lo):
                    new.qeqs += (position,)
                    joined.append(new)
        self._check_limit(joined)
        return joined

    def join_constraint(self, matches: list[LogonMatch], pattern: ConstraintPattern) -> list[LogonMatch]:
        """Like a relation, a constraint of the MRS is taken only once."""
        values = self._values
        wanted = self._rule.constants[pattern.kind]
        candidates = {}
        for position, found in enumerate(self._mrs.constraints):
            fits = pattern.any_kind or values.fits(wanted, values.type(found.kind))
            if fits and found.individual == pattern.individual:
                candidates[position] = found
        joined = []
        for match in matches:
            for position, found in candidates.items():
                if position in match.constraints:
                    continue
                new = match.copy()
                if self.bind(new, pattern.left, found.left) and self.bind(new, pattern.right, found.right):
                    new.constants[pattern.kind] = found.kind
                    new.constraints += (position,)
                    joined.append(new)
            self._check_limit(joined)
        return joined

    def _check_limit(self, matches: list[LogonMatch]) -> None:
        """The next step may pair each of them with each relation."""
        limits = self._values.lattice.limits
        if len(matches) * max(len(self._mrs.relations), 1) > limits.matches:
            raise exceeded(limits, "matches", f"the rule {self._rule.name} can be tried in too many ways")

    # Extending one match, in place

    def _roles_agree(self, match: LogonMatch, pattern: LogonPattern, relation: WorkingRelation) -> bool:
        """The tests that need no copy of the match. A role that the relation lacks is mostly skipped."""
        bound = match.variables
        roles = relation.roles
        for role, number in pattern.roles:
            if role not in roles:
                if not may_lack(self._values, roles, role, self._rule.variables[number].flag):
                    return False
            elif number in bound and bound[number] != roles[role] and (bound[number], roles[role]) not in self._bridges:
                return False
        return True

    def _bind_relation(self, match: LogonMatch, pattern: LogonPattern, relation: WorkingRelation) -> bool:
        if pattern.predicate is not None and not self.bind_predicate(match, pattern.predicate, relation.predicate):
            return False
        carg = relation.carg
        if pattern.carg is not None and carg is not None and not self.bind_constant(match, pattern.carg, carg):
            return False
        roles = relation.roles
        for role, number in pattern.roles:  # noqa: SIM110 - in this hot loop `all` and a generator are slower
            if role in roles and not self.bind(match, number, roles[role]):
                return False
        return True

    def bind_predicate(self, match: LogonMatch, number: int, value: Constant) -> bool:
        """As `bind_constant`, for a relation that has the pattern's key, and so is known to fit."""
        if number in match.constants:
            return self.bind_constant(match, number, value)
        match.constants[number] = value
        return True

    def bind_constant(self, match: LogonMatch, number: int, value: Constant) -> bool:
        """Whether a constant of the rule can take this value. Its first value is the one that later ones must fit."""
        if number in match.constants:
            first = match.constants[number]
            return first == value or self._values.agree(first, value)
        match.constants[number] = value
        return self._values.fits(self._rule.constants[number], value)

    def bind(self, match: LogonMatch, number: int, variable: int) -> bool:
        """Whether a variable of the rule can take this one of the MRS. If so, the match records it."""
        if number in match.variables:
            return match.variables[number] == variable or self._bridge(match, number, variable)
        wanted = self._rule.variables[number]
        found = match.narrowed.get(variable) or self._mrs.descriptions[variable]
        if (wanted.flag or wanted.property_flags) and not passes_flags(
            self._values, wanted, self._flag_tested(match, variable)
        ):
            return False
        meet = found.meets.get(wanted.description) or self._values.meet(found, wanted.description)  # mostly known
        if meet is None:
            return False
        match.variables[number] = variable
        match.narrowed[variable] = meet
        return True

    def _bridge(self, match: LogonMatch, number: int, variable: int) -> bool:
        """Whether a bound variable of the rule can take this one too, as the other end of a qeq."""
        if (match.variables[number], variable) not in self._bridges:
            return False
        match.bridged += ((number, variable),)
        return True

    def _flag_tested(self, match: LogonMatch, variable: int) -> Description:
        """What EQUAL and SUBSUME see of a variable. In the LKB that includes what the match has found out so far."""
        if variable in match.narrowed and not self._is_ace:
            return match.narrowed[variable]
        return self._mrs.descriptions[variable]

    def share_properties(self, match: LogonMatch) -> tuple[_Place, _Place] | None:
        """Unify the properties that share a tag. If two don't unify, give the MRS's variable and the path of each."""
        bound = match.variables
        narrowed = match.narrowed
        pairs: list[tuple[_Place, _Place]] = []
        for places in self._rule.shared:
            pairs += permutations([(bound[number], path) for number, path in places if number in bound], 2)
        for _ in self._rule.shared:  # a value may have to pass through every tag
            before = narrowed.copy()
            for (target, path), (source, source_path) in pairs:
                both = self._values.sharing(narrowed[target], path, narrowed[source], source_path)
                if both is None:
                    return (target, path), (source, source_path)
                narrowed[target] = both
            if narrowed == before:
                break
        return None
