"""ACE's configuration files. They look like TDL, but aren't:

    grammar-top   := "../english.tdl".
    maxent-model  := ../redwoods.mem.        ; a bare path, whose inner full stops end nothing
    parsing-roots := root_strict
                     root_frag.

    :begin :config.                          ; more keys, from another file
    :include "common".
    :end :config.

    :begin :instance.                        ; any other block is TDL, and is read after the grammar's files
    root := sign.
    :end :instance.

Every key is kept, with its value as one string. What a key means is for whoever asks for it.
An LKB script gives a `Config` too, under the same keys (`_script`).
"""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from typing import NamedTuple

from tfs.tdl._comments import flatten_comments
from tfs.tdl._includes import OpenFiles, included_file
from tfs.tdl._steps import USUAL_LIST_FEATURES
from tfs.tdl._tokens import Passage
from tfs_base.errors import Diagnostic, GrammarError, Location, Source
from tfs_base.files import Files, beside

# A definition's status says what it is. Instances may have more telling ones, such as `lex-entry`.
TYPES = "type"
INSTANCES = "instance"

_COMMENT = r";[^\n]*|\#\|.*?\|\#"
_QUOTES = '"“”„'
# A pair of straight quotes may hold typographic ones. No string runs on over the next key.
_QUOTED = r"""(?:"(?:[^"\\\n]|\\.)*+"|["“”„](?:(?!:=)[^"“”\\]|\\.)*+["“”])"""
_FINAL_FULL_STOP = r"\.(?=[\s;]|\#\||\Z)"
_LETTER = rf"(?!{_FINAL_FULL_STOP}|\#\|)[^\s;:{_QUOTES}]"
_BLANKS = re.compile(rf"(?:[\s\ufeff]|{_COMMENT})*+", re.DOTALL)
_HEAD = re.compile(r"(?P<directive>:\w+)|(?P<key>[^\s:]+)\s*(?P<operator>:[=+<])")
_WORD = re.compile(
    rf"(?P<stop>{_FINAL_FULL_STOP})|(?P<quoted>{_QUOTED})|(?P<bare>(?:{_LETTER}|:(?![=+<]))++)(?P<is_key>\s*:[=+<])?",
    re.DOTALL,
)
_YES = ("yes", "true", "t", "enabled", "on")
_DIRECTIVES = (":begin", ":end", ":include")
_TUNING_KEYS = ("-model", "-megabytes", "-restrictor")  # their endings; they only make ACE rank or run better

# These also match what they must skip, so a match counts only if it has a named group.
_BLOCK_EDGE = rf"{_QUOTED}|{_COMMENT}|:(?P<edge>begin|end)\b[^.]*\."
_INCLUDE = rf'{_COMMENT}|:include\s*"(?P<name>[^"]*)"'
_SIGN_OF_CONFIG = rf"{_COMMENT}|(?<!\S)(?P<sign>grammar-top\s*:=|:begin\s+:config)"


def is_config(source: Source) -> bool:
    """Whether a file sets `grammar-top` or has a `:config` block, outside its comments."""
    if "grammar-top" not in source.text and ":config" not in source.text:  # spares a large grammar the search
        return False
    return any(found["sign"] for found in re.finditer(_SIGN_OF_CONFIG, _flat(source), re.DOTALL | re.IGNORECASE))


def includes_a_config(files: Files, source: Source) -> bool:
    """Whether a file is a variant of a configuration, which it includes. One of the two must be called so."""
    if ":include" not in source.text or ":begin" in source.text:
        return False
    for found in re.finditer(_INCLUDE, source.text, re.DOTALL):
        if found["name"] and "config" in os.path.basename(source.name) + found["name"]:
            name = included_file(files, source.name, found["name"])
            if files.exists(name) and is_config(files.read(name)):
                return True
    return False


class GrammarFile(NamedTuple):
    """A file to load, the place that asks for it, and the status of its definitions outside any block."""

    name: str
    cited: Location
    status: str


class _Setting(NamedTuple):
    words: tuple[str, ...]  # one that was in quotes may hold spaces
    location: Location


class _Statement(NamedTuple):
    head: str  # a key or a directive
    operator: str  # a directive has none
    words: list[str]
    location: Location


