"""One version of a grammar, of which only what an edit may have spoilt is compiled.

Nearly all of a large grammar is words and rules, and nothing refers to those. Whether `tfs check` objects to one
depends only on its own text, on the signature, on the sorts that it calls, and for a transfer rule on the bilinks. So
a statement that drew no message is *cleared*, and stays so while those are the same, wherever it moves. A check is then
an ordinary load of the grammar without its cleared statements. No message is ever kept, so none can be out of date.

A few statements are judged together with others, and are never left out alone:

    roots, and each language's first sign    a language without a root is reported there
    lexical rules                            irregular forms name them, and namesakes must have the same affixes
    all transfer rules                       if tlinks or partial rules make rules of rules
    rules that may repeat each other         only `transfer` can tell, and it names them to `select`

A change to the signature can spoil anything, and then all must be compiled. That takes too long between two keys. So a
*hasty* revision looks only at the statements that use a name which has come or gone. Its result is provisional, and it
clears nothing.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Hashable, Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import takewhile
from math import inf
from typing import NamedTuple

from cuf_parser._check import name_warnings, other_warnings
from cuf_parser._load import BuiltSignature, build_signature, compile_definitions, new_core, read_cuf
from cuf_parser._parsing import Readings
from cuf_parser._reading import GrammarSyntax
from cuf_parser._rules import compile_rules
from cuf_parser._signs import compile_signs
from cuf_parser._sound_part import names_in, sound_part
from cuf_parser._tree import ClauseSyntax, EntrySyntax, RuleSyntax, Statement
from hierarchies.internal import WORD, feature_name
from tfs.internal.cuf import SIGN_KINDS, CufCore, LanguagePair, Sort
from tfs_base.errors import Diagnostic, GrammarError, LimitError, Source, in_order
from tfs_base.files import Files
from tfs_base.graphs import spread
from tfs_base.rows import FilledSource, RowDiagnostic, without_echoes

StatementKey = tuple[str, str, str | None, LanguagePair | None]

_MAKING_RULES = ("tlink", "partial")


def key_of(statement: Statement) -> StatementKey:
    """All that a statement means, and nothing of where in its file it stands."""
    return statement.text(), statement.location.source.name, statement.language, statement.pair


class _Clean(NamedTuple):
    """What is known from the last version without errors."""

    context: _Context
    cleared: dict[StatementKey, frozenset[str]]  # each with the names in it
    names_in_sorts: dict[StatementKey, frozenset[str]]
    has_name_warnings: bool
    has_sort_warnings: bool
    core: CufCore


class Revision:
    """Making one reads the files. Then `select` the statements to check, `compile` them, and `clear` the good ones."""

    def __init__(self, name: str, files: Files, earlier: Revision | None = None, *, hasty: bool = False) -> None:
        self.name = name
        self.readings: Readings = Readings(earlier.readings if earlier else None)
        self.clean: _Clean | None = earlier.clean if earlier else None
        self._files = files
        self._syntax = GrammarSyntax(name, files, self.readings)
        self.statements = self._syntax.statements
        self._keys = [key_of(statement) for statement in self.statements]
        self._context = _Context(self._syntax, self._keys)
        self.is_provisional = hasty and self.clean is not None and self._clean_alike is None
        self._names_in_sorts = self._sorts_with_names()
        self._cleared = self._still_cleared()
        self._selected: list[Statement] = []
        self._signature: BuiltSignature | None = None
        self._sorts: dict[tuple[str, int], Sort] = {}  # once they are compiled without errors
        self._has_name_warnings = self._clean_alike is None or self._clean_alike.has_name_warnings

    @property
    def _clean_alike(self) -> _Clean | None:
        """The last clean version, if it has the same signature."""
        return self.clean if self.clean and self.clean.context.signature == self._context.signature else None

    # What needs no check

    def _sorts_with_names(self) -> dict[StatementKey, frozenset[str]]:
        known = self.clean.names_in_sorts if self.clean else {}
        return {key: known.get(key) or _names_in(statement) for key, statement in self._context.clauses}

    def _still_cleared(self) -> dict[StatementKey, frozenset[str]]:
        clean = self.clean if self.is_provisional else self._clean_alike
        if clean is None:
            return {}
        changed = self._changed_names(clean.context)
        has_same_bilinks = clean.context.shaping == self._context.shaping and all(
            changed.isdisjoint(_names_in(rule)) for rule in self._context.shaping_rules
        )
        counts = Counter(self._keys)
        cleared = {}
        for key, statement in zip(self._keys, self.statements, strict=True):
            names = clean.cleared.get(key)
            if names is None or counts[key] > 1 or not changed.isdisjoint(names):
                continue
            if has_same_bilinks or not isinstance(statement.body, RuleSyntax):
                cleared[key] = names
        return cleared

    def _changed_names(self, earlier: _Context) -> set[str]:
        """The sorts and lexical rules that are not what they were, and the sorts that use any changed name."""
        old, new = earlier.definitions, self._context.definitions
        changed = {name: True for name in old.keys() | new.keys() if old.get(name) != new.get(name)}
        if self.is_provisional:
            changed |= dict.fromkeys(self._context.words_that_differ(earlier), True)
        if not changed:
            return set()
        callers: dict[str, list[str]] = {}
        for key, statement in self._context.clauses:
            assert isinstance(statement.body, ClauseSyntax)
            for name in self._names_in_sorts[key]:
                callers.setdefault(name, []).append(statement.body.name)
        return set(spread(changed, callers))

    # Checking the rest

    def select(self, besides: Collection[StatementKey] = ()) -> None:
        """Choose the statements to compile: those that aren't cleared, some `besides`, and what they need."""
        for key in besides:
            self._cleared.pop(key, None)
        cleared = self._cleared
        pairs = list(zip(self._keys, self.statements, strict=True))
        needs_lexical_rules = any(key not in cleared and _is_morphology(statement) for key, statement in pairs)
        self._selected = [
            statement
            for key, statement in pairs
            if key not in cleared
            or key in self._context.firsts
            or (needs_lexical_rules and _kind(statement) == "lexical")
        ]

    @property
    def pairs(self) -> list[LanguagePair]:
        return self._syntax.settings.pairs

    def is_cleared(self, key: StatementKey) -> bool:
        return key in self._cleared

    @property
    def selected(self) -> list[Statement]:
        return self._selected

    def compile(self) -> tuple[CufCore | None, list[Diagnostic]]:
        """The selected statements as a grammar, and its errors. With errors there is at most its sound part."""
        syntax = self._syntax
        syntax.statements = self._selected
        if self._signature is None:
            self._signature = self._take_over_what_stayed() or build_signature(syntax)
        types, of_statements, of_empty_types = self._signature
        core = new_core(self.name, self._files, types, syntax.settings)
        core.sorts.update(self._sorts)
        errors = compile_definitions(core, syntax, of_statements + of_empty_types)
        if not errors:
            self._sorts = core.sorts
            return core, []
        if self._may_have_hidden_errors(in_signature=bool(syntax.errors or of_statements or of_empty_types)):
            unused = GrammarSyntax(self.name, self._files, self.readings)
            wanted = set(map(key_of, self._selected))
            unused.statements = [statement for statement in unused.statements if key_of(statement) in wanted]
            with suppress(LimitError, GrammarError):
                part = sound_part(self.name, unused, read_cuf, in_order(errors), of_empty_types)
                return part, list(part.errors)
        return None, without_echoes(errors)

    def _may_have_hidden_errors(self, *, in_signature: bool) -> bool:
        """Errors in the syntax, the signature or a sort hide those of signs, which show only in the sound part."""
        if self.clean is None:
            return True
        if self._sorts and not in_signature:
            return False
        return any(isinstance(each.body, EntrySyntax) and key_of(each) not in self._cleared for each in self._selected)

    def _take_over_what_stayed(self) -> BuiltSignature | None:
        """The last signature, and with it the last sorts. They cite their statements, so those must not have moved."""
        clean = self._clean_alike
        if clean is None:
            return None
        old_sources = clean.core.files.sources
        edited = {
            file: _start_of_change(old_sources[file].text, source.text) if file in old_sources else 0
            for file, source in self._files.sources.items()
            if old_sources.get(file) is not source
        }
        old, new = clean.context, self._context
        if edited.keys() & new.semi_files or _have_moved(old.in_signature, new.in_signature, edited):
            return None
        if self._has_same_sorts(clean) and not _have_moved(old.in_sorts, new.in_sorts, edited):
            self._sorts = clean.core.sorts
        settings = self._syntax.settings
        self._syntax.settings = replace(clean.core.settings, links=settings.links, one_way_drops=settings.one_way_drops)
        return BuiltSignature(clean.core.hierarchy, [], [])

    def _has_same_sorts(self, clean: _Clean) -> bool:
        return [key for key, _ in clean.context.clauses] == [key for key, _ in self._context.clauses]

    def warnings(self, core: CufCore) -> list[Diagnostic]:
        of_names = name_warnings(core, self._syntax) if self._has_name_warnings else []
        self._has_name_warnings = bool(of_names)
        clean = self._clean_alike
        in_sorts = clean is None or clean.has_sort_warnings or not self._has_same_sorts(clean)
        return of_names + other_warnings(core, self._syntax, meets_in_sorts=in_sorts)

    def clear(self, core: CufCore, warnings: list[Diagnostic], besides: Collection[StatementKey]) -> None:
        """Note that this version has no errors. Statements with warnings, and some `besides`, stay to be checked."""
        if self.is_provisional:
            return
        warned = _Warned(warnings)
        cleared = dict(self._cleared)
        for statement in filter(self._can_be_cleared, self._selected):
            if statement in warned:
                cleared.pop(key_of(statement), None)
            else:
                cleared[key_of(statement)] = _names_in(statement)
        for key in besides:
            cleared.pop(key, None)
        in_sorts = any(statement in warned for _key, statement in self._context.clauses)
        self.clean = _Clean(self._context, cleared, self._names_in_sorts, self._has_name_warnings, in_sorts, core)

    def _can_be_cleared(self, statement: Statement) -> bool:
        body = statement.body
        if isinstance(body, RuleSyntax):
            return not (body.labelled or body.row_text or _shapes_rules(body) or self._context.makes_rules)
        return isinstance(body, EntrySyntax)

    # Showing a statement

    def compiled_alone(self, statement: Statement, grammar: CufCore) -> CufCore:
        """A grammar with another's signature and sorts, and one rule or sign. Raises the statement's errors."""
        core = new_core(self.name, grammar.files, grammar.hierarchy, grammar.settings)
        core.sorts = grammar.sorts
        if isinstance(statement.body, RuleSyntax):
            others = [each for each in self._context.shaping_rules if each.location != statement.location]
            errors = compile_rules(core, [statement, *others], names_only=False, sorts_are_sound=True)
        else:
            core.spellings = [each for each in grammar.spellings if each.kind == "letters"]
            errors = compile_signs(core, [statement], names_only=False, sorts_are_sound=True)
        if errors:
            raise GrammarError(errors)
        return core


