"""The bundled grammar, from sentence to sentence."""

from __future__ import annotations

import json
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import translating
from harness import Row, duration, medians, process
from registry import benchmark


@benchmark(needs_data=True)
def translate() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as kept:
        process(sys.executable, "-c", translating.LOAD_BOTH, cache=kept)
        runs = [json.loads(process(sys.executable, translating.__file__, cache=kept).output) for _ in range(3)]
    for direction, source in translating.DIRECTIONS.items():
        timings = sorted((translating.Timing(*run[direction]) for run in runs), key=lambda timing: timing.ratio)
        middle = timings[len(timings) // 2]
        yield Row(
            work=f"`verbmobil`, {source}, text to first translation: the median of {middle.translated} sentences",
            ours=duration(middle.sentence),
            peer=f"decode {duration(middle.decoding)}",
            ratio=middle.ratio,
            must=50,
            aim=25,
        )


@benchmark(needs_data=False)
def start_translating() -> Iterator[Row]:
    program = Path(sys.executable).with_name("tfs")
    command = [str(program), "translate", "verbmobil", "Das paßt echt schlecht bei mir."]
    with tempfile.TemporaryDirectory() as kept:
        process(*command, cache=kept)
        warm, cold, peer = medians(
            lambda: process(*command, cache=kept).seconds,
            lambda: process(*command).seconds,
            lambda: process(sys.executable, "-c", "import nltk").seconds,
            runs=7,
        )
    beside = f"`import nltk` {duration(peer)}"
    work = "`tfs translate verbmobil` on one sentence, whole process, second start"
    yield Row(work=work, ours=duration(warm), peer=beside, ratio=warm / peer, must=3, aim=2)
    yield Row(work="The same, cold", ours=duration(cold), peer=beside, ratio=cold / peer)
