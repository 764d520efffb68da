"""What a parser and a generator have in common: a grammar made ready, and a pickle that makes it ready again."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from functools import cached_property

from delphin.interface import Processor

import tfs
from tfs.chart._loading import Recipe
from tfs.chart._ready import Optimisations, ReadyGrammar
from tfs.internal import core_of
from tfs_base.arguments import ArgumentError, expect
from tfs_base.collector import no_collections
from tfs_base.limits import limits_or_default
from tfs_base.registry import Registry

_processors: Registry[ChartProcessor] = Registry()


def checked_recipe(
    grammar: tfs.Grammar,
    *,
    language: str | None,
    roots: Sequence[str] | None,
    max_results: int | None,
    limits: tfs.Limits | None,
) -> Recipe:
    """From the arguments that both take."""
    expect("grammar", grammar, tfs.Grammar, "a Grammar, as cuf_parser.load and tfs.tdl.load give")
    expect("language", language, str | None, "the name of a language")
    if max_results is not None and (not isinstance(max_results, int) or max_results < 1):
        raise ArgumentError(f"max_results must be a whole number above 0, not {max_results!r}")
    core = core_of(grammar)
    if limits is not None:
        core = core.under(limits_or_default(limits))
    return Recipe(core, language, _root_names(roots), max_results)


def _root_names(roots: Sequence[str] | None) -> tuple[str, ...] | None:
    if roots is None:
        return None
    if isinstance(roots, str) or not isinstance(roots, Sequence) or not all(isinstance(name, str) for name in roots):
        raise ArgumentError(f"roots must be a list of names, not {roots!r}")
    if not roots:
        raise tfs.UsageError("roots must name at least one root")
    return tuple(roots)


class ChartProcessor(Processor):
    @no_collections()
    def _prepare(self, recipe: Recipe) -> None:
        chart_grammar = recipe.chart_grammar()
        self.grammar: tfs.Grammar = recipe.core.grammar
        self.warnings: tuple[tfs.Diagnostic, ...] = tuple(chart_grammar.warnings)
        """The broken rules and entries that it does without."""
        self._recipe = recipe
        self._ready = ReadyGrammar(chart_grammar, Optimisations())

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.grammar.name!r}>"

    @cached_property
    def _pickled(self) -> tuple[type[ChartProcessor], Hashable, Recipe]:
        """Its class, its identity, and what makes it again. From now on, unpickling in this process finds it."""
        files = self._ready.grammar.files
        identity = self._recipe.identity(files)
        _processors.add(identity, self)
        return type(self), identity, self._recipe.with_texts(files)

    def __reduce__(self) -> tuple[Callable[..., ChartProcessor], tuple[object, ...]]:
        return _unpickled, self._pickled


def ready_grammar_of(processor: ChartProcessor) -> ReadyGrammar:
    return processor._ready  # noqa: SLF001 - this is the one door


def _unpickled(kind: type[ChartProcessor], identity: Hashable, recipe: Recipe) -> ChartProcessor:
    def build() -> ChartProcessor:
        processor = kind.__new__(kind)
        processor._prepare(recipe)  # noqa: SLF001 - a second constructor
        vars(processor)["_pickled"] = (kind, identity, recipe)
        return processor

    return _processors.restore(identity, build)
