"""Parsing and generation with the large grammars, beside ACE."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from functools import cache, partial
from pathlib import Path

import ace
import charting
from harness import Cost, Row, duration, in_fresh_process, medians, process
from registry import benchmark

NAMES = {"erg": "the ERG (rebuilt lexicon)", "jacy": "Jacy (rebuilt lexicon)", "krg": "the KRG"}
PROCESSORS = {"parse": "Parser", "generate": "Generator"}
IMPORTS = f"import sys; sys.path.append({str(Path(charting.__file__).parent)!r}); import charting, tfs.chart, tfs.tdl"


def loading(task: str, grammar: str) -> str:
    return f"processor = tfs.chart.{PROCESSORS[task]}(tfs.tdl.load({str(charting.config_of(grammar))!r}))"


@cache
def warm_cache(task: str, grammar: str) -> str:
    """A cache folder in which the grammar has been loaded, but never used."""
    folder = str(Path(charting.scratch().name, f"cache-{task}-{grammar}"))
    in_fresh_process(IMPORTS, loading(task, grammar), cache=folder)
    return folder


def after_loading(task: str, grammar: str, items: str, work: str) -> Cost:
    """`items` is an expression, and `work` a function of `charting`."""
    setup = "\n".join([IMPORTS, f"items = {items}", loading(task, grammar)])
    return in_fresh_process(setup, f"charting.{work}(processor, items)", cache=warm_cache(task, grammar))


def beside_ace(task: str, grammar: str, results: str, work: str, aim: float) -> Iterator[Row]:
    """The row for the time, and for all results also that for the memory."""
    oracle = f"{task}-{grammar}"
    costs = []

    def ours() -> float:
        costs.append(after_loading(task, grammar, f"charting.inputs_of({oracle!r})", work))
        return costs[-1].seconds / len(charting.items_of(oracle))

    seconds, peer = medians(ours, partial(ace.seconds_for_an_item, task, grammar, results), runs=3)
    yield Row(
        work=f"{task.capitalize()} with {NAMES[grammar]}, {work.replace('_', ' ')}",
        ours=duration(seconds),
        peer=f"{ace.SOURCE} {duration(peer)}",
        ratio=seconds / peer,
        must=2,
        aim=aim,
    )
    if results == "all":
        memory = max(cost.megabytes for cost in costs)
        yield Row(work="Peak memory for that", ours=f"{memory:.0f} MB", ratio=memory, must=1100, aim=500, unit="MB")


@benchmark(needs_data=True)
def parse_erg() -> Iterator[Row]:
    yield from beside_ace("parse", "erg", "first", "first_reading", aim=0.7)


@benchmark(needs_data=True)
def parse_erg_all() -> Iterator[Row]:
    yield from beside_ace("parse", "erg", "all", "all_readings", aim=0.7)


@benchmark(needs_data=True)
def parse_jacy_and_krg() -> Iterator[Row]:
    for grammar in ("jacy", "krg"):
        yield from beside_ace("parse", grammar, "first", "first_reading", aim=1)


@benchmark(needs_data=True)
def generate_erg_and_jacy() -> Iterator[Row]:
    for grammar in ("erg", "jacy"):
        yield from beside_ace("generate", grammar, "first", "first_sentence", aim=0.7)


@benchmark(needs_data=True)
def long_sentences() -> Iterator[Row]:
    count = len(charting.long_treebank_items())
    cost = after_loading("parse", "erg", "charting.long_treebank_items()", "print_how_many_parse")
    yield Row(
        work=f"Of {count} treebank items of 20 to 30 tokens, those with a first reading within the default limits",
        ours=f"{cost.output}, at {duration(cost.seconds / count)} each",
        ratio=100 * int(cost.output) / count,
        must=95,
        aim=99,
        at_least=True,
        unit="%",
    )


@benchmark(needs_data=True)
def start_parsing() -> Iterator[Row]:
    program = f"import tfs.chart, tfs.tdl\n{loading('parse', 'erg')}\nnext(processor.parse('The dog barks.')).mrs"
    start = partial(process, sys.executable, "-c", program)
    cold, compiling = medians(lambda: start().seconds, ace.seconds_to_compile_the_erg, runs=3)
    yield Row(
        work=f"All of {NAMES['erg']}, to the first parse, whole process, cold",
        ours=duration(cold),
        peer=f"compiling by {ace.SOURCE} {duration(compiling)}",
        ratio=cold / compiling,
        must=1,
        aim=0.5,
    )
    with tempfile.TemporaryDirectory() as kept:
        start(cache=kept)
        warm, peer = medians(
            lambda: start(cache=kept).seconds,
            lambda: process(sys.executable, "-c", "import nltk").seconds,
            runs=11,
        )
    yield Row(
        work="The same, second start",
        ours=duration(warm),
        peer=f"`import nltk` {duration(peer)}",
        ratio=warm / peer,
        must=2,
        aim=1,
    )
