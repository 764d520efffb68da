"""Which of a grammar's rules are worth trying on an MRS.

JaEn has thousands of rules, and few match any one MRS. A rule can only match if the MRS has something for each
relation of its CONTEXT and INPUT, so those relations' keys are what it needs of the inverted index in `tfs_base.index`:

    [ PRED "ja:_inu_n_rel" ]                  "ja:_inu_n_rel"
    [ PRED "~_n_" ]                           "~_n_"
    [ PRED "ja:named_rel", CARG "Kim" ]       the pair of "ja:named_rel" and "kim"

A string is found by a look-up. A regular expression or a type is *general*: it covers many predicates, and must be
tried. Each predicate is tried against all the general ones when it is first seen, and takes those that fit as further
keys. So `ja:_inu_n_rel` has both of the first two keys above, and from then on they are all found by look-ups.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from hierarchies.internal import TOP
from tfs.internal.tdl import filled_in
from tfs.mrs.logon._constants import Constant, TypeName
from tfs.mrs.logon._keys import RelationKey, carg_key, key_of
from tfs.mrs.logon._mrs import WorkingMrs
from tfs.mrs.logon._shape import Exported, RelationShape, RuleShape
from tfs.mrs.logon._values import REGEX_MARK, Values
from tfs_base.errors import LimitError
from tfs_base.index import IndexTables, RuleIndex
from tfs_base.memo import Memo

if TYPE_CHECKING:
    from regex import Pattern

_REMEMBERED_RELATIONS = 20_000


class StoredIndex(NamedTuple):
    """Each field is plain data, for the cache."""

    tables: IndexTables[RelationKey]
    named: set[str]  # the predicates that rules seek by a plain string
    general: list[Exported]  # the types that they seek, and the regular expressions
    cargs: dict[Exported, list[str]]  # for the key of a predicate, the CARGs that are sought with it


class IndexBuilder:
    """Takes the rules in order."""

    def __init__(self) -> None:
        self.expressions: dict[str, int] = {}  # each regular expression, and the last rule that has it
        self._needs: list[set[RelationKey]] = []
        self._named: set[str] = set()
        self._general: dict[Exported, None] = {}
        self._cargs: dict[Exported, list[str]] = {}

    def add(self, shape: RuleShape, strings: tuple[str, ...]) -> None:
        keys = [key_of(filled_in(constant, strings)) for constant in shape["constants"]]
        for key in keys:
            if isinstance(key, str) and key.startswith(REGEX_MARK):
                self.expressions[key] = len(self._needs)
                self._general[key] = None

        needs: set[RelationKey] = set()
        for part in (shape["context"], shape["input"]):
            if part:
                for relation in part["relations"]:
                    self._add_needed(relation, keys, needs)
        self._needs.append(needs)

        # The rule doesn't need what its filter seeks, but the matcher finds that by its key too.
        if shape["filter"]:
            for relation in shape["filter"]["relations"]:
                if relation["predicate"] is not None:
                    self._add_predicate(keys[relation["predicate"]])

    def _add_needed(self, relation: RelationShape, keys: list[Exported], needs: set[RelationKey]) -> None:
        if relation["predicate"] is None:
            return
        predicate = keys[relation["predicate"]]
        self._add_predicate(predicate)
        carg = None if relation["carg"] is None else keys[relation["carg"]]
        if isinstance(carg, str) and not carg.startswith(REGEX_MARK):
            needs.add(carg_key(predicate, carg))
            self._cargs.setdefault(predicate, []).append(carg)
        else:
            needs.add(predicate)

    def _add_predicate(self, key: Exported) -> None:
        if isinstance(key, str) and not key.startswith(REGEX_MARK):
            self._named.add(key)
        else:
            self._general[key] = None

    def finish(self) -> StoredIndex:
        return StoredIndex(RuleIndex(self._needs).tables(), self._named, list(self._general), self._cargs)


class PredicateIndex:
    """`too_slow` makes the error for a regular expression that runs out of time."""

    def __init__(self, stored: StoredIndex, values: Values, too_slow: Callable[[str], LimitError]) -> None:
        self.named = stored.named
        self._rules = RuleIndex.from_tables(stored.tables)
        self._cargs = stored.cargs
        self._general: dict[Exported, Constant] = {
            key: key if isinstance(key, str) else values.lattice.restore(key) for key in stored.general
        }
        self._values = values
        self._too_slow = too_slow
        self._keys: Memo[tuple[Constant, Constant | None], frozenset[RelationKey]] = Memo(_REMEMBERED_RELATIONS)
        self._found_expressions: Memo[str, list[str]] = Memo(_REMEMBERED_RELATIONS)

    def candidates(self, mrs: WorkingMrs) -> list[int]:
        return self._rules.candidates(mrs.positions().keys())

    def keys(self, predicate: Constant, carg: Constant | None) -> frozenset[RelationKey]:
        """The keys of a relation in an MRS."""
        if type(predicate) is TypeName:
            return self.keys(str(predicate), carg) | self.keys(self._values.predicate_type(predicate) or TOP, carg)
        keys = self._keys.get((predicate, carg))
        if keys is None:
            return self._keys.keep((predicate, carg), self._find_keys(predicate, carg))
        return keys

    def _find_keys(self, predicate: Constant, carg: Constant | None) -> frozenset[RelationKey]:
        general = self._general_keys(predicate)
        keys: list[RelationKey] = [TOP]  # the key of a rule's relation that has no predicate
        keys += [self._general[key] for key in general]
        for key in [*self._string_keys(predicate), *general]:
            keys.append(key)
            if key not in self._cargs:
                continue
            if isinstance(carg, str):
                keys.append(carg_key(key, carg.lower()))
            else:  # without a CARG of its own, it fits any
                keys += [carg_key(key, sought) for sought in self._cargs[key]]
        return frozenset(keys)

    def _string_keys(self, predicate: Constant) -> list[str]:
        if isinstance(predicate, str):
            return [predicate.lower()]
        if predicate in self._values.vague:
            return list(self.named)
        return []

    def _general_keys(self, predicate: Constant) -> list[Exported]:
        """Any string meets the types that all strings do."""
        types = self._type_keys(predicate) if isinstance(predicate, int) else self._type_keys_of_strings
        return [*types, *self._expression_keys(self._values.name(predicate))]

    def _type_keys(self, predicate: Constant) -> list[Exported]:
        compatible = self._values.compatible
        return [key for key, type_ in self._general.items() if isinstance(type_, int) and compatible(type_, predicate)]

    @cached_property
    def _type_keys_of_strings(self) -> list[Exported]:
        return self._type_keys("")

    def _expression_keys(self, predicate: str) -> list[str]:
        """A predicate that names a type asks twice, once as the string and once as the type."""
        keys = self._found_expressions.get(predicate)
        if keys is not None:
            return keys
        keys = []
        seconds = self._values.lattice.limits.regex_milliseconds / 1000
        for expression, pattern in self._expressions.items():
            try:
                if pattern.search(predicate, timeout=seconds):
                    keys.append(expression)
            except TimeoutError:
                raise self._too_slow(expression) from None
        return self._found_expressions.keep(predicate, keys)

    @cached_property
    def _expressions(self) -> dict[str, Pattern[str]]:
        return {key: self._values.regex(key, any_case=True) for key in self._general if isinstance(key, str)}
