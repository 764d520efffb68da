"""Attribute-value matrices in a terminal, fitted to its width.

A drawing is made of boxes, from the inside out. A row is a feature's name *beside* the box of its value; a matrix is
its type and its rows *above* each other, between brackets. Each value is told how much width is left for it.

>>> import cuf_parser
>>> from tfs._draw.layout import lay_out
>>> g = cuf_parser.loads("sign :: SUBJECT: sign, AGR: agr.  agr :: NUM: num.  num = {sg, pl}.")
>>> drawing = Drawing(lay_out(g.term("SUBJECT: AGR: NUM: sg")))
>>> print(drawing.text(40, ascii_only=False))
⎡sign                        ⎤
⎢SUBJECT  ⎡sign            ⎤ ⎥
⎢         ⎢AGR  ⎡agr     ⎤ ⎥ ⎥
⎣         ⎣     ⎣NUM  sg ⎦ ⎦ ⎦

A matrix or a list that wouldn't fit is deferred: a letter stands in its place, and it is drawn below as a
*continuation*, with nearly the whole width again.

>>> print(drawing.text(28, ascii_only=False))
⎡sign                ⎤
⎢SUBJECT  ⎡sign    ⎤ ⎥
⎣         ⎣AGR  →a ⎦ ⎦
<BLANKLINE>
→a ⎡agr     ⎤
   ⎣NUM  sg ⎦

Where even that leaves too little room, a list wraps, values go under their features' names, and long names are folded.
Nothing is drawn twice to find out what fits: `_least_width` estimates it by looking only a level or two down.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from tfs._draw.boxes import STYLES, Box, Line, above, beside, folded, plain, shown, word
from tfs._draw.continuations import Continuations
from tfs._draw.views import Caption, Sheet, View, list_in_a_row
from tfs_base.text import columns, padded

if TYPE_CHECKING:
    from rich.console import Console, ConsoleOptions, RenderResult

_MAX_DEPTH = 40  # deeper values are deferred however wide the terminal is, which also bounds the recursion here

# Widths, in columns.
_NARROWEST_DRAWING = 20
_NARROWEST_VALUE = 12  # less is not worth drawing in
_WIDEST_CHARACTER = 2
_MATRIX_BRACKETS = len("[ ]")
_LIST_BRACKETS = len("<  >")
_LIST_OPENING = len("< ")
_EMPTY_LIST = len("< >")
_DEFERRED_VALUE = len(" ->ab")
_AFTER_FEATURE = 2
_INDENT = 2  # of a value under its feature's name


_TallBracket = tuple[str, str, str]  # its top, middle and bottom


class _Glyphs(NamedTuple):
    matrix_left: _TallBracket
    matrix_right: _TallBracket
    list_left: str
    list_right: str
    dots: str
    arrow: str
    unequal: str


_UNICODE = _Glyphs(("⎡", "⎢", "⎣"), ("⎤", "⎥", "⎦"), "⟨", "⟩", "…", "→", "≠")
_ASCII = _Glyphs(("/", "|", "\\"), ("\\", "|", "/"), "<", ">", "...", "->", "/=")


class Drawing:
    """An AVM that fits itself to a width: as plain text, or in colour through Rich."""

    def __init__(self, content: View | Sheet) -> None:
        self._sheet = Sheet(content) if isinstance(content, View) else content

    def text(self, width: int, ascii_only: bool) -> str:
        lines = _Painter(ascii_only).lines(self._sheet, width)
        return "\n".join(plain(line).rstrip() for line in lines)

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        from rich.segment import Segment
        from rich.style import Style

        styles = {name: Style.parse(style) for name, style in STYLES.items() if style}
        for line in _Painter(options.ascii_only).lines(self._sheet, options.max_width):
            for text, style in _without_trailing_blanks(line):
                yield Segment(text, styles.get(style))
            yield Segment.line()


def _without_trailing_blanks(line: Line) -> Line:
    for end in range(len(line), 0, -1):
        text, _style = line[end - 1]
        if text.strip():
            return line[:end]
    return []


class _Painter:
    """Makes one drawing."""

    def __init__(self, ascii_only: bool) -> None:
        self._ascii_only = ascii_only
        self._glyphs = _ASCII if ascii_only else _UNICODE
        self._continuations = Continuations()

    def lines(self, sheet: Sheet, width: int) -> Iterator[Line]:
        """Plain text isn't fitted to the width, so that a file's name stays in one piece."""
        width = max(width, _NARROWEST_DRAWING)
        if sheet.title:
            yield [(shown(sheet.title, self._ascii_only), "")]
        yield from self._value(sheet.view, width, 0).lines
        yield from self._continued(width)
        for caption in sheet.captions:
            yield from self._caption(caption, width).lines
            yield from self._continued(width)
        for note in sheet.notes:
            yield [(shown(note, self._ascii_only), "")]

    def _caption(self, caption: Caption, width: int) -> Box:
        """A value has the rest of the row, or else the next one."""
        boxes: list[Box] = []
        used = 0
        for piece in caption:
            if isinstance(piece, str):
                box = word(shown(piece, self._ascii_only))
            elif self._least_width(piece) <= width - used:
                box = self._value(piece, width - used, 0)
            else:
                box = self._value(piece, width - _INDENT, 0)
            boxes.append(box)
            used = used + box.width if used + box.width <= width else _INDENT + box.width
        return _wrapped(boxes, width, _INDENT)

    def _continued(self, width: int) -> Iterator[Line]:
        for label, deferred in self._continuations.drain():
            heading = word(f"{self._glyphs.arrow}{label} ", "tag")
            yield []
            yield from beside(heading, self._value(deferred, width - heading.width, 0)).lines

    def _label(self, view: View) -> str:
        """A value's tag and inequalities: `[1] ≠[2]`."""
        parts = [shown(f"[{view.tag}]", self._ascii_only)] if view.tag else []
        for tag in view.unequal:
            parts.append(f"{self._glyphs.unequal}[{tag}]")
        return " ".join(parts)

    def _type(self, view: View) -> str:
        name = shown(view.type, self._ascii_only)
        return f"{name} {self._glyphs.dots}" if view.is_cut else name

    def _feature_names(self, view: View) -> list[str]:
        return [shown(feature, self._ascii_only) for feature, _value in view.rows]

    # Measuring

    def _least_width(self, view: View, *, inside_list: bool = False) -> int:
        """The width that a value needs if no name is folded, and the matrices and lists in its rows are deferred."""
        label = self._label(view)
        before = len(label) + 1 if label else 0
        if view.rows:
            return before + self._least_matrix_width(view)
        if view.items is None:
            return before + columns(self._type(view))
        if not view.items:
            return before + _EMPTY_LIST
        if inside_list:
            return before + _LIST_BRACKETS + _NARROWEST_VALUE
        return before + _LIST_BRACKETS + max(self._least_width(item, inside_list=True) for item in view.items)

    def _least_matrix_width(self, view: View) -> int:
        widest_name = max(map(columns, self._feature_names(view)))
        widest_value = max(
            self._least_width(value) if value.is_simple else len(self._label(value)) + _DEFERRED_VALUE
            for value in view.parts()
        )
        return _MATRIX_BRACKETS + max(columns(self._type(view)), widest_name + _AFTER_FEATURE + widest_value)

    def _must_defer(self, view: View, width: int, depth: int) -> bool:
        """What starts a drawing or a continuation stays, since it would get no more room further down."""
        if view.is_simple or depth == 0:
            return False
        return depth > _MAX_DEPTH or self._least_width(view) > width

    def _values_fit_beside_names(self, view: View, room: int) -> bool:
        if room >= _NARROWEST_VALUE:
            return True
        return all(self._least_width(value) <= room for value in view.parts() if value.is_simple)

    # Drawing

    def _value(self, view: View, width: int, depth: int) -> Box:
        label = self._label(view)
        if view.is_only_tag:
            return folded(label, "tag", width)
        if not label:
            return self._content(view, width, width, depth)
        prefix = word(f"{label} ", "tag")
        return beside(prefix, self._content(view, width, width - prefix.width, depth))

    def _content(self, view: View, width: int, room: int, depth: int) -> Box:
        """A value without its label, which leaves it `room` of the `width`."""
        if self._must_defer(view, width, depth):
            return word(self._glyphs.arrow + self._continuations.defer(view), "tag")
        room = max(room, _WIDEST_CHARACTER)
        if view.items is not None:
            return self._list(view, room, depth)
        if view.rows:
            return self._matrix(view, room, depth)
        return folded(self._type(view), "string" if view.is_string else "type", room)

    def _matrix(self, view: View, width: int, depth: int) -> Box:
        room = width - _MATRIX_BRACKETS
        names = self._feature_names(view)
        name_column = max(map(columns, names)) + _AFTER_FEATURE
        side_by_side = self._values_fit_beside_names(view, room - name_column)
        rows = [folded(self._type(view), "type", room)]
        for name, value in zip(names, view.parts(), strict=True):
            if side_by_side:
                feature = word(padded(name, name_column), "feature")
                rows.append(beside(feature, self._value(value, room - name_column, depth + 1)))
            else:
                rows.append(folded(name, "feature", room))
                rows.append(beside(word(" " * _INDENT), self._value(value, room - _INDENT, depth + 1)))
        return self._in_matrix_brackets(above(rows))

    def _in_matrix_brackets(self, inside: Box) -> Box:
        height = len(inside.lines)
        lefts = _stretched(self._glyphs.matrix_left, height)
        rights = _stretched(self._glyphs.matrix_right, height)
        lines = [
            [(left, "bracket"), *line, (f" {right}", "bracket")]
            for left, line, right in zip(lefts, inside.lines, rights, strict=True)
        ]
        return Box(inside.width + _MATRIX_BRACKETS, lines)

    def _list(self, view: View, width: int, depth: int) -> Box:
        glyphs = self._glyphs
        if not view.items:
            return word(f"{glyphs.list_left} {glyphs.list_right}", "bracket")
        room = width - _LIST_BRACKETS
        marks = {"<": f"{glyphs.list_left} ", "|": "| ", "&": "& "}  # each goes with what follows
        _opening, *pieces = list_in_a_row(view)
        boxes: list[Box] = []
        before = ""
        for piece, following in zip(pieces, [*pieces[1:], ""], strict=True):
            space = " " if following in ("<", "|", "&") else ""
            if piece in (",", ">"):
                closing = word(", " if piece == "," else f" {glyphs.list_right}{space}", "bracket")
                _add_mark(boxes, closing, width - _LIST_OPENING)
            elif piece == "...":
                boxes.append(word(glyphs.dots, "bracket"))
            elif isinstance(piece, str):
                before += marks[piece]
            else:
                value = self._value(piece, room - len(before), depth + 1)
                boxes.append(beside(word(before, "bracket"), value, word(space)))
                before = ""
        return beside(word(marks["<"], "bracket"), _wrapped(boxes, width - _LIST_OPENING))


def _add_mark(boxes: list[Box], mark: Box, width: int) -> None:
    """A comma or a closing bracket stays with what it follows, if there is room."""
    if boxes[-1].width + mark.width <= width:
        boxes[-1] = beside(boxes[-1], mark)
    else:
        boxes.append(mark)


def _stretched(bracket: _TallBracket, height: int) -> str:
    """The pieces of a tall bracket, from top to bottom. A matrix has its type and a row, so at least two lines."""
    top, middle, bottom = bracket
    return top + middle * (height - 2) + bottom


def _wrapped(boxes: list[Box], width: int, indent: int = 0) -> Box:
    """Boxes, set like the words of a paragraph. Each row but the first is indented."""
    rows: list[list[Box]] = [[]]
    used = 0
    for box in boxes:
        if rows[-1] and used + box.width > width:
            rows.append([word(" " * indent)])
            used = indent
        rows[-1].append(box)
        used += box.width
    return above([beside(*row) for row in rows])
