"""A LOGON rule ready for use: its shape with its own strings put in, and types as numbers."""

from __future__ import annotations

from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.internal.tdl import filled_in
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._keys import key_of
from tfs.mrs.logon._shape import (
    Exported,
    OverrideShape,
    PartShape,
    RelationShape,
    RoleOverrideShape,
    RuleShape,
    VariableShape,
)
from tfs.mrs.logon._values import Description, Flag, Values


class LogonVariable(NamedTuple):
    """A variable of a rule, which takes one variable of the MRS."""

    description: Description
    flag: Flag | None  # the list under FLAGS that has the variable itself, which tests its sort
    property_flags: dict[str, Flag]  # the same for those of its properties that are in one


class LogonPattern(NamedTuple):
    """A relation of a rule. It gives the rule's constants and variables by their numbers."""

    predicate: int | None
    carg: int | None
    roles: tuple[tuple[str, int], ...]  # the label is one of them
    key: Constant  # only a relation with this key can match


class ConstraintPattern(NamedTuple):
    """An individual constraint of a rule, or a handle constraint that is no qeq."""

    individual: bool
    kind: int  # the number of a constant, such as `topic`
    any_kind: bool  # that is the type of all such constraints, so it also takes kinds that the grammar lacks
    left: int
    right: int


class LogonPart(NamedTuple):
    """CONTEXT, INPUT, FILTER or OUTPUT. It gives the rule's variables by their numbers."""

    hook_top: int | None
    hook_index: int | None
    relations: list[LogonPattern]
    qeqs: list[tuple[int, int]]
    constraints: list[ConstraintPattern]


class VariableOverride(NamedTuple):
    vacuous: Description  # the properties that are only added where they are missing
    written: Description


class RelationOverride(NamedTuple):
    """What is written over one relation of the output. A constant that is None is left as it is."""

    predicate: Constant | None
    carg: Constant | None
    roles: dict[str, VariableOverride]


class LogonRule:
    """An empty part is None."""

    def __init__(self, number: int, name: str, shape: RuleShape, strings: tuple[str, ...], values: Values) -> None:
        self.number = number
        self.name = name
        filler = _ShapeFiller(strings, values)

        # A tag makes a constant act as a variable: all its uses have the same number, and take the same value.
        self.constants = [filler.constant(each) for each in shape["constants"]]
        self.variables = [filler.variable(each) for each in shape["variables"]]
        self.context = _part(shape["context"], self.constants)
        self.input = _part(shape["input"], self.constants)
        self.filter = _part(shape["filter"], self.constants)
        self.output = _part(shape["output"], self.constants)
        self.shared = shape["shared"]  # for each tag on properties, its places: each a variable and a path
        self.conditional = shape["conditional"]  # the variables that are left out of the output unless they matched

        # Both go by position among the relations of OUTPUT. A copy gives its original's place in the match.
        self.overrides = [filler.override(each) for each in shape["overrides"]]
        self.copies = shape["copies"]
        self.hook_overrides = {
            number: filler.variable_override(each) for number, each in shape["hook_overrides"].items()
        }

        self.optional = shape["optional"]  # the MRS also goes on unchanged
        self.first_only = shape["first_only"]  # only its first match counts
        self.block: str | None = None  # why an MRS that it matches is to be given up
        if shape["block"] is not None:
            self.block = str(filler.constant(shape["block"]))
        self.trigger = filled_in(shape["trigger"], strings)  # the name of the empty word that it offers a generator


def _part(shape: PartShape | None, constants: list[Constant]) -> LogonPart | None:
    if shape is None:
        return None
    patterns = [_pattern(relation, constants) for relation in shape["relations"]]
    constraints = [ConstraintPattern(**constraint) for constraint in shape["constraints"]]
    return LogonPart(shape["top"], shape["index"], patterns, shape["qeqs"], constraints)


def _pattern(shape: RelationShape, constants: list[Constant]) -> LogonPattern:
    predicate = shape["predicate"]
    key = TOP if predicate is None else key_of(constants[predicate])
    return LogonPattern(predicate, shape["carg"], tuple(shape["roles"].items()), key)


class _ShapeFiller:
    """Turns the exported types and placeholders of a shape into one rule's values."""

    def __init__(self, strings: tuple[str, ...], values: Values) -> None:
        self._strings = strings
        self._values = values

    def constant(self, exported: Exported) -> Constant:
        filled = filled_in(exported, self._strings)
        return filled if isinstance(filled, str) else self._values.lattice.restore(filled)

    def variable(self, shape: VariableShape) -> LogonVariable:
        description = self._description(shape["sort"], shape["properties"])
        return LogonVariable(description, shape["flag"], shape["property_flags"])

    def override(self, shape: OverrideShape) -> RelationOverride:
        roles = {role: self.variable_override(variable) for role, variable in shape["roles"].items()}
        return RelationOverride(self._unless_vague(shape["predicate"]), self._unless_vague(shape["carg"]), roles)

    def variable_override(self, shape: RoleOverrideShape) -> VariableOverride:
        sort = shape["sort"]
        return VariableOverride(self._description(sort, shape["vacuous"]), self._description(sort, shape["written"]))

    def _unless_vague(self, exported: Exported | None) -> Constant | None:
        if exported is None:
            return None
        constant = self.constant(exported)
        return None if constant in self._values.vague else constant

    def _description(self, sort: Exported, properties: dict[str, Exported]) -> Description:
        values = {name: self.constant(value) for name, value in properties.items()}
        return self._values.describe(self.constant(sort), values)
