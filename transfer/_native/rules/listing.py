"""Compiled rules as users see them."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import tfs
from hierarchies.internal import TOP
from tfs.internal import Workspace, arcs_at, as_list, construct, tables_of, type_at
from tfs.internal.cuf import Element, RuleStatement
from tfs.internal.drawing import as_term
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._compiled_rule import CompiledRule
from transfer._native.model.undirected import LEFT, NEW_LEFT, SIDE_NAMES, Extras, UndirectedRule, written_name
from transfer._native.rules.carried import liszts_without_carried
from transfer._native.rules.figure import rule_figure
from transfer._records import value_at

_KEYWORD_KINDS = ("bilink", "tlink", "reject", "partial", "idiom", "reversible")  # the first that a rule has counts


def compiled(rule: UndirectedRule, vocabulary: Vocabulary) -> CompiledRule:
    return CompiledRule(
        rule.name,
        _kind(rule),
        str(rule.location),
        _summary(rule, vocabulary),
        (*_template_of(rule.statement), *rule.shaped_by),
        _notes(rule, vocabulary),
        partial(_structure, rule, vocabulary, with_carried=True),
        partial(_structure, rule, vocabulary, with_carried=False),
        partial(rule_figure, rule, vocabulary.settings.rule_features),
    )


def compiled_row(row: RuleStatement, vocabulary: Vocabulary) -> CompiledRule:
    """A row of a property table. If it has alternatives, its structure shows the first."""
    structure = partial(vocabulary.core.rule_structure, row.solutions[0])
    return CompiledRule(row.name, "property", str(row.location), row.row_text, _template_of(row), (), structure)


def _template_of(statement: RuleStatement) -> tuple[str, ...]:
    return (f"template {statement.template}",) if statement.template else ()


def _kind(rule: UndirectedRule) -> str:
    for keyword in _KEYWORD_KINDS:
        if keyword in rule.keywords:
            return keyword
    if rule.is_nonterminal:
        return "nonterminal"
    left, right = rule.relations
    if not left or not right:
        return "deletion"
    if len(left) > 1 or len(right) > 1:
        return "complex"
    if left == right:
        return "global"
    if type_at(rule.graph, left[0]) == type_at(rule.graph, right[0]):
        return "abstract"
    return "terminal"


def _summary(rule: UndirectedRule, vocabulary: Vocabulary) -> str:
    """The types of the liszts, with arrows between them."""
    graph = rule.graph
    liszts = []
    for side in rule.relations:
        names = [vocabulary.signature.name(type_at(graph, node), arcs_at(graph, node)) for node in side]
        liszts.append(f"[{', '.join(names)}]")
    arrow = f" {_arrow(rule)} "
    summary = arrow.join(liszts[:NEW_LEFT])
    if liszts[NEW_LEFT:]:
        summary += " ==> " + arrow.join(liszts[NEW_LEFT:])
    return summary


def _arrow(rule: UndirectedRule) -> str:
    if rule.is_nonterminal:
        return "=>"
    if len(rule.source_sides) > 1:
        return "<=>"
    return "->" if LEFT in rule.source_sides else "<-"


def _notes(rule: UndirectedRule, vocabulary: Vocabulary) -> tuple[str, ...]:
    """Conditions and elements as written, and where in the structure their variables are."""
    notes: list[str] = []
    mentioned: list[str] = []
    for side_name, side in zip(SIDE_NAMES, rule.extras, strict=False):
        for extras in side:
            notes += [f"{side_name}: {text}" for text in _as_written(extras)]
            mentioned += extras.occurring_variables()
            for element in extras.elements:
                mentioned += [extras.prefix + name for name in element.variables]
    paths = _paths(rule, vocabulary) if mentioned else {}
    located = [
        f"{written_name(name)} is {paths[rule.variables[name]]}"
        for name in dict.fromkeys(mentioned)
        if rule.variables.get(name) in paths
    ]
    if located:
        notes.append(f"where {', '.join(located)}")
    return tuple(notes)


def _as_written(extras: Extras) -> Iterator[str]:
    if extras.alternatives:
        yield "if " + " ; ".join(dict.fromkeys(condition.text for condition in extras.alternatives))
    for text in dict.fromkeys(condition.text for condition in extras.unless):
        yield f"unless {text}"
    yield from map(_spell_element, extras.elements)


def _spell_element(element: Element) -> str:
    arguments = [*element.variables, *element.features]
    if element.value:
        space = Workspace(tables_of(element.value.graph))
        (value,), _, _ = element.value.instantiate(space)
        arguments.append(as_term(value_at(space, value), one_line=True))
    return f"{element.kind}({', '.join(arguments)})"


def _paths(rule: UndirectedRule, vocabulary: Vocabulary) -> dict[int, str]:
    """A shortest path to each node of the rule's structure."""
    names = vocabulary.signature.features
    paths: dict[int, str] = {}
    for feature, liszt in zip(vocabulary.settings.rule_features, rule.liszts(), strict=False):
        for number, node in enumerate(liszt):
            paths.setdefault(node, f"{names[feature]}[{number}]")
    queue = list(paths)
    for node in queue:
        for feature, value in arcs_at(rule.graph, node).items():
            if value not in paths:
                paths[value] = f"{paths[node]}.{names[feature]}"
                queue.append(value)
    return paths


def _structure(rule: UndirectedRule, vocabulary: Vocabulary, *, with_carried: bool) -> tfs.FeatureStructure:
    def fill(space: Workspace) -> int:
        root = space.leaf(TOP)
        liszts = rule.loaded(space).liszts() if with_carried else liszts_without_carried(rule, space)
        for feature, liszt in zip(vocabulary.settings.rule_features, liszts, strict=False):
            space.unify(space.extend(root, feature), as_list(space, liszt))
        return root

    return construct(vocabulary.core, fill)
