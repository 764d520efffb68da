"""Structures as terms that read back equal: CUF or TDL.

A term is first written as pieces, among which are the places where a line may break. A short term has a space at each
of them, and a long one breaks at all. They stand between the parts of any matrix or list that has a complex part.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from hierarchies.internal import spell_feature, spell_name
from tfs._access import core_of
from tfs._draw.figure import Figure
from tfs._draw.layout import lay_out_figure
from tfs._draw.views import Tag, View
from tfs_base.errors import UsageError
from tfs_base.text import printable
from tfs_base.walk import Walk, run

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure

_LINE_LENGTH = 100
_DEEPEST_INDENT = 20  # levels

_Piece = str | int
"""Text, or a place for a line break: the number is the level to which the next line is indented."""


def as_term(structure: FeatureStructure, *, one_line: bool = False, first_tag: int = 1, bare: bool = False) -> str:
    """A structure in its grammar's notation."""
    view = lay_out_figure(Figure(structure), first_tag=first_tag, bare=bare, for_term=True).view
    return spell_view(view, core_of(structure).notation, one_line=one_line)


def spell_view(view: View, notation: str, *, one_line: bool = False) -> str:
    """A view as a `cuf` or `tdl` term. Its types must be spelt in that notation already."""
    pieces: list[_Piece] = []
    write = _write_cuf if notation == "cuf" else _write_tdl
    run(write(view, pieces, 0))
    flat = "".join([piece if isinstance(piece, str) else " " for piece in pieces])
    if one_line or len(flat) <= _LINE_LENGTH:
        return flat
    return "".join([piece if isinstance(piece, str) else _line_break(piece) for piece in pieces])


def _line_break(level: int) -> str:
    return "\n" + "  " * min(level, _DEEPEST_INDENT)


def _gap(view: View, depth: int) -> _Piece:
    """What stands between the parts of a matrix or a list."""
    for part in view.parts():
        if not part.is_simple:
            return depth + 1
    return " "


# From one notation to the other


def respell(root: View, notation: str) -> None:
    """Put the types of a view in the other notation, for use with a grammar that has the same names."""
    views = [root]
    for view in views:
        views += view.parts()
        if view.tail:
            views.append(view.tail)
        if view.unequal:
            raise UsageError("TDL can't express this structure's inequalities")
        view.type = _type_in_tdl(view) if notation == "tdl" else _type_in_cuf(view)


def _type_in_tdl(view: View) -> str:
    return "*top*" if view.type == "top" else view.type


def _type_in_cuf(view: View) -> str:
    if view.is_string:
        return printable(view.type)
    if not view.type:
        return ""
    names = view.type.split(" & ")  # a GLB type has several
    return " & ".join("top" if name == "*top*" else spell_name(name) for name in names)


# CUF


def _write_cuf(view: View, pieces: list[_Piece], depth: int, *, after_feature: bool = False) -> Walk[None]:
    """`:` binds more tightly than `&`, and `&` than `;`, which decides where parentheses are needed."""
    heads = _cuf_heads(view)
    conjuncts = len(heads) + len(view.rows)
    if view.items is not None:
        conjuncts += 1
    is_disjunction = " ; " in view.type
    if is_disjunction and conjuncts > 1:
        heads[-1] = f"({view.type})"
    in_parentheses = after_feature and (conjuncts > 1 or is_disjunction or " & " in view.type)
    if in_parentheses:
        pieces.append("(")
    pieces.append(" & ".join(heads))
    if view.rows:
        gap = _gap(view, depth)
        for feature, value in view.rows:
            pieces += [" &", gap, f"{spell_feature(feature)}: "]
            yield _write_cuf(value, pieces, depth + 1, after_feature=True)
    if view.items is not None:
        pieces.append(" & [" if heads else "[")
        yield from _write_cuf_items(view, pieces, depth)
        pieces.append("]")
    if in_parentheses:
        pieces.append(")")


def _cuf_heads(view: View) -> list[str]:
    """The conjuncts that come before any features or items: a variable, inequalities, and last the type."""
    heads = [_variable(view.tag)] if view.tag else []
    for tag in view.unequal:
        heads.append(f"~{_variable(tag)}")
    goes_without_saying = view.type == "top" and heads
    if view.type and not goes_without_saying:
        heads.append(view.type)
    return heads


def _variable(tag: Tag) -> str:
    return f"X{tag}" if isinstance(tag, int) else tag.upper()


def _write_cuf_items(view: View, pieces: list[_Piece], depth: int) -> Walk[None]:
    gap = _gap(view, depth)
    for number, item in enumerate(view.parts()):
        if number > 0:
            pieces += [",", gap]
        yield _write_cuf(item, pieces, depth + 1)
    if view.is_open:
        pieces.append(" | _")
    elif view.tail:
        pieces.append(" | ")
        yield _write_cuf(view.tail, pieces, depth + 1)


# TDL


def _write_tdl(view: View, pieces: list[_Piece], depth: int) -> Walk[None]:
    heads = [f"#{view.tag}"] if view.tag else []
    if view.type:
        heads.append(view.type)
    pieces.append(" & ".join(heads))
    if view.rows:
        gap = _gap(view, depth)
        for number, (feature, value) in enumerate(view.rows):
            if number == 0:
                pieces += [" &", gap, f"[ {feature} "]
            else:
                pieces += [",", gap, f"{feature} "]
            yield _write_tdl(value, pieces, depth + 1)
        pieces.append(" ]")
    if view.items is not None:
        pieces.append(" & <" if heads else "<")
        yield from _write_tdl_items(view, pieces, depth)
        pieces.append(" >")


def _write_tdl_items(view: View, pieces: list[_Piece], depth: int) -> Walk[None]:
    gap = _gap(view, depth)
    for number, item in enumerate(view.parts()):
        pieces += [" "] if number == 0 else [",", gap]
        yield _write_tdl(item, pieces, depth + 1)
    if view.is_open:
        pieces.append(", ...")
    elif view.tail:
        pieces.append(" . ")
        yield _write_tdl(view.tail, pieces, depth + 1)
