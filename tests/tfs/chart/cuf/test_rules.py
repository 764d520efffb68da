"""Phrase rules, goals, inequalities, languages, and what comes of a tree."""

import pickle

import pytest

import cuf_parser
import tfs
import transfer
from cuf_parser.internal import LenientFiles, read_grammar
from tests.tfs.chart.cuf.samples import ANY_WORD, HEADER, parser, shapes
from tfs.chart import Parser
from tfs.chart._processor import ready_grammar_of
from tfs.internal import core_of

DELETE = "delete(X, [X | Xs]) := Xs.  delete(X, [Y | Ys]) := [Y | delete(X, Ys)].\n"


def late_rules(chart):
    return {rule.name for rule in ready_grammar_of(chart).grammar.rules if rule.is_late}


def test_a_goal_over_a_daughters_list_waits_and_gives_free_word_order():
    chart = parser(
        HEADER
        + DELETE
        + """root done := CAT: v & L: [].
        word gives := ORTH: "gibt" & CAT: v & L: [CAT: s, CAT: t, CAT: u].
        word er := ORTH: "er" & CAT: s.  word ihm := ORTH: "ihm" & CAT: t.  word es := ORTH: "es" & CAT: u.
        rule argument := CAT: v & L: delete(D, Needs) & DTRS: [D, CAT: v & L: Needs].
        rule plain := CAT: s & DTRS: [CAT: u, CAT: u] & L: append([x], [y])."""
    )
    counts = [chart.parse(each).count() for each in ("er ihm es gibt", "es er ihm gibt", "er er es gibt", "er es gibt")]
    assert counts == [1, 1, 0, 0]
    assert late_rules(chart) == {"argument"}


def test_each_distinct_solution_is_a_reading():
    chart = parser(
        ANY_WORD
        + """one_of([X | _]) := X.  one_of([_ | Xs]) := one_of(Xs).
        word w := ORTH: "w" & CAT: t & L: [x, y, x] & B: one_of([z, z]).
        rule pick := CAT: s & A: one_of(L) & DTRS: [CAT: t & L: L, _]."""
    )
    assert chart.parse("w").count() == 1
    assert sorted(parse.structure["A"].type for parse in chart.parse("w w")) == ["x", "y"]


def test_a_goal_that_never_gets_its_input_names_its_rule():
    chart = parser(ANY_WORD + 'word w := ORTH: "w".  rule glue := L: append(M, [x]) & DTRS: [L: M, _].')
    with pytest.raises(tfs.LimitError, match=r"the rule glue \(<string>:8\).*append has solutions without end"):
        chart.parse("w w")


def test_a_words_inequality_holds_in_larger_phrases():
    chart = parser(
        HEADER
        + """root whole := CAT: s.
        word differ := ORTH: "differ" & CAT: u & A: X & B: ~X.  word any := ORTH: "any" & CAT: u.
        rule up := CAT: t & A: X & B: Y & DTRS: [CAT: u & A: X & B: Y].
        rule same := CAT: s & DTRS: [CAT: t & A: X & B: X]."""
    )
    assert [chart.parse(each).count() for each in ("differ", "any")] == [0, 1]


def test_a_relations_inequalities_hold_though_the_chart_doesnt_see_them():
    chart = parser(
        HEADER
        + """root whole := CAT: s & A: x.
        word w := ORTH: "w" & CAT: t & A: X & B: Y & CONT: LISZT: [p_rel & ARG0: ((x ; y) & ~X & ~Y)].
        rule with_y := CAT: s & A: X & DTRS: [CAT: t & A: X & B: y].
        rule with_z := CAT: s & A: X & DTRS: [CAT: t & A: X & B: z]."""
    )
    assert shapes(chart, "w") == ["with_z(w)"]
    assert chart.parse("w").count() == 1


def test_a_relation_that_must_choose_between_declarations_refuses_a_tree():
    chart = parser(
        HEADER
        + """root whole := CAT: s.
        p_rel :: ONE: x, TWO: x.  q_rel :: ONE: y, TWO: y.
        word w := ORTH: "w" & CAT: t & A: X & B: Y & CONT: LISZT: [ONE: X & TWO: Y].
        rule alike := CAT: s & DTRS: [CAT: t & A: x & B: x].
        rule mixed := CAT: s & DTRS: [CAT: t & A: x & B: y]."""
    )
    assert shapes(chart, "w") == ["alike(w)"]
    assert chart.parse("w").count() == 1
    assert [ep.predicate for ep in next(chart.parse("w")).mrs.rels] == ["p_rel"]


def test_a_feature_that_holds_a_daughter_stays_if_a_rule_looks_at_it():
    chart = parser(
        HEADER
        + """root whole := CAT: s.
        word one := ORTH: "one" & CAT: u & B: x.  word two := ORTH: "two" & CAT: u & B: y.
        rule keep := CAT: t & A: D & DTRS: [D & CAT: u].
        rule look := CAT: s & DTRS: [CAT: t & A: B: x]."""
    )
    assert [chart.parse(each).count() for each in ("one", "two")] == [1, 0]


