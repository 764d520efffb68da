"""Transfer with large bases of native rules."""

from __future__ import annotations

import os
import tempfile
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from itertools import islice
from pathlib import Path

import generate
from corpora import SEMI, VM6, decode, pydelphin_parses_erg, vm6
from delphin.mrs import MRS
from harness import Row, duration, in_fresh_process, medians, side_by_side
from registry import benchmark

import transfer


@cache
def native(size: int) -> transfer.Transfer:
    return transfer.loads(generate.rule_base(vm6().mrss, SEMI, size))


def best(rules: transfer.Transfer, mrss: list[MRS]) -> None:
    for mrs in mrss:
        next(rules.readings(mrs)).mrs  # noqa: B018 - it is built on demand


def first_readings(rules: transfer.Transfer, mrss: list[MRS], count: int) -> None:
    for mrs in mrss:
        for reading in islice(rules.readings(mrs), count):
            reading.mrs  # noqa: B018 - these are worked out on demand
            reading.warnings  # noqa: B018


def as_the_command_does(rules: transfer.Transfer, lines: list[str]) -> None:
    """What `tfs transfer` works out for each item, without cutting the stream into items and without printing."""
    for line in lines:
        reading = next(rules.readings(line))
        reading.encode()
        reading.assumptions  # noqa: B018 - these are worked out on demand
        reading.untranslated  # noqa: B018
        reading.warnings  # noqa: B018


@benchmark(needs_data=True)
def native_rules() -> Iterator[Row]:
    lines, mrss = vm6()
    totals = side_by_side(
        partial(first_readings, native(1_700), mrss, 1),
        partial(first_readings, native(1_700), mrss, 2),
        partial(first_readings, native(50_000), mrss, 1),
        partial(first_readings, native(50_000), mrss, 2),
        partial(as_the_command_does, native(1_700), lines),
        partial(decode, lines),
    )
    one, two, one_of_large, two_of_large, whole, peer = (total / len(mrss) for total in totals)
    for work, small, large, must, aim in (
        ("its first reading's MRS and warnings", one, one_of_large, 1.3, 1),
        ("the MRSs and warnings of its first two readings", two, two_of_large, 3, 2),
    ):
        yield Row(
            work=f"A decoded `vm6` MRS to {work}, 1,700 native rules",
            ours=duration(small),
            peer=f"decode {duration(peer)}",
            ratio=small / peer,
            must=must,
            aim=aim,
        )
        yield Row(
            work="The same with 50,000 rules",
            ours=duration(large),
            peer=f"1,700 rules {duration(small)}",
            ratio=large / small,
            must=1.3,
            aim=1.1,
        )
    yield Row(
        work="An item of `tfs transfer`: text to encoded first reading, with warnings and assumptions, 1,700 rules",
        ours=duration(whole),
        peer=f"decode {duration(peer)}",
        ratio=whole / peer,
    )


@benchmark(needs_data=True)
def load_native() -> Iterator[Row]:
    lines, mrss = vm6()
    with tempfile.TemporaryDirectory() as kept:
        path = Path(kept, "rules.cuf")
        path.write_text(generate.rule_base(mrss, SEMI, 50_000), encoding="utf-8")
        work = f"next(transfer.load({str(path)!r}).readings({lines[0]!r})).mrs"
        start = partial(in_fresh_process, "import transfer._native.engine", work)
        start(cache=kept)
        cold, warm, peer = medians(
            lambda: start().seconds, lambda: start(cache=kept).seconds, pydelphin_parses_erg, runs=3
        )
    yield Row(
        work="Load 50,000 native rules, cold, to the first reading",
        ours=duration(cold),
        peer=f"PyDelphin's parse of the ERG's types {duration(peer)}",
        ratio=cold / peer,
        must=10,
        aim=3,
    )
    yield Row(
        work="The same, second start",
        ours=duration(warm),
        peer=f"cold {duration(cold)}",
        ratio=warm / cold,
        must=1 / 10,
        aim=1 / 30,
    )


@benchmark(needs_data=True)
def batches() -> Iterator[Row]:
    rules, lines = native(1_700), vm6().lines

    def elapsed(workers: int) -> float:
        with ProcessPoolExecutor(workers) as pool:
            start = time.perf_counter()
            deque(rules.batch(lines * 2, executor=pool), maxlen=0)
            return time.perf_counter() - start

    if (os.cpu_count() or 1) > 1:
        one, two = medians(partial(elapsed, 1), partial(elapsed, 2), runs=3)
        yield Row(
            work="A batch on two workers (wall time)",
            ours=duration(two),
            peer=f"one worker {duration(one)}",
            ratio=one / two,
            must=1.7,
            at_least=True,
        )

    def peak_memory(passes: int) -> float:
        setup = f"import transfer\nrules = transfer.loads({generate.rule_base(vm6().mrss, SEMI, 1_700)!r})"
        work = f"for _ in rules.batch(line for _ in range({passes}) for line in open({str(VM6)!r})): pass"
        return in_fresh_process(setup, work).megabytes

    short, long = peak_memory(1), peak_memory(8)
    yield Row(
        work="Peak memory of a batch eight times as long",
        ours=f"{long:.0f} MB",
        peer=f"{short:.0f} MB",
        ratio=long / short,
        must=1.1,
    )
