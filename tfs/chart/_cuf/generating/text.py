"""Words to text: the tokeniser's inverse.

    does not it suit a adviser ?      ->      Doesn't it suit an adviser?

A contraction of several words is written wherever they meet. One of a single word, and a clitic, are only read, since
nothing says where they would be right. Variants follow. Then the marks are attached, and sentences get their capital.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tfs.chart._cuf.affixes import key_of
from tfs.chart._cuf.tokeniser import Tokeniser, is_mark
from tfs.chart._morphology import with_capitals
from tfs.internal.cuf import SpellingStatement

_SENTENCE_ENDS = (".", "!", "?")
_QUOTES = "\"'“”‘’«»„‚"  # which open or close, whichever is due


class TextWriter:
    def __init__(self, statements: Sequence[SpellingStatement], tokeniser: Tokeniser) -> None:
        self._tokeniser = tokeniser
        self._contractions: dict[tuple[str, ...], str] = {}
        self._clitics = {key_of(each.name) for each in statements if each.kind == "clitic"}
        for statement in statements:
            for words in statement.solutions:
                if statement.kind == "contraction" and len(words) > 1:
                    self._contractions.setdefault(tuple(map(key_of, words)), statement.name)
        self._lengths = sorted(set(map(len, self._contractions)), reverse=True)

    def text(self, forms: Sequence[str]) -> str:
        tokens = self._with_variants(list(self._contracted(_without_idle_commas(forms))))
        return self._joined(_with_sentence_capitals(tokens))

    def _contracted(self, forms: Sequence[str]) -> Iterator[str]:
        """From the left, the longest first."""
        keys = [key_of(form) for form in forms]
        position = 0
        while position < len(forms):
            rows = (tuple(keys[position : position + length]) for length in self._lengths)
            row = next((row for row in rows if row in self._contractions), None)
            yield forms[position] if row is None else _like(self._contractions[row], forms[position])
            position += len(row) if row else 1

    def _with_variants(self, tokens: list[str]) -> list[str]:
        """From the right, since a variant depends on the next word as that is written."""
        following = ""
        for position, token in reversed(list(enumerate(tokens))):
            for variant in self._tokeniser.variants_before(following):
                if key_of(variant.word) == key_of(token):
                    tokens[position] = _like(variant.written, token)
                    break
            if not is_mark(token):
                following = tokens[position]
        return tokens

    def _joined(self, tokens: Sequence[str]) -> str:
        text = ""
        follows_opening = True
        is_quoting = False
        for before, token in pairwise(["", *tokens]):
            if token == "." and before.endswith(".") and not is_mark(before):  # an abbreviation's point does for both
                continue
            if token in _QUOTES:
                is_quoting = not is_quoting
                opens = is_quoting
            else:
                opens = token in "¿¡" or unicodedata.category(token[0]) == "Ps"
            leans_left = not opens and self._leans_left(token)
            text += token if follows_opening or leans_left else f" {token}"
            follows_opening = opens
        return text

    def _leans_left(self, token: str) -> bool:
        """Marks do, but for dashes. So does the word *'s*, if a clitic is spelt like it."""
        if is_mark(token):
            return unicodedata.category(token[0]) != "Pd"
        return key_of(token) in self._clitics and not token[0].isalnum()


def _like(written: str, word: str) -> str:
    """What stands for a word has its capital."""
    return with_capitals(written, word) if written.islower() else written


def _with_sentence_capitals(tokens: Sequence[str]) -> list[str]:
    written = []
    starts_sentence = True
    for token in tokens:
        written.append(token[0].upper() + token[1:] if starts_sentence else token)
        starts_sentence = token in _SENTENCE_ENDS or (starts_sentence and is_mark(token))
    return written


def _without_idle_commas(forms: Sequence[str]) -> list[str]:
    """A phrase that is set off by commas needs none at either end of a sentence, or before another mark that closes."""
    kept: list[str] = []
    for form in filter(None, forms):
        if kept[-1:] == [","] and form in (",", ";", ":", ")", *_SENTENCE_ENDS):
            kept.pop()
        if form != "," or (kept and kept[-1] not in _SENTENCE_ENDS):
            kept.append(form)
    return kept[:-1] if kept[-1:] == [","] else kept
