"""What `@name` stands for in a term that a user types: a word, a rule or a root, with variables of its own.

    @noun_phrase & DTRS: [@the, @dog]

Statements of one name are alternatives, and `@de:name` has only those that hold in one language. A rule brings along
the goals that wait for its daughters. Those that the term gives enough are solved, and the others are left out.

Under DTRS, a sign is as the chart has it, without its words, relations and qeqs. Or else a rule that shares its CONT
with a daughter and adds a relation would clash here, though not in a parse.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from hierarchies.internal import TOP
from tfs._backend import Graph, Restrictor, Workspace, inequalities_of
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.signs import DTRS, ORTH, SignStatement
from tfs._cuf.syntax import Call, Feature, Operation, Reference, Term
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Goal, Sort, Template, capture
from tfs._cuf.waiting import partial_solutions

_GATHERED = (ORTH, "LISZT", "HCONS")


def bind_references(term: Term, given: Mapping[str, Graph]) -> None:
    """Tell each reference whether it is a daughter, and any structure that is given for it."""
    waiting = [(term, False)]
    for part, is_daughter in waiting:  # which grows meanwhile
        if isinstance(part, Reference):
            part.is_daughter = is_daughter
            part.structure = None if part.language else given.get(part.text)
        elif isinstance(part, Feature):
            waiting.append((part.value, is_daughter or part.name == DTRS))
        elif isinstance(part, Operation | Call):
            waiting += [(inner, is_daughter) for inner in part.parts]


def as_daughter(core: CufNamespace, template: Template) -> Template:
    features = core.hierarchy.feature_ids
    gathered = Restrictor((), [features[name] for name in _GATHERED if name in features])
    space = Workspace(core.tables)
    parts, _variables, goals = template.instantiate(space)
    return capture(space, parts, {}, goals, gathered) or template


def signs_named(statements: Iterable[SignStatement], name: str, language: str | None) -> list[Template]:
    """The solutions, as they were written. But a root's marks are for the generator, and are no test of a phrase."""
    return [
        sign.template if statement.kind == "root" else sign.written
        for statement in statements
        if statement.name == name and (language is None or statement.language in (None, language))
        for sign in statement.solutions
    ]


def as_template(structure: Graph) -> Template:
    return Template(structure, (0,), {}, tuple(Goal(UNEQUAL, pair) for pair in inequalities_of(structure)))


def without_waiting_goals(core: CufNamespace, template: Template) -> Template:
    """A template whose solutions are the partial ones of another. If there is none, it is that other."""
    clauses = [
        Template(each.graph, each.parts, {}, tuple(goal for goal in each.goals if goal.sort in (UNEQUAL, TYPE_OF)))
        for each in partial_solutions(core, template)
    ]
    if not clauses:
        return template
    space = Workspace(core.tables)
    root = space.leaf(TOP)
    choice = capture(space, [root], {}, [Goal(Sort("the term", clauses=clauses), (root,))])
    assert choice is not None
    return choice
