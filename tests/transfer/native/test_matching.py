"""Corners of matching, and of tidying up after it."""

import pytest

from tests.transfer.samples import mrs, rules


def test_a_join_among_many_candidates_still_finds_one_that_lacks_the_role():
    others = " ".join(f"[ b LBL: h1 INST: x{number} ]" for number in range(10, 16))
    given = mrs(f"[ a LBL: h1 INST: x2 ] {others} [ b LBL: h3 ]")
    reading = next(rules(":- passthrough. [a & INST: X, b & INST: X] -> [c & INST: X].").readings(given))
    assert reading.assumptions == ["h3:b() has INST: x2"]


def test_a_constraint_on_the_top_outlasts_the_relation_that_the_top_labelled():
    given = mrs("[ a LBL: h0 ] [ b LBL: h1 ]", "TOP: h0", "h0 qeq h1")
    reading = next(rules(":- passthrough. [a] -> [].").readings(given))
    assert [tuple(constraint) for constraint in reading.mrs.hcons] == [("h0", "qeq", "h1")]


def test_a_constraint_on_a_removed_label_is_dropped():
    given = mrs("[ neg LBL: h1 HD_ARG: h2 ] [ a LBL: h3 ]", hcons="h2 qeq h3")
    assert not next(rules(":- passthrough. [a] -> [].").readings(given)).mrs.hcons


@pytest.mark.parametrize(
    "rule",
    [
        "[a & INST: (NUM: _) & ARG: (NUM: sg)] -> [b].",
        "[a & INST: (NUM: N) & ARG: (NUM: sg)] -> [b & INST: (NUM: N)].",
    ],
)
def test_a_value_is_assumed_even_if_the_rule_leaves_it_open_at_another_role_of_the_same_variable(rule):
    reading = next(rules(rule).readings(mrs("[ a LBL: h1 INST: x2 ARG: x2 ]")))
    assert reading.assumptions == ["x2 is NUM: sg"]
    assert reading.mrs.variables["x2"]["NUM"] == "sg"
