"""What rules and MRSs say of variables and of constants, and how two such statements combine.

A variable's *description* is its sort and its properties: `x [ NUM pl ]`. It is flat, with a nested property under its
path, so unifying two takes one meet for the sorts and one for each property. A grammar meets the same few descriptions
over and over. They are therefore interned (hash-consed): equal ones are one object, and each operation on them is
worked out once.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal
from weakref import WeakValueDictionary

from hierarchies.internal import TOP
from tfs.internal.tdl import TdlCore
from tfs.mrs.geometry import Geometry
from tfs.mrs.logon._constants import Constant, meet, subsumes
from tfs.mrs.logon._dialect import dialect_of
from tfs.mrs.logon._properties import Properties, PropertyPaths, is_nested, is_within
from tfs.mrs.logon._sorts import Sorts
from tfs_base.memo import Memo

if TYPE_CHECKING:
    from regex import Pattern

Flag = Literal["EQUAL", "SUBSUME"]  # the lists under FLAGS, which ask for more than that two types meet

REGEX_MARK = "~"  # a rule's string that starts with this is a regular expression

_Content = tuple[Constant, frozenset[tuple[str, Constant]]]


class Description:
    """A sort and properties. Only `Values.describe` makes one, and it never changes.

    The sort is a type, except on the far side of a VPM, where it may be a letter that the grammar lacks.
    """

    __slots__ = (
        "__weakref__",
        "ditched",
        "implied",
        "meets",
        "nested",
        "properties",
        "sort",
        "spelt",
        "without_scratch",
    )

    def __init__(self, sort: Constant, properties: Properties, ditched: bool) -> None:
        self.sort = sort
        self.properties = properties
        self.nested = is_nested(properties)
        self.ditched = ditched  # it has `DITCH +`, so roles that hold the variable are to be dropped

        # What `Values` has worked out so far
        self.meets: dict[Description, Description | None] = {}
        self.implied: Properties | None = None
        self.without_scratch: Description | None = None
        self.spelt: dict[str, str] | None = None


class Values:
    """The descriptions and constants of one grammar."""

    def __init__(self, core: TdlCore, geometry: Geometry) -> None:
        self.lattice = lattice = core.hierarchy
        self.sorts = Sorts(lattice, geometry.variable_type)
        self.dialect = dialect_of(core, self.sorts)
        self.paths = PropertyPaths(core, geometry.skolem_features)
        self.vague = {TOP}  # the types that say nothing about a predicate or a CARG
        for name in ("predsort", "string"):
            if type_ := lattice.lookup(name):
                self.vague.add(type_)
        self._descriptions: dict[_Content, Description] = {}
        self._with_strings: WeakValueDictionary[_Content, Description] = WeakValueDictionary()  # of these, no end
        self._inputs: Memo[Description, Description] = Memo()
        self._overridden: Memo[tuple[Description, Description, Description], Description] = Memo()
        self._shared: Memo[tuple[Description, str, Description, str], Description] = Memo()
        self._fits: Memo[tuple[Constant, Constant], bool] = Memo()
        self._regexes: dict[tuple[str, bool], Pattern[str]] = {}

    # Types and their names

    def type(self, name: str) -> Constant:
        """A property's value. One that the grammar lacks is a string, which meets little."""
        return self.lattice.lookup(name) or name

    def predicate_type(self, name: str) -> int | None:
        """The type that a predicate names, with or without its `_rel`, if a relation can have it as its PRED."""
        for spelling in (name, name.lower().removesuffix("_rel")):
            type_ = self.lattice.lookup(spelling)
            if type_ and type_ not in self.vague and self.lattice.subsumes(self.paths.vacuous("PRED"), type_):
                return type_
        return None

    def name(self, value: Constant) -> str:
        """A string or a type as an MRS writes it: without quotes or spaces."""
        if isinstance(value, str):
            return str(value)
        return self.lattice.name(value).replace(" ", "")

    def subsumes(self, general: Constant, specific: Constant) -> bool:
        return subsumes(self.lattice, general, specific)

    def compatible(self, a: Constant, b: Constant) -> bool:
        return meet(self.lattice, a, b) is not None

    def passes(self, flag: Flag, wanted: Constant, found: Constant) -> bool:
        """Whether the MRS's type is the rule's or, under SUBSUME, a lower one."""
        return wanted == found or (flag == "SUBSUME" and self.subsumes(wanted, found))

    def could_have(self, roles: Iterable[str], role: str) -> bool:
        """Whether any type has a role together with some others."""
        type_ = self.paths.introducer(role)
        for other in roles:
            type_ = self.lattice.meet(type_, self.paths.introducer(other))
            if not type_:
                return False
        return True

    # Descriptions

    def describe(self, sort: Constant, properties: Properties) -> Description:
        """The one description with this sort and these properties."""
        known = self._descriptions.get((sort, frozenset(properties.items())))
        return known or self._intern(sort, self.paths.tidied(properties))

    def _intern(self, sort: Constant, properties: Properties) -> Description:
        has_strings = any(isinstance(value, str) for value in (sort, *properties.values()))
        table = self._with_strings if has_strings else self._descriptions
        ditched = "DITCH" in properties and properties["DITCH"] == self.lattice.lookup("+")
        with self.lattice.lock:  # threads must agree on one
            return table.setdefault((sort, frozenset(properties.items())), Description(sort, properties, ditched))

    def of_input(self, description: Description) -> Description:
        """What an input says of a variable, with the grammar's type in place of its letter."""
        known = self._inputs.get(description)
        if known is not None:
            return known
        sort = self.sorts.of_input(description.sort)
        properties = description.properties
        if self.dialect.is_ace:
            sort, properties = self.paths.well_formed(sort, properties)
        return self._inputs.keep(description, self.describe(sort, properties))

    def spelt(self, description: Description) -> dict[str, str]:
        """Its properties with their values by name."""
        if description.spelt is None:
            description.spelt = {name: self.name(value) for name, value in description.properties.items()}
        return description.spelt

    def value_of(self, description: Description, path: str) -> Constant | None:
        """A property's value, whether it is given or follows from those above or below it."""
        if description.nested or "." in path:
            return self._implied(description).get(path)
        return description.properties.get(path)

    def _implied(self, description: Description) -> Properties:
        if description.implied is None:
            description.implied = self.paths.implied(description.properties) or description.properties
        return description.implied

    def meet(self, a: Description, b: Description) -> Description | None:
        """Unify two descriptions. A property that only one has is kept, whether or not it suits the sort."""
        if b not in a.meets:
            a.meets[b] = self._meet(a, b.sort, b.properties)
        return a.meets[b]

    def _meet(self, a: Description, other_sort: Constant, other_properties: Properties) -> Description | None:
        sort = meet(self.lattice, a.sort, other_sort)
        if sort is None:
            return None
        properties = dict(a.properties)
        for name, value in other_properties.items():
            both = meet(self.lattice, properties.get(name, TOP), value)
            if both is None:
                return None
            properties[name] = both
        implied = self.paths.implied
        if is_nested(properties) and implied(properties) is None and implied(a.properties) is not None:
            return None
        return self.describe(sort, properties)

    def sharing(self, target: Description, path: str, source: Description, source_path: str) -> Description | None:
        """The target, with all that the source has at its path unified in at `path`."""
        key = target, path, source, source_path
        known = self._shared.get(key)
        if known is not None:
            return known
        moved = {}
        for name, value in self._implied(source).items():
            if is_within(name, source_path):
                moved[path + name.removeprefix(source_path)] = value
        new = self._meet(target, TOP, moved)
        return new and self._shared.keep(key, new)

    def overridden(self, old: Description, vacuous: Description, written: Description) -> Description:
        """Written properties replace the old ones, and vacuous ones only fill gaps."""
        key = old, vacuous, written
        new = self._overridden.get(key)
        if new is None:
            properties = vacuous.properties | self.paths.overridden(old.properties, written.properties)
            new = self._overridden.keep(key, self.describe(self._overridden_sort(old, written), properties))
        return new

    def _overridden_sort(self, old: Description, written: Description) -> Constant:
        return written.sort if self.dialect.is_ace and written.sort != TOP else old.sort

    def without_scratch(self, old: Description) -> Description:
        """SCRATCH is a rule's own working space, and doesn't outlast the rule."""
        if old.without_scratch is None:
            kept = {name: value for name, value in old.properties.items() if not is_within(name, "SCRATCH")}
            old.without_scratch = self.describe(old.sort, kept)
        return old.without_scratch

    # Constants

    def regex(self, expression: str, any_case: bool = False) -> Pattern[str]:
        """A rule's `"~..."`, compiled. The `regex` package can be given a time limit, which `re` can't."""
        import regex  # slow to import, and only some grammars need it

        if (expression, any_case) not in self._regexes:
            flags = regex.V0 | (regex.IGNORECASE if any_case else 0)  # importing `delphin.repp` makes V1 the default
            self._regexes[expression, any_case] = regex.compile(expression.removeprefix(REGEX_MARK), flags)
        return self._regexes[expression, any_case]

    def agree(self, a: Constant, b: Constant) -> bool:
        """Whether two constants of an MRS can share a tag. Neither is ever a regular expression."""
        if isinstance(a, str) and isinstance(b, str):
            return a.lower() == b.lower()
        return self.compatible(a, b)

    def fits(self, wanted: Constant, found: Constant) -> bool:
        """Whether a rule's constant matches an MRS's.

        A regular expression heeds case here, though not in the index of predicates. It may raise `TimeoutError`.
        """
        if isinstance(wanted, str) and isinstance(found, str) and not wanted.startswith(REGEX_MARK):
            return wanted == found or wanted.lower() == found.lower()
        key = wanted, found
        known = self._fits.get(key)
        if known is None:
            return self._fits.keep(key, self._fits_by_regex_or_type(wanted, found))
        return known

    def _fits_by_regex_or_type(self, wanted: Constant, found: Constant) -> bool:
        if isinstance(wanted, str) and wanted.startswith(REGEX_MARK):
            seconds = self.lattice.limits.regex_milliseconds / 1000
            return self.regex(wanted).search(self.name(found), timeout=seconds) is not None
        return self.compatible(wanted, found)
