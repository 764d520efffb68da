"""A table's header and rows, as spreadsheets save them.

Nothing in a file says what separates its cells, or which row is the header. But the template says which columns it
wants, so the header is the row, and the separator the one, that gives the most of them.
"""

from __future__ import annotations

import csv
import re
from collections.abc import Collection, Iterator
from contextlib import suppress
from itertools import chain, islice
from typing import NamedTuple

from tfs_base.errors import Diagnostic, GrammarError, Location, Source

_SEPARATORS = "\t;,|"
_NAMED_SEPARATOR = re.compile(r'"?sep=(?P<separator>[^\w"\n])"?[\t;, ]*(?:\n|\Z)', re.IGNORECASE)  # Excel's first line
_HEADER_WITHIN = 50  # rows that are neither empty nor comments
_COMMENT_MARKS = ("#", "%")
_INVISIBLE = "\ufeff\u200b"  # the byte-order mark and the zero-width space
_FORMULA_ERROR = re.compile(r"#[A-Z][A-Z/0]+[?!]|#N/A|#NV")  # `#NAME?` is what a spreadsheet makes of `-en`


def column_name(heading: str) -> str:
    """One spelling for each column.

    >>> column_name("Past participle"), column_name("past-participle")
    ('past_participle', 'past_participle')
    """
    return re.sub(r"[\s-]+", "_", heading.casefold())


class Row(NamedTuple):
    start: Location
    cells: list[str]  # without blanks around them, and without the empty ones at the end

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def term(self, column: int) -> str:
        return self.cells[column]

    def place_of(self, column: int) -> Location:
        """Where a cell that isn't empty starts. `csv` doesn't tell, so each cell is sought after the one before."""
        text = self.start.source.text
        start = end = self.start.offset
        for cell in self.cells[: column + 1]:
            if found := re.compile(re.escape(cell).replace('"', '""?')).search(text, end):
                start, end = found.span()
        return Location(self.start.source, start)

    def is_comment(self) -> bool:
        """A mark that has its cell to itself, with others after it, is a word."""
        first = self.cells[0]
        if _FORMULA_ERROR.fullmatch(first) or (first in _COMMENT_MARKS and len(self.cells) > 1):
            return False
        return first.startswith(_COMMENT_MARKS)


class Sheet:
    """A table, read for a template that uses the `wanted` columns. Raises a `GrammarError` if it can't be."""

    def __init__(self, source: Source, wanted: Collection[str]) -> None:
        named = _NAMED_SEPARATOR.match(source.text)
        start = Location(source, named.end() if named else 0)
        separator = named["separator"] if named else _likeliest_separator(start, wanted)
        rows = list(_rows(start, separator))
        if not rows or not source.text.strip(f"{_SEPARATORS} \n"):
            raise GrammarError(Diagnostic("the table is empty", source.name, hint="its first row names its columns"))
        self.header = _header(rows, wanted)
        position = rows.index(self.header)
        self.titles = [row for row in rows[:position] if not row.is_comment()]
        self.rows = [row for row in rows[position + 1 :] if not row.is_comment() and row.cells != self.header.cells]
        self.columns: dict[str, int] = {}
        for column, name in enumerate(map(column_name, self.header.cells)):
            if name in self.columns and name in wanted:
                raise GrammarError(self.header.place_of(column).error(f"two columns are called {name}"))
            if name and not name.startswith(_COMMENT_MARKS):
                self.columns.setdefault(name, column)

    def fault_in(self, row: Row, used: Collection[int]) -> Diagnostic | None:
        """Why a row can't be trusted."""
        width = len(self.header.cells)
        if len(row.cells) > width:
            column = next(column for column in range(width, len(row.cells)) if row.cells[column])
            hint = "give its column a heading, or put double quotes around a cell that holds the separator"
            return row.place_of(column).error("this cell lies beyond the last column", hint=hint)
        for column in used:
            if _FORMULA_ERROR.fullmatch(row.cell(column)):
                hint = (
                    "a spreadsheet takes a cell that starts with -, + or = for a formula, unless it is marked as text"
                )
                return row.place_of(column).error(f"{row.cell(column)} is a formula's error, not a word", hint=hint)
        return None

    def unread(self, used: Collection[int]) -> Iterator[Diagnostic]:
        """Warnings about what a template that uses some columns passes over."""
        for row in self.titles:
            hint = "if it is a title, start it with #"
            yield row.start.warning("this row stands above the header, and is not read", hint=hint)
        if not self.rows:
            yield self.header.start.warning("the table has no rows")
        hint = "if it holds comments, start its heading with #"
        for column, heading in enumerate(self.header.cells):
            if column in used or heading.startswith(_COMMENT_MARKS):
                continue
            if heading:
                yield self.header.place_of(column).warning(f"no template uses the column {heading}", hint=hint)
            elif row_with_cell := next((row for row in self.rows if row.cell(column)), None):
                yield row_with_cell.place_of(column).warning("this cell's column has no heading", hint=hint)


