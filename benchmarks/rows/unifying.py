"""`tfs.unify`, beside NLTK."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import generate
import nltk
from corpora import ERG, lines_of
from harness import SHARED, Row, duration, side_by_side
from registry import benchmark

import cuf_parser
import tfs
import tfs.chart
import tfs.tdl

Pair = tuple[tfs.FeatureStructure, tfs.FeatureStructure]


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
