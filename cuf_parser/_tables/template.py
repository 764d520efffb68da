"""A template's statements, and the text that a row makes of each.

The template is parsed once by itself, with a stand-in of the same length for each slot. That finds where its statements
begin and end, and finds its syntax errors in their own place, even if the table has no rows.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple, Protocol

from cuf_parser._cuf import cuf_parser
from cuf_parser._parsing import Fault
from cuf_parser._tables.placeholders import Placeholder, Slot, UnfitCellError, slots_in
from cuf_parser._tree import DirectiveSyntax, Statement
from tfs_base.errors import Diagnostic, Location, Severity, Source
from tfs_base.limits import Limits
from tfs_base.rows import FilledSource, Insertion, Row


class Cells(Row, Protocol):
    """What fills a template: a row of a table, or the arguments of a use."""

    def cell(self, column: int) -> str: ...

    def term(self, column: int) -> str:
        """A cell that isn't empty, as `:term` reads it."""


class Unfit(NamedTuple):
    """A cell that isn't what its slot takes."""

    insertion: Insertion
    error: UnfitCellError


class Filled(NamedTuple):
    source: FilledSource
    unfit: list[Unfit]


class Pattern(NamedTuple):
    """One statement of a template."""

    start: Location
    end: int
    slots: list[Slot]
    statement: Statement | None  # as it reads with the stand-ins. None if it has a syntax error
    error: Diagnostic | None = None

    @property
    def directive(self) -> str | None:
        body = self.statement.body if self.statement else None
        return body.name if isinstance(body, DirectiveSyntax) else None

    def placeholders(self) -> list[Placeholder]:
        return [placeholder for slot in self.slots for placeholder in slot.placeholders()]

    def filled(self, row: Cells, columns: Mapping[str, int], limits: Limits) -> Filled | None:
        """None if the row lacks a cell that the statement needs."""
        written = self.start.source.text
        text = ""
        done = self.start.offset
        insertions = []
        unfit = []
        for slot in self.slots:
            values = [_value(placeholder, row, columns) for placeholder in slot.placeholders()]
            if any(value.text is None for value in values):
                return None
            said = slot.text([value.text or "" for value in values])
            error = None
            try:
                token = slot.token(said, limits)
            except UnfitCellError as raised:
                token, error = slot.stand_in(), raised
            text += written[done : slot.start]
            column = next((value.column for value in values if value.column is not None), None)
            within = (slot.start - self.start.offset, slot.end - self.start.offset)
            insertions.append(Insertion(len(text), len(text) + len(token), *within, column))
            if error:
                unfit.append(Unfit(insertions[-1], error))
            text += token
            done = slot.end
        return Filled(FilledSource(text + written[done : self.end], row, self.start, insertions), unfit)


class _Value(NamedTuple):
    text: str | None
    column: int | None


def _value(placeholder: Placeholder, row: Cells, columns: Mapping[str, int]) -> _Value:
    for name in placeholder.columns:
        if cell := row.cell(columns[name]):
            return _Value(row.term(columns[name]) if placeholder.form == "term" else cell, columns[name])
    return _Value(placeholder.default, None)


def read_template(start: Location, end: int, limits: Limits) -> list[Pattern]:
    """Raises a `GrammarError` if a placeholder is miswritten."""
    source = start.source
    slots = slots_in(start, end)
    parsed = cuf_parser().file(_WithStandIns(source, slots), limits, start.offset, end)

    def pattern(first: int, last: int, statement: Statement | None, error: Diagnostic | None = None) -> Pattern:
        within = [slot for slot in slots if first <= slot.start < last]
        return Pattern(Location(source, first), last, within, statement, error)

    patterns = [pattern(_start_of(fault), fault.end.offset, None, fault.error) for fault in parsed.faults]
    spoilt = [range(each.start.offset, each.end) for each in patterns]
    for statement in parsed.statements:
        first = statement.location.offset
        if not any(first in stretch for stretch in spoilt):
            origin = Location(source, statement.origin.offset)
            in_file = statement._replace(origin=origin, location=Location(source, first))
            patterns.append(pattern(first, statement.end, in_file))
    return sorted(patterns, key=lambda each: each.start.offset)


def _start_of(fault: Fault) -> int:
    return fault.end.offset - len(fault.text)


class _WithStandIns(Source):
    """A file with stand-ins for some slots. Its messages show what was written."""

    def __init__(self, source: Source, slots: list[Slot]) -> None:
        text = source.text
        for slot in slots:
            text = text[: slot.start] + slot.stand_in() + text[slot.end :]
        super().__init__(source.name, text)
        self._source = source
        self._slots = {slot.start: slot for slot in slots}

    def diagnostic(
        self, offset: int, severity: Severity, message: str, hint: str, notes: Iterable[Diagnostic]
    ) -> Diagnostic:
        if slot := self._slots.get(offset):
            message = message.replace(f"`{slot.stand_in().strip()}`", f"`{self._source.text[offset : slot.end]}`")
        return self._source.diagnostic(offset, severity, message, hint, notes)
