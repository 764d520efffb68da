"""Why a rule's source doesn't match: a relation is missing, or even the nearest ones clash with it."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from tfs.internal import explain
from tfs.internal.cuf import UNEQUAL
from tfs_base.errors import citation
from transfer._native.model.directed import DirectedRule, Pattern
from transfer._native.model.pairing import assignments
from transfer._native.search.input import StageInput
from transfer._native.why.wording import indented, spell_items, without_stand_in

_COMPARED_PAIRINGS = 2_000  # ways of pairing a rule with the input, among which the nearest is sought


def missing_relation(loaded: StageInput, pattern: Pattern) -> Iterator[str]:
    word = loaded.vocabulary.word(pattern.type)
    yield f"it needs a {word}, and the input has none"
    for relation in loaded.relations:
        if relation.type and loaded.vocabulary.signature.subsumes(relation.type, pattern.type):
            yield f"{relation} is more general than {word}; a rule's type must subsume the input's"


def nearest_match(loaded: StageInput, rule: DirectedRule, item: int | None = None) -> Iterator[str]:
    """The items of the right types that have the fewest clashes with a rule, and those clashes. Any `item` is one."""
    options = [loaded.items_by_key[pattern.type_key] for pattern in rule.source.required()]
    with_item = [
        [*options[:place], [item], *options[place + 1 :]]
        for place, each in enumerate(options)
        if item is not None and item in each
    ]
    pairings: list[list[int]] = []
    for choices in with_item or [options]:
        by_type_alone = assignments(loaded.space, len(choices), choices.__getitem__, lambda _place, _item: True)
        pairings += [list(items) for items in islice(by_type_alone, _COMPARED_PAIRINGS)]
    if not pairings:
        yield "the input has too few relations of the types it needs"
        return
    nearest = min(pairings, key=lambda items: _count_clashes(loaded, rule, items))
    yield f"the nearest match is {spell_items(loaded, nearest)}"
    yield from _describe_clashes(loaded, rule, nearest) or [_other_reason(rule)]


def _other_reason(rule: DirectedRule) -> str:
    """Why a source fails although it unifies."""
    if not rule.goals:
        return "it has another number of arguments"
    kinds = dict.fromkeys("an inequality" if goal.sort is UNEQUAL else "a typeof" for goal in rule.goals)
    return f"{' or '.join(kinds)} in the rule fails"


def _force(loaded: StageInput, rule: DirectedRule, items: list[int]) -> list[int]:
    """Unify a rule with some items, going on past clashes. Returns the node of each clash.

    The workspace is left recording them, until `_restore`.
    """
    space = loaded.space
    space.clashes = []
    base = space.load(rule.graph)
    for pattern, item in zip(rule.source.required(), items, strict=True):
        space.unify(loaded.item_nodes[item], base + pattern.node)
    return [node for node, _, _ in space.clashes]


def _restore(loaded: StageInput, mark: int) -> None:
    loaded.space.clashes = None
    loaded.space.undo(mark)


def _count_clashes(loaded: StageInput, rule: DirectedRule, items: list[int]) -> int:
    mark = loaded.space.mark()
    count = len(_force(loaded, rule, items))
    _restore(loaded, mark)
    return count


def _describe_clashes(loaded: StageInput, rule: DirectedRule, items: list[int]) -> list[str]:
    space = loaded.space
    mark = space.mark()
    names = {node: loaded.variable_name(node) for node in space.reachable([loaded.item_nodes[item] for item in items])}
    lines = []
    if _force(loaded, rule, items) or not loaded.vocabulary.core.settle(space, loaded.item_nodes):
        # The variables that were forced together at each clash. One more may be found that the workspace didn't note.
        merged = [_merged_variables(loaded, names, node) for node, _, _ in space.clashes or ()]
        merged.append([])
        roots = {_root_name(loaded, item): loaded.item_nodes[item] for item in items}
        for clash, variables in zip(explain(loaded.vocabulary.core, space, roots).clashes, merged, strict=False):
            if not clash.problem:
                has = without_stand_in(loaded, clash.left)
                lines.append(f"at {clash.path}: the input has {has}, but the rule wants {clash.right}")
            elif len(variables) > 1:
                has = " and ".join(variables)
                lines.append(f"at {clash.path}: the rule wants one variable, but the input has {has}")
            else:
                lines.append(clash.summary)
            lines += indented(map(citation, clash.reasons))
    _restore(loaded, mark)
    return lines


def _merged_variables(loaded: StageInput, names: dict[int, str], node: int) -> list[str]:
    """The variables, known by their nodes before the unification, that have become one node."""
    find = loaded.space.find
    return sorted({name for own, name in names.items() if name and find(own) == find(node)})


def _root_name(loaded: StageInput, item: int) -> str:
    """How the path to a clash begins."""
    if item >= len(loaded.relations):
        return "qeq"
    relation = loaded.relations[item]
    return f"{relation.predicate}({relation.label})"
