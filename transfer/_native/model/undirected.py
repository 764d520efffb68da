"""A rule that has no direction yet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tfs.internal import Graph, Workspace
from tfs.internal.cuf import LISZT_FEATURES, Condition, Element, Goal, RuleStatement, Template, capture
from tfs_base.errors import Location

# The numbers of a rule's sides. A `reject` has only the first, and only a tlink has the last two.
LEFT, RIGHT, NEW_LEFT, NEW_RIGHT = range(4)
SIDE_NAMES = ("left", "right", "new left", "new right")
SOURCE_SIDES = {"<=>": {LEFT, RIGHT}, "->": {LEFT}, "<-": {RIGHT}, "=>": {LEFT}, "": {LEFT}}  # by the arrow
_SWAPPED_SIDES = (RIGHT, LEFT, NEW_RIGHT, NEW_LEFT)


def opposite(side: int) -> int:
    return _SWAPPED_SIDES[side]


def written_name(variable: str) -> str:
    """A variable's name without the prefixes that it got when rules were combined."""
    return variable.rpartition(".")[-1]


class Extras(NamedTuple):
    """What was written with a liszt: its conditions, and its `set`s, `redirect`s and `drop`s.

    A side of a combined rule has those of each rule that went into it. `prefix` keeps their variables apart.
    """

    prefix: str
    elements: tuple[Element, ...]
    alternatives: tuple[Condition, ...]  # `if [a] ; [b]`
    unless: tuple[Condition, ...]

    def occurring_variables(self) -> Iterator[str]:
        """The variables whose use here counts, for bilinks, as an occurrence on this side."""
        for element in self.elements:
            if element.kind == "redirect":
                old, _ = element.variables
                yield self.prefix + old
            elif element.kind == "drop":
                yield from (self.prefix + name for name in element.variables)
        for condition in self.alternatives + self.unless:
            yield from condition_variables(self.prefix, condition)


def extras_of(statement: RuleStatement) -> list[list[Extras]]:
    """For each side."""
    extras: list[list[Extras]] = []
    for side in statement.sides:
        if side.elements or side.alternatives or side.unless:
            extras.append([Extras("", side.elements, side.alternatives, side.unless)])
        else:
            extras.append([])
    return extras


def condition_variables(prefix: str, condition: Condition) -> list[str]:
    """The variables in a condition's terms and calls, each once."""
    names = list(condition.template.variables)
    for call in condition.calls:
        names += call.variables
    return [prefix + name for name in dict.fromkeys(names)]


@dataclass(slots=True, eq=False)
class UndirectedRule:
    """Liszts that form one feature structure. Each list of lists has an entry for each side.

    Its nodes are addresses in a workspace while it is worked on, and offsets into `graph` once it is frozen.
    """

    name: str
    statement: RuleStatement
    position: int  # among the grammar's rules
    keywords: frozenset[str]
    source_sides: set[int]  # those that its arrow allows as the source
    languages: list[str | None]
    relations: list[list[int]]
    qeqs: list[list[int]]
    extras: list[list[Extras]]
    variables: dict[str, int]
    goals: list[Goal]  # its inequalities and `typeof`s
    shaped_by: list[str] = field(default_factory=list)  # the bilinks and tlinks that went into it
    template: Template | None = None
    # If it is a copy, the rule from which it differs only in its predicates. The two share their lists.
    original: UndirectedRule | None = field(default=None, init=False)

    @staticmethod
    def unabridged(original: UndirectedRule, statement: RuleStatement, position: int) -> UndirectedRule:
        """A copy, with the predicates and the conditions of its own statement."""
        assert statement.shape and original.template
        relations = original.relations
        places = zip(statement.shape.places, statement.predicates, strict=True)
        types = {relations[place.side][place.member]: type_ for place, type_ in places}
        rule = UndirectedRule(
            name=statement.name,
            statement=statement,
            position=position,
            keywords=original.keywords,
            source_sides=original.source_sides,
            languages=original.languages,
            relations=relations,
            qeqs=original.qeqs,
            extras=extras_of(statement) if any(original.extras) else original.extras,
            variables=original.variables,
            goals=original.goals,
            shaped_by=original.shaped_by,
            template=original.template.with_types(types),
        )
        rule.original = original
        return rule

    def abridged(self) -> tuple[object, ...] | None:
        """All that the cache needs of a copy."""
        return (self.original, self.statement, self.position) if self.original else None

    @property
    def location(self) -> Location:
        return self.statement.location

    @property
    def graph(self) -> Graph:
        assert self.template, "the rule isn't frozen"
        return self.template.graph

    @property
    def is_reject(self) -> bool:
        return self.statement.operator == ""

    @property
    def is_nonterminal(self) -> bool:
        return self.statement.operator == "=>"

    def liszts(self) -> list[list[int]]:
        """Each side's relations, followed by its qeqs."""
        return [relations + qeqs for relations, qeqs in zip(self.relations, self.qeqs, strict=True)]

    def named_roots(self) -> dict[str, int]:
        """The members of the liszts, under the paths by which a message calls them."""
        roots = {}
        for feature, liszt in zip(LISZT_FEATURES, self.liszts(), strict=False):
            for number, node in enumerate(liszt):
                roots[f"{feature}[{number}]"] = node
        return roots

    def loaded(self, space: Workspace, prefix: str = "") -> UndirectedRule:
        """A copy in a workspace, with a prefix before the names of its variables."""
        base = space.load(self.graph)
        return replace(
            self,
            relations=[[base + node for node in side] for side in self.relations],
            qeqs=[[base + node for node in side] for side in self.qeqs],
            extras=[[each._replace(prefix=prefix + each.prefix) for each in side] for side in self.extras],
            variables={prefix + name: base + node for name, node in self.variables.items()},
            goals=[goal.moved(base) for goal in self.goals],
            shaped_by=list(self.shaped_by),
        )

    def freeze(self, space: Workspace) -> bool:
        """Take the rule out of the workspace. False if nothing satisfies it."""
        parts = [node for side in self.relations + self.qeqs for node in side]
        self.template = capture(space, parts, self.variables, self.goals)
        if self.template is None:
            return False
        offsets = iter(self.template.parts)
        self.relations = [[next(offsets) for _ in side] for side in self.relations]
        self.qeqs = [[next(offsets) for _ in side] for side in self.qeqs]
        self.variables = self.template.variables
        self.goals = list(self.template.goals)
        return True

    def turned_to(self, languages: list[str | None]) -> UndirectedRule:
        """This rule with its sides swapped, if it was written for the same two languages the other way round."""
        own = self.languages[:NEW_LEFT]
        if own == languages or own[::-1] != languages:
            return self
        order = _SWAPPED_SIDES[: len(self.relations)]
        return replace(
            self,
            source_sides={opposite(side) for side in self.source_sides},
            languages=[self.languages[side] for side in order],
            relations=[self.relations[side] for side in order],
            qeqs=[self.qeqs[side] for side in order],
            extras=[self.extras[side] for side in order],
        )
