"""`tfs test`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from tfs_cli._output import listed, say, tell
from tfs_cli._session import Session
from tfs_cli._status import NO, YES
from transfer import ItemResult, SuiteResult, run_suite

_RULES_LISTED = 50  # of those that never fired


def run_suites(session: Session, suites: Sequence[str], *, verbose: bool, record: bool) -> int:
    counts: Counter[str] = Counter()
    results_by_grammar: dict[str, list[SuiteResult]] = {}
    told: set[object] = set()
    for suite in suites:
        result = run_suite(suite, record=record, encoding=session.encoding, limits=session.limits)
        results_by_grammar.setdefault(result.grammar, []).append(result)
        for warning in result.warnings:
            if warning not in told:
                told.add(warning)
                tell(str(warning))
        for item in result.items:
            if item.problems:
                counts["failed"] += 1
                _say_details("FAIL", item, item.problems)
            elif item.recorded:
                counts["recorded"] += 1
                _say_details("recorded", item, item.recorded)
            else:
                counts["passed"] += 1
                if verbose:
                    _say_success(item)
    for results in results_by_grammar.values():
        if rules := _never_fired(results):
            say(f"never fired: {listed(rules, _RULES_LISTED)}")
    say(_summary(counts, record=record))
    return NO if counts["failed"] else YES


def _summary(counts: Counter[str], *, record: bool) -> str:
    if not record:
        return f"{counts['passed']} passed, {counts['failed']} failed"
    remark = " (not recorded)" if counts["failed"] else ""
    return f"{counts['passed']} passed, {counts['recorded']} recorded, {counts['failed']} failed{remark}"


def _sentences(item: ItemResult) -> str:
    """An item's sentence and its translation, as far as it has them."""
    return " -> ".join(text for text in (item.sentence, item.translation) if text)


def _say_details(verdict: str, item: ItemResult, lines: Sequence[str]) -> None:
    sentences = "" if _sentences(item) == item.name else _sentences(item)
    details = [f"  {line}" for line in (sentences, *lines) if line]
    say(f"{verdict} {item.name} ({item.source})", *details)


def _say_success(item: ItemResult) -> None:
    sentences = _sentences(item)
    if sentences in ("", item.name):
        say(f"ok   {item.name}")
    else:
        say(f"ok   {item.name}: {sentences}")


def _never_fired(results: list[SuiteResult]) -> list[str]:
    """The rules that fired in none of one grammar's suites."""
    first, *others = results
    return [rule for rule in first.never_fired if all(rule in other.never_fired for other in others)]
