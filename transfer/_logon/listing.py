"""A LOGON rule as `tfs rules` lists it."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial

from hierarchies.internal import TOP
from tfs.mrs.logon import Constant, LogonPart, LogonPattern, LogonRule, LogonRuleSet, Values
from transfer._compiled_rule import CompiledRule


def listed_rule(rules: LogonRuleSet, number: int) -> CompiledRule:
    rule = rules.rule(number)
    summary = _summary(rule, rules.values)
    notes: tuple[str, ...] = ()
    if rule.overrides:
        notes = (f"what it writes under OUTPUT is applied afterwards: {summary}",)
    place = str(rules.location(number))
    body, overrides = partial(rules.body, rule), partial(rules.overrides, rule)
    return CompiledRule(rule.name, _kind(rule), place, summary, (), notes, body, _overrides=overrides)


def originals(rule: LogonRule) -> dict[int, LogonPattern]:
    """For each position of OUTPUT that holds a copy, the relation that is copied."""
    sought = [pattern for part in (rule.context, rule.input) if part for pattern in part.relations]
    return {position: sought[place] for position, place in rule.copies.items()}


def _kind(rule: LogonRule) -> str:
    if rule.block is not None:
        return "blocking"
    return "optional" if rule.optional else "obligatory"


def _summary(rule: LogonRule, values: Values) -> str:
    """Only predicates and kinds of constraint, but no qeq: `[input] -> [output] if [context] unless [filter]`."""

    def bracketed(predicates: Iterable[Constant]) -> str:
        return f"[{', '.join(map(values.name, predicates))}]"

    summary = f"{bracketed(_predicates(rule, rule.input))} -> {bracketed(_output_predicates(rule))}"
    if rule.context and (not values.dialect.is_ace or _predicates(rule, rule.context)):  # in ACE every rule has one
        summary += f" if {bracketed(_predicates(rule, rule.context))}"
    if rule.filter:
        summary += f" unless {bracketed(_predicates(rule, rule.filter))}"
    return summary


def _predicates(rule: LogonRule, part: LogonPart | None) -> list[Constant]:
    if part is None:
        return []
    numbers = [pattern.predicate for pattern in part.relations] + [pattern.kind for pattern in part.constraints]
    return [TOP if number is None else rule.constants[number] for number in numbers]


def _output_predicates(rule: LogonRule) -> list[Constant]:
    predicates = _predicates(rule, rule.output)
    relations = rule.output.relations if rule.output else []
    for position, original in originals(rule).items():
        predicates[position] = TOP if original.predicate is None else rule.constants[original.predicate]
    for position, override in enumerate(rule.overrides[: len(relations)]):
        if override.predicate:
            predicates[position] = override.predicate
    return predicates
