"""Types that have no name of their own, but go by those of their parents: `aux & inverted`.

In TDL these are the greatest lower bounds (GLBs) that the lattice adds to the hierarchy as it was written. In CUF every
conjunction is a type, and is asked for in the same way.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from hierarchies._hierarchy import TOP, Hierarchy
from tfs_base.bits import bit_set, numbers_in, union
from tfs_base.graphs import closure
from tfs_base.limits import exceeded

_CONJUNCT = re.compile(r"(?:'(?:[^'\\]|\\.)*'|[^&])*")  # a quoted name may hold a `&`


def conjuncts(hierarchy: Hierarchy, name: str) -> list[str]:
    """The names that `&` joins, without their quotes. They need not be declared."""
    names = []
    position = 0
    while found := position <= len(name) and _CONJUNCT.match(name, position):
        names.append(hierarchy.unspell(found[0].strip()))
        position = found.end() + 1
    return names


def meet_named(hierarchy: Hierarchy, name: str) -> int | None:
    """The meet of the types that `&` joins, perhaps BOTTOM. None unless there are several, all declared."""
    names = conjuncts(hierarchy, name) if "&" in name else []
    if len(names) < 2:
        return None
    meet = TOP
    for type_ in map(hierarchy.lookup, names):
        if type_ is None:
            return None
        meet = hierarchy.meet(meet, type_)
    return meet


def glb_name(hierarchy: Hierarchy, name: str) -> str | None:
    """What output calls the type that names joined by `&` stand for, if there is one. It may be a declared name."""
    meet = meet_named(hierarchy, name)
    if not meet:
        return None
    printed = hierarchy.name(meet)
    if hierarchy.lookup(hierarchy.unspell(printed)) == meet:
        return hierarchy.unspell(printed)
    if meet_named(hierarchy, printed) == meet:
        return printed
    return " & ".join(map(hierarchy.spell, conjuncts(hierarchy, name)))


def glb_dimensions(hierarchy: Hierarchy, name: str) -> list[list[str]]:
    """Its children are the highest declared types under all its parents."""
    first, *others = [_descendants(hierarchy, parent) for parent in conjuncts(hierarchy, name)]
    common = dict.fromkeys(each for each in first if all(each in other for other in others))
    children = [each for each in common if not any(parent in common for parent in hierarchy.parents(each))]
    return [children] if children else []


def _descendants(hierarchy: Hierarchy, name: str) -> dict[str, None]:
    """With the type itself, the nearest first."""
    return dict.fromkeys(closure([name], lambda parent: chain(*hierarchy.dimensions(parent))))


def glbs_under(hierarchy: Hierarchy, name: str) -> list[str]:
    """The names of the GLB types under a type, those with the most subtypes first."""
    found = _GlbFinder(hierarchy).under(name)
    if hierarchy.closed:
        return found
    printed = dict.fromkeys(glb_name(hierarchy, each) for each in found)  # the axioms may entail more than they state
    return [each for each in printed if each and hierarchy.lookup(each) is None]


class _GlbFinder:
    """A type's *code* is the set of its declared descendants. A GLB type is an intersection that is no type's code.

    Every intersection is reached by taking in one declared type at a time. Only a type that lies above part of a code
    can cut something new out of it.
    """

    def __init__(self, hierarchy: Hierarchy) -> None:
        self._hierarchy = hierarchy
        self._names = names = hierarchy.names()
        self._numbers = numbers = {name: number for number, name in enumerate(names)}
        parents = {numbers[name]: [numbers[parent] for parent in hierarchy.parents(name)] for name in names}
        self._above = []  # for each type, its ancestors and itself
        below: list[list[int]] = [[] for _ in names]
        for type_ in parents:
            ancestors = closure([type_], parents.__getitem__)
            self._above.append(bit_set(ancestors))
            for ancestor in ancestors:
                below[ancestor].append(type_)
        self._codes = [bit_set(descendants) for descendants in below]

    def under(self, name: str) -> list[str]:
        start = self._code_named(name)
        queue = list(dict.fromkeys([start, *(self._codes[type_] for type_ in numbers_in(start))]))
        known = {*queue, *self._codes}
        found = []
        limits = self._hierarchy.limits
        for code in queue:  # which grows meanwhile
            for type_ in self._partly_above(code):
                meet = code & self._codes[type_]
                if meet not in known:
                    known.add(meet)
                    queue.append(meet)
                    found.append((-meet.bit_count(), self._name(meet)))
            if len(found) > limits.steps:
                raise exceeded(limits, "steps", f"there are too many GLB types under {name}")
        return [glb for _size, glb in sorted(found)]

    def _code_named(self, name: str) -> int:
        code = -1
        for each in [name] if name in self._numbers else conjuncts(self._hierarchy, name):
            code &= self._codes[self._numbers[each]] if each in self._numbers else 0
        return code

    def _partly_above(self, code: int) -> Iterator[int]:
        return numbers_in(union(self._above[member] for member in numbers_in(code)) & ~code)

    def _name(self, code: int) -> str:
        common = -1
        for member in numbers_in(code):
            common &= self._above[member]
        higher = union(self._above[type_] & ~self._codes[type_] for type_ in numbers_in(common))
        return " & ".join(sorted(self._hierarchy.spell(self._names[type_]) for type_ in numbers_in(common & ~higher)))
