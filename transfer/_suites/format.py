"""The format of a suite, version 1, and its faults at their lines."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal, NamedTuple

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from tfs_base.errors import Diagnostic, Error, GrammarError, Location, Source
from tfs_base.suggestions import suggestion

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails

# `tomllib` keeps no positions, and tells that of an error only in its text.
_TOML_ERROR = re.compile(r"(?P<problem>.*) \(at line (?P<line>\d+), column (?P<column>\d+)\)")
_ITEM_HEADING = re.compile(r"^[^\S\n]*(?P<heading>\[\[\s*item\s*\]\])", re.MULTILINE)
_CURLY_QUOTES = tuple("“”„‘’")

Value = bool | int | str | list[str]


class Settings(BaseModel):
    """What an item takes from the top of its file, unless it says otherwise."""

    model_config = ConfigDict(extra="forbid", strict=True)

    reverse: bool = False
    strategy: Literal["specific", "all"] = "specific"
    context: list[str] = []
    ordered: bool = False
    both_ways: bool = False
    language: str | None = None
    roots: list[str] = []


class SuiteItem(Settings):
    """With an `input` it is transferred. Without one, its `sentence` is parsed."""

    name: str = ""
    number: str = ""
    sentence: str = ""
    translation: str = ""
    error: str | None = None

    input: str | None = None
    readings: list[str] = []
    more: bool = False
    complete: bool = True
    assumed: bool | None = None
    words: list[str] = []
    scopings: int | None = None

    grammatical: bool = True
    parses: int | None = Field(default=None, ge=0)
    mrs: str | None = None
    tree: str | None = None


_KEYS_OF_INPUTS = (
    "readings",
    "more",
    "complete",
    "assumed",
    "words",
    "scopings",
    "reverse",
    "strategy",
    "context",
    "both_ways",
)
_KEYS_OF_SENTENCES = ("grammatical", "parses", "mrs", "tree", "language", "roots")
_EXPECTATIONS = ("error", "readings", "more", "grammatical", "parses", "mrs", "tree")


class Suite(Settings):
    version: Literal[1]
    grammar: str
    title: str = ""
    item: list[SuiteItem] = Field(min_length=1)


class PlacedItem(NamedTuple):
    item: SuiteItem
    place: Location
    is_bare: bool  # it says nothing of its results


class UnreadableError(GrammarError):
    """An expectation that can't be read is a fault of the suite, not a failure of its item."""


def read_suite(source: Source) -> Suite:
    try:
        suite = Suite.model_validate(_toml(source))
    except ValidationError as error:
        raise GrammarError(_located(problem, source) for problem in error.errors()) from None
    starts = _starts_of(suite, source)
    if faults := [
        fault for item, start in zip(suite.item, starts, strict=True) for fault in _misfits(item, source, start)
    ]:
        raise GrammarError(faults)
    return suite


def _misfits(item: SuiteItem, source: Source, start: int) -> Iterator[Diagnostic]:
    """The keys of an item that would have no effect, or that contradict each other."""

    def at_keys(keys: Iterable[str], problem: str) -> Iterator[Diagnostic]:
        for key in keys:
            if key in item.model_fields_set:
                yield _place_of_key(source, key, start).error(f"{key} {problem}")

    if item.input is not None:
        yield from at_keys(_KEYS_OF_SENTENCES, "is for a sentence that is parsed, but this item has an input")
    elif "sentence" not in item.model_fields_set:
        yield Location(source, start).error("input is missing", hint="an item has an `input`, or a `sentence` to parse")
    elif keys := [key for key in _KEYS_OF_INPUTS if key in item.model_fields_set]:
        hint = f"`{keys[0]}` is for transfer; a sentence alone takes `parses`, `grammatical`, `mrs` and `tree`"
        yield Location(source, start).error("input is missing", hint=hint)
    elif not item.grammatical or item.parses == 0:
        needs_reading = ("parses", "mrs", "tree") if item.parses else ("mrs", "tree")
        yield from at_keys(needs_reading, "asks for a reading, but this sentence is to have none")


def unreadable(what: str, error: Error, place: Location) -> UnreadableError:
    reasons = error.diagnostics if isinstance(error, GrammarError) else [Diagnostic(str(error))]
    return UnreadableError(
        place.error(f"{what} can't be read: {reason.message}", hint=reason.hint) for reason in reasons
    )


def placed_items(suite: Suite, source: Source) -> list[PlacedItem]:
    """The items, each with the settings that it inherits."""
    placed = []
    for item, start in zip(suite.item, _starts_of(suite, source), strict=True):
        inherited = {key: getattr(suite, key) for key in Settings.model_fields if key not in item.model_fields_set}
        is_bare = item.model_fields_set.isdisjoint(_EXPECTATIONS)
        placed.append(PlacedItem(item.model_copy(update=inherited), Location(source, start), is_bare))
    return placed


def _starts_of(suite: Suite, source: Source) -> list[int]:
    """An item in an inline table is placed at the file's start."""
    starts = _item_starts(source)
    return [starts[number] if number < len(starts) else 0 for number in range(len(suite.item))]


def _item_starts(source: Source) -> list[int]:
    return [found.start("heading") for found in _ITEM_HEADING.finditer(source.text)]


def _toml(source: Source) -> dict[str, object]:
    try:
        return tomllib.loads(source.text.replace("\xa0", " "))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        problem = str(error)
    offset = len(source.text.rstrip())
    if found := _TOML_ERROR.search(problem):
        problem = found["problem"]
        offset = source.line_starts[int(found["line"]) - 1] + int(found["column"]) - 1
    hint = "TOML takes straight quotes only" if source.text.startswith(_CURLY_QUOTES, offset) else ""
    raise GrammarError(Location(source, offset).error(f"this is not TOML: {problem}", hint=hint))


def _located(problem: ErrorDetails, source: Source) -> Diagnostic:
    """One of pydantic's complaints, at the key that it is about."""
    starts = _item_starts(source)
    model: type[BaseModel]
    match problem["loc"]:
        case (_, int(number), item_key, *_) if number < len(starts):
            model = SuiteItem
            start = starts[number]
            key = str(item_key)
        case path:
            model = Suite
            start = 0
            key = str(path[0])
    is_missing = problem["type"] == "missing"
    place = Location(source, start) if is_missing else _place_of_key(source, key, start)
    if problem["type"] == "extra_forbidden":
        return place.error(f"unknown key {key}", hint=suggestion(key, model.model_fields))
    if key == "readings" and isinstance(problem["input"], int):
        return place.error("readings: input should be a valid list", hint="a sentence's number of readings is `parses`")
    if key == "version":
        return place.error("a suite begins with `version = 1`, the only format this release reads")
    if problem["type"] == "model_type":  # pydantic would name our class
        return place.error(f"{key}: input should be a table")
    return place.error(f"{key} is missing" if is_missing else f"{key}: {problem['msg'].lower()}")


def _place_of_key(source: Source, key: str, start: int) -> Location:
    assignment = re.compile(rf"^[^\S\n]*(?P<key>{re.escape(key)})\s*=", re.MULTILINE)
    found = assignment.search(source.text, start)
    return Location(source, found.start("key") if found else start)
