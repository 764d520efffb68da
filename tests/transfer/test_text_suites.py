"""Suites whose results are text: generation, round trips and translations."""

import tomllib
from itertools import count

import pytest

import tfs
import transfer
from tests.paths import ROOT
from tfs.chart import Generator

WORDS = (ROOT / "tests/stored/words.cuf").read_text(encoding="utf-8")
BARKING = 'language = "en"\nmrs = "[ RELS: < [ dogs_rel LBL: h1 ARG0: i2 ] [ bark_rel LBL: h3 ARG0: i2 ] > ]"'
SNEEZING = BARKING.replace("bark", "sneeze")
BELLEN = 'sentence = "hunde bellen"'
NIESEN = 'sentence = "hunde niesen"'


@pytest.fixture
def suite(tmp_path):
    return tmp_path / "s.toml"


@pytest.fixture
def run(suite):
    def run(*items, settings="", grammar=WORDS, **options):
        suite.with_name("g.cuf").write_text(grammar, encoding="utf-8")
        text = "".join(f"[[item]]\n{item}\n" for item in items)
        suite.write_text(f'version = 1\ngrammar = "g.cuf"\n{settings}\n{text}', encoding="utf-8")
        return transfer.run_suite(suite, **options)

    return run


def check(result, *problems):
    (item,) = result.items
    assert bool(item.problems) == bool(problems), item.problems
    for problem in problems:
        assert problem in "\n".join(item.problems)


@pytest.mark.parametrize(("subject", "key"), [(BARKING, "sentences"), (BELLEN, "translations")])
@pytest.mark.parametrize(
    ("keys", "problems"),
    [
        ('["Hounds  bark", "Dogs bark"]', []),
        ('["Dogs bark"]', ["2 was not expected: Hounds bark"]),
        ('["Dogs bark", "Cats bark"]', ["2 is missing: Cats bark", "2 was not expected: Hounds bark"]),
        ('["Hounds bark"]\nmore = true', []),
        ('["Cats bark"]\nmore = true', ["1 is missing: Cats bark", "1 is: Dogs bark"]),
        ('["Dogs bark"]\nmore = true\nordered = true', []),
        ('["Hounds bark"]\nmore = true\nordered = true', ["1 came as", "2: Hounds bark"]),
        ('["Hounds bark", "Dogs bark"]\nordered = true', ["came as"]),
        ('["Dogs bark"]\nmore = true\nnever = ["Bark dogs"]', []),
        ('["Dogs bark"]\nmore = true\nnever = ["hounds bark."]', ["2 must never come: Hounds bark"]),
        ("[]", ["1 was not expected: Dogs bark"]),
        ('[]\nerror = "limit"', ["there was none"]),
    ],
)
def test_what_a_list_of_texts_may_say(run, subject, key, keys, problems):
    check(run(f"{subject}\n{key} = {keys}"), *problems)


@pytest.mark.parametrize(
    ("item", "problems"),
    [
        (BARKING, []),
        (f'{BARKING}\nnever = ["Hounds bark"]', ["must never come"]),
        (SNEEZING, ["there is no sentence:", "sneeze_rel"]),
        (f"{SNEEZING}\nsentences = []", []),
        ('language = "en"\nmrs = "[ RELS: <"', ["error"]),
        (f"{BELLEN}\ntranslate = true", []),
        (f"{NIESEN}\ntranslate = true", ["there is no translation:", "sneeze_rel"]),
        (f"{NIESEN}\ntranslations = []\nparses = 1", []),
        (f"{BELLEN}\ntranslate = true\nparses = 2", ["it has 1 reading, not 2"]),
        ('sentence = "bellen hunde"\ntranslate = true\ngrammatical = false', []),
        ('sentence = "Hounds bark."\nreverse = true\ntranslations = ["Hunde bellen"]\nboth_ways = true', []),
        ('sentence = "hounds bark"\nlanguage = "en"\nround_trip = true', []),
        (f"{BELLEN}\ntranslate = true\nround_trip = true", []),
    ],
)
def test_whether_there_is_a_result(run, item, problems):
    check(run(item), *problems)


def test_a_sentence_that_does_not_come_back(run):
    """The parser leaves out a mark that the grammar has no word for."""
    check(run('sentence = "dogs, bark"', settings='language = "en"\nround_trip = true'), "round trip", "Dogs bark")


def test_a_translation_that_does_not_translate_back(run):
    grammar = WORDS.replace("[niesen_rel] <=> [sneeze_rel]", "[niesen_rel] -> [bark_rel]")
    check(run(f"{NIESEN}\ntranslate = true\nboth_ways = true", grammar=grammar), "way back", "Hunde bellen")


