"""Where a CUF grammar writes each name. A statement that a table makes is found at the cells that fill it."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cached_property

from cuf_parser._languages import languages_of
from cuf_parser._rules import NAMING_FEATURES, rule_name
from cuf_parser._tree import (
    AppropriatenessSyntax,
    AxiomSyntax,
    ClassSyntax,
    ClauseSyntax,
    EntrySyntax,
    RuleSyntax,
    Statement,
)
from hierarchies.internal import WORD, feature_name, is_variable, unquote
from tfs.internal.cuf import LanguagePair
from tfs.internal.syntax import (
    ANONYMOUS,
    QUOTED_PATTERN,
    STRING_PATTERN,
    Call,
    Feature,
    Name,
    Term,
    Variable,
    subterms,
)
from tfs_base.errors import Location, Source
from tfs_base.mentions import Mention, Namespace, Role, Word
from tfs_base.rows import FilledSource

_TOKEN = re.compile(rf"(?P<string>{STRING_PATTERN})|(?P<quoted>{QUOTED_PATTERN})|(?P<word>{WORD})|[-+]|[0-9]+")
_NAME_OF_RULE = re.compile(rf"({STRING_PATTERN}|{QUOTED_PATTERN}|{WORD})\s*:=")
_AFTER_FEATURE = re.compile(r"\s*:(?![:=-])")
_CELL = re.compile(r"[^\t\n,;)]*")
_TEMPLATE = re.compile(rf"^[ \t]*:-\s*template\s*\(\s*(?P<name>{WORD}).*", re.MULTILINE)


class CufNames:
    """The `Names` of some statements. They are gathered when they are first asked for."""

    def __init__(self, statements: list[Statement], pairs: list[LanguagePair], files: Iterable[Source]) -> None:
        self._statements = statements
        self._pairs = pairs
        self._files = list(files)

    def word_at(self, text: str, offset: int) -> Word | None:
        start = text.rfind("\n", 0, offset) + 1
        end = text.find("\n", offset)
        tokens = _TOKEN.finditer(text, start, len(text) if end < 0 else end)
        touched = [token for token in tokens if token.start() <= offset <= token.end()]
        if not touched:
            return None
        token = touched[-1]
        name = unquote(token[0]) if token["quoted"] or token["string"] else token[0]
        if token["string"]:
            return Word(name, "rule", *token.span())
        if _AFTER_FEATURE.match(text, token.end()):
            return Word(feature_name(name), "feature", *token.span())
        if token["word"] and is_variable(name):
            return Word(name, "variable", *token.span())
        return Word(_without_language(name)[1], "term", *token.span())

    def in_file(self, file: str) -> Iterator[Mention]:
        statements = [each for each in self._statements if each.location.source.name == file]
        return (each for each in self._gathered(statements) if each.place.source.name == file)

    def mentions(self, name: str, namespace: Namespace) -> Iterator[Mention]:
        spelt = _loosely(name).removesuffix("_REL")  # which `.vit` leaves out
        is_plain = re.fullmatch(WORD, name)  # any other may be written with escapes
        statements = [each for each, text in self._texts if spelt in text or not is_plain]
        return (each for each in self._gathered(statements) if (each.name, each.namespace) == (name, namespace))

    def declarations(self, name: str, namespace: Namespace) -> Iterator[Mention]:
        return (each for each in self.mentions(name, namespace) if each.role > Role.USES)

    def statements_defining(self, mention: Mention) -> list[Statement]:
        """The statements that have a mention. A table's cell may be in several."""
        file = mention.place.source.name
        line = mention.place.line
        near = [each for each in self._statements if each.location.source.name == file and each.location.line <= line]
        near = [each for each in near if each.location.source.line_at(each.end) >= line or _is_made(each)]
        return [each for each in near if mention in _mentions_in(each, self._pairs)]

    @cached_property
    def _texts(self) -> list[tuple[Statement, str]]:
        return [(statement, _loosely(statement.text())) for statement in self._statements]

    @cached_property
    def templates(self) -> list[Mention]:
        """Their definitions and uses, which reading has taken out from among the statements."""
        found = [
            _mention_of_template(source, each, Role.DEFINES)
            for source in self._files
            for each in _TEMPLATE.finditer(source.text)
        ]
        if names := "|".join(re.escape(each.name) for each in found):
            use = re.compile(rf"^[ \t]*(?P<name>{names})\((?![^\n]*(?::=|->))", re.MULTILINE)
            for source in self._files:
                found += [_mention_of_template(source, each, Role.USES) for each in use.finditer(source.text)]
        return found

    def _gathered(self, statements: list[Statement]) -> Iterator[Mention]:
        yield from self.templates
        for statement in statements:
            yield from _mentions_in(statement, self._pairs)


def _mention_of_template(source: Source, found: re.Match[str], role: Role) -> Mention:
    start, end = found.span("name")
    return Mention(found["name"], "term", role, "template", Location(source, start), end - start, found.span())


