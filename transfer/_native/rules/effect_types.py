"""The type errors in a `set` or `redirect` that no input could avoid. The others show when the rule applies."""

from __future__ import annotations

from collections.abc import Iterator

from tfs.internal import Nodes, type_at
from tfs.internal.cuf import Template
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import GrammarError
from transfer._native.model.directed import Overwrite, RuleTarget
from transfer._native.model.undirected import UndirectedRule

SORT_HINT = "to change its sort as well, name the new one"


def check_effect_types(rule: UndirectedRule, target: RuleTarget, nodes: Nodes, vocabulary: Vocabulary) -> None:
    problems = []
    for old, new in target.redirects:
        old_type, new_type = nodes[old].type, nodes[new].type
        if not _may_fill_one_place(old_type, new_type, vocabulary):
            word = vocabulary.word
            problems.append(f"redirects {word(old_type)} to {word(new_type)}, and no role can hold both")
    for overwrite in target.overwrites:
        if overwrite.value:
            problems += _against_value(rule, overwrite.prefix, overwrite.value, nodes, vocabulary)
            needs = type_at(overwrite.value.graph, overwrite.value.parts[0])
            problems += _against_variable(overwrite, needs, target, nodes, vocabulary)
    if problems:
        raise GrammarError([rule.location.error(f"the rule {rule.name} {problem}") for problem in problems])


def _may_fill_one_place(first: int, second: int, vocabulary: Vocabulary) -> bool:
    signature = vocabulary.signature
    if signature.meet(first, second):
        return True
    for feature in signature.feature_ids.values():
        values = signature.ranges[feature]
        is_of_lists = signature.subsumes(signature.lists.cell, signature.domains[feature])
        if not is_of_lists and signature.meet(values, first) and signature.meet(values, second):
            return True
    return False


def _against_value(
    rule: UndirectedRule, prefix: str, value: Template, nodes: Nodes, vocabulary: Vocabulary
) -> Iterator[str]:
    """The variables in a `set`'s value that the liszts give a type which doesn't fit there."""
    for name, node in value.variables.items():
        in_liszts = rule.variables.get(prefix + name)
        if in_liszts is not None:
            has, needs = nodes[in_liszts].type, type_at(value.graph, node)
            if not vocabulary.signature.meet(has, needs):
                yield f"sets a value to {name}, which is {vocabulary.word(has)} and not {vocabulary.word(needs)}"


def _against_variable(
    overwrite: Overwrite, needs: int, target: RuleTarget, nodes: Nodes, vocabulary: Vocabulary
) -> Iterator[str]:
    """Why the variable of a `set` can't take its value. Of several `set`s of a sort, only the last one counts."""
    signature, word = vocabulary.signature, vocabulary.word
    has = nodes[overwrite.node].type
    of_sort = [each for each in target.overwrites if each.node == overwrite.node and each.names_sort]
    if signature.meet(has, needs):
        return
    if not of_sort:
        yield f"sets a property of {word(needs)} on a variable that is {word(has)}; {SORT_HINT}"
    elif overwrite is of_sort[-1]:
        for relation in target.relations:
            for arc in relation.arcs:
                values = signature.value_range(relation.type, arc.feature)
                if arc.node == overwrite.node and not signature.meet(values, needs):
                    role = vocabulary.role_name(arc.feature)
                    yield f"sets the {role} of {word(relation.type)} to {word(needs)}, but that takes {word(values)}"
