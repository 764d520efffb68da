"""One stage's input, loaded into a workspace and indexed for matching."""

from __future__ import annotations

from bisect import bisect_right, insort
from collections.abc import Callable, Container, Iterable, Sequence

from tfs.internal import clash_diagnostic
from tfs.mrs.cuf.nodes import SkolemNodes, VariableReader
from tfs.mrs.cuf.semantics import Constraint
from tfs_base.errors import GrammarError
from tfs_base.limits import exceeded
from transfer._native.model.directed import DirectedRule, Key, Pattern
from transfer._native.model.history import Draft, Offer
from transfer._native.model.match import RuleMatch
from transfer._native.model.options import Options
from transfer._native.model.preference import Place, Preference
from transfer._native.rules.stage import Stage

_FEW_CANDIDATES = 4  # so few are simply all tried
_NO_LABEL = 0


class StageInput(SkolemNodes):
    """An MRS as nodes that rules can be unified with.

    Its *items* are numbered: first the relations, then the qeqs, then the elements of the context. Every variable,
    relation and qeq has a label of its own, so that no unification can merge two of them. The variables' labels come
    first, and those of the items follow in order.
    """

    def __init__(self, stage: Stage, semantics: Draft, options: Options) -> None:
        super().__init__(stage.vocabulary, semantics.variables)
        self.stage = stage
        self.semantics = semantics
        self.options = options
        self.of_doubtful_place: Container[DirectedRule] = ()  # the rules whose place depends on which others match
        self.find_place: Callable[[StageInput, DirectedRule], Place] | None = None  # for those
        self._places: dict[DirectedRule, Place] = {}
        self.narrows = False  # whether rules for subtypes may take some of its relations
        self.relations = semantics.relations
        self.qeqs: list[Constraint] = []
        self.first_item_label = len(self.names)
        self.item_nodes = [
            self.relation(relation, label) for label, relation in enumerate(self.relations, self.first_item_label)
        ]
        if self.vocabulary.signature.several:
            self._settle()
        # For each relation and qeq, the keys of the patterns that may take it. No rule takes an undeclared relation.
        above = stage.taken_types.above
        type_keys = [above(relation.type) if relation.type else [] for relation in self.relations]
        if stage.looks_at_qeqs:
            self._load_qeqs()
            type_keys += [stage.qeq_keys] * len(self.qeqs)
        self.item_keys: list[Sequence[Key]] = list(type_keys)
        if stage.constants.keys:
            self.item_keys = [self._refined(keys, item) for item, keys in enumerate(type_keys)]
        self.items_by_key = self._index_for_sources()
        self._tested_nodes: dict[Key, list[int]] = {}  # by the keys of conditions
        if stage.tested_types.types:
            self.item_nodes += [self.node[name] for name in semantics.context]
            self._index_for_conditions()
        self.end = self.space.top  # the input lies below this address
        self._join_tables: dict[tuple[Key, int], dict[int, list[int]]] = {}
        self._tries = 0
        self._most_tries = self.vocabulary.core.limits.matches

    def _settle(self) -> None:
        """Features with several declarations may tell more about the input than it said itself."""
        core = self.vocabulary.core
        reader = VariableReader(self)
        mark = self.space.mark()
        if not core.settle(self.space, self.item_nodes):
            clash = core.unfreezable(self.space, self.item_nodes, self._describe_address)[0]
            raise GrammarError(clash_diagnostic(clash, "nothing satisfies this input: "))
        self.variables = self.variables | {name: reader.reread(name) for name in self.changed_since(mark)}

    def _describe_address(self, address: int) -> str:
        return self._variable_stored_at(address) if address < self.limit else "a relation"

    def _variable_stored_at(self, address: int) -> str:
        return self.names[bisect_right(self.starts, address)]

    def _load_qeqs(self) -> None:
        vocabulary = self.vocabulary
        for constraint in self.semantics.hcons:
            hole, kind, label = constraint
            if kind == "qeq":
                arcs = {vocabulary.HARG: self.node[hole], vocabulary.LARG: self.node[label]}
                node = self.space.node(vocabulary.qeq, arcs, self.first_item_label + len(self.item_nodes))
                self.qeqs.append(constraint)
                self.item_nodes.append(node)

    def _refined(self, type_keys: list[int], item: int) -> Sequence[Key]:
        constants = self.stage.constants
        return constants.refined(type_keys, self.space, self.item_nodes[item]) if constants.keys else type_keys

    def _index_for_sources(self) -> dict[Key, list[int]]:
        items_by_key: dict[Key, list[int]] = {}
        for item, keys in enumerate(self.item_keys):
            for key in keys:
                items_by_key.setdefault(key, []).append(item)
        return items_by_key

    def _index_for_conditions(self) -> None:
        stage, type_of = self.stage, self.space.type_of
        for item, node in enumerate(self.item_nodes):
            type_keys = stage.condition_keys(type_of(node))
            if type_keys:
                for key in self._refined(type_keys, item):
                    self.items_by_key.setdefault(key, []).append(item)
                    self._tested_nodes.setdefault(key, []).append(node)

    def nodes_by_key(self, taken: Container[int]) -> dict[Key, list[int]]:
        """For each key of a source, the nodes of its items that aren't taken. For one of a condition, of them all."""
        found = self._tested_nodes.copy()
        for item, keys in enumerate(self.item_keys):
            if item not in taken:
                for key in keys:
                    found.setdefault(key, []).append(self.item_nodes[item])
        return found

    def item_at(self, node: int) -> int:
        """The relation or qeq whose node this is."""
        return self.space.label(node) - self.first_item_label

    def allow_narrowing(self, items: Iterable[int]) -> None:
        """Let the rules for their subtypes take some relations."""
        for item in items:
            keys = self._refined(self.stage.narrowing_keys(self.relations[item].type), item)
            self.item_keys[item] = [*self.item_keys[item], *keys]
            for key in keys:
                insort(self.items_by_key.setdefault(key, []), item)
                self.narrows = True
        self._join_tables.clear()

    def offer(self, rule: DirectedRule, items: Iterable[int]) -> Offer:
        return Offer(rule, tuple([id(self.relations[item]) for item in items]))

    def preference(self, match: RuleMatch) -> Preference:
        return match.preference(self.place(match.rule))

    def place(self, rule: DirectedRule) -> Place:
        """A rule's place among those that match this input, which settles ties in rank."""
        if self.find_place is None or rule not in self.of_doubtful_place:
            return self.stage.order[rule]
        if rule not in self._places:
            self._places[rule] = self.find_place(self, rule)
        return self._places[rule]

    def candidates(self, pattern: Pattern, base: int) -> Sequence[int]:
        """The items that a pattern, loaded at `base`, might fit, given the variables that are bound so far.

        Where there are many, this is a hash join: only those with the bound variable, or with no value, are left.
        """
        items = self.items_by_key.get(pattern.key, ())
        if len(items) > _FEW_CANDIDATES:
            for feature, node in pattern.joins:
                label = self.space.label(base + node)
                if label:
                    table = self._join_table(pattern.key, feature)
                    return sorted(table.get(label, []) + table.get(_NO_LABEL, []))
        return items

    def _join_table(self, key: Key, feature: int) -> dict[int, list[int]]:
        """A key's items by the label of a feature's value as the input has it, whatever a match has since added."""
        table = self._join_tables.get((key, feature))
        if table is None:
            table = self._join_tables[key, feature] = {}
            for item in self.items_by_key[key]:
                value = self.space.own_arc(self.item_nodes[item], feature)
                label = self.space.label(value) if value else _NO_LABEL
                table.setdefault(label, []).append(item)
        return table

    def count_try(self, rule: DirectedRule) -> None:
        """Charge one pairing of a pattern with an item to the limit `matches`."""
        self._tries += 1
        if self._tries > self._most_tries:
            limits = self.vocabulary.core.limits
            raise exceeded(limits, "matches", f"the rule {rule.name_and_place()} can be tried in too many ways")

    def variable_name(self, node: int) -> str:
        """The input's variable that a node has become, or nothing."""
        label = self.space.label(node)
        return self.names[label] if label < self.first_item_label else ""

    def own_node(self, node: int) -> int:
        """The input's own node for what a rule's node has become, or 0. It outlasts the undoing of the match."""
        label = self.space.label(node)
        if label >= self.first_item_label:
            return self.item_nodes[label - self.first_item_label]
        if label:
            return self.node[self.names[label]]
        node = self.space.find(node)
        return node if node < self.end else 0

    def changed_since(self, mark: int) -> list[str]:
        """The variables that may say more than they did at the mark."""
        touched = self.space.touched(mark, self.limit)
        if not touched:
            return []
        names = dict.fromkeys(map(self._variable_stored_at, touched))
        for name in list(names):  # a variable that another refers to may be stored with that one
            for value in self.variables[name].features.values():
                if isinstance(value, str):
                    names[value] = None
        return list(names)
