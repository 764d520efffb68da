"""Property tables."""

import pickle

import pytest

import cuf_parser
import tfs
import transfer
from tests.transfer.samples import GRAMMAR, mrs, rules

TYPES = """event :: TENSE: tense, PERF: bool, PROG: bool.
tense = past | nonpast.  nonpast = {pres, fut}.  past = {recent, remote}.  bool = {+, -}.
word := [a] <=> [b].
"""
TENSE = """properties tense :=
    TENSE: pres & PERF: +        ->  TENSE: past,
    TENSE: pres                  <=> TENSE: nonpast & PROG: -,   % a comment, with a comma
    TENSE: (T & past) & PERF: P  <=> TENSE: T & PERF: P,
    (TENSE: pres & PERF: -)      <-  PROG: +.
"""


def given(properties, predicate="a"):
    return mrs(f"[ {predicate} LBL: h1 INST: e2 [ e {properties} ] ]")


def mapped(text, properties, reverse=False):
    (reading,) = rules(TYPES + text, reverse=reverse).readings(given(properties, "b" if reverse else "a"))
    return reading.mrs.variables["e2"]


def messages(tmp_path, text):
    path = tmp_path / "g.cuf"
    path.write_text(GRAMMAR + TYPES + text)
    return [(each.line - (GRAMMAR + TYPES).count("\n"), each.message) for each in transfer.check(path)]


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("TENSE: pres PERF: +", {"TENSE": "past"}),  # the first row that fits
        ("TENSE: pres PERF: - NUM: sg", {"TENSE": "nonpast", "PROG": "-", "NUM": "sg"}),  # PERF is the table's
        ("TENSE: pres", {"TENSE": "nonpast", "PROG": "-"}),  # PERF: + is not assumed
        ("TENSE: remote PERF: +", {"TENSE": "remote", "PERF": "+"}),
        ("TENSE: remote", {"TENSE": "remote"}),
        ("TENSE: fut PERF: + FOO: bar", {"TENSE": "fut", "PERF": "+", "FOO": "bar"}),
        ("TENSE: nonpast", {"TENSE": "nonpast"}),
    ],
)
def test_forwards(source, target):
    assert mapped(TENSE, source) == target


@pytest.mark.parametrize(
    ("source", "target"),
    [
        ("TENSE: fut PROG: -", {"TENSE": "pres"}),
        ("TENSE: past PROG: +", {"TENSE": "past"}),
        ("TENSE: fut PROG: +", {"TENSE": "pres", "PERF": "-"}),
    ],
)
def test_backwards(source, target):
    assert mapped(TENSE, source, reverse=True) == target


def test_a_default_is_for_the_variables_that_are_known_to_have_the_property():
    text = "properties t := TENSE: T <=> TENSE: T, _ -> TENSE: pres."
    assert mapped(text, "SORT: event") == {"TENSE": "pres"}
    assert mapped(text, "TENSE: past") == {"TENSE": "past"}
    assert mapped(text, "NUM: sg") == {"NUM": "sg"}


def test_a_variable_is_mapped_once_however_many_rules_and_tables_it_meets():
    text = """properties swap := NUM: sg <=> NUM: pl, NUM: pl <=> NUM: sg.
    properties other := NUM: pl -> PERF: +.
    [c] => [d].  [d] <=> [a]."""
    source = mrs("[ a LBL: h1 INST: x2 [ x NUM: sg ] ] [ c LBL: h1 INST: x2 ARG: x2 ] [ unknown LBL: h3 INST: x2 ]")
    assert next(rules(TYPES + text).readings(source)).mrs.variables["x2"] == {"NUM": "pl"}


def test_the_first_of_two_tables_wins_and_statements_of_one_name_are_one_table():
    two = "properties s := PERF: + -> TENSE: past. properties t := PROG: + -> TENSE: fut."
    assert mapped(two, "PERF: + PROG: +") == {"TENSE": "past"}
    one = "properties t := PERF: - -> NUM: sg. properties t := PROG: + -> NUM: pl."
    assert mapped(one, "PERF: + PROG: +") == {"SORT": "event", "NUM": "pl"}


