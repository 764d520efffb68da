"""Best-first unpacking, against the scores of all trees worked out one by one."""

import random

import pytest

import tfs
from tests.tfs.chart.small import SIGNS, bracketed, new_parser

TYPES = SIGNS + "one_le := sign.  two_le := sign."
WORDS = 'a1 := one_le & [ ORTH < "a" >, DONE + ].  a2 := two_le & [ ORTH < "a" >, DONE - ].'
LEXICAL_TYPES = {"a1": "one_le", "a2": "two_le"}
RULES = """
left := sign & [ DONE #d, ARGS < [ DONE #d ], sign > ].
same := sign & [ DONE +, ARGS < [ DONE #d ], [ DONE #d ] > ].
"""


def features(node, ancestors=("^",)):
    """Each local tree with none, one and two of its ancestors."""
    mother = LEXICAL_TYPES.get(node.entity, node.entity)
    below = [each for each in node.daughters if hasattr(each, "entity")]
    daughters = [LEXICAL_TYPES.get(each.entity, each.entity) for each in below] or ['"a"']
    for count in range(min(2, len(ancestors)) + 1):
        yield f"({count}) {' '.join([*ancestors[len(ancestors) - count :], mother, *daughters])}"
    for daughter in below:
        yield from features(daughter, (*ancestors, mother))


@pytest.mark.parametrize("seed", range(4))
def test_readings_come_in_the_order_of_their_scores(tmp_path, seed):
    """Packing drops DONE, so the best trees of the forest often fail."""
    parts = {"types": TYPES, "lex_entry": WORDS, "rule": RULES}
    unranked = [parse.derivation for parse in new_parser(tmp_path / "plain", **parts).parse("a a a a")]
    rng = random.Random(seed)
    known = sorted({feature for tree in unranked for feature in features(tree)})
    weights = {feature: round(rng.uniform(-1, 1), 3) for feature in rng.sample(known, len(known) // 2)}
    lines = [
        f"({number}) [1 {feature}] {weight} {{0 0}} [0 0]" for number, (feature, weight) in enumerate(weights.items())
    ]
    settings = {"maxent-model": '"model.mem"', "parsing-packing-restrictor": "DONE"}
    files = {"model.mem": "\n".join([":begin :model 1.", *lines, "(999) [3 (0) left left] 50.0"])}
    ranked = list(new_parser(tmp_path / "ranked", settings=settings, files=files, **parts).parse("a a a a"))

    expected = {bracketed(tree): sum(weights.get(feature, 0) for feature in features(tree)) for tree in unranked}
    assert len(ranked) == len(expected) > 100
    assert {bracketed(parse.derivation): parse.score for parse in ranked} == pytest.approx(expected)
    assert [parse.score for parse in ranked] == pytest.approx(sorted(expected.values(), reverse=True))


def test_trees_that_keep_failing_run_into_a_limit_that_names_their_rule(tmp_path):
    """Only DONE keeps two words apart, and packing drops it. So each of the 39 pairs of neighbours fails once."""
    parts = {
        "lex_entry": 'a1 := sign & [ ORTH < "a" >, DONE - ].',
        "rule": "pair := sign & [ ARGS < [ DONE + ], [ DONE + ] > ].",
        "settings": {"parsing-packing-restrictor": "DONE"},
    }
    sentence = " ".join(["a"] * 40)
    assert list(new_parser(tmp_path, limits=tfs.Limits(steps=39), **parts).parse(sentence)) == []
    with pytest.raises(tfs.LimitError, match=r"too many packed trees fail, as at pair \(.*top.tdl:\d+\)"):
        list(new_parser(tmp_path, limits=tfs.Limits(steps=38), **parts).parse(sentence))


@pytest.mark.parametrize(
    ("text", "says"),
    [(None, "can't read"), ("nothing", "no ranking model"), ("(1) [1 (0) a b] x", "expected a weight")],
)
def test_without_a_usable_model_the_readings_are_unranked(tmp_path, text, says):
    files = {"model.mem": text} if text else {}
    parser = new_parser(tmp_path, types=TYPES, lex_entry=WORDS, settings={"maxent-model": '"model.mem"'}, files=files)
    (warning,) = parser.warnings
    assert says in warning.message
    assert [parse.score for parse in parser.parse("a")] == [0, 0]
