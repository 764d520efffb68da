"""Why there is no sentence. Each input or grammar has one fault, which the first line must name."""

import re

import pytest

import cuf_parser
import tfs
from tests.paths import EXAMPLES
from tests.tfs.chart.generating.english import (
    CUF,
    KIM,
    VPM,
    barking,
    entry,
    generator_in,
    in_tdl,
    mrs,
    named,
    will_if,
)
from tfs.chart import Generator, Parser
from tfs.chart.internal import no_realisation

THE_DOG = ("the h5 x4 RSTR/h6", "dog h3 x4:NUM=sg")


def why(generator, value, **options):
    """The first line without its lead, and all the others."""
    realisations = generator.generate(value, **options)
    assert list(realisations) == []
    first, _, rest = realisations.explain().partition("\n")
    assert first.startswith("no sentence: ")
    assert "input-variable" not in first + rest
    return first.removeprefix("no sentence: "), rest


def with_triggers(folder, rules, *, words="", **options):
    settings = {"generation-trigger-rules": '"trigger.mtr"'}
    return Generator(in_tdl(folder, words=words, settings=settings, files={"trigger.mtr": rules}), **options)


# Plain lines


def test_an_input_with_a_sentence_is_told_so_and_loses_none(english):
    realisations = english.generate(barking())
    assert realisations.explain() == "the input has a sentence"
    assert len(list(realisations)) == 1


def test_an_input_without_relations(english):
    assert why(english, "[ RELS: < > ]") == ("the input has no relations", "")


def test_a_disconnected_input(english):
    first, _rest = why(english, mrs(*THE_DOG, "bark h1 e2 x9", hcons="h6 qeq h3"))
    assert first.replace("_rel", "") == "the input is disconnected: no variable ties bark to the and dog"


# What the grammar doesn't have


def test_all_obstacles_are_listed_and_repeats_grouped(tmp_path):
    value = mrs("the h5 x4:GEND=f RSTR/h6", "dgo h3 x4", "see h1 e2:TENSE=aorist x4 x8:GEND=m WHO/x4")
    first, rest = why(generator_in("tdl", tmp_path), value)
    lines = f"{first}\n{rest}"
    assert "the property GEND of x4 and x8; it has NUM, TENSE" in lines
    assert "the value aorist for the TENSE of e2; it has fut, nonpast, past, pres" in lines
    assert "the role WHO of see" in lines
    assert lines.count("a VPM can") == 1
    assert "no word expresses h3:dgo(ARG0 x4); did you mean dog?" in lines


def test_no_vpm_is_suggested_for_a_role(tmp_path):
    first, rest = why(generator_in("tdl", tmp_path), mrs(KIM, "bark h1 e2 x4 WHO/x4"))
    assert (first, rest) == ("the grammar doesn't have the role WHO of bark", "")


# Relations without a word


def test_a_misspelt_predicate_is_shown_as_it_stands_with_near_ones(english):
    first, _rest = why(english, barking("mouze"))
    assert first.startswith("no word expresses h3:mouze(ARG0 x4); did you mean mouse")


def test_a_property_that_clashes_with_the_entry(english):
    first, rest = why(english, barking(quantifier="some", number="pl"))
    assert first.endswith(
        (
            "the entry a has singular at ARG0.PNG.NUMBER, but the input's x4 has plural",
            "the entry a has sg at ARG0.NUM, but the input's x4 has pl",
        )
    )
    assert "a := determiner" in rest.split("\n")[0]


@pytest.mark.parametrize(("number", "is_default"), [(None, True), ("pl", False)])
def test_a_default_that_clashes_with_the_entry_is_put_down_to_the_vpm(tmp_path, number, is_default):
    vpm = VPM.replace("plural <> pl", "plural <> pl\n  plural << [x]")
    generator = Generator(in_tdl(tmp_path, files={"semi.vpm": vpm}))
    _first, rest = why(generator, barking(quantifier="some", number=number))
    assert ("plural comes from the VPM, since the input's x4 has no NUM" in rest) == is_default


def test_a_default_that_clashes_with_a_rule_is_put_down_to_the_vpm(tmp_path):
    """No word or rule has the tense that the VPM gives an event without one."""
    files = {"semi.vpm": VPM + "  untensed << [e]\n"}
    generator = Generator(in_tdl(tmp_path, types="untensed := tense.", files=files))
    first, rest = why(generator, barking(tense=None))
    assert first == "e2 (the ARG0 of bark) has no TENSE, and the VPM's default can't be expressed here"
    assert 'with TENSE: fut there is "the dog will bark"' in rest
    assert "untensed comes from the VPM, since the input's e2 has no TENSE" in rest


