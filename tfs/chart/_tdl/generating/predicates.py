"""Which of an input's relations an entry's or a rule's may express, going by predicates and CARGs alone.

Two predicates are *related* if they are one, or one lies above the other. Each of the input's relations is filed under
all the predicates that are related to its own, so that any of the grammar's finds its candidates with one look-up:

    _the_q    _dog_n_1    _bark_v_1            _the_q, def_q, quant: {0}    _dog_n_1: {1}    _bark_v_1: {2}
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from delphin.mrs import EP

from tfs.chart._tdl.generating.interface import Interface, bare
from tfs.mrs.elements import composed
from tfs_base.memo import Memo

OPEN = ""  # stands for a predicate that an entry leaves to the rest of the sentence, or for a CARG that it lacks


class Relatives:
    """Finds the related ones `among` a grammar's predicates. Threads share it."""

    def __init__(self, interface: Interface, among: set[str]) -> None:
        self.among = among
        self._interface = interface
        self._in_hierarchy = [name for name in among if name and interface.is_in_hierarchy(name)]
        self._known: Memo[str, frozenset[str]] = Memo()

    def are_related(self, a: str, b: str) -> bool:
        return self._interface.predicate_subsumes(a, b) or self._interface.predicate_subsumes(b, a)

    def of(self, predicate: str) -> frozenset[str]:
        """With the bare predicate itself, and `OPEN`."""
        relatives = self._known.get(predicate)
        if relatives is None:
            others = self._in_hierarchy if self._interface.is_in_hierarchy(predicate) else []
            related = [other for other in others if self.are_related(predicate, other)]
            relatives = self._known.keep(predicate, frozenset([predicate, OPEN, *related]))
        return relatives


class InputIndex:
    """One input's relations. `positions` has them under each of the grammar's predicates that may express them."""

    def __init__(self, relations: Sequence[EP], relatives: Relatives) -> None:
        self.relations = relations
        self.cargs = [None if relation.carg is None else composed(relation.carg) for relation in relations]
        self.positions: dict[str, list[int]] = {}
        self._relatives = relatives
        self._predicates = [bare(relation.predicate) for relation in relations]
        for position, own in enumerate(self._predicates):
            for predicate in relatives.of(own):
                self.positions.setdefault(predicate, []).append(position)

    def candidates(self, outlines: Iterable[tuple[str, str]]) -> list[list[int]]:
        """For each outline, the positions of the relations with a related predicate, and with no other CARG."""
        return [
            [position for position in self._related_to(predicate) if not carg or self.cargs[position] in (None, carg)]
            for predicate, carg in outlines
        ]

    def _related_to(self, predicate: str) -> list[int]:
        """A generic entry's predicate is not known beforehand."""
        if predicate == OPEN or predicate in self._relatives.among:
            return self.positions.get(predicate, [])
        return [at for at, own in enumerate(self._predicates) if self._relatives.are_related(predicate, own)]

    def has_predicates(self, outlines: Iterable[tuple[str, str]]) -> bool:
        """For a listed entry or a rule. If not, one of its outlines has no candidate."""
        for predicate, _carg in outlines:  # noqa: SIM110 - most calls fail at once, and a generator would cost more
            if predicate not in self.positions:
                return False
        return True
