"""The prefilter: a cheap necessary condition that spares most rules a full match.

The index finds rules by their types alone, and a frequent word has many rules that differ in what they ask of its
arguments. A full match copies the whole rule into the workspace, unifies, works out assumptions and tests conditions,
mostly to fail. So each rule gets a second, smaller graph. For

    suit := [gehen_rel & ARG1: X] if [sort(X, time_s)] -> [suit_rel].

it is `gehen_rel & ARG1: time_s`: the source and its `if` conditions unified, without the target and without the
features that only bilinks added. The kernel tests in one call whether that subsumes a relation of the input. If it
subsumes none, the rule has no match that is free of assumptions. If it does, the matcher decides, unless the rule is
so plain that the test was all there is to it.

This is filter and verify, as with a parser's quick check: the filter may let through a rule that won't match, but
never stops one that would. Matches with assumptions have a weaker filter, which only asks that the source unify.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from tfs.internal import Graph, Workspace, arcs_at, type_at
from tfs.internal.cuf import capture
from transfer._native.model.directed import CompiledCondition, DirectedRule, Key, Pattern


class Prefilter(NamedTuple):
    """A graph whose `parts` must fit some items of the input, each one an item with the corresponding key."""

    graph: Graph
    parts: tuple[int, ...]
    keys: tuple[Key, ...]


def source_prefilter(space: Workspace, rule: DirectedRule) -> Prefilter | None:
    """The whole source, optional relations included, and no conditions. None if nothing satisfies it."""
    return _prefilter(space, rule, rule.source.patterns, ())


def source_prefilters(space: Workspace, rules: list[DirectedRule]) -> dict[DirectedRule, Prefilter | None]:
    """Those of some rules. Copies that have the very same source share one."""
    by_source: dict[int, Prefilter | None] = {}
    for rule in rules:
        if id(rule.source) not in by_source:
            by_source[id(rule.source)] = source_prefilter(space, rule)
    return {rule: by_source[id(rule.source)] for rule in rules}


def subsumption_prefilter(space: Workspace, rule: DirectedRule) -> Prefilter | None:
    """What subsumes the input wherever the rule matches and assumes nothing. None if that is never so."""
    return _prefilter(space, rule, rule.source.required(), rule.conditions.required)


def unification_prefilter(rule: DirectedRule) -> Prefilter:
    """What unifies with the input wherever the rule matches at all: the required part of its own source."""
    required = rule.source.required()
    return Prefilter(rule.graph, tuple([each.node for each in required]), tuple([each.key for each in required]))


def _prefilter(
    space: Workspace, rule: DirectedRule, patterns: Iterable[Pattern], conditions: tuple[CompiledCondition, ...]
) -> Prefilter | None:
    mark = space.mark()
    tested = {
        name: node
        for name, node in rule.conditions.source_variables
        if any(name in condition.variables for condition in conditions)
    }
    copies = _copy_source(space, rule, tested.values())
    variables = {name: copies[node] for name, node in tested.items() if node in copies}
    parts = []
    keys = []
    for pattern in patterns:
        parts.append(copies[pattern.node])
        keys.append(pattern.key)
    possible = True
    for condition in conditions:
        base = space.load(condition.written.template.graph)
        for pattern in condition.patterns:
            parts.append(base + pattern.node)
            keys.append(pattern.key)
        for name, node in condition.variables.items():
            possible = possible and space.unify(variables.setdefault(name, base + node), base + node)
    template = capture(space, parts, {}, ()) if possible else None
    space.undo(mark)
    return Prefilter(template.graph, template.parts, tuple(keys)) if template else None


def _copy_source(space: Workspace, rule: DirectedRule, kept: Iterable[int]) -> dict[int, int]:
    """Copy the source alone, less its implied nodes other than those `kept`. Returns each node's copy."""
    graph = rule.graph
    dropped = set(rule.source.implied).difference(kept)
    queue = [pattern.node for pattern in rule.source.patterns]
    copies = {node: space.leaf(type_at(graph, node)) for node in queue}
    for node in queue:
        arcs = {}
        for feature, value in arcs_at(graph, node).items():
            if value in dropped:
                continue
            if value not in copies:
                copies[value] = space.leaf(type_at(graph, value))
                queue.append(value)
            arcs[feature] = copies[value]
        if arcs:
            space.unify(copies[node], space.node(type_at(graph, node), arcs, 0))
    return copies
