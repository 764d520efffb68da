"""Reading a shape off a rule's feature structures. They are needed only here; rewriting works on MRSs and type meets.

The structures are well-formed, so a relation has every role of its type and a variable every property of its type,
whether the rule writes them or not.
"""

from __future__ import annotations

from hierarchies.internal import TOP
from tfs import FeatureStructure
from tfs.internal.tdl import COPY_MARK, Body, TdlCore
from tfs.mrs.geometry import Geometry
from tfs.mrs.logon._properties import is_within
from tfs.mrs.logon._read_overrides import OverrideReader
from tfs.mrs.logon._rule_structure import CONSTANT_ROLES, ROOT, RuleStructure, no_roles
from tfs.mrs.logon._shape import (
    ConstraintShape,
    Exported,
    PartShape,
    RelationShape,
    RoleOverrideShape,
    RuleShape,
    VariableShape,
)
from tfs.mrs.logon._split import split_rule
from tfs.mrs.logon._values import Flag, Values
from tfs_base.errors import GrammarError

_PARTS = ("CONTEXT", "INPUT", "FILTER", "OUTPUT")
_FLAGS: tuple[Flag, ...] = ("SUBSUME", "EQUAL")  # of a node that is in both lists, the later counts


def read_shape(core: TdlCore, geometry: Geometry, values: Values, name: str, texts: list[Body]) -> RuleShape:
    """Expand the two halves of a rule, and read them."""
    halves = split_rule(texts, geometry, values)
    body = RuleStructure(core, values, core.satisfy(f"the rule {name}", halves.body, TOP, []))
    flags = body.follow(ROOT, "FLAGS")
    if not flags:
        raise GrammarError(core.place(texts[0]).error(f"the instance {name} is no transfer rule"))
    overrides = RuleStructure(core, values, core.satisfy(f"the output of the rule {name}", halves.overrides, TOP, []))
    override_reader = OverrideReader(overrides, halves, geometry)
    reader = _ShapeReader(body, override_reader, geometry, flags)
    is_ace = values.dialect.is_ace
    optional = body.value(flags, "OPTIONAL") == ("+",)
    permutes = optional if is_ace else not body.is_empty(flags, "flags")
    block = body.value(flags, "BLOCK")
    trigger = body.value(flags, "TRIGGER")
    shape = RuleShape(
        context=reader.part("CONTEXT"),
        input=reader.part("INPUT"),
        filter=reader.part("FILTER"),
        output=reader.part("OUTPUT"),
        variables=reader.variables,
        constants=reader.constants,
        overrides=override_reader.on_relations(),
        hook_overrides=reader.hook_overrides(),
        copies=reader.copies(halves.copies),
        shared=reader.shared_properties(),
        conditional=reader.conditional_variables(halves.mentioned) if is_ace else [],
        optional=optional,
        first_only=not permutes or body.value(flags, "PERMUTE") == ("-",),
        block=block if isinstance(block, str) else None,
        trigger=trigger if isinstance(trigger, str) else None,
    )
    if _is_empty(shape) and reader.has_plain_hooks():
        message = f"the rule {name} is empty: it has no relation and no constraint, so it would match for ever"
        hint = f"they are sought in each part's {geometry.relations}, {geometry.hcons} and {geometry.icons}"
        raise GrammarError(core.place(texts[0]).error(message, hint=hint))
    return shape


def rule_body(core: TdlCore, geometry: Geometry, values: Values, name: str, texts: list[Body]) -> FeatureStructure:
    """The structure of a rule without its overrides."""
    return core.satisfy(name, split_rule(texts, geometry, values).body, TOP, [])


def rule_overrides(core: TdlCore, geometry: Geometry, values: Values, name: str, texts: list[Body]) -> FeatureStructure:
    return core.satisfy(name, split_rule(texts, geometry, values).overrides, TOP, [])


def _is_empty(shape: RuleShape) -> bool:
    """Whether a rule neither seeks nor does anything, if its top and its index are left aside."""
    if (
        shape["block"] is not None
        or shape["trigger"] is not None
        or any(variable["flag"] for variable in shape["variables"])
    ):
        return False
    parts = [part for part in (shape["context"], shape["input"], shape["filter"], shape["output"]) if part]
    return not any(map(_has_members, parts))


def _has_members(part: PartShape) -> bool:
    return bool(part["relations"] or part["qeqs"] or part["constraints"])


