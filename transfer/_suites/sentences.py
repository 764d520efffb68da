"""Running the items that are sentences. It is imported only for a suite that has one."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from itertools import islice

from delphin.mrs import MRS

import tfs
from tfs.chart import Parse, Parser, Parses
from tfs.chart.internal import labelled_tree, rule_names
from tfs.internal.trees import bracketed
from tfs.mrs.canonical import canonical_mrs
from tfs.mrs.codecs import encode
from tfs.mrs.comparison import mrs_differences
from tfs_base.errors import Location
from transfer._inputs import as_mrs
from transfer._suites.expecting import indented, judged, wrapped
from transfer._suites.format import PlacedItem, SuiteItem, UnreadableError, Value, unreadable

_LOOKED_AT = 200  # readings of one sentence
_TREES_SHOWN = 3
_PIECE_OF_TREE = re.compile(r'"(?P<quoted>(?:[^"\\]|\\.)*)"|(?P<bracket>[()])|(?P<plain>[^\s()]+)')


class SentenceRunner:
    """Parses items, and notes which rules fire."""

    def __init__(self, grammar: tfs.Grammar) -> None:
        self._grammar = grammar
        self._parsers: dict[tuple[str | None, tuple[str, ...]], Parser] = {}  # by language and roots
        self._fired: dict[str | None, set[str]] = {}  # by language
        self.warnings: dict[tfs.Diagnostic, None] = {}

    def never_fired(self) -> list[str]:
        names = [
            name
            for (language, _roots), parser in self._parsers.items()
            for name in rule_names(parser)
            if name not in self._fired[language]
        ]
        return list(dict.fromkeys(names))

    def problems(self, item: SuiteItem, place: Location) -> list[str]:
        parser = self._parser(item, place)
        expected = self._expected_mrs(item, place)
        return judged(item, lambda: self._problems(parser, item, expected))

    def observed(self, placed: PlacedItem) -> dict[str, Value]:
        item, place, is_bare = placed
        if not item.grammatical or item.parses == 0:
            return {}
        parses, found = self._parsed(self._parser(item, place), item)
        if not found:
            return {}
        expected = None
        with suppress(UnreadableError):
            expected = self._expected_mrs(item, place)
        values: dict[str, Value] = {}
        if is_bare or item.parses is not None:
            values["parses"] = _count(parses, found)
        nearest = min(found[:1] if item.ordered else found, key=lambda parse: _distance(parse, item.tree, expected))
        if is_bare or (item.tree is not None and not _has_tree(nearest, item.tree)):
            values["tree"] = wrapped(_tree_like(item.tree or "", nearest))
        if item.mrs is not None and (expected is None or canonical_mrs(nearest.mrs) != canonical_mrs(expected)):
            values["mrs"] = wrapped(encode(nearest.mrs, "simplemrs"))
        return values

    def _problems(self, parser: Parser, item: SuiteItem, expected: MRS | None) -> list[str]:
        parses, found = self._parsed(parser, item)
        return _count_problems(item, parses, found) or _content_problems(item, expected, found)

    def _parser(self, item: SuiteItem, place: Location) -> Parser:
        key = (item.language, tuple(item.roots))
        if key not in self._parsers:
            try:
                parser = Parser(self._grammar, language=item.language, roots=item.roots or None)
            except tfs.GrammarError:  # it has a place of its own
                raise
            except tfs.Error as error:
                raise tfs.GrammarError(place.error(f"this item can't be parsed: {error}")) from None
            self._parsers[key] = parser
            self._fired.setdefault(item.language, set())
            self.warnings.update(dict.fromkeys(parser.warnings))
        return self._parsers[key]

    def _expected_mrs(self, item: SuiteItem, place: Location) -> MRS | None:
        if item.mrs is None:
            return None
        try:
            return as_mrs(item.mrs, self._grammar.limits, self._grammar if self._grammar.notation == "cuf" else None)
        except tfs.Error as error:
            raise unreadable("the expected MRS", error, place) from None

    def _parsed(self, parser: Parser, item: SuiteItem) -> tuple[Parses, list[Parse]]:
        parses = parser.parse(item.sentence)
        found = list(islice(parses, _LOOKED_AT))
        self.warnings.update(dict.fromkeys(parses.warnings))
        for parse in found:
            self._fired[item.language].update(_rules_in(parse))
        return parses, found


def _rules_in(parse: Parse) -> set[str]:
    rules = set()
    waiting = [parse.derivation]
    while waiting:
        node = waiting.pop()
        if phrases := [daughter for daughter in node.daughters if hasattr(daughter, "entity")]:
            rules.add(node.entity)
            waiting += phrases
    return rules


def _count(parses: Parses, found: list[Parse]) -> int:
    return len(found) if len(found) < _LOOKED_AT else parses.count()


def _count_problems(item: SuiteItem, parses: Parses, found: list[Parse]) -> list[str]:
    if not found:
        if item.grammatical and item.parses != 0:
            return ["there is no parse:", *indented(parses.explain())]
        return []
    if item.grammatical and item.parses is None:
        return []
    count = _count(parses, found)
    if count == item.parses:
        return []
    amount = "1 reading" if count == 1 else f"{count:,} readings"
    summary = (
        f"it has {amount}, not {item.parses:,}:" if item.grammatical else f"it is ungrammatical, but has {amount}:"
    )
    return [summary, *_trees(found)]


def _trees(found: list[Parse]) -> list[str]:
    """Those of the first readings. Where labels don't tell them apart, the names of their rules do."""
    first = found[:_TREES_SHOWN]
    trees = [tfs.render(parse, "brackets") for parse in first]
    if len(set(trees)) < len(trees):
        trees = [_with_rule_names(parse) for parse in first]
    return [f"  {tree}" for tree in trees] + (["  ..."] if len(found) > _TREES_SHOWN else [])


