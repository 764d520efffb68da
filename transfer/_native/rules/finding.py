"""For a listing of rules: those that have a predicate, and the sorts that each asks for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, partial

from hierarchies.internal import TOP, Signature
from tfs.internal import Graph, arcs_at, nodes_of, spell_path, type_at
from tfs.internal.cuf import CufCore
from tfs.mrs.cuf.naming import names_predicate, predicate_types
from transfer._compiled_rule import CompiledRule, rule_captions
from transfer._native.model.undirected import NEW_LEFT, UndirectedRule


def rules_with(core: CufCore, rules: Sequence[UndirectedRule], predicate: str) -> list[UndirectedRule]:
    """Those that name it in a liszt or a condition, and then those for a class that it belongs to."""
    predicates = predicate_types(core, predicate)
    is_named = cache(partial(names_predicate, core, predicates))
    is_class = cache(lambda type_: any(core.hierarchy.subsumes(type_, each) for each in predicates))
    naming, general = [], []
    for rule in rules:
        types = [type_at(rule.graph, node) for side in rule.relations for node in side]
        if any(map(is_named, types)) or any(map(is_named, _types_in_conditions(rule))):
            naming.append(rule)
        elif any(map(is_class, types)):
            general.append(rule)
    return naming + general


def _types_in_conditions(rule: UndirectedRule) -> Iterator[int]:
    for extras in [each for side in rule.extras for each in side]:
        for template, relations, _calls, _text in extras.alternatives + extras.unless:
            yield from (type_at(template.graph, node) for node in template.parts[:relations])


def details(rule: UndirectedRule, signature: Signature, listed: CompiledRule) -> list[str]:
    return [*_sorts(rule, signature), *rule_captions(listed)]


def _sorts(rule: UndirectedRule, signature: Signature) -> list[str]:
    """What it says of its relations' values beyond their declarations. A shared value is named where it comes first."""
    graph = rule.graph
    declared = _declared_types(graph, signature)
    seen: set[int] = set()
    lines = []
    for side_name, side in zip(("left", "right"), rule.relations[:NEW_LEFT], strict=False):
        for relation in side:
            sorts = [
                f"{spell_path(signature, path)} is {signature.name(type_at(graph, node))}"
                for node, path in _values(graph, relation, seen)
                if not signature.subsumes(type_at(graph, node), declared[node])
            ]
            if sorts:
                name = signature.name(type_at(graph, relation), arcs_at(graph, relation))
                lines.append(f"{side_name}: {name}'s {', '.join(sorts)}")
    return lines


def _declared_types(graph: Graph, signature: Signature) -> dict[int, int]:
    """For each node, what follows from the features that lead to it and from it."""
    nodes = nodes_of(graph)
    declared = dict.fromkeys(nodes, TOP)
    for node, (type_, arcs) in nodes.items():
        for feature, value in arcs.items() if node else ():  # the root only holds the rule's parts together
            declared[node] = signature.meet(declared[node], signature.domains[feature])
            declared[value] = signature.meet(declared[value], signature.value_range(type_, feature))
    return declared


def _values(graph: Graph, relation: int, seen: set[int]) -> list[tuple[int, tuple[int, ...]]]:
    """The nodes under a relation that haven't been seen, each with its path."""
    found: list[tuple[int, tuple[int, ...]]] = [(relation, ())]
    for node, path in found:  # which grows meanwhile
        for feature, value in arcs_at(graph, node).items():
            if value not in seen:
                seen.add(value)
                found.append((value, (*path, feature)))
    return found[1:]
