"""Which predicates and properties are more general than which, on the outer side of the VPM.

With `semantic-interface-2016` the SEM-I says so, and otherwise the grammar's own types do. Predicates are known here by
their bare names, in small letters and without `_rel`.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from tfs.chart._tdl.semantics import SignSemantics
from tfs.mrs.logon import Description, letter_subsumes
from tfs.mrs.semi import SemI
from tfs_base.errors import Diagnostic, Location
from tfs_base.files import Files
from tfs_base.graphs import closure


class _Hierarchy:
    """One of a SEM-I's, which may have circles."""

    def __init__(self, parents: Mapping[str, Iterable[str]]) -> None:
        self._parents = {bare(name): [bare(parent) for parent in own] for name, own in parents.items()}
        self.names = set(self._parents).union(*self._parents.values())
        self._ancestors: dict[str, set[str]] = {}

    def subsumes(self, general: str, specific: str) -> bool:
        if specific not in self._parents:
            return general == specific
        if specific not in self._ancestors:
            self._ancestors[specific] = set(closure([specific], lambda name: self._parents.get(name, ())))
        return general in self._ancestors[specific]


class _Hierarchies(NamedTuple):
    predicates: _Hierarchy
    properties: _Hierarchy


def bare(predicate: str) -> str:
    return predicate.strip('"').lower().removesuffix("_rel")


class Interface:
    """`errors` has the lines of the SEM-I that made no sense."""

    def __init__(self, semantics: SignSemantics) -> None:
        self.errors: list[Diagnostic] = []
        self._values = semantics.values
        self._lattice = semantics.lattice
        self._inwards = semantics.mapping(semantics.values, backwards=True)
        settings = semantics.settings
        named = settings.file("semantic-interface-2016")
        self._semi = self._read(settings.files, *named) if named else None

    def _read(self, files: Files, name: str, cited: Location) -> _Hierarchies:
        semi = SemI(language=None)
        semi.read(files, name, cited)
        self.errors += semi.errors
        return _Hierarchies(_Hierarchy(semi.parents("predicates")), _Hierarchy(semi.parents("properties")))

    # Predicates

    def is_in_hierarchy(self, predicate: str) -> bool:
        """Whether any other predicate may lie above or below it."""
        if self._semi is None:
            return self._values.predicate_type(f"{predicate}_rel") is not None
        return predicate in self._semi.predicates.names

    def predicate_subsumes(self, general: str, specific: str) -> bool:
        if general == specific:
            return True
        if self._semi is not None:
            return self._semi.predicates.subsumes(general, specific)
        above, below = (self._values.predicate_type(f"{name}_rel") for name in (general, specific))
        return above is not None and below is not None and self._lattice.subsumes(above, below)

    # Variables and constraints

    def inner(self, sort: str, properties: Mapping[str, str]) -> Description:
        """A variable after the VPM backwards."""
        values = self._values
        types = {key.upper(): values.type(value.lower()) for key, value in properties.items()}
        outer = values.describe(values.type(sort), types)
        return self._inwards.map_variable(outer) if self._inwards else outer

    def defaults(self, sort: str, properties: Mapping[str, str]) -> dict[str, list[str]]:
        """The inner paths where the VPM supplies a value, each with the properties that the variable lacks for it."""
        if self._inwards is None:
            return {}
        written = {key.upper() for key in properties}
        sources = self._inwards.sources()
        inner = self.inner(sort, properties).properties
        return {path: sources[path] for path in inner if path in sources and written.isdisjoint(sources[path])}

    def value_subsumes(self, general: str, specific: str) -> bool:
        general, specific = general.lower(), specific.lower()
        if self._semi is not None:
            return self._semi.properties.subsumes(general, specific)
        return self.type_subsumes(general, specific)

    def inner_value_subsumes(self, sort: str, key: str, general: str, specific: str) -> bool:
        """Also by what the VPM makes of two values. Without a SEM-I, nothing else relates those that it renames."""
        if self.value_subsumes(general, specific):
            return True
        above, below = (self.inner(sort, {key: value}).properties for value in (general, specific))
        if self._semi is not None or above == below or above.keys() != below.keys():
            return False
        return all(self._values.subsumes(value, below[path]) for path, value in above.items())

    def sort_subsumes(self, general: str, specific: str) -> bool:
        return letter_subsumes(general.lower(), specific.lower()) or self.type_subsumes(general, specific)

    def type_subsumes(self, general: str, specific: str) -> bool:
        """By the grammar's types, which alone say what kinds of constraint there are."""
        if general.lower() == specific.lower():
            return True
        above, below = map(self._values.type, (general, specific))
        return self._values.subsumes(above, below)
