"""Each row of the bundled grammar's tables works in a sentence, in each direction that its arrow allows."""

import csv
from functools import cache
from itertools import islice

import pytest

import transfer
from tests.paths import ROOT

LEXICON = ROOT / "cuf_parser/grammars/verbmobil/lexicon"
SEARCHED = 60  # translations of one sentence


@cache
def translator(source):
    return transfer.translator("verbmobil", reverse=source == "en")


def rows(table):
    with open(LEXICON / f"{table}.tsv", encoding="utf-8", newline="") as file:
        lines = [line for line in file if not line.startswith("#")]
    return list(csv.DictReader(lines, delimiter="\t", restval=""))


def translations(source, text):
    return (each.text.lower() for each in islice(translator(source).translate(text), SEARCHED))


def failures(table, german, english, *, german_word=lambda row: row["de"]):
    """The sentences whose translations all lack the row's other word. `german` and `english` make them of a row."""
    failed = []
    for row in rows(table):
        if row["way"] != "<-" and not any(row["en"].lower() in text for text in translations("de", german(row))):
            failed.append(german(row))
        if row["way"] != "->" and not any(german_word(row).lower() in t for t in translations("en", english(row))):
            failed.append(english(row))
    return failed


def test_nouns():
    def german(row):
        return row["de"] if row["kind"] in ("calendar", "near_day", "routine") else f"{row['gender']} {row['de']}"

    def english(row):
        return row["en"] if row["kind"] in ("calendar", "near_day", "routine") else f"the {row['en']}"

    assert failures("nouns", german, english) == []


def test_adjectives():
    def is_of_people(row):
        return row["sort"] == "human_s"

    def german(row):
        if row["use"] == "attribute":
            return f"die {row['de']}e Konferenz"
        return f"{'ich bin' if is_of_people(row) else 'das ist'} {row['de']}"

    def english(row):
        if row["use"] == "attribute":
            return f"the {row['en']} conference"
        return f"{'I am' if is_of_people(row) else 'that is'} {row['en']}"

    assert failures("adjectives", german, english) == []


def test_formulae():
    def spelt_out(row):
        return row | {"en": row["en"].replace("do not", "don't").replace("let us", "let's")}

    for row in map(spelt_out, rows("formulae")):
        if row["way"] != "<-":
            assert any(row["en"].lower() in text for text in translations("de", row["de"])), row
        assert any(row["de"].lower() in text for text in translations("en", row["en"])), row


def test_adverbs():
    def german(row):
        return f"{row['de']} arbeiten Sie" if row["class"] == "question" else f"Sie können {row['de']} arbeiten"

    def english(row):
        place = row["en_class"] or row["class"]
        if place == "question":
            return f"{row['en']} do you work"
        if place in ("comment", "opening"):
            return f"{row['en']} you can work"
        return f"you can {row['en']} work" if place in ("middle", "particle") else f"you can work {row['en']}"

    assert failures("adverbs", german, english) == []


# What may follow a verb of each English frame. `{object}` is of the row's sort, and `{word}` its particle.
COMPLEMENTS = {
    "intransitive": "",
    "transitive": "{object}",
    "ditransitive": "me {object}",
    "phrasal": "{word}",
    "phrasal_object": "{object} {word}",
    "object_and_word": "{object} {word}",
    "prepositional": "{word} {object}",
    "resembling": "{word} {object}",
    "two_objects": "{object} {word} the plan",
    "clausal": "that he works",
    "object_and_clause": "me that he works",
    "infinitival": "to work",
    "linking": "good",
    "object_and_state": "{object} free",
    "it_and_object": "it {object}",
    "it_and_preposition": "it {word} {object}",
}
OF_SORT = {
    "human_s": "the student",
    "concrete_s": "the cake",
    "event_s": "the seminar",
    "time_s": "the hour",
    "temp_point_s": "ten o'clock",
    "occasion_s ; duration_s": "the hour",
}
AGENTS = ("", "agent_s ; event_s", "concrete_s", "human_s")


def sentences_with(row):
    subject = "he" if row["subject"] in AGENTS else "the seminar"
    fillers = {"object": OF_SORT.get(row["object"], "the plan"), "word": row["en_with"]}
    for frame in row["en_frame"].split(" & ")[0].strip("()").split(" ; "):
        yield f"{subject} must {row['en']} {COMPLEMENTS[frame].format(**fillers)}"


@pytest.mark.parametrize("row", [row for row in rows("verbs") if row["way"] != "->"], ids=lambda row: row["en"])
def test_verbs(row):
    infinitive = row["de_particle"] + row["de"]
    for sentence in sentences_with(row):
        german = next((text for text in translations("en", sentence) if infinitive in text), None)
        assert german, sentence
        if row["way"] != "<-":
            assert any(row["en"] in text for text in translations("de", german)), german


def test_numbers_count_and_tell_the_time_and_the_date():
    for row in rows("numbers"):
        english, ordinal = row["hyphenated"] or row["en"], row["hyphenated_ordinal"] or row["en_ordinal"]
        pairs = []
        if row["count"]:
            pairs.append((f"{row['de']} Tage", f"{english} days"))
        if row["hour"]:
            pairs.append((f"um {row['de']}", f"at {english}"))
        if row["ordinal"]:
            pairs.append((f"am {row['de_ordinal']}en Mai", f"on the {ordinal} of May"))
        for german, translation in pairs:
            assert next(translations("de", german)) == f"{translation.lower()}."
            assert next(translations("en", translation)) == f"{german.lower()}."
