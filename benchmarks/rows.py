"""The benchmarks. Each function yields its rows; those marked `needs_data` need the DELPH-IN grammars and corpora."""

from __future__ import annotations

import json
import os
import sys
import tempfile
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import generate
import nltk
import parsing
import translating
from delphin.codecs import simplemrs
from delphin.mrs import MRS
from harness import DATA, ROOT, SHARED, Row, duration, in_fresh_process, medians, process, side_by_side

import cuf_parser
import tfs
import tfs.chart
import tfs.tdl
import transfer

ERG = DATA / "erg/types.tdl"
SEMI = DATA / "erg/etc/erg.smi"
JAEN = DATA / "jaen/jaen/ace/config-core.tdl"
VM6 = DATA / "mrs/erg/vm6.mrs"
JACY_MRSS = DATA / "mrs/jacy/mrs.mrs"

Pair = tuple[tfs.FeatureStructure, tfs.FeatureStructure]
Measure = Callable[[], Iterator[Row]]


class Benchmark(NamedTuple):
    measure: Measure
    needs_data: bool


BENCHMARKS: dict[str, Benchmark] = {}


def benchmark(*, needs_data: bool) -> Callable[[Measure], Measure]:
    def register(function: Measure) -> Measure:
        BENCHMARKS[function.__name__] = Benchmark(function, needs_data)
        return function

    return register


