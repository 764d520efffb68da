"""All the rules of a grammar: compiled or recalled from the cache, indexed, and each made ready when first needed."""

from __future__ import annotations

import marshal
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from tfs import FeatureStructure
from tfs.internal.tdl import CACHED_FROM, InstanceList, TdlCore, filled_in
from tfs.mrs.geometry import Geometry
from tfs.mrs.logon._compile import compile_rules
from tfs.mrs.logon._constants import Constant
from tfs.mrs.logon._index import IndexBuilder, PredicateIndex, StoredIndex
from tfs.mrs.logon._keys import key_of
from tfs.mrs.logon._match import LogonMatch
from tfs.mrs.logon._mrs import WorkingMrs, WorkingRelation
from tfs.mrs.logon._read_shape import rule_body, rule_overrides
from tfs.mrs.logon._rewrite import Rewriting
from tfs.mrs.logon._rule import LogonRule
from tfs.mrs.logon._shape import Exported, PartShape, RuleShape
from tfs.mrs.logon._values import Values
from tfs_base.cache import recall, remember
from tfs_base.errors import Diagnostic, GrammarError, LimitError, Location, in_order
from tfs_base.limits import exceeded

_CACHE_KIND = "logon"


class _StoredRules(NamedTuple):
    """`CompiledShapes`, with each shape marshalled by itself so that a second start reads only those that it uses."""

    shapes: list[bytes]
    shape_numbers: list[int]
    strings: list[tuple[str, ...]]


class RulePredicates(NamedTuple):
    taken: list[Constant]  # those of its INPUT
    others: list[Constant]


def _predicates_in(shape: RuleShape, *parts: PartShape | None) -> list[Exported]:
    numbers = [pattern["predicate"] for part in parts if part for pattern in part["relations"]]
    return [shape["constants"][number] for number in numbers if number is not None]


def _written_predicates(shape: RuleShape) -> tuple[list[Exported], list[Exported]]:
    """As in `RulePredicates`."""
    overriding = [each["predicate"] for each in shape["overrides"] if each["predicate"] is not None]
    others = _predicates_in(shape, shape["context"], shape["filter"], shape["output"])
    return _predicates_in(shape, shape["input"]), others + overriding


