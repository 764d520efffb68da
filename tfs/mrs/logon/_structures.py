"""An MRS as a structure of a LOGON grammar."""

from __future__ import annotations

from delphin.mrs import EP, MRS

from hierarchies.internal import TOP
from tfs import FeatureStructure
from tfs.internal.tdl import TdlCore
from tfs.mrs._structure_writer import StructureWriter
from tfs.mrs.elements import letter_of
from tfs.mrs.geometry import Geometry, MrsStructure
from tfs.mrs.logon._properties import is_nested
from tfs.mrs.logon._values import Values


def logon_structure(mrs: MRS, core: TdlCore, values: Values, geometry: Geometry) -> MrsStructure:
    """Results needn't be well-formed (a `u` may have a TENSE), so the structure is put together as it is."""
    writer = _LogonWriter(core, values, geometry, mrs.variables)
    root = writer.mrs(top=mrs.top, index=mrs.index, relations=mrs.rels, hcons=mrs.hcons, icons=mrs.icons)
    structure = writer.space.snapshot(root, FeatureStructure)
    return writer.with_variables(structure, root, {name: writer.variable(name) for name in mrs.variables})


class _LogonWriter(StructureWriter[EP]):
    """A variable's type is its letter, and a relation has its predicate under `PRED`."""

    def __init__(self, core: TdlCore, values: Values, geometry: Geometry, variables: dict[str, dict[str, str]]) -> None:
        self._lattice = core.hierarchy
        self._values = values
        super().__init__(core.tables.acquire(), geometry, mrs_type=self._type("mrs"), qeq_type=self._type("qeq"))
        self._variables = {name: self._new_variable(name, properties) for name, properties in variables.items()}

    def variable(self, name: str) -> int:
        return self._variables[name]

    def string(self, text: str) -> int:
        return self.space.leaf(self._lattice.string(text))

    def relation(self, relation: EP) -> int:
        values = {"PRED": self._value(relation.predicate), self.geometry.label: self.variable(relation.label)}
        for role, value in relation.args.items():
            values[role] = self.string(value) if role == "CARG" else self.variable(value)
        return self.node(self._type("relation"), values)

    def node(self, type_: int, values: dict[str, int]) -> int:
        """A name may be a dotted path. A node on the way has its own type, or the one that its features need."""
        if not is_nested(values):
            return super().node(type_, values)
        arcs: dict[str, dict[str, int]] = {"": {}}  # of each node on the way, by its path
        for path, value in values.items():
            while path:
                path, _, feature = path.rpartition(".")
                arcs.setdefault(path, {}).setdefault(feature, value)
        for path in sorted(arcs.keys() - {""}, key=len, reverse=True):
            parent, _, feature = path.rpartition(".")
            arcs[parent][feature] = self._inner_node(values.get(path), arcs[path])
        return super().node(type_, arcs[""])

    def _inner_node(self, own_value: int | None, arcs: dict[str, int]) -> int:
        type_ = TOP if own_value is None else self.space.type_of(own_value)
        for feature in arcs:
            type_ = self._lattice.meet(type_, self._values.paths.introducer(feature)) or type_
        if "LIST" in arcs and self._values.paths.introducer("LAST") == type_ != TOP:
            arcs["LAST"] = self._end_of(arcs["LIST"])
        return super().node(type_, arcs)

    def _end_of(self, list_: int) -> int:
        while rest := self.space.arc(list_, self.feature("REST")):
            list_ = rest
        return list_

    # A constraint's kind is its type, if the grammar has that type. Otherwise it is a string in the constraint.

    def _handle_constraint(self, hi: str, relation: str, lo: str) -> int:
        typed = self._typed_constraint(relation, {self.geometry.hi: hi, self.geometry.lo: lo})
        return typed or super()._handle_constraint(hi, relation, lo)

    def _individual_constraint(self, left: str, relation: str, right: str) -> int:
        typed = self._typed_constraint(relation, {self.geometry.icons_left: left, self.geometry.icons_right: right})
        return typed or super()._individual_constraint(left, relation, right)

    def _typed_constraint(self, kind: str, ends: dict[str, str]) -> int | None:
        type_ = self._lattice.lookup(kind)
        if not type_ or not all(self._lattice.subsumes(self._values.paths.introducer(end), type_) for end in ends):
            return None
        return self.node(type_, {feature: self.variable(name) for feature, name in ends.items()})

    def _new_variable(self, name: str, properties: dict[str, str]) -> int:
        values = {feature: self._value(value) for feature, value in properties.items()}
        sort = self._values.type(letter_of(name))
        return self.node(self._values.sorts.of_input(sort), values)

    def _value(self, name: str) -> int:
        type_ = self._lattice.lookup(name)
        return self.space.leaf(type_) if type_ else self.string(name)

    def _type(self, name: str) -> int:
        return self._lattice.lookup(name) or TOP
