"""Giving a rule a direction: what it takes, what it tests and what it gives. `model.directed` explains the terms."""

from __future__ import annotations

from typing import NamedTuple

from hierarchies.internal import Signature
from tfs.internal import Nodes, nodes_of
from tfs.internal.cuf import TYPE_OF, UNEQUAL, Goal
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._native.model.directed import (
    HANDLE_ROLE,
    Overwrite,
    Pattern,
    RuleSource,
    RuleTarget,
    TargetArc,
    TargetRelation,
)
from transfer._native.model.undirected import UndirectedRule, opposite
from transfer._native.rules.constants import pattern_key
from transfer._native.rules.effect_types import check_effect_types
from transfer._native.rules.sharing import Uses, count_uses, joins_of

_NO_TARGET = RuleTarget((), (), (), (), (), ())


class Turned(NamedTuple):
    """A rule with one side as its source, apart from its conditions."""

    source: RuleSource
    source_uses: Uses
    target: RuleTarget
    goals: tuple[Goal, ...]


def turned(rule: UndirectedRule, side: int, vocabulary: Vocabulary) -> Turned:
    """`vocabulary` is that of the output."""
    nodes = nodes_of(rule.graph)
    source_uses = count_uses(nodes, rule.relations[side] + rule.qeqs[side])
    source = _what_it_takes(rule, side, nodes, source_uses, vocabulary)
    if rule.is_reject:
        target = _NO_TARGET._replace(omissible=source.implied)
    else:
        target = _what_it_gives(rule, opposite(side), nodes, source, source_uses, vocabulary)
    goals = tuple([_facing_the_target(goal, source_uses) for goal in rule.goals])
    return Turned(source, source_uses, target, goals)


def _facing_the_target(goal: Goal, source_uses: Uses) -> Goal:
    """A `typeof` in the source whose model is in the target passes the type the other way."""
    if goal.sort is UNEQUAL:
        return goal
    node, model = goal.nodes
    if node in source_uses and model not in source_uses:
        return Goal(TYPE_OF, (model, node))
    return goal


# The source


def _what_it_takes(rule: UndirectedRule, side: int, nodes: Nodes, uses: Uses, vocabulary: Vocabulary) -> RuleSource:
    relations = rule.relations[side]
    implied = _implied_nodes(nodes, uses, vocabulary.signature)
    optional = [node for node in relations if vocabulary.signature.subsumes(vocabulary.accommodation, nodes[node].type)]
    if len(optional) == len(relations):  # a match must take something
        optional = []
    roots = [node for node in relations if node not in optional] + rule.qeqs[side] + optional
    patterns = []
    for root, joins in zip(roots, joins_of(nodes, roots, set()), strict=True):
        type_ = vocabulary.as_written(nodes[root].type)
        demands = tuple([feature for feature, value in nodes[root].arcs.items() if value not in implied])
        key = pattern_key(type_, root, demands, nodes, vocabulary.signature) if demands else type_
        patterns.append(Pattern(root, type_, key, joins, demands, root in optional))
    place_of = {root: place for place, root in enumerate(roots)}
    has_inequality = any(goal.sort is UNEQUAL for goal in rule.goals)
    return RuleSource(
        patterns=tuple(patterns),
        relation_places=tuple([place for place, root in enumerate(roots) if root in relations]),
        written_places=tuple([place_of[node] for node in relations]),
        implied=tuple(implied),
        couples_variables=has_inequality or _shares_a_property(nodes, uses, roots),
    )


def _implied_nodes(nodes: Nodes, uses: Uses, signature: Signature) -> dict[int, None]:
    """The source's nodes that say nothing but what appropriateness does, so that an input may lack them."""
    implied: dict[int, None] = {}
    for node in reversed(uses):  # a node's unshared values were reached after it
        type_, arcs = nodes[node]
        for feature, value in arcs.items():
            if uses[value] > 1 or not signature.subsumes(nodes[value].type, signature.value_range(type_, feature)):
                continue
            if all(inner in implied for inner in nodes[value].arcs.values()):
                implied[value] = None
    return implied


