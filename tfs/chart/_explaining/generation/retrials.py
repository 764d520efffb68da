"""Generating again with something changed, within an allowance.

The allowance is counted in edges and not in seconds, so an explanation is the same on any machine.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from delphin.mrs import MRS

from tfs.chart._explaining.solving import RationedSolver
from tfs.chart._forest import Reading
from tfs.chart._generating.forest import GenerationForest, Options
from tfs.chart._generating.goal import Word
from tfs.chart._loops import Budget, Copier, Edge
from tfs.chart._values import Entry, Root, Tree
from tfs_base.errors import GrammarError, LimitError

if TYPE_CHECKING:
    from tfs.chart._loops.edges import Solver

_EDGES = 2_000  # for one retrial, besides those for the size of the input
_TIMES_THE_INPUT = 2
_EDGES_IN_A_ROW = 12_000  # unless one retrial alone needs more
_COST_OF_STARTING = 150  # in edges
_FAILED_TREES = 2_000  # in a row, while unpacking
_TREES = 40  # that are held against the input


class Change(NamedTuple):
    """What is different in a retrial. No phrase has two of the `withheld` words and `forgiven` phrases."""

    mrs: MRS | None = None
    options: Options | None = None
    withheld: Sequence[Entry] = ()
    allows_several: bool = False  # of the withheld words in a phrase, after all
    forgiven: Sequence[Word] = ()
    hides_hook: bool = False  # a phrase needn't show the top and the index
    hides_any: bool = False  # nor any other variable


class Retrial(GenerationForest):
    _keeps_chart = True  # its solver is rationed, and might not fill another

    def __init__(self, first: GenerationForest, change: Change, edges: int) -> None:
        self._first = first
        self._change = change
        self._forgiven = {word.tree for word in change.forgiven}
        self._one_at_most = set() if change.allows_several else set(change.withheld)
        limits = replace(first.limits, edges=edges, steps=min(first.limits.steps, _FAILED_TREES))
        value = first.value if change.mrs is None else change.mrs
        super().__init__(first.ready, value, change.options or first.options, limits)

    def _offered_words(self) -> list[Word]:
        return [*self.goal.words(self.ready.lexical_table, self._change.withheld), *self._change.forgiven]

    def _ties(self) -> list[tuple[int, int]]:
        if self._change.hides_any:
            return []
        ties = self.goal.ties()
        if self._change.hides_hook:
            return [(string, relations & self.all_relations) for string, relations in ties]
        return ties

    def _solver(self) -> Solver:
        return RationedSolver(self._first, _EDGES)

    def _edge_of(self, word: Tree, budget: Budget, copier: Copier) -> Edge:
        edge = super()._edge_of(word, budget, copier)
        edge.is_forgiven = word in self._forgiven or word.entry.source in self._one_at_most
        return edge


class Allowance:
    """For a row of retrials. It is worth so many that each grow as large as one may."""

    def __init__(self, forest: GenerationForest, retrials: int = 1) -> None:
        self._forest = forest
        self._for_one = min(_EDGES + _TIMES_THE_INPUT * forest.budget.edges, forest.limits.edges)
        self._left = max(self._for_one, min(retrials * self._for_one, _EDGES_IN_A_ROW))

    @property
    def is_spent(self) -> bool:
        return self._left <= self._forest.budget.edges

    def retrial(self, change: Change) -> Retrial | None:
        """None if it grows too large, or the grammar refuses the changed input."""
        edges = min(self._for_one, self._left)
        if self.is_spent:
            return None
        try:
            retrial = Retrial(self._forest, change, edges)
        except (GrammarError, LimitError):
            self._left -= edges
            return None
        self._left -= retrial.budget.edges + _COST_OF_STARTING
        return retrial

    def sentence(self, change: Change) -> Result | None:
        """The best that a retrial has."""
        retrial = self.retrial(change)
        return next((each for each in results_of(retrial) if each.is_sentence), None) if retrial else None


class Result(NamedTuple):
    """A tree over all the relations that has a root."""

    forest: GenerationForest
    reading: Reading
    misfits: list[str]
    is_accepted: bool  # as an incomplete idiom isn't

    @property
    def is_sentence(self) -> bool:
        return self.is_accepted and not self.misfits

    @property
    def tree(self) -> Tree:
        return self.forest.goal.as_parsed(self.reading.tree)

    @property
    def quoted(self) -> str:
        try:
            return f'"{self.forest.grammar.text(self.tree, self.reading.root, Budget(self.forest.limits))}"'
        except LimitError:
            return f'"{self.tree.text}"'


def results_of(forest: GenerationForest, roots: Sequence[Root] | None = None) -> Iterator[Result]:
    """The best few. `roots` take the place of the grammar's."""
    try:
        tops = [host for host in forest.complete if forest.signs.root_of(host.graph, roots)]
        for score, tree in islice(forest.trees(tops), _TREES):
            if root := forest.signs.root_of(tree.sign, roots):
                is_accepted = forest.grammar.accepts(tree)
                misfits = forest.goal.misfits(tree) if is_accepted else []
                yield Result(forest, Reading(score, tree, root), misfits, is_accepted)
    except (GrammarError, LimitError):
        return
