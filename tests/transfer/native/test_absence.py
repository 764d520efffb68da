"""Taking properties away, with `unset` and a `drop` for one direction, and testing that a role is absent."""

import pytest

import tfs
import transfer
from tests.transfer.samples import GRAMMAR, mrs, rules

SINGULAR = mrs("[ a LBL: h1 INST: x2 [ x NUM: sg CASE: nom ] ]")


def properties(grammar, given=SINGULAR):
    return next(grammar.readings(given)).mrs.variables["x2"]


def messages(tmp_path, text):
    (tmp_path / "g.cuf").write_text(GRAMMAR + text)
    return [each.message for each in transfer.check(tmp_path / "g.cuf")]


@pytest.mark.parametrize("arrow", ["->", "<-"])
@pytest.mark.parametrize("reverse", [False, True])
def test_drop_for_one_direction(arrow, reverse):
    kept = properties(rules(f"[a] <=> [a]. :- drop({arrow}, NUM, case).", reverse=reverse))
    assert kept == ({} if reverse == (arrow == "<-") else {"NUM": "sg", "CASE": "nom"})


def test_a_drop_has_the_languages_of_its_section():
    text = ":- passthrough. :- transfer(de, en). [b] <=> [b]. :- transfer(en, de). :- drop(->, NUM). "
    text += ":- transfer(de, fr). :- drop(->, CASE)."
    assert properties(rules(text)) == {"NUM": "sg", "CASE": "nom"}
    assert properties(rules(text, reverse=True)) == {"CASE": "nom"}


def test_a_drop_for_one_direction_is_explained():
    _, step = next(rules("[a] <=> [b]. :- drop(->, NUM, CASE).").readings(SINGULAR)).steps
    assert (step.rule, step.took, step.gave) == ("drop", ("x2 NUM: sg & CASE: nom",), ())


def test_unset():
    reading = next(rules("[a & INST: X] -> [b, unset(X, NUM)].").readings(SINGULAR))
    assert reading.mrs.variables["x2"] == {"CASE": "nom"}
    assert reading.steps[0].changed == ("x2 NUM: sg -> nothing",)


def test_unset_of_what_is_not_there_changes_nothing():
    reading = next(rules("[a & INST: X] -> [b, unset(X, num)].").readings(mrs("[ a LBL: h1 INST: x2 ]")))
    assert (reading.steps[0].changed, reading.assumptions) == ((), [])


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("[a & INST: X] -> [b, unset(X, NUM), set(X, NUM: pl)].", "pl"),
        ("[a & INST: X] -> [b, set(X, NUM: pl), unset(X, NUM)].", None),
        ("[a & INST: X] -> [b, unset(X, NUM)]. properties n := NUM: sg -> NUM: pl.", None),
        ("[R & a & INST: X] => [R, unset(X, NUM)]. [a] -> [b].", None),
        ("[a, unset(X, NUM)] <=> [b & INST: X].", "sg"),
    ],
)
def test_when_an_unset_is_carried_out(text, number):
    assert properties(rules(text)).get("NUM") == number


def predicates(text, relations):
    return [each.predicate for each in next(rules(text).readings(mrs(relations))).mrs.rels]


@pytest.mark.parametrize(
    ("condition", "roles", "holds"),
    [
        ("if [lacks(R, ARG)]", "", True),
        ("if [lacks(R, ARG)]", "ARG: x3", False),
        ("if [lacks(R, ARG, CARG)]", 'CARG: "x"', False),
        ("unless [lacks(R, ARG)]", "", False),
        ("unless [lacks(R, ARG)]", "ARG: x3", True),
        ("if [lacks(Y, NUM)]", "ARG: x3", True),
        ("if [lacks(Y, NUM)]", "", True),
        ("if [lacks(Y, NUM)]", "ARG: x3 [ x NUM: pl ]", False),
    ],
)
def test_lacks(condition, roles, holds):
    text = f"[a] -> [b]. [R & a & ARG: Y] {condition} -> [c]."
    assert predicates(text, f"[ a LBL: h1 INST: x2 {roles} ]") == ["c" if holds else "b"]


