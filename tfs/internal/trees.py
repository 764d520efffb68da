"""Drawing phrase-structure trees, for the chart. None of it is public."""

from tfs._draw.formats import unknown_format
from tfs._draw.html import avm_html, notes_html, standalone, title_html
from tfs._draw.json import dumps
from tfs._draw.trees.html import tree_html
from tfs._draw.trees.latex import tree_latex
from tfs._draw.trees.nodes import Node, closed_after, without_repeats
from tfs._draw.trees.svg import tree_svg
from tfs._draw.trees.text import bracketed, outline_text, quoted, tree_text

__all__ = [
    "Node",
    "avm_html",
    "bracketed",
    "closed_after",
    "dumps",
    "notes_html",
    "outline_text",
    "quoted",
    "standalone",
    "title_html",
    "tree_html",
    "tree_latex",
    "tree_svg",
    "tree_text",
    "unknown_format",
    "without_repeats",
]
