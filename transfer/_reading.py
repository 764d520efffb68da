"""What a transfer gives back, whichever engine made it."""

from __future__ import annotations

import pickle
import re
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Unpack

from delphin.mrs import MRS

import tfs
from tfs.internal.drawing import Drawing, Figure, RenderOptions, drawn_to_print, lay_out_figure
from tfs.mrs.codecs import OUTPUTS, notation_named
from tfs.mrs.geometry import MrsStructure
from tfs.mrs.inputs import Input
from tfs_base.arguments import expect
from tfs_base.text import filled, printable
from transfer._compiled_rule import is_named_by_place
from transfer._engine import Details, Engine, Request
from transfer._outputs import as_cuf, in_notation
from transfer._packed import PackedDetails, Parts
from transfer._records import Assumption, Origin, Step

if TYPE_CHECKING:
    from rich.console import RenderableType

ACCOUNT_WIDTH = 76  # columns, so that an account fits 80 when it is indented

_NAME = re.compile(r"[\w-]+")


class Reading:
    """One translation of one input."""

    __module__ = "transfer"

    def __init__(self, details: Details, engine: Engine) -> None:
        self._details = details
        self._engine = engine

    @cached_property
    def mrs(self) -> MRS:
        """The translation, as PyDelphin holds an MRS."""
        return self._details.mrs()

    @cached_property
    def structure(self) -> tfs.FeatureStructure:
        return self._with_variables.structure

    @cached_property
    def _with_variables(self) -> MrsStructure:
        return self._details.structure()

    @cached_property
    def untranslated(self) -> list[str]:
        """The predicates of the relations that no rule took. They are copied into the reading."""
        return self._details.untranslated()

    @property
    def complete(self) -> bool:
        return not self.untranslated

    @cached_property
    def steps(self) -> list[Step]:
        return self._details.steps()

    @property
    def rules(self) -> list[str]:
        """The names of the rules, in order of use."""
        return [step.rule for step in self.steps]

    @property
    def assumptions(self) -> list[Assumption]:
        return list(dict.fromkeys(self._details.assumptions()))

    @cached_property
    def origins(self) -> list[Origin]:
        """One for each relation of `mrs`."""
        return self._details.origins()

    @cached_property
    def warnings(self) -> list[str]:
        return self._details.warnings()

    def encode(self, notation: str = "simplemrs") -> str:
        """The reading as text that reads back. If the notation can't hold it, that is an error.

        DMRS and EDS have no ICONS, and leave them out.
        """
        expect("notation", notation, str, "a string")
        notation = notation_named(notation, OUTPUTS)
        if notation == "cuf":
            return as_cuf(reading_figure(self, captions=[]), self.mrs, self._engine)
        return in_notation(self.mrs, notation, self._engine)

    def explain(self) -> str:
        """Stage by stage, each rule with its source line, what it took, gave, changed, assumed and dropped."""
        lines = _stage_lines(self.steps)
        if not self.complete:
            lines.append(_untranslated_note(self))
        return "\n".join(map(printable, lines or ["no rule applied"]))

    def __str__(self) -> str:
        return drawn_to_print(self)

    def __repr__(self) -> str:
        predicates = printable(", ".join(ep.predicate for ep in self.mrs.rels))
        return f"<Reading {predicates}{'' if self.complete else ' (incomplete)'}>"

    def __rich__(self) -> RenderableType:
        return Drawing(lay_out_figure(reading_figure(self)))

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        return tfs.render(reading_figure(self), format, **options)

    def _repr_html_(self) -> str:
        return self._render("html")

    def __reduce__(self) -> tuple[Callable[..., Reading], tuple[object, ...]]:
        return unpacked, (packed(self), self._engine)


