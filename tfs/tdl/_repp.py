"""Checking the files of a REPP tokeniser, without applying them. A line's first character says what it is:

    !pattern<TAB>replacement    a rewrite rule          <file       an include
    =pattern                    a mask                  #1 ... #    a group
    :pattern                    where tokens end        >1  >name   a call of a group, or of a module
    @text                       a label                 ;           a comment

PyDelphin's reader opens the files itself, stops at the first fault without saying where, and logs to the terminal.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files, beside

_LINE = re.compile(r"^(?P<operator>[^;\n])(?P<operand>.*)", re.M)
_ESCAPE = re.compile(r"\\x\{(?P<code>[0-9A-Fa-f]+)\}|\\.")  # the first is Perl's way to name a character


class ReppChecker:
    """Checks each file once. A module that is called but not listed in the configuration is inactive, and no fault."""

    def __init__(self) -> None:
        self._seen: set[str] = set()

    def check(self, files: Files, name: str, cited: Location) -> list[Diagnostic]:
        return list(self._file(files, name, cited, 0))

    def _file(self, files: Files, name: str, cited: Location, depth: int) -> Iterator[Diagnostic]:
        if files.identity(name) in self._seen:
            return
        self._seen.add(files.identity(name))
        try:
            source = files.read(name, cited, depth)
        except GrammarError as error:
            yield from error.diagnostics
            return
        for line in _LINE.finditer(source.text):
            place = Location(source, line.start())
            if line["operator"] == "<":
                yield from self._file(files, beside(name, line["operand"].strip()), place, depth + 1)
            elif line.group().strip():
                yield from _line(line["operator"], line["operand"], place)


def _line(operator: str, operand: str, place: Location) -> Iterator[Diagnostic]:
    if operator == "!":
        pattern, tab, _replacement = operand.partition("\t")
        if tab:
            yield from _pattern(pattern, place)
        else:
            yield place.error("a rewrite rule needs a tab between its pattern and its replacement")
    elif operator in ":=":
        yield from _pattern(operand, place)
    elif operator not in "#>@" and not (operator + operand).lstrip().startswith(";"):
        yield place.error("expected a REPP line, which starts with one of ! = : # > < @ ;")


def _pattern(pattern: str, place: Location) -> Iterator[Diagnostic]:
    """Only a warning, since each engine has its own dialect."""
    import regex  # slow to import

    try:
        regex.compile(with_python_escapes(pattern), regex.V0)
    except (regex.error, RecursionError, OverflowError) as error:
        yield place.warning(f"this seems to be no regular expression: {error}")


def with_python_escapes(pattern: str) -> str:
    """A regular expression with each character that it names in Perl's way named in Python's."""
    return _ESCAPE.sub(lambda found: f"\\U{found['code']:0>8}" if found["code"] else found.group(), pattern)
