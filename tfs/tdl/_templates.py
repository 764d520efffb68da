"""Reading many instances that differ only in their strings, as entries and lexical transfer rules do.

Expanding an instance is slow. So its strings are replaced by numbered placeholders, and what is read off the resulting
*template* serves every instance that has the same one.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Generic, TypeVar

from tfs.tdl._steps import STRING, Body
from tfs_base.errors import GrammarError

T = TypeVar("T")

_PLACEHOLDER_MARK = "\0"

# An instance's steps with placeholders for strings, without their places in the file: each a kind, a node and a name
_Template = tuple[tuple[tuple[int, int, str], ...], ...]


class TemplateReader(Generic[T]):
    """`read` takes an instance's name and its texts."""

    def __init__(self, read: Callable[[str, list[Body]], T]) -> None:
        self._read = read
        self._known: dict[_Template, T] = {}

    def read(self, name: str, texts: list[Body]) -> tuple[T, tuple[str, ...]]:
        """What is read off an instance's template, and the strings for `filled_in`."""
        template, strings = _template_and_strings(texts)
        if template not in self._known:
            try:
                self._known[template] = self._read(name, _with_places(template, texts))
            except GrammarError:
                # Where an instance repeats a string that it inherits, the placeholder clashes with it. Such a one is
                # read by itself. Any other fault arises again, and is told with the real strings.
                return self._read(name, texts), ()
        return self._known[template], strings


def filled_in(value: T, strings: tuple[str, ...]) -> T | str:
    """An instance's own string, if the value is a placeholder."""
    if isinstance(value, str) and value.startswith(_PLACEHOLDER_MARK):
        return strings[int(value.removeprefix(_PLACEHOLDER_MARK))]
    return value


def _template_and_strings(texts: list[Body]) -> tuple[_Template, tuple[str, ...]]:
    """Equal strings get the same placeholder."""
    placeholders: dict[str, str] = {}
    template = []
    for _, _, steps in texts:
        general = []
        for kind, node, name, _ in steps:
            if kind == STRING:
                name = placeholders.setdefault(name, f"{_PLACEHOLDER_MARK}{len(placeholders)}")
            general.append((kind, node, name))
        template.append(tuple(general))
    return tuple(template), tuple(placeholders)


def _with_places(template: _Template, texts: list[Body]) -> list[Body]:
    """A template as texts that can be expanded, at the places of those that it was made from."""
    placed: list[Body] = []
    for general, (passage, name_token, steps) in zip(template, texts, strict=True):
        tokens = [token for _, _, _, token in steps]
        placed_steps = [(kind, node, name, token) for (kind, node, name), token in zip(general, tokens, strict=True)]
        placed.append((passage, name_token, placed_steps))
    return placed
