"""Whether a sentence would come if two arguments of a relation changed places, as a transfer rule may have them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from delphin.mrs import EP, MRS

from tfs.chart._explaining.generation.retrials import Allowance, Change
from tfs.chart._generating.forest import GenerationForest

_ROLES = ("ARG1", "ARG2", "ARG3")


def exchanged_arguments(forest: GenerationForest, suspects: Sequence[int], retrials: int) -> list[str]:
    """`suspects` are the positions of the input's relations, the likeliest first."""
    mrs = forest.goal.mrs
    allowance = Allowance(forest, retrials)
    for position in suspects:
        args = mrs.rels[position].args
        for a, b in pairwise(role for role in _ROLES if role in args):
            if args[a] != args[b] and (result := allowance.sentence(_exchanged(mrs, position, a, b))):
                return [
                    f"the {a} and {b} of {forest.goal.spelt(position)} may be the wrong way round",
                    f"  with those exchanged there is {result.quoted}",
                ]
    return []


def _exchanged(mrs: MRS, position: int, a: str, b: str) -> Change:
    relations = list(mrs.rels)
    old = relations[position]
    relations[position] = EP(old.predicate, old.label, old.args | {a: old.args[b], b: old.args[a]})
    return Change(mrs=MRS(mrs.top, mrs.index, relations, mrs.hcons, mrs.icons, mrs.variables))
