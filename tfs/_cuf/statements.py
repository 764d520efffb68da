"""Transfer rules and directives as a grammar stores them. The `transfer` package gives them their meaning."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from tfs._cuf.templates import Template
from tfs_base.errors import Location, Source

RULE_KEYWORDS = ("bilink", "idiom", "partial", "reject", "reversible", "tlink", "unlinked")
RULE_TYPE = "transfer_rule"  # the type of a rule that is shown as one structure
LISZT_FEATURES = ("LEFT", "RIGHT", "NEW_LEFT", "NEW_RIGHT")  # and its features; a tlink has all four


class Element(NamedTuple):
    """A list's member that is no relation: `redirect(Old, New)`, `set(X, value)`, `call(function, X, ...)`."""

    kind: str  # redirect, set, unset, drop, call or lacks
    variables: tuple[str, ...]
    location: Location
    function: str = ""  # a call's
    value: Template | None = None  # a set's
    names_sort: bool = False  # a set's value says what the variable is, and doesn't just give it properties
    features: tuple[str, ...] = ()  # those that an `unset` or a `lacks` names


class Condition(NamedTuple):
    """One `if` or `unless` list. The template's parts are its relations, then its `sort` tests."""

    template: Template
    relations: int  # how many of the parts are relations
    calls: tuple[Element, ...]  # its `call` and `lacks` tests, which no pattern can express
    text: str  # as written

    @property
    def size(self) -> int:
        """How many things it tests."""
        return len(self.template.parts) + len(self.calls)


class RuleSide(NamedTuple):
    """What one of a rule's liszts comes with."""

    language: str | None
    elements: tuple[Element, ...] = ()
    alternatives: tuple[Condition, ...] = ()  # its `if` lists, of which one must hold
    unless: tuple[Condition, ...] = ()


class PredicatePlace(NamedTuple):
    """A member of a liszt that is a type's name and some features, and nothing else."""

    side: int
    member: int
    node: int  # in the rule's one solution
    features: tuple[int, ...]


@dataclass(slots=True, eq=False)
class RuleStatement:
    """A rule with its terms compiled, but not yet turned in a direction."""

    name: str
    keywords: frozenset[str]
    operator: str  # <=>, ->, <-, =>, or nothing for a `reject`
    location: Location
    sides: tuple[RuleSide, ...]
    solutions: list[Template]  # one, unless it has disjunctions; the parts are the liszts
    makes_partial: bool = False  # a tlink's `==> partial`
    fixed_arity: bool = False  # a labelled term matches only with just its arguments
    row_text: str = ""  # if it is a row of a property table. Each liszt then has one member, which describes a variable
    template: str = ""  # the named one that made it
    shape: RuleShape | None = None  # if it is a copy of an earlier rule
    predicates: tuple[int, ...] = ()  # a copy's types at its shape's places

    @staticmethod
    def unabridged(
        shape: RuleShape,
        name: str,
        source: Source,
        offset: int,
        template: str,
        sides: tuple[RuleSide, ...] | None,
        *predicates: int,
    ) -> RuleStatement:
        """A copy. It has `sides` of its own only if it has conditions."""
        old = shape.original
        types = {place.node: type_ for place, type_ in zip(shape.places, predicates, strict=True)}
        return RuleStatement(
            name,
            old.keywords,
            old.operator,
            Location(source, offset),
            sides or old.sides,
            [old.solutions[0].with_types(types)],
            fixed_arity=old.fixed_arity,
            template=template,
            shape=shape,
            predicates=predicates,
        )

    def abridged(self) -> tuple[object, ...] | None:
        """All that the cache needs of a copy."""
        if self.shape is None:
            return None
        sides = None if self.sides is self.shape.original.sides else self.sides
        return self.shape, self.name, *self.location, self.template, sides, *self.predicates


@dataclass(slots=True, eq=False)
class RuleShape:
    """Copies differ from the `original` only in the types at these places, and at such places in their conditions."""

    original: RuleStatement
    places: tuple[PredicatePlace, ...]


class LanguagePair(NamedTuple):
    """`:- transfer(left, right).` The languages of the two sides of a rule."""

    left: str
    right: str


class LinkDirective(NamedTuple):
    """One feature of `:- link(HANDEL, INST).`, which stands for a bilink."""

    rules_before: int  # how many rules the grammar has before it
    feature: str
    location: Location


class OneWayDrop(NamedTuple):
    """`:- drop(->, GEND).`"""

    pair: LanguagePair | None  # of the `transfer` directive before it
    arrow: str
    features: frozenset[str]
    location: Location


@dataclass
class Settings:
    """What a grammar's directives and SEM-Is say."""

    pairs: list[LanguagePair] = field(default_factory=list)
    owners: dict[str, str] = field(default_factory=dict)  # the language of each type that isn't shared
    passthrough: bool = False  # `:- passthrough.`
    dropped: set[str] = field(default_factory=set)  # the features of `:- drop(...).`
    one_way_drops: list[OneWayDrop] = field(default_factory=list)
    links: list[LinkDirective] = field(default_factory=list)
    letters: list[str] = field(default_factory=list)  # a SEM-I's variable types
    role_ranges: dict[str, str] = field(default_factory=dict)  # a SEM-I's roles
    synopses: dict[str, list[str]] = field(default_factory=dict)  # each SEM-I predicate's, as written
    semi_files: dict[str | None, list[str]] = field(default_factory=dict)  # by language; None for the shared ones
    labelled: bool = False  # a .vit grammar
    rule_features: list[int] = field(default_factory=list)  # LISZT_FEATURES, as this grammar numbers them
