"""New values for the keys of a suite's items, with every other character left as it is.

tomlkit tells how each key and value is spelt, and so where it stands. The new values are then spliced into the text.
Writing tomlkit's document out again would not do: it takes neither non-breaking spaces nor bare carriage returns, it
puts a new key below the comments that head the next item, and it drops the comment of an entry that leaves a list.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import tomlkit
from tomlkit.items import AoT, Array, InlineTable, Item, Table

from tfs_base.decoding import tidy
from transfer._suites.format import Value

_WIDTH = 120
_INDENT = "  "
_PUNCTUATION = re.compile(r"(?:[\s\[\]{},=]|#[^\n]*)*")  # all that may come before a key
_HEADING = re.compile(r"[^\]]*")
_EQUALS = re.compile(r"\s*=\s*")
_BETWEEN_ENTRIES = re.compile(r"(?:[\s,]|#[^\n]*)*")
_COMMENT = re.compile(r"#[^\r\n]*")
_REST_OF_LINE = re.compile(r"[^\r\n]*")
_LINE_END = re.compile(r"\r\n|\r|\n")


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


class _Placed(NamedTuple):
    """A value, and where it is written."""

    value: Item
    start: int
    end: int


class _Entry(NamedTuple):
    """A string of a list, as it is written."""

    text: str
    above: list[str]  # the comments on lines of their own
    beside: str  # the comment that ends its line, after the space before it


def with_values(text: str, changes: Mapping[int, Mapping[str, Value]], encoding: str) -> str:
    """A sound suite's text with new values, given by the position of their item and their key."""
    editor = _Editor(text, encoding)
    edits = [edit for position, values in changes.items() for edit in editor.edits(position, values)]
    pieces = []
    done = 0
    for start, end, new in sorted(edits, key=lambda edit: edit.start):
        pieces += [text[done:start], new]
        done = end
    return "".join([*pieces, text[done:]])


