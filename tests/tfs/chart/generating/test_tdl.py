"""What a TDL grammar's settings and further files do for generation."""

import pytest

import tfs
import tfs.tdl
from tests.tfs.chart.generating import english as toy
from tests.tfs.chart.generating.english import GENERIC, KIM, barking, entry, in_tdl, mrs, named, texts, will_if
from tests.tfs.chart.small import LISTS
from tfs.chart import Generator, Parser


def generator_with(folder, *, untriggered=False, **parts):
    return Generator(in_tdl(folder, **parts), untriggered=untriggered)


# The VPM and the SEM-I


def test_the_vpm_is_read_from_right_to_left(tmp_path):
    """Backwards, `<<` is used and `>>` is not. The result is judged on the outer side, where the SEM-I is."""
    vpm = toy.VPM.replace("  past <> past", "  future >> fut\n  future >> pres\n  past << earlier\n  past <> past")
    semi = toy.SEMI.replace("properties:", "properties:\n  earlier.\n  past < earlier.")
    generator = generator_with(tmp_path, files={"semi.vpm": vpm, "semi.smi": semi})
    assert texts(generator, barking(tense="pres")) == ["the dog barks"]
    assert texts(generator, barking(tense="earlier")) == ["the dog barked"]


def test_without_a_semi_a_value_lies_above_those_that_its_type_does(tmp_path):
    generator = generator_with(tmp_path, settings={"semantic-interface-2016": None})
    assert texts(generator, barking(tense="nonpast")) == ["the dog barks", "the dog will bark"]


def test_but_as_for_ace_a_value_that_the_vpm_renames_gives_way_to_one_that_is_a_type(tmp_path):
    vpm = toy.VPM.replace("future <> fut", "future <> future")
    generator = generator_with(tmp_path, settings={"semantic-interface-2016": None}, files={"semi.vpm": vpm})
    assert texts(generator, barking(tense="nonpast")) == ["the dog will bark"]


def test_without_a_vpm_properties_are_the_grammars_own_paths(tmp_path):
    grammar = in_tdl(tmp_path, settings={"variable-property-mapping": None, "semantic-interface-2016": None})
    (parse,) = Parser(grammar).parse("the dogs barked")
    assert parse.mrs.variables[parse.mrs.index] == {"TNS": "past"}
    assert texts(Generator(grammar), parse.mrs) == ["the dogs barked"]


def test_without_a_semi_only_types_lie_above_other_predicates(tmp_path):
    generator = generator_with(tmp_path, settings={"semantic-interface-2016": None})
    assert texts(generator, barking(quantifier="quant")) == ["the dog barks", "a dog barks"]
    assert texts(generator, barking("animal")) == []


def test_a_word_above_the_inputs_predicate_does_not_express_it(tmp_path):
    generator = generator_with(tmp_path, words=entry("noun", "animal"))
    assert texts(generator, barking("dog")) == ["the dog barks"]
    assert texts(generator, barking("animal")) == ["the dog barks", "the mouse barks", "the animal barks"]


def test_a_semi_with_a_circle_or_a_bad_line_does_no_harm(tmp_path):
    generator = generator_with(tmp_path, files={"semi.smi": toy.SEMI + "  thing < animal.\n  what is this\n"})
    assert texts(generator, barking("animal")) == ["the dog barks", "the mouse barks", "the city barks"]
    assert [each for each in generator.warnings if "semi.smi" in str(each)]


def test_a_variables_sort_must_be_the_inputs_or_under_it(tmp_path):
    generator = generator_with(tmp_path)
    assert texts(generator, mrs('named h3 i4 CARG/"Kim"', "bark h1 e2:TENSE=past i4")) == ["kim barked"]
    assert texts(generator, mrs('named h3 e4 CARG/"Kim"', "bark h1 e2:TENSE=past e4")) == []


def test_an_index_that_no_relation_has_may_be_left_vaguer(tmp_path):
    words = """hush := lexeme & [ ORTH < "hush" >, CAT s,
        CONT [ HOOK.INDEX event & [ TNS nonpast ], RELS <! [ PRED "hush_rel" ] !>, HCONS <! !> ] ]."""
    generator = generator_with(tmp_path, words=words)
    found = [texts(generator, mrs("hush h1", hook=f"INDEX: e2 [ e TENSE: {each} ]")) for each in ("fut", "past")]
    assert found == [["hush"], []]


