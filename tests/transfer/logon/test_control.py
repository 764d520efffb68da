"""The search through a LOGON grammar's rules, and what its readings and `why` tell of it."""

import pytest

import tfs
import transfer
from tests.tfs.mrs.logon.samples import grammar_text, mrs_of
from transfer.internal import engine_of, request_for

OPTIONAL = ", FLAGS.OPTIONAL +"


@pytest.fixture
def load(tmp_path):
    def load(*rules, config='input-relation-prefix := "ja:".', **limits):
        (tmp_path / "top.tdl").write_text(grammar_text(*rules))
        (tmp_path / "config.tdl").write_text(f'grammar-top := "top.tdl". {config}')
        return transfer.load(tmp_path / "config.tdl", limits=tfs.Limits(**limits))

    return load


def word(source, target, more=""):
    roles = "LBL #h, ARG0 #x"
    return f'INPUT.RELS < [ PRED "{source}", {roles} ] >, OUTPUT.RELS < [ PRED "{target}", {roles} ] >{more}'


def predicates(rules, text):
    return [" ".join(ep.predicate for ep in reading.mrs.rels) for reading in rules.readings(mrs_of(text))]


def test_an_optional_rule_is_used_before_it_is_skipped(load):
    assert predicates(load(word("ja:inu", "dog", OPTIONAL), word("ja:inu", "hound")), "inu()") == ["dog", "hound"]


def test_complete_readings_come_first(load):
    assert predicates(load(word("ja:a", "ja:b", OPTIONAL), word("ja:a", "c")), "a()") == ["c", "ja:b"]


def test_no_earlier_rule_is_tried_again(load):
    assert predicates(load(word("b", "c"), word("ja:a", "b")), "a()") == ["b"]


def test_equal_results_are_one_reading(load):
    assert predicates(load(word("ja:a", "b", OPTIONAL), word("ja:a", "b")), "a()") == ["b"]


def test_results_are_compared_after_the_output_vpm(load, tmp_path):
    (tmp_path / "empty.vpm").write_text("")
    singular = word("a", "b", f", OUTPUT.RELS.FIRST.ARG0.NUM sg{OPTIONAL}")
    assert predicates(load(singular, word("a", "b"), config=""), "a(ARG0 x1)") == ["b", "b"]
    assert predicates(load(singular, word("a", "b"), config='output-vpm := "empty.vpm".'), "a(ARG0 x1)") == ["b"]


def test_equal_mrss_at_different_rules_both_go_on(load):
    assert predicates(load(word("ja:a", "b", OPTIONAL), word("b", "c"), word("ja:a", "b")), "a()") == ["c", "b"]


def test_without_a_prefix_every_reading_is_complete(load):
    (reading,) = load(word("a", "b"), config="").readings(mrs_of("other()"))
    assert reading.complete


@pytest.mark.parametrize(("flags", "expected"), [("", ["ja:c_rel"]), (", FLAGS.OPTIONAL -", ["ja:c_rel", "ja:b_rel"])])
def test_a_rule_without_flags_uses_only_its_first_match(load, flags, expected):
    assert predicates(load(f'INPUT.RELS < [ PRED "ja:a" ], relation >{flags}'), "a() b() c()") == expected


def test_independent_matches_cost_one_state_for_each_subset(load):
    rule, text = word("~^ja:", "x", ", FLAGS.OPTIONAL -"), "a(ARG0 x1) b(ARG0 x2) c(ARG0 x3)"
    assert predicates(load(rule, states=7), text) == ["x x x"]
    with pytest.raises(tfs.LimitError, match="limit states = 6"):
        predicates(load(rule, states=6), text)


def test_a_branch_may_take_as_many_steps_as_there_are_rounds(load):
    assert predicates(load(word("ja:a", "b"), rounds=3), "a() a() a()") == ["b b b"]
    with pytest.raises(tfs.LimitError, match="limit rounds = 2"):
        predicates(load(word("ja:a", "b"), rounds=2), "a() a() a()")


