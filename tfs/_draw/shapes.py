"""Pieces of an SVG picture, to be set beside and above each other, and the file around them.

SVG has no layout of its own, so each text's width must be known here, without a font at hand. Helvetica, Arial and
Liberation Sans have the same widths, upright or slanted, and nearly every machine has one of them. A letter that those
widths don't cover gets as much room as a wide font would need.

>>> text_width("sign", 1000), text_width("名詞", 1000), text_width("e\\u0301", 1000) == text_width("e", 1000)
(1834.0, 2000.0, True)
"""

from __future__ import annotations

import html
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from tfs_base.text import columns, printable

FONT_SIZE = 15  # pixels, like all lengths here
LINE_HEIGHT = 20
INK = "#1f2328"

_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_MARGIN = 10
_BELOW_AXIS = 0.35  # of the font's size: where the baseline lies

# In thousandths of the font's size
_WIDTH_CLASSES = {
    191: "'",
    222: "ijl",
    260: "|",
    278: " !,./:;I[\\]ft",
    333: "()-`r",
    334: "{}",
    355: '"',
    389: "*",
    469: "^",
    500: "Jcksvxyz",
    556: "#$0123456789?L_abdeghnopqu",
    584: "+<=>~",
    611: "FTZß",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    889: "%",
    944: "W",
    1015: "@",
}
_WIDTHS = {character: width for width, characters in _WIDTH_CLASSES.items() for character in characters}
_SMALL_LETTER = 720
_ANY_CHARACTER = 1000

_NOT_IN_XML = re.compile("[\ufffe\uffff]")
_SIZE = re.compile(r'width="(\d+)" height="(\d+)"')  # as `svg_file` writes it


class Shape(NamedTuple):
    """Its origin is at its left edge, on the *axis*: the line on which shapes in a row are centred."""

    width: float
    ascent: float  # above the axis
    descent: float
    parts: Sequence[tuple[float, float, Shape]] = ()  # each with the place of its origin
    element: str = ""  # a tag's name, if the shape has ink of its own
    rest: str = ""  # what follows the element's place

    @property
    def height(self) -> float:
        return self.ascent + self.descent


def xml_text(text: str) -> str:
    return html.escape(_NOT_IN_XML.sub("\ufffd", printable(text)))


def text_width(text: str, size: float) -> float:
    return sum(map(_character_width, text)) * size / 1000


def _character_width(character: str) -> int:
    if character in _WIDTHS:
        return _WIDTHS[character]
    if columns(character) != 1:
        return _ANY_CHARACTER if columns(character) else 0
    base = unicodedata.normalize("NFD", character)[0]
    if base in _WIDTHS:
        return max(_WIDTHS[base], _WIDTHS["I"])  # an accent is wider than an `i`
    return _SMALL_LETTER if character.islower() else _ANY_CHARACTER


def text(content: str, attributes: str = "", size: float = FONT_SIZE) -> Shape:
    """Where its width is exact it is stated, and a browser then squeezes a wider font into it."""
    content = unicodedata.normalize("NFC", printable(content))
    width = text_width(content, size)
    if size != FONT_SIZE:
        attributes += f' font-size="{size:g}"'
    if content.isascii() and len(content) > 1:
        attributes += f' textLength="{_rounded(width)}" lengthAdjust="spacingAndGlyphs"'
    letters = Shape(width, 0, 0, element="text", rest=f"{attributes}>{xml_text(content)}</text>")
    return Shape(width, LINE_HEIGHT / 2, LINE_HEIGHT / 2, [(0, size * _BELOW_AXIS, letters)])


def stroke(points: Sequence[tuple[float, float]], colour: str = INK) -> Shape:
    """A line through some points, which are measured from the origin."""
    steps = [f"l{_rounded(x - old_x)} {_rounded(y - old_y)}" for (old_x, old_y), (x, y) in pairwise(points)]
    line = Shape(0, 0, 0, element="path", rest=f'{"".join(steps)}" fill="none" stroke="{colour}"/>')
    xs, ys = zip(*points, strict=True)
    return Shape(max(xs), -min(ys), max(ys), [(*points[0], line)])


def space(width: float) -> Shape:
    return Shape(width, 0, 0)


def beside(shapes: Iterable[Shape]) -> Shape:
    """Shapes from left to right, on one axis."""
    parts = []
    width = ascent = descent = 0.0
    for shape in shapes:
        parts.append((width, 0.0, shape))
        width += shape.width
        ascent, descent = max(ascent, shape.ascent), max(descent, shape.descent)
    return Shape(width, ascent, descent, parts)


def above(shapes: Sequence[Shape], gap: float) -> Shape:
    """Shapes from top to bottom, with their left edges in line. The axis is in the middle."""
    half = (sum(shape.height for shape in shapes) + gap * (len(shapes) - 1)) / 2
    parts = []
    top = -half
    for shape in shapes:
        parts.append((0.0, top + shape.ascent, shape))
        top += shape.height + gap
    return Shape(max(shape.width for shape in shapes), half, half, parts)


def shape_svg(shape: Shape, title: str = "", description: str = "") -> str:
    """A whole file."""
    about = [
        f"<{name}>{xml_text(value)}</{name}>" for name, value in (("title", title), ("desc", description)) if value
    ]
    elements = _elements(shape, _MARGIN, _MARGIN + shape.ascent)
    attributes = f'font-family="{_FONTS}" font-size="{FONT_SIZE}" xml:space="preserve"'
    return svg_file(
        round(shape.width) + 2 * _MARGIN, round(shape.height) + 2 * _MARGIN, attributes, [*about, *elements]
    )


def _elements(whole: Shape, left: float, axis: float) -> Iterator[str]:
    """Each is at its own place in the picture, so that none lies in another, however deep the structure is."""
    stack = [(left, axis, whole)]
    while stack:
        x, y, shape = stack.pop()
        if shape.element == "text":
            yield f'<text x="{_rounded(x)}" y="{_rounded(y)}"{shape.rest}'
        elif shape.element == "path":
            yield f'<path d="M{_rounded(x)} {_rounded(y)}{shape.rest}'
        stack += [(x + right, y + down, part) for right, down, part in reversed(shape.parts)]


def _rounded(length: float) -> str:
    return f"{length:.1f}".removesuffix(".0")


def svg_file(width: int, height: int, attributes: str, elements: Iterable[str]) -> str:
    """In ASCII, so that no encoding can be wrong. It has a white ground, since it can't know the colour of the page."""
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}"'
        f' fill="{INK}" {attributes}>',
        f'<rect width="{width}" height="{height}" rx="6" fill="#fff"/>',
        *elements,
        "</svg>",
    ]
    return "\n".join(lines).encode("ascii", "xmlcharrefreplace").decode()


def svg_document(pictures: Sequence[str]) -> str:
    """One file with several of ours, one above another."""
    if len(pictures) == 1:
        return pictures[0]
    groups = []
    width = height = 0
    for picture in pictures:
        size = _SIZE.search(picture)
        assert size, "only `svg_file` makes several pictures"
        groups.append(f'<g transform="translate(0 {height})">{picture}</g>')
        width = max(width, int(size[1]))
        height += int(size[2])
    return svg_file(width, height, "", groups)
