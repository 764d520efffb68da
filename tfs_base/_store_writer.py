"""The writing half of a `Store`, whose docstring explains nodes and records."""

from __future__ import annotations

import marshal
import zlib
from array import array
from collections.abc import Callable, Mapping, Sequence
from enum import EnumType
from operator import attrgetter
from typing import Any, NamedTuple

from tfs_base._shelf import shelved

CONTAINERS = frozenset([tuple, list, set, frozenset, dict])
ABRIDGED = ("",)  # stands for the attributes in the kind of an abridged record

_ATOMS = frozenset([type(None), bool, int, float, str, bytes])
_DEFINED_IN_PYTHON = 1 << 9  # among a class's flags
_FEW = 6  # atoms, which are as quickly written again as referred to
_WITHOUT_REFERENCES = 2  # the last of marshal's formats that doesn't look for repeated objects

Node = tuple[int, list[Any], list[int]]  # a kind, the items, and the places of those that are nodes or records
Kind = tuple[str, str, tuple[str, ...] | None]  # a class's module and name, and an instance's attributes


class UnstorableError(Exception):
    """A value holds something that is no data, such as a function."""


class Codec(NamedTuple):
    """How to store the instances of a class that can't have ghosts, such as a compiled one."""

    arguments: Callable[[Any], Sequence[Any]]
    make: Callable[..., Any]  # from those


class _Layout(NamedTuple):
    """A quick way to all the items of any instance of a class."""

    kind: int
    items: Callable[[Any], Sequence[Any]]


class Writer:
    """An instance needn't be written if `numbers` has its `id` or `in_base` knows it. Others count from `start`."""

    def __init__(
        self,
        numbers: dict[int, int],
        start: int,
        in_base: Callable[[object], int | None] | None,
        codecs: Mapping[type, Codec],
    ) -> None:
        self._in_base = in_base
        self.objects: list[Any] = []  # one for each record
        self._numbers = numbers
        self._start = start
        self._kinds: list[Kind] = []
        self._kind_numbers: dict[object, int] = {}
        self._layouts: dict[type, _Layout] = {}
        self._abridged: dict[type, int] = {}  # the kinds of such records
        self._codecs = codecs
        self._met: dict[int, object] = {}  # the containers so far, which are held so that no other gets their `id`
        self._shared: dict[int, int] = {}  # the numbers of those that have been met again

    def written(self, value: object) -> bytes:
        records = []
        kinds = array("i")
        try:
            root = marshal.dumps(self._node(self._kind(list), [value]))
            for each in self.objects:  # which grow meanwhile
                node = self._record(each)
                records.append(marshal.dumps(node, _WITHOUT_REFERENCES))
                kinds.append(node[0])
        except (RecursionError, ValueError) as error:
            raise UnstorableError("a value is nested too deeply") from error
        return marshal.dumps((self._kinds, kinds.tobytes(), shelved(records), zlib.compress(root, 1)))

    def _record(self, instance: Any) -> Node:
        cls = instance.__class__  # which wakes a ghost
        if cls in self._abridged and (arguments := instance.abridged()):
            return self._node(self._abridged[cls], list(arguments))
        if layout := self._layouts.get(cls):
            try:
                return self._node(layout.kind, list(layout.items(instance)))
            except AttributeError:  # a slot is empty
                pass
        if id(instance) in self._shared:
            return self._container(instance)
        if cls in self._codecs:
            layout = self._layouts[cls] = _Layout(self._kind(cls), self._codecs[cls].arguments)
            return self._node(layout.kind, list(layout.items(instance)))
        if cls not in self._abridged and hasattr(cls, "unabridged"):
            self._abridged[cls] = self._kind(cls, ABRIDGED)
            return self._record(instance)
        attributes = attributes_of(instance)
        kind = self._kind(cls, tuple(attributes))
        if len(attributes) > 1 and _has_just_the_slots(cls, attributes):
            self._layouts[cls] = _Layout(kind, attrgetter(*attributes))
        return self._node(kind, list(attributes.values()))

    def _container(self, container: Any) -> Node:
        cls = type(container)
        return self._node(self._kind(cls), [*container, *container.values()] if cls is dict else [*container])

    def _node(self, kind: int, items: list[Any]) -> Node:
        """Of the items, those that aren't plain are replaced by nodes, or by the numbers of records."""
        places = []
        place = -1
        for item in items:
            place += 1
            cls = type(item)
            if cls in _ATOMS or (cls in CONTAINERS and not item):
                continue
            identity = id(item)
            written: Node | int | None = self._numbers.get(identity)
            if written is not None:
                pass
            elif cls not in CONTAINERS and not isinstance(item, tuple):
                written = self._new_instance(item)
            elif len(item) <= _FEW and cls is not dict and _ATOMS.issuperset(map(type, item)):
                if cls in CONTAINERS:
                    continue
                written = self._kind(cls), [*item], []
            elif identity in self._met:
                written = self._shared.get(identity) or self._share(item)
            else:
                written = self._container(item)
                self._met[identity] = item
                if cls in CONTAINERS and not written[2]:
                    continue
            items[place] = written
            places.append(place)
        return kind, items, places

    def _new_instance(self, instance: Any) -> Node | int:
        if isinstance(type(instance), EnumType):
            return self._node(self._kind(type(instance)), [instance.value])
        if self._in_base and (known := self._in_base(instance)) is not None:
            return known
        number = self._numbers[id(instance)] = self._start + len(self.objects)
        self.objects.append(instance)
        return number

    def _share(self, container: object) -> int:
        number = self._shared[id(container)] = self._start + len(self.objects)
        self.objects.append(container)
        return number

    def _kind(self, cls: type, attributes: tuple[str, ...] | None = None) -> int:
        key = cls if attributes is None else (cls, attributes)
        kind = self._kind_numbers.get(key)
        if kind is None:
            if "<locals>" in cls.__qualname__ or (attributes is not None and not _is_just_its_attributes(cls)):
                raise UnstorableError(f"a {cls.__qualname__} can't be stored")
            kind = self._kind_numbers[key] = len(self._kinds)
            self._kinds.append((cls.__module__, cls.__qualname__, attributes))
        return kind


def _is_just_its_attributes(cls: type) -> bool:
    """Not so a class that builds on one written in C, or that has its own idea of how to be copied."""
    *classes, _object = cls.__mro__
    own_ways = ("__new__", "__reduce__", "__reduce_ex__", "__getstate__")
    return bool(classes) and all(
        each.__flags__ & _DEFINED_IN_PYTHON and vars(each).keys().isdisjoint(own_ways) for each in classes
    )


def _has_just_the_slots(cls: type, attributes: Mapping[str, object]) -> bool:
    """Whether an instance can have no other attributes than these."""
    return cls.__bases__ == (object,) and attributes.keys() == set(vars(cls).get("__slots__", ()))


def attributes_of(instance: object) -> dict[str, Any]:
    state: Any = object.__getstate__(instance) or {}
    if isinstance(state, dict):
        return state
    in_dict, in_slots = state
    return {**(in_dict or {}), **in_slots}
