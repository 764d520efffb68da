"""From the meaning of a term to a template: all that needs no choice is unified now.

In `trip & HOST: kim & (DAY: mon ; HOST: X)`, the type and the first arc are built at once. The call of `kim` becomes a
goal. So does the disjunction: it is a nameless sort whose argument is X, with a clause for each alternative that has no
clash of its own.
"""

from __future__ import annotations

from collections.abc import Mapping

from hierarchies.internal import AND, BOTTOM, OR, TOP, Formula, parts
from tfs._backend import Workspace
from tfs._clashes import UnificationError, explain
from tfs._cuf.meanings import Application, Arc, Copy, Junction, Meaning, Type, variable_names
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.syntax import Variable
from tfs._cuf.templates import Goal, Sort, Template, capture
from tfs_base.errors import Location
from tfs_base.walk import Walk, run

# A node, what it must be, and the arc that stands just before that in the same conjunction (for a hint, if it clashes).
# There is one for every subterm of every rule, so it is a plain tuple.
_Task = tuple[int, Meaning | Goal, Arc | None]


def compile_terms(core: CufNamespace, start: Location, terms: Mapping[str, Meaning]) -> Template:
    """A template whose parts are the terms. Their keys start the paths in a UnificationError."""
    space = core.tables.acquire()
    result = run(_TermCompiler(core, space, start).template(terms, []))
    core.tables.release(space)
    if isinstance(result, UnificationError):
        raise result
    return result


class _TermCompiler:
    """Makes one template, and leaves the workspace as it found it. It carries on past a clash, to report them all."""

    def __init__(self, core: CufNamespace, space: Workspace, start: Location) -> None:
        self.core = core
        self.signature = core.hierarchy
        self.space = space
        self.start = start
        self.tasks: list[_Task] = []  # a stack, so that a term is built in reading order
        self.variables: dict[str, int] = {}
        self.goals: list[Goal] = []
        self.clashes: list[tuple[int, int, int]] = []  # the kernel records them here
        self.blame: dict[int, tuple[Location, str]] = {}  # for each of those, the text that caused it and a hint
        self.failed_disjunction: UnificationError | None = None

    def template(self, terms: Mapping[str, Meaning], shared: list[str]) -> Walk[Template | UnificationError]:
        """The variables named in `shared` become further parts."""
        space = self.space
        outer_clashes = space.clashes
        space.clashes = self.clashes
        mark = space.mark()
        roots = {name: space.leaf(TOP) for name in terms}
        self.tasks += [(roots[name], terms[name], None) for name in reversed(roots)]
        while self.tasks:
            node, wanted, arc_before = self.tasks.pop()
            if isinstance(wanted, Goal):
                self.goals.append(wanted)
            elif isinstance(wanted, Junction) and wanted.operator == OR:
                yield self._disjunction(node, wanted)
            else:
                self._build(node, wanted)
                if len(self.clashes) > len(self.blame):
                    self._blame_new_clashes(wanted, arc_before)
        result = self._result(roots, shared)
        space.undo(mark)
        space.clashes = outer_clashes
        return result

    def _result(self, roots: dict[str, int], shared: list[str]) -> Template | UnificationError:
        nodes = [*roots.values(), *map(self._variable, shared)]
        if self.failed_disjunction:
            return self.failed_disjunction
        if not self.clashes:
            template = capture(self.space, nodes, self.variables, self.goals)
            if template is not None:
                return template
        return explain(self.core, self.space, roots | self.variables, self.blame)

    def _variable(self, name: str) -> int:
        if name not in self.variables:
            self.variables[name] = self.space.leaf(TOP)
        return self.variables[name]

    def _build(self, node: int, meaning: Meaning) -> None:
        """Make the node what the top of the meaning says, and leave tasks for what lies below that."""
        if isinstance(meaning, Type):
            self._narrow(node, meaning.formula)
        elif isinstance(meaning, Variable):
            self.space.unify(self.variables.setdefault(meaning.name, node), node)
        elif isinstance(meaning, Arc):
            self.tasks.append((self.space.extend(node, meaning.feature), meaning.value, None))
        elif isinstance(meaning, Junction):
            self._conjunction(node, meaning)
        elif isinstance(meaning, Copy):
            (root,), _variables, goals = meaning.template.instantiate(self.space)
            self.space.unify(node, root)
            self.goals += goals
        else:
            self._application(node, meaning)

    def _narrow(self, node: int, formula: Formula) -> None:
        type_ = self.signature.intern(formula)
        if type_ != BOTTOM:
            self.space.narrow(node, type_)
            return
        for conjunct in parts(AND, formula):  # one at a time, so that the clash names two types and not just `bottom`
            self.space.narrow(node, self.signature.intern(conjunct))

    def _conjunction(self, node: int, junction: Junction) -> None:
        tasks: list[_Task] = []
        arc_before = None
        for part in junction.parts:
            tasks.append((node, part, arc_before))
            arc_before = part if isinstance(part, Arc) else None
        self.tasks += reversed(tasks)

    def _application(self, node: int, call: Application) -> None:
        """The goals within the arguments come before the call's own."""
        arguments = [self.space.leaf(TOP) for _ in call.parts]
        goal = Goal(call.sort, (node, *arguments))
        for goal_node, formula in zip(goal.nodes, call.sort.declared, strict=False):
            self.space.narrow(goal_node, self.signature.intern(formula))
        self.tasks.append((node, goal, None))
        for argument, part in zip(reversed(arguments), reversed(call.parts), strict=True):
            self.tasks.append((argument, part, None))

    def _disjunction(self, node: int, junction: Junction) -> Walk[None]:
        """If no alternative is possible, the last one's clashes are those of the whole term."""
        shared = variable_names(junction)
        sort = Sort(f"the disjunction at {self.start.plus(junction.at)}")
        failure = None
        for part in junction.parts:
            result = yield _TermCompiler(self.core, self.space, self.start).template({"": part}, shared)
            if isinstance(result, Template):
                sort.clauses.append(result)
            else:
                failure = result
        if not sort.clauses:
            self.failed_disjunction = failure
        self.goals.append(Goal(sort, (node, *map(self._variable, shared))))

    def _blame_new_clashes(self, meaning: Meaning, arc_before: Arc | None) -> None:
        # What was written out from a negated clause has that clause's offsets, which may lie past the end of this text.
        at = min(meaning.at, len(self.start.source.text) - self.start.offset)
        for index in range(len(self.blame), len(self.clashes)):
            _node, _found, wanted = self.clashes[index]
            self.blame[index] = (self.start.plus(at), self._precedence_hint(arc_before, wanted))

    def _precedence_hint(self, arc_before: Arc | None, wanted: int) -> str:
        """In `AGR: X & NUM: sg`, what clashes with the node would fit the value of the feature before it."""
        if arc_before is None:
            return ""
        innermost = arc_before
        while isinstance(innermost.value, Arc):
            innermost = innermost.value
        if not self.signature.meet(self.signature.ranges[innermost.feature], wanted):
            return ""
        name = self.signature.features[innermost.feature]
        return f"`:` binds tighter than `&`; if this describes the value, add parentheses: {name}: (... & ...)"
