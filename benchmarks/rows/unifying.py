"""`tfs.unify`, beside NLTK."""

from __future__ import annotations

import json
from collections.abc import Callable, Container, Iterator
from functools import partial
from typing import Any

import charting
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


def untyped(structure: tfs.FeatureStructure, constants: Container[str]) -> nltk.FeatStruct:
    """The same graph for NLTK, with no types. A constant is a string, and every other node a FeatStruct."""
    nodes = json.loads(tfs.render(structure, "json"))["nodes"]
    made = [node["type"] if node["type"] in constants else nltk.FeatStruct() for node in nodes]
    for node, theirs in zip(nodes, made, strict=True):
        for feature, value in node.get("features", {}).items():
            theirs[feature] = made[value]
    return made[0]


def unifications(pairs: list[Any], repeats: int, unify: Callable[..., Any] = tfs.unify) -> None:
    for _ in range(repeats):
        for a, b in pairs:
            unify(a, b)


def beside_nltk(pairs: list[Pair], repeats: int, constants: Container[str] = ()) -> tuple[float, float]:
    """The time of one unification here, and of one in NLTK."""
    theirs = [(untyped(a, constants), untyped(b, constants)) for a, b in pairs]
    assert all(tfs.unify(a, b) is not None for a, b in pairs)
    assert all(nltk.unify(a, b) is not None for a, b in theirs)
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


@benchmark(needs_data=False)
def unify_constants() -> Iterator[Row]:
    grammar = cuf_parser.loads(generate.CONSTANTS_SIGNATURE)

    def tree(variant: int, seed: int) -> tfs.FeatureStructure:
        return grammar.term(generate.term_with_constants(201, variant, seed))

    pairs = [(tree(2 * seed, seed), tree(2 * seed + 1, seed)) for seed in range(40)]
    ours, peer = beside_nltk(pairs, 200, constants={f"c{number}" for number in range(8)})
    nodes = sum(a.node_count for a, _ in pairs) // len(pairs)
    yield Row(
        work=f"`tfs.unify`, CUF structures of {nodes} nodes, half of them constants, with differing features",
        ours=duration(ours),
        peer=f"NLTK {duration(peer)}",
        ratio=peer / ours,
        must=100,
        aim=200,
        at_least=True,
    )


@benchmark(needs_data=True)
def unify_erg() -> Iterator[Row]:
    erg = tfs.tdl.load(ERG)
    rows = [line.split("\t") for line in lines_of(SHARED / "oracles/erg-unify.tsv")]
    pairs = [(erg[a][path], erg[b][path]) for path, a, b, verdict in rows if path == "SYNSEM" and verdict != "fail"]
    ours, peer = beside_nltk([(a, b) for a, b in pairs if a != b], 40)
    yield Row(
        work="`tfs.unify`, ERG `SYNSEM` pairs that unify",
        ours=duration(ours),
        peer=f"NLTK {duration(peer)}",
        ratio=peer / ours,
        must=300,
        aim=500,
        at_least=True,
    )


def as_a_parser_pairs_them(grammar: tfs.Grammar, sentences: list[str]) -> list[Pair]:
    """The daughters of the rules in each sentence's best tree, each with every word and phrase of that tree."""
    parser = tfs.chart.Parser(grammar)
    pairs = []
    for sentence in sentences:
        best = next(parser.parse(sentence))
        phrases = best.derivation.internals()
        signs = [best.structure_at(node.id) for node in [*phrases, *best.derivation.preterminals()]]
        for node in phrases:
            rule = grammar.instance(node.entity)
            for position in range(len(node.daughters)):
                daughter = rule["ARGS" + ".REST" * position + ".FIRST"]
                pairs += [(daughter, sign) for sign in signs]
    return pairs


@benchmark(needs_data=True)
def unify_failures() -> Iterator[Row]:
    erg = tfs.tdl.load(charting.config_of("erg"))
    items = [item for item in charting.inputs_of("parse-erg") if item["readings"] and "yy" not in item]
    pairs = as_a_parser_pairs_them(erg, [item["sentence"] for item in items[::25]])
    good = [(a, b) for a, b in pairs if tfs.unify(a, b) is not None]
    bad = [(a, b) for a, b in pairs if tfs.unify(a, b) is None and erg.types.meet(a.type, b.type) is not None]
    successes, failures = side_by_side(partial(unifications, good, 10), partial(unifications, bad, 10))
    success = successes / 10 / len(good)
    failure = failures / 10 / len(bad)
    yield Row(
        work="`tfs.unify`, an ERG rule's daughter with a sign (rebuilt lexicon): failures below the root",
        ours=duration(failure),
        peer=f"a success {duration(success)}",
        ratio=success / failure,
        at_least=True,
    )
