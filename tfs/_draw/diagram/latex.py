"""A tree of types for the LaTeX package `forest`. A type with features is an AVM, as in HPSG's books.

On a page a type stands once, with a line from each parent. So it hangs under its *deepest* parent, and the lines from
the others are added to the tree: all of them then run the same way.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field

from tfs._draw.diagram.tree import NOT_SHOWN, TypeNode, TypeTree
from tfs._draw.latex import latex_text, sheet_latex
from tfs._draw.views import Sheet, View

_MOST_LEAVES_IN_A_ROW = 8  # a tree with more grows to the right
_DEEPEST_INDENT = 30
_FAINT = "[opacity=0.3]"  # a line that skips a level may cross a name
_PHANTOM = " [, phantom]"  # an unseen child, which keeps the next level clear of its parent
_DOWNWARDS = "parent anchor=south, child anchor=north, anchor=north, l sep=1.5em"
_RIGHTWARDS = "grow'=east, parent anchor=east, child anchor=west, anchor=west, l sep=2.5em, s sep=2pt"


@dataclass(eq=False)
class _Vertex:
    """A type, or one of its dimensions."""

    name: str  # for TikZ
    content: str
    style: str = ""
    level: int = 0
    below: list[_Vertex] = field(default_factory=list)  # at the ends of all its lines
    children: list[_Vertex] = field(default_factory=list)  # those of them that hang under it


def tree_latex(tree: TypeTree) -> str:
    vertices = _vertices(tree.root)
    _hang_under_deepest_parents(vertices)
    is_wide = sum(not vertex.children for vertex in vertices) > _MOST_LEAVES_IN_A_ROW
    lines = [rf"\begin{{forest}} for tree={{{_RIGHTWARDS if is_wide else _DOWNWARDS}, tier/.option=level}}"]
    stack = [(vertices[0], 1)]  # each with how many brackets close after its last descendant
    while stack:
        vertex, closing = stack.pop()
        opening = "  " * min(vertex.level, _DEEPEST_INDENT) + f"[{{{vertex.content}}}, name={vertex.name}{vertex.style}"
        if not vertex.children:
            opening += (_PHANTOM if vertex.below else "") + "]" * closing
        lines.append(opening)
        for child in reversed(vertex.children):
            stack.append((child, closing + 1 if child is vertex.children[-1] else 1))
    start, end = ("east", "west") if is_wide else ("south", "north")
    for vertex in vertices:
        for child in vertex.below:
            if child not in vertex.children:
                style = "" if child.level == vertex.level + 1 else _FAINT
                lines.append(rf"\draw{style} ({vertex.name}.{start}) -- ({child.name}.{end});")
    return "\n".join([*lines, r"\end{forest}"])


def _vertices(root: TypeNode) -> list[_Vertex]:
    """The root's is the first."""
    nodes = [root]
    for node in nodes:
        nodes += [child for children in node.dimensions for child in children if not child.is_repeat]
    types = {node.name: _Vertex(f"t{number}", _content(node)) for number, node in enumerate(nodes)}
    vertices = list(types.values())
    for node in nodes:
        types[node.name].below += [types[name] for name in node.shown_beyond]
        for number, children in enumerate(node.dimensions, 1):
            parent = types[node.name]
            if len(node.dimensions) > 1:
                dimension = _Vertex(f"{parent.name}d{number}", rf"\footnotesize dimension {number}", ", draw")
                parent.below.append(dimension)
                vertices.append(dimension)
                parent = dimension
            parent.below += [types[child.name] for child in children]
    return vertices


def _hang_under_deepest_parents(vertices: list[_Vertex]) -> None:
    """Level by level, each comes with the last of its parents. Where types are under each other, one can't wait."""
    waiting = Counter(child for vertex in vertices for child in vertex.below)
    order = [vertices[0]]
    placed = set(order)

    def hang(child: _Vertex, parent: _Vertex) -> None:
        parent.children.append(child)
        child.level = parent.level + 1
        placed.add(child)
        order.append(child)

    for vertex in order:
        for child in vertex.below:
            waiting[child] -= 1
            if waiting[child] == 0 and child not in placed:
                hang(child, vertex)
        if vertex is order[-1] and len(order) < len(vertices):
            hang(*next((child, parent) for parent in order for child in parent.below if child not in placed))


def _content(node: TypeNode) -> str:
    content = rf"\textit{{{latex_text(node.name)}}}"
    if node.declarations:
        matrix = _typed(node.name)
        matrix.rows = [(feature, _typed(value)) for feature, value in node.declarations]
        content = " ".join(line.strip() for line in sheet_latex(Sheet(matrix)).split("\n"))
    remarks = node.features if node.is_broken else []
    remarks += [remark for remark in node.remarks if NOT_SHOWN in remark]
    return rf"{content} \footnotesize({latex_text('; '.join(remarks))})" if remarks else content


def _typed(name: str) -> View:
    view = View()
    view.type = name
    return view
