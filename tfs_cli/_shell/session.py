"""What lasts between the lines of a shell: `let` names, added statements, and a grammar that follows its files."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import TYPE_CHECKING, NamedTuple

import tfs
from tfs.internal import core_of
from tfs.internal.cuf import CufCore
from tfs.internal.drawing import as_term
from tfs_base.files import ADDED
from tfs_base.text import printable
from tfs_cli._inspection import file_names, has_rules, missing_files, path_on_disk
from tfs_cli._output import complain, tell
from tfs_cli._phrases import BoundTerm, has_references
from tfs_cli._session import Session
from tfs_cli._shell.lines import KEYWORDS, NAME
from tfs_cli._shell.statements import Addition
from tfs_cli._soundness import errors_of, require_sound, warn_of_errors

if TYPE_CHECKING:
    from tfs.chart import Generator, Parser

# A name, or something that holds one and is to be left alone.
_PIECE_OF_TERM = re.compile(
    rf"""
      " (?: [^"\\] | \\. )* "               # a string
    | ' [^']* '                             # a quoted name
    | \#? (?> {NAME} ) (?: \s* : )?         # a name, a TDL tag or a feature
    """,
    re.VERBOSE,
)
_PLAIN_NAME = re.compile(r"[a-z][a-z0-9_]*")  # it reads the same after `@` in both notations
_TAGS_PER_TERM = 1_000_000


class _Stamp(NamedTuple):
    """Changes when a file does."""

    modified: int
    size: int


class ShellSession(Session):
    """A session about one grammar. It starts with the `options` of the command line."""

    def __init__(self, options: Session, grammar_name: str) -> None:
        super().__init__()
        self.limits = options.limits
        self.encoding = options.encoding
        self.grammar_name = grammar_name
        self._definitions: dict[str, str] = {}  # the terms of the `let` names, to be read again in a new grammar
        self.additions: list[Addition] = []
        self._watched = self._stamps()

    @property
    def current(self) -> tfs.Grammar:
        """The last grammar that loaded without errors or, until there is one, the sound part of the latest."""
        return self.sound_part(self.grammar_name)

    def sound_part(self, name: str) -> tfs.Grammar:
        """Another grammar, such as a translation's target, is watched from now on too."""
        grammar = super().sound_part(name)
        if name != self.grammar_name:
            self._watch([*file_names(grammar), *missing_files(grammar)])
        return grammar

    def parser(self, name: str, language: str | None = None, roots: Sequence[str] = ()) -> Parser:
        """From now on the files that only a parser reads are watched too, such as a tokeniser's."""
        from tfs.chart.internal import further_files

        parser = super().parser(name, language, roots)
        self._watch(further_files(parser))
        return parser

    def generator(
        self, name: str, language: str | None = None, roots: Sequence[str] = (), *, untriggered: bool = False
    ) -> Generator:
        from tfs.chart.internal import further_files

        generator = super().generator(name, language, roots, untriggered=untriggered)
        self._watch(further_files(generator))
        return generator

    def can_parse(self) -> bool:
        """Whether the grammar is one for parsing, even if a language has yet to be chosen."""
        core = core_of(self.current)
        if isinstance(core, CufCore) and len(core.languages_with_signs) > 1:
            return True
        try:
            self.parser(self.grammar_name)
        except tfs.Error:
            return False
        return True

    # Names

    def define(self, name: str, term: str) -> tfs.FeatureStructure:
        """Give a term a name, and return its value."""
        if name in self.current or name in KEYWORDS:
            raise tfs.UsageError(f"{name} already has a meaning; choose another name")
        text, given = self.bound(self.grammar_name, term)
        value = self.values[name] = core_of(self.current).term(text, given)
        self._definitions[name] = as_term(value, one_line=True) if given else text  # what was given won't last
        return value

    def expanded(self, term: str) -> str:
        """A term with each `let` name replaced by its value. Each use is a copy, with variables of its own."""
        first_tags = count(_TAGS_PER_TERM, _TAGS_PER_TERM)

        def replacement(found: re.Match[str]) -> str:
            piece = found.group()
            if piece not in self.values:
                return piece
            text = as_term(self.values[piece], one_line=True, first_tag=next(first_tags))
            return f"({text})" if self.current.notation == "cuf" else text

        return _PIECE_OF_TERM.sub(replacement, term)

    def bound(self, grammar_name: str, term: str) -> BoundTerm:
        """Beside an `@name`, a `let` name is one too. Written out, a sign would fill the line that a clash quotes."""
        grammar = self.current
        given = {}

        def replacement(found: re.Match[str]) -> str:
            name = found.group().removeprefix("@")
            if name not in self.values or not _PLAIN_NAME.fullmatch(name):
                return found.group()
            given[name] = self.values[name]
            return f"@{name}"

        if has_references(grammar, term):
            term = _PIECE_OF_TERM.sub(replacement, term)
        text, phrases = super().bound(grammar_name, term)
        return BoundTerm(text, phrases | given)

    # Statements for the time being

    def add(self, addition: Addition) -> None:
        """Load the grammar with one more statement. If that is at fault, nothing changes."""
        if self.current.notation == "cuf" and has_references(self.current, addition.typed):
            raise tfs.UsageError("a statement is read as a file's would be, and only a term can hold an @name")
        self._replace_grammar([*self.additions, addition], addition)
        kind = " as a type" if addition.tdl_type else ""  # a line from a lexicon looks just the same
        tell(f"added{kind} until the shell ends; `forget` takes it back")
        self._start_afresh()

    def forget(self) -> None:
        """Take back the statement that was added last."""
        if not self.additions:
            raise tfs.UsageError("no statement has been added")
        *kept, last = self.additions
        self._replace_grammar(kept)
        tell(printable(f"forgot {last.typed}"))
        self._start_afresh()

    # Reloading

    def _stamps(self, more_files: Iterable[str] = ()) -> dict[str, _Stamp | None]:
        """The present state of the grammar's files, and of some more."""
        grammar = self.current
        names = [*file_names(grammar), *missing_files(grammar), *more_files]
        return {name: _stamp(path_on_disk(grammar, name)) for name in names}

    def _watch(self, files: Iterable[str]) -> None:
        self._watched = self._stamps(files) | self._watched

    def reload_if_changed(self) -> None:
        if self._stamps(self._watched) != self._watched:
            self.reload()

    def reload(self) -> None:
        """Load the grammar again. If it is broken, a sound old one stays, and the files at fault are watched too."""
        self._watched = self._stamps(self._watched)
        try:
            self._replace_grammar(self.additions)
        except tfs.Error as error:
            self._watched = self._stamps([*self._watched, *_files_at_fault(error)])
            complain(error)
            tell("keeping the last good grammar")
            return
        tell(f"reloaded {self.grammar_name}" + (", with what was added here" if self.additions else ""))
        self._start_afresh()

    def _start_afresh(self) -> None:
        """Drop all that was made from the grammar before."""
        self._grammars = {self.grammar_name: self.current}
        self._parsers, self._generators, self._told = {}, {}, set()
        self._phrases = None
        self._watched = self._stamps()
        warn_of_errors(self.grammar_name, errors_of(self.current))
        self._evaluate_definitions()

    def _replace_grammar(self, additions: list[Addition], untried: Addition | None = None) -> None:
        """Load the grammar and compile its rules, so that a fault in either is raised now. Then the old one stays."""
        old = self.current
        new = self._load(self.grammar_name, "".join(f"{each.text}\n" for each in additions))
        if not errors_of(old):
            require_sound(new)
        if untried:
            _try_out(untried, new)
        self._grammars[self.grammar_name] = new
        try:
            self._compile_rules(old, new)
        except BaseException:  # Ctrl-C too
            self._grammars[self.grammar_name] = old
            raise
        self.additions = additions

    def _compile_rules(self, old: tfs.Grammar, new: tfs.Grammar) -> None:
        if errors_of(new) or not has_rules(new):
            return
        if new.digest == old.digest:  # or the old grammar's rules would be taken for the new one's
            self._transfers = {}
        else:  # the old rules are still needed if the new ones don't compile
            self._transfers = {key: rules for key, rules in self._transfers.items() if key.digest == old.digest}
        self.transfer(self.grammar_name)

    def _evaluate_definitions(self) -> None:
        self.values = {}
        for name, text in self._definitions.items():
            try:
                self.values[name] = self.current.term(text)
            except tfs.Error as error:
                tell(f"{name} has no value in the new grammar: {error}")


def _try_out(addition: Addition, grammar: tfs.Grammar) -> None:
    """Raise the faults of a statement, even if its grammar has others or hasn't looked at it yet."""
    if errors := [error for error in errors_of(grammar) if error.file == ADDED]:
        raise tfs.GrammarError(errors)
    if addition.tdl_type:
        core_of(grammar).lookup(addition.tdl_type)
    if addition.tdl_instance:
        grammar.instance(addition.tdl_instance)


def _stamp(path: str) -> _Stamp | None:
    try:
        status = os.stat(path)
    except OSError:
        return None
    return _Stamp(status.st_mtime_ns, status.st_size)


def _files_at_fault(error: tfs.Error) -> list[str]:
    if isinstance(error, tfs.GrammarError):
        return [diagnostic.file for diagnostic in error.diagnostics]
    return []
