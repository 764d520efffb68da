"""Showing structures, rules, readings and diagrams in the format that a command was asked for."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING

import tfs
from tfs_cli._output import has_colour, is_ascii, painted, write, write_cuf

if TYPE_CHECKING:
    from tfs.internal.drawing import Renderable

_DEFAULT_SIZE = (120, 24)  # columns and lines, where there is no terminal to ask
_FOR_PEOPLE = ("avm", "tree", "outline", "text")  # every other format is data
_WITH_DOCUMENTS = ("latex", "html")


class Display:
    """How values are shown. It is settled once, so that worker processes draw just as this one would.

    If a whole `document` is wanted, what is shown is held back until `close`.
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
        self._document = document
        self._fragments: list[str] = []

    def drawn(self, value: tfs.FeatureStructure | Renderable) -> str:
        """The text for anything that `tfs.render` takes."""
        if self._colour and self.format == "avm" and isinstance(value, tfs.FeatureStructure):
            from tfs.internal.drawing import Drawing, lay_out  # not every format needs them

            return self._painted(Drawing(lay_out(value, depth=self.depth, hide=self._hide, brief=self.brief)))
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

    def show(self, value: tfs.FeatureStructure | Renderable) -> None:
        self.emit(self.drawn(value))

    def emit(self, text: str) -> None:
        """Write what has been drawn, or keep it for the document."""
        if self._document and self.format in _WITH_DOCUMENTS:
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
