"""From tokens to words: look-up, and lexical rules.

A *word* is an entry with all the affixes of its tokens put back on by their rules, innermost first, and with any of the
other lexical rules before, between and after those. For *dogs*, the morphology says that `plural` leads from `dog` to
`dogs`. The entry `dog` therefore starts at the form `dog`, unfinished, and is finished once that rule has applied.

An entry of several words has prefixes on its first and suffixes on its last, so its form is a pair.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tfs.chart._budget import Budget
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Combiner, Edge, RuleTable
from tfs.chart._morphology import PREFIX, SUFFIX, Analysis, folded
from tfs.chart._values import Entry, Token, Tree
from tfs.internal import Workspace, size_of
from tfs_base.errors import GrammarError

_Form = tuple[str, ...]  # a string for each analysis


class _Spelling(NamedTuple):
    """How far a word has come towards its tokens."""

    analyses: tuple[Analysis, ...]  # of its one token, or of its first and its last
    forms: frozenset[_Form]  # it has one of these
    affixes_left: int

    @property
    def is_finished(self) -> bool:
        return tuple([analysis.token for analysis in self.analyses]) in self.forms

    def next_affixes(self) -> dict[str, _Spelling]:
        """The affix rules that may apply now, each with what it leaves."""
        reached: dict[str, set[_Form]] = {}
        for form in self.forms:
            for position, analysis in enumerate(self.analyses):
                for rule, outer in analysis.steps.get(form[position], ()):
                    outer_form = (*form[:position], outer, *form[position + 1 :])
                    if self._distance(outer_form) < self.affixes_left:
                        reached.setdefault(rule, set()).add(outer_form)
        left = self.affixes_left - 1
        return {rule: _Spelling(self.analyses, frozenset(forms), left) for rule, forms in reached.items()}

    def _distance(self, form: _Form) -> int:
        return sum(analysis.distances[part] for analysis, part in zip(self.analyses, form, strict=True))


class _Stem(NamedTuple):
    """An entry that some tokens may be a form of."""

    entry: Entry
    tokens: tuple[Token, ...]
    spelling: _Spelling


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
        self._grammar = grammar
        self._morphology = grammar.morphology
        self._budget = budget
        self._combiner = Combiner(table, budget, grammar.solve)
        self._space = Workspace(grammar.core.tables)
        self._tokens_from: dict[int, list[Token]] = {}
        self._analyses: dict[tuple[str, tuple[str, ...]], Analysis] = {}  # also those too large for the morphology's

    def words(self, tokens: list[Token]) -> list[Tree]:
        """The finished ones."""
        for token in tokens:
            self._tokens_from.setdefault(token.start, []).append(token)
        words: list[Tree] = []
        for token in tokens:
            for stem in self._stems(token):
                if entry := self._entered(stem):
                    words += self._inflected(entry, stem.spelling)
        return words

    # Look-up

    def _analysis(self, token: Token, *ends: str) -> Analysis:
        key = (token.form, ends)
        if key not in self._analyses:
            self._analyses[key] = self._morphology.analyse(folded(token.form), ends)
        return self._analyses[key]

    def _spelling(self, analyses: tuple[Analysis, ...], *forms: _Form) -> _Spelling:
        return _Spelling(analyses, frozenset(forms), self._morphology.most_affixes)

    def _stems(self, token: Token) -> Iterator[_Stem]:
        """Those that start with a token."""
        analysis = self._analysis(token, PREFIX, SUFFIX)
        for form in analysis.distances:
            for entry in self._grammar.entries(form):
                if len(entry.spelling) == 1:
                    yield _Stem(entry, (token,), self._spelling((analysis,), (form,)))
                else:
                    yield from self._stems_of_several_words(entry, token)
        if generic := self._grammar.generic_entries(token, self._budget):
            any_form = self._spelling((analysis,), *[(form,) for form in analysis.distances])
            for entry in generic:
                yield _Stem(entry, (token,), any_form)

    def _stems_of_several_words(self, entry: Entry, token: Token) -> Iterator[_Stem]:
        first, *middle, last = map(folded, entry.spelling)
        prefixes = self._analysis(token, PREFIX)
        if first not in prefixes.distances:
            return
        rows: list[tuple[Token, ...]] = [(token,)]
        for word in middle:
            rows = [(*row, each) for row in rows for each in self._after(row) if folded(each.form) == word]
        for row in rows:
            for final in self._after(row):
                suffixes = self._analysis(final, SUFFIX)
                if last in suffixes.distances:
                    yield _Stem(entry, (*row, final), self._spelling((prefixes, suffixes), (first, last)))

    def _after(self, row: tuple[Token, ...]) -> list[Token]:
        return self._tokens_from.get(row[-1].end, [])

    def _entered(self, stem: _Stem) -> Tree | None:
        sign = fault = None
        try:
            sign = self._grammar.sign(stem.entry, stem.tokens, self._space)
        except GrammarError as error:
            self._budget.report(error)
            fault = error.with_traceback(None)
        if sign is None:
            if stem.entry.spelling:
                self.refused.append(Refused(stem.entry, stem.tokens, fault))
            return None
        self._budget.hold(size_of(sign))
        return Tree(stem.entry, sign, tokens=stem.tokens)

    # Lexical rules

    def _inflected(self, entry: Tree, spelling: _Spelling) -> Iterator[Tree]:
        """The finished words that lexical rules make of an entry, the entry included."""
        affixes = self._morphology.affixes
        stack = [(entry, Edge(entry.sign, None, (), None), spelling)]
        while stack:  # depth first, so that an endless chain shows soon
            tree, edge, spelling = stack.pop()
            next_affixes = spelling.next_affixes()
            if spelling.is_finished:
                yield tree
            else:
                self.unfinished.append(Unfinished(tree, list(next_affixes)))
            used = () if self._grammar.repeats_lexical_rules else {node.source.name for node in tree.nodes()}
            for slot in reversed(self._combiner.unary_slots(edge)):
                name = slot.rule.name
                if (name in affixes and name not in next_affixes) or (tree.daughters and name in used):
                    continue
                for mother in reversed(self._combiner.mothers(slot, edge)):
                    assert mother.rule is not None
                    stack.append((Tree(mother.rule, mother.graph, (tree,)), mother, next_affixes.get(name, spelling)))
