"""Testing a match's conditions. They must subsume the input as it came: they take nothing, and assume nothing."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.internal.cuf import UNEQUAL, Element, Goal
from tfs.mrs.cuf.semantics import OWN_ROLES
from tfs_base.errors import UsageError
from transfer._native.model.arguments import is_vague, uses
from transfer._native.model.directed import CompiledCondition, DirectedRule
from transfer._native.model.match import Bindings, RuleMatch
from transfer._native.model.pairing import assignments
from transfer._native.search.assumptions import complete
from transfer._native.search.input import StageInput
from transfer._native.search.replay import replay
from transfer._records import Value, value_at


class Solution(NamedTuple):
    """One way in which a condition holds."""

    items: tuple[int, ...]  # what its patterns found
    exported: Bindings


def with_conditions(loaded: StageInput, match: RuleMatch, bound: Bindings) -> Iterator[RuleMatch]:
    """A match of a source, once for each way in which its conditions hold and bind variables for the target."""
    rule = match.rule
    ways = [bound]
    for condition in rule.conditions.required:
        ways = [known | each.exported for known in ways for each in solutions(loaded, match, condition, known)]
    seen = set()
    for known in ways:
        bindings = _for_the_target(rule, known, bound)
        nodes = tuple(bindings.values())
        if nodes in seen or any(solutions(loaded, match, condition, known) for condition in rule.conditions.forbidden):
            continue
        seen.add(nodes)
        if not bindings:
            yield match
            continue
        extended = RuleMatch(rule, match.items, bindings)
        if _completes(loaded, extended):
            yield extended


def _for_the_target(rule: DirectedRule, known: Bindings, by_the_source: Bindings) -> Bindings:
    """The conditions' own bindings that the target may use. The value of a `set` may use any of them."""
    return {
        name: node
        for name, node in known.items()
        if name not in by_the_source and (name in rule.undirected.variables or rule.target.overwrites)
    }


def _completes(loaded: StageInput, match: RuleMatch) -> bool:
    """Whether the rule accepts what its conditions bound. That may bring further assumptions."""
    mark = loaded.space.mark()
    base = replay(loaded, match)
    accepted = base != 0 and complete(loaded, match, base, mark)
    loaded.space.undo(mark)
    return accepted


def solutions(
    loaded: StageInput, match: RuleMatch, condition: CompiledCondition, bound: Bindings, *, first: int | None = None
) -> list[Solution]:
    """The ways in which a condition holds that differ in what they export.

    With `first`, only so many of its patterns are sought and nothing else is tested, which shows where it fails.
    """
    space, patterns = loaded.space, condition.patterns
    mark = space.mark()
    # A value that the input lacks is a node of which nothing is known. It must lie below the condition, to stay so.
    known = {name: bound[name] or space.leaf(TOP) for name in condition.variables if name in bound}
    base = space.load(condition.written.template.graph)

    def options(place: int) -> Iterable[int]:
        return [item for item in loaded.candidates(patterns[place], base) if item not in match.taken]

    def fits(place: int, item: int) -> bool:
        loaded.count_try(match.rule)
        return space.match(base + patterns[place].node, loaded.item_nodes[item], base)

    found: dict[tuple[int, ...], Solution] = {}
    if all(space.match(base + condition.variables[name], node, base) for name, node in known.items()):
        for items in assignments(space, len(patterns) if first is None else first, options, fits):
            if first is None and not _goals_and_calls_hold(loaded, match.rule, condition, base, bound):
                continue
            exported = {name: space.find(base + condition.variables[name]) for name in condition.exports}
            found.setdefault(tuple(exported.values()), Solution(tuple(items), exported))
            if not condition.exports:
                break
    space.undo(mark)
    return list(found.values())


def _goals_and_calls_hold(
    loaded: StageInput, rule: DirectedRule, condition: CompiledCondition, base: int, bound: Bindings
) -> bool:
    for goal in condition.written.template.goals:
        if not _is_entailed(loaded, goal.moved(base)):
            return False
    for call in condition.written.calls:
        names = [condition.prefix + name for name in call.variables]
        nodes = [base + condition.variables[name] if name in condition.variables else bound[name] for name in names]
        holds = not present_features(loaded, call, *nodes) if call.kind == "lacks" else _call(loaded, rule, call, nodes)
        if not holds:
            return False
    return True


def present_features(loaded: StageInput, lacks: Element, node: int) -> list[str]:
    """Those of the features in a `lacks` that the input has at a node. At 0, a value that it lacks, it has none."""
    own = node and loaded.own_node(node)
    if not own:
        return []
    feature_ids = loaded.vocabulary.signature.feature_ids
    values = {name: loaded.space.own_arc(own, feature_ids[name]) for name in lacks.features}
    return [name for name, value in values.items() if value and not _is_unexpressed(loaded, name, value)]


def _is_unexpressed(loaded: StageInput, role: str, value: int) -> bool:
    """DELPH-IN grammars fill an unused role with a vague variable that occurs only there."""
    name = loaded.variable_name(value)
    if not name or role in OWN_ROLES:
        return False
    return is_vague(name, loaded.vocabulary) and uses(name, loaded.relations) == 1


def _is_entailed(loaded: StageInput, goal: Goal) -> bool:
    """Whether the input entails an inequality or a `typeof`."""
    space, signature = loaded.space, loaded.vocabulary.signature
    node, other = goal.nodes
    if goal.sort is not UNEQUAL:
        return signature.subsumes(space.type_of(other), space.type_of(node))
    if space.label(node) and space.label(other) and space.find(node) != space.find(other):
        return True
    return not signature.meet(space.type_of(node), space.type_of(other))


def _call(loaded: StageInput, rule: DirectedRule, call: Element, nodes: list[int]) -> bool:
    function = loaded.options.calls.get(call.function)
    if function is None:
        raise UsageError(
            f"{call.location}: the rule {rule.name} calls {call.function}, which is not among the `calls` given"
        )
    return bool(function(*[_argument(loaded, node) for node in nodes]))


def _argument(loaded: StageInput, node: int) -> Value:
    """What a call is handed for a node, or for 0, a value that the input lacks."""
    space = loaded.space
    node = node or space.leaf(TOP)
    name = loaded.variable_name(node)
    text = loaded.stand_ins.get(space.type_of(node))
    if text is not None:  # the caller sees the string itself, and not its stand-in
        node = space.leaf(loaded.vocabulary.signature.string(text))
    return value_at(space, node, name)
