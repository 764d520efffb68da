"""From text to words: marks, capitals, contractions, variants and open classes."""

import random

import pytest

import cuf_parser
import tfs
from tests.tfs.chart.cuf.samples import ANY_ROW, parser
from tfs.chart import Parser
from tfs.chart._cuf.tokeniser import Tokeniser
from tfs.chart._forest import Forest
from tfs.chart._processor import ready_grammar_of
from tfs.chart.internal import no_parse

LISTED = {
    "sie": "sie", "polite": "Sie", "kommen": "kommen", "in": "in", "dem": "dem", "an": "an", "day": "am", "es": "es",
    "waere": "wäre", "does": "does", "not": "not", "a": "a", "egg": "egg", "hour": "hour", "unit": "unit",
    "morning": "a.m.", "clock": "o'clock", "question": "?", "bill": "bill", "twelve": "12", "is": "is", "has": "has",
}  # fmt: skip
GRAMMAR = (
    ANY_ROW
    + "\n".join(f'word {name} := CAT: t & ORTH: "{orth}".' for name, orth in LISTED.items())
    + r"""
    word colour := CAT: t & ORTH: ("grey" ; "gray").
    word number := CAT: t & matching("\d+|\d\d?:\d\d", N) & CONT: LISZT: [p_rel & CARG: N].
    word ordinal := CAT: t & matching("\d\d\.", _).
    word name := CAT: t & matching("\p{Lu}\p{Ll}+", _).
    lexical plural := DTRS: [_] & suffix("", "x").
    contraction "im" := "in dem".  contraction am := ["an", "dem"].  contraction "wär" := "wäre".
    clitic "n't" := "not".  clitic "'s" := "es".  clitic "'z" := "is" ; "has".
    variant "ann" := before("a", "(?!uni)[aeiou]|hour")."""
)


@pytest.fixture(scope="module")
def chart():
    return parser(GRAMMAR)


def rows(parses):
    return sorted(" ".join(node.entity for node in parse.derivation.preterminals()) for parse in parses)


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        ('"(kommen, in...)"!', ["kommen in"]),
        ("kommen,in — dem", ["kommen in dem"]),
        ("kommen?!", ["kommen question"]),
        ("kommen & in", []),
        ("kommen $ in", []),
        ("...", []),
        ("9 a.m., 9 o’clock.", ["number morning number clock"]),
        ("10:30.", ["number"]),
        ("13. in", ["number in", "ordinal in"]),
        ("12", ["twelve"]),
        ("gray grey", ["colour colour"]),
        ("Kommen Sie", ["kommen polite"]),
        ("Kommen sie", ["kommen sie"]),
        ("Sie kommen", ["polite kommen", "sie kommen"]),
        ("Kommen. Sie", ["kommen polite", "kommen sie"]),
        ("kommen sie", ["kommen polite", "kommen sie"]),
        ("In Bill", ["in bill", "in name"]),
        ("Bill in Alex", ["bill in name"]),
        ("Im egg", ["in dem egg"]),
        ("am", ["an dem", "day"]),
        ("doesn't", ["does not"]),
        ("wär’s", ["waere es"]),
        ("wäre 's", ["waere es"]),
        ("Kim'z", ["name has", "name is"]),
        ("ann egg, a unit, ann (hour)", ["a egg a unit a hour"]),
        ("a egg", []),
        ("ann unit", []),
    ],
)
def test_the_rows_of_words(chart, sentence, expected):
    assert rows(chart.parse(sentence)) == expected


def test_an_open_class_word_has_its_tokens_text_and_place(chart):
    (parse,) = chart.parse("doesn't  10:30")
    assert [(ep.carg, ep.cfrom, ep.cto) for ep in parse.mrs.rels] == [("10:30", 9, 14)]


def test_a_word_that_needs_its_variant_is_explained(chart):
    assert 'written "ann" before "egg"' in chart.parse("a egg").explain()


def test_ready_made_tokens(chart):
    forms = ["in", ",", "77"]
    tokens = [f'({n}, {n}, {n + 1}, <{5 * n}:{5 * n + 2}>, 1, "{form}", 0, "null")' for n, form in enumerate(forms)]
    (parse,) = chart.parse(" ".join(tokens), notation="yy")
    assert [(ep.carg, ep.cfrom) for ep in parse.mrs.rels] == [("77", 10)]


def test_a_long_sentence_is_refused(chart):
    with pytest.raises(tfs.LimitError, match="tokens"):
        chart.parse("in " * 251)


def test_a_slow_regular_expression_is_stopped():
    text = ANY_ROW + 'word w := matching("(a|aa)+(?<!a)b?$", _).'
    slow = Parser(cuf_parser.loads(text, limits=tfs.Limits(regex_milliseconds=10)))
    with pytest.raises(tfs.LimitError, match="<string>:9"):
        slow.parse("a" * 80)


def test_a_sentence_without_a_parse_names_what_only_an_open_class_covers():
    chart = parser(r"""
        :- use(grammar).
        sign = verb | noun.
        word sleeps := verb & ORTH: "sleeps".
        word kim := noun & ORTH: "Kim".
        word name := noun & matching("\p{Lu}\p{Ll}+", _).
        rule clause := verb & DTRS: [noun, verb].
        root any := verb.
    """)
    assert no_parse(chart.parse("sleeps Kim")) == "no parse"
    assert no_parse(chart.parse("sleeps Kin")) == "no parse (not in the lexicon: Kin)"


def test_a_text_that_needs_no_lattice_has_the_tokens_that_the_lattice_would_give(chart, monkeypatch):
    def tokens(text):
        forest = Forest(ready_grammar_of(chart), text, "text")
        return [(each.form, each.start, each.end, each.characters, each.has_telling_case) for each in forest.tokens]

    rng = random.Random(0)
    pieces = [
        "Sie",
        "sie",
        "kommen",
        "Bill",
        "12",
        "10",
        "30",
        "a",
        "m",
        "im",
        "egg",
        "o",
        "clock",
        *".,?:'\"( ",
        "n't",
    ]
    texts = ["".join(rng.choice(pieces) + rng.choice(["", " ", " "]) for _ in range(4)) for _ in range(400)]
    quick = [tokens(text) for text in texts]
    monkeypatch.setattr(Tokeniser, "_simple_row", lambda *_: None)
    assert [tokens(text) for text in texts] == quick
