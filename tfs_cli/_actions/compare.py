"""`tfs compare`: two terms by subsumption, or MRSs for equality."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import asdict
from functools import partial
from itertools import zip_longest
from typing import TYPE_CHECKING, NamedTuple

import tfs
from tfs_cli._actions.terms import report_clashes, structure_of
from tfs_cli._display import Display
from tfs_cli._output import as_error, say, tell, write_json
from tfs_cli._session import Session
from tfs_cli._status import BAD, NO, YES

if TYPE_CHECKING:
    from tfs.mrs.codecs import Item

_MRS = re.compile(
    r"""
    \s* \[ .*?
    (?: \b (?: RELS | LBL ) :       # SimpleMRS
      | \w+ : \w+ \( [a-z] \d       # a labelled term: l1:passen(i1
    )
    """,
    re.DOTALL | re.VERBOSE,
)
_RELATIONS_IN_WORDS = {"subsumes": "A subsumes B", "is subsumed": "A is subsumed by B"}


def compare_arguments(session: Session, grammar_name: str, first: str, second: str, display: Display) -> int:
    if _holds_mrss(first) and _holds_mrss(second):
        return _compare_mrss(session, session.grammar(grammar_name), first, second, display)
    try:
        comparison = tfs.compare(*(structure_of(session, grammar_name, term) for term in (first, second)))
    except tfs.UnificationError as error:
        report_clashes(error, "nothing satisfies one of the terms", display)
        return NO
    if display.format == "json":
        _write_comparison(comparison)
    else:
        _say_comparison(comparison, display)
    return NO if comparison.relation == "incompatible" else YES


# Terms


def _write_comparison(comparison: tfs.Comparison) -> None:
    from tfs.internal.json import as_data  # it needs pydantic

    write_json(
        {
            "relation": comparison.relation,
            "differences": [asdict(difference) for difference in comparison.differences],
            "generalization": as_data(comparison.generalization),
        }
    )


def _say_comparison(comparison: tfs.Comparison, display: Display) -> None:
    say(_RELATIONS_IN_WORDS.get(comparison.relation, comparison.relation))
    if comparison.differences:
        lines = [f"  {difference}" for difference in comparison.differences]
        say("differences (A / B):", *lines, "generalisation:")
        display.show(comparison.generalization)
        display.close()


# MRSs


def _holds_mrss(argument: str) -> bool:
    """Whether an argument is a file, a profile or the text of an MRS, and so no term."""
    return _is_stored(argument) or bool(_MRS.match(argument))


def _is_stored(argument: str) -> bool:
    """Not any folder counts, since one may well have the name of a type."""
    if not os.path.isdir(argument):
        return os.path.exists(argument)
    from tfs.mrs.profiles import is_profile

    return is_profile(argument)


def _mrss_in(session: Session, argument: str) -> list[Item]:
    from tfs.mrs.items import one_item

    if _is_stored(argument):
        return list(session.items(argument, None, "cuf"))
    return [one_item(argument, "cuf", session.limits)]


class _Pair(NamedTuple):
    number: int
    ours: Item | None
    theirs: Item | None


def _pairs(firsts: list[Item], seconds: list[Item]) -> list[_Pair]:
    """The results of two profiles are paired by their test items. All else is paired in order, and numbered as in A."""
    from tfs.mrs.items import numbered

    if firsts and seconds and all(item.id is not None for item in firsts + seconds):
        ours, theirs = _by_number(numbered(firsts)), _by_number(numbered(seconds))
        return [
            _Pair(number, *results)
            for number in ours | theirs
            for results in zip_longest(ours.get(number, ()), theirs.get(number, ()))
        ]
    if len(firsts) != len(seconds):
        raise tfs.UsageError(f"A holds {len(firsts)} MRSs and B holds {len(seconds)}")
    return [_Pair(number, first, second) for (number, first), second in zip(numbered(firsts), seconds, strict=True)]


def _by_number(items: Iterable[tuple[int, Item]]) -> dict[int, list[Item]]:
    groups: dict[int, list[Item]] = {}
    for number, item in items:
        groups.setdefault(number, []).append(item)
    return groups


def _compare_mrss(session: Session, grammar: tfs.Grammar, first: str, second: str, display: Display) -> int:
    """A bad item spoils only its pair."""
    import transfer
    from tfs_cli._batch.answers import located_complaint
    from transfer.internal import as_mrs

    pairs = _pairs(_mrss_in(session, first), _mrss_in(session, second))
    if not pairs:
        tell("there is no input")
    report = partial(_report, display=display, is_one_of_many=len(pairs) > 1)
    status = YES
    for number, ours, theirs in pairs:
        if ours is None or theirs is None:
            report(number, "only in B" if ours is None else "only in A", [])
            status = max(status, NO)
            continue
        mrss = []
        for item in (ours, theirs):
            try:
                mrss.append(as_mrs(item, session.limits, grammar))
            except Exception as raised:
                tell(located_complaint(as_error(raised), number, item))
                status = BAD
        if len(mrss) == 2:
            differences = transfer.differences(mrss[0], mrss[1])
            report(number, "different" if differences else "equal", differences)
            status = max(status, NO if differences else YES)
    return status


def _report(number: int, relation: str, differences: list[str], *, display: Display, is_one_of_many: bool) -> None:
    if display.format == "json":
        write_json({"item": number, "relation": relation, "differences": differences})
        return
    verdict = f"{relation} (- only in A, + only in B, ~ A / B):" if differences else relation
    if is_one_of_many:
        verdict = f"item {number}: {verdict}"
    say(verdict, *(f"  {difference}" for difference in differences))
