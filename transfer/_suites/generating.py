"""Running the items that are MRSs to generate from, and a sentence's round trip."""

from __future__ import annotations

from collections.abc import Iterator

from delphin.mrs import MRS

from tfs.chart import Parse
from tfs.mrs.canonical import canonical_mrs
from tfs_base.errors import Location
from transfer._suites.charts import Charts, Side, preparing
from transfer._suites.expecting import judged
from transfer._suites.format import PlacedItem, SuiteItem, Value
from transfer._suites.texts import TextList, Texts, return_problems

_TRIED = 10  # of a sentence's different MRSs, on a round trip


class MrsRunner:
    def __init__(self, charts: Charts) -> None:
        self._charts = charts

    def problems(self, item: SuiteItem, place: Location) -> list[str]:
        with preparing("generated from", place):
            self._charts.generator(self._charts.target(item))
        return judged(item, lambda: self._list(item, place).problems(self._sentences(item)))

    def observed(self, placed: PlacedItem) -> dict[str, Value]:
        return self._list(placed.item, placed.place).observed(self._sentences(placed.item))

    def _list(self, item: SuiteItem, place: Location) -> TextList:
        return TextList(item, "sentences", place, self._charts.grammars)

    def _sentences(self, item: SuiteItem) -> Texts:
        assert item.mrs is not None
        return _generated(self._charts, self._charts.target(item), item.mrs)


def _generated(charts: Charts, side: Side, mrs: MRS | str) -> Texts:
    realisations = charts.generator(side).generate(mrs)

    def texts() -> Iterator[str]:
        for realisation in realisations:
            charts.note(side, realisation)
            charts.grammars.warn(realisations.warnings)
            yield realisation.text
        charts.grammars.warn(realisations.warnings)

    return Texts(texts(), realisations.explain)


def round_trip_problems(charts: Charts, item: SuiteItem, parses: list[Parse]) -> list[str]:
    """The sentence must come back from one of its parses. If it doesn't, the problems are those of the best."""
    tried = {}
    for parse in parses:
        form = canonical_mrs(parse.mrs)
        if form in tried:
            continue
        texts = _generated(charts, charts.source(item), parse.mrs)
        tried[form] = return_problems(item.sentence, texts, "on the round trip")
        if not tried[form]:
            return []
        if len(tried) == _TRIED:
            break
    return next(iter(tried.values()), [])