class _Warned:
    """The statements that have a warning on one of their lines."""

    def __init__(self, warnings: list[Diagnostic]) -> None:
        self._lines = {(each.file, each.line) for each in warnings}
        self._fillings = {each.filling for each in warnings if isinstance(each, RowDiagnostic)}

    def __contains__(self, statement: Statement) -> bool:
        source = statement.location.source
        if isinstance(source, FilledSource):
            return source.filling in self._fillings
        lines = range(statement.location.line, source.line_at(statement.end) + 1)
        return any((source.name, line) in self._lines for line in lines)


class _Context:
    """What other statements depend on, in forms that can be compared between versions."""

    def __init__(self, syntax: GrammarSyntax, keys: list[StatementKey]) -> None:
        self.signature: list[Hashable] = list(_directions(syntax))
        self.in_signature: list[Statement] = []
        self.semi_files: list[str] = []
        self.shaping: list[StatementKey] = []
        self.shaping_rules: list[Statement] = []
        self.makes_rules = False
        self.clauses: list[tuple[StatementKey, Statement]] = []
        self.definitions: dict[str, list[StatementKey]] = {}  # of sorts and lexical rules, by name
        self.firsts: set[StatementKey] = set()  # the roots, the letter sets, and the first of some kinds
        self._kinds_seen: set[Hashable] = set()

        for file, source in syntax.files.sources.items():
            if file.lower().endswith(".smi"):
                self.signature.append(source.text)
                self.semi_files.append(file)
        for key, statement in zip(keys, syntax.statements, strict=True):
            body = statement.body
            if isinstance(body, EntrySyntax):
                self._add_entry(body, statement, key)
            elif isinstance(body, RuleSyntax):
                self._add_rule(body, statement, key)
            elif isinstance(body, ClauseSyntax):
                self.clauses.append((key, statement))
                self.definitions.setdefault(body.name, []).append(key)
            else:
                self._add_to_signature(statement, key)
        self.signature.append(RuleSyntax in self._kinds_seen)  # rules bring a type and features of their own

    @property
    def in_sorts(self) -> list[Statement]:
        return [statement for _key, statement in self.clauses]

    def words_that_differ(self, other: _Context) -> set[str]:
        """Of the signature's statements that only one version has, the names that only one version has there."""
        own, others = ({statement.text() for statement in each.in_signature} for each in (self, other))
        words = set(re.findall(WORD, " ".join(own - others))) ^ set(re.findall(WORD, " ".join(others - own)))
        return words | set(map(feature_name, words))

    def _add_to_signature(self, statement: Statement, key: StatementKey) -> None:
        self.signature.append(key)
        self.in_signature.append(statement)

    def _add_entry(self, entry: EntrySyntax, statement: Statement, key: StatementKey) -> None:
        kind = entry.kind
        if kind in SIGN_KINDS:
            self._keep_first(statement.language, key)
        if kind == "lexical":
            self.definitions.setdefault(entry.name, []).append(key)
        elif kind == "root":
            self.firsts.add(key)
        elif kind == "letters":
            self.firsts.add(key)
            self.signature.append(key)

    def _add_rule(self, rule: RuleSyntax, statement: Statement, key: StatementKey) -> None:
        self._keep_first(RuleSyntax, key)
        if rule.labelled:
            self._add_to_signature(statement, key)
        if rule.keywords and _shapes_rules(rule):
            self.shaping.append(key)
            self.shaping_rules.append(statement)
            self.makes_rules |= any(word.text in _MAKING_RULES for word in rule.keywords)

    def _keep_first(self, kind: Hashable, key: StatementKey) -> None:
        if kind not in self._kinds_seen:
            self._kinds_seen.add(kind)
            self.firsts.add(key)


