"""Trigger rules, which say when a word without relations is worth trying (Carroll et al. 1999).

    was_rule := generator_rule & [ CONTEXT.RELS <! [ ARG0.E [ TENSE past, ASPECT.PROGR + ] ] !>, FLAGS.TRIGGER "was" ].

They are matched as transfer rules are, on the input after the VPM. A rule's `FLAGS.TRIGGER-CONSTRAINT` is unified into
the word, and may hold variables of the match.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from delphin.mrs import MRS

from tfs.chart._loops import follow
from tfs.chart._tdl.semantics import SignSemantics
from tfs.internal import Graph, Workspace, arcs_at
from tfs.internal.tdl import InstanceList
from tfs.mrs.logon import (
    LogonDiagnosis,
    LogonMatch,
    LogonMatcher,
    LogonRule,
    LogonRuleSet,
    LogonSieve,
    MrsConversion,
    rule_geometry,
)


class Trigger(NamedTuple):
    """One firing of a rule. `constraint` is a node of the workspace, or 0."""

    entry: str
    constraint: int


class Verdict(NamedTuple):
    """How one rule fares on an input."""

    rule: str  # with its place
    reasons: list[str]  # why it doesn't fire. None if it does
    lacks_predicate: bool
    offers_freely: bool  # it fires, and has no constraint


class Triggers:
    """The rules of one file. `by_entry` has them under the names of the entries that they offer."""

    def __init__(self, semantics: SignSemantics, instances: InstanceList) -> None:
        self._settings = semantics.settings
        core = self._settings.core
        geometry, _warnings = rule_geometry(core)
        self._rules = LogonRuleSet(core, geometry, instances)
        self._sieve = LogonSieve(self._rules)
        self._inwards = semantics.mapping(self._rules.values, backwards=True)
        self._constraint_path = self._settings.path_of("FLAGS TRIGGER-CONSTRAINT")
        self._relations_path = self._settings.path_of(f"CONTEXT {geometry.relations}")
        self._constrained: dict[int, Graph | None] = {}
        self.by_entry: dict[str, list[LogonRule]] = {}
        for rule in map(self._rules.rule, range(len(self._rules))):
            if rule.trigger is not None:
                self.by_entry.setdefault(rule.trigger.lower(), []).append(rule)

    def fired(self, mrs: MRS, space: Workspace, variables: Mapping[str, int]) -> Iterator[Trigger]:
        """`variables` has the input's nodes. A constraint lasts until the next trigger is asked for."""
        start = MrsConversion(mrs, self._rules, "", self._inwards).start
        unconstrained = set()
        for rule in self._sieve.candidates(start):
            if rule.trigger is None or rule.trigger in unconstrained:
                continue
            try:
                matches = list(LogonMatcher(rule, start, self._rules.values).matches())
            except TimeoutError:
                raise self._rules.timed_out(rule) from None
            if matches and (body := self._body_with_constraint(rule)):
                for match in matches:
                    mark = space.mark()
                    if constraint := self._constraint(space, body, match, mrs, variables):
                        yield Trigger(rule.trigger.lower(), constraint)
                    space.undo(mark)
            elif matches:
                unconstrained.add(rule.trigger)
                yield Trigger(rule.trigger.lower(), 0)

    def verdicts(self, mrs: MRS) -> dict[str, list[Verdict]]:
        """Those of all the rules, under the names of their entries."""
        source = MrsConversion(mrs, self._rules, "", self._inwards)
        return {name: [self._verdict(rule, source) for rule in rules] for name, rules in self.by_entry.items()}

    def _verdict(self, rule: LogonRule, source: MrsConversion) -> Verdict:
        diagnosis = LogonDiagnosis(self._rules, rule, source)
        try:
            fires = any(LogonMatcher(rule, source.start, self._rules.values).matches())
            reasons = [] if fires else diagnosis.reasons()
        except TimeoutError:
            raise self._rules.timed_out(rule) from None
        offers_freely = fires and not self._body_with_constraint(rule)
        return Verdict(self._rules.cited(rule), reasons, diagnosis.lacks_predicate, offers_freely)

    def _body_with_constraint(self, rule: LogonRule) -> Graph | None:
        """The rule's structure, if its constraint says anything."""
        if self._constraint_path is None:
            return None
        if rule.number not in self._constrained:
            body = self._rules.body(rule)
            node = self._settings.node(body, self._constraint_path)
            self._constrained[rule.number] = body if node is not None and arcs_at(body, node) else None
        return self._constrained[rule.number]

    def _constraint(
        self, space: Workspace, body: Graph, match: LogonMatch, mrs: MRS, variables: Mapping[str, int]
    ) -> int:
        features = self._settings.lattice.feature_ids
        base = space.load(body)
        for node, position in zip(self._settings.members(body, self._relations_path), match.relations, strict=False):
            relation = mrs.rels[position]
            for role, name in {"LBL": relation.label, **relation.args}.items():
                own = role != "CARG" and role in features and space.arc(base + node, features[role])
                if own and name in variables and not space.unify(own, variables[name]):
                    return 0
        return follow(space, base, self._constraint_path)
