"""`tfs types`."""

from __future__ import annotations

import tfs
from tfs_cli._display import Display
from tfs_cli._output import say, tell, the_rest
from tfs_cli._soundness import require_sound_name
from tfs_cli._status import YES

_GLBS_LISTED = 40


def draw_types(grammar: tfs.Grammar, focus: str | None, depth: int | None, display: Display) -> int:
    if focus:
        require_sound_name(grammar, focus)
    display.show(grammar.types.diagram(focus, depth=depth))
    display.close()
    return YES


def list_glbs(grammar: tfs.Grammar, focus: str | None, *, every: bool) -> int:
    """One name a line, and nothing else on standard output."""
    if focus:
        require_sound_name(grammar, focus)
    glbs = grammar.types.glbs(focus or None)
    shown = glbs if every else glbs[:_GLBS_LISTED]
    if not glbs:
        tell(f"no GLB type lies under {focus}" if focus else "this grammar needs no GLB types")
        return YES
    say(*shown)
    if len(shown) < len(glbs):
        tell(the_rest(len(glbs) - len(shown)))
    return YES
