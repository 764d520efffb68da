"""Which sentences an input gets, and in what order. All of it holds in TDL and in CUF alike."""

import pytest

from tests.tfs.chart.generating.english import KIM, barking, entry, generator_in, mrs, named, texts
from tests.tfs.chart.small import bracketed
from tfs import GrammarError
from tfs.chart import NoRealisationError, Parser
from tfs.chart._realisations import generation_forest_of


def with_nouns(notation, folder, *spellings):
    """Further words for `dog`."""
    words = "".join(entry("noun", each, "dog", f"dog{number}") for number, each in enumerate(spellings))
    cuf = "".join(f'word dog{number} := noun("{each}", dog_rel).' for number, each in enumerate(spellings))
    return generator_in(notation, folder, tdl={"words": words}, cuf=cuf)


# Look-up and properties


@pytest.mark.parametrize(
    ("number", "tense", "expected"),
    [
        ("sg", "pres", ["the dog barks"]),
        ("pl", "past", ["the dogs barked"]),
        ("sg", "fut", ["the dog will bark"]),
        (None, "pres", ["the dog barks", "the dogs bark"]),
        ("pl", "nonpast", ["the dogs bark", "the dogs will bark"]),
        ("pl", None, ["the dogs bark", "the dogs barked", "the dogs will bark"]),
    ],
)
def test_properties_choose_the_forms_and_any_may_be_left_open(english, number, tense, expected):
    assert texts(english, barking(number=number, tense=tense)) == expected


@pytest.mark.parametrize(
    ("noun", "quantifier", "expected"),
    [
        ("animal", "the", {"the dog barks", "the mouse barks"}),
        ("thing", "some", {"a dog barks", "a mouse barks", "a city barks"}),
        ("city", "quant", {"the city barks", "a city barks"}),
        ("DOG_rel", '"the_rel"', {"the dog barks"}),
    ],
)
def test_an_abstract_relation_is_expressed_by_any_word_under_it(english, noun, quantifier, expected):
    assert set(texts(english, barking(noun, quantifier=quantifier))) == expected


def test_a_name_is_found_by_its_constant(english):
    assert texts(english, named("Kim")) == ["kim barks"]
    assert texts(english, named("Lee")) == texts(english, named("kim")) == []


def test_a_word_without_a_constant_does_not_express_a_relation_with_one(english):
    assert texts(english, barking().replace("dog LBL: h3", 'dog LBL: h3 CARG: "Rex"')) == []


def test_one_entry_serves_for_two_relations(english):
    relations = ["the h5 x4 RSTR/h6", "dog h3 x4:NUM=sg", "the h7 x8 RSTR/h9", "dog h10 x8:NUM=pl"]
    value = mrs(*relations, "see h1 e2:TENSE=past x8 x4", hcons="h6 qeq h3 h9 qeq h10")
    assert texts(english, value) == ["the dogs saw the dog"]


def test_an_entry_with_two_relations_needs_both_and_needs_them_tied(notation, tmp_path):
    words = """mastiff := content & [ ORTH < "mastiff" >, CAT noun-stem,
        CONT.RELS <! [ PRED "dog_rel", LBL #l, ARG0 #x ], [ PRED "big_rel", LBL #l, ARG0 event, ARG1 #x ] !> ]."""
    cuf = """word mastiff := ORTH: "mastiff" & CAT: noun_stem & hook(H, X)
        & CONT: LISZT: [dog_rel & HANDEL: H & ARG0: X, big_rel & HANDEL: H & ARG0: _ & ARG1: X]."""
    generator = generator_in(notation, tmp_path, tdl={"words": words}, cuf=cuf)
    assert texts(generator, barking("dog", "big")) == ["the mastiff barks", "the big dog barks"]
    assert texts(generator, barking("dog")) == ["the dog barks"]
    relations = ["the h5 x4 RSTR/h6", "dog h3 x4:NUM=sg", "the h7 x8 RSTR/h9", "big h10 e11 x8", "city h10 x8:NUM=sg"]
    value = mrs(*relations, "see h1 e2:TENSE=past x4 x8", hcons="h6 qeq h3 h9 qeq h10")
    assert texts(generator, value) == ["the dog saw the big city"]


def test_a_rule_with_a_relation_applies_only_where_the_input_has_that(notation, tmp_path):
    rules = """bare := unary & [ CAT np, ARGS < [ CAT n, CONT.HOOK [ LTOP #l, INDEX #x & [ PNG.NUMBER plural ] ] ] >,
        C-CONT [ RELS <! [ PRED some_rel, ARG0 #x, RSTR #r ] !>, HCONS <! qeq & [ HARG #r, LARG #l ] !> ] ]."""
    cuf = """rule bare := CAT: np & hook(H, X) & DTRS: [CAT: n & hook(H, X & NUM: pl)]
        & CONT: (LISZT: [some_rel & HANDEL: _ & ARG0: X & RSTR: R] & HCONS: [qeq & HARG: R & LARG: H])."""
    generator = generator_in(notation, tmp_path, tdl={"rules": rules}, cuf=cuf)
    assert texts(generator, barking(quantifier="some", number=None)) == ["dogs bark", "a dog barks"]
    assert texts(generator, barking(quantifier="quant", number="pl")) == ["dogs bark", "the dogs bark"]
    assert texts(generator, barking(number="pl")) == ["the dogs bark"]


