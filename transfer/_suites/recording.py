"""Writing what the grammar now gives into a suite.

An item's runner proposes new values for the keys that describe results. The item is then run again with those, and they
are written only if it passes. So a judgement, which no runner proposes to change, keeps its whole item as it was.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import tfs
from tfs_base.decoding import tidy
from tfs_base.errors import Source
from transfer._suites.expecting import Runner
from transfer._suites.format import PlacedItem, Suite, SuiteItem, UnreadableError, Value, read_suite
from transfer._suites.saving import SuiteFile


class Outcome(NamedTuple):
    problems: list[str]
    changes: Mapping[str, Value] = {}


def recorded(runner: Runner, placed: PlacedItem) -> Outcome:
    """The changes that make an item pass, or the problems that no change mends."""
    item = placed.item
    problems = _problems(runner, placed)
    if item.error is not None or not (problems or placed.is_bare):
        return Outcome(problems)
    try:
        observed = runner.observed(placed)
    except tfs.Error as error:
        return Outcome(str(error).split("\n"))
    changes = {key: value for key, value in observed.items() if value != getattr(item, key)}
    if not changes:
        return Outcome(problems)
    remaining = _problems(runner, placed._replace(item=item.model_copy(update=changes)))
    return Outcome(remaining) if remaining else Outcome([], changes)


def _problems(runner: Runner, placed: PlacedItem) -> list[str]:
    """An expectation that the grammar can no longer read, as when a type is renamed, is there to be replaced."""
    try:
        return runner.problems(placed.item, placed.place)
    except UnreadableError as error:
        return [fault.message for fault in error.diagnostics]


def described(item: SuiteItem, changes: Mapping[str, Value]) -> Iterator[str]:
    """A `-` line for each value that goes, and a `+` line for each that comes."""
    for key, new in changes.items():
        old = getattr(item, key)
        coming: Sequence[Value]
        if isinstance(new, list):
            going = [entry for entry in old or [] if entry not in new]
            coming = [entry for entry in new if entry not in (old or [])]
        else:
            going = [old] if key in item.model_fields_set and old != "" else []
            coming = [new]
        yield from (f"- {key}: {_shown(value)}" for value in going)
        yield from (f"+ {key}: {_shown(value)}" for value in coming)
        if not going and not coming:
            yield f"~ {key}: in another order"


def _shown(value: Value) -> str:
    return " ".join(value.split()) if isinstance(value, str) else str(value).lower()


def save(file: SuiteFile, name: str, suite: Suite, changes: Mapping[int, Mapping[str, Value]]) -> Source:
    """Write the changes, by the positions of their items, if the new text reads back as it should."""
    from transfer._suites.editing import with_values  # only recording waits for tomlkit

    text = with_values(file.text, changes, file.encoding)
    source = Source(name, tidy(text))
    wanted = [item.model_dump() | dict(changes.get(position, {})) for position, item in enumerate(suite.item)]
    try:
        is_faithful = [item.model_dump() for item in read_suite(source).item] == wanted
    except tfs.GrammarError:
        is_faithful = False
    if not is_faithful:
        raise file.refusal("the results would not read back from it")
    file.replace(text)
    return source