def test_an_argument_of_the_wrong_sort(tmp_path):
    first, rest = why(generator_in("tdl", tmp_path), mrs(KIM, "bark h1 x4 e2"))
    assert first.endswith("the entry bark has event at ARG0, but the input's x4 is ref-ind")
    assert "intransitive := content" in rest


def test_another_carg(english):
    assert why(english, named("Kimm"))[0].endswith("no entry has that CARG; did you mean Kim?")


def test_another_relation_of_the_entry_that_the_input_lacks(notation, tmp_path):
    tdl = 'pup := content & [ ORTH < "pup" >, CAT noun-stem, CONT.RELS <! [ PRED "pup_rel" ], [ PRED "wee_rel" ] !> ].'
    cuf = 'pup_rel | wee_rel < relation. word pup := ORTH: "pup" & CAT: n & CONT: LISZT: [pup_rel, wee_rel].'
    first, _rest = why(generator_in(notation, tmp_path, tdl={"words": tdl}, cuf=cuf), barking("pup"))
    assert first.replace("_rel", "").endswith("the entry pup also expresses wee, which the input lacks")


def test_the_quantifier_of_another_variable_does_not_stand_in_for_that_of_a_pronoun():
    grammar = cuf_parser.load(EXAMPLES / "textbook.cuf")
    value = next(Parser(grammar).parse("She sees them")).mrs
    value.rels.remove(next(each for each in value.rels if each.predicate == "pronoun_q"))
    first, _rest = why(Generator(grammar), value)
    assert first.endswith("the entry she also expresses pronoun_q, which the input has only for other variables")


def test_an_entry_that_ties_two_roles(tmp_path):
    words = 'preen := transitive & [ ORTH < "preen" >, SUBJ #x, OBJ #x, CONT.RELS <! [ PRED "preen_rel" ] !> ].'
    first, _rest = why(Generator(in_tdl(tmp_path, words=words)), mrs(KIM, "preen h1 e2 x4 x8"))
    assert first.endswith("ties the ARG2 to another of its roles, but x4 and x8 are different variables")


def test_an_ignored_entry(tmp_path):
    grammar = in_tdl(tmp_path, settings={"generation-ignore-lexemes": '"no.set"'}, files={"no.set": "dog\n"})
    assert "the entry dog is on the configuration's list" in why(Generator(grammar), barking())[0]


def test_a_broken_entry(tmp_path):
    words = entry("noun", "pup", more=",\n CAT vp")
    first, rest = why(Generator(in_tdl(tmp_path, words=words)), barking("pup"))
    assert "is broken" in first
    assert "top.tdl:" in first + rest


def test_a_rule_with_a_vague_relation_does_not_hide_a_misspelling(notation, tmp_path):
    tdl = "vague := unary & [ CAT filler, C-CONT [ RELS <! relation !>, HCONS <! !> ], ARGS < [ CAT adj ] > ]."
    cuf = "pup_rel < relation. rule vague := CAT: filler & CONT: LISZT: [relation] & DTRS: [CAT: adj]."
    generator = generator_in(notation, tmp_path, tdl={"rules": tdl}, cuf=cuf)
    assert why(generator, barking("pup"))[0].startswith("no word expresses h3:pup")
    assert no_realisation(generator.generate(barking("pup"))).startswith("no sentence: no word expresses pup")


def test_the_largest_phrases_are_shown_in_their_fewest_words_whatever_the_model_likes(tmp_path):
    words = entry("noun", "long dog", "dog")
    model = ':begin :model 1.\n(1) [1 (0) noun "long dog"] 2.0\n'
    grammar = in_tdl(tmp_path, words=words, settings={"maxent-model": '"m.mem"'}, files={"m.mem": model})
    generator = Generator(grammar)
    assert next(generator.generate(barking())).text == "the long dog barks"
    _first, rest = why(generator, mrs("dog h3 x4:NUM=sg", "bark h1 e2:TENSE=pres x4"))
    assert '    "dog" (' in rest.partition("the largest phrases:")[2]


def test_users_text_stays_printable(tmp_path):
    first, _rest = why(generator_in("tdl", tmp_path), named("K\x1b[31m"))
    assert "K\\u001b[31m" in first


# Empty words


def test_an_empty_word_that_no_trigger_rule_names(tmp_path):
    generator = with_triggers(tmp_path, will_if("[ ARG0 event ]").replace('"will"', '"shall"'))
    first, rest = why(generator, barking(tense="fut"))
    assert first == '"the dog will bark" needs the empty word will, but no trigger rule names it'
    assert "untriggered" in rest


def test_a_trigger_rule_that_does_not_fire_is_cited_with_its_reason(tmp_path):
    far = will_if('[ PRED "see_rel" ]').replace("will_rule", "far_rule")
    first, rest = why(
        with_triggers(tmp_path, far + will_if("[ ARG0.TNS past, ARG1 individual ]")), barking(tense="fut")
    )
    assert first.endswith("needs the empty word will, but none of its trigger rules fires")
    assert "the nearest is will_rule (" in rest
    assert "the TNS of its ARG0 is future, not past" in rest
    assert "it also has far_rule (" in rest


