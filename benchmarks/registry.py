"""The benchmarks by name. Each is a function that yields its rows."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from harness import Row

Measure = Callable[[], Iterator[Row]]


class Benchmark(NamedTuple):
    measure: Measure
    needs_data: bool  # the DELPH-IN grammars and corpora


BENCHMARKS: dict[str, Benchmark] = {}


def benchmark(*, needs_data: bool) -> Callable[[Measure], Measure]:
    def register(function: Measure) -> Measure:
        BENCHMARKS[function.__name__] = Benchmark(function, needs_data)
        return function

    return register
