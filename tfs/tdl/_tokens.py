"""TDL's tokens. They are plain strings, cut by one call of a regular expression, and told apart by how they start.

>>> Passage(Source("g.tdl", 'noun := head & [ CASE #c, FORM "x" ]. ; a comment')).tokens()[:12]
['noun', ':=', 'head', '&', '[', 'CASE', '#c', ',', 'FORM', '"x"', ']', '.']

Cutting never fails: a character that starts no token is a token by itself, and a parser will say what it expected.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import cache, cached_property

from tfs.tdl._comments import flatten_comments
from tfs.tdl._steps import DEFAULTS_MESSAGE
from tfs_base.errors import Diagnostic, Location, Source

END = ""
"""The token after the last one."""

NOT_A_NAME = frozenset([*"""!"#$%&'(),./:;<=>[]^|“”„’‘""", END])
"""A token is the name of a type or a feature unless `token[:1]` is one of these."""

TYPOGRAPHIC_APOSTROPHES = ("’", "‘")
"""A token that starts with one is a 'symbol as a word processor writes it, unless the grammar has such a name."""

_LOOKAHEAD = 3  # parsers may look so many tokens past the end without testing for it
_QUOTED_LENGTH = 40  # characters of a token that a message shows

_TYPOGRAPHIC_QUOTES = "“”„"
_DOUBLE_QUOTES = f'"{_TYPOGRAPHIC_QUOTES}'
_SYMBOL_QUOTES = "'’‘"
_DOCSTRING_QUOTES = 3  # at each end

# TdlRfc forbids $ % ' ( ) = | ! and / in a name. ACE doesn't, so they are read wherever they can mean nothing else.
_FIRST_LETTER = r"""[^\s!"#$%&'(),./:;<=>\[\]^|“”„\ufeff]"""
_LETTER = r"""[^\s!"#&,./:;<>\[\]^“”„\ufeff]"""
_PERSISTENCE = rf"""[lLpP] (?: \s*["\#\[<] | \s+{_FIRST_LETTER} )"""
_NAME = rf"""
    {_FIRST_LETTER} {_LETTER}*+
    (?: ! (?!\s*>) {_LETTER}*+                              # not the end of a difference list
      | / (?!{_PERSISTENCE}) {_LETTER}++                    # not a default, as in `bool/l +`
    )*+
"""

_BLANK = r"[\s\ufeff]+ | ;[^\n]* | \#\|.*?\|\#"
_PARENTHESES = r"\( (?:[^)\\]|\\.)*+ \)"
_LITERAL = rf"""
    \"\"\" (?:[^"\\]|\\.|"(?!""))*+ \"\"\"                  # a docstring
  | "(?!"") (?:[^"\\]|\\.)*+ "                              # a string
  | [“”„] [^\s"&,.\[\]<>]{{0,80}}? (?=\s*:[=+<]\s)          # no string, but the end of a name that is being defined
  | [“”„]{{3}} .*? [“”]{{3}}                                # a docstring in typographic quotes
  | [“”„] (?:[^“”"\\]|\\.)*+ [“”"]                          # a string in typographic quotes
  | \^ (?:[^$\\\n]|\\.)*+ \$                                # ^a regular expression$
  | %\s*(?i:prefix|suffix) (?:(?:{_BLANK})*+{_PARENTHESES})+    # affix patterns: %suffix (!s !ss) (ss sses)
  | %\s*\( (?:[^()\\]|\\.|{_PARENTHESES})*+ \)              # a letter-set or wild-card: %(letter-set (!s abc))
"""
_TOKEN = rf"""
    (?: {_BLANK} )*+                                        # blanks and comments, which are skipped
    (?P<token>
        [&,\[\]>] | :[=+<] | <!? | !> | \.\.\. | \.         # punctuation
      | [\#'’‘:]? {_NAME}                                   # a name, #tag, 'symbol or :keyword
      | {_LITERAL}
      | \#\|.* | \"\"\".*                                   # a comment or docstring that is never closed
      | .                                                   # anything else
      | \Z
    )
"""


@cache
def _token_pattern() -> re.Pattern[str]:
    """Compiled on first use, since a grammar that comes from the cache may never need it."""
    return re.compile(_TOKEN, re.DOTALL | re.VERBOSE)