def test_a_phrase_gathers_words_relations_and_qeqs_with_their_spans():
    chart = parser(
        HEADER
        + """root whole := CAT: s.
        word it := ORTH: "ad hoc" & CAT: t & CONT: (HANDEL: L & INDEX: X & LISZT: [p_rel & HANDEL: L & ARG0: X]).
        word so := ORTH: "so" & CAT: u.
        rule both := CAT: s & CONT: (C & HANDEL: L & LISZT: [q_rel & ARG1: H] & HCONS: [HARG: H & LARG: L])
                     & DTRS: [CAT: u, CAT: t & CONT: C]."""
    )
    (parse,) = chart.parse("So, ad hoc!")
    own, of_rule = parse.mrs.rels
    assert [(ep.predicate, ep.cfrom, ep.cto) for ep in parse.mrs.rels] == [("p_rel", 4, 10), ("q_rel", 0, 10)]
    assert (parse.mrs.top, parse.mrs.index) == (own.label, own.args["ARG0"])
    assert [tuple(each) for each in parse.mrs.hcons] == [(of_rule.args["ARG1"], "qeq", own.label)]
    assert parse.structure["ORTH"] == chart.grammar.term('["So", "ad", "hoc"]')
    assert parse.structure_at(2)["CONT.LISZT"] == chart.grammar.term("[]")


TWO_LANGUAGES = (
    HEADER
    + """root whole := CAT: s.  root part := CAT: t.
    rule up := CAT: s & CONT: C & DTRS: [CAT: t & CONT: C].
    noun(Orth, Rel) := ORTH: Orth & CAT: t & CONT: (INDEX: X & LISZT: [Rel & ARG0: X]).
    :- language(de).  gift_rel < relation.               word gift := noun("Gift", gift_rel).
    :- language(en).  gift_rel | poison_rel < relation.  word poison := noun("poison", poison_rel).
    :- transfer(de, en).
    [gift_rel & HANDEL: H & ARG0: X] <=> [poison_rel & HANDEL: H & ARG0: X]."""
)


def test_each_language_has_its_own_words_and_the_shared_rules():
    grammar = cuf_parser.loads(TWO_LANGUAGES)
    german = Parser(grammar, language="de", roots=["whole"])
    assert shapes(german, "Gift") == ["up(gift)"]
    assert german.parse("poison").unknown_words == ["poison"]
    assert shapes(pickle.loads(pickle.dumps(Parser(grammar, language="en"))), "poison") == ["poison", "up(poison)"]
    reading = next(transfer.load(grammar).readings(next(german.parse("Gift")).mrs))
    assert [(ep.predicate, ep.cfrom, ep.cto) for ep in reading.mrs.rels] == [("poison_rel", 0, 4)]


@pytest.mark.parametrize(
    ("text", "options", "error", "message"),
    [
        (TWO_LANGUAGES, {}, tfs.UsageError, "choose the language de or en"),
        (TWO_LANGUAGES, {"language": "fr"}, tfs.NotFoundError, "language"),
        (TWO_LANGUAGES, {"language": "de", "roots": ["hole"]}, tfs.NotFoundError, "whole"),
        (HEADER, {}, tfs.GrammarError, "has no words"),
        (HEADER + 'word w := ORTH: "w".', {}, tfs.GrammarError, "has no root"),
    ],
)
def test_a_parser_that_cant_be_made_says_why(text, options, error, message):
    with pytest.raises(error, match=message):
        parser(text, **options)


def test_the_sound_part_of_a_broken_grammar_parses():
    text = ANY_WORD + "\n".join(
        [
            'word good := ORTH: "good".',
            'word clash := ORTH: "clash" & CAT: s & CAT: t.',
            'word typo := ORTH: "typo" & & CAT: s.',
            "class := KAT: s.",
            'word heir := ORTH: "heir" & class.',
            "word mute := CAT: s.",
        ]
    )
    chart = Parser(read_grammar("g.cuf", LenientFiles.of_text(text, "g.cuf", None)).grammar)
    assert chart.parse("good").count() == 1
    assert chart.parse("clash typo heir").unknown_words == ["clash", "typo", "heir"]
    assert [warning.line for warning in chart.warnings] == [9, 10, 11, 13]


def test_strings_that_are_met_once_dont_pile_up():
    chart = parser(ANY_WORD + 'word n := matching("[0-9]+", N) & A: N & CONT: LISZT: [p_rel & CARG: N].')
    atoms = core_of(chart.grammar).hierarchy.atoms
    kept = next(chart.parse("123456"))
    for number in range(1_500):
        assert next(chart.parse(str(number))).mrs.rels[0].carg == str(number)
    assert len(atoms) < 1_300
    assert kept.structure["A"] == chart.grammar.term('"123456"')


def test_a_flat_rule_has_a_solution_for_each_length():
    chart = parser(
        HEADER
        + """root whole := CAT: s.
        word v := ORTH: "v" & CAT: v & L: ([CAT: t] ; [CAT: t, CAT: t]).  word t := ORTH: "t" & CAT: t.
        rule flat := CAT: s & DTRS: [CAT: v & L: Rest | Rest & ([_] ; [_, _])]."""
    )
    assert [chart.parse("v" + " t" * number).count() for number in range(4)] == [0, 1, 1, 0]