def test_a_trigger_constraint_that_is_too_tight(tmp_path):
    rule = will_if("[ ARG0.TNS future ]", ", FLAGS.TRIGGER-CONSTRAINT sign & [ CAT filler ]")
    assert (
        "the TRIGGER-CONSTRAINT of its trigger rule will_rule"
        in why(with_triggers(tmp_path, rule), barking(tense="fut"))[0]
    )


def test_the_missing_word_is_found_among_many_that_are_withheld(tmp_path):
    names = [f"um{number}" for number in range(70)]
    words = "".join(f'{name} := empty & [ ORTH < "um" >, CAT filler ].\n' for name in names)
    rules = [will_if("[ ARG0.TNS past ]").replace("will", name) for name in names]
    generator = with_triggers(tmp_path, "".join(rules) + will_if('[ PRED "see_rel" ]'), words=words)
    assert "needs the empty word will," in why(generator, barking(tense="fut"))[0]


def test_too_low_a_bound_on_empty_words(english):
    first, rest = why(english, barking(tense="fut"), empty_words=0)
    assert first.lower() == '"the dog will bark" has 1 empty word, and the bound on those is 0'
    assert "empty_words=1" in rest


# Results that nearly fit


def test_a_fragment_that_only_the_parser_has_a_root_for(tmp_path):
    grammar = in_tdl(tmp_path, settings={"parsing-roots": "root nonesuch fragment"})
    value = mrs(*THE_DOG, hook="INDEX: x4", hcons="h6 qeq h3")
    first, rest = why(Generator(grammar), value)
    assert first == '"the dog" fits, but it needs a root that is only the parser\'s, such as fragment'
    assert "--root fragment" in rest
    assert [each.text for each in Generator(grammar, roots=["fragment"]).generate(value)] == ["the dog"]


def test_a_wrong_index_is_seen_although_the_filter_drops_the_result(english):
    first, _rest = why(english, barking(hook="INDEX: x4"))
    assert first.lower().startswith('the nearest is "the dog barks", but the index is e2')
    assert first.endswith("and not x4")


def test_a_constraint_that_the_grammar_does_not_give(tmp_path):
    first, _rest = why(generator_in("tdl", tmp_path), barking(icons="e2 topic x4"))
    assert first == 'the nearest is "the dog barks", but it lacks e2 topic x4'


def test_an_incomplete_idiom(tmp_path):
    idiom = 'i := mtr & [ INPUT.RELS <! [ PRED "howl_i_rel" ], [ PRED "mouse_rel" ] !>, OUTPUT.RELS <! !> ].'
    grammar = in_tdl(
        tmp_path,
        words=entry("intransitive", "howl", "howl_i", more=", IDIOM +"),
        settings={"idiom-rules": '"idioms.mtr"', "non-idiom-root": "literal"},
        files={"idioms.mtr": idiom},
    )
    first, _rest = why(Generator(grammar), barking(verb="howl_i"))
    assert first.startswith('"the dog howls" has all the relations, but howl_i_rel may stand only in an idiom')


def test_a_phrase_that_no_root_takes(english):
    first, rest = why(english, mrs(*THE_DOG, hook="INDEX: x4", hcons="h6 qeq h3"))
    assert first.startswith("the root ")
    assert first.endswith("""can't take "the dog": the CAT is np, but must be s""")
    assert "np comes from specifier" in rest


def test_a_value_that_no_form_has():
    grammar = cuf_parser.loads(CUF.replace("word will :=", "unused :="))
    first, rest = why(Generator(grammar), barking(tense="fut"))
    assert first == "the grammar can't express TENSE: fut for e2 (the ARG0 of bark_rel) here"
    assert 'with that left open there is "The dog barks", which has TENSE: pres' in rest


def test_arguments_that_are_the_wrong_way_round(english):
    """An object may be left unsaid, but not a subject."""
    first, rest = why(english, mrs(KIM, "see h1 e2:TENSE=past i8 x4"))
    assert "the ARG1 and ARG2 of h1:see" in first + rest
    assert 'with those exchanged there is "Kim saw"' in rest


# Flaws of the input


def test_a_missing_quantifier(tmp_path):
    first, rest = why(generator_in("tdl", tmp_path), mrs("dog h3 x4", "bark h1 e2 x4"))
    assert first == "x4 (the ARG0 of dog) has no quantifier"
    assert "the largest phrases" in rest


