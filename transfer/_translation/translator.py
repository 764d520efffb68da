"""The translator that users hold."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING, Unpack

import tfs
from tfs.chart import Generator, Parser
from tfs.mrs.logon import PlainVpm
from tfs_base.arguments import expect_batch
from tfs_base.workers import map_in_order
from transfer._batch import check_request
from transfer._engine import ReadingOptions, request_for
from transfer._transfer import Transfer, engine_of
from transfer._translation.results import Translation, Translations, no_translation
from transfer._translation.search import Search, Stages

if TYPE_CHECKING:
    from concurrent.futures import Executor


class NoTranslationError(tfs.Error):
    """In a batch, stands for a sentence that has no translation."""

    __module__ = "transfer"


class Translator:
    """Text to text. Get one from `transfer.translator`. It may be shared between threads, and pickled."""

    __module__ = "transfer"

    parser: Parser
    transfer: Transfer
    generator: Generator

    def __init__(
        self, parser: Parser, transfer: Transfer, generator: Generator, vpm: PlainVpm | None, limits: tfs.Limits
    ) -> None:
        self.parser = parser
        self.transfer = transfer
        self.generator = generator
        self._vpm = vpm
        self._limits = limits

    def translate(
        self,
        sentence: str,
        /,
        *,
        notation: str = "text",
        empty_words: int | None = None,
        **options: Unpack[ReadingOptions],
    ) -> Translations:
        """The translations of a sentence.

        `notation` is the parser's option, `empty_words` the generator's, and the rest are those of `Transfer.readings`.
        """
        return self._translations(sentence, notation, self._stages(empty_words, options))

    def batch(
        self,
        sentences: Iterable[str],
        /,
        *,
        executor: Executor | None = None,
        notation: str = "text",
        empty_words: int | None = None,
        **options: Unpack[ReadingOptions],
    ) -> Iterator[Translation | tfs.Error]:
        """Each sentence's best translation or its error, in order, as they come.

        With a `concurrent.futures` executor, Dask's among them, the work is spread over its workers.
        """
        expect_batch("sentences", sentences, executor)
        self.parser.batch([], notation=notation)  # a wrong notation is no fault of a sentence
        return map_in_order(partial(self._best, notation, self._stages(empty_words, options)), sentences, executor)

    def _stages(self, empty_words: int | None, options: ReadingOptions) -> Stages:
        """A wrong option is raised here, since it is no fault of a candidate."""
        self.generator.batch([], empty_words=empty_words)
        request = request_for(**options)
        engine = engine_of(self.transfer)
        if request.context:
            check_request(engine, request)
        readings = partial(self.transfer.readings, **request._asdict())
        return Stages(readings, engine.is_false_friend, self._vpm, self.generator, empty_words)

    def _translations(self, sentence: str, notation: str, stages: Stages) -> Translations:
        return Translations(sentence, Search(self.parser.parse(sentence, notation=notation), stages, self._limits))

    def _best(self, notation: str, stages: Stages, sentence: str) -> Translation | tfs.Error:
        try:
            translations = self._translations(sentence, notation, stages)
            return next(translations, None) or NoTranslationError(no_translation(translations))
        except tfs.Error as error:
            return error.with_traceback(None)

    @property
    def warnings(self) -> list[tfs.Diagnostic]:
        """Those of its parser, its transfer and its generator."""
        return list(dict.fromkeys([*self.parser.warnings, *self.transfer.warnings, *self.generator.warnings]))

    def __repr__(self) -> str:
        names = dict.fromkeys(stage.grammar.name for stage in (self.parser, self.transfer, self.generator))
        return f"<Translator {', '.join(map(repr, names))}>"