class LogonRuleSet:
    """Rule `n` is the `n`th of some instances, by default the grammar's. `geometry` names the features of its MRSs."""

    def __init__(self, core: TdlCore, geometry: Geometry, instances: InstanceList | None = None) -> None:
        self.core = core
        self._instances = instances or InstanceList(core.program.instances)
        self.geometry = geometry
        self.values = Values(core, geometry)
        self._stored, stored_index = self._compile() if instances else self._recall_or_compile()
        self.index = PredicateIndex(stored_index, self.values, self._too_slow)
        self._shapes: dict[int, RuleShape] = {}
        self._rules: dict[int, LogonRule] = {}

    # Loading

    def _recall_or_compile(self) -> tuple[_StoredRules, StoredIndex]:
        core = self.core
        cached = recall(_CACHE_KIND, core.name, core.files)
        if cached is not None:
            plain_rules, plain_index = cached
            return _StoredRules(*plain_rules), StoredIndex(*plain_index)
        rules, index = self._compile()
        if core.files.size() > CACHED_FROM:
            remember(_CACHE_KIND, core.name, core.files, (tuple(rules), tuple(index)))
        return rules, index

    def _compile(self) -> tuple[_StoredRules, StoredIndex]:
        compiled = compile_rules(self.core, self.geometry, self._instances)
        builder = IndexBuilder()
        for shape_number, strings in zip(compiled.shape_numbers, compiled.strings, strict=True):
            builder.add(compiled.shapes[shape_number], strings)
        self._check_expressions(builder.expressions)
        shapes = [marshal.dumps(shape) for shape in compiled.shapes]  # type: ignore[arg-type]  # a TypedDict is a dict
        return _StoredRules(shapes, compiled.shape_numbers, compiled.strings), builder.finish()

    def _check_expressions(self, expressions: dict[str, int]) -> None:
        errors: list[Diagnostic] = []
        for expression, number in expressions.items():
            try:
                self.values.regex(expression)
            except Exception as error:  # `regex` raises its own error, and others on absurd patterns
                errors.append(self.location(number).error(f'"{expression}" is no regular expression: {error}'))
        if errors:
            raise GrammarError(in_order(errors))

    # Single rules

    def __len__(self) -> int:
        return len(self._stored.shape_numbers)

    def rule(self, number: int) -> LogonRule:
        rule = self._rules.get(number)
        if rule is None:
            name, _ = self._instances.packed[number]
            rule = LogonRule(number, name, self._shape_of(number), self._stored.strings[number], self.values)
            self._rules[number] = rule
        return rule

    def _shape_of(self, number: int) -> RuleShape:
        shape_number = self._stored.shape_numbers[number]
        if shape_number not in self._shapes:
            self._shapes[shape_number] = marshal.loads(self._stored.shapes[shape_number])
        return self._shapes[shape_number]

    def numbers_named(self, name: str) -> list[int]:
        """Several rules may have one name."""
        return [number for number, (each, _) in enumerate(self._instances.packed) if each == name]

    def numbers_taking(self, relation: WorkingRelation) -> tuple[list[int], list[int]]:
        """The rules whose INPUT has a relation's predicate, and those with a type or an expression that covers it."""
        by_name: dict[int, None] = {}
        in_general: dict[int, None] = {}
        for number, strings in enumerate(self._stored.strings):
            shape = self._shape_of(number)
            for pattern in shape["input"]["relations"] if shape["input"] else ():
                if pattern["predicate"] is not None:
                    key = key_of(filled_in(shape["constants"][pattern["predicate"]], strings))
                    if key in relation.keys:
                        (by_name if key in self.index.named else in_general)[number] = None
        return list(by_name), list(in_general)

    def predicates(self) -> Iterator[RulePredicates]:
        """Those of each rule. No rule is made ready for this."""
        restore = cache(self.values.lattice.restore)

        def constants(written: list[Exported], strings: tuple[str, ...]) -> list[Constant]:
            return [filled_in(each, strings) if isinstance(each, str) else restore(each) for each in written]

        by_shape: dict[int, tuple[list[Exported], list[Exported]]] = {}
        for number, (shape, strings) in enumerate(zip(self._stored.shape_numbers, self._stored.strings, strict=True)):
            if shape not in by_shape:
                by_shape[shape] = _written_predicates(self._shape_of(number))
            taken, others = by_shape[shape]
            yield RulePredicates(constants(taken, strings), constants(others, strings))

    def location(self, number: int) -> Location:
        return self.core.place(self._instances.bodies(number)[0])

    def cited(self, rule: LogonRule) -> str:
        """A rule as a message names it."""
        return f"{rule.name} ({self.location(rule.number)})"

    def body(self, rule: LogonRule) -> FeatureStructure:
        """A rule's structure, without what its own text writes under OUTPUT."""
        return rule_body(self.core, self.geometry, self.values, rule.name, self._instances.bodies(rule.number))

    def overrides(self, rule: LogonRule) -> FeatureStructure:
        """What its own text writes under OUTPUT."""
        return rule_overrides(self.core, self.geometry, self.values, rule.name, self._instances.bodies(rule.number))

    # Using them

    def candidates(self, mrs: WorkingMrs) -> list[int]:
        """The numbers of the rules that may match, in order."""
        return self.index.candidates(mrs)

    def apply(self, rule: LogonRule, mrs: WorkingMrs, match: LogonMatch) -> WorkingMrs:
        """The MRS after one match. The relations that are left keep their order, and those of OUTPUT follow."""
        return Rewriting(rule, mrs, match, self.values, self.index).result(self.geometry.label)

    def timed_out(self, rule: LogonRule) -> LimitError:
        """The error for a `TimeoutError` that arose in matching a rule."""
        culprit = f"an expression of the rule {self.cited(rule)} takes too long"
        return exceeded(self.core.limits, "regex_milliseconds", culprit)

    def _too_slow(self, expression: str) -> LimitError:
        """The error names the first rule that has the expression."""
        rule = self.rule(next(number for number in range(len(self)) if self._has_string(number, expression)))
        culprit = f'the expression "{expression}" of the rule {self.cited(rule)} takes too long'
        return exceeded(self.core.limits, "regex_milliseconds", culprit)

    def _has_string(self, number: int, string: str) -> bool:
        return string in self._stored.strings[number] or string in self._shape_of(number)["constants"]
