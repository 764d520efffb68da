"""Trees as SVG. A font's measures aren't known here, so each label gets as much room as a wide font would need."""

from __future__ import annotations

from tfs._draw.shapes import INK, svg_file, xml_text
from tfs._draw.trees.nodes import Node, Tree, daughters_in, placed
from tfs_base.text import columns, printable

# In pixels
_FONT = 15
_COLUMN = 9
_CAPITAL = 3  # what one takes beyond a column
_GAP = 14
_LEVEL = 44
_MARGIN = 8
_BELOW_BASELINE = 5


def tree_svg(tree: Tree) -> str:
    """A whole file, in ASCII. Pointing at a node shows its number and its source."""
    placement = placed(tree, [_width(printable(node.label)) for node in tree], _GAP)
    xs = [_MARGIN + centre for centre in placement.centres]
    baselines = [_MARGIN + _FONT + _LEVEL * node.depth for node in tree]
    width = placement.width + 2 * _MARGIN
    height = max(baselines) + _BELOW_BASELINE + _MARGIN
    branches = [
        f"M{xs[mother]} {baselines[mother] + _BELOW_BASELINE}L{xs[daughter]} {baselines[daughter] - _FONT}"
        for mother, daughters in enumerate(daughters_in(tree))
        for daughter in daughters
    ]
    attributes = f'font-family="Georgia, serif" font-size="{_FONT}" text-anchor="middle"'
    path = f'<path d="{"".join(branches)}" fill="none" stroke="{INK}"/>'
    return svg_file(width, height, attributes, [path, *map(_label, tree, xs, baselines)])


def _width(label: str) -> int:
    return _COLUMN * columns(label) + _CAPITAL * sum(map(str.isupper, label))


def _label(node: Node, x: int, y: int) -> str:
    if node.is_word:
        return f'<text x="{x}" y="{y}" font-style="italic">{xml_text(node.label)}</text>'
    title = f"<title>{node.number} {xml_text(node.source)}</title>"
    return f'<g>{title}<text x="{x}" y="{y}">{xml_text(node.label)}</text></g>'