def _likeliest_separator(start: Location, wanted: Collection[str]) -> str:
    """Where nothing else decides, as with a single column, the file's name does."""
    usual = "," if start.source.name.lower().endswith(".csv") else "\t"
    merits = {usual: (0, 0)}
    for separator in _SEPARATORS:
        rows = []
        with suppress(GrammarError):  # quotes that are wrong for this separator
            for row in islice((row for row in _rows(start, separator) if _may_be_header(row, wanted)), _HEADER_WITHIN):
                rows.append(row)
        if rows:
            header = _header(rows, wanted)
            merits[separator] = (_count_wanted(header, wanted), len(header.cells))
    return max(merits, key=merits.__getitem__)


def _may_be_header(row: Row, wanted: Collection[str]) -> bool:
    """A header looks like a comment if its first column is for comments."""
    return not row.is_comment() or _count_wanted(row, wanted) == len(wanted) > 0


def _header(rows: list[Row], wanted: Collection[str]) -> Row:
    candidates = [rows[0], *islice((row for row in rows if _may_be_header(row, wanted)), _HEADER_WITHIN)]
    return max(candidates, key=lambda row: (_count_wanted(row, wanted), not row.is_comment()))


def _count_wanted(row: Row, wanted: Collection[str]) -> int:
    return len({column_name(cell) for cell in row.cells}.intersection(wanted))


def _rows(start: Location, separator: str) -> Iterator[Row]:
    """The rows that aren't empty."""
    source = start.source
    lines = source.text.split("\n")
    line = start.line - 1 if start.offset < len(source.text) else len(lines)
    while line < len(lines):
        place = Location(source, source.line_starts[line])
        try:
            written, length = _record(lines, line, separator)
        except csv.Error as error:
            hint = 'a cell in double quotes ends with one, and writes one inside it as ""'
            raise GrammarError(place.error(f"this row can't be read: {error}", hint=hint)) from None
        cells = [cell.strip().strip(_INVISIBLE).strip() for cell in written]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(place, cells)
        line += length


def _record(lines: list[str], first: int, separator: str) -> tuple[list[str], int]:
    """The cells that start on a line, and how many lines they take."""
    is_closed = lines[first].count('"') % 2 == 0
    opening = lines[first].rstrip(" ") if is_closed else lines[first]  # `csv` refuses a blank after a closing quote
    rest = (lines[number] + "\n" for number in range(first + 1, len(lines)))
    reader = csv.reader(
        chain([opening + "\n"], rest), delimiter=separator, skipinitialspace=separator != " ", strict=True
    )
    if separator != "\t":
        return next(reader), reader.line_num
    # Between tabs, Excel quotes cells and Google Sheets doesn't. So quotes that make no sense as such are text.
    with suppress(csv.Error):
        cells = next(reader)
        if not any("\t" in cell and "\n" in cell for cell in cells):
            return cells, reader.line_num
    return lines[first].split("\t"), 1
