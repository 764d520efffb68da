"""Compiling a rule's conditions: which variables each finds bound, and which it binds for what follows."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from hierarchies.internal import Signature
from tfs.internal import nodes_of
from tfs.internal.cuf import Condition
from tfs_base.errors import GrammarError
from transfer._native.model.directed import CompiledCondition, Pattern, RuleConditions, RuleTarget, condition_key
from transfer._native.model.undirected import UndirectedRule, condition_variables, written_name
from transfer._native.rules.constants import pattern_key
from transfer._native.rules.sharing import Uses, count_uses, joins_of

_NO_CONDITIONS = RuleConditions()


class _Prefixed(NamedTuple):
    prefix: str
    condition: Condition


def what_it_tests(
    rule: UndirectedRule, side: int, source_uses: Uses, target: RuleTarget, signature: Signature
) -> Iterator[RuleConditions]:
    """A side's conditions, once for each choice among their alternatives."""
    choices: list[list[_Prefixed]] = []
    forbidden: list[_Prefixed] = []
    for extras in rule.extras[side]:
        if extras.alternatives:
            choices.append([_Prefixed(extras.prefix, condition) for condition in extras.alternatives])
        forbidden += [_Prefixed(extras.prefix, condition) for condition in extras.unless]
    if not choices and not forbidden:
        yield _NO_CONDITIONS
        return
    in_source = {name for name, node in rule.variables.items() if node in source_uses}
    outside_conditions = set(rule.variables)
    for overwrite in target.overwrites:
        outside_conditions.update(overwrite.variables())
    for required in product(*choices):
        yield _in_sequence(rule, list(required), forbidden, in_source, outside_conditions, signature)


def _in_sequence(
    rule: UndirectedRule,
    required: list[_Prefixed],
    forbidden: list[_Prefixed],
    in_source: set[str],
    outside_conditions: set[str],
    signature: Signature,
) -> RuleConditions:
    """Each `if` list binds, for those after it, the variables that are used elsewhere. An `unless` binds none."""
    occurrences: Counter[str] = Counter()
    for prefix, condition in required + forbidden:
        occurrences.update(condition_variables(prefix, condition))
    used_elsewhere = outside_conditions | {name for name, count in occurrences.items() if count > 1}
    bound = set(in_source)
    ifs = []
    for prefix, condition in required:
        compiled = _compiled(rule, prefix, condition, bound, used_elsewhere, signature)
        bound.update(compiled.exports)
        ifs.append(compiled)
    unlesses = [_compiled(rule, prefix, condition, bound, set(), signature) for prefix, condition in forbidden]
    source_variables = tuple((name, rule.variables[name]) for name in occurrences if name in in_source)
    return RuleConditions(tuple(ifs), tuple(unlesses), source_variables)


def _compiled(
    rule: UndirectedRule, prefix: str, condition: Condition, bound: set[str], exportable: set[str], signature: Signature
) -> CompiledCondition:
    template = condition.template
    nodes = nodes_of(template.graph)
    variables = {prefix + name: node for name, node in template.variables.items()}
    relations = list(template.parts[: condition.relations])
    known = set(count_uses(nodes, [node for name, node in variables.items() if name in bound]))
    reached = known.union(count_uses(nodes, relations))
    for name in condition_variables(prefix, condition):
        if name not in bound and variables.get(name) not in reached:
            problem = f"nothing binds the variable {written_name(name)} that a condition of {rule.name} tests"
            raise GrammarError(rule.location.error(problem))
    patterns = []
    for node, joins in zip(relations, joins_of(nodes, relations, known), strict=True):
        type_, arcs = nodes[node]
        patterns.append(Pattern(node, type_, pattern_key(condition_key(type_), node, arcs, nodes, signature), joins))
    exports = tuple(name for name in variables if name not in bound and name in exportable)
    return CompiledCondition(condition, prefix, tuple(patterns), variables, exports)
