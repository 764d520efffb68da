"""Features in an `unset` or a `lacks` that its variable could never have."""

from __future__ import annotations

from collections.abc import Iterator

from hierarchies.internal import Signature
from tfs.internal import type_at
from tfs.internal.cuf import Element, Template
from tfs_base.errors import Diagnostic
from transfer._native.model.undirected import UndirectedRule


def impossible_features(rule: UndirectedRule, signature: Signature) -> Iterator[Diagnostic]:
    for side in rule.extras:
        for extras in side:
            for element in extras.elements:
                yield from _of_element(rule, extras.prefix, element, None, signature)
            for condition in extras.alternatives + extras.unless:
                for element in condition.calls:
                    yield from _of_element(rule, extras.prefix, element, condition.template, signature)


def _of_element(
    rule: UndirectedRule, prefix: str, element: Element, condition: Template | None, signature: Signature
) -> Iterator[Diagnostic]:
    for feature in element.features:
        (variable,) = element.variables
        types = []
        if prefix + variable in rule.variables:
            types.append(type_at(rule.graph, rule.variables[prefix + variable]))
        if condition and variable in condition.variables:
            types.append(type_at(condition.graph, condition.variables[variable]))
        domain = signature.domains[signature.feature_ids[feature]]
        if not all(signature.meet(type_, domain) for type_ in types):
            message = f"{variable} can never have {feature}, so this {element.kind} says nothing"
            yield element.location.warning(message, hint=f"{feature} is a feature of {signature.name(domain)}")
