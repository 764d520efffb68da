"""The names that a CUF term can use: types, features and sorts, some of which belong to one language."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Container, Iterator
from functools import cached_property
from weakref import WeakKeyDictionary

from hierarchies.internal import Formula, Signature
from tfs._backend import Workspace
from tfs._core import Core, Loader
from tfs._cuf.clause_index import ClauseIndex
from tfs._cuf.statements import Settings
from tfs._cuf.syntax import Reference
from tfs._cuf.templates import Goal, Sort, Template
from tfs_base.files import Files
from tfs_base.suggestions import Suggester

_INDEXED_FROM = 12  # clauses


class CufNamespace(Core):
    """The part of a `CufCore` that resolving, compiling and solving a term need.

    A name that two languages use is declared once for each, as `de:name` and `en:name`. A name that one language uses
    is declared as it is. Either way `settings.owners` has its language, and all other names are shared.
    """

    hierarchy: Signature

    def __init__(self, name: str, signature: Signature, settings: Settings, files: Files, loader: Loader) -> None:
        super().__init__(name, signature, files, loader)
        self.settings = settings
        self.sorts: dict[tuple[str, int], Sort] = {}  # by name and number of arguments
        self._names_in: dict[str | None, Suggester] = {}  # the types and sorts that each language can name
        self._indexes: WeakKeyDictionary[Sort, ClauseIndex] = WeakKeyDictionary()  # a query's sorts go with it

    def sort(self, name: str, arity: int, language: str | None) -> Sort | None:
        """The language's own sort of this name, or else the shared one."""
        return self.sorts.get((f"{language}:{name}", arity)) or self.sorts.get((name, arity))

    @abstractmethod
    def languages(self) -> list[str]:
        """Those that have a type, a word or a rule of their own, or that a transfer is between."""

    @abstractmethod
    def referents(self, reference: Reference) -> list[Template]:
        """The alternatives that an `@name` stands for. None if nothing has that name."""

    def candidates(self, space: Workspace, goal: Goal, only_by: Container[int] | None = None) -> Iterator[Template]:
        """In their order, all the clauses that can solve a goal, and maybe some more.

        With `only_by`, none is ruled out for a clash elsewhere than at these nodes.
        """
        sort = goal.sort
        if len(sort.clauses) < _INDEXED_FROM:
            return iter(sort.clauses)
        if sort not in self._indexes:
            self._indexes[sort] = ClauseIndex(self.hierarchy, space, sort.clauses)
        return self._indexes[sort].candidates(space, goal, only_by)

    def wanted_arguments(self, sort_name: str) -> str:
        """The numbers of arguments that the sorts of this name take, as in "1 or 2". Empty if there are none."""
        return " or ".join(map(str, self._arities.get(sort_name, ())))

    def formula(self, name: str, language: str | None) -> Formula | None:
        """What a type's name means in a language. Another language's types can be named only as `en:name`."""
        declared = self.hierarchy.declared
        owners = self.settings.owners
        if language:
            own = declared(f"{language}:{name}")
            if own is not None:
                return own
        if ":" in name:
            prefix, _, bare = name.partition(":")
            declared_as = name if name in owners else bare
            if owners.get(declared_as) == prefix:
                return declared(declared_as)
        if language and owners.get(name, language) != language:
            return None
        return declared(name)

    def unknown_type(self, name: str, language: str | None) -> tuple[str, str]:
        """A message and a hint, for a name that `formula` doesn't know."""
        full_names = self._full_names.get(name, {})
        if full_names and language:
            return f"{name} is a type of {' and '.join(full_names)}, but this is written in {language}", ""
        if full_names:
            choices = " or ".join(f"'{full}'" for full in full_names.values())
            return f"{name} is a type of several languages", f"write {choices}"
        if wanted := self.wanted_arguments(name):
            return f"{name} takes {wanted} arguments", ""
        if language not in self._names_in:
            self._names_in[language] = Suggester([*self._visible_types(language), *self._arities])
        return f"unknown type {name}", self._names_in[language].hint(name)

    # For messages. These are worked out once, at the first error, by when every sort has its name.

    @cached_property
    def feature_names(self) -> Suggester:
        return Suggester(self.hierarchy.feature_ids)

    @cached_property
    def sort_names(self) -> Suggester:
        return Suggester(self._arities)

    @cached_property
    def _arities(self) -> dict[str, list[int]]:
        arities: dict[str, list[int]] = {}
        for name, arity in self.sorts:
            arities.setdefault(name, []).append(arity)
        return arities

    @cached_property
    def _full_names(self) -> dict[str, dict[str, str]]:
        """For a name that languages own, with or without its prefix, what each of them declares it as."""
        full_names: dict[str, dict[str, str]] = {}
        for full, owner in self.settings.owners.items():
            for name in (full, full.removeprefix(f"{owner}:")):
                full_names.setdefault(name, {})[owner] = full
        return full_names

    def _visible_types(self, language: str | None) -> list[str]:
        """The types' names as a term in this language writes them."""
        visible = []
        for name in self.grammar.types:
            if language is None or self.settings.owners.get(name, language) == language:
                visible.append(name.removeprefix(f"{language}:"))
        return visible
