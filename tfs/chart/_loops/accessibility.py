"""Filtering by accessible variables (Carroll and Oepen 2005).

From the relations of *the big dog barks*, a generator also builds *the dog*. But the label that *big* shares with *dog*
is then nowhere in that phrase's structure, save among its finished relations, where no rule looks. So *big* can never
be tied to it, and whatever is built on *the dog* is wasted. Dropping such phrases at once is what keeps the chart of a
sentence with many modifiers small.

A variable is known by the string at its Skolem feature. It is *needed* of a phrase if relations both inside and outside
the phrase have it. Sets of relations and of variables are the bits of whole numbers.
"""

from __future__ import annotations

from tfs.internal import Graph

# The cells of a graph's node, as in the kernel
NODE_TYPE = 1
NODE_COUNT = 2
NODE_ARCS = 3


class Accessibility:
    """`ties` has, for each variable, the type of its Skolem string and the relations that have it.

    One that the whole result must show, such as its index, has a further bit that no phrase covers.
    """

    def __init__(self, skolem: int, ties: list[tuple[int, int]]) -> None:
        self.skolem = skolem
        self.ties = ties
        self.bits = {string: 1 << number for number, (string, _relations) in enumerate(ties)}
        self.known: dict[int, int] = {}
        self.covers = 0  # the relations of the phrases that are now being made

    def needed(self) -> int:
        needed = self.known.get(self.covers)
        if needed is None:
            needed = 0
            for string, relations in self.ties:
                if relations & self.covers and relations & ~self.covers:
                    needed |= self.bits[string]
            self.known[self.covers] = needed
        return needed

    def admits(self, graph: Graph) -> bool:
        """Whether a phrase's structure has all the variables that are needed of it."""
        lacking = self.needed()
        node = 0
        while node < len(graph._cells):
            end = node + NODE_ARCS + 2 * graph._cells[node + NODE_COUNT]
            for arc in range(node + NODE_ARCS, end, 2):
                if graph._cells[arc] == self.skolem:
                    lacking &= ~self.bits.get(graph._cells[node + graph._cells[arc + 1] + NODE_TYPE], 0)
            node = end
        return not lacking
