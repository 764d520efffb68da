"""One failed attempt: where it clashes, and where the two values come from.

To trace a value, the daughters' trees are unified again in one workspace. The nodes that end up merged into the
clashing one are then those of the entries and rules that had a say in it, and the lowest whose own type rules out the
other value is where it came from.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from hierarchies.internal import Hierarchy
from tfs.chart._forest import Forest
from tfs.chart._grammar import ChartGrammar
from tfs.chart._replay import replayed
from tfs.chart._values import Entry, Root, Rule, Tree
from tfs.internal import Graph, Workspace, nodes_of, route, spell_path
from tfs_base.errors import GrammarError, LimitError, citation

_ORDINALS = ("first", "second", "third", "fourth", "fifth")
_SHOWN = 3  # clashes of one attempt


class DaughterClash(NamedTuple):
    position: int  # of the daughter
    path: list[int]  # in that daughter
    wanted: int  # the type that the rule and the daughters before it ask for
    found: int
    is_with_rule: bool  # the daughter would clash with the rule even without the others
    is_of_leaves: bool  # neither value has features
    wants_more_items: bool  # the daughter has a list that ends too soon


class Attempt(NamedTuple):
    """A rule or a root, with trees that it doesn't take. It may fail without a clash, as by a cycle."""

    taker: Rule | Root
    daughters: tuple[Tree, ...]
    clashes: list[DaughterClash]
    phrase: Tree | None  # what a rule would have made

    @property
    def size(self) -> int:
        return len({frozenset((clash.wanted, clash.found)) for clash in self.clashes}) or 1


def _slots(taker: Rule | Root) -> list[tuple[int, int]]:
    """Each daughter's position and node, with the key first, since it is the one that asks for the others."""
    if isinstance(taker, Root):
        return [(0, 0)]
    return sorted(enumerate(taker.daughters), key=lambda slot: slot[0] != taker.key)


class Trial:
    """Unifies daughters into a rule or a root, and carries on past each clash."""

    def __init__(self, grammar: ChartGrammar, taker: Rule | Root, daughters: tuple[Tree, ...]) -> None:
        self._grammar = grammar
        self._taker = taker
        self._daughters = daughters

    def attempt(self) -> Attempt:
        tables = self._grammar.core.tables
        space = tables.acquire()
        base = space.load(self._taker.graph)
        clashes = []
        phrase = None
        try:
            for position, node in _slots(self._taker):
                clashes += self._unify(space, base + node, position)
            if isinstance(self._taker, Rule) and clashes:
                phrase = self._phrase(space, base, self._taker)
        except (GrammarError, LimitError):  # carrying on past a clash may lead anywhere
            pass
        tables.release(space)
        return Attempt(self._taker, self._daughters, clashes, phrase)

    def _phrase(self, space: Workspace, base: int, rule: Rule) -> Tree | None:
        mother = base + rule.mother
        sign = space.restricted(mother, mother, self._grammar.without_daughters)
        return None if sign is None else Tree(rule, sign, self._daughters)

    def _unify(self, space: Workspace, node: int, position: int) -> list[DaughterClash]:
        recorded = unify_past_clashes(space, node, space.load(self._daughters[position].sign))
        if not recorded:
            return []
        came_from = space.reachable([node])
        is_with_rule = self._clashes_alone(position)
        hierarchy = self._grammar.core.hierarchy
        lists = hierarchy.lists
        clashes: dict[frozenset[int], DaughterClash] = {}
        for place, wanted, found in recorded:
            path = route(came_from, space.find(node), space.find(place))
            wants_more = lists is not None and is_with_rule and hierarchy.subsumes(lists.empty, found)
            clash = DaughterClash(position, path, wanted, found, is_with_rule, not space.arcs(place), wants_more)
            clashes.setdefault(frozenset((wanted, found)), clash)
        return list(clashes.values())

    def _clashes_alone(self, position: int) -> bool:
        tables = self._grammar.core.tables
        space = tables.acquire()
        node = space.load(self._taker.graph) + dict(_slots(self._taker))[position]
        unifies = space.unify(node, space.load(self._daughters[position].sign))
        tables.release(space)
        return not unifies


def unify_past_clashes(space: Workspace, a: int, b: int) -> list[tuple[int, int, int]]:
    """The node and the two types of each clash."""
    recorded: list[tuple[int, int, int]] = []
    space.clashes = recorded
    try:
        space.unify(a, b)
    finally:
        space.clashes = None
    return recorded


# Tracing


class _Part(NamedTuple):
    """An entry, a rule or a root, as it lies in a workspace."""

    source: Entry | Rule | Root
    tree: Tree | None  # None for the one that fails
    graph: Graph
    base: int


class Origin(NamedTuple):
    part: _Part
    node: int  # of its graph


