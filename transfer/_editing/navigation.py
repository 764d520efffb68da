"""From a name to its definitions and its other mentions, and a file's outline."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from cuf_parser.internal.editing import used
from tfs.internal.tdl import TdlCore
from tfs_base.files import beside
from tfs_base.mentions import Role, Word
from transfer._editing.drafts import Drafts, Span, Spot, offset_of, spot_at
from transfer._editing.grammar import Found, OpenGrammar

_FILE_NAME = re.compile(r"""(?P<quote>['"])(?P<name>[^'"\n]+)(?P=quote)|\buse\s*\(\s*(?P<bundled>\w+)""")


class Heading(NamedTuple):
    """A line of an outline."""

    name: str
    kind: str
    span: Span
    whole: Span


class Cursor:
    """A place in an open file, and the name that is there."""

    def __init__(self, grammar: OpenGrammar, drafts: Drafts, path: str, spot: Spot) -> None:
        self.grammar = grammar
        self.drafts = drafts
        self.path = path
        self.spot = spot
        self.text = drafts[path]
        self.offset = offset_of(self.text, spot)
        self.file = grammar.paths.get(path, path)
        self.word: Word | None = grammar.latest.names.word_at(self.text, self.offset)
        self.found = self._mention_here()
        if self.word and self.found:  # its statement knows better what it is
            self.word = self.word._replace(name=self.found.mention.name, namespace=self.found.mention.namespace)

    def in_file(self) -> Iterator[Found]:
        return self.grammar.find(lambda names: names.in_file(self.file), self.drafts)

    def _mention_here(self) -> Found | None:
        if self.word is None or not self.grammar.is_cuf:  # in TDL the word says it all
            return None
        start = spot_at(self.text, self.word.start)
        return next((each for each in self.in_file() if each.span.start == start and each.mention.length), None)

    def definitions(self) -> list[Span]:
        if named_file := self._named_file():
            return [Span(named_file, Spot(0, 0), Spot(0, 0))]
        if self.word and self.word.namespace == "variable":
            return [each.span for each in self._variables(self.word)[:1]]
        return [each.span for each in self.defining()]

    def defining(self) -> list[Found]:
        word = self.word
        if word is None:
            return []
        core = self.grammar.core
        if isinstance(core, TdlCore) and word.namespace == "feature":
            return self._in_introducer(word.name, core)
        declared = self._of_this_language(self._declarations(word))
        if self.found and word.namespace == "rule" and self.found.mention.role == Role.DEFINES:
            return [self.found]
        best = max((each.mention.role for each in declared), default=Role.USES)
        defining = [each for each in declared if each.mention.role == best]
        return defining if best == Role.DEFINES or word.namespace == "feature" else defining[:1]

    def references(self, *, with_definitions: bool) -> list[Span]:
        word = self.word
        if word is None:
            return []
        if word.namespace == "variable":
            found = self._variables(word)
        else:
            everywhere = self.grammar.find(lambda names: names.mentions(word.name, word.namespace), self.drafts)
            found = self._of_this_language(list(everywhere))
        left_out = set() if with_definitions else set(self.definitions())
        return [span for span in dict.fromkeys(each.span for each in found) if span not in left_out]

    def _declarations(self, word: Word) -> list[Found]:
        return list(self.grammar.find(lambda names: names.declarations(word.name, word.namespace), self.drafts))

    def _of_this_language(self, found: list[Found]) -> list[Found]:
        """A name that only language sections declare means something else in each."""
        language = self.found.mention.language if self.found else None
        declared_in = {each.mention.language for each in found if each.mention.role > Role.USES}
        if language not in declared_in or None in declared_in:
            return found
        return [each for each in found if each.mention.language in (language, None)]

    def _variables(self, word: Word) -> list[Found]:
        """Those of the cursor's statement."""
        alike = [each for each in self.in_file() if (each.mention.name, each.mention.namespace) == word[:2]]
        start = spot_at(self.text, word.start)
        here = next((each for each in alike if each.span.start == start), None)
        return [each for each in alike if here and _in_one_statement(each, here)]

    def _in_introducer(self, feature: str, core: TdlCore) -> list[Found]:
        """A TDL feature is defined by the most general type that has it."""
        introducer = core.program.introducers.get(feature)
        if introducer is None:
            return []
        headings = self._declarations(Word(core.program.names[introducer], "term", 0, 0))
        for heading in headings:
            for each in self._in_file_of(heading):
                if (each.mention.name, each.mention.namespace) == (feature, "feature") and _in_one_statement(
                    each, heading
                ):
                    return [each]
        return headings

    def _in_file_of(self, found: Found) -> Iterator[Found]:
        return self.grammar.find(lambda names: names.in_file(found.mention.place.source.name), self.drafts)

    def _named_file(self) -> str | None:
        """The real path of the grammar's file that a directive at the cursor names."""
        line_start = self.text.rfind("\n", 0, self.offset) + 1
        line, _, _ = self.text[line_start:].partition("\n")
        for found in _FILE_NAME.finditer(line):
            if found.start() <= self.offset - line_start <= found.end():
                name = used(found["bundled"]) if found["bundled"] else beside(self.file, found["name"])
                paths = [self.grammar.latest.files.identity(f"{name}{suffix}") for suffix in ("", ".tdl")]
                return next((path for path in paths if path in self.grammar.paths), None)
        return None


def _in_one_statement(one: Found, other: Found) -> bool:
    return one.version is other.version and one.mention.statement == other.mention.statement


def outline(grammar: OpenGrammar, drafts: Drafts, path: str) -> list[Heading]:
    """What a file defines, in its order. A type is listed where the file first names it."""
    file = grammar.paths.get(path, path)
    found = grammar.find(lambda names: (each for each in names.in_file(file) if each.role > Role.USES), drafts)
    headings: dict[object, Heading] = {}
    for each in sorted(found, key=lambda each: each.span):
        mention = each.mention
        if mention.role == Role.DEFINES or mention.namespace == "feature":
            key = (mention.name, each.span) if mention.namespace == "rule" else (mention.name, mention.language)
            headings.setdefault(key, Heading(_title(each), mention.kind, each.span, statement_span(each)))
    return list(headings.values())


def _title(found: Found) -> str:
    """A name in the case that the file gives it, which TDL ignores. A rule without one goes by its first line."""
    mention = found.mention
    if mention.length:
        written = mention.place.source.text[mention.place.offset : mention.place.offset + mention.length]
        return written if written.lower() == mention.name else mention.name.strip() or '""'
    start, end = mention.statement
    return mention.place.source.text[start:end].partition("\n")[0] or mention.name


def statement_span(found: Found) -> Span:
    """All of the statement that a mention is in, if it has stayed as it was. It holds the mention in any case."""
    mention, span, _version = found
    source, offset = mention.place
    start, end = mention.statement
    before, after = source.text[start:offset], source.text[offset:end]
    first = Spot(
        max(0, span.start.line - before.count("\n")), 0 if "\n" in before else max(0, span.start.column - len(before))
    )
    lines, column = spot_at(after, len(after))
    last = Spot(span.start.line + lines, column if lines else span.start.column + column)
    return Span(span.path, min(first, span.start), max(last, span.end))
