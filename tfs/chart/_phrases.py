"""The words and phrases that parsing a sentence has found, numbered, so that they can be unified by hand.

The nodes of the first reading come first, with the ids of its derivation. Then come those of any further readings that
were asked for, and last the best tree of every other edge in the chart, longest first. So a sentence that has no
reading has its phrases too.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice
from typing import NamedTuple

from tfs import FeatureStructure
from tfs.chart._loops import Unpacker
from tfs.chart._morphology import folded
from tfs.chart._parses import Parses, forest_of
from tfs.chart._values import Tree
from tfs_base.errors import NotFoundError


class Phrase(NamedTuple):
    number: int
    tree: Tree
    daughters: tuple[int, ...]  # their numbers


class Phrases:
    def __init__(self, parses: Parses, readings: int) -> None:
        self._forest = forest_of(parses)
        self._phrases: dict[int, Phrase] = {}
        self._numbers: dict[Hashable, int] = {}  # by what a tree is made of
        self._has_chart = False
        for reading in islice(self._forest.readings(), readings):
            self._add(reading.tree)
        self.in_readings = list(self._phrases.values())

    def everything(self) -> list[Phrase]:
        """The chart is unpacked only now."""
        if not self._has_chart:
            for tree in self._trees_of_chart():
                self._add(tree)
            self._has_chart = True
        return list(self._phrases.values())

    def structure(self, number: int) -> FeatureStructure:
        if number not in self._phrases and not 1 <= number <= len(self.everything()):
            raise NotFoundError(f"the last parse has {len(self.everything())} phrases, and none is @{number}")
        return self._forest.grammar.structure(self._phrases[number].tree)

    def over(self, words: str) -> list[Phrase]:
        """All that have just these words."""
        return self._having(words, self.everything())

    def meant_by(self, words: str) -> list[Phrase]:
        """The readings' highest phrases with just these words or, if they have none, all of the chart's."""
        phrases = self._having(words, self.in_readings)
        contained = {daughter for phrase in phrases for daughter in phrase.daughters}
        return [phrase for phrase in phrases if phrase.number not in contained] or self.over(words)

    def text(self, phrase: Phrase) -> str:
        return self._forest.text_between(phrase.tree.start, phrase.tree.end)

    def label(self, phrase: Phrase) -> str:
        return self._forest.grammar.node_label(phrase.tree)

    def _having(self, words: str, phrases: list[Phrase]) -> list[Phrase]:
        """Case and spaces don't count. Nor does punctuation, if nothing fits with it."""
        texts = [folded(self.text(phrase)) for phrase in phrases]
        for counts in (lambda character: not character.isspace(), str.isalnum):
            wanted = list(filter(counts, folded(words)))
            found = [each for each, text in zip(phrases, texts, strict=True) if list(filter(counts, text)) == wanted]
            if wanted and found:
                return found
        return []

    def _trees_of_chart(self) -> Iterator[Tree]:
        forest = self._forest
        grammar = forest.grammar
        if forest.chart is not None:
            for width in range(forest.length, 0, -1):
                for start in range(forest.length - width + 1):
                    for host in forest.chart.hosts(start, start + width):
                        unpacker = Unpacker([host], forest.signs, grammar.model, forest.limits, grammar.weigh)
                        yield from (tree for _score, tree in islice(unpacker, 1))
        yield from forest.words

    def _add(self, top: Tree) -> None:
        """Number the nodes that are new, each before its daughters."""
        identities: dict[Tree, Hashable] = {}
        for tree in top.bottom_up():
            daughters = tuple(identities[daughter] for daughter in tree.daughters)
            identities[tree] = (id(tree.source), tree.start, tree.end, daughters)
        new = [tree for tree in top.nodes() if identities[tree] not in self._numbers]
        for tree in new:
            self._numbers[identities[tree]] = len(self._numbers) + 1
        for tree in new:
            number = self._numbers[identities[tree]]
            self._phrases[number] = Phrase(
                number, tree, tuple(self._numbers[identities[each]] for each in tree.daughters)
            )
