"""The generator that users hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from delphin.interface import Response
from delphin.mrs import MRS

import tfs
from tfs.chart._forest import Reading
from tfs.chart._generating.forest import GenerationForest, Options
from tfs.chart._processor import ChartProcessor, checked_recipe, ready_grammar_of
from tfs.chart._realisations import Realisations, no_realisation
from tfs.chart._result import Realisation
from tfs.mrs.forms import Input
from tfs_base.arguments import ArgumentError, expect, expect_batch
from tfs_base.collector import CollectorPause
from tfs_base.workers import map_in_order

if TYPE_CHECKING:
    from concurrent.futures import Executor


class NoRealisationError(tfs.Error):
    """In a batch, stands for an input that no sentence expresses."""

    __module__ = "tfs.chart"


class Generator(ChartProcessor):
    """Generates sentences from MRSs with a grammar. It may be shared between threads, and pickled.

    With `untriggered`, a TDL grammar also offers the empty words that no trigger rule names. The other arguments are
    those of `Parser`.
    """

    __module__ = "tfs.chart"

    task = "generate"

    def __init__(
        self,
        grammar: tfs.Grammar,
        /,
        *,
        language: str | None = None,
        roots: Sequence[str] | None = None,
        untriggered: bool = False,
        max_results: int | None = None,
        limits: tfs.Limits | None = None,
    ) -> None:
        expect("untriggered", untriggered, bool, "True or False")
        recipe = checked_recipe(grammar, language=language, roots=roots, max_results=max_results, limits=limits)
        self._prepare(recipe._replace(generates=True, untriggered=untriggered))

    def generate(self, mrs: Input | str, /, *, empty_words: int | None = None) -> Realisations:
        """The sentences for one input: a `delphin.mrs.MRS`, a structure, or text in any input notation.

        A sentence has at most `empty_words` words without a relation. By default that is four more than the input has
        relations, and none is repeated where it changes nothing.
        """
        options = self._options(empty_words)
        if isinstance(mrs, MRS):  # sentences come lazily, and the caller may change it meanwhile
            mrs = _snapshot(mrs)
        return Realisations(_forest(self, mrs, options), partial(_reading_at, self, mrs, options))

    def batch(
        self, inputs: Iterable[Input | str], /, *, executor: Executor | None = None, empty_words: int | None = None
    ) -> Iterator[Realisation | tfs.Error]:
        """Each input's best realisation or its error, in order, as they come.

        With a `concurrent.futures` executor, Dask's among them, the work is spread over its workers.
        """
        expect_batch("inputs", inputs, executor)
        self._options(empty_words)
        return map_in_order(partial(_best, self, empty_words), inputs, executor)

    def process_item(self, datum: str, keys: dict[str, Any] | None = None) -> Response:
        """Generate from one MRS of a profile, as `delphin.itsdb.TestSuite.process` asks. An error is recorded."""
        from tfs.chart._responses import record_realisations, response  # only profiles need it

        def record(answer: Response, mrs: str) -> None:
            record_realisations(answer, self.generate(mrs), self._recipe.max_results)

        return response(record, datum, keys, self.grammar.name, self.task)

    def _options(self, empty_words: int | None) -> Options:
        if empty_words is not None and (type(empty_words) is not int or empty_words < 0):
            raise ArgumentError(f"empty_words must be a whole number from 0 up, not {empty_words!r}")
        return Options(self._recipe.untriggered, empty_words)


def _snapshot(mrs: MRS) -> MRS:
    """A copy of all that a generator reads of an MRS. A `deepcopy` would take a tenth of a short sentence's time."""
    copied = copy(mrs)
    copied.predications = [copy(relation) for relation in mrs.rels]
    for relation in copied.rels:
        relation.args = dict(relation.args)
    copied.hcons = list(mrs.hcons)
    copied.icons = list(mrs.icons)
    copied.variables = {name: dict(properties) for name, properties in mrs.variables.items()}
    return copied


def _forest(generator: Generator, mrs: Input | str, options: Options) -> GenerationForest:
    with CollectorPause():
        return GenerationForest(ready_grammar_of(generator), mrs, options)


def _reading_at(
    generator: Generator, mrs: Input | str, options: Options, rank: int
) -> tuple[GenerationForest, Reading]:
    forest = _forest(generator, mrs, options)
    return forest, next(islice(forest.sentences(), rank, None)).reading


def _best(generator: Generator, empty_words: int | None, mrs: Input | str) -> Realisation | tfs.Error:
    try:
        realisations = generator.generate(mrs, empty_words=empty_words)
        return next(realisations, None) or NoRealisationError(no_realisation(realisations))
    except tfs.Error as error:
        return error.with_traceback(None)
