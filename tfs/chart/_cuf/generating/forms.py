"""All the words that lexical rules make of an entry.

A lexical rule in CUF overwrites what it disagrees with. Applied to an entry that already had an input's `NUM: sg`, the
plural would simply replace that. So the rules come first here, and the input is unified into the finished words. Those
depend on no input, and are kept.
"""

from __future__ import annotations

from typing import NamedTuple

from tfs.chart._cuf.gathering import Gatherer, WholeWord
from tfs.chart._cuf.generating.index import RelationIndex, Relations
from tfs.chart._cuf.lexicon import CufEntry
from tfs.chart._generating.goal import Word
from tfs.chart._generating.inflection import Inflector, tokens_of
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, RuleTable
from tfs.chart._values import Tree
from tfs.internal import Workspace
from tfs.internal.cuf import Template


class Form(NamedTuple):
    tree: Tree
    whole: Template  # its sign, and then its relations and qeqs
    relations: Relations
    for_any_input: Word | None  # if it has neither


class Forms:
    """Threads share it."""

    def __init__(self, grammar: ChartGrammar, gatherer: Gatherer, index: RelationIndex) -> None:
        self._grammar = grammar
        self._gatherer = gatherer
        self._index = index
        self._known: dict[CufEntry, list[Form]] = {}

    def of_listed(self, entry: CufEntry, table: RuleTable, budget: Budget) -> list[Form]:
        if entry not in self._known:
            self._known[entry] = self._forms(entry, entry.spelling, table, budget)
        return self._known[entry]

    def of_open_class(self, entry: CufEntry, text: str, table: RuleTable, budget: Budget) -> list[Form]:
        """It takes no affixes."""
        return [form for form in self._forms(entry, (text,), table, budget) if form.tree.text == text]

    def _forms(self, entry: CufEntry, spelling: tuple[str, ...], table: RuleTable, budget: Budget) -> list[Form]:
        tokens = tokens_of(spelling)
        sign = self._grammar.sign(entry, tokens, Workspace(self._grammar.core.tables))
        if sign is None:
            return []
        stem = Word(Tree(entry, sign, tokens=tokens), 0, is_empty=False)
        forms = []
        for word in Inflector(self._grammar, table, budget).words(stem):
            is_as_listed = entry.spelling and not word.tree.daughters
            if whole := entry.sign.template if is_as_listed else self._gatherer.whole(word.tree):
                forms.append(self._form(word.tree, whole))
        return forms

    def _form(self, tree: Tree, whole: Template) -> Form:
        says_nothing = len(whole.parts) == 1
        ready = Word(WholeWord(tree, tree.sign, whole, ()), 0, is_empty=True) if says_nothing else None
        return Form(tree, whole, self._index.relations_of(whole, 1), ready)
