"""The translations of one sentence, as users hold them."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

from delphin.mrs import MRS

import tfs
from tfs.chart import Parse, Realisation
from tfs.chart.internal import notebook_html
from tfs_base.text import printable
from transfer._reading import Reading, reading_notes
from transfer._translation.explaining import Refuser, failure_lines, story, summary, why_none
from transfer._translation.search import Failure, Found, Search

if TYPE_CHECKING:
    from tfs.internal.drawing import RenderOptions

_DRAWN = 3  # translations, in a notebook


class Translation:
    """One translation of a sentence, with the parse, the transfer reading and the realisation that led to it."""

    __module__ = "transfer"

    text: str
    parse: Parse
    reading: Reading
    mrs: MRS
    """The reading's MRS as the generator got it, which is after any VPM."""
    realisation: Realisation

    def __init__(self, found: Found, failures: list[Failure], refuser: Refuser) -> None:
        """`failures` are those since the translation before."""
        _place, self.parse, self.reading, self.mrs = found.candidate
        self.realisation = found.realisation
        self.text = found.realisation.text
        self._found = found
        self._failures = failures
        self._refuser = refuser

    @property
    def errors(self) -> list[tfs.Error]:
        """The limits and faults that ended a candidate just before this one."""
        return [failure.error for failure in self._failures if failure.error]

    def explain(self, *, ascii_only: bool = False) -> str:
        """The tree, the source MRS, the rules, the target MRS, and the candidates that were refused just before."""
        return story(self._found, self._failures, self._refuser, ascii_only=ascii_only)

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        return tfs.render(self.realisation, format, **options)

    def _repr_html_(self) -> str:
        return notebook_html([(self.parse.sentence, self.parse), (self.text, self.realisation)], _notes(self))

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Translation {self.text!r}>"


class Translations(Iterator[Translation]):
    """A sentence's translations, best first and lazily. Each text comes once."""

    __module__ = "transfer"

    sentence: str

    def __init__(self, sentence: str, search: Search) -> None:
        self.sentence = sentence
        self._search = search
        self._results = search.results()
        self._refuser = Refuser(search.stages.generator, search.stages.empty_words)
        self._failures_told = 0  # by the translations so far
        self._first: list[Translation] = []  # a few, for `explain` and for drawing
        self._ahead: deque[Translation] = deque()  # those of them that haven't been taken
        self._has_ended = False

    def __next__(self) -> Translation:
        """At the end, an error is raised if it cut the search short, or if it may be why there is no translation."""
        translation = self._ahead.popleft() if self._ahead else self._find()
        if translation is not None:
            return translation
        if not self._has_ended:
            self._has_ended = True
            if self._search.cut_short:
                raise self._search.cut_short
            if self.errors and not self._first:
                raise self.errors[0]
        raise StopIteration

    def _find(self) -> Translation | None:
        found = next(self._results, None)
        if found is None:
            return None
        failures = self._search.failures
        translation = Translation(found, failures[self._failures_told :], self._refuser)
        self._failures_told = len(failures)
        if len(self._first) <= _DRAWN:
            self._first.append(translation)
        return translation

    def _look_ahead(self, count: int) -> list[Translation]:
        while len(self._first) < count and (translation := self._find()):
            self._ahead.append(translation)
        return self._first[:count]

    @property
    def errors(self) -> list[tfs.Error]:
        """The limits and faults that have ended a candidate so far. The search went on with the next."""
        return [failure.error for failure in self._search.failures if failure.error]

    @property
    def warnings(self) -> list[tfs.Diagnostic]:
        """The broken entries and types of either language that have been met, and that were passed over."""
        return list(dict.fromkeys([*self._search.parses.warnings, *self._search.target_warnings]))

    def explain(self) -> str:
        """How the best translation came about or, if there is none, the stage that failed and why. It takes none."""
        best = self._look_ahead(1)
        return best[0].explain() if best else why_none(self._search, self._refuser)

    def _repr_html_(self) -> str:
        """The first translations, whether or not they have been taken, or why there is none."""
        first = self._look_ahead(_DRAWN + 1)
        if not first:
            return notebook_html([], [self.sentence, *self.explain().split("\n")])
        titled = [(f"{self.sentence} → {each.text}", each.realisation) for each in first[:_DRAWN]]
        return notebook_html(titled, ["There are more translations."] if len(first) > _DRAWN else [])

    def __repr__(self) -> str:
        return f"<Translations of {self.sentence!r}>"


def _notes(translation: Translation) -> list[str]:
    return reading_notes(translation.reading).all() + [f"passed over: {error}" for error in translation.errors]


def search_of(translations: Translations) -> Search:
    return translations._search  # noqa: SLF001 - this is the one door


def no_translation(translations: Translations) -> str:
    """Why translations that have run out were none, on one line."""
    return summary(search_of(translations))


def refused_at_the_end(translations: Translations) -> str:
    """The candidates that failed after the last translation, which none of them tells of."""
    failures = search_of(translations).failures[translations._failures_told :]  # noqa: SLF001
    lines = failure_lines("refused after the last translation", failures, translations._refuser)  # noqa: SLF001
    return "\n".join(map(printable, lines))
