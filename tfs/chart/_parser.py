"""The parser that users hold."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Any

from delphin.interface import Response

import tfs
from tfs.chart._forest import Forest, Reading
from tfs.chart._parses import Parses, no_parse
from tfs.chart._processor import ChartProcessor, checked_recipe, ready_grammar_of
from tfs.chart._result import Parse
from tfs_base.arguments import expect, expect_batch
from tfs_base.collector import CollectorPause
from tfs_base.workers import map_in_order

if TYPE_CHECKING:
    from concurrent.futures import Executor

_NOTATIONS = ("text", "yy")


class NoParseError(tfs.Error):
    """In a batch, stands for a sentence that has no reading."""

    __module__ = "tfs.chart"


class Parser(ChartProcessor):
    """Parses sentences with a grammar. It may be shared between threads, and pickled.

    `language` picks one where a CUF grammar has several, and `roots` takes the place of the grammar's own. In an
    [incr tsdb()] profile it records an item's best `max_results` readings, or all. A grammar keeps its own limits
    unless `limits` is given.
    """

    __module__ = "tfs.chart"

    task = "parse"

    def __init__(
        self,
        grammar: tfs.Grammar,
        /,
        *,
        language: str | None = None,
        roots: Sequence[str] | None = None,
        max_results: int | None = None,
        limits: tfs.Limits | None = None,
    ) -> None:
        self._prepare(checked_recipe(grammar, language=language, roots=roots, max_results=max_results, limits=limits))

    def parse(self, sentence: str, /, *, notation: str = "text") -> Parses:
        """The readings of a sentence. With `notation="yy"` it is given as tokens in the YY format."""
        expect("sentence", sentence, str, "a string")
        _check_notation(notation)
        return Parses(sentence, _forest(self, sentence, notation), partial(_reading_at, self, sentence, notation))

    def batch(
        self, sentences: Iterable[str], /, *, executor: Executor | None = None, notation: str = "text"
    ) -> Iterator[Parse | tfs.Error]:
        """Each sentence's best reading or its error, in order, as they come.

        With a `concurrent.futures` executor, Dask's among them, the work is spread over its workers.
        """
        expect_batch("sentences", sentences, executor)
        _check_notation(notation)
        return map_in_order(partial(_best, self, notation), sentences, executor)

    def process_item(self, datum: str, keys: dict[str, Any] | None = None) -> Response:
        """Parse one item of a profile, as `delphin.itsdb.TestSuite.process` asks. An error is recorded, not raised."""
        from tfs.chart._responses import record_parses, response  # only profiles need it

        def record(answer: Response, sentence: str) -> None:
            record_parses(answer, self.parse(sentence), self._recipe.max_results)

        return response(record, datum, keys, self.grammar.name, self.task)


def _check_notation(notation: str) -> None:
    if notation not in _NOTATIONS:
        raise tfs.UsageError(f"a sentence's notation is {' or '.join(_NOTATIONS)}, not {notation!r}")


def _forest(parser: Parser, sentence: str, notation: str) -> Forest:
    with CollectorPause():
        return Forest(ready_grammar_of(parser), unicodedata.normalize("NFC", sentence), notation)


def _reading_at(parser: Parser, sentence: str, notation: str, rank: int) -> tuple[Forest, Reading]:
    forest = _forest(parser, sentence, notation)
    return forest, next(islice(forest.readings(), rank, None))


def _best(parser: Parser, notation: str, sentence: str) -> Parse | tfs.Error:
    try:
        parses = parser.parse(sentence, notation=notation)
        best = next(parses, None)
        if best is None:
            return NoParseError(no_parse(parses))
        best.mrs  # noqa: B018 - a fault in it is this sentence's, and mustn't wait for the pickling
        return best
    except tfs.Error as error:
        return error.with_traceback(None)
