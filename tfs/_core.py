"""A grammar as the toolkit sees it: a type hierarchy, the kernel's tables for it, and the files that it was read from.

Users hold a `Grammar`, which offers little and hands every question to its core. Each notation has a core of its own.
"""

from __future__ import annotations

import marshal
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property, reduce
from operator import and_
from typing import NamedTuple

from hierarchies.internal import Hierarchy, glbs_under
from tfs._backend import Graph, Tables, Workspace, arcs_at, type_at
from tfs._clashes import Clash
from tfs._grammar import Grammar
from tfs._operations import unify_with_inequalities
from tfs._structure import FeatureStructure
from tfs_base.decoding import tidy
from tfs_base.errors import Diagnostic, GrammarError, Location, Source, UsageError
from tfs_base.files import Files
from tfs_base.limits import Limits
from tfs_base.registry import Registry
from tfs_base.suggestions import suggestion

Loader = Callable[[str, Files], "Core"]
Given = Mapping[str, FeatureStructure]  # what some `@name`s stand for, before any of the grammar's own


class _Identity(NamedTuple):
    digest: str
    name: str
    limits: Limits


_loaded: Registry[Core] = Registry()


class Core(ABC):
    """It is also the kernel's `Callbacks`. Its pickle holds the text of its files, and unpickling loads them again."""

    notation: str
    errors: Sequence[Diagnostic] = ()  # if there are any, this is only the sound part of a grammar

    def __init__(self, name: str, hierarchy: Hierarchy, files: Files, loader: Loader) -> None:
        self.name = name
        self.hierarchy = hierarchy
        self.files = files
        self.limits = files.limits
        self.digest = files.digest()
        self.identity = _Identity(self.digest, name, self.limits)
        self.tables = Tables(self, hierarchy, FeatureStructure)
        self.grammar = Grammar(self)
        self._loader = loader

    def register(self) -> None:
        """Let pickles of this grammar's structures find it. A loader calls this when it has succeeded."""
        _loaded.add(self.identity, self)

    # Terms and names, as `Grammar` describes them

    @abstractmethod
    def term(self, text: str, given: Given | None = None) -> FeatureStructure: ...

    def unifications(self, texts: Sequence[str], given: Given) -> Iterator[FeatureStructure]:
        """The solutions of some terms together, each with variables of its own. If there is none, an error says why."""
        return iter([reduce(and_, [self.term(text, given) for text in texts])])

    @abstractmethod
    def solve(self, text: str, given: Given | None = None) -> Iterator[FeatureStructure]: ...

    @abstractmethod
    def lookup(self, name: str) -> FeatureStructure: ...

    @abstractmethod
    def instance(self, name: str) -> FeatureStructure: ...

    @property
    @abstractmethod
    def instances(self) -> tuple[str, ...]: ...

    @property
    @abstractmethod
    def has_rules(self) -> bool:
        """Whether it is a transfer grammar."""

    @abstractmethod
    def docstring(self, name: str, *, instance: bool = False) -> str:
        """What the grammar's text says about a type or, failing that or with `instance`, about a term, word or rule.

        In CUF that is the comment right above its statement. It is empty if there is none, or no such name.
        """

    @abstractmethod
    def unfreezable(self, space: Workspace, roots: list[int], path_to: Callable[[int], str]) -> list[Clash]:
        """Why nodes that unified without a clash are no structure, if they aren't."""

    def errors_behind(self, name: str, *, instance: bool = False) -> Sequence[Diagnostic]:
        """Those of the `errors` that make a name unusable. With `instance`, a type of that name is passed over."""
        return ()

    def errors_within(self, structure: FeatureStructure) -> Sequence[Diagnostic]:
        """Those of the `errors` that put a type of one of the structure's nodes in doubt."""
        return ()

    def appropriate_features(self, type_: int) -> dict[int, int]:
        """The features that everything of a type has, each with the type of its value."""
        hierarchy = self.hierarchy
        if hierarchy.closed:
            constraint = self.tables.constraint(type_)
            return {feature: type_at(constraint, node) for feature, node in arcs_at(constraint, 0).items()}
        values = {}
        for feature in hierarchy.feature_ids.values():
            if hierarchy.subsumes(hierarchy.domains[feature], type_):
                values[feature] = hierarchy.value_range(type_, feature)
        return values

    def glbs(self, name: str) -> list[str]:
        """The GLB types under a type."""
        return glbs_under(self.hierarchy, name)

    def start_of(self, text: str) -> Location:
        """The place at which a term that a user typed begins."""
        if not isinstance(text, str):
            raise UsageError(f"a term is a string, not {type(text).__name__}")
        return Location(Source("<term>", tidy(text)), 0)

    def reference_to(self, name: str) -> str:
        """How a term names an entry, a rule or a root."""
        return f"@{name}"

    def reference_hint(self, name: str) -> str:
        """For a term that has an entry's or a rule's name where a type should be."""
        return f"for the entry or rule of that name, write {self.reference_to(name)}"

    def unknown_reference(self, name: str, place: Location) -> GrammarError:
        """The error for an `@name` that stands for nothing."""
        written = self.reference_to(name)
        if name in self.grammar.types:
            hint = f"{name} is a type, and needs no @"
        else:
            hint = suggestion(written, map(self.reference_to, self.instances))
        return GrammarError(place.error(f"unknown entry or rule {written}", hint=hint))

    # The kernel's callbacks

    def expand(self, type_: int) -> Graph:
        raise NotImplementedError("only a closed hierarchy has constraints")

    def settle(self, space: Workspace, roots: list[int]) -> bool:
        return True

    def is_decided(self, node_type: int, feature: int, value_type: int) -> bool:
        return True

    def unify_slowly(self, a: Graph, b: Graph) -> Graph | None:
        assert isinstance(a, FeatureStructure) and isinstance(b, FeatureStructure)  # no other graph reaches a user
        return unify_with_inequalities(a, b)

    def pause(self) -> None:
        return

    # Loading again, from the texts that were read

    def under(self, limits: Limits) -> Core:
        """The same grammar under some limits."""
        if limits == self.limits:
            return self
        return _unpickled(self._loader, type(self.files), self.identity._replace(limits=limits), self._snapshot)

    @cached_property
    def _snapshot(self) -> bytes:
        return zlib.compress(marshal.dumps({name: source.text for name, source in self.files.sources.items()}))

    def __reduce__(self) -> tuple[Callable[..., Core], tuple[object, ...]]:
        return _unpickled, (self._loader, type(self.files), self.identity, self._snapshot)


def _unpickled(loader: Loader, files_class: type[Files], identity: _Identity, snapshot: bytes) -> Core:
    def load() -> Core:
        texts = marshal.loads(zlib.decompress(snapshot))
        return loader(identity.name, files_class(limits=identity.limits, snapshot=texts))

    return _loaded.restore(identity, load)
