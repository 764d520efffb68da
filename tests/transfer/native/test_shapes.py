"""A rule that is copied from another of its shape is just what compiling it by itself gives."""

import random

import pytest

import cuf_parser
import tfs
import transfer
from cuf_parser import _load
from cuf_parser._shapes import RuleShapes
from tfs.internal import Graph, content_of, core_of
from tfs.internal.cuf import RuleStatement, Sort
from tfs_base.errors import Source
from transfer._native.engine import NativeEngine
from transfer._native.model.directed import DirectedRule
from transfer._native.model.undirected import UndirectedRule
from transfer._transfer import engine_of

# ROLE and SIZE have several declarations. `loose` leaves them open, and `free` isn't even a relation.
SIGNATURE = """:- use(mrs).
verb | noun | adverb < relation.  loose, maybe < relation.  free < top.
v1 | v2 | v3 < verb.  n1 | n2 | n3 < noun.  a1 | a2 < adverb.  o1, o2 < accommodation_rel.  q1, q2 < qeq.
colour = {red, green}.  big | small < entity_s.  man | dog < entity_s.
verb :: ROLE: man.  noun :: ROLE: dog.  verb :: SIZE: big.  loose :: SIZE: small.
relation :: ARG: entity_s, HUE: colour.  noun :: INST: entity_s.
a_verb := v1.  either := man ; dog.  pair := ARG: Y & ROLE: Y.
"""
LINKS = [
    ":- link(HANDEL).",
    ":- link(ARG, INST).",
    "bilink [verb & ROLE: X] <=> [verb & ROLE: X].",
    "bilink [noun & ROLE: X] <=> [adverb & ARG: X].",
    "bilink [adverb & X] <=> [adverb & X].",
    "tlink [a1] <=> [noun & ARG: X] ==> [a2] <=> [n3 & ARG: X].",
]
USUAL = ["v1", "v2", "v3", "n1", "n2", "n3", "a1", "a2"]
PREDICATES = USUAL * 3 + ["o1", "o2", "q1", "q2", "loose", "maybe", "free", "red", "green", "a_verb", "top", "verb"]
SHAPES = [
    "[{}] <=> [{}].",
    "unlinked [{}] -> [{}].",
    "[{} & ARG: X, {} & ARG: X] <=> [{} & ARG: X].",
    "[{} & ROLE: X] <=> [{} & ARG: X].",
    "[{} & SIZE: X] <- [{} & HUE: red].",
    "[{} & HUE: green] -> [{} & ARG: either].",
    "[{} & ARG: X] if [sort(X, man),  {} & ARG: X] unless [{}] <=> [{}] if [{}] ; [{} & HUE: red].",
    "[{} & ARG: X, {} & ARG: ~X] -> [{}].",
    "[{} & ARG: X] -> [{} & ARG: X, set(X, dog)].",
    "[{} & ARG: X] -> [{} & HUE: typeof(X)].",
    "[{}, ~pair] -> [{}].",
    "[R & {}, {}] => [R].",
    "reversible [{}] => [{}, {}].",
    "reject [{}, {}].",
]


def plain(value):
    """All that a compiled rule says, but for whether it is a copy."""
    if isinstance(value, Graph):
        return content_of(value)
    if isinstance(value, RuleStatement | UndirectedRule | DirectedRule):
        names = set(value.__class__.__slots__) - {"shape", "predicates", "original"}
        return {name: plain(getattr(value, name)) for name in names}
    if isinstance(value, Source | Sort):
        return value.name
    if isinstance(value, dict):
        return [(key, plain(each)) for key, each in value.items()]
    return [plain(each) for each in value] if isinstance(value, list | tuple) else value


def compiled(core):
    """Both directions, or the errors."""
    try:
        engines = [NativeEngine(core, reverse, None) for reverse in (False, True)]
    except tfs.GrammarError as error:
        return error.diagnostics
    return plain([[core.rules, each.precompiled.rules, each.directed] for each in engines])


