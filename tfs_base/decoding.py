"""Bytes to text, as people save it: byte-order marks, `coding:` comments, line ends and composed letters.

A comment on one of the first two lines can declare an encoding, and it can also just talk about one:

    ;;; -*- Mode: TDL; Coding: euc-jp -*-       a declaration
    % coding: latin-1                           a declaration
    # vim: set fileencoding=latin-1             a mention
    ;;; Case encoding: Latin style              a mention

A declaration is binding, and an unknown name in it is an error. A mention is believed only if it names an encoding and
nothing speaks against that: neither the user, nor bytes that are plainly UTF-8.
"""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from tfs_base.errors import Diagnostic, GrammarError, Location, Source

_MARKS = [
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
]


_COMMENT_START = re.compile(rb"[ \t]*(?:[%;#]+\|?|/\*+)[ \t]*")  # in CUF, TDL or a data file
_CODING = re.compile(
    rb"""(?<![a-z]) (?P<prefix> [a-z]*? ) coding[:=] [ \t]*
         (?P<name> [-\w.]+? )
         (?: -unix | -dos | -mac )?       # Emacs adds the line ends to the name
         (?: (?=-\*-) | (?! [-\w] ) )""",
    re.IGNORECASE | re.VERBOSE,
)
_STRETCH = 4_000  # characters
_HEAD = 1_000  # bytes within which a `coding:` comment is sought
_WITH_LISP_COMMENTS = (".tdl", ".mtr", ".vpm", ".lsp", ".lisp", "script")  # the endings of such files' names
# A semicolon is no comment within a string, and may be none in a regular expression or an affix pattern.
_LISP_COMMENT = re.compile(rb'(?<![^\r\n])(?P<code>(?:[^\r\n;"^%\\]|"[^\r\n"\\]*+")*+)(?P<comment>;[^\r\n]*)')
_EMACS_NAMES = {"iso-latin-1": "latin-1", "euc-japan": "euc-jp", "japanese-iso-8bit": "euc-jp", "mule-utf-8": "utf-8"}


UNDECODABLE_HINT = "name the encoding in a first-line comment (coding: latin-1, coding: euc-jp) or with --encoding"


def tidy(text: str) -> str:
    """Unix line ends, composed letters and no byte-order mark."""
    text = text.removeprefix("\ufeff")
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if text.isascii() or all(unicodedata.is_normalized("NFC", stretch) for stretch in _stretches(text)):
        return text
    return "".join([unicodedata.normalize("NFC", stretch) for stretch in _stretches(text)])


def _stretches(text: str) -> Iterator[str]:
    """Whole lines, a few at a time. One doubtful letter makes normalising slow for all the text that comes with it."""
    start = 0
    while start < len(text):
        end = text.find("\n", start + _STRETCH) + 1 or len(text)
        yield text[start:end]
        start = end


def encoding_of(head: bytes, name: str, fallback: str | None) -> str:
    """What a file's first bytes say: a byte-order mark, else a `coding:` comment, else the fallback."""
    if shown := _shown_by_first_bytes(head):
        return shown
    declared = _declaration(head, fallback)
    encoding = declared.encoding if declared else fallback or "utf-8"
    encoding = _EMACS_NAMES.get(encoding, encoding)
    try:
        b"\n\n\n\n".decode(encoding, "replace")
    except (LookupError, ValueError):
        message = f"unknown encoding {encoding}"
        fault = Diagnostic(message, name, declared.line, 1) if declared else Diagnostic(message, name)
        raise GrammarError(fault) from None
    return encoding


def _shown_by_first_bytes(head: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) < 2:
        return None
    first, second = head[:2]  # without a mark, UTF-16 shows in the zero byte of an ASCII character
    if first == 0 and second != 0:
        return "utf-16-be"
    if first != 0 and second == 0:
        return "utf-16-le"
    return None


class _Declaration(NamedTuple):
    encoding: str
    line: int


def _declaration(head: bytes, fallback: str | None) -> _Declaration | None:
    """What the comments on the first two lines declare or, failing that, credibly mention."""
    mentions = []
    for line, text in enumerate(head[:_HEAD].splitlines()[:2], 1):
        start = _COMMENT_START.match(text)
        if not start:
            continue
        comment = text[start.end() :]
        for found in _CODING.finditer(comment):
            named = _Declaration(found["name"].decode("ascii").lower().rstrip("."), line)
            if _is_declaration(found):
                return named
            yields_to_the_user = fallback and found["prefix"]
            if _reads_ascii(named.encoding) and not yields_to_the_user:
                mentions.append(named)
    return mentions[0] if mentions and not _is_plainly_utf8(head) else None


def _is_declaration(found: re.Match[bytes]) -> bool:
    """Whether `coding: x` stands between Emacs's marks, or is all that its comment says."""
    before, after = found.string[: found.start()], found.string[found.end() :]
    if b"-*-" in before and b"-*-" in after:
        return found["prefix"].lower() in (b"", b"en")
    return not found["prefix"] and not before and not after.strip(b" \t.;*/|#")


def _reads_ascii(encoding: str) -> bool:
    """Whether there is such an encoding, and the comment that names it could be written in it."""
    try:
        return b"; coding".decode(_EMACS_NAMES.get(encoding, encoding)) == "; coding"
    except (LookupError, ValueError):
        return False


def _is_plainly_utf8(head: bytes) -> bool:
    """Text in another encoding is hardly ever valid UTF-8, unless it is all ASCII. The head may end within a letter."""
    try:
        return not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        return False


def _with_comments_mended(data: bytes) -> bytes:
    """Old grammars have stray Latin-1 in their comments. ACE and the LKB never look there, and nothing is lost."""
    return _LISP_COMMENT.sub(lambda line: line["code"] + line["comment"].decode("utf-8", "replace").encode(), data)


def decode(data: bytes, name: str, fallback: str | None = None) -> str:
    """A file's text, tidied. A byte that doesn't fit the encoding is an error at its line and column."""
    encoding = encoding_of(data, name, fallback)
    try:
        return tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and name.lower().endswith(_WITH_LISP_COMMENTS):
            mended = _with_comments_mended(data)
            if mended != data:
                return decode(mended, name, encoding)
        offset = len(tidy(data[: error.start].decode(encoding, "replace")))
        place = Location(Source(name, tidy(data.decode(encoding, "replace"))), offset)
        message = f"the byte 0x{data[error.start]:02x} is not {encoding}"
        raise GrammarError(place.error(message, hint=UNDECODABLE_HINT)) from None
    except UnicodeError as error:
        raise GrammarError(Diagnostic(f"the file is not {encoding}: {error}", name)) from None