def lines_of(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").splitlines()


def untyped(structure: tfs.FeatureStructure) -> nltk.FeatStruct:
    """The same graph for NLTK, with no types: every node is a FeatStruct."""
    nodes = json.loads(tfs.render(structure, "json"))["nodes"]
    made = [nltk.FeatStruct() for _ in nodes]
    for node, theirs in zip(nodes, made, strict=True):
        for feature, value in node.get("features", {}).items():
            theirs[feature] = made[value]
    return made[0]


def unifications(pairs: list[Any], repeats: int, unify: Callable[..., Any] = tfs.unify) -> None:
    for _ in range(repeats):
        for a, b in pairs:
            unify(a, b)


def beside_nltk(pairs: list[Pair], repeats: int) -> tuple[float, float]:
    """The time of one unification here, and of one in NLTK."""
    theirs = [(untyped(a), untyped(b)) for a, b in pairs]
    assert all(tfs.unify(a, b) is not None for a, b in pairs)
    assert nltk.unify(*theirs[0]) is not None
    ours, peer = side_by_side(
        partial(unifications, pairs, repeats), partial(unifications, theirs, 1, nltk.FeatStruct.unify)
    )
    return ours / repeats / len(pairs), peer / len(pairs)


@benchmark(needs_data=False)
def unify_cuf() -> Iterator[Row]:
    grammar = cuf_parser.loads(generate.TREE_SIGNATURE)

    def tree(variant: int, seed: int) -> tfs.FeatureStructure:
        return grammar.term(generate.reentrant_term(225, variant, seed))

    pairs = [(tree(2 * seed, seed), tree(2 * seed + 1, seed)) for seed in range(40)]
    ours, peer = beside_nltk(pairs, 200)
    nodes = sum(a.node_count for a, _ in pairs) // len(pairs)
    yield Row(
        work=f"`tfs.unify`, reentrant CUF structures of {nodes} nodes",
        ours=duration(ours),
        peer=f"NLTK {duration(peer)}",
        ratio=peer / ours,
        must=100,
        at_least=True,
    )


@benchmark(needs_data=True)
def unify_erg() -> Iterator[Row]:
    erg = tfs.tdl.load(ERG)
    rows = [line.split("\t") for line in lines_of(SHARED / "oracles/erg-unify.tsv")]
    pairs = [(erg[a][path], erg[b][path], verdict) for path, a, b, verdict in rows if path == "SYNSEM"]
    good = [(a, b) for a, b, verdict in pairs if verdict != "fail" and a != b]
    bad = [(a, b) for a, b, verdict in pairs if verdict == "fail"]
    ours, peer = beside_nltk(good, 40)
    yield Row(
        work="`tfs.unify`, ERG `SYNSEM` pairs that unify",
        ours=duration(ours),
        peer=f"NLTK {duration(peer)}",
        ratio=peer / ours,
        must=200,
        aim=400,
        at_least=True,
    )

    unifications(bad, 1)
    successes, failures = side_by_side(partial(unifications, good, 40), partial(unifications, bad, 100))
    success = successes / 40 / len(good)
    failure = failures / 100 / len(bad)
    yield Row(
        work="The pairs that fail",
        ours=duration(failure),
        peer=f"a success {duration(success)}",
        ratio=success / failure,
        must=8,
        aim=25,
        at_least=True,
    )


def pydelphin_parses_erg() -> float:
    files = [str(path) for path in ERG.parent.glob("*.tdl")]
    return in_fresh_process("from delphin import tdl", f"for path in {files!r}: list(tdl.iterparse(path))").seconds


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


class Corpus(NamedTuple):
    lines: list[str]
    mrss: list[MRS]


@cache
def vm6() -> Corpus:
    lines = lines_of(VM6)
    return Corpus(lines, [simplemrs.decode(line) for line in lines])


@cache
def native(size: int) -> transfer.Transfer:
    return transfer.loads(generate.rule_base(vm6().mrss, SEMI, size))


def best(rules: transfer.Transfer, mrss: list[MRS]) -> None:
    for mrs in mrss:
        next(rules.readings(mrs)).mrs  # noqa: B018 - it is built on demand


def as_the_command_does(rules: transfer.Transfer, lines: list[str]) -> None:
    """What `tfs transfer` works out for each item, without cutting the stream into items and without printing."""
    for line in lines:
        reading = next(rules.readings(line))
        reading.encode()
        reading.assumptions  # noqa: B018 - these are worked out on demand
        reading.untranslated  # noqa: B018
        reading.warnings  # noqa: B018


def decode(lines: list[str]) -> None:
    deque(map(simplemrs.decode, lines), maxlen=0)


@benchmark(needs_data=True)
def native_rules() -> Iterator[Row]:
    lines, mrss = vm6()
    totals = side_by_side(
        partial(best, native(1_700), mrss),
        partial(best, native(50_000), mrss),
        partial(as_the_command_does, native(1_700), lines),
        partial(decode, lines),
    )
    small, large, whole, peer = (total / len(mrss) for total in totals)
    yield Row(
        work="A decoded `vm6` MRS to its first reading's MRS, without warnings, 1,700 native rules",
        ours=duration(small),
        peer=f"decode {duration(peer)}",
        ratio=small / peer,
        must=2,
        aim=1,
    )
    yield Row(
        work="The same with 50,000 rules",
        ours=duration(large),
        peer=f"1,700 rules {duration(small)}",
        ratio=large / small,
        must=1.3,
        aim=1.1,
    )
    yield Row(
        work="An item of `tfs transfer`: text to encoded first reading, with warnings and assumptions, 1,700 rules",
        ours=duration(whole),
        peer=f"decode {duration(peer)}",
        ratio=whole / peer,
    )


@benchmark(needs_data=True)
def load_native() -> Iterator[Row]:
    lines, mrss = vm6()
    with tempfile.TemporaryDirectory() as kept:
        path = Path(kept, "rules.cuf")
        path.write_text(generate.rule_base(mrss, SEMI, 50_000), encoding="utf-8")
        work = f"next(transfer.load({str(path)!r}).readings({lines[0]!r})).mrs"
        start = partial(in_fresh_process, "import transfer._native.engine", work)
        start(cache=kept)
        cold, warm, peer = medians(
            lambda: start().seconds, lambda: start(cache=kept).seconds, pydelphin_parses_erg, runs=3
        )
    yield Row(
        work="Load 50,000 native rules, cold, to the first reading",
        ours=duration(cold),
        peer=f"PyDelphin's parse of the ERG's types {duration(peer)}",
        ratio=cold / peer,
        must=10,
        aim=3,
    )
    yield Row(
        work="The same, second start",
        ours=duration(warm),
        peer=f"cold {duration(cold)}",
        ratio=warm / cold,
        must=1 / 10,
        aim=1 / 30,
    )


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


def tenfold(work: str, large: float, tenth: str, small: float) -> Row:
    """A row for work that should grow linearly, beside a tenth of it."""
    return Row(work=work, ours=duration(large), peer=f"{tenth} {duration(small)}", ratio=large / small, must=15, aim=11)


@benchmark(needs_data=False)
def large_signature() -> Iterator[Row]:
    def work(text: str, pairs: list[tuple[str, str]]) -> None:
        grammar = cuf_parser.loads(text)
        for pair in pairs:
            grammar.types.meet(*pair)

    small, large = side_by_side(*(partial(work, *generate.signature(size)) for size in (2_000, 20_000)), runs=3)
    yield tenfold("20,000 cross-classified types: load, then 2,000 first meets", large, "a tenth of each", small)


@benchmark(needs_data=False)
def large_structure() -> Iterator[Row]:
    grammar = cuf_parser.loads(generate.TREE_SIGNATURE)
    repeats = 20

    def tree(size: int, variant: int) -> tfs.FeatureStructure:
        return grammar.term(generate.reentrant_term(size, variant))

    small_a, small_b = tree(11_400, variant=0), tree(11_400, variant=1)
    large_a, large_b = tree(114_000, variant=0), tree(114_000, variant=1)
    small, large = side_by_side(
        partial(unifications, [(small_a, small_b)], repeats),
        partial(unifications, [(large_a, large_b)], repeats),
        runs=9,
    )
    yield tenfold(
        f"Unify structures of {large_a.node_count:,} nodes", large / repeats, "a tenth the size", small / repeats
    )


@benchmark(needs_data=True)
def large_input() -> Iterator[Row]:
    starts = range(0, 3000, 100)

    def work(relations: int) -> Callable[[], None]:
        inputs = [generate.joined(vm6().mrss[start:], relations) for start in starts]
        return partial(best, native(1_700), inputs)

    small, large = (total / len(starts) for total in side_by_side(work(30), work(300)))
    yield tenfold("Best reading of a 300-relation input", large, "30 relations", small)


@benchmark(needs_data=True)
def batches() -> Iterator[Row]:
    rules, lines = native(1_700), vm6().lines

    def elapsed(workers: int) -> float:
        with ProcessPoolExecutor(workers) as pool:
            start = time.perf_counter()
            deque(rules.batch(lines * 2, executor=pool), maxlen=0)
            return time.perf_counter() - start

    if (os.cpu_count() or 1) > 1:
        one, two = medians(partial(elapsed, 1), partial(elapsed, 2), runs=3)
        yield Row(
            work="A batch on two workers (wall time)",
            ours=duration(two),
            peer=f"one worker {duration(one)}",
            ratio=one / two,
            must=1.7,
            at_least=True,
        )

    def peak_memory(passes: int) -> float:
        setup = f"import transfer\nrules = transfer.loads({generate.rule_base(vm6().mrss, SEMI, 1_700)!r})"
        work = f"for _ in rules.batch(line for _ in range({passes}) for line in open({str(VM6)!r})): pass"
        return in_fresh_process(setup, work).megabytes

    short, long = peak_memory(1), peak_memory(8)
    yield Row(
        work="Peak memory of a batch eight times as long",
        ours=f"{long:.0f} MB",
        peer=f"{short:.0f} MB",
        ratio=long / short,
        must=1.1,
    )
