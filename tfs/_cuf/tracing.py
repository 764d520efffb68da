"""What each line of a CUF grammar says about the nodes of a structure.

A compiled clause has forgotten its text, and a solution has forgotten its clauses. So the statement is compiled and
solved once more, with a *mark* in place of each type and beside each feature and variable:

    noun(Num) := CAT: n & NUM: Num.      becomes      noun(Num) := mark1 & CAT: mark2 & mark3 & NUM: (Num & mark4).

A mark looks like a call of a sort, so it follows its node through every call and disjunction. But it is never solved.
Taking a clause gives each mark's node its type, and a solution is left with the marks of just the clauses that it took.
That solution is then laid over the structure in question, which carries the marks across.

The types are kept out of the compiled clauses because freezing makes each use of a constant a node of its own, and so
would part a constant from its mark.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal, NamedTuple

from hierarchies.internal import AND, TOP
from tfs._backend import Graph, Workspace, nodes_of
from tfs._clashes import UnificationError
from tfs._cuf.compile import compile_terms
from tfs._cuf.meanings import Application, Arc, Copy, Junction, Meaning, Type
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.resolve import Resolver
from tfs._cuf.solve import Agenda
from tfs._cuf.syntax import Term, Variable, subterms
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Definition, Goal, Sort, Template
from tfs._cuf.waiting import PatientSearch
from tfs._origins import Claim
from tfs_base.errors import Location
from tfs_base.walk import Walk, run


class Text(NamedTuple):
    """The terms of one statement, each with its language. Their offsets count from `start`."""

    owner: str
    start: Location
    terms: Sequence[tuple[Term, str | None]]


@dataclass(eq=False, kw_only=True)
class _Mark(Sort):
    """Its `name` is that of its feature or variable."""

    kind: Literal["value", "declaration", "feature", "tag"]
    type: int
    owner: str
    place: Location
    statement: Location  # whose variables are its own


class Overlay:
    """One solution of a text, whose nodes are paired bit by bit with those of a structure."""

    def __init__(self, core: CufNamespace, space: Workspace, parts: list[int], marks: list[Goal], graph: Graph) -> None:
        self.space = space
        self.parts = parts  # the nodes of the text's terms
        self._signature = core.hierarchy
        self._marks = marks
        self._nodes = nodes_of(graph)
        self._images: dict[int, set[int]] = {}  # only a constant has several

    def lay(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Pair some nodes and all that lies under them, unless the solution would then say more than the structure."""
        images = {node: set(found) for node, found in self._images.items()}
        waiting = list(pairs)
        while waiting:
            node, image = waiting.pop()
            known = images.setdefault(self.space.find(node), set())
            if image in known:
                continue
            type_, arcs = self._nodes[image]
            own_arcs = self.space.arcs(node)
            if not self._signature.subsumes(self.space.type_of(node), type_) or not own_arcs.keys() <= arcs.keys():
                return False
            if known and not self._signature.constant(type_):
                return False
            known.add(image)
            waiting += [(value, arcs[feature]) for feature, value in own_arcs.items()]
        self._images = images
        return True

    def likeness(self) -> int:
        """How many of the structure's nodes the solution gives their very types."""
        pairs = [(node, image) for node, images in self._images.items() for image in images]
        return sum(self.space.type_of(node) == self._nodes[image].type for node, image in pairs)

    def claims(self) -> list[Claim]:
        """A variable counts if it stands at one node twice."""
        claims = []
        uses: dict[tuple[Location, str, int], list[_Mark]] = {}
        for mark, (node,) in self._marks:
            assert isinstance(mark, _Mark)
            for image in self._images.get(self.space.find(node), ()):
                if mark.kind == "tag":
                    uses.setdefault((mark.statement, mark.name, image), []).append(mark)
                else:
                    claims.append(_claim(mark, image))
        return claims + [_claim(marks[0], image) for (*_, image), marks in uses.items() if len(set(marks)) > 1]


def _claim(mark: _Mark, node: int) -> Claim:
    return Claim(mark.kind, node, mark.type, mark.owner, _locator(mark.place), name=mark.name)


def overlays(core: CufNamespace, text: Text, graph: Graph) -> Iterator[Overlay]:
    """One for each solution of a text. It is good only until the next is asked for."""
    search = _TracingSearch(core, _Marker(core).query(text))
    return islice(search.overlays(graph), core.limits.readings)


def declaration_claims(core: CufNamespace, graph: Graph) -> Iterator[Claim]:
    """What the declarations of a structure's features say of their values."""
    signature = core.hierarchy
    for type_, arcs in nodes_of(graph).values():
        for feature, value in arcs.items():
            for domain, values, place in signature.axioms.declarations.get(signature.features[feature], ()):
                if place and signature.subsumes(signature.intern(domain), type_):
                    owner = signature.name(signature.intern(domain))
                    yield Claim("declaration", value, signature.intern(values), owner, _locator(place))


def _locator(place: Location) -> Callable[[], Location]:
    return lambda: place


