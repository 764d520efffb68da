"""Warnings that a transfer has cost an MRS arguments, its connectedness or its scopings, and which rules did it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.semantics import Semantics
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text
from tfs.mrs.scope import can_be_scoped, evident_scopability
from tfs_base.errors import LimitError
from tfs_base.graphs import unreached
from transfer._native.losses import loss_warnings
from transfer._native.model.history import Application, Draft

_Property = Callable[[Semantics], bool]
_Suspects = dict[Application, Draft]  # the applications that changed any arguments, each with the input of its round


class _Verdict(NamedTuple):
    """What has become of the properties of the whole MRS in one result."""

    result: Draft
    suspects: _Suspects
    warnings: list[str]


class DamageFinder:
    """For the results of one input. They mostly differ only in predicates, and then one verdict serves for the next."""

    def __init__(self, input_: Draft, vocabulary: Vocabulary) -> None:
        self._input = input_
        self._vocabulary = vocabulary  # of the results
        self._latest: _Verdict | None = None

    def warnings(self, result: Draft) -> list[str]:
        suspects: _Suspects = {}
        for round_ in result.history:
            for application in round_.applications:
                if not _is_harmless(application):
                    suspects[application] = round_.before
        if not suspects or not result.relations:
            return []
        verdict = self._latest
        if verdict is None or _structure(verdict.result, verdict.suspects) != _structure(result, suspects):
            verdict = self._latest = _Verdict(result, suspects, list(self._lost_properties(result, suspects)))
        return loss_warnings(suspects, result, self._vocabulary) + verdict.warnings

    def _lost_properties(self, result: Draft, suspects: _Suspects) -> Iterator[str]:
        properties: dict[str, _Property] = {"is {} connected": _is_connected, "can {} be scoped": self._has_scoping}
        for wording, holds in properties.items():
            try:
                if not holds(result) and holds(self._input):
                    names = dict.fromkeys([each.rule.name for each in _culprits(suspects, self._input, result, holds)])
                    yield f"the output {wording.format('no longer')}, after the rule {' or '.join(names)}"
            except LimitError as error:
                yield f"whether the output {wording.format('still')} is unknown: {error}"

    def _has_scoping(self, semantics: Semantics) -> bool:
        evident = evident_scopability(semantics.top, semantics.relations, semantics.hcons)
        if evident is None:
            return can_be_scoped(to_mrs(semantics, self._vocabulary), self._vocabulary.core.limits)
        return evident


def _structure(result: Draft, suspects: _Suspects) -> list[object]:
    """Equal for two results that link their relations in the same way, and came to it by the same rules."""
    structure: list[object] = [round_.before for round_ in result.history]
    structure += [(name, variable) for name, variable in result.variables.items() if variable.refers]
    for each in suspects:
        gave = [(relation.label, relation.args) for relation in each.gave]
        structure.append((each.rule, each.took, each.took_qeqs, gave, each.gave_qeqs, each.redirects))
    return structure


def _is_harmless(application: Application) -> bool:
    """One relation for another, with the same variables in the same roles."""
    if application.took_qeqs or application.gave_qeqs or application.redirects:
        return False
    if len(application.took) != 1 or len(application.gave) != 1:
        return False
    (old,), (new,) = application.took, application.gave
    return old.label == new.label and old.args == new.args


def _culprits(suspects: _Suspects, input_: Draft, result: Draft, holds: _Property) -> list[Application]:
    """In the last round whose input had a property, the applications that break it alone; or else all that might.

    The input is known to have it.
    """
    for round_ in reversed(result.history):
        if round_.before is input_ or holds(round_.before):
            of_round = [each for each in round_.applications if each in suspects]
            if len(of_round) == 1:
                return of_round
            testable = [each for each in of_round if not each.redirects]
            alone = [each for each in testable if not holds(_applied_alone(round_.before, each, result))]
            return alone or of_round or list(suspects)
    return list(suspects)


def _applied_alone(before: Draft, application: Application, result: Draft) -> Semantics:
    """A round's input after just one of its applications. The variables are those of the final result."""
    taken = set(map(id, application.took))
    relations = [relation for relation in before.relations if id(relation) not in taken] + application.gave
    present = {before.top}
    for relation in relations:
        present.add(relation.label)
        for value in relation.args.values():
            if type(value) is not Text:
                present.add(value)
    hcons = []
    for constraint in before.hcons:
        hole, _, label = constraint
        if hole in present and label in present and constraint not in application.took_qeqs:
            hcons.append(constraint)
    hcons += application.gave_qeqs
    return Semantics(before.top, before.index, relations, hcons, before.icons, result.variables)


def _is_connected(semantics: Semantics) -> bool:
    """Whether variables link all relations, with the help of handle constraints and of variables that hold others."""
    if not semantics.relations:
        return True
    links = [relation.variables() for relation in semantics.relations]
    links += [[hole, label] for hole, _, label in semantics.hcons]
    for name, variable in semantics.variables.items():
        if variable.refers:
            links.append([name, *(value for value in variable.features.values() if isinstance(value, str))])
    apart = set().union(*unreached(links))
    return not apart or not any(relation.label in apart for relation in semantics.relations)
