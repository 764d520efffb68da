"""For a listing of LOGON rules: those that have a predicate, and each one's parts with their variables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache

from hierarchies.internal import TOP
from tfs.mrs.canonical import plain_predicate
from tfs.mrs.logon import (
    REGEX_MARK,
    Constant,
    Description,
    LogonPart,
    LogonPattern,
    LogonRule,
    LogonRuleSet,
    RelationOverride,
)
from transfer._compiled_rule import CompiledRule
from transfer._logon.grammar import LogonGrammar
from transfer._logon.listing import originals


def rules_with(grammar: LogonGrammar, predicate: str) -> list[int]:
    """Those that name it in any part, and then those that take it by a more general type or a regular expression."""
    values = grammar.rules.values
    lattice = values.lattice
    wanted = _plain(grammar, predicate)
    type_ = lattice.lookup(f"{wanted}_rel") or lattice.lookup(wanted)

    @cache
    def is_named(constant: Constant) -> bool:
        if _plain(grammar, values.name(constant)) == wanted:
            return True
        return isinstance(constant, int) and type_ is not None and lattice.subsumes(type_, constant)

    @cache
    def is_covered(constant: Constant) -> bool:
        if isinstance(constant, int):
            return type_ is not None and constant not in values.vague and lattice.subsumes(constant, type_)
        spellings = [f"{prefix}{wanted}{suffix}" for prefix in {"", grammar.prefix} for suffix in ("", "_rel")]
        return constant.startswith(REGEX_MARK) and any(values.fits(constant, each) for each in spellings)

    naming, general = [], []
    for number, (taken, others) in enumerate(grammar.rules.predicates()):
        if any(map(is_named, taken + others)):
            naming.append(number)
        elif any(map(is_covered, taken)):
            general.append(number)
    return naming + general if naming or type_ else []  # an expression covers any misspelling too


def predicate_names(grammar: LogonGrammar) -> set[str]:
    constants = {predicate for taken, others in grammar.rules.predicates() for predicate in taken + others}
    return {_plain(grammar, grammar.rules.values.name(each)) for each in constants}


def _plain(grammar: LogonGrammar, predicate: str) -> str:
    return plain_predicate(grammar.unprefixed(predicate.strip('"')))


def parts_of(rules: LogonRuleSet, number: int, _listed: CompiledRule) -> list[str]:
    """A line for each part, in the manner of an MRS: `input: _hon_n(LBL h1, ARG0 x2 [NUM pl])`."""
    return list(_PartWriter(rules, rules.rule(number)).lines())


class _PartWriter:
    """A variable has its sort as its letter, and its properties where it first stands. A shared constant has a tag."""

    def __init__(self, rules: LogonRuleSet, rule: LogonRule) -> None:
        self._rule = rule
        self._values = rules.values
        self._numbers: dict[int, int] = {}  # the variables are numbered as they are met
        self._originals = originals(rule)
        self._tags = self._shared_constants()

    def _shared_constants(self) -> dict[int, str]:
        """Each with its tag. That a copy has its original's goes without saying."""
        rule = self._rule
        patterns = [each for part in (rule.input, rule.context, rule.filter) if part for each in part.relations]
        if rule.output:
            patterns += [each for position, each in enumerate(rule.output.relations) if position not in rule.copies]
        uses = Counter(number for each in patterns for number in (each.predicate, each.carg) if number is not None)
        shared = [number for number, count in uses.items() if count > 1 and self._is_open(rule.constants[number])]
        return {number: f"#{position}" for position, number in enumerate(shared, 1)}

    def _is_open(self, constant: Constant) -> bool:
        """Whether the match may make it more specific."""
        return isinstance(constant, int) or constant.startswith(REGEX_MARK)

    def lines(self) -> Iterator[str]:
        rule = self._rule
        for name, part in [("input", rule.input), ("if", rule.context), ("unless", rule.filter)]:
            if part and (members := self._members(part, [])):
                yield f"{name}: {', '.join(members)}"
        if rule.output and (members := self._members(rule.output, rule.overrides)):
            yield f"output: {', '.join(members)}"

    def _members(self, part: LogonPart, overrides: list[RelationOverride]) -> list[str]:
        members = []
        for name, variable in [("top", part.hook_top), ("index", part.hook_index)]:
            if variable is not None and self._is_used_elsewhere(variable):
                members.append(f"{name} {self._variable(variable)}")
        for position, pattern in enumerate(part.relations):
            override = overrides[position] if position < len(overrides) else None
            if part is self._rule.output and position in self._originals:
                members.append(self._copy(self._originals[position], pattern, override))
            else:
                members.append(self._relation(pattern, override))
        members += [f"{self._variable(high)} qeq {self._variable(low)}" for high, low in part.qeqs]
        for each in part.constraints:
            members.append(f"{self._variable(each.left)} {self._constant(each.kind)} {self._variable(each.right)}")
        return members

    def _is_used_elsewhere(self, variable: int) -> bool:
        """A top or an index that a rule merely hands on is left out."""
        rule = self._rule
        parts = [part for part in (rule.input, rule.context, rule.filter, rule.output) if part]
        in_roles = any(variable == each for part in parts for pattern in part.relations for _, each in pattern.roles)
        return in_roles or any(variable in qeq for part in parts for qeq in part.qeqs)

    def _copy(self, original: LogonPattern, pattern: LogonPattern, override: RelationOverride | None) -> str:
        """It has the original's roles, whatever the rule gives for them, and any further ones."""
        further = [(role, each) for role, each in pattern.roles if role not in dict(original.roles)]
        return f"copy of {self._relation(original._replace(roles=(*original.roles, *further)), override)}"

    def _relation(self, pattern: LogonPattern, override: RelationOverride | None) -> str:
        values = self._values
        predicate = self._constant(pattern.predicate)
        carg = self._carg(None if pattern.carg is None else self._rule.constants[pattern.carg])
        if pattern.carg in self._tags:
            carg = f"{self._tags[pattern.carg]} {carg}".rstrip()
        written = {}
        if override:
            predicate = values.name(override.predicate) if override.predicate else predicate
            carg = self._carg(override.carg) or carg
            written = {role: self._properties(each.written) for role, each in override.roles.items()}
        roles = [f"{role} {self._variable(each)}{written.get(role, '')}" for role, each in pattern.roles]
        if carg:
            roles.append(f"CARG {carg}")
        return f"{predicate}({', '.join(roles)})"

    def _carg(self, constant: Constant | None) -> str:
        """Nothing, if it says nothing."""
        if constant is None or constant in self._values.vague:
            return ""
        return f'"{constant}"' if isinstance(constant, str) else self._values.name(constant)

    def _constant(self, number: int | None) -> str:
        name = self._values.name(TOP if number is None else self._rule.constants[number])
        return f"{self._tags[number]} {name}" if number in self._tags else name

    def _variable(self, number: int) -> str:
        description, flag, property_flags = self._rule.variables[number]
        is_new = number not in self._numbers
        position = self._numbers.setdefault(number, len(self._numbers) + 1)
        name = f"{self._values.sorts.letter(description.sort) or 'u'}{position}"
        if not is_new:
            return name
        return name + (f" ({flag})" if flag else "") + self._properties(description, property_flags)

    def _properties(self, description: Description, flags: Mapping[str, str] | None = None) -> str:
        """Those that say more than their declarations, or that FLAGS tests."""
        values = self._values
        said = []
        for path, value in description.properties.items():
            flag = f" ({flags[path]})" if flags and path in flags else ""
            if flag or not values.subsumes(value, values.paths.vacuous(path)):
                said.append(f"{path} {values.name(value)}{flag}")
        return f" [{', '.join(said)}]" if said else ""
