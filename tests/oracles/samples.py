"""Reading the real corpora and the oracles' tables."""

import functools
import runpy
import subprocess
import sys
from types import SimpleNamespace

JAEN = "data/jaen/jaen/ace/config-core.tdl"


def rows(path):
    found = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
    assert found, f"{path} is empty"
    return found


def corpus(shared, language):
    lines = []
    for path in sorted(shared.glob(f"data/mrs/{language}/*.mrs")):
        lines += path.read_text(encoding="utf-8").splitlines()
    assert lines, f"there are no MRSs for {language}"
    return lines


@functools.cache
def chart_oracle(shared):
    """The functions of the script that holds a parser and a generator against ACE's answers."""
    return SimpleNamespace(**runpy.run_path(str(shared / "oracles/chart.py")))


def chart_items(shared, oracle):
    """Those of one of that script's oracles, ready for its `check`."""
    script = chart_oracle(shared)
    items = script.lines(
        shared / ("data/matrix-suite/gold.jsonl.xz" if "matrix" in oracle else f"oracles/{oracle}.jsonl.xz")
    )
    return [*map(script.with_digests, items)] if oracle.startswith("parse") else items


def run_script(path):
    done = subprocess.run([sys.executable, path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
