"""An MRS between two stages of transfer: flat, with variables known by name.

Relations and variables are never changed, so whatever no rule touches comes out as the very object that went in.
"""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from delphin.lnk import Lnk

from tfs.internal import Graph
from tfs.mrs._constants import WrittenForms
from tfs.mrs.elements import Text, spell_relation

__all__ = ["OWN_ROLES", "Constraint", "Relation", "Semantics", "Variable"]

OWN_ROLES = ("INST", "ARG0")  # a relation's own variable, as opposed to its arguments


class Variable:
    """What is known of a variable, but not its name: the same few descriptions serve a whole corpus.

    A feature's value is a type, or the name of another variable.
    """

    __slots__ = (
        "carried",
        "constant",
        "features",
        "graph",
        "narrowed",
        "properties",
        "refers",
        "trimmed",
        "type",
        "written",
    )

    def __init__(self, type_: int, features: dict[int, int | str], carried: dict[str, str]) -> None:
        self.type = type_
        self.features = features
        self.carried = carried  # properties that the grammar doesn't know
        self.refers = False  # to another variable
        for value in features.values():
            if isinstance(value, str):
                self.refers = True
        self.properties: dict[str, str] | None = None  # as an MRS spelt them, if they came from one
        # Memos
        self.graph: Graph | None = None
        self.constant = False  # whether its type is one; set with the graph
        self.narrowed: dict[int, Variable] = {}  # by a type that it must also have
        self.trimmed: dict[frozenset[str], Variable] = {}  # by the names of the properties that are dropped
        self.written: dict[tuple[str, int], dict[str, str]] = {}  # for an MRS, by its letter and its implied type

    def key(self) -> tuple[Hashable, ...]:
        """Equal for equal descriptions."""
        return self.type, *sorted(self.features.items()), *sorted(self.carried.items())


class Relation(NamedTuple):
    """An elementary predication. The value of a role is a variable's name, or a `Text`."""

    predicate: str
    type: int  # BOTTOM if it is undeclared
    label: str
    args: dict[str, str]
    lnk: Lnk | None = None
    surface: str | None = None
    base: str | None = None
    origin: object = None  # whatever rewrites an MRS may note here what made the relation

    def variables(self) -> list[str]:
        """Its label, and those of its arguments that aren't strings."""
        names = [self.label]
        for value in self.args.values():
            if type(value) is not Text:
                names.append(value)
        return names

    def __str__(self) -> str:
        return spell_relation(self.predicate, self.label, self.args)


class Constraint(NamedTuple):
    """A handle constraint such as `h0 qeq h1`, or an individual one such as `e2 topic x3`."""

    left: str
    relation: str
    right: str


class Header(NamedTuple):
    """What an MRS says of the utterance as a whole. It passes through unchanged."""

    lnk: Lnk | None = None
    surface: str | None = None
    identifier: str | int | None = None
    constants: WrittenForms = ()


NO_HEADER = Header()


@dataclass(slots=True, eq=False)
class Semantics:
    """A whole MRS. `variables` may also describe some that are no longer used."""

    top: str | None
    index: str | None
    relations: list[Relation]
    hcons: list[Constraint]
    icons: list[Constraint]
    variables: dict[str, Variable]
    context: list[str] = field(default_factory=list)  # variables that describe the dialogue
    header: Header = NO_HEADER
