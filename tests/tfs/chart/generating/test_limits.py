"""Inputs in every notation, bad inputs and arguments, and what can't run away."""

import gc
import sys

import pytest
from delphin.codecs import simplemrs
from delphin.mrs import EP, MRS

import tfs
from tests.tfs.chart.generating.english import (
    GENERIC,
    NAMES,
    barking,
    generator_in,
    in_cuf,
    in_tdl,
    mrs,
    named,
    texts,
)
from tfs.chart import Generator, Parser
from tfs.internal import core_of
from tfs.mrs.codecs import encode

# Inputs


@pytest.mark.parametrize("name", ["simplemrs", "mrsjson", "mrx", "simpledmrs", "dmrsjson", "dmrx"])
def test_text_may_be_in_any_notation(english, name):
    value = simplemrs.decode(barking("dog", "big", hook="TOP: h0 INDEX: e2", hcons="h0 qeq h1 h6 qeq h3"))
    assert texts(english, encode(value, name)) == texts(english, value) == ["the big dog barks"]


def test_a_parses_mrs_and_its_sign_are_inputs_and_stay_as_they_were(english):
    (parse,) = Parser(english.grammar).parse("the mice saw Kim")
    before = encode(parse.mrs, "simplemrs")
    assert texts(english, parse.mrs) == texts(english, parse.structure) == ["the mice saw Kim"]
    assert encode(parse.mrs, "simplemrs") == before


def test_a_cuf_grammar_also_takes_terms():
    term = '[named_rel & CARG: "Kim" & ARG0: X, bark_rel & ARG1: X & ARG0: TENSE: past]'
    assert texts(Generator(in_cuf()), term) == ["kim barked"]


def test_terms_with_labels_are_not_for_tdl_grammars(tmp_path):
    with pytest.raises(tfs.UsageError, match="generates from MRSs"):
        Generator(in_tdl(tmp_path)).generate("[l1:bark(e1), l2:dog(x1)]")


BAD_INPUTS = {
    "none": None,
    "bytes": barking().encode(),
    "list": [barking()],
    "nothing": "",
    "words": "the dog barks",
    "cut off": barking()[:-20],
    "two": barking() + "\n" + barking(),
    "no variable": MRS("h0", None, [EP("dog", "h1", {"ARG0": "x1"})], variables={"what": {}}),
}


@pytest.mark.parametrize("name", BAD_INPUTS)
def test_what_is_no_mrs_is_an_error(english, name):
    with pytest.raises((tfs.UsageError, tfs.GrammarError)):
        english.generate(BAD_INPUTS[name])


def test_a_structure_must_have_an_mrs_of_this_grammar(english):
    for structure in (english.grammar["s"], in_cuf("other = {odd}.")["odd"]):
        with pytest.raises(tfs.Error):
            english.generate(structure)


@pytest.mark.parametrize(
    "value",
    [
        "[ RELS: < > ]",
        "[ TOP: h0 INDEX: e2 RELS: < > HCONS: < h0 qeq h1 > ]",
        mrs("bark h1"),
        mrs("bark h1 e2 e2"),
        mrs("the h5 x4 RSTR/h5", "dog h5 x4", "bark h5 e2 x4", hcons="h5 qeq h5"),
        barking(hcons="h6 qeq h3 h3 qeq h6"),
        barking(icons="e2 nonesuch x4"),
    ],
)
def test_an_odd_mrs_gets_no_sentence_and_an_explanation(english, value):
    (error,) = english.batch([value])
    assert isinstance(error, tfs.chart.NoRealisationError | tfs.GrammarError)
    if isinstance(error, tfs.chart.NoRealisationError):
        assert english.generate(value).explain().startswith("no sentence")


@pytest.mark.parametrize(
    "call",
    [
        lambda generator: Generator("config.tdl"),
        lambda generator: Generator(generator.grammar, language="xx"),
        lambda generator: Generator(generator.grammar, roots="root"),
        lambda generator: Generator(generator.grammar, roots=["nonesuch"]),
        lambda generator: Generator(generator.grammar, untriggered="yes"),
        lambda generator: Generator(generator.grammar, max_results=0),
        lambda generator: Generator(generator.grammar, limits={"edges": 5}),
        lambda generator: generator.generate(barking(), empty_words=-1),
        lambda generator: generator.generate(barking(), empty_words=True),
        lambda generator: generator.batch([], empty_words="2"),
        lambda generator: generator.batch(barking()),
        lambda generator: generator.batch([], executor=2),
    ],
)
def test_wrong_arguments_are_refused_at_once(english, call):
    with pytest.raises((tfs.UsageError, tfs.NotFoundError)):
        call(english)


# Empty words


def with_filler(notation, folder, **options):
    """*um* may stand before any sentence."""
    tdl = {
        "words": 'um := empty & [ ORTH < "um" >, CAT filler ].',
        "rules": "hesitation := plain-final & [ CAT s, ARGS < [ CAT filler ], [ CAT s ] > ].",
    }
    cuf = """word um := ORTH: "um" & CAT: filler.
        rule hesitation := CAT: s & hook(H, E) & DTRS: [CAT: filler, CAT: s & hook(H, E)]."""
    return generator_in(notation, folder, tdl=tdl, cuf=cuf, **options)


def test_empty_words_are_bounded_by_their_total(notation, tmp_path):
    generator = with_filler(notation, tmp_path)
    found = [set(texts(generator, named("Kim", "nonpast"), empty_words=most)) for most in range(3)]
    assert found[0] == {"kim barks"}
    assert found[1] - found[0] == {"um Kim barks", "kim will bark"}
    assert found[2] - found[1] == {"um um Kim barks", "um Kim will bark"}


