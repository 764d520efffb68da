"""Taking a token apart, against brute force, which puts every row of affixes on every stem."""

import random
from itertools import product
from typing import NamedTuple

import pytest

from tests.tfs.chart.cuf.samples import ANY_WORD, parser, shapes
from tfs.chart._processor import ready_grammar_of

CATEGORIES = "stuv"
STEMS = {"ab": "s", "ba": "t", "aab": "s"}


class Rule(NamedTuple):
    name: str
    takes: list
    gives: str | None  # with none, the word keeps its category
    prefix: str
    old_end: str
    new_end: str

    def text(self):
        signs = f"DTRS: [CAT: ({' ; '.join(self.takes)})]" + (f" & CAT: {self.gives}" if self.gives else "")
        affixes = f' & prefix("", "{self.prefix}") & suffix("{self.old_end}", "{self.new_end}")'
        return f"lexical {self.name} := {signs}{affixes if any(self[3:]) else ''}."


def random_rules(seed):
    rng = random.Random(seed)
    rules = []
    for number in range(5):
        takes = rng.sample(CATEGORIES[:3], rng.choice([1, 1, 2]))
        gives = rng.choice([None, *(each for each in CATEGORIES * 2 if each not in takes)])
        spelling = rng.choice(["", "", "b"]), rng.choice(["", "", "a", "b"]), rng.choice(["", "a", "b", "ab"])
        rules.append(Rule(f"r{number}", takes, gives, *spelling))
    return rules


def brute_force(rules):
    """The derivations of each form."""
    found = {}
    words = [(stem, category, stem, ()) for stem, category in STEMS.items()]
    for form, category, derivation, used in words:  # which grows meanwhile
        found.setdefault(form, []).append(derivation)
        for rule in rules:
            if rule not in used and category in rule.takes and form.endswith(rule.old_end):
                new_form = rule.prefix + form.removesuffix(rule.old_end) + rule.new_end
                words.append((new_form, rule.gives or category, f"{rule.name}({derivation})", (*used, rule)))
    return found


@pytest.mark.parametrize("seed", range(40))
def test_words_are_those_of_brute_force(seed):
    rules = random_rules(seed)
    words = [f'word {stem} := ORTH: "{stem}" & CAT: {category}.' for stem, category in STEMS.items()]
    chart = parser("\n".join([ANY_WORD, *words, *map(Rule.text, rules)]))
    expected = brute_force(rules)
    short_forms = ["".join(letters) for length in range(1, 5) for letters in product("ab", repeat=length)]
    for form in sorted({*expected, *short_forms} - {""}):
        assert shapes(chart, form) == sorted(expected.get(form, [])), form


def test_under_an_affix_only_the_rules_that_can_precede_it_are_undone():
    chart = parser(
        ANY_WORD
        + """lexical agent  := DTRS: [CAT: s] & CAT: t & suffix("", "er").
        lexical unmarked := DTRS: [CAT: t] & CAT: u.
        lexical plural := DTRS: [CAT: u] & CAT: v & suffix("", "s")."""
    )
    morphology = ready_grammar_of(chart).grammar.morphology
    assert morphology.analyse("bakers").distances == {"bakers": 0, "baker": 1, "bak": 2}
    assert morphology.analyse("bakser").distances == {"bakser": 0, "baks": 1}
    assert morphology.analyse("bakers") is morphology.analyse("bakers")
