"""Affixes: which stems a token may have, and by which rules.

A pattern `(!ty !ties)` of a suffix rule says that a form which ends in a letter of the set `!t` and then `y` becomes
one that ends in that letter and `ies`. To parse, patterns are undone from the outside in:

    skies  <- plural -  sky
    skies  <- plural -  skie

Only the lexicon knows which of these are stems, and only unification which rules can follow which. A language with many
affixes has exponentially many ways to take a word apart, but few forms on the way. So an `Analysis` is a graph of
forms, and a word that is being built keeps the set of forms that it may have reached. Where a grammar can tell which
rules may come before which, only those are undone under an affix.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import product, takewhile
from typing import NamedTuple

from tfs_base.limits import Limits, exceeded
from tfs_base.memo import Memo

PREFIX = "prefix"
SUFFIX = "suffix"
EITHER_END = (PREFIX, SUFFIX)

_ANALYSES_KEPT = 1_000
_LARGEST_KEPT = 100  # forms in an analysis


def folded(text: str) -> str:
    """A text as it is looked up: in small letters, with one for each capital, so that *Maße* isn't *Masse*."""
    if text.isascii():
        return text.lower()
    return unicodedata.normalize("NFC", text.replace("İ", "i").lower().replace("ς", "σ"))


class LetterSet(NamedTuple):
    """Any one of some letters. Throughout a pattern it is the same one, unless it is a wild-card."""

    name: str
    letters: str
    is_wild_card: bool = False


Letters = tuple[str | LetterSet, ...]


class Pattern(NamedTuple):
    """A stem that starts or ends in `old` has `new` in its place."""

    old: Letters
    new: Letters


class Affix(NamedTuple):
    """The spelling of one rule."""

    end: str  # PREFIX or SUFFIX
    patterns: Sequence[Pattern]


class IrregularForm(NamedTuple):
    form: str
    rule: str
    stem: str


class Step(NamedTuple):
    """A rule that leads from a form to the next one outwards."""

    rule: str
    outer: str


@dataclass(slots=True)
class Analysis:
    """The forms that a token can be made from, itself included."""

    token: str
    distances: dict[str, int]  # the fewest affixes from each form to the token
    steps: dict[str, list[Step]]


class Morphology:
    """A grammar's affix rules, by their names. All its strings are `folded`.

    `earlier` has, for each rule, those that a word may have had before it. At first that is any.
    """

    def __init__(
        self, affixes: Mapping[str, Affix], irregular: Sequence[IrregularForm], most_affixes: int, limits: Limits
    ) -> None:
        self.affixes = affixes
        self.most_affixes = most_affixes
        self._all_rules = frozenset(affixes)
        self.earlier: Mapping[str, frozenset[str]] = dict.fromkeys(affixes, self._all_rules)
        self._limits = limits
        self.analyses: Memo[tuple[str, tuple[str, ...]], Analysis] = Memo(_ANALYSES_KEPT)
        self._by_form: dict[str, list[IrregularForm]] = {}
        self._by_stem: dict[tuple[str, str], list[str]] = {}
        for each in irregular:
            self._by_form.setdefault(each.form, []).append(each)
            self._by_stem.setdefault((each.rule, each.stem), []).append(each.form)
        self._by_outer_letter: dict[tuple[str, str], list[tuple[str, str, Pattern]]] = {}
        for rule, (end, patterns) in affixes.items():
            for pattern in patterns:
                for letter in _outer_letters(pattern.new, end):
                    self._by_outer_letter.setdefault((end, letter), []).append(
                        (rule, _fixed_letters(pattern.new, end), pattern)
                    )

    def analyse(self, token: str, ends: tuple[str, ...] = EITHER_END) -> Analysis:
        """Undo the affixes at some ends of a token. The result is shared, so leave it as it is."""
        if not self.affixes:
            return Analysis(token, {token: 0}, {})
        analysis = self.analyses.get((token, ends))
        if analysis is None:
            analysis = self._new_analysis(token, ends)
            if len(analysis.distances) <= _LARGEST_KEPT:
                self.analyses.keep((token, ends), analysis)
        return analysis

    def _new_analysis(self, token: str, ends: Sequence[str]) -> Analysis:
        """Breadth first. A form has another turn if a new way to it lets further rules be undone."""
        distances = {token: 0}
        steps: dict[str, list[Step]] = {}
        tried = {token: self._all_rules}
        queue = [(token, self._all_rules, 0)]
        for form, rules, distance in queue:  # which grows meanwhile
            if distance == self.most_affixes:
                break
            for rule, stem in dict.fromkeys(self._undone(form, ends, rules)):
                steps.setdefault(stem, []).append(Step(rule, form))
                earlier = self.earlier[rule]
                if stem not in distances:
                    distances[stem] = distance + 1
                    tried[stem] = earlier
                    queue.append((stem, earlier, distance + 1))
                elif earlier is not tried[stem] and (untried := earlier - tried[stem]):
                    tried[stem] |= untried
                    queue.append((stem, untried, distance + 1))
                if len(distances) > self._limits.edges:
                    raise exceeded(self._limits, "edges", f"the affixes of {rule} give {token} too many stems")
        return Analysis(token, distances, steps)

    def _undone(self, form: str, ends: Sequence[str], rules: Container[str]) -> Iterator[tuple[str, str]]:
        """Each of some rules that gives a form, with the stem that it gives it for."""
        for irregular in self._by_form.get(form, ()):
            if irregular.rule in rules and self.affixes[irregular.rule].end in ends:
                yield irregular.rule, irregular.stem
        for rule, stem in self._by_patterns(form, ends, rules):
            if self._allows(rule, stem, form):
                yield rule, stem

    def by_any_pattern(self, form: str) -> Iterator[tuple[str, str]]:
        """The same for each pattern that fits the form, whether or not the stem may use it."""
        return self._by_patterns(form, EITHER_END, self._all_rules)

    def _by_patterns(self, form: str, ends: Sequence[str], rules: Container[str]) -> Iterator[tuple[str, str]]:
        for end in ends:
            outer = form[:1] if end == PREFIX else form[-1:]
            has_at_end = form.startswith if end == PREFIX else form.endswith
            for letter in (outer, "") if outer else ("",):
                for rule, fixed, pattern in self._by_outer_letter.get((end, letter), ()):
                    if has_at_end(fixed) and rule in rules:
                        for stem in replaced(form, pattern.new, pattern.old, end):
                            yield rule, stem

    def _allows(self, rule: str, stem: str, form: str) -> bool:
        """Whether a pattern that fits may be used. An irregular form bars them all."""
        return (rule, stem) not in self._by_stem

    def inflect(self, rule: str, stem: str) -> list[str]:
        """A stem's irregular forms if it has any, and otherwise what the last pattern that fits makes of it."""
        if (rule, stem) in self._by_stem:
            return self._by_stem[rule, stem]
        end, patterns = self.affixes[rule]
        for pattern in reversed(patterns):
            if forms := list(replaced(stem, pattern.old, pattern.new, end)):
                return forms
        return []

    def written_forms(self, rule: str, stem: str) -> list[str]:
        """What a generator makes of a stem that may have capitals. Of several forms it takes the first."""
        return [with_capitals(form, stem) for form in self.inflect(rule, folded(stem))[:1]]


