"""A TDL grammar's entries by their spellings and their predicates."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property, partial

from hierarchies.internal import TOP
from tfs.chart._finding.finder import Finder, Found, Kind
from tfs.chart._tdl.lexicon import Lexicon, place_of
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.chart._values import Entry
from tfs.internal import type_at
from tfs.internal.tdl import Body, TdlCore, TemplateReader, current_instances, filled_in, written_types
from tfs.mrs.canonical import plain_predicate
from tfs_base.errors import GrammarError, Location

_KINDS: dict[str, Kind] = {"lex-entry": "listed", "generic-lex-entry": "generic", "lex-rule": "rule", "rule": "rule"}


class TdlFinder(Finder):
    core: TdlCore

    def __init__(self, core: TdlCore) -> None:
        self.core = core
        self._settings = ChartSettings(core, core.files.aside(), "list entries")
        self._instances = current_instances(core)

    # Spellings

    @cached_property
    def _lexicon(self) -> Lexicon | None:
        entries = self._instances.get("lex-entry")
        return Lexicon(self._settings, entries, {}) if entries else None

    def spellings(self) -> Iterable[str]:
        return self._lexicon.spellings() if self._lexicon else ()

    def _starting_with(self, word: str) -> Iterable[tuple[Sequence[str], Found]]:
        return [(entry.spelling, self._found(entry)) for entry in self._lexicon.entries(word)] if self._lexicon else ()

    def _languages(self) -> Sequence[str | None]:
        return [None] if "lex-entry" in self._instances else []

    # Predicates

    def predicates(self) -> Iterable[str]:
        return map(plain_predicate, self._by_predicate)

    def with_predicate(self, predicate: str) -> list[Found]:
        lattice = self.core.hierarchy
        wanted = plain_predicate(predicate.strip('"'))
        general = lattice.lookup(f"{wanted}_rel") or lattice.lookup(wanted)
        numbers: set[int] = set()
        for name, holders in self._by_predicate.items():
            type_ = general and lattice.lookup(name)
            if plain_predicate(name) == wanted or (general and type_ and lattice.subsumes(general, type_)):
                numbers.update(holders)
        return [self._numbered(number) for number in sorted(numbers)]

    @cached_property
    def _by_predicate(self) -> dict[str, list[int]]:
        return self.core.cached("holders", self._new_index)

    def _new_index(self) -> dict[str, list[int]]:
        """Entries that differ only in their strings are expanded once."""
        index: dict[str, list[int]] = {}
        for status in _KINDS:
            if status not in self._instances:
                continue
            templates = TemplateReader(partial(self._predicates, self._relations_path(status)))
            for name, number in self._instances[status].items():
                try:
                    predicates, strings = templates.read(name, self.core.instance_bodies(number))
                except GrammarError:  # it has none, as `tfs check` tells
                    continue
                for predicate in predicates:
                    index.setdefault(filled_in(predicate, strings), []).append(number)
        return index

    def _relations_path(self, status: str) -> Path | None:
        settings = self._settings
        if _KINDS[status] == "rule":
            return settings.path("rule-rels-path", "C-CONT RELS")
        return settings.path("lex-rels-path", f"{settings.text('semantics-path', 'SYNSEM LOCAL CONT')} RELS")

    def _predicates(self, path: Path | None, name: str, texts: list[Body]) -> list[str]:
        """In a grammar without PRED, a relation's type is its predicate."""
        settings = self._settings
        lattice = self.core.hierarchy
        graph = self.core.satisfy(f"the instance {name}", texts, TOP, [])
        nodes = [settings.node(graph, settings.path_of("PRED"), each) or each for each in settings.members(graph, path)]
        types = dict.fromkeys(type_at(graph, node) for node in nodes)
        return [lattice.text(type_) or lattice.name(type_) for type_ in types]

    # What is found

    def rules(self) -> list[Found]:
        numbers = [number for status in ("rule", "lex-rule") for number in self._instances.get(status, {}).values()]
        return list(map(self._numbered, numbers))

    def _found(self, entry: Entry) -> Found:
        return self._numbered(entry.number)

    def _numbered(self, number: int) -> Found:
        core = self.core
        name, _bodies = core.program.instances[number]
        return Found(
            number,
            name,
            partial(self._description, number),
            partial(self._place, number),
            lambda: [core.expansions.instance(number)],
            _KINDS[core.program.statuses[number]],
        )

    def _place(self, number: int) -> Location:
        (passage, _name_token, _steps), *_addenda = self.core.instance_bodies(number)
        return Location(self.core.passages[passage].source, self._offsets[number])

    @cached_property
    def _offsets(self) -> list[int]:
        """To find one instance in its file is to cut the whole lexicon into tokens, so all are found at once."""
        core = self.core
        return core.cached(
            "places", lambda: [place_of(core, each).offset for each in range(len(core.program.instances))]
        )

    def _description(self, number: int) -> list[str]:
        core = self.core
        name, _bodies = core.program.instances[number]
        status = core.program.statuses[number]
        is_spelt = status == "lex-entry" and self._settings.text("orth-path")  # which takes a configuration
        try:
            spelling = self._lexicon.spelling_of(number) if is_spelt and self._lexicon else ()
            predicates = self._predicates(self._relations_path(status), name, core.instance_bodies(number))
        except GrammarError:
            return [status, " & ".join(written_types(core, number)), "broken: see tfs check"]
        spelt = f'"{" ".join(spelling)}"' if spelling else status
        return [spelt, " & ".join(written_types(core, number)), ", ".join(predicates)]
