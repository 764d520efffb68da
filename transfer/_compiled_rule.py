"""A rule as users see it, whichever engine runs it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Unpack

import tfs
from tfs.internal.drawing import Figure, RenderOptions, drawn_to_print


@dataclass(frozen=True, eq=False)
class CompiledRule:
    """A rule as it is used. `shaped_by` names the template, bilinks and tlinks that went into it."""

    __module__ = "transfer"

    name: str
    kind: str
    source: str
    """Where it is written, as `file:line`."""
    summary: str
    shaped_by: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    """Its conditions, and what else its structure doesn't show."""
    _structure: Callable[[], tfs.FeatureStructure] | None = field(default=None, repr=False)
    _without_carried: Callable[[], tfs.FeatureStructure] | None = field(default=None, repr=False)
    _with_conditions: Callable[[tfs.FeatureStructure], Figure] | None = field(default=None, repr=False)
    _overrides: Callable[[], tfs.FeatureStructure] | None = field(default=None, repr=False)

    @property
    def structure(self) -> tfs.FeatureStructure:
        assert self._structure
        return self._structure()

    def __str__(self) -> str:
        return drawn_to_print(self)

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        return tfs.render(figure_of(self, brief=options.get("brief", False)), format, **options)

    def _repr_html_(self) -> str:
        return self._render("html")


def figure_of(rule: CompiledRule, *, brief: bool) -> Figure:
    """A rule with its conditions. In brief it lacks what links merely carry across. Only its engine can tell either."""
    without_carried, with_conditions = rule._without_carried, rule._with_conditions  # noqa: SLF001 - the one door
    structure = without_carried() if brief and without_carried else rule.structure
    if with_conditions:
        figure = with_conditions(structure)
    else:
        figure = Figure(structure)
        figure.captions += [[note] for note in rule.notes]
    figure.title = rule_title(rule)
    figure.notes = _shaping(rule)
    return figure


def overrides_of(rule: CompiledRule) -> tfs.FeatureStructure | None:
    """What a LOGON rule writes over its output afterwards, which its structure therefore lacks."""
    overrides = rule._overrides  # noqa: SLF001 - as above
    return overrides() if overrides else None


def rule_title(rule: CompiledRule) -> str:
    """What stands above a rule's drawing."""
    title = f"{rule.name}: {rule.kind} rule"
    return title if rule.source.endswith(rule.name) else f"{title}, {rule.source}"


def rule_captions(rule: CompiledRule) -> list[str]:
    """What stands below it in a listing."""
    return [*rule.notes, *_shaping(rule)]


def _shaping(rule: CompiledRule) -> list[str]:
    return [f"shaped by {', '.join(rule.shaped_by)}"] if rule.shaped_by else []


def with_source(name: str, source: str) -> str:
    """A rule's name and place. An unnamed rule is called by its place, which is then not said twice."""
    return name if is_named_by_place(name, source) else f"{name} ({source})"


def is_named_by_place(name: str, source: str) -> bool:
    """Derived rules count too, which are called `tlink(rule)` and `first+second`."""
    _folder, _, place = source.replace("\\", "/").rpartition("/")
    return bool(re.search(rf"(^|[+(]){re.escape(place)}($|[+()])", name))