# Trigger rules


def triggering(folder, rules, **options):
    settings = {"generation-trigger-rules": '"trigger.mtr"'}
    return generator_with(folder, settings=settings, files={"trigger.mtr": rules}, **options)


def offers_will(generator, *arguments, **options):
    return bool(texts(generator, barking(*arguments, **{"tense": "fut", **options})))


@pytest.mark.parametrize(
    ("rule", "fires"),
    [
        (will_if('[ PRED "bark_rel" ]'), True),
        (will_if('[ PRED "see_rel" ]'), False),
        (will_if('[ PRED "~^ba.k" ]'), True),
        (will_if('[ PRED "~^ark" ]'), False),
        (will_if("[ PRED quant_rel ]"), True),
        (will_if("[ ARG0 event & [ TNS future ] ]"), True),
        (will_if("[ ARG0 event & [ TNS past ] ]"), False),
        (will_if('[ PRED "dog_rel", ARG0 #x ], [ PRED "bark_rel", ARG1 #x ]'), True),
        (will_if('[ PRED "dog_rel", LBL #h ], [ PRED "bark_rel", LBL #h ]'), False),
        (will_if('[ PRED "bark_rel", ARG1 #x ]', ', FILTER.RELS <! [ PRED "dog_rel", ARG0 #x ] !>'), False),
        (will_if('[ PRED "bark_rel", ARG1 #x ]', ', FILTER.RELS <! [ PRED "city_rel", ARG0 #x ] !>'), True),
        (will_if('[ PRED "bark_rel", ARG0.TNS #t & nonpast ]', ", FLAGS.SUBSUME < #t >"), True),
        (will_if('[ PRED "bark_rel", ARG0.TNS #t & nonpast ]', ", FLAGS.EQUAL < #t >"), False),
        (will_if('[ PRED "bark_rel", ARG0.TNS #t & future ]', ", FLAGS.EQUAL < #t >"), True),
        (will_if('[ PRED "bark_rel" ]').replace('"will"', '"WILL"'), True),
        (will_if('[ PRED "bark_rel" ]').replace('"will"', '"gone"'), False),
        (will_if('[ PRED "bark_rel" ]').replace('"will"', '"dog"'), False),
    ],
)
def test_an_empty_word_is_offered_if_its_rule_fires(tmp_path, rule, fires):
    assert offers_will(triggering(tmp_path, rule)) == fires


def test_subsume_asks_that_the_input_says_so(tmp_path):
    context = '[ PRED "bark_rel", ARG0.TNS #t & future ]'
    loose = triggering(tmp_path / "loose", will_if(context))
    strict = triggering(tmp_path / "strict", will_if(context, ", FLAGS.SUBSUME < #t >"))
    assert texts(loose, barking(tense="nonpast")) == ["the dog barks", "the dog will bark"]
    assert texts(strict, barking(tense="nonpast")) == ["the dog barks"]


def test_a_constraint_is_unified_into_the_word_with_the_variables_of_the_match(tmp_path):
    def about(predicate):
        rule = will_if(f'[ PRED "{predicate}_rel", ARG0 #e ]', ", FLAGS.TRIGGER-CONSTRAINT.CONT.HOOK.INDEX #e")
        return triggering(tmp_path / predicate, rule)

    assert [offers_will(about(predicate), "dog", "big") for predicate in ("bark", "big", "dog")] == [True, False, False]


@pytest.mark.parametrize(
    ("rules", "is_named"), [("", False), ("; none\n", False), (will_if('[ PRED "never_rel" ]'), True)]
)
def test_untriggered_offers_the_words_that_no_rule_names(tmp_path, rules, is_named):
    assert not offers_will(triggering(tmp_path, rules))
    assert offers_will(triggering(tmp_path, rules, untriggered=True)) != is_named


BROKEN_RULES = {
    "clash": will_if("[ ARG0 event & ref-ind ]"),
    "expression": will_if('[ PRED "~(" ]'),
    "type": will_if("[ ARG0 evnet ]"),
    "feature": will_if("[ AGR0 event ]"),
}


@pytest.mark.parametrize("fault", BROKEN_RULES)
def test_a_broken_trigger_rule_is_an_error_at_its_line(tmp_path, fault):
    with pytest.raises(tfs.GrammarError, match=r"trigger.mtr:2:"):
        triggering(tmp_path, "; a comment\n" + BROKEN_RULES[fault])


