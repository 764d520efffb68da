"""Transfer with JaEn."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import generate
from corpora import JACY_MRSS, JAEN, decode, lines_of
from delphin.codecs import simplemrs
from delphin.mrs import MRS
from harness import SHARED, Row, duration, in_fresh_process, side_by_side
from registry import benchmark

import transfer


def jaen_inputs() -> list[str]:
    """The items for which the oracle has the LKB's outputs."""
    numbers = set()
    for row in lines_of(SHARED / "oracles/jaen-mrs.tsv"):
        number, *_ = row.split("\t")
        numbers.add(int(number))
    return [line for number, line in enumerate(lines_of(JACY_MRSS), 1) if number in numbers]


@benchmark(needs_data=True)
def jaen() -> Iterator[Row]:
    lines = jaen_inputs()
    mrss = [simplemrs.decode(line) for line in lines]
    rules = transfer.load(JAEN)

    def all_outputs() -> list[list[MRS]]:
        return [[reading.mrs for reading in rules.readings(mrs)] for mrs in mrss]

    ours, peer = (total / len(lines) for total in side_by_side(all_outputs, partial(decode, lines), runs=9))
    yield Row(
        work="JaEn core, all outputs of an item",
        ours=duration(ours),
        peer=f"decode {duration(peer)}",
        ratio=ours / peer,
        must=20,
        aim=5,
    )

    with tempfile.TemporaryDirectory() as folder:
        config = generate.extended_jaen(JAEN, Path(folder))
        work = f"t = transfer.load({str(config)!r})\nlist(t.batch({lines!r}))"
        memory = in_fresh_process("import transfer", work).megabytes
    yield Row(
        work="Peak memory, JaEn with all 44,000 rules", ours=f"{memory:.0f} MB", ratio=memory, must=1000, unit="MB"
    )
