"""Places in a text that nobody wrote: a statement of a template, filled in from a row of a table.

    nouns.tsv:3    Hund  dog  anmal_s               the row
    words.cuf:7    ${en}_rel :: INST: $sort.        the template
                   dog_rel :: INST: anmal_s.        what is compiled

A place in the third is shown as a place in the first, with the second as a note. But a fault that every row has is
the template's, and `without_echoes` reports it there, once.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import NamedTuple, Protocol

from tfs_base.errors import Diagnostic, Location, Severity, Source, in_order

_FEW_ROWS = 3  # so many may each have a fault of their own in one place, by chance


class Row(Protocol):
    @property
    def start(self) -> Location: ...

    def place_of(self, column: int) -> Location: ...


class Insertion(NamedTuple):
    """Where a cell stands in a filled statement, and where its placeholder stands in the template's."""

    start: int
    end: int
    written_start: int
    written_end: int
    column: int | None  # None if the text came from no cell


class Filling(NamedTuple):
    """Names one filled statement, however often its grammar is read."""

    row: str
    statement: str


@dataclass(frozen=True, kw_only=True)
class RowDiagnostic(Diagnostic):
    """A message about a row. The note on its template stays, even if the other notes are replaced."""

    filling: Filling
    template: Diagnostic
    in_cell: bool
    rows: int  # how many fill that statement of the template

    def __post_init__(self) -> None:
        if self.template not in self.notes:
            object.__setattr__(self, "notes", (*self.notes, self.template))


@dataclass
class Tally:
    """How many rows have filled one statement of a template so far."""

    rows: int = 0


class FilledSource(Source):
    """The text that a row makes of the statement which is `written` in a template.

    The row may itself stand in such a text, where one template uses another.
    """

    def __init__(self, text: str, row: Row, written: Location, insertions: Sequence[Insertion]) -> None:
        super().__init__(row.start.source.name, text)
        self.row = row
        self.written = written
        self.insertions = insertions
        self.tally = Tally(1)

    @property
    def filling(self) -> Filling:
        source, offset = self.row.start
        place = "+".join(source.filling) if isinstance(source, FilledSource) else source.name
        return Filling(f"{place}@{offset}", f"{self.written.source.name}@{self.written.offset}")

    def line_at(self, offset: int) -> int:
        return self.row.start.line

    def diagnostic(
        self, offset: int, severity: Severity, message: str, hint: str, notes: Iterable[Diagnostic]
    ) -> Diagnostic:
        if severity == "note":  # it cites a statement, so it shows what the row made
            return super().diagnostic(offset, severity, message, hint, notes)
        in_template, column = self._origin(offset)
        in_row = self.row.start if column is None else self.row.place_of(column)
        at_row = in_row.source.diagnostic(in_row.offset, severity, message, hint, notes)
        return RowDiagnostic(
            **{field.name: getattr(at_row, field.name) for field in fields(Diagnostic)},
            filling=self.filling,
            template=self.written.plus(in_template).note("in the template"),
            in_cell=column is not None,
            rows=self.tally.rows,
        )

    def written_at(self, start: int, end: int) -> Location:
        """Where a stretch of this text comes from: the first cell that is in it, or else the template."""
        for insertion in self.insertions:
            if insertion.column is not None and insertion.start < end and start < insertion.end:
                source, offset = place = self.row.place_of(insertion.column)
                return source.written_at(offset, offset + 1) if isinstance(source, FilledSource) else place
        in_template, _column = self._origin(start)
        return self.written.plus(in_template)

    def places_in_files(self) -> Iterator[Location]:
        """Where the row and its cells start, and where the template's statement ends. No message cites a later line."""
        cells = [self.row.place_of(each.column) for each in self.insertions if each.column is not None]
        end, _column = self._origin(len(self.text))
        for place in (self.row.start, *cells, self.written.plus(end)):
            yield from place.source.places_in_files() if isinstance(place.source, FilledSource) else [place]

    def _origin(self, offset: int) -> tuple[int, int | None]:
        """The offset in the template's statement that one in this text comes from, and the column if it is a cell's."""
        for insertion in reversed(self.insertions):
            if offset >= insertion.end:
                return insertion.written_end + offset - insertion.end, None
            if offset >= insertion.start:
                return insertion.written_start, insertion.column
        return offset, None


def without_echoes(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Diagnostics in order, with one for each fault of a template, and one for a cell however often it is used."""
    kept = []
    by_place: dict[tuple[Diagnostic, Severity], list[RowDiagnostic]] = {}
    for diagnostic in in_order(diagnostics):
        if isinstance(diagnostic, RowDiagnostic):
            by_place.setdefault((diagnostic.template, diagnostic.severity), []).append(diagnostic)
        else:
            kept.append(diagnostic)
    of_rows: dict[tuple[str, int, int, str], Diagnostic] = {}
    for group in by_place.values():
        if _is_the_templates(group):
            kept.append(_at_template(group))
        else:
            for each in group:
                of_rows.setdefault((each.file, each.line, each.column, each.message), each)
    return in_order([*kept, *of_rows.values()])


def _is_the_templates(group: list[RowDiagnostic]) -> bool:
    """Whether the messages about one place in a template have one cause, which lies there."""
    first = group[0]
    if len({each.filling for each in group}) < max(first.rows, 2):
        return False
    is_one_message = all(each.message == first.message and not each.in_cell for each in group)
    return is_one_message or first.rows > _FEW_ROWS


def _at_template(group: list[RowDiagnostic]) -> Diagnostic:
    first = group[0]
    remark = f"the first of {first.rows} rows, which all have a fault here"
    row = Diagnostic(remark, first.file, first.line, first.column, first.excerpt, "note")
    notes = (*(note for note in first.notes if note != first.template), row)
    return replace(first.template, message=first.message, severity=first.severity, hint=first.hint, notes=notes)
