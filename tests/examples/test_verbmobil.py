"""The bundled grammar on everyday phrases that are not among the papers' examples."""

import pytest

import transfer


def best(given, *, reverse=False):
    reading = next(transfer.load("verbmobil", reverse=reverse).readings(given))
    assert reading.complete
    assert reading.warnings == []
    return reading


def word_for(preposition, noun, *, reverse=False):
    origin = best(f"[{preposition}_rel & ARG3: X, {noun}_rel & INST: X]", reverse=reverse).origins[0]
    return origin.words or (origin.predicate,)


@pytest.mark.parametrize(
    ("preposition", "noun", "english"),
    [
        ("in", "büro", "in_loc_rel"),
        ("in", "berlin", "in_loc_rel"),
        ("in", "woche", "in_temp_rel"),
        ("in", "eile", "in_mod_rel"),
        ("an", "dienstag", "on_temp_rel"),
        ("an", "universität", "at_derived_rel"),
        ("auf", "tisch", "on_top_rel"),
        ("zu", "ostern", "at_temp_rel"),
    ],
)
def test_a_preposition_without_a_direction_is_static(preposition, noun, english):
    assert english in word_for(preposition, noun)


@pytest.mark.parametrize(
    ("preposition", "noun", "german"),
    [
        ("on_temp", "monday", "an_rel"),
        ("on_temp", "sunday", "an_rel"),
        ("temp_loc", "friday", "an_rel"),
        ("in_temp", "january", "in_rel"),
        ("at_temp", "easter", "zu_rel"),
        ("at_temp", "end", "an_rel"),
    ],
)
def test_the_kind_of_time_picks_the_german_preposition(preposition, noun, german):
    assert word_for(preposition, noun, reverse=True) == (german,)


@pytest.mark.parametrize(
    ("verb", "noun", "predicate"),
    [
        ("gehen_rel & ARG1", "ich", "go_rel"),
        ("gehen_rel & ARG1", "pron", "go_rel"),
        ("gehen_rel & ARG3", "montag", "abstr_suit_sit"),
    ],
)
def test_whoever_does_it_goes_and_a_day_suits(verb, noun, predicate):
    reading = best(f"[INST: E & {verb}: X, {noun}_rel & INST: X, morgen_rel & INST: E]")
    assert reading.origins[0].predicate == predicate


@pytest.mark.parametrize(
    ("role", "noun", "predicate"), [("ARG1", "ego", "arbeiten_rel"), ("ARG3", "monday", "abstr_suit_sit")]
)
def test_and_so_with_work(role, noun, predicate):
    reading = best(f"[work_rel & {role}: X, {noun}_rel & INST: X]", reverse=True)
    assert reading.origins[0].predicate == predicate


def test_a_grammar_on_top_of_the_papers_keeps_its_own_names():
    rules = transfer.loads("""
        :- use(verbmobil).
        entity_s :: NUM: count, TNS: tense.
        count = {one, many}.
        tense = earlier | later.
        thing := utensil_s & NUM: many.
    """)
    reading = next(rules.readings("[koffer_rel & INST: thing]"))
    assert reading.structure["LISZT[0].INST.NUM"].type == "many"


DUTCH = """
    :- use(verbmobil_whole).

    :- language(nl).
    werken_rel < act_rel.
    word ik := entry("ik", [speaker(sg) & INST: X]) & np(nom, X) & HEAD: AGR: first_sg & KIND: pronoun.
    word werk := entry("werk", [R]) & main_verb(R & werken_rel & ARG1: X) & finite_in(present, first_sg)
                 & COMPS: [np(nom, X) & HEAD: AGR: first_sg].
    rule clause := complete & HEAD: H & STAGE: declarative & closes(Top) & GAP: []
                   & DTRS: [Subject, HEAD: (H & verb) & COMPS: [Subject] & SCOPE: Top].

    :- transfer(nl, en).
    [R & (prag_mood_rel ; pronoun_rel ; common_rel)] <=> [R].
    [werken_rel] <=> [work_job_rel].
"""


def test_a_third_language_needs_only_words_a_clause_rule_and_transfer(tmp_path):
    grammar = tmp_path / "dutch.cuf"
    grammar.write_text(DUTCH, encoding="utf-8")
    into_english = transfer.translator(grammar, languages=("nl", "en"))
    assert next(into_english.translate("Ik werk.")).text == "I work."
    into_dutch = transfer.translator(grammar, languages=("nl", "en"), reverse=True)
    assert next(into_dutch.translate("I work.")).text == "Ik werk."
