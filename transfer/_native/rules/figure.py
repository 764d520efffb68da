"""A rule as a figure: its liszts, and under them its conditions and elements, with the same tags for its variables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import tfs
from hierarchies.internal import TOP
from tfs.internal import arcs_at, nodes_of, tables_of
from tfs.internal.cuf import Condition, Element, Template, goal_caption
from tfs.internal.drawing import ROOT, Figure, Piece, counterparts, joined
from transfer._native.model.undirected import LEFT, SIDE_NAMES, Extras, UndirectedRule
from transfer._native.rules.sharing import count_uses

_Variables = dict[str, int]  # the figure's node for each


def rule_figure(rule: UndirectedRule, liszt_features: Sequence[int], structure: tfs.FeatureStructure) -> Figure:
    """The `structure` has the rule's liszts under these features, whole or in brief."""
    figure = Figure(structure)
    places = counterparts(structure, _members(rule, liszt_features, structure), lambda node: arcs_at(rule.graph, node))
    variables = {name: places[node] for name, node in rule.variables.items() if node in places}
    if len(rule.source_sides) == 1 and not (rule.is_nonterminal or rule.is_reject):
        figure.add_caption("only from left to right" if LEFT in rule.source_sides else "only from right to left")
    if rule.goals:
        numbers = figure.add_graph_of_structure(rule.graph, places)
        figure.add_caption("where ", *joined([goal_caption(goal, numbers) for goal in rule.goals], " and "))
    sides = [(name, extras) for name, side in zip(SIDE_NAMES, rule.extras, strict=False) for extras in side]
    for name, extras in sides:
        _add_conditions(figure, name, extras, variables)
    for name, extras in sides:
        if elements := [_element(figure, each, extras.prefix, variables) for each in extras.elements]:
            figure.add_caption(f"{name}: ", *joined(elements, ", "))
    return figure


def _members(
    rule: UndirectedRule, liszt_features: Sequence[int], structure: tfs.FeatureStructure
) -> Iterable[tuple[int, int]]:
    """Each member of a liszt, in the rule's graph and in the structure."""
    lists = tables_of(structure).hierarchy.lists
    assert lists is not None
    for feature, liszt in zip(liszt_features, rule.liszts(), strict=False):
        cell = arcs_at(structure, ROOT)[feature]
        for member in liszt:
            yield member, arcs_at(structure, cell)[lists.first]
            cell = arcs_at(structure, cell)[lists.rest]


def _add_conditions(figure: Figure, side: str, extras: Extras, variables: _Variables) -> None:
    """An `if` binds its variables for the rest of the rule. Those that are new in an `unless` are its own."""
    for number, condition in enumerate(extras.alternatives):
        keyword = "or if" if number else "if"
        figure.add_caption(f"{side}: {keyword} ", *_condition(figure, condition, extras.prefix, variables))
    for condition in extras.unless:
        figure.add_caption(f"{side}: unless ", *_condition(figure, condition, extras.prefix, dict(variables)))


def _condition(figure: Figure, condition: Condition, prefix: str, variables: _Variables) -> list[Piece]:
    template = condition.template
    nodes = nodes_of(template.graph)
    numbers = _add_template(figure, template, prefix, variables)
    relations = template.parts[: condition.relations]
    tests: list[list[Piece]] = []
    if relations or not condition.size:
        tests.append([figure.add_list([numbers[node] for node in relations])])
    in_relations = count_uses(nodes, list(relations))
    for node in dict.fromkeys(template.parts[condition.relations :]):
        if node not in in_relations:  # or else the sort is drawn there
            type_, arcs = nodes[node]
            sort = figure.add_node(type_, {feature: numbers[value] for feature, value in arcs.items()})
            tests.append(["sort(", figure.original(numbers[node]), ", ", sort, ")"])
    tests += [goal_caption(goal, numbers) for goal in template.goals]
    tests += [_element(figure, call, prefix, variables) for call in condition.calls]
    return joined(tests, " and ")


def _element(figure: Figure, element: Element, prefix: str, variables: _Variables) -> list[Piece]:
    arguments: list[Piece] = [element.function] if element.function else []
    for name in element.variables:
        if prefix + name not in variables:
            variables[prefix + name] = figure.add_node(TOP, {})
        arguments.append(variables[prefix + name])
    arguments += element.features
    if element.value:
        numbers = _add_template(figure, element.value, prefix, variables)
        arguments.append(numbers[element.value.parts[0]])
    return [f"{element.kind}(", *joined([[argument] for argument in arguments], ", "), ")"]


def _add_template(figure: Figure, template: Template, prefix: str, variables: _Variables) -> dict[int, int]:
    """The figure's numbers for its nodes. Its new variables are added to the others."""
    own = {prefix + name: node for name, node in template.variables.items()}
    numbers = figure.add_graph(
        template.graph, {node: variables[name] for name, node in own.items() if name in variables}
    )
    for name, node in own.items():
        variables.setdefault(name, numbers[node])
    return numbers
