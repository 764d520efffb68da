"""Why a rule whose source matches has no match: a condition fails, or the evaluator denies an assumption."""

from __future__ import annotations

from collections.abc import Iterator

from transfer._native.model.directed import CompiledCondition, Pattern
from transfer._native.model.match import Bindings, RuleMatch, is_accommodated
from transfer._native.search.assumptions import term_at
from transfer._native.search.conditions import present_features, solutions
from transfer._native.search.input import StageInput
from transfer._native.why.wording import indented, spell_item, spell_items, without_stand_in

_SHOWN_ITEMS = 5  # of those that a condition's pattern fails to subsume
_UNENTAILED_GOAL = "an inequality or typeof in it isn't entailed"


def failed_condition(loaded: StageInput, match: RuleMatch, bound: Bindings) -> Iterator[str]:
    """The first condition that stops a match of the source, following the first solution of each before it."""
    conditions = match.rule.conditions
    yield f"it matches {spell_items(loaded, [item for item in match.items if not is_accommodated(item)])}, but"
    for condition in conditions.required:
        found = solutions(loaded, match, condition, bound)
        if not found:
            yield f"the condition `if {condition.written.text}` fails"
            yield from indented(_why_unsatisfied(loaded, match, condition, bound))
            return
        bound = bound | found[0].exported
    for condition in conditions.forbidden:
        found = solutions(loaded, match, condition, bound)
        if found:
            line = f"the condition `unless {condition.written.text}` forbids it"
            if found[0].items:
                line += f": there is {spell_items(loaded, found[0].items)}"
            yield line
            return
    verdicts = loaded.options.verdicts
    denied = [each for each, verdict in verdicts.items() if verdict is False and each in match.assumptions]
    if denied:
        yield f"evaluation denies that {' and '.join(denied)}"
    else:
        yield "what its conditions bind clashes with its target"


def _why_unsatisfied(loaded: StageInput, match: RuleMatch, condition: CompiledCondition, bound: Bindings) -> list[str]:
    """The first part of a condition that fails: a variable's sort, a pattern, or else a call or goal."""
    about_variable = _unentailed_variable(loaded, condition, bound)
    if about_variable:
        return [about_variable]
    for count, pattern in enumerate(condition.patterns, 1):
        if not solutions(loaded, match, condition, bound, first=count):
            return _unfound_pattern(loaded, match, condition, pattern, bound)
    if condition.written.calls:
        return [_failed_test(loaded, condition, bound)]
    return [_UNENTAILED_GOAL]


def _failed_test(loaded: StageInput, condition: CompiledCondition, bound: Bindings) -> str:
    """The `lacks` that fails of a bound variable, or else all the tests that may have failed."""
    functions = []
    reasons = []
    for test in condition.written.calls:
        if test.kind == "call":
            functions.append(test.function)
            continue
        (variable,) = test.variables
        node = bound.get(condition.prefix + variable)
        if node is None:
            reasons.append(f"each {variable} that it finds has {' or '.join(test.features)}")
        elif present := present_features(loaded, test, node):
            item = loaded.space.label(node) - loaded.first_item_label
            owner = spell_item(loaded, item) if item >= 0 else loaded.variable_name(node) or "a value"
            return f"{variable} is {owner}, which has {' and '.join(present)}"
    if functions:
        reasons.append(f"{' or '.join(functions)} said no")
    return ", or ".join(reasons) or _UNENTAILED_GOAL


def _unentailed_variable(loaded: StageInput, condition: CompiledCondition, bound: Bindings) -> str | None:
    """A line on the first bound variable of which the condition asks more than the input says."""
    space, graph = loaded.space, condition.written.template.graph
    mark = space.mark()
    base = space.load(graph)
    line = None
    for name, node in condition.variables.items():
        if name not in bound:
            continue
        value = bound[name]
        if not value:
            line = f"the input has no value for {name}"
            break
        if not space.match(base + node, value, base):
            wanted = term_at(loaded, space.load(graph) + node)  # a fresh copy, in which nothing is bound
            known = without_stand_in(loaded, term_at(loaded, value))
            variable = loaded.variable_name(value) or "a value"
            line = f"{name} is {variable}, of which the input says {known}; that doesn't entail {wanted}"
            break
    space.undo(mark)
    return line


def _unfound_pattern(
    loaded: StageInput, match: RuleMatch, condition: CompiledCondition, pattern: Pattern, bound: Bindings
) -> list[str]:
    word = loaded.vocabulary.word(pattern.type)
    of_its_type = [item for item in loaded.items_by_key.get(pattern.type_key, ()) if item not in match.taken]
    if not of_its_type:
        return [f"neither the rest of the input nor the context has a {word}"]
    line = f"its {word} doesn't subsume any of these"
    values = [
        f"{name} = {loaded.variable_name(node)}" for name, node in bound.items() if node and name in condition.variables
    ]
    if values:
        line += f", given {', '.join(values)}"
    return [line, *indented(spell_item(loaded, item) for item in of_its_type[:_SHOWN_ITEMS])]
