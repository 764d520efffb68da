"""`tfs.render`, the one public door to every output format."""

from __future__ import annotations

from collections.abc import Iterable

from tfs._draw.figure import Figure
from tfs._draw.formats import Renderable, drawn
from tfs._structure import FeatureStructure
from tfs_base.arguments import expect


def render(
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
    """A structure, rule or reading as `avm`, `cuf`, `tdl`, `json`, `latex`, `html` or `svg`.

    A type diagram can be had as `tree`, `dot`, `svg`, `latex` or `html`. A parse gives its tree as `tree`, `outline`,
    `brackets`, `derivation`, `latex`, `svg`, `html` or `json`, and otherwise its sign.

    `width` and `ascii_only` are for a terminal. `depth` and `hide` leave features out.
    `brief` leaves out what says nothing: a feature whose value is unshared and just as declared, one that a link merely
    carries across a rule, and a tree's node that only repeats its mother's label.
    With `document`, LaTeX and HTML come as a whole file rather than a fragment.
    """
    expect("width", width, int | float | None, "a number of columns")
    expect("depth", depth, int | float | None, "a number of levels")
    expect("hide", hide, Iterable, "a list of features")
    return drawn(
        value, format, width=width, ascii_only=ascii_only, depth=depth, hide=hide, brief=brief, document=document
    )
