"""The search for one sentence's translations.

A *candidate* is a parse with one of its transfer readings. Candidates are tried in order and on demand, and the target
grammar is the last filter (Copestake et al. 1995, section 3.2): one that it can't express gives way to the next. So
does one that meets a limit or a fault. Either leaves a `Failure`, from which the explanations are made.

A reading with untranslated relations is a candidate too, since the two languages may share them. But the German
`gift_rel` must not reach the English generator, which would take it for its own.

An MRS that has been seen at a stage would give nothing new there, and is passed over.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from itertools import count
from typing import NamedTuple

from delphin.mrs import MRS

import tfs
from tfs.chart import Generator, Parse, Parses, Realisation
from tfs.chart.internal import no_realisation
from tfs.mrs.canonical import canonical_mrs
from tfs.mrs.logon import PlainVpm
from tfs_base.limits import exceeded
from transfer._reading import Reading, Readings, no_reading
from transfer._translation.turns import in_turns


class Stages(NamedTuple):
    """What follows the parser, with the options of one call."""

    readings: Callable[[MRS], Readings]
    is_false_friend: Callable[[str], bool]
    vpm: PlainVpm | None
    generator: Generator
    empty_words: int | None


class Place(NamedTuple):
    """The ranks of a parse and of one of its readings, from 1."""

    parse: int
    reading: int | None = None

    def __str__(self) -> str:
        return f"parse {self.parse}" + (f", reading {self.reading}" if self.reading else "")


class Candidate(NamedTuple):
    place: Place
    parse: Parse
    reading: Reading
    mrs: MRS  # as the generator gets it


class Failure(NamedTuple):
    """A candidate that gave no sentence, or a stage that ended in an error. It holds on to no chart."""

    place: Place
    stage: str  # parsing, transfer or generation
    reason: str
    error: tfs.Error | None = None
    refused: MRS | None = None  # by the target grammar
    untranslated: tuple[str, ...] = ()


class Found(NamedTuple):
    candidate: Candidate
    realisation: Realisation


class Search:
    def __init__(self, parses: Parses, stages: Stages, limits: tfs.Limits) -> None:
        self.parses = parses
        self.stages = stages
        self.current_parse: Parse | None = None
        self.failures: list[Failure] = []
        self.target_warnings: dict[tfs.Diagnostic, None] = {}
        self.rules_used: set[str] = set()  # by any reading so far, even one that the target grammar refused
        self.dropped_by: set[str] = set()  # as `Readings` cites them
        self.cut_short: tfs.LimitError | None = None
        self._limits = limits
        self._tried = 0  # since the last translation

    def results(self) -> Iterator[Found]:
        streams = map(self._realisations, self._candidates())
        for found in in_turns(streams, lambda each: each.realisation.text):
            self._tried = 0
            yield found

    def best_failure(self) -> Failure | None:
        """The first of those that came furthest."""

        def progress(failure: Failure) -> tuple[int, int]:
            return ("parsing", "transfer", "generation").index(failure.stage), -len(failure.untranslated)

        return max(self.failures, key=progress, default=None)

    def _candidates(self) -> Iterator[Candidate]:
        seen: set[Hashable] = set()
        for candidate in self._with_repeats():
            self._tried += 1
            if self._tried > self._limits.candidates:
                self.cut_short = exceeded(self._limits, "candidates", "too many candidates in a row give nothing new")
                return
            if candidate is None:
                continue
            untranslated = tuple(candidate.reading.untranslated)
            if friends := list(filter(self.stages.is_false_friend, untranslated)):
                reason = f"the target language has another {' and another '.join(friends)}"
                self.failures.append(Failure(candidate.place, "transfer", reason, untranslated=untranslated))
            elif _is_new(candidate.mrs, seen):
                yield candidate

    def _with_repeats(self) -> Iterator[Candidate | None]:
        """A parse that has no candidate is a None, so that the limit counts it."""
        seen: set[Hashable] = set()
        for rank in count(1):
            parse = self._next_parse(rank)
            if parse is None:
                return
            self.current_parse = parse
            has_candidates = False
            for candidate in self._transferred(parse, rank, seen):
                has_candidates = True
                yield candidate
            if not has_candidates:
                yield None

    def _next_parse(self, rank: int) -> Parse | None:
        with self._noting_errors(Place(rank), "parsing"):
            return next(self.parses, None)
        return None

    def _transferred(self, parse: Parse, rank: int, seen: set[Hashable]) -> Iterator[Candidate]:
        is_new = False
        with self._noting_errors(Place(rank), "parsing"):
            is_new = _is_new(parse.mrs, seen)
        if not is_new:
            return
        vpm = self.stages.vpm
        with self._noting_errors(Place(rank), "transfer"):
            readings = self.stages.readings(parse.mrs)
            number = 0
            for number, reading in enumerate(self._noting_rules(readings), 1):
                yield Candidate(Place(rank, number), parse, reading, vpm.map_mrs(reading.mrs) if vpm else reading.mrs)
            if not number:
                self.failures.append(Failure(Place(rank), "transfer", no_reading(readings)))

    def _noting_rules(self, readings: Readings) -> Iterator[Reading]:
        """A suite asks which have fired."""
        for reading in readings:
            self.rules_used.update(reading.rules)
            self.dropped_by.update(readings.dropped_by)
            yield reading
        self.dropped_by.update(readings.dropped_by)

    def _realisations(self, candidate: Candidate) -> Iterator[Found]:
        with self._noting_errors(candidate.place, "generation"):
            realisations = self.stages.generator.generate(candidate.mrs, empty_words=self.stages.empty_words)
            is_refused = True
            for realisation in realisations:
                is_refused = False
                self.target_warnings.update(dict.fromkeys(realisations.warnings))
                yield Found(candidate, realisation)
            self.target_warnings.update(dict.fromkeys(realisations.warnings))
            if is_refused:
                reason = no_realisation(realisations)
                untranslated = tuple(candidate.reading.untranslated)
                self.failures.append(Failure(candidate.place, "generation", reason, None, candidate.mrs, untranslated))

    @contextmanager
    def _noting_errors(self, place: Place, stage: str) -> Iterator[None]:
        """A wrong option is no fault of one candidate, and is raised."""
        try:
            yield
        except (tfs.GrammarError, tfs.LimitError) as error:
            self.failures.append(Failure(place, stage, str(error), error.with_traceback(None)))


def _is_new(mrs: MRS, seen: set[Hashable]) -> bool:
    form = canonical_mrs(mrs)
    is_new = form not in seen
    seen.add(form)
    return is_new
