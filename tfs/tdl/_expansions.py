"""The structures of a large grammar's rules and of the types that they need, kept for its next start.

A graph is stored as its cells, so restoring it is one block copy. The cells hold the numbers of GLB types and strings,
which depend on the order of questions. So the cache has those types too, in their order, and it is both written and
read only for a grammar that has numbered none yet.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from hierarchies.internal import TOP
from tfs._backend import Graph, content_of
from tfs._core import Core
from tfs._structure import FeatureStructure
from tfs.tdl._build import StructureBuilder
from tfs.tdl._definitions import Definitions
from tfs_base.cache import recall, remember


class Expansions:
    """The structures of the instances that are always needed, such as rules, by their numbers."""

    def __init__(self, core: Core, definitions: Definitions, builder: StructureBuilder, *, is_cached: bool) -> None:
        self._core = core
        self._definitions = definitions
        self._builder = builder
        self._is_cached = is_cached
        self._instances: dict[int, FeatureStructure] = {}

    def instance(self, number: int) -> FeatureStructure:
        """One that nothing satisfies raises a `GrammarError`."""
        if number not in self._instances:
            name, _packed = self._definitions.program.instances[number]
            bodies = self._definitions.instance_bodies(number)
            self._instances[number] = self._builder.satisfy(f"the instance {name}", bodies, TOP, [])
        return self._instances[number]

    @contextmanager
    def cached(self, task: str) -> Iterator[None]:
        """Around the preparation for a task: what is expanded within comes from the cache, or else goes there."""
        core = self._core
        lattice = self._definitions.lattice
        kind = f"expanded-to-{task}"
        with lattice.lock:  # no other thread may number a type meanwhile
            is_cached = self._is_cached and not lattice.unnamed_types()
            stored = recall(kind, core.name, core.files) if is_cached else None
            if stored:
                self._restore(*stored)
            yield
            if is_cached and not stored:
                tables = _cells(core.tables.constraints), _cells(self._instances)
                remember(kind, core.name, core.files, (lattice.unnamed_types(), *tables))

    def _restore(self, types: list[str | int], constraints: dict[int, bytes], instances: dict[int, bytes]) -> None:
        self._definitions.lattice.number_unnamed_types(types)
        self._core.tables.constraints.update(self._structures(constraints))
        self._instances.update(self._structures(instances))

    def _structures(self, stored: dict[int, bytes]) -> dict[int, FeatureStructure]:
        """It empties `stored` as it goes, so that the same memory serves."""
        tables = self._core.tables
        return {number: FeatureStructure(tables, array("i", stored.pop(number))) for number in list(stored)}


def _cells(graphs: Mapping[int, Graph]) -> dict[int, bytes]:
    return {number: content_of(graph) for number, graph in graphs.items()}
