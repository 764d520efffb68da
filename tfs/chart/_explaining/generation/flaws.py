"""What looks wrong with an MRS, whatever the grammar."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence

from delphin.mrs import EP, MRS

from tfs.chart._explaining.generation.wording import introduced, listed, variables_of
from tfs.mrs.elements import letter_of
from tfs_base.bits import bit_set
from tfs_base.graphs import components


def stray_arguments(mrs: MRS) -> list[str]:
    """Some grammars write an argument that is left unsaid in just this way."""
    known = {mrs.index, *(relation.iv for relation in mrs.rels)}
    uses = Counter(name for relation in mrs.rels for name in variables_of(relation).values())
    stray = [name for name, count in uses.items() if count == 1 and name not in known and letter_of(name) in ("x", "e")]
    return [f"{introduced(mrs, name)} is in no other relation" for name in stray]


def _is_quantifier(relation: EP) -> bool:
    return "RSTR" in relation.args


def loose_handles(mrs: MRS) -> list[str]:
    """A hole may be an argument that is left unsaid, so it counts only if it is a RSTR or some label lacks a hole."""
    flaws = []
    labels = {relation.label for relation in mrs.rels}
    for hi, kind, lo in mrs.hcons:
        if lo not in labels and hi != mrs.top:
            flaws.append(f"the input has {hi} {kind} {lo}, but {lo} is no relation's label")
    constrained = {handle for hi, _kind, lo in mrs.hcons for handle in (hi, lo)}
    used = {mrs.top, *constrained, *(name for relation in mrs.rels for name in relation.args.values())}
    free = [relation for relation in mrs.rels if relation.label not in used and not _is_quantifier(relation)]
    has_top = mrs.top in labels | constrained
    for relation in mrs.rels:
        for role, name in variables_of(relation).items():
            is_loose = letter_of(name) == "h" and name not in labels | constrained and role != "BODY"
            if is_loose and (role == "RSTR" or (free and has_top)):
                meant = [each.label for each in free if role != "RSTR" or each.iv == relation.iv]
                hint = f"; is {name} qeq {meant[0]} missing?" if len(set(meant)) == 1 else ""
                flaws.append(f"no qeq leads from {introduced(mrs, name)} to a label{hint}")
    return flaws


def disconnection(mrs: MRS) -> list[str]:
    links: list[tuple[str, Sequence[str]]] = [(each.predicate, [*variables_of(each).values()]) for each in mrs.rels]
    links += [("", (left, right)) for left, _kind, right in [*mrs.hcons, *mrs.icons]]
    parts = [[name for name, _variables in part if name] for part in components(links, lambda link: link[1])]
    parts = sorted(filter(None, parts), key=len)
    if len(parts) < 2:
        return []
    return [f"the input is disconnected: no variable ties {listed(parts[0])} to {listed(parts[-1])}"]


def unbound_variables(mrs: MRS, phrases: Collection[int]) -> list[str]:
    """And those that are bound twice, or in vain. `phrases` are the sets of relations that the grammar has joined."""
    flaws = []
    bound = [relation.iv for relation in mrs.rels if _is_quantifier(relation)]
    described = [relation.iv for relation in mrs.rels if not _is_quantifier(relation)]
    sorts = {mrs.variables[name].get("SORT") for name in bound if name} - {None}  # which tell where letters don't
    for name in dict.fromkeys(filter(None, [*described, *bound])):
        is_bindable = letter_of(name) == "x" or mrs.variables[name].get("SORT") in sorts
        if name not in bound and is_bindable and not _does_without(mrs, name, phrases):
            flaws.append(f"{introduced(mrs, name)} has no quantifier")
        elif bound.count(name) > 1:
            flaws.append(f"{introduced(mrs, name)} has {bound.count(name)} quantifiers")
        elif name not in described:
            flaws.append(f"{introduced(mrs, name)} has a quantifier, but is no other relation's ARG0")
    return flaws


def _does_without(mrs: MRS, name: str, phrases: Collection[int]) -> bool:
    """Whether a phrase has all the relations of a variable without a quantifier, as some grammars allow for names."""
    holders = [at for at, relation in enumerate(mrs.rels) if name in variables_of(relation).values()]
    is_argument = len({mrs.rels[at].label for at in holders}) > 1
    return is_argument and any(not bit_set(holders) & ~covers for covers in phrases)
