"""`tfs parse`: what is done with one sentence. `parse_formats` writes a reading, and `_batch` does the rest."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import chain, islice

import tfs
from tfs.chart import Parser, Parses
from tfs.chart.internal import YY_SOURCE, as_data, new_response, no_parse, record_failure, record_parses
from tfs.internal.trees import dumps
from tfs.mrs.codecs import Item
from tfs.mrs.items import END_OF_FRAME, Frame
from tfs.mrs.sentences import check_readable
from tfs_base.text import printable
from tfs_cli._actions.parse_formats import ParseFormat
from tfs_cli._batch.frames import Layout, on_one_line
from tfs_cli._batch.jobs import (
    Message,
    Notice,
    Output,
    Record,
    Result,
    Verdict,
    item_failure,
    item_name,
    result_name,
    run_job,
)
from tfs_cli._batch.progress import count_lines
from tfs_cli._batch.workers import Workers
from tfs_cli._output import as_error
from tfs_cli._session import Session
from tfs_cli._soundness import untold
from tfs_cli._status import NO


@dataclass(kw_only=True)
class ParseJob:
    """Parses one sentence, and writes up its readings."""

    parser: Parser
    notation: str
    count: int | None  # of readings; None is all
    only_count: bool
    explain: bool
    format: ParseFormat
    profile: str | None  # the folder that takes the results in place of standard output

    def __call__(self, number: int, item: Item) -> Iterator[Output]:
        if self.profile is not None:
            return self._recorded(number, item)
        if self.format.is_json_record:
            return self._as_json(number, item)
        return self._written(number, item)

    # Each way to write up an item

    def _written(self, number: int, item: Item) -> Iterator[Output]:
        yield Frame(item.text)
        count = None
        try:
            parses = self._parses(item)
            if self.only_count:
                count = found = parses.count()
            else:
                found = 0
                for found, parse in enumerate(islice(parses, self.count), 1):
                    yield from self.format.results(parse, self._title(number, found, item))
            yield from self._remarks(number, parses, has_readings=found > 0)
        except Exception as raised:
            yield from item_failure(as_error(raised), number, item)
        if self.only_count:
            sentence = printable(on_one_line(item.text))
            yield Result(f"{'?' if count is None else count}\t{sentence}", "count")
        yield END_OF_FRAME

    def _as_json(self, number: int, item: Item) -> Iterator[Output]:
        readings: list[object] = []
        record = {"item": number, "sentence": item.text, "readings": readings, "unknown_words": [], "error": None}
        try:
            parses = self._parses(item)
            record["unknown_words"] = parses.unknown_words
            if self.only_count:
                record["count"] = parses.count()
            else:
                readings += map(as_data, islice(parses, self.count))
            if self.explain:
                record["explanation"] = parses.explain()
            yield from self._remarks(number, parses, has_readings=bool(readings or record.get("count")))
        except Exception as raised:
            error = as_error(raised)
            record["error"] = str(error)
            yield from item_failure(error, number, item)
        yield Result(dumps(record), "json")

    def _recorded(self, number: int, item: Item) -> Iterator[Output]:
        response = new_response(item.text, {"i-id": number}, self.parser.grammar.name)
        start = time.thread_time()
        try:
            parses = self._parses(item)
            record_parses(response, parses, self.count)
            response["tcpu"] = response["total"] = round(1000 * (time.thread_time() - start))
            yield from self._remarks(number, parses, has_readings=bool(response["results"]))
        except Exception as raised:
            error = as_error(raised)
            record_failure(response, error)
            yield from item_failure(error, number, item)
        yield Record(response)

    # What they share

    def _parses(self, item: Item) -> Parses:
        with reading_sentence(item):
            return self.parser.parse(item.text, notation=self.notation)

    def _title(self, number: int, rank: int, item: Item) -> str:
        place = result_name(number, "reading", rank, self.count)
        return f"{place}: {item.text.strip()}" if self.notation == "text" else place

    def _remarks(self, number: int, parses: Parses, *, has_readings: bool) -> Iterator[Output]:
        """The faults of the grammar that the sentence met, and why it has no reading."""
        for warning in untold(self.parser.grammar, parses.warnings, self.parser.warnings):
            yield Notice(str(warning))
        if not has_readings:
            yield Verdict(NO)
        subject = item_name(number, parses.sentence if self.notation == "text" else None)
        if self.explain:
            yield self._explanation(f"{subject}:\n{parses.explain()}")
        elif not has_readings:
            advice = "" if parses.unknown_words else "; --explain says why"
            yield Message(f"{subject}: {no_parse(parses)}{advice}")

    def _explanation(self, text: str) -> Output:
        return self.format.explanation(text) if self.profile is None and not self.only_count else Message(text)


@contextmanager
def reading_sentence(item: Item) -> Iterator[None]:
    """Around the call that parses an item. A fault in its tokens gets the item's place."""
    check_readable(item)
    try:
        yield
    except tfs.GrammarError as error:
        fault = error.diagnostics[0]
        if fault.file != YY_SOURCE or fault.line != 1:
            raise
        raise item.error_at(fault.column - 1, fault.message, fault.hint) from None


def parse_items(session: Session, job: ParseJob, sentences: Sequence[str], file: str | None, workers: Workers) -> int:
    items = session.sentences(sentences, file)
    display = job.format.display
    if job.profile is None:
        if job.only_count and not job.format.is_json_record:
            display.format = "count"  # which is data, on a terminal too
        layout: Layout = "ace" if display.format == "ace" else "bare"
        return run_job(job, items, display, workers, activity="parsing", file=file, count=count_lines, layout=layout)
    from tfs.mrs.profiles import skeleton_of
    from tfs_cli._batch.profile import ProfileWriter

    items = chain(list(islice(items, 1)), items)  # an input that can't be read at all leaves no profile
    with closing(ProfileWriter(job.profile, skeleton_of(file) if file else None)) as profile:
        return run_job(
            job, items, display, workers, activity="parsing", file=file, count=count_lines, record=profile.record
        )
