"""One sentence's way from its text to a packed forest, and the readings in that."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property
from operator import attrgetter
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from tfs.chart._counting import TreeCounter
from tfs.chart._loops import (
    Budget,
    Combiner,
    Copier,
    Edge,
    Packer,
    RuleTable,
    SignBuilder,
    SpanChart,
    Unpacker,
    WordFinder,
)
from tfs.chart._morphology import folded
from tfs.chart._ready import ReadyGrammar
from tfs.chart._values import Root, Token, Tree
from tfs.internal import size_of
from tfs_base.errors import LimitError
from tfs_base.limits import Limits, exceeded

if TYPE_CHECKING:
    from tfs.chart._loops.edges import Solver

_start_of = attrgetter("start")

Span = tuple[int, int]
Chart = TypeVar("Chart")


class Reading(NamedTuple):
    score: float
    tree: Tree
    root: Root


class BaseForest:
    """What parsing one sentence and generating from one MRS have in common."""

    def __init__(self, ready: ReadyGrammar, limits: Limits | None = None) -> None:
        self.ready = ready
        self.grammar = ready.grammar
        self.limits = limits or ready.grammar.core.limits
        self.budget = Budget(self.limits)
        self.signs = SignBuilder(ready, self.budget)
        self.table = ready.table

    def as_written(self, token: Token) -> str:
        return token.form

    def _with_retry(self, fill: Callable[[RuleTable, Budget], Chart]) -> Chart:
        """What is left out for packing may be what stops a unary rule, so an endless chain is tried with that in."""
        spent = (self.budget.edges, self.budget.bytes)
        try:
            return fill(self.table, self.budget)
        except LimitError as error:
            if error.limit != "rule_chain" or self.grammar.has_exact_forest:
                raise
        self.budget.edges, self.budget.bytes = spent
        self.table = self.ready.unrestricted_table
        return fill(self.table, self.budget)

    def _edge_of(self, word: Tree, budget: Budget, copier: Copier) -> Edge:
        restricted = None if self.grammar.has_exact_forest else copier.copy_of(word.graph)
        graph = word.graph if restricted is None else restricted
        budget.hold(size_of(graph))
        return Edge(graph, None, (), word)

    def _root_of(self, tree: Tree) -> Root | None:
        """None if the tree is no reading."""
        root = self.signs.root_of(tree.graph)
        return root if root and self.grammar.accepts(tree) else None


class Forest(BaseForest):
    """Making one parses the sentence. It holds the tokens, and with them the strings of all its structures."""

    def __init__(self, ready: ReadyGrammar, text: str, notation: str) -> None:
        super().__init__(ready)
        self.text = text if notation == "text" else None
        grammar = ready.grammar
        self.tokens = grammar.tokens(text, notation, self.budget)
        self.length = max([token.end for token in self.tokens], default=0)
        self.word_finder = WordFinder(grammar, ready.lexical_table, self.budget)
        self.all_words = self.word_finder.words(self.tokens)
        self.words = grammar.select_words(self.all_words, self.budget)
        self.is_covered = self._is_covered()
        self.tops: list[Edge] = []  # the hosts over the whole sentence whose trees may have a root
        if self.is_covered:
            chart = self._with_retry(self._own_chart)
            self.tops = [host for host in chart.hosts(0, self.length) if self.signs.root_of(host.graph)]
            if not self.tops:
                chart.tidy()
                self.chart = chart

    @cached_property
    def chart(self) -> SpanChart | None:
        """Readings need only the few edges under the tops. So if there are any, it is filled again when asked for."""
        return self._own_chart(self.table, Budget(self.limits)) if self.is_covered else None

    def _own_chart(self, table: RuleTable, budget: Budget) -> SpanChart:
        return self.filled(table, budget, self.grammar.solve, self.words)

    def _is_covered(self) -> bool:
        """Whether a row of words leads from the start to the end."""
        reached = {0}
        for word in sorted(self.words, key=_start_of):
            if word.start in reached:
                reached.add(word.end)
        return self.length > 0 and self.length in reached

    def unknown_tokens(self) -> list[Token]:
        """Those that keep the sentence from parsing for want of an entry.

        Some grammars have a generic entry that takes any token, as a quoted word. If nothing comes of that, a token of
        small letters counts as unknown all the same.
        """
        if not self.is_covered:
            return self._uncovered(self.words)
        if self.tops:
            return []
        return self._uncovered([word for word in self.words if not self._is_guess(word.entry)])

    def guessed_tokens(self) -> list[Token]:
        """Those of letters that only generic entries cover. Each may be a name, or a word that the lexicon lacks."""
        listed = [word for word in self.words if not word.entry.is_generic]
        return [token for token in self._uncovered(listed) if token.form.isalpha()]

    def _is_guess(self, entry: Tree) -> bool:
        written = "".join(map(self.as_written, entry.tokens))
        return entry.is_generic and written.isalpha() and written.islower()

    def _uncovered(self, words: list[Tree]) -> list[Token]:
        """The fewest tokens without a word that a row from the start to the end must have."""
        spans = {(word.start, word.end) for word in words}
        steps: list[tuple[Span, Token | None]] = [(span, None) for span in spans]
        steps += [((token.start, token.end), token) for token in self.tokens]
        lacking: dict[int, list[Token]] = {0: []}
        for (start, end), token in sorted(steps, key=lambda step: step[0]):
            if start in lacking:
                row = lacking[start] if token is None else [*lacking[start], token]
                if end not in lacking or len(row) < len(lacking[end]):
                    lacking[end] = row
        return lacking.get(self.length, [])

    def as_written(self, token: Token) -> str:
        """Token mapping may have changed a token's case, but its characters are those of all that it was part of."""
        if self.text is not None and token.characters:
            start, end = token.characters
            if folded(self.text[start:end]) == folded(token.form):
                return self.text[start:end]
        return token.form

    def text_between(self, start: int, end: int) -> str:
        """The longest tokens that lead from one vertex to another."""
        rows: dict[int, list[Token]] = {start: []}
        for token in sorted(self.tokens, key=lambda token: token.start):
            if token.start in rows:
                rows.setdefault(token.end, [*rows[token.start], token])
        row = rows.get(end, [])
        spaced = " ".join(map(self.as_written, row))
        if self.text is not None and row and row[0].characters and row[-1].characters:
            written = self.text[row[0].characters[0] : row[-1].characters[1]]
            if folded(written).replace(" ", "") == folded(spaced).replace(" ", ""):
                return written
        return spaced

    # The chart

    def filled(
        self, table: RuleTable, budget: Budget, solver: Solver, words: Sequence[Tree], forgiven: Sequence[Tree] = ()
    ) -> SpanChart:
        """The chart of some words, and of some phrases that are to count in spite of a clash."""
        combiner = Combiner(table, budget, solver)
        packer = Packer(combiner, self.ready.optimisations.packing, self.grammar.has_exact_forest)
        chart = SpanChart(combiner, packer, self.length)
        edges: dict[Span, list[Edge]] = {}
        for tree in words:
            edges.setdefault((tree.start, tree.end), []).append(self._edge_of(tree, budget, combiner.copier))
        for tree in forgiven:
            edge = self._edge_of(tree, budget, combiner.copier)
            edge.is_forgiven = True
            edges.setdefault((tree.start, tree.end), []).append(edge)
        chart.fill(edges)
        return chart

    # Readings

    def readings(self) -> Iterator[Reading]:
        refused = 0
        model = self.grammar.model
        for score, tree in Unpacker(self.tops, self.signs, model, self.limits, self.grammar.weigh):
            if root := self._root_of(tree):
                refused = 0
                yield Reading(score if model else 0.0, tree, root)
                continue
            refused += 1
            if refused > self.limits.steps:
                raise exceeded(self.limits, "steps", f"too many trees of {tree.source.name} in a row are no readings")

    def count(self) -> int:
        if not self.grammar.judges_only_signs:
            return sum(1 for _ in self.readings())
        counter = TreeCounter(self.signs)
        return sum(trees for host in self.tops for tree, trees in counter.tallies(host) if self._root_of(tree))
