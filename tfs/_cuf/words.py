"""A CUF grammar's words and phrase rules, by the types that they have and the sorts that they call."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache

from hierarchies.internal import WORD
from tfs._backend import arcs_at, type_at
from tfs._cuf.core import CufCore
from tfs._cuf.lexical import BLANK_PATTERN, STRING_PATTERN, spans
from tfs._cuf.signs import Sign, SignStatement
from tfs._cuf.syntax import Call, Name, Operation, Term
from tfs_base.graphs import closure


def words_of_type(core: CufCore, general: int) -> list[SignStatement]:
    """Those that have a type themselves, in a relation, or in a value outside their lists of what they select."""
    is_under = _test_for(core, general)
    words = [statement for statement in core.signs if statement.kind == "word"]
    types = core.cached("types of the words", lambda: [_types_of(core, word) for word in words])
    return [word for word, own in zip(words, types, strict=True) if any(map(is_under, own))]


def _test_for(core: CufCore, general: int) -> Callable[[int], bool]:
    return cache(lambda type_: core.hierarchy.subsumes(general, type_))


def _types_of(core: CufCore, word: SignStatement) -> list[int]:
    return list({type_ for sign in word.solutions for type_ in _own_types(core, sign)})


def _own_types(core: CufCore, sign: Sign) -> Iterator[int]:
    graph = sign.template.graph
    yield from (type_at(graph, relation) for relation in sign.relations)

    def values_outside_lists(node: int) -> Iterable[int]:
        arcs = arcs_at(graph, node)
        return () if core.hierarchy.lists.first in arcs else arcs.values()

    yield from (type_at(graph, node) for node in closure([sign.node], values_outside_lists))


def words_calling(core: CufCore, sort_name: str) -> list[SignStatement]:
    """Those that name a sort, or one whose value is that sort's with more said of it."""
    refined = {sort: {name for each in sort.definitions for name in _tops(each.value)} for sort in core.sorts.values()}
    names = closure([sort_name], lambda name: [sort.name for sort, called in refined.items() if name in called])
    return [each for each in core.signs if each.kind == "word" and not _names_in(each).isdisjoint(names)]


def _tops(term: Term) -> Iterator[str]:
    """The names that a term says of its own value."""
    terms = [term]
    for each in terms:  # which grows meanwhile
        if isinstance(each, Call):
            yield each.name
        elif isinstance(each, Name) and each.kind == "name":
            yield each.text
        elif isinstance(each, Operation) and each.operator in ("&", ";"):
            terms += each.parts


def _names_in(statement: SignStatement) -> set[str]:
    source, offset = statement.location
    text = source.text[offset:]
    _start, end = next(spans(text))
    _head, _, term = text[:end].partition(":=")
    return set(re.findall(f"{BLANK_PATTERN}|{STRING_PATTERN}|{WORD}", term))
