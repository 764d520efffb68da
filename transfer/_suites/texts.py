"""Results that are text: the sentences generated from an MRS, and the translations of a sentence.

There may be no end to them, so they are taken only as far as the verdict needs.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Iterator
from itertools import islice
from typing import NamedTuple

import tfs
from tfs_base.errors import Location
from transfer._suites.expecting import BEYOND, indented, results_to_record, unmatched, updated_list
from transfer._suites.format import SuiteItem, Value
from transfer._suites.grammars import Grammars

_SHOWN = 5  # of the texts that weren't expected
_STOPS = ".!?。！？"


class Texts(NamedTuple):
    """What the grammar gives for an item."""

    best_first: Iterator[str]
    explain: Callable[[], str]


def form_of(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())


def is_alike(written: str, given: str) -> bool:
    """Whether a generator has said what was written, give or take an opening capital and a closing mark.

    >>> is_alike("the dog sleeps", "The dog sleeps."), is_alike("It sleeps?", "It sleeps.")
    (True, False)
    """
    texts = [text[:1].lower() + text[1:] for text in (form_of(written), form_of(given))]
    bare = [text.rstrip(f"{_STOPS} ") for text in texts]
    return texts[0] in (texts[1], bare[1]) or bare[0] == texts[1]


class TextList:
    """What an item says of its `sentences` or its `translations`."""

    def __init__(self, item: SuiteItem, key: str, place: Location, grammars: Grammars) -> None:
        self._item = item
        self._key = key
        self._noun = key.removesuffix("s")
        self._place = place
        self._grammars = grammars
        self._written: list[str] | None = getattr(item, key)
        self._listed = [form_of(text) for text in self._written or []]
        self._allows_more = item.more or self._written is None
        self._is_to_have_none = self._written == [] and not item.more

    def problems(self, texts: Texts) -> list[str]:
        found = self._enough_of(texts.best_first)
        if not found:
            return [] if self._is_to_have_none else [f"there is no {self._noun}:", *indented(texts.explain())]
        return self._list_problems(found) + [
            f"{self._noun} {position} must never come: {text}"
            for position, text in enumerate(found, 1)
            if self._is_forbidden(text)
        ]

    def observed(self, texts: Texts) -> dict[str, Value]:
        if self._is_to_have_none:
            return {}
        found: list[str] = []
        values: dict[str, Value] = {}
        try:
            found.extend(map(form_of, islice(texts.best_first, results_to_record(self._item, self._listed))))
        except tfs.LimitError:
            if not found:
                raise
            values["more"] = True
        if not found or any(map(self._is_forbidden, found)):
            return {}
        listed = dict(zip(self._listed, self._written or [], strict=True))
        return values | updated_list(self._item, self._key, listed, found, found.__getitem__)

    def _is_forbidden(self, text: str) -> bool:
        return text not in self._listed and any(is_alike(written, text) for written in self._item.never)

    def _enough_of(self, texts: Iterator[str]) -> list[str]:
        """Where others may follow anyway, a limit that is met after those listed only ends the search."""
        found: list[str] = []
        try:
            for text in islice(texts, len(self._listed) + (BEYOND if self._allows_more else _SHOWN + 1)):
                found.append(form_of(text))
                if self._allows_more and not self._item.never and self._has_those_listed(found):
                    break
        except tfs.LimitError as error:
            if not (found and self._allows_more and self._has_those_listed(found)):
                raise
            self._grammars.warn([self._place.warning(f"the search for those in `never` was cut short: {error}")])
        return found

    def _has_those_listed(self, found: list[str]) -> bool:
        return not unmatched(self._listed, found, ordered=self._item.ordered)

    def _list_problems(self, found: list[str]) -> list[str]:
        problems = []
        for position in unmatched(self._listed, found, ordered=self._item.ordered):
            text = self._listed[position]
            fate = f"came as {self._noun} {found.index(text) + 1}" if text in found else "is missing"
            problems.append(f"expected {self._noun} {position + 1} {fate}: {text}")
        if self._allows_more and not problems:
            return []
        verdict = "is" if self._allows_more else "was not expected"
        others = [
            f"{self._noun} {position} {verdict}: {text}"
            for position, text in enumerate(found, 1)
            if text not in self._listed and not self._is_forbidden(text)
        ]
        return problems + others[:_SHOWN] + (["..."] if len(others) > _SHOWN else [])


def return_problems(sentence: str, texts: Texts, heading: str) -> list[str]:
    """What is wrong, if a sentence is to be among some texts."""
    came = []
    for text in islice(texts.best_first, BEYOND):
        if is_alike(sentence, text):
            return []
        came.append(text)
    if not came:
        return [f"{heading}, nothing comes:", *indented(texts.explain())]
    came = list(dict.fromkeys(came))
    shown = came[:_SHOWN] + (["..."] if len(came) > _SHOWN else [])
    return [f"{heading}, the sentence is not among those that come:", *(f"  {text}" for text in shown)]