def test_the_context_chooses_the_translation(run):
    grammar = f"{WORDS}\ncold := [niesen_rel] if [bellen_rel] -> [bark_rel]."
    check(run(f'{NIESEN}\ncontext = ["bellen_rel"]\ntranslations = ["Dogs bark"]\nmore = true', grammar=grammar))
    check(run(f"{NIESEN}\ntranslations = []", grammar=grammar))


def test_the_rules_of_all_three_stages_fire(run):
    assert run(f"{BELLEN}\ntranslate = true").never_fired == ("sneeze",)
    assert run(BARKING).never_fired == ()
    assert run(f"{SNEEZING}\nsentences = []").never_fired == ("clause",)


@pytest.mark.parametrize(
    ("rules", "translations"),
    [
        ("", "[]"),
        ("cough := [niesen_rel] -> [bark_rel].", '["Dogs bark"]\nmore = true'),
        ("cough := [niesen_rel] -> [bark_rel].", '["Dogs bark", "Hounds bark"]'),
    ],
)
def test_a_reject_fires_in_a_translation(run, rules, translations):
    grammar = f"{WORDS}{rules}\nreject silent := [sneeze_rel].  reject idle := [sneeze_rel, bark_rel]."
    result = run(f"{NIESEN}\ntranslations = {translations}", grammar=grammar)
    check(result)
    assert {"silent", "idle"} & set(result.never_fired) == {"idle"}


def test_a_rule_fires_in_a_reading_that_the_target_grammar_refuses(run):
    """English has no word for `sneeze_rel`."""
    assert {"sneeze", "bark"} & set(run(f"{NIESEN}\ntranslations = []").never_fired) == {"bark"}


class Endless:
    """Stands for the realisations of an MRS that has no end of them."""

    warnings = ()
    derivation = property(lambda self: self)
    daughters = ()

    def __init__(self):
        self.numbers = count(1)

    def __iter__(self):
        return self

    def __next__(self):
        self.text = f"Sentence {next(self.numbers)}"
        return self

    def explain(self):
        raise AssertionError("there are sentences")


def test_endless_results_end(run, suite, monkeypatch):
    monkeypatch.setattr(Generator, "generate", lambda *_: Endless())
    check(run(f'{BARKING}\nsentences = ["Sentence 1"]'), "2 was not expected", "...")
    check(run(f'{BARKING}\nsentences = ["Sentence 0"]\nmore = true'), "is missing")
    check(run(f'{BARKING}\nnever = ["Sentence 0"]'))
    check(run(BARKING, record=True))
    (item,) = tomllib.loads(suite.read_text())["item"]
    assert (item["sentences"], item["more"]) == ([f"Sentence {n}" for n in range(1, 26)], True)


def test_a_limit_ends_a_list_that_allows_more(run, suite, monkeypatch):
    class Limited(Endless):
        def __next__(self):
            if super().__next__().text == "Sentence 3":
                raise tfs.LimitError("too many edges")
            return self

    monkeypatch.setattr(Generator, "generate", lambda *_: Limited())
    check(run(f'{BARKING}\nsentences = ["Sentence 1", "Sentence 2"]'), "too many edges")
    result = run(BARKING, f'{BARKING}\nnever = ["Sentence 0"]', record=True)
    assert 'sentences = ["Sentence 1", "Sentence 2"]' in suite.read_text()
    assert result.passed
    (warning,) = result.warnings
    assert (warning.line, "cut short" in warning.message) == (9, True)
    assert transfer.run_suite(suite).warnings == result.warnings


def test_an_item_that_passes_and_says_something_is_not_filled_in(run):
    result = run(f'{BELLEN}\nlanguage = "de"\nround_trip = true', f"{BARKING}\nmore = true", record=True)
    assert [(item.problems, item.recorded) for item in result.items] == [((), ())] * 2


# Separate grammars

LANGUAGE = """:- use(grammar).
relation :: ARG0: entity_s.  entity_s :: {feature}: num.  num = {{one, many}}.  {name}_rel < relation.
root any := sign.
word one := ORTH: "{one}" & CONT: LISZT: [{name}_rel & ARG0: {feature}: one].
word many := ORTH: "{many}" & CONT: LISZT: [{name}_rel & ARG0: {feature}: many].
"""
BETWEEN = ":- use(mrs).  relation :: ARG0: entity_s.  hund_rel | dog_rel < relation.  :- link(HANDEL, ARG0).\n"


