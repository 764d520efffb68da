"""HTML that needs no script and no other file, so that it looks the same in a notebook and on its own.

Each part is an element of the class `tfs-KIND`, and `style.css` does the rest, brackets included.
"""

from __future__ import annotations

import html
import re
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files

from tfs._draw.continuations import Continuations
from tfs._draw.views import Caption, Sheet, Tag, View
from tfs_base.text import printable

_MAX_DEPTH = 40  # browsers stop nesting elements at a few hundred
_TAG_CLASS = r'<span class="tfs-tag (?P<name>tfs-t\w+)">'  # as `_tag` writes it
_HEAD = '<meta charset="utf-8"><meta name="color-scheme" content="light dark"><title>Feature structures</title>'


def escaped(text: str) -> str:
    """Users' text as HTML. A `$` is wrapped so that a notebook doesn't take it for mathematics."""
    return html.escape(printable(text)).replace("$", "<span>$</span>")


def element(kind: str, content: str, name: str = "span") -> str:
    """Content, which is HTML already, in one of the style sheet's classes."""
    return f'<{name} class="tfs-{kind}">{content}</{name}>'


# Attribute-value matrices


def sheet_html(sheet: Sheet) -> str:
    heading = title_html(sheet.title) if sheet.title else ""
    return heading + avm_html(sheet.view, sheet.captions) + notes_html(sheet.notes)


def avm_html(view: View, captions: Sequence[Caption] = ()) -> str:
    """The captions lie in the same element, so that their tags light up with the structure's."""
    continuations = Continuations()
    drawings = [_value(view, 0, continuations)]
    lines = [_caption(caption, continuations) for caption in captions]
    for label, deferred in continuations.drain():
        drawings.append(element("value", _reference(label) + _value(deferred, 0, continuations)))
    return element("avm", "<br>".join(drawings) + "".join(lines), "div")


def _caption(caption: Caption, continuations: Continuations) -> str:
    pieces = [escaped(piece) if isinstance(piece, str) else _value(piece, 0, continuations) for piece in caption]
    return element("caption", "".join(f"<span>{piece}</span>" for piece in pieces), "div")


def _value(view: View, depth: int, continuations: Continuations) -> str:
    if depth > _MAX_DEPTH and not view.is_simple:
        content = _reference(continuations.defer(view))
    elif view.items is not None:
        content = _list(view, depth, continuations)
    elif view.rows:
        content = _matrix(view, depth, continuations)
    else:
        content = _type(view)
    return element("value", _label(view) + content)


def _label(view: View) -> str:
    label = _tag(view.tag) if view.tag else ""
    for tag in view.unequal:
        label += f"≠{_tag(tag)}"
    return label


def _tag(tag: Tag) -> str:
    """A name may have any characters, so its class is made of their codes."""
    key = tag if isinstance(tag, int) else "_" + tag.encode(errors="replace").hex()
    return f'<span class="tfs-tag tfs-t{key}">{escaped(str(tag))}</span>'


def _reference(label: str) -> str:
    """The mark of a continuation, both where it belongs and where it is drawn."""
    return element("tag", f"→{label}")


def _type(view: View) -> str:
    if not view.type:
        return ""
    name = escaped(view.type)
    if view.is_cut:
        name += " …"
    return element("string" if view.is_string else "type", name)


def _matrix(view: View, depth: int, continuations: Continuations) -> str:
    cells = [_type(view)]
    for feature, value in view.rows:
        cells.append(element("feature", escaped(feature)))
        cells.append(_value(value, depth + 1, continuations))
    return element("matrix", "".join(cells))


def _list(view: View, depth: int, continuations: Continuations) -> str:
    items = [_value(item, depth + 1, continuations) for item in view.parts()]
    if view.is_open:
        items.append("…")
    content = "<span>,</span>".join(items)
    if view.tail:
        content += "<span>|</span>" + _value(view.tail, depth + 1, continuations)
    if view.cell:
        return element("list", content) + "<span>&amp;</span>" + _value(view.cell, depth + 1, continuations)
    return element("list", content)


# Text


def title_html(title: str) -> str:
    return element("title", escaped(title), "div")


def notes_html(notes: Sequence[str]) -> str:
    return "".join(element("note", escaped(note), "div") for note in notes)


def clashes_html(clashes: Iterable[str]) -> str:
    """The messages of clashes, each with its first line as a title."""
    blocks = []
    for clash in clashes:
        summary, *reasons = clash.split("\n")
        blocks.append(element("clash", title_html(summary) + notes_html(reasons), "div"))
    return standalone("".join(blocks))


# Fragments and documents


def standalone(body: str, *, document: bool = False) -> str:
    """Content with its style sheet, in ASCII so that no encoding can be wrong."""
    fragment = f'<div class="tfs"><style>{_style_sheet()}{_hover_rules(body)}</style>{body}</div>'
    fragment = fragment.encode("ascii", "xmlcharrefreplace").decode()
    return html_document([fragment]) if document else fragment


def html_document(fragments: Iterable[str]) -> str:
    return "\n".join(["<!DOCTYPE html>", f"<html><head>{_HEAD}</head><body>", *fragments, "</body></html>"])


@cache
def _style_sheet() -> str:
    """On one line."""
    return " ".join(files("tfs._draw").joinpath("style.css").read_text(encoding="ascii").split())


def _hover_rules(body: str) -> str:
    """For each tag, a rule that lights all its occurrences in an AVM while the pointer is over one."""
    classes = dict.fromkeys(re.findall(_TAG_CLASS, body))
    return "".join(f" .tfs-avm:has(.{name}:hover) .{name} {{ background: var(--lit); }}" for name in classes)
