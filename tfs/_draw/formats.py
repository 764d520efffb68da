"""Choosing among the output formats. Each format's module is imported when it is asked for, to keep start-up fast."""

from __future__ import annotations

import shutil
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol, TypedDict, Unpack

from tfs._access import core_of
from tfs._backend import Graph
from tfs._draw.figure import Figure
from tfs._draw.layout import lay_out_figure
from tfs._draw.terms import respell, spell_view
from tfs._draw.views import Sheet, View
from tfs_base.errors import UsageError
from tfs_base.text import printable

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure

FORMATS = ("avm", "cuf", "tdl", "json", "latex", "html", "svg")

_NO_TERMINAL = (120, 24)  # the columns and lines to assume
_COMMENT_MARKS = {"cuf": "% ", "tdl": "; ", "latex": "% "}


class Omissions(TypedDict):
    """The keywords of `render` that leave something out, as `lay_out` takes them."""

    depth: int | None
    hide: Iterable[str]
    brief: bool


class RenderOptions(TypedDict, total=False):
    """The keywords of `render`, for those who pass them on."""

    width: int | None
    ascii_only: bool
    depth: int | None
    hide: Iterable[str]
    brief: bool
    document: bool


def omissions_in(options: RenderOptions) -> Omissions:
    return Omissions(depth=options.get("depth"), hide=options.get("hide", ()), brief=options.get("brief", False))


class Renderable(Protocol):
    """What isn't a structure, but can be given to `render`: a rule, a reading, a grammar's types or their diagram."""

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str: ...


def drawn(
    value: FeatureStructure | Figure | Renderable,
    format: str = "avm",
    /,
    *,
    width: int | None = None,
    ascii_only: bool = False,
    depth: int | None = None,
    hide: Iterable[str] = (),
    brief: bool = False,
    document: bool = False,
) -> str:
    """A value in a format, as `tfs.render` says."""
    options = RenderOptions(width=width, ascii_only=ascii_only, depth=depth, hide=hide, brief=brief, document=document)
    if isinstance(value, Graph):
        return _drawn_figure(Figure(value), format, options)
    if isinstance(value, Figure):
        return _drawn_figure(value, format, options)
    if not hasattr(value, "_render"):
        raise UsageError(f"a {type(value).__name__} can't be rendered")
    return value._render(format, **options)  # noqa: SLF001 - the protocol's one method


def drawn_to_print(value: FeatureStructure | Renderable) -> str:
    """An AVM that standard output can encode."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return drawn(value, ascii_only="utf" not in encoding.lower())


def _drawn_figure(figure: Figure, format: str, options: RenderOptions) -> str:
    """Beside a term, the captions are comments. JSON has only the structure."""
    if format not in FORMATS:
        raise unknown_format(format, FORMATS)
    omissions = omissions_in(options)
    if format == "json":
        return _as_json(figure.structure, omissions)
    if format in ("cuf", "tdl"):
        return _as_term(figure, omissions, format)
    sheet = lay_out_figure(figure, **omissions)
    if format == "avm":
        return _as_avm(sheet, options.get("width"), options.get("ascii_only", False))
    if format == "svg":
        return _as_svg(sheet)
    draw = _as_latex if format == "latex" else _as_html
    return draw(sheet, options.get("document", False))


def with_scripts(document: str) -> str:
    """A whole LaTeX document, made to compile with the Greek, Cyrillic or phonetic letters that it has."""
    from tfs._draw import latex_document

    return latex_document.with_scripts(document)


def whole_document(format: str, fragments: Sequence[str]) -> str:
    """One `latex`, `html` or `svg` file with several drawings."""
    from tfs._draw.html import html_document
    from tfs._draw.latex_document import latex_document
    from tfs._draw.shapes import svg_document

    return {"latex": latex_document, "html": html_document, "svg": svg_document}[format](fragments)


def unknown_format(format: str, known: Sequence[str]) -> UsageError:
    return UsageError(f"unknown format {format!r}; choose one of {', '.join(known)}")


def _commented(text: str, format: str, title: str, notes: Iterable[str]) -> str:
    mark = _COMMENT_MARKS[format]
    heading = [mark + printable(title)] if title else []
    return "\n".join([*heading, text, *[mark + printable(note) for note in notes]])


def _as_avm(sheet: Sheet, width: int | None, ascii_only: bool) -> str:
    from tfs._draw.terminal import Drawing

    return Drawing(sheet).text(width or shutil.get_terminal_size(_NO_TERMINAL).columns, ascii_only)


def _as_term(figure: Figure, omissions: Omissions, notation: str) -> str:
    def spelt(view: View, *, one_line: bool) -> str:
        if notation != core_of(figure.structure).notation:
            respell(view, notation)
        return spell_view(view, notation, one_line=one_line)

    sheet = lay_out_figure(figure, **omissions, bare=notation != "cuf", for_term=True)
    captions = [
        "".join(piece if isinstance(piece, str) else spelt(piece, one_line=True) for piece in caption)
        for caption in sheet.captions
    ]
    return _commented(spelt(sheet.view, one_line=False), notation, sheet.title, [*captions, *sheet.notes])


def _as_json(structure: FeatureStructure, omissions: Omissions) -> str:
    from tfs._draw.json import as_data, dumps

    if omissions["depth"] is not None or omissions["hide"] or omissions["brief"]:
        raise UsageError("JSON holds a structure whole; it takes no depth and hides no feature")
    return dumps(as_data(structure))


def _as_latex(sheet: Sheet, document: bool) -> str:
    from tfs._draw.latex import sheet_latex
    from tfs._draw.latex_document import latex_document

    fragment = sheet_latex(sheet)
    return _commented(latex_document([fragment]) if document else fragment, "latex", sheet.title, sheet.notes)


def _as_html(sheet: Sheet, document: bool) -> str:
    from tfs._draw.html import sheet_html, standalone

    return standalone(sheet_html(sheet), document=document)


def _as_svg(sheet: Sheet) -> str:
    from tfs._draw.svg import sheet_svg

    return sheet_svg(sheet)