def _is_made(statement: Statement) -> bool:
    return isinstance(statement.location.source, FilledSource)


def _loosely(text: str) -> str:
    """Without what the spellings of one feature may differ in."""
    return text.upper().replace("-", "_")


def _without_language(name: str) -> tuple[str | None, str]:
    language, _, bare = name.rpartition(":")
    return (language, bare) if language and bare else (None, name)


def _mentions_in(statement: Statement, pairs: list[LanguagePair]) -> Iterator[Mention]:
    finder = _Finder(statement)
    body = statement.body
    language = statement.language
    if isinstance(body, AxiomSyntax):
        placed = [term for group in body.left for term in group] if body.operator else []
        yield from finder.in_terms(placed, language, Role.DEFINES)
        others = body.right if body.operator else body.terms()
        yield from finder.in_terms(others, language, Role.DEFINES if body.operator == "=" else Role.DECLARES)
    elif isinstance(body, AppropriatenessSyntax):
        yield from finder.in_terms(body.terms(), language, Role.DECLARES)
    elif isinstance(body, ClassSyntax):
        yield from finder.in_terms([body.name], None, Role.DEFINES)
        yield from finder.in_terms(body.members, body.language, Role.DECLARES)
    elif isinstance(body, ClauseSyntax):
        yield finder.mention(statement.location, body.name, "term", Role.DEFINES, "sort", language)
        yield from finder.in_terms([*body.arguments, body.value], language, Role.USES)
    elif isinstance(body, EntrySyntax):
        role = Role.USES if body.kind == "irregular" else Role.DEFINES  # it bears the name of a lexical rule
        yield finder.heading(body.name, role, body.kind)
        yield from finder.in_terms([body.value], language, Role.USES)
    elif isinstance(body, RuleSyntax):
        yield finder.heading(rule_name(body, statement), Role.DEFINES, "transfer rule")
        role = Role.DECLARES if body.labelled else Role.USES
        for side, language in zip(body.sides, languages_of(body, statement, pairs), strict=True):
            yield from finder.in_terms(side.lists(), language, role)


class _Finder:
    """Makes the mentions of one statement."""

    def __init__(self, statement: Statement) -> None:
        self._statement = statement

    def heading(self, name: str, role: Role, kind: str) -> Mention:
        statement = self._statement
        found = _NAME_OF_RULE.search(statement.text())
        if found is None or name not in (found[1], unquote(found[1])):
            return self.mention(statement.location, name, "rule", role, kind, statement.language)._replace(length=0)
        return self.mention(statement.location.plus(found.start()), name, "rule", role, kind, statement.language)

    def in_terms(self, terms: Iterable[Term], language: str | None, role: Role) -> Iterator[Mention]:
        lone_features: set[Term] = set()
        for term in subterms(*terms):
            place = self._statement.origin.plus(term.at)
            if isinstance(term, Feature | Variable) and self._is_implied(term, place):
                continue
            if isinstance(term, Feature):
                yield self.mention(place, term.name, "feature", role, "feature", None)
            elif isinstance(term, Call):
                yield self.mention(place, term.name, "term", Role.USES, "sort", language)
                if term.name in NAMING_FEATURES:
                    lone_features.update(term.parts[1:])
            elif isinstance(term, Variable) and term in lone_features:
                yield self.mention(place, feature_name(term.name), "feature", Role.USES, "feature", None)
            elif isinstance(term, Variable) and term.name != ANONYMOUS:
                yield self.mention(place, term.name, "variable", Role.USES, "variable", None)
            elif isinstance(term, Name) and term.kind == "name" and _TOKEN.match(place.source.text, place.offset):
                prefix, name = _without_language(term.text)
                yield self.mention(place, name, "term", role, "type", prefix or language)

    def _is_implied(self, term: Feature | Variable, place: Location) -> bool:
        """A labelled term has a handle and roles that nobody wrote."""
        body = self._statement.body
        return (
            isinstance(body, RuleSyntax) and body.labelled and not place.source.text.startswith(term.name, place.offset)
        )

    def mention(
        self, place: Location, name: str, namespace: Namespace, role: Role, kind: str, language: str | None
    ) -> Mention:
        source, offset = place
        length = _length(_TOKEN, place)
        extent = (self._statement.location.offset, self._statement.end)
        if isinstance(source, FilledSource):
            place = source.written_at(offset, offset + length)
            is_in_template = place.source is source.written.source and place.line != source.line_at(offset)
            length = _length(_TOKEN if is_in_template else _CELL, place)
            extent = (place.offset, place.offset + length)
        return Mention(name, namespace, role, kind, place, length, extent, language)


def _length(pattern: re.Pattern[str], place: Location) -> int:
    found = pattern.match(place.source.text, place.offset)
    return len(found[0]) if found else 0
