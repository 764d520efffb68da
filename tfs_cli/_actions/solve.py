"""`tfs solve`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice

import tfs
from tfs.internal import core_of
from tfs_cli._actions.terms import report_clashes, with_instance_marked
from tfs_cli._display import Display
from tfs_cli._output import tell, write
from tfs_cli._session import Session
from tfs_cli._status import NO, YES


def list_solutions(
    session: Session, grammar_name: str, term: str, count: int | None, path: str, display: Display
) -> int:
    """Show what lies under `path` in the first `count` solutions, or in all."""
    grammar = session.sound_part(grammar_name)
    core = core_of(grammar)
    query = session.bound(grammar_name, with_instance_marked(grammar, term))
    shown = show_each(islice(core.solve(*query), count), path, display)
    if shown == 0:
        try:
            core.term(*query)  # which fails too, but says why
        except tfs.UnificationError as error:
            report_clashes(error, "no solution", display)
            return NO
    if shown == count and shown > 1:
        tell(f"stopped after {count} solutions; -n or --all gives more")
    return YES


def show_each(solutions: Iterable[tfs.FeatureStructure], path: str, display: Display) -> int:
    """Show solutions as they are found. Returns how many there were."""
    shown = 0
    try:
        for solution in solutions:
            if shown and display.format == "avm":
                write("")
            text = display.drawn(solution[path])
            if display.format == "cuf":
                text += "."
            display.emit(text)
            shown += 1
    finally:
        display.close()  # a document holds what was found before a limit was reached
    return shown
