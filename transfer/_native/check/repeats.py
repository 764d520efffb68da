"""Telling whether two rules say the same."""

from __future__ import annotations

from collections.abc import Hashable

from hierarchies.internal import TOP
from tfs.internal import Graph, Workspace, content_of
from tfs.internal.cuf import Element, Template
from transfer._native.model.undirected import Extras, UndirectedRule


def rule_form(rule: UndirectedRule, space: Workspace) -> Hashable:
    """Equal for two rules that differ only in the names of their variables, and in their arrows' directions.

    It is one graph over all the nodes that the rule mentions, which shows what they share, and a list of the rest.
    """
    mark = space.mark()
    loaded = rule.loaded(space)
    nodes = [node for side in loaded.relations + loaded.qeqs for node in side]
    nodes += [node for goal in loaded.goals for node in goal.nodes]
    outline: list[Hashable] = [len(side) for side in rule.relations + rule.qeqs]
    outline += [*rule.languages, rule.is_nonterminal, rule.keywords - {"unlinked"}]
    for side, all_extras in enumerate(rule.extras):
        for extras in all_extras:
            outline += [side, *_outline_of(extras)]
            nodes += _variable_nodes(extras, loaded.variables, space)
    root = space.node(TOP, dict(enumerate(nodes, -len(nodes))), 0)  # negative features are no grammar's
    graph = space.snapshot(root, Graph)
    space.undo(mark)
    return content_of(graph), *outline


def _outline_of(extras: Extras) -> list[Hashable]:
    outline: list[Hashable] = [len(extras.alternatives), len(extras.unless)]
    outline += [(element.kind, element.function, element.features) for element in _elements_and_calls(extras)]
    outline += [(content_of(each.graph), tuple(each.variables.values())) for each in _templates(extras)]
    return outline


def _variable_nodes(extras: Extras, variables: dict[str, int], space: Workspace) -> list[int]:
    """A node for each mention of a variable. Those that only conditions and `set`s have are added to `variables`."""
    nodes = []
    for template in _templates(extras):
        nodes += [variables.setdefault(extras.prefix + name, space.leaf(TOP)) for name in template.variables]
    for element in _elements_and_calls(extras):
        nodes += [variables.get(extras.prefix + name) or space.leaf(TOP) for name in element.variables]
    return nodes


def _templates(extras: Extras) -> list[Template]:
    of_conditions = [condition.template for condition in extras.alternatives + extras.unless]
    return of_conditions + [element.value for element in extras.elements if element.value]


def _elements_and_calls(extras: Extras) -> list[Element]:
    calls = [call for condition in extras.alternatives + extras.unless for call in condition.calls]
    return [*extras.elements, *calls]
