"""The several MRSs that a parser or a transfer gave for one sentence, as one item."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import NamedTuple

import tfs
from tfs.mrs.codecs import Item
from tfs.mrs.items import Frame


class Alternatives(NamedTuple):
    """They are best first. There are none if an earlier command had no result."""

    items: list[Item]
    sentence: str | None = None  # if the input says

    def number(self, place: int) -> int:
        return self.items[0].number(place) if self.items else place


def by_frame(stream: Iterable[Item | Frame]) -> Iterator[Alternatives]:
    """An MRS outside any frame stands alone. If reading fails, those that were read come first."""
    gathered: Alternatives | None = None
    failure = None
    try:
        for each in stream:
            if isinstance(each, Frame):
                if gathered is not None:
                    yield gathered
                gathered = None if each.sentence is None else Alternatives([], each.sentence)
            elif gathered is None:
                yield Alternatives([each])
            else:
                gathered.items.append(each)
    except tfs.Error as error:
        failure = error
    if gathered is not None:
        yield gathered
    if failure:
        raise failure


def by_id(results: Iterable[Item]) -> Iterator[Alternatives]:
    """The same for a profile, in which the results of a test item follow each other."""
    return (each._replace(sentence=None) for each in by_frame(_framed_by_id(results)))


def _framed_by_id(results: Iterable[Item]) -> Iterator[Item | Frame]:
    for test_item, items in groupby(results, lambda item: item.id):
        yield Frame(None if test_item is None else "")
        yield from items