class _Editor:
    def __init__(self, text: str, encoding: str) -> None:
        self._text = text
        self._encoding = encoding
        self._plain = re.sub(r"\r(?!\n)", "\n", re.sub(r"\A\ufeff|\xa0", " ", text))  # of the same length
        first_line_end = _LINE_END.search(text)
        self._newline = first_line_end[0] if first_line_end else "\n"
        self._at = 0
        self._items: list[dict[str, _Placed]] = []
        self._is_inline = False
        self._find_items()

    # Where things stand

    def _find_items(self) -> None:
        for key, value in tomlkit.parse(self._plain).body:
            if key is None:
                continue
            if isinstance(value, AoT):
                for table in value:
                    self._pass(_PUNCTUATION)
                    self._pass(_HEADING)
                    self._items.append(self._values_of(table))
                continue
            self._pass_key(key.as_string())
            if key.key == "item" and isinstance(value, Array):
                self._is_inline = True
                self._items += [self._values_of(table) for table in value]
            else:
                self._pass_value(value)

    def _values_of(self, table: Table | InlineTable) -> dict[str, _Placed]:
        values = {}
        for key, value in table.value.body:
            if key is not None:
                self._pass_key(key.as_string())
                values[key.key] = self._pass_value(value)
        return values

    def _pass(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self._plain, self._at)
        assert found is not None
        self._at = found.end()
        return self._text[found.start() : found.end()]

    def _pass_key(self, spelling: str) -> None:
        self._pass(_PUNCTUATION)
        self._at += len(spelling.strip())
        self._pass(_EQUALS)

    def _pass_value(self, value: Item) -> _Placed:
        start = self._at
        self._at += len(value.as_string())
        return _Placed(value, start, self._at)

    def _indent_at(self, offset: int) -> str:
        line = self._plain[self._plain.rfind("\n", 0, offset) + 1 : offset]
        return line[: len(line) - len(line.lstrip())]

    # What takes their place

    def edits(self, position: int, values: Mapping[str, Value]) -> Iterator[_Edit]:
        present = self._items[position]
        for key, value in values.items():
            if key not in present:
                yield self._addition(list(present.values())[-1], key, value)
            elif isinstance(value, list):
                yield from self._list_edits(present[key], value)
            else:
                yield _Edit(present[key].start, present[key].end, self._spelt(value))

    def _addition(self, last: _Placed, key: str, value: Value) -> _Edit:
        """A new key comes right after the item's last, and so above the comments that head the next item."""
        indent = self._indent_at(last.start)
        spelt = self._new_list(value, indent) if isinstance(value, list) else self._spelt(value)
        if self._is_inline:
            return _Edit(last.end, last.end, f", {key} = {spelt}")
        self._at = last.end
        self._pass(_REST_OF_LINE)
        return _Edit(self._at, self._at, f"{self._newline}{indent}{key} = {spelt}")

    def _list_edits(self, old: _Placed, values: list[str]) -> Iterator[_Edit]:
        """A string that stays keeps its spelling and its comments. A new one takes the place of one that goes."""
        self._at = old.start + 1
        gaps = [self._pass(_BETWEEN_ENTRIES)]
        strings = []
        assert isinstance(old.value, Array)
        for string in old.value:
            strings.append(self._pass_value(string))
            gaps.append(self._pass(_BETWEEN_ENTRIES))
        listed = [tidy(str(string.value)) for string in strings]

        if len(listed) == len(values) and all(
            new == was or new not in listed for was, new in zip(listed, values, strict=True)
        ):
            for string, was, new in zip(strings, listed, values, strict=True):
                if new != was:
                    yield _Edit(string.start, string.end, self._spelt(new))
            return

        besides, aboves = zip(*map(_comments, gaps), strict=True)
        entries = [
            _Entry(self._text[string.start : string.end], above, beside)
            for string, above, beside in zip(strings, aboves, besides[1:], strict=False)
        ]
        staying, orphans = self._rearranged(list(zip(listed, entries, strict=True)), values)
        indent = self._indent_at(old.start)
        is_spread = bool(_LINE_END.search("".join(gaps)))
        if not is_spread and (line := _on_one_line([entry.text for entry in staying])):
            yield _Edit(old.start, old.end, line)
            return
        inner = self._indent_at(strings[0].start) if strings and _LINE_END.search(gaps[0]) else indent + _INDENT
        yield _Edit(old.start, old.end, self._spread(staying, indent, inner, besides[0], orphans + aboves[-1]))

    def _rearranged(self, old: list[tuple[str, _Entry]], values: list[str]) -> tuple[list[_Entry], list[str]]:
        """The entries for the values, and the comments that are left without one."""
        kept: dict[str, _Entry] = {}
        going = []
        for value, entry in old:
            if value in values and value not in kept:
                kept[value] = entry
            else:
                going.append(entry)
        entries = []
        for value in values:
            if value in kept:
                entries.append(kept[value])
            else:
                place = going.pop(0) if going else _Entry("", [], "")
                entries.append(place._replace(text=self._spelt(value)))
        return entries, [comment for entry in going for comment in (*entry.above, entry.beside.lstrip()) if comment]

    def _new_list(self, values: list[str], indent: str) -> str:
        texts = [self._spelt(value) for value in values]
        return _on_one_line(texts) or self._spread([_Entry(text, [], "") for text in texts], indent, indent + _INDENT)

    def _spread(
        self, entries: list[_Entry], indent: str, inner: str, opening: str = "", closing: list[str] | None = None
    ) -> str:
        """A list with a line for each entry. `opening` and `closing` are the comments next to its brackets."""
        lines = []
        for entry in entries:
            lines += [*entry.above, f"{entry.text},{entry.beside}"]
        lines += closing or []
        return self._newline.join([f"[{opening}", *(inner + line for line in lines), f"{indent}]"])

    def _spelt(self, value: bool | int | str) -> str:
        """What the file can't hold, or reading it would change, is escaped."""
        if not isinstance(value, str):
            return tomlkit.item(value).as_string()
        is_long = "\n" in value
        if tidy(value) == value and all(self._is_writable(letter) or letter == "\n" for letter in value):
            is_literal = ('"' in value or "\\" in value) and ("'''" if is_long else "'") not in value
            spelt = tomlkit.string(value, literal=is_literal, multiline=is_long).as_string()
            return spelt.replace("\n", self._newline)
        letters = (each if " " <= each <= "~" and each not in '"\\' else f"\\U{ord(each):08x}" for each in value)
        return f'"{"".join(letters)}"'

    def _is_writable(self, letter: str) -> bool:
        return letter.isprintable() and bool(letter.encode(self._encoding, "ignore"))


def _comments(gap: str) -> tuple[str, list[str]]:
    """Of the comments between two entries, the one on the first entry's line, and the others."""
    first_line, *others = _LINE_END.split(gap)
    beside = first_line.replace(",", "", 1) if first_line.lstrip().startswith(",") else first_line
    return beside if "#" in beside else "", _COMMENT.findall("\n".join(others))


def _on_one_line(texts: list[str]) -> str | None:
    """A list of one string is written so, however long that is."""
    line = f"[{', '.join(texts)}]"
    fits = len(f"translations = {line}") <= _WIDTH and not _LINE_END.search(line)
    return line if fits or len(texts) == 1 else None
