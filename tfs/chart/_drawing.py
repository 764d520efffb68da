"""A reading or a realisation in each format of `tfs.render`. It is imported when the first is drawn."""

from __future__ import annotations

import shutil
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Unpack

from delphin.derivation import UDFNode, UDFTerminal

import tfs
from tfs.internal import size_of, trees
from tfs.internal.drawing import Omissions, RenderOptions, lay_out, omissions_in, whole_document
from tfs.internal.trees import Node
from tfs.mrs.codecs import mrs_as_json

if TYPE_CHECKING:
    from tfs.chart._result import Result

TREE_FORMATS = ("tree", "outline", "brackets", "derivation", "latex", "svg", "html", "json")
SIGN_FORMATS = ("avm", "cuf", "tdl")

_NO_TERMINAL = (120, 24)  # the columns and lines to assume
_LARGE_SIGN = 1_000  # cells
_DEPTH_OF_LARGE_SIGNS = 5  # in a notebook, which would otherwise hold megabytes for each tree


def drawn(result: Result, format: str, **options: Unpack[RenderOptions]) -> str:
    if format in SIGN_FORMATS:
        return tfs.render(result.structure, format, **options)
    if format == "derivation":
        return derivation_text(result)
    if format == "json":
        return trees.dumps(as_data(result))
    if format == "html":
        body = _html(result, omissions_in(options))
        return trees.standalone(body, document=options.get("document", False))
    if format not in TREE_FORMATS:
        raise trees.unknown_format(format, TREE_FORMATS + SIGN_FORMATS)
    tree = labelled_tree(result, brief=options.get("brief", False))
    if format == "brackets":
        return trees.bracketed(tree)
    if format == "svg":
        return trees.tree_svg(tree)
    if format == "latex":
        fragment = trees.tree_latex(tree)
        return whole_document(format, [fragment]) if options.get("document") else fragment
    width = int(options.get("width") or shutil.get_terminal_size(_NO_TERMINAL).columns)
    draw = trees.tree_text if format == "tree" else trees.outline_text
    return draw(tree, width, ascii_only=options.get("ascii_only", False))


def _walk(result: Result) -> Iterator[tuple[UDFNode | UDFTerminal, int]]:
    """The derivation's nodes and words with their depths, each before its daughters."""
    waiting = [(result.derivation, 0)]
    while waiting:
        node, depth = waiting.pop()
        yield node, depth
        if isinstance(node, UDFNode):
            waiting += [(daughter, depth + 1) for daughter in reversed(node.daughters)]


def labelled_tree(result: Result, *, brief: bool = False) -> list[Node]:
    """A node has the grammar's label for it, or else the name of its rule or entry."""
    captions = iter(result._captions)  # noqa: SLF001 - they are kept for this
    tree = [
        Node(next(captions), depth, node.id, node.entity) if isinstance(node, UDFNode) else Node(next(captions), depth)
        for node, depth in _walk(result)
    ]
    return trees.without_repeats(tree) if brief else tree


def derivation_text(result: Result) -> str:
    """In UDF. PyDelphin's writer recurses, and doesn't escape a word's quotation marks."""
    nodes = [Node(_udf(node), depth) for node, depth in _walk(result)]
    return " ".join(
        f"({node.label}" + ")" * closed for node, closed in zip(nodes, trees.closed_after(nodes), strict=True)
    )


def _udf(node: UDFNode | UDFTerminal) -> str:
    if isinstance(node, UDFTerminal):
        return trees.quoted(node.form)
    name = node.entity
    if any(character.isspace() or character in '()"' for character in name):
        name = trees.quoted(name)
    return f"{node.id} {name} {node.score:g} {node.start} {node.end}"


def as_data(result: Result) -> dict[str, object]:
    """The nodes are a flat table, in which each names its daughters by their ids."""
    table: list[dict[str, object]] = []
    for (node, _depth), drawn_node in zip(_walk(result), labelled_tree(result), strict=True):
        if isinstance(node, UDFTerminal):
            table[-1]["form"] = node.form
            continue
        daughters = [daughter.id for daughter in node.daughters if isinstance(daughter, UDFNode)]
        row = {"id": node.id, "label": drawn_node.label, "entity": node.entity, "start": node.start, "end": node.end}
        table.append({**row, "daughters": daughters})
    return {
        "score": result.score,
        "root": result.root,
        "mrs": mrs_as_json(result.mrs),
        "derivation": derivation_text(result),
        "nodes": table,
    }


def _html(result: Result, omissions: Omissions) -> str:
    omissions = {**omissions, "hide": tuple(omissions["hide"])}  # it is read once for each node

    def avm(number: int) -> str:
        return trees.avm_html(lay_out(result.structure_at(number), **omissions))

    return trees.tree_html(labelled_tree(result, brief=omissions["brief"]), avm)


def notebook_html(titled: Iterable[tuple[str, Result]], notes: Iterable[str] = ()) -> str:
    """Readings, each under its title, and some lines after them."""
    parts = []
    for title, result in titled:
        depth = _DEPTH_OF_LARGE_SIGNS if size_of(result.structure) > _LARGE_SIGN else None
        parts += [trees.title_html(title), _html(result, omissions_in({"depth": depth}))]
    return trees.standalone("".join(parts) + trees.notes_html(list(notes)))