def test_a_terminal_set_wins_and_a_nonterminal_one_is_translated():
    terminal = "[a & INST: X] if [sort(X, TENSE: pres)] -> [c, set(X, TENSE: fut)]."
    assert mapped(TENSE + terminal, "TENSE: pres") == {"TENSE": "fut", "PROG": "-"}
    nonterminal = "[a & INST: X] => [c, set(X, PERF: +)]. [c] -> [d]."
    assert mapped(TENSE + nonterminal, "TENSE: pres") == {"TENSE": "past"}


def test_what_a_rule_assumes_is_translated_and_what_it_makes_is_not():
    grammar = rules(TYPES + TENSE + "[c & INST: TENSE: pres] -> [d & ARG: TENSE: pres, d & ARG: _].")
    result = next(grammar.readings(given("", "c"))).mrs
    assert result.variables["e2"] == {"TENSE": "nonpast", "PROG": "-"}
    grammar = rules(TYPES + TENSE + "[c] -> [d, d & ARG: TENSE: pres].")
    result = next(grammar.readings(given("", "c"))).mrs
    assert result.variables[result.rels[1].args["ARG"]] == {"TENSE": "pres"}


def test_alternatives():
    text = "properties t := PERF: + ; PROG: + -> TENSE: (pres ; recent)."
    for source in ("PERF: +", "PROG: +"):
        assert set(mapped(text, source)["TENSE"].split(";")) == {"pres", "recent"}


def test_one_variable_twice_asks_for_equal_values():
    text = "properties t := PERF: B & PROG: B -> PERF: B."
    assert mapped(text, "PERF: + PROG: +") == {"PERF": "+"}
    assert mapped(text, "PERF: + PROG: -") == {"PERF": "+", "PROG": "-"}


def test_a_nested_value_counts_as_a_variable():
    reading = next(rules("[R & a] <=> [R]. properties n := N: sg <=> N: pl.").readings("[a & AGR: N: sg]"))
    assert reading.structure["LISZT[0].AGR.N"].type == "pl"


def test_each_language_names_its_own_values():
    text = """:- use(mrs). :- passthrough. relation :: INST: entity_s. entity_s :: TENSE: tense. a < relation.
    :- language(de). praet | pres < tense.
    :- language(en). past | pres < tense.
    :- transfer(en, de). properties t := TENSE: past <=> TENSE: praet, TENSE: pres <=> TENSE: pres.
    """
    reading = next(transfer.loads(text, reverse=True).readings(given("TENSE: praet")))
    assert reading.mrs.variables["e2"] == {"TENSE": "past"}


def test_steps_listing_and_pickles():
    grammar = pickle.loads(pickle.dumps(rules(TYPES + TENSE)))
    step, _ = next(grammar.readings(given("TENSE: pres PERF: +"))).steps
    assert (step.stage, step.took, step.gave) == ("property", ("e2 TENSE: pres & PERF: +",), ("e2 TENSE: past",))
    assert next(grammar.readings(given("TENSE: past"))).rules == ["word"]
    rows = [rule for rule in grammar.rules if rule.kind == "property"]
    assert [row.summary for row in rows][:2] == [
        "TENSE: pres & PERF: + -> TENSE: past",
        "TENSE: pres <=> TENSE: nonpast & PROG: -",
    ]
    assert len(rows) == 3
    assert rows[0].source == step.source
    assert rows[0].structure["RIGHT[0].TENSE"].type == "past"


