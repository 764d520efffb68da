"""The phrases of the last parse in terms, where `@3` and `@"the dog"` name them, and in lists."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, NamedTuple

import tfs
from tfs_base.text import aligned, printable
from tfs_cli._output import tell

if TYPE_CHECKING:
    from tfs.chart.internal import Phrase, Phrases

_MOST_LISTED = 60
_WIDEST_COLUMN = 40
_STRING = r'"(?:[^"\\]|\\.)*"'
_QUOTED = {"cuf": rf"{_STRING}|'(?:[^'\\]|\\.)*'|%.*", "tdl": rf"{_STRING}|;.*"}  # matched only to be passed over
_AT = r"(?<![^\s&,.;:|(\[{<!~])@"  # not within a TDL name
_PHRASE = rf"{_AT}(?:(?P<words>{_STRING})|(?P<number>[0-9]{{1,9}})(?![^\s&,.;|)\]}}>!]))"
_UNQUOTED_WORDS = re.compile(r"@([\w-]+(?: [\w-]+)+\.?)")  # what a system's shell leaves of @"the dog"


class LastParse(NamedTuple):
    """It is parsed again when a phrase is wanted, so its phrases are always those of the present grammar."""

    sentence: str
    language: str | None = None
    roots: Sequence[str] = ()
    notation: str = "text"
    readings: int = 1


class BoundTerm(NamedTuple):
    text: str  # in which each phrase goes by its number
    given: dict[str, tfs.FeatureStructure]


def has_references(grammar: tfs.Grammar, term: str) -> bool:
    return bool(re.search(_AT, re.sub(_QUOTED[grammar.notation], "", term)))


def bound(grammar: tfs.Grammar, term: str, phrases: Callable[[], Phrases]) -> BoundTerm:
    """A term with the phrases that it names."""
    if "@" not in term:
        return BoundTerm(term, {})
    _warn_of_lexical_rules(grammar, term)
    if words := _UNQUOTED_WORDS.fullmatch(term):
        term = f'@"{words[1]}"'
    given: dict[str, tfs.FeatureStructure] = {}

    def by_number(found: re.Match[str]) -> str:
        is_tdl_type = grammar.notation == "tdl" and found.group() in grammar.types
        if found.lastgroup is None or is_tdl_type:
            return found.group()
        if found["number"]:
            number = int(found["number"])
        else:
            number = _number_of(phrases(), re.sub(r"\\(.)", r"\1", found["words"][1:-1]))
        given[str(number)] = phrases().structure(number)
        return f"@{number}"

    text = re.sub(f"{_PHRASE}|{_QUOTED[grammar.notation]}", by_number, term)
    return BoundTerm(text, given)


def _warn_of_lexical_rules(grammar: tfs.Grammar, term: str) -> None:
    """In CUF, copying the rest of a daughter is the parser's work, and is no unification."""
    from tfs_cli._inspection import lexical_rule_names  # `tfs --help` starts sooner without the CUF core

    named = re.findall(rf"{_AT}(?:\w+:)?([\w-]+)", re.sub(_QUOTED[grammar.notation], "", term))
    for name in sorted(lexical_rule_names(grammar).intersection(named)):
        tell(
            f"@{name} is a lexical rule, and here it copies nothing from its daughter; for a whole form, name a phrase"
        )


def _number_of(phrases: Phrases, words: str) -> int:
    found = phrases.meant_by(words)
    if not found:
        raise _none_over(words)
    if len(found) > 1:
        heading = printable(f'several phrases have the words "{words}"; name one by its number:')
        raise tfs.UsageError("\n".join([heading, *_rows(phrases, found)]))
    (phrase,) = found
    tell(printable(f'@"{words}" is @{phrase.number}, {phrase.tree.source.name}'))
    return phrase.number


def _none_over(words: str) -> tfs.NotFoundError:
    return tfs.NotFoundError(printable(f'no phrase of the last parse has just the words "{words}"'))


def listing(phrases: Phrases, words: str) -> list[str]:
    """The phrases over some words. Without any, those of the readings or, if there is none, of the chart."""
    if not words:
        found = phrases.in_readings or phrases.everything()
        return _rows(phrases, found) or ["the last parse found no word"]
    if found := phrases.over(words):
        return _rows(phrases, found, most=len(found))
    raise _none_over(words)


def _rows(phrases: Phrases, found: list[Phrase], most: int = _MOST_LISTED) -> list[str]:
    table = []
    for phrase in found[:most]:
        made_of = " ".join([phrase.tree.source.name, *(f"@{number}" for number in phrase.daughters)])
        table.append(
            [printable(cell) for cell in (f"@{phrase.number}", phrases.label(phrase), made_of, phrases.text(phrase))]
        )
    rows = aligned(table, _WIDEST_COLUMN)
    if len(found) > most:
        rows.append(f"and {len(found) - most} more; in the shell, `@ WORDS` lists all those over some words")
    return rows
