"""Telling new results from repeated ones, where an exact comparison is dear and most differ at a glance."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

_Value = TypeVar("_Value")


class Novelties(Generic[_Value]):
    """Values are the same if their `form`s are equal. Those are worked out only for values with the same `outline`.

    >>> words = Novelties(outline=len, form=str.lower)
    >>> [words.is_new(word) for word in ("Tag", "Termin", "Ort", "TAG")]
    [True, True, True, False]
    """

    def __init__(self, outline: Callable[[_Value], Hashable], form: Callable[[_Value], Hashable]) -> None:
        self._outline = outline
        self._form = form
        self._outlines: set[Hashable] = set()
        self._without_form: dict[Hashable, _Value] = {}  # by their outlines, which no other value has had
        self._forms: set[Hashable] = set()

    @property
    def is_empty(self) -> bool:
        return not self._outlines

    def is_new(self, value: _Value) -> bool:
        """Whether no earlier value was the same. This one is remembered."""
        outline = self._outline(value)
        if outline not in self._outlines:
            self._outlines.add(outline)
            self._without_form[outline] = value
            return True
        if outline in self._without_form:
            self._forms.add(self._form(self._without_form.pop(outline)))
        form = self._form(value)
        is_new = form not in self._forms
        self._forms.add(form)
        return is_new
