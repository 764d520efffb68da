"""LOGON grammars behind the same interface as native ones."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property, partial

from delphin.mrs import MRS

import tfs
from tfs.internal.tdl import TdlCore
from tfs.mrs.codecs import Item
from tfs.mrs.geometry import MrsStructure
from tfs.mrs.inputs import Input
from tfs.mrs.logon import MrsConversion
from tfs_base.errors import UsageError
from tfs_base.limits import exceeded
from transfer._compiled_rule import CompiledRule
from transfer._engine import Absence, Account, Details, Engine, ListedRule, Request, Results
from transfer._inputs import item_as_mrs
from transfer._logon.finding import parts_of, predicate_names, rules_with
from transfer._logon.grammar import LogonGrammar
from transfer._logon.listing import listed_rule
from transfer._logon.results import ranked_results
from transfer._logon.untranslated import relation_account
from transfer._logon.why import account_for


class LogonEngine(Engine):
    def __init__(self, core: TdlCore) -> None:
        super().__init__(core)
        self._grammar = LogonGrammar(core)
        self.warnings = tuple(self._grammar.warnings)
        self.register()

    def results(self, source: Input, request: Request) -> Results:
        if request.context:
            raise UsageError("a LOGON grammar has no use for a context")
        converted = self._converted(source)
        blocked: dict[str, None] = {}

        def best_first() -> Iterator[Details]:
            """A generator, so that the search waits for the first demand."""
            yield from ranked_results(self._grammar, converted, blocked)

        return Results(best_first(), lambda: list(blocked))

    def why(self, rule: str, source: Input, request: Request) -> Account:
        return account_for(self._grammar, rule, self._converted(source))

    def why_untranslated(self, relation: str, source: Input, request: Request) -> Account | Absence:
        return relation_account(self._grammar, relation, self._converted(source))

    def _converted(self, source: Input) -> MrsConversion:
        if isinstance(source, tfs.FeatureStructure) or (isinstance(source, Item) and source.notation == "cuf"):
            raise UsageError("a LOGON grammar takes MRSs, not CUF or structures")
        limits = self.core.limits
        mrs = item_as_mrs(source, limits) if isinstance(source, Item) else source
        if len(mrs.rels) > limits.relations:
            raise exceeded(limits, "relations", "the input has too many relations")
        return self._grammar.convert_input(mrs)

    @cached_property
    def rules(self) -> list[CompiledRule]:
        rules = self._grammar.rules
        return [listed_rule(rules, number) for number in range(len(rules))]

    def listing(self, predicate: str | None) -> list[ListedRule]:
        rules = self._grammar.rules
        numbers = range(len(rules)) if predicate is None else rules_with(self._grammar, predicate)
        return [ListedRule(partial(listed_rule, rules, each), partial(parts_of, rules, each)) for each in numbers]

    def predicates(self) -> Iterable[str]:
        return predicate_names(self._grammar)

    def find_rules(self, name: str) -> list[CompiledRule]:
        """A name is found without listing all the rules, and in any case."""
        rules = self._grammar.rules
        numbers = rules.numbers_named(name.lower())
        if not numbers and name.rpartition(":")[-1].isdigit():
            return super().find_rules(name)
        return [listed_rule(rules, number) for number in numbers]

    def target_structure(self, mrs: MRS) -> MrsStructure:
        return self._grammar.structure(mrs)
