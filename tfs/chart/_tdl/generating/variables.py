"""An input's variables as nodes: through the VPM backwards, each with a Skolem string.

The string is the variable's name, so that a clash of two reads `"x3"` and `"x8"`. The two sides of a `qeq` get the same
one, since the type `qeq` of most grammars equates them.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from delphin.mrs import MRS

from hierarchies.internal import TOP
from tfs.chart._generating.goal import Obstacle
from tfs.chart._tdl.generating.interface import Interface
from tfs.chart._tdl.semantics import SignSemantics
from tfs.internal import Workspace
from tfs.mrs.elements import letter_of
from tfs.mrs.logon import Constant
from tfs_base.graphs import components
from tfs_base.suggestions import suggestion


class VariableWriter:
    """For one grammar. Threads share it."""

    def __init__(self, semantics: SignSemantics, interface: Interface) -> None:
        self._semantics = semantics
        self._settings = semantics.settings
        self._values = semantics.values
        self._interface = interface
        self._given = semantics.vpm.values_given() if semantics.vpm else None

    def stands_for_constant(self, name: str, properties: Mapping[str, str]) -> bool:
        """An MRS has constants only in CARG, so one in another role is written as a variable with that SORT."""
        is_own = self._given is not None and "SORT" in self._given
        return list(properties) == ["SORT"] and letter_of(name) in ("u", "i") and not is_own

    def obstacles(self, name: str, properties: Mapping[str, str]) -> Iterator[Obstacle]:
        """The properties and values that no MRS of this grammar has."""
        for key, value in properties.items():
            known = self._given
            if known is None:
                if self._settings.path_of(key) is None:
                    yield Obstacle(f"the property {key}", name, suggestion(key, self._settings.lattice.feature_ids))
            elif key.upper() not in known:
                yield Obstacle(f"the property {key}", name, suggestion(key, known) or _listed(sorted(known)))
            elif not self._is_among(name, key, value, given := known[key.upper()]):
                yield Obstacle(f"the value {value} for the {key}", name, _listed(sorted(given or ())))

    def _is_among(self, name: str, key: str, value: str, given: set[str] | None) -> bool:
        if given is None or value in given:
            return True
        sort = letter_of(name)
        return any(self._interface.inner_value_subsumes(sort, key, value, each) for each in given)

    def alternatives_to_defaults(self, name: str, properties: Mapping[str, str]) -> dict[str, list[str]]:
        """For each property that the VPM supplies, the values that would make the variable another."""
        sort = letter_of(name)
        as_it_is = self._interface.inner(sort, properties)
        alternatives = {}
        for keys in self._interface.defaults(sort, properties).values():
            for key in keys:
                values = sorted((self._given or {}).get(key) or ())
                alternatives[key] = [
                    value for value in values if self._interface.inner(sort, {**properties, key: value}) != as_it_is
                ]
        return alternatives

    def node(self, space: Workspace, name: str, properties: Mapping[str, str], skolem: str) -> int:
        """0 if no variable of the grammar has that sort and those properties. Call it inside `with lender`."""
        description = self._interface.inner(letter_of(name), properties)
        node = space.load(space.tables.constraint(self._values.sorts.of_input(description.sort)))
        for key, value in description.properties.items():
            if not self._put(space, node, self._settings.path_of(key), value):
                return 0
        return node if self._put(space, node, self._semantics.skolem, skolem) else 0

    def _put(self, space: Workspace, node: int, path: tuple[int, ...] | None, value: Constant) -> bool:
        """A VPM may name a path that its grammar lacks, and then says nothing."""
        if path is None:
            return True
        for feature in path:
            node = node and space.extend(node, feature)
        type_ = self._settings.lattice.string(value) if isinstance(value, str) else value
        return bool(node) and space.narrow(node, type_ or TOP)


def skolem_strings(mrs: MRS) -> dict[str, str]:
    """For each variable, its name, or that of a handle which constraints tie it to."""
    strings = {name: name for name in mrs.variables}
    for constraints in components(mrs.hcons, lambda constraint: (constraint.hi, constraint.lo)):
        for hi, _kind, lo in constraints:
            strings[hi] = strings[lo] = constraints[0].lo
    return strings


def _listed(names: list[str]) -> str:
    return f"it has {', '.join(names)}" if names else ""
