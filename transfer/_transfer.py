"""The rules that users hold. An engine does the work."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import TYPE_CHECKING, Unpack

import tfs
from tfs.mrs.inputs import Input
from tfs_base.arguments import expect, expect_batch
from tfs_base.registry import Registry
from transfer._batch import best_readings
from transfer._compiled_rule import CompiledRule
from transfer._engine import Absence, Calls, Context, Engine, Evaluator, ReadingOptions, request_for
from transfer._reading import Reading, Readings, readings_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

_transfers: Registry[Transfer] = Registry()


class Transfer:
    """Compiled rules for one direction. Get one from `transfer.load`. It may be shared between threads, and pickled."""

    __module__ = "transfer"

    def __init__(self, engine: Engine) -> None:
        self.grammar: tfs.Grammar = engine.core.grammar
        self._engine = engine
        _transfers.add(engine.identity, self)

    def readings(
        self,
        mrs: Input | str,
        /,
        *,
        strategy: str = "specific",
        context: Context = (),
        evaluate: Evaluator | None = None,
        calls: Calls | None = None,
    ) -> Readings:
        """The translations of one input: a `delphin.mrs.MRS`, a structure, or text in any input notation.

        `context` holds terms that conditions can test. `evaluate` is asked about each assumption, and answers True,
        False or None. `calls` are the functions that rules may `call`; they can reach nothing else.
        """
        request = request_for(strategy=strategy, context=context, evaluate=evaluate, calls=calls)
        return readings_of(self._engine, mrs, request)

    def batch(
        self, inputs: Iterable[Input | str], /, *, executor: Executor | None = None, **options: Unpack[ReadingOptions]
    ) -> Iterator[Reading | tfs.Error]:
        """Each input's best reading or its error, in order, as they come. `options` are those of `readings`.

        With a `concurrent.futures` executor, Dask's among them, the work is spread over its workers.
        """
        expect_batch("inputs", inputs, executor)
        return best_readings(self._engine, inputs, request_for(**options), executor)

    def why(self, rule: str, mrs: Input | str, /, **options: Unpack[ReadingOptions]) -> str:
        """Why a rule did or didn't fire on an input, or why a relation is untranslated.

        A name that is no rule's is taken for a predicate or a label of the input. `options` are those of `readings`.
        """
        expect("rule", rule, str, "the name of a rule or a relation")
        engine = self._engine
        request = request_for(**options)
        if found := engine.find_rules(rule):
            return engine.why(found[0].name, engine.checked(mrs), request).story
        account = engine.why_untranslated(rule, engine.checked(mrs), request)
        if isinstance(account, Absence):
            raise engine.neither_rule_nor_relation(rule, account.predicates)
        return account.story

    @property
    def rules(self) -> list[CompiledRule]:
        """The rules that can fire in this direction, stage by stage."""
        return self._engine.rules

    @property
    def warnings(self) -> list[tfs.Diagnostic]:
        """One for each key of a LOGON grammar's configuration that would change results, and is not honoured."""
        return list(self._engine.warnings)

    def __repr__(self) -> str:
        return f"<Transfer {self.grammar.name!r}>"

    def __reduce__(self) -> tuple[Callable[[Engine], Transfer], tuple[Engine]]:
        return _unpickled, (self._engine,)


def _unpickled(engine: Engine) -> Transfer:
    return _transfers.restore(engine.identity, lambda: Transfer(engine))


def engine_of(transfer: Transfer) -> Engine:
    return transfer._engine  # noqa: SLF001 - this is the one door
