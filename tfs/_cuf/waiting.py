"""Solving as much as can be solved so far.

In a rule with `COMPS: append(A, B)`, where A and B are its daughters' lists, the goal has a solution for every length
of A. But once the daughters are there it has just one. So a goal *waits* if it leaves a choice and its sort recurses
over a structure that isn't known to its end. It stays among the goals of the solution.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from itertools import islice

from tfs._backend import Workspace, content_of
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.recursion import WHOLE_INPUT, input_of
from tfs._cuf.solve import GoalSearch
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Goal, Sort, Template, capture
from tfs._inequalities import can_hold
from tfs_base.errors import LimitError
from tfs_base.limits import exceeded

_MOST_GUESSES = 200  # solutions of goals that never got their input. They grow, so each takes longer than the last


class PatientSearch(GoalSearch):
    def partial_solutions(self) -> Iterator[Template]:
        for _ in self._solutions():
            goals = [*self._pending(), *self._constraints.as_goals()]
            template = capture(self._space, self._query.parts, self._query.variables, goals)
            if template is not None:
                yield template

    def _pending(self) -> Iterator[Goal]:
        agenda = self._agenda
        while agenda is not None:
            goal, agenda = agenda
            yield goal

    def _has_input(self, goal: Goal) -> bool:
        return input_of(goal, self._space, self._core.hierarchy) == WHOLE_INPUT

    def _is_finished(self) -> bool:
        return all(self._waits(goal) for goal in self._pending())

    def _waits(self, goal: Goal) -> bool:
        return not self._has_input(goal) and len(list(islice(self._fitting_clauses(goal), 2))) > 1

    def _readiest(self, goals: list[Goal]) -> int:
        return next(index for index, goal in enumerate(goals) if self._has_input(goal))


def partial_solutions(core: CufNamespace, template: Template) -> list[Template]:
    """Those whose goals are constraints, or wait."""
    if not template.goals:
        return [template]
    solutions = list(islice(PatientSearch(core, template).partial_solutions(), core.limits.readings + 1))
    if len(solutions) > core.limits.readings:
        raise exceeded(core.limits, "readings", "it has too many solutions")
    return solutions


def whole_solutions(core: CufNamespace, template: Template) -> list[Template]:
    """Those whose goals are only inequalities, for a template of which no more will be known."""
    solutions = []
    for partial in partial_solutions(core, template):
        calls = waiting_sorts(partial)
        found = list(islice(GoalSearch(core, partial).templates(), _MOST_GUESSES + 1)) if calls else [partial]
        if len(found) > _MOST_GUESSES:
            raise LimitError(f"{calls[0].name} has solutions without end, since too little is known of its arguments")
        solutions += [finished for each in found if (finished := _with_constraints_applied(core, each))]
    return solutions


def waiting_sorts(template: Template) -> list[Sort]:
    return [goal.sort for goal in template.goals if goal.sort not in (UNEQUAL, TYPE_OF)]


def inequalities_in(goals: list[Goal] | tuple[Goal, ...]) -> list[tuple[int, int]]:
    return [(goal.nodes[0], goal.nodes[1]) for goal in goals if goal.sort is UNEQUAL]


def identity_of(template: Template) -> Hashable:
    """Equal for two solutions that say the same."""
    return content_of(template.graph), template.goals


def _with_constraints_applied(core: CufNamespace, template: Template) -> Template | None:
    if not template.goals:
        return template
    space = Workspace(core.tables)
    parts, variables, goals = template.instantiate(space)
    for sort, (value, argument) in goals:
        if sort is TYPE_OF and not space.narrow(value, space.type_of(argument)):
            return None
    if not can_hold(space, inequalities_in(goals)):
        return None
    return capture(space, parts, variables, [goal for goal in goals if goal.sort is UNEQUAL])
