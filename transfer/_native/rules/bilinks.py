"""Bilinks, which say once what many rules share.

    bilink [INST: X] <=> [INST: X].
    [tag_rel] <=> [day_rel].             becomes   [tag_rel & INST: X] <=> [day_rel & INST: X].

A rule's relations are paired by position, and a bilink is unified into each pair whose types fall under its own. It
is skipped where the rule's author has already put one of the linked values somewhere on the other side.
"""

from __future__ import annotations

from collections.abc import Collection, Container, Sequence
from dataclasses import replace
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.internal import Workspace, arcs_at, clash_diagnostic, explain, route
from tfs.internal.cuf import CufCore, Template, capture
from tfs_base.errors import Diagnostic, Location
from transfer._native.model.undirected import LEFT, RIGHT, UndirectedRule

_Path = list[int]  # features


class _Bilink(NamedTuple):
    name: str
    location: Location
    languages: list[str | None]
    template: Template  # its parts are its two relations
    types: list[int]  # of those relations
    paths: list[list[_Path]]  # for each of them, the paths to the values that it links


class Bilinks:
    """A grammar's bilinks: first those of its `link` directives, then those that are added."""

    def __init__(self, core: CufCore, space: Workspace) -> None:
        self._core = core
        self._space = space
        self._bilinks = [self._of_feature(feature, location) for _, feature, location in core.settings.links]

    def _of_feature(self, name: str, location: Location) -> _Bilink:
        space = self._space
        feature = self._core.hierarchy.feature_ids[name]
        left, right = space.leaf(TOP), space.leaf(TOP)
        space.unify(space.extend(left, feature), space.extend(right, feature))
        template = capture(space, [left, right], {}, ())
        assert template  # a feature's domain is never empty
        domain = self._core.hierarchy.domains[feature]
        paths = [[feature]]
        return _Bilink(f"link({name})", location, [], template, [domain, domain], [paths, paths])

    def add(self, rule: UndirectedRule) -> list[Diagnostic]:
        """Take on a frozen rule with the keyword `bilink`. Returns the errors."""
        if [len(side) for side in rule.relations] != [1, 1] or any(rule.qeqs) or any(rule.extras):
            return [rule.location.error("a bilink has one relation on each side, and nothing else")]
        space = self._space
        (left,), (right,) = rule.loaded(space).relations
        paths = [_paths_to_shared_values(space, left, right), _paths_to_shared_values(space, right, left)]
        template = capture(space, [left, right], {}, ())
        assert template
        types = [space.type_of(left), space.type_of(right)]
        self._bilinks.append(_Bilink(rule.name, rule.location, rule.languages, template, types, paths))
        return []

    def ends_above(self, type_: int) -> dict[tuple[int, int], Collection[int]]:
        """The bilinks' relations that subsume a type, by their numbers and sides, and the features that each has."""
        ends: dict[tuple[int, int], Collection[int]] = {}
        for number, bilink in enumerate(self._bilinks):
            for side, general in enumerate(bilink.types):
                if self._core.hierarchy.subsumes(general, type_):
                    ends[number, side] = arcs_at(bilink.template.graph, bilink.template.parts[side]).keys()
        return ends

    def apply_to(self, rule: UndirectedRule) -> list[Diagnostic]:
        """Unify the bilinks into a rule in the workspace. Returns the errors of the first one that clashes."""
        for bilink, pair in self._applicable(rule):
            errors = self._unify(bilink, pair, rule)
            if errors:
                return errors
            if bilink.name not in rule.shaped_by:
                rule.shaped_by.append(bilink.name)
        return []

    def _applicable(self, rule: UndirectedRule) -> list[tuple[_Bilink, Sequence[int]]]:
        """Each bilink with each pair of relations that it applies to. All is decided on the rule as it was written."""
        on_left = self._occurring(rule, LEFT)
        on_right = self._occurring(rule, RIGHT)
        found: list[tuple[_Bilink, Sequence[int]]] = []
        for left, right in zip(*rule.relations, strict=False):
            for bilink in self._bilinks:
                is_turned = bilink.languages != rule.languages and bilink.languages[::-1] == rule.languages
                if is_turned:
                    pair, across = (right, left), (on_left, on_right)
                else:
                    pair, across = (left, right), (on_right, on_left)
                if self._has_its_types(bilink, pair) and not self._is_linked_already(bilink, pair, across):
                    found.append((bilink, pair))
        return found

    def _occurring(self, rule: UndirectedRule, side: int) -> Container[int]:
        roots = rule.relations[side] + rule.qeqs[side]
        for extras in rule.extras[side]:
            roots += [rule.variables[name] for name in extras.occurring_variables() if name in rule.variables]
        return self._space.reachable(roots)

    def _has_its_types(self, bilink: _Bilink, pair: Sequence[int]) -> bool:
        subsumes = self._core.hierarchy.subsumes
        left, right = bilink.types
        return subsumes(left, self._space.type_of(pair[LEFT])) and subsumes(right, self._space.type_of(pair[RIGHT]))

    def _is_linked_already(self, bilink: _Bilink, pair: Sequence[int], across: Sequence[Container[int]]) -> bool:
        """`across` has, for each of the pair, the nodes that occur on the side opposite to it."""
        for side in (LEFT, RIGHT):
            for path in bilink.paths[side]:
                if _follow(self._space, pair[side], path) in across[side]:
                    return True
        return False

    def _unify(self, bilink: _Bilink, pair: Sequence[int], rule: UndirectedRule) -> list[Diagnostic]:
        space = self._space
        space.clashes = []  # record them, and go on
        base = space.load(bilink.template.graph)
        for node, part in zip(pair, bilink.template.parts, strict=True):
            space.unify(node, base + part)
        clashes = explain(self._core, space, rule.named_roots()).clashes if space.clashes else ()
        space.clashes = None
        errors = []
        for clash in clashes:
            opening = f"the rule {rule.name} clashes with the bilink {bilink.name} "
            error = clash_diagnostic(clash, opening, rule.location.error(""))
            notes = (bilink.location.note("the bilink"), *error.notes)
            errors.append(replace(error, notes=notes, hint="coindex the values yourself, or mark the rule `unlinked`"))
        return errors


def _paths_to_shared_values(space: Workspace, node: int, other: int) -> list[_Path]:
    """The paths from a node to the outermost values that it shares with another."""
    reached_by = space.reachable([node])
    shared = reached_by.keys() & space.reachable([other]).keys()
    return [
        route(reached_by, node, value)
        for value, (parent, _) in reached_by.items()
        if value in shared and parent not in shared
    ]


def _follow(space: Workspace, node: int, path: _Path) -> int:
    """The node at the end of a path, or 0."""
    for feature in path:
        node = space.arc(node, feature)
        if not node:
            break
    return node
