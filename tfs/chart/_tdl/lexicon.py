"""A TDL grammar's entries by their spelling. An entry is expanded only when a sentence has it.

Nearly every entry says its spelling in its own text, as in `dog_n1 := n_-_c_le & [ ORTH < "dog" > ]`, and there it is
read without unifying anything. For a large lexicon even that takes a while, so the index is cached.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from functools import cached_property, partial

from hierarchies.internal import TOP
from tfs.chart._morphology import folded
from tfs.chart._tdl.settings import ChartSettings
from tfs.chart._values import Entry
from tfs.internal import Graph, type_at
from tfs.internal.tdl import FEATURE, LIST_TYPE, ROOT, STRING, TYPE, Body, TdlCore
from tfs_base.cache import recall, remember
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.memo import Memo
from tfs_base.packed import PackedTable, pack_values

_CACHE_KIND = "lexicon"
_KEPT_ENTRIES = 4_000  # expanded

_Listed = list[tuple[int, tuple[str, ...]]]  # the instances with one first word, each with its spelling


def place_of(core: TdlCore, instance: int) -> Location:
    definition, *_addenda = core.instance_bodies(instance)
    return core.place(definition)


def expanded(core: TdlCore, instance: int) -> Graph:
    """An instance's structure, by its number. One that nothing satisfies raises a `GrammarError`."""
    name, _bodies = core.program.instances[instance]
    return core.satisfy(f"the instance {name}", core.instance_bodies(instance), TOP, [])


class Lexicon:
    """`entries` and `generic` are instances by their names. `errors` says which of them no token can ever find."""

    def __init__(self, settings: ChartSettings, entries: Mapping[str, int], generic: Mapping[str, int]) -> None:
        self.errors: list[Diagnostic] = []
        self._settings = settings
        self._core = core = settings.core
        self._path = settings.needed_path("orth-path", "STEM")
        self._path_names = [core.hierarchy.features[feature] for feature in self._path]
        self._entries: dict[str, list[Entry]] = {}
        self._graphs: Memo[int, Graph] = Memo(_KEPT_ENTRIES)
        stored = recall(_CACHE_KIND, core.name, core.files)
        self._index: Mapping[str, _Listed] = PackedTable(stored) if stored else self._new_index(entries)
        self.generic = [self._entry(number, ()) for number in generic.values()]

    def _new_index(self, entries: Mapping[str, int]) -> dict[str, _Listed]:
        core = self._core
        index: dict[str, _Listed] = {}
        for number in entries.values():
            try:
                spelling = self.spelling_of(number)
            except GrammarError as error:
                self.errors += error.diagnostics
                continue
            index.setdefault(folded(spelling[0]), []).append((number, spelling))
        if core.is_cached and not self.errors:
            remember(_CACHE_KIND, core.name, core.files, pack_values(index))
        return index

    def spelling_of(self, number: int) -> tuple[str, ...]:
        """An instance's. One that has none raises a `GrammarError`."""
        return self._written_spelling(self._core.instance_bodies(number)) or self._expanded_spelling(number)

    def _written_spelling(self, bodies: list[Body]) -> tuple[str, ...]:
        """The strings of a closed list that a definition has at the path, or else none."""
        (_passage, _name_token, steps), *_addenda = bodies
        arcs: dict[tuple[int, str], int] = {}
        strings = {}
        ends = set()
        nodes = 0
        for kind, node, text, _token in steps:
            if kind == FEATURE:
                nodes += 1
                arcs[node, text] = nodes
            elif kind == STRING:
                strings[node] = text
            elif kind == LIST_TYPE and text == "null":
                ends.add(node)
        cell = ROOT
        for name in self._path_names:
            cell = arcs.get((cell, name), -1)
        spelling = []
        while arcs.get((cell, "FIRST")) in strings:
            spelling.append(strings[arcs[cell, "FIRST"]])
            cell = arcs.get((cell, "REST"), -1)
        return tuple(spelling) if cell in ends else ()

    def _expanded_spelling(self, number: int) -> tuple[str, ...]:
        """Older grammars have one string at the path, and not a list."""
        graph = expanded(self._core, number)
        nodes = self._settings.members(graph, self._path) or [self._settings.node(graph, self._path) or ROOT]
        strings = [self._core.hierarchy.text(type_at(graph, node)) for node in nodes]
        if None in strings:
            name, _bodies = self._core.program.instances[number]
            message = f"the entry {name} has no list of strings at {'.'.join(self._path_names)}"
            raise GrammarError(place_of(self._core, number).error(message))
        return tuple([string for string in strings if string is not None])

    def spellings(self) -> Collection[str]:
        return self._index.keys()

    def entries(self, word: str) -> list[Entry]:
        if word not in self._index:
            return []
        if word not in self._entries:
            self._entries[word] = [self._entry(number, spelling) for number, spelling in self._index[word]]
        return self._entries[word]

    def numbered(self, number: int) -> Entry | None:
        """The entry that an instance is, unless it has no spelling."""
        if number not in self._first_words:
            return None
        return next(entry for entry in self.entries(self._first_words[number]) if entry.number == number)

    @cached_property
    def _first_words(self) -> dict[int, str]:
        return {number: word for word, listed in self._index.items() for number, _spelling in listed}

    def _entry(self, number: int, spelling: tuple[str, ...]) -> Entry:
        core = self._core
        name, _bodies = core.program.instances[number]
        type_ = TOP
        for _passage, _name_token, steps in core.instance_bodies(number):
            for kind, node, text, _token in steps:
                if kind == TYPE and node == ROOT:
                    type_ = core.hierarchy.meet(type_, core.hierarchy.ids[text]) or type_
        locate = partial(place_of, core, number)
        return Entry(
            name=name, locate=locate, spelling=spelling, number=number, lexical_type=core.hierarchy.name(type_)
        )

    def graph(self, entry: Entry) -> Graph:
        """A broken entry raises a `GrammarError`."""
        graph = self._graphs.get(entry.number)
        return self._graphs.keep(entry.number, expanded(self._core, entry.number)) if graph is None else graph
