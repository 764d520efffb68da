"""What is worked out about a rule before any input is seen."""

import pytest

import transfer
from tests.transfer.samples import mrs, rules
from transfer._native.model.preference import Rank
from transfer.internal import engine_of


def terminal_stage(text):
    return engine_of(rules(text))._specific_pipeline.terminal  # noqa: SLF001


def only_rule(text):
    (rule,) = terminal_stage(text).rules
    return rule


@pytest.mark.parametrize(
    ("source", "rank"),
    [
        ("[a, b]", Rank(2, 0)),
        ("[a & HD_ARG: H, qeq & HARG: H]", Rank(1, 0)),
        ("[a & INST: X] if [b, sort(X, day), call(f, X)]", Rank(1, 3)),
        ("[a] unless [b, c] unless [d]", Rank(1, 2)),
    ],
)
def test_rank(source, rank):
    assert only_rule(f"{source} -> [c].").rank == rank


@pytest.mark.parametrize(
    ("source", "demands"),
    [("[a]", 0), ("[a & INST: entity_s]", 0), ("[a & INST: day]", 1), ("[a & INST: X & ARG: X]", 2)],
)
def test_only_what_exceeds_appropriateness_is_demanded(source, demands):
    (pattern,) = only_rule(f"unlinked {source} -> [c].").source.patterns
    assert len(pattern.demands) == demands


def test_a_pattern_joins_on_what_earlier_ones_have_bound():
    patterns = only_rule("unlinked [a & INST: X & ARG: Y, b & INST: X & ARG: Z, c & INST: Y & ARG: Z] -> [d].").source
    assert [len(pattern.joins) for pattern in patterns.required()] == [0, 1, 2]


@pytest.mark.parametrize(
    ("rest", "exports"),
    [("-> [c]", ()), ("-> [c & ARG: Y]", ("Y",)), ("unless [d & INST: Y] -> [c]", ("Y",))],
)
def test_a_condition_exports_only_what_is_used_elsewhere(rest, exports):
    (condition,) = only_rule(f"[a] if [b & INST: Y] {rest}.").conditions.required
    assert condition.exports == exports


@pytest.mark.parametrize(
    ("second", "representatives"),
    [
        ("[a] -> [c]", ["first"]),
        ("[a & INST: day] -> [c]", ["second", "first"]),
        ("[a] if [d] -> [c]", ["second", "first"]),
        ("[b] -> [c]", ["first", "second"]),
    ],
)
def test_rules_that_differ_only_in_their_targets_have_one_representative(second, representatives):
    stage = terminal_stage(f"first := [a] -> [b]. second := {second}.")
    assert [each.rule.name for tier in stage.tiers.values() for each in tier.members] == representatives


@pytest.mark.parametrize(
    ("source", "decides"),
    [
        ("[a & INST: X] if [sort(X, day)]", True),
        ("[a, b]", False),
        ("[a] unless [b]", False),
        ("[a & INST: X] if [call(f, X)]", False),
    ],
)
def test_the_prefilter_decides_only_for_one_plain_relation(source, decides):
    (tier,) = terminal_stage(f"{source} -> [c].").tiers.values()
    (representative,) = tier.members
    assert representative.prefilter_decides is decides


TWO_LANGUAGES = """:- use(mrs).
relation :: ONE: entity_s, TWO: entity_s.
:- language(de).  hund | klein < relation.
:- language(en).  dog | small < relation.
:- transfer(de, en).  [hund] <=> [dog].
:- transfer(en, de).
"""


def test_a_bilink_for_the_languages_the_other_way_round_is_turned():
    grammar = transfer.loads(TWO_LANGUAGES + "bilink [ONE: X] <=> [TWO: X].")
    (relation,) = next(grammar.readings(mrs("[ hund LBL: h1 TWO: x2 ]"))).mrs.rels
    assert relation.args == {"ONE": "x2"}


def test_a_turned_tlink_keeps_its_direction():
    text = TWO_LANGUAGES + "tlink [A & dog] <- [B & hund] ==> [A, small] <- [B, klein]."
    assert [rule.summary for rule in transfer.loads(text).rules] == [
        "[hund] <=> [dog]",
        "[hund, klein] -> [dog, small]",
    ]
