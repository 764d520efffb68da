"""The parts of `tfs.render` that other packages put together in their own ways. None of it is public."""

from tfs._draw.boxes import shown
from tfs._draw.figure import ROOT, Figure, Piece, counterparts, joined
from tfs._draw.formats import (
    Omissions,
    Renderable,
    RenderOptions,
    drawn_to_print,
    omissions_in,
    whole_document,
    with_scripts,
)
from tfs._draw.latex import latex_text
from tfs._draw.layout import lay_out, lay_out_figure
from tfs._draw.terminal import Drawing
from tfs._draw.terms import as_term, spell_view

__all__ = [
    "ROOT",
    "Drawing",
    "Figure",
    "Omissions",
    "Piece",
    "RenderOptions",
    "Renderable",
    "as_term",
    "counterparts",
    "drawn_to_print",
    "joined",
    "latex_text",
    "lay_out",
    "lay_out_figure",
    "omissions_in",
    "shown",
    "spell_view",
    "whole_document",
    "with_scripts",
]