class _ShapeReader:
    """Reads the parts off a body, and numbers the variables and the constants as it meets them."""

    def __init__(self, body: RuleStructure, override_reader: OverrideReader, geometry: Geometry, flags: int) -> None:
        self.variables: list[VariableShape] = []
        self.constants: list[Exported] = []
        self._body = body
        self._override_reader = override_reader
        self._overrides = override_reader.structure
        self._geometry = geometry
        self._lattice = body.values.lattice
        self._is_ace = body.values.dialect.is_ace
        self._paths = body.values.paths
        self._no_roles = no_roles(geometry)
        self._variable_numbers: dict[int, int] = {}
        self._constant_numbers: dict[int, int] = {}
        self._flagged = {node: flag for flag in _FLAGS for node in body.members(flags, flag)}

    # Parts

    def part(self, name: str) -> PartShape | None:
        """None for a part that is ignored."""
        part = self._body.follow(ROOT, name)
        if not part or self._is_ignored(name, part):
            return None
        shape = PartShape(
            top=self._variable_under(part, self._geometry.top),
            index=self._variable_under(part, self._geometry.index),
            relations=[self._relation(node) for node in self._relations(name)],
            qeqs=[],
            constraints=[],
        )
        self._add_handle_constraints(name, shape)
        self._add_individual_constraints(name, shape)
        if name == "FILTER" and self._is_ace:
            shape.update({"top": None, "index": None})
            return shape if _has_members(shape) else None
        return shape

    def _is_ignored(self, name: str, part: int) -> bool:
        if self._is_ace or (name == "OUTPUT" and self._override_reader.on_hook()):
            return False
        return self._body.is_empty(part, "mrs")

    def _relations(self, part: str) -> list[int]:
        return self._body.members(ROOT, f"{part}.{self._geometry.relations}")

    def _relation(self, relation: int) -> RelationShape:
        constants = {}
        roles = {}
        for role, node in self._body.arcs(relation).items():
            if role in CONSTANT_ROLES:
                constants[role] = self._constant(node)
            elif role not in self._no_roles:
                roles[role] = self._variable(node)
        return RelationShape(predicate=constants.get("PRED"), carg=constants.get("CARG"), roles=roles)

    def has_plain_hooks(self) -> bool:
        """Whether no part says anything about its top or its index."""
        paths = [f"{part}.{path}" for part in _PARTS for path in (self._geometry.top, self._geometry.index)]
        halves = (self._body, self._overrides)
        return all(half.is_plain(half.follow(ROOT, path), path) for half in halves for path in paths)

    # Constraints. A constraint's kind is its type, which for OUTPUT may be among the overrides.

    def _add_handle_constraints(self, part: str, shape: PartShape) -> None:
        geometry = self._geometry
        qeq = self._lattice.lookup("qeq")
        for node, written in self._constraints(f"{part}.{geometry.hcons}", geometry.hi):
            if qeq and not self._lattice.meet(qeq, written or self._body.type(node)):
                shape["constraints"].append(self._constraint(node, written, individual=False))
                continue
            hi = self._variable_under(node, geometry.hi)
            lo = self._variable_under(node, geometry.lo)
            if hi is not None and lo is not None:
                shape["qeqs"].append((hi, lo))

    def _add_individual_constraints(self, part: str, shape: PartShape) -> None:
        for node, written in self._constraints(f"{part}.{self._geometry.icons}", self._geometry.icons_left):
            shape["constraints"].append(self._constraint(node, written, individual=True))

    def _constraints(self, path: str, end: str) -> list[tuple[int, int | None]]:
        """Each member of a list, and the kind that the overrides give it, if they give one."""
        kinds = {}
        for position, node in enumerate(self._overrides.members(ROOT, path)):
            if not self._is_any_kind(self._overrides.type(node), end):
                kinds[position] = self._overrides.type(node)
        return [(node, kinds.get(position)) for position, node in enumerate(self._body.members(ROOT, path))]

    def _is_any_kind(self, type_: int, end: str) -> bool:
        return self._lattice.subsumes(type_, self._paths.introducer(end))

    def _constraint(self, node: int, written: int | None, *, individual: bool) -> ConstraintShape:
        geometry = self._geometry
        left, right = (geometry.icons_left, geometry.icons_right) if individual else (geometry.hi, geometry.lo)
        return ConstraintShape(
            individual=individual,
            kind=self._new_constant(self._body.export(written)) if written else self._constant(node),
            any_kind=self._is_any_kind(self._body.type(node), left),
            left=self._end(node, left),
            right=self._end(node, right),
        )

    def _end(self, constraint: int, feature: str) -> int:
        """An end that the rule leaves out is a variable that occurs nowhere else."""
        if (number := self._variable_under(constraint, feature)) is not None:
            return number
        sort = self._body.export(self._body.values.sorts.of_rule(self._paths.vacuous(feature)))
        self.variables.append(VariableShape(sort=sort, properties={}, flag=None, property_flags={}))
        return len(self.variables) - 1

    # Constants and variables

    def _constant(self, node: int) -> int:
        if node not in self._constant_numbers:
            self._constant_numbers[node] = self._new_constant(self._body.exported(node))
        return self._constant_numbers[node]

    def _new_constant(self, value: Exported) -> int:
        self.constants.append(value)
        return len(self.constants) - 1

    def _variable_under(self, node: int, path: str) -> int | None:
        value = self._body.follow(node, path)
        return None if value is None else self._variable(value)

    def _variable(self, node: int) -> int:
        if node not in self._variable_numbers:
            self._variable_numbers[node] = len(self.variables)
            self.variables.append(self._variable_shape(node))
        return self._variable_numbers[node]

    def _variable_shape(self, node: int) -> VariableShape:
        body = self._body
        return VariableShape(
            sort=body.sort(node),
            properties={path: body.export(value) for path, value in body.properties(node).items()},
            flag=self._flagged.get(node),
            property_flags=self._property_flags(node),
        )

    def _property_flags(self, variable: int) -> dict[str, Flag]:
        """A flag on a nested value, such as all of `E`, holds for what the rule says under it too."""
        arcs = self._body.property_arcs(variable)
        listed = {arc.path: self._flagged[arc.node] for arc in arcs if arc.node in self._flagged}
        inherited = {}
        for start, flag in listed.items():
            for arc in arcs:
                if is_within(arc.path, start) and self._body.type(arc.node) != self._paths.vacuous(arc.path):
                    inherited[arc.path] = flag
        return inherited | listed

    # What is shared. These are to be asked when the parts have been read.

    def shared_properties(self) -> list[list[tuple[int, str]]]:
        """For each value that several arcs lead to, the variables that have it, and its path in each."""
        places: dict[int, list[tuple[int, str]]] = {}
        ways_in: dict[int, set[tuple[int, str]]] = {}
        for variable, number in self._variable_numbers.items():
            for arc in self._body.property_arcs(variable):
                places.setdefault(arc.node, []).append((number, arc.path))
                ways_in.setdefault(arc.node, set()).add((arc.parent, arc.feature))
        return [places[node] for node, ways in ways_in.items() if len(ways) > 1]

    def copies(self, marked: list[int]) -> dict[int, int]:
        """For each relation of OUTPUT that is a copy, its original's position among those of CONTEXT and INPUT."""
        context = self._relations("CONTEXT")
        sought = context + self._relations("INPUT")
        mark = self._lattice.lookup(COPY_MARK)
        copies = {}
        for position, relation in enumerate(self._relations("OUTPUT")):
            is_marked = position in marked or (mark and self._lattice.subsumes(mark, self._body.type(relation)))
            if is_marked and len(context) + position < len(sought):
                copies[position] = len(context) + position
            elif relation in sought:
                copies[position] = sought.index(relation)
        return copies

    def conditional_variables(self, mentioned: set[str]) -> list[int]:
        """Those that are roles in CONTEXT or INPUT, and that the rule's own text doesn't reach through OUTPUT."""
        body = self._body
        sought = self._relations("CONTEXT") + self._relations("INPUT")
        roles = {node for relation in sought for node in body.arcs(relation).values()}
        written = {body.follow(ROOT, path) for path in mentioned}
        return [number for node, number in self._variable_numbers.items() if node in roles and node not in written]

    def hook_overrides(self) -> dict[int, RoleOverrideShape]:
        """The overrides of OUTPUT's top and index, by the numbers of those variables."""
        numbered = {}
        for path, override in self._override_reader.on_hook().items():
            if (number := self._variable_under(ROOT, path)) is not None:
                numbered[number] = override
        return numbered
