"""Skeptical default unification (Carpenter 1993, "Skeptical and credulous default unification").

Where a default clashes with a strict structure, it must give way, and there may be several least ways to do so. Each is
a *maximal generalisation* of the default that unifies with the strict structure. The skeptical result is what all those
unifications have in common. Here B may keep its value or its tie with A, and so it can count on neither:

>>> import tfs, tfs.tdl
>>> g = tfs.tdl.loads('''num := *top*.  sg := num.  pl := num.  t := *top* & [ A num, B num, C num ].''')
>>> tfs.override(g.term("[ A #x & sg, B #x, C sg ]"), g.term("[ A pl ]"))
<FeatureStructure t & [ A pl, B num, C sg ]>

A default is a set of *facts*: a path has a type or one of the declared types above that, two paths lead to one node, or
two differ. Its maximal generalisations are the maximal sets of facts that are consistent with the strict structure.

A sign has many thousand facts, and few have to do with a clash. So only a *contested* part of the default is taken
apart: the nodes that clash, and those above them. Whatever hangs from that part is put back whole into each outcome. If
that always succeeds, then no fact down there would ever have had to go. If it fails, the contested part grows.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import reduce
from itertools import combinations, product
from operator import and_
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs._access import core_of
from tfs._backend import Workspace, arcs_at, content_of, inequalities_of, node_under, nodes_of, tables_of, unify
from tfs._consistent import Budget, MaximalSets
from tfs._generalize import generalize
from tfs._inequalities import frozen, loaded
from tfs._operations import in_one_grammar
from tfs._structure import FeatureStructure
from tfs._unequal import Pairs
from tfs_base.graphs import spread

_Path = tuple[int, ...]

_PLACES_PER_STEP = 20


class _Place(NamedTuple):
    """One way to reach a node of the default."""

    path: _Path
    node: int


class _Fact(NamedTuple):
    """A path has a type, and perhaps its value is or isn't that of another path."""

    path: _Path
    type: int = TOP
    same_as: _Path | None = None
    differs_from: _Path | None = None


def override(default: FeatureStructure, strict: FeatureStructure) -> FeatureStructure:
    """All of `strict`, and whatever of `default` survives every least way of making the two consistent."""
    strict, default = in_one_grammar(strict, default)
    unified = unify(strict, default)
    return _Overriding(default, strict).result() if unified is None else unified