class Config:
    """A grammar's settings. One that has read no file has none, and stands for a grammar without a configuration."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []  # the blocks of TDL
        self.listed_files: list[GrammarFile] = []  # what a script has in the place of `grammar-top`
        self.list_features = USUAL_LIST_FEATURES
        self.errors: list[Diagnostic] = []  # those after which reading went on
        self.warnings: list[Diagnostic] = []
        self._settings: dict[str, _Setting] = {}

    def get(self, key: str) -> str:
        """A key's last value, or the empty string."""
        return " ".join(self.words(key))

    def words(self, key: str) -> tuple[str, ...]:
        setting = self._settings.get(key)
        return setting.words if setting else ()

    def is_on(self, key: str, *, default: bool = False) -> bool:
        """The value of a key that is a switch."""
        value = self.get(key)
        return value.lower() in _YES if value else default

    def path(self, key: str) -> tuple[str, Location] | None:
        """The file that a key names, and the place where it does."""
        if not self.get(key):
            return None
        location = self._settings[key].location
        return beside(location.source.name, self.get(key)), location

    def paths(self, key: str, files: Files) -> list[tuple[str, Location]]:
        """The same for a key that may name several. One name may hold a space, if there is such a file."""
        named = self.path(key)
        if named is None:
            return []
        whole, cited = named
        if files.exists(whole):
            return [named]
        return [(beside(cited.source.name, word), cited) for word in self.get(key).split()]

    def assign(self, key: str, value: str | Sequence[str], location: Location) -> None:
        """Give a key a value. A file's name is relative to the file of the location."""
        self._settings[key] = _Setting((value,) if isinstance(value, str) else tuple(value), location)

    def read(self, files: Files, source: Source) -> None:
        """Add what an ACE configuration says."""
        _ConfigReader(self, files, source).read(source)


class _ConfigReader:
    def __init__(self, config: Config, files: Files, outermost: Source) -> None:
        self._config = config
        self._files = files
        self._open_files = OpenFiles(files, outermost)
        self._parsed: dict[str, list[_Statement | Passage]] = {}
        self._included: dict[Location, str] = {}

    def read(self, source: Source) -> None:
        config = self._config
        if source.name not in self._parsed:
            self._parsed[source.name] = self._parse(source)
        for statement in self._parsed[source.name]:
            if isinstance(statement, Passage):
                config.passages.append(statement)
            elif statement.operator == ":+":
                config.assign(statement.head, [*config.words(statement.head), *statement.words], statement.location)
            elif statement.operator:
                config.assign(statement.head, statement.words, statement.location)
            elif statement.head == ":include":
                self._include(" ".join(statement.words), statement.location)

    def _include(self, name: str, cited: Location) -> None:
        if cited not in self._included:
            self._included[cited] = included_file(self._files, cited.source.name, name)
        self.read(self._open_files.open(self._included[cited], cited))
        self._open_files.close()

    def _parse(self, source: Source) -> list[_Statement | Passage]:
        text = _flat(source)
        statements: list[_Statement | Passage] = []
        position = 0
        while (position := _skip_blanks(text, position)) < len(text):
            location = Location(source, position)
            if text.startswith("#|", position):
                self._config.warnings.append(location.warning("this comment is never closed with |#"))
                break
            head = _HEAD.match(text, position)
            if not head:
                raise GrammarError(location.error("expected `key := value.`"))
            name = (head["directive"] or head["key"]).lower()
            words, position = self._value(source, text, head.end(), name)
            if name == ":begin" and " ".join(words).lower() != ":config":
                position = _end_of_block(text, location.offset)
                statements.append(Passage(source, location.offset, position))
                continue
            if head["directive"] and name not in _DIRECTIVES:
                self._config.warnings.append(location.warning(f"{name} is no directive, and is skipped"))
            statements.append(_Statement(name, head["operator"] or "", words, location))
        return statements

    def _value(self, source: Source, text: str, position: int, head: str) -> tuple[list[str], int]:
        """The words up to a full stop, unquoted, and the offset after the stop."""
        words: list[str] = []
        while True:
            start = _skip_blanks(text, position)
            found = _WORD.match(text, start)
            if found is None and text.startswith(tuple(_QUOTES), start):
                raise GrammarError(Location(source, start).error("this string is never closed"))
            if found is None or found["is_key"] or found[0].lower() in _DIRECTIVES:
                self._report_missing_stop(Location(source, position), head, is_last=start == len(text))
                return words, position
            position = found.end()
            if found["stop"]:
                return words, position
            words.append(found["bare"] or found["quoted"][1:-1])

    def _report_missing_stop(self, place: Location, head: str, *, is_last: bool) -> None:
        """ACE would take the next key for part of this value or, at the end of a file, drop this key."""
        message = f"expected a full stop `.` to end `{head}`"
        if is_last and head.endswith(_TUNING_KEYS):
            self._config.warnings.append(place.warning(message, hint="without it, ACE ignores this key"))
        else:
            self._config.errors.append(place.error(message))


def _flat(source: Source) -> str:
    return flatten_comments(source.text, 0, len(source.text), opaque=_QUOTED)


def _skip_blanks(text: str, position: int) -> int:
    blanks = _BLANKS.match(text, position)
    return blanks.end() if blanks else position


def _end_of_block(text: str, start: int) -> int:
    """The offset after the `:end` that matches the `:begin` at `start`, or the end of the text."""
    depth = 0
    for found in re.compile(_BLOCK_EDGE, re.DOTALL | re.IGNORECASE).finditer(text, start):
        if not found["edge"]:
            continue
        depth += 1 if found["edge"].lower() == "begin" else -1
        if depth == 0:
            return found.end()
    return len(text)
