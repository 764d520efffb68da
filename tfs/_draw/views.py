"""What `layout` decides to show, and every output format but JSON writes down."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tfs_base.text import filled

_LINE_LENGTH = 80  # columns

Tag = int | str
"""A number, or a variable's name."""


class View:
    """A matrix if it has `rows`, a list if it has `items`, else a bare type; with no type either, just a tag."""

    __slots__ = ("cell", "is_cut", "is_open", "is_string", "items", "rows", "tag", "tail", "type", "unequal")

    def __init__(self, tag: Tag = 0) -> None:
        self.tag = tag  # 0 if nothing else refers to the node
        self.unequal: list[Tag] = []  # the tags that it must differ from
        self.type = ""
        self.is_string = False
        self.is_cut = False  # it has features, and none of them is shown
        self.rows: list[tuple[str, View]] = []  # features and their values
        self.items: list[View] | None = None
        self.tail: View | None = None  # of a list, if there is something to say of it
        self.is_open = False  # a list whose tail is any list
        self.cell: View | None = None  # what brackets don't say of a list: a subtype, or further features

    @property
    def is_simple(self) -> bool:
        """Whether no other view lies inside it."""
        return not self.rows and not self.items

    @property
    def is_only_tag(self) -> bool:
        return not self.type and self.items is None

    def parts(self) -> list[View]:
        """A list's items, without its tail, or a matrix's values."""
        return self.items or [value for _feature, value in self.rows]

    def label(self) -> View:
        """Just its tag and its inequalities."""
        label = View(self.tag)
        label.unequal = self.unequal
        return label


Caption = Sequence[str | View]


class Sheet(NamedTuple):
    """A `Figure`, laid out."""

    view: View
    captions: Sequence[Caption] = ()
    title: str = ""
    notes: Sequence[str] = ()


def caption_rows(caption: Caption) -> list[Caption]:
    """For a page, which has no width of its own: a caption that is one long text is broken into lines."""
    if len(caption) == 1 and isinstance(caption[0], str):
        return [[line] for line in filled(caption[0].split(" "), _LINE_LENGTH, gap=" ")]
    return [caption]


def list_in_a_row(view: View) -> Iterator[str | View]:
    """A list's values and the marks `< , | ... > &` between them.

    A tail that is a list goes on in the same row, so that a list can be wrapped however many of its cells have tags.
    """
    opened = [view]
    for part in opened:
        yield "<"
        for number, item in enumerate(part.parts()):
            if number > 0:
                yield ","
            yield item
        if part.is_open:
            yield from (",", "...")
        elif part.tail and part.tail.items:
            yield "|"
            if part.tail.tag or part.tail.unequal:
                yield part.tail.label()
            opened.append(part.tail)
        elif part.tail:
            yield from ("|", part.tail)
    for part in reversed(opened):
        yield ">"
        if part.cell:
            yield from ("&", part.cell)