class StrictMorphology(Morphology):
    """It takes a form only if it would give that very form: with `(y ies)` after `(* s)`, *skys* is no word."""

    def written_forms(self, rule: str, stem: str) -> list[str]:
        """All of them."""
        return [with_capitals(form, stem) for form in self.inflect(rule, folded(stem))]

    def _allows(self, rule: str, stem: str, form: str) -> bool:
        return form in self.inflect(rule, stem)


def with_capitals(form: str, stem: str) -> str:
    """A folded form with the capitals of its stem, in the letters that it has kept and in its first.

    >>> with_capitals("mcdonalds", "McDonald"), with_capitals("(kim", "Kim"), with_capitals("äpfel", "Apfel")
    ('McDonalds', '(Kim', 'Äpfel')
    """
    small = folded(stem)
    if small == stem or len(small) != len(stem):
        return form
    if small in form:
        return form.replace(small, stem, 1)
    kept = next((place for place, pair in enumerate(zip(small, form, strict=False)) if pair[0] != pair[1]), len(form))
    if kept:
        return stem[:kept] + form[kept:]
    return form[:1].upper() + form[1:] if stem[0].isupper() else form


def _outer_letters(letters: Letters, end: str) -> Sequence[str]:
    """What a form must start or end in for a pattern to fit. The empty string stands for anything."""
    if not letters:
        return [""]
    outer = letters[0] if end == PREFIX else letters[-1]
    return [outer] if isinstance(outer, str) else list(dict.fromkeys(outer.letters))


def before_any_set(letters: Letters) -> str:
    return "".join(map(str, takewhile(lambda letter: isinstance(letter, str), letters)))


def _fixed_letters(letters: Letters, end: str) -> str:
    """Those from the outside in, up to the first set."""
    return before_any_set(letters) if end == PREFIX else before_any_set(letters[::-1])[::-1]


def replaced(form: str, old: Letters, new: Letters, end: str) -> Iterator[str]:
    """The form with other letters at one end, if it has the old ones there."""
    rest = len(form) - len(old)
    if rest < 0:
        return
    chosen = _chosen_letters(old, form[: len(old)] if end == PREFIX else form[rest:])
    if chosen is None:
        return
    for text in _spellings(new, chosen):
        yield text + form[len(old) :] if end == PREFIX else form[:rest] + text


def _chosen_letters(letters: Letters, text: str) -> dict[str, str] | None:
    """The letter that each set stands for in a text of the same length, or None if the text doesn't fit."""
    chosen: dict[str, str] = {}
    for wanted, found in zip(letters, text, strict=True):
        if isinstance(wanted, str):
            fits = wanted == found
        else:
            fits = found in wanted.letters and (wanted.is_wild_card or chosen.setdefault(wanted.name, found) == found)
        if not fits:
            return None
    return chosen


def _spellings(letters: Letters, chosen: dict[str, str]) -> Iterator[str]:
    """There are several if a set is left that nothing has chosen from."""
    choices = [each if isinstance(each, str) else chosen.get(each.name, each.letters) for each in letters]
    for spelling in product(*choices):
        text = "".join(spelling)
        if _chosen_letters(letters, text) is not None:
            yield text


# How affixes are written


def read_letters(written: str, letter_sets: Mapping[str, LetterSet]) -> Letters:
    r"""One side of a pattern. A set is named by two characters, such as `!c`, and `\` makes the next one a letter.

    >>> read_letters(r"!cY\!c", {"!c": LetterSet("!c", "bd")})
    (LetterSet(name='!c', letters='bd', is_wild_card=False), 'y', '!', 'c')
    """
    letters: list[str | LetterSet] = []
    position = 0
    while position < len(written):
        pair = written[position : position + 2]
        if pair in letter_sets:
            letters.append(letter_sets[pair])
            position += 2
        elif pair.startswith("\\") and len(pair) == 2:
            letters += folded(pair[1])
            position += 2
        else:
            letters += folded(pair[0])
            position += 1
    return tuple(letters)
