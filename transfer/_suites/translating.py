"""What a sentence's item says of its translations."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, islice

from tfs_base.errors import Location
from transfer._suites.charts import Charts
from transfer._suites.format import SuiteItem, Value
from transfer._suites.texts import TextList, Texts, return_problems
from transfer._translation.results import search_of


def translation_problems(charts: Charts, item: SuiteItem, place: Location) -> list[str]:
    texts = _translated(charts, item, item.sentence, place)
    best = list(islice(texts.best_first, 1))
    expected = TextList(item, "translations", place, charts.grammars)
    problems = expected.problems(texts._replace(best_first=chain(best, texts.best_first)))
    if problems or not best or not item.both_ways:
        return problems
    returned = _translated(charts, item, best[0], place, back=True)
    return return_problems(item.sentence, returned, f"on the way back from “{best[0]}”")


def observed_translations(charts: Charts, item: SuiteItem, place: Location) -> dict[str, Value]:
    texts = _translated(charts, item, item.sentence, place)
    return TextList(item, "translations", place, charts.grammars).observed(texts)


def _translated(charts: Charts, item: SuiteItem, sentence: str, place: Location, *, back: bool = False) -> Texts:
    source, target = charts.sides(item, back=back)
    translator = charts.translator(item, back=back)
    translations = translator.translate(sentence, strategy=item.strategy, context=item.context)
    search = search_of(translations)

    def note_search() -> None:
        charts.grammars.note_fired(translator.transfer, search.rules_used, search.dropped_by)
        charts.grammars.warn(translations.warnings)
        charts.grammars.warn(place.warning(f"a candidate was passed over: {error}") for error in translations.errors)

    def texts() -> Iterator[str]:
        for translation in translations:
            charts.note(source, translation.parse)
            charts.note(target, translation.realisation)
            note_search()
            yield translation.text
        note_search()

    return Texts(texts(), translations.explain)
