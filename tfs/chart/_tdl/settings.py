"""What a configuration says about parsing and generation, in the grammar's own numbers for types and features."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hierarchies.internal import TOP
from tfs.internal import Graph, node_under
from tfs.internal.tdl import Config, TdlCore
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files
from tfs_base.memo import Memo
from tfs_base.suggestions import suggestion

Path = tuple[int, ...]


class ChartSettings:
    """A key that is wrong is an error at its line. `files` reads those that the keys name."""

    def __init__(self, core: TdlCore, files: Files, task: str = "parse") -> None:
        self._task = task
        self.core = core
        self.lattice = core.hierarchy
        self.files = files
        self.errors: list[Diagnostic] = []  # those that parsing can go on after
        self._config = core.config or Config()
        self.is_of_script = bool(self._config.listed_files)
        self._paths: Memo[str, Path] = Memo()

    def error(self, key: str, message: str, hint: str = "") -> GrammarError:
        if named := self._config.path(key):
            _file, place = named
            return GrammarError(place.error(message, hint=hint))
        return GrammarError(Diagnostic(message, self.core.name, hint=hint))

    def missing(self, key: str, example: str) -> GrammarError:
        hint = f"add a line such as `{key} := {example}.`"
        if self.core.config is None:
            hint = "load the grammar's ACE configuration, its LKB script or its folder"
        return self.error(key, f"to {self._task}, a grammar must set {key}", hint)

    # Plain values

    def is_on(self, key: str, *, default: bool = False) -> bool:
        return self._config.is_on(key, default=default)

    def text(self, key: str, default: str = "") -> str:
        return self._config.get(key) or default

    def names(self, key: str) -> list[str]:
        return self.text(key).lower().split()

    def number(self, key: str, default: int) -> int:
        text = self.text(key, str(default))
        if not text.isdecimal():
            raise self.error(key, f"{key} takes a whole number, not {text}")
        return int(text)

    def file(self, key: str) -> tuple[str, Location] | None:
        return self._config.path(key)

    def several_files(self, key: str) -> list[tuple[str, Location]]:
        return self._config.paths(key, self.files)

    # Types and features

    def type(self, key: str, default: str) -> int:
        """A default that the grammar lacks is the root."""
        name = self.text(key)
        type_ = self.lattice.lookup(name or default)
        if type_ is None and name:
            raise self.error(key, f"there is no type {name}", suggestion(name.lower(), self.lattice.ids))
        return type_ or TOP

    def features(self, key: str, default: str = "") -> set[int]:
        """Those of the named ones that the grammar has. Configurations often list more."""
        known = self.lattice.feature_ids
        return {known[name] for name in _feature_names(self.text(key, default)) if name in known}

    def path(self, key: str, default: str = "") -> Path | None:
        """None if the grammar has no such path. If that is a path that the key sets, it is noted in `errors`."""
        if not self.text(key):
            return self.path_of(default) if default else None
        path = self.path_of(self.text(key))
        if path is None:
            self.errors += self._unknown_feature(key, self.text(key)).diagnostics
        return path

    def needed_path(self, key: str, example: str) -> Path:
        if not self.text(key):
            raise self.missing(key, example)
        path = self.path_of(self.text(key))
        if path is None:
            raise self._unknown_feature(key, self.text(key))
        return path

    def _unknown_feature(self, key: str, path: str) -> GrammarError:
        known = self.lattice.feature_ids
        name = next(name for name in _feature_names(path) if name not in known)
        return self.error(key, f"{key} names {name}, but no type introduces that feature", suggestion(name, known))

    def path_of(self, text: str) -> Path | None:
        if path := self._paths.get(text):
            return path
        known = self.lattice.feature_ids
        names = _feature_names(text)
        if not all(name in known for name in names):
            return None
        return self._paths.keep(text, tuple([known[name] for name in names]))

    def quoted_paths(self, key: str) -> list[Path | None]:
        """The paths of a key that has several, each in quotes. One that the grammar lacks is noted in `errors`."""
        paths = []
        for word in self._config.words(key):
            paths.append(self.path_of(word))
            if paths[-1] is None:
                self.errors += self._unknown_feature(key, word).diagnostics
        return paths

    def node(self, graph: Graph, path: Path | None, start: int = 0) -> int | None:
        """The node at a path, if the grammar and the graph have that path."""
        node = -1 if path is None else node_under(graph, start, path)
        return None if node < 0 else node

    def members(self, graph: Graph, path: Path | None, node: int = 0) -> list[int]:
        """The items of the list or the difference list at a path, however it ends."""
        return list(self._members(graph, node_under(graph, node, path))) if path is not None else []

    def _members(self, graph: Graph, cell: int) -> Iterator[int]:
        lists = self.lattice.lists
        items = self.path_of("LIST")
        if lists is None or cell < 0:
            return
        if items and node_under(graph, cell, items) >= 0:
            cell = node_under(graph, cell, items)
        while cell >= 0 and (first := node_under(graph, cell, (lists.first,))) >= 0:
            yield first
            cell = node_under(graph, cell, (lists.rest,))


def _feature_names(text: str) -> list[str]:
    return re.findall(r"[^\s.]+", text.upper())
