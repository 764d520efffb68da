"""Objects as plain data for the cache, which come back only when they are used.

A `Store` writes a value, and all that it leads to, in a form that `marshal` takes. It needs no code for any one class:

- Numbers, strings, and the tuples, lists, sets and dicts that hold nothing else, are plain already.
- Any other container, named tuples included, becomes a *node*: its kind, its items, and which of those are not plain.
- An instance of an ordinary class becomes a *record*: a node of its attributes, marshalled by itself. Whatever refers
  to it has the record's number, so it stays one object, and cycles need nothing special.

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

Only instances keep their identity: a list that two of them share comes back as two lists. And a set may come back in
another order.
"""

from __future__ import annotations

import marshal
import zlib
from collections.abc import Callable, Mapping, Sequence
from enum import Enum
from functools import partial
from importlib import import_module
from threading import RLock
from typing import Any, NamedTuple

_ATOMS = frozenset([type(None), bool, int, float, str, bytes])
_CONTAINERS = frozenset([tuple, list, set, frozenset, dict])
_DEFINED_IN_PYTHON = 1 << 9  # among a class's flags

_Node = tuple[int, list[Any], list[int]]  # a kind, the items, and the places of those that are nodes or records
_Kind = tuple[str, str, tuple[str, ...] | None]  # a class's module and name, and an instance's attributes


class UnstorableError(Exception):
    """A value holds something that is no data, such as a function."""


class Codec(NamedTuple):
    """How to store the instances of a class that can't have ghosts, such as a compiled one."""

    arguments: Callable[[Any], Sequence[Any]]
    make: Callable[..., Any]  # from those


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
        self._records: list[bytes] = [b""] * len(given)
        self._record_kinds: list[int] = [0] * len(given)
        self._kinds: list[_Kind] = []
        self._kind_numbers: dict[object, int] = {}
        self._makers: list[Callable[[list[Any]], Any]] = []  # for each kind
        self._ghost_classes: dict[int, type] = {}
        self._lock = RLock()

    def end(self) -> int:
        """The first number after its own."""
        return self._start + len(self._objects)

    # Writing

    def dump(self, value: object) -> bytes:
        try:
            root = self._node(self._kind(list), [value])
            while len(self._records) < len(self._objects):  # which grows meanwhile
                node = self._record(self._objects[len(self._records)])
                self._records.append(marshal.dumps(node))
                self._record_kinds.append(node[0])
            data = marshal.dumps((self._kinds, self._record_kinds, self._records, root))
        except (RecursionError, ValueError) as error:
            raise UnstorableError("a value is nested too deeply") from error
        self._records.clear()
        return zlib.compress(data, 1)  # records are much alike, and shrink to a tenth

    def _record(self, instance: Any) -> _Node:
        cls = instance.__class__  # which wakes a ghost
        if cls in self.codecs:
            return self._node(self._kind(cls), list(self.codecs[cls].arguments(instance)))
        state = object.__getstate__(instance) or {}
        attributes = state if isinstance(state, dict) else _with_slots(state)
        return self._node(self._kind(cls, tuple(attributes)), list(attributes.values()))

    def _node(self, kind: int, items: list[Any]) -> _Node:
        """Of the items, those that aren't plain are replaced by nodes, or by the numbers of records."""
        places = []
        for place, item in enumerate(items):
            cls = type(item)
            if cls in _ATOMS:
                continue
            if cls in _CONTAINERS:
                if not item:
                    continue
                node = self._node(self._kind(cls), [*item, *item.values()] if cls is dict else list(item))
                if not node[2]:
                    continue
                items[place] = node
            elif issubclass(cls, tuple):
                items[place] = self._node(self._kind(cls), list(item))
            elif issubclass(cls, Enum):
                items[place] = self._node(self._kind(cls), [item.value])
            else:
                items[place] = self._reference(item)
            places.append(place)
        return kind, items, places

    def _reference(self, instance: object) -> int:
        number = self.number_of(instance)
        if number is None:
            number = self._numbers[id(instance)] = self.end()
            self._objects.append(instance)
        return number

    def number_of(self, instance: object) -> int | None:
        number = self._numbers.get(id(instance))
        return self._base.number_of(instance) if number is None and self._base else number

    def _kind(self, cls: type, attributes: tuple[str, ...] | None = None) -> int:
        key = cls if attributes is None else (cls, attributes)
        kind = self._kind_numbers.get(key)
        if kind is None:
            if "<locals>" in cls.__qualname__ or (attributes is not None and not _is_just_its_attributes(cls)):
                raise UnstorableError(f"a {cls.__qualname__} can't be stored")
            kind = self._kind_numbers[key] = len(self._kinds)
            self._kinds.append((cls.__module__, cls.__qualname__, attributes))
        return kind

    # Reading

    def load(self, data: bytes) -> Any:
        self._kinds, self._record_kinds, self._records, root = marshal.loads(zlib.decompress(data))
        self._objects += [None] * (len(self._records) - len(self._objects))
        self._makers = [partial(self._first_of_kind, kind) for kind in range(len(self._kinds))]
        (value,) = self._read(root)
        return value

    def _read(self, node: _Node) -> Any:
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
        if attributes is not None:
            return partial(zip, attributes)
        if cls is dict:
            return _dict_of
        if cls in _CONTAINERS:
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
                    found = self._new_object(place)
                    self._numbers[id(found)] = number
                    self._objects[place] = found
        return found

    def _new_object(self, place: int) -> Any:
        kind = self._record_kinds[place]
        if kind not in self._ghost_classes:
            if self._kinds[kind][2] is None:  # it has a codec
                return self._read(marshal.loads(self._records[place]))
            self._ghost_classes[kind] = _ghost_class(self._class_of(kind), self._wake)
        return object.__new__(self._ghost_classes[kind])

    def _wake(self, ghost: object, cls: type) -> None:
        with self._lock:
            if type(ghost) is not cls:  # or another thread came first
                record = self._records[self._numbers[id(ghost)] - self._start]
                for name, value in self._read(marshal.loads(record)):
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


def _is_just_its_attributes(cls: type) -> bool:
    """Not so a class that builds on one written in C, or that has its own idea of how to be copied."""
    *classes, _object = cls.__mro__
    own_ways = ("__new__", "__reduce__", "__reduce_ex__", "__getstate__")
    return bool(classes) and all(
        each.__flags__ & _DEFINED_IN_PYTHON and vars(each).keys().isdisjoint(own_ways) for each in classes
    )


def _with_slots(state: Any) -> dict[str, Any]:
    in_dict, in_slots = state
    return {**(in_dict or {}), **in_slots}


def _dict_of(items: list[Any]) -> dict[Any, Any]:
    """The keys come first, and then their values."""
    return dict(zip(items, items[len(items) // 2 :], strict=False))