class Passage:
    """A stretch of TDL: a file, a block in a configuration, or a term that a user typed.

    Tokens are known by their numbers in the passage. Their positions are found only for a message.
    """

    def __init__(self, source: Source, start: int = 0, end: int | None = None) -> None:
        self.source = source
        self.start = start
        self.end = len(source.text) if end is None else end

    def tokens(self) -> list[str]:
        """The tokens, and then `END` a few times."""
        tokens: list[str] = _token_pattern().findall(self._text(), self.start, self.end)
        tokens += [END] * _LOOKAHEAD
        return tokens

    def tokens_from(self, token: int) -> Iterator[str]:
        """A token and those after it, lazily."""
        return (found["token"] for found in _token_pattern().finditer(self._text(), self.offset(token), self.end))

    def _text(self) -> str:
        return flatten_comments(self.source.text, self.start, self.end, opaque=_LITERAL)

    @cached_property
    def _offsets(self) -> list[int]:
        return [found.start("token") for found in _token_pattern().finditer(self._text(), self.start, self.end)]

    def placed_tokens(self) -> list[tuple[str, int]]:
        """Each token with its offset."""
        found = _token_pattern().finditer(self._text(), self.start, self.end)
        return [(each["token"], each.start("token")) for each in found]

    def offset(self, token: int) -> int:
        return self._offsets[min(token, len(self._offsets) - 1)]

    def location(self, token: int) -> Location:
        """Where a token starts. The end of a file is just after its last visible character."""
        return Location(self.source, min(self.offset(token), self._visible_length))

    @cached_property
    def _visible_length(self) -> int:
        return len(self.source.text.rstrip())


class UnexpectedToken(Exception):
    """A syntax error at the token with this index. Parsers turn it into a diagnostic; it never reaches a user."""

    def __init__(self, index: int, wanted: str) -> None:
        self.index = index
        self.wanted = wanted

    def diagnostic(self, passage: Passage, tokens: list[str]) -> Diagnostic:
        token = tokens[self.index]
        place = passage.location(self.index)
        if token.startswith("#|"):
            return place.error("this comment is never closed with |#")
        if token == "/":
            return place.error(DEFAULTS_MESSAGE, hint="of the DELPH-IN processors only the LKB has them")
        if token.startswith(('"', "“")) and not is_string(token) and not is_docstring(token):
            return place.error("this string is never closed")
        found = "the end" if token == END else f"`{token[:_QUOTED_LENGTH]}`"
        previous = tokens[self.index - 1]
        hint = DEFAULTS_MESSAGE if "/" in previous and previous[0] not in NOT_A_NAME else ""
        return place.error(f"expected {self.wanted}, but found {found}", hint=hint)


def is_tag(token: str) -> bool:
    return len(token) > 1 and token[0] == "#" and token[1] != "|"


def is_affix(token: str) -> bool:
    return token.startswith("%") and token.endswith(")") and not is_letter_set(token)


def is_letter_set(token: str) -> bool:
    """Whether a token declares a letter-set or a wild-card, for affix patterns to use."""
    return token.startswith("%") and token[1:].lstrip().startswith("(")


def is_docstring(token: str) -> bool:
    if len(token) < 2 * _DOCSTRING_QUOTES:
        return False
    ends = token[:_DOCSTRING_QUOTES] + token[-_DOCSTRING_QUOTES:]
    return not ends.strip('"') or not ends.strip(_TYPOGRAPHIC_QUOTES)


def docstring_text(token: str) -> str:
    """A backslash escapes only a quotation mark or another backslash here, since documentation may hold TeX."""
    return re.sub(r'\\(?P<escaped>["\\])', r"\g<escaped>", token[_DOCSTRING_QUOTES:-_DOCSTRING_QUOTES])


def is_annotation(token: str) -> bool:
    """Whether a token may stand within a definition and says nothing about its structure."""
    return is_docstring(token) or is_affix(token)


def is_string(token: str) -> bool:
    """Whether a token is a "string", a 'symbol or a ^regular expression$, all of which stand for strings."""
    if len(token) < 2 or token.startswith('"""'):
        return False
    first = token[0]
    return first in _DOUBLE_QUOTES or first in _SYMBOL_QUOTES or first == "^"


def string_text(token: str) -> str:
    r"""The string that a token stands for.

    >>> [string_text(token) for token in (r'"a \"b\""', "'symbol", "^a+$")]
    ['a "b"', 'symbol', '^a+$']
    """
    if token[0] == "^":
        return token
    if token[0] in _SYMBOL_QUOTES:
        return token[1:]
    text = token[1:-1]
    if "\\" in text:
        return re.sub(r"\\(?P<escaped>.)", r"\g<escaped>", text, flags=re.DOTALL)
    return text
