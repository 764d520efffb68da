"""The names that could finish the one being typed. They come from the last grammar that loaded."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from cuf_parser.internal import bundled_names
from cuf_parser.internal.editing import DIRECTIVES
from hierarchies.internal import WORD, is_variable, spell_feature
from tfs.internal.cuf import RULE_KEYWORDS, SIGN_KINDS, SPELLING_KINDS, CufCore
from tfs.internal.syntax import spans
from tfs.internal.tdl import TdlCore
from transfer._editing.drafts import Span, Spot
from transfer._editing.navigation import Cursor

_MOST = 200

_CUF_START = re.compile(r"(?:\w[-+\w]*)?$")
_TDL_START = re.compile(r"""#?[^\s!"#&,./:;<>\[\]^]*$""")
_TDL_TAG = re.compile(r"""#[^\s!"#&,./:;<>\[\]^|]+""")
_IN_FILE_NAME = re.compile(r"""(?:(?:include|table)\s*\(\s*['"]|:include\s+")(?P<folder>[^'"]*/)?(?P<start>[^'"/]*)$""")
_KEYWORDS = ("if", "unless", "properties", *RULE_KEYWORDS, *SIGN_KINDS, *SPELLING_KINDS)


class Candidate(NamedTuple):
    text: str
    kind: str


class Completions(NamedTuple):
    replaced: Span
    candidates: list[Candidate]
    is_complete: bool  # if not, there are too many, and a longer start will bring others


def completions(cursor: Cursor) -> Completions:
    line, column = cursor.spot
    before = cursor.text[cursor.text.rfind("\n", 0, cursor.offset) + 1 : cursor.offset]
    is_cuf = cursor.grammar.is_cuf
    if in_file_name := _IN_FILE_NAME.search(before):
        start = in_file_name["start"]
        candidates = _files(os.path.join(os.path.dirname(cursor.path), in_file_name["folder"] or ""))
    else:
        found = (_CUF_START if is_cuf else _TDL_START).search(before)
        start = found[0] if found else ""
        candidates = _in_cuf(cursor, before.removesuffix(start), start) if is_cuf else _in_tdl(cursor, start)
    fitting = [each for each in dict.fromkeys(candidates) if each.text.lstrip("'").lower().startswith(start.lower())]
    fitting.sort(key=lambda each: (not each.text.startswith(start), each.kind != "variable", len(each.text), each.text))
    replaced = Span(cursor.path, Spot(line, max(0, column - len(start))), cursor.spot)
    return Completions(replaced, fitting[:_MOST], len(fitting) <= _MOST)


def _files(folder: str) -> Iterator[Candidate]:
    with suppress(OSError):
        yield from (Candidate(name, "file") for name in os.listdir(folder) if not name.startswith("."))


def _in_cuf(cursor: Cursor, before: str, start: str) -> Iterator[Candidate]:
    if re.search(r":-\s*$", before):
        yield from (Candidate(name, "keyword") for name in DIRECTIVES)
        return
    if re.search(r":-\s*use\s*\(\s*$", before):
        yield from (Candidate(name, "file") for name in bundled_names())
        return
    statement = next((cursor.text[first:last] for first, last in spans(cursor.text) if last >= cursor.offset), "")
    variables = [word for word in re.findall(rf"({WORD})(?![-+\w]|\s*:[^=])", statement) if is_variable(word)]
    if start in variables:
        variables.remove(start)  # the one that is being typed
    yield from (Candidate(name, "variable") for name in variables)
    yield from (Candidate(word, "keyword") for word in _KEYWORDS)
    core = cursor.grammar.core
    if isinstance(core, CufCore):
        unwritten = "_rel" if cursor.path.lower().endswith(".vit") else ""  # as in `L:passen(E)`
        yield from (Candidate(text.removesuffix(unwritten), kind) for text, kind in _names_of(core))


def _names_of(core: CufCore) -> Iterator[Candidate]:
    signature = core.hierarchy
    for name in signature.names():
        yield Candidate(signature.spell(name.removeprefix(f"{core.settings.owners.get(name)}:")), "type")
    for sort in core.sorts.values():
        yield Candidate(signature.spell(sort.name), "sort")
    for feature, number in signature.feature_ids.items():
        if number not in core.settings.rule_features:
            yield Candidate(spell_feature(feature), "feature")


def _in_tdl(cursor: Cursor, start: str) -> Iterator[Candidate]:
    """Its brackets tell whether a feature or a type comes next."""
    core = cursor.grammar.core
    if start.startswith("#"):
        definition = cursor.text[max(0, cursor.text.rfind(":=", 0, cursor.offset)) : cursor.offset - len(start)]
        yield from (Candidate(tag, "variable") for tag in _TDL_TAG.findall(definition))
    elif isinstance(core, TdlCore):
        word = cursor.grammar.latest.names.word_at(cursor.text[: cursor.offset] + "x", cursor.offset + 1)
        if word and word.namespace == "feature":
            yield from (Candidate(name, "feature") for name in core.program.introducers)
        else:
            yield from (Candidate(name, "type") for name in core.program.names[1:])
