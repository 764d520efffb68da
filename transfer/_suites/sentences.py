"""Running the items that are sentences."""

from __future__ import annotations

import re
import unicodedata
from contextlib import suppress
from itertools import islice

from delphin.mrs import MRS

import tfs
from tfs.chart import Parse, Parses
from tfs.chart.internal import labelled_tree
from tfs.internal.trees import bracketed
from tfs.mrs.canonical import canonical_mrs
from tfs.mrs.codecs import encode
from tfs.mrs.comparison import mrs_differences
from tfs_base.errors import Location
from transfer._inputs import as_mrs
from transfer._suites.charts import Charts, preparing
from transfer._suites.expecting import indented, judged, wrapped
from transfer._suites.format import PlacedItem, SuiteItem, UnreadableError, Value, unreadable
from transfer._suites.generating import round_trip_problems
from transfer._suites.translating import observed_translations, translation_problems

_LOOKED_AT = 200  # readings of one sentence
_TREES_SHOWN = 3
_PIECE_OF_TREE = re.compile(r'"(?P<quoted>(?:[^"\\]|\\.)*)"|(?P<bracket>[()])|(?P<plain>[^\s()]+)')


class SentenceRunner:
    """Parses items, and takes those that ask for it on a round trip or through translation."""

    def __init__(self, charts: Charts) -> None:
        self._charts = charts

    def problems(self, item: SuiteItem, place: Location) -> list[str]:
        self._prepare(item, place)
        expected = self._expected_mrs(item, place)
        return judged(item, lambda: self._problems(item, expected, place))

    def observed(self, placed: PlacedItem) -> dict[str, Value]:
        item, place, is_bare = placed
        if item.is_ungrammatical:
            return {}
        if not item.is_translated:
            return self._observed_parses(item, place, fill_in=is_bare)
        values = self._observed_parses(item, place, fill_in=False) if _tests_parses(item) else {}
        if is_bare or item.translations is not None:
            values |= observed_translations(self._charts, item, place)
        return values

    def _prepare(self, item: SuiteItem, place: Location) -> None:
        charts = self._charts
        with preparing("translated" if item.is_translated else "parsed", place):
            charts.parser(charts.source(item))
            if item.is_translated:
                charts.translator(item)
            if item.is_translated and item.both_ways:
                charts.translator(item, back=True)
        if item.round_trip:
            with preparing("generated from", place):
                charts.generator(charts.source(item))

    def _observed_parses(self, item: SuiteItem, place: Location, *, fill_in: bool) -> dict[str, Value]:
        parses, found = self._parsed(item)
        if not found:
            return {}
        expected = None
        with suppress(UnreadableError):
            expected = self._expected_mrs(item, place)
        values: dict[str, Value] = {}
        if fill_in or item.parses is not None:
            values["parses"] = _count(parses, found)
        nearest = min(_considered(item, found), key=lambda parse: _distance(parse, item.tree, expected))
        if fill_in or (item.tree is not None and not _has_tree(nearest, item.tree)):
            values["tree"] = wrapped(_tree_like(item.tree or "", nearest))
        if item.mrs is not None and (expected is None or canonical_mrs(nearest.mrs) != canonical_mrs(expected)):
            values["mrs"] = wrapped(encode(nearest.mrs, "simplemrs"))
        return values

    def _problems(self, item: SuiteItem, expected: MRS | None, place: Location) -> list[str]:
        if _tests_parses(item):
            parses, found = self._parsed(item)
            if problems := _count_problems(item, parses, found) or _content_problems(item, expected, found):
                return problems
            if item.is_ungrammatical:
                return []
            if item.round_trip:
                fitting = [
                    parse for parse in _considered(item, found) if _distance(parse, item.tree, expected) == (0, 0)
                ]
                if problems := round_trip_problems(self._charts, item, fitting):
                    return problems
        return translation_problems(self._charts, item, place) if item.is_translated else []

    def _expected_mrs(self, item: SuiteItem, place: Location) -> MRS | None:
        if item.mrs is None:
            return None
        grammar = self._charts.source(item).grammar
        try:
            return as_mrs(item.mrs, grammar.limits, grammar if grammar.notation == "cuf" else None)
        except tfs.Error as error:
            raise unreadable("the expected MRS", error, place) from None

    def _parsed(self, item: SuiteItem) -> tuple[Parses, list[Parse]]:
        side = self._charts.source(item)
        parses = self._charts.parser(side).parse(item.sentence)
        found = list(islice(parses, _LOOKED_AT))
        self._charts.grammars.warn(parses.warnings)
        for parse in found:
            self._charts.note(side, parse)
        return parses, found


def _tests_parses(item: SuiteItem) -> bool:
    """A sentence that is translated is parsed on its own only if the item says something of that."""
    says_something = not item.model_fields_set.isdisjoint(("grammatical", "parses", "mrs", "tree"))
    return says_something or item.round_trip or not item.is_translated


def _considered(item: SuiteItem, found: list[Parse]) -> list[Parse]:
    return found[:1] if item.ordered else found


def _count(parses: Parses, found: list[Parse]) -> int:
    return len(found) if len(found) < _LOOKED_AT else parses.count()


def _count_problems(item: SuiteItem, parses: Parses, found: list[Parse]) -> list[str]:
    if not found:
        if not item.is_ungrammatical:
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
    found = _considered(item, found)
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
