"""A tree with its signs and its MRS: what a reading and a realisation have in common."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, TypeVar, Unpack

from delphin.derivation import Derivation, UDFNode, UDFTerminal
from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._forest import BaseForest, Reading
from tfs.chart._values import Tree
from tfs.mrs.pickling import make_constraints_picklable
from tfs_base.errors import NotFoundError

if TYPE_CHECKING:
    from tfs.internal.drawing import RenderOptions

Finder = Callable[[], tuple[BaseForest, Reading]]  # it fills the chart again, and can be pickled

make_constraints_picklable()


class _Row(NamedTuple):
    """A node of a derivation. Rows pickle however deep their tree is."""

    name: str
    start: int
    end: int
    mother: int  # its id, or 0 at the top
    form: str | None  # of an entry


class _Summary(NamedTuple):
    """What a pickle holds, so that most uses of one need no chart."""

    text: str
    score: float
    root: str
    mrs: MRS
    rows: list[_Row]


class Result:
    """Each part is worked out when it is first asked for."""

    def __init__(self, text: str, score: float, root: str, finder: Finder) -> None:
        self._text = text
        self.score = score
        """What the grammar's ranking model gives it. Without a model it is 0."""
        self.root = root
        """The name of the first root that it unifies with."""
        self._finder = finder

    @cached_property
    def _found(self) -> tuple[BaseForest, Reading]:
        return self._finder()

    @cached_property
    def mrs(self) -> MRS:
        forest, reading = self._found
        return forest.grammar.mrs(reading.tree)

    @cached_property
    def derivation(self) -> Derivation:
        """The tree of rules and entries. Its nodes' ids count from 1, each node before its daughters."""
        return _derivation(self._rows, self.score)

    @cached_property
    def _rows(self) -> list[_Row]:
        _forest, reading = self._found
        return _rows_of(reading.tree)

    @cached_property
    def structure(self) -> FeatureStructure:
        """The sign of the whole sentence."""
        return self.structure_at(1)

    def structure_at(self, node: int) -> FeatureStructure:
        """The sign of one node of the derivation, by its id, as it was before any larger phrase took it."""
        forest, reading = self._found
        trees = list(reading.tree.nodes())
        if not isinstance(node, int) or not 1 <= node <= len(trees):
            raise NotFoundError(f"this derivation has the nodes 1 to {len(trees)}, and no node {node!r}")
        return forest.grammar.structure(trees[node - 1])

    @cached_property
    def _captions(self) -> list[str]:
        """What a drawing shows for each node of the derivation and each word, in their order."""
        forest, reading = self._found
        captions = []
        for node in reading.tree.nodes():
            captions.append(forest.grammar.node_label(node) or node.source.name)
            if node.tokens:
                captions.append(" ".join(map(forest.as_written, node.tokens)))
        return captions

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        from tfs.chart._drawing import drawn  # a batch needs no drawing

        return drawn(self, format, **options)

    def _repr_html_(self) -> str:
        from tfs.chart._drawing import notebook_html

        return notebook_html([(self._text, self)])

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self._text!r} by {self.derivation.entity}>"

    def __reduce__(self) -> tuple[Callable[..., Result], tuple[object, ...]]:
        return _unpickled, (type(self), _Summary(self._text, self.score, self.root, self.mrs, self._rows), self._finder)


class Parse(Result):
    """One reading of a sentence."""

    __module__ = "tfs.chart"

    @property
    def sentence(self) -> str:
        return self._text


class Realisation(Result):
    """One sentence for an MRS. Its own `mrs` may say more than the input did."""

    __module__ = "tfs.chart"

    @property
    def text(self) -> str:
        return self._text


AnyResult = TypeVar("AnyResult", bound=Result)


def new_result(kind: type[AnyResult], text: str, forest: BaseForest, reading: Reading, finder: Finder) -> AnyResult:
    result = kind(text, reading.score, reading.root.name, finder)
    vars(result)["_found"] = (forest, reading)
    return result


def found_by(result: Result) -> tuple[BaseForest, Reading]:
    return result._found  # noqa: SLF001 - this is the one door


def _unpickled(kind: type[Result], summary: _Summary, finder: Finder) -> Result:
    result = kind(summary.text, summary.score, summary.root, finder)
    vars(result).update(mrs=summary.mrs, _rows=summary.rows)
    return result


def _rows_of(tree: Tree) -> list[_Row]:
    """Their spans count the tree's own tokens, as ACE's do. In a lattice, the chart has more vertices than that."""
    widths: dict[Tree, int] = {}
    for part in tree.bottom_up():
        widths[part] = len(part.tokens) + sum(widths[daughter] for daughter in part.daughters)
    rows: list[_Row] = []
    position = 0
    waiting = [(tree, 0)]
    while waiting:
        part, mother = waiting.pop()
        form = part.text if part.tokens else None
        rows.append(_Row(part.source.name, position, position + widths[part], mother, form))
        position += len(part.tokens)
        waiting += [(daughter, len(rows)) for daughter in reversed(part.daughters)]
    return rows


def _derivation(rows: list[_Row], score: float) -> Derivation:
    top = Derivation(1, rows[0].name, score, rows[0].start, rows[0].end)
    nodes: list[UDFNode] = []
    for number, row in enumerate(rows, 1):
        node: UDFNode = top
        if row.mother:
            mother = nodes[row.mother - 1]
            node = UDFNode(number, row.name, 0.0, row.start, row.end, parent=mother)
            mother.daughters.append(node)
        if row.form is not None:
            node.daughters.append(UDFTerminal(row.form, parent=node))
        nodes.append(node)
    return top
