"""One small feature grammar, here and in NLTK."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

import nltk
from harness import Row, duration, side_by_side
from registry import benchmark

import cuf_parser
import tfs.chart

FOLDER = Path(__file__).parent.parent
SENTENCES = [
    "she sleeps",
    "these dogs see me",
    "the old dog sees a child",
    "these dog sleeps",
    "I saw the children near the park",
    "she says that the small dogs sleep",
    "the children with a dog sees them",
    "the child said that I saw old dogs near the park",
    "a small child with the old dog slept near the park",
    "she saw the child with a dog near the park with me",
    "the old children said that she says that these dogs see them near a park",
    "the child near the park says that small dogs see the children with a dog",
]
REPEATS = 20  # of our side, which is too quick to time once


@benchmark(needs_data=False)
def parse_small() -> Iterator[Row]:
    parser = tfs.chart.Parser(cuf_parser.load(FOLDER / "small.cuf"))
    grammar = nltk.grammar.FeatureGrammar.fromstring((FOLDER / "small.fcfg").read_text(encoding="utf-8"))
    their_parser = nltk.FeatureChartParser(grammar)

    def ours() -> list[int]:
        return [len(list(parser.parse(sentence))) for sentence in SENTENCES * REPEATS]

    def theirs() -> list[int]:
        return [len(list(their_parser.parse(sentence.split()))) for sentence in SENTENCES]

    assert ours() == theirs() * REPEATS
    seconds, peer = side_by_side(ours, theirs)
    seconds /= REPEATS
    yield Row(
        work="A small feature grammar, all readings of a sentence",
        ours=duration(seconds / len(SENTENCES)),
        peer=f"NLTK's `FeatureChartParser` {duration(peer / len(SENTENCES))}",
        ratio=peer / seconds,
        must=30,
        aim=100,
        at_least=True,
    )
