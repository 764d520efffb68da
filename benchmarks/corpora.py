"""The DELPH-IN data that several benchmarks use, and PyDelphin's work on it."""

from __future__ import annotations

from collections import deque
from functools import cache
from pathlib import Path
from typing import NamedTuple

from delphin.codecs import simplemrs
from delphin.mrs import MRS
from harness import DATA, in_fresh_process

ERG = DATA / "erg/types.tdl"
SEMI = DATA / "erg/etc/erg.smi"
JAEN = DATA / "jaen/jaen/ace/config-core.tdl"
VM6 = DATA / "mrs/erg/vm6.mrs"
JACY_MRSS = DATA / "mrs/jacy/mrs.mrs"


def lines_of(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()


class Corpus(NamedTuple):
    lines: list[str]
    mrss: list[MRS]


@cache
def vm6() -> Corpus:
    lines = lines_of(VM6)
    return Corpus(lines, [simplemrs.decode(line) for line in lines])


def decode(lines: list[str]) -> None:
    deque(map(simplemrs.decode, lines), maxlen=0)


def pydelphin_parses_erg() -> float:
    files = [str(path) for path in ERG.parent.glob("*.tdl")]
    return in_fresh_process("from delphin import tdl", f"for path in {files!r}: list(tdl.iterparse(path))").seconds
