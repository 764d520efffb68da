"""The core of a TDL grammar, and how one is loaded.

Text becomes tokens (`_tokens`), statements (`_statements`) and steps (`_terms`). These are gathered over all files
(`_collect`) and checked (`_compile`), which gives a `Program`. That much is cached. The core looks names up in it
(`_definitions`), and makes structures of its steps (`_build`) when they are first needed (`_expand`).
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

from hierarchies.internal import BOTTOM, TOP, Lattice, glbs_under, meet_named
from tfs._backend import Graph, Workspace
from tfs._clashes import Clash, UnificationError
from tfs._core import Core, Given
from tfs._structure import FeatureStructure
from tfs._types import declared_name
from tfs.tdl._build import StructureBuilder, cycle_clash
from tfs.tdl._config import Config
from tfs.tdl._definitions import Definitions
from tfs.tdl._entry import entry_file, read_settings
from tfs.tdl._expand import Expander
from tfs.tdl._expansions import Expansions
from tfs.tdl._program import InstanceList, Program
from tfs.tdl._steps import REFERENCE, ROOT, TYPE, Body
from tfs.tdl._terms import parse_term
from tfs.tdl._tokens import Passage
from tfs_base.cache import recall, remember
from tfs_base.collector import no_collections
from tfs_base.errors import Diagnostic, Error, GrammarError, Location
from tfs_base.files import Files
from tfs_base.suggestions import unknown

T = TypeVar("T")

CACHED_FROM = 100_000  # characters; a smaller grammar loads in no time anyway
VPM_KEYS = ("input-vpm", "output-vpm", "bidir-vpm", "variable-property-mapping")

_TRANSFER_RULE_FEATURES = frozenset({"INPUT", "OUTPUT", "FLAGS", "RELS"})


@no_collections()
def read_tdl(name: str, files: Files) -> TdlCore:
    """Load a grammar from its top file, its configuration, its script or its folder."""
    name = entry_file(name, files)
    config = read_settings(name, files)
    program = _cached_program(name, files, config)
    _read_vpms(config or Config(), files)
    core = TdlCore(name, program, config, files)
    if not core.errors:
        core.register()
    return core


def _cached_program(name: str, files: Files, config: Config | None) -> Program:
    stored = recall("tdl", name, files)
    if stored:
        return Program(*stored)

    from tfs.tdl._compile import read_program  # a second start is quicker without it

    program = read_program(name, files, config)
    if files.size() > CACHED_FROM and not program.damage:
        remember("tdl", name, files, tuple(program))
    return program


def _read_vpms(config: Config, files: Files) -> None:
    """They are among the grammar's files, so its digest and its pickle must cover them."""
    for key in VPM_KEYS:
        if path := config.path(key):
            with suppress(Error):  # whoever needs the file asks for it again, and is told
                files.read(*path)


