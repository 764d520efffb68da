"""Under a drawing of what lies at a path: the lines that put its values there."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, NamedTuple

import tfs
from cuf_parser.internal import Subject, origins_of
from tfs.internal import core_of
from tfs_base.errors import citation
from tfs_cli._display import Display
from tfs_cli._output import say, the_rest

_ORIGINS_LISTED = 12


class Request(NamedTuple):
    """What `tfs show` is to show of whatever it finds."""

    path: str
    display: Display
    every: bool = False  # no list is cut short


def say_origins(grammar: tfs.Grammar, subject: Subject, structure: tfs.FeatureStructure, request: Request) -> None:
    """Only people get them, and only for a path."""
    if not request.path or request.display.format != "avm":
        return
    origins = origins_of(core_of(grammar), subject, structure, request.path, request.display.depth)
    shown = origins if request.every else [origin for origin in origins if not origin.is_minor][:_ORIGINS_LISTED]
    if origins:
        say("origins:")
    for origin in shown:
        say(f"  {origin.statement}")
        if origin.locate:
            say(f"    {citation(origin.locate().note())}")
    if len(shown) < len(origins):
        say(f"  {the_rest(len(origins) - len(shown))}")
