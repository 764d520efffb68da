"""Semantics as one feature structure: an `mrs`, or just its liszt."""

from __future__ import annotations

import re
from collections import Counter

from hierarchies.internal import BOTTOM, TOP
from tfs import FeatureStructure, UnificationError
from tfs.internal import Graph, Workspace, adopted, clash_diagnostic, members, with_lasting_types
from tfs.internal.cuf import GoalSearch, Template
from tfs.mrs._structure_writer import StructureWriter
from tfs.mrs.cuf.nodes import SkolemNodes, VariableReader
from tfs.mrs.cuf.semantics import Constraint, Relation, Semantics, Variable
from tfs.mrs.cuf.vocabulary import Unreadable, Vocabulary
from tfs.mrs.elements import Text
from tfs.mrs.geometry import CUF_GEOMETRY, MrsStructure
from tfs_base.errors import GrammarError, Location

__all__ = ["add_context", "from_graph", "from_structure", "from_term", "is_declared", "to_structure"]

_MRS_VARIABLE = re.compile(r"(?P<letter>[EHIPUX])(?P<number>[0-9]{0,9})")

# Reading


def from_term(start: Location, vocabulary: Vocabulary) -> Semantics:
    """Read CUF. A variable written like an MRS's (`X4`, `E`) keeps its name or its letter."""
    template = _only_solution(start, vocabulary)
    nodes = SkolemNodes(vocabulary, {})
    (root,), written, _ = template.instantiate(nodes.space)
    reader = _MrsReader(nodes, root)
    for name, node in written.items():
        found = _MRS_VARIABLE.fullmatch(name)
        if found:
            reader.preferred[node] = _preferred_name(found, nodes.space.type_of(node), vocabulary)
    return reader.semantics()


def _only_solution(start: Location, vocabulary: Vocabulary) -> Template:
    core = vocabulary.core
    try:
        template = core.compile(core.reader(start, core.limits), start, vocabulary.language)
        if not template.goals:
            return template
        core.only(template, start)
        return next(GoalSearch(core, template).templates())
    except UnificationError as error:
        raise GrammarError(
            clash_diagnostic(clash, "nothing satisfies this input: ", start.error("")) for clash in error.clashes
        ) from None


def _preferred_name(written: re.Match[str], type_: int, vocabulary: Vocabulary) -> str:
    """The name as it was written, unless its letter would say something false of the type. Then, just a true letter."""
    letter = written["letter"].lower()
    true_letter = vocabulary.new_letter(type_)
    fits_type = vocabulary.signature.subsumes(vocabulary.letter_type(letter), type_)
    if fits_type and (letter == "h") == (true_letter == "h"):
        return letter + written["number"]
    return true_letter


def from_structure(structure: FeatureStructure, vocabulary: Vocabulary) -> Semantics:
    return from_graph(with_lasting_types(adopted(vocabulary.core, structure)), vocabulary)


def from_graph(graph: Graph, vocabulary: Vocabulary) -> Semantics:
    """A string that is a variable's property is held by its number, so the caller must see that this lasts."""
    nodes = SkolemNodes(vocabulary, {})
    return _MrsReader(nodes, nodes.space.load(graph)).semantics()


def add_context(semantics: Semantics, terms: list[FeatureStructure], vocabulary: Vocabulary) -> None:
    """Add a variable for each description of the dialogue."""
    nodes = SkolemNodes(vocabulary, semantics.variables)
    roots = [nodes.space.load(with_lasting_types(term)) for term in terms]
    shared = []
    for root in roots:
        shared += _shared_nodes(nodes.space, root)
    reader = VariableReader(nodes, shared=shared)
    semantics.context += map(reader.name, roots)
    semantics.variables.update(reader.found)


def _shared_nodes(space: Workspace, root: int) -> list[int]:
    """The nodes under a root that several arcs lead to."""
    uses = Counter(value for node in space.reachable([root]) for value in space.arcs(node).values())
    return [node for node, count in uses.items() if count > 1]