@pytest.fixture
def three(run, suite):
    def three(item, settings="", english="NUM"):
        suite.with_name("de.cuf").write_text(LANGUAGE.format(feature="NUM", name="hund", one="Hund", many="Hunde"))
        suite.with_name("en.cuf").write_text(LANGUAGE.format(feature=english, name="dog", one="dog", many="dogs"))
        suite.with_name("m.vpm").write_text("NUM : COUNT\n  * >> *\n")
        settings = f'source = "de.cuf"\ntarget = "en.cuf"\n{settings}'
        return run(item, settings=settings, grammar=f"{BETWEEN}[hund_rel] <=> [dog_rel].")

    return three


def test_an_item_that_goes_the_other_way_swaps_the_grammars(three):
    check(three('sentence = "Hunde"\ntranslations = ["Dogs"]\nboth_ways = true'))
    check(three('sentence = "dog"\ntranslations = ["Hund"]\nreverse = true'))


def test_the_source_parses_and_the_target_generates(three):
    check(three('sentence = "Hunde"\nparses = 1\nround_trip = true'))
    check(three('mrs = "[ RELS: < [ dog_rel LBL: h1 ARG0: i2 ] > ]"\nsentences = ["Dog", "Dogs"]'))


def test_a_vpm_maps_one_way(three):
    check(three('sentence = "Hunde"\ntranslations = ["Dogs"]', 'vpm = "m.vpm"', english="COUNT"))
    with pytest.raises(tfs.GrammarError, match="one direction only"):
        three('sentence = "dogs"\ntranslate = true\nreverse = true', 'vpm = "m.vpm"')


@pytest.mark.parametrize(
    ("item", "line", "message"),
    [
        (f'{BELLEN}\ntranslations = "Dogs bark"', 6, "in brackets"),
        (f'{BELLEN}\ntranslation = "x"\ntranslate = true', 6, "only for the reader"),
        (f"{BELLEN}\ntranslations = []\ntranslate = false", 7, "is false"),
        (f'{BELLEN}\ntranslations = []\nlanguage = "de"', 7, "is not for a sentence that is translated"),
        (f'{BELLEN}\ntranslations = ["a"]\nnever = ["a"]', 7, "also expected"),
        (f'{BELLEN}\ntranslations = ["a"]\ngrammatical = false', 6, "is to have none"),
        (f"{BELLEN}\nround_trip = true\nparses = 0", 6, "is to have none"),
        (f'{BELLEN}\nnever = ["a"]', 6, "no `input` or `translations`"),
        (f'{BELLEN}\nsentences = ["a"]', 6, "`round_trip`"),
        (f'{BELLEN}\nsource = "g.cuf"', 6, "top of the file"),
        (f"{BARKING}\nparses = 1", 7, "generates from its `mrs`"),
        (BARKING.replace('"en"', '"fr"'), 4, "can't be generated from"),
        ('input = "[a]"\nsentences = []', 6, "this item has an input"),
        ('sentences = ["a"]', 4, "an `mrs` to generate from"),
    ],
)
def test_a_fault_of_the_suite_has_its_line(run, item, line, message):
    with pytest.raises(tfs.GrammarError) as raised:
        run(item)
    assert raised.value.diagnostics[0].line == line
    assert message in str(raised.value)


# Recording


@pytest.mark.parametrize(
    ("item", "after"),
    [
        (BARKING, f'{BARKING}\nsentences = ["Dogs bark", "Hounds bark"]'),
        (f"{BELLEN}\ntranslate = true", f'{BELLEN}\ntranslate = true\ntranslations = ["Dogs bark", "Hounds bark"]'),
        (f"{BELLEN}\ntranslations = ['Hounds bark', 'x']", f"{BELLEN}\ntranslations = ['Hounds bark', \"Dogs bark\"]"),
        (
            f'{BELLEN}\nparses = 2\ntranslations = ["x"]\nmore = true',
            f'{BELLEN}\nparses = 1\ntranslations = ["Dogs bark"]\nmore = true',
        ),
    ],
)
def test_texts_are_recorded(run, suite, item, after):
    check(run(item, record=True))
    assert suite.read_text().endswith(f"[[item]]\n{after}\n")
    check(transfer.run_suite(suite))


@pytest.mark.parametrize(
    "item",
    [
        f"{BARKING}\nsentences = []",
        f'{BARKING}\nsentences = ["Dogs bark"]\nnever = ["Hounds bark"]',
        f'{SNEEZING}\nsentences = ["Dogs sneeze"]',
        f"{BELLEN}\ntranslations = []",
        f"{NIESEN}\ntranslate = true",
        'sentence = "dogs, bark"\nlanguage = "en"\nround_trip = true',
    ],
)
def test_judgements_are_not_recorded(run, suite, item):
    assert not run(item, record=True).passed
    assert suite.read_text().endswith(f"[[item]]\n{item}\n")
