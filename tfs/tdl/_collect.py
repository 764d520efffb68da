"""Gathering a grammar's definitions from its files: includes are followed, and addenda join their definitions.

A top file holds types, and a script says of each of its files whether it holds types or instances. Blocks override
that, and an included file is in its includer's block.

A file is parsed once, however often it is included, and nothing is defined until all includes have been followed. So
includes that fan out reach their limit quickly, whatever the size of the files.
"""

from __future__ import annotations

from typing import NamedTuple

from tfs.tdl._config import INSTANCES, TYPES, Config
from tfs.tdl._includes import OpenFiles, included_file
from tfs.tdl._statements import Definition, Directive, StatementParser
from tfs.tdl._steps import ROOT, STRING, USUAL_LIST_FEATURES, Body, Instance, Step
from tfs.tdl._terms import restore_quoted_names
from tfs.tdl._tokens import TYPOGRAPHIC_APOSTROPHES, Passage
from tfs_base.errors import Diagnostic, GrammarError, Location, Source
from tfs_base.files import ADDED, Files

_BLOCK_KINDS = (":type", ":instance")
_ARGUMENTS_WANTED = {":include": "one file name", ":begin": ":type or :instance"}


class _Include(NamedTuple):
    name: str
    cited: Location


_Part = list[Definition] | _Include | Directive
"""Of a passage: definitions in a row, an include, or the edge of a block."""


class _Run(NamedTuple):
    """Definitions in a row, at one of the times that they are loaded."""

    definitions: list[Definition]
    passage: int
    status: str


class _Block(NamedTuple):
    kind: str | None
    status: str
    passage: int
    token: int


