"""Between semantics and a workspace: variables and relations become Skolem nodes, and nodes are read back.

A rule is matched by unification, which would gladly make `x2` and `x5` one node, and so let `see(X, X)` match
`see(x2, x5)`. So each of the input's variables is skolemised: its node gets a label, and the kernel refuses to merge
two nodes with labels. A rule may still add to what is known of a variable. Afterwards, a node's label tells which
variable it is, and a node without one is a new variable.
"""

from __future__ import annotations

from collections.abc import Container, Iterable

from hierarchies.internal import TOP, Atom
from tfs.internal import Graph, Workspace
from tfs.mrs.cuf.semantics import Relation, Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text, free_number

__all__ = ["SkolemNodes", "VariableReader"]


class SkolemNodes:
    """Variables loaded into a new workspace. A node's label is its place in `names`."""

    def __init__(self, vocabulary: Vocabulary, variables: dict[str, Variable]) -> None:
        self.vocabulary = vocabulary
        self.variables = variables
        self.space = space = Workspace(vocabulary.core.tables)
        self.names = ["", *variables]  # labels start at 1
        self.stand_ins: dict[int, Text] = {}  # by type, the string that it stands for
        self._stand_in_types: dict[str, int] = {}
        self.has_undeclared_roles = False  # among the relations that have been given nodes
        node: dict[str, int] = {}
        referring = []
        for label, (name, variable) in enumerate(variables.items(), 1):
            node[name] = address = space.load(variable.graph or self._new_graph(variable))
            if not variable.constant:  # all uses of one constant are one object
                space.skolemise(address, label)
            if variable.refers:
                referring.append(name)
        self.node = node  # by name
        self.starts = list(node.values())  # the address at which each was loaded, in rising order
        if referring:
            self._link_references(referring)
        self.limit = space.top  # variables lie below this address

    def _new_graph(self, variable: Variable) -> Graph:
        """A variable's graph, which it keeps. Where it refers to another variable, the graph has an empty node."""
        space = self.space
        mark = space.mark()
        arcs = {}
        for feature, value in variable.features.items():
            arcs[feature] = space.leaf(value if isinstance(value, int) else TOP)
        variable.constant = bool(self.vocabulary.signature.constant(variable.type))
        variable.graph = graph = space.snapshot(space.node(variable.type, arcs, 0), Graph)
        space.undo(mark)
        return graph

    def _link_references(self, referring: list[str]) -> None:
        space = self.space
        for name in referring:
            for feature, value in self.variables[name].features.items():
                if isinstance(value, str):
                    space.unify(space.arc(self.node[name], feature), self.node[value])
        self.node = {name: space.find(address) for name, address in self.node.items()}

    def string(self, text: str) -> int:
        """A string's type. One that the grammar never mentions gets a stand-in, so that a corpus adds no types."""
        signature = self.vocabulary.signature
        if Atom("string", text) in signature.axioms.numbers:
            return signature.string(text)
        if text not in self._stand_in_types:
            stand_in = signature.string(f"\0{len(self._stand_in_types)}")
            self._stand_in_types[text] = stand_in
            self.stand_ins[stand_in] = Text(text)
        return self._stand_in_types[text]

    def relation(self, relation: Relation, label: int) -> int:
        """A new node for a relation, with its declared roles. `label` is the node's Skolem label, not the handle."""
        vocabulary = self.vocabulary
        node = self.node
        args = relation.args
        arcs = {}
        if self.variables[relation.label] is not vocabulary.unwritten:
            arcs[vocabulary.HANDEL] = node[relation.label]
        roles = vocabulary.roles(relation.type, args)
        if len(roles) < len(args):
            self.has_undeclared_roles = True
        for role, feature, _ in roles:
            value = args[role]
            arcs[feature] = self.space.leaf(self.string(value)) if isinstance(value, Text) else node[value]
        return self.space.node(relation.type or vocabulary.relation, arcs, label)


