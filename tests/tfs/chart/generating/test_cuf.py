"""What only a CUF grammar has: its choice of words for a relation, open classes, and the tokeniser's inverse."""

import pytest

import cuf_parser
import tfs
from tests.tfs.chart.generating.english import CUF, NAMES, barking, in_cuf, mrs, named, texts
from tfs.chart import Generator, Parser
from tfs.chart._cuf.generating.text import _without_idle_commas
from tfs.chart._realisations import generation_forest_of


def written(more, value):
    return [each.text for each in Generator(in_cuf(more)).generate(value)]


# Words


def test_a_relation_without_a_word_takes_the_nearest_above_it():
    more = """poodle_rel | terrier_rel < dog_rel.  cat_rel < animal_rel.
        word animal := noun("animal", animal_rel).  word terrier := noun("terrier", terrier_rel)."""
    generator = Generator(in_cuf(more))
    found = [texts(generator, barking(noun)) for noun in ("poodle", "terrier", "cat")]
    assert found == [["the dog barks"], ["the terrier barks"], ["the animal barks"]]


def test_a_word_for_a_conjunction_of_types_lies_under_each_of_them():
    more = """pet_rel < relation.  poodle_rel < dog_rel & pet_rel.  cat_rel < pet_rel.
        word poodle := noun("poodle", poodle_rel).  word cat := noun("cat", cat_rel)."""
    generator = Generator(in_cuf(more))
    assert texts(generator, barking("dog_rel&pet")) == ["the poodle barks"]
    assert sorted(texts(generator, barking("pet"))) == ["the cat barks", "the poodle barks"]


def test_an_empty_word_is_made_once_for_all_inputs():
    generator = Generator(in_cuf(""))
    forests = [generation_forest_of(generator.generate(barking(number=number))) for number in ("sg", "pl")]
    first, second = ([word.tree for word in forest.words if word.is_empty] for forest in forests)
    assert first
    assert first == second


def test_a_word_is_not_taken_merely_because_nothing_keeps_its_relation_apart():
    more = 'pet_rel < relation.  cur_rel < relation.  word cur := noun("cur", cur_rel).'
    assert written(more, barking("pet")) == []


def test_each_solution_of_a_word_and_each_listed_form_is_written():
    more = """word cow := noun(("cow" ; "moo cow"), city_rel).  irregular plural_noun := ["cow", "cows", "kine"]."""
    forms = {"cities", "cows", "kine", "moo cows", "moo kine"}
    assert set(written(more, barking("city", number="pl"))) == {f"The {form} bark" for form in forms}


def test_a_change_inside_a_stem_and_at_both_its_ends():
    more = """word baum := noun("Baum", dog_rel).
        lexical many := DTRS: [CAT: noun_stem] & CAT: n & CONT: INDEX: NUM: pl
                        & prefix("", "ge") & inside("au", "äu") & suffix("", "e")."""
    found = written(more, barking(number="pl"))
    assert set(found) == {"The dogs bark", "The Baums bark", "The Gebäume bark"}


@pytest.mark.parametrize(
    ("name", "fits"), [("Lee", True), ("Ève", True), ("Kim", True), ("lee", False), ("A B", False), ("", False)]
)
def test_an_open_class_writes_a_constant_that_it_would_read(name, fits):
    assert written(NAMES, named(name, tense="past")) == [f"{name} barked"] * fits


def test_an_open_class_writes_nothing_without_a_constant():
    assert written(NAMES, mrs("named h3 x4", "bark h1 e2:TENSE=past x4")) == ["Kim barked"]


def test_a_rule_that_waits_for_its_daughters_has_its_relations_too():
    more = """last([X]) := X.  last([_, Y | Ys]) := last([Y | Ys]).  sign :: NUMBERS: list.
        word few := ORTH: "few" & CAT: s & FORM: base & NUMBERS: [sg, pl].
        rule vague := CAT: np & hook(H, X & NUM: last(Numbers))
            & DTRS: [CAT: s & FORM: base & NUMBERS: Numbers, CAT: n & hook(H, X)]
            & CONT: (LISZT: [some_rel & HANDEL: _ & ARG0: X & RSTR: R] & HCONS: [qeq & HARG: R & LARG: H])."""
    grammar = cuf_parser.loads(CUF.replace("rule clause := ", "rule clause := FORM: finite & ") + more)
    assert texts(Generator(grammar), barking(quantifier="some", number=None)) == ["a dog barks", "few dogs bark"]


def test_each_language_generates_with_its_own_words():
    more = """:- language(de).  word hund := noun("Hund", city_rel).
              :- language(fr).  word chien := noun("chien", city_rel)."""
    grammar = in_cuf(more)
    assert texts(Generator(grammar, language="fr"), barking("city")) == ["the city barks", "the chien barks"]
    with pytest.raises(tfs.UsageError, match="de or fr"):
        Generator(grammar)


# Text


