"""What `@name` stands for in a term that a user types: a word, a rule or a root, with variables of its own.

    @noun_phrase & DTRS: [@the, @dog]

Statements of one name are alternatives, and `@de:name` has only those that hold in one language. A rule brings along
the goals that wait for its daughters. Those that the term gives enough are solved, and the others are left out.
"""

from __future__ import annotations

from collections.abc import Iterable

from hierarchies.internal import TOP
from tfs._backend import Graph, Workspace, inequalities_of
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.signs import SignStatement
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Goal, Sort, Template, capture
from tfs._cuf.waiting import partial_solutions


def signs_named(statements: Iterable[SignStatement], name: str, language: str | None) -> list[Template]:
    """The solutions, as they were written."""
    return [
        sign.written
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
