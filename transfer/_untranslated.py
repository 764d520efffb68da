"""What both engines say when `why` is asked about a relation, and not about a rule."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from tfs.mrs.canonical import plain_predicate
from tfs_base.suggestions import suggestion

EXAMINED_RULES = 300  # for one relation
SHOWN_RULES = 5


class Attempt(NamedTuple):
    """How far one rule got with a relation."""

    distance: tuple[int, ...]  # the nearest has the least
    title: str
    reasons: list[str]


def is_called(name: str, relation: str) -> bool:
    """Whether a name picks out a relation, as messages write one: by its predicate, its label, both, or all of it.

    >>> [is_called(name, "h1:tag_rel(INST x2)") for name in ("Tag", "h1", "h1:tag_rel", "h2:tag", "x2")]
    [True, True, True, False, False]
    """
    label, _, _rest = relation.partition(":")
    predicate = plain_predicate(predicate_in(relation))
    return name in (relation, label) or plain_predicate(name.strip('"')) in (predicate, f"{label}:{predicate}")


def predicate_in(relation: str) -> str:
    """
    >>> predicate_in('h1:a&(b;c)(CARG "x (y)")')
    'a&(b;c)'
    """
    _label, _, rest = relation.partition(":")
    before_strings, _, _ = rest.partition(' "')
    predicate, _, _ = before_strings.rpartition("(")
    return predicate


def nearest_attempts(attempts: Iterable[Attempt], unexamined: int) -> list[str]:
    """The few rules that came nearest, each with its reasons. A name that stands for several is given once."""
    by_title: dict[str, Attempt] = {}
    for attempt in sorted(attempts, key=lambda each: each.distance):
        by_title.setdefault(attempt.title, attempt)
    lines = []
    for _distance, title, reasons in list(by_title.values())[:SHOWN_RULES]:
        lines += [f"{title} did not take it:", *(f"  {reason}" for reason in reasons)]
    others = max(0, len(by_title) - SHOWN_RULES) + unexamined
    if others:
        lines.append(f"and {others} more {'rule has' if others == 1 else 'rules have'} it in a source")
    return lines


def with_near_names(problem: str, predicate: str, known: Sequence[str]) -> str:
    """A line, and a hint with the known predicates that are nearest to one. Their common ending doesn't count."""
    hint = suggestion(
        plain_predicate(predicate), {plain_predicate(each) for each in known} - {plain_predicate(predicate)}
    )
    return f"{problem}; {hint}" if hint else problem