def text_of(words, more=""):
    """Of a sentence that is one word, with these tokens."""
    tokens = ", ".join('"' + each.replace('"', '\\"') + '"' for each in words.split())
    word = f"word w := ORTH: [{tokens}] & CONT: LISZT: [p_rel]."
    grammar = cuf_parser.loads(f":- use(grammar).  p_rel < relation.  root all := sign.  {word}  {more}")
    (realisation,) = Generator(grammar).generate("[p_rel]")
    return realisation.text


SPELLINGS = """
contraction "doesn't" := "does not".  contraction "im" := "in dem".  contraction "imho" := "in dem haus oben".
contraction "wär" := "wäre".  clitic "'s" := "is".
variant "an" := before("a", "(?!uni)[aeiou]|hour").
"""


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("does not it go", "Doesn't it go"),
        ("in dem haus in dem haus oben", "Im haus imho"),
        ("so In dem", "So Im"),
        ("in , dem", "In, dem"),
        ("es wäre is", "Es wäre is"),
        ("Kim 's dog", "Kim's dog"),
        ("a apple a unit a hour a", "An apple a unit an hour a"),
        ("a Apple", "An Apple"),
        ("a in dem", "An im"),
        ('a " apple "', 'An "apple"'),
    ],
)
def test_contractions_and_variants_are_written(words, expected):
    assert text_of(words, SPELLINGS) == expected


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("yes . no ? élan !", "Yes. No? Élan!"),
        ("so , then : go ; stop", "So, then: go; stop"),
        ("( so ) be [ it ]", "(So) be [it]"),
        ('say " no " and " yes "', 'Say "no" and "yes"'),
        ("say “ no ”", "Say “no”"),
        ("¿ qué ?", "¿Qué?"),
        ("so — then", "So — then"),
        ("100 % of $ 5", "100 % of $ 5"),
        (", so , , then , .", "So, then."),
        ("at 5 a.m. today", "At 5 a.m. today"),
        ("at 5 a.m. .", "At 5 a.m."),
        ("wait . . .", "Wait..."),
        ("太郎", "太郎"),
    ],
)
def test_marks_are_attached_and_sentences_get_capitals(words, expected):
    assert text_of(words) == expected


def test_marks_of_rules_and_roots_are_written_but_not_parsed():
    text = CUF.replace("root sentence := CAT: s.", 'root sentence := CAT: s & punctuated("¡", "?!").')
    text = text.replace("rule modifier := ", 'rule modifier := punctuated("(", ")") & ')
    grammar = cuf_parser.loads(text.replace("rule auxiliary := ", 'rule auxiliary := punctuated(",", ",") & '))
    (realisation,) = Generator(grammar).generate(barking("dog", "big", tense="fut"))
    assert realisation.text == "¡The (big dog), will bark?!"
    assert [leaf.form for leaf in realisation.derivation.terminals()] == ["the", "big", "dog", "will", "bark"]
    assert [Parser(grammar).parse(each).count() for each in (realisation.text, "the big dog will bark")] == [1, 1]


def test_the_first_root_that_fits_gives_the_marks():
    roots = """root old := CAT: s & CONT: INDEX: TENSE: past & punctuated("", "!").
        root sentence := CAT: s & punctuated("", ".")."""
    generator = Generator(cuf_parser.loads(CUF.replace("root sentence := CAT: s.", roots)))
    assert texts(generator, named("Kim", "nonpast")) + texts(generator, named("Kim", "past")) == [
        "kim barks.",
        "kim will bark.",
        "kim barked!",
    ]


@pytest.mark.parametrize(
    "statement",
    [
        'root r := punctuated("", "please").',
        'root r := punctuated("", _).',
        'root r := punctuated("", ". ").',
        'rule r := DTRS: [sign, sign] & punctuated(sg, ".").',
        'rule r := DTRS: [punctuated("", "."), sign].',
        'rule r := DTRS: [sign, sign] & punctuated("", ".") & suffix("", "s").',
        'word r := punctuated("", ".").',
        'lexical r := DTRS: [CAT: n] & punctuated("", ".").',
        'lexical r := DTRS: [CAT: n] & suffix("", "s") & punctuated("", ".").',
        'label r := punctuated("", ".").',
    ],
)
def test_marks_that_cannot_be_written_are_an_error_at_their_line(statement):
    with pytest.raises(tfs.GrammarError, match=r":2:\d+: error: "):
        cuf_parser.loads(":- use(grammar).  sign :: CAT: top.  kind = {n, sg}.\n" + statement)


@pytest.mark.parametrize(
    ("forms", "kept"),
    [
        (", yes , it barks , .", "yes , it barks ."),
        ("it barks ? , it does ,", "it barks ? it does"),
        ("yes . , , no ! , well , , then", "yes . no ! well , then"),
    ],
)
def test_no_comma_is_written_at_either_end_of_a_sentence(forms, kept):
    assert _without_idle_commas(forms.split()) == kept.split()
