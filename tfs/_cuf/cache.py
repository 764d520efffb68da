"""A compiled CUF grammar on disk, so that a second start reads no statement and solves no goal.

An entry has three parts, each written by a `Store`, whose objects come back only when they are used:

    grammar    the axioms, settings, sorts, rules, words and spellings
    products   what other packages have made of those, such as the transfer rules of one direction
    types      the numbers of the types that have been met so far

Graphs and indexes are full of types' numbers, which depend on the order of questions. They are stored as they are, and
so restoring a graph is one block copy. That is sound because a type keeps its number, and the three parts are always
written together: when a product is added, `types` is brought up to date, and covers the earlier parts too. Of two
processes that write at once, one's entry stays whole and the other's is lost.

An input's strings are types too. They don't belong in the cache, so a grammar that has met any adds no more products.
A twin of it that has met none does that in its place: see `CufCore.catch_up`.
"""

from __future__ import annotations

from array import array
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from hierarchies.internal import Signature
from tfs._backend import IS_COMPILED, Graph, content_of, inequalities_of
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.statements import Settings
from tfs._cuf.templates import TYPE_OF, UNEQUAL
from tfs_base.cache import recall, remember
from tfs_base.files import Files
from tfs_base.memo import Memo
from tfs_base.store import Codec, Store, UnstorableError

AnyCore = TypeVar("AnyCore", bound=CufNamespace)
Product = TypeVar("Product")

_KIND = "cuf" if IS_COMPILED else "cuf-uncompiled"  # an entry names the class of its graphs, which is the kernel's


class _Entry(NamedTuple):
    grammar: bytes
    products: dict[str, bytes]
    types: bytes


class _Attributes:
    """Some of a core's. As a ghost, it reads no graph before there is a core for that to belong to."""

    def __init__(self, core: CufNamespace, names: Sequence[str]) -> None:
        self.values = {name: getattr(core, name) for name in names}


class GrammarCache:
    """One grammar's entry. Get it from `store` or `restore`."""

    _core: CufNamespace
    _entry: _Entry
    _size: tuple[int, ...]  # of the grammar as it was loaded
    _type_count: int  # of the entry
    is_behind = False  # a product has been left out because of an input

    def __init__(self, files: Files) -> None:
        given = [UNEQUAL, TYPE_OF, files.limits, *files.sources.values()]
        empty_memo = Codec(lambda memo: [memo.capacity], Memo)
        self._grammar = Store(given, codecs={Graph: Codec(_graph_arguments, self._graph), Memo: empty_memo})

    @classmethod
    def store(cls, core: CufNamespace, attributes: Sequence[str]) -> GrammarCache | None:
        """Keep a grammar that has just been compiled: its signature, its settings, and these attributes."""
        cache = cls(core.files)
        try:
            grammar = cache._grammar.dump((core.hierarchy.axioms, core.settings, _Attributes(core, attributes)))
            cache._attach(core, _Entry(grammar, {}, b""))
            cache._write({})
        except UnstorableError:
            return None
        return cache

    @classmethod
    def restore(
        cls, name: str, files: Files, new_core: Callable[[Signature, Settings], AnyCore]
    ) -> tuple[AnyCore, GrammarCache] | None:
        """The grammar that was stored, if its files are still the same."""
        stored = recall(_KIND, name, files)
        if stored is None:
            return None
        entry = _Entry(*stored)
        cache = cls(files)
        axioms, settings, attributes = cache._grammar.load(entry.grammar)
        known_types = Store(base=cache._grammar).load(entry.types)
        core = new_core(Signature(axioms, known_types), settings)
        cache._attach(core, entry)
        vars(core).update(attributes.values)
        return core, cache

    def product(self, name: str, make: Callable[[], Product], given: Sequence[object]) -> Product:
        """See `CufCore.cached`."""
        store = Store([self._core, self._core.hierarchy, *given], base=self._grammar)
        if name in self._entry.products:
            stored: Product = store.load(self._entry.products[name])
            return stored
        self.is_behind |= _size_of(self._core) != self._size
        product = make()
        if _size_of(self._core) == self._size:
            with suppress(UnstorableError):
                self._write({name: store.dump(product)})
        return product

    def _attach(self, core: CufNamespace, entry: _Entry) -> None:
        self._core = core
        self._entry = entry
        self._size = _size_of(core)
        self._type_count = len(core.hierarchy.formulas) if entry.types else 0

    def _write(self, products: dict[str, bytes]) -> None:
        core = self._core
        with core.hierarchy.lock:
            if _size_of(core) != self._size:  # another thread has read an input meanwhile
                return
            types = self._entry.types
            if len(core.hierarchy.formulas) > self._type_count:
                types = Store(base=self._grammar).dump(core.hierarchy.known_types())
                self._type_count = len(core.hierarchy.formulas)
            entry = self._entry = _Entry(self._entry.grammar, self._entry.products | products, types)
        remember(_KIND, core.name, core.files, tuple(entry))

    def _graph(self, cells: bytes, inequalities: tuple[tuple[int, int], ...]) -> Graph:
        return Graph(self._core.tables, array("i", cells), inequalities, False)


def _graph_arguments(graph: Graph) -> tuple[object, ...]:
    return content_of(graph), inequalities_of(graph)


def _size_of(core: CufNamespace) -> tuple[int, ...]:
    return len(core.hierarchy.atoms), len(core.files.sources)
