"""CUF terms as written. A parser builds these; `at` is an offset into the statement."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from hierarchies.internal import Kind
from tfs._backend import Graph


@dataclass(slots=True, eq=False)
class Name:
    """A type, a constant or a named term."""

    text: str
    at: int
    kind: Kind = "name"


@dataclass(slots=True, eq=False)
class Reference(Name):
    """`@name` or `@language:name`: a word, a rule or a root. Only a term that a user typed has any."""

    language: str | None = None
    structure: Graph | None = None  # what it stands for, if that comes from outside the grammar
    is_daughter: bool = False


@dataclass(slots=True, eq=False)
class Variable:
    """One value, wherever its name stands in the statement. Only ANONYMOUS is a new one each time."""

    name: str
    at: int


@dataclass(slots=True, eq=False)
class Feature:
    """`NAME: value`."""

    name: str
    value: Term
    at: int


@dataclass(slots=True, eq=False)
class Operation:
    """`&` and `;` over several parts, `~` over one, `{` for a set of constants and `[` for a list.

    A set that is left open has the operator `{...`. A list's last part is its tail.
    """

    operator: str
    parts: list[Term]
    at: int


@dataclass(slots=True, eq=False)
class Call:
    """`name(part, ...)`: a sort with its arguments."""

    name: str
    parts: list[Term]
    at: int


Term = Name | Variable | Feature | Operation | Call
ANONYMOUS = "_"


def subterms(*terms: Term) -> Iterator[Term]:
    """The terms and everything in them, in reading order."""
    stack = list(reversed(terms))
    while stack:
        term = stack.pop()
        yield term
        if isinstance(term, Feature):
            stack.append(term.value)
        elif isinstance(term, Operation | Call):
            stack += reversed(term.parts)


def variables_in(*terms: Term) -> list[Variable]:
    """Every occurrence of a variable that has a name, in reading order."""
    return [term for term in subterms(*terms) if isinstance(term, Variable) and term.name != ANONYMOUS]


class Predication(NamedTuple):
    """One of Dorna and Emele's labelled terms: `l1:passen(i1)`."""

    label: Term | None
    predicate: Name
    arguments: list[Term]
    sort: Term | None = None  # what stands after `=<`
