"""Solving goals: depth first, in clause order, taking first whatever goal leaves no choice.

This is SLD resolution, as in Prolog, over feature structures. A goal is unified with the parts of one of its sort's
clauses, and that clause's goals take its place. On a failure the workspace is undone to the last choice of a clause.

Prolog always takes the leftmost goal, which would tie a sort to one direction. Take

    backwards([]) := [].
    backwards([H | T]) := join(backwards(T), [H]).

and the query `backwards(X) & [a, b]`. One step leaves two goals: `backwards(T)` has some value V, and `join(V, [H])`
has the value `[a, b]`. The leftmost knows nothing of T or V. It would try ever longer lists, and so the search would
find X = [b, a] but never end. The second has a whole list to take apart, and yields V for the first. So:

1. The first goal that at most one clause fits is taken at once, since that needs no choice (the Andorra principle).
2. Failing that, the first goal is taken, unless it recurses and lacks its whole input (see `recursion`). Then, of the
   goals that are linked to it by shared nodes, the first with the most input is taken.

Inequalities and `typeof`s are constraints, which wait apart from the other goals. An inequality is checked again when a
step changes its nodes, and stays with the solution if it is still undecided. A `typeof` is applied to the finished
solution. `failure` says why there is none.
"""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from tfs._cuf.constraints import ConstraintMark, Constraints
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.recursion import WHOLE_INPUT, input_of
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Goal, Sort, Template, capture
from tfs._inequalities import frozen
from tfs._structure import FeatureStructure
from tfs_base.errors import LimitError
from tfs_base.graphs import components
from tfs_base.limits import exceeded

_RECENT_GOALS = 200  # among whose sorts the cause of a runaway is sought
_SORTS_NAMED = 4  # in the error for a runaway
_CHECKS_PER_STEP = 5  # of inequalities, which take much less time than a clause does

# The goals that remain, as a linked list, so that a choice point keeps them at no cost: the first, and the others.
Agenda = tuple[Goal, "Agenda"] | None
Recorded = tuple[int, int, int]  # a clash as the kernel notes it: a node and two types


class Attempt(NamedTuple):
    """The way from the query to the present state."""

    length: int = 0  # in steps of resolution
    forgiven: tuple[Recorded, ...] = ()  # only a search for the reason of a failure has any


class Clauses(NamedTuple):
    """Those that fit a goal. Two show that there is a choice, so the others are tried only when their turn comes."""

    first: list[Template]  # at most two
    others: Iterator[Template]  # it must be read in the state of the workspace in which it was made


class Selection(NamedTuple):
    """The goal to solve next, the clauses to try for it, and the rest of the agenda."""

    before: list[Goal]
    goal: Goal
    clauses: Clauses
    after: Agenda


class _Alternative(NamedTuple):
    """A choice point: a selection with its untried clauses, and the state in which it was made."""

    selection: Selection
    mark: int
    constraints: ConstraintMark
    attempt: Attempt