def _start_of_change(old: str, new: str) -> int:
    """The offset of the first line that differs."""
    alike = takewhile(lambda lines: lines[0] == lines[1], zip(old.split("\n"), new.split("\n"), strict=False))
    return sum(len(line) + 1 for line, _same in alike)


def _have_moved(old: list[Statement], new: list[Statement], edited: dict[str, int]) -> bool:
    """Whether a message would cite any of some statements otherwise than before. Their texts are the same.

    `edited` says where each file starts to differ. What a template makes must come wholly from before that.
    """
    for before, now in zip(old, new, strict=True):
        was, source = before.location.source, now.location.source
        if source is was or edited.keys().isdisjoint(_files_of(source)):
            continue
        if isinstance(was, FilledSource) and isinstance(source, FilledSource):
            places = [*was.places_in_files(), *source.places_in_files()]
            if any(offset >= edited.get(file.name, inf) for file, offset in places):
                return True
        elif isinstance(was, FilledSource) or isinstance(source, FilledSource) or _as_cited(before) != _as_cited(now):
            return True
    return False


def _as_cited(statement: Statement) -> tuple[int, int, str]:
    """Its line and column, and the whole lines that it stands on."""
    source, offset = statement.location
    line = statement.location.line
    start = source.line_starts[line - 1]
    end = source.text.find("\n", statement.end)
    return line, offset - start, source.text[start : None if end < 0 else end]


