"""Loading a grammar, cold and from the cache."""

from __future__ import annotations

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from corpora import ERG, JACY_MRSS, JAEN, lines_of, pydelphin_parses_erg
from harness import ROOT, Row, duration, in_fresh_process, medians, process
from registry import benchmark


@benchmark(needs_data=True)
def load_erg() -> Iterator[Row]:
    expand = f"g = tfs.tdl.load({str(ERG)!r})\nfor name in g.types: g[name]"
    ours, peer = medians(
        lambda: in_fresh_process("import tfs.tdl", expand).seconds,
        pydelphin_parses_erg,
    )
    yield Row(
        work="Load the ERG and expand every type, cold",
        ours=duration(ours),
        peer=f"PyDelphin's parse {duration(peer)}",
        ratio=ours / peer,
        must=3,
        aim=1.5,
    )
    memory = in_fresh_process("import tfs.tdl", expand).megabytes
    yield Row(work="Peak memory for that", ours=f"{memory:.0f} MB", ratio=memory, must=300, unit="MB")


def warm_beside_cold(name: str, *, imports: str, work: str) -> Row:
    with tempfile.TemporaryDirectory() as kept:
        in_fresh_process(imports, work, cache=kept)
        cold, warm = medians(
            lambda: in_fresh_process(imports, work).seconds,
            lambda: in_fresh_process(imports, work, cache=kept).seconds,
        )
    return Row(
        work=f"A second start on {name}, to the first answer",
        ours=duration(warm),
        peer=f"cold {duration(cold)}",
        ratio=warm / cold,
        must=0.25,
        aim=0.1,
    )


@benchmark(needs_data=True)
def second_start() -> Iterator[Row]:
    yield warm_beside_cold("the ERG", imports="import tfs.tdl", work=f"tfs.tdl.load({str(ERG)!r})['v_np_le']")
    item = lines_of(JACY_MRSS)[0]
    yield warm_beside_cold(
        "JaEn",
        imports="import tfs.tdl, transfer._logon",
        work=f"next(transfer.load({str(JAEN)!r}).readings({item!r})).mrs",
    )


@benchmark(needs_data=False)
def start_up() -> Iterator[Row]:
    program = Path(sys.executable).with_name("tfs")
    command = [str(program), "unify", str(ROOT / "examples/agreement.cuf"), "AGR: NUM: sg", "AGR: PER: _"]
    with tempfile.TemporaryDirectory() as kept:
        process(*command, cache=kept)
        ours, peer = medians(
            lambda: process(*command, cache=kept).seconds,
            lambda: process(sys.executable, "-c", "import nltk").seconds,
            runs=11,
        )
    yield Row(
        work="`tfs unify` on a small grammar, whole process",
        ours=duration(ours),
        peer=f"`import nltk` {duration(peer)}",
        ratio=ours / peer,
        must=1,
        aim=0.5,
    )
