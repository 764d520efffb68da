"""From steps to a well-formed structure.

Each step is one operation of the kernel, which brings in a type's constraint whenever a node gets that type. So every
node but the root is well-formed after every step, and no pass is needed at the end. The root starts as a bare node of
the given type, which is what lets a type's constraint be built without having it already.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING

from tfs._backend import Graph, Workspace
from tfs._clashes import Clash, UnificationError, clash_diagnostic, construct
from tfs.tdl._definitions import Definitions
from tfs.tdl._steps import FEATURE, LIST_TYPE, STRING, TAG, TYPE, Body, Step
from tfs.tdl._tokens import Passage
from tfs_base.errors import Diagnostic, GrammarError, Location

if TYPE_CHECKING:
    from tfs._core import Core
    from tfs._structure import FeatureStructure

_Term = tuple[Passage, list[Step]]
"""Steps, with the passage that their token numbers refer to."""

_Blame = dict[int, tuple[Location, str]]
"""For the n-th clash, the place of the step that caused it, and a hint."""


class StructureBuilder:
    """Unifies a node of some type with the constraints of its parents and with terms. Each term has its own tags."""

    def __init__(self, core: Core, definitions: Definitions) -> None:
        self._core = core
        self._definitions = definitions

    def build(
        self, type_: int, parents: Iterable[int], terms: Iterable[_Term], referents: Mapping[str, Graph] | None = None
    ) -> FeatureStructure:
        """The structure, or a `UnificationError` with every clash. `referents` are for the REFERENCE steps."""
        blame: _Blame = {}
        return construct(self._core, partial(self._fill, type_, parents, terms, referents or {}, blame), blame=blame)

    def satisfy(self, what: str, bodies: Sequence[Body], type_: int, parents: Sequence[int]) -> FeatureStructure:
        """The structure for some of the grammar's own text, in which a clash is a `GrammarError` about `what`."""
        passages = self._definitions.passages
        try:
            return self.build(type_, parents, [(passages[passage], steps) for passage, _name_token, steps in bodies])
        except UnificationError as error:
            fallback = self._error_at_definition(bodies, parents)
            prefix = f"nothing satisfies {what}: "
            raise GrammarError(clash_diagnostic(clash, prefix, fallback) for clash in error.clashes) from None

    def _error_at_definition(self, bodies: Sequence[Body], parents: Sequence[int]) -> Diagnostic:
        """Where to report a clash that no one step caused. A GLB type has no text, so its first parent stands in."""
        definitions = self._definitions
        if bodies:
            return definitions.place(bodies[0]).error("")
        place = definitions.location(definitions.lattice.declared[parents[0]])
        return place.error("") if place else Diagnostic("", self._core.name)

    def _fill(
        self,
        type_: int,
        parents: Iterable[int],
        terms: Iterable[_Term],
        referents: Mapping[str, Graph],
        blame: _Blame,
        space: Workspace,
    ) -> int:
        """Take all the steps in a workspace, and give the root."""
        lattice = self._definitions.lattice
        types = lattice.ids
        features = lattice.feature_ids
        clashes = space.clashes
        assert clashes is not None, "`construct` has the workspace record its clashes"
        root = space.leaf(type_)
        for parent in parents:
            space.unify(root, space.load(self._core.tables.constraint(parent)))
        clashes_seen = len(clashes)
        for passage, steps in terms:
            nodes = [root]
            tags: dict[str, int] = {}
            for kind, node, text, token in steps:
                if kind == FEATURE:
                    nodes.append(space.extend(nodes[node], features[text]))
                elif kind == TYPE:
                    space.narrow(nodes[node], types[text])
                elif kind == TAG:
                    space.unify(tags.setdefault(text, nodes[node]), nodes[node])
                elif kind == STRING:
                    space.narrow(nodes[node], lattice.string(text))
                elif kind == LIST_TYPE:
                    space.narrow(nodes[node], self._definitions.list_types[text])
                else:
                    space.unify(nodes[node], space.load(referents[text]))
                while clashes and clashes_seen < len(clashes):
                    blame[clashes_seen] = (passage.location(token), "")
                    clashes_seen += 1
        return root


def cycle_clash(core: Core, space: Workspace, root: int, path_to: Callable[[int], str]) -> Clash | None:
    """The first cycle that a depth-first search finds under a node, as a clash: in TDL a cyclic structure fails."""
    path = {space.find(root): list(space.arcs(root).items())}  # each node on it, with the arcs not yet followed
    finished: set[int] = set()
    while path:
        node = next(reversed(path))
        if not path[node]:
            del path[node]
            finished.add(node)
            continue
        feature, value = path[node].pop()
        if value in path:
            type_name = core.hierarchy.name(space.type_of(value))
            again = f"{path_to(node)}.{core.hierarchy.features[feature]}".lstrip(".")
            problem = f"a cycle: the value contains itself, at {again}"
            return Clash(path_to(value), type_name, type_name, problem=problem)
        if value not in finished:
            path[value] = list(space.arcs(value).items())
    return None
