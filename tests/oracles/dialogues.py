"""How many utterances of real dialogues the bundled grammar translates, and how many still parse when shuffled.

The grammar was written with vm6 at hand. vm32 is kept for measuring.
"""

import random
import sys

import transfer
from tests.paths import SHARED

FEWEST_WORDS, MOST_WORDS = 3, 8
FEWEST_SHUFFLED = 5
LEAST_TRANSLATED = 0.4
MOST_PARSED_SHUFFLED = 0.1


def utterances(corpus):
    lines = (SHARED / f"data/mrs/erg/{corpus}.tsv").read_text(encoding="utf-8").splitlines()
    texts = sorted({line.split("\t")[1] for line in lines})
    return [text for text in texts if FEWEST_WORDS <= len(text.split()) <= MOST_WORDS]


def shuffled(text, chance):
    words = text.split()
    while words == text.split():
        chance.shuffle(words)
    return " ".join(words)


def is_good_enough(corpus, translator):
    texts = utterances(corpus)
    translated = sum(next(translator.translate(text), None) is not None for text in texts)
    chance = random.Random(1)
    jumbles = [shuffled(text, chance) for text in texts if len(text.split()) >= FEWEST_SHUFFLED]
    parsed = sum(next(translator.parser.parse(jumble), None) is not None for jumble in jumbles)
    print(f"{corpus}: {translated} of {len(texts)} translated, {parsed} of {len(jumbles)} parse when shuffled")
    return translated >= LEAST_TRANSLATED * len(texts) and parsed <= MOST_PARSED_SHUFFLED * len(jumbles)


def main():
    translator = transfer.translator("verbmobil", reverse=True)
    verdicts = [is_good_enough(corpus, translator) for corpus in ("vm6", "vm32")]
    return not all(verdicts)


if __name__ == "__main__":
    sys.exit(main())
