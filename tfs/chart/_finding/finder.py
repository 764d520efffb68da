"""What finding entries comes to in either notation."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from tfs import FeatureStructure
from tfs.chart._loading import Recipe
from tfs.chart._loops import Budget, WordFinder
from tfs.chart._morphology import folded
from tfs.chart._ready import Optimisations, ReadyGrammar
from tfs.chart._values import Entry, Locator, Tree
from tfs.internal import Core
from tfs_base.collector import no_collections
from tfs_base.errors import GrammarError

Kind = Literal["listed", "generic", "rule"]  # a generic entry, or an open class, has no spelling of its own


class Found(NamedTuple):
    """An entry, or a rule that has a predicate."""

    key: Hashable  # tells it from its namesakes
    name: str
    describe: Callable[[], list[str]]  # its spelling, its type or language, and its predicates
    locate: Locator
    structures: Callable[[], list[FeatureStructure]]
    kind: Kind
    affixes: tuple[str, ...] = ()  # each way in which rules make the form that was asked for of its stem


class Finder(ABC):
    core: Core

    @abstractmethod
    def with_predicate(self, predicate: str) -> list[Found]:
        """The entries and rules that bring in a predicate, or one that lies under it."""

    @abstractmethod
    def rules(self) -> list[Found]:
        """The rules for phrases, and the lexical ones."""

    @abstractmethod
    def predicates(self) -> Iterable[str]:
        """Those that any entry or rule has."""

    @abstractmethod
    def spellings(self) -> Iterable[str]:
        """The first words of the entries."""

    @abstractmethod
    def _starting_with(self, word: str) -> Iterable[tuple[Sequence[str], Found]]:
        """The entries whose first word is a folded one, each after its spelling."""

    @abstractmethod
    def _languages(self) -> Sequence[str | None]:
        """Those that have a parser each."""

    @abstractmethod
    def _found(self, entry: Entry) -> Found:
        """A parser's entry."""

    def with_spelling(self, text: str) -> list[Found]:
        """The entries that are spelt so, those that it is a form of, and the longer ones that begin with it.

        Failing those, the generic entries or open classes that take it.
        """
        words = folded(text).split()
        if not words:
            return []
        forms = list(self._forms(text))  # first, since a parser's cache serves only a grammar that is still untouched
        exact, longer = [], []
        for spelling, found in self._starting_with(words[0]):
            stem = folded(" ".join(spelling)).split()
            if stem == words:
                exact.append(found)
            elif stem[: len(words)] == words:
                longer.append(found)
        listed = _each_once([*exact, *(found for found in forms if found.kind == "listed"), *longer])
        return listed or _each_once(forms)

    def _forms(self, text: str) -> Iterator[Found]:
        """The entries of which a parser makes a word over the whole text."""
        for language in self._languages():
            try:
                with no_collections():
                    grammar = Recipe(self.core, language, None, None).chart_grammar()
            except GrammarError:  # it can't parse yet, as `tfs check` tells
                continue
            budget = Budget(self.core.limits)
            tokens = grammar.tokens(text, "text", budget)
            end = max((token.end for token in tokens), default=0)
            words = WordFinder(grammar, ReadyGrammar(grammar, Optimisations()).lexical_table, budget).words(tokens)
            for word in grammar.select_words(words, budget):
                entry = word.entry.source
                if (word.start, word.end) == (0, end) and isinstance(entry, Entry):
                    affixes = _affixes(word, grammar.morphology.affixes)
                    yield self._found(entry)._replace(affixes=(affixes,) if affixes else ())


def _affixes(word: Tree, rules_with_affixes: Container[str]) -> str:
    """The innermost first."""
    rules = [node.source.name for node in word.bottom_up() if node.daughters]
    return " + ".join(rule for rule in rules if rule in rules_with_affixes)


def _each_once(entries: Iterable[Found]) -> list[Found]:
    """An entry that needs no affix has none."""
    kept: dict[Hashable, Found] = {}
    for found in entries:
        first = kept.setdefault(found.key, found)
        if first.affixes:
            ways = tuple(dict.fromkeys(first.affixes + found.affixes)) if found.affixes else ()
            kept[found.key] = first._replace(affixes=ways)
    return list(kept.values())
