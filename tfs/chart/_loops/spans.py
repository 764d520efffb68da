"""The parser's loop: bottom up, and short spans first, as in the CKY algorithm.

When a span's turn comes, all the shorter ones are complete. For each point within it, the active edges on one side are
offered the edges on the other:

    the   dog   barks
    0     1     2     3         for 0-3:   0-1 with 1-3,   and 0-2 with 2-3

The vertices are numbered so that every word runs from a lower to a higher one, and so a lattice needs nothing special.
"""

from __future__ import annotations

from tfs.chart._loops.edges import Active, Combiner, Edge
from tfs.chart._loops.packing import Cell, Packer

MANY_PAIRS = 100  # of edges. Before it tries more, the compiled loop lets Ctrl-C through


class SpanChart:
    """All the phrases over the vertices from 0 to `length`."""

    def __init__(self, combiner: Combiner, packer: Packer, length: int) -> None:
        self.combiner = combiner
        self.packer = packer
        self.length = length
        self.cells: list[Cell | None] = [None] * (length + 1) ** 2

    def hosts(self, start: int, end: int) -> list[Edge]:
        cell = self._cell(start, end)
        return [] if cell is None else cell.hosts

    def _cell(self, start: int, end: int) -> Cell | None:
        return self.cells[start * (self.length + 1) + end]

    def fill(self, words: dict[tuple[int, int], list[Edge]]) -> None:
        """`words` has the edges for each start and end."""
        for width in range(1, self.length + 1):
            for start in range(self.length - width + 1):
                self._fill_span(start, start + width, words.get((start, start + width)))

    def tidy(self) -> None:
        """For a chart that is to be kept."""
        for cell in self.cells:
            if cell is not None:
                cell.tidy()

    def _fill_span(self, start: int, end: int, words: list[Edge] | None) -> None:
        is_spanning = end - start == self.length
        made = [] if words is None else words[:]
        waiting: list[Active] = []
        for middle in range(start + 1, end):
            left = self._cell(start, middle)
            right = self._cell(middle, end)
            if left is not None and right is not None:
                self._extend_all(left.rightward, right, is_spanning, made, waiting)
                self._extend_all(right.leftward, left, is_spanning, made, waiting)
        if not made and not waiting:
            return
        cell = Cell()
        self.cells[start * (self.length + 1) + end] = cell
        for edge in made:
            edge.start = start
            edge.end = end
        self.packer.fill(cell, made, is_spanning)
        for active in waiting:
            (cell.leftward if active.slot.is_left_of_key else cell.rightward).append(active)
        if not is_spanning:
            for edge in cell.hosts:
                self.combiner.start(edge, cell.leftward, cell.rightward)

    def _extend_all(
        self, actives: list[Active], offered: Cell, is_spanning: bool, made: list[Edge], waiting: list[Active]
    ) -> None:
        if len(actives) * len(offered.hosts) > MANY_PAIRS:
            self.combiner.tables.callbacks.pause()
        for active in actives:
            is_too_short = active.slot.is_spanning_only and active.slot.next is None and not is_spanning
            if not active.has_failed and not is_too_short:
                offered.offer(self.combiner, active, made, waiting)
