"""ACE's CPU time for some work: measured now if `TFS_ACE` names its binary, and otherwise taken from the oracles.

A recorded time is scaled by how long PyDelphin takes here to decode a corpus that was also decoded then.
"""

from __future__ import annotations

import os
from functools import cache, partial
from pathlib import Path

from charting import Item, config_of, items_of, scratch
from corpora import decode, lines_of
from harness import DATA, process, side_by_side

BINARY = os.environ.get("TFS_ACE") or None
SOURCE = "ACE, in this run," if BINARY else "ACE, recorded and scaled,"

# On the machine where the oracles were made
_CALIBRATION_SECONDS = 0.70
_COMPILING_SECONDS = 5.9  # the ERG

_GENEROUS_LIMITS = ("--max-chart-megabytes=4000", "--max-unpack-megabytes=4500")


def seconds_for_an_item(task: str, grammar: str, results: str) -> float:
    """The mean over an oracle's items, without loading. `task` is parse or generate, and `results` first or all."""
    items = items_of(f"{task}-{grammar}")
    if BINARY is None:
        return _scaled(sum(item["ace_ms"][results] for item in items) / 1000 / len(items))
    flags = ["-g", _image(grammar), "-T", *_GENEROUS_LIMITS, *(["-1"] if results == "first" else [])]
    if task == "generate":
        seconds = _without_loading([*flags, "-e"], items, "mrs")
    else:
        seconds = _without_loading(flags, [item for item in items if "yy" not in item], "sentence")
        seconds += _without_loading([*flags, "-y"], [item for item in items if "yy" in item], "yy")
    return seconds / len(items)


def seconds_to_compile_the_erg() -> float:
    return _scaled(_COMPILING_SECONDS) if BINARY is None else _compile("erg")


def _scaled(seconds: float) -> float:
    (calibration,) = side_by_side(partial(decode, lines_of(DATA / "mrs/erg/vm32.mrs")), runs=3)
    return seconds * calibration / _CALIBRATION_SECONDS


def _run(flags: list[str], lines: list[str]) -> float:
    assert BINARY is not None
    text = "".join(f"{line}\n" for line in lines)
    return process("env", "LC_ALL=C.UTF-8", os.path.abspath(BINARY), *flags, input=text).seconds


def _without_loading(flags: list[str], items: list[Item], field: str) -> float:
    if not items:
        return 0.0
    return _run(flags, [item[field] for item in items]) - _run(flags, [])


def _image_path(grammar: str) -> str:
    return str(Path(scratch().name, f"{grammar}.dat"))


def _compile(grammar: str) -> float:
    return _run(["-g", str(config_of(grammar)), "-G", _image_path(grammar)], [])


@cache
def _image(grammar: str) -> str:
    _compile(grammar)
    return _image_path(grammar)
