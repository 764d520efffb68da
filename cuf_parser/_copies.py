"""Copying a compiled rule for another of its shape. `_shapes` says which those are."""

from __future__ import annotations

from collections.abc import Hashable
from typing import NamedTuple

from cuf_parser._tree import RuleSyntax, SideSyntax, Statement
from hierarchies.internal import BOTTOM, Lists
from tfs.internal import node_under
from tfs.internal.cuf import Condition, PredicatePlace, RuleShape, RuleSide, RuleStatement
from tfs.internal.syntax import Call, Operation, variables_in


class Predicate(NamedTuple):
    """What a name stands for at the start of a member with certain features."""

    type: int
    features: tuple[int, ...]
    kind: Hashable  # equal for two that can take each other's place


NO_PREDICATE = Predicate(BOTTOM, (), None)

Predicates = list[list[Predicate]]  # for each list of a rule in reading order, those of its members
_Nodes = list[tuple[int, int]]  # the number and the node of each member of a list that has a predicate


class Original(NamedTuple):
    """The first rule of a shape."""

    shape: RuleShape
    liszts: list[int]  # for each side, the number of its liszt among the rule's lists
    in_conditions: list[list[_Nodes]]  # for each side, and each of its conditions

    def copy(self, written: RuleSyntax, statement: Statement, predicates: Predicates) -> RuleStatement:
        types = [predicates[self.liszts[place.side]][place.member].type for place in self.shape.places]
        sides = None
        if any(self.in_conditions):
            numbered = enumerate(written.sides)
            sides = tuple([self._side(number, side, statement, predicates) for number, side in numbered])
        name = written.name or statement.place_name()
        return RuleStatement.unabridged(self.shape, name, *statement.location, written.template, sides, *types)

    def _side(self, number: int, written: SideSyntax, statement: Statement, predicates: Predicates) -> RuleSide:
        side = self.shape.original.sides[number]
        conditions = []
        for place, old in enumerate(side.alternatives + side.unless, 1):
            own = predicates[self.liszts[number] + place]
            types = {node: own[member].type for member, node in self.in_conditions[number][place - 1]}
            template = old.template.with_types(types) if types else old.template
            conditions.append(Condition(template, old.relations, (), statement.text_of(written.lists()[place])))
        ifs = len(side.alternatives)
        return RuleSide(side.language, (), tuple(conditions[:ifs]), tuple(conditions[ifs:])) if conditions else side


def original(written: RuleSyntax, rule: RuleStatement, predicates: Predicates, cells: Lists) -> Original | None:
    """None for a rule that can't be copied."""
    if not _is_just_its_lists(written, rule):
        return None
    (solution,) = rule.solutions
    places = []
    liszts = []
    in_conditions = []
    liszt = 0
    for number, (side, compiled) in enumerate(zip(written.sides, rule.sides, strict=True)):
        cell = solution.parts[number]
        for member, predicate in enumerate(predicates[liszt]):
            if predicate is not NO_PREDICATE:
                node = node_under(solution.graph, cell, (cells.first,))
                places.append(PredicatePlace(number, member, node, predicate.features))
            cell = node_under(solution.graph, cell, (cells.rest,))
        conditions = compiled.alternatives + compiled.unless
        in_conditions.append(list(map(_in_condition, side.lists()[1:], conditions, predicates[liszt + 1 :])))
        liszts.append(liszt)
        liszt += len(side.lists())
    return Original(RuleShape(rule, tuple(places)), liszts, in_conditions)


def _is_just_its_lists(written: RuleSyntax, rule: RuleStatement) -> bool:
    """Whether it has one template for its liszts and one for each condition, and nothing that tells where it stands.

    Elements have their locations, and so have the names of the variables that come with a negated sort.
    """
    templates = list(rule.solutions)
    for side in rule.sides:
        conditions = side.alternatives + side.unless
        if side.elements or any(condition.calls for condition in conditions):
            return False
        templates += [condition.template for condition in conditions]
    names = {variable.name for variable in variables_in(*written.terms())}
    count = 1 + len(written.terms()) - len(written.sides)
    return len(templates) == count and all(names.issuperset(template.variables) for template in templates)


def _in_condition(written: Operation, condition: Condition, predicates: list[Predicate]) -> _Nodes:
    """The template's first parts are the members that aren't `sort` tests."""
    *members, _tail = written.parts
    relations = list(range(len(members)))
    if len(members) > condition.relations:
        relations = [number for number, each in enumerate(members) if not isinstance(each, Call) or not _is_test(each)]
    nodes = zip(relations, condition.template.parts, strict=False)
    return [(member, node) for member, node in nodes if predicates[member] is not NO_PREDICATE]


def _is_test(call: Call) -> bool:
    return call.name == "sort" and len(call.parts) == 2