class GoalSearch:
    """The solutions of one template, in a workspace of its own. Ask it once, for `structures` or for `templates`."""

    def __init__(self, core: CufNamespace, template: Template) -> None:
        self._core = core
        self._space = core.tables.acquire()
        self._query = template.instantiate(self._space)
        self._agenda: Agenda = None
        self._constraints = Constraints(self._space)
        self._alternatives: list[_Alternative] = []
        self.steps = 0  # clauses tried since the last solution
        self._most_steps = core.limits.steps
        self._recent_sorts: deque[Sort] = deque(maxlen=_RECENT_GOALS)
        self._attempt = Attempt()

    def structures(self) -> Iterator[FeatureStructure]:
        """The template's first part in each solution."""
        for _ in self._solutions():
            structure = self._structure()
            if structure is None:
                self._at_dead_end(None)
            else:
                yield structure

    def templates(self) -> Iterator[Template]:
        """Solutions that keep all parts and variables. Their goals are the inequalities and `typeof`s left open."""
        for _ in self._solutions():
            template = capture(self._space, self._query.parts, self._query.variables, self._constraints.as_goals())
            if template is not None:
                yield template

    def _structure(self) -> FeatureStructure | None:
        space = self._space
        root = self._query.parts[0]
        for value, argument in self._constraints.typeofs:
            if not space.narrow(value, space.type_of(argument)):
                return None
        # Freezing settles what the root leads to, but a variable may lie outside that and still be unsatisfiable.
        variables = self._query.variables
        if variables and self._core.hierarchy.several and not self._core.settle(space, [root, *variables.values()]):
            return None
        return frozen(space, root, self._constraints.inequalities)

    # The search

    def _solutions(self) -> Iterator[None]:
        """Bring the workspace and the constraints to each solution in turn."""
        succeeded = self._schedule([], self._query.goals, None, self._space.mark())
        while True:
            if succeeded and self._is_finished():
                yield
                self.steps = self._constraints.checks = 0
                succeeded = False
            if succeeded:
                selection = self._select()
            elif self._alternatives:
                selection = self._backtrack()
            else:
                self._core.tables.release(self._space)
                return
            succeeded = self._apply_first_clause(selection)

    def _is_finished(self) -> bool:
        return self._agenda is None

    def _backtrack(self) -> Selection:
        alternative = self._alternatives.pop()
        self._space.undo(alternative.mark)
        self._constraints.undo(alternative.constraints)
        self._attempt = alternative.attempt
        clauses = alternative.selection.clauses
        clauses.first.extend(islice(clauses.others, 1))
        return alternative.selection

    def _apply_first_clause(self, selection: Selection) -> bool:
        """One step of resolution. The other clauses are kept as an alternative."""
        before, goal, clauses, after = selection
        if not clauses.first:
            self._at_dead_end(goal)
            return False
        clause = clauses.first.pop(0)
        mark = self._space.mark()
        if clauses.first:
            self._alternatives.append(_Alternative(selection, mark, self._constraints.mark(), self._attempt))
        base = self._take(goal, clause)
        return self._schedule(before, [subgoal.moved(base) for subgoal in clause.goals], after, mark)

    def _take(self, goal: Goal, clause: Template) -> int:
        """Unify a goal with a clause that has been found to fit it. Returns where the clause was loaded."""
        base = self._unify_with(goal, clause)
        assert base is not None
        self._attempt = Attempt(self._attempt.length + 1, self._attempt.forgiven)
        return base

    def _at_dead_end(self, goal: Goal | None) -> None:
        """For subclasses: no clause fits this goal or, without one, a constraint or the signature is broken."""

    def _unify_with(self, goal: Goal, clause: Template) -> int | None:
        """Load a clause, and unify its parts with the goal's nodes. Where it was loaded, or None if it doesn't fit."""
        space = self._space
        try:
            base = space.load(clause.graph)
            for node, part in zip(goal.nodes, clause.parts, strict=True):
                if not space.unify(node, base + part):
                    return None
        except LimitError as error:
            raise self._runaway(error.limit) from None
        return base

    def _schedule(self, before: list[Goal], new_goals: list[Goal], after: Agenda, step_mark: int) -> bool:
        """Put new goals between the others, or with the constraints. False if the step has broken an inequality."""
        calls = list(before)
        for goal in new_goals:
            if goal.sort in (UNEQUAL, TYPE_OF):
                self._constraints.add(goal)
            else:
                calls.append(goal)
        self._agenda = _prepended(calls, after)
        if self._constraints.inequalities and not self._constraints.check(step_mark):
            self._at_dead_end(None)
            return False
        return True

    # Selecting a goal

    def _select(self) -> Selection:
        passed: list[Goal] = []
        clauses_of_passed: list[Clauses] = []
        agenda = self._agenda
        while agenda is not None:
            goal, agenda = agenda
            self._recent_sorts.append(goal.sort)
            fitting = self._fitting_clauses(goal)
            clauses = Clauses(list(islice(fitting, 2)), fitting)
            if len(clauses.first) <= 1:
                return Selection(passed, goal, clauses, agenda)
            passed.append(goal)
            clauses_of_passed.append(clauses)
        index = self._readiest(passed)
        after = _prepended(passed[index + 1 :], None)
        return Selection(passed[:index], passed[index], clauses_of_passed[index], after)

    def _candidates(self, goal: Goal) -> Iterator[Template]:
        return self._core.candidates(self._space, goal)

    def _fitting_clauses(self, goal: Goal) -> Iterator[Template]:
        space = self._space
        for clause in self._candidates(goal):
            self._count_step()
            mark = space.mark()
            fits = self._unify_with(goal, clause) is not None
            space.undo(mark)
            if fits:
                yield clause

    def _count_step(self) -> None:
        self.steps += 1
        if self.steps + self._constraints.checks // _CHECKS_PER_STEP > self._most_steps:
            raise self._runaway("steps")

    def _readiest(self, goals: list[Goal]) -> int:
        """Which to take, of goals that all need a choice."""
        space = self._space
        signature = self._core.hierarchy
        if len(goals) == 1 or input_of(goals[0], space, signature) == WHOLE_INPUT:
            return 0
        linked_to_first, *_ = components(range(len(goals)), lambda index: space.reachable(list(goals[index].nodes)))
        return max(linked_to_first, key=lambda index: input_of(goals[index], space, signature))

    def _runaway(self, limit: str) -> LimitError:
        """It names the sorts that were called most of late, and disjunctions only if there is nothing else."""
        frequent = [sort for sort, _ in Counter(self._recent_sorts).most_common()]
        names = [f"{sort.name} ({sort.location})" for sort in frequent if sort.location]
        if not names:
            names = [sort.name for sort in frequent]
        return exceeded(self._core.limits, limit, f"no end to solving {', '.join(names[:_SORTS_NAMED])}")


def _prepended(goals: Sequence[Goal], agenda: Agenda) -> Agenda:
    for goal in reversed(goals):
        agenda = (goal, agenda)
    return agenda
