"""Making a translator, batches, explanations and drawing."""

import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from html import unescape
from multiprocessing import get_context

import pytest

import cuf_parser
import tfs
import tfs.chart
import transfer
from tests.paths import ROOT
from tests.tfs.mrs.logon.samples import grammar_text
from tests.transfer.translation.samples import ASSUMING, BIKE, BIKES, BILINGUAL, CAR, ENDLESS, extended, plain

FIRST = ROOT / "examples/first.cuf"

# From the English of the bilingual grammar to that of the first grammar, whose words are others.
ACROSS = """:- use(mrs).  relation :: ARG0: entity_s, ARG1: entity_s, ARG2: entity_s.
kim_rel | drive_rel | car_rel | the_rel | a_rel | dog_rel | cat_rel | see_rel < relation.
:- link(HANDEL, ARG0, ARG1, ARG2).  :- passthrough.  :- transfer(en, pets).
[kim_rel & ARG0: X] -> [dog_rel & ARG0: X, a_rel & ARG0: X].  [drive_rel] -> [see_rel].  [car_rel] -> [cat_rel].
"""

# Number is a property here, which one language calls NUMERUS and the other NUM.
COUNTING = """:- use(grammar).  relation :: ARG0: entity_s.  entity_s :: NUM: num, NUMERUS: num.  num = {sg, pl}.
dog_rel < relation.  root any := sign.
noun(Orth, X) := ORTH: Orth & CONT: (INDEX: X & LISZT: [dog_rel & ARG0: X]).
:- language(de).  word hund := noun("Hund", NUMERUS: sg).  word hunde := noun("Hunde", NUMERUS: pl).
:- language(en).  word dog := noun("dog", NUM: sg).  word dogs := noun("dogs", NUM: pl).
:- transfer(de, en).  same := [R & dog_rel] <=> [R].
"""


@pytest.fixture(scope="module")
def german():
    return transfer.translator(BILINGUAL)


def test_a_translation_has_the_result_of_each_stage(german):
    found = next(german.translate(BIKE))
    assert found.parse.sentence == BIKE
    assert "ride" in found.reading.rules
    assert found.text == found.realisation.text == str(found)
    assert "ride_rel" in [ep.predicate for ep in found.mrs.rels]


def test_one_file_is_loaded_once():
    translator = transfer.translator(BILINGUAL, source=str(BILINGUAL), target=ROOT / "docs/../examples/bilingual.cuf")
    assert translator.parser.grammar is translator.transfer.grammar is translator.generator.grammar


def test_three_grammars(tmp_path):
    (tmp_path / "across.cuf").write_text(ACROSS)
    translator = transfer.translator(tmp_path / "across.cuf", source=BILINGUAL, target=cuf_parser.load(FIRST))
    assert [text.lower() for text in plain(translator.translate("Kim drives the car."))] == ["a dog sees the cat"]


def test_logon_rules_in_the_middle(tmp_path):
    """The rule is optional, so the sentence as it stands is a later reading. The VPM drops the DITCH that it adds."""
    rule = """INPUT.RELS < [ PRED "cat_rel", LBL #h, ARG0 #x ] >, OUTPUT.RELS < [ PRED "dog_rel", LBL #h, ARG0 #x ] >,
              FLAGS.OPTIONAL +"""
    (tmp_path / "rules.tdl").write_text(grammar_text(rule))
    (tmp_path / "a.vpm").write_text("DITCH : DITCH\n  * >> !\n")
    translator = transfer.translator(tmp_path / "rules.tdl", source=FIRST, target=FIRST, vpm=tmp_path / "a.vpm")
    assert [text.lower() for text in plain(translator.translate("A cat sleeps."))] == ["a dog sleeps", "a cat sleeps"]


def test_paraphrase_within_one_language(tmp_path):
    rules = ":- passthrough.  :- link(HANDEL, ARG0).  [cat_rel] -> [dog_rel]."
    (tmp_path / "p.cuf").write_text(f":- include('{FIRST.as_posix()}').\n{rules}")
    found = transfer.translator(tmp_path / "p.cuf").translate("A cat sleeps.")
    assert [text.lower() for text in plain(found)] == ["a dog sleeps"]


def test_stages_may_be_ready_made(tmp_path):
    grammar = cuf_parser.load(extended(tmp_path, "root phrase := CAT: np."))
    parser = tfs.chart.Parser(grammar, language="en", roots=["phrase"])
    generator = tfs.chart.Generator(grammar, language="de")
    rules = transfer.load(grammar, reverse=True)
    translator = transfer.translator(rules, source=parser, target=generator)
    assert (translator.parser, translator.transfer, translator.generator) == (parser, rules, generator)
    assert [text.lower() for text in plain(translator.translate("the car"))] == ["das auto"]
    assert list(translator.translate("Kim drives the car.")) == []
    with pytest.raises(tfs.UsageError, match="direction"):
        transfer.translator(rules, reverse=True)


@pytest.mark.parametrize(("given", "missing"), [({}, "--source"), ({"source": FIRST}, "--target")])
def test_rules_without_words_need_the_other_grammars(tmp_path, given, missing):
    (tmp_path / "across.cuf").write_text(ACROSS)
    with pytest.raises(tfs.GrammarError, match=missing):
        transfer.translator(tmp_path / "across.cuf", **given)


