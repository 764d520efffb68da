"""Lark's exceptions, put in words that a grammar's author can act on."""

from __future__ import annotations

import unicodedata

from lark import Lark, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from tfs_base.errors import Diagnostic, Location

_QUOTATION_MARKS = "\"'“„”‘‚’"

# How a message lists the terminals that could have come. Any other is shown as it is spelt.
_DESCRIPTIONS = {
    "WORD": "a name",
    "QUOTED": "a name",
    "OPERATOR": "a rule's arrow",
    "ARROW": "a rule's arrow",
    "$END": "the end",
}
_KEYWORDS = {"_IF", "_UNLESS", "_PROPERTIES"}
_TOO_RARE_TO_LIST = {"AT", "SIGN", "STRING", "NUMBER", "TILDE", "LBRACE", "OPEN", "MAKES", "BLANK", *_KEYWORDS}


class ParseFailure:
    """Where a parser stopped in a text, and what it could have taken there.

    The text begins at `origin`. It is a stretch of a file if `in_file`, and otherwise a term by itself.
    """

    def __init__(self, parser: Lark, error: UnexpectedInput, text: str, origin: Location, *, in_file: bool) -> None:
        self.offset = _offset_of(error, text)
        self._expected = _expected_terminals(error)
        self._parser = parser
        self._error = error
        self._text = text
        self._rest = text[self.offset :]
        self._precedes_directive = origin.source.text.startswith(":-", origin.offset + len(text))
        self._in_file = in_file
        # What is missing at the end is missing after the last word, not after the blank lines that follow it.
        self._shown_at = self.offset if self._rest else len(text.rstrip())
        self._place = origin.plus(self._shown_at)

    def lacks_full_stop(self) -> bool:
        """Whether a statement could have ended here, and the text ends or a new line begins."""
        if not self._in_file or "STOP" not in self._expected:
            return False
        return not self._rest or _starts_line(self._text, self.offset)

    def diagnostic(self) -> Diagnostic:
        if self._rest.startswith("/*"):
            return self._place.error("this comment is never closed with */")
        if isinstance(self._error, UnexpectedCharacters):
            return self._stray_character(self._rest[0])
        if self.lacks_full_stop():
            message = f"expected a full stop `.` before {self._found()}"
            return self._place.error(message, hint="the statement above doesn't end")
        return self._place.error(f"expected {self._wanted()}, but found {self._found()}", hint=self._digit_hint())

    def _stray_character(self, character: str) -> Diagnostic:
        if character in _QUOTATION_MARKS:
            return self._place.error("this quotation mark is not closed on its line")
        name = unicodedata.name(character, "a control character").lower()
        hint = "quote a name that holds it: 'like this'"
        return self._place.error(f"unexpected character {character} ({name})", hint=hint)

    def _found(self) -> str:
        if self._rest and isinstance(self._error, UnexpectedToken):
            return f"`{self._error.token}`"
        if self._in_file and self._precedes_directive:  # the parts before and within a template end so
            return "`:-`"
        return "the end of the file" if self._in_file else "the end of the term"

    def _wanted(self) -> str:
        descriptions = {self._described(terminal) for terminal in self._expected - _TOO_RARE_TO_LIST}
        return " or ".join(sorted(descriptions))

    def _described(self, terminal: str) -> str:
        if terminal in _DESCRIPTIONS:
            return _DESCRIPTIONS[terminal]
        return f"`{self._parser.get_terminal(terminal).pattern.value}`"

    def _digit_hint(self) -> str:
        """`3sg` is read as a number and then a name."""
        before = self._text[self._shown_at - 1 : self._shown_at]
        if before.isdigit() and self._rest[:1].isalpha():
            return "quote a name that starts with a digit: '3sg'"
        return ""


def _offset_of(error: UnexpectedInput, text: str) -> int:
    if not isinstance(error, UnexpectedToken):
        return error.pos_in_stream or 0
    if error.token.type == "$END":
        return len(text)
    return error.token.start_pos or 0


def _expected_terminals(error: UnexpectedInput) -> set[str]:
    """The terminals that the parser can really take here; an LALR table alone offers too many."""
    if not isinstance(error, UnexpectedToken) or error.interactive_parser is None:
        return set()
    return set(error.interactive_parser.accepts())  # type: ignore[no-untyped-call]


def _starts_line(text: str, offset: int) -> bool:
    """Whether only blanks stand between a line break and the offset."""
    line_start = text.rfind("\n", 0, offset) + 1
    return line_start > 0 and not text[line_start:offset].strip()
