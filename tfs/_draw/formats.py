"""Choosing among the output formats. Each format's module is imported when it is asked for, to keep start-up fast."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Protocol, TypedDict, Unpack

from tfs._access import core_of
from tfs._backend import Graph
from tfs._draw.layout import lay_out
from tfs._draw.terms import respell, spell_view
from tfs_base.errors import UsageError
from tfs_base.text import printable

if TYPE_CHECKING:
    from tfs._structure import FeatureStructure

FORMATS = ("avm", "cuf", "tdl", "json", "latex", "html")

_NO_TERMINAL = (120, 24)  # the columns and lines to assume
_COMMENT_MARKS = {"avm": "", "cuf": "% ", "tdl": "; ", "latex": "% "}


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
    value: FeatureStructure | Renderable,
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
    if not isinstance(value, Graph):
        if not hasattr(value, "_render"):
            raise UsageError(f"a {type(value).__name__} can't be rendered")
        return value._render(  # noqa: SLF001 - the protocol's one method
            format, width=width, ascii_only=ascii_only, depth=depth, hide=hide, brief=brief, document=document
        )
    omissions = Omissions(depth=depth, hide=hide, brief=brief)
    if format == "avm":
        return _as_avm(value, omissions, width, ascii_only)
    if format in ("cuf", "tdl"):
        return _as_term(value, omissions, format)
    if format == "json":
        return _as_json(value, omissions)
    if format == "latex":
        return _as_latex(value, omissions, document)
    if format == "html":
        return _as_html(value, omissions, document)
    raise unknown_format(format, FORMATS)


def captioned(
    structure: FeatureStructure, format: str, title: str, notes: Sequence[str], **options: Unpack[RenderOptions]
) -> str:
    """A structure with a title above and notes below, where the format has room for them. The title may be empty."""
    if format == "html":
        document = options.get("document", False)
        return _as_html(structure, omissions_in(options), document, title, notes)
    drawing = drawn(structure, format, **options)
    if format == "json":
        return drawing
    mark = _COMMENT_MARKS[format]
    lines = [mark + printable(title)] if title else []
    lines.append(drawing)
    lines += [mark + printable(note) for note in notes]
    return "\n".join(lines)


def with_scripts(document: str) -> str:
    """A whole LaTeX document, made to compile with the Greek, Cyrillic or phonetic letters that it has."""
    from tfs._draw import latex_document

    return latex_document.with_scripts(document)


def whole_document(format: str, fragments: Sequence[str]) -> str:
    """One `latex` or `html` file with several drawings."""
    from tfs._draw.html import html_document
    from tfs._draw.latex_document import latex_document

    return latex_document(fragments) if format == "latex" else html_document(fragments)


def unknown_format(format: str, known: Sequence[str]) -> UsageError:
    return UsageError(f"unknown format {format!r}; choose one of {', '.join(known)}")


def _as_avm(structure: FeatureStructure, omissions: Omissions, width: int | None, ascii_only: bool) -> str:
    from tfs._draw.terminal import Drawing

    drawing = Drawing(lay_out(structure, **omissions))
    return drawing.text(width or shutil.get_terminal_size(_NO_TERMINAL).columns, ascii_only)


def _as_term(structure: FeatureStructure, omissions: Omissions, notation: str) -> str:
    view = lay_out(structure, **omissions, bare=notation != "cuf")
    if notation != core_of(structure).notation:
        respell(view, notation)
    return spell_view(view, notation)


def _as_json(structure: FeatureStructure, omissions: Omissions) -> str:
    from tfs._draw.json import as_data, dumps

    if omissions["depth"] is not None or omissions["hide"] or omissions["brief"]:
        raise UsageError("JSON holds a structure whole; it takes no depth and hides no feature")
    return dumps(as_data(structure))


def _as_latex(structure: FeatureStructure, omissions: Omissions, document: bool) -> str:
    from tfs._draw.latex import avm_latex
    from tfs._draw.latex_document import latex_document

    fragment = avm_latex(lay_out(structure, **omissions))
    return latex_document([fragment]) if document else fragment


def _as_html(
    structure: FeatureStructure,
    omissions: Omissions,
    document: bool,
    title: str = "",
    notes: Sequence[str] = (),
) -> str:
    from tfs._draw.html import avm_html, notes_html, standalone, title_html

    heading = title_html(title) if title else ""
    avm = avm_html(lay_out(structure, **omissions))
    return standalone(heading + avm + notes_html(notes), document=document)