@pytest.mark.parametrize(("files", "says"), [({}, "can't read .*trigger.mtr"), ({"trigger.mtr": "a := ["}, "mtr:1:")])
def test_so_is_a_file_of_them_that_cannot_be_read(tmp_path, files, says):
    with pytest.raises(tfs.GrammarError, match=says):
        generator_with(tmp_path, settings={"generation-trigger-rules": '"trigger.mtr"'}, files=files)


# Entries and rules


@pytest.mark.parametrize(
    ("key", "names", "lost"),
    [
        ("lexemes", "; nouns\nMOUSE ; small\r\n\nnonesuch\n", {"the mice barked", "the mice will bark"}),
        ("lexemes", "will", {"the dogs will bark", "the mice will bark"}),
        ("rules", "auxiliary\nnonesuch", {"the dogs will bark", "the mice will bark"}),
        ("rules", "past-verb", {"the dogs barked", "the mice barked"}),
        ("signs", "dog\nauxiliary", {"the dogs barked", "the dogs will bark", "the mice will bark"}),
        ("rules", "", set()),
    ],
)
def test_ignored_entries_and_rules_are_left_out(tmp_path, key, names, lost):
    generator = generator_with(tmp_path, settings={f"generation-ignore-{key}": '"no.set"'}, files={"no.set": names})
    found = {
        text for tense in ("past", "fut") for text in texts(generator, barking("animal", number="pl", tense=tense))
    }
    assert found == {f"the {noun} {verb}" for noun in ("dogs", "mice") for verb in ("barked", "will bark")} - lost
    assert Parser(generator.grammar).parse("the mice will bark").count() == 1


@pytest.mark.parametrize("name", ["Lee", "van Gogh", "太郎", "<b>&", "x4"])
def test_a_generic_entry_is_spelt_as_a_constant_that_no_entry_has(tmp_path, name):
    (realisation,) = generator_with(tmp_path, **GENERIC).generate(named(name))
    assert realisation.text == f"{name} barks"
    assert [relation.carg for relation in realisation.mrs.rels] == [name, None]
    assert next(iter(realisation.derivation.preterminals())).entity == "any_name"


def test_a_generic_entry_serves_no_listed_name_and_no_other_predicate(tmp_path):
    generator = generator_with(
        tmp_path, words='lee := name & [ ORTH < "Li" >, CONT.RELS <! [ CARG "Lee" ] !> ].', **GENERIC
    )
    assert texts(generator, named("Lee")) == ["li barks"]
    assert texts(generator, named("7").replace("named", "card")) == []
    both = mrs('named h3 x4 CARG/"Ann"', 'named h5 x6 CARG/"Bob"', "see h1 e2:TENSE=past x6 x4")
    assert texts(generator, both) == ["bob saw Ann"]


def test_an_unknown_generic_entry_gets_a_warning(tmp_path):
    parts = GENERIC | {"settings": {"generic-les-for-semantic-index": "any_nme"}}
    (warning,) = generator_with(tmp_path, **parts).warnings
    assert "did you mean any_name" in str(warning)


def test_a_broken_entry_costs_only_its_own_sentences(tmp_path):
    generator = generator_with(tmp_path, words=entry("noun", "hound", "dog", more=", CAT s"))
    realisations = generator.generate(barking())
    assert [each.text for each in realisations] == ["the dog barks"]
    assert [each for each in [*generator.warnings, *realisations.warnings] if "hound" in each.message]


def test_of_several_irregular_forms_the_first_is_written(tmp_path):
    generator = generator_with(tmp_path, files={"irregs.tab": "mice plural-noun mouse\nmouses plural-noun mouse\n"})
    assert texts(generator, barking("mouse", number="pl")) == ["the mice bark"]


def test_an_affix_rule_with_no_pattern_that_fits_does_not_apply(tmp_path):
    rule = "latin := %suffix (y ae) noun-form & [ CONT.HOOK.INDEX.PNG.NUMBER plural ]."
    generator = generator_with(tmp_path, lexical_rules=rule)
    forms = ["dogs", "mice", "cities", "citae"]
    assert texts(generator, barking("thing", number="pl")) == [f"the {form} bark" for form in forms]