class _TracingSearch(PatientSearch):
    def __init__(self, core: CufNamespace, template: Template) -> None:
        super().__init__(core, template)
        self._marks: list[list[Goal]] = []  # those of the query, and of each step of the present attempt

    def overlays(self, graph: Graph) -> Iterator[Overlay]:
        if self._give_types(self._query.goals, 0):
            for _ in self._solutions():
                marks = [mark for step in self._marks for mark in step]
                yield Overlay(self._core, self._space, self._query.parts, marks, graph)

    def _give_types(self, goals: Sequence[Goal], base: int) -> bool:
        return all(self._space.narrow(base + nodes[0], sort.type) for sort, nodes in goals if isinstance(sort, _Mark))

    def _unify_with(self, goal: Goal, clause: Template) -> int | None:
        base = super()._unify_with(goal, clause)
        return base if base is not None and self._give_types(clause.goals, base) else None

    def _candidates(self, goal: Goal) -> Iterator[Template]:
        """An index would have no types to go by."""
        return iter(goal.sort.clauses)

    def _schedule(self, before: list[Goal], new_goals: list[Goal], after: Agenda, step_mark: int) -> bool:
        self._marks[self._attempt.length :] = [[goal for goal in new_goals if isinstance(goal.sort, _Mark)]]
        calls = [goal for goal in new_goals if not isinstance(goal.sort, _Mark)]
        return super()._schedule(before, calls, after, step_mark)


@dataclass
class _Statement:
    """The one that is being marked."""

    text: Text
    offsets: set[int]  # of its terms. What a negation has copied in from another statement has others
    parameters: list[Meaning] = field(default_factory=list)  # variables that only hand an argument on


class _Marker:
    """Compiles a text with marks, and likewise a twin of each sort that it leads to."""

    def __init__(self, core: CufNamespace) -> None:
        self._core = core
        self._signature = core.hierarchy
        self._twins: dict[Sort, Sort] = {}
        self._unfilled: list[Sort] = []

    def query(self, text: Text) -> Template:
        template = self._compiled(text, None)
        while self._unfilled:
            sort = self._unfilled.pop()
            for definition in sort.definitions:
                if clause := self._clause(sort, definition):
                    sort.clauses.append(clause)
        return template

    def _twin(self, sort: Sort) -> Sort:
        if sort not in self._twins:
            self._twins[sort] = replace(sort, clauses=[])
            self._unfilled.append(self._twins[sort])
        return self._twins[sort]

    def _clause(self, sort: Sort, definition: Definition) -> Template | None:
        terms = [(term, definition.language) for term in [definition.value, *definition.arguments]]
        try:
            return self._compiled(Text(sort.name, definition.start, terms), sort)
        except UnificationError:  # it is among the errors of a grammar's sound part
            return None

    def _compiled(self, text: Text, sort: Sort | None) -> Template:
        terms = [term for term, _language in text.terms]
        resolver = Resolver(self._core, text.start, terms)
        meanings = [resolver.resolve(term, language) for term, language in text.terms]
        statement = _Statement(text, {term.at for term in subterms(*terms)}, _parameters(meanings[1:] if sort else []))
        marked = [run(self._marked(each, statement, term.at)) for each, term in zip(meanings, terms, strict=True)]
        if sort and sort.declared:
            marked = [self._with_declared(sort, position, each) for position, each in enumerate(marked)]
        return compile_terms(self._core, text.start, {str(position): each for position, each in enumerate(marked)})

    def _with_declared(self, sort: Sort, position: int, meaning: Meaning) -> Meaning:
        """A sort's place is that of its first statement, which is usually its declaration."""
        assert sort.location
        type_ = self._signature.intern(sort.declared[position])
        place = sort.location
        mark = _Mark("", kind="declaration", type=type_, owner=sort.name, place=place, statement=place)
        return Junction(AND, [Application(mark, [], meaning.at), meaning], meaning.at)

    def _marked(self, meaning: Meaning, statement: _Statement, outer_at: int) -> Walk[Meaning]:
        at = meaning.at if meaning.at in statement.offsets else outer_at
        if isinstance(meaning, Type):
            return _mark("value", "", self._signature.intern(meaning.formula), statement, at)
        if isinstance(meaning, Variable):
            if meaning in statement.parameters:
                return meaning
            return Junction(AND, [meaning, _mark("tag", meaning.name, TOP, statement, at)], at)
        if isinstance(meaning, Arc):
            value: Meaning = yield self._marked(meaning.value, statement, at)
            name, domain = self._signature.features[meaning.feature], self._signature.domains[meaning.feature]
            return Junction(AND, [_mark("feature", name, domain, statement, at), Arc(meaning.feature, value, at)], at)
        if isinstance(meaning, Copy) or (isinstance(meaning, Application) and meaning.sort in (UNEQUAL, TYPE_OF)):
            return meaning
        parts: list[Meaning] = []
        for part in meaning.parts:
            parts.append((yield self._marked(part, statement, at)))
        if isinstance(meaning, Application):
            return Application(self._twin(meaning.sort), parts, at)
        return Junction(meaning.operator, parts, at)


def _mark(kind: Literal["value", "feature", "tag"], name: str, type_: int, statement: _Statement, at: int) -> Meaning:
    owner, start, _terms = statement.text
    return Application(_Mark(name, kind=kind, type=type_, owner=owner, place=start.plus(at), statement=start), [], at)


def _parameters(arguments: list[Meaning]) -> list[Meaning]:
    """Where each variable first stands for a whole argument. What it shares there is the caller's doing."""
    first: dict[str, Meaning] = {}
    for argument in arguments:
        for part in argument.parts if isinstance(argument, Junction) and argument.operator == AND else [argument]:
            if isinstance(part, Variable):
                first.setdefault(part.name, part)
    return list(first.values())