def test_lacks_of_a_relation_that_a_condition_finds():
    text = ":- passthrough. [a & INST: X] if [D & d & INST: X, lacks(D, ARG)] -> [c]."
    with_role = "[ a LBL: h1 INST: x2 ] [ d LBL: h1 INST: x2 ARG: x3 ]"
    assert predicates(text, with_role) == ["a", "d"]
    assert predicates(text, with_role + "[ d LBL: h4 INST: x2 ]") == ["c", "d", "d"]
    assert "each D that it finds has ARG" in rules(text).why(rules(text).rules[0].name, mrs(with_role))


@pytest.mark.parametrize(("others", "expected"), [("", "b"), ("[ b LBL: h4 ARG0: i3 ]", "a")])
def test_an_argument_that_is_not_expressed_is_lacking(tmp_path, others, expected):
    (tmp_path / "g.smi").write_text(
        "variables:\n u.\n i < u.\n h < u.\n e < i.\nroles:\n ARG0 : i.\n ARG1 : u.\npredicates:\n a.\n b.\n"
    )
    text = ":- include('g.smi'). :- passthrough. [R & a] if [lacks(R, ARG1)] -> [b]."
    grammar = transfer.loads(text, name=str(tmp_path / "g.cuf"))
    reading = next(grammar.readings(mrs(f"[ a LBL: h1 ARG0: e2 ARG1: i3 ] {others}")))
    assert reading.mrs.rels[0].predicate == expected


def test_they_are_listed_and_draw_no_warning(tmp_path):
    text = "r := [R & a & INST: X] if [lacks(R, ARG)] -> [b, unset(X, NUM)]. :- drop(<-, NUM)."
    assert rules(text).rules[0].notes[:2] == ("left: if [lacks(R, ARG)]", "right: unset(X, NUM)")
    assert messages(tmp_path, text + text.replace("ARG", "CARG")) == []


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (":- drop(=>, NUM).", "drop can't take the arrow `=>`"),
        (":- link(->, NUM).", "link can't take the arrow `->`"),
        (":- drop(->).", "drop takes some features"),
        (":- drop(->, NUMM).", "NUMM is no feature"),
        ("[a & INST: X] -> [b, unset(X, NUMM)].", "unknown feature NUMM"),
        ("[a & INST: X] -> [b, unset(X)].", "write this as unset(X, feature, ...)"),
        ("[a & INST: X] -> [b, unset(X, NUM: sg)].", "write this as unset(X, feature, ...)"),
        ("[R & a] -> [b, unset(R, NUM)].", "R can never have NUM"),
        ("[R & a] if [lacks(R, AGRR)] -> [b].", "unknown feature AGRR"),
        ("[a & INST: X] if [lacks(X, ARG)] -> [b].", "X can never have ARG"),
        ("[R & a, lacks(R, ARG)] -> [b].", "lacks belongs in a condition"),
        ("[a] if [lacks(_R, ARG)] -> [b].", "nothing binds the variable _R"),
    ],
)
def test_faults(tmp_path, text, message):
    (found,) = messages(tmp_path, text)
    assert message in found


def test_a_string_has_no_properties_to_unset():
    with pytest.raises(tfs.GrammarError, match="`unset` of a string"):
        next(rules("[a & CARG: X] -> [b, unset(X, NUM)].").readings(mrs('[ a LBL: h1 CARG: "x" ]')))


def test_a_grammars_own_sorts_keep_these_names():
    text = """:- transfer(de, en). [lacks(_, _)] -> [unset(_, _)].
    :- language(de). lacks(_, _) := a. unset(_, _) := c.
    :- language(en). lacks(_, _) := d. unset(_, _) := b."""
    assert predicates(text, "[ a LBL: h1 ]") == ["b"]
