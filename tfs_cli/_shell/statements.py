"""Statements typed at the prompt, which the grammar then has for the time being. No term looks like one.

>>> print(addition_in('word cats := ORTH: "cats"', "cuf").text)
word cats := ORTH: "cats".
>>> print(addition_in("word cats := noun-lex.", "tdl").text)
:begin :instance :status lex-entry.
cats := noun-lex.
:end :instance.
>>> addition_in('ORTH: "a := b"', "cuf") is None
True
"""

from __future__ import annotations

import re
from typing import NamedTuple

from tfs_cli._shell.lines import NAME

_STRING = r'"(?:[^"\\]|\\.)*"'
_OPAQUE = {
    "cuf": rf"{_STRING}|'(?:[^'\\]|\\.)*'|(?P<comment>%.*|/\*.*?\*/)",
    "tdl": rf"{_STRING}|\^(?:[^$\\]|\\.)*\$|(?P<comment>;.*|#\|.*?\|#)",
}
_SIGN_OF_STATEMENT = {"cuf": r"^:-|::|[<=>]|^[^\[]*\|", "tdl": r":[=+<]"}

# A TDL file says by its blocks what a definition is. At the prompt, CUF's keywords do.
_STATUSES = {"word": " :status lex-entry", "rule": " :status rule", "lexical": " :status lex-rule", "instance": ""}
_TDL_HEAD = re.compile(rf"(?:(?P<keyword>{'|'.join(_STATUSES)})\s+)?(?P<name>{NAME})\s*:[=+<]")


class Addition(NamedTuple):
    typed: str
    text: str  # as a file would have it
    tdl_type: str | None = None  # the name that it defines. TDL finds a clash only when that is used
    tdl_instance: str | None = None


def addition_in(line: str, notation: str) -> Addition | None:
    """None unless the line is a statement. Its full stop may be left out."""
    bare = re.sub(_OPAQUE[notation], _blanked, line).rstrip()
    if not re.search(_SIGN_OF_STATEMENT[notation], bare):
        return None
    if not bare.endswith("."):
        line = f"{line[: len(bare)]}.{line[len(bare) :]}"
    head = _TDL_HEAD.match(line) if notation == "tdl" else None
    if head is None:
        return Addition(line, line)
    if head["keyword"] is None:
        return Addition(line, line, tdl_type=head["name"])
    text = f":begin :instance{_STATUSES[head['keyword']]}.\n{line[head.start('name') :]}\n:end :instance."
    return Addition(line, text, tdl_instance=head["name"])


def _blanked(found: re.Match[str]) -> str:
    return (" " if found["comment"] else "_") * len(found.group())
