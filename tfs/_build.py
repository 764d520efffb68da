"""Structures from Python data. All of it is unified in, so it is checked."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import TYPE_CHECKING

from hierarchies.internal import TOP
from tfs._access import core_of
from tfs._backend import Graph, Workspace
from tfs._clashes import construct
from tfs._exchange import adopted
from tfs._inequalities import loaded
from tfs._paths import AnyPath, feature_numbers
from tfs._prune import without_paths
from tfs._unequal import Pairs
from tfs_base.errors import GrammarError, UsageError

if TYPE_CHECKING:
    from tfs._core import Core
    from tfs._structure import FeatureStructure

DIFFERS_FROM = "differs from"  # the key for a node's inequalities. With its space, it is no feature's name


def described(core: Core, value: object) -> FeatureStructure:
    """The structure that some Python data describe, as `Grammar.structure` says."""
    pairs: Pairs = []

    def fill(space: Workspace) -> int:
        root = space.leaf(TOP)
        builder = _Builder(core, space, pairs)
        builder.describe(root, [], value)
        builder.finish()
        return root

    with core.hierarchy.lender:
        return construct(core, fill, pairs=pairs)


def replaced(structure: FeatureStructure, values: Mapping[AnyPath, object]) -> FeatureStructure:
    """A copy with new values at some paths."""
    core = core_of(structure)
    changes = [(feature_numbers(core.hierarchy, path), value) for path, value in values.items()]
    if not all(features for features, _ in changes):
        raise UsageError("the root can't be replaced; make a new structure instead")
    remainder = without_paths(structure, [path for path in values if path in structure])
    pairs: Pairs = []

    def fill(space: Workspace) -> int:
        root = loaded(space, remainder, pairs)
        builder = _Builder(core, space, pairs)
        for features, value in changes:
            builder.describe(root, features, value)
        builder.finish()
        return root

    with core.hierarchy.lender:
        return construct(core, fill, pairs=pairs)


class _Builder:
    """Unifies nodes with Python values, breadth first."""

    def __init__(self, core: Core, space: Workspace, pairs: Pairs) -> None:
        self._core = core
        self._space = space
        self._pairs = pairs
        self._agenda: list[tuple[int, object]] = []  # it keeps every value alive, so no id is used twice
        self._node_by_id: dict[int, int] = {}  # of each dict and list
        self._terms: dict[str, FeatureStructure] = {}

    def describe(self, node: int, features: Iterable[int], value: object) -> None:
        """Put it on the agenda that a path from a node leads to a value."""
        for feature in features:
            node = self._space.extend(node, feature)
        self._agenda.append((node, value))

    def finish(self) -> None:
        for node, value in self._agenda:  # which grows meanwhile
            if id(value) in self._node_by_id:
                self._space.unify(self._node_by_id[id(value)], node)
                continue
            if isinstance(value, Mapping | list):
                self._node_by_id[id(value)] = node
            self._unify(node, value)

    def _unify(self, node: int, value: object) -> None:
        if isinstance(value, Mapping):
            for path, inner in value.items():
                if path == DIFFERS_FROM:
                    self._keep_apart(node, inner)
                else:
                    self.describe(node, feature_numbers(self._core.hierarchy, path), inner)
        elif isinstance(value, list | tuple):
            self._unify_list(node, value)
        elif value is not None:
            self._space.unify(node, loaded(self._space, self._structure(value), self._pairs))

    def _keep_apart(self, node: int, others: object) -> None:
        if self._core.hierarchy.closed:
            raise UsageError("a TDL structure has no inequalities")
        if not isinstance(others, list | tuple):
            raise UsageError(f"{DIFFERS_FROM!r} takes a list of values, not a {type(others).__name__}")
        for other in others:
            other_node = self._space.leaf(TOP)
            self._pairs.append((node, other_node))
            self._agenda.append((other_node, other))

    def _unify_list(self, cell: int, items: Iterable[object]) -> None:
        lists = self._core.hierarchy.lists
        if lists is None:
            raise GrammarError("this grammar has no list types")
        for item in items:
            self._space.narrow(cell, lists.cell)
            self.describe(cell, [lists.first], item)
            cell = self._space.extend(cell, lists.rest)
        self._space.narrow(cell, lists.empty)

    def _structure(self, value: object) -> FeatureStructure:
        if isinstance(value, Graph):
            return adopted(self._core, value)
        if isinstance(value, bool):
            text = "+" if value else "-"
        elif isinstance(value, str):
            text = value
        elif isinstance(value, int | float):
            text = _as_number(value)
        else:
            raise UsageError(f"a {type(value).__name__} can't be part of a structure")
        if text not in self._terms:
            self._terms[text] = self._core.term(text)
        return self._terms[text]


def _as_number(value: float) -> str:
    """A term has no exponents."""
    number = Decimal(value if isinstance(value, int) else str(value))
    if not number.is_finite():
        raise UsageError(f"{value} can't be part of a structure")
    return f"{number:f}"