class _MrsReader(VariableReader):
    """Takes the structure under a root apart. Its variables are numbered in the order of reading."""

    def __init__(self, nodes: SkolemNodes, root: int) -> None:
        super().__init__(nodes, shared=_shared_nodes(nodes.space, root))
        self._root = root
        self._vocabulary = nodes.vocabulary
        self._signature = nodes.vocabulary.signature

    def semantics(self) -> Semantics:
        geometry = CUF_GEOMETRY
        parts = self._parts()
        liszt = self._members(parts, geometry.relations)
        hcons = self._members(parts, geometry.hcons)
        context = self._members(parts, geometry.context)
        icons = self._members(parts, geometry.icons)
        top = self.name(parts[geometry.top]) if geometry.top in parts else None
        index = self.name(parts[geometry.index]) if geometry.index in parts else None
        if not all(map(self._is_qeq, hcons)):
            raise Unreadable(f"{geometry.hcons} holds nothing but qeqs", geometry.hcons)
        semantics = Semantics(top, index, relations=[], hcons=[], icons=[], variables=self.found)
        for node in liszt + hcons:  # a qeq may also stand among the relations
            if self._is_qeq(node):
                semantics.hcons.append(self._qeq(node))
            else:
                semantics.relations.append(self._relation(node))
        semantics.icons = [self._individual_constraint(node) for node in icons]
        semantics.context = [self.name(node) for node in context]
        return semantics

    def _parts(self) -> dict[str, int]:
        """The root's values, by the names of their features."""
        geometry = CUF_GEOMETRY
        signature = self._signature
        if signature.subsumes(signature.lists.any, self.space.type_of(self._root)):
            return {geometry.relations: self._root}
        parts = {signature.features[feature]: value for feature, value in self.space.arcs(self._root).items()}
        if geometry.relations not in parts:
            raise Unreadable(f"an input is a list of relations, or an mrs with a {geometry.relations}", "")
        known = {geometry.top, geometry.index, geometry.relations, geometry.hcons, geometry.context, geometry.icons}
        unknown = sorted(parts.keys() - known)
        if unknown:
            raise Unreadable(f"transfer has no use for an mrs's {unknown[0]}, and would lose it", unknown[0])
        return parts

    def _members(self, parts: dict[str, int], name: str) -> list[int]:
        if name not in parts:
            return []
        found = members(self.space, parts[name])
        if found is None:
            raise Unreadable(f"the {name} must be a list with an end", name)
        return found

    def _is_qeq(self, node: int) -> bool:
        return self._signature.subsumes(self._vocabulary.qeq, self.space.type_of(node))

    def _qeq(self, node: int) -> Constraint:
        hi = self.name(self.space.extend(node, self._vocabulary.HARG))
        lo = self.name(self.space.extend(node, self._vocabulary.LARG))
        return Constraint(hi, "qeq", lo)

    def _individual_constraint(self, node: int) -> Constraint:
        def value(feature: str) -> str:
            return self.name(self.space.arc(node, self._signature.any_feature(feature)))

        geometry = CUF_GEOMETRY
        return Constraint(value(geometry.icons_left), str(value(geometry.icons_relation)), value(geometry.icons_right))

    def _relation(self, node: int) -> Relation:
        vocabulary = self._vocabulary
        signature = self._signature
        type_ = signature.meet(self.space.type_of(node), vocabulary.relation)
        if not type_:
            word = signature.name(self.space.type_of(node), bare=True)
            raise Unreadable(f"a liszt holds relations, and {word} is none", word)
        arcs = self.space.arcs(node)
        label = self.name(arcs.pop(vocabulary.HANDEL)) if vocabulary.HANDEL in arcs else self.new_handle()
        args = {self._role(feature): self.name(value, feature) for feature, value in arcs.items()}
        for number in signature.entailed[type_]:
            atom = signature.atoms[number]
            if atom.kind == "predicate":  # an undeclared one
                return Relation(atom.text, BOTTOM, label, args)
        return Relation(vocabulary.predicate(type_, tuple(arcs)), type_, label, args)

    def _role(self, feature: int) -> str:
        """A role that is carried along may stand under its name in lower case: see `_CufWriter`."""
        name = self._vocabulary.role_name(feature)
        is_undeclared = feature >= len(self._signature.feature_ids)
        return name.upper() if is_undeclared and name.upper() in self._signature.feature_ids else name


