"""Whole signs, with nothing left out: a mother from her daughters, and the test against the roots."""

from __future__ import annotations

from collections.abc import Sequence

from tfs.chart._budget import Budget
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Edge
from tfs.chart._values import Root, Rule, Tree
from tfs.internal import Graph, Restrictor, Workspace, frozen, inequalities_of, size_of
from tfs_base.errors import GrammarError


class SignBuilder:
    """For one sentence. Each tree is built once, however many larger ones it is part of."""

    def __init__(self, grammar: ChartGrammar, budget: Budget) -> None:
        self._grammar = grammar
        self._budget = budget
        self._space = Workspace(grammar.core.tables)
        self._trees: dict[tuple[Edge, tuple[Tree, ...]], Tree | None] = {}

    def tree(self, edge: Edge, daughters: tuple[Tree, ...]) -> Tree | None:
        """An edge's tree over one tree of each of its daughters, or None if they don't unify with its rule."""
        if edge.word is not None:
            return edge.word
        key = (edge, daughters)
        if key not in self._trees:
            assert edge.rule is not None
            sign = edge.graph if self._grammar.has_exact_forest else self._mother(edge, daughters)
            self._budget.hold(0 if sign is None or sign is edge.graph else size_of(sign))
            self._trees[key] = None if sign is None else Tree(edge.rule, sign, daughters)
        return self._trees[key]

    def _mother(self, edge: Edge, daughters: Sequence[Tree]) -> Graph | None:
        assert edge.rule is not None
        try:
            return mother_of(self._space, edge.rule, daughters, self._grammar.without_daughters)
        except GrammarError as error:
            self._budget.report(error)
            return None

    def root_of(self, sign: Graph, roots: Sequence[Root] | None = None) -> Root | None:
        """The first root that a sign unifies with. They are the grammar's, unless others are given."""
        for root in self._grammar.roots if roots is None else roots:
            try:
                if unifies(self._space, sign, root.graph):
                    return root
            except GrammarError as error:
                self._budget.report(error)
        return None


def mother_of(space: Workspace, rule: Rule, daughters: Sequence[Tree], restrictor: Restrictor) -> Graph | None:
    mark = space.mark()
    try:
        base = space.load(rule.graph)
        for node, daughter in zip(rule.daughters, daughters, strict=True):
            if not space.unify(base + node, space.load(daughter.sign)):
                return None
        return space.restricted(base, base + rule.mother, restrictor)
    finally:
        space.undo(mark)


def unifies(space: Workspace, a: Graph, b: Graph) -> bool:
    """Whether two graphs have a unification that is a well-formed structure."""
    mark = space.mark()
    try:
        first = space.load(a)
        second = space.load(b)
        if not space.unify(first, second):
            return False
        pairs = [(first + left, first + right) for left, right in inequalities_of(a)]
        pairs += [(second + left, second + right) for left, right in inequalities_of(b)]
        return frozen(space, first, pairs) is not None
    finally:
        space.undo(mark)
