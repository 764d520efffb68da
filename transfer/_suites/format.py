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
    round_trip: bool = False
    translate: bool = False


class SuiteItem(Settings):
    """An `input` is transferred. Failing that, a `sentence` is parsed. Failing that, an `mrs` is generated from."""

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

    sentences: list[str] | None = None
    translations: list[str] | None = None
    never: list[str] = []

    @property
    def kind(self) -> Literal["input", "sentence", "mrs"]:
        if self.input is not None:
            return "input"
        return "sentence" if "sentence" in self.model_fields_set else "mrs"

    @property
    def is_ungrammatical(self) -> bool:
        return not self.grammatical or self.parses == 0

    @property
    def is_translated(self) -> bool:
        return self.kind == "sentence" and (self.translate or self.translations is not None)


_KEYS_OF_ALL = ("name", "number", "sentence", "translation", "error", "ordered")
_KEYS_OF_TRANSFER = ("more", "reverse", "strategy", "context", "both_ways")
_KEYS_OF_READINGS = ("readings", "complete", "assumed", "words", "scopings")
_KEYS_OF_PARSES = ("grammatical", "parses", "mrs", "tree", "roots", "round_trip", "translate")
_KEYS_OF_TRANSLATIONS = ("translations", "never", *_KEYS_OF_TRANSFER)
_KEYS_OF_GENERATION = ("mrs", "sentences", "never", "more", "language", "roots")
_EXPECTATIONS = ("error", "readings", "more", "grammatical", "parses", "tree", "sentences", "translations", "never")


class Suite(Settings):
    version: Literal[1]
    grammar: str
    source: str | None = None
    target: str | None = None
    vpm: str | None = None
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
        fault for item, start in zip(suite.item, starts, strict=True) for fault in _misfits(item, suite, source, start)
    ]:
        raise GrammarError(faults)
    return suite


def _misfits(item: SuiteItem, suite: Suite, source: Source, start: int) -> Iterator[Diagnostic]:
    """The keys of an item that would have no effect, or that contradict each other."""
    given = item.model_fields_set
    is_translated = _with_settings(item, suite).is_translated
    if item.kind == "mrs" and item.mrs is None:
        hint = "an item has an `input` to transfer, a `sentence` to parse, or an `mrs` to generate from"
        yield Location(source, start).error("input is missing", hint=hint)
    elif item.kind == "sentence" and (keys := [key for key in _KEYS_OF_READINGS if key in given]):
        hint = (
            f"`{keys[0]}` is for transfer; a sentence takes `parses`, `grammatical`, `mrs`, `tree` and `translations`"
        )
        yield Location(source, start).error("input is missing", hint=hint)
    else:
        for key, problem in dict(_faulty_keys(item, is_translated=is_translated)).items():
            if key in given:
                yield _place_of_key(source, key, start).error(f"{key} {problem}")


def _faulty_keys(item: SuiteItem, *, is_translated: bool) -> Iterator[tuple[str, str]]:
    """The keys that this item must not have, each with the reason. Of two reasons, the later is the better."""

    def all_but(keys: Iterable[str], problem: str) -> Iterator[tuple[str, str]]:
        return ((key, problem) for key in SuiteItem.model_fields if key not in (*_KEYS_OF_ALL, *keys))

    if item.kind == "input":
        keys = ("input", *_KEYS_OF_READINGS, *_KEYS_OF_TRANSFER)
        yield from all_but(keys, "is for a sentence or an MRS to generate from, but this item has an input")
    elif item.kind == "mrs":
        yield from all_but(_KEYS_OF_GENERATION, "is not for an item that generates from its `mrs`")
    elif is_translated:
        yield from all_but((*_KEYS_OF_PARSES, *_KEYS_OF_TRANSLATIONS), "is not for a sentence that is translated")
        yield "translation", "is only for the reader; those that are checked are `translations`"
        if not item.translate:
            yield "translate", "is false, but this item has translations"
    else:
        problem = "is for transfer, but this item has no `input` or `translations`"
        yield from all_but((*_KEYS_OF_PARSES, "language"), problem)
    if item.kind == "sentence":
        yield "sentences", "is for an item with an `mrs` and no `sentence`; `round_trip` generates from a parse"
        if item.is_ungrammatical:
            yield from (
                (key, "asks for a reading, but this sentence is to have none") for key in _needing_a_parse(item)
            )
    if both := [text for text in item.never if text in (item.sentences or item.translations or [])]:
        yield "never", f"has a sentence that is also expected: {both[0]}"


def _needing_a_parse(item: SuiteItem) -> list[str]:
    return ["mrs", "tree", *(key for key in ("parses", "translations", "round_trip") if getattr(item, key))]


def unreadable(what: str, error: Error, place: Location) -> UnreadableError:
    reasons = error.diagnostics if isinstance(error, GrammarError) else [Diagnostic(str(error))]
    return UnreadableError(
        place.error(f"{what} can't be read: {reason.message}", hint=reason.hint) for reason in reasons
    )


def placed_items(suite: Suite, source: Source) -> list[PlacedItem]:
    """The items, each with the settings that it inherits."""
    placed = []
    for item, start in zip(suite.item, _starts_of(suite, source), strict=True):
        says_its_mrs = item.kind == "sentence" and item.mrs is not None
        asks_for_return = item.round_trip or item.both_ways
        is_bare = item.model_fields_set.isdisjoint(_EXPECTATIONS) and not says_its_mrs and not asks_for_return
        placed.append(PlacedItem(_with_settings(item, suite), Location(source, start), is_bare))
    return placed


def _with_settings(item: SuiteItem, suite: Suite) -> SuiteItem:
    inherited = {key: getattr(suite, key) for key in Settings.model_fields if key not in item.model_fields_set}
    return item.model_copy(update=inherited)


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
        hint = "it belongs at the top of the file" if key in Suite.model_fields else suggestion(key, model.model_fields)
        return place.error(f"unknown key {key}", hint=hint)
    if key == "readings" and isinstance(problem["input"], int):
        return place.error("readings: input should be a valid list", hint="a sentence's number of readings is `parses`")
    if problem["type"] == "list_type" and isinstance(problem["input"], str):
        return place.error(f"{key}: input should be a valid list", hint=f'even one stands in brackets: {key} = ["..."]')
    if key == "version":
        return place.error("a suite begins with `version = 1`, the only format this release reads")
    if problem["type"] == "model_type":  # pydantic would name our class
        return place.error(f"{key}: input should be a table")
    return place.error(f"{key} is missing" if is_missing else f"{key}: {problem['msg'].lower()}")


def _place_of_key(source: Source, key: str, start: int) -> Location:
    assignment = re.compile(rf"^[^\S\n]*(?P<key>{re.escape(key)})\s*=", re.MULTILINE)
    found = assignment.search(source.text, start)
    return Location(source, found.start("key") if found else start)
