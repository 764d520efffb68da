"""CUF has no docstrings, so the comment that stands right above a statement serves as one.

    % Whatever can be counted.
    countable < entity_s.

An empty line cuts a comment off: it is then about a whole section. Where a type gets its features in several
declarations, the first one's comment is about the type, and each later one's about the features that it adds.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from inspect import cleandoc

from tfs._cuf.lexical import skip_blanks, spans
from tfs._cuf.namespace import CufNamespace
from tfs_base.errors import Location, Source
from tfs_base.rows import FilledSource

_COMMENT_ABOVE = r"""
    ^ (?: (?P<lines> (?: [^\S\n]* % [^\n]* \n )++ )
        | [^\S\n]* /\*++ (?P<block> (?: (?!\*/) [\s\S] )*+ ) \*/ [^\S\n]* \n
      )
    [^\S\n]* \Z
"""


def comments_above(places: Iterable[Location]) -> str:
    """Those of the statements that some places lie in, with an empty line between them."""
    return "\n\n".join(dict.fromkeys(filter(None, map(_comment_above, places))))


def type_comment(core: CufNamespace, name: str) -> str:
    """Those of the statements that begin with a type, or else that of the axiom that first names it."""
    axioms = _statements_about(core, name, "=|<")
    if comments := comments_above([*axioms, *_declarations(core, name)[:1]]):
        return comments
    place = core.hierarchy.location(name)
    if place is None:
        return ""
    start, _end = statement_span(place)
    is_range = "::" in place.source.text[skip_blanks(place.source.text, start) : place.offset]
    return "" if is_range else _comment_above(place)


def feature_comment(core: CufNamespace, domain: str, place: Location) -> str:
    """That of the declaration at a place, unless it is its type's."""
    declarations = _declarations(core, domain)
    if declarations and _statement_at(declarations[0]) == _statement_at(place):
        return ""
    return _comment_above(place)


def _statement_at(place: Location) -> tuple[str, tuple[int, int]]:
    return place.source.name, statement_span(place)


def _declarations(core: CufNamespace, name: str) -> list[Location]:
    """Those of a type's features, beginning in the file that declares the type."""
    home = core.hierarchy.location(name)
    places = _statements_about(core, name, "::")
    return sorted(places, key=lambda place: home is None or place.source.name != home.source.name)


def statement_span(place: Location) -> tuple[int, int]:
    """The end of the statement before the one that a place lies in, and the end of that one."""
    for start, end in spans(place.source.text):
        if place.offset < end:
            return start, end
    return place.offset, place.offset


def _statements_about(core: CufNamespace, name: str, operators: str) -> Iterator[Location]:
    opening = re.compile(rf"^[^\S\n]*(?P<name>{re.escape(core.hierarchy.spell(name))})\s*(?:{operators})", re.MULTILINE)
    for source in core.files.sources.values():
        for found in opening.finditer(source.text):
            if _starts_statement(source, found.start("name")):
                yield Location(source, found.start("name"))


def _starts_statement(source: Source, offset: int) -> bool:
    start, _end = statement_span(Location(source, offset))
    return skip_blanks(source.text, start) == offset


def _comment_above(place: Location) -> str:
    while isinstance(place.source, FilledSource):  # a template's statements have the comment of its use
        place = place.source.row.start
    text = place.source.text
    start, _end = statement_span(place)
    found = re.compile(_COMMENT_ABOVE, re.MULTILINE | re.VERBOSE).search(text, start, skip_blanks(text, start))
    if found is None:
        return ""
    if found["lines"]:
        lines = [line.strip().lstrip("%") for line in found["lines"].splitlines()]
        return cleandoc("\n".join(["", *lines]))
    return cleandoc(found["block"].rstrip())
