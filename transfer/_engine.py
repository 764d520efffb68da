"""What `Transfer` asks of an engine. There are two: one for native rules, and one for LOGON's."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import NamedTuple, Protocol, TypedDict

from delphin.mrs import MRS

import tfs
from tfs.internal import Core
from tfs.mrs.canonical import canonical, canonical_mrs, mrs_facts
from tfs.mrs.codecs import Item
from tfs.mrs.geometry import MrsStructure
from tfs.mrs.inputs import Input, checked_input
from tfs_base.arguments import ArgumentError, expect
from tfs_base.errors import NotFoundError
from tfs_base.registry import Registry
from tfs_base.suggestions import suggestion, unknown
from transfer._compiled_rule import CompiledRule
from transfer._inputs import as_mrs, item_as_mrs
from transfer._records import Assumption, Origin, Step

STRATEGIES = ("specific", "all")

Evaluator = Callable[[Assumption], bool | None]
Context = Iterable[str | tfs.FeatureStructure] | tfs.FeatureStructure
Calls = Mapping[str, Callable[..., object]]


class ReadingOptions(TypedDict, total=False):
    """The keywords of `Transfer.readings`, for the methods that pass them on."""

    strategy: str
    context: Context
    evaluate: Evaluator | None
    calls: Calls | None


class Request(NamedTuple):
    """The options of `Transfer.readings`, checked."""

    strategy: str
    context: list[str | tfs.FeatureStructure]
    evaluate: Evaluator | None
    calls: Calls


def request_for(
    *,
    strategy: str = "specific",
    context: Context = (),
    evaluate: Evaluator | None = None,
    calls: Calls | None = None,
    **others: object,
) -> Request:
    for name in others:
        hint = suggestion(name, Request._fields) or f"the options are {', '.join(Request._fields)}"
        raise ArgumentError(f"there is no option {name}; {hint}")
    if evaluate and not callable(evaluate):
        raise ArgumentError(f"evaluate must be a function, not {type(evaluate).__name__}")
    if calls:
        expect("calls", calls, Mapping, "a dict of functions")
    if strategy not in STRATEGIES:
        raise tfs.UsageError(f"unknown strategy {strategy!r}; choose one of {', '.join(STRATEGIES)}")
    if isinstance(context, str | tfs.FeatureStructure):
        context = [context]
    expect("context", context or (), Iterable, "a list of terms")
    return Request(strategy, list(context or ()), evaluate, calls or {})


class Details(Protocol):
    """One result of an engine, which a `Reading` shows to users. Each part is worked out when it is asked for."""

    def mrs(self) -> MRS: ...
    def structure(self) -> MrsStructure: ...
    def untranslated(self) -> list[str]: ...
    def steps(self) -> list[Step]: ...
    def assumptions(self) -> Iterable[Assumption]: ...
    def origins(self) -> list[Origin]: ...
    def warnings(self) -> list[str]: ...


class Results(NamedTuple):
    """All that an engine makes of one input."""

    best_first: Iterator[Details]
    dropped_by: Callable[[], list[str]]  # the rules that have dropped a candidate so far


class Account(NamedTuple):
    """The answer to `why`."""

    fired: bool  # in the best reading. Of a relation, that some rule took it there
    story: str


class Absence(NamedTuple):
    """The answer to `why` for a relation that the input lacks."""

    predicates: list[str]  # those that it has


class ListedRule(NamedTuple):
    """A rule in a listing, which may well be cut short before it."""

    rule: Callable[[], CompiledRule]
    details: Callable[[CompiledRule], list[str]]  # the lines under its summary: sorts, conditions and the like


_compiled: Registry[Engine] = Registry()


class Engine(ABC):
    """One grammar's rules, compiled for one direction. A pickle holds the grammar, and compiles them again."""

    notation = "simplemrs"  # of an input whose content doesn't tell
    warnings: tuple[tfs.Diagnostic, ...] = ()  # about what the grammar asks for, and the engine doesn't do
    source_language: str | None = None  # if the grammar names its languages
    target_language: str | None = None

    def __init__(self, core: Core, *direction: Hashable) -> None:
        """`direction` is the further arguments of the subclass's constructor."""
        self.core = core
        self.identity: Hashable = core.identity, direction
        self._direction = direction

    def register(self) -> None:
        """Let pickles of this engine find it. A constructor calls this when it has succeeded."""
        _compiled.add(self.identity, self)

    def checked(self, value: Input | str) -> Input:
        """What a user handed in, as one sound input."""
        return checked_input(value, self.notation, self.core.limits)

    @abstractmethod
    def results(self, source: Input, request: Request) -> Results:
        """A fault in the input or the request is raised at once, and the search starts only on demand."""

    @abstractmethod
    def why(self, rule: str, source: Input, request: Request) -> Account:
        """Why a rule, given by its own name, did or didn't fire."""

    @abstractmethod
    def why_untranslated(self, relation: str, source: Input, request: Request) -> Account | Absence:
        """What became of the relations with a predicate or a label."""

    def neither_rule_nor_relation(self, name: str, predicates: Iterable[str]) -> NotFoundError:
        """The error for a name that `why` can make nothing of, given the input's predicates."""
        hint = suggestion(name, {*predicates, *(rule.name for rule in self.all_rules)})
        message = f"there is no rule {name}, and the input has no such relation"
        return NotFoundError(f"{message}; {hint}" if hint else message)

    # Rules

    @property
    @abstractmethod
    def rules(self) -> list[CompiledRule]:
        """The rules that can fire in this direction, stage by stage."""

    @property
    def all_rules(self) -> list[CompiledRule]:
        """Those too that never fire themselves, or only in another direction."""
        return self.rules

    @abstractmethod
    def listing(self, predicate: str | None) -> list[ListedRule]:
        """The `rules`, or those that have a predicate: first those that name it, then the more general ones."""

    @abstractmethod
    def predicates(self) -> Iterable[str]:
        """Those that are worth suggesting for one that no rule has."""

    def find_rules(self, name: str) -> list[CompiledRule]:
        """The rules with a name or, failing that, at a `file:line`."""
        named = [rule for rule in self.all_rules if rule.name == name]
        return named or [rule for rule in self.all_rules if rule.source == name]

    def rules_named(self, name: str) -> list[CompiledRule]:
        """The same, where there must be at least one."""
        found = self.find_rules(name)
        if not found:
            raise unknown("rule", name, {rule.name for rule in self.all_rules})
        return found

    # The two languages

    def source_structure(self, value: Input | str) -> tfs.FeatureStructure:
        """An input as a structure. Unless an engine says otherwise, the two languages share their names."""
        return self.target_structure(as_mrs(value, self.core.limits)).structure

    @abstractmethod
    def target_structure(self, mrs: MRS) -> MrsStructure:
        """An MRS of the target language as a structure."""

    def target_mrs(self, text: Item | str) -> MRS:
        """Text in the target language, as an MRS."""
        item = self.checked(text)
        assert isinstance(item, Item)
        return item_as_mrs(item, self.core.limits)

    def target_declares(self, mrs: MRS) -> bool:
        """Whether the target language's types are sure to allow all that an MRS says."""
        return False

    def is_false_friend(self, predicate: str) -> bool:
        """Whether a predicate of the source language is spelt like another of the target language."""
        return False

    def target_form(self, mrs: MRS, *, bare: bool = False) -> Hashable:
        """Equal for target MRSs that say the same. If `bare`, variables' sorts and properties don't count."""
        return canonical(mrs_facts(mrs), lambda _: None) if bare else canonical_mrs(mrs)

    def __reduce__(self) -> tuple[Callable[..., Engine], tuple[object, ...]]:
        return _unpickled, (type(self), self.core, self._direction)


def _unpickled(engine_class: type[Engine], core: Core, direction: tuple[Hashable, ...]) -> Engine:
    return _compiled.restore((core.identity, direction), lambda: engine_class(core, *direction))
