"""A tree of types for Graphviz. There a type with several parents is one node, with an edge from each."""

from __future__ import annotations

import html
from collections.abc import Iterator

from tfs._draw.diagram.tree import NOT_SHOWN, TypeNode, TypeTree
from tfs_base.errors import UsageError
from tfs_base.text import printable

_TIMEOUT = 120  # seconds
_DEFAULTS = ('rankdir=LR; edge [arrowhead=none, color="gray40"];', 'node [shape=plain, fontname="Helvetica"];')
_KEY_HEADING = '<tr><td height="30" align="right" valign="bottom"><b>Key</b></td><td width="220"></td></tr>'
_KEY_STYLE = 'labelloc=b, labeljust=l, fontname="Helvetica", fontsize=10, fontcolor="gray25"'


def tree_dot(tree: TypeTree) -> str:
    statements = [*_DEFAULTS, *_statements(tree.root), _key(tree.root)]
    return "\n".join(["digraph types {", *[f"  {statement}" for statement in statements], "}"])


def tree_svg(tree: TypeTree) -> str:
    import subprocess  # slow to import, and only SVG needs it

    source = tree_dot(tree)
    try:
        done = subprocess.run(
            ["dot", "-Tsvg"], input=source, capture_output=True, encoding="utf-8", timeout=_TIMEOUT, check=True
        )
    except FileNotFoundError:
        raise UsageError("SVG needs Graphviz's `dot` on the PATH; the formats dot, latex and html don't") from None
    except (OSError, subprocess.SubprocessError):
        raise UsageError("Graphviz could not draw so much; choose a focus type or a smaller depth") from None
    return done.stdout.rstrip()


def _statements(root: TypeNode) -> Iterator[str]:
    """The nodes and edges. Where a type has several dimensions, each is a small numbered circle."""
    numbers: dict[str, int] = {}

    def identifier(name: str) -> str:
        return f"t{numbers.setdefault(name, len(numbers))}"

    queue = [root]
    for node in queue:
        yield f"{identifier(node.name)} [label=<{_label(node)}>];"
        for name in node.shown_beyond:
            yield f"{identifier(node.name)} -> {identifier(name)};"
        for number, children in enumerate(node.dimensions, 1):
            parent = identifier(node.name)
            if len(node.dimensions) > 1:
                circle = f"{parent}d{number}"
                yield f'{circle} [shape=circle, width=0.2, fixedsize=true, fontsize=8, label="{number}"];'
                yield f"{parent} -> {circle} [style=dashed];"
                parent = circle
            for child in children:
                yield f"{parent} -> {identifier(child.name)};"
            queue += [child for child in children if not child.is_repeat]


def _key(root: TypeNode) -> str:
    """What the marks mean, of those that the picture has."""
    nodes = [root]
    for node in nodes:
        nodes += [child for children in node.dimensions for child in children]
    rows = [("<i>a</i> &#8212; <i>b</i> ", "b is a subtype of a")]
    if any(node.declarations for node in nodes):
        rows.append(("F: t", "a feature, and the type of its value"))
    if any(len(node.dimensions) > 1 for node in nodes):
        rows.append(("- - &#9312;", "a dimension: one way to divide a type"))
    cells = "".join(f'<tr><td align="right">{mark}</td><td align="left">{meaning}</td></tr>' for mark, meaning in rows)
    return f'graph [label=<<table border="0" cellspacing="3">{_KEY_HEADING}{cells}</table>>, {_KEY_STYLE}];'


def _label(node: TypeNode) -> str:
    """In Graphviz's dialect of HTML. The edges show a type's other parents, so those need no remark."""
    rows = [f"<i>{_escaped(node.name)}</i> "]
    rows += [f'<font point-size="10">{_escaped(feature)}</font>' for feature in node.features]
    cut_off = [remark for remark in node.remarks if NOT_SHOWN in remark]
    rows += [f'<font point-size="9" color="gray40">{_escaped(remark)}</font>' for remark in cut_off]
    return "<br/>".join(rows)


def _escaped(text: str) -> str:
    return html.escape(printable(text)).replace("\\", "\\\\").replace("]", "&#93;")
