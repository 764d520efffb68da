"""An argument that is lost or left dangling is a warning, of the reading and of `check`."""

import pytest

import transfer
from tests.transfer.samples import mrs

GRAMMAR = """:- use(mrs).
relation = verb | noun | operator.
verb ; noun :: INST: entity_s.  verb :: ARG1: entity_s, ARG2: entity_s, ARG3: entity_s.
noun :: CARG: string.  operator :: HD_ARG: handel.
please | like | kick | die < verb.  bucket | pail < noun.  say | not < operator.
:- link(HANDEL, INST, ARG1, ARG2).  :- passthrough.
"""
PLEASE = mrs("[ please LBL: h1 INST: e2 ARG1: x3 ARG2: x4 ]")
KICK = mrs("[ kick LBL: h1 INST: e2 ARG1: x3 ARG2: x4 ] [ bucket LBL: h5 INST: x4 ]")
SAY_NOT = mrs("[ say LBL: h1 HD_ARG: h2 ] [ not LBL: h2 HD_ARG: h3 ] [ die LBL: h3 ]")


@pytest.fixture
def checked(tmp_path):
    def messages(text):
        path = tmp_path / "rules.cuf"
        path.write_text(GRAMMAR + text, encoding="utf-8")
        return [each.message for each in transfer.check(path) if each.message.startswith("the rule")]

    return messages


def warnings(text, given):
    return next(transfer.loads(GRAMMAR + text).readings(given)).warnings


@pytest.mark.parametrize("arrow", ["->", "=>"])
def test_half_a_swap_loses_an_argument(arrow, checked):
    text = f"r := [please & ARG2: X] {arrow} [like & ARG1: X]."
    assert warnings(text, PLEASE) == ["the rule r loses x3, the ARG1 of h1:please"]
    assert checked(text) == ["the rule r loses the ARG1 of please, whose place its ARG2 takes"]


def test_a_role_without_a_link_is_lost_only_if_the_input_has_it(checked):
    text = "r := [please] -> [like]."
    assert warnings(text, mrs("[ please LBL: h1 ARG3: x2 ]")) == ["the rule r loses x2, the ARG3 of h1:please"]
    assert warnings(text, PLEASE) == checked(text) == []


def test_check_finds_a_role_that_a_rule_asks_for_and_does_not_pass_on(checked):
    assert checked("r := [please & ARG3: X] if [noun & INST: X] -> [like].") == ["the rule r loses the ARG3 of please"]


def test_a_name_is_lost_unless_the_rule_translates_it():
    given = mrs('[ bucket LBL: h1 CARG: "Kim" ]')
    assert warnings("r := [bucket] -> [pail].", given) == ['the rule r loses "Kim", the CARG of h1:bucket']
    assert warnings('r := [bucket & CARG: "Kim"] -> [pail].', given) == []


def test_an_idiom_leaves_its_object_dangling(checked):
    text = "r := [kick & ARG2: X, bucket & INST: X] -> [die]."
    assert warnings(text, KICK) == ["the rule r leaves x4, the ARG2 of h1:die, without a relation to point at"]
    assert checked(text) == ["the rule r leaves the ARG2 of die without a relation to point at"]


def test_deleting_an_operator_leaves_the_one_above_dangling():
    dangling = "the rule r leaves h2, the HD_ARG of h1:say, without a relation to point at"
    assert dangling in warnings("r := [not] -> [].", SAY_NOT)


@pytest.mark.parametrize(
    ("text", "given"),
    [
        ("[please & ARG1: X & ARG2: Y] <=> [like & ARG1: Y & ARG2: X].", PLEASE),
        ("[please & ARG1: X & ARG2: Y] -> [like & ARG1: Y, drop(X)].", PLEASE),
        ("unlinked [kick & HANDEL: H & ARG1: Y & ARG2: X, bucket & INST: X] -> [die & HANDEL: H & ARG1: Y].", KICK),
        ("[kick & ARG2: X, bucket & INST: X] -> [die, drop(X)].", KICK),
        ("[not & HANDEL: N & HD_ARG: H] -> [redirect(N, H)].", SAY_NOT),
        ("[please] -> [].", PLEASE),
    ],
    ids=["a whole swap", "dropped", "taken with its noun", "meant to dangle", "redirected", "deleted"],
)
def test_no_false_alarm(text, given, checked):
    assert warnings(text, given) == checked(text) == []


def test_a_labelled_term_drops_with_an_underscore(tmp_path):
    path = tmp_path / "rules.vit"
    path.write_text("[L:geben(E,X,Y)] -> [L:give(E,X)].\n[L:nehmen(E,X,_)] -> [L:take(E,X)].\n", encoding="utf-8")
    grammar = transfer.load(path)
    assert next(grammar.readings("[l1:geben(i1,i2,i3)]")).warnings == [
        "the rule rules.vit:1 loses i3, the ARG2 of l1:geben"
    ]
    assert next(grammar.readings("[l1:nehmen(i1,i2,i3)]")).warnings == []
    assert [each.line for each in transfer.check(path) if "loses" in each.message] == [1]


def test_each_reading_has_the_warnings_of_its_own_rules():
    """Two readings in a row differ only in a predicate, and the next in the rule that cuts `not` off."""
    text = """
    keep := [say & HD_ARG: H] -> [say & HD_ARG: H].
    cut  := [say & HD_ARG: H] -> [like, drop(H)].
    snip := [say & HD_ARG: H] -> [please, drop(H)].
    [not & HD_ARG: H] -> [not & HD_ARG: H].  [die] -> [kick].  [die] -> [like].
    """
    got = [
        (reading.rules[0], [warning for warning in reading.warnings if "connected" in warning])
        for reading in transfer.loads(GRAMMAR + text).readings(SAY_NOT)
    ]
    lost = "the output is no longer connected, after the rule "
    assert got == 2 * [("keep", [])] + 2 * [("cut", [lost + "cut"])] + 2 * [("snip", [lost + "snip"])]
