"""All the statements of a grammar: its includes followed, and each statement marked with its section.

A `language` or `transfer` directive starts a section, which lasts until the next one or the end of its file:

    :- language(de).
    :- include('german.cuf').       % is in German, unless it starts a section of its own
    :- use(mrs).                    % a bundled grammar is in no section
    hund_rel < relation.            % is in German, whatever german.cuf said
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, NamedTuple

from cuf_parser._bundle import MRS_VOCABULARY, bundled_names, used
from cuf_parser._commas import between_commas
from cuf_parser._cuf import cuf_parser
from cuf_parser._parsing import Fault, ParsedFile, Readings
from cuf_parser._tree import AxiomSyntax, ClassSyntax, DirectiveSyntax, PropertyTableSyntax, RuleSyntax, Statement
from hierarchies.internal import WORD, feature_name
from tfs.internal.cuf import LanguagePair, LinkDirective, OneWayDrop, Settings
from tfs.internal.syntax import Call, Name, Variable
from tfs_base.errors import Diagnostic, GrammarError, Location, Source
from tfs_base.files import ADDED, Files, beside
from tfs_base.limits import exceeded
from tfs_base.suggestions import suggestion

if TYPE_CHECKING:
    from cuf_parser._tables import TableReader
    from tfs.mrs.semi import SemI

# How many names each directive takes, and how a message says so. None is one or more.
_ARITIES = {"include": 1, "use": 1, "language": 1, "transfer": 2, "passthrough": 0, "link": None, "drop": None}
_ARITY_IN_WORDS = {None: "some features", 0: "no arguments", 1: "one name", 2: "two names"}

DIRECTIVES = (*_ARITIES, "table", "template", "end")

_TABLE_DIRECTIVE = re.compile(r":-\s*(table|template|end)\b")  # `_tables` takes these out of a file before it is parsed

_UNNAMED_TARGET = "target"  # the right-hand language of a `.vit` grammar that names only one


class Directive(NamedTuple):
    """A known directive with the right number of names."""

    name: str
    words: list[str]
    location: Location
    arrow: str = ""  # of a `drop` for one direction


class _Section(NamedTuple):
    language: str | None = None
    pair: LanguagePair | None = None


class GrammarSyntax:
    """Everything that was written, before any name is looked up. Making one reads the files.

    An editor passes the `readings` of its earlier versions, so that only what has changed is parsed again.
    """

    def __init__(self, name: str, files: Files, readings: Readings | None = None) -> None:
        self.files = files
        self._readings = readings or Readings()
        self.statements: list[Statement] = []  # all but the directives
        self.directives: list[Directive] = []
        self.semis: list[SemI] = []  # one for each language that has any
        self.settings = Settings(labelled=_is_vit(name))
        self.languages: dict[str, None] = {}  # in order of first mention
        self.errors: list[Diagnostic] = []
        self.faults: list[Fault] = []  # those that are syntax errors
        self.unread_words: set[str] = set()  # names that a statement with a syntax error may have declared
        self.missing_file = False
        self.tables: TableReader | None = None
        self._rule_count = 0
        self._open_uses: list[str] = []  # the templates whose statements are being taken in, outermost first
        self._inner_uses = 0  # within the outermost
        self._files_read: set[str] = set()

        last_section = self._read_file(name, cited=None, depth=0, section=_Section())
        if files.has_additions:
            self._read_file(ADDED, cited=None, depth=0, section=last_section)
        for semi in self.semis:
            self.errors += semi.errors
        if self.tables:
            self.tables.finish()
            self.errors += self.tables.errors
            self.missing_file |= self.tables.lost_a_table
        if not self.settings.pairs:
            self._pair_first_languages()

    def _pair_first_languages(self) -> None:
        """With no `transfer` directive, the rules lead from the first language that was named to the second."""
        languages = list(self.languages)
        if self.settings.labelled:
            languages.append(_UNNAMED_TARGET)
        if len(languages) > 1:
            left, right, *_others = languages
            self.settings.pairs.append(LanguagePair(left, right))

    # Files

    def _read_file(self, name: str, cited: Location | None, depth: int, section: _Section) -> _Section:
        """Take in a file, unless it has been read, and return the section that it ends in.

        It is `cited` by a directive, `depth` includes down.
        """
        identity = self.files.identity(name)
        if identity in self._files_read:
            return section
        self._files_read.add(identity)
        for part in self._parse(name, self.files.read(name, cited, depth), depth):
            last_section = self._take(part, depth, section)
            if not part.is_row:
                section = last_section
        return section

    def _take(self, parsed: ParsedFile, depth: int, section: _Section) -> _Section:
        """Take in a part of a file. Returns the section that it ends in."""
        self.faults += parsed.faults
        self.errors += parsed.errors
        for text in parsed.unread:
            for word in re.findall(WORD, text):
                self.unread_words.update((word, feature_name(word)))
        for statement in parsed.statements:
            if isinstance(statement.body, PropertyTableSyntax):
                for row in _rows_of(statement.body, statement):
                    self._add(row, section)
            elif isinstance(statement.body, AxiomSyntax) and (call := statement.body.lone_call()):
                self._use_template(call, statement, depth, section)
            elif not isinstance(statement.body, DirectiveSyntax):
                self._add(statement, section)
            elif directive := self._checked(statement.body, statement.location):
                self.directives.append(directive)
                section = self._obey(directive, depth, section)
        return section

    def _parse(self, name: str, source: Source, depth: int) -> Iterable[ParsedFile]:
        """A `.vit` file implies `:- use(mrs).` and `:- passthrough.`"""
        if not _is_vit(name):
            return self._parse_cuf(source)
        from cuf_parser._vit import vit_parser  # few grammars need it

        self._use_mrs(depth)
        self.settings.passthrough = True
        return [self._readings.of(source, lambda: vit_parser().file(source, self.files.limits))]

    def _parse_cuf(self, source: Source) -> Iterable[ParsedFile]:
        if not _TABLE_DIRECTIVE.search(source.text):
            return [self._readings.of(source, lambda: cuf_parser().file(source, self.files.limits))]
        return self._table_reader().parts(source)

    def _table_reader(self) -> TableReader:
        from cuf_parser._tables import TableReader  # few grammars need it

        self.tables = self.tables or TableReader(self.files, self._readings)
        return self.tables

    def _use_template(self, call: Call, statement: Statement, depth: int, section: _Section) -> None:
        """Take in what a template makes. As with a table's row, any section that it starts ends with it."""
        limits = self.files.limits
        self._inner_uses = self._inner_uses + 1 if self._open_uses else 0
        if depth + len(self._open_uses) > limits.include_depth:
            raise exceeded(limits, "include_depth", f"{statement.location}: templates are nested too deeply")
        if self._inner_uses > limits.include_repeats:
            raise exceeded(limits, "include_repeats", f"{statement.location}: templates use each other too often")
        placed = statement._replace(language=section.language, pair=section.pair)
        made = self._table_reader().use(call, placed, self._open_uses)
        self._open_uses.append(call.name)
        self._take(made, depth, section)
        self._open_uses.pop()

    def _add(self, statement: Statement, section: _Section) -> None:
        if (statement.language, statement.pair) != section:
            statement = statement._replace(language=section.language, pair=section.pair)
        self.statements.append(statement)
        if isinstance(statement.body, RuleSyntax):
            self._rule_count += 1
        elif isinstance(statement.body, ClassSyntax):
            self.languages[statement.body.language] = None

    # Directives

    def _checked(self, syntax: DirectiveSyntax, location: Location) -> Directive | None:
        """The directive, or None once its fault is recorded."""
        if syntax.name not in _ARITIES:
            hint = suggestion(syntax.name, set(DIRECTIVES) - {syntax.name})
            self.errors.append(location.error(f"unknown directive {syntax.name}", hint=hint))
            return None
        words = []
        for argument in syntax.arguments:
            if isinstance(argument, Name):
                words.append(argument.text)
            elif isinstance(argument, Variable):  # as a feature in capitals is read
                words.append(argument.name)
        arity = _ARITIES[syntax.name]
        has_right_number = bool(words) if arity is None else len(words) == arity
        if len(words) < len(syntax.arguments) or not has_right_number:
            self.errors.append(location.error(f"{syntax.name} takes {_ARITY_IN_WORDS[arity]}"))
            return None
        if syntax.arrow and (syntax.name != "drop" or syntax.arrow not in ("->", "<-")):
            message = f"{syntax.name} can't take the arrow `{syntax.arrow}`"
            self.errors.append(location.error(message, hint="only drop takes an arrow, which is `->` or `<-`"))
            return None
        return Directive(syntax.name, words, location, syntax.arrow)

    def _obey(self, directive: Directive, depth: int, section: _Section) -> _Section:
        """Do as a directive says. Returns the section that the statements after it stand in."""
        name, words, location, arrow = directive
        if name == "language":
            (language,) = words
            self.languages[language] = None
            return section._replace(language=language)
        if name == "transfer":
            pair = LanguagePair(*words)
            if pair not in self.settings.pairs:
                self.settings.pairs.append(pair)
            return _Section(pair=pair)
        if name == "passthrough":
            self.settings.passthrough = True
        elif name == "drop" and arrow:
            features = frozenset(map(feature_name, words))
            self.settings.one_way_drops.append(OneWayDrop(section.pair, arrow, features, location))
        elif name == "drop":
            self.settings.dropped.update(map(feature_name, words))
        elif name == "link":
            self.settings.links += [LinkDirective(self._rule_count, feature_name(word), location) for word in words]
        else:
            self._include(directive, depth + 1, section)
        return section

    def _include(self, directive: Directive, depth: int, section: _Section) -> None:
        """Read the file that an `include` or a `use` names."""
        (word,) = directive.words
        cited = directive.location
        try:
            if directive.name == "use":
                self._read_file(_bundled_file(word, cited), cited, depth, _Section())
            elif word.lower().endswith(".smi"):
                self._read_semi(beside(cited.source.name, word), cited, depth, section.language)
            else:
                self._read_file(beside(cited.source.name, word), cited, depth, section)
        except GrammarError as error:
            self.errors += error.diagnostics
            self.missing_file = True

    def _read_semi(self, name: str, cited: Location, depth: int, language: str | None) -> None:
        from tfs.mrs.semi import SemI  # few grammars need it

        self._use_mrs(depth)
        semi = next((each for each in self.semis if each.language == language), None)
        if semi is None:
            semi = SemI(language)
            self.semis.append(semi)
        semi.read(self.files, name, cited, depth)
        self.settings.semi_files.setdefault(language, []).append(name)

    def _use_mrs(self, depth: int) -> None:
        self._read_file(MRS_VOCABULARY, None, depth, _Section())


def _rows_of(table: PropertyTableSyntax, statement: Statement) -> Iterator[Statement]:
    stretches = between_commas(statement.location, statement.end - len("."), "=")
    for row, (start, end, text) in zip(table.rows, stretches, strict=True):
        yield statement._replace(body=row._replace(row_text=text), location=start, end=end)


def _is_vit(name: str) -> bool:
    return name.lower().endswith(".vit")


def _bundled_file(word: str, cited: Location) -> str:
    name = used(word)
    if name is None:
        raise GrammarError(cited.error(f"no grammar {word} is bundled; there are {', '.join(bundled_names())}"))
    return name
