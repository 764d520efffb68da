"""Finding the few rules that an input could match, at a cost that doesn't grow with the rule base.

A rule needs some keys, such as the predicates that it takes, and is a candidate only if the input has them all. This is
an inverted index for such subset queries. Since any one of a rule's keys must be present, it is enough to file the rule
under one, and the best is the one that fewest other rules need. Here three rules need `the`:

    >>> index = RuleIndex([{"the"}, {"the", "dog"}, {"the", "hot", "dog"}, set()])

Rule 1 is filed under `dog` and then `the`, and rule 2 under `hot` and then `dog`. So an input without `hot` never looks
at rule 2, however many keys they share. Rule 3 needs nothing, and is always a candidate.

    >>> index.candidates({"the", "dog", "barks"})
    [0, 1, 3]
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence, Set
from typing import Generic, TypeVar

Key = TypeVar("Key", bound=Hashable)

_ByOneKey = dict[Key, list[int]]
_ByTwoKeys = dict[Key, dict[Key, list[tuple[int, Set[Key]]]]]  # each rule stands with all that it needs
IndexTables = tuple[list[int], _ByOneKey[Key], _ByTwoKeys[Key]]


class RuleIndex(Generic[Key]):
    """Rules are numbers: rule `n` needs the keys `needs[n]`."""

    def __init__(self, needs: Sequence[Set[Key]]) -> None:
        self._always: list[int] = []
        self._by_one_key: _ByOneKey[Key] = {}
        self._by_two_keys: _ByTwoKeys[Key] = {}
        demand = Counter(key for keys in needs for key in keys)
        one_object = {key: key for key in demand}  # equal keys that lie apart in memory are slow to go through
        for number, keys in enumerate(needs):
            if not keys:
                self._always.append(number)
            elif len(keys) == 1:
                (only,) = keys
                self._by_one_key.setdefault(only, []).append(number)
            else:
                rarest, second = sorted(keys, key=demand.__getitem__)[:2]
                self._by_two_keys.setdefault(rarest, {}).setdefault(one_object[second], []).append((number, keys))

    def tables(self) -> IndexTables[Key]:
        """The index as plain data, for a cache. Only `from_tables` needs to understand it."""
        return self._always, self._by_one_key, self._by_two_keys

    @classmethod
    def from_tables(cls, tables: IndexTables[Key]) -> RuleIndex[Key]:
        index = cls([])
        index._always, index._by_one_key, index._by_two_keys = tables
        return index

    def candidates(self, present: Set[Key]) -> list[int]:
        """The rules whose keys are all present, in order."""
        found = list(self._always)
        for key in self._by_one_key.keys() & present:
            found += self._by_one_key[key]
        for key in self._by_two_keys.keys() & present:
            by_second_key = self._by_two_keys[key]
            for second in by_second_key.keys() & present:
                for number, keys in by_second_key[second]:
                    if len(keys) == 2 or keys <= present:
                        found.append(number)
        found.sort()
        return found
