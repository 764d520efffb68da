"""Timing a piece of work beside its peer."""

from __future__ import annotations

import gc
import os
import resource
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("TFS_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
RUNS = 5


@dataclass(frozen=True, kw_only=True)
class Row:
    """One line of the table. `must` and `aim` are goals for the ratio; a row without them only reports."""

    work: str
    ours: str
    peer: str = ""
    ratio: float
    must: float | None = None
    aim: float | None = None
    at_least: bool = False  # whether a higher ratio is better
    unit: str = "×"

    def meets(self, goal: float) -> bool:
        return self.ratio >= goal if self.at_least else self.ratio <= goal

    def verdict(self) -> str:
        if self.must is not None and not self.meets(self.must):
            return "MISSED"
        if self.aim is not None and self.meets(self.aim):
            return "aim met"
        return "" if self.must is None else "met"

    def cells(self) -> list[str]:
        sign = "≥" if self.at_least else "≤"
        goals = ["" if goal is None else f"{sign} {goal:.4g}" for goal in (self.must, self.aim)]
        return [self.work, self.ours, self.peer, f"{self.ratio:.3g} {self.unit}", *goals, self.verdict()]


class Finished(NamedTuple):
    seconds: float  # of CPU time
    output: str


class Cost(NamedTuple):
    seconds: float  # of CPU time
    megabytes: float  # at the peak
    output: str


def duration(seconds: float) -> str:
    if seconds >= 1:
        return f"{seconds:.3g} s"
    if seconds >= 1e-3:
        return f"{seconds * 1e3:.3g} ms"
    return f"{seconds * 1e6:.3g} µs"


def cpu(work: Callable[[], object]) -> float:
    gc.collect()
    start = time.process_time()
    work()
    return time.process_time() - start


def medians(*measures: Callable[[], float], runs: int = RUNS) -> list[float]:
    """The measures take turns, so that a busy spell of the machine hits them alike."""
    rounds = [[measure() for measure in measures] for _ in range(runs)]
    return [median(column) for column in zip(*rounds, strict=True)]


def side_by_side(*works: Callable[[], object], runs: int = RUNS) -> list[float]:
    return medians(*(partial(cpu, work) for work in works), runs=runs)


def children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def process(*command: str, cache: str | None = None, input: str = "") -> Finished:
    """Run a whole process, which must succeed. With no `cache` folder it gets an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        environment = {**os.environ, "TFS_CACHE_DIR": cache or empty}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # the peers have the bytecode that pip compiled
        start = children_cpu()
        done = subprocess.run(command, input=input, env=environment, capture_output=True, text=True, cwd=empty)
        seconds = children_cpu() - start
    if done.returncode != 0 or "Traceback" in done.stderr:
        raise RuntimeError(f"{shlex.join(command)} failed, with status {done.returncode}:\n{done.stderr}")
    return Finished(seconds, done.stdout)


def in_fresh_process(imports: str, work: str, *, cache: str | None = None) -> Cost:
    """The CPU time of some code after its imports, and the whole process's peak memory."""
    lines = [
        "import time",
        imports,
        "start = time.process_time()",
        work,
        "print(time.process_time() - start)",
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])",
    ]
    *output, seconds, kilobytes = process(sys.executable, "-", cache=cache, input="\n".join(lines)).output.splitlines()
    return Cost(seconds=float(seconds), megabytes=int(kilobytes) / 1024, output="\n".join(output))
