"""The files of a grammar. Every file that the toolkit reads comes through here."""

from __future__ import annotations

import hashlib
import os
import posixpath
from collections.abc import Mapping
from typing import Self

from tfs_base.arguments import expect
from tfs_base.decoding import decode, tidy
from tfs_base.errors import Diagnostic, GrammarError, Location, Source, UsageError
from tfs_base.limits import Limits, exceeded, limits_or_default
from tfs_base.suggestions import suggestion

StrPath = str | os.PathLike[str]

# Starts the name of a file that comes with the toolkit. Such names are the same on every machine, slashes included.
BUNDLED = "<bundled>/"

# Stands in a snapshot for statements that are to be read after all of a grammar's files.
ADDED = "<added>"

_CHUNK = 1 << 23
_COMPARED_FILES = 2_000  # of one folder, in search of a misspelt name


def _start_of_file(path: str, most: int) -> bytes:
    """A file's bytes or, if it has more than `most`, not many more than that. A device may have no end."""
    chunks = []
    size = 0
    with open(path, "rb") as file:
        while size <= most and (chunk := file.read(_CHUNK)):
            chunks.append(chunk)
            size += len(chunk)
    return b"".join(chunks)


def _real(path: str) -> str:
    try:
        return os.path.realpath(path)
    except ValueError:  # no file can have such a name, as reading it will say
        return path


def file_name(path: StrPath) -> str:
    """The path that a user gave for a grammar, as a string."""
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"expected the path of a grammar, not {type(path).__name__}")
    return os.fspath(path)


def beside(name: str, relative: str) -> str:
    """The file that `relative` means when the file `name` mentions it."""
    if name.startswith(BUNDLED):
        return posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))
    joined = os.path.join(os.path.dirname(name), relative)
    short = os.path.normpath(joined)
    # Dropping `folder/..` is wrong where the folder is a link.
    return short if _real(short) == _real(joined) else joined


class Files:
    """The texts that one grammar is made of, read from disk or from an earlier snapshot of them."""

    lenient = False  # whether a reader gives the sound part of a grammar that has errors, instead of raising them
    has_drafts = False  # whether any text is an editor's and unsaved, so that nothing made of it is worth caching

    def __init__(
        self,
        *,
        limits: Limits | None = None,
        encoding: str | None = None,
        snapshot: Mapping[str, str] | None = None,
    ) -> None:
        expect("encoding", encoding, str | None, "the name of an encoding")
        self.limits = limits_or_default(limits)
        self.encoding = encoding
        self.sources: dict[str, Source] = {}
        self.unreadable: set[str] = set()
        self._snapshot = snapshot or {}

    @classmethod
    def of_text(cls, text: str, name: str, limits: Limits | None) -> Self:
        """Files of which the first is given as text."""
        if not isinstance(text, str):
            raise UsageError(f"expected the text of a grammar, not {type(text).__name__}")
        expect("name", name, str | os.PathLike, "a file name")
        return cls(limits=limits, snapshot={name: tidy(text)})

    def aside(self) -> Files:
        """For reading what a grammar names, but what is no part of its digest."""
        return Files(limits=self.limits, encoding=self.encoding)

    def read(self, name: str, cited: Location | None = None, depth: int = 0) -> Source:
        """The text of a file. `cited` is the place that asked for it, `depth` includes down."""
        if depth > self.limits.include_depth:
            raise exceeded(self.limits, "include_depth", f"{cited}: includes are nested too deeply")
        if name not in self.sources:
            text = self._snapshot[name] if name in self._snapshot else self._from_disk(name, cited)
            self.sources[name] = Source(name, text)
        return self.sources[name]

    @property
    def has_additions(self) -> bool:
        return ADDED in self._snapshot

    def exists(self, name: str) -> bool:
        """Whether there is such a file, which a folder is not."""
        return name in self._snapshot or os.path.isfile(self.on_disk(name))

    def on_disk(self, name: str) -> str:
        """The path at which a named file lies."""
        return name

    def names_in(self, folder: str) -> list[str]:
        """What a user could have named in a folder. `""` is the working directory."""
        return os.listdir(folder or ".")

    def size(self) -> int:
        """The characters that have been read so far."""
        return sum(len(source.text) for source in self.sources.values())

    def identity(self, name: str) -> str:
        """Equal for two names of one file."""
        return _real(self.on_disk(name))

    def _from_disk(self, name: str, cited: Location | None) -> str:
        try:
            data = _start_of_file(self.on_disk(name), self.limits.file_bytes)
        except (OSError, ValueError) as error:
            self.unreadable.add(name)
            message = f"can't read {name}: {getattr(error, 'strerror', None) or error}"
            hint = self.nearest_file(name)
            fault = cited.error(message, hint=hint) if cited else Diagnostic(message, name, hint=hint)
            raise GrammarError(fault) from None
        if len(data) > self.limits.file_bytes:
            raise exceeded(self.limits, "file_bytes", f"{name} is too large")
        return decode(data, name, self.encoding)

    def nearest_file(self, name: str) -> str:
        folder, base = os.path.split(self.on_disk(name))
        try:
            names = self.names_in(folder)
        except (OSError, ValueError):
            return ""
        return suggestion(base, set(names[:_COMPARED_FILES]) - {base})

    def digest(self) -> str:
        """Identifies the content, wherever the files lie."""
        state = hashlib.sha256()
        for source in self.sources.values():
            state.update(source.digest)
        return state.hexdigest()
