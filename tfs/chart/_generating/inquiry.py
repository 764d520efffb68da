"""What an explanation asks of a grammar about one input, beyond what generating asks. TDL and CUF each answer."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tfs.chart._values import Entry, Root, Rule
from tfs.internal import Graph


class OwnRelation(NamedTuple):
    """A relation of an entry or a rule."""

    node: int
    predicate: str
    candidates: list[int]  # the positions of the input's relations that it may express


class Bearer(NamedTuple):
    """An entry or a rule that has the predicate of one of the input's relations."""

    source: Entry | Rule
    graph: Graph | None  # a broken entry has none
    relations: list[OwnRelation]
    objection: str = ""  # what keeps it out whatever its relations are, as it would follow its name


class Withheld(NamedTuple):
    """An empty word that isn't on offer."""

    entry: Entry
    reasons: list[str]  # the first goes on from its name, and the others are particulars
    is_untriggered: bool  # no trigger rule names it


class Inquiry(ABC):
    variables: Mapping[str, Graph]  # the input's, as they are unified into words

    @abstractmethod
    def relation(self, position: int) -> Graph:
        """One of the input's relations, with its variables."""

    @abstractmethod
    def predicates(self) -> Collection[str]:
        """Those of all entries and rules."""

    @abstractmethod
    def bearers(self, position: int) -> Iterator[Bearer]:
        """Less those that have another CARG. The likelier entries come first."""

    @abstractmethod
    def other_cargs(self, position: int) -> Collection[str]:
        """Those of the entries that `bearers` leaves out."""

    @abstractmethod
    def named_by(self, source: Entry | Rule) -> int:
        """The input's relations whose predicates it has, and doesn't just leave open."""

    def defaulted(self, variable: str, path: Sequence[int]) -> list[str]:
        """The properties that the input left out, if that is why a VPM has supplied the value at a variable's path."""
        return []

    def alternatives_to_defaults(self, variable: str) -> dict[str, list[str]]:
        """For each property that a VPM supplies for a variable, the values by which the input could overrule that."""
        return {}

    def other_roots(self) -> list[Root]:
        """Those that the grammar parses with, and that this generator doesn't use."""
        return []

    def withheld(self) -> list[Withheld]:
        """The likeliest to be missed come first."""
        return []
