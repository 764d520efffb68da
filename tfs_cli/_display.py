"""Showing structures, rules, readings and diagrams in the format that a command was asked for."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import tfs
from tfs_cli._output import has_colour, is_ascii, painted, write, write_cuf

if TYPE_CHECKING:
    from tfs.internal.drawing import Figure, Renderable

_DEFAULT_SIZE = (120, 24)  # columns and lines, where there is no terminal to ask
_FOR_PEOPLE = ("avm", "tree", "outline", "text")  # every other format is data
_WITH_DOCUMENTS = ("latex", "html", "svg")


class Display:
    """How values are shown. It is settled once, so that worker processes draw just as this one would.

    If a whole `document` is wanted, what is shown is held back until `close`. So is SVG, of which a file can hold only
    one picture, unless each is to stand by itself.
    """

    def __init__(
        self,
        format: str = "avm",
        depth: int | None = None,
        hide: Sequence[str] = (),
        document: bool = False,
        *,
        brief: bool = False,
    ) -> None:
        self.format = format
        self.width = shutil.get_terminal_size(_DEFAULT_SIZE).columns
        self.ascii_only = is_ascii(sys.stdout)
        self.brief = brief
        self._colour = has_colour(sys.stdout)
        self.depth = depth
        self._hide = hide
        self.stacks_pictures = True
        self._document = document
        self._fragments: list[str] = []

    def drawn(self, value: tfs.FeatureStructure | Figure | Renderable) -> str:
        """The text for anything that `tfs.render` takes."""
        if self._colour and self.format == "avm":
            from tfs.internal.drawing import Drawing, Figure, lay_out_figure  # not every format needs them

            figure = Figure(value) if isinstance(value, tfs.FeatureStructure) else value
            if isinstance(figure, Figure):
                sheet = lay_out_figure(figure, depth=self.depth, hide=self._hide, brief=self.brief)
                return self._painted(Drawing(sheet))
        if self._colour and self.format == "tree" and hasattr(value, "__rich_console__"):
            return self._painted(value)
        return tfs.render(
            value,
            self.format,
            width=self.width,
            ascii_only=self.ascii_only,
            depth=self.depth,
            hide=self._hide,
            brief=self.brief,
        )

    def _painted(self, renderable: object) -> str:
        return painted(renderable, self.width, "ascii" if self.ascii_only else "utf-8")

    def show(self, value: tfs.FeatureStructure | Figure | Renderable) -> None:
        self.emit(self.drawn(value))

    def emit(self, text: str) -> None:
        """Write what has been drawn, or keep it for the document."""
        if (self._document and self.format in _WITH_DOCUMENTS) or (self.format == "svg" and self.stacks_pictures):
            self._fragments.append(text)
        elif self.format == "cuf":
            write_cuf(text, data=True)
        else:
            write(text, data=self.format not in _FOR_PEOPLE)

    def close(self) -> None:
        """Write the document, if one was asked for."""
        if self._fragments:
            from tfs.internal.drawing import whole_document

            write(whole_document(self.format, self._fragments), data=True)
