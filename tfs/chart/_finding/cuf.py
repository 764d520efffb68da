"""A CUF grammar's words by their spellings and their predicates."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, partial

from tfs.chart._cuf.affixes import plain
from tfs.chart._finding.finder import Finder, Found, Kind
from tfs.chart._morphology import folded
from tfs.chart._values import Entry
from tfs.internal import arcs_at, type_at
from tfs.internal.cuf import CufCore, SignStatement
from tfs.mrs.cuf.naming import names_predicate, predicate_types


class CufFinder(Finder):
    core: CufCore

    def __init__(self, core: CufCore) -> None:
        self.core = core

    # Spellings

    @cached_property
    def _spellings(self) -> list[list[tuple[str, ...]]]:
        """For each statement, those of its solutions. With them, no word need be read before it is found."""
        return self.core.cached("spellings of the signs", lambda: list(map(_spellings_of, self.core.signs)))

    def spellings(self) -> Iterable[str]:
        return (spelling[0] for spellings in self._spellings for spelling in spellings)

    def _starting_with(self, word: str) -> Iterator[tuple[Sequence[str], Found]]:
        for statement, spellings in zip(self.core.signs, self._spellings, strict=True):
            yield from ((each, self._of_statement(statement)) for each in spellings if folded(each[0]) == word)

    def _languages(self) -> Sequence[str | None]:
        return self.core.languages_with_signs or [None]

    # Predicates

    @cached_property
    def _relations(self) -> list[list[int]]:
        """For each statement, the types of its relations."""
        return self.core.cached("relations of the signs", lambda: list(map(self._relation_types, self.core.signs)))

    def _relation_types(self, statement: SignStatement) -> list[int]:
        signs = statement.solutions
        return list(dict.fromkeys(type_at(sign.template.graph, node) for sign in signs for node in sign.relations))

    def predicates(self) -> Iterable[str]:
        signature = self.core.hierarchy
        types = {type_ for own in self._relations for type_ in own}
        return {signature.atoms[atom].text for type_ in types for atom in signature.entailed[type_]}

    def with_predicate(self, predicate: str) -> list[Found]:
        relations = self._relations  # first, since what is asked for must not get into the cache
        is_wanted = cache(partial(names_predicate, self.core, predicate_types(self.core, predicate)))
        pairs = zip(self.core.signs, relations, strict=True)
        return [self._of_statement(statement) for statement, own in pairs if any(map(is_wanted, own))]

    # What is found

    def rules(self) -> list[Found]:
        return [self._of_statement(statement) for statement in self.core.signs if statement.kind != "word"]

    def _found(self, entry: Entry) -> Found:
        place = entry.locate()
        return self._of_statement(next(each for each in self.core.signs if each.location == place))

    def _of_statement(self, statement: SignStatement) -> Found:
        return Found(
            statement,
            statement.name,
            partial(self._description, statement),
            lambda: statement.location,
            lambda: [self.core.sign_structure(sign) for sign in statement.solutions],
            _kind(statement),
        )

    def _description(self, statement: SignStatement) -> list[str]:
        signature = self.core.hierarchy
        spellings = [f'"{" ".join(spelling)}"' for spelling in _spellings_of(statement)]
        patterns = [f"matching {sign.pattern}" for sign in statement.solutions if sign.pattern is not None]
        predicates = [
            signature.name(type_at(sign.template.graph, node), arcs_at(sign.template.graph, node), bare=True)
            for sign in statement.solutions
            for node in sign.relations
        ]
        language = f"({statement.language})" if statement.language else ""
        predicates = [name for name in dict.fromkeys(predicates) if name != "qeq"]
        return [", ".join(dict.fromkeys(spellings + patterns)) or statement.kind, language, ", ".join(predicates)]


def _kind(statement: SignStatement) -> Kind:
    if statement.kind != "word":
        return "rule"
    return "listed" if any(sign.spelling for sign in statement.solutions) else "generic"


def _spellings_of(statement: SignStatement) -> list[tuple[str, ...]]:
    return list(dict.fromkeys(tuple(map(plain, sign.spelling)) for sign in statement.solutions if sign.spelling))
