"""The chart against brute force, on random TDL grammars with packing and the filters on or off.

A sign has three features. Each value is a set of atoms, and two features may share one. The model enumerates every tree
and unifies by intersecting sets. It knows nothing of the toolkit.
"""

import functools
import itertools
import math
import random

import pytest

import tfs
from tests.tfs.chart.small import SIGNS, bracketed, load, new_parser, trees, word
from tfs.chart._forest import Forest
from tfs.chart._processor import ready_grammar_of
from tfs.chart._ready import Optimisations, ReadyGrammar

FEATURES = ("A", "B", "C")
VALUES = {"xyz": "xyz", "xy": "xy", "yz": "yz", "x": "x", "y": "y", "z": "z"}
TYPES = """
xyz := *top*.  xy := xyz.  yz := xyz.  x := xy.  y := xy & yz.  z := yz.
level := *top*.  l0 := level.  l1 := level.  l2 := level.
sign := *top* & [ ORTH list, A xyz, B xyz, C xyz, LEVEL level, ARGS list ].
"""
FORMS = ("p", "q", "r")


def random_sign(rng, tags):
    """For each feature, a value and a tag or None."""
    return [(rng.choice(["xyz"] * 6 + list(VALUES)), rng.choice([None, None, *tags])) for _ in FEATURES]


def written(sign, more=""):
    parts = [
        f"{name} {value}" + (f" & #{tag}" if tag else "") for name, (value, tag) in zip(FEATURES, sign, strict=True)
    ]
    return f"[ {', '.join(parts)}{more} ]"


def unified(patterns, signs):
    """The first pattern, once the others are unified with the signs; or None."""
    places = [(part, column) for part in range(len(patterns)) for column in range(len(FEATURES))]
    groups = {place: {place} for place in places}
    keys = {}
    atoms = {}
    for part, column in places:
        said = [patterns[part][column], *([signs[part - 1][column]] if part else [])]
        atoms[part, column] = set.intersection(*(set(value) for value, _ in said))
        for owner, (_, tag) in zip(("rule", part), said, strict=False):
            if tag:
                merged = groups[keys.setdefault((owner, tag), (part, column))] | groups[part, column]
                groups.update(dict.fromkeys(merged, merged))
    values = {place: set.intersection(*(atoms[each] for each in groups[place])) for place in places}
    if not all(values.values()):
        return None
    return [("".join(sorted(values[0, column])), str(min(groups[0, column]))) for column in range(len(FEATURES))]


class RandomGrammar:
    """A unary rule raises the LEVEL, so that it can't go on for ever."""

    def __init__(self, rng):
        self.entries = {}
        self.rules = {}
        while len(self.entries) < 5:
            sign = random_sign(rng, "t")
            if unified([sign], []):
                self.entries[f"w{len(self.entries)}"] = (FORMS[len(self.entries) % len(FORMS)], sign)
        for arity in (1, 1, 2, 2, 2, 3):
            signs = [random_sign(rng, "tuvw") for _ in range(arity + 1)]
            if unified(signs, [[("xyz", None)] * len(FEATURES)] * arity):
                self.rules[f"r{len(self.rules)}"] = (rng.randrange(2), signs)
        self.root = [(value, None) for value, _ in random_sign(rng, "")]
        self.restrictor = rng.choice(["ORTH", "C", "B C", "LEVEL", "LEVEL A"])

    def load(self, folder):
        rules = []
        for name, (level, (mother, *daughters)) in self.rules.items():
            is_unary = len(daughters) == 1
            below = ", ".join(written(each, f", LEVEL l{level}" if is_unary else "") for each in daughters)
            rules.append(
                f"{name} := sign & {written(mother, f', LEVEL l{level + 1 if is_unary else 0}, ARGS < {below} >')}."
            )
        orth = ', LEVEL l0, ORTH < "{}" >'
        words = [f"{name} := sign & {written(sign, orth.format(form))}." for name, (form, sign) in self.entries.items()]
        return load(
            folder,
            types=TYPES,
            root=f"root := sign & {written(self.root)}.",
            rule="\n".join(rules),
            lex_entry="\n".join(words),
            settings={"parsing-packing-restrictor": self.restrictor},
        )

    def readings(self, forms):
        @functools.cache
        def phrases(start, end):
            found = [(name, sign, 0) for name, (form, sign) in self.entries.items() if [form] == forms[start:end]]
            for name, (_, signs) in self.rules.items():
                for cuts in itertools.combinations(range(start + 1, end), len(signs) - 2) if len(signs) > 2 else ():
                    for parts in itertools.product(
                        *(phrases(*span) for span in itertools.pairwise((start, *cuts, end)))
                    ):
                        if mother := unified(signs, [sign for _, sign, _ in parts]):
                            found.append((f"({name} {' '.join(tree for tree, _, _ in parts)})", mother, 0))
            for tree, sign, level in found:
                for name, (wanted, signs) in self.rules.items():
                    if len(signs) == 2 and level == wanted and (mother := unified(signs, [sign])):
                        found.append((f"({name} {tree})", mother, level + 1))
            return found

        return sorted(tree for tree, sign, _ in phrases(0, len(forms)) if unified([self.root, self.root], [sign]))


def named(tree):
    return f"({tree.source.name} {' '.join(map(named, tree.daughters))})" if tree.daughters else tree.source.name


