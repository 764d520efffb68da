"""A file with templates to its parts: the stretches that are written out, and what each row of a table makes."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from copy import copy
from dataclasses import replace

from cuf_parser._cuf import cuf_parser
from cuf_parser._parsing import ParsedFile, Readings
from cuf_parser._tables.filling import TableFiller
from cuf_parser._tables.named import NamedTemplate
from cuf_parser._tables.sheet import Sheet
from cuf_parser._tables.template import Cells, Pattern, read_template
from cuf_parser._tree import DirectiveSyntax, RuleSyntax, Statement
from tfs.internal.syntax import BLANK_PATTERN, QUOTED_PATTERN, STRING_PATTERN, Call, Name, spans
from tfs_base.decoding import UNDECODABLE_HINT
from tfs_base.errors import Diagnostic, GrammarError, Location, Source
from tfs_base.files import Files, beside
from tfs_base.suggestions import suggestion

_DIRECTIVE = re.compile(
    rf"{BLANK_PATTERN}|{STRING_PATTERN}|{QUOTED_PATTERN}|:-\s*(?P<name>table|template|end)(?=\s*[(.]|\s*$)", re.M
)
_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")
_HOW_TO_SAVE = "save the sheet as CSV in UTF-8"


class TableReader:
    """Reads the tables and the named templates of one grammar."""

    def __init__(self, files: Files, readings: Readings) -> None:
        self._files = files
        self._readings = readings
        self.errors: list[Diagnostic] = []
        self.lost_a_table = False  # if so, any name may have been declared there
        self._fillers: dict[str, list[tuple[Sheet, TableFiller]]] = {}  # by file; several templates may share one
        self._templates: dict[str, NamedTemplate | None] = {}  # None if its definition has a fault
        self._unknown_uses: list[tuple[str, Location]] = []
        self._unnamed_rules: Counter[str] = Counter()

    def parts(self, source: Source) -> Iterator[ParsedFile]:
        done = 0
        opening: Location | None = None
        for found in _DIRECTIVE.finditer(source.text):
            if found["name"] is None:
                continue
            place = Location(source, found.start())
            if opening is None:
                yield self._written_out(source, done, place.offset)
            if found["name"] != "end":
                if opening:
                    self._lose(_unclosed(opening))
                opening = place
                continue
            if opening and _is_named(opening):
                self._define(opening, place.offset)
            elif opening:
                yield from self._table(opening, place.offset)
            else:
                self.errors.append(place.error("there is no template for this to end"))
            opening = None
            done = self._after_end(place, found.end())
        if opening:
            self._lose(_unclosed(opening))
        else:
            yield self._written_out(source, done, len(source.text))

    def _written_out(self, source: Source, start: int, end: int) -> ParsedFile:
        return self._readings.of(
            (source, start, end), lambda: cuf_parser().file(source, self._files.limits, start, end)
        )

    def _after_end(self, directive: Location, offset: int) -> int:
        if stop := re.compile(r"\s*\.").match(directive.source.text, offset):
            return stop.end()
        self.errors.append(directive.error("write this as `:- end.`, with its full stop"))
        return offset

    def _lose(self, *errors: Diagnostic) -> None:
        self.errors += errors
        self.lost_a_table = True

    def _table(self, opening: Location, end: int) -> Iterator[ParsedFile]:
        limits = self._files.limits
        try:
            directive, start = self._directive(opening, end)
            name = _table_file(directive)
            template = self._readings.of((start, end), lambda: read_template(start, end, limits))
            table = self._read(name, opening)
            sheet, filler, rows = self._readings.of((start, table), lambda: self._filled(template, table))
        except GrammarError as error:
            self._lose(*error.diagnostics)
            return
        self._fillers.setdefault(self._files.identity(name), []).append((sheet, filler))
        yield from map(self._with_named_rules, rows)
        self.errors += filler.errors

    def _filled(self, template: list[Pattern], table: Source) -> tuple[Sheet, TableFiller, list[ParsedFile]]:
        wanted = {name for pattern in template for each in pattern.placeholders() for name in each.columns}
        sheet = Sheet(table, wanted)
        filler = TableFiller(template, sheet, self._files.limits)
        rows = list(filler.rows())
        for row in rows:
            row.is_row = True
        return sheet, filler, rows

    def _directive(self, opening: Location, end: int) -> tuple[Statement, Location]:
        """A `table` or `template` directive, and where its template starts."""
        source = opening.source
        _start, length = next(spans(source.text[opening.offset : end]))
        parsed = self._written_out(source, opening.offset, opening.offset + length)
        if parsed.errors:
            raise GrammarError(parsed.errors[0])
        return parsed.statements[0], opening.plus(length)

    def _read(self, name: str, cited: Location) -> Source:
        if name.lower().endswith(_WORKBOOKS):
            raise GrammarError(cited.error(f"{name} is a workbook, and a table must be text", hint=_HOW_TO_SAVE))
        try:
            return self._files.read(name, cited)
        except GrammarError as error:
            (fault,) = error.diagnostics
            if fault.hint == UNDECODABLE_HINT:
                fault = replace(fault, hint=f"{_HOW_TO_SAVE}, or name its encoding in a first row: # coding: cp1252")
            raise GrammarError(fault) from None

    # Named templates

    def _define(self, opening: Location, end: int) -> None:
        limits = self._files.limits
        try:
            directive, start = self._directive(opening, end)
            heading = _heading(directive)
            if earlier := self._templates.setdefault(heading.name, None):
                notes = [earlier.location.note()]
                raise GrammarError(opening.error(f"the template {heading.name} is defined twice", notes=notes))
            self._templates[heading.name] = NamedTemplate(heading, directive, read_template(start, end, limits), limits)
        except GrammarError as error:
            self._lose(*error.diagnostics)

    def use(self, call: Call, statement: Statement, within: Sequence[str]) -> ParsedFile:
        """What a statement that uses a template makes. It was itself made by the templates that it is `within`."""
        template = self._templates.get(call.name)
        if call.name not in self._templates:
            self._unknown_uses.append((call.name, statement.location))
        elif call.name in within:
            chain = " uses ".join([*within[within.index(call.name) :], call.name])
            self._lose(statement.location.error(f"a template can't use itself: {chain}"))
        elif template:
            try:
                return self._with_named_rules(template.used(call, statement))
            except GrammarError as error:
                self._lose(*error.diagnostics)
        return ParsedFile()

    def finish(self) -> None:
        """Add the errors that show only when all files have been read."""
        for template in filter(None, self._templates.values()):
            self.errors += template.errors
        for name, place in self._unknown_uses:
            if name in self._templates:
                self._lose(place.error(f"the template {name} is used before it is defined"))
            elif self._templates:
                self._lose(place.error(f"unknown template {name}", hint=suggestion(name, self._templates)))
            elif not self.lost_a_table:
                hint = f"a sort is defined as `{name}(...) := term.`, and a template after `:- template({name}(...)).`"
                self.errors.append(place.error(f"unknown template {name}", hint=hint))

    # What both need

    def _with_named_rules(self, row: ParsedFile) -> ParsedFile:
        """A row's first unnamed rule goes by its place, `nouns.tsv:3`, and the next by `nouns.tsv:3.2`."""
        for position, statement in enumerate(row.statements):
            rule = statement.body
            if isinstance(rule, RuleSyntax) and not rule.name:
                name = statement.place_name()
                self._unnamed_rules[name] += 1
                if (number := self._unnamed_rules[name]) > 1:
                    row = copy(row)  # the first may be read again
                    row.statements = list(row.statements)
                    row.statements[position] = statement._replace(body=rule._replace(name=f"{name}.{number}"))
        return row

    def warnings(self) -> Iterator[Diagnostic]:
        """What the tables hold that no template made anything of."""
        for uses in self._fillers.values():
            sheet, _filler = uses[0]
            fillers = [filler for _sheet, filler in uses]
            yield from sheet.unread(set().union(*(filler.used for filler in fillers)))
            yield from _unused_cells(fillers)
        for template in filter(None, self._templates.values()):
            yield from template.warnings()


