"""How CUF writes names, features, strings and numbers, and how they read back."""

from __future__ import annotations

import re
import unicodedata

from tfs_base.text import printable

# Vowel signs and accents that have no composed form are letters to a linguist, but not to `\w`.
_MARKS = (
    r"\u0300-\u036f"  # combining accents
    r"\u0483-\u0489"  # Cyrillic
    r"\u0591-\u05c7"  # Hebrew
    r"\u0610-\u061a\u064b-\u065f"  # Arabic
    r"\u0900-\u0dff"  # Devanagari to Sinhala
    r"\u0e31-\u0ecd"  # Thai and Lao
    r"\u0f18-\u0fbc"  # Tibetan
    r"\u102b-\u109d"  # Myanmar
    r"\u17b4-\u17d3"  # Khmer
    r"\u1ab0-\u1aff\u1dc0-\u1dff"  # further combining accents
    r"\u200c\u200d"  # the zero-width non-joiner and joiner
    r"\u3099\u309a"  # the voicing marks of kana
)
_INITIAL = r"[^\W\d]"  # a letter or `_`
_LETTER = rf"[\w{_MARKS}]"
WORD = rf"{_INITIAL}{_LETTER}*(?:[-+]+{_LETTER}+)*"  # `-` and `+` may stand inside a word, but not at its end
_WORD = re.compile(WORD)

_CODE_POINT_ESCAPE = r"\\u(?![dD][89a-fA-F])(?P<code>[0-9a-fA-F]{4})"  # but not of a surrogate
_CHARACTER_ESCAPE = r"""\\["'\\]"""


def is_variable(word: str) -> bool:
    """Whether a bare word is a variable rather than a name.

    >>> [is_variable(w) for w in ("X", "_Rest", "_", "_dog_n_1", "名詞")]
    [True, True, True, False, False]
    """
    first = word.removeprefix("_")[:1]
    return not first.isalpha() or first.isupper() or first.istitle()


def feature_name(word: str) -> str:
    """One spelling for each feature.

    >>> feature_name("head-dtr")
    'HEAD_DTR'
    """
    return unicodedata.normalize("NFC", word.upper().replace("-", "_"))


def number_name(text: str) -> str:
    """One spelling for each number.

    >>> number_name("007"), number_name("-1.50"), number_name("2.0")
    ('7', '-1.5', '2')
    """
    whole, _, fraction = text.lstrip("-").partition(".")
    digits = whole.lstrip("0") or "0"
    fraction = fraction.rstrip("0")
    if fraction:
        digits += f".{fraction}"
    if text.startswith("-") and digits != "0":
        return f"-{digits}"
    return digits


def spell_name(name: str) -> str:
    """A type's name as a term writes it: in quotes, if it would otherwise be read as something else.

    >>> print(spell_name("non-past"), spell_name("Monday"), spell_name("a.m."))
    non-past 'Monday' 'a.m.'
    """
    if name in ("+", "-"):
        return name
    if _WORD.fullmatch(name) and not is_variable(name):
        return name
    return quote(name, "'")


def spell_feature(name: str) -> str:
    return name if _WORD.fullmatch(name) else quote(name, "'")


def quote(text: str, mark: str = '"') -> str:
    """The text between two marks, escaped so that it reads back and is safe to print."""
    escaped = text.replace("\\", "\\\\").replace(mark, "\\" + mark)
    return mark + printable(escaped) + mark


def unquote(token: str) -> str:
    r"""The text of a quoted token. A backslash escapes a quote or itself, or starts `\uXXXX`; otherwise it is kept.

    >>> print(unquote(r"'it''s \u00e9 \d'"))
    it's é \d
    """
    mark = token[-1]
    text = token[1:-1]
    if "\\" in text or mark in text:
        text = re.sub(f"{_CODE_POINT_ESCAPE}|{_CHARACTER_ESCAPE}|{mark}{mark}", _unescaped, text)
    return unicodedata.normalize("NFC", text)


def _unescaped(escape: re.Match[str]) -> str:
    if escape["code"]:
        return chr(int(escape["code"], 16))
    return escape.group()[-1]