# Results

FRONTING = {
    "types": "gappy := cat.",
    "rules": """topical := final & [ CAT s, C-CONT.ICONS <! topic & [ IARG1 #e, IARG2 #y ] !>, CONT.HOOK.INDEX #e,
            ARGS < [ CAT np, CONT.HOOK.INDEX #y ], [ CAT gappy, OBJ #y ] > ].
        gapped := plain-final & [ CAT gappy, OBJ #y,
            ARGS < [ CAT np, CONT.HOOK.INDEX #x ], [ CAT tv, FORM finite, SUBJ #x, OBJ #y ] > ].""",
}
PLAIN, FRONTED = "kim saw the dog", "the dog Kim saw"


@pytest.mark.parametrize(
    ("icons", "expected"),
    [
        ("", {PLAIN, FRONTED}),
        ("e2 topic x8", {FRONTED}),
        ("e2 info x8", {FRONTED}),
        ("e2 focus x8", set()),
        ("e2 topic x4", set()),
        ("x8 topic e2", set()),
    ],
)
def test_a_sentence_has_all_the_inputs_icons_and_may_have_more(tmp_path, icons, expected):
    relations = [KIM, "the h5 x8 RSTR/h6", "dog h7 x8:NUM=sg", "see h1 e2:TENSE=past x4 x8"]
    assert set(texts(generator_with(tmp_path, **FRONTING), mrs(*relations, hcons="h6 qeq h7", icons=icons))) == expected


def test_an_idiomatic_word_is_generated_only_in_its_idiom(tmp_path):
    rule = """tea := mtr & [ INPUT.RELS <! [ PRED "call_i_rel", ARG1 #x ], [ PRED "city_rel", ARG0 #x ] !>,
        OUTPUT.RELS <! !> ]."""
    generator = generator_with(
        tmp_path,
        words=entry("intransitive", "call", "call_i", more=", IDIOM +"),
        settings={"idiom-rules": '"idioms.mtr"', "non-idiom-root": "literal"},
        files={"idioms.mtr": rule},
    )
    assert texts(generator, barking("thing", verb="call_i")) == ["the city calls"]


def test_a_model_ranks_the_sentences(tmp_path):
    """A word's feature is its type with its form."""
    weights = [
        '(1) [1 (0) noun "city"] 2.0',
        '(2) [1 (0) noun "mouse"] 0.5',
        "(3) [1 (0) clause specifier auxiliary] 1.0",
    ]
    model = "\n".join([":begin :model 3.", *weights])
    generator = generator_with(tmp_path, settings={"maxent-model": '"m.mem"'}, files={"m.mem": model})
    found = [(each.text[4:], each.score) for each in generator.generate(barking("thing", tense="nonpast"))]
    nouns = {"city": 2.0, "mouse": 0.5, "dog": 0.0}
    expected = [(f"{n} {verb}", a + b) for n, a in nouns.items() for verb, b in [("will bark", 1.0), ("barks", 0.0)]]
    assert found == sorted(expected, key=lambda pair: -pair[1])


MAPPING = """
split := mapping & [ +INPUT < [ ORTH < #first . #rest & cons > ] >, +OUTPUT < [ ORTH < #first > ], [ ORTH #rest ] >,
    +CONTEXT < >, +POSITION "I1@O1, I1@O2, O1<O2" ].
capital := mapping & [ +INPUT < [ ORTH < ^([a-z])(.*)$ > ] >, +CONTEXT < >, +POSITION "^<I1, O1@I1",
    +OUTPUT < [ ORTH < "${uc(I1:ORTH.FIRST:1)}${I1:ORTH.FIRST:2}" > ] > ].
clitic := mapping & [ +INPUT < [ ORTH < ^(.*)$ > ], [ ORTH < "will" >, CAT aux ] >, +CONTEXT < >,
    +OUTPUT < [ ORTH < "${I1:ORTH.FIRST:1}'ll" > ] >, +POSITION "I1<I2, O1@I1, O1@I2" ].
"""


