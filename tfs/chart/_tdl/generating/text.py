"""A realisation's text: its words with single spaces, after the grammar's post-generation mapping if it has any.

The mapping's items are the words as the whole sentence has narrowed them, each with its affixes in its spelling.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from hierarchies.internal import TOP
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, Item
from tfs.chart._replay import replayed
from tfs.chart._tdl.mapping import ChartMapping
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.chart._tdl.tokens import string_list
from tfs.chart._values import Entry, Extent, Tree
from tfs.internal import Graph, Workspace, type_at


class TextWriter:
    def __init__(self, grammar: ChartGrammar, settings: ChartSettings, mapping: ChartMapping) -> None:
        self._grammar = grammar
        self._settings = settings
        self._mapping = mapping
        self._path = settings.needed_path("orth-path", "STEM")
        self._lexical_rules = set(grammar.lexical_rules)

    def text(self, tree: Tree, budget: Budget) -> str:
        if not self._mapping.rules:
            return tree.text
        items = [Item(Extent(place, place + 1), word) for place, word in enumerate(self._words(tree))]
        row = _first_row(self._mapping.apply(items, budget))
        return " ".join(string for item in row for string in self._strings(item.edge.graph))

    def _words(self, tree: Tree) -> list[Graph]:
        core = self._grammar.core
        space = core.tables.acquire()
        tops: list[tuple[int, Tree]] = []  # the sign of each word so far
        for placed in replayed(self._grammar, tree, space):
            source = placed.tree.source
            if isinstance(source, Entry):
                tops.append((placed.sign, placed.tree))
            elif (source.general or source) in self._lexical_rules:
                tops[-1] = (placed.sign, placed.tree)
        words = []
        with core.hierarchy.lender:
            for sign, word in tops:
                spelling = string_list(space, [token.form for token in word.entry.tokens])
                words.append(space.snapshot(_with_value(space, sign, self._path, spelling), Graph))
        core.tables.release(space)
        return words

    def _strings(self, word: Graph) -> list[str]:
        texts = [self._settings.lattice.text(type_at(word, node)) for node in self._settings.members(word, self._path)]
        return [text for text in texts if text]


def _with_value(space: Workspace, node: int, path: Path, value: int) -> int:
    """A copy of a node, with another value at a path."""
    if not path:
        return value
    arcs = space.arcs(node)
    arcs[path[0]] = _with_value(space, arcs.get(path[0]) or space.leaf(TOP), path[1:], value)
    return space.node(space.type_of(node), arcs, 0)


def _first_row(items: Collection[Item]) -> Sequence[Item]:
    """From left to right. Where a rule has left alternatives, the earliest is taken."""
    row: list[Item] = []
    for item in sorted(items, key=lambda item: item.start):
        if not row or item.start >= row[-1].end:
            row.append(item)
    return row
