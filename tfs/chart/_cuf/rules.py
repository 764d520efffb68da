"""Rules for a chart, and the finishing of those that are late.

Most rules are only unified, on the chart's compiled path. One is *late* if it has goals that wait for its daughters, if
it is lexical and so copies its word, or if signs may carry inequalities, which that path would lose. Each way of
finishing a late rule is a rule of its own, with the daughters unified in, so that a tree says which way it took.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from hierarchies.internal import TOP
from tfs.chart._cuf.copying import Copier, Edit, edits_of
from tfs.chart._values import Rule, Solution, most_described
from tfs.internal import Graph, Restrictor, Workspace, arcs_at, frozen, inequalities_of
from tfs.internal.cuf import (
    UNEQUAL,
    CufCore,
    Goal,
    Sign,
    SignStatement,
    Template,
    capture,
    identity_of,
    inequalities_in,
    whole_solutions,
)
from tfs_base.errors import LimitError


@dataclass(eq=False, kw_only=True)
class CufRule(Rule):
    """`sign` has the relations too. A finished lexical rule's `mother` is the new word, and its sign the changes."""

    sign: Sign
    edits: Sequence[Edit] | None  # only a lexical rule has any

    def with_template(self, template: Template) -> CufRule:
        """The rule with more unified in."""
        sign = self.sign._replace(template=template)
        return replace(self, graph=template.graph, mother=sign.node, daughters=sign.daughters, sign=sign)


def chart_rule(core: CufCore, statement: SignStatement, sign: Sign, number: int, *, is_late: bool) -> CufRule:
    is_lexical = statement.kind == "lexical"
    return CufRule(
        name=statement.name,
        locate=lambda: statement.location,
        graph=sign.template.graph,
        mother=sign.node,
        daughters=sign.daughters,
        number=number,
        key=most_described(sign.template.graph, sign.daughters),
        is_late=is_late or is_lexical or bool(sign.template.goals),
        sign=sign,
        edits=edits_of(sign, Workspace(core.tables), core.hierarchy) if is_lexical else None,
    )


def without(space: Workspace, sign: int, restrictor: Restrictor) -> int:
    """A sign less the features that hold its daughters."""
    arcs = space.arcs(sign)
    kept = {feature: value for feature, value in arcs.items() if restrictor.keeps(feature, True)}
    return sign if len(kept) == len(arcs) else space.node(space.type_of(sign), kept, 0)


class LateSolver:
    def __init__(self, core: CufCore, without_daughters: Restrictor) -> None:
        self._core = core
        self._without_daughters = without_daughters

    def solve(self, rule: CufRule, daughters: Sequence[Graph]) -> list[Solution]:
        space = self._core.tables.acquire()
        distinct: dict[Hashable, Template] = {}
        for way in self._ways(space, rule, daughters):
            distinct.setdefault(identity_of(way), way)
        solutions = [solution for way in distinct.values() if (solution := self._finished(space, rule, way))]
        self._core.tables.release(space)
        return solutions

    def _ways(self, space: Workspace, rule: CufRule, daughters: Sequence[Graph]) -> list[Template]:
        parts, _variables, goals = rule.sign.template.instantiate(space)
        for node, daughter in zip(parts[1:], daughters, strict=False):
            base = space.load(daughter)
            goals += [Goal(UNEQUAL, (base + a, base + b)) for a, b in inequalities_of(daughter)]
            if not space.unify(node, base):
                return []
        template = capture(space, parts, {}, goals)
        if template is None:
            return []
        try:
            return whole_solutions(self._core, template)
        except LimitError as error:
            raise LimitError(f"the rule {rule} can't be solved: {error}", error.limit) from None

    def _finished(self, space: Workspace, rule: CufRule, way: Template) -> Solution | None:
        (mother, *parts), _variables, goals = way.instantiate(space)
        pairs = inequalities_in(goals)
        solved = rule.with_template(way)
        if rule.edits is not None:
            word = parts[0]
            unequal = [node for pair in pairs for node in pair]
            copy = Copier(space, self._core.hierarchy, rule.edits).copy(mother, word, unequal)
            if copy is None:
                return None
            mother = copy.sign
            pairs = [(copy.nodes[a], copy.nodes[b]) for a, b in pairs]
            solved.graph = space.snapshot(space.node(TOP, {-2: mother, -1: word}, 0), Graph)
            solved.mother, daughter = arcs_at(solved.graph, 0).values()
            solved.daughters = (daughter,)
        graph = frozen(space, without(space, mother, self._without_daughters), pairs)
        return None if graph is None else Solution(solved, graph)
