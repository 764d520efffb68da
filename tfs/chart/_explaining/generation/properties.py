"""Whether a sentence would come if a variable's properties were left open, or if one that it lacks were given.

No single clash need show that a tense can't be had: a dozen inflections and auxiliaries each fail in their own way.
So one variable at a time loses its properties. If that helps, the fewest of them that must go are found by deletion.

A property that is left out isn't always open, since a VPM may supply a default. So those are overruled, one at a time.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest

from delphin.mrs import MRS

from tfs.chart._explaining.generation.retrials import Allowance, Change, Result
from tfs.chart._explaining.generation.wording import first_place, introduced, listed, variables_of
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Inquiry

_RETRIALS = 3  # for finding the fewest


def unsayable_properties(forest: GenerationForest, suspects: Sequence[int], retrials: int) -> list[str]:
    """`suspects` are the positions of the input's relations, the likeliest first. Their ARG0s are tried first."""
    mrs = forest.goal.mrs
    allowance = Allowance(forest, retrials)
    for name in _variables_in_order(mrs, suspects):
        keys = list(mrs.variables[name])
        if keys and (result := allowance.sentence(_without(mrs, name, keys))):
            return _narrowed(forest, name, keys, result)
    return []


def unwanted_default(forest: GenerationForest, inquiry: Inquiry, suspects: Sequence[int], retrials: int) -> list[str]:
    """The index is tried first, since a default that suits a modifier's event seldom suits the main verb's."""
    mrs = forest.goal.mrs
    allowance = Allowance(forest, retrials)
    for name in sorted(_variables_in_order(mrs, suspects), key=lambda name: name != mrs.index):
        for key, value in _one_of_each_first(inquiry.alternatives_to_defaults(name)):
            if result := allowance.sentence(_with_properties(mrs, name, {**mrs.variables[name], key: value})):
                return [
                    f"{introduced(mrs, name)} has no {key}, and the VPM's default can't be expressed here",
                    f"  with {key}: {value} there is {result.quoted}",
                ]
    return []


def _variables_in_order(mrs: MRS, suspects: Sequence[int]) -> list[str]:
    return list(dict.fromkeys(filter(None, [*(mrs.rels[position].iv for position in suspects), *mrs.variables])))


def _one_of_each_first(values: dict[str, list[str]]) -> Iterator[tuple[str, str]]:
    """Each property's first value, then each one's second, and so on."""
    for row in zip_longest(*values.values()):
        yield from ((key, value) for key, value in zip(values, row, strict=True) if value is not None)


def _without(mrs: MRS, name: str, keys: Collection[str]) -> Change:
    kept = {key: value for key, value in mrs.variables[name].items() if key not in keys}
    return _with_properties(mrs, name, kept)


def _with_properties(mrs: MRS, name: str, properties: dict[str, str]) -> Change:
    variables = {each: dict(own) for each, own in mrs.variables.items()} | {name: properties}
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
