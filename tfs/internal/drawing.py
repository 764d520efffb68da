"""The parts of `tfs.render` that other packages put together in their own ways. None of it is public."""

from tfs._draw.boxes import shown
from tfs._draw.formats import (
    Omissions,
    Renderable,
    RenderOptions,
    captioned,
    omissions_in,
    whole_document,
    with_scripts,
)
from tfs._draw.latex import latex_text
from tfs._draw.layout import lay_out
from tfs._draw.terminal import Drawing
from tfs._draw.terms import as_term, spell_view

__all__ = [
    "Drawing",
    "Omissions",
    "RenderOptions",
    "Renderable",
    "as_term",
    "captioned",
    "latex_text",
    "lay_out",
    "omissions_in",
    "shown",
    "spell_view",
    "whole_document",
    "with_scripts",
]
