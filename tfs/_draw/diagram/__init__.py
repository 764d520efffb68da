"""A type hierarchy as a picture. `tree` decides what to show, and `text`, `graphviz`, `latex` and `html` draw it."""

from __future__ import annotations

from typing import TYPE_CHECKING, Unpack

from tfs._draw.boxes import STYLES, plain
from tfs._draw.diagram.text import tree_lines
from tfs._draw.diagram.tree import type_tree
from tfs._draw.formats import RenderOptions, unknown_format, whole_document

if TYPE_CHECKING:
    from rich.console import Console, ConsoleOptions, RenderResult

    from tfs._core import Core

FORMATS = ("tree", "dot", "svg", "latex", "html")


class Diagram:
    """The types under one type. Cross-classifications stand apart, and each type has the features it introduces."""

    def __init__(self, core: Core, focus: str | None, depth: int | None) -> None:
        self._tree = type_tree(core, focus, depth)

    def __str__(self) -> str:
        return self._render("tree")

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        from rich.text import Text

        for line in tree_lines(self._tree, options.ascii_only):
            yield Text.assemble(*[(text, STYLES[style]) for text, style in line])

    def _repr_html_(self) -> str:
        return self._render("html")

    def _render(self, format: str, **options: Unpack[RenderOptions]) -> str:
        """The formats other than text need slow imports, so each is imported when it is asked for."""
        if format in ("tree", "avm"):  # `avm` is what `render` asks for by default
            return "\n".join(map(plain, tree_lines(self._tree, options.get("ascii_only", False))))
        if format == "html":
            from tfs._draw.diagram.html import tree_html

            return tree_html(self._tree, document=options.get("document", False))
        if format == "latex":
            from tfs._draw.diagram.latex import tree_latex

            fragment = tree_latex(self._tree)
            return whole_document(format, [fragment]) if options.get("document") else fragment
        if format in ("dot", "svg"):
            from tfs._draw.diagram.graphviz import tree_dot, tree_svg

            return tree_dot(self._tree) if format == "dot" else tree_svg(self._tree)
        raise unknown_format(format, FORMATS)