@pytest.fixture
def copies_in(monkeypatch):
    """Checks a grammar's copies and counts them. Both ways use one signature, and so the same numbers."""
    monkeypatch.setattr(_load, "CACHED_FROM", 10**9)
    singly = []
    by_shape = RuleShapes.compiled

    def both_ways(shapes, rule, statement):
        result = by_shape(shapes, rule, statement)
        singly.append(shapes._compile(rule, statement))  # noqa: SLF001 - it is the model
        return result

    def check(load):
        singly.clear()
        core = core_of(load())
        copies = sum(rule.shape is not None for rule in core.rules)
        with_copies = compiled(core)
        core.rules = list(singly)
        assert with_copies == compiled(core)
        return copies

    monkeypatch.setattr(RuleShapes, "compiled", both_ways)
    return check


def random_rules(rng, count):
    shapes = rng.sample(SHAPES, 3)
    return [rng.choice(shapes).format(*rng.choices(PREDICATES, k=6)) for _ in range(count)]


def without_faults(header, rules, load):
    try:
        load("\n".join([header, *rules]))
    except tfs.GrammarError as error:
        lines = {each.line for each in error.diagnostics}
        sound = [rule for line, rule in enumerate(rules, header.count("\n") + 2) if line not in lines]
        return without_faults(header, sound, load) if sound != rules else []
    return rules


@pytest.mark.parametrize("load", [cuf_parser.loads, transfer.loads])
def test_random_rules(copies_in, load):
    """Rules that `cuf_parser` takes may still have errors with their bilinks, and those must be the same."""
    copies = 0
    for seed in range(12):
        rng = random.Random(seed)
        header = SIGNATURE + "\n".join(rng.sample(LINKS, 3))
        text = "\n".join([header, *without_faults(header, random_rules(rng, 120), load)])
        copies += copies_in(lambda: cuf_parser.loads(text))  # noqa: B023
    assert copies > 200


def test_labelled_rules(copies_in):
    text = "".join(f"[L:a{n}(E)], [L2:b{n}(E)] <-> [L:c{n}(E), L:d(E, X)].\n" for n in range(5))
    assert copies_in(lambda: cuf_parser.loads(text, name="rules.vit")) == 4


@pytest.mark.slow
def test_the_bundled_rules(copies_in, tmp_path, monkeypatch):
    monkeypatch.setenv("TFS_CACHE_DIR", str(tmp_path))
    assert copies_in(lambda: cuf_parser.load("verbmobil")) > 0


def test_each_rule_of_a_faulty_shape_has_its_error():
    text = SIGNATURE + "[v1 & ARG: red] -> [n1].\n[v2 & ARG: red] -> [n2].\n[v3] -> [n1].\n[v3] -> [n4].\n"
    with pytest.raises(tfs.GrammarError) as caught:
        cuf_parser.loads(text)
    assert [each.line - SIGNATURE.count("\n") for each in caught.value.diagnostics] == [1, 2, 4]


def test_copies_come_back_from_the_cache_as_they_were(tmp_path, monkeypatch):
    monkeypatch.setenv("TFS_CACHE_DIR", str(tmp_path / "cache"))
    rng = random.Random(0)
    header = SIGNATURE + LINKS[1]
    rules = [shape.format(*rng.choices(USUAL, k=6)) for shape in SHAPES for _ in range(60)]
    path = tmp_path / "rules.cuf"
    path.write_text("\n".join([header, *without_faults(header, rules, transfer.loads)]))
    cold = engine_of(transfer.load(path))
    monkeypatch.setattr(RuleShapes, "compiled", None)
    monkeypatch.setattr(NativeEngine, "_compiled", None)
    warm = engine_of(transfer.load(path))
    assert any(rule.original for rule in warm.precompiled.rules)
    assert plain(warm.directed) == plain(cold.directed)
