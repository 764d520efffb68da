"""Which of a sentence's words go on to the chart.

*Chart dependencies* drop a word that needs another which isn't there, as *look* in the sense of *look up* does without
*up*. *Lexical filtering* then deletes words by rule, mostly generic ones where the lexicon has an entry.
"""

from __future__ import annotations

from tfs.chart._loops import Budget, Item
from tfs.chart._tdl.mapping import ChartMapping
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.chart._values import Extent, Tree
from tfs.internal import node_under, spell_path, type_at


class WordSelection:
    def __init__(self, settings: ChartSettings, filtering: ChartMapping) -> None:
        self._lattice = settings.lattice
        self._filtering = filtering
        paths = settings.quoted_paths("chart-dependencies")
        if len(paths) % 2:
            raise settings.error("chart-dependencies", "chart-dependencies takes pairs of paths, each in quotes")
        pairs = zip(paths[::2], paths[1::2], strict=True)
        self._dependencies = [(need, offer) for need, offer in pairs if need and offer]

    def select(self, words: list[Tree], budget: Budget) -> list[Tree]:
        for need, offer in self._dependencies:
            offered = {type_ for word in words if (type_ := _type_under(word, offer))}
            needs = [_type_under(word, need) for word in words]
            met = {needed for needed in set(needs) if self._is_met(needed, offered)}
            words = [word for word, needed in zip(words, needs, strict=True) if needed in met]
        if not self._filtering.rules:
            return words
        items = self._filtering.apply([Item(Extent(word.start, word.end), word.graph, word) for word in words], budget)
        return [item.word for item in items if item.word is not None]

    def why_dropped(self, word: Tree, words: list[Tree]) -> str:
        for need, offer in self._dependencies:
            needed = _type_under(word, need)
            if needed and not self._is_met(needed, {type_ for each in words if (type_ := _type_under(each, offer))}):
                return f"it needs a word with {self._lattice.name(needed)} at {spell_path(self._lattice, offer)}"
        return "lexical filtering deletes it"

    def _is_met(self, needed: int | None, offered: set[int]) -> bool:
        return needed is None or needed in offered or any(self._lattice.meet(needed, each) for each in offered)


def _type_under(word: Tree, path: Path) -> int | None:
    node = node_under(word.graph, 0, path)
    return None if node < 0 else type_at(word.graph, node)
