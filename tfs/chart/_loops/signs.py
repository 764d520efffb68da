"""Whole signs, with nothing left out for packing: a mother from her daughters, and the test against the roots."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from tfs import internal
from tfs.chart._loops.budget import Budget
from tfs.chart._loops.edges import Edge
from tfs.chart._loops.rules import Slot
from tfs.chart._loops.unfilling import Copier
from tfs.chart._values import Root, Rule, Tree, UnfilledTree
from tfs.internal import Graph, Workspace, inequalities_of, size_of
from tfs_base.errors import GrammarError

if TYPE_CHECKING:
    from tfs.chart._ready import ReadyGrammar


class SignBuilder:
    """For one sentence. Each tree is built once, however many larger ones it is part of."""

    def __init__(self, ready: ReadyGrammar, budget: Budget) -> None:
        self.ready = ready
        self.budget = budget
        self.is_exact: bool = ready.grammar.has_exact_forest
        self.copier = Copier(ready.grammar.core.tables, ready.grammar.without_daughters, ready.defaults)
        self.trees: dict[tuple[Edge, tuple[Tree, ...]], Tree | None] = {}
        self.slots: dict[Rule, Slot] = {}  # the first of each rule that has been used

    def tree(self, edge: Edge, daughters: tuple[Tree, ...]) -> Tree | None:
        """An edge's tree over one tree of each of its daughters, or None if they don't unify with its rule."""
        if edge.word is not None:
            return edge.word
        key = (edge, daughters)
        if key in self.trees:
            return self.trees[key]
        assert edge.rule is not None
        tree = Tree(edge.rule, edge.graph, daughters) if self.is_exact else self.phrase(edge.rule, daughters)
        self.budget.hold(0 if tree is None or self.is_exact else size_of(tree.graph))
        self.trees[key] = tree
        return tree

    def phrase(self, rule: Rule, daughters: tuple[Tree, ...]) -> Tree | None:
        space = self.copier.space
        mark = space.mark()
        try:
            mother = self._mother(self._first_slot(rule), daughters)
        except GrammarError as error:
            self.budget.report(error)
            mother = None
        space.undo(mark)
        if mother is None:
            return None
        if self.copier.defaults is None:
            return Tree(rule, mother, daughters)
        return UnfilledTree(rule, mother, daughters, self.copier.defaults.load_filled)

    def _first_slot(self, rule: Rule) -> Slot:
        slot = self.slots.get(rule)
        if slot is None:
            table = self.ready.unrestricted_table
            slot = self.slots[rule] = table.first_slots.get(rule) or table.slots_of(rule, 0, self.copier)[0]
        return slot

    def _mother(self, first: Slot, daughters: tuple[Tree, ...]) -> Graph | None:
        space = self.copier.space
        base = space.load(first.graph)
        slot: Slot | None = first
        while slot is not None:
            if not space.unify(base + slot.node, space.load(daughters[slot.position].graph)):
                return None
            slot = slot.next
        return self.copier.copy(base, base + first.mother)

    def root_of(self, sign: Graph, roots: Sequence[Root] | None = None) -> Root | None:
        """The first root that a sign unifies with. They are the grammar's, unless others are given."""
        for root in self.ready.roots if roots is None else roots:
            try:
                if unifies(self.copier.space, sign, root.graph):
                    return root
            except GrammarError as error:
                self.budget.report(error)
        return None


def unifies(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether two graphs have a unification that is a well-formed structure."""
    mark = space.mark()
    try:
        first = space.load(a)
        second = space.load(b)
        if not space.unify(first, second):
            return False
        if not inequalities_of(a) and not inequalities_of(b):
            return space.is_well_formed(first)
        pairs = [(first + left, first + right) for left, right in inequalities_of(a)]
        pairs += [(second + left, second + right) for left, right in inequalities_of(b)]
        return internal.frozen(space, first, pairs) is not None
    finally:
        space.undo(mark)
