"""One language's words: those that are listed, and the open classes that regular expressions give."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from tfs.chart._cuf.affixes import key_of, plain
from tfs.chart._cuf.patterns import TimedPattern
from tfs.chart._cuf.tokeniser import WrittenToken
from tfs.chart._morphology import Morphology
from tfs.chart._values import Entry, Token, Tree
from tfs.internal import Graph, Workspace, frozen
from tfs.internal.cuf import TEXT, CufCore, LoadedTemplate, Sign, SignStatement, inequalities_in
from tfs_base.errors import Location


@dataclass(eq=False, kw_only=True)
class CufEntry(Entry):
    sign: Sign
    graph: Graph | None = None  # of a listed word, once it has been needed


class WordList:
    """A language's entries by their spellings. It can be cached."""

    def __init__(self, words: Sequence[tuple[SignStatement, Sign]]) -> None:
        self.all = [_entry(statement, sign, number) for number, (statement, sign) in enumerate(words)]
        self.by_first_token: dict[str, list[Entry]] = {}
        self.tokens: set[str] = set()
        self.open_classes: list[tuple[str, Entry]] = []  # each after its pattern
        for entry in self.all:
            if entry.sign.pattern is None:
                self.by_first_token.setdefault(key_of(entry.spelling[0]), []).append(entry)
                self.tokens.update(map(key_of, entry.spelling))
            else:
                self.open_classes.append((entry.sign.pattern, entry))


class Lexicon:
    def __init__(self, core: CufCore, words: WordList, morphology: Morphology) -> None:
        self._core = core
        self._morphology = morphology
        self._by_first_token = words.by_first_token
        self._all_tokens = words.tokens
        self._open_classes = [
            (TimedPattern(pattern, entry.locate(), core.limits), entry) for pattern, entry in words.open_classes
        ]
        self.all = words.all

    # Look-up

    def entries(self, word: str) -> Sequence[Entry]:
        return self._by_first_token.get(word, ())

    def spellings(self) -> Collection[str]:
        return self._by_first_token.keys()

    def open_entries(self, form: str) -> list[Entry]:
        if not self._open_classes:
            return []
        return [entry for pattern, entry in self._open_classes if pattern.matches(form, whole=True)]

    def is_listed(self, form: str) -> bool:
        """Whether a token may be a form of a listed word, or of part of one."""
        return not self._all_tokens.isdisjoint(self._morphology.analyse(key_of(form)).distances)

    def is_matched(self, form: str) -> bool:
        return bool(self.open_entries(form))

    # Signs

    def loaded(self, entry: CufEntry, tokens: Sequence[Token], space: Workspace) -> LoadedTemplate | None:
        """An entry with its relations, and with its token's text if it takes that. Call it inside `with lender`."""
        loaded = entry.sign.template.instantiate(space)
        text = loaded.variables.get(TEXT)
        if text and not space.narrow(text, self._core.hierarchy.string(tokens[0].form)):
            return None
        return loaded

    def sign(self, entry: CufEntry, tokens: Sequence[Token], space: Workspace) -> Graph | None:
        if entry.graph is not None:
            return entry.graph
        mark = space.mark()
        with self._core.hierarchy.lender:
            loaded = self.loaded(entry, tokens, space)
            graph = None if loaded is None else frozen(space, loaded.parts[0], inequalities_in(loaded.goals))
        space.undo(mark)
        if entry.spelling:
            entry.graph = graph
        return graph

    # Choosing among the words over the same tokens

    def objections(self, words: list[Tree]) -> list[str]:
        """For each of a sentence's words, why it is left out. Most have the empty string."""
        if all(map(_is_above_suspicion, words)):
            return [""] * len(words)
        fitting = {_tokens(word): word for word in words if _is_listed(word) and _has_case_of_token(word)}
        return [self._objection(word, fitting.get(_tokens(word))) for word in words]

    def _objection(self, word: Tree, fitting: Tree | None) -> str:
        """A listed word whose case is the token's shuts out the open classes, and the words of the other case."""
        for token in _tokens(word):
            if isinstance(token, WrittenToken) and token.misspelling:
                return token.misspelling
        if fitting and not _is_listed(word):
            return f"the word {_leaf(fitting).source.name} is listed, and so no open class is tried"
        if fitting and not _has_case_of_token(word):
            return f"the word {_leaf(fitting).source.name} fits its case better"
        if not _is_listed(word) and not self._is_uninflected(word):
            return "a word of an open class takes no affixes"
        return ""

    def _is_uninflected(self, word: Tree) -> bool:
        """A regular expression has matched the whole token, so no rule can have changed that."""
        form = key_of(word.text)
        rules = [node.source.name for node in word.nodes() if node.daughters]
        return all(form in self._morphology.inflect(rule, form) for rule in rules if rule in self._morphology.affixes)


@dataclass
class _Locator:
    """Unlike a function, it can be cached."""

    statement: SignStatement

    def __call__(self) -> Location:
        return self.statement.location


def _entry(statement: SignStatement, sign: Sign, number: int) -> CufEntry:
    name = statement.name
    spelling = tuple(map(plain, sign.spelling))
    return CufEntry(
        name=name, locate=_Locator(statement), spelling=spelling, number=number, lexical_type=name, sign=sign
    )


def _leaf(word: Tree) -> Tree:
    while word.daughters:
        (word,) = word.daughters
    return word


def _tokens(word: Tree) -> tuple[Token, ...]:
    return _leaf(word).tokens


def _spelling(word: Tree) -> tuple[str, ...]:
    entry = _leaf(word).source
    assert isinstance(entry, Entry)
    return entry.spelling


def _is_listed(word: Tree) -> bool:
    return bool(_spelling(word))


def _has_case_of_token(word: Tree) -> bool:
    return _has_case_of(_tokens(word)[0], _spelling(word))


def _has_case_of(token: Token, spelling: tuple[str, ...]) -> bool:
    if not isinstance(token, WrittenToken) or not token.has_telling_case:
        return True
    return token.form[0].isupper() == spelling[0][0].isupper()


def _is_above_suspicion(word: Tree) -> bool:
    """Whether nothing can be said against a word, whatever the others are."""
    leaf = _leaf(word)
    if not isinstance(leaf.source, Entry) or not leaf.source.spelling:
        return False
    for token in leaf.tokens:
        if isinstance(token, WrittenToken) and token.misspelling:
            return False
    return _has_case_of(leaf.tokens[0], leaf.source.spelling)
