"""Timing a piece of work beside its peer."""

from __future__ import annotations

import gc
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SHARED = Path(os.environ.get("TFS_SHARED", ROOT.parent / "shared"))
DATA = SHARED / "data"
RUNS = 5


class Row(NamedTuple):
    work: str
    ours: str
    peer: str
    ratio: float
    must: float
    aim: float | None = None
    at_least: bool = False  # whether a higher ratio is better
    unit: str = "×"

    def verdict(self) -> str:
        def meets(goal: float) -> bool:
            return self.ratio >= goal if self.at_least else self.ratio <= goal

        return "MISSED" if not meets(self.must) else "aim met" if self.aim and meets(self.aim) else "met"

    def cells(self) -> list[str]:
        sign = "≥" if self.at_least else "≤"
        goals = [f"{sign} {goal:.4g}" if goal else "" for goal in (self.must, self.aim)]
        return [self.work, self.ours, self.peer, f"{self.ratio:.3g} {self.unit}", *goals, self.verdict()]


def duration(seconds: float) -> str:
    unit, scale = next(each for each in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)) if seconds >= each[1] or each[0] == "µs")
    return f"{seconds / scale:.3g} {unit}"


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
    return medians(*(lambda work=work: cpu(work) for work in works), runs=runs)


def process(*command: str, cache: str | None = None, input: str = "") -> tuple[float, str]:
    """A whole process's CPU time and its output. With no `cache` folder it gets an empty one."""
    with tempfile.TemporaryDirectory() as empty:
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        environment = {**os.environ, "TFS_CACHE_DIR": cache or empty}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # the peers have the bytecode that pip compiled
        done = subprocess.run(command, input=input, env=environment, capture_output=True, text=True, cwd=empty)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode > 1 or "Traceback" in done.stderr:
        raise RuntimeError(done.stderr)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, done.stdout


def in_fresh_process(imports: str, work: str, *, cache: str | None = None) -> tuple[float, float]:
    """The CPU time of some code after its imports, and the process's peak memory in MB."""
    peak = "[line.split()[1] for line in open('/proc/self/status') if 'VmHWM' in line][0]"
    code = f"import time\n{imports}\nstart = time.process_time()\n{work}\nprint(time.process_time() - start, {peak})"
    seconds, kilobytes = process(sys.executable, "-", cache=cache, input=code)[1].split()
    return float(seconds), int(kilobytes) / 1024