@pytest.mark.parametrize(
    ("value", "says"), [(barking("unicorn"), "unicorn"), (barking().replace("NUM: sg", "GENDER: f"), "GENDER")]
)
def test_what_the_grammar_lacks_gives_no_sentence_and_is_named(english, value, says):
    realisations = english.generate(value)
    assert list(realisations) == []
    assert says in realisations.explain()


@pytest.mark.parametrize(
    ("value", "says"), [(barking(number="dual"), "dual"), (barking().replace("ARG1", "AGENT"), "role AGENT")]
)
def test_an_unknown_value_or_role_is_named_and_in_cuf_is_an_error_as_for_transfer(english, notation, value, says):
    (error,) = english.batch([value])
    assert type(error) is (NoRealisationError if notation == "tdl" else GrammarError)
    assert says in str(error)


# Morphology


@pytest.mark.parametrize(("noun", "plural"), [("dog", "dogs"), ("city", "cities"), ("mouse", "mice")])
def test_the_closest_pattern_or_the_irregular_form_is_written(english, noun, plural):
    assert texts(english, barking(noun, number="pl")) == [f"the {plural} bark"]


def test_a_form_keeps_its_capitals_and_the_last_word_takes_the_suffix(notation, tmp_path):
    generator = with_nouns(notation, tmp_path, "McDoggy", "Mouse", "Great Dane")
    forms = ["dogs", "McDoggies", "Mice", "Great Danes"]
    assert texts(generator, barking(number="pl")) == [f"the {form} bark" for form in forms]


def test_a_lexical_rule_with_a_relation_puts_its_prefix_on_the_first_word(notation, tmp_path):
    lexical_rules = """former := %prefix (* ex-) unary & [ CAT noun-stem,
        C-CONT [ RELS <! [ PRED "old_rel", LBL #l, ARG0 event, ARG1 #x ] !>, HCONS <! !> ],
        ARGS < [ CAT noun-stem, CONT.HOOK [ LTOP #l, INDEX #x ] ] > ]."""
    tdl = {"lexical_rules": lexical_rules, "words": entry("noun", "big town", "city")}
    cuf = """word town := noun("big town", city_rel).
        lexical former := prefix("", "ex-") & DTRS: [CAT: noun_stem & hook(H, X)] & hook(H, X)
            & CONT: LISZT: [old_rel & HANDEL: H & ARG0: _ & ARG1: X]."""
    generator = generator_in(notation, tmp_path, tdl=tdl, cuf=cuf)
    forms = {"ex-cities", "old cities", "ex-big towns", "old big towns"}
    assert set(texts(generator, barking("city", "old", number="pl"))) == {f"the {form} bark" for form in forms}
    assert texts(generator, barking("city", number="pl")) == ["the cities bark", "the big towns bark"]


# The final check


@pytest.mark.parametrize(
    ("hook", "fits"),
    [
        *((each, True) for each in ("", "INDEX: e2", "INDEX: e99", "TOP: h1", "TOP: h99")),
        *((each, False) for each in ("INDEX: x4", "TOP: h3", "TOP: h5")),
    ],
)
def test_a_top_and_an_index_must_be_the_sentences_own_unless_they_dangle(english, hook, fits):
    assert texts(english, barking(hook=hook)) == ["the dog barks"] * fits


def test_a_top_may_be_qeq_the_sentences_own(english):
    assert texts(english, barking(hook="TOP: h0", hcons="h0 qeq h1 h6 qeq h3")) == ["the dog barks"]
    assert texts(english, barking(hook="TOP: h0", hcons="h0 qeq h3 h6 qeq h3")) == []


@pytest.mark.parametrize("hcons", ["h6 qeq h1", "h3 qeq h6", "h6 qeq h3 h8 qeq h1 h9 qeq h1", "h6 lheq h3"])
def test_a_sentence_must_have_each_constraint_on_handles(english, hcons):
    assert texts(english, barking(hcons=hcons)) == []


def test_two_variables_never_become_one(english):
    assert texts(english, mrs(KIM, "bark h1 e2 x5")) == []
    assert texts(english, barking("dog", "big").replace("big LBL: h3", "big LBL: h9")) == []