class Collector:
    """Definitions in the order of loading, and what went wrong in reading them."""

    def __init__(self, files: Files) -> None:
        self.files = files
        self.passages: list[Passage] = []
        self.types: dict[str, list[Body]] = {}  # each one's definition, then its addenda
        self.instances: list[Instance] = []  # two may have one name
        self.early_addenda: dict[str, list[Body]] = {}  # those whose name has no definition so far
        self.redefined: list[tuple[str, int, int]] = []  # as in a `Program`
        self.spelling: list[tuple[int, int, str]] = []  # as in a `Program`
        self.errors: list[Diagnostic] = []
        self.warnings: list[tuple[int, int, str]] = []  # as in a `Program`
        self.unread: set[str] = set()  # the names of definitions with syntax errors
        self.damaged: dict[tuple[int, int], Diagnostic] = {}  # those errors, by the passage and the name's token
        self.lacks_a_file = False
        self._latest_instances: dict[str, list[Body]] = {}
        self._list_features = USUAL_LIST_FEATURES
        self._open_files = OpenFiles(files)
        self._asked_in_vain: set[tuple[str, Location]] = set()
        self._parsed: dict[tuple[str, int], tuple[int, list[_Part]]] = {}  # by a passage's file and start
        self._blocks: list[_Block] = []  # those that are open
        self._runs: list[_Run] = []
        self._with_root_strings: list[list[Step]] = []  # of types

    def location(self, body: Body, token: int | None = None) -> Location:
        """The place of a body's name, or of another of its tokens."""
        passage, name_token, _steps = body
        return self.passages[passage].location(name_token if token is None else token)

    def bodies(self) -> list[Body]:
        """The definitions and addenda of all types and instances."""
        of_types = [body for bodies in self.types.values() for body in bodies]
        return of_types + [body for instance in self.instances for body in instance.bodies]

    def add_grammar(self, name: str, config: Config | None) -> None:
        """Read a whole grammar. `name` is its top file, or the file that `config` was read from."""
        if config is None:
            self._read_file(name, None, status=TYPES)
        else:
            self._read_configured(name, config)
        if self.files.has_additions:
            self._close_blocks()
            self._read_file(ADDED, None, status=TYPES)
        self._define_all()

    def add_instances(self, name: str, cited: Location) -> None:
        """Read a file that is no part of the grammar, such as its trigger rules."""
        self._read_file(name, cited, status=INSTANCES)
        self._define_all()

    def _define_all(self) -> None:
        for definitions, passage, status in self._runs:
            for definition in definitions:
                self._define(definition, passage, status)
        self._restore_quoted_names()
        for steps in self._with_root_strings:  # no type is a string, so to ACE these are documentation
            steps[:] = [
                (kind, node, text, token) for kind, node, text, token in steps if (kind, node) != (STRING, ROOT)
            ]
        self._close_blocks()

    def _close_blocks(self) -> None:
        self.warnings += [(block.passage, block.token, "this block has no :end") for block in self._blocks]
        self._blocks.clear()

    def _read_configured(self, name: str, config: Config) -> None:
        self._list_features = config.list_features
        self.errors += config.errors
        if config.errors and config.listed_files:  # a script's errors are about files that weren't loaded
            self.lacks_a_file = True
        if top := config.path("grammar-top"):
            top_file, cited = top
            try:
                self._read_file(top_file, cited, status=TYPES)
            except GrammarError as error:
                raise GrammarError([*config.errors, *error.diagnostics]) from None
        elif not config.listed_files:
            raise GrammarError(config.errors or Diagnostic("this configuration sets no grammar-top", name))
        for listed in config.listed_files:
            self._try_file(listed.name, listed.cited, status=listed.status)
            self._close_blocks()  # the LKB reads each file by itself
        for passage in config.passages:
            self._read_passage(passage.source, passage.start, passage.end, status=TYPES)

    def _try_file(self, name: str, cited: Location, *, status: str) -> None:
        """Read a file if it can be. Each place that asks for one in vain is reported once."""
        if (name, cited) in self._asked_in_vain:
            return
        try:
            self._read_file(name, cited, status=status)
        except GrammarError as error:
            self.errors += error.diagnostics
            self.lacks_a_file = True
            self._asked_in_vain.add((name, cited))

    def _read_file(self, name: str, cited: Location | None, *, status: str) -> None:
        source = self._open_files.open(name, cited)
        self._read_passage(source, 0, len(source.text), status=status)
        self._open_files.close()

    def _read_passage(self, source: Source, start: int, end: int, *, status: str) -> None:
        """`status` is that of a definition outside any block."""
        key = (source.name, start)
        if key not in self._parsed:
            self._parsed[key] = self._parse(Passage(source, start, end))
        number, parts = self._parsed[key]
        for part in parts:
            if isinstance(part, list):
                self._runs.append(_Run(part, number, self._blocks[-1].status if self._blocks else status))
            elif isinstance(part, _Include):
                self._try_file(part.name, part.cited, status=status)
            else:
                self._begin_or_end(part, number)

    def _parse(self, passage: Passage) -> tuple[int, list[_Part]]:
        """Give a passage its number, and split it into parts."""
        number = len(self.passages)
        self.passages.append(passage)
        parser = StatementParser(passage, self.files.limits, self._list_features)
        parts: list[_Part] = []
        definitions: list[Definition] = []
        for statement in parser.parse():
            if isinstance(statement, Definition):
                definitions.append(statement)
                continue
            parts += [definitions, *self._checked(statement, passage)]
            definitions = []
        self.errors += parser.errors
        self.unread |= parser.unread
        self.spelling += [(number, token, text) for token, text in parser.spelling]
        self.damaged.update(((number, token), error) for token, error in parser.damaged.items())
        return number, [part for part in [*parts, definitions] if part]

    def _checked(self, directive: Directive, passage: Passage) -> list[_Part]:
        """The part that a directive makes, or none if its arguments are wrong."""
        keyword, arguments, token = directive
        if keyword == ":include" and len(arguments) == 1:
            return [_Include(included_file(self.files, passage.source.name, arguments[0]), passage.location(token))]
        if keyword == ":end" or (keyword == ":begin" and _block_kind(directive) in _BLOCK_KINDS):
            return [directive]
        if keyword != ":status":  # some write it after the full stop of its `:begin`
            self.errors.append(passage.location(token).error(f"{keyword} takes {_ARGUMENTS_WANTED[keyword]}"))
        return []

    def _begin_or_end(self, directive: Directive, passage: int) -> None:
        """As in ACE, an `:end` of any kind closes the innermost block, whichever file opened it."""
        kind = _block_kind(directive)
        if directive.keyword == ":begin":
            self._blocks.append(_Block(kind, _block_status(directive), passage, directive.token))
        elif not self._blocks:
            self.warnings.append((passage, directive.token, "this :end has no block to close"))
        elif (open_kind := self._blocks.pop().kind) != kind:
            self.warnings.append((passage, directive.token, f"this :end closes a block of the kind {open_kind}"))

    def _restore_quoted_names(self) -> None:
        if not any(name.startswith(TYPOGRAPHIC_APOSTROPHES) for name in self.types):
            return
        tokens = [passage.tokens() for passage in self.passages]
        for passage, _name_token, steps in self.bodies():
            restore_quoted_names(steps, tokens[passage], self.types)

    def _define(self, definition: Definition, passage: int, status: str) -> None:
        is_instance = status != TYPES
        name, is_addendum, steps, token, has_root_string = definition
        if has_root_string and not is_instance:
            steps = list(steps)  # the same text may be an instance as well
            self._with_root_strings.append(steps)
        body = (passage, token, steps)
        defined = self._latest_instances if is_instance else self.types
        if is_addendum:
            if name in defined:
                defined[name].append(body)
            else:
                self.early_addenda.setdefault(name, []).append(body)
            return
        bodies = [body, *self.early_addenda.pop(name, ())]
        if is_instance:
            self.instances.append(Instance(name, bodies, status))
        elif name in defined:
            self.redefined.append((name, passage, token))
        defined[name] = bodies


def _block_kind(directive: Directive) -> str | None:
    return directive.arguments[0] if directive.arguments else None


def _block_status(begin: Directive) -> str:
    match begin.arguments:
        case [":instance", ":status", status] if status != TYPES:
            return status
        case [":instance", *_others]:
            return INSTANCES
    return TYPES
