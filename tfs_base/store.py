"""Objects as plain data for the cache, which come back only when they are used.

A `Store` writes a value, and all that it leads to, in a form that `marshal` takes. It needs no code for any one class:

- Numbers, strings, and the tuples, lists, sets and dicts that hold nothing else, are plain already.
- Any other container, named tuples included, becomes a *node*: its kind, its items, and which of those are not plain.
- An instance of an ordinary class becomes a *record*: a node of its attributes, marshalled by itself. Whatever refers
  to it has the record's number, so it stays one object, and cycles need nothing special.
- A container that is met a second time becomes a record too, so what thousands of rules share is written only twice.
- An instance that is quickly made again from less may say so. If its method `abridged` gives any arguments, the record
  has just those, and the class's `unabridged` makes an equal instance of them.

Reading a record's number gives a *ghost*, as in the object database ZODB: an empty instance of a subclass, which can be
put in lists and be a key of dicts. When an attribute is first asked for, it reads its record and takes on its real
class. From then on it is an object like any other. So of 50,000 rules, a sentence pays for those that it tries.

>>> from tfs_base.errors import Location, Source
>>> source = Source("g.cuf", "a.\\nb.")
>>> first, second = Store().load(Store().dump([Location(source, 0), Location(source, 3)]))
>>> first.source is second.source, type(first.source) is Source
(True, False)
>>> str(second), type(first.source) is Source
('g.cuf:2', True)

Only instances keep their identity: a list that two of them share may come back as two lists. And a set may come back in
another order.
"""

from __future__ import annotations

import marshal
import zlib
from array import array
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import nullcontext
from functools import partial
from importlib import import_module
from threading import RLock
from typing import Any

from tfs_base._shelf import Shelf
from tfs_base._store_writer import ABRIDGED, CONTAINERS, Codec, Kind, Node, UnstorableError, Writer, attributes_of
from tfs_base.collector import no_collections

__all__ = ["Codec", "Store", "UnstorableError"]

_LARGE = 100_000  # bytes, of a record that holds an index


class Store:
    """It serves for one `dump` or one `load`.

    The `given` objects are not written but referred to, and so are all that a `base` has. Give the same for reading.
    """

    def __init__(
        self, given: Sequence[object] = (), base: Store | None = None, codecs: Mapping[type, Codec] | None = None
    ) -> None:
        self._base = base
        self.codecs: Mapping[type, Codec] = codecs or (base.codecs if base else {})
        self._start: int = base.end() if base else 0  # lower numbers are the base's
        self._objects: list[Any] = list(given)  # None for a record that nothing has referred to yet
        self._numbers = {id(each): self._start + place for place, each in enumerate(given)}
        self._given = len(given)
        self._records = Shelf([])
        self._record_kinds: Sequence[int] = ()
        self._kinds: list[Kind] = []
        self._makers: list[Callable[[list[Any]], Any]] = []  # for each kind
        self._ghost_classes: dict[int, type] = {}
        self._lock = RLock()

    def end(self) -> int:
        """The first number after its own."""
        return self._start + len(self._objects)

    def number_of(self, instance: object) -> int | None:
        """That of an instance that it or its base has written or read."""
        number = self._numbers.get(id(instance))
        return self._base.number_of(instance) if number is None and self._base else number

    def dump(self, value: object) -> bytes:
        writer = Writer(self._numbers, self.end(), self._base.number_of if self._base else None, self.codecs)
        data = writer.written(value)
        self._objects += writer.objects
        return data

    def load(self, data: bytes) -> Any:
        self._kinds, record_kinds, blocks, root = marshal.loads(data)
        self._record_kinds = array("i", record_kinds)
        self._records = Shelf(blocks)
        self._objects += [None] * len(self._record_kinds)
        self._makers = [partial(self._first_of_kind, kind) for kind in range(len(self._kinds))]
        (value,) = self._read(marshal.loads(zlib.decompress(root)))
        return value

    def _read(self, node: Node) -> Any:
        kind, items, places = node
        for place in places:
            item = items[place]
            items[place] = self.object_of(item) if type(item) is int else self._read(item)
        return self._makers[kind](items)

    def _class_of(self, kind: int) -> type:
        module, name, _attributes = self._kinds[kind]
        found: Any = import_module(module)
        for part in name.split("."):
            found = getattr(found, part)
        assert isinstance(found, type)
        return found

    def _first_of_kind(self, kind: int, items: list[Any]) -> Any:
        """A class's module is imported only when one of its values is needed."""
        maker = self._makers[kind] = self._maker(kind)
        return maker(items)

    def _maker(self, kind: int) -> Callable[[list[Any]], Any]:
        """What turns a node's items into its value. That of an instance's node is its attributes."""
        cls = self._class_of(kind)
        attributes = self._kinds[kind][2]
        if attributes == ABRIDGED:
            return partial(_unabridged, cls)
        if attributes is not None:
            return partial(zip, attributes)
        if cls is dict:
            return _dict_of
        if cls in CONTAINERS:
            return cls
        if issubclass(cls, tuple):
            return partial(tuple.__new__, cls)
        make = self.codecs[cls].make if cls in self.codecs else cls
        return lambda items: make(*items)

    def object_of(self, number: int) -> Any:
        place = number - self._start
        if place < 0:
            assert self._base
            return self._base.object_of(number)
        found = self._objects[place]
        if found is None:
            with self._lock:
                found = self._objects[place]
                if found is None:
                    found = self._objects[place] = self._new_object(number, place - self._given)
        return found

    def _new_object(self, number: int, record: int) -> Any:
        kind = self._record_kinds[record]
        if kind in self._ghost_classes:
            made: Any = object.__new__(self._ghost_classes[kind])
        elif self._kinds[kind][2] is None:  # it has a codec, or is a container
            made = self._read(marshal.loads(self._records[record]))
            if type(made) not in self.codecs:
                return made
        else:
            self._ghost_classes[kind] = _ghost_class(self._class_of(kind), self._wake)
            made = object.__new__(self._ghost_classes[kind])
        self._numbers[id(made)] = number
        return made

    def _wake(self, ghost: object, cls: type) -> None:
        with self._lock:
            if type(ghost) is not cls:  # or another thread came first
                record = self._records[self._numbers[id(ghost)] - self._start - self._given]
                with no_collections() if len(record) > _LARGE else nullcontext():
                    attributes = self._read(marshal.loads(record))
                for name, value in attributes:
                    object.__setattr__(ghost, name, value)
                object.__setattr__(ghost, "__class__", cls)


def _ghost_class(cls: type, wake: Callable[[object, type], None]) -> type:
    def get(ghost: object, name: str) -> Any:
        wake(ghost, cls)
        return getattr(ghost, name)

    def set_(ghost: object, name: str, value: object) -> None:
        wake(ghost, cls)
        setattr(ghost, name, value)

    return type(cls.__name__, (cls,), {"__slots__": (), "__getattribute__": get, "__setattr__": set_})


def _unabridged(cls: Any, arguments: list[Any]) -> Iterable[tuple[str, Any]]:
    return attributes_of(cls.unabridged(*arguments)).items()


def _dict_of(items: list[Any]) -> dict[Any, Any]:
    """The keys come first, and then their values."""
    return dict(zip(items, items[len(items) // 2 :], strict=False))