def test_a_name_that_the_grammar_takes_without_a_quantifier_is_no_flaw(english):
    first, rest = why(english, mrs(KIM, "bark h1 e2 x4", hook="INDEX: x4"))
    assert first.startswith("the nearest is ")
    assert "quantifier" not in first + rest


def test_a_missing_qeq(tmp_path):
    first, _rest = why(generator_in("tdl", tmp_path), barking(hcons=""))
    assert first == "no qeq leads from h6 (the RSTR of the) to a label; is h6 qeq h3 missing?"


def test_a_role_that_no_entry_gives_its_predicate(english):
    first, _rest = why(english, mrs(KIM, "bark h1 e2 ARG2/x4"))
    assert first.endswith("has ARG2, which no entry or rule gives that predicate")


# Phrases that don't join


def test_a_broken_word_is_traced_to_its_line(notation, tmp_path):
    tdl = entry("content", "pup", more=", CAT adj")
    cuf = 'pup_rel < relation.\nword pup := content("pup", adj, pup_rel).'
    first, rest = why(generator_in(notation, tmp_path, tdl={"words": tdl}, cuf=cuf), barking("pup"))
    assert first == """the rule specifier can't join "the" and "pup": the CAT of "pup" is adj, but must be n"""
    assert 'adj comes from pup in "pup"' in rest
    assert "n comes from specifier" in rest
    assert "but for that, the phrases would make a sentence" in rest
    assert '"pup" (pup) lacks the' in rest


def test_two_variables_are_called_so(english):
    """The adjective shares the noun's label, but is said of something else."""
    first, rest = why(english, mrs(*THE_DOG, "big h3 e7 x8", "bark h1 e2:TENSE=past x4", hcons="h6 qeq h3"))
    assert first.replace("_rel", "") == "x8 (the ARG1 of big) is in no other relation"
    assert re.search("""modifier can't join "big" and "dog": (x8 and x4|x4 and x8) are different variables""", rest)


@pytest.mark.parametrize(
    ("sound", "broken", "sentence", "says"),
    [
        ("HEAD: det & meaning(L, X)]", "HEAD: adj & meaning(L, X)]", "The dog barks", "is det, but must be adj"),
        ('"she", third_sg, nom', '"she", third_sg, acc', "She sleeps", "is acc, but must be nom"),
    ],
)
def test_the_clash_is_found_among_the_many_of_empty_words(sound, broken, sentence, says):
    text = (EXAMPLES / "textbook.cuf").read_text(encoding="utf-8")
    value = next(Parser(cuf_parser.loads(text)).parse(sentence)).mrs
    first, rest = why(Generator(cuf_parser.loads(text.replace(sound, broken))), value)
    assert says in first + rest
    assert "but for that" in rest


def test_a_missing_rule_leaves_phrases_that_nothing_joins():
    grammar = cuf_parser.loads(CUF.replace("rule clause :=", "unused :=").replace("rule specifier :=", "idle :="))
    assert why(Generator(grammar), barking())[0] == 'no rule joins "the", "dog" and "bark"'


def test_roles_that_only_rules_link_are_no_flaw():
    generator = Generator(cuf_parser.load(EXAMPLES / "first.cuf"))
    first, _rest = why(generator, "[dog_rel & ARG0: X, sleep_rel & ARG1: X]")
    assert first.endswith('the CAT of "dog" is n, but must be np')


def test_control_with_the_wrong_controller():
    grammar = cuf_parser.load(EXAMPLES / "textbook.cuf")
    value = next(Parser(grammar).parse("Kim persuaded Sandy to sleep")).mrs
    persuade, sleep = (
        next(each for each in value.rels if each.predicate == name) for name in ("persuade_v", "sleep_v")
    )
    kim, sandy = persuade.args["ARG1"], persuade.args["ARG2"]
    sleep.args["ARG1"] = kim
    first, rest = why(Generator(grammar), value)
    assert first.endswith(f'"persuaded Sandy" and "to sleep": {kim} and {sandy} are different variables')
    assert f"{kim} is the ARG0 of named_rel" in rest


# Bounds


def test_tight_limits_that_generation_survives_do_not_stop_an_explanation(notation, tmp_path):
    value = barking("dog", "big", "old", "big", hook="INDEX: x4")
    for edges in range(10, 400, 30):
        generator = generator_in(notation, tmp_path, limits=tfs.Limits(edges=edges))
        try:
            realisations = generator.generate(value)
        except tfs.LimitError:
            continue
        assert realisations.explain().startswith("no sentence: ")
    assert "the index is e2" in realisations.explain()


def test_an_explanation_is_the_same_each_time_and_adds_no_warning(english):
    realisations = english.generate(mrs("dog h3 x4", "big h3 e7 x4", "bark h1 e2 x4"))
    assert realisations.explain() == realisations.explain()
    assert realisations.warnings == []
