"""AVMs for the LaTeX package `langsci-avm`."""

from __future__ import annotations

import re
from collections.abc import Iterable

from tfs._draw.continuations import Continuations
from tfs._draw.views import Caption, Sheet, Tag, View, caption_rows
from tfs_base.text import printable

_MAX_DEPTH = 12  # TeX allows 255 nested groups, and a matrix takes many
NEW_PARAGRAPH = "\n\n"

_AVM_COMMANDS = "[]()<>+|!"  # inside \avm these are commands, whatever braces surround them
_ESCAPES = {
    **{character: rf"\symbol{{{ord(character)}}}" for character in _AVM_COMMANDS},
    **{character: "\\" + character for character in "&%#$_"},
    "\\": r"\textbackslash{}",
    "{": r"\textbraceleft{}",
    "}": r"\textbraceright{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "`": r"\textasciigrave{}",
    "'": r"\textquotesingle{}",
    '"': r"\textquotedbl{}",
    "*": "{*}",
}
_TRANSLATION = str.maketrans(_ESCAPES)

# Two of these would make a dash, a quotation mark or one space. In LuaLaTeX `{}` doesn't part them, but a box does.
_WITHIN_PAIR = re.compile("|".join(f"(?<={character})(?={character})" for character in "-,<> "))


def sheet_latex(sheet: Sheet) -> str:
    """One paragraph for the structure with its captions, and one for each continuation."""
    continuations = Continuations()
    rows = [_command("avm", _value(sheet.view, 0, continuations))]
    for caption in sheet.captions:
        rows += _caption(caption, continuations)
    paragraphs = [_one_above_another(rows) if sheet.captions else rows[0]]
    for label, deferred in continuations.drain():
        paragraphs.append(_command("avm", f"{_tag(label)} {_value(deferred, 0, continuations)}"))
    return NEW_PARAGRAPH.join(paragraphs)


def _one_above_another(rows: Iterable[str]) -> str:
    return "\n".join([r"\begin{tabular}{@{}l@{}}", " \\\\ \\noalign{\\smallskip}\n".join(rows), r"\end{tabular}"])


def _caption(caption: Caption, continuations: Continuations) -> list[str]:
    """Its rows."""
    rows: list[str] = []
    for row in caption_rows(caption):
        pieces = [
            _escaped(piece) if isinstance(piece, str) else _command("avm", _value(piece, 0, continuations))
            for piece in row
        ]
        rows.append((r"\quad " if rows else "") + "".join(pieces))
    return rows


def _escaped(text: str) -> str:
    return r"\mbox{}".join([piece.translate(_TRANSLATION) for piece in _WITHIN_PAIR.split(printable(text))])


def latex_text(text: str) -> str:
    """Any text, such that LaTeX sets it as it is."""
    return _escaped(text)


def _command(name: str, argument: str) -> str:
    return "\\" + name + "{" + argument + "}"


def _tag(label: Tag) -> str:
    return _command("tag", _escaped(str(label)))


def _new_line(depth: int) -> str:
    """In the source, before each part of a value at this depth."""
    return "\n" + "  " * (depth + 1)


def _value(view: View, depth: int, continuations: Continuations) -> str:
    parts = [_tag(view.tag)] if view.tag else []
    for tag in view.unequal:
        parts += [r"$\neq$", _tag(tag)]
    if depth > _MAX_DEPTH and not view.is_simple:
        parts.append(_tag(continuations.defer(view)))
    elif view.items is not None:
        parts.append(_list(view, depth, continuations))
    elif view.rows:
        parts.append(_matrix(view, depth, continuations))
    elif view.type:
        parts.append(_command("textup" if view.is_string else "type", _escaped(view.type)))
        if view.is_cut:
            parts.append(r"\ldots")
    return " ".join(parts)


def _matrix(view: View, depth: int, continuations: Continuations) -> str:
    rows = []
    for feature, value in view.rows:
        name = _escaped(feature.lower())  # the package sets it in small capitals
        rows.append(f"{_new_line(depth)}{name} & {_value(value, depth + 1, continuations)}")
    return "[" + _command("type*", _escaped(view.type)) + r" \\".join(rows) + " ]"


def _list(view: View, depth: int, continuations: Continuations) -> str:
    items = [_value(item, depth + 1, continuations) for item in view.parts()]
    if view.is_open:
        items.append(r"\ldots")
    content = f",{_new_line(depth)}".join(items)
    if view.tail:
        content += r" $\mid$ " + _value(view.tail, depth + 1, continuations)
    if view.cell:
        return rf"< {content} >~\textup{{\&}}~{_value(view.cell, depth + 1, continuations)}"
    return f"< {content} >"
