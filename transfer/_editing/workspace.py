"""The files that are open in an editor, each in the grammar that it belongs to."""

from __future__ import annotations

import os
from collections.abc import Sequence
from itertools import chain

from cuf_parser.internal import GrammarFiles, grammar_file
from tfs_base.errors import Diagnostic
from tfs_base.limits import Limits
from transfer._editing.drafts import DraftFiles, Drafts
from transfer._editing.grammar import OpenGrammar
from transfer._editing.roots import possible_roots

_MOST_TRIALS = 4  # grammars that are loaded in search of one file


class Workspace:
    """One thread may `update` it while others ask. `preferred` are grammars that the user named."""

    def __init__(
        self,
        preferred: Sequence[str] = (),
        *,
        limits: Limits | None = None,
        encoding: str | None = None,
    ) -> None:
        self.folders: list[str] = []  # the editor's, in which grammars are looked for
        self._limits = limits
        self._encoding = encoding
        self._preferred = [self._path_of(grammar_file(name)) for name in preferred]
        self._grammars: dict[str, OpenGrammar] = {}  # of the open files, by their paths
        self._drafts: Drafts = {}

    def _path_of(self, name: str) -> str:
        """That of a grammar's file or folder. It is an error if there is neither."""
        files = GrammarFiles(limits=self._limits, encoding=self._encoding)
        if not os.path.isdir(name):
            files.read(name)
        return os.path.realpath(files.on_disk(name))

    def grammar_of(self, path: str) -> OpenGrammar | None:
        return self._grammars.get(path)

    @property
    def grammars(self) -> list[OpenGrammar]:
        return list(dict.fromkeys(self._grammars.values()))

    @property
    def is_provisional(self) -> bool:
        return any(grammar.is_provisional for grammar in self.grammars)

    def update(self, drafts: Drafts, *, hasty: bool = False, after_saving: bool = False) -> None:
        """Check what has changed, in `drafts` or on disk. They are all the files that are open now.

        A `hasty` check may be provisional. `after_saving`, a file that stood alone may have been included somewhere.
        """
        self._drafts = drafts
        known = list(dict.fromkeys(grammar for path, grammar in self._grammars.items() if path in drafts))
        for each in known:
            each.update(drafts, hasty=hasty)
        grammars = {}
        for path in drafts:
            grammar = self._grammars.get(path)
            if grammar is None or path not in grammar.paths or (after_saving and grammar.name == path):
                grammar = self._grammar_with(path, known)
            grammars[path] = grammar
        self._grammars = {path: _enclosing(grammar, known) for path, grammar in grammars.items()}

    def _grammar_with(self, path: str, known: list[OpenGrammar]) -> OpenGrammar:
        """A grammar that has a file. If it had to be loaded, it is added to the `known` ones."""
        for grammar in known:
            if path in grammar.paths and grammar.name != path:
                return grammar
        files = DraftFiles(self._drafts, limits=self._limits, encoding=self._encoding)
        by_name = {grammar.name: grammar for grammar in known}
        tried: set[str] = set()
        for name in chain(self._preferred, possible_roots(path, self.folders, files)):
            if name != path and (name in tried or len(tried) >= _MOST_TRIALS + len(self._preferred)):
                continue
            tried.add(name)
            grammar = by_name.get(name) or OpenGrammar(name, self._drafts, limits=self._limits, encoding=self._encoding)
            if path in grammar.paths:
                break
        if grammar not in known:
            known.append(grammar)
        return grammar

    def diagnostics(self) -> dict[str, list[tuple[Diagnostic, OpenGrammar]]]:
        """By the real path of their file, open or not. One that two grammars share is given once."""
        by_path: dict[str, dict[Diagnostic, OpenGrammar]] = {}
        for grammar in self.grammars:
            latest = grammar.latest
            for diagnostic in latest.diagnostics:
                path = latest.files.identity(diagnostic.file or grammar.name)
                by_path.setdefault(path, {}).setdefault(diagnostic, grammar)
        return {path: list(found.items()) for path, found in by_path.items()}


def _enclosing(grammar: OpenGrammar, known: list[OpenGrammar]) -> OpenGrammar:
    """A file that stood alone becomes a part as soon as another grammar includes it."""
    root = grammar.name
    return next((other for other in known if root in other.paths and other.name not in grammar.paths), grammar)