class TdlCore(Core):
    notation = "tdl"
    hierarchy: Lattice

    def __init__(self, name: str, program: Program, config: Config | None, files: Files) -> None:
        self._definitions = Definitions(program, files)
        super().__init__(name, self._definitions.lattice, files, read_tdl)
        self.program = program
        self.errors = program.damage.errors if program.damage else ()
        self.config = config
        self.passages = self._definitions.passages
        self._builder = StructureBuilder(self, self._definitions)
        self._expander = Expander(self, self._definitions, self._builder)
        self.is_cached = files.size() > CACHED_FROM and not self.errors  # and so is what is slow to work out from it
        self.expansions = Expansions(self, self._definitions, self._builder, is_cached=self.is_cached)
        self._further_instances: dict[tuple[str, str], InstanceList] = {}
        self._expanded_instances: dict[str, FeatureStructure] = {}

    # Terms and names

    def term(self, text: str, given: Given | None = None) -> FeatureStructure:
        passage = Passage(self.start_of(text).source)
        steps = parse_term(passage, self.limits, (self.config or Config()).list_features, self.hierarchy.ids)
        referents = {}
        for number, (kind, node, name, token) in enumerate(steps):
            if kind != TYPE or name in self.hierarchy.ids:  # a type's name may start with @ too
                continue
            if name.startswith("@"):
                steps[number] = (REFERENCE, node, name, token)
                referents[name] = self._referent(name.removeprefix("@"), given or {}, passage.location(token))
            elif name in self._definitions.instances:
                hint = self.reference_hint(name)
                raise GrammarError(passage.location(token).error(f"undefined type {name}", hint=hint))
        self._definitions.check_names(passage, steps)
        return self._builder.build(TOP, [], [(passage, steps)], referents)

    def _referent(self, name: str, given: Given, place: Location) -> FeatureStructure:
        if name in given:
            return given[name]
        if name in self._definitions.instances or self.errors_behind(name, instance=True):
            return self.instance(name)
        raise self.unknown_reference(name, place)

    def solve(self, text: str, given: Given | None = None) -> Iterator[FeatureStructure]:
        """TDL has no disjunction, so a term has one solution or none."""
        try:
            return iter([self.term(text, given)])
        except UnificationError:
            return iter(())

    def lookup(self, name: str) -> FeatureStructure:
        """A type's constraint, or failing a type of that name, an instance."""
        if isinstance(name, str):
            type_ = self.hierarchy.lookup(name)
            if "&" in name and name.lower() not in self._definitions.instances:
                glb = declared_name(self, name)
                type_ = self.hierarchy.lookup(glb) or meet_named(self.hierarchy, glb)
            if type_ is not None:
                constraint = self.tables.constraint(type_)
                assert isinstance(constraint, FeatureStructure)
                return constraint
            if name.lower() in self._definitions.instances or self.errors_behind(name):
                return self.instance(name)
        raise unknown("type or instance", str(name), [*self.hierarchy.names(), *self.instances])

    def instance(self, name: str) -> FeatureStructure:
        name = str(name).lower()
        if name not in self._expanded_instances:
            if errors := self.errors_behind(name, instance=True):
                raise GrammarError(errors)
            if name not in self._definitions.instances:
                raise unknown("instance", name, self.instances)
            bodies = self._definitions.bodies_named(name)
            self._expanded_instances[name] = self.satisfy(f"the instance {name}", bodies, TOP, [])
        return self._expanded_instances[name]

    @property
    def instances(self) -> tuple[str, ...]:
        return (*self._definitions.instances, *self._definitions.broken_instances)

    def errors_behind(self, name: str, *, instance: bool = False) -> Sequence[Diagnostic]:
        name = name.lower()
        if name in self.hierarchy.ids and not instance:
            return self._definitions.broken_types.get(name, ())
        return self._definitions.broken_instances.get(name, ())

    @property
    def has_rules(self) -> bool:
        """A parsing grammar may have the types of transfer rules too, so its first instance decides."""
        lattice = self.hierarchy
        if not self.program.instances or not _TRANSFER_RULE_FEATURES.issubset(lattice.feature_ids):
            return False
        rule_type = lattice.domains[lattice.feature_ids["FLAGS"]]
        definition, *_addenda = self.instance_bodies(0)
        _passage, _name_token, steps = definition
        root_types = [lattice.ids[text] for kind, node, text, _token in steps if kind == TYPE and node == ROOT]
        return any(lattice.subsumes(rule_type, type_) for type_ in root_types)

    def docstring(self, name: str, *, instance: bool = False) -> str:
        from tfs.tdl._docstrings import docstring_of  # few commands need it

        definitions = self._definitions
        type_ = None if instance else self.hierarchy.lookup(name)
        if type_ is not None:
            return docstring_of(self.passages, definitions.type_bodies(type_))
        if name.lower() in definitions.instances:
            return docstring_of(self.passages, definitions.bodies_named(name.lower()))
        return ""

    def glbs(self, name: str) -> list[str]:
        """Finding a large grammar's takes seconds, so they are all found at once and cached."""
        lattice = self.hierarchy
        if not self.is_cached:
            return super().glbs(name)
        every = self.cached("glbs", lambda: glbs_under(lattice, lattice.name(TOP)))
        general = lattice.lookup(name) or meet_named(lattice, name) or BOTTOM
        if general == TOP:
            return every
        return [glb for glb in every if glb != name and lattice.subsumes(general, meet_named(lattice, glb) or TOP)]

    def cached(self, kind: str, make: Callable[[], T]) -> T:
        """Plain data that `make` works out from the grammar alone. If the grammar is cached, so is that."""
        value: T | None = recall(kind, self.name, self.files) if self.is_cached else None
        if value is None:
            value = make()
            if self.is_cached:
                remember(kind, self.name, self.files, value)
        return value

    # The grammar's text, for those who compile its instances in their own way

    def instance_bodies(self, number: int) -> list[Body]:
        """The definition and addenda of `program.instances[number]`."""
        return self._definitions.instance_bodies(number)

    @property
    def definitions(self) -> Definitions:
        return self._definitions

    def place(self, body: Body) -> Location:
        """Where a definition or an addendum starts."""
        return self._definitions.place(body)

    def instances_in(self, files: Files, name: str, cited: Location) -> InstanceList:
        """Those of a file that is no part of the grammar but uses its types, as its idiom rules do."""
        from tfs.tdl._further_files import read_instances  # a second start is quicker without the reader

        key = (name, files.read(name, cited).text)
        with self.hierarchy.lock:
            if key not in self._further_instances:
                self._further_instances[key] = read_instances(self._definitions, files, name, cited)
            return self._further_instances[key]

    def location(self, name: str) -> Location | None:
        """Where a type is defined."""
        return self._definitions.location(name)

    def satisfy(self, what: str, bodies: list[Body], type_: int, parents: list[int]) -> FeatureStructure:
        """A node of a type, unified with the parents' constraints and the bodies. An error calls it `what`."""
        return self._builder.satisfy(what, bodies, type_, parents)

    # What the kernel asks

    def expand(self, type_: int) -> Graph:
        with self.hierarchy.lock:
            return self._expander.expand(type_)

    def unfreezable(self, space: Workspace, roots: list[int], path_to: Callable[[int], str]) -> list[Clash]:
        clash = cycle_clash(self, space, roots[0], path_to)
        return [clash] if clash else []
