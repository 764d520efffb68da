"""Questions about a grammar's types."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, Unpack

from hierarchies.internal import BOTTOM, TOP, conjuncts, glb_name, meet_named
from tfs._backend import type_at
from tfs._clashes import UnificationError
from tfs._draw.formats import RenderOptions, drawn
from tfs_base.arguments import expect
from tfs_base.errors import GrammarError, NotFoundError
from tfs_base.graphs import closure
from tfs_base.suggestions import unknown

if TYPE_CHECKING:
    from tfs._core import Core
    from tfs._draw.diagram import Diagram

_TERM_STARTS = "\"'~[(-0123456789"


class Types:
    """`grammar.types`: a collection of the declared names. Queries take and give types as a term writes them.

    >>> import cuf_parser
    >>> types = cuf_parser.loads("head = noun | verb.  noun :: CASE: case.").types
    >>> types.meet("head", "~verb"), types.join("noun", "verb"), types.meet("noun", "verb")
    ('noun', 'head', None)
    >>> types.children("head"), types.features("noun")
    (('noun', 'verb'), {'CASE': 'case'})
    >>> types.ancestors("noun")
    ('head', 'top')
    """

    __module__ = "tfs"

    def __init__(self, core: Core) -> None:
        self._core = core

    def __iter__(self) -> Iterator[str]:
        return iter(self._core.hierarchy.names())

    def __len__(self) -> int:
        return len(self._core.hierarchy.names())

    def __contains__(self, name: object) -> bool:
        hierarchy = self._core.hierarchy
        return isinstance(name, str) and (hierarchy.lookup(name) is not None or bool(meet_named(hierarchy, name)))

    def meet(self, a: str, b: str) -> str | None:
        """The greatest common subtype, or None if they are disjoint."""
        hierarchy = self._core.hierarchy
        with hierarchy.lender:
            meet = hierarchy.meet(type_number(self._core, a), type_number(self._core, b))
            return hierarchy.name(meet) if meet else None

    def join(self, a: str, b: str) -> str:
        """The least common supertype."""
        hierarchy = self._core.hierarchy
        with hierarchy.lender:
            return hierarchy.name(hierarchy.join(type_number(self._core, a), type_number(self._core, b)))

    def subsumes(self, general: str, specific: str) -> bool:
        with self._core.hierarchy.lender:
            return self._core.hierarchy.subsumes(type_number(self._core, general), type_number(self._core, specific))

    def parents(self, name: str) -> tuple[str, ...]:
        """The supertypes that the grammar states for a declared type."""
        return tuple(self._core.hierarchy.parents(declared_name(self._core, name)))

    def children(self, name: str) -> tuple[str, ...]:
        """The subtypes that the grammar states for a declared type."""
        dimensions = self._core.hierarchy.dimensions(declared_name(self._core, name))
        return tuple(dict.fromkeys(child for dimension in dimensions for child in dimension))

    def ancestors(self, name: str) -> tuple[str, ...]:
        """A declared type's parents, their parents and so on, the nearest first."""
        return tuple(closure([declared_name(self._core, name)], self.parents)[1:])

    def descendants(self, name: str) -> tuple[str, ...]:
        """A declared type's children, their children and so on, the nearest first."""
        return tuple(closure([declared_name(self._core, name)], self.children)[1:])

    def glbs(self, under: str | None = None) -> tuple[str, ...]:
        """The GLB types, or those under a type: meets that have several declared subtypes, and no greatest one.

        Each is called by its parents, as in `aux & inverted`, and that name is taken wherever a declared one is.
        """
        core = self._core
        return tuple(core.glbs(core.hierarchy.name(TOP) if under is None else declared_name(core, under)))

    def features(self, type_: str) -> dict[str, str]:
        """The features appropriate to everything of this type, each with the type of its value."""
        hierarchy = self._core.hierarchy
        values = self._core.appropriate_features(type_number(self._core, type_))
        return {hierarchy.features[feature]: hierarchy.name(value) for feature, value in values.items()}

    def diagram(self, focus: str | None = None, *, depth: int | None = None) -> Diagram:
        """The hierarchy under a type, to print, to show in a notebook, or for `tfs.render`."""
        from tfs._draw.diagram import Diagram

        expect("depth", depth, int | None, "a whole number")
        return Diagram(self._core, focus and declared_name(self._core, focus), depth)

    def __rich__(self) -> Diagram:
        return self.diagram()

    def _render(self, format: str, /, **options: Unpack[RenderOptions]) -> str:
        return drawn(self.diagram(depth=options.get("depth")), format, **options)

    def _repr_html_(self) -> str:
        return self._render("html")


def declared_name(core: Core, name: str) -> str:
    """A type's name as its hierarchy has it."""
    expect("a type", name, str, "given by its name")
    hierarchy = core.hierarchy
    if hierarchy.lookup(name) is not None:
        return name.lower() if hierarchy.closed else name
    if glb := glb_name(hierarchy, name):
        return glb
    names = conjuncts(hierarchy, name)
    for each in names if all(names) else [name]:
        if hierarchy.lookup(each) is None:
            raise unknown("type", each, core.grammar.types)
    if len(names) == 1:  # it was in quotes, as a structure's `type` may be
        return declared_name(core, names[0])
    raise NotFoundError(f"there is no type {name}; {' and '.join(names)} have no common subtype")


def type_number(core: Core, text: str) -> int:
    """The type that a name or a term stands for."""
    hierarchy = core.hierarchy
    number = hierarchy.lookup(text) if isinstance(text, str) else None
    # A name that needs quotes is found without them, unless it would then read as a term: `3` is the number.
    if number is not None and (hierarchy.spell(text) == text or text[:1] not in _TERM_STARTS):
        return number
    try:
        structure = core.term(text)
    except UnificationError:
        if hierarchy.closed:
            raise
        return BOTTOM
    if structure.features and not hierarchy.closed:
        raise GrammarError(f"{text} is a structure with features, not a type")
    return type_at(structure, 0)
