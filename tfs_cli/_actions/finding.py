"""`tfs show` for what isn't asked for by its own name: the entries for a spelling or a predicate, and a feature."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

import tfs
from tfs.internal import core_of
from tfs_base.errors import citation
from tfs_base.suggestions import suggestion, unknown
from tfs_base.text import aligned, shortened
from tfs_cli._facts import feature_facts
from tfs_cli._inspection import feature_names, has_rules
from tfs_cli._output import say, tell, the_rest
from tfs_cli._request import Request

if TYPE_CHECKING:
    from tfs.chart.internal import Finder, Found

_ENTRIES_LISTED = 20
_SENSES_OFFERED = 6
_WIDEST_COLUMN = 32  # a longer cell sticks out of it
_LONGEST_CELL = 80


class Search:
    """Each `show_` method tells whether it found anything."""

    def __init__(self, grammar: tfs.Grammar, request: Request) -> None:
        from tfs.chart.internal import finder_for  # a type is shown sooner without it

        self._grammar = grammar
        self._finder: Finder = finder_for(core_of(grammar))
        self._path, self._display, self._every = request

    def show_word(self, spelling: str, *, generic: bool = False) -> bool:
        """With `generic`, entries without a spelling count too."""
        entries = self._finder.with_spelling(spelling)
        if any(found.kind == "listed" for found in entries):
            return self._show_entries(f'entries for "{spelling}"', entries)
        if not generic or not entries:
            return False
        tell(f"note: {self.no_word(spelling)}")
        return self._show_entries(f'generic entries that take "{spelling}"', entries)

    def show_predicate(self, predicate: str) -> bool:
        found = self._finder.with_predicate(predicate)
        self._show_entries(f"entries with {predicate}", [each for each in found if each.kind != "rule"])
        self._show_entries(f"rules with {predicate}", [each for each in found if each.kind == "rule"])
        return bool(found)

    def no_word(self, spelling: str) -> tfs.NotFoundError:
        return unknown("entry spelt", spelling, self._finder.spellings())

    def no_predicate(self, predicate: str) -> tfs.NotFoundError:
        hint = predicate_hint(predicate, self._finder.predicates())
        if not hint and has_rules(self._grammar):
            hint = "`tfs rules --predicate` lists the transfer rules that have one"
        message = f"no entry or phrase rule has the predicate {predicate}"
        return tfs.NotFoundError(f"{message}; {hint}" if hint else message)

    def known_names(self) -> Iterable[str]:
        return [*self._finder.spellings(), *self._finder.predicates()]

    def _show_entries(self, heading: str, entries: Sequence[Found]) -> bool:
        """For a program, the structures of them all."""
        if self._display.format != "avm":
            for found in entries:
                self._draw(found)
            return bool(entries)
        shown = entries if self._every else entries[:_ENTRIES_LISTED]
        if self._path:
            _require_path(entries, self._path)
            for found in shown:
                say(f"{found.name}  ({found.locate()})")
                self._draw(found)
        elif entries:
            say(f"{heading}:", *[f"  {line}" for line in table_of(shown)])
        if len(shown) < len(entries):
            say(f"  {the_rest(len(entries) - len(shown))}")
        return bool(entries)

    def _draw(self, found: Found) -> None:
        """Among entries of several kinds, some may well lack the path."""
        for structure in found.structures():
            try:
                self._display.show(structure[self._path])
            except tfs.NotFoundError as error:
                if self._display.format != "avm":
                    raise tfs.NotFoundError(f"in {found.name}, {error}") from None
                say(f"  {error}")


def _require_path(entries: Sequence[Found], path: str) -> None:
    """If none of them has it, the error is the first one's."""
    errors = []
    for found in entries:
        for structure in found.structures():
            try:
                structure[path]
                return
            except tfs.NotFoundError as error:
                errors.append(f"in {found.name}, {error}")
    if errors:
        raise tfs.NotFoundError(errors[0])


def predicate_hint(predicate: str, known: Iterable[str]) -> str:
    """The predicates that have it as their lemma, as `_dog_n_1` has `dog`, or else those spelt much like it."""
    others = set(known) - {predicate}
    beginning = f"{predicate.lower().strip('_')}_"
    with_lemma = sorted(each for each in others if each.lstrip("_").startswith(beginning))
    if 0 < len(with_lemma) <= _SENSES_OFFERED:
        return f"did you mean {' or '.join(with_lemma)}?"
    if with_lemma:
        return f"{len(with_lemma):,} begin so, such as {', '.join(with_lemma[:_SENSES_OFFERED])}"
    return suggestion(predicate, others)


def _row(found: Found) -> list[str]:
    spelling, *others = found.describe()
    if found.affixes:
        spelling += f" + {' or '.join(found.affixes)}"
    return [found.name, *(shortened(cell, _LONGEST_CELL) for cell in [spelling, *others]), str(found.locate())]


def table_of(entries: Sequence[Found]) -> list[str]:
    return aligned([_row(found) for found in entries], _WIDEST_COLUMN)


def show_feature(grammar: tfs.Grammar, name: str) -> bool:
    """The types that introduce it, if there is such a feature."""
    facts = feature_facts(grammar, name)
    if facts is None:
        return False
    say(f"feature {facts.name}")
    for introduction in facts.introductions:
        say(f"  introduced by {introduction.domain}, with the value {introduction.values}")
        say(f"    {citation(introduction.location.note()) if introduction.location else 'built in'}")
        for line in introduction.docstring.splitlines():
            say(f"    | {line}".rstrip())
    return True


def no_feature(grammar: tfs.Grammar, name: str) -> tfs.NotFoundError:
    return unknown("feature", name.upper(), feature_names(grammar))
