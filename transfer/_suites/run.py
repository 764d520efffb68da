"""Running a suite's items."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import tfs
from cuf_parser.internal import GrammarFiles
from tfs_base.arguments import expect
from tfs_base.files import StrPath
from transfer._suites.expecting import Runner
from transfer._suites.format import PlacedItem, SuiteItem, placed_items, read_suite
from transfer._suites.grammars import Grammars
from transfer._suites.inputs import InputRunner
from transfer._suites.recording import Outcome, described, recorded, save
from transfer._suites.saving import SuiteFile

if TYPE_CHECKING:
    from transfer._suites.charts import Charts


@dataclass(frozen=True)
class ItemResult:
    """`problems` is empty if the item passed."""

    __module__ = "transfer"

    name: str
    source: str
    problems: tuple[str, ...]
    sentence: str = ""
    translation: str = ""
    recorded: tuple[str, ...] = ()
    """What recording changed in the item, line by line."""


@dataclass(frozen=True)
class SuiteResult:
    """The result of `transfer.run_suite`."""

    __module__ = "transfer"

    grammar: str
    items: tuple[ItemResult, ...]
    never_fired: tuple[str, ...]
    warnings: tuple[tfs.Diagnostic, ...] = ()
    """The broken rules and words that parsing or generation did without, and the searches that were cut short."""

    @property
    def passed(self) -> bool:
        return not any(item.problems for item in self.items)


def run_suite(
    path: StrPath, *, record: bool = False, encoding: str | None = None, limits: tfs.Limits | None = None
) -> SuiteResult:
    """Run a suite against the grammar that it names. With `record`, what the grammar now gives is written into it."""
    expect("record", record, bool, "True or False")
    files = GrammarFiles(limits=limits, encoding=encoding)
    source = files.read(str(path))
    suite = read_suite(source)
    file = SuiteFile(source, files) if record else None
    runners = _Runners(Grammars(suite, source.name, encoding, limits))
    outcomes = []
    items = placed_items(suite, source)
    for placed in items:
        runner = runners.of(placed.item)
        outcomes.append(recorded(runner, placed) if record else Outcome(runner.problems(placed.item, placed.place)))
    changes = {position: outcome.changes for position, outcome in enumerate(outcomes) if outcome.changes}
    warnings = list(runners.grammars.warnings)
    if file and changes:
        old_items, items = items, placed_items(suite, save(file, source.name, suite, changes))
        warnings = _moved(warnings, old_items, items)

    results = [
        _result(placed, number, outcome)
        for number, (placed, outcome) in enumerate(zip(items, outcomes, strict=True), 1)
    ]
    return SuiteResult(runners.grammars.own.name, tuple(results), tuple(runners.never_fired()), tuple(warnings))


def _moved(warnings: list[tfs.Diagnostic], old: list[PlacedItem], new: list[PlacedItem]) -> list[tfs.Diagnostic]:
    """Those about an item point at its line in the recorded text."""
    lines = {(was.place.source.name, was.place.line): now.place.line for was, now in zip(old, new, strict=True)}
    return [replace(each, line=lines.get((each.file, each.line), each.line)) for each in warnings]


class _Runners:
    def __init__(self, grammars: Grammars) -> None:
        self.grammars = grammars
        self._charts: Charts | None = None

    def of(self, item: SuiteItem) -> Runner:
        if item.kind == "input":
            return InputRunner(self.grammars)
        # A suite for transfer doesn't wait for the chart.
        from transfer._suites.charts import Charts
        from transfer._suites.generating import MrsRunner
        from transfer._suites.sentences import SentenceRunner

        self._charts = self._charts or Charts(self.grammars)
        return SentenceRunner(self._charts) if item.kind == "sentence" else MrsRunner(self._charts)

    def never_fired(self) -> list[str]:
        return (self._charts.never_fired() if self._charts else []) + self.grammars.never_fired()


def _result(placed: PlacedItem, number: int, outcome: Outcome) -> ItemResult:
    item = placed.item
    changes = tuple(described(item, outcome.changes))
    return ItemResult(
        _title(item, number), str(placed.place), tuple(outcome.problems), item.sentence, item.translation, changes
    )


def _title(item: SuiteItem, number: int) -> str:
    given = " ".join(part for part in (item.number, item.name) if part)
    return given or item.sentence or next(iter(item.sentences or []), "") or f"item {number}"
