"""A large table from the cache, of which a run looks at little.

Each value is marshalled by itself, so reading the table makes one object for a key and not all that the value holds.

>>> table = PackedTable(pack_values({"dog": [(7, "noun")], "bark": [(3, "verb"), (4, "noun")]}))
>>> table["dog"], "cat" in table, len(table)
([(7, 'noun')], False, 2)
"""

from __future__ import annotations

import marshal
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

Key = TypeVar("Key")
Value = TypeVar("Value")


def pack_values(table: Mapping[Key, Any]) -> dict[Key, bytes]:
    return {key: marshal.dumps(value) for key, value in table.items()}


class PackedTable(Mapping[Key, Value]):
    """A value is unpacked when it is first asked for."""

    def __init__(self, packed: dict[Key, bytes]) -> None:
        self._packed = packed
        self._unpacked: dict[Key, Value] = {}

    def __getitem__(self, key: Key) -> Value:
        if key not in self._unpacked:
            self._unpacked[key] = marshal.loads(self._packed[key])
        return self._unpacked[key]

    def __contains__(self, key: object) -> bool:
        return key in self._packed

    def __iter__(self) -> Iterator[Key]:
        return iter(self._packed)

    def __len__(self) -> int:
        return len(self._packed)
