"""A diagnostic's hint as edits, where it says just what to write. They are taken from its wording."""

from __future__ import annotations

import re
from collections.abc import Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from cuf_parser.internal import is_bundled
from tfs.internal.syntax import BLANK_PATTERN, QUOTED_PATTERN, STRING_PATTERN
from tfs.internal.tdl import Passage
from tfs_base.errors import Diagnostic, Source
from transfer._editing.drafts import Drafts, Span, Spot, offset_of, spot_at
from transfer._editing.grammar import OpenGrammar
from transfer._editing.navigation import statement_span

_WORD = re.compile(r"""[^\s!"'#&,./:;<>=\[\](){}|~^$]+""")
_FILE_NAME = re.compile(r"""[^"'/()]+(?=["'])""")
_MARKED = re.compile(rf"{STRING_PATTERN}|{QUOTED_PATTERN}|#?{_WORD.pattern}|\S")
_CUF_PIECE = re.compile(rf"(?P<blank>{BLANK_PATTERN})|{STRING_PATTERN}|{QUOTED_PATTERN}|.")

_SUGGESTION = re.compile(r"did you mean (?P<names>.+)\?")
_CHOICE = re.compile(r"write (?P<names>'[^']+'(?: or '[^']+')+)")
_NEW_AXIOM = re.compile(r"(?:add|state) `(?P<axiom>(?P<name>\S+) [<|] [^`]+\.)`.*")
_DECLARATION = re.compile(r"to declare it, write `(?P<text>[^`]+)\.`")
_FIRST_LINE = re.compile(r"begin the grammar with `(?P<text>[^`]+)`")


class Fix(NamedTuple):
    title: str
    span: Span
    text: str


def marked_span(diagnostic: Diagnostic, path: str) -> Span:
    """The word that a diagnostic points at or, if it names only a line, all of that."""
    line = max(0, diagnostic.line - 1)
    start = max(0, diagnostic.column - 1)
    if not diagnostic.column or diagnostic.excerpt.startswith(":-", start):
        return Span(path, Spot(line, start), Spot(line, len(diagnostic.excerpt)))
    word = _MARKED.match(diagnostic.excerpt, start)
    return Span(path, Spot(line, start), Spot(line, word.end() if word else start))


def fixes(diagnostic: Diagnostic, grammar: OpenGrammar, drafts: Drafts, path: str) -> Iterator[Fix]:
    """None is offered for a line that has changed since it was checked."""
    text = drafts[path]
    if text.split("\n")[diagnostic.line - 1 : diagnostic.line] != [diagnostic.excerpt]:
        return
    hint = diagnostic.hint
    span = marked_span(diagnostic, path)
    if found := _SUGGESTION.fullmatch(hint):
        yield from _respellings(diagnostic, found["names"].split(" or "), span)
    elif found := _CHOICE.fullmatch(hint):
        yield from (Fix(f"Change to {name}", span, name) for name in found["names"].split(" or "))
    elif hint.endswith("spell them alike") and diagnostic.notes:
        yield from _respellings(diagnostic, [diagnostic.notes[0].message.rpartition(":")[2]], span)
    elif hint.startswith("write _ for"):
        yield Fix("Change to _", span, "_")
    elif found := _DECLARATION.fullmatch(hint):
        yield Fix(f"Change to {found['text']}", span, found["text"])
    elif found := _NEW_AXIOM.fullmatch(hint):
        yield from _new_axiom(found["axiom"], found["name"], grammar, drafts)
    elif found := _FIRST_LINE.fullmatch(hint):
        yield Fix(f"Add {found['text']}", Span(grammar.name, Spot(0, 0), Spot(0, 0)), found["text"] + "\n")
    elif diagnostic.message.startswith("expected a full stop"):
        end = spot_at(text, _end_of_code(text[: offset_of(text, span.start)], is_cuf=grammar.is_cuf))
        yield Fix("Add the full stop", Span(path, end, end), ".")


def _end_of_code(text: str, *, is_cuf: bool) -> int:
    """The offset after which a text has only blanks and comments."""
    if is_cuf:
        return max((piece.end() for piece in _CUF_PIECE.finditer(text) if not piece["blank"]), default=0)
    return max((start + len(token) for token, start in Passage(Source("", text)).placed_tokens() if token), default=0)


def _respellings(diagnostic: Diagnostic, names: list[str], span: Span) -> Iterator[Fix]:
    """A message may point at a statement's start. The misspelt word is then the one that it names, on that line."""
    path, (line, column), _end = span
    is_file = diagnostic.message.startswith("can't read")
    words = list((_FILE_NAME if is_file else _WORD).finditer(diagnostic.excerpt, column))
    message = diagnostic.message.upper().replace("-", "_")
    named = [word for word in words if word[0].upper().replace("-", "_") in message and word[0] not in names]
    if not named:
        return
    word = max(named, key=lambda word: SequenceMatcher(None, word[0].lower(), names[0].lower()).ratio())
    for name in names:
        # A table's cell may be only the start of a name, as `hund` is of `hund_rel`.
        rest = re.search(rf"(?<!\S){re.escape(word[0])}(\S+)", diagnostic.message) if diagnostic.notes else None
        spelt = name.removesuffix(rest[1]) if rest else name
        yield Fix(f"Change to {spelt}", Span(path, Spot(line, word.start()), Spot(line, word.end())), spelt)


def _new_axiom(axiom: str, name: str, grammar: OpenGrammar, drafts: Drafts) -> Iterator[Fix]:
    """It goes after the statement that first names its type, so as to be in that type's language."""
    first = next(grammar.find(lambda names: names.declarations(name, "term"), drafts), None)
    if first and first.span.path.lower().endswith(".cuf") and not is_bundled(first.span.path):
        path, _start, end = statement_span(first)
        text = drafts.get(path, first.mention.place.source.text)
        if text[: offset_of(text, end)].endswith("."):  # or a template has made the statement
            yield Fix(f"Add {axiom}", Span(path, end, end), f"\n{axiom}")
