"""A rule as users see it, whichever engine runs it."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Unpack

import tfs
from tfs.internal.drawing import RenderOptions, captioned
from tfs_base.text import printable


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

    @property
    def structure(self) -> tfs.FeatureStructure:
        assert self._structure
        return self._structure()

    def __str__(self) -> str:
        return "\n".join([printable(rule_title(self)), str(self.structure), *map(printable, rule_captions(self))])

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        structure = structure_to_draw(self, brief=options.get("brief", False))
        return captioned(structure, format, rule_title(self), rule_captions(self), **options)

    def _repr_html_(self) -> str:
        return self._render("html")


def structure_to_draw(rule: CompiledRule, *, brief: bool) -> tfs.FeatureStructure:
    """For a brief drawing it lacks what links merely carry across, which only the rule's engine can tell."""
    without_carried = rule._without_carried  # noqa: SLF001 - this is the one door
    return without_carried() if brief and without_carried else rule.structure


def rule_title(rule: CompiledRule) -> str:
    """What stands above a rule's drawing."""
    title = f"{rule.name}: {rule.kind} rule"
    return title if rule.source.endswith(rule.name) else f"{title}, {rule.source}"


def rule_captions(rule: CompiledRule) -> list[str]:
    """What stands below it."""
    captions = list(rule.notes)
    if rule.shaped_by:
        captions.append(f"shaped by {', '.join(rule.shaped_by)}")
    return captions


def with_source(name: str, source: str) -> str:
    """A rule's name and place. An unnamed rule is called by its place, which is then not said twice."""
    return name if is_named_by_place(name, source) else f"{name} ({source})"


def is_named_by_place(name: str, source: str) -> bool:
    """Derived rules count too, which are called `tlink(rule)` and `first+second`."""
    _folder, _, place = source.replace("\\", "/").rpartition("/")
    return bool(re.search(rf"(^|[+(]){re.escape(place)}($|[+()])", name))
