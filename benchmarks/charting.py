"""The oracles' items, and the parser's and the generator's work on them.

Each piece of work needs a process of its own, in which it takes every item once. Nothing that an item leaves behind can
then serve the same item again, and the first use of each entry and rule is counted.
"""

from __future__ import annotations

import json
import lzma
import tarfile
import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from delphin.tokens import YYTokenLattice
from harness import DATA, SHARED

import tfs
import tfs.chart
from tfs.chart._processor import ready_grammar_of

Item = dict[str, Any]

LONG = range(20, 31)  # in tokens


def _each_item(oracle: str) -> Iterator[Item]:
    with lzma.open(SHARED / f"oracles/{oracle}.jsonl.xz", "rt", encoding="utf-8") as lines:
        yield from map(json.loads, lines)


@cache
def items_of(oracle: str) -> list[Item]:
    return list(_each_item(oracle))


def inputs_of(oracle: str) -> list[Item]:
    """The items without their results, which would count towards the peak of memory."""
    wanted = ("sentence", "yy", "mrs", "readings")
    return [{key: item[key] for key in wanted if key in item} for item in _each_item(oracle)]


def long_treebank_items() -> list[Item]:
    items = inputs_of("parse-erg-treebank")
    return [item for item in items if len(YYTokenLattice.from_string(item["yy"]).tokens) in LONG]


@cache
def scratch() -> tempfile.TemporaryDirectory[str]:
    """A folder that lasts for the run."""
    return tempfile.TemporaryDirectory()


@cache
def config_of(grammar: str) -> Path:
    with tarfile.open(DATA / f"grammars/{grammar}.tar.xz") as archive:
        archive.extractall(scratch().name, filter="data")
    return Path(scratch().name, grammar, "ace/config.tdl")


def _forget_tokens(parser: tfs.chart.Parser) -> None:
    """A parser remembers the stems of its last tokens, which is no table of the grammar's own."""
    ready_grammar_of(parser).grammar.morphology.analyses.clear()


def _parses(parser: tfs.chart.Parser, item: Item) -> tfs.chart.Parses:
    _forget_tokens(parser)
    return parser.parse(item["yy"], notation="yy") if "yy" in item else parser.parse(item["sentence"])


def first_reading(parser: tfs.chart.Parser, items: list[Item]) -> None:
    for item in items:
        first = next(_parses(parser, item), None)
        assert (first is not None and first.mrs is not None) == bool(item["readings"])


def all_readings(parser: tfs.chart.Parser, items: list[Item]) -> None:
    for item in items:
        assert sum(parse.mrs is not None for parse in _parses(parser, item)) == item["readings"]


def first_sentence(generator: tfs.chart.Generator, items: list[Item]) -> None:
    for item in items:
        assert next(generator.generate(item["mrs"])).text


def print_how_many_parse(parser: tfs.chart.Parser, items: list[Item]) -> None:
    count = 0
    for item in items:
        try:
            first = next(_parses(parser, item), None)
        except tfs.LimitError:
            continue
        count += first is not None and first.mrs is not None
    print(count)
