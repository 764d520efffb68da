"""What the kinds of item share: how a list of expected results is checked, and brought up to date.

A result is compared by its *form*, which is equal for results that say the same.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Protocol, TypeVar

import tfs
from tfs_base.errors import Location
from transfer._suites.format import PlacedItem, SuiteItem, Value

Form = TypeVar("Form", bound=Hashable)

BEYOND = 200  # results past the expected ones that are searched, where more are allowed
_ADDED = 25  # results past the expected ones that are recorded
_WIDTH = 104  # of a recorded line, which leaves room for its key and its quotes
_QUOTED = r"""(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')"""
_BREAK = r"(?<=,) |(?<=[\])<>]) (?=[\[(]|[HI]CONS)"
_UP_TO_A_BREAK = re.compile(rf"(?>{_QUOTED}|.)+?(?:{_BREAK}|\Z)")


class Runner(Protocol):
    """Runs one kind of item."""

    def problems(self, item: SuiteItem, place: Location) -> list[str]:
        """How the item fails. A fault of the suite is raised."""

    def observed(self, placed: PlacedItem) -> dict[str, Value]:
        """What the grammar now gives for the item's keys. There is nothing to record of an item without a result."""


def judged(item: SuiteItem, problems: Callable[[], list[str]]) -> list[str]:
    """An error is a problem, unless it is the one that the item expects."""
    try:
        found = problems()
    except tfs.Error as error:
        is_expected = item.error is not None and item.error in str(error)
        return [] if is_expected else str(error).split("\n")
    if item.error is not None:
        return [f"expected an error that says {item.error!r}, but there was none"]
    return found


def indented(text: str) -> list[str]:
    return [f"  {line}" for line in text.split("\n")]


def unmatched(forms: Sequence[Hashable], others: Sequence[Hashable], *, ordered: bool) -> list[int]:
    """The positions of the forms that the others lack: at that very position if `ordered`, and else anywhere."""
    return [
        position
        for position, form in enumerate(forms)
        if form not in (others[position : position + 1] if ordered else others)
    ]


def results_to_record(item: SuiteItem, listed: Sequence[str]) -> int:
    """How many `updated_list` needs to see."""
    if item.more and item.ordered:
        return len(listed) + 1
    return len(listed) + (BEYOND if item.more else _ADDED + 1)


def updated_list(
    item: SuiteItem, key: str, listed: Mapping[Form, str], found: Sequence[Form], spell: Callable[[int], str]
) -> dict[str, Value]:
    """The list under `key`, changed as little as will make it true. `spell` writes the result at a position.

    `listed` has the entries by their forms. Those that are still right keep their spelling and, if order doesn't
    count, their place. A list that allows `more` keeps its length, and one that would be very long comes to allow more.
    """
    room = max(len(listed), 1) if item.more else len(listed) + _ADDED
    distinct = list(dict.fromkeys(found))
    if item.ordered:
        forms = list(found[:room])
    else:
        fresh = [form for form in distinct if form not in listed]
        forms = []
        for form in listed:
            if form in distinct:
                forms.append(form)
            elif fresh:
                forms.append(fresh.pop(0))
        forms = (forms + fresh)[:room]
    values: dict[str, Value] = {key: [listed[form] if form in listed else spell(found.index(form)) for form in forms]}
    if len(found) > room:
        values["more"] = True
    return values


def wrapped(text: str) -> str:
    """A long MRS or tree on several lines, which end between relations or phrases."""
    if "\n" in text:
        return text
    lines = [""]
    for piece in _UP_TO_A_BREAK.findall(text):
        if lines[-1] and len(lines[-1] + piece) > _WIDTH:
            lines.append("")
        lines[-1] += piece
    return "\n  ".join(line.rstrip(" ") for line in lines)