def test_the_readings_are_those_of_brute_force(tmp_path):
    readings = 0
    refusals = 0
    for seed in range(40):
        rng = random.Random(seed)
        model = RandomGrammar(rng)
        grammar = ready_grammar_of(tfs.chart.Parser(model.load(tmp_path / str(seed)))).grammar
        choices = [Optimisations(), *(Optimisations()._replace(**{name: False}) for name in Optimisations._fields)]
        variants = [ReadyGrammar(grammar, each) for each in choices]
        for length in (1, 2, 2, 3):
            forms = rng.choices(FORMS, k=length)
            expected = model.readings(forms)
            if len(expected) > 150:
                continue
            readings += len(expected)
            refusals += not expected
            for ready in variants:
                forest = Forest(ready, " ".join(forms), "text")
                assert sorted(named(each.tree) for each in forest.readings()) == expected, (seed, ready.optimisations)
                assert forest.count() == len(expected), (seed, ready.optimisations)
    assert readings > 1_000
    assert refusals > 10


PAIR = "pair := sign & [ CAT n, ARGS < [ CAT n ], [ CAT n ] > ]."


def catalan(number):
    return math.comb(2 * number, number) // (number + 1)


@pytest.mark.parametrize("deleted", ["ARGS", None])
def test_the_first_of_very_many_readings_comes_from_a_small_chart(tmp_path, deleted):
    settings = {"deleted-daughters": deleted}
    parser = new_parser(tmp_path, rule=PAIR, lex_entry=word("a"), settings=settings, limits=tfs.Limits(edges=5_000))
    assert bracketed(next(parser.parse("a " * 30)).derivation).count("pair") == 29


def test_readings_with_equal_signs_are_counted_without_being_listed(tmp_path):
    parser = new_parser(tmp_path, rule=PAIR, lex_entry=word("a"), limits=tfs.Limits(chart_bytes=20_000_000))
    assert parser.parse("a " * 30).count() == catalan(29)


def test_counting_and_listing_leave_each_other_alone(tmp_path):
    parses = new_parser(tmp_path, rule=PAIR, lex_entry=word("a")).parse("a a a a a")
    first = next(parses)
    assert parses.count() == catalan(4)
    assert len({bracketed(each.derivation) for each in [first, *parses]}) == catalan(4)


@pytest.mark.parametrize("key", range(4))
def test_a_long_rule_is_filled_from_any_key(tmp_path, key):
    daughters = [f"[ CAT {cat}{', KEY-ARG +' if place == key else ''} ]" for place, cat in enumerate("abnv")]
    parser = new_parser(
        tmp_path,
        types="cat := *top*. s := cat. a := cat. b := cat. n := cat. v := cat. bool := *top*. + := bool.\n"
        "sign := *top* & [ ORTH list, CAT cat, KEY-ARG bool, ARGS list ].",
        rule=f"four := sign & [ CAT s, ARGS < {', '.join(daughters)} > ].",
        lex_entry="".join(word(f"w{cat}", cat, f"CAT {cat}") for cat in "abnv"),
    )
    assert trees(parser, "a b n v") == ["(four wa wb wn wv)"]
    assert trees(parser, "b a n v") == []


def test_a_spanning_only_rule_makes_no_smaller_phrase(tmp_path):
    parser = new_parser(tmp_path, rule=PAIR, lex_entry=word("a"), settings={"spanning-only-rules": "pair"})
    assert [parser.parse(sentence).count() for sentence in ("a a", "a a a")] == [1, 0]


def test_a_reading_counts_once_however_many_roots_it_has(tmp_path):
    roots = "first := sign & [ CAT n ].  second := sign."
    grammar = load(
        tmp_path, root=roots, lex_entry=word("a") + word("b", more="CAT v"), settings={"parsing-roots": "first second"}
    )
    parser = tfs.chart.Parser(grammar)
    assert [parse.root for form in "ab" for parse in parser.parse(form)] == ["first", "second"]
    assert tfs.chart.Parser(grammar, roots=["first"]).parse("b").count() == 0


def test_a_mother_that_contains_herself_fails(tmp_path):
    parser = new_parser(
        tmp_path,
        types="sign := *top* & [ ORTH list, ONE *top*, TWO *top*, ARGS list ].",
        rule="knot := sign & [ ONE #x, ARGS < [ ONE #x, TWO < #x > ], sign > ].",
        lex_entry=word("a", more="ONE #x, TWO #x") + word("b", more="ONE *top*"),
    )
    assert [parser.parse(sentence).count() for sentence in ("a b", "b a")] == [0, 1]


def test_a_chart_that_was_dropped_after_parsing_is_filled_again_when_it_is_asked_for(tmp_path):
    entries = word("n", more="CAT n") + word("idle", "n", "CAT v")
    forest = Forest(ready_grammar_of(new_parser(tmp_path, rule=PAIR, lex_entry=entries)), "n n n", "text")
    assert "chart" not in vars(forest)
    assert sorted(host.word.source.name for host in forest.chart.hosts(1, 2)) == ["idle", "n"]
    assert len(list(forest.readings())) == 2


def test_a_crowded_cell_loses_no_reading_while_it_learns_how_its_edges_differ(tmp_path):
    """The words differ only deep down, and the last but one subsumes the last."""
    kinds = [f"k{number}" for number in range(150)]
    types = SIGNS + "deep := cat & [ KIND cat ]." + "".join(f"{kind} := cat. " for kind in kinds) + "sub := k149."
    entries = "".join(word(f"w_{kind}", "w", f"CAT.KIND {kind}") for kind in [*kinds, "sub"])
    forest = Forest(ready_grammar_of(new_parser(tmp_path, types=types, lex_entry=entries)), "w", "text")
    assert len(forest.table.quick_check.paths.paths) == 1
    assert len(forest.tops) == 150
    assert len(list(forest.readings())) == 151
