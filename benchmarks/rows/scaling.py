"""Work that should grow linearly."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import partial

import generate
from corpora import vm6
from harness import Row, duration, side_by_side
from registry import benchmark

import cuf_parser
import tfs
import tfs.chart
import tfs.tdl
from rows.native import best, native
from rows.unifying import unifications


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