def test_post_generation_mapping_rewrites_the_row_of_inflected_words(tmp_path):
    words = entry("noun", "prairie dog", "mouse") + entry("noun", "will", "city", "testament")
    generator = generator_with(tmp_path, words=words, post_generation_mapping_rule=MAPPING)
    found = [each.text for each in generator.generate(barking("mouse", number="pl", tense="fut"))]
    assert found == ["The mice'll bark", "The prairie dogs'll bark"]
    assert [each.text for each in generator.generate(barking("city"))] == ["The city barks", "The will barks"]


def test_a_mapping_rule_that_never_ends_is_named(tmp_path):
    rule = """again := mapping & [ +INPUT < [ ORTH < ^(.*)$ > ] >, +CONTEXT < >, +POSITION "O1@I1",
        +OUTPUT < [ ORTH < "${I1:ORTH.FIRST:1}o" > ] > ]."""
    generator = generator_with(tmp_path, post_generation_mapping_rule=rule, limits=tfs.Limits(tokens=10))
    with pytest.raises(tfs.LimitError, match="again"):
        texts(generator, barking())


# Settings


@pytest.mark.parametrize(
    ("settings", "says"),
    [
        ({"generation-roots": None}, "to generate, a grammar must set generation-roots"),
        ({"generation-roots": "rooot"}, r"(?s)no instance rooot.*did you mean root"),
        ({"semantics-path": None}, "must set semantics-path"),
        ({"lex-rels-path": None}, "must set lex-rels-path"),
        ({"rule-rels-path": None}, "must set rule-rels-path"),
        ({"rule-rels-path": "C-CONTT RELS"}, r"(?s)config.tdl:\d+:1.*did you mean C-CONT"),
        ({"skolem-feature": "INSTLOK"}, "skolem-feature"),
        ({"generation-ignore-rules": '"none.set"'}, "can't read"),
        ({"semantic-interface-2016": '"none.smi"'}, "can't read"),
    ],
)
def test_a_setting_that_generation_needs_is_an_error_if_wrong(tmp_path, settings, says):
    with pytest.raises(tfs.GrammarError, match=says):
        generator_with(tmp_path, settings=settings)


@pytest.mark.parametrize(
    "settings",
    [
        {"parsing-roots": None},
        {"index-accessibility-filtering": "no"},
        {"generation-packing-restrictor": "HOOK INDEX SUBJ INSTLOC CONT"},
        {"generation-packing-restrictor": "CAT FORM NUMBER TNS"},
        {"invent-ltop": "no"},
        {"deleted-daughters": None},
    ],
    ids=str,
)
def test_some_settings_change_no_sentence(tmp_path, settings):
    value = barking("dog", "big", number=None, hook="TOP: h0 INDEX: e2", hcons="h0 qeq h1 h6 qeq h3")
    assert set(texts(generator_with(tmp_path, settings=settings), value)) == {"the big dog barks", "the big dogs bark"}


def test_an_lkb_script_needs_no_keys_for_generation(tmp_path):
    script = """(setf *orth-path* '(ORTH) *start-symbol* 'root *initial-semantics-path* '(CONT))
        (setf *deleted-daughter-features* '(ARGS))
        (read-tdl-type-files-aux (list (lkb-pathname (this-directory) "types.tdl")))
        (read-tdl-lex-file-aux (lkb-pathname (this-directory) "words.tdl"))
        (read-tdl-grammar-file-aux (lkb-pathname (this-directory) "rules.tdl"))
        (read-morph-file-aux (lkb-pathname (this-directory) "affixes.tdl"))
        (read-tdl-psort-file-aux (lkb-pathname (this-directory) "roots.tdl"))
        (mt:read-vpm (lkb-pathname (this-directory) "semi.vpm") :semi)
        (mt:read-transfer-rules (list (lkb-pathname (this-directory) "trigger.mtr")) "triggers"
            :filter nil :task :trigger)"""
    parts = {"types": LISTS + toy.TYPES, "words": toy.WORDS, "rules": toy.RULES, "affixes": toy.LEXICAL_RULES}
    files = {f"{name}.tdl": text for name, text in {**parts, "roots": toy.ROOTS}.items()}
    files |= {"script": script, "semi.vpm": toy.VPM, "trigger.mtr": will_if('[ PRED "dog_rel" ]')}
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    generator = Generator(tfs.tdl.load(tmp_path / "script"))
    assert texts(generator, barking("dog", tense="nonpast")) == ["the dog barks", "the dog will bark"]
    assert texts(generator, barking("city", tense="nonpast")) == ["the city barks"]