class _Overriding:
    def __init__(self, default: FeatureStructure, strict: FeatureStructure) -> None:
        self._default = default
        self._strict = strict
        self._nodes = nodes_of(default)
        self._hierarchy = core_of(strict).hierarchy
        self._space = Workspace(tables_of(strict))
        self._budget = Budget(self._hierarchy.limits, "the default can give way in too many ways")
        self._mothers = _mothers_in({number: node.arcs for number, node in self._nodes.items()})
        self._contested: set[int] = set()

    def result(self) -> FeatureStructure:
        self._contest(node for pair in inequalities_of(self._default) for node in pair)
        while True:
            if (common := self._common_outcome()) is not None:
                return common

    def _contest(self, nodes: Iterable[int]) -> None:
        self._contested |= _with_ancestors(nodes, self._mothers)

    def _common_outcome(self) -> FeatureStructure | None:
        """The generalisation of all outcomes, or None if it turns out that more is contested."""
        places = self._places()
        hanging = [place for place in places if place.node not in self._contested]
        facts = self._live_facts(places)
        common = None
        # An outcome doesn't state an inequality that its types imply, and so a generalisation may lose that.
        inequalities = [each for each in [self._strict, *facts] if inequalities_of(each)]
        for outcome in MaximalSets(self._strict, facts, self._budget).unifications():
            whole = self._put_back(outcome, hanging)
            if whole is None:
                return None
            if common is None:
                common = whole
            elif not common.subsumes(whole):
                common = generalize(common, whole)
            self._budget.spend(len(inequalities))
            inequalities = [each for each in inequalities if each.subsumes(whole)]
        assert common is not None  # the empty set of facts is consistent
        return reduce(and_, inequalities, common)

    # Taking the default apart

    def _places(self) -> list[_Place]:
        """The paths through the contested part, and one step beyond. Those that both structures equate count once."""
        places = [_Place((), 0)]
        in_strict: list[int | None] = [0]
        seen = {(0, 0)}
        for (path, node), strict_node in zip(places, in_strict, strict=True):  # which grow meanwhile
            if node not in self._contested:
                continue
            strict_arcs = {} if strict_node is None else arcs_at(self._strict, strict_node)
            for feature, value in self._nodes[node].arcs.items():
                self._budget.spend(1 + len(path) / _PLACES_PER_STEP)  # a cycle has paths without end
                strict_value = strict_arcs.get(feature)
                if strict_value is not None:
                    if (value, strict_value) in seen:
                        continue
                    seen.add((value, strict_value))
                places.append(_Place((*path, feature), value))
                in_strict.append(strict_value)
        return places

    def _facts(self, places: list[_Place]) -> Iterator[_Fact]:
        paths_to = defaultdict(list)
        for path, node in places:
            yield _Fact(path)
            if node in self._contested:
                paths_to[node].append(path)
        for node, paths in paths_to.items():
            type_ = self._nodes[node].type
            for path, supertype in product(paths, [*self._hierarchy.declared_above(type_), type_]):
                yield _Fact(path, supertype)
            for path, other in combinations(paths, 2):
                yield _Fact(path, same_as=other)
        for a, b in inequalities_of(self._default):
            for path, other in product(paths_to[a], paths_to[b]):
                yield _Fact(path, differs_from=other)

    def _live_facts(self, places: list[_Place]) -> list[FeatureStructure]:
        """The strict structure with each fact in turn, where that is possible and says something new."""
        distinct = {(content_of(self._strict), inequalities_of(self._strict)): self._strict}
        for fact in self._facts(places):
            self._budget.spend(len(fact.path) / _PLACES_PER_STEP)
            self._budget.spend_on(self._strict)
            mark = self._space.mark()
            structure = self._strict_with(fact)
            self._space.undo(mark)
            if structure is not None:
                distinct.setdefault((content_of(structure), inequalities_of(structure)), structure)
        return list(distinct.values())[1:]

    def _strict_with(self, fact: _Fact) -> FeatureStructure | None:
        space = self._space
        pairs: Pairs = []
        root = loaded(space, self._strict, pairs)
        space.clashes = []
        node = self._extended(root, fact.path)
        space.narrow(node, fact.type)
        if fact.same_as is not None:
            space.unify(node, self._extended(root, fact.same_as))
        if fact.differs_from is not None:
            pairs.append((node, self._extended(root, fact.differs_from)))
        clashes, space.clashes = space.clashes, None
        return None if clashes else frozen(space, root, pairs)

    def _extended(self, node: int, path: _Path) -> int:
        for feature in path:
            node = self._space.extend(node, feature)
        return node

    # Putting it together again

    def _put_back(self, outcome: FeatureStructure, hanging: list[_Place]) -> FeatureStructure | None:
        """The outcome with all that hangs from the paths that it has. If that fails, more becomes contested."""
        space = self._space
        self._budget.spend_on(self._default)
        self._budget.spend(len(hanging) / _PLACES_PER_STEP)
        mark = space.mark()
        pairs: Pairs = []
        root = loaded(space, outcome, pairs)
        default = space.load(self._default)
        space.clashes = []
        for path, node in hanging:
            if (offset := node_under(outcome, 0, path)) >= 0:
                space.unify(root + offset, default + node)
        clashes, space.clashes = space.clashes, None
        whole = None if clashes else frozen(space, root, pairs)
        if whole is None:
            culprits = self._nodes_above([node for node, _left, _right in clashes], root, default)
            self._contest(culprits - self._contested or [place.node for place in hanging])
        space.undo(mark)
        return whole

    def _nodes_above(self, clashing: list[int], root: int, default: int) -> set[int]:
        """The default's nodes that have become one of some nodes of the workspace, or lead to one."""
        space = self._space
        mothers = _mothers_in({node: space.arcs(node) for node in space.reachable([root])})
        above = _with_ancestors(map(space.find, clashing), mothers)
        return {node for node in self._nodes if space.find(default + node) in above}


def _mothers_in(arcs_of: Mapping[int, Mapping[int, int]]) -> dict[int, list[int]]:
    mothers = defaultdict(list)
    for node, arcs in arcs_of.items():
        for value in arcs.values():
            mothers[value].append(node)
    return mothers


def _with_ancestors(nodes: Iterable[int], mothers: Mapping[int, list[int]]) -> set[int]:
    return set(spread(dict.fromkeys(nodes), mothers))
