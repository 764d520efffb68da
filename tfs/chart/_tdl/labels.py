"""Node labels, such as `NP` and `VP/NP`, as the LKB defines them.

A label is an instance with its text at `label-path`. A sign gets the first whose other features it unifies with.

A *meta* label has a prefix and a suffix instead, such as "/" and "". If a sign has a gap, the first meta label that it
unifies with puts them round the label that the gap would get.
"""

from __future__ import annotations

from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.chart._loops import follow
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.internal import Graph, Workspace, arcs_at, type_at
from tfs_base.errors import Diagnostic, GrammarError


class _Label(NamedTuple):
    text: str
    graph: Graph


class _Meta(NamedTuple):
    prefix: str
    suffix: str
    graph: Graph


class NodeLabels:
    """A broken label is noted in `errors`, and left out."""

    def __init__(self, settings: ChartSettings) -> None:
        self._settings = settings
        self.errors: list[Diagnostic] = []
        self._labels: list[_Label] = []
        self._metas: list[_Meta] = []
        self._gap = settings.path("recursive-label-path-in-sign", "SYNSEM NONLOC SLASH LIST FIRST") or settings.path_of(
            "SYNSEM NON-LOCAL SLASH LIST FIRST"
        )
        self._local = settings.path("recursive-label-path-in-label", "SYNSEM LOCAL")
        text_path = settings.path("label-path", "LNAME") or settings.path_of("LABEL-NAME")
        for graph in self._graphs():
            if (text := self._text(graph, text_path)) is not None:
                self._labels.append(_Label(text, graph))
            elif (prefix := self._text(graph, settings.path_of("META-PREFIX"))) is not None:
                self._metas.append(_Meta(prefix, self._text(graph, settings.path_of("META-SUFFIX")) or "", graph))

    def _graphs(self) -> list[Graph]:
        core = self._settings.core
        file = self._settings.file("parse-node-labels")
        if file is None:
            return []
        try:
            instances = core.instances_in(self._settings.files, *file)
        except GrammarError as error:
            self.errors += error.diagnostics
            return []
        graphs: list[Graph] = []
        for number, (name, _bodies) in enumerate(instances.packed):
            try:
                graphs.append(core.satisfy(f"the label {name}", instances.bodies(number), TOP, []))
            except GrammarError as error:
                self.errors += error.diagnostics
        return graphs

    def _text(self, graph: Graph, path: Path | None) -> str | None:
        node = self._settings.node(graph, path)
        return None if node is None else self._settings.lattice.text(type_at(graph, node))

    def label(self, sign: Graph) -> str:
        if not self._labels:
            return ""
        space = Workspace(self._settings.core.tables)
        root = space.load(sign)
        text = next((label.text for label in self._labels if _fits(space, root, label.graph)), "")
        return text and text + self._gap_label(space, root)

    def _gap_label(self, space: Workspace, sign: int) -> str:
        gap = follow(space, sign, self._gap)
        meta = next((meta for meta in self._metas if gap and _fits(space, sign, meta.graph)), None)
        if meta is None:
            return ""
        for label in self._labels:
            local = self._settings.node(label.graph, self._local)
            if local is not None and space.fits(label.graph, (local,), (gap,), False):
                return meta.prefix + label.text + meta.suffix
        return ""


def _fits(space: Workspace, sign: int, label: Graph) -> bool:
    """A label's own type is no sign's, so only the values of the features that both have are unified."""
    shared = [(node, value) for feature, node in arcs_at(label, 0).items() if (value := space.arc(sign, feature))]
    return space.fits(label, tuple(node for node, _ in shared), tuple(value for _, value in shared), False)
