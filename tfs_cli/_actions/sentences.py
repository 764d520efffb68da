"""What `tfs generate` and `tfs translate` share: how sentences are written, one item after another."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

import tfs
from tfs.chart import Realisation
from tfs.internal.trees import dumps
from tfs.mrs.codecs import Item
from tfs.mrs.items import END_OF_FRAME, Frame
from tfs_cli._actions.parse_formats import ParseFormat
from tfs_cli._batch.frames import Layout, on_one_line
from tfs_cli._batch.jobs import Message, Notice, Output, Result, item_failure
from tfs_cli._display import Display

_PLAIN = "sentence"  # the format of a result that is just its text. It is data, on a terminal too


class SentenceFormat(ParseFormat):
    """The formats of a parse, but `text` and `ace` write just the sentence. `text` is the default."""

    def __init__(self, display: Display, node: int | None, path: str) -> None:
        self._is_default = not display.format and node is None and not path
        if self._is_default:
            display.format = "text"
        super().__init__(display, node, path, at_prompt=False)
        self._is_plain = self.name in ("text", "ace")
        if self._is_plain:
            display.format = _PLAIN

    @property
    def is_for_people(self) -> bool:
        return not self._is_plain and super().is_for_people

    def layout(self, count: int | None, *, is_framed: bool = False, is_alone: bool = False) -> Layout:
        """For at most `count` results an item. An input that `is_framed` stays so; one that `is_alone` has no place."""
        if self.name == "ace" or (is_framed and self._is_default):
            return "ace"
        if is_alone or not self._is_plain:
            return "bare"
        return "lines" if count == 1 else "paragraphs"

    def sentence(self, realisation: Realisation, place: str) -> Iterator[Result]:
        if self._is_plain:
            yield Result(on_one_line(realisation.text), _PLAIN)
        else:
            yield from self.results(realisation, f"{place}: {realisation.text}")


class Report:
    """The outputs that stand around one item's sentences. In JSON the item is one line, which is gathered here."""

    def __init__(self, format: SentenceFormat, number: int, sentence: str | None, kind: str) -> None:
        """`kind` is what the results are called in JSON."""
        self.number = number
        self.results: list[object] = []
        self._format = format
        self._sentence = sentence
        self._record = {"item": number, "sentence": sentence, kind: self.results, "error": None}
        self._errors: set[str] = set()

    def start(self) -> Output:
        return Frame(self._sentence or "")

    def explanation(self, subject: str, text: str) -> Output:
        self._record["explanation"] = text
        return self._format.explanation(f"{subject}:\n{text}")

    def warnings(self, warnings: Iterable[tfs.Diagnostic]) -> Iterator[Output]:
        """One about a line of the grammar is told once in all. Any other is about this item."""
        for warning in warnings:
            yield Notice(str(warning)) if warning.line else Message(f"item {self.number}: warning: {warning.message}")

    def failure(self, error: tfs.Error, item: Item) -> Iterator[Output]:
        """An error that several candidates meet is told once."""
        if str(error) not in self._errors:
            self._errors.add(str(error))
            self._record["error"] = self._record["error"] or str(error)
            yield from item_failure(error, self.number, item)

    def end(self) -> Iterator[Output]:
        if self._format.is_json_record:
            yield Result(dumps(self._record), "json")
        yield END_OF_FRAME