def _with_rule_names(parse: Parse) -> str:
    return bracketed([node._replace(label=node.source or node.label) for node in labelled_tree(parse)])


def _content_problems(item: SuiteItem, expected: MRS | None, found: list[Parse]) -> list[str]:
    """One reading must have both the tree and the MRS, as far as the item gives them."""
    if item.ordered:
        found = found[:1]
    subject = "the best reading doesn't have" if item.ordered else "no reading has"
    candidates = dict(enumerate(found, 1))
    if item.tree is not None:
        candidates = {rank: parse for rank, parse in candidates.items() if _has_tree(parse, item.tree)}
        if not candidates:
            return [f"{subject} the tree {' '.join(item.tree.split())}, but:", *_trees(found)]
    if expected is None:
        return []
    wanted = canonical_mrs(expected)
    if any(canonical_mrs(parse.mrs) == wanted for parse in candidates.values()):
        return []
    differences = {rank: mrs_differences(expected, parse.mrs) for rank, parse in candidates.items()}
    nearest = min(differences, key=lambda rank: len(differences[rank]))
    return [
        f"the expected MRS (-) differs from reading {nearest} (+):",
        *(f"  {line}" for line in differences[nearest]),
    ]


def _distance(parse: Parse, tree: str | None, mrs: MRS | None) -> tuple[bool, int]:
    """How far a reading is from what an item expects."""
    return tree is not None and not _has_tree(parse, tree), 0 if mrs is None else len(mrs_differences(mrs, parse.mrs))


def _tree_like(old: str, parse: Parse) -> str:
    """A reading's tree with the grammar's labels, unless the tree that it replaces has the names of rules."""
    spellings = (tfs.render(parse, "brackets"), _with_rule_names(parse))
    return max(spellings, key=lambda tree: len(set(_pieces(tree)) & set(_pieces(old))))


def _has_tree(parse: Parse, tree: str) -> bool:
    """It may be written with the grammar's labels, or with the names of rules and entries."""
    return _pieces(tree) in (_pieces(tfs.render(parse, "brackets")), _pieces(_with_rule_names(parse)))


def _pieces(tree: str) -> list[tuple[bool, str]]:
    """Each bracket and each label, after whether it is a bracket. Layout and needless quotes don't count."""
    return [
        (found.lastgroup == "bracket", found[found.lastgroup or 0])
        for found in _PIECE_OF_TREE.finditer(unicodedata.normalize("NFC", tree))
    ]
