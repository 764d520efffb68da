"""Templates with a name, whose rows are statements of the grammar.

    :- template(noun(de, en, [sort])).
    ${de}_rel < noun_rel.
    $de := [${de}_rel & INST: ${sort:term=entity_s}] <=> [${en}_rel].
    :- end.

    noun(hund, dog, animal_s).

The parameters are the columns, and the arguments of a *use* are its cells. The rest is as for a table.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from cuf_parser._commas import between_commas
from cuf_parser._parsing import ParsedFile
from cuf_parser._tables.filling import Filler, unknown_columns
from cuf_parser._tables.sheet import column_name
from cuf_parser._tables.template import Pattern
from cuf_parser._tree import RuleSyntax, Statement
from tfs.internal.syntax import ANONYMOUS, Call, Name, Operation, Term, Variable
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.limits import Limits


class _Parameter(NamedTuple):
    name: str
    is_optional: bool
    place: Location


class _Argument(NamedTuple):
    place: Location
    text: str  # of a name or a string, without its quotes. Empty for `_`
    written: str


class _Use(NamedTuple):
    """The arguments of one use, as a row."""

    start: Location
    arguments: list[_Argument]

    def cell(self, column: int) -> str:
        return self.arguments[column].text if column < len(self.arguments) else ""

    def term(self, column: int) -> str:
        return self.arguments[column].written

    def place_of(self, column: int) -> Location:
        return self.arguments[column].place


class NamedTemplate:
    """Raises a `GrammarError` if its heading is miswritten, or lacks a parameter that a placeholder names."""

    def __init__(self, heading: Call, directive: Statement, patterns: list[Pattern], limits: Limits) -> None:
        self.name = heading.name
        self.location = directive.location
        self._parameters = [_parameter(term, directive.origin) for term in heading.parts]
        columns: dict[str, int] = {}
        for column, parameter in enumerate(self._parameters):
            if columns.setdefault(parameter.name, column) != column:
                raise GrammarError(parameter.place.error(f"two parameters are called {parameter.name}"))
        note = self.location.note("the heading")
        if errors := list(unknown_columns(patterns, columns, "parameter", note, "add it to the heading")):
            raise GrammarError(errors)
        self._filler = Filler(patterns, columns, limits)

    @property
    def errors(self) -> list[Diagnostic]:
        return self._filler.errors

    def used(self, call: Call, statement: Statement) -> ParsedFile:
        """The statements that one use makes. A `GrammarError` if its arguments don't fit."""
        stretches = between_commas(statement.location, statement.end, "(")
        if statement.text().startswith("("):
            raise GrammarError(statement.location.error("the use of a template can't stand in parentheses"))
        arguments = [
            _Argument(start, _cell(term, text), text)
            for term, (start, _end, text) in zip(call.parts, stretches, strict=True)
        ]
        use = _Use(statement.location, arguments)
        self._check_arguments(use)
        parsed = self._filler.parsed(self._filler.drafts(use, statement.language, statement.pair))
        for position, made in enumerate(parsed.statements):
            if isinstance(made.body, RuleSyntax):
                parsed.statements[position] = made._replace(body=made.body._replace(template=self.name))
        return parsed

    def _check_arguments(self, use: _Use) -> None:
        notes = [self.location.note("the template")]
        most = len(self._parameters)
        if len(use.arguments) > most:
            message = f"{self.name} has no parameter for this argument"
            raise GrammarError(use.place_of(most).error(message, notes=notes))
        for column, parameter in enumerate(self._parameters):
            if not parameter.is_optional and not use.cell(column):
                place = use.place_of(column) if column < len(use.arguments) else use.start
                hint = f"if it may be left out, write [{parameter.name}] in the heading"
                message = f"{self.name} needs an argument for {parameter.name}"
                raise GrammarError(place.error(message, hint=hint, notes=notes))

    def warnings(self) -> Iterator[Diagnostic]:
        """The parameters and arguments of which nothing is made."""
        for column, parameter in enumerate(self._parameters):
            if column not in self._filler.used:
                yield parameter.place.warning(f"the template {self.name} doesn't use its parameter {parameter.name}")
        for use, column in self._filler.unused_cells:
            hint = "each statement that uses it also needs an argument that is left out here"
            yield use.place_of(column).warning(f"nothing is made of the argument `{use.cell(column)}`", hint=hint)


def _parameter(term: Term, origin: Location) -> _Parameter:
    is_optional = False
    match term:
        case Operation(operator="[", parts=[inner, Name(text="elist")]):
            term, is_optional = inner, True
    place = origin.plus(term.at)
    match term:
        case Name(text=name, kind="name") | Variable(name=name):
            return _Parameter(column_name(name), is_optional, place)
    raise GrammarError(place.error("a parameter is a name, in square brackets if it is optional"))


def _cell(term: Term, written: str) -> str:
    if isinstance(term, Name) and term.kind == "string":
        return term.text
    match term:
        case Name(text=text, kind="name") | Variable(name=text):
            return "" if text == ANONYMOUS else text
        case Name(kind="number"):  # as it is written, since `007` may be a word
            return written.strip("( )")
    return written