def test_an_optional_block_lets_the_branch_go_on(load):
    assert predicates(load(word("ja:a", "b", f', FLAGS.BLOCK "no"{OPTIONAL}')), "a()") == ["ja:a"]


def test_origins_lead_back_through_the_steps_to_the_input(load):
    merge = (
        'CONTEXT.RELS < [ PRED "ja:z" ] >, INPUT.RELS < [ PRED "ja:c" ], [ PRED "b" ] >, OUTPUT.RELS < [ PRED "d" ] >'
    )
    (reading,) = load(word("ja:a", "b"), word("ja:y", "w"), merge).readings(mrs_of("z() c() y() a()"))
    assert [(origin.predicate, origin.rules, origin.sources) for origin in reading.origins] == [
        ("ja:z", (), (0,)),
        ("w", ("r1",), (2,)),
        ("d", ("r0", "r2"), (1, 3)),
    ]


def test_a_step_tells_what_it_took_gave_and_dropped(load):
    rule = 'INPUT.RELS < [ PRED "ja:a", ARG0 #x ] >, OUTPUT.RELS < [ PRED "b", ARG0 #x & [ NUM sg ] ] >'
    (reading,) = load(rule).readings(mrs_of("a(ARG0 x1, ARG1 x2) other()"))
    (step,) = reading.steps
    assert step.took == ("h100:ja:a(ARG0 x1, ARG1 x2)",)
    assert step.gave == ("h102:b(ARG0 x1)", "x1 NUM sg")
    assert step.dropped == ("ja:a ARG1 x2",)


def test_a_rule_is_listed_by_its_predicates(load):
    more = f', CONTEXT.RELS < [ PRED quant ] >, FILTER.RELS < [ PRED "c" ], [ PRED "d" ] >{OPTIONAL}'
    (rule,) = load(word("a", "b", more)).rules
    assert rule.summary == "[a] -> [b] if [quant] unless [c, d]"
    assert rule.kind == "optional"


@pytest.mark.parametrize(
    ("rule", "reason"),
    [
        ("CONTEXT.INDEX x", "the LTOP or INDEX of CONTEXT doesn't unify"),
        ('INPUT.RELS < relation, [ PRED "z" ] >', "relation 2 of INPUT needs the predicate z"),
        ('INPUT.RELS < [ PRED "ja:a", ARG0 e ] >', "the sort of its ARG0 is x, not e"),
        ('INPUT.RELS < [ PRED "ja:a", CARG "Lee" ] >', "its CARG is Kim, not Lee"),
        ('INPUT.RELS < [ PRED "ja:a", ARG1 #x ] >, FLAGS.EQUAL < #x >', "it has no ARG1, which FLAGS.EQUAL demands"),
        ('INPUT.RELS < [ PRED "ja:a", ARG0 #x & i ] >, FLAGS.EQUAL < #x >', "is x, not i (FLAGS.EQUAL)"),
        ("INPUT.RELS < [ ARG0.NUM #n & sg ] >, FLAGS.SUBSUME < #n >", "is not given, not sg (FLAGS.SUBSUME)"),
        ("INPUT.RELS < [ ARG0 #x ], [ ARG0 #x ] >", "its ARG0 is x2, where the rule has already found x1"),
        ('INPUT.RELS < [ ARG0 e, CARG "Lee" ] >', "the nearest match for relation 1 of INPUT is h101:"),
        ("INPUT [ RELS < [ LBL #h ] >, HCONS < [ LARG #h ] > ]", "qeq 1 of INPUT needs any handle qeq h100"),
        ('INPUT.RELS < [ PRED "ja:a" ] >, FILTER.RELS < relation >', "its FILTER matches h101:ja:b_rel(ARG0 x2)"),
        ('INPUT.RELS < relation >, FLAGS.BLOCK "no"', "it matches, and blocks that branch"),
    ],
)
def test_why_names_the_first_thing_that_fails(load, rule, reason):
    assert reason in load(rule).why("r0", mrs_of("a(ARG0 x1, CARG Kim) b(ARG0 x2)"))