class _Tracer:
    def __init__(self, grammar: ChartGrammar, attempt: Attempt) -> None:
        self._hierarchy = grammar.core.hierarchy
        self._space = space = Workspace(grammar.core.tables)
        self._parts: dict[int, list[_Part]] = {}  # for each daughter, from its entries up
        self._rule = _Part(attempt.taker, None, attempt.taker.graph, space.load(attempt.taker.graph))
        self._slots = dict(_slots(attempt.taker))
        for position, node in self._slots.items():
            placed = list(replayed(grammar, attempt.daughters[position], space))
            self._parts[position] = [_Part(each.tree.source, each.tree, each.graph, each.base) for each in placed]
            unify_past_clashes(space, self._rule.base + node, placed[-1].sign)

    def origins(self, clash: DaughterClash) -> tuple[Origin | None, Origin | None]:
        """Those of the type that was wanted, and of the one that was found."""
        node = self._rule.base + self._slots[clash.position]
        for feature in clash.path:
            node = node and self._space.arc(node, feature)
        if not node:
            return None, None
        others = [part for position, parts in self._parts.items() if position != clash.position for part in parts]
        wanting = [self._rule, *others] if clash.is_with_rule else [*others, self._rule]
        return self._origin(wanting, node, clash.found), self._origin(self._parts[clash.position], node, clash.wanted)

    def _origin(self, parts: list[_Part], clashing: int, other: int) -> Origin | None:
        find = self._space.find
        for part in parts:
            for offset, (type_, _arcs) in nodes_of(part.graph).items():
                if find(part.base + offset) == find(clashing) and not self._hierarchy.meet(type_, other):
                    return Origin(part, offset)
        return None


# Wording


def described(forest: Forest, attempt: Attempt) -> list[str]:
    """A parser's attempt, whose phrases are quoted from the sentence."""
    return Wording(forest.grammar, lambda tree: forest.text_between(tree.start, tree.end)).described(attempt)


class Wording:
    """Puts attempts into words. `text_of` gives a phrase's."""

    def __init__(self, grammar: ChartGrammar, text_of: Callable[[Tree], str]) -> None:
        self._grammar = grammar
        self._hierarchy = grammar.core.hierarchy
        self._text_of = text_of

    def quoted(self, tree: Tree) -> str:
        return f'"{self._text_of(tree)}"'

    def described(self, attempt: Attempt) -> list[str]:
        """The cause in a line, and then the particulars."""
        taker = attempt.taker
        kind = "root" if isinstance(taker, Root) else "rule"
        texts = [self.quoted(daughter) for daughter in attempt.daughters]
        verb = "join" if len(texts) > 1 else "take"
        heading = f"the {kind} {taker.name} can't {verb} {' and '.join(texts)}"
        place = f"  the {kind} is at {taker.locate()}"
        if not attempt.clashes:
            return [heading, f"  they unify with it, but {_failure_without_clash(self._grammar)}", place]
        first = attempt.clashes[0]
        whose = f" of {texts[first.position]}" if len(texts) > 1 else ""
        lines = [f"{heading}: {self._gist(first, whose)}"]
        tracer = _Tracer(self._grammar, attempt)
        for clash in attempt.clashes[:_SHOWN]:
            lines.append(f"  in {self._daughter(attempt, clash.position)} at {self._clash(clash)}")
            lines += [f"    {line}" for line in self._origins(clash, *tracer.origins(clash))]
        if len(attempt.clashes) > _SHOWN:
            lines.append(f"  and there are {len(attempt.clashes) - _SHOWN} more clashes")
        return [*lines, place]

    def _gist(self, clash: DaughterClash, whose: str) -> str:
        return _gist(self._hierarchy, clash, whose)

    def _daughter(self, attempt: Attempt, position: int) -> str:
        text = self.quoted(attempt.daughters[position])
        if len(attempt.daughters) > 1 and position < len(_ORDINALS):
            return f"the {_ORDINALS[position]} daughter, {text},"
        return text

    def _clash(self, clash: DaughterClash) -> str:
        hierarchy = self._hierarchy
        path = spell_path(hierarchy, clash.path) or "its top"
        return f"{path}: {hierarchy.name(clash.found)} clashes with {hierarchy.name(clash.wanted)}"

    def _origins(self, clash: DaughterClash, of_wanted: Origin | None, of_found: Origin | None) -> Iterator[str]:
        for origin, own, other in ((of_found, clash.found, clash.wanted), (of_wanted, clash.wanted, clash.found)):
            if origin is not None:
                yield f"{self._hierarchy.name(own)} comes from {self._source(origin, other)}"

    def _source(self, origin: Origin, other: int) -> str:
        source, tree, graph, _base = origin.part
        line = self._grammar.line_behind(source, graph, origin.node, other)
        where = f" in {self.quoted(tree)}" if tree else ""
        return f"{source.name}{where}: {citation(line.note())}"


def _gist(hierarchy: Hierarchy, clash: DaughterClash, whose: str) -> str:
    """The last feature of the path and the two values, or for lists of different lengths, which is the shorter."""
    lists = hierarchy.lists
    path = list(clash.path)
    if lists and (hierarchy.subsumes(lists.empty, clash.found) or hierarchy.subsumes(lists.empty, clash.wanted)):
        items = 0
        while path and path[-1] == lists.rest:
            path.pop()
            items += 1
        name = spell_path(hierarchy, path).rpartition(".")[2]
        if hierarchy.subsumes(lists.cell, clash.wanted):
            lack = f"has {_items(items)}, but must have more" if items else "is empty, but must have an item"
            return f"the {name}{whose} {lack}"
        if hierarchy.subsumes(lists.cell, clash.found):
            surplus = f"must have {_items(items)}, but has more" if items else "must be empty, but still has an item"
            return f"the {name}{whose} {surplus}"
    name = spell_path(hierarchy, clash.path).rpartition(".")[2] or "type"
    return f"the {name}{whose} is {hierarchy.name(clash.found)}, but must be {hierarchy.name(clash.wanted)}"


def _items(count: int) -> str:
    return "one item" if count == 1 else f"{count} items"


def _failure_without_clash(grammar: ChartGrammar) -> str:
    if grammar.core.hierarchy.closed:
        return "the result would contain itself"
    return "one of its goals or inequalities has no solution then"
