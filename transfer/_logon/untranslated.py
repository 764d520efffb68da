"""The account of a relation in the best reading: which rules took it, and how near the others came."""

from __future__ import annotations

from collections.abc import Iterator

from tfs.mrs.logon import (
    LogonDiagnosis,
    LogonPattern,
    LogonRule,
    MrsConversion,
    RuleUse,
    Subject,
    WorkingMrs,
    WorkingRelation,
)
from tfs_base.text import printable
from transfer._engine import Absence, Account
from transfer._logon.grammar import LogonGrammar
from transfer._logon.why import first_reading_using, histories_of
from transfer._untranslated import EXAMINED_RULES, SHOWN_RULES, Attempt, is_called, nearest_attempts, with_near_names

_EXPLAINED_RELATIONS = 10


def relation_account(grammar: LogonGrammar, name: str, source: MrsConversion) -> Account | Absence:
    """It tells of the relations that a name picks out, with the input's prefix or without."""
    return _RelationAccount(grammar, name, source).told()


class _RelationAccount:
    def __init__(self, grammar: LogonGrammar, name: str, source: MrsConversion) -> None:
        self._grammar = grammar
        self._rules = grammar.rules
        self._name = name
        self._source = source
        self._histories, self._failure = histories_of(grammar, source)
        self._best = self._histories[0] if self._histories else []

    def told(self) -> Account | Absence:
        final = self._best[-1].after if self._best else self._source.start
        lines = [line for use in self._best for line in self._taken(use)]
        named = [relation for relation in final.relations if self._is_named(final, relation)]
        left = [relation for relation in named if self._is_untranslated(relation)]
        if not lines and not left:
            return Absence([self._grammar.unprefixed(self._predicate(each)) for each in self._source.start.relations])
        verdict = "is untranslated" if self._histories else "in the input as it came"
        for relation in left[:_EXPLAINED_RELATIONS]:
            lines.append(f"{self._source.spell(final, relation)} {verdict}:")
            lines += [f"  {line}" for line in self._reasons(relation)]
        if len(left) > _EXPLAINED_RELATIONS:
            lines.append(f"and {len(left) - _EXPLAINED_RELATIONS} more like these")
        return Account(not left, "\n".join(map(printable, self._failure + lines)))

    def _predicate(self, relation: WorkingRelation) -> str:
        return self._rules.values.name(relation.predicate)

    def _is_named(self, mrs: WorkingMrs, relation: WorkingRelation) -> bool:
        spelt, predicate = self._source.spell(mrs, relation), self._predicate(relation)
        unprefixed = spelt.replace(predicate, self._grammar.unprefixed(predicate), 1)
        return is_called(self._name, spelt) or is_called(self._name, unprefixed)

    def _is_untranslated(self, relation: WorkingRelation) -> bool:
        """Whether it still has the input's prefix or, in a grammar without one, the predicate that it came with."""
        predicate = self._predicate(relation)
        if self._grammar.prefix:
            return self._grammar.unprefixed(predicate) != predicate
        return any(_is_same(each, relation) for each in self._source.start.relations)

    def _taken(self, use: RuleUse) -> Iterator[str]:
        """Nothing is said of a rule that only hands the relation on."""
        for relation in use.removed():
            if self._is_named(use.before, relation) and not self._is_handed_on(relation, use):
                spelt = self._source.spell(use.before, relation)
                gave = ", ".join(self._source.spell(use.after, each) for each in use.added()) or "nothing"
                yield f"{spelt} is taken by {self._rules.cited(use.rule)}, which gives {gave}"

    def _is_handed_on(self, relation: WorkingRelation, use: RuleUse) -> bool:
        return self._is_untranslated(relation) and any(_is_same(each, relation) for each in use.added())

    def _reasons(self, relation: WorkingRelation) -> list[str]:
        """The rules that name the predicate matter most. Failing those come the ones that cover many, if few do."""
        by_name, in_general = self._rules.numbers_taking(relation)
        lines = []
        if not by_name:
            predicate = self._predicate(relation)
            known = [self._grammar.unprefixed(each) for each in self._rules.index.named]
            problem = f"no rule has {predicate} in its INPUT"
            lines.append(with_near_names(problem, self._grammar.unprefixed(predicate), known))
            if len(in_general) > SHOWN_RULES:
                return [*lines, f"{len(in_general)} rules cover it by a type or an expression, and none translates it"]
        numbers = by_name or in_general
        used = {use.rule.number for use in self._best if any(_is_same(each, relation) for each in use.removed())}
        rules = [self._rules.rule(number) for number in numbers[:EXAMINED_RULES] if number not in used]
        attempts = [attempt for rule in rules for attempt in self._attempts(rule, relation)]
        lines += nearest_attempts(attempts, len(numbers[EXAMINED_RULES:]))
        return lines or ["each rule that takes it gives it back"]

    def _attempts(self, rule: LogonRule, relation: WorkingRelation) -> Iterator[Attempt]:
        """One for each of the rule's relations that could take it, on the MRS as it was at the rule's turn."""
        title = self._rules.cited(rule)
        earlier = [use for use in self._best if use.rule.number <= rule.number]
        mrs = earlier[-1].after if earlier else self._source.start
        positions = [position for position, each in enumerate(mrs.relations) if each is relation]
        positions += [position for position, each in enumerate(mrs.relations) if _is_same(each, relation)]
        if not positions:
            yield Attempt((0,), title, ["its turn comes before that of the rule which gives the relation"])
            return
        later = first_reading_using(rule, self._histories) or 1
        for pattern in _patterns_for(rule, relation):
            diagnosis = LogonDiagnosis(self._rules, rule, self._source, earlier, Subject(pattern, positions[0]))
            try:
                reasons = diagnosis.reasons()
            except TimeoutError:
                raise self._rules.timed_out(rule) from None
            if later > 1:
                reasons.append(f"it fires in reading {later}")
            yield Attempt((diagnosis.unmatched_relations(), len(reasons)), title, reasons)


def _patterns_for(rule: LogonRule, relation: WorkingRelation) -> list[LogonPattern]:
    return [pattern for pattern in rule.input.relations if pattern.key in relation.keys] if rule.input else []


def _is_same(one: WorkingRelation, other: WorkingRelation) -> bool:
    """Whether one relation may be a copy of another."""
    return one.original is other.original and one.predicate == other.predicate
