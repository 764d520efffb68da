"""What an MRS calls the types of a sign: its predicates, and its variables' sorts and properties."""

from __future__ import annotations

from typing import NamedTuple

from tfs.chart._tdl.settings import Path
from tfs.internal import Workspace
from tfs.mrs.logon import Constant, Description, Values, Vpm
from tfs.mrs.predicates import Spelling, spelt
from tfs_base.memo import Lazy, Memo


class VariableKind(NamedTuple):
    sort: str
    properties: dict[str, str]


class Naming:
    """With `maps`, variables go through the grammar's VPM if it has one. Without, they keep their own properties."""

    def __init__(
        self, values: Values, vpm: Vpm | None, variable_type: int, skolem: Path, *, maps: bool, is_bare: bool
    ) -> None:
        self._values = values
        self._lattice = lattice = values.lattice
        self._vpm = vpm if maps else None
        self._skolem = skolem
        self._maps = maps
        self._has_bare_predicates = is_bare and maps
        self._predicates: Memo[Constant, str] = Memo()
        self.kinds: Memo[tuple[Constant, ...], VariableKind] = Memo()  # by the types under a variable
        self.type_names: Lazy[int, str] = Lazy(values.name)
        self.is_variable: Lazy[int, bool] = Lazy(lambda type_: lattice.subsumes(variable_type, type_))

    def predicate(self, constant: Constant) -> str:
        """It compares as PyDelphin's do, without its case or its `_rel`, and is written as the grammar has it."""
        return self._predicates.get(constant) or self._predicates.keep(constant, self._new_predicate(constant))

    def _new_predicate(self, constant: Constant) -> str:
        written = self._values.name(constant)
        bare = written[: -len("_rel")] if written.lower().endswith("_rel") else written
        if self._has_bare_predicates:
            return spelt(bare.lower(), Spelling(bare, is_quoted=False))
        return spelt(bare.lower(), Spelling(written, isinstance(constant, str)))

    def new_kind(self, key: tuple[Constant, ...], space: Workspace, variable: int) -> VariableKind:
        description = self._values.describe(space.type_of(variable), self._leaves(space, variable))
        if self._vpm:
            description = self._vpm.map_variable(description)
        return self.kinds.keep(key, VariableKind(self._sort_name(description), self._values.spelt(description)))

    def _sort_name(self, description: Description) -> str:
        """A number follows, so the name can't end in a digit."""
        sort = description.sort
        if isinstance(sort, str):
            return sort
        if not self._maps:
            return self._values.sorts.letter(sort) or "u"
        name = self._lattice.name(self._lattice.supertypes(sort)[0]).rstrip("0123456789")
        return name if name.replace("-", "").replace("_", "").isalnum() else "u"

    def _leaves(self, space: Workspace, variable: int) -> dict[str, Constant]:
        """The values under a variable that have no features, by their dotted paths."""
        features = self._lattice.features
        leaves: dict[str, Constant] = {}
        waiting = [(features[each], value) for each, value in space.arcs(variable).items() if each not in self._skolem]
        for path, node in waiting:
            arcs = space.arcs(node)
            waiting += [(f"{path}.{features[each]}", value) for each, value in arcs.items()]
            if not arcs:
                text = self._lattice.text(space.type_of(node))
                leaves[path] = space.type_of(node) if text is None else text
        return leaves
