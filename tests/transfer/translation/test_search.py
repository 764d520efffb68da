"""Which candidates are tried, in what order, and at what cost."""

from collections import Counter
from itertools import islice

import pytest

import tfs
import tfs.chart
import transfer
from tests.transfer.translation.samples import (
    AMBIGUOUS,
    ASSUMING,
    BIKE,
    BIKES,
    BILINGUAL,
    CAR,
    ENDLESS,
    extended,
    plain,
)
from transfer.internal.translation import in_turns


@pytest.fixture(scope="module")
def german():
    return transfer.translator(BILINGUAL)


@pytest.fixture
def work(monkeypatch):
    """Counts the calls of each stage, and the results that are asked of it."""
    counts = Counter()

    def count(class_, method, name):
        original = getattr(class_, method)

        def counted(*arguments, **keywords):
            counts[name] += 1
            return original(*arguments, **keywords)

        monkeypatch.setattr(class_, method, counted)

    count(tfs.chart.Parses, "__next__", "parses")
    count(transfer.Transfer, "readings", "transfers")
    count(transfer.Readings, "__next__", "readings")
    count(tfs.chart.Generator, "generate", "generations")
    count(tfs.chart.Realisations, "__next__", "realisations")
    return counts


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [
        (CAR, ["Kim drives the car"]),
        (BIKE, BIKES),
        ("Kim fährt das Auto am Montag.", ["Kim drives the car on Monday"]),
        ("Kim fährt das Auto im Mai.", ["Kim drives the car in May"]),
        ("Kim fährt das Auto im Montag.", []),
    ],
)
def test_the_target_grammar_picks_words_and_refuses_readings(german, sentence, expected):
    assert plain(german.translate(sentence)) == expected


def test_the_other_way_round():
    english = transfer.translator(BILINGUAL, reverse=True)
    assert plain(english.translate("Kim rides the bicycle in May.")) == ["Kim fährt das Rad im Mai"]


def test_the_first_translation_costs_one_candidate(tmp_path, work):
    translations = transfer.translator(extended(tmp_path, AMBIGUOUS)).translate("Kim fährt das Wagen.")
    assert not work
    next(translations)
    assert work == dict.fromkeys(["parses", "transfers", "readings", "generations", "realisations"], 1)


@pytest.mark.parametrize(("word", "transfers"), [("Wagen", 1), ("Roller", 2)])
def test_equal_mrss_are_worked_on_once(tmp_path, work, word, transfers):
    """There are two parses, and each has a reading with `drive` and one with `ride`."""
    list(transfer.translator(extended(tmp_path, AMBIGUOUS)).translate(f"Kim fährt das {word}."))
    assert (work["transfers"], work["generations"]) == (transfers, 2)


def test_a_parse_that_leads_nowhere_gives_way_to_the_next(tmp_path):
    (found,) = transfer.translator(extended(tmp_path, AMBIGUOUS)).translate("Kim fährt das Laster.")
    assert plain([found.text]) == ["Kim drives the lorry"]
    assert "lastwagen_rel" in [ep.predicate for ep in found.parse.mrs.rels]
    assert "untranslated: laster_rel" in found.explain()


def test_each_text_comes_once(tmp_path):
    additions = """
    :- language(en).   auto_rel < plain_rel.   word car_2 := entry("car", n, car, auto_rel).
    :- transfer(de, en).   [auto_rel] -> [auto_rel].
    """
    assert plain(transfer.translator(extended(tmp_path, additions)).translate(CAR)) == ["Kim drives the car"]


def test_an_untranslated_relation_is_expressed_only_if_it_is_shared(tmp_path):
    additions = """
    taxi_rel < plain_rel.   word taxi := entry("taxi", n, car, taxi_rel).
    :- language(de).   gift_rel < plain_rel.   word gift := entry("Gift", n, car, gift_rel).
    :- language(en).   gift_rel < plain_rel.   word gift := entry("gift", n, car, gift_rel).
    """
    translator = transfer.translator(extended(tmp_path, additions))
    assert plain(translator.translate("Kim fährt das Taxi.")) == ["Kim drives the taxi"]
    poison = translator.translate("Kim fährt das Gift.")
    assert list(poison) == []
    assert poison.explain().startswith("transfer failed for parse 1, reading 1:\n  untranslated: gift_rel")


