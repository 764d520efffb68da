"""The readings of one sentence, as users hold them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property, partial
from itertools import islice

from tfs.chart._forest import Forest, Reading
from tfs.chart._result import Parse, new_result
from tfs_base.collector import CollectorPause
from tfs_base.errors import Diagnostic

_DRAWN = 3  # readings, in a notebook


class Parses(Iterator[Parse]):
    """A sentence's readings, best first and lazily."""

    __module__ = "tfs.chart"

    def __init__(self, sentence: str, forest: Forest, find_again: Callable[[int], tuple[Forest, Reading]]) -> None:
        self.sentence = sentence
        self._forest = forest
        self._find_again = find_again
        self._readings = enumerate(forest.readings())

    def __next__(self) -> Parse:
        with CollectorPause():
            rank, reading = next(self._readings)
        return new_result(Parse, self.sentence, self._forest, reading, partial(self._find_again, rank))

    def count(self) -> int:
        """How many readings there are in all, whether or not some have been taken."""
        return self._count

    @cached_property
    def _count(self) -> int:
        with CollectorPause():
            return self._forest.count()

    @property
    def tokens(self) -> list[str]:
        """The forms that were looked up. Token mapping may give several for one place."""
        distinct = dict.fromkeys((token.start, token.end, token.form) for token in self._forest.tokens)
        return [form for _start, _end, form in distinct]

    @property
    def unknown_words(self) -> list[str]:
        """The tokens that no word covers, as the sentence has them."""
        return [self._forest.as_written(token) for token in self._forest.unknown_tokens()]

    @property
    def warnings(self) -> list[Diagnostic]:
        """The broken entries and types that have been met, and that were passed over."""
        return self._forest.budget.warnings()

    def explain(self) -> str:
        """Why there is no reading: the likeliest cause, in a few lines."""
        from tfs.chart._explaining import explanation  # most sentences never need it

        return explanation(self._forest)

    def _repr_html_(self) -> str:
        """The first readings, whether or not they have been taken, or why there is none. It takes none."""
        from tfs.chart._drawing import notebook_html

        first = list(islice(Parses(self.sentence, self._forest, self._find_again), _DRAWN + 1))
        if not first:
            return notebook_html([], [self.sentence, *self.explain().split("\n")])
        titled = [(f"{self.sentence} (reading {rank})", parse) for rank, parse in enumerate(first[:_DRAWN], 1)]
        return notebook_html(titled, ["There are more readings."] if len(first) > _DRAWN else [])

    def __repr__(self) -> str:
        return f"<Parses of {self.sentence!r}>"


def no_parse(parses: Parses) -> str:
    """The one line for a sentence without a reading."""
    if unknown := parses.unknown_words:
        return f"no parse: no word covers {', '.join(unknown)}"
    forest = forest_of(parses)
    guessed = [forest.as_written(token) for token in forest.guessed_tokens()]
    return f"no parse (not in the lexicon: {', '.join(guessed)})" if guessed else "no parse"


def forest_of(parses: Parses) -> Forest:
    return parses._forest  # noqa: SLF001 - this is the one door
