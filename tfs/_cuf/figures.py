"""The goals that a term has yet to solve, as captions under its structure."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from tfs._backend import arcs_at
from tfs._cuf.signs import Sign
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Goal
from tfs._draw.figure import ROOT, Figure, Piece, counterparts, joined

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure


def goal_caption(goal: Goal, numbers: Mapping[int, int]) -> list[Piece]:
    """`numbers` gives the figure's node for each of the goal's."""
    value, *arguments = [numbers[node] for node in goal.nodes]
    if goal.sort is UNEQUAL:
        return [value, " is not ", *arguments]
    if goal.sort is TYPE_OF:
        return [value, " has the type of ", *arguments]
    name = goal.sort.name or "a disjunction over "
    if not arguments:
        return [value, f" is {goal.sort.name or 'one of several alternatives'}"]
    return [value, f" is {name}(", *joined([[argument] for argument in arguments], ", "), ")"]


def sign_figure(sign: Sign, structure: FeatureStructure) -> Figure:
    """A word's or a phrase rule's structure, with the goals that wait for its daughters. It has its inequalities."""
    figure = Figure(structure)
    written = sign.written
    if goals := [goal for goal in written.goals if goal.sort is not UNEQUAL]:
        places = counterparts(structure, [(written.parts[0], ROOT)], lambda node: arcs_at(written.graph, node))
        numbers = figure.add_graph_of_structure(written.graph, places)
        for goal in goals:
            figure.add_caption("where ", *goal_caption(goal, numbers))
    return figure
