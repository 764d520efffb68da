"""Why a LOGON rule did or didn't fire, on the way to the best reading.

A rule that no reading used is diagnosed against the MRS as it was when the rule's turn came.
"""

from __future__ import annotations

from tfs.mrs.logon import LogonDiagnosis, LogonRule, LogonRuleSet, MrsConversion, RuleUse
from tfs_base.errors import LimitError
from tfs_base.text import printable
from transfer._engine import Account
from transfer._logon.grammar import LogonGrammar
from transfer._logon.results import ranked_results

_History = list[RuleUse]  # of one reading


def account_for(grammar: LogonGrammar, name: str, source: MrsConversion) -> Account:
    """It tells of each rule that has the name."""
    rules = grammar.rules
    histories, lines = histories_of(grammar, source)
    fired = False
    for number in rules.numbers_named(name):
        rule = rules.rule(number)
        reading = first_reading_using(rule, histories)
        if reading is None:
            lines += _failure(rules, rule, source, histories)
        elif reading == 1:
            fired = True
            lines.append(f"{rules.cited(rule)} fired, in the best reading")
        else:
            lines.append(f"{rules.cited(rule)} fired, but first in reading {reading}")
    return Account(fired, "\n".join(map(printable, lines)))


def histories_of(grammar: LogonGrammar, source: MrsConversion) -> tuple[list[_History], list[str]]:
    """The history of each reading and, if there is none, a line that says why."""
    blocked: dict[str, None] = {}
    try:
        results = ranked_results(grammar, source, blocked)
    except LimitError as error:
        return [], [f"the input has no reading: {error}"]
    if not results:
        return [], [f"the input has no reading: it is blocked by {'; '.join(blocked)}"]
    return [result.state.history() for result in results], []


def first_reading_using(rule: LogonRule, histories: list[_History]) -> int | None:
    for reading, history in enumerate(histories, 1):
        if any(use.rule.number == rule.number for use in history):
            return reading
    return None


def _failure(rules: LogonRuleSet, rule: LogonRule, source: MrsConversion, histories: list[_History]) -> list[str]:
    if histories:
        heading = f"{rules.cited(rule)} did not fire:"
        earlier = [use for use in histories[0] if use.rule.number < rule.number]
    else:
        heading = f"{rules.cited(rule)} on the input as it came:"
        earlier = []
    try:
        return [heading, *_indented(LogonDiagnosis(rules, rule, source, earlier).reasons())]
    except TimeoutError:
        raise rules.timed_out(rule) from None


def _indented(lines: list[str]) -> list[str]:
    return [f"  {line}" for line in lines]
