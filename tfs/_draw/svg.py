"""Attribute-value matrices as SVG, set as in print: each value is centred on its feature, and brackets stretch."""

from __future__ import annotations

from collections.abc import Sequence

from tfs._draw.continuations import Continuations
from tfs._draw.shapes import LINE_HEIGHT, Shape, above, beside, shape_svg, space, stroke, text
from tfs._draw.views import Caption, Sheet, View, caption_rows, list_in_a_row

_MAX_DEPTH = 40  # deeper values are drawn further down, which bounds the recursion here

_TYPE = ' font-style="italic" fill="#0b6b7a"'
_STRING = ' fill="#237a2c"'
_TAG_COLOUR = "#9a3bb5"

# In pixels
_FEATURE_SIZE = 13
_TAG_SIZE = 11
_TAG_HEIGHT = 14
_TAG_PADDING = 3.5
_GAP = 5  # between the parts of a value
_AFTER_FEATURE = 10
_BETWEEN_ROWS = 2
_BETWEEN_CAPTIONS = 6
_SERIF = 4  # of a square bracket
_ANGLE = 5  # the width of a list's bracket
_TALL_ANGLE = 9
_WIDEST_ROW = 900  # a list wraps there
_INDENT = 20

_MARKS = {",": ",", "|": "|", "...": "…", "&": "&"}


def sheet_svg(sheet: Sheet) -> str:
    continuations = Continuations()
    rows = [_value(sheet.view, 0, continuations)]
    for caption in sheet.captions:
        rows += _caption(caption, continuations)
    for label, deferred in continuations.drain():
        rows.append(_spaced([_tag(f"→{label}"), _value(deferred, 0, continuations)]))
    return shape_svg(above(rows, _BETWEEN_CAPTIONS), sheet.title, "; ".join(sheet.notes))


def _caption(caption: Caption, continuations: Continuations) -> list[Shape]:
    """Its rows."""
    rows: list[Shape] = []
    for row in caption_rows(caption):
        pieces = [_words(piece) if isinstance(piece, str) else _value(piece, 0, continuations) for piece in row]
        rows.append(beside([space(_INDENT if rows else 0), *pieces]))
    return rows


def _words(words: str) -> Shape:
    """Viewers differ over the spaces at the ends of a text, so those are made room for instead."""
    before = space(_GAP if words.startswith(" ") else 1)
    after = space(_GAP if words.endswith(" ") else 1)
    return beside([before, text(words.strip(" ")), after])


def _spaced(shapes: Sequence[Shape]) -> Shape:
    return beside([part for shape in shapes for part in (space(_GAP), shape)][1:])


def _value(view: View, depth: int, continuations: Continuations) -> Shape:
    parts = [_tag(str(view.tag))] if view.tag else []
    for tag in view.unequal:
        parts += [text("≠"), _tag(str(tag))]
    if depth > _MAX_DEPTH and not view.is_simple:
        parts.append(_tag(f"→{continuations.defer(view)}"))
    elif view.items is not None:
        parts.append(_list(view, depth, continuations))
    elif view.rows:
        parts.append(_matrix(view, depth, continuations))
    elif view.type:
        parts.append(_type(view))
    return _spaced(parts)


def _tag(label: str) -> Shape:
    name = text(label, f' fill="{_TAG_COLOUR}"', _TAG_SIZE)
    width, half = name.width + 2 * _TAG_PADDING, _TAG_HEIGHT / 2
    frame = stroke([(0, 0), (0, -half), (width, -half), (width, half), (0, half), (0, 0)], _TAG_COLOUR)
    return Shape(width, name.ascent, name.descent, [(0, 0, frame), (_TAG_PADDING, 0, name)])


def _type(view: View) -> Shape:
    return text(f"{view.type} …" if view.is_cut else view.type, _STRING if view.is_string else _TYPE)


def _matrix(view: View, depth: int, continuations: Continuations) -> Shape:
    names = [text(feature, size=_FEATURE_SIZE) for feature, _value_view in view.rows]
    column = max(name.width for name in names) + _AFTER_FEATURE
    rows = [_type(view)]
    for name, value in zip(names, view.parts(), strict=True):
        rows.append(beside([name._replace(width=column), _value(value, depth + 1, continuations)]))
    inside = above(rows, _BETWEEN_ROWS)
    half = inside.ascent + 1
    left = stroke([(_SERIF, -half), (0, -half), (0, half), (_SERIF, half)])
    right = stroke([(0, -half), (_SERIF, -half), (_SERIF, half), (0, half)])
    matrix = beside([left, space(2), inside, space(3), right])
    return matrix._replace(ascent=half + 1, descent=half + 1)


def _list(view: View, depth: int, continuations: Continuations) -> Shape:
    """Its own brackets enclose all its rows. Those of its tails stand in the rows."""
    _opening, *pieces = list_in_a_row(view)
    pieces = pieces[: -3 if view.cell else -1]  # less the closing bracket, and what follows that
    shapes = [piece if isinstance(piece, str) else _value(piece, depth + 1, continuations) for piece in pieces]
    inside = above([_row(row) for row in _in_rows(shapes)], _BETWEEN_CAPTIONS)
    parts = [_angle("<", inside.ascent), *([inside] if view.items else []), _angle(">", inside.ascent)]
    if view.cell:
        parts += [text("&"), _value(view.cell, depth + 1, continuations)]
    return _spaced(parts)


def _in_rows(pieces: Sequence[str | Shape]) -> list[list[str | Shape]]:
    """A row may end after a comma, and before a tail or an `&`."""
    groups: list[list[str | Shape]] = [[]]
    for piece in pieces:
        if piece in ("|", "&"):
            groups.append([])
        groups[-1].append(piece)
        if piece == ",":
            groups.append([])
    rows: list[list[str | Shape]] = [[]]
    used = 0.0
    for group in groups:
        width = _row(group).width + _GAP
        if rows[-1] and used + width > _WIDEST_ROW:
            rows.append([])
            used = 0
        rows[-1] += group
        used += width
    return rows


def _row(pieces: Sequence[str | Shape]) -> Shape:
    half = max((piece.ascent for piece in pieces if isinstance(piece, Shape)), default=0)
    shapes: list[Shape] = []
    for piece in pieces:
        if shapes:
            shapes.append(space(1 if piece == "," else _GAP))
        if isinstance(piece, Shape):
            shapes.append(piece)
        else:
            shapes.append(text(_MARKS[piece]) if piece in _MARKS else _angle(piece, half))
    return beside(shapes)


def _angle(bracket: str, half_height: float) -> Shape:
    half = max(half_height, LINE_HEIGHT / 2) - 2
    width = _ANGLE if half < LINE_HEIGHT else _TALL_ANGLE
    tip, ends = (0, width) if bracket == "<" else (width, 0)
    return stroke([(ends, -half), (tip, 0), (ends, half)])
