"""Late rules in the charts that an explanation tries out."""

from __future__ import annotations

from collections.abc import Sequence

from tfs.chart._forest import BaseForest
from tfs.chart._values import Rule, Solution
from tfs.internal import Graph
from tfs_base.errors import LimitError

_FURTHER_SOLVINGS = 500  # besides one for each edge of the sentence's own chart
_COST_OF_NO_END = 50  # in ordinary solvings


class RationedSolver:
    """Solving takes far longer than unifying, so it has a bound of its own.

    A forgiven phrase may have lost what would end a goal. It then makes nothing, and the other phrases go on.
    """

    def __init__(self, forest: BaseForest, further: int = _FURTHER_SOLVINGS) -> None:
        self._grammar = forest.grammar
        self._left = forest.budget.edges + further

    def __call__(self, rule: Rule, daughters: Sequence[Graph]) -> list[Solution]:
        self._left -= 1
        if self._left < 0:
            raise LimitError("an explanation has solved too many rules", "steps")
        try:
            return self._grammar.solve(rule, daughters)
        except LimitError:
            self._left -= _COST_OF_NO_END
            return []
