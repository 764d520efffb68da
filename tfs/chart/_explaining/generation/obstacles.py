"""The properties, values and roles of an input that the grammar doesn't have."""

from __future__ import annotations

from collections.abc import Sequence

from tfs.chart._explaining.generation.wording import listed
from tfs.chart._generating.goal import Obstacle

_REMEDY = "  if the input comes from another grammar, a VPM can rename or drop its properties, as in translate --vpm"


def obstacle_lines(obstacles: Sequence[Obstacle], *, with_remedy: bool = False) -> list[str]:
    """One for each, with all the variables or predicates that have it."""
    owners: dict[tuple[str, str], dict[str, None]] = {}
    for obstacle in obstacles:
        owners.setdefault((obstacle.what, obstacle.hint), {})[obstacle.owner] = None
    lines = []
    for (what, hint), names in owners.items():
        lines.append(f"the grammar doesn't have {what} of {listed(names)}" + (f"; {hint}" if hint else ""))
    if with_remedy and any(obstacle.is_of_variable for obstacle in obstacles):
        lines.append(_REMEDY)
    return lines
