"""From tokens to words: look-up, and lexical rules.

A *word* is an entry with all the affixes of its tokens put back on by their rules, innermost first, and with any of the
other lexical rules before, between and after those. For *dogs*, the morphology says that `plural` leads from `dog` to
`dogs`. The entry `dog` therefore starts at the form `dog`, unfinished, and is finished once that rule has applied.

An entry of several words has prefixes on its first and suffixes on its last, so its form is a pair.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from tfs.chart._loops.budget import Budget
from tfs.chart._loops.edges import Combiner, Edge
from tfs.chart._loops.rules import RuleTable
from tfs.chart._morphology import EITHER_END, PREFIX, SUFFIX, Analysis, folded
from tfs.chart._values import Entry, Token, Tree
from tfs.internal import size_of
from tfs_base.errors import GrammarError

if TYPE_CHECKING:
    from tfs.chart._grammar import ChartGrammar

    Form = tuple[str, ...]  # a string for each analysis


class Progress:
    """How far a word has come towards its tokens. The entries with one stem share theirs.

    `analyses` are of its one token, or of its first and its last. The word has one of the `forms`.
    """

    def __init__(self, analyses: tuple[Analysis, ...], forms: set[Form], affixes_left: int) -> None:
        self.analyses = analyses
        self.forms = forms
        self.affixes_left = affixes_left
        self.is_finished = tuple([analysis.token for analysis in analyses]) in forms
        self.following: dict[str, Progress] | None = None

    def next_affixes(self) -> dict[str, Progress]:
        """The affix rules that may apply now, each with what it leaves."""
        if self.following is None:
            self.following = {}
            for rule, forms in self._reached().items():
                self.following[rule] = Progress(self.analyses, forms, self.affixes_left - 1)
        return self.following

    def _reached(self) -> dict[str, set[Form]]:
        reached: dict[str, set[Form]] = {}
        for form in self.forms:
            for position, analysis in enumerate(self.analyses):
                for rule, outer in analysis.steps.get(form[position], ()):
                    outer_form = (*form[:position], outer, *form[position + 1 :])
                    if self._distance(outer_form) < self.affixes_left:
                        reached.setdefault(rule, set()).add(outer_form)
        return reached

    def _distance(self, form: Form) -> int:
        distance = 0
        for position, analysis in enumerate(self.analyses):
            distance += analysis.distances[form[position]]
        return distance


class Unfinished(NamedTuple):
    """A word that lacks an affix, with the rules that could have given it that."""

    tree: Tree
    rules: list[str]


class Refused(NamedTuple):
    """A listed entry that gave no word: it is broken, or else its tokens don't suit it."""

    entry: Entry
    tokens: tuple[Token, ...]
    error: GrammarError | None


class WordFinder:
    """Finds the words of one sentence. `table` has the grammar's lexical rules."""

    def __init__(self, grammar: ChartGrammar, table: RuleTable, budget: Budget) -> None:
        self.unfinished: list[Unfinished] = []
        self.refused: list[Refused] = []
        self.finished: list[Tree] = []
        self.grammar = grammar
        self.morphology = grammar.morphology
        self.budget = budget
        self.combiner = Combiner(table, budget, grammar.solve)
        self.has_rules = bool(table.slots)
        self.tokens_from: dict[int, list[Token]] = {}
        self.analyses: dict[tuple[str, tuple[str, ...]], Analysis] = {}  # also those too large for the morphology's

    def words(self, tokens: list[Token]) -> list[Tree]:
        """The finished ones."""
        for token in tokens:
            self.tokens_from.setdefault(token.start, []).append(token)
        for token in tokens:
            self._look_up(token)
        return self.finished

    # Look-up

    def _analysis(self, token: Token, ends: tuple[str, ...]) -> Analysis:
        key = (token.form, ends)
        analysis = self.analyses.get(key)
        if analysis is None:
            analysis = self.analyses[key] = self.morphology.analyse(folded(token.form), ends)
        return analysis

    def _stem(self, analyses: tuple[Analysis, ...], forms: set[Form]) -> Progress:
        return Progress(analyses, forms, self.morphology.most_affixes)

    def _look_up(self, token: Token) -> None:
        """Add the words that start with a token."""
        analysis = self._analysis(token, EITHER_END)
        for form in analysis.distances:
            stem = None
            for entry in self.grammar.entries(form):
                if len(entry.spelling) == 1:
                    stem = stem or self._stem((analysis,), {(form,)})
                    self._add(entry, (token,), stem)
                else:
                    self._add_of_several_words(entry, token)
        if generic := self.grammar.generic_entries(token, self.budget):
            any_form = self._stem((analysis,), {(form,) for form in analysis.distances})
            for entry in generic:
                self._add(entry, (token,), any_form)

    def _add_of_several_words(self, entry: Entry, token: Token) -> None:
        first, *middle, last = entry.folded_spelling
        prefixes = self._analysis(token, (PREFIX,))
        if first not in prefixes.distances:
            return
        rows: list[tuple[Token, ...]] = [(token,)]
        for word in middle:
            rows = [(*row, each) for row in rows for each in self._after(row) if folded(each.form) == word]
        for row in rows:
            for final in self._after(row):
                suffixes = self._analysis(final, (SUFFIX,))
                if last in suffixes.distances:
                    self._add(entry, (*row, final), self._stem((prefixes, suffixes), {(first, last)}))

    def _after(self, row: tuple[Token, ...]) -> list[Token]:
        return self.tokens_from.get(row[len(row) - 1].end, [])

    def _add(self, entry: Entry, tokens: tuple[Token, ...], stem: Progress) -> None:
        """Add the words of an entry that some tokens may be a form of."""
        sign = fault = None
        try:
            sign = self.grammar.sign(entry, tokens, self.combiner.space)
        except GrammarError as error:
            self.budget.report(error)
            fault = error.with_traceback(None)
        if sign is not None:
            self.budget.hold(size_of(sign))
            self._inflect(Tree(entry, sign, (), tokens), stem)
        elif entry.spelling:
            self.refused.append(Refused(entry, tokens, fault))

    # Lexical rules

    def _inflect(self, entry: Tree, stem: Progress) -> None:
        """Add the words that lexical rules make of an entry, the entry included."""
        stack = [(entry, Edge(entry.graph, None, (), None), stem)]
        while stack:  # depth first, so that an endless chain shows soon
            tree, edge, progress = stack.pop()
            if progress.is_finished:
                self.finished.append(tree)
            else:
                self.unfinished.append(Unfinished(tree, list(progress.next_affixes())))
            if self.has_rules:
                stack += self._next_steps(tree, edge, progress)

    def _next_steps(self, tree: Tree, edge: Edge, progress: Progress) -> list[tuple[Tree, Edge, Progress]]:
        """What one more rule makes of a word, the last rule first."""
        affixes = self.morphology.affixes
        next_affixes = progress.next_affixes()
        may_repeat = self.grammar.repeats_lexical_rules or not tree.daughters
        used = () if may_repeat else {node.source.name for node in tree.nodes()}
        steps = []
        for slot in reversed(self.combiner.row_of(edge).unary):
            name = slot.name
            if (name in affixes and name not in next_affixes) or name in used or not self.combiner.may_fill(slot, edge):
                continue
            for mother in reversed(self.combiner.mothers(slot, edge)):
                assert mother.rule is not None
                steps.append((Tree(mother.rule, mother.graph, (tree,)), mother, next_affixes.get(name, progress)))
        return steps
