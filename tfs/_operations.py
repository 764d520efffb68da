"""Operations on structures, apart from the kernel's fast path."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tfs._access import core_of
from tfs._backend import Graph, Workspace, not_a_structure, tables_of
from tfs._backend import unify as unify_two
from tfs._clashes import construct
from tfs._exchange import adopted
from tfs._inequalities import frozen, loaded
from tfs._unequal import Pairs
from tfs_base.arguments import ArgumentError

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure


def unify(*structures: FeatureStructure) -> FeatureStructure | None:
    """The most general structure that they all subsume, or None if there is none. `a & b` says why not."""
    if len(structures) == 2:
        a, b = structures
        return unify_two(a, b)
    first, *others = in_one_grammar(*structures)
    result: FeatureStructure | None = first
    for other in others:
        if result is not None:
            result = unify_two(result, other)
    return result


def in_one_grammar(*structures: FeatureStructure) -> list[FeatureStructure]:
    """Structures that a user handed in, all in the numbers of the first."""
    if not structures:
        raise ArgumentError("expected at least one FeatureStructure")
    if not isinstance(structures[0], Graph):
        raise not_a_structure(structures[0])
    core = core_of(structures[0])
    return [adopted(core, structure) for structure in structures]


def unify_with_inequalities(a: FeatureStructure, b: FeatureStructure) -> FeatureStructure | None:
    """Unify any two structures, also those that the kernel's fast path leaves."""
    a, b = in_one_grammar(a, b)
    space = tables_of(a).acquire()
    pairs: Pairs = []
    root = loaded(space, a, pairs)
    result = frozen(space, root, pairs) if space.unify(root, loaded(space, b, pairs)) else None
    tables_of(a).release(space)
    return result


def unify_or_explain(a: FeatureStructure, b: FeatureStructure) -> FeatureStructure:
    """Unify two structures, or raise the error that has every clash."""
    a, b = in_one_grammar(a, b)
    pairs: Pairs = []

    def fill(space: Workspace) -> int:
        root = loaded(space, a, pairs)
        space.unify(root, loaded(space, b, pairs))
        return root

    return construct(core_of(a), fill, pairs=pairs)


def below(structure: FeatureStructure, node: int) -> FeatureStructure:
    """The structure under one of a structure's nodes."""
    if node == 0:
        return structure
    space = tables_of(structure).acquire()
    pairs: Pairs = []
    root = loaded(space, structure, pairs) + node
    if pairs:
        inside = space.reachable([root])
        pairs = [(a, b) for a, b in pairs if a in inside and b in inside]
    result = frozen(space, root, pairs)
    tables_of(structure).release(space)
    assert result is not None  # a part of a structure is one
    return result
