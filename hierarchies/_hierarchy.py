"""What the rest of the toolkit knows of a type system.

Types and features are small numbers. A type's number depends on the questions asked so far, so whatever is
stored or sent to another process goes through `export` and `restore`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from threading import RLock
from typing import NamedTuple

from hierarchies import _lending
from tfs_base.errors import Diagnostic, Location
from tfs_base.limits import Limits

BOTTOM = 0  # the type of nothing, and the only one that is false in a condition
TOP = 1

# Exported types are built-in values only, so that `marshal` can write them and any release can unpickle them.
ExportedTdlType = str | tuple[str, ...]  # a string's text, or the names whose meet the type is
ExportedLiteral = list[bool | str]  # whether the atom is negated, its kind, and its text
ExportedFormula = ExportedLiteral | tuple["str | ExportedFormula", ...]  # the tuple is an operator, then its operands
ExportedType = ExportedTdlType | ExportedFormula


class Lists(NamedTuple):
    """The types and features that lists are made of."""

    any: int
    cell: int
    empty: int
    first: int
    rest: int


class DomainAndRange(NamedTuple):
    """On a node of the type `domain`, some feature's value has the type `values`."""

    domain: int
    values: int


class Hierarchy(ABC):
    """Types, ordered by subsumption, and the features that are appropriate to them.

    Threads may share one. `lock` is held while a type or a feature is being given its number.
    """

    closed: bool  # TDL's world: types carry constraints, cycles fail, and equal leaves stay apart
    lists: Lists | None = None

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.lock = RLock()
        self.lender = _lending.Lender(_lending.KEPT)
        self.features: list[str] = []  # each feature's name, in print order
        self.feature_ids: dict[str, int] = {}  # the declared ones
        self.domains: list[int] = []  # for each feature, the type of all that can have it
        self.ranges: list[int] = []  # for each feature, the type of all its values
        # The features with several declarations, whose range depends on the domain. Only a signature has any.
        self.several: dict[int, list[DomainAndRange]] = {}
        self._undeclared_features: dict[str, int] = {}
        self._meets: dict[tuple[int, int], int] = {}

    def meet(self, a: int, b: int) -> int:
        """The greatest lower bound of two types, which is BOTTOM if they are disjoint."""
        if b in (a, TOP) or a == BOTTOM:
            return a
        if a == TOP or b == BOTTOM:
            return b
        pair = (a, b) if a < b else (b, a)
        known = self._meets.get(pair)
        if known is None:
            with self.lock:
                known = self._meets[pair] = self._meet(*pair)
        return known

    def add_feature(self, name: str, domain: int, values: int) -> int:
        """Give a feature its number. It counts as declared once it is entered in `feature_ids`."""
        self.domains.append(domain)
        self.ranges.append(values)
        self.features.append(name)
        return len(self.features) - 1

    def any_feature(self, name: str) -> int:
        """A feature's number, also for one that an input carries along undeclared."""
        if name in self.feature_ids:
            return self.feature_ids[name]
        with self.lock:
            if name not in self._undeclared_features:
                self._undeclared_features[name] = self.add_feature(name, TOP, TOP)
            return self._undeclared_features[name]

    def value_range(self, type_: int, feature: int) -> int:
        """All that appropriateness says of the feature's value on a node of this type."""
        return self.ranges[feature]

    @abstractmethod
    def _meet(self, a: int, b: int) -> int:
        """The meet of two different types, neither of them TOP or BOTTOM. It is asked once, with the lock held."""

    @abstractmethod
    def join(self, a: int, b: int) -> int:
        """The least upper bound of two types."""

    @abstractmethod
    def subsumes(self, general: int, specific: int) -> bool:
        """Whether everything of the specific type is also of the general one."""

    @abstractmethod
    def declared_above(self, type_: int) -> list[int]:
        """The declared types that subsume a type, the more general ones first."""

    @abstractmethod
    def lookup(self, name: str) -> int | None:
        """The type with this declared name."""

    @abstractmethod
    def string(self, text: str) -> int:
        """The type of just this string. Inside `with hierarchy.lender`, its number may be only lent."""

    @abstractmethod
    def text(self, type_: int) -> str | None:
        """The text, if the type is one string."""

    @abstractmethod
    def name(self, type_: int, features: Iterable[int] = (), *, bare: bool = False) -> str:
        """The type in its grammar's notation, less any conjunct that the features imply.

        A `bare` name doesn't say which language it belongs to.
        """

    @abstractmethod
    def names(self) -> list[str]:
        """The declared names, in their order."""

    @abstractmethod
    def spell(self, name: str) -> str:
        """A declared name as a term writes it."""

    def unspell(self, written: str) -> str:
        """The name that a term means by this."""
        return written

    # These four also take a GLB type's name, as `glb_name` gives it.

    @abstractmethod
    def parents(self, name: str) -> list[str]:
        """The names that the grammar puts directly above this one."""

    @abstractmethod
    def dimensions(self, name: str) -> list[list[str]]:
        """The children, one list for each way in which the type is divided."""

    @abstractmethod
    def introduces(self, name: str) -> list[int]:
        """The features declared on this very type."""

    @abstractmethod
    def location(self, name: str) -> Location | None:
        """Where a name is declared, unless it is built in."""

    @abstractmethod
    def why_disjoint(self, a: int, b: int) -> list[Diagnostic]:
        """The source lines that keep two types apart."""

    @abstractmethod
    def fingerprint(self, type_: int) -> int:
        """A hash that is the same in every load of the grammar in this process."""

    @abstractmethod
    def export(self, type_: int) -> ExportedType:
        """The type without its number, in a form that any load of the same grammar can restore."""

    @abstractmethod
    def restore(self, exported: ExportedType) -> int:
        """The type that `export` gave this form, in this load of the grammar or in another."""

    def constant(self, type_: int) -> int:
        """The constant that the type lies under, or BOTTOM."""
        return BOTTOM