def _files_of(source: Source) -> list[str]:
    """A text's own file, and those of the templates that made it."""
    if isinstance(source, FilledSource):
        return [source.written.source.name, *_files_of(source.row.start.source)]
    return [source.name]


def _directions(syntax: GrammarSyntax) -> Iterable[Hashable]:
    """What the directives say about the whole grammar."""
    settings = syntax.settings
    yield tuple(settings.pairs), tuple(syntax.languages), settings.passthrough, frozenset(settings.dropped)
    yield tuple(link.feature for link in settings.links)
    yield tuple((drop.pair, drop.arrow, drop.features) for drop in settings.one_way_drops)
    yield tuple((language, *files) for language, files in settings.semi_files.items())


def _shapes_rules(rule: RuleSyntax) -> bool:
    return any(word.text in ("bilink", *_MAKING_RULES) for word in rule.keywords)


def _kind(statement: Statement) -> str:
    return statement.body.kind if isinstance(statement.body, EntrySyntax) else ""


def _is_morphology(statement: Statement) -> bool:
    return _kind(statement) in ("lexical", "irregular")


def _names_in(statement: Statement) -> frozenset[str]:
    """The names whose definitions matter to a clause, a rule or an entry."""
    body = statement.body
    if isinstance(body, ClauseSyntax):
        return frozenset(names_in([body.value, *body.arguments]))
    if isinstance(body, RuleSyntax):
        return frozenset(names_in(body.terms()))
    assert isinstance(body, EntrySyntax)
    own_name = [body.name] if _is_morphology(statement) else []
    return frozenset([*names_in([body.value]), *own_name])
