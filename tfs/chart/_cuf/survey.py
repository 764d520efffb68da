"""What a look at all of a language's signs tells: how much the chart may leave out, and whether that is safe."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hierarchies.internal import Signature
from tfs.internal import Graph, Nodes, Tables, Workspace, arcs_at, nodes_of, type_at
from tfs.internal.cuf import UNEQUAL, Sign, Template, clauses_behind, inequalities_in

_MOST_AFFIXES = 8  # on one word, where the rules themselves set no bound


class AffixOrder(NamedTuple):
    most_affixes: int  # on one word
    earlier: dict[str, frozenset[str]]  # for each rule with an affix, those that a word may have had before it


class Findings(NamedTuple):
    """What the functions of these names say."""

    has_inequalities: bool
    may_fail_late: bool
    daughter_features: set[int]
    affix_order: AffixOrder


def templates_of(signs: Sequence[Sign]) -> list[Template]:
    """Their own, and the clauses that their waiting goals may take."""
    goals = [goal for sign in signs for goal in sign.template.goals]
    return [sign.template for sign in signs] + [clause for _sort, clause in clauses_behind(goals)]


def has_inequalities(templates: Sequence[Template]) -> bool:
    return any(goal.sort is UNEQUAL for template in templates for goal in template.goals)


def daughter_features(rules: Sequence[Sign], templates: Sequence[Template], signature: Signature) -> set[int]:
    """The features, such as HEAD_DTR, by which mothers name their daughters, and at which nothing else looks."""
    features = set()
    for rule in rules:
        graph = rule.template.graph
        for feature, value in arcs_at(graph, rule.node).items():
            if value in rule.daughters or arcs_at(graph, value).get(signature.lists.first) in rule.daughters:
                features.add(feature)
    mothers = {id(rule.template): rule.node for rule in rules}
    for template in templates:
        if not features:
            break
        for offset, node in nodes_of(template.graph).items():
            if offset != mothers.get(id(template)):
                features -= node.arcs.keys()
    return features


def may_fail_late(templates: Sequence[Template], signature: Signature) -> bool:
    """Whether a node that has left the chart's signs can still rule out a tree.

    It can if the declarations of its features make it choose between their values, or if it must differ from what may
    become constants, of which there may be too few.
    """
    constants = signature.lookup("afs") or 0
    for template in templates:
        for pair in inequalities_in(template.goals):
            if all(signature.meet(type_at(template.graph, node), constants) for node in pair):
                return True
        if signature.several and _has_open_choice(nodes_of(template.graph), signature):
            return True
    return False


def _has_open_choice(nodes: Nodes, signature: Signature) -> bool:
    """Whether some node can't avoid all the declarations that would ask more of its values."""
    for type_, arcs in nodes.values():
        for feature in arcs.keys() & signature.several.keys():
            for domain, values in signature.several[feature]:
                if signature.meet(type_, domain) and not signature.subsumes(values, nodes[arcs[feature]].type):
                    type_ = signature.meet(type_, signature.complement(domain))
        if not type_:
            return True
    return False


def affix_order(tables: Tables, affixing: Sequence[tuple[str, Sign]], others: Sequence[Sign]) -> AffixOrder:
    """It goes by which lexical rule's sign fits which one's daughter. `affixing` has those with affixes, by name."""
    rules = [*(sign for _name, sign in affixing), *others]
    space = Workspace(tables)
    followers = [set(_followers(space, rule.template.graph, rule.node, rules)) for rule in rules]
    earlier: dict[str, set[str]] = {name: set() for name, _sign in affixing}
    for number, (name, _sign) in enumerate(affixing):
        for later in _all_after(number, followers):
            if later < len(affixing):
                earlier[affixing[later][0]].add(name)
    most = _most_affixes(len(affixing), followers)
    return AffixOrder(most, {name: frozenset(names) for name, names in earlier.items()})


def _all_after(rule: int, followers: list[set[int]]) -> set[int]:
    found: set[int] = set()
    waiting = [rule]
    while waiting:
        new = followers[waiting.pop()] - found
        found |= new
        waiting += new
    return found


def _most_affixes(affixing: int, followers: list[set[int]]) -> int:
    """The rules with affixes have the first so many numbers."""
    last = set(range(affixing))  # the rules that may give a word's latest affix
    for count in range(affixing + 1):
        if not last:
            return count
        reached = list(last)
        following: set[int] = set()
        for number in reached:  # which grows meanwhile
            new = followers[number] - following
            following |= new
            reached += [each for each in new if each >= affixing]
        last = {number for number in following if number < affixing}
    return min(affixing, _MOST_AFFIXES)


def _followers(space: Workspace, graph: Graph, mother: int, rules: Sequence[Sign]) -> Iterator[int]:
    node = space.load(graph) + mother
    for number, rule in enumerate(rules):
        if space.fits(rule.template.graph, rule.daughters, (node,), False):
            yield number