@pytest.mark.parametrize(("answer", "expected", "assumed"), [(None, BIKES, 1), (True, BIKES, 0), (False, [], 0)])
def test_assumptions_are_settled_as_in_transfer(tmp_path, answer, expected, assumed):
    translator = transfer.translator(extended(tmp_path, ASSUMING))
    found = list(translator.translate("Kim fährt das Mofa.", evaluate=lambda _assumption: answer))
    assert plain(found) == expected
    assert all(len(each.reading.assumptions) == assumed for each in found)


def test_the_context_and_calls_reach_the_rules(tmp_path):
    additions = """
    racing < top.
    :- language(en).   racer_rel < plain_rel.   word racer := entry("racer", n, car, racer_rel).
    :- transfer(de, en).   [auto_rel & ARG0: X] if [racing, call(is_fast, X)] -> [racer_rel].
    """
    translator = transfer.translator(extended(tmp_path, additions))

    def best(context, is_fast):
        return plain(translator.translate(CAR, context=context, calls={"is_fast": lambda _car: is_fast}))[0].split()[-1]

    assert [best(["racing"], True), best(["racing"], False), best([], True)] == ["racer", "car", "car"]
    assert len(list(translator.translate(CAR, context=["racing"], calls={"is_fast": bool}, strategy="all"))) == 2
    with pytest.raises(tfs.GrammarError, match="racnig"):
        translator.translate(CAR, context=["racnig"])


def test_an_error_hides_no_later_candidate_and_is_kept(tmp_path):
    translations = transfer.translator(extended(tmp_path, ENDLESS)).translate("Kim fährt das Karren.")
    (found,) = translations
    assert plain([found]) == ["Kim drives the car"]
    assert [error.limit for error in translations.errors] == [error.limit for error in found.errors] == ["rounds"]
    assert "limit rounds" in found.explain()


def test_an_error_is_raised_if_there_is_no_translation(tmp_path):
    translations = transfer.translator(extended(tmp_path, ENDLESS)).translate("Kim fährt das Karre.")
    assert translations.explain().startswith("transfer failed for parse 1:")
    with pytest.raises(tfs.LimitError, match="rounds"):
        next(translations)


def test_the_limit_counts_candidates_in_a_row(tmp_path):
    """Laster has three candidates: the incomplete reading of one parse, and the two readings of the other."""
    path = extended(tmp_path, AMBIGUOUS)
    assert len(list(transfer.translator(path, limits=tfs.Limits(candidates=2)).translate("Kim fährt das Laster."))) == 1
    with pytest.raises(tfs.LimitError, match="limit candidates = 1;"):
        next(transfer.translator(path, limits=tfs.Limits(candidates=1)).translate("Kim fährt das Laster."))


def test_many_realisations_of_one_reading_do_not_hide_the_next(tmp_path):
    cars = "".join(f'word car_{n} := entry("car{n}", n, car, car_rel).\n' for n in range(40))
    additions = f""":- language(en).  {cars}  van_rel < plain_rel.  word van := entry("van", n, car, van_rel).
    :- transfer(de, en).  [auto_rel] -> [van_rel]."""
    words = [text.split()[-1] for text in plain(transfer.translator(extended(tmp_path, additions)).translate(CAR))]
    assert (words.index("van"), len(set(words))) == (10, 42)


def test_only_so_many_streams_wait_for_their_turn():
    begun = []

    def stream(number):
        begun.append(number)
        yield from (f"{number}.{n}" for n in range(25))

    texts = in_turns(map(stream, range(30)), str)
    first = list(islice(texts, 80))
    assert begun == list(range(4))
    assert len({*first, *texts}) == 30 * 25
