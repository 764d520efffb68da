"""`tfs generate`: what is done with one item, which may have several MRSs. `_batch` does the rest."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

import tfs
from tfs.chart import Generator, Realisation, Realisations
from tfs.chart.internal import as_data, no_realisation
from tfs.mrs.codecs import Item
from tfs_cli._actions.sentences import Report, SentenceFormat
from tfs_cli._batch.alternatives import Alternatives, by_frame, by_id
from tfs_cli._batch.jobs import Message, Output, Verdict, item_name, result_name, run_job
from tfs_cli._batch.progress import count_mrss
from tfs_cli._batch.workers import Workers
from tfs_cli._output import as_error
from tfs_cli._session import Session, names_profile
from tfs_cli._soundness import untold
from tfs_cli._status import NO
from transfer.internal.translation import in_turns

_EXPLAINED = 3  # of one item's MRSs


class _Found(NamedTuple):
    rank: int  # of the MRS, among its item's
    realisation: Realisation


class _Attempt:
    """Tries an item's MRSs as a translator tries its candidates, and notes what becomes of each."""

    def __init__(self, generator: Generator, empty_words: int | None) -> None:
        self._generator = generator
        self._empty_words = empty_words
        self.refused: dict[int, Realisations] = {}  # the first few, by rank
        self.errors: list[tuple[tfs.Error, Item]] = []
        self.warnings: dict[tfs.Diagnostic, None] = {}

    def results(self, items: Iterable[Item]) -> Iterator[_Found]:
        streams = (self._realisations(rank, item) for rank, item in enumerate(items, 1))
        return in_turns(streams, lambda found: found.realisation.text)

    def _realisations(self, rank: int, item: Item) -> Iterator[_Found]:
        try:
            realisations = self._generator.generate(item, empty_words=self._empty_words)
            is_refused = True
            for realisation in realisations:
                is_refused = False
                self.warnings.update(dict.fromkeys(realisations.warnings))
                yield _Found(rank, realisation)
            self.warnings.update(dict.fromkeys(realisations.warnings))
            if is_refused and len(self.refused) < _EXPLAINED:
                self.refused[rank] = realisations
        except Exception as raised:
            self.errors.append((as_error(raised), item))


@dataclass(kw_only=True)
class GenerateJob:
    """Generates from one item, and writes up its sentences."""

    generator: Generator
    empty_words: int | None
    count: int | None  # of sentences; None is all
    explain: bool
    format: SentenceFormat

    def __call__(self, number: int, item: Alternatives) -> Iterator[Output]:
        report = Report(self.format, number, item.sentence, "realisations")
        attempt = _Attempt(self.generator, self.empty_words)
        yield report.start()
        try:
            place = 0
            for place, (rank, realisation) in enumerate(islice(attempt.results(item.items), self.count), 1):
                if self.format.is_json_record:
                    report.results.append({"text": realisation.text, "input": rank, **as_data(realisation)})
                else:
                    yield from self.format.sentence(realisation, result_name(number, "sentence", place, self.count))
            yield from self._remarks(item, attempt, report, has_results=place > 0)
        except Exception as raised:
            attempt.errors.append((as_error(raised), item.items[0]))
        for error, source in attempt.errors:
            yield from report.failure(error, source)
        yield from report.end()

    def _remarks(self, item: Alternatives, attempt: _Attempt, report: Report, *, has_results: bool) -> Iterator[Output]:
        """The faults of the grammar that the item met, and why MRSs gave no sentence."""
        yield from report.warnings(untold(self.generator.grammar, attempt.warnings, self.generator.warnings))
        if not attempt.refused:
            return
        subject = item_name(report.number, item.sentence)
        if not has_results:
            yield Verdict(NO)
        if self.explain:
            yield report.explanation(subject, _explanation(attempt.refused, is_one_of_several=len(item.items) > 1))
        elif not has_results:
            best, *_others = attempt.refused.values()
            yield Message(f"{subject}: {no_realisation(best)}; --explain says why")


def _explanation(refused: dict[int, Realisations], *, is_one_of_several: bool) -> str:
    parts = []
    for rank, realisations in refused.items():
        text = realisations.explain()
        parts.append(f"MRS {rank}:\n{text}".replace("\n", "\n  ") if is_one_of_several else text)
    return "\n".join(parts)


def generate_items(session: Session, job: GenerateJob, file: str | None, notation: str | None, workers: Workers) -> int:
    default = "cuf" if job.generator.grammar.notation == "cuf" else "simplemrs"
    if names_profile(file):
        items = by_id(session.items(file, notation, default))
    else:
        items = by_frame(session.framed_items(file, notation, default))
    first = list(islice(items, 1))
    is_framed = any(each.sentence is not None for each in first)
    return run_job(
        job,
        chain(first, items),
        job.format.display,
        workers,
        activity="generating",
        file=file,
        count=_count_frames if is_framed else count_mrss,
        layout=job.format.layout(job.count, is_framed=is_framed, is_alone=bool(session.typed) and file is None),
    )


def _count_frames(lines: Iterable[bytes]) -> int:
    return sum(line.startswith((b"SENT:", b"SKIP:")) for line in lines)
