"""Running a suite's items."""

from __future__ import annotations

import os
from dataclasses import dataclass
from typing import TYPE_CHECKING

import tfs
from cuf_parser.internal import GrammarFiles, bundled, grammar_file, read_grammar
from tfs_base.arguments import expect
from tfs_base.files import StrPath, beside
from transfer._load import load
from transfer._suites.expecting import Runner
from transfer._suites.format import PlacedItem, SuiteItem, placed_items, read_suite
from transfer._suites.inputs import InputRunner
from transfer._suites.recording import Outcome, described, recorded, save
from transfer._suites.saving import SuiteFile

if TYPE_CHECKING:
    from transfer._suites.sentences import SentenceRunner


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
    """The broken rules and words that parsing did without."""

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
    name = grammar_file(_grammar_beside(source.name, suite.grammar))
    grammar = read_grammar(name, GrammarFiles(limits=limits, encoding=encoding)).grammar
    inputs = InputRunner(load(grammar)) if any(item.input is not None for item in suite.item) else None
    sentences = _sentence_runner(grammar) if any(item.input is None for item in suite.item) else None

    outcomes = []
    for placed in placed_items(suite, source):
        runner: Runner | None = sentences if placed.item.input is None else inputs
        assert runner is not None
        outcomes.append(recorded(runner, placed) if record else Outcome(runner.problems(placed.item, placed.place)))
    changes = {position: outcome.changes for position, outcome in enumerate(outcomes) if outcome.changes}
    if file and changes:
        source = save(file, source.name, suite, changes)  # the items' places are those in the new text

    results = [
        _result(placed, number, outcome)
        for number, (placed, outcome) in enumerate(zip(placed_items(suite, source), outcomes, strict=True), 1)
    ]
    never_fired = [rule for runner in (sentences, inputs) if runner for rule in runner.never_fired()]
    return SuiteResult(grammar.name, tuple(results), tuple(never_fired), tuple(sentences.warnings if sentences else ()))


def _result(placed: PlacedItem, number: int, outcome: Outcome) -> ItemResult:
    item = placed.item
    changes = tuple(described(item, outcome.changes))
    return ItemResult(
        _title(item, number), str(placed.place), tuple(outcome.problems), item.sentence, item.translation, changes
    )


def _sentence_runner(grammar: tfs.Grammar) -> SentenceRunner:
    from transfer._suites.sentences import SentenceRunner  # a suite for transfer doesn't wait for the chart

    return SentenceRunner(grammar)


def _grammar_beside(suite_file: str, grammar: str) -> str:
    """A file beside the suite wins over a bundled grammar of that name."""
    name = beside(suite_file, grammar)
    if os.path.isfile(name):
        return name
    return bundled(grammar) or name


def _title(item: SuiteItem, number: int) -> str:
    given = " ".join(part for part in (item.number, item.name) if part)
    return given or item.sentence or f"item {number}"
