"""One grammar in an editor: what its last check found, and what the last one without errors did."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import NamedTuple

from cuf_parser.internal.editing import CufNames, Revision, is_tdl_grammar
from tfs.internal import Core
from tfs.internal.tdl import TdlCore, TdlNames, is_config
from tfs_base.collector import no_collections
from tfs_base.errors import Diagnostic, Error, GrammarError, LimitError
from tfs_base.files import Files
from tfs_base.limits import Limits
from tfs_base.mentions import Mention, Names
from transfer._check import load_and_check
from transfer._editing.drafts import DraftFiles, Drafts, Span, Spot, moved
from transfer._editing.rechecking import Rechecker

TDL_SUFFIXES = (".tdl", ".mtr")

_PLACED_MESSAGE = re.compile(r"(?P<file>.+?):(?P<line>\d+): (?P<message>.*)", re.DOTALL)


class Version(NamedTuple):
    """The result of one check. Nothing changes it, so it can be asked while the next check runs."""

    files: DraftFiles
    names: Names
    core: Core | None
    diagnostics: list[Diagnostic]
    revision: Revision | None = None  # of a CUF grammar

    def file_names(self) -> list[str]:
        """Those that were read, and those that couldn't be."""
        faulty = [each.file for each in self.diagnostics if each.file]
        return list(dict.fromkeys([*self.files.all_sources(), *self.files.all_unreadable(), *faulty]))

    @property
    def has_errors(self) -> bool:
        return any(each.severity == "error" for each in self.diagnostics)


class Found(NamedTuple):
    mention: Mention
    span: Span  # where it is now
    version: Version


class OpenGrammar:
    """Making one checks it."""

    def __init__(self, name: str, drafts: Drafts, *, limits: Limits | None, encoding: str | None) -> None:
        self.name = name
        self._rechecker = Rechecker(name)
        self.last_good: Version | None = None
        self.core: Core | None = None  # the last without errors or, if there has been none, the last sound part
        self.paths: dict[str, str] = {}  # the names of its files, by their real paths
        self._check(DraftFiles(drafts, limits=limits, encoding=encoding), hasty=False)

    @property
    def is_cuf(self) -> bool:
        """Or `.vit`, as opposed to TDL."""
        return isinstance(self.latest.names, CufNames)

    @property
    def is_provisional(self) -> bool:
        """Whether the last check was hasty, and may have missed something."""
        return self.latest.revision is not None and self.latest.revision.is_provisional

    def update(self, drafts: Drafts, *, hasty: bool) -> None:
        """Check it again, unless that could bring nothing new."""
        if self._has_changed(self._files(drafts)) or (self.is_provisional and not hasty):
            self._check(self._files(drafts), hasty=hasty)

    def _files(self, drafts: Drafts) -> DraftFiles:
        earlier = self.latest.files
        return DraftFiles(drafts, earlier, limits=earlier.limits, encoding=earlier.encoding)

    def _has_changed(self, files: DraftFiles) -> bool:
        earlier = self.latest.files.all_sources()
        for name in self.latest.file_names():
            try:
                source = files.read(name)
            except Error:
                source = None
            if source is not earlier.get(name):
                return True
        return False

    def _check(self, files: DraftFiles, *, hasty: bool) -> None:
        try:
            with no_collections():
                is_tdl = is_tdl_grammar(self.name, files)
                version = self._tdl_version(files) if is_tdl else self._cuf_version(files, hasty=hasty)
        except GrammarError as error:
            version = self._unread_version(files, list(error.diagnostics))
        except LimitError as error:
            version = self._unread_version(files, [self._located(error, files)])
        paths = {files.identity(name): name for name in [self.name, *version.file_names()]}
        # A half-typed include loses no file: it may be back with the next key.
        self.paths = self.paths | paths if version.has_errors else paths
        if not version.has_errors:
            self.last_good = version
        if version.core and (not version.has_errors or not self.last_good):
            self.core = version.core
        self.latest: Version = version

    def _cuf_version(self, files: DraftFiles, *, hasty: bool) -> Version:
        revision, core, diagnostics = self._rechecker.check(files, hasty=hasty)
        names = CufNames(revision.statements, revision.pairs, files.sources.values())
        return Version(files, names, core, diagnostics, revision)

    def _tdl_version(self, files: DraftFiles) -> Version:
        core, diagnostics = load_and_check(self.name, files)
        return Version(files, _tdl_names(files, core), core, diagnostics)

    def _unread_version(self, files: DraftFiles, errors: list[Diagnostic]) -> Version:
        is_tdl = not self.name.lower().endswith((".cuf", ".vit"))
        return Version(files, _tdl_names(files, None) if is_tdl else CufNames([], [], []), None, errors)

    def _located(self, error: LimitError, files: Files) -> Diagnostic:
        found = _PLACED_MESSAGE.fullmatch(str(error))
        if found and found["file"] in files.sources:
            return Diagnostic(found["message"], found["file"], int(found["line"]))
        return Diagnostic(str(error), self.name)

    def find(self, wanted: Callable[[Names], Iterable[Mention]], drafts: Drafts) -> Iterator[Found]:
        """Some mentions, where they stand now. Those that errors hide are taken from the last good version."""
        latest, last_good = self.latest, self.last_good
        sources = latest.files.all_sources()
        path_of = cache(latest.files.identity)
        seen = set()
        for version in [latest, last_good] if last_good and latest.has_errors else [latest]:
            for mention in wanted(version.names):
                source = mention.place.source
                path = path_of(source.name)
                text = drafts.get(path, sources.get(source.name, source).text)
                start = moved(mention.place, mention.length, text)
                key = (path, start, mention.name, mention.kind if mention.namespace == "rule" else "")
                if start and key not in seen:
                    seen.add(key)
                    yield Found(mention, Span(path, start, Spot(start.line, start.column + mention.length)), version)


def _tdl_names(files: DraftFiles, core: Core | None) -> TdlNames:
    sources = files.all_sources().items()
    with_suffix = {name: each for name, each in sources if name.lower().endswith(TDL_SUFFIXES) and not is_config(each)}
    if not isinstance(core, TdlCore):
        return TdlNames(with_suffix.values(), ())
    instances = set(core.instances).difference(core.hierarchy.ids)
    in_tdl = {passage.source.name: passage.source for passage in core.passages}
    return TdlNames((with_suffix | in_tdl).values(), instances)
