"""The sentences for one MRS, as users hold them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

from tfs.chart._forest import Reading
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._result import Realisation, new_result
from tfs_base.collector import CollectorPause
from tfs_base.errors import Diagnostic
from tfs_base.text import printable

_DRAWN = 3  # realisations, in a notebook


class Realisations(Iterator[Realisation]):
    """An input's sentences, best first and lazily, each text once."""

    __module__ = "tfs.chart"

    def __init__(self, forest: GenerationForest, find_again: Callable[[int], tuple[GenerationForest, Reading]]) -> None:
        self._forest = forest
        self._find_again = find_again
        self._sentences = enumerate(forest.sentences())

    def __next__(self) -> Realisation:
        with CollectorPause():
            rank, (text, reading) = next(self._sentences)
        return new_result(Realisation, text, self._forest, reading, partial(self._find_again, rank))

    @property
    def warnings(self) -> list[Diagnostic]:
        """The broken entries and types that have been met, and that were passed over."""
        return self._forest.budget.warnings()

    def explain(self) -> str:
        """Why there is no sentence: the likeliest cause, in a few lines."""
        from tfs.chart._explaining.generation import explanation  # most inputs never need it

        return explanation(self._forest)

    def _repr_html_(self) -> str:
        """The first sentences, whether or not they have been taken, or why there is none. It takes none."""
        from tfs.chart._drawing import notebook_html

        first = list(islice(Realisations(self._forest, self._find_again), _DRAWN + 1))
        if not first:
            return notebook_html([], self.explain().split("\n"))
        titled = [(realisation.text, realisation) for realisation in first[:_DRAWN]]
        return notebook_html(titled, ["There are more sentences."] if len(first) > _DRAWN else [])

    def __repr__(self) -> str:
        return f"<Realisations of {printable(', '.join(each.predicate for each in self._forest.goal.mrs.rels))}>"


def no_realisation(realisations: Realisations) -> str:
    """The one line for an input without a sentence. It takes no search."""
    from tfs.chart._explaining.generation import summary

    return summary(generation_forest_of(realisations))


def generation_forest_of(realisations: Realisations) -> GenerationForest:
    return realisations._forest  # noqa: SLF001 - this is the one door