def brief_account(reading: Reading) -> list[str]:
    """The lines of `explain`, but the steps that only handed relations over are summed up at the end."""
    lines = _stage_lines([step for step in reading.steps if not _only_hands_over(step)])
    handed_over: dict[str, list[str]] = {}
    for step in filter(_only_hands_over, reading.steps):
        handed_over.setdefault(step.rule, []).extend(step.took)
    for rule, relations in handed_over.items():
        lines += filled([f"kept by {rule}:", *relations], ACCOUNT_WIDTH, indent="  ")
    if not reading.complete:
        lines.append(_untranslated_note(reading))
    return lines or ["no rule applied"]


def _only_hands_over(step: Step) -> bool:
    return bool(step.took) and step.took == step.gave and not (step.changed or step.assumptions or step.dropped)


def _stage_lines(steps: list[Step]) -> list[str]:
    lines: list[str] = []
    stage = None
    for step in steps:
        if step.stage != stage:
            stage = step.stage
            lines.append(f"{stage} rules")
        lines += _step_lines(step)
    return lines


def _step_lines(step: Step) -> list[str]:
    is_unnamed = is_named_by_place(step.rule, step.source)
    lines = [f"  {step.rule}" if is_unnamed else f"  {step.rule}  ({step.source})"]
    parts = {
        "took": step.took,
        "gave": step.gave or ("nothing",),
        "changed": step.changed,
        "assumed": step.assumptions,
        "dropped": step.dropped,
    }
    for verb, entries in parts.items():
        for number, entry in enumerate(entries):
            heading = verb if number == 0 else ""
            lines.append(f"    {heading:8}{entry}")
    return lines


def _untranslated_note(reading: Reading) -> str:
    return f"untranslated: {', '.join(reading.untranslated)}"


class Notes(NamedTuple):
    """The lines that stand below a reading's drawing, by kind."""

    assumed: list[str]
    untranslated: list[str]
    warnings: list[str]

    def all(self) -> list[str]:
        return self.assumed + self.untranslated + self.warnings


def reading_notes(reading: Reading) -> Notes:
    return Notes(
        assumed=[f"assumed: {assumption}" for assumption in reading.assumptions],
        untranslated=[] if reading.complete else [_untranslated_note(reading)],
        warnings=[f"warning: {warning}" for warning in reading.warnings],
    )


def reading_figure(reading: Reading, captions: list[str] | None = None) -> Figure:
    """Its tags are the MRS's variables, as assumptions, warnings and steps name them. The captions are its notes."""
    structure, variables = reading._with_variables  # noqa: SLF001 - this is the one door
    figure = Figure(structure)
    if captions is None:
        captions = reading_notes(reading).all()
    figure.captions += [[line] for line in captions]
    mentioned = set(_NAME.findall(" ".join([*captions, *reading.assumptions])))
    for name, node in variables.items():
        if name in mentioned:
            figure.mentioned.add(node)
        if name in mentioned or name in reading.mrs.variables:
            figure.names[node] = name
    return figure


def unpacked(data: bytes, engine: Engine) -> Reading:
    """The reading that `packed` gave these bytes for."""
    return Reading(PackedDetails(data, engine), engine)


def packed(reading: Reading) -> bytes:
    """All of a reading but its engine, which a batch need not send back with every result."""
    return pickle.dumps(Parts(reading.mrs, reading.untranslated, reading.steps, reading.origins, reading.warnings))


class Readings(Iterator[Reading]):
    """An input's readings, best first and lazily."""

    __module__ = "transfer"

    def __init__(self, readings: Iterator[Reading], dropped_by: Callable[[], list[str]]) -> None:
        self._readings = readings
        self._dropped_by = dropped_by

    def __next__(self) -> Reading:
        return next(self._readings)

    @property
    def dropped_by(self) -> list[str]:
        """The `reject` or blocking rules that have dropped a candidate so far: the reason, if there is no reading."""
        return self._dropped_by()


def no_reading(readings: Readings) -> str:
    """Why readings that have run out were none."""
    return f"no reading: every candidate was dropped by {', '.join(readings.dropped_by)}"


def readings_of(engine: Engine, value: Input | str, request: Request) -> Readings:
    results = engine.results(engine.checked(value), request)
    return Readings((Reading(details, engine) for details in results.best_first), results.dropped_by)
