"""Where a TDL grammar writes each name. The tokens alone tell, so a file with errors has its names too."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

from tfs.tdl._tokens import NOT_A_NAME, Passage, is_tag
from tfs_base.errors import Location, Source
from tfs_base.mentions import Mention, Namespace, Role, Word

_DEFINING = (":=", ":<", ":+")
_OPENING = ("[", "<", "<!")
_CLOSING = ("]", ">", "!>")


class _Name(NamedTuple):
    name: str
    namespace: Namespace
    role: Role
    start: int
    end: int
    statement: list[int]  # its start and end, shared by all its names


_names_of_files: WeakKeyDictionary[Source, list[_Name]] = WeakKeyDictionary()


class TdlNames:
    """The `Names` of some files. A lexicon is large, so a file is cut into tokens only if it may have the name."""

    def __init__(self, files: Iterable[Source], instances: Iterable[str]) -> None:
        self._files = list(files)
        self._instances = frozenset(instances)

    def word_at(self, text: str, offset: int) -> Word | None:
        start = _start_of_definition(text, offset)
        end = text.find("\n", offset)
        names = _names_in(Passage(Source("", text), start, None if end < 0 else end))
        touched = [each for each in names if each.start <= offset <= each.end]
        if not touched:
            return None
        last = touched[-1]
        return Word(last.name, last.namespace, last.start, last.end)

    def in_file(self, file: str) -> Iterator[Mention]:
        for source in self._files:
            if source.name == file:
                yield from (self._mention(source, each) for each in _names_of(source))

    def mentions(self, name: str, namespace: Namespace) -> Iterator[Mention]:
        return self._mentions(name, namespace, "")

    def declarations(self, name: str, namespace: Namespace) -> Iterator[Mention]:
        return (each for each in self._mentions(name, namespace, r"\s*[:;#]") if each.role > Role.USES)

    def _mentions(self, name: str, namespace: Namespace, following: str) -> Iterator[Mention]:
        pattern = re.compile(re.escape(name.lower()) + following)
        for source in self._files:
            if pattern.search(source.text.lower()):
                for each in _names_of(source):
                    if each.name == name and each.namespace == namespace:
                        yield self._mention(source, each)

    def _mention(self, source: Source, found: _Name) -> Mention:
        name, namespace, role, start, end, (first, last) = found
        kind = "instance" if name in self._instances else "type"
        return Mention(name, namespace, role, kind, Location(source, start), end - start, (first, last))


def _start_of_definition(text: str, offset: int) -> int:
    """The start of the nearest line, at or above an offset, on which a definition begins."""
    heading = re.compile(r"[ \t]*[^\s;]+\s*:[=+<]")
    start = text.rfind("\n", 0, offset) + 1
    while start and not heading.match(text, start):
        start = text.rfind("\n", 0, start - 1) + 1
    return start


def _names_of(source: Source) -> list[_Name]:
    if source not in _names_of_files:
        _names_of_files[source] = list(_names_in(Passage(source)))
    return _names_of_files[source]


def _names_in(passage: Passage) -> Iterator[_Name]:
    """A name is a feature after `[`, after a comma in an AVM, and after the dot of a path."""
    tokens = passage.placed_tokens()
    brackets: list[str] = []
    statement = [0, 0]
    has_ended = False
    previous = ""
    for (token, start), (following, _start) in pairwise(tokens):
        end = start + len(token)
        if token in _OPENING:
            brackets.append(token)
        elif token in _CLOSING:
            del brackets[-1:]
        elif is_tag(token):
            yield _Name(token.lower(), "variable", Role.USES, start, end, statement)
        elif token[:1] in NOT_A_NAME or previous.lower() == ":status":
            pass
        elif following in _DEFINING:
            brackets = []
            statement = [start, end]
            has_ended = False
            yield _Name(token.lower(), "term", Role.DEFINES, start, end, statement)
        elif brackets[-1:] == ["["] and previous in ("[", ",", "."):
            yield _Name(token.upper(), "feature", Role.USES, start, end, statement)
        else:
            yield _Name(token.lower(), "term", Role.USES, start, end, statement)
        if not has_ended:
            statement[1] = end
        has_ended = has_ended or (token == "." and not brackets)
        previous = token