# Writing


def is_declared(semantics: Semantics, vocabulary: Vocabulary) -> bool:
    """Whether nothing is merely carried along. That is never sure with a SEM-I, where declared names may clash."""
    if vocabulary.letters or any(variable.carried for variable in semantics.variables.values()):
        return False
    for relation in semantics.relations:
        if not relation.type or len(vocabulary.roles(relation.type, relation.args)) < len(relation.args):
            return False
    return True


def to_structure(semantics: Semantics, vocabulary: Vocabulary) -> MrsStructure:
    """An `mrs`. If the semantics breaks the signature, as gold data may, the structure is given as it is."""
    with vocabulary.signature.lender:
        return _as_structure(semantics, vocabulary)


def _as_structure(semantics: Semantics, vocabulary: Vocabulary) -> MrsStructure:
    writer = _CufWriter(vocabulary, semantics.variables)
    root = writer.mrs(
        top=semantics.top,
        index=semantics.index,
        relations=semantics.relations,
        hcons=semantics.hcons,
        icons=semantics.icons,
        context=semantics.context,
    )
    space = writer.space
    for feature, name in ((CUF_GEOMETRY.top, semantics.top), (CUF_GEOMETRY.index, semantics.index)):
        if name:
            value_range = vocabulary.signature.value_range(vocabulary.mrs, writer.feature(feature))
            space.narrow(writer.variable(name), value_range)
    structure = space.freeze(root, FeatureStructure) or space.snapshot(root, FeatureStructure)
    return writer.with_variables(structure, root, {name: writer.variable(name) for name in semantics.variables})


class _CufWriter(StructureWriter[Relation]):
    """A relation's type is its predicate.

    Roles and properties that don't fit the grammar are carried along. A declared feature would narrow the node that
    carries it, so in that case it goes under its name in lower case.
    """

    def __init__(self, vocabulary: Vocabulary, variables: dict[str, Variable]) -> None:
        nodes = SkolemNodes(vocabulary, variables)
        super().__init__(nodes.space, CUF_GEOMETRY, mrs_type=vocabulary.mrs, qeq_type=vocabulary.qeq)
        self._vocabulary = vocabulary
        self._signature = vocabulary.signature
        self._variables = nodes.node
        for name, variable in variables.items():
            if variable.carried:
                self._carry_properties(name, variable)

    def variable(self, name: str) -> int:
        return self.string(name) if isinstance(name, Text) else self._variables[name]

    def string(self, text: str) -> int:
        return self.space.leaf(self._signature.string(text))

    def relation(self, relation: Relation) -> int:
        vocabulary = self._vocabulary
        signature = self._signature
        if relation.type:
            type_ = relation.type
            declared = {role: feature for role, feature, _ in vocabulary.roles(type_, relation.args)}
        else:
            type_ = signature.intern(signature.literal("predicate", relation.predicate))
            declared = {}
        arcs = {vocabulary.HANDEL: self.variable(relation.label)}
        for role, value in relation.args.items():
            feature = declared[role] if role in declared else self._carried_role(role)
            arcs[feature] = self.variable(value)
        return self.space.node(signature.meet(type_, vocabulary.relation), arcs, 0)

    def _carried_role(self, role: str) -> int:
        signature = self._signature
        feature = signature.feature_ids.get(role)
        if feature is None:
            return self.feature(role)
        fits_any_relation = signature.subsumes(signature.domains[feature], self._vocabulary.relation)
        if fits_any_relation and signature.ranges[feature] == TOP:
            return feature
        return self.feature(role.lower())

    def _carry_properties(self, name: str, variable: Variable) -> None:
        arcs = {}
        for key, text in variable.carried.items():
            feature = self.feature(key.lower() if key in self._signature.feature_ids else key)
            arcs[feature] = self.string(text)
        self.space.unify(self._variables[name], self.space.node(TOP, arcs, 0))
