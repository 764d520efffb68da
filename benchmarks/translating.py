"""Sentences through the bundled grammar, each timed once. Run as a program, it prints a `Timing` for each direction.

It needs a process of its own. A sentence's words must be new to the translator, as a user's are, and the cycle
collector must not have the other benchmarks' objects to visit.
"""

from __future__ import annotations

import json
import random
import time
import tomllib
from statistics import mean, median
from typing import NamedTuple

from delphin.codecs import simplemrs
from harness import DATA, SHARED

import transfer

DIRECTIONS = {"de": "German to English", "en": "English to German"}
LOAD_BOTH = "import transfer; transfer.translator('verbmobil'); transfer.translator('verbmobil', reverse=True)"

_UTTERANCES = 200
_LENGTHS = range(3, 9)  # in words
_DECODINGS = 10  # before each sentence, so that a busy spell of the machine hits both alike


class Sentence(NamedTuple):
    text: str
    context: list[str]


class Timing(NamedTuple):
    sentence: float  # the median seconds of those that have a translation
    decoding: float  # the mean seconds of one MRS
    translated: int

    @property
    def ratio(self) -> float:
        return self.sentence / self.decoding


def german() -> list[Sentence]:
    cases = tomllib.loads((SHARED / "cases/sentences/verbmobil.toml").read_text(encoding="utf-8"))["case"]
    contexts = {case["text"]: case.get("context", []) for case in cases if case.get("from", "de") == "de"}
    return [Sentence(text, context) for text, context in contexts.items()]


def english() -> list[Sentence]:
    rows = [line.split("\t") for line in (DATA / "mrs/erg/vm6.tsv").read_text(encoding="utf-8").splitlines()]
    texts = list(dict.fromkeys(row[1] for row in rows if len(row[1].split()) in _LENGTHS))
    return [Sentence(text, []) for text in random.Random(0).sample(texts, _UTTERANCES)]


def timing(translator: transfer.Translator, sentences: list[Sentence]) -> Timing:
    """A sentence's time includes freeing its charts."""
    mrss = (DATA / "mrs/erg/vm6.mrs").read_text(encoding="utf-8").splitlines()
    chooser = random.Random(0)
    ours, peers = [], []
    for text, context in sentences:
        lines = chooser.sample(mrss, _DECODINGS)
        start = time.process_time()
        for line in lines:
            simplemrs.decode(line)
        middle = time.process_time()
        is_translated = next(translator.translate(text, context=context), None) is not None
        end = time.process_time()
        peers.append((middle - start) / _DECODINGS)
        if is_translated:
            ours.append(end - middle)
    return Timing(median(ours), mean(peers), len(ours))


if __name__ == "__main__":
    from_german = timing(transfer.translator("verbmobil"), german())
    from_english = timing(transfer.translator("verbmobil", reverse=True), english())
    print(json.dumps({"de": from_german, "en": from_english}))
