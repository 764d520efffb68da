"""Running the items that are inputs to transfer."""

from __future__ import annotations

from collections.abc import Hashable
from contextlib import suppress
from itertools import islice

from delphin.mrs import MRS

import tfs
from tfs.mrs.codecs import Item
from tfs.mrs.comparison import mrs_differences
from tfs_base.errors import Location
from transfer._engine import Engine
from transfer._reading import Reading, no_reading
from transfer._suites.expecting import BEYOND, judged, results_to_record, updated_list, wrapped
from transfer._suites.format import PlacedItem, SuiteItem, Value, unreadable
from transfer._suites.grammars import Grammars
from transfer._suites.judge import qualities, quality_problems, reading_problems
from transfer._transfer import Transfer, engine_of


class InputRunner:
    """Transfers items in either direction, and notes which rules fire."""

    def __init__(self, grammars: Grammars) -> None:
        self._transfer = grammars.transfer
        self._note_fired = grammars.note_fired

    def problems(self, item: SuiteItem, place: Location) -> list[str]:
        expected = _expected_readings(self._transfer(reverse=item.reverse), item, place)
        return judged(item, lambda: self._problems(item, expected))

    def observed(self, placed: PlacedItem) -> dict[str, Value]:
        item = placed.item
        assert item.input is not None
        if "readings" in item.model_fields_set and not item.readings and not item.more:
            return {}  # that it has none is a judgement
        transfer = self._transfer(reverse=item.reverse)
        engine = engine_of(transfer)
        got = self._readings(transfer, item, item.input, results_to_record(item, item.readings))
        if not got:
            return {}
        listed = {_form_of_text(engine, text): text for text in item.readings}
        found = [engine.target_form(reading.mrs) for reading in got]
        notations = _notations(engine, item)
        readings = updated_list(item, "readings", listed, found, lambda at: _spelt(engine, got[at], notations))
        return readings | qualities(item, got[0])

    def _problems(self, item: SuiteItem, expected: list[MRS]) -> list[str]:
        assert item.input is not None
        transfer = self._transfer(reverse=item.reverse)
        surplus = BEYOND if item.more and not item.ordered else 1
        got = self._readings(transfer, item, item.input, len(expected) + surplus)
        if item.error is not None:
            return []
        problems = reading_problems(engine_of(transfer), item, expected, got)
        if not got:
            return problems
        problems += quality_problems(item, got[0])
        if item.both_ways and not problems:
            return self._problems_on_the_way_back(item, item.input, got[0])
        return problems

    def _problems_on_the_way_back(self, item: SuiteItem, source: str, best: Reading) -> list[str]:
        back = self._transfer(reverse=not item.reverse)
        engine = engine_of(back)
        returned = self._readings(back, item, best.mrs, BEYOND)
        wanted = engine.target_mrs(source)
        if engine.target_form(wanted, bare=True) in [engine.target_form(each.mrs, bare=True) for each in returned]:
            return []
        problems = ["on the way back, no reading has the input's relations"]
        if returned:
            problems += [f"  {line}" for line in mrs_differences(wanted, returned[0].mrs, letters=False)]
        return problems

    def _readings(self, transfer: Transfer, item: SuiteItem, value: MRS | str, count: int) -> list[Reading]:
        readings = transfer.readings(value, strategy=item.strategy, context=item.context)
        found = list(islice(readings, count))
        used = [rule for reading in found for rule in reading.rules]
        self._note_fired(transfer, used, readings.dropped_by)
        if not found and item.readings:
            raise tfs.Error(no_reading(readings))
        return found


def _expected_readings(transfer: Transfer, item: SuiteItem, place: Location) -> list[MRS]:
    try:
        return [engine_of(transfer).target_mrs(text) for text in item.readings]
    except tfs.Error as error:
        raise unreadable("an expected reading", error, place) from None


def _form_of_text(engine: Engine, text: str) -> Hashable:
    """Text that can't be read has the form of no reading."""
    try:
        return engine.target_form(engine.target_mrs(text))
    except tfs.Error:
        return text


def _notations(engine: Engine, item: SuiteItem) -> list[str]:
    """Those that an item's readings and input are written in, and then the one that can hold any MRS."""
    notations = []
    for text in (*item.readings, item.input or ""):
        with suppress(tfs.Error):
            written = engine.checked(text)
            assert isinstance(written, Item)
            notations.append(written.notation)
    return list(dict.fromkeys([*notations, "simplemrs"]))


def _spelt(engine: Engine, reading: Reading, notations: list[str]) -> str:
    """In the first of the notations that loses nothing."""
    for notation in notations[:-1]:
        with suppress(tfs.Error):
            text = reading.encode(notation)
            text = wrapped(text.removesuffix(".").removeprefix("mrs &").strip() if notation == "cuf" else text)
            if _form_of_text(engine, text) == engine.target_form(reading.mrs):
                return text
    return wrapped(reading.encode())
