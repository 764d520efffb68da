"""The search goes straight to a reading among very many, and stops rules that run away."""

import itertools

import pytest

import tfs
import transfer
from tests.transfer.samples import A, mrs, rules
from transfer._native.search import backtracking

AMBIGUOUS = """:- use(mrs).
relation :: INST: entity_s, NEXT: entity_s.
a | b | c | d | e | lone | picky < relation.
entity_s = left | right.
:- link(HANDEL, INST, NEXT).
"""


def chain(predicate, count, *more):
    relations = [f"[ {predicate} LBL: h{n} INST: x{n} NEXT: x{n + 1} ]" for n in range(count)]
    return f"[ RELS: < {' '.join([*relations, *more])} > ]"


@pytest.mark.parametrize(
    "rules",
    [
        "[a] -> [b]. [a] -> [c].",
        "[a & INST: left & NEXT: left] -> [b]. [a & NEXT: left] -> [c]. [a & INST: right] -> [c].",
        "[a & NEXT: X, a & INST: X] -> [b]. [a & NEXT: X, a & INST: X] -> [c]. [a] -> [b].",
        "[a] => [d]. [a] => [e]. [d] -> [b]. [e] -> [c].",
    ],
    ids=["apart", "tied by sorts", "overlapping", "nonterminal"],
)
@pytest.mark.parametrize(
    ("extra", "untranslated"),
    [
        ("", [[], [], []]),
        ("[ lone LBL: h99 ]", [["lone"]]),
        ("[ picky LBL: h99 INST: x99 [ x SORT: left ] ]", [["picky"]]),
    ],
    ids=["complete", "no rule", "no match"],
)
def test_the_first_of_very_many_readings_comes_at_once(rules, extra, untranslated):
    """With so small a budget, anything but a direct way to the answer is a LimitError."""
    grammar = transfer.loads(
        AMBIGUOUS + rules + "[picky & INST: right] -> [b].", limits=tfs.Limits(steps=5_000, readings=20)
    )
    readings = list(itertools.islice(grammar.readings(chain("a", 40, extra)), 3))
    assert [r.untranslated for r in readings] == untranslated


def test_an_odd_chain_of_pairs_leaves_one_relation():
    (reading,) = transfer.loads(
        AMBIGUOUS + "[a & NEXT: X, a & INST: X] -> [b]. [a & NEXT: X, a & INST: X] -> [c]."
    ).readings(chain("a", 61))
    assert reading.untranslated == ["a"]


def test_rejected_and_repeated_readings_are_not_waded_through():
    rules = transfer.loads(AMBIGUOUS + "[a] -> [b]. [a] -> [c]. reject [b].")
    assert [{ep.predicate for ep in r.mrs.rels} for r in rules.readings(chain("a", 40))] == [{"c"}]
    assert len(list(transfer.loads(AMBIGUOUS + "[a] -> [b]. [a] -> [b].").readings(chain("a", 40)))) == 1
    readings = transfer.loads(AMBIGUOUS + "[a] -> [b]. [a] -> [c]. [lone] -> [d]. reject never := [d].").readings(
        chain("a", 40, "[ lone LBL: h99 ]")
    )
    assert list(readings) == []
    assert "never" in readings.dropped_by[0]


def test_a_set_elsewhere_does_not_hide_the_way_round_a_reject():
    grammar = "[b] -> [c]. [b] -> [d, d]. [a & INST: X] -> [dog, set(X, NUM: pl)]. [a] -> [cat]. reject [c]."
    given = "[" + "a & INST: _, " * 30 + "b]"
    assert next(rules(grammar, limits=tfs.Limits(readings=20)).readings(given)).mrs.rels[-1].predicate == "d"


@pytest.mark.parametrize("text", ["grow := [a] => [a, b].", "grow := [a] => [a, a]."])
def test_rules_that_keep_growing_are_named(text):
    with pytest.raises(tfs.LimitError, match="grow"):
        next(rules(text, limits=tfs.Limits(relations=500)).readings(A))


def test_the_best_reading_does_not_work_out_every_pair_that_an_assumption_allows():
    grammar = rules("[a & ARG: X, b & INST: X] -> [c & INST: X].", limits=tfs.Limits(matches=5_000))
    given = "".join(f"[ a LBL: h{n} ] [ b LBL: h{n} INST: x{n + 200} ]" for n in range(1, 101))
    assert [ep.args["INST"] for ep in next(grammar.readings(mrs(given))).mrs.rels] == [f"x{n}" for n in range(201, 301)]


def test_the_next_readings_do_not_work_out_the_matches_of_other_relations():
    """Each `a` could pair with each `b`, which is more than the limit allows."""
    text = "[a & ARG: X, b & INST: X] -> [c & INST: X]. [dog] -> [cat]. [dog] -> [d]. [dog] -> [d, d]."
    given = "".join(f"[ a LBL: h{n} ] [ b LBL: h{n} INST: x{n + 200} ]" for n in range(1, 101)) + "[ dog LBL: h999 ]"
    readings = itertools.islice(rules(text, limits=tfs.Limits(matches=5_000)).readings(mrs(given)), 3)
    assert [[ep.predicate for ep in each.mrs.rels[100:]] for each in readings] == [["cat"], ["d"], ["d", "d"]]


def test_repeats_by_rules_with_redirects_are_not_waded_through():
    rule = "[a & INST: X & NEXT: Y, lone & INST: X] -> [b & INST: X & NEXT: Y, redirect(X, Y)]. "
    pairs = [f"[ a LBL: h{n} INST: x{n} NEXT: x{n + 50} ] [ lone LBL: h{n} INST: x{n} ]" for n in range(1, 9)]
    grammar = transfer.loads(AMBIGUOUS + 2 * rule, limits=tfs.Limits(readings=20))
    assert len(list(grammar.readings(f"[ RELS: < {' '.join(pairs)} > ]"))) == 1


@pytest.mark.parametrize("dead_ends", [0, 40], ids=["exhaustive", "backtracking"])
def test_matches_that_narrow_alike_but_assume_different_roles_are_told_apart(dead_ends, monkeypatch):
    """`h1` may be assumed to have x3 or x4, but not both. That doesn't keep `h2`, which has x3, from joining `h3`."""
    monkeypatch.setattr(backtracking, "_MOST_DEAD_ENDS", dead_ends)
    text = "[a & INST: (X & day), b & INST: X] -> [c & INST: X]. [dog] -> [cat]. :- passthrough."
    given = mrs("[ a LBL: h1 ] [ a LBL: h2 INST: x3 ] [ b LBL: h3 INST: x3 ] [ b LBL: h4 INST: x4 ] [ dog LBL: h5 ]")
    pairs = [
        {(ep.label, ep.args["INST"]) for ep in reading.mrs.rels if ep.predicate == "c"}
        for reading in rules(text).readings(given)
    ]
    assert pairs == [{("h1", "x3")}, {("h1", "x4"), ("h2", "x3")}]
