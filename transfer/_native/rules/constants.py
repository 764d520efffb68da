"""Telling apart rules that differ only in a constant, as those of a lexicon of names do.

    [named_rel & CARG: "Köln"] <=> [named_rel & CARG: "Cologne"].
    [named_rel & CARG: "Wien"] <=> [named_rel & CARG: "Vienna"].

By their types alone, every name of an input would be tried with every such rule. So the constant is part of the
pattern's key, and a relation has only the key for its own constant. One that leaves the value open has them all, since
any of the rules may assume it.
"""

from __future__ import annotations

from collections.abc import Iterable

from hierarchies.internal import BOTTOM, Signature
from tfs.internal import Nodes, Workspace
from transfer._native.model.directed import Key, ValueKey

_Path = tuple[int, ...]  # features


def pattern_key(type_key: int, root: int, features: Iterable[int], nodes: Nodes, signature: Signature) -> Key:
    """The key for a constant under some features of a pattern, a string if there is one; or else that of its type."""
    key: Key = type_key
    seen = {root}
    queue: list[tuple[_Path, int]] = [((feature,), nodes[root].arcs[feature]) for feature in features]
    for path, node in queue:
        if node in seen:
            continue
        seen.add(node)
        constant = signature.constant(nodes[node].type)
        if constant:
            key = ValueKey(type_key, path, constant)
            if signature.text(constant) is not None:
                break
        queue += [((*path, feature), value) for feature, value in nodes[node].arcs.items()]
    return key


class ConstantIndex:
    """The keys with constants that a stage's patterns have."""

    def __init__(self, signature: Signature, keys: Iterable[Key]) -> None:
        self._signature = signature
        self.keys = dict.fromkeys(key for key in keys if isinstance(key, ValueKey))
        self._by_type: dict[int, dict[_Path, list[ValueKey]]] = {}
        for key in self.keys:
            self._by_type.setdefault(key.type_key, {}).setdefault(key.path, []).append(key)

    def refined(self, type_keys: list[int], space: Workspace, node: int) -> list[Key]:
        """The keys that an item has by its type, and those that it has by its values."""
        keys: list[Key] = list(type_keys)
        for type_key in type_keys:
            for path, every in self._by_type.get(type_key, {}).items():
                own = ValueKey(type_key, path, self._constant_at(space, node, path))
                if not own.constant:
                    keys += every
                elif own in self.keys:
                    keys.append(own)
        return keys

    def _constant_at(self, space: Workspace, node: int, path: _Path) -> int:
        for feature in path:
            node = space.arc(node, feature)
            if not node:
                return BOTTOM
        return self._signature.constant(space.type_of(node))