def test_why():
    grammar = rules(TYPES + TENSE)
    assert "fits e2: TENSE: pres & PERF: + -> TENSE: past" in grammar.why("tense", given("TENSE: pres PERF: +"))
    story = grammar.why("tense", given("TENSE: fut"))
    assert "no row fits e2, which keeps TENSE: fut" in story
    assert "wants TENSE: past" in story
    assert "no variable of the input has PERF or TENSE" in grammar.why("tense", given(""))
    assert "not used in this direction" in rules(TYPES + "properties t := _ <- NUM: _.").why("t", given(""))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("TENSE: pats -> _", "unknown type pats"),
        ("TENSE: past => _", "can't take the arrow `=>`"),
        ("[TENSE: past] -> _", "takes no square brackets"),
        ("TENSE: past -> PERF: + ; PROG: +", "gives several alternatives"),
        ("PERF: + ; PROG: + <=> TENSE: past", "gives several alternatives"),
        ("_ -> PERF: + ; NUM: sg", "gives several alternatives"),
        ("AGR: N: sg -> _", "has features within AGR"),
        ("PERF: X & PROG: ~X -> _", "has an inequality"),
        ("day -> TENSE: past", "both day and event"),
        ("TENSE: T -> NUM: T", "nothing satisfies t"),
        ("TENSE: past", "expected"),
        ("NUM: pl & day -> NUM: sg", "never used"),
        ("TENSE: Typo -> _", "used only once"),
    ],
)
def test_a_fault_is_reported_at_its_row(tmp_path, row, message):
    ((line, found),) = messages(tmp_path, f"properties t := NUM: N <=> NUM: N,\n{row}.")
    assert line == 2
    assert message in found


def test_a_row_that_serves_one_direction_is_no_fault(tmp_path):
    assert messages(tmp_path, TENSE + "properties n := NUM: sg <=> NUM: sg, NUM: pl <=> NUM: sg.") == []


def test_a_variable_that_cannot_have_the_result_is_an_error():
    with pytest.raises(tfs.GrammarError, match="fits e2, but what it gives doesn't suit day"):
        mapped("properties t := NUM: pl -> PROG: +.", "SORT: day NUM: pl")


def test_properties_is_still_a_name():
    grammar = cuf_parser.loads("properties < top. x :: F: top. y = z | ... properties | y.")
    assert grammar.term("properties").type == "properties"
    assert rules("properties := [a] <=> [b]. unlinked properties := [c] <=> [d].").rules[0].name == "properties"


def test_rows_from_a_table_file(tmp_path):
    (tmp_path / "t.csv").write_text("de,en\npres,fut\nfut,recent\n")
    template = ":- table('t.csv'). properties t := TENSE: $de <=> TENSE: $en. :- end."
    grammar = rules(TYPES + template, name=str(tmp_path / "g.cuf"))
    assert next(grammar.readings(given("TENSE: fut"))).mrs.variables["e2"] == {"TENSE": "recent"}


SENTENCES = """:- use(grammar).
relation :: INST: entity_s.  event < entity_s.  event :: TENSE: tense, PROG: bool.
tense = past | nonpast.  nonpast = {pres, fut}.  bool = {+, -}.
verb(Orth, Rel, Event) := ORTH: Orth & CONT: (INDEX: Event & LISZT: [Rel & INST: Event]).
root any := sign.
:- language(de).
regnen_rel < relation.
word regnet  := verb("regnet", regnen_rel, TENSE: pres).
word regnete := verb("regnete", regnen_rel, TENSE: past).
:- language(en).
rain_rel < relation.
word rains   := verb("rains", rain_rel, TENSE: pres & PROG: -).
word raining := verb("is raining", rain_rel, TENSE: pres & PROG: +).
word will    := verb("will rain", rain_rel, TENSE: fut & PROG: -).
word rained  := verb("rained", rain_rel, TENSE: past & PROG: -).
:- transfer(de, en).
:- link(HANDEL, INST).
"""
RAIN = "[regnen_rel] <=> [rain_rel]. "
NONPAST = {"rains", "is raining", "will rain"}


@pytest.mark.parametrize(
    ("text", "sentences"),
    [
        (RAIN + "properties t := TENSE: pres <=> TENSE: nonpast.", NONPAST),
        (RAIN + "properties t := TENSE: pres <=> TENSE: (fut ; past).", {"will rain", "rained"}),
        ("[regnen_rel & INST: E] -> [rain_rel, unset(E, TENSE)].", {*NONPAST, "rained"}),
        (RAIN + ":- drop(->, TENSE).", {*NONPAST, "rained"}),
    ],
)
def test_the_generator_chooses_what_is_left_open(tmp_path, text, sentences):
    (tmp_path / "g.cuf").write_text(SENTENCES + text)
    translations = transfer.translator(tmp_path / "g.cuf").translate("regnet")
    assert {each.text.lower().removesuffix(".") for each in translations} == sentences
