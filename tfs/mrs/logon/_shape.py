"""A compiled rule as plain data, which `marshal` can write to the cache.

Thousands of lexical rules differ only in their strings. So a rule is stored as its strings and a *shape*, which has
numbered placeholders where they stood, and rules with the same shape share it:

    dog := noun_mtr & [ INPUT.RELS < [ PRED "inu" ] >, OUTPUT.RELS < [ PRED "dog" ] > ].      shape 0, ("inu", "dog")
    cat := noun_mtr & [ INPUT.RELS < [ PRED "neko" ] >, OUTPUT.RELS < [ PRED "cat" ] > ].     shape 0, ("neko", "cat")

A shape lists its variables and its constants once each. Its parts refer to them by their positions in those lists,
which is how they keep the rule's coindexations.
"""

from __future__ import annotations

from typing import TypedDict

from tfs.mrs.logon._values import Flag

# A string as itself, or a type as the names of which it is the meet. A type's number may differ in the next process.
Exported = str | tuple[str, ...]


class VariableShape(TypedDict):
    sort: Exported
    properties: dict[str, Exported]
    flag: Flag | None
    property_flags: dict[str, Flag]


class RelationShape(TypedDict):
    predicate: int | None
    carg: int | None
    roles: dict[str, int]  # the label is one of them


class ConstraintShape(TypedDict):
    """`ConstraintPattern` explains the fields."""

    individual: bool
    kind: int
    any_kind: bool
    left: int
    right: int


class PartShape(TypedDict):
    top: int | None
    index: int | None
    relations: list[RelationShape]
    qeqs: list[tuple[int, int]]
    constraints: list[ConstraintShape]


class RoleOverrideShape(TypedDict):
    sort: Exported
    vacuous: dict[str, Exported]  # the properties that say no more than appropriateness does
    written: dict[str, Exported]


class OverrideShape(TypedDict):
    predicate: Exported | None
    carg: Exported | None
    roles: dict[str, RoleOverrideShape]


class RuleShape(TypedDict):
    """`LogonRule` explains the fields."""

    context: PartShape | None
    input: PartShape | None
    filter: PartShape | None
    output: PartShape | None
    variables: list[VariableShape]
    constants: list[Exported]
    overrides: list[OverrideShape]
    hook_overrides: dict[int, RoleOverrideShape]
    copies: dict[int, int]
    shared: list[list[tuple[int, str]]]
    conditional: list[int]
    optional: bool
    first_only: bool
    block: str | None
    trigger: str | None  # the empty word that it offers a generator
