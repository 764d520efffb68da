"""The editor's texts, and its positions in them.

The toolkit reads a tidied text, with Unix line ends, composed letters and no byte-order mark, and counts characters.
The editor counts code units, usually UTF-16's, in the text as it is. The lines are the same, so only columns differ.
"""

from __future__ import annotations

import os
import re
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types
from pygls.uris import to_fs_path

from tfs_base.decoding import decode, tidy
from tfs_base.errors import Error
from transfer.internal.editing import Span, Spot

_LINE_END = re.compile(r"\r\n|\r|\n")
_UNITS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}  # a codec, and a unit's bytes


class _Document(NamedTuple):
    uri: str
    version: int
    text: str
    tidied: str


def path_of(uri: str) -> str:
    """A file's real path. A text that is in no file gets a name in a folder that doesn't exist."""
    path = to_fs_path(uri)
    if path is None:
        path = os.path.join(os.sep, "<unsaved>", re.sub(r"[/\\]", "_", uri))
    return os.path.realpath(path)


class Documents:
    """The open files at one moment. Each change makes a new one, so a check can keep the one that it started with."""

    def __init__(self, documents: dict[str, _Document] | None = None, encoding: str = "utf-16") -> None:
        self._documents = documents or {}
        self._encoding = encoding
        self._lines: dict[str, list[str]] = {}
        self.drafts = {path: document.tidied for path, document in self._documents.items()}
        self.versions = {document.uri: document.version for document in self._documents.values()}

    def with_text(self, uri: str, version: int, text: str) -> Documents:
        return Documents(self._documents | {path_of(uri): _Document(uri, version, text, tidy(text))}, self._encoding)

    def without(self, uri: str) -> Documents:
        return Documents({path: each for path, each in self._documents.items() if each.uri != uri}, self._encoding)

    def anew(self) -> Documents:
        """The same, but it reads the files that aren't open again."""
        return Documents(self._documents, self._encoding)

    def uri(self, path: str) -> str:
        return self._documents[path].uri if path in self._documents else Path(path).as_uri()

    def line_end(self, path: str) -> str:
        found = _LINE_END.search(self._text(path))
        return found[0] if found else "\n"

    def spot(self, path: str, position: types.Position) -> Spot:
        codec, size = _UNITS[self._encoding]
        before = self._line(path, position.line).encode(codec, "surrogatepass")[: position.character * size]
        return Spot(position.line, len(tidy(before.decode(codec, "ignore"))))

    def range(self, span: Span) -> types.Range:
        return types.Range(self._position(span.path, span.start), self._position(span.path, span.end))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.path), self.range(span))

    def _position(self, path: str, spot: Spot) -> types.Position:
        line = self._line(path, spot.line)
        end = spot.column
        if tidy(line) != line:
            while end < len(line) and len(tidy(line[: end + 1])) <= spot.column:
                end += 1
        codec, size = _UNITS[self._encoding]
        return types.Position(spot.line, len(line[:end].encode(codec, "surrogatepass")) // size)

    def _line(self, path: str, number: int) -> str:
        if path not in self._lines:
            self._lines[path] = _LINE_END.split(self._text(path))
        lines = self._lines[path]
        return lines[number] if number < len(lines) else ""

    def _text(self, path: str) -> str:
        if path in self._documents:
            return self._documents[path].text
        with suppress(OSError, ValueError):
            data = Path(path).read_bytes() if os.path.isfile(path) else b""
            with suppress(Error):
                return data.decode("utf-8-sig") if _is_utf8(data) else decode(data, path, None)
            return data.decode("latin-1")
        return ""


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return False
    return True
