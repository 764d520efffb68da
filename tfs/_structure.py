"""The feature structure that users hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, cast, overload

from hierarchies.internal import BOTTOM
from tfs._backend import (
    Graph,
    arcs_at,
    content_of,
    deferred,
    inequalities_of,
    nodes_of,
    root_features,
    subsumes_graph,
    tables_of,
    type_at,
    unify,
)
from tfs._build import replaced
from tfs._data import as_dict, element_nodes, value_of
from tfs._draw.formats import drawn, drawn_to_print
from tfs._draw.layout import lay_out
from tfs._draw.terms import as_term
from tfs._exchange import adopted, exported, imported, portable_hash
from tfs._nltk import FeatStruct, to_nltk
from tfs._operations import below, unify_or_explain
from tfs._paths import AnyPath, Path, node_at, shortest_paths
from tfs._prune import restricted_to, without_paths
from tfs_base.arguments import expect
from tfs_base.errors import NotFoundError
from tfs_base.text import printable, shortened

if TYPE_CHECKING:
    from rich.console import RenderableType

    from tfs._core import Core
    from tfs._grammar import Grammar

T = TypeVar("T")

_REPR_LENGTH = 400


class FeatureStructure(Graph):
    """An immutable, hashable, picklable graph of typed nodes. Get one from a `Grammar`.

    >>> import cuf_parser
    >>> g = cuf_parser.loads("sign :: NUM: num, SUBJ: sign.  num = {sg, pl}.")
    >>> a = g.term("NUM: X & SUBJ: NUM: X")
    >>> a.shares("NUM", "SUBJ.NUM")
    True
    >>> (a & g.term("NUM: ~pl"))["SUBJ.NUM"].type
    'sg'
    """

    __module__ = "tfs"
    __slots__ = ("_hash",)
    _hash: int
    __iter__ = None

    @property
    def _core(self) -> Core:
        return cast("Core", self._tables.callbacks)

    @property
    def grammar(self) -> Grammar:
        return self._core.grammar

    @property
    def type(self) -> str:
        """The root's type, in the grammar's notation."""
        return self._core.hierarchy.name(type_at(self, 0))

    @property
    def features(self) -> tuple[str, ...]:
        """The root's features, in print order."""
        return tuple(self._core.hierarchy.features[feature] for feature in root_features(self))

    @property
    def node_count(self) -> int:
        return len(nodes_of(self))

    @property
    def inequalities(self) -> tuple[tuple[str, str], ...]:
        """Pairs of paths whose values must differ, where that is still open."""
        pairs = inequalities_of(self)
        if not pairs:
            return ()
        hierarchy = self._core.hierarchy
        ends = {node for pair in pairs for node in pair}
        paths = {node: path.text(hierarchy) for node, path in shortest_paths(hierarchy, nodes_of(self)) if node in ends}
        return tuple((paths[a], paths[b]) for a, b in pairs)

    # As Python data

    @property
    def value(self) -> str | int | float | None:
        """The string or the number that this is, or None if it is neither."""
        return value_of(self)

    @property
    def elements(self) -> tuple[FeatureStructure, ...] | None:
        """Those of a list or a difference list, as far as they are known. None if this is neither, or is a cycle."""
        nodes = element_nodes(self)
        return None if nodes is None else tuple(map(self._part, nodes))

    def items(self) -> tuple[tuple[str, FeatureStructure], ...]:
        """The root's features with their values, in print order."""
        names = self._core.hierarchy.features
        return tuple((names[feature], self._part(node)) for feature, node in arcs_at(self, 0).items())

    def to_dict(self) -> dict[Any, Any]:
        """Dicts, lists and terms that `Grammar.structure` reads back. A shared node is one object in several places."""
        return as_dict(self)

    def _part(self, node: int) -> FeatureStructure:
        """The structure under a node, which is copied only when it is looked into."""
        return deferred(self, node, partial(below, self, node))

    # Paths

    def __getitem__(self, path: Path) -> FeatureStructure:
        return below(self, node_at(self, path))

    @overload
    def get(self, path: Path) -> FeatureStructure | None: ...
    @overload
    def get(self, path: Path, default: T) -> FeatureStructure | T: ...
    def get(self, path: Path, default: object = None) -> object:
        """The value at a path, or the default if there is no such path."""
        try:
            return self[path]
        except NotFoundError:
            return default

    def __contains__(self, path: Path) -> bool:
        try:
            node_at(self, path)
        except NotFoundError:
            return False
        return True

    def shares(self, path: Path, other: Path) -> bool:
        """Whether two paths lead to one object. In CUF, all uses of a constant are one object."""
        a, b = node_at(self, path), node_at(self, other)
        if a == b:
            return True
        type_ = type_at(self, a)
        return type_ == type_at(self, b) and self._core.hierarchy.constant(type_) != BOTTOM

    def paths(self) -> Iterator[str]:
        """The root, then one path for each arc. What lies under a shared node comes once, under its shortest path."""
        nodes = nodes_of(self)
        hierarchy = self._core.hierarchy
        yield ""
        for node, path in shortest_paths(hierarchy, nodes):
            for feature in nodes[node].arcs:
                yield path.followed_by(hierarchy, feature).text(hierarchy)

    def nodes(self) -> Iterator[tuple[str, FeatureStructure]]:
        """Each node once, breadth first: its shortest path, and the structure under it."""
        hierarchy = self._core.hierarchy
        for node, path in shortest_paths(hierarchy, nodes_of(self)):
            yield path.text(hierarchy), self._part(node)

    # Changed copies

    def replace(self, values: Mapping[AnyPath, object]) -> FeatureStructure:
        """A copy with these values at these paths, whatever was there. Values are as in `Grammar.structure`."""
        expect("values", values, Mapping, "a dict from paths to values")
        return replaced(self, values)

    def without(self, *paths: Path) -> FeatureStructure:
        """A copy without the last feature of each path. In TDL, what the type demands comes back."""
        return without_paths(self, paths)

    def restrict(self, *paths: Path) -> FeatureStructure:
        """A copy with only these paths and what lies under them."""
        return restricted_to(self, paths)

    def to_nltk(self) -> FeatStruct:
        """An `nltk.FeatStruct` with the same sharing. Each node's type is under the key `*type*`."""
        return to_nltk(self)

    # Order and identity

    def __and__(self, other: FeatureStructure) -> FeatureStructure:
        if not isinstance(other, FeatureStructure):
            return NotImplemented
        result = unify(self, other)
        if result is None:
            return unify_or_explain(self, other)
        return result

    def subsumes(self, other: FeatureStructure) -> bool:
        """Whether `self & other == other`."""
        if isinstance(other, FeatureStructure) and tables_of(other) is self._tables and not inequalities_of(self):
            return subsumes_graph(self, other)
        return unify(self, other) == other

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, FeatureStructure):
            return NotImplemented
        if tables_of(other) is not self._tables:
            if other.grammar.digest != self.grammar.digest:
                return False
            other = adopted(self._core, other)
        return content_of(self) == content_of(other) and inequalities_of(self) == inequalities_of(other)

    def __hash__(self) -> int:
        if not hasattr(self, "_hash"):
            self._hash = portable_hash(self)
        return self._hash

    def __reduce__(self) -> tuple[Callable[..., FeatureStructure], tuple[object, ...]]:
        return imported, (self._core, exported(self))

    def __deepcopy__(self, memo: object) -> FeatureStructure:
        return self

    # Display

    def __str__(self) -> str:
        return drawn_to_print(self)

    def __repr__(self) -> str:
        text = printable(as_term(self, one_line=True))
        return f"<FeatureStructure {shortened(text, _REPR_LENGTH)}>"

    def __rich__(self) -> RenderableType:
        from tfs._draw.terminal import Drawing

        return Drawing(lay_out(self))

    def _repr_html_(self) -> str:
        return drawn(self, "html")
