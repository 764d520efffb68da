"""Text to a lattice of tokens.

A text is cut into *pieces*: words, which may have `-`, `'`, `.`, `:` or `/` inside, and single marks. Pieces that touch
are also one token if the grammar knows that, as it may know *a.m.* or *3.* A mark that it has no word for is left out.
Three kinds of statement say how words are written side by side:

    contraction "im" := "in dem".                   one token for several words
    clitic "'ll" := "will".                         the end of a token for a word
    variant "an" := before("a", "[aeiou]").         a word's form when the next one starts so

A token that such a statement takes apart stays beside its parts only if it is a word itself.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import count, pairwise
from typing import NamedTuple, Protocol

import regex

from tfs.chart._cuf.affixes import key_of, plain
from tfs.chart._cuf.patterns import TimedPattern
from tfs.chart._loops import Budget
from tfs.chart._tokens import check_length, read_yy
from tfs.chart._values import Token
from tfs.internal.cuf import SpellingStatement
from tfs_base.errors import Location
from tfs_base.limits import Limits

_PIECE = regex.compile(r"\w+(?:(?:[-'.:/]|(?<=\d),(?=\d))\w+)*|[^\s\ufeff\u200b]")
_MOST_JOINED = 6  # pieces in one token
_MOST_CLITICS = 3  # on one token
_WORDLIKE_MARKS = "#%&@§‰"  # Unicode calls them punctuation, but to leave one out would change the meaning
_OPENERS = ".!?:…\"'„“”‚‘«»(¿¡"  # a capital after one of these says nothing

_Vertex = tuple[int, int]  # the piece that it stands before or in, and 0 or a number of its own
_Span = tuple[int, int]


class WrittenToken(Token):
    has_telling_case = False  # whether its capital, or its lack of one, is the word's own
    misspelling = ""  # says which variant should stand in its place


class Vocabulary(Protocol):
    def is_listed(self, form: str) -> bool: ...

    def is_matched(self, form: str) -> bool: ...


class _Part(NamedTuple):
    form: str
    characters: _Span | None
    has_telling_case: bool = False
    misspelling: str = ""


class _Step(NamedTuple):
    start: _Vertex
    end: _Vertex
    part: _Part


class Variant(NamedTuple):
    written: str
    word: str
    following: TimedPattern
    location: Location


class Tokeniser:
    def __init__(self, statements: Sequence[SpellingStatement], vocabulary: Vocabulary, limits: Limits) -> None:
        self._vocabulary = vocabulary
        self._contractions: dict[str, list[tuple[str, ...]]] = {}
        self._clitics: dict[str, list[tuple[str, ...]]] = {}
        self._variants: list[Variant] = []
        for kind, name, _language, location, solutions in statements:
            if kind == "contraction":
                self._contractions.setdefault(key_of(name), []).extend(solutions)
            elif kind == "clitic":
                self._clitics.setdefault(key_of(name), []).extend(solutions)
            elif kind == "variant":
                for word, pattern in solutions:
                    self._variants.append(Variant(name, word, TimedPattern(pattern, location, limits), location))
        variant_forms = [key_of(form) for variant in self._variants for form in (variant.written, variant.word)]
        self._respelt = {*self._contractions, *self._clitics, *variant_forms}

    def tokens(self, text: str, notation: str, budget: Budget) -> list[Token]:
        if notation == "yy":
            steps = self._given_steps(text)
        else:
            text = plain(text)
            pieces = [found.span() for found in _PIECE.finditer(text)]
            check_length(len(pieces), budget.limits)
            if (row := self._simple_row(text, pieces)) is not None:
                return row
            steps = self._steps(text, pieces)
        check_length(len(steps), budget.limits)
        return self._numbered(steps)

    def _simple_row(self, text: str, pieces: list[_Span]) -> list[Token] | None:
        """The tokens of a text that needs no lattice: no statement bears on a piece, and no pieces are joined."""
        has_both_cases = _has_both_cases(text)
        tokens: list[Token] = []
        is_opening = True
        for start, end in pieces:
            form = text[start:end]
            if self._respelt and self._may_be_respelt(form):
                return None
            if form.isalnum() or not is_mark(form) or self._is_known(form):
                token = WrittenToken(form, len(tokens), len(tokens) + 1, (start, end))
                token.has_telling_case = has_both_cases and not is_opening
                tokens.append(token)
            is_opening = form[0] in _OPENERS
        for first, last in _joinable(pieces):
            if self._is_known(text[pieces[first][0] : pieces[last][1]]):
                return None
        return tokens

    def _may_be_respelt(self, form: str) -> bool:
        return key_of(form) in self._respelt or any(_ends_in(form, clitic) for clitic in self._clitics)

    def _given_steps(self, text: str) -> list[_Step]:
        steps = []
        for token in read_yy(text):
            steps.append(_Step((token.start, 0), (token.end, 0), _Part(plain(token.form), token.characters)))
        return steps

    # Pieces

    def _steps(self, text: str, pieces: list[_Span]) -> list[_Step]:
        has_both_cases = _has_both_cases(text)
        inner_vertices = count(1)
        steps: list[_Step] = []
        single = [(number, number) for number in range(len(pieces))]
        for first, last in sorted([*single, *_joinable(pieces)]):
            start, end = pieces[first][0], pieces[last][1]
            if first < last and not self._is_known(text[start:end]):
                continue
            is_opening = first == 0 or text[pieces[first - 1][0]] in _OPENERS
            whole = _Part(text[start:end], (start, end), has_both_cases and not is_opening)
            following = next((text[a:b] for a, b in pieces[last + 1 :] if not is_mark(text[a:b])), "")
            for row in self._readings(self._checked(whole, following), following):
                vertices = [(first, 0), *[(first, next(inner_vertices)) for _ in row[1:]], (last + 1, 0)]
                steps += map(_Step, vertices, vertices[1:], row)
        return steps

    def _is_known(self, form: str) -> bool:
        if key_of(form) in self._contractions or key_of(form) in self._clitics:
            return True
        return self._vocabulary.is_listed(form) or self._vocabulary.is_matched(form)

    # Variants, contractions and clitics

    def variants_before(self, following: str) -> list[Variant]:
        return [each for each in self._variants if each.following.matches(key_of(following), whole=False)]

    def _checked(self, part: _Part, following: str) -> _Part:
        """A word can't stand where its variant must."""
        for variant in self.variants_before(following):
            if key_of(variant.word) == key_of(part.form):
                message = f'it is written "{variant.written}" before "{following}" ({variant.location})'
                return part._replace(misspelling=message)
        return part

    def why_no_variant(self, form: str) -> str:
        """For a token that is written as a variant, but hasn't been read as one."""
        for variant in self._variants:
            if key_of(variant.written) == key_of(form):
                return f'it stands for "{variant.word}" only before certain words ({variant.location})'
        return ""

    def _readings(self, part: _Part, following: str) -> list[tuple[_Part, ...]]:
        """The rows of words that a token may stand for."""
        variants = [each for each in self.variants_before(following) if key_of(each.written) == key_of(part.form)]
        rows: list[tuple[_Part, ...]] = [(_Part(variant.word, part.characters),) for variant in variants]
        return self._expansions(part, _MOST_CLITICS, rows)

    def _expansions(self, part: _Part, clitics_left: int, rows: list[tuple[_Part, ...]]) -> list[tuple[_Part, ...]]:
        key = key_of(part.form)
        for words in self._contractions.get(key, []) + self._clitics.get(key, []):
            rows.append(tuple(_Part(plain(word), part.characters) for word in words))
        if not rows and clitics_left:
            rows += self._without_clitic(part, clitics_left)
        if not rows or self._vocabulary.is_listed(part.form):
            rows.insert(0, (part,))
        distinct = {tuple(key_of(each.form) for each in row): row for row in rows}
        return list(distinct.values())

    def _without_clitic(self, part: _Part, clitics_left: int) -> Iterator[tuple[_Part, ...]]:
        assert part.characters is not None
        start, end = part.characters
        for clitic, meanings in self._clitics.items():
            length = len(part.form) - len(clitic)
            if _ends_in(part.form, clitic):
                host = part._replace(form=part.form[:length], characters=(start, start + length))
                for row in self._expansions(host, clitics_left - 1, []):
                    for words in meanings:
                        yield (*row, *[_Part(plain(word), (start + length, end)) for word in words])

    # The lattice

    def _numbered(self, steps: list[_Step]) -> list[Token]:
        """The two vertices of a mark that is left out get one number."""
        marks = [step for step in steps if is_mark(step.part.form)]
        needed = [step for step in marks if self._is_known(step.part.form)]
        vertices = sorted({vertex for step in steps for vertex in (step.start, step.end)})
        following = dict(pairwise(vertices))
        idle = set()
        for step in marks:
            is_in_word = any(other.start <= step.start and step.end <= other.end for other in needed)
            has_rival = any(other != step and other[:2] == step[:2] for other in steps)
            if not is_in_word and not has_rival and following[step.start] == step.end:
                idle.add(step)
        merged = {step.end for step in idle}
        numbers: dict[_Vertex, int] = {}
        number = -1
        for vertex in vertices:
            number += vertex not in merged
            numbers[vertex] = number
        return [_token(step, numbers) for step in sorted(steps, key=lambda step: step[:2]) if step not in idle]


def _token(step: _Step, numbers: dict[_Vertex, int]) -> Token:
    token = WrittenToken(step.part.form, numbers[step.start], numbers[step.end], step.part.characters)
    token.has_telling_case = step.part.has_telling_case
    token.misspelling = step.part.misspelling
    return token


def _has_both_cases(text: str) -> bool:
    return text not in (text.lower(), text.upper())


def _ends_in(form: str, clitic: str) -> bool:
    length = len(form) - len(clitic)
    return length > 0 and key_of(form[length:]) == clitic


def _joinable(pieces: Sequence[_Span]) -> Iterator[tuple[int, int]]:
    """The first and the last of each row of several pieces with no space in it."""
    first_touching = 0
    for last in range(1, len(pieces)):
        if pieces[last - 1][1] != pieces[last][0]:
            first_touching = last
            continue
        for first in range(max(first_touching, last - _MOST_JOINED + 1), last):
            yield first, last


def is_mark(form: str) -> bool:
    return all(unicodedata.category(each).startswith("P") and each not in _WORDLIKE_MARKS for each in form)