@pytest.mark.parametrize(
    ("name", "story"),
    [
        ("r0", "needs the predicate dog"),  # a later rule gives it
        ("r1", "fired, in the best reading"),
        ("r2", "fired, but first in reading 2"),
        ("r3", "the earlier rule r1"),
    ],
)
def test_why_looks_at_the_mrs_as_it_was_at_the_rules_turn(load, name, story):
    rules = load(word("dog", "x"), word("ja:inu", "dog", OPTIONAL), word("ja:inu", "hound"), word("ja:inu", "cur"))
    assert story in rules.why(name, mrs_of("inu()"))


@pytest.mark.parametrize(("name", "fired"), [("r0", True), ("r1", False)])
def test_a_rule_has_fired_only_if_the_best_reading_uses_it(load, name, fired):
    engine = engine_of(load(word("ja:inu", "dog", OPTIONAL), word("ja:inu", "hound")))
    assert engine.why(name, mrs_of("inu()"), request_for()).fired is fired


def test_a_rule_is_found_by_its_name_in_any_case(load):
    assert [rule.name for rule in engine_of(load(word("a", "b"), word("b", "c"))).rules_named("R1")] == ["r1"]


def test_an_origin_names_a_rule_once(load):
    pair = 'INPUT.RELS < [ PRED "b_rel" ], [ PRED "b_rel" ] >, OUTPUT.RELS < [ PRED "c_rel" ] >'
    rules = load(word("ja:a_rel", "b_rel"), pair)
    [origin] = next(rules.readings(mrs_of("a(ARG0 x1) a(ARG0 x2)"))).origins
    assert (origin.rules, origin.sources) == (("r0", "r1"), (0, 1))


def test_why_names_the_rule_whose_expression_is_too_slow(load):
    rules = load(r'INPUT.RELS < [ PRED "ja:a_rel", CARG "~^(a|aa)+(?<!x)\\1b$" ] >', regex_milliseconds=20)
    with pytest.raises(tfs.LimitError, match="the rule r0"):
        rules.why("r0", mrs_of(f"a(CARG {'a' * 60})"))


def test_a_constant_of_the_input_is_never_an_expression(load):
    rules = load('INPUT.RELS < [ PRED "ja:a_rel", CARG #c ], [ PRED "ja:b_rel", CARG #c ] >')
    assert predicates(rules, "a(CARG ~[) b(CARG x)") == ["ja:a_rel ja:b_rel"]
    assert predicates(rules, "a(CARG ~x) b(CARG x)") == ["ja:a_rel ja:b_rel"]


@pytest.mark.parametrize("name", ["inu", "ja:inu_rel", "h100"])
def test_why_a_relation_is_untranslated(load, name):
    lonely = 'INPUT.RELS < [ PRED "ja:inu" ] >, CONTEXT.RELS < [ PRED "ja:neko" ] >'
    named = 'INPUT.RELS < [ PRED "ja:inu", CARG "Rex" ] >'
    story = load(lonely, word("ja:tori", "bird"), named).why(name, mrs_of("inu(CARG Pochi)"))
    assert "is untranslated" in story
    assert story.index("its CARG is Pochi") < story.index("needs the predicate ja:neko")
    assert "r1" not in story


def test_why_tells_two_relations_with_one_predicate_apart(load):
    rules = load('INPUT.RELS < [ PRED "ja:inu", ARG0 x ] >, OUTPUT.RELS < [ PRED "dog" ] >')
    story = rules.why("inu", mrs_of("inu(ARG0 e1) inu(ARG0 x2)"))
    assert "h101:ja:inu(ARG0 x2) is taken by r0" in story
    assert "the nearest match for relation 1 of INPUT is h100:ja:inu(ARG0 e1)" in story


def test_why_no_rule_mentions_a_relation(load):
    rules = load(word("ja:neko", "cat"))
    assert rules.why("nekko", mrs_of("nekko()")).endswith("in its INPUT; did you mean neko?")
    with pytest.raises(tfs.NotFoundError, match="did you mean neko"):
        rules.why("nekko", mrs_of("neko()"))