def _shares_a_property(nodes: Nodes, uses: Uses, roots: list[int]) -> bool:
    """Whether a value inside one of the source's variables occurs twice."""
    for node in uses:
        if node not in roots:
            for value in nodes[node].arcs.values():
                if uses[value] > 1:
                    return True
    return False


# The target


def _what_it_gives(
    rule: UndirectedRule, side: int, nodes: Nodes, source: RuleSource, source_uses: Uses, vocabulary: Vocabulary
) -> RuleTarget:
    uses = count_uses(nodes, rule.relations[side] + rule.qeqs[side])
    omissible = tuple([node for node in source.implied if uses.get(node, 0) <= 1])
    parents = _omissible_parents(nodes, uses, source_uses, omissible, vocabulary.signature)
    may_be_omitted = {*omissible, *parents}
    relations = [
        _target_relation(rule, node, nodes, source, may_be_omitted, vocabulary) for node in rule.relations[side]
    ]
    qeqs = [(nodes[node].arcs[vocabulary.HARG], nodes[node].arcs[vocabulary.LARG]) for node in rule.qeqs[side]]
    redirects = []
    overwrites = []
    dropped = _anonymous_arguments(rule, nodes, source)
    for extras in rule.extras[side]:
        for element in extras.elements:
            arguments = [rule.variables[extras.prefix + name] for name in element.variables]
            if element.kind == "redirect":
                old, new = arguments
                redirects.append((old, new))
            if element.kind == "drop":
                dropped += arguments
            if element.value:
                overwrites.append(Overwrite(arguments[0], extras.prefix, element.value, element.names_sort))
            if element.kind == "unset":
                removed = tuple([vocabulary.signature.feature_ids[name] for name in element.features])
                overwrites.append(Overwrite(arguments[0], extras.prefix, None, names_sort=False, removed=removed))
    target = RuleTarget(
        tuple(relations), tuple(qeqs), tuple(redirects), tuple(overwrites), omissible, parents, tuple(dropped)
    )
    if redirects or overwrites:
        check_effect_types(rule, target, nodes, vocabulary)
    return target


def _anonymous_arguments(rule: UndirectedRule, nodes: Nodes, source: RuleSource) -> list[int]:
    """A labelled term has to list all its arguments, and has no `drop`. So there `_` says that one isn't wanted."""
    if not rule.statement.fixed_arity:
        return []
    named = set(rule.variables.values())
    return [value for pattern in source.patterns for value in nodes[pattern.node].arcs.values() if value not in named]


def _omissible_parents(
    nodes: Nodes, uses: Uses, source_uses: Uses, omissible: tuple[int, ...], signature: Signature
) -> tuple[int, ...]:
    """The target's own nodes that hold nothing but omissible ones, as `bilink [AGR: N: X] <=> ...` makes an `AGR`."""
    parents: list[int] = []
    for node in reversed(uses):
        for feature, value in nodes[node].arcs.items():
            if value in source_uses or uses[value] > 1:
                continue
            type_, arcs = nodes[value]
            if not arcs or not all(inner in omissible or inner in parents for inner in arcs.values()):
                continue
            implied_type = signature.value_range(nodes[node].type, feature)
            for inner_feature in arcs:
                implied_type = signature.meet(implied_type, signature.domains[inner_feature])
            if signature.subsumes(type_, implied_type):
                parents.append(value)
    return tuple(parents)


def _target_relation(
    rule: UndirectedRule, node: int, nodes: Nodes, source: RuleSource, may_be_omitted: set[int], vocabulary: Vocabulary
) -> TargetRelation:
    type_, values = nodes[node]
    type_ = vocabulary.signature.meet(type_, vocabulary.relation) or type_
    arcs = []
    for feature, value in values.items():
        role = HANDLE_ROLE if feature == vocabulary.HANDEL else vocabulary.role_name(feature)
        arcs.append(TargetArc(role, feature, value, value in may_be_omitted))
    features = tuple(values)
    is_handed_over = any(pattern.node == node for pattern in source.patterns)
    may_be_narrowed = is_handed_over or node in rule.variables.values()
    predicate = "" if may_be_narrowed else vocabulary.predicate(type_, features)
    return TargetRelation(node, type_, predicate, tuple(arcs), features, is_handed_over)
