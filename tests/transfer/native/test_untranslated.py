"""`why` for a relation."""

import pytest

import tfs
from tests.transfer.samples import mrs, rules

A = "[ a LBL: h1 INST: x2 [ x SORT: day ] ]"


@pytest.mark.parametrize("name", ["a", "A", "a_rel", "h1", "h1:a", "h1:a(INST x2)"])
def test_the_ways_to_name_a_relation(name):
    assert rules("[b] -> [c].").why(name, mrs(A)) == "h1:a(INST x2) is untranslated:\n  no rule has a in its source"


def test_a_rules_name_means_the_rule():
    assert "did not fire" in rules("a := [b] -> [c].").why("a", mrs(A))


def test_the_nearest_rule_comes_first():
    text = """missing := [a, b] -> [c].
    clashing := [a & INST: person] -> [c].
    failing := [a] if [d] -> [c].
    backwards := [a] <- [c].
    unrelated := [b] -> [c]."""
    story = rules(text).why("a", mrs(A))
    titles = [line.split()[0] for line in story.splitlines() if line.startswith("  ") and line[2] != " "]
    assert titles == ["failing", "clashing", "missing", "backwards"]
    for reason in ("`if [d]` fails", "the rule wants person", "it needs a b", "points the other way"):
        assert reason in story


def test_only_the_relation_that_is_left_is_diagnosed():
    story = rules("r := [a & INST: person] -> [c].").why("a", mrs(A + "[ a LBL: h3 INST: x4 ]"))
    assert "h3:a(INST x4) is taken by r" in story
    assert "the nearest match is h1:a(INST x2)" in story


def test_a_rival_took_its_partner():
    story = rules("ab := [a, b] -> [c]. bcd := [b, c, d] -> [c].").why(
        "a", mrs(A + "[ b LBL: h3 ] [ c LBL: h4 ] [ d LBL: h5 ]")
    )
    assert "blocked by bcd" in story


def test_what_a_nonterminal_rule_made_is_followed():
    story = rules(":- passthrough. n := [a] => [b]. r := [b & INST: person] -> [c].").why("a", mrs(A))
    first, second, third, *_ = story.splitlines()
    assert "h1:a(INST x2) is taken by n" in first
    assert second == "h1:b(INST x2) is passed through untranslated:"
    assert third.startswith("  r ")


def test_a_rule_for_a_subtype():
    assert "the subtype dog" in rules(":- passthrough. [dog] -> [c].").why("animal", mrs("[ animal LBL: h1 ]"))


def test_near_names():
    story = rules("[animal] -> [c].").why("aminal", mrs("[ aminal LBL: h1 ]"))
    assert story.endswith("doesn't declare aminal, so no rule can take it; did you mean animal?")


def test_a_relation_of_the_other_language():
    grammar = rules(":- language(de). tag < relation. :- language(en). date < relation. [tag] <=> [date].")
    assert "date is a relation of en, and the input is read as de" in grammar.why("date", mrs("[ date LBL: h1 ]"))


def test_many_rules_are_counted():
    text = "".join(f'[a & CARG: "{number}"] -> [b].\n' for number in range(400))
    assert "and 395 more rules" in rules(text).why("a", mrs('[ a LBL: h1 CARG: "x" ]'))


def test_an_input_without_a_reading():
    assert "dropped by reject no" in rules("[a] -> [b]. reject no := [b].").why("a", mrs(A))


def test_a_name_that_is_neither():
    with pytest.raises(tfs.NotFoundError, match=r"no rule animl, and the input has no such .* did you mean animal"):
        rules("[a] -> [b].").why("animl", mrs("[ animal LBL: h1 ]"))