def test_a_vpm_stands_between_transfer_and_generation(tmp_path):
    (tmp_path / "g.cuf").write_text(COUNTING)
    (tmp_path / "a.vpm").write_text("NUMERUS : NUM\n  * >> *\n")
    assert len(list(transfer.translator(tmp_path / "g.cuf").translate("Hunde"))) == 2
    translator = pickle.dumps(transfer.translator(tmp_path / "g.cuf", vpm=tmp_path / "a.vpm"))
    (tmp_path / "a.vpm").unlink()
    (found,) = pickle.loads(translator).translate("Hunde")
    assert found.text.lower().startswith("dogs")
    assert found.mrs.variables[found.mrs.index] == {"NUM": "pl"}
    assert found.reading.mrs.variables[found.mrs.index] == {"NUMERUS": "pl"}


@pytest.mark.parametrize(
    ("text", "message"), [("A : B\n  a b >> c\n", r"a\.vpm:2:3: error"), ("A : B\n  a << b\n", "maps nothing")]
)
def test_a_bad_vpm_is_refused_at_once(tmp_path, text, message):
    (tmp_path / "a.vpm").write_text(text)
    with pytest.raises(tfs.GrammarError, match=message):
        transfer.translator(BILINGUAL, vpm=tmp_path / "a.vpm")


@pytest.mark.parametrize(
    "executor", [lambda: ThreadPoolExecutor(4), lambda: ProcessPoolExecutor(1, get_context("spawn"))]
)
def test_a_batch(tmp_path, executor):
    translator = transfer.translator(extended(tmp_path, ENDLESS))
    with executor() as pool:
        results = list(translator.batch([BIKE, "Kim fliegt.", "Kim fährt das Karre.", CAR] * 3, executor=pool))
    bike, unknown, endless, car = results[-4:]
    assert plain([bike, car]) == [BIKES[0], "Kim drives the car"]
    assert isinstance(unknown, transfer.NoTranslationError)
    assert "no word covers fliegt" in str(unknown)
    assert isinstance(endless, tfs.LimitError)
    assert bike.explain() == next(translator.translate(BIKE)).explain()


@pytest.mark.parametrize("option", [{"notation": "xml"}, {"empty_words": -1}, {"strategy": "best"}, {"contxt": []}])
def test_a_wrong_option_is_no_fault_of_a_sentence(german, option):
    with pytest.raises(tfs.UsageError):
        german.batch([CAR], **option)
    with pytest.raises(tfs.UsageError):
        german.translate(CAR, **option)


def test_an_explanation_goes_through_the_stages(german):
    first, second = (each.explain() for each in german.translate(BIKE))
    headings = [line for line in first.split("\n") if not line.startswith(" ")]
    stages = ["parse 1:", "source MRS:", "transfer, reading 2:", "target MRS:", "realisation:"]
    assert headings == [*stages, "refused before it:"]
    assert "drive_rel" in first.partition("refused before it:\n  parse 1, reading 1:")[2]
    assert "refused" not in second


@pytest.mark.parametrize(
    ("additions", "heading", "cause"),
    [
        ("", "parsing failed:", "Bus"),
        ("[bus_rel] -> [car_rel].  reject dull := [car_rel].", "transfer failed for parse 1:", "reject dull"),
        ("% no rule", "transfer failed for parse 1, reading 1:", "untranslated: bus_rel"),
        ("[bus_rel] -> [coach_rel].", "generation failed for parse 1, reading 1:", "coach_rel"),
    ],
)
def test_the_stage_that_failed_is_named(tmp_path, additions, heading, cause):
    words = """:- language(de).  bus_rel < plain_rel.  word bus := entry("Bus", n, car, bus_rel).
    :- language(en).  coach_rel < plain_rel.  :- transfer(de, en).
    """
    translations = transfer.translator(extended(tmp_path, additions and words + additions)).translate(
        "Kim fährt das Bus."
    )
    first_line, _, rest = translations.explain().partition("\n")
    assert (first_line, cause in rest, list(translations)) == (heading, True, [])


def test_explaining_and_drawing_take_nothing_and_ask_nothing_twice(tmp_path):
    asked = []
    translations = transfer.translator(extended(tmp_path, ASSUMING)).translate(
        "Kim fährt das Mofa.", evaluate=asked.append
    )
    assert "assumed" in translations.explain()
    assert all(text in translations._repr_html_() for text in BIKES)
    assert plain(translations) == BIKES
    assert len(asked) == 1


def test_users_text_stays_text_in_a_notebook(german):
    found = german.translate("Kim fährt (das) Auto &amp; <b>")
    assert "<b>" not in found._repr_html_()
    html = unescape(next(german.translate(CAR))._repr_html_())
    assert all(word in html for word in ("fährt", "drives"))


def test_an_explanation_sums_up_the_rules_that_change_nothing(tmp_path):
    rules = """:- link(HANDEL, ARG0).  pet := [cat_rel] -> [dog_rel].
    same := [R & relation & ~cat_rel] -> [R]."""
    (tmp_path / "p.cuf").write_text(f":- include('{FIRST.as_posix()}').\n{rules}")
    translation = next(transfer.translator(tmp_path / "p.cuf").translate("A cat sleeps."))
    account = translation.explain().partition("transfer, reading 1:\n")[2].partition("target MRS:")[0]
    steps, _, kept = account.partition("kept by same:")
    assert (steps.count("took"), "cat_rel" in steps, "dog_rel" in steps) == (1, True, True)
    assert ("a_rel" in kept, "sleep_rel" in kept, "cat_rel" in kept) == (True, True, False)
    assert translation.reading.explain().count("took") == 3
