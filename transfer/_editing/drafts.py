"""Unsaved texts as a grammar's files, and places in texts that have been edited since."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from cuf_parser.internal import LenientFiles
from tfs_base.errors import Location, Source
from tfs_base.limits import Limits

Drafts = Mapping[str, str]
"""The texts of the open files, tidied as those from disk are, by their real paths."""

_MOST_COMPARED = 3_000  # lines between the first and the last change


class Spot(NamedTuple):
    """A place in a tidied text. Both count from 0, and columns count characters."""

    line: int
    column: int


class Span(NamedTuple):
    path: str
    start: Spot
    end: Spot


def spot_at(text: str, offset: int) -> Spot:
    return Spot(text.count("\n", 0, offset), offset - text.rfind("\n", 0, offset) - 1)


def offset_of(text: str, spot: Spot) -> int:
    lines = text.split("\n", spot.line + 1)
    if spot.line >= len(lines):
        return len(text)
    return sum(len(line) + 1 for line in lines[: spot.line]) + min(spot.column, len(lines[spot.line]))


class DraftFiles(LenientFiles):
    """Files of which the editor holds some. One that is what it was in the `earlier` ones keeps its `Source`."""

    def __init__(
        self,
        drafts: Drafts | None = None,
        earlier: DraftFiles | None = None,
        *,
        limits: Limits | None = None,
        encoding: str | None = None,
        snapshot: Mapping[str, str] | None = None,
    ) -> None:
        super().__init__(limits=limits, encoding=encoding, snapshot=snapshot)
        self._drafts = drafts or {}
        self._earlier = earlier.all_sources() if earlier else {}
        self._asides: list[DraftFiles] = []
        self.has_drafts = earlier is not None  # a grammar that has just been opened is as good as saved

    def aside(self) -> DraftFiles:
        files = DraftFiles(self._drafts, limits=self.limits, encoding=self.encoding)
        files._earlier = self._earlier
        files.has_drafts = self.has_drafts
        self._asides.append(files)
        return files

    def all_sources(self) -> dict[str, Source]:
        """With those that were read aside."""
        return {name: source for files in (*self._asides, self) for name, source in files.sources.items()}

    def all_unreadable(self) -> set[str]:
        return self.unreadable.union(*(files.unreadable for files in self._asides))

    def read(self, name: str, cited: Location | None = None, depth: int = 0) -> Source:
        source = super().read(name, cited, depth)
        earlier = self._earlier.get(name)
        if earlier is not None and earlier.text == source.text:
            source = self.sources[name] = earlier
        return source

    def exists(self, name: str) -> bool:
        return super().exists(name) or self.identity(name) in self._drafts

    def _from_disk(self, name: str, cited: Location | None) -> str:
        draft = self._drafts.get(self.identity(name))
        return super()._from_disk(name, cited) if draft is None else draft


def moved(place: Location, length: int, text: str) -> Spot | None:
    """Where a word now stands, if its file has become this text. None if it is gone."""
    source, offset = place
    line = place.line - 1
    column = offset - source.line_starts[line]
    if source.text == text:
        return Spot(line, column)
    lines, successors = _successors(source.text, text)
    word = source.text[offset : offset + length]
    for new_line in successors[line]:
        if lines[new_line].startswith(word, column):
            return Spot(new_line, min(column, len(lines[new_line])))
    for new_line in successors[line]:
        if word in lines[new_line]:
            return Spot(new_line, lines[new_line].index(word))
    return None


@lru_cache(maxsize=8)
def _successors(old: str, new: str) -> tuple[list[str], list[range]]:
    """The new lines, and for each old line those that it may have become."""
    old_lines, new_lines = old.split("\n"), new.split("\n")
    most = min(len(old_lines), len(new_lines))
    head = next((count for count in range(most) if old_lines[count] != new_lines[count]), most)
    tail = next((count for count in range(most - head) if old_lines[~count] != new_lines[~count]), most - head)
    old_end, new_end = len(old_lines) - tail, len(new_lines) - tail

    successors = [range(line, line + 1) for line in range(head)]
    successors += [range(head, new_end)] * (old_end - head)
    successors += [range(line, line + 1) for line in range(new_end, len(new_lines))]
    if old_end - head <= _MOST_COMPARED:
        matcher = SequenceMatcher(None, old_lines[head:old_end], new_lines[head:new_end])
        for change, old_start, old_stop, new_start, new_stop in matcher.get_opcodes():
            for line in range(old_start, old_stop):
                same = head + new_start + line - old_start
                became = range(same, same + 1) if change == "equal" else range(head + new_start, head + new_stop)
                successors[head + line] = became
    return new_lines, successors
