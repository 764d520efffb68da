"""What `tfs show` is asked for, and what it tells people beside a drawing: the docstring, and the values' origins."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import groupby
from typing import NamedTuple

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

    @property
    def is_for_people(self) -> bool:
        """Every other format is data, and gets nothing but structures."""
        return self.display.format == "avm"


def show_those_with_path(namesakes: Sequence[Callable[[], None]]) -> None:
    """Each one raises before it says anything, if it lacks the path. That is an error only if all do."""
    errors = []
    for show in namesakes:
        try:
            show()
        except tfs.NotFoundError as error:
            errors.append(error)
    if errors and len(errors) == len(namesakes):
        raise errors[0]


def say_docstring(docstring: str, request: Request) -> None:
    if docstring and request.is_for_people:
        say(*[f"| {line}".rstrip() for line in docstring.splitlines()])


def say_origins(grammar: tfs.Grammar, subject: Subject, structure: tfs.FeatureStructure, request: Request) -> None:
    """Only people get them, and only for a path."""
    if not request.path or not request.is_for_people:
        return
    origins = origins_of(core_of(grammar), subject, structure, request.path, request.display.depth)
    shown = origins if request.every else [origin for origin in origins if not origin.is_minor][:_ORIGINS_LISTED]
    if origins:
        say("origins:")
    for line, from_it in groupby(shown, key=lambda origin: origin.locate and citation(origin.locate().note())):
        say(*[f"  {origin.statement}" for origin in from_it])
        if line:
            say(f"    {line}")
    if len(shown) < len(origins):
        say(f"  {the_rest(len(origins) - len(shown))}")
