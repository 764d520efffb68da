"""The stages in order: idioms, nonterminal rules, terminal rules, reversible rules backwards, and `reject`."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator
from functools import partial
from typing import NamedTuple

from tfs.mrs.cuf.canonical import canonical_semantics
from tfs.mrs.cuf.semantics import Relation
from tfs_base.limits import exceeded
from transfer._native.model.directed import DirectedRule
from transfer._native.model.history import Draft
from transfer._native.model.match import RuleMatch
from transfer._native.model.novelties import Novelties
from transfer._native.model.options import Options
from transfer._native.rules.pipeline import Pipeline
from transfer._native.search.covers import Leftovers
from transfer._native.search.input import StageInput
from transfer._native.search.matching import matches
from transfer._native.search.overwrites import drop_properties
from transfer._native.search.rewriting import Rewriter, latest_rules
from transfer._native.search.round import Culprits, RoundSearch, answer

_REJECTED_OR_REPEATED = "too many readings in a row are rejected or repeated"


class Outcome(NamedTuple):
    """One reading."""

    result: Draft
    untranslated: list[Relation]  # relations of the terminal stage's input


class TransferRun:
    """The search for the readings of one input."""

    def __init__(self, pipeline: Pipeline, semantics: Draft, options: Options) -> None:
        self.pipeline = pipeline
        self.input = semantics
        self.options = options
        self.rejections: dict[DirectedRule, None] = {}  # the `reject` rules that have dropped a candidate so far
        self._passthrough = pipeline.target.settings.passthrough
        self._rewriter = Rewriter(pipeline, options, semantics.variables)
        self._readings = Novelties(_outline, partial(canonical_semantics, fixed=semantics.variables))
        self._dead_ends = 0  # candidates since the last reading

    def readings(self) -> Iterator[Outcome]:
        """The complete readings, best first. Failing those, and unless they were rejected, one incomplete reading."""
        attempts: list[RoundSearch] = []  # on the best rewriting, and on the input as it came
        rewriting = self.pipeline.rewriting
        alternatives = self._rewriter.alternatives(rewriting, self.input, must_translate=not self._passthrough)
        rewritten = next(alternatives, None)
        while rewritten is not None:
            attempt = self._terminal_round(rewritten)
            if not attempts:
                attempts.append(attempt)
            at_fault = yield from self._complete_readings(attempt)
            self._count_dead_end("nonterminal rules give too many alternatives that lead nowhere", rewritten)
            rewritten = answer(alternatives, at_fault)
        if self._readings.is_empty and not any(each.loaded.semantics is self.input for each in attempts):
            attempt = self._terminal_round(self.input)
            attempts.append(attempt)
            yield from self._complete_readings(attempt)
        if self._readings.is_empty and not self.rejections:
            yield min(map(self._incomplete_reading, attempts), key=_incompleteness)

    def cited_rejections(self) -> list[str]:
        return list(dict.fromkeys(rule.name_and_place() for rule in self.rejections))

    def _terminal_round(self, semantics: Draft) -> RoundSearch:
        return RoundSearch(self.pipeline.terminal, semantics, self.options, self.pipeline.target)

    def _count_dead_end(self, problem: str, candidate: Draft) -> None:
        limits = self.pipeline.target.core.limits
        self._dead_ends += 1
        if self._dead_ends > limits.readings:
            rules = ", ".join(self.cited_rejections()) or latest_rules(candidate)
            raise exceeded(limits, "readings", f"{problem}: {rules}")

    def _complete_readings(self, attempt: RoundSearch) -> Generator[Outcome, None, list[Relation] | None]:
        """Under the strategy `specific`, blocked covers count only if no unblocked one is accepted.

        If none at all is, this returns the relations at fault.
        """
        leftovers = Leftovers.COPIED if self._passthrough else Leftovers.FORBIDDEN
        passes = (True, False) if self.options.prefers_specific else (False,)
        rejected: list[Relation] = []
        for unblocked in passes:
            any_accepted = False
            results = attempt.results(leftovers, unblocked=unblocked)
            result = next(results, None)
            while result is not None:
                rejection = None
                for final, rejection in self._final_forms(result):
                    if rejection is not None:
                        rejected += _taken(rejection, final)
                        continue
                    any_accepted = True
                    if self._readings.is_new(final):
                        self._dead_ends = 0
                        yield Outcome(final, [])
                culprits = self._culprits(result, rejection)
                self._count_dead_end(_REJECTED_OR_REPEATED, result)
                result = answer(results, culprits)
            if any_accepted:
                return None
        return rejected or attempt.stuck()

    def _final_forms(self, result: Draft) -> Iterator[tuple[Draft, RuleMatch | None]]:
        """What reversible rules make of the terminal stage's result and, last, that itself. Each has its rejection."""
        drop_properties(result, self.pipeline)
        if self.pipeline.reversible:
            alternatives = self._rewriter.alternatives(self.pipeline.reversible, result)
            rewritten = next(alternatives, None)
            while rewritten is not None:
                rejection = None
                if rewritten is not result:
                    rejection = self._rejection(rewritten)
                    yield rewritten, rejection
                if rejection is not None:
                    self._count_dead_end(_REJECTED_OR_REPEATED, rewritten)
                rewritten = answer(alternatives, _taken(rejection, rewritten) if rejection else None)
        yield result, self._rejection(result)

    def _rejection(self, candidate: Draft) -> RuleMatch | None:
        """The match of a `reject` rule that drops a candidate, if there is one. It may assume nothing."""
        for stage in self.pipeline.reject:
            loaded = StageInput(stage, candidate, Options(self.options.calls))
            for rule in stage.candidates(loaded.items_by_key.keys()):
                for match in matches(loaded, rule):
                    if not match.assumptions:
                        self.rejections[rule] = None
                        return match
        return None

    def _culprits(self, result: Draft, rejection: RuleMatch | None) -> Culprits:
        """The relations of a rejected result that would get any other result rejected too, if that is certain."""
        if rejection is None or rejection.rule.has_conditions() or len(rejection.taken) < len(rejection.items):
            return None
        culprits = _taken(rejection, result)
        for stage in self.pipeline.reversible:
            if any(relation.type and stage.taken_types.above(relation.type) for relation in culprits):
                return None  # in another result, a reversible rule might take them away
        return culprits

    def _incomplete_reading(self, attempt: RoundSearch) -> Outcome:
        cover = attempt.best_incomplete_cover()
        taken = {item for match in cover for item in match.taken}
        result = attempt.result(cover)
        drop_properties(result, self.pipeline)
        untranslated = [relation for item, relation in enumerate(attempt.loaded.relations) if item not in taken]
        return Outcome(result, untranslated)


def _outline(reading: Draft) -> Hashable:
    """Equal for readings that say the same."""
    return tuple(sorted([relation.type for relation in reading.relations]))


def _taken(match: RuleMatch, semantics: Draft) -> list[Relation]:
    return [semantics.relations[item] for item in match.taken]


def _incompleteness(outcome: Outcome) -> tuple[int, bool]:
    """Fewer untranslated relations are better and, in a tie, those that the user wrote and no rule made."""
    return len(outcome.untranslated), any(relation.origin for relation in outcome.untranslated)