def _is_named(opening: Location) -> bool:
    """Whether a directive opens a named template, and not a table's."""
    found = _DIRECTIVE.match(opening.source.text, opening.offset)
    return found is not None and found["name"] == "template"


def _table_file(directive: Statement) -> str:
    match directive.body:
        case DirectiveSyntax(arguments=[Name(text=name)], arrow=""):
            return beside(directive.location.source.name, name)
    raise GrammarError(directive.location.error("table takes one name", hint="write :- table('words.tsv')."))


def _heading(directive: Statement) -> Call:
    match directive.body:
        case DirectiveSyntax(arguments=[Call() as heading], arrow=""):
            return heading
    hint = "write :- template(noun(de, en))."
    raise GrammarError(directive.location.error("template takes a name with its parameters", hint=hint))


def _unclosed(opening: Location) -> Diagnostic:
    kind = "template" if _is_named(opening) else "table's template"
    return opening.error(f"this {kind} is never closed", hint="write `:- end.` after its last statement")


def _unused_cells(fillers: list[TableFiller]) -> Iterator[Diagnostic]:
    """A warning for each row with a cell whose statements were all left out, in every template that has any."""
    passed_over: Counter[tuple[int, int]] = Counter()
    first_of_row: dict[int, tuple[TableFiller, Cells, int]] = {}
    for filler in fillers:
        for row, column in filler.unused_cells:
            passed_over[row.start.line, column] += 1
            if passed_over[row.start.line, column] == sum(column in each.used for each in fillers):
                first_of_row.setdefault(row.start.line, (filler, row, column))
    for filler, row, column in first_of_row.values():
        hint = f"it is used together with {' and '.join(filler.lacking(row, column))}, which this row leaves empty"
        yield row.place_of(column).warning(f"nothing is made of the cell `{row.cell(column)}`", hint=hint)
