"""Whether a sentence would come if a variable's properties were left open.

No single clash need show that a tense can't be had: a dozen inflections and auxiliaries each fail in their own way.
So one variable at a time loses its properties. If that helps, the fewest of them that must go are found by deletion.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from delphin.mrs import MRS

from tfs.chart._explaining.generation.retrials import Allowance, Change, Result
from tfs.chart._explaining.generation.wording import first_place, introduced, listed, variables_of
from tfs.chart._generating.forest import GenerationForest

_RETRIALS = 3  # for finding the fewest


def unsayable_properties(forest: GenerationForest, suspects: Sequence[int], retrials: int) -> list[str]:
    """`suspects` are the positions of the input's relations, the likeliest first. Their ARG0s are tried first."""
    mrs = forest.goal.mrs
    allowance = Allowance(forest, retrials)
    for name in dict.fromkeys(filter(None, [*(mrs.rels[position].iv for position in suspects), *mrs.variables])):
        keys = list(mrs.variables[name])
        if keys and (result := allowance.sentence(_without(mrs, name, keys))):
            return _narrowed(forest, name, keys, result)
    return []


def _without(mrs: MRS, name: str, keys: Collection[str]) -> Change:
    kept = {key: value for key, value in mrs.variables[name].items() if key not in keys}
    variables = {each: dict(properties) for each, properties in mrs.variables.items()} | {name: kept}
    return Change(mrs=MRS(mrs.top, mrs.index, mrs.rels, mrs.hcons, mrs.icons, variables))


def _narrowed(forest: GenerationForest, name: str, keys: list[str], result: Result) -> list[str]:
    mrs = forest.goal.mrs
    allowance = Allowance(forest, _RETRIALS)
    for key in list(keys):
        fewer = [each for each in keys if each != key]
        if fewer and (nearer := allowance.sentence(_without(mrs, name, fewer))):
            keys, result = fewer, nearer
    wanted = listed(f"{key}: {mrs.variables[name][key]}" for key in keys)
    found = _properties_in(result, mrs, name)
    instead = [f"{key}: {found[key]}" for key in keys if key in found]
    return [
        f"the grammar can't express {wanted} for {introduced(mrs, name)} here",
        f"  with that left open there is {result.quoted}" + (f", which has {listed(instead)}" if instead else ""),
    ]


def _properties_in(result: Result, mrs: MRS, name: str) -> dict[str, str]:
    """Those of the result's counterpart of a variable, if its predicate tells which that is."""
    place = first_place(mrs, name)
    if place is None:
        return {}
    relation, role = place
    found = result.forest.grammar.mrs(result.tree)
    counterparts = [variables_of(each).get(role, "") for each in found.rels if each.predicate == relation.predicate]
    return found.variables.get(counterparts[0], {}) if len(counterparts) == 1 else {}
