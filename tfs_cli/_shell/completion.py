"""What Tab offers at the prompt."""

from __future__ import annotations

import re
from collections.abc import Iterator

from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document

from tfs.internal import core_of
from tfs_base.text import printable
from tfs_cli._inspection import feature_names
from tfs_cli._shell.lines import KEYWORDS, NAME
from tfs_cli._shell.session import ShellSession

_LAST_NAME = re.compile(rf"{NAME}$")
_MOST_OFFERED = 500


class NameCompleter(Completer):
    """Completes commands, `let` names, and the grammar's rules, instances, types and features."""

    def __init__(self, session: ShellSession) -> None:
        self._session = session

    def get_completions(self, document: Document, complete_event: CompleteEvent) -> Iterator[Completion]:
        before = document.text_before_cursor
        found = _LAST_NAME.search(before)
        start = found.group() if found else ""
        names = self._names_that_fit(before, start)
        matching = [name for name in dict.fromkeys(names) if name.startswith(start)]
        if not matching:  # a feature may be typed in small letters
            matching = [name for name in names if name.startswith(start.upper())]
        for name in matching[:_MOST_OFFERED]:
            yield Completion(printable(name), -len(start))

    def _names_that_fit(self, before: str, start: str) -> list[str]:
        """The names that can stand at the end of the text `before` the cursor, whatever their `start`."""
        grammar = self._session.current
        if start.startswith("@"):
            return [core_of(grammar).reference_to(name) for name in grammar.instances]
        names: list[str] = []
        is_first_word = before.strip() == start
        if is_first_word:
            names += [*KEYWORDS, "forget"]
        names += self._session.values
        names += grammar.instances
        if not before.startswith("why "):
            names += [_without_language(name) for name in grammar.types]
            names += feature_names(grammar)
        return names


def _without_language(name: str) -> str:
    _language, _, bare = name.rpartition(":")
    return bare
