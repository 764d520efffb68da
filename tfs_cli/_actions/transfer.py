"""`tfs transfer`: what is written for one input. `_batch` takes care of there being many."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING

import tfs
from tfs.internal.drawing import shown
from tfs.mrs.codecs import OUTPUTS, Item, notation_named, omission
from tfs.mrs.items import Frame
from tfs_cli._batch.asking import ask_yes_or_no
from tfs_cli._batch.jobs import Message, Output, Result, Verdict, item_failure, result_name, run_job
from tfs_cli._batch.workers import Workers
from tfs_cli._display import Display
from tfs_cli._output import as_error, is_terminal
from tfs_cli._session import Session
from tfs_cli._status import NO
from transfer import Assumption, Reading, Transfer
from transfer.internal import check_request, engine_of, no_reading, reading_figure, reading_notes, request_for

if TYPE_CHECKING:
    from tfs_cli._actions.transfer_json import ReadingRecord

_DRAWN = ("avm", "latex", "html", "svg", "tdl")  # formats of a structure, and not notations of an MRS
_AS_INPUT = ""  # the format that is each item's own notation


@dataclass(kw_only=True)
class TransferJob:
    """Transfers one input, and writes up its readings."""

    transfer: Transfer
    strategy: str
    context: list[str]
    evaluate: Callable[[Assumption], bool | None] | None = None
    count: int | None  # of readings; None is all
    explain: bool
    words: bool
    display: Display

    def __call__(self, number: int, item: Item) -> Iterator[Output]:
        as_json = self.display.format == "json"
        records: list[ReadingRecord] = []
        problem = None
        try:
            readings = self.transfer.readings(
                item, strategy=self.strategy, context=self.context, evaluate=self.evaluate
            )
            rank = 0
            for rank, reading in enumerate(islice(readings, self.count), 1):
                if rank == 1 and not reading.complete:
                    yield Verdict(NO)
                if as_json:
                    records.append(self._record(reading))
                else:
                    yield from self._written(reading, result_name(number, "reading", rank, self.count), item)
            if rank == 0:
                yield Verdict(NO)
                yield Message(f"item {number}: {no_reading(readings)}")
        except Exception as raised:
            error = as_error(raised)
            problem = str(error)
            yield from item_failure(error, number, item)
        if as_json:
            from tfs_cli._actions.transfer_json import item_json  # it needs pydantic

            yield Result(item_json(number, records, problem), "json")

    def _record(self, reading: Reading) -> ReadingRecord:
        from tfs_cli._actions.transfer_json import reading_record

        return reading_record(reading, explain=self.explain, words=self.words)

    def _written(self, reading: Reading, title: str, item: Item) -> Iterator[Output]:
        """A reading and its notes. They stand under an AVM; beside any other format they are messages."""
        format = self.display.format or item.notation
        if format == "avm":
            yield Result(self._avm(reading, f"{title}: {item.sentence}" if item.sentence else title), format)
            return
        notes = reading_notes(reading)
        if self.explain:
            notes = notes._replace(assumed=[])  # the explanation has them
        lines = notes.all() + self._word_notes(reading)
        text = self.display.drawn(reading) if format in _DRAWN else reading.encode(format)
        yield Result(text, format)
        if format not in _DRAWN and (left_out := omission(reading.mrs, format)):
            lines.append(f"warning: {left_out}")
        for line in lines:
            yield Message(f"{title}: {line}")
        if self.explain:
            yield Message(f"{title}:\n{reading.explain()}")

    def _word_notes(self, reading: Reading) -> list[str]:
        return word_notes(reading) if self.words else []

    def _avm(self, reading: Reading, title: str) -> str:
        notes = reading_notes(reading)
        lines = reading.explain().split("\n") + notes.warnings if self.explain else notes.all()
        lines += self._word_notes(reading)
        drawing = self.display.drawn(reading_figure(reading, captions=[]))
        captions = [shown(line, self.display.ascii_only) for line in lines]
        return "\n".join([shown(title, self.display.ascii_only), drawing, *captions, ""])


def word_notes(reading: Reading) -> list[str]:
    """A line for each abstract predicate, with the words that could express it."""
    return [f"words for {origin.predicate}: {', '.join(origin.words)}" for origin in reading.origins if origin.words]


def transfer_items(
    session: Session, job: TransferJob, file: str | None, notation: str | None, workers: Workers, *, ask: bool
) -> int:
    """Faults in the options are raised before any input is read."""
    display = job.display
    asked = display.format
    display.format = _output_format(asked, session)
    engine = engine_of(job.transfer)
    check_request(engine, request_for(strategy=job.strategy, context=job.context))
    if ask:
        job.evaluate = asker(workers, from_stdin=not session.reads_standard_input(file))
    is_framed = display.format == _AS_INPUT or asked == "ace"
    items: Iterator[Item | Frame]
    if asked == "ace":
        items = session.framed_items(file, notation, engine.notation)
    elif display.format in (_AS_INPUT, "avm"):
        items = session.items_in_own_frames(file, notation, engine.notation)
    else:
        items = session.items(file, notation, engine.notation)
    activity = None if ask else "transferring"
    return run_job(job, items, display, workers, activity=activity, file=file, layout="ace" if is_framed else "bare")


def _output_format(asked: str, session: Session) -> str:
    """With no `--to`, people get AVMs and programs get the notation that they gave."""
    if asked:
        return notation_named(asked, (*OUTPUTS, *_DRAWN, "json"))
    if is_terminal(sys.stdout) or session.typed is not None:
        return "avm"
    return _AS_INPUT


def asker(workers: Workers, *, from_stdin: bool) -> Callable[[Assumption], bool | None]:
    """What `--ask` evaluates assumptions with."""
    if workers.are_elsewhere():
        raise tfs.UsageError("--ask needs the terminal, so it can't go with --jobs or --scheduler")
    return partial(_ask_about, from_stdin=from_stdin)


def _ask_about(assumption: Assumption, *, from_stdin: bool) -> bool | None:
    return ask_yes_or_no(f"{assumption.rule} assumes that {assumption}. Is that so?", from_stdin=from_stdin)
