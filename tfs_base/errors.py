"""The errors that every package raises, and the source positions they point at."""

from __future__ import annotations

import hashlib
import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from tfs_base.text import columns, printable, shortened

_EXCERPT = 100  # characters of a long line that a message quotes


class Source:
    """A named text. It may be a part of a file, and start within a line, after `indent` other characters."""

    def __init__(self, name: str, text: str, first_line: int = 1, indent: int = 0) -> None:
        self.name = name
        self.text = text
        self.first_line = first_line
        self.indent = indent

    @cached_property
    def line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    @cached_property
    def digest(self) -> bytes:
        """Identifies the text."""
        return hashlib.sha256(self.text.encode("utf-8", "surrogatepass")).digest()

    def line_at(self, offset: int) -> int:
        return bisect_right(self.line_starts, offset) + self.first_line - 1

    def diagnostic(
        self, offset: int, severity: Severity, message: str, hint: str, notes: Iterable[Diagnostic]
    ) -> Diagnostic:
        text = self.text
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        indent = 0 if start else self.indent
        excerpt = " " * indent + text[start : end if end >= 0 else len(text)]
        column = indent + offset - start + 1
        return Diagnostic(message, self.name, self.line_at(offset), column, excerpt, severity, hint, tuple(notes))


class Location(NamedTuple):
    """A place in a source. Its line and column are worked out only when someone asks."""

    source: Source
    offset: int

    @property
    def line(self) -> int:
        return self.source.line_at(self.offset)

    def plus(self, characters: int) -> Location:
        return Location(self.source, self.offset + characters)

    def error(self, message: str, *, hint: str = "", notes: Iterable[Diagnostic] = ()) -> Diagnostic:
        return self.source.diagnostic(self.offset, "error", message, hint, notes)

    def warning(self, message: str, *, hint: str = "", notes: Iterable[Diagnostic] = ()) -> Diagnostic:
        return self.source.diagnostic(self.offset, "warning", message, hint, notes)

    def note(self, message: str = "") -> Diagnostic:
        return self.source.diagnostic(self.offset, "note", message, "", ())

    def __str__(self) -> str:
        return f"{self.source.name}:{self.line}"


Severity = Literal["error", "warning", "note"]


@dataclass(frozen=True)
class Diagnostic:
    """One message about one place. Lines and columns count from 1; 0 means the file as a whole."""

    message: str
    file: str = ""
    line: int = 0
    column: int = 0
    excerpt: str = ""
    severity: Severity = "error"
    hint: str = ""
    notes: tuple[Diagnostic, ...] = ()

    def __str__(self) -> str:
        """The message as a compiler prints it: position, text, line, caret."""
        place = ":".join(str(part) for part in (self.file, self.line, self.column) if part)
        heading = f"{self.severity}: {self.message}"
        lines = [f"{place}: {heading}" if place else heading]
        if self.excerpt.strip():
            lines += self._excerpt_with_caret()
        lines += [f"  {citation(note)}" for note in self.notes]
        if self.hint:
            lines.append(f"  hint: {self.hint}")
        return "\n".join(map(printable, lines))

    def _excerpt_with_caret(self) -> list[str]:
        excerpt = self.excerpt.replace("\t", " ")
        start = max(0, self.column - _EXCERPT)
        before = printable(excerpt[start : self.column - 1])
        if start:
            before = f"...{before.lstrip()}"
        after = shortened(excerpt[self.column - 1 :], _EXCERPT)
        return [f"    {before}{after}", f"    {' ' * columns(before)}^"]


def citation(note: Diagnostic) -> str:
    """A diagnostic on one line, as another message refers to it."""
    start = note.column - 1 if note.column > _EXCERPT else 0
    excerpt = shortened(" ".join(note.excerpt[start:].split()), _EXCERPT)
    place = f"{note.file}:{note.line}" if note.line else note.file
    return printable(": ".join(part for part in (place, note.message, excerpt) if part))


class Error(Exception):
    """The root of every error that the toolkit raises."""

    __module__ = "tfs"


class GrammarError(Error):
    """A grammar, term or input that can't be read. `diagnostics` lists every fault found."""

    __module__ = "tfs"

    def __init__(self, diagnostics: Iterable[Diagnostic] | Diagnostic | str) -> None:
        if isinstance(diagnostics, str):
            diagnostics = Diagnostic(diagnostics)
        self.diagnostics = (diagnostics,) if isinstance(diagnostics, Diagnostic) else tuple(diagnostics)
        super().__init__(self.diagnostics)

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


class LimitError(Error):
    """Work that ran past one of the `Limits`. `limit` is that limit's name."""

    __module__ = "tfs"

    def __init__(self, message: str, limit: str = "") -> None:
        super().__init__(message)
        self.limit = limit


class NotFoundError(Error, KeyError):
    """A path, or a name in a grammar, that isn't there."""

    __module__ = "tfs"

    def __str__(self) -> str:
        return printable(str(self.args[0]))


class UsageError(Error, ValueError):
    """A call with arguments that make no sense together."""

    __module__ = "tfs"


def in_order(diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Diagnostics as a reader meets them, each once."""
    return sorted(dict.fromkeys(diagnostics), key=lambda d: (d.file, d.line, d.column))
