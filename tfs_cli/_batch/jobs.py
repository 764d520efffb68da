"""Running a job on each of many items, and writing what comes of them in their order.

A job prints nothing itself, since it may run in another process. For one item it yields its *outputs*, such as

    Verdict(NO)                             the exit status is to be 1 at least
    Result("[ TOP: h0 ...", "simplemrs")    for standard output
    Message("item 3: untranslated: a")      for standard error

So an item is written up where it is worked on, and the main process only prints. From a worker an item's outputs come
all at once. Without workers each is printed as soon as it is made, since `--all` may ask for very many.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeVar

import tfs
from tfs.internal.drawing import with_scripts
from tfs.mrs.codecs import Item, framing
from tfs.mrs.items import Frame
from tfs_base.text import shortened
from tfs_base.workers import map_in_order
from tfs_cli._batch.answers import located_complaint
from tfs_cli._batch.frames import FrameWriter, Layout, on_one_line
from tfs_cli._batch.progress import Counter, count_mrss, progress
from tfs_cli._batch.workers import Workers
from tfs_cli._display import Display
from tfs_cli._output import tell
from tfs_cli._status import BAD, YES

if TYPE_CHECKING:
    from delphin.interface import Response

_LONGEST_QUOTATION = 60  # characters of a sentence, in a message


class Result(NamedTuple):
    text: str
    format: str


class Message(NamedTuple):
    text: str


class Notice(NamedTuple):
    """A message that is shown once, however many items give it."""

    text: str


class Record(NamedTuple):
    """What a profile keeps of an item."""

    response: Response


class Verdict(NamedTuple):
    status: int


class Numbered(Protocol):
    def number(self, place: int) -> int:
        """What messages call it by, given its place in the input."""


Input = TypeVar("Input", bound=Numbered)  # an `Item`, as a rule
Output = Result | Message | Notice | Record | Frame | Verdict
Job = Callable[[int, Input], Iterable[Output]]  # gets an item after its number. It is pickled


def item_complaint(error: tfs.Error, number: int, item: Item) -> Message:
    return Message(located_complaint(error, number, item))


def item_failure(error: tfs.Error, number: int, item: Item) -> Iterator[Output]:
    yield Verdict(BAD)
    yield item_complaint(error, number, item)


def item_name(number: int, sentence: str | None) -> str:
    """What a message calls an item, with the start of its sentence if it has one."""
    if sentence is None:
        return f"item {number}"
    return f"item {number} ({shortened(on_one_line(sentence).strip(), _LONGEST_QUOTATION)})"


def result_name(number: int, kind: str, rank: int, count: int | None) -> str:
    """What one of an item's results is called, if `count` of them were asked for."""
    return f"item {number}" if count == 1 else f"item {number}, {kind} {rank}"


def run_job(
    job: Job[Input],
    items: Iterable[Input | Frame],
    display: Display,
    workers: Workers,
    *,
    activity: str | None,
    file: str | None,
    count: Counter = count_mrss,
    layout: Layout = "bare",
    record: Callable[[Response], None] | None = None,
) -> int:
    """Run a job on every item, and return the exit status.

    A progress bar names the `activity`, and measures the `file` that the items are from by their `count`. With no
    activity there is no bar. The `layout` says how frames are written. `record` takes each `Record`.
    """
    printer = _Printer(display, layout, record)
    had_input = False
    if workers.are_elsewhere():
        import pickle

        pickle.dumps(job)  # its grammar is then known by its pickle, and forked workers needn't make it again
    with workers.executor() as executor, progress(activity, file, count) as advance:
        try:
            for outputs in _outputs_by_item(job, items, executor):
                had_input = True
                if isinstance(outputs, Frame):
                    printer.take(outputs)
                    continue
                for output in outputs:
                    printer.take(output)
                advance()
        finally:
            printer.close()
    if not had_input:
        tell("there is no input")
    return printer.status


def _outputs_by_item(
    job: Job[Input], items: Iterable[Input | Frame], executor: Executor | None
) -> Iterator[Iterable[Output] | Frame]:
    """The input's frames stay in their places."""
    tasks = _numbered(items)
    if executor is None:
        return (task if isinstance(task, Frame) else job(*task) for task in tasks)
    return map_in_order(partial(_all_outputs, job), tasks, executor)


def _numbered(items: Iterable[Input | Frame]) -> Iterator[tuple[int, Input] | Frame]:
    for place, item in enumerate(items, 1):  # among frames, every item has an id
        yield item if isinstance(item, Frame) else (item.number(place), item)


def _all_outputs(job: Job[Input], task: tuple[int, Input] | Frame) -> list[Output] | Frame:
    return task if isinstance(task, Frame) else list(job(*task))


class _Printer:
    """Writes outputs, and keeps the exit status.

    Several results in XML or in MRS-JSON must make one document, so they are framed as the first one's format asks.
    TikZ is held back to the end, since its preamble depends on the scripts of all results.
    """

    def __init__(self, display: Display, layout: Layout, record: Callable[[Response], None] | None) -> None:
        self.status = YES
        self._display = display
        self._frames = FrameWriter(layout, display.emit)
        self._record = record
        self._noticed: set[Notice] = set()
        self._has_begun = False
        self._joiner = ""
        self._footer = ""
        self._tikz: list[str] = []

    def take(self, output: Output) -> None:
        if isinstance(output, Result):
            self._write(output)
        elif isinstance(output, Message):
            tell(output.text)
        elif isinstance(output, Notice):
            if output not in self._noticed:
                self._noticed.add(output)
                tell(output.text)
        elif isinstance(output, Record):
            assert self._record is not None
            self._record(output.response)
        elif isinstance(output, Frame):
            self._frames.take(output)
        else:
            self.status = max(self.status, output.status)

    def _write(self, result: Result) -> None:
        if result.format == "dmrstikz":
            self._tikz.append(result.text)
            return
        self._frames.before_result()
        if self._has_begun:
            self._display.emit(self._joiner + result.text)
            return
        header, self._joiner, self._footer = framing(result.format)
        self._has_begun = True
        self._display.emit(header + result.text)

    def close(self) -> None:
        if self._tikz:
            header, _, footer = framing("dmrstikz")
            self._display.emit(with_scripts("\n".join([header, *self._tikz, footer])))
        self._frames.close()
        if self._footer:
            self._display.emit(self._footer)
        self._display.close()