def test_a_sentence_must_itself_tie_what_the_input_ties(english):
    """The object that *Kim saw* leaves out is anybody."""
    assert texts(english, mrs(KIM, "see h1 e2:TENSE=past x4 i5")) == ["kim saw"]
    assert texts(english, mrs(KIM, "see h1 e2:TENSE=past x4")) == ["kim saw"]
    assert texts(english, mrs(KIM, "see h1 e2:TENSE=past x4 x4")) == []
    assert texts(english, mrs(KIM, "see h3 e2:TENSE=past x4")) == []


def test_each_relation_is_expressed_once(english):
    assert texts(english, barking("dog", "big", "big")) == ["the big big dog barks"]
    assert texts(english, mrs(KIM, KIM, "bark h1 e2 x4")) == []


def test_a_property_that_no_form_shows_does_not_cost_the_sentence(english, notation):
    realisations = english.generate(mrs(KIM, "see h1 e2:TENSE=past x4 x5:NUM=pl"))
    assert [each.text for each in realisations] == ["Kim saw"]
    assert ["no sentence says all" in each.message for each in realisations.warnings] == [True] * (notation == "tdl")


def test_only_in_tdl_does_a_form_that_says_all_put_out_one_that_says_less(notation, tmp_path):
    words = 'kine := content & [ ORTH < "kine" >, CAT n, CONT.RELS <! [ PRED "dog_rel", ARG0 ref-ind ] !> ].'
    generator = generator_in(notation, tmp_path, tdl={"words": words}, cuf='word kine := content("kine", n, dog_rel).')
    expected = {"the dogs barked"} | ({"the kine barked"} if notation == "cuf" else set())
    assert set(texts(generator, barking(number="pl", tense="past"))) == expected
    assert set(texts(generator, barking(number="pl"))) == {"the dogs bark", "the kine bark"}


def test_other_roots_can_be_chosen(notation, tmp_path):
    generator = generator_in(notation, tmp_path, cuf="root fragment := CAT: np.", roots=["fragment"])
    (realisation,) = generator.generate(mrs(KIM, hook="INDEX: x4"))
    assert (realisation.text, realisation.root) == ("Kim", "fragment")
    assert texts(generator, named("Kim")) == []


# Order


def test_fewer_words_come_first_and_then_those_that_are_written_first(notation, tmp_path):
    generator = with_nouns(notation, tmp_path, "best friend", "pooch", "hound")
    assert texts(generator, barking()) == [f"the {noun} barks" for noun in ("dog", "pooch", "hound", "best friend")]
    assert {each.score for each in generator.generate(barking())} == {0}


@pytest.mark.parametrize("adjectives", [("big", "old"), ("old", "big")])
def test_where_nothing_else_decides_the_order_is_the_inputs(english, adjectives):
    orders = [adjectives, reversed(adjectives)]
    assert texts(english, barking("dog", *adjectives)) == [f"the {' '.join(order)} dog barks" for order in orders]


def test_a_text_comes_once_with_its_best_tree(notation, tmp_path):
    (realisation,) = with_nouns(notation, tmp_path, "dog", "dog").generate(barking())
    assert " dog)" in bracketed(realisation.derivation)


def test_the_first_sentence_with_ten_adjectives_takes_few_edges_and_few_trees(notation, tmp_path):
    """There are 10! orders, but only 2 ** 10 sets of adjectives, each of which is made in at most ten ways."""
    names = [f"adj{letter}" for letter in "abcdefghij"]
    cuf = f"{' | '.join(f'{name}_rel' for name in names)} < relation."
    cuf += "".join(f'word {name} := adjective("{name}", {name}_rel).' for name in names)
    tdl = {"words": "".join(entry("adjective", name) for name in names)}
    realisations = generator_in(notation, tmp_path, tdl=tdl, cuf=cuf).generate(barking("dog", *names))
    budget = generation_forest_of(realisations).budget
    edges, memory = budget.edges, budget.bytes
    assert next(realisations).text.lower() == f"the {' '.join(names)} dog barks"
    assert edges < 10 * 2**10
    assert budget.bytes - memory < 200_000  # each sign that is built counts as 700 at least


# Results


def test_a_realisation_has_what_a_parse_of_it_has(english):
    realisation = next(english.generate(barking("animal", "big", number=None, tense="past")))
    (parse,) = Parser(english.grammar).parse(realisation.text)
    assert realisation.text.lower() == "the big dog barked"
    assert bracketed(realisation.derivation) == bracketed(parse.derivation)
    spans = [[(node.start, node.end) for node in each.derivation.internals()] for each in (realisation, parse)]
    assert spans[0] == spans[1]
    assert [leaf.form for leaf in realisation.derivation.terminals()] == ["the", "big", "dog", "barked"]
    assert realisation.mrs == parse.mrs
    assert realisation.structure["CAT"] == english.grammar["s"]
    assert realisation.structure_at(2)["CAT"] == english.grammar["np"]
