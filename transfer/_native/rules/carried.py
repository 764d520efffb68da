"""A rule less the values that links merely carry across it, for brief drawings.

Links put the same few features into nearly every rule, where they hide what the rule itself says. A value is *carried*
if it lies at the same path in two relations that are paired by their position, and that is all there is to it: it
occurs nowhere else, the rule has no variable for it, and it has only the type that its two features declare.
"""

from __future__ import annotations

from collections import Counter

from hierarchies.internal import Hierarchy
from tfs.internal import Workspace, nodes_of, tables_of
from transfer._native.model.undirected import LEFT, RIGHT, UndirectedRule

_ONE_ON_EACH_SIDE = 2


def liszts_without_carried(rule: UndirectedRule, space: Workspace) -> list[list[int]]:
    """A copy of the rule's liszts in a workspace, without the features whose values are carried."""
    carried = _carried_values(rule, tables_of(rule.graph).hierarchy)
    nodes = nodes_of(rule.graph)
    parts = [node for liszt in rule.liszts() for node in liszt]
    copies = {node: space.leaf(nodes[node].type) for node in parts}
    waiting = list(copies)
    for node in waiting:
        for feature, value in nodes[node].arcs.items():
            if value in carried:
                continue
            if value not in copies:
                copies[value] = space.leaf(nodes[value].type)
                waiting.append(value)
            space.unify(space.extend(copies[node], feature), copies[value])
    return [[copies[node] for node in liszt] for liszt in rule.liszts()]


def _carried_values(rule: UndirectedRule, hierarchy: Hierarchy) -> set[int]:
    if not rule.shaped_by or rule.is_reject:
        return set()
    nodes = nodes_of(rule.graph)
    references = Counter(value for node in nodes.values() for value in node.arcs.values())
    named = set(rule.variables.values())

    carried = set()
    pairs = list(zip(rule.relations[LEFT], rule.relations[RIGHT], strict=False))  # nodes at the same path
    seen = set(pairs)  # a rule may have a cycle
    for left, right in pairs:
        if left == right:  # the very node is handed over, with all that lies under it
            continue
        for feature in nodes[left].arcs.keys() & nodes[right].arcs.keys():
            value, counterpart = nodes[left].arcs[feature], nodes[right].arcs[feature]
            if value != counterpart:
                if (value, counterpart) not in seen:
                    seen.add((value, counterpart))
                    pairs.append((value, counterpart))
                continue
            declared = hierarchy.meet(
                hierarchy.value_range(nodes[left].type, feature), hierarchy.value_range(nodes[right].type, feature)
            )
            is_plain = nodes[value].type == declared and not nodes[value].arcs
            if is_plain and references[value] == _ONE_ON_EACH_SIDE and value not in named:
                carried.add(value)
    return carried
