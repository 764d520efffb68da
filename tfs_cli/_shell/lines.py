"""What a line at the prompt says. One that starts with no command is a term to solve, or a sentence.

>>> split_command("show noun --depth 1")
CommandLine(command='show', rest='noun --depth 1')
>>> split_command("rules & NUM: sg")
CommandLine(command='solve', rest='rules & NUM: sg')
>>> split_input("--context 'a & B: c' [hund_rel & INST: X]", names=[])
("--context 'a & B: c'", '[hund_rel & INST: X]')
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

import tfs

COMMANDS = (
    "unify",
    "compare",
    "solve",
    "show",
    "types",
    "check",
    "rules",
    "parse",
    "transfer",
    "generate",
    "translate",
    "why",
    "scope",
    "test",
    "demo",
)
COMMANDS_WITH_SENTENCE = ("parse", "translate")
COMMANDS_WITH_INPUT = ("transfer", "generate", "why", "scope")
KEYWORDS = (*COMMANDS, "let", "reload", "help", "quit", "exit")

NAME = r"""[^\s!"#%&'(),.:;<=>\[\]^|~{}]+"""  # in CUF or in TDL

_COMMAND_LINE = re.compile(
    r"""
    :? (?P<command> \w+ )
    (?: \s+ (?! [&;:|] ) (?P<rest> .* ) )?      # before an operator, the word is part of a term
    """,
    re.DOTALL | re.VERBOSE,
)
_OPTION = re.compile(r"--?[a-z]")
_WORDS = r"""(?:"[^"]*"|'[^']*'|[^"'])*?"""  # as little as will do, but never half of a quotation
_TYPED_INPUT = r"(?:\[|mrs\s*&|\w+:\s).*"  # starts with a list, `mrs &` or a feature
_WORD = re.compile(r"""(?:"[^"]*"|'[^']*'|\S)+""")
_PROSE = re.compile(r"""\w[^\s"&|~:;\[<>#=(]*\s+\w[^&|~:\[\]<>#]*""")

_PIECES = r"""(?P<space>\s+) | '(?P<single>[^']*)' | "(?P<double>[^"]*)" | (?P<unclosed>["']) | (?P<plain>.)"""
_ESCAPED_PIECES = r"""\\(?P<escaped>["'\s]) | "(?P<double_with_escapes>(?:\\.|[^"\\])*)" """
_PIECE = re.compile(_PIECES, re.VERBOSE | re.DOTALL)
_PIECE_WITH_ESCAPES = re.compile(f"{_ESCAPED_PIECES} | {_PIECES}", re.VERBOSE | re.DOTALL)
_START_OF_REFERENCE = re.compile(r"(?<!\w)@(?:\w+:)?$")
_ESCAPE_IN_QUOTES = re.compile(r'\\(["\\])')


class CommandLine(NamedTuple):
    command: str
    rest: str


def split_command(line: str) -> CommandLine:
    found = _COMMAND_LINE.fullmatch(line)
    if found and found["command"] in KEYWORDS:
        return CommandLine(found["command"], found["rest"] or "")
    return CommandLine("solve", line)


def split_input(rest: str, names: Iterable[str]) -> tuple[str, str]:
    """What follows a command, and the input that is typed at its end, if any. That may be one of the `let` names."""
    inputs = "|".join([_TYPED_INPUT, *map(re.escape, names)])
    found = re.fullmatch(rf"(?P<words>{_WORDS})(?:^|\s)(?P<input>{inputs})", rest, re.DOTALL)
    if found is None:
        return rest, ""
    return found["words"], found["input"]


def is_prose(line: str) -> bool:
    """Whether it starts with two words that no operator joins, as no term or statement does.

    >>> is_prose("Yes, it rains."), is_prose("NUM: sg")
    (True, False)
    """
    return bool(_PROSE.fullmatch(line))


def sentence_words(rest: str, options: Mapping[str, bool]) -> list[str]:
    """A command's arguments, where what lies between its options is one sentence, quotation marks and all.

    `options` tells of each whether it takes a value. Sentences that begin with a quotation mark are split as usual.

    >>> sentence_words("-n 2 it doesn't rain --count", {"-n": True, "--count": False})
    ['-n', '2', '--count', '--', "it doesn't rain"]
    """
    escapes = os.name != "nt"
    is_value = False
    for word in _WORD.finditer(rest):
        if not is_value and not _OPTION.match(word[0]):
            start = word.start()
            break
        is_value = not is_value and options.get(word[0], False)
    else:
        return split_words(rest, escapes=escapes)
    if rest[start] in "'\"":
        return split_words(rest, escapes=escapes)
    later_options = (found.start() for found in re.finditer(r"(?<=\s)-[^\s=]+", rest) if _is_option(found[0], options))
    end = next((position for position in later_options if position > start), len(rest))
    return [*split_words(rest[:start] + rest[end:], escapes=escapes), "--", rest[start:end].rstrip()]


def _is_option(word: str, options: Mapping[str, bool]) -> bool:
    """An unknown one with two dashes is a slip, but one dash may mark a suffix."""
    return word in options or bool(re.match(r"--[a-z]|-[a-z]\d+$", word))


def query_words(rest: str, options: Mapping[str, bool]) -> list[str]:
    """The arguments of `solve`. After options, several words in a row are one query.

    >>> query_words('--path NUM @noun_phrase & ORTH: ["a", _]', {"--path": True})
    ['--path', 'NUM', '--', '@noun_phrase & ORTH: ["a", _]']
    """
    if _OPTION.match(rest):
        words = sentence_words(rest, options)
        if words[-2:-1] == ["--"] and " -- " not in rest and len(split_words(words[-1], escapes=os.name != "nt")) > 1:
            return words
    return words_of("solve", rest)


def words_of(command: str, rest: str) -> list[str]:
    """A command's arguments, split into words. A query that has no options before it is one word."""
    if command == "solve" and not _OPTION.match(rest):
        return ["--", rest]
    words = split_words(rest, escapes=os.name != "nt")
    return _with_conjunctions_joined(words) if command in ("show", "types") else words


def _with_conjunctions_joined(words: list[str]) -> list[str]:
    """A GLB type's name, such as `a & b`, needs no quotes."""
    joined: list[str] = []
    for word in words:
        if joined and not _OPTION.match(joined[-1]) and (word.startswith("&") or joined[-1].endswith("&")):
            joined[-1] += f" {word}"
        else:
            joined.append(word)
    return joined


def split_words(text: str, *, escapes: bool) -> list[str]:
    r"""Words, which quotation marks hold together. A backslash is an ordinary character, as in a Windows path.

    With `escapes`, one before a quotation mark or a space makes that ordinary instead. The marks of
    `@"the dog"` belong to the term, and stay.
    """
    piece_of_word = _PIECE_WITH_ESCAPES if escapes else _PIECE
    words: list[str] = []
    starts_word = True
    for piece in piece_of_word.finditer(text):
        if piece.lastgroup == "unclosed":
            raise tfs.UsageError("a quotation mark is not closed")
        if piece.lastgroup == "space":
            starts_word = True
            continue
        if starts_word:
            words.append("")
            starts_word = False
        if piece.group()[0] in "'\"" and _START_OF_REFERENCE.search(words[-1]):
            words[-1] += piece.group()
            continue
        content = piece[piece.lastgroup or 0]
        words[-1] += _ESCAPE_IN_QUOTES.sub(r"\1", content) if piece.lastgroup == "double_with_escapes" else content
    return words
