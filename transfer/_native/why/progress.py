"""How far a rule gets in one round of a reading. The accounts of rules and of relations both rest on this."""

from __future__ import annotations

from enum import IntEnum, auto
from itertools import islice
from typing import NamedTuple

from tfs_base.errors import LimitError
from transfer._native.model.directed import DirectedRule
from transfer._native.model.history import Draft, Round
from transfer._native.model.match import Bindings, RuleMatch
from transfer._native.model.stage_name import StageName
from transfer._native.search.control import TransferRun
from transfer._native.search.input import StageInput
from transfer._native.search.matching import Sought, matches, source_matches
from transfer._native.why.conditions import failed_condition
from transfer._native.why.mismatch import missing_relation, nearest_match
from transfer._native.why.rivals import lost_to_rivals
from transfer._native.why.wording import first_few

_SEARCHED_READINGS = 50  # those in which a rule is looked for
_COMPARED_MATCHES = 100  # those among which the one to explain is sought


class Progress(IntEnum):
    """How far a rule got."""

    RELATION_MISSING = auto()
    CLASHED = auto()
    CONDITION_FAILED = auto()
    MATCHED = auto()


class Explanation(NamedTuple):
    progress: Progress
    lines: list[str]


class FirstReadings:
    """The first few readings of an input, worked out as they are needed."""

    def __init__(self, run: TransferRun) -> None:
        self._run = run
        self._outcomes = islice(run.readings(), _SEARCHED_READINGS)
        self.limit_error: LimitError | None = None
        self.best = self._next()

    def _next(self) -> Draft | None:
        try:
            outcome = next(self._outcomes, None)
        except LimitError as error:
            self.limit_error = error
            return None
        return outcome.result if outcome else None

    def failure(self) -> list[str]:
        """A line on why there is no reading, or none."""
        if self.best is not None:
            return []
        reason = self.limit_error or f"it is dropped by reject {', '.join(self._run.cited_rejections())}"
        return [f"the input has no reading: {reason}"]

    def number_of_later_one_with(self, name: str) -> int | None:
        for number, result in enumerate(iter(self._next, None), 2):
            if any(application.rule.name == name for application in result.applications()):
                return number
        return None


def rounds_of(stage: StageName, result: Draft) -> list[Round]:
    """A stage's rounds, including the last one, which changed nothing and so left no record."""
    rounds = [round_ for round_ in result.history if round_.stage is stage]
    if stage is not StageName.TERMINAL or not rounds:
        later_inputs = (round_.before for round_ in result.history if stage.precedes(round_.stage))
        rounds.append(Round(stage, next(later_inputs, result), []))
    return rounds


def explain_round(loaded: StageInput, rule: DirectedRule, round_: Round, item: int | None = None) -> Explanation:
    """With an `item`, only the matches that would take that relation count."""

    def counts(match: RuleMatch) -> bool:
        return item is None or item in match.taken

    def sources(sought: Sought) -> list[tuple[RuleMatch, Bindings]]:
        return [(match, bound) for match, bound in source_matches(loaded, rule, sought).items() if counts(match)]

    some, every = Sought(most=_COMPARED_MATCHES), Sought()
    found = []
    if rule.index_keys() <= loaded.items_by_key.keys():
        found = list(filter(counts, matches(loaded, rule, some))) or list(filter(counts, matches(loaded, rule)))
    if found:
        best = min(found, key=loaded.preference)
        return Explanation(Progress.MATCHED, first_few(lost_to_rivals(loaded, best, round_)))
    of_source = sources(some) or sources(every)
    failures = [list(failed_condition(loaded, *each)) for each in of_source[:_COMPARED_MATCHES]]
    if failures:
        return Explanation(Progress.CONDITION_FAILED, min(failures, key=len))
    for pattern in rule.source.required():
        if not loaded.items_by_key.get(pattern.type_key):
            return Explanation(Progress.RELATION_MISSING, first_few(missing_relation(loaded, pattern)))
    return Explanation(Progress.CLASHED, list(nearest_match(loaded, rule, item)))
