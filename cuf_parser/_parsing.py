"""Running a Lark grammar over a file, one statement at a time, so that every syntax error is found in one run.

The file is first cut at its full stops, and each stretch is parsed by itself with an LALR(1) table. A stretch that
can't be parsed is given up, with one exception. In

    a < b
    c < d.

the parser stops at `c`, which starts a line and stands where a full stop could. So it reports the missing stop, reads
`a < b` as if it had one, and goes on from `c`. The names of both axioms are then known, and cause no further errors.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Hashable
from io import BytesIO
from typing import Any, NamedTuple, TypeVar

import lark
from lark import Lark, Token, UnexpectedInput

from cuf_parser._automaton import Automaton
from cuf_parser._syntax_errors import ParseFailure
from cuf_parser._tree import Statement, StatementBody
from hierarchies.internal import WORD, is_variable, number_name, unquote
from tfs.internal.syntax import (
    BLANK_PATTERN,
    QUOTED_PATTERN,
    STRING_PATTERN,
    Name,
    Operation,
    Term,
    Variable,
    check_nesting,
    skip_blanks,
    spans,
)
from tfs_base.cache import recall, remember
from tfs_base.errors import Diagnostic, GrammarError, Location, Source
from tfs_base.files import Files
from tfs_base.limits import Limits

T = TypeVar("T")
Children = list[Any]  # tokens, and what earlier callbacks returned. The rule in the .lark file says which is where

_SHARED_TERMINALS = f"""\
WORD: /{WORD}/
STRING: /{STRING_PATTERN}/
QUOTED: /{QUOTED_PATTERN}/
BLANK.3: /{BLANK_PATTERN}/
"""


class Finished(NamedTuple):
    """What the callback of a statement returns."""

    body: StatementBody
    last_token: Token


class TermBuilder:
    """Builds what the two notations have in common. On each reduction, Lark calls the method with the rule's name.

    A builder is pickled into the cache with Lark's tables, and serves every file. So it must hold no state.
    """

    def statements(self, statements: list[Finished]) -> list[Finished]:
        return statements

    def one_term(self, children: Children) -> object:
        term, *_stop = children
        return term

    def word(self, children: Children) -> Term:
        (token,) = children
        text = str(token)
        if is_variable(text):
            return Variable(text, token.start_pos)
        return Name(text, token.start_pos)

    def literal(self, children: Children) -> Name:
        (token,) = children
        if token.type == "NUMBER":
            return Name(number_name(token), token.start_pos, "number")
        if token.type == "STRING":
            return Name(text_of(token), token.start_pos, "string")
        return Name(text_of(token), token.start_pos)

    def negation(self, children: Children) -> Term:
        tilde, operand = children
        return Operation("~", [operand], tilde.start_pos)

    def conjunction(self, parts: list[Term]) -> Term:
        return Operation("&", parts, parts[0].at)

    def term(self, parts: list[Term]) -> Term:
        return Operation(";", parts, parts[0].at)


def text_of(token: Token) -> str:
    """What a token says, without any quotation marks and escapes."""
    return unquote(token) if token.type in ("QUOTED", "STRING") else str(token)


class Fault(NamedTuple):
    """A syntax error, and the text that it spoils."""

    error: Diagnostic
    text: str
    end: Location


class ParsedFile:
    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.faults: list[Fault] = []
        self.unread: list[str] = []  # the stretches that were given up
        self.is_row = False  # whether a table's row made the statements, so that its sections end with it

    @property
    def errors(self) -> list[Diagnostic]:
        return [fault.error for fault in self.faults]


class Readings:
    """What has been made of texts, by their `Source` objects. A file that changes gets a new one."""

    def __init__(self, earlier: Readings | None = None) -> None:
        self._made: dict[Hashable, Any] = {}
        self._earlier = earlier.made() if earlier else {}

    def made(self) -> dict[Hashable, Any]:
        return self._made

    def of(self, key: Hashable, read: Callable[[], T]) -> T:
        if key not in self._made:
            self._made[key] = self._earlier[key] if key in self._earlier else read()
        reading: T = self._made[key]
        return reading


class NotationParser:
    """The parser that one of this package's `.lark` files describes, perhaps with some more lines."""

    def __init__(self, lark_file: str, builder: TermBuilder, extension: str = "") -> None:
        self._lark = _cached_lark(os.path.join(os.path.dirname(__file__), lark_file), builder, extension)
        self._automata: dict[str, Automaton] = {}

    def _parse(self, text: str, start: str) -> Any:
        """What the builder makes of a text. Lark itself runs only to raise a syntax error."""
        if start not in self._automata:
            self._automata[start] = Automaton(self._lark, start)
        built = self._automata[start].parse(text)
        return self._lark.parse(text, start=start) if built is None else built

    def term(self, start: Location, limits: Limits) -> Any:
        """What the builder makes of the one term that runs from `start` to the end of its source."""
        text = start.source.text[start.offset :]
        check_nesting(text, start, limits)
        try:
            return self._parse(text, "one_term")
        except UnexpectedInput as error:
            raise GrammarError(ParseFailure(self._lark, error, text, start, in_file=False).diagnostic()) from None

    def file(self, source: Source, limits: Limits, first: int = 0, last: int | None = None) -> ParsedFile:
        """The statements of a file, or of its part between two offsets."""
        parsed = ParsedFile()
        for span in spans(source.text[first:last]):
            start, end = first + span[0], first + span[1]
            check_nesting(source.text[start:end], Location(source, start), limits)
            while start < end:
                start = self._parse_stretch(Location(source, start), end, parsed)
        return parsed

    def _parse_stretch(self, origin: Location, end: int, parsed: ParsedFile) -> int:
        """Parse up to `end`, or up to a line where a new statement seems to begin. Returns how far it got."""
        text = origin.source.text[origin.offset : end]
        try:
            statements = self._parse(text, "statements")
        except UnexpectedInput as error:
            failure = ParseFailure(self._lark, error, text, origin, in_file=True)
            spoilt = text[: failure.offset] if failure.lacks_full_stop() else text
            parsed.faults.append(Fault(failure.diagnostic(), spoilt, origin.plus(len(spoilt))))
            if not failure.lacks_full_stop():
                parsed.unread.append(text)
                return end
            statements = self._parse(text[: failure.offset] + "\n.", "statements")
            end = origin.offset + failure.offset
        done = 0
        for body, last_token in statements:
            location = origin.plus(skip_blanks(text, done))
            done = last_token.end_pos or 0
            parsed.statements.append(Statement(body, origin, location, min(end, origin.offset + done)))
        return end


def _cached_lark(path: str, builder: TermBuilder, extension: str) -> Lark:
    """Lark's parser for a grammar. Its tables take far longer to build than to load, so they are kept on disk."""
    kind = f"{'extended-' if extension else ''}lark{lark.__version__}"
    files = Files()
    if tables := recall(kind, path, files):
        return Lark.load(BytesIO(tables))
    parser = Lark(
        files.read(path).text + _SHARED_TERMINALS + extension,
        parser="lalr",
        start=["statements", "one_term"],
        transformer=builder,
        maybe_placeholders=False,
    )
    saved = BytesIO()
    parser.save(saved)
    remember(kind, path, files, saved.getvalue())
    return parser
