"""The scoped readings that an MRS stands for (Copestake, Flickinger, Pollard and Sag 2005).

>>> from delphin.codecs.simplemrs import decode
>>> from tfs_base.limits import DEFAULT_LIMITS
>>> mrs = decode('''[ TOP: h0 RELS: <
...     [ every LBL: h1 ARG0: x2 RSTR: h3 BODY: h4 ] [ dog LBL: h5 ARG0: x2 ]
...     [ some LBL: h6 ARG0: x7 RSTR: h8 BODY: h9 ] [ cat LBL: h10 ARG0: x7 ]
...     [ chase LBL: h11 ARG1: x2 ARG2: x7 ] > HCONS: < h0 qeq h11 h3 qeq h5 h8 qeq h10 > ]''')
>>> for scoping in list_scopings(mrs, DEFAULT_LIMITS):
...     print(scoping)
every(x2, dog(x2), some(x7, cat(x7), chase(x2, x7)))
some(x7, cat(x7), every(x2, dog(x2), chase(x2, x7)))

`_scope_chart` explains how they are found, with this example.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Self

from delphin.mrs import MRS

from tfs.mrs._attachments import attachments
from tfs.mrs._scope_chart import Effort, ScopeChart
from tfs.mrs._scope_evident import evident_scopability
from tfs.mrs._scope_graph import ScopalRelation
from tfs.mrs._scope_problems import contradiction, problems
from tfs_base.limits import Limits
from tfs_base.text import printable
from tfs_base.walk import Walk, run

__all__ = [
    "Scoping",
    "can_be_scoped",
    "evident_scopability",
    "list_scopings",
    "reasons_against_scoping",
    "scoping_count",
]

_FIRST_ROLES = ("ARG0", "INST", "BV", "EVENT")
_FEW_NODES = 12  # with more, a plain contradiction is found sooner by looking for it than by trying trees


class Scoping(str):
    """A scoped reading, as a formula. `plugging` gives the label that fills each hole."""

    __module__ = "transfer"

    plugging: dict[str, str]

    def __new__(cls, formula: str, plugging: dict[str, str] | None = None) -> Self:
        scoping = super().__new__(cls, formula)
        scoping.plugging = plugging or {}
        return scoping


def scoping_count(mrs: MRS, limits: Limits) -> int:
    """How many scopings there are, without listing them."""
    return sum(chart.count() for chart in _charts(mrs, limits))


def can_be_scoped(mrs: MRS, limits: Limits) -> bool:
    return any(chart.has_tree() for chart in _charts(mrs, limits))


def list_scopings(mrs: MRS, limits: Limits) -> Iterator[Scoping]:
    """The scopings, each found only when it is asked for."""
    for chart in _charts(mrs, limits):
        conjunctions: dict[str, list[ScopalRelation]] = {}
        for relation in chart.graph.relations:
            conjunctions.setdefault(relation.label, []).append(relation)
        for plugging in chart.pluggings():
            formula = run(_formula(conjunctions, chart.graph.top.handle, plugging))
            holes = {hole: label for hole, label in plugging.items() if hole != label}
            yield Scoping(formula, holes)


def reasons_against_scoping(mrs: MRS, limits: Limits) -> list[str]:
    """Why an MRS has no scoping, with the variables at fault. Empty if it has one."""
    if can_be_scoped(mrs, limits):
        return []
    graphs = attachments(mrs, limits)
    first = next(graphs, None)
    if first is None:
        modifiers = ", ".join(f"{ep.label}:{ep.predicate}" for ep in mrs.rels if "POSS_PAIRS" in ep.args)
        reasons = [f"every choice among the POSS_PAIRS of {modifiers} attaches them in a circle"]
    elif next(graphs, None) is None:
        reasons = problems(first, limits)
    else:
        reasons = [f"with the first choice among the POSS_PAIRS, {reason}" for reason in problems(first, limits)]
    return [printable(reason) for reason in reasons]


def _charts(mrs: MRS, limits: Limits) -> Iterator[ScopeChart]:
    """One for each choice of attachments. They share one allowance of work."""
    effort = Effort(limits)
    for number, graph in enumerate(attachments(mrs, limits)):
        if number:
            effort.spend_on(graph)
        if graph.may_have_tree and (len(graph.labels) <= _FEW_NODES or not contradiction(graph)):
            yield ScopeChart(graph, effort)


def _formula(conjunctions: dict[str, list[ScopalRelation]], handle: str, plugging: dict[str, str]) -> Walk[str]:
    """The conjunction that fills a handle, with all that is below it."""
    conjuncts = []
    for relation in conjunctions[plugging[handle]]:
        arguments = []
        for role in sorted(relation.args, key=_place_in_formula):
            value = relation.args[role]
            if role == "CARG":
                arguments.append(f'"{value}"')
            elif value in plugging:
                arguments.append((yield _formula(conjunctions, value, plugging)))
            else:
                arguments.append(value)
        conjuncts.append(f"{relation.predicate}({', '.join(arguments)})")
    return " & ".join(conjuncts)


def _place_in_formula(role: str) -> int:
    """A relation's own variable comes first, and a quantifier's body last."""
    if role in _FIRST_ROLES:
        return 0
    return 2 if role == "BODY" else 1
