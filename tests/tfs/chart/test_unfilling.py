"""Unfilled structures must give what the whole ones give, on random structures with sharing."""

import itertools
import random

import pytest

import tfs
import tfs.tdl
from tfs.chart._loops import Copier, Defaults
from tfs.internal import Graph, Restrictor, Workspace, content_of, core_of, nodes_of

TYPES = """
num := *top*.  sg := num.  pl := num.
agr := *top* & [ NUM num, ALT num ].
same := agr & [ NUM #n, ALT #n ].
single := agr & [ NUM sg ].
lone := same & single & [ MORE agr ].
sign := *top* & [ AGR agr, OTHER agr, ANY *top* ].
noun := sign & [ AGR single, EXTRA num ].
"""
SAYINGS = {
    "AGR": ["same", "single"],
    "OTHER": ["same", "single"],
    "ANY": ["sign", "noun", "agr"],
    "EXTRA": ["num", "pl"],
    **{f"{path}.{leaf}": ["sg", "pl"] for path in ("AGR", "OTHER", "ANY.AGR") for leaf in ("NUM", "ALT")},
}
SHARINGS = [("AGR", "OTHER"), ("AGR.NUM", "OTHER.ALT"), ("OTHER", "ANY.OTHER"), ("EXTRA", "OTHER.NUM")]


@pytest.fixture(scope="module")
def grammar():
    return tfs.tdl.loads(TYPES)


@pytest.fixture(scope="module")
def defaults(grammar):
    return Defaults(core_of(grammar).tables, Restrictor((), ()))


@pytest.fixture(scope="module")
def structures(grammar):
    rng = random.Random(0)
    made = []
    while len(made) < 50:
        parts = [f"{path} {rng.choice(SAYINGS[path])}" for path in rng.sample(list(SAYINGS), rng.randrange(1, 4))]
        parts += [f"{first} #tag, {second} #tag" for first, second in rng.sample(SHARINGS, rng.randrange(2))]
        terms = [grammar.term(f"sign & [ {part} ]") for part in parts]
        if (structure := tfs.unify(grammar["sign"], *terms)) is not None:
            made.append(structure)
    return made


def test_only_what_says_more_than_the_introducing_type_is_kept(grammar, defaults):
    def node_count(term):
        return len(nodes_of(defaults.unfilled(grammar.term(term))))

    assert node_count("sign") == 1
    assert node_count("sign & [ AGR.NUM sg ]") == 3
    assert node_count("sign & [ AGR #a, OTHER #a ]") == 2
    assert node_count("noun") == 3  # its AGR and that one's NUM say more than `sign` and `agr` do


def test_filling_gives_the_structure_back(grammar, defaults, structures):
    for structure in structures:
        space = Workspace(core_of(grammar).tables)
        filled = space.freeze(defaults.load_filled(space, defaults.unfilled(structure)), Graph)
        assert content_of(filled) == content_of(structure)


def test_unification_is_the_same_on_unfilled_structures(grammar, defaults, structures):
    failures = 0
    pairs = list(itertools.combinations(structures, 2))
    for a, b in pairs:
        copier = Copier(core_of(grammar).tables, None, defaults)
        root = copier.space.load(defaults.unfilled(a))
        succeeded = copier.space.unify(root, copier.space.load(defaults.unfilled(b)))
        expected = tfs.unify(a, b)
        assert bool(succeeded) == (expected is not None)
        if succeeded:
            assert content_of(copier.copy(root, root)) == content_of(defaults.unfilled(expected))
        failures += not succeeded
    assert 100 < failures < len(pairs) - 100
