"""Clashes in a generator's terms: a value may come from the input, and two Skolem strings are two variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import inf
from typing import NamedTuple

from delphin.mrs import EP, MRS

from tfs.chart._explaining.clashes import Attempt, DaughterClash, Origin, Wording
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Inquiry
from tfs.internal import Graph, arcs_at, nodes_of, spell_path, type_at
from tfs.mrs.elements import letter_of

_LISTED = 6
CONVINCING = 4.0  # the oddness of one clash between two daughters lies below it, and that of two above
_PLAUSIBLE = 7.0  # and likewise for clashes with a rule


class Cause(NamedTuple):
    lines: list[str]  # a heading, and indented particulars
    oddness: float = inf  # on the scale of a parser's attempts

    @property
    def is_convincing(self) -> bool:
        return self.oddness < CONVINCING

    @property
    def is_plausible(self) -> bool:
        return self.oddness < _PLAUSIBLE


def listed(names: Iterable[str]) -> str:
    """As in `a, b and c`. Of many, only the first are named."""
    parts = list(names)
    if len(parts) > _LISTED:
        parts[_LISTED - 1 :] = [f"{len(parts) - _LISTED + 1} more"]
    *others, last = parts
    return f"{', '.join(others)} and {last}" if others else last


def variables_of(relation: EP) -> dict[str, str]:
    """By their roles, with the label last."""
    return {role: name for role, name in relation.args.items() if role != "CARG"} | {"label": relation.label}


def called(relation: EP) -> str:
    """Its predicate, with its CARG if it has one."""
    return f'{relation.predicate} "{relation.carg}"' if relation.carg else relation.predicate


def first_place(mrs: MRS, variable: str) -> tuple[EP, str] | None:
    """The relation and the role by which a variable is best known: as an ARG0 of no quantifier, if it is one."""
    places = [(each, role) for each in mrs.rels for role, name in variables_of(each).items() if name == variable]
    return min(places, key=lambda place: (place[1] not in ("ARG0", "label"), "RSTR" in place[0].args), default=None)


def introduced(mrs: MRS, variable: str) -> str:
    """As in `x3 (the ARG0 of _dog_n)`."""
    place = first_place(mrs, variable)
    return f"{variable} (the {place[1]} of {called(place[0])})" if place else variable


class GenerationWording(Wording):
    def __init__(self, forest: GenerationForest, inquiry: Inquiry) -> None:
        super().__init__(forest.grammar, lambda tree: tree.text)
        self._skolem = forest.grammar.skolem
        self._inquiry = inquiry
        self._mrs = forest.goal.mrs

    def to_the_point(self, attempt: Attempt) -> Attempt:
        """Two different variables come first, and that their properties differ too is left out."""
        places = [(clash.position, clash.path[:-1]) for clash in attempt.clashes if clash.path[-1:] == [self._skolem]]
        of_variables, others = [], []
        for clash in attempt.clashes:
            if clash.path[-1:] == [self._skolem]:
                of_variables.append(clash)
            elif not any(clash.position == at and clash.path[: len(path)] == path for at, path in places):
                others.append(clash)
        return attempt._replace(clashes=[*of_variables, *others])

    def different_variables(self, path: list[int], a: int, b: int) -> str:
        """What a clash says if it is one of Skolem strings, and otherwise nothing."""
        first, second = map(self._hierarchy.text, (a, b))
        if path[-1:] != [self._skolem] or first is None or second is None:
            return ""
        are_handles = letter_of(first) == letter_of(second) == "h"
        return f"{first} and {second} are different variables" + (", and no qeq ties them" if are_handles else "")

    def path(self, path: list[int]) -> str:
        """Up to the variable, if it leads to a Skolem string."""
        return spell_path(self._hierarchy, [feature for feature in path if feature != self._skolem])

    def _gist(self, clash: DaughterClash, whose: str) -> str:
        return self.different_variables(clash.path, clash.found, clash.wanted) or super()._gist(clash, whose)

    def _clash(self, clash: DaughterClash) -> str:
        if not self.different_variables(clash.path, clash.found, clash.wanted):
            return super()._clash(clash._replace(path=[each for each in clash.path if each != self._skolem]))
        found, wanted = map(self._hierarchy.text, (clash.found, clash.wanted))
        return f"{self.path(clash.path)}: it has {found}, where {wanted} is needed"

    def _origins(self, clash: DaughterClash, of_wanted: Origin | None, of_found: Origin | None) -> Iterator[str]:
        if not self.different_variables(clash.path, clash.found, clash.wanted):
            yield from super()._origins(clash, of_wanted, of_found)
            return
        for name in map(self._hierarchy.text, (clash.found, clash.wanted)):
            if name and (place := first_place(self._mrs, name)):
                yield f"{name} is the {place[1]} of {called(place[0])}"

    def default_behind(self, variable: str, path: Sequence[int]) -> str:
        """Where the value at a variable's path comes from, if the input doesn't say it. Otherwise nothing."""
        left_out = self._inquiry.defaulted(variable, path)
        return f"the VPM, since the input's {variable} has no {' or '.join(left_out)}" if left_out else ""

    def _source(self, origin: Origin, other: int) -> str:
        found = self._variable_behind(origin.part.graph, origin.node, other)
        if found is None:
            return super()._source(origin, other)
        variable, path = found
        return self.default_behind(variable, path) or f"the input's {variable}"

    def _variable_behind(self, graph: Graph, node: int, other: int) -> tuple[str, list[int]] | None:
        """The input's variable that keeps a node of a graph from having another type, and the path from it to there."""
        for start, (_type, arcs) in nodes_of(graph).items():
            name = self._hierarchy.text(type_at(graph, arcs[self._skolem])) if self._skolem in arcs else None
            if name is None or name not in self._inquiry.variables:
                continue
            variable = self._inquiry.variables[name]
            for ours, theirs, path in _side_by_side(graph, start, variable):
                if ours == node and not self._hierarchy.meet(type_at(variable, theirs), other):
                    return name, path
        return None


def _side_by_side(graph: Graph, start: int, variable: Graph) -> Iterator[tuple[int, int, list[int]]]:
    """Each node under `start` with the variable's node at the same path, and that path."""
    queue: list[tuple[int, int, list[int]]] = [(start, 0, [])]
    seen = {(start, 0)}
    for ours, theirs, path in queue:  # which grows meanwhile
        yield ours, theirs, path
        own = arcs_at(graph, ours)
        for feature, value in arcs_at(variable, theirs).items():
            if feature in own and (own[feature], value) not in seen:
                seen.add((own[feature], value))
                queue.append((own[feature], value, [*path, feature]))
