"""What a lexical rule copies, and how it spells."""

import pytest

from tests.tfs.chart.cuf.samples import ANY_WORD, parser, shape, shapes
from tfs.chart._processor import ready_grammar_of

SIGNATURE = ANY_WORD + "sign = stem | form.  sign = nominal | verbal.  stem :: CLASS: top.  box :: P: top, Q: top.\n"


def derived(word, rule):
    chart = parser(SIGNATURE + f'word w := ORTH: "w" & {word}.  lexical r := suffix("", "s") & {rule}.')
    return chart.grammar, list(chart.parse("ws"))


@pytest.mark.parametrize(
    ("word", "rule", "result"),
    [
        ("A: x & B: y", "DTRS: [_] & A: z", "A: z & B: y"),
        ("A: X & B: X", "DTRS: [_] & A: z", "A: z & B: z"),
        ("A: (X & P: x & Q: y) & B: X", "DTRS: [_] & A: P: z", "A: (X & P: z & Q: y) & B: X"),
        ("A: P: x & B: Q: y", "DTRS: [A: X & B: Y] & A: Y & B: X", "A: Q: y & B: P: x"),
        ("L: [P: x, Q: y]", "DTRS: [L: [_ | Rest]] & L: Rest", "L: [Q: y]"),
        ("A: P: x & L: [Q: y]", "DTRS: [A: X] & L: [X]", "A: (X & P: x) & L: [X]"),
        ("L: [P: x & Q: y, z]", "DTRS: [_] & L: [P: z | _]", "L: [P: z & Q: y, z]"),
        ("L: [P: x]", "DTRS: [L: Old] & L: append(Old, [y])", "L: [P: x, y]"),
        ("A: P: x & L: []", "DTRS: [A: Old] & A: Q: y & L: [Old]", "A: Q: y & L: [P: x]"),
        ("A: x", "DTRS: [A: x] & A: value", "A: value"),
        ("A: P: x", "DTRS: [A: box] & A: box", "A: P: x"),
        ("A: X & B: X", "DTRS: [_] & A: x & B: y", "A: x & B: y"),
        ("stem & nominal & CLASS: x & A: y", "DTRS: [stem] & form", "form & nominal & A: y"),
        ("A: X & B: ~X", "DTRS: [_] & L: []", "A: X & B: ~X & L: []"),
    ],
)
def test_it_changes_what_it_says_and_copies_the_rest(word, rule, result):
    grammar, (parse,) = derived(word, rule)
    assert parse.structure == grammar.term(f'{result} & ORTH: ["ws"] & CONT: (LISZT: [] & HCONS: [])')


def test_it_needs_a_word_that_fits_its_daughter():
    _grammar, parses = derived("A: x", "DTRS: [A: y] & B: y")
    assert parses == []


def test_the_words_relations_follow_a_change_to_their_variable():
    word = "CONT: (INDEX: (X & P: x) & LISZT: [p_rel & ARG0: X])"
    _grammar, (parse,) = derived(word, "DTRS: [_] & CONT: (INDEX: (X & P: y) & LISZT: [q_rel & ARG0: X])")
    assert [ep.args["ARG0"] for ep in parse.mrs.rels] == [parse.mrs.index] * 2
    assert parse.mrs.variables[parse.mrs.index]["P"] == "y"


def test_a_new_index_is_not_the_old_one():
    word = "CONT: (INDEX: X & LISZT: [p_rel & ARG0: X])"
    rule = "DTRS: [CONT: INDEX: E] & CONT: (INDEX: X & LISZT: [q_rel & ARG0: X & ARG1: E])"
    _grammar, (parse,) = derived(word, rule)
    own, added = parse.mrs.rels
    assert own.args["ARG0"] == added.args["ARG1"] != added.args["ARG0"] == parse.mrs.index


def test_each_applies_at_most_once_to_a_word():
    chart = parser(ANY_WORD + 'word w := ORTH: "w".  lexical p := DTRS: [_] & A: x.  lexical q := DTRS: [_] & B: x.')
    assert shapes(chart, "w") == ["p(q(w))", "p(w)", "q(p(w))", "q(w)", "w"]


SPELLING = """
letters c := "bcdfglmnprst".  letters v := "aeiou".
inflects := DTRS: [stem] & form.
umlaut := inside("a", "ä") ; inside("au", "äu") ; inside("o", "ö") ; inside("u", "ü").
lexical past := inflects
    & (suffix("", "ed") ; suffix("e", "ed") ; suffix("<c>y", "<c>ied") ; suffix("<v>p", "<v>pped")
       ; suffix("eep", "eeped")).
lexical participle := inflects
    & (prefix("", "ge") & (suffix("en", "t") ; suffix("ten", "tet")) ; suffix("ieren", "iert")).
lexical plural := inflects & umlaut & suffix("", "e").
lexical genitive := inflects & suffix("", ("s" ; "es")).
lexical negative := inflects & (prefix("", "in") ; prefix("p", "imp")).
lexical first := inflects.
irregular past := ["go", "went"] ; ["dream", "dreamt", "dreamed"] ; ["walk", ""].
irregular first := ["be", "am"].
"""


@pytest.mark.parametrize(
    ("rule", "stem", "forms", "wrong"),
    [
        ("past", "walk", ["walked"], []),
        ("past", "bake", ["baked"], ["bakeed"]),
        ("past", "try", ["tried"], ["tryed"]),
        ("past", "play", ["played"], ["plaied"]),
        ("past", "stop", ["stopped"], ["stoped"]),
        ("past", "beep", ["beeped"], ["beepped"]),
        ("past", "go", ["went"], ["goed"]),
        ("past", "dream", ["dreamt", "dreamed"], []),
        ("participle", "machen", ["gemacht"], ["macht", "gemachen"]),
        ("participle", "warten", ["gewartet"], ["gewartt"]),
        ("participle", "notieren", ["notiert"], ["genotiert"]),
        ("plural", "baum", ["bäume"], ["baüme", "baume"]),
        ("plural", "bahnhof", ["bahnhöfe"], ["bähnhofe"]),
        ("plural", "tisch", [], ["tische"]),
        ("genitive", "tag", ["tags", "tages"], []),
        ("negative", "polite", ["impolite"], ["inpolite"]),
        ("first", "be", ["am"], ["be"]),
        ("first", "walk", ["walk"], []),
    ],
)
def test_parsing_takes_just_the_forms_that_a_rule_spells(rule, stem, forms, wrong):
    chart = parser(SIGNATURE + SPELLING + f'word w := stem & ORTH: "{stem}".')
    assert ready_grammar_of(chart).grammar.morphology.inflect(rule, stem) == forms
    assert [form for form in forms + wrong if f"{rule}(w)" in shapes(chart, form)] == forms


def test_a_word_of_several_tokens_has_prefixes_first_and_suffixes_last():
    chart = parser(SIGNATURE + SPELLING + 'word w := stem & ORTH: "hand pick".')
    assert shapes(chart, "hand picked") == ["past(w)"]
    assert shapes(chart, "inhand pick") == ["negative(w)"]
    assert shapes(chart, "handed pick") == []


def test_affixes_stack_as_far_as_their_rules_feed_each_other():
    rules = [f'lexical r{n} := DTRS: [A: {n}] & A: {n + 1} & suffix("", "{n}").' for n in range(10)]
    chart = parser(ANY_WORD + 'word w := ORTH: "w" & A: 0.' + "\n".join(rules))
    (parse,) = chart.parse("w0123456789")
    assert shape(parse.derivation).count("(") == 10
    assert shapes(chart, "w10") == []
