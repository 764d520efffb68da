"""Edges, and the making of one from others.

An *edge* is a word or a phrase with its structure. An *active* edge is a rule with some of its slots filled. Most
active edges never meet a neighbour that they could take, so no structure is stored for one. It is a list of daughters,
which are unified into a fresh copy of the rule once a neighbour has passed the filters; and that one copy then serves
all the neighbours in a cell, with the workspace undone after each. This is hyper-active parsing (Oepen and Carroll
2000).

Nothing here knows about spans, so the generator combines edges in the same way.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from tfs.chart._loops.accessibility import Accessibility
from tfs.chart._loops.budget import Budget
from tfs.chart._loops.quick_check import Vector, VectorMaker, are_compatible, path_of_clash
from tfs.chart._loops.rules import FilterRow, RuleTable, Slot
from tfs.chart._loops.unfilling import Copier
from tfs.chart._values import Rule, Solution, Tree
from tfs.internal import Graph, size_of
from tfs_base.errors import GrammarError

FORGIVEN_CHAIN = 3  # unary rules on a phrase with a clash in it, which may have lost what would stop them

Solver = Callable[[Rule, Sequence[Graph]], list[Solution]]


class Edge:
    """A phrase that a rule has made of some daughters, in their surface order; or else a word, which has a tree."""

    def __init__(self, graph: Graph, rule: Rule | None, daughters: tuple[Edge, ...], word: Tree | None) -> None:
        self.graph = graph
        self.rule = rule
        self.daughters = daughters
        self.word = word
        self.start = 0
        self.end = 0
        self.chain = 0  # the unary rules at its top
        self.is_forgiven = False  # it has a clash within it, which an explanation is trying out. None has two
        self.packed: list[Edge] = []  # the edges that it stands for
        self.row: FilterRow | None = None
        self.origin: Slot | None = None  # the first slot of the rule that made it
        self.vector: Vector | None = None


class Active:
    """A rule that waits for an edge to fill `slot`. `daughters` are in the order of filling."""

    def __init__(self, slot: Slot, daughters: tuple[Edge, ...]) -> None:
        self.slot = slot
        self.daughters = daughters
        self.vector: Vector | None = None  # of the slot, once the daughters have been unified in
        self.has_failed = False  # that unification
        self.is_forgiven = has_forgiven(daughters)


def has_forgiven(edges: tuple[Edge, ...]) -> bool:
    for edge in edges:  # noqa: SIM110 - compiled, a loop is much faster
        if edge.is_forgiven:
            return True
    return False


class Combiner:
    """Applies a table's rules for one sentence. `solver` makes the mothers of rules that are late."""

    def __init__(self, table: RuleTable, budget: Budget, solver: Solver | None) -> None:
        self.table = table
        self.tables = table.tables
        self.quick_check = table.quick_check
        self.budget = budget
        self.solver = solver
        self.copier = Copier(table.tables, table.restrictor, table.defaults)
        self.space = self.copier.space
        self.vectors = VectorMaker(self.space)
        self.unifications = 0
        self.accessibility: Accessibility | None = None  # a generator's filter on the mothers

    # Vectors, each of which is made when it is first needed, and again when more paths have been learnt

    def vector_at(self, node: int) -> Vector:
        return self.vectors.vector_at(self.quick_check.paths, node)

    def vector_of(self, edge: Edge) -> Vector:
        if edge.vector is None or edge.vector.size < self.quick_check.paths.size:
            edge.vector = self.vectors.vector_in(self.quick_check.paths, edge.graph, 0)
        return edge.vector

    def slot_vector(self, slot: Slot) -> Vector:
        if slot.vector is None or slot.vector.size < self.quick_check.paths.size:
            slot.vector = self.vectors.vector_in(self.quick_check.paths, slot.graph, slot.node)
        return slot.vector

    def may_fill(self, slot: Slot, edge: Edge) -> bool:
        """Whether an edge passes the quick check for a slot of a rule that has no daughters yet."""
        return are_compatible(self.tables, self.slot_vector(slot), self.vector_of(edge))

    def fills(self, slot: Slot, edge: Edge) -> bool:
        """Whether an edge unifies with such a slot."""
        if not self.may_fill(slot, edge):
            return False
        mark = self.space.mark()
        node = self.space.load(slot.graph) + slot.node
        fills = self._unify_or_learn(node, edge.graph)
        self.space.undo(mark)
        return fills

    # The rule filter

    def row_of(self, edge: Edge) -> FilterRow:
        if edge.row is None:
            edge.row = self._row(edge.origin)
        return edge.row

    def _row(self, origin: Slot | None) -> FilterRow:
        """A late rule's mother may be anything until it is solved."""
        table = self.table
        if origin is None or origin.is_late or not table.filters:
            return table.any_slot
        row = table.rows.get(origin.rule)
        if row is None:
            mark = self.space.mark()
            base = self.space.load(origin.graph)
            graph = self.copier.copy(base, base + origin.mother)
            self.space.undo(mark)
            assert graph is not None, "a rule is a well-formed structure"
            mother = Edge(graph, None, (), None)
            slots = []
            for slot in table.slots:
                if self.fills(slot, mother):
                    slots.append(slot)
            row = table.rows[origin.rule] = FilterRow(slots, len(table.slots))
        return row

    # Combining

    def unary_slots(self, edge: Edge) -> list[Slot]:
        """The slots of the unary rules that the filters let an edge try."""
        slots = []
        for slot in self.row_of(edge).unary:
            if self.may_fill(slot, edge):
                slots.append(slot)
        return slots

    def may_try(self, slot: Slot, edge: Edge) -> bool:
        """Whether both filters let an edge try a slot, whatever the rule's other daughters are."""
        return self.row_of(edge).allows[slot.number] != 0 and self.may_fill(slot, edge)

    def mothers(self, slot: Slot, edge: Edge) -> list[Edge]:
        """What a unary rule makes of an edge. Only a late one can make several phrases."""
        made: list[Edge] = []
        if edge.is_forgiven and edge.chain >= FORGIVEN_CHAIN:
            return made
        mark = self.space.mark()
        base = self.space.load(slot.graph)
        if self._unify_or_learn(base + slot.node, edge.graph):
            self.finish(slot, base, (edge,), made)
        self.space.undo(mark)
        for mother in made:
            mother.chain = edge.chain + 1
            if mother.chain > self.budget.longest_chain:
                raise self.budget.endless_chain(rules_in_chain(mother))
        return made

    def start(self, edge: Edge, leftward: list[Active], rightward: list[Active]) -> None:
        """Add an active edge for each longer rule that the filters let take the edge as its key."""
        daughters = (edge,)
        for slot in self.row_of(edge).keys:
            following = slot.next
            if following is not None and self.may_fill(slot, edge):
                waiting = leftward if following.is_left_of_key else rightward
                waiting.append(Active(following, daughters))

    def extend(self, active: Active, edges: list[Edge], made: list[Edge], waiting: list[Active]) -> None:
        """Offer an active edge some that `may_try` its slot. Phrases go to `made`, and active edges to `waiting`."""
        slot = active.slot
        if active.vector is not None and active.vector.size < self.quick_check.paths.size:
            active.vector = None
        outer_mark = 0
        base = 0
        for edge in edges:
            if not self._may_extend(active, edge):
                continue
            if not base:
                outer_mark = self.space.mark()
                base = self._load(active)
                if active.has_failed:
                    break
                if not self._may_extend(active, edge):  # now that it has a vector of its own
                    continue
            mark = self.space.mark()
            if self._unify_or_learn(base + slot.node, edge.graph):
                if slot.next is None:
                    self.finish(slot, base, (*active.daughters, edge), made)
                else:
                    self.budget.spend(slot.rule, 0)
                    waiting.append(Active(slot.next, (*active.daughters, edge)))
            self.space.undo(mark)
        if base:
            self.space.undo(outer_mark)

    def _may_extend(self, active: Active, edge: Edge) -> bool:
        if active.is_forgiven and edge.is_forgiven:
            return False
        return active.vector is None or are_compatible(self.tables, active.vector, self.vector_of(edge))

    def _load(self, active: Active) -> int:
        """Unify an active edge's daughters into a copy of its rule, whose address is returned."""
        slot: Slot | None = active.slot.first
        base = self.space.load(active.slot.graph)
        for daughter in active.daughters:
            assert slot is not None
            if not self._unify_or_learn(base + slot.node, daughter.graph):
                active.has_failed = True
                return base
            slot = slot.next
        if active.vector is None:
            active.vector = self.vector_at(base + active.slot.node)
        return base

    def _unify_or_learn(self, node: int, graph: Graph) -> bool:
        """Unify a copy of a graph into a node. A failure leaves the workspace as it was."""
        self.unifications += 1
        mark = self.space.mark()
        try:
            if self.space.unify(node, self.space.load(graph)):
                return True
        except GrammarError as error:  # two types have met in one that nothing can have
            self.budget.report(error)
        self.space.undo(mark)
        if self.quick_check.is_learning:
            self.quick_check.learn(path_of_clash(self.space, node, graph))
        return False

    def finish(self, slot: Slot, base: int, filled: tuple[Edge, ...], made: list[Edge]) -> None:
        """Make the phrase of a rule whose slots are all filled."""
        rule = slot.rule
        daughters = slot.in_surface_order(filled)
        if slot.is_late:
            assert self.solver is not None
            for solved, graph in self.solver(rule, [daughter.graph for daughter in daughters]):
                self._add_phrase(graph, solved, daughters, slot, made)
            return
        mother = self.copier.copy(base, base + slot.mother)
        if mother is not None:
            self._add_phrase(mother, rule, daughters, slot, made)

    def _add_phrase(self, graph: Graph, rule: Rule, daughters: tuple[Edge, ...], slot: Slot, made: list[Edge]) -> None:
        if self.accessibility is not None and not self.accessibility.admits(graph):
            return
        self.budget.spend(slot.rule, size_of(graph))
        edge = Edge(graph, rule, daughters, None)
        edge.origin = slot.first.general
        edge.is_forgiven = has_forgiven(daughters)
        made.append(edge)


def rules_in_chain(edge: Edge) -> list[Rule]:
    """The unary rules at the top of an edge."""
    rules = []
    while edge.rule is not None and len(edge.daughters) == 1:
        rules.append(edge.rule)
        edge = edge.daughters[0]
    return rules
