"""The statements that rows make of one template, row by row.

A statement that needs an empty cell is left out for that row. One that an earlier row has made is left out too, so that
*Wand* and *Mauer* can each have a row with *wall*, and there is still one English word.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Mapping
from typing import NamedTuple

from cuf_parser._cuf import cuf_parser
from cuf_parser._parsing import Fault, ParsedFile
from cuf_parser._tables.sheet import Sheet
from cuf_parser._tables.template import Cells, Filled, Pattern
from tfs.internal.cuf import LanguagePair
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.limits import Limits, exceeded
from tfs_base.rows import FilledSource, Tally
from tfs_base.suggestions import suggestion

_SECTIONS = ("language", "transfer")


class _Draft(NamedTuple):
    """A statement that is yet to be parsed."""

    pattern: Pattern
    filled: Filled


class Filler:
    """Fills one template, and remembers what it has made. `columns` has each that the template names."""

    def __init__(self, template: list[Pattern], columns: Mapping[str, int], limits: Limits) -> None:
        self._template = template
        self._columns = columns
        self._limits = limits
        self._columns_of = {
            pattern.start: {columns[name] for each in pattern.placeholders() for name in each.columns}
            for pattern in template
        }
        self.used: set[int] = set().union(*self._columns_of.values())
        self.errors = [pattern.error for pattern in template if pattern.error]
        self.unused_cells: list[tuple[Cells, int]] = []
        self._made: set[Hashable] = set()  # each text, after what says which section it is in
        self._uses: dict[Location, Tally] = defaultdict(Tally)  # of each statement of the template
        self._characters = 0

    def drafts(self, row: Cells, language: str | None = None, pair: LanguagePair | None = None) -> list[_Draft]:
        """A row's new statements. It starts in a section with these languages, which a table's rows all share."""
        drafts: list[_Draft] = []
        sections: list[str] = []
        unused = {column for column in self.used if row.cell(column)}
        for pattern in self._template:
            filled = pattern.filled(row, self._columns, self._limits)
            starts_section = pattern.directive in _SECTIONS
            if filled is None:
                if starts_section:  # what follows would fall into another language
                    notes = [pattern.start.note("in the template")]
                    self.errors.append(row.start.error("this row lacks the cell that names a language", notes=notes))
                    return drafts
                continue
            unused -= self._columns_of[pattern.start]
            text = filled.source.text
            key = (pair, tuple(sections) or language, text if pattern.slots else pattern.start.offset)
            if starts_section:
                sections.append(text)
            elif key in self._made and not filled.unfit:
                continue
            self._made.add(key)
            self._count(pattern, row, filled.source)
            drafts.append(_Draft(pattern, filled))
        self.unused_cells += [(row, column) for column in sorted(unused)]
        return drafts

    def lacking(self, row: Cells, column: int) -> list[str]:
        """The columns whose empty cells leave out the first statement that has another column."""
        pattern = next(each for each in self._template if column in self._columns_of[each.start])
        needed = [placeholder for placeholder in pattern.placeholders() if placeholder.default is None]
        unfilled = [each for each in needed if not any(row.cell(self._columns[name]) for name in each.columns)]
        return list(dict.fromkeys(each.columns[0] for each in unfilled))

    def _count(self, pattern: Pattern, row: Cells, source: FilledSource) -> None:
        source.tally = self._uses[pattern.start]
        source.tally.rows += 1
        self._characters += len(source.text)
        if self._characters > self._limits.file_bytes:
            raise exceeded(self._limits, "file_bytes", f"{row.start}: the template makes too much text")

    def parsed(self, drafts: list[_Draft], of_row: Diagnostic | None = None) -> ParsedFile:
        """One row's statements. `of_row` is a fault that spoils all those with a cell in them."""
        parsed = ParsedFile()
        if of_row:
            self.errors.append(of_row)
        for pattern, (source, unfit) in drafts:
            if pattern.statement and not pattern.slots:
                parsed.statements.append(pattern.statement)
                continue
            start = Location(source, 0)
            errors = [start.plus(at.start).error(error.message, hint=error.hint) for at, error in unfit]
            if cause := pattern.error or of_row:
                errors = [cause]
            if errors:
                parsed.faults += [Fault(error, source.text, start.plus(len(source.text))) for error in errors]
                parsed.unread.append(source.text)
            else:
                made = cuf_parser().file(source, self._limits)
                parsed.statements += made.statements
                parsed.faults += made.faults
                parsed.unread += made.unread
        return parsed


class TableFiller(Filler):
    """Raises a `GrammarError` if the template names a column that the table doesn't have."""

    def __init__(self, template: list[Pattern], sheet: Sheet, limits: Limits) -> None:
        header = sheet.header.start.note("the header")
        advice = "a table's first row names its columns"
        if errors := list(unknown_columns(template, sheet.columns, "column", header, advice)):
            raise GrammarError(errors)
        super().__init__(template, sheet.columns, limits)
        self._sheet = sheet

    def rows(self) -> Iterator[ParsedFile]:
        """All rows are filled in before any is parsed, so that a message can tell whether they all have its fault."""
        drafts = [self.drafts(row) for row in self._sheet.rows]
        for row, of_row in zip(self._sheet.rows, drafts, strict=True):
            yield self.parsed(of_row, self._sheet.fault_in(row, self.used))


def unknown_columns(
    template: list[Pattern], columns: Collection[str], kind: str, heading: Diagnostic, advice: str
) -> Iterator[Diagnostic]:
    """An error at the first mention of each. `kind` is what it calls them, and `advice` its hint if none is near."""
    known = set(columns)
    for pattern in template:
        for placeholder in pattern.placeholders():
            for name in placeholder.columns:
                if name not in known:
                    known.add(name)
                    hint = _hint(name, columns) or advice
                    yield placeholder.place.error(f"unknown {kind} {name}", hint=hint, notes=[heading])


def _hint(name: str, columns: Collection[str]) -> str:
    for column in columns:
        if name.startswith(f"{column}_"):
            return f"to join a cell to more of a name, write ${{{column}}}{name.removeprefix(column)}"
    return suggestion(name, columns)