class VariableReader:
    """Reads nodes back as variables. The new ones are named, and collect in `found`.

    Arcs that lead to an `omitted` node are left out. A feature's value becomes a variable of its own if it has
    features or is `shared`; otherwise it is just a type.
    """

    def __init__(self, nodes: SkolemNodes, omitted: Container[int] = (), *, shared: Iterable[int] = ()) -> None:
        self.nodes = nodes
        self.space = nodes.space
        self.omitted = omitted
        self.found: dict[str, Variable] = {}
        self.preferred: dict[int, str] = {}  # names, or just letters, that the user gave to nodes
        self._shared = set(shared)
        self._names: dict[int, str] = {}
        self._undescribed: list[tuple[str, int]] = []  # new names and their nodes
        self._last_number = 0

    def new_name(self, letter: str) -> str:
        if self._last_number:
            self._last_number += 1
        else:
            self._last_number = free_number([*self.nodes.variables, *self.preferred.values()])
        return f"{letter}{self._last_number}"

    def new_handle(self) -> str:
        """A label for a relation that has none."""
        name = self.new_name("h")
        self.found[name] = self.nodes.vocabulary.unwritten
        return name

    def name(self, node: int, feature: int | None = None) -> str:
        """The value of a role: a variable's name, or a string."""
        name = self._name(self.space.find(node), feature)
        if self._undescribed:
            self._describe_new_variables()
        return name

    def reread(self, name: str) -> Variable:
        """An input variable as it is now. If nothing has changed, it is the same object."""
        variable = self._variable(self.space.find(self.nodes.node[name]), self.nodes.variables[name])
        if self._undescribed:
            self._describe_new_variables()
        return variable

    def _describe_new_variables(self) -> None:
        while self._undescribed:
            name, node = self._undescribed.pop()
            self.found[name] = self._variable(node, None)

    def _name(self, node: int, feature: int | None) -> str:
        names = self.nodes.names
        label = self.space.label(node)
        if 0 < label < len(names):
            return names[label]
        if node in self._names:
            return self._names[node]
        signature = self.nodes.vocabulary.signature
        type_ = self.space.type_of(node)
        name = None
        constant = signature.constant(type_)
        if constant:
            text = signature.text(type_)
            if text is not None:
                return self.nodes.stand_ins.get(constant, Text(text))
            name = self._input_variable_at(node)
        self._names[node] = name or self._new_variable(node, type_, feature)
        return self._names[node]

    def _input_variable_at(self, node: int) -> str | None:
        """A variable whose type is a constant has no label to know it by."""
        for name, address in self.nodes.node.items():
            if self.space.find(address) == node:
                return name
        return None

    def _new_variable(self, node: int, type_: int, feature: int | None) -> str:
        name = self.preferred.get(node) or self.nodes.vocabulary.new_letter(type_, feature)
        if not name[-1].isdigit():
            name = self.new_name(name)
        self._undescribed.append((name, node))
        return name

    def _variable(self, node: int, old: Variable | None) -> Variable:
        """What a node says. `old` is what was known before, if it is one of the input's variables."""
        space = self.space
        vocabulary = self.nodes.vocabulary
        signature = vocabulary.signature
        features: dict[int, int | str] = {}
        carried = dict(old.carried) if old else {}
        for feature, value in space.arcs(node).items():
            is_undeclared = feature >= len(signature.feature_ids)
            if is_undeclared and (text := signature.text(space.type_of(value))) is not None:
                carried[signature.features[feature].upper()] = text  # as a reading's structure holds it
            elif value not in self.omitted or (old is not None and feature in old.features):
                features[feature] = self._feature_value(value, feature)
        type_ = space.type_of(node)
        if old is not None and features == old.features:
            return vocabulary.narrowed(old, type_) or old
        if old is None and not features and not carried:
            return vocabulary.plain(type_)
        return Variable(type_, features, carried)

    def _feature_value(self, node: int, feature: int) -> int | str:
        """A variable's name, or a type. A string's type is its own, never a stand-in."""
        space = self.space
        if space.label(node) or node in self._shared or node in self._names or space.arcs(node):
            name = self._name(node, feature)
            return self.nodes.vocabulary.signature.string(name) if isinstance(name, Text) else name
        type_ = space.type_of(node)
        if type_ in self.nodes.stand_ins:
            return self.nodes.vocabulary.signature.string(self.nodes.stand_ins[type_])
        return type_