def test_by_default_an_empty_word_is_not_repeated_to_no_effect(notation, tmp_path):
    found = texts(with_filler(notation, tmp_path), named("Kim"))
    assert found[0] == "kim barks"
    assert set(found) <= {"kim barks", "um Kim barks"}


@pytest.mark.parametrize("most", [10**6, 10**30])
def test_any_number_of_empty_words_ends_at_a_limit_that_names_the_rule(notation, tmp_path, most):
    generator = with_filler(notation, tmp_path, limits=tfs.Limits(edges=200))
    with pytest.raises(tfs.LimitError, match="hesitation"):
        generator.generate(named("Kim"), empty_words=most)


# Rules


@pytest.mark.parametrize("status", ["rules", "lexical_rules"])
def test_a_unary_rule_that_never_ends_is_named(tmp_path, status):
    generator = Generator(in_tdl(tmp_path, **{status: "again := plain-unary & [ CAT n, ARGS < [ CAT n ] > ]."}))
    with pytest.raises(tfs.LimitError, match="again"):
        texts(generator, barking())
    assert texts(generator, named("Kim")) == ["kim barks"]


def test_so_is_one_in_cuf_where_a_lexical_rule_applies_only_once():
    again = "again := CAT: n & hook(H, X) & DTRS: [CAT: n & hook(H, X)]"
    with pytest.raises(tfs.LimitError, match="again"):
        texts(Generator(in_cuf(f"rule {again}.")), barking())
    found = texts(Generator(in_cuf(f'lexical {again} & suffix("", "o").')), barking())
    assert found == ["the dog barks", "the dogo barks"]


def test_affixes_are_as_many_as_the_parser_takes(tmp_path):
    rule = "drawl := %suffix (* o) plain-unary & [ CAT n, ARGS < [ CAT n ] > ]."
    generator = Generator(in_tdl(tmp_path, lexical_rules=rule, settings={"ortho-max-rules": "2"}))
    assert texts(generator, barking()) == ["the dog barks", "the dogo barks", "the dogoo barks"]


def test_lexical_rules_that_give_very_many_forms_meet_a_limit(notation, tmp_path):
    tdl = "".join(f"r{n} := %suffix (* {n}) plain-unary & [ CAT n, ARGS < [ CAT n ] > ].\n" for n in range(9))
    cuf = "".join(f'lexical r{n} := DTRS: [CAT: n] & CAT: n & suffix("", "{n}").' for n in range(9))
    generator = generator_in(notation, tmp_path, tdl={"lexical_rules": tdl}, cuf=cuf, limits=tfs.Limits(edges=300))
    with pytest.raises(tfs.LimitError, match=r"most come from r\d"):
        generator.generate(barking())


# Large inputs


def test_an_input_with_too_many_relations_is_refused(english):
    with pytest.raises(tfs.LimitError, match="too many relations"):
        english.generate(mrs(*[f"dog h{n} x{n + 5000}" for n in range(3_000)]))


def test_many_relations_that_share_nothing_take_little_work(english):
    clauses = [each for n in range(100, 140) for each in (f'named h1{n} x{n} CARG/"Kim"', f"bark h2{n} e3{n} x{n}")]
    assert texts(english, mrs(*clauses, hook="")) == []


def test_very_many_modifiers_meet_the_limit_on_edges(notation, tmp_path):
    generator = generator_in(notation, tmp_path, limits=tfs.Limits(edges=1_000))
    with pytest.raises(tfs.LimitError, match="modifier"):
        generator.generate(barking("dog", *["big"] * 40))


def test_the_same_sentence_by_very_many_trees_meets_a_limit_after_it_has_come(notation, tmp_path):
    generator = generator_in(notation, tmp_path, limits=tfs.Limits(readings=20))
    realisations = generator.generate(barking("dog", *["big"] * 6))
    assert next(realisations).text.lower() == f"the {'big ' * 6}dog barks"
    with pytest.raises(tfs.LimitError, match="no new sentence"):
        next(realisations)


def test_an_entry_with_many_like_relations_cannot_be_paired_for_ever(notation, tmp_path):
    """Eleven relations can be paired with twelve in 12! ways, and with ten in none, which 10! tries would show."""
    tdl = ", ".join(['[ PRED "dog_rel" ]'] * 11)
    words = f'pack := lexeme & [ ORTH < "pack" >, CAT s, CONT [ RELS <! {tdl} !>, HCONS <! !> ] ].'
    cuf = f'word pack := ORTH: "pack" & CAT: s & CONT: LISZT: [{", ".join(["dog_rel"] * 11)}].'
    limits = tfs.Limits(matches=500)
    generator = generator_in(notation, tmp_path, tdl={"words": words}, cuf=cuf, limits=limits)
    for count in (10, 12):
        with pytest.raises(tfs.LimitError, match=r"dog.* in too many ways"):
            generator.generate(mrs(*[f"dog h{n} x{n + 50}" for n in range(count)], hook=""))


# Memory


@pytest.mark.slow
def test_a_generator_keeps_nothing_of_its_inputs(notation, tmp_path):
    generator = generator_in(notation, tmp_path, tdl=GENERIC, cuf=NAMES)

    def generate_new_names(numbers):
        for number in numbers:
            value = named(f"N{number}", "fut").replace("x4", f"x{number + 10}")
            realisation = next(generator.generate(value))
            assert realisation.mrs.rels[0].carg == f"N{number}"
            assert realisation.structure is not None
        gc.collect()
        return sys.getallocatedblocks()

    before = generate_new_names(range(600))
    after = generate_new_names(range(600, 1_400))
    assert after - before < 400
    assert core_of(generator.grammar).hierarchy.string("one more") < 1_500
