"""Parsing and generation, beside ACE."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial

import parsing
from harness import Row, duration, side_by_side
from registry import benchmark

import tfs
import tfs.chart
import tfs.tdl


@benchmark(needs_data=True)
def parse_erg() -> Iterator[Row]:
    items = parsing.items_of("erg")
    with tempfile.TemporaryDirectory() as folder:
        parser = tfs.chart.Parser(tfs.tdl.load(parsing.unpacked("erg", folder)))
        (ours,) = side_by_side(partial(parsing.first_mrss, parser, items), runs=1)  # a second run would find more ready
    (calibration,) = side_by_side(parsing.calibration)
    recorded = sum(item["ace_ms"]["first"] for item in items) / 1000
    peer = recorded * calibration / parsing.CALIBRATION_SECONDS
    yield Row(
        work="Parse with the ERG (rebuilt lexicon), text to first MRS",
        ours=duration(ours / len(items)),
        peer=f"ACE, recorded and scaled, {duration(peer / len(items))}",
        ratio=ours / peer,
        must=5,
    )
