"""Values that lie too deep, or too far right, to be drawn in place. Each is drawn further down, under a letter."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from copy import copy

from tfs._draw.views import View

_ALPHABET = "abcdefghijklmnopqrstuvwxyz"


def letters(number: int) -> str:
    """The label of a continuation. They run like a spreadsheet's columns.

    >>> [letters(number) for number in (0, 25, 26, 27)]
    ['a', 'z', 'aa', 'ab']
    """
    label = ""
    while number >= 0:
        number, letter = divmod(number, len(_ALPHABET))
        label = _ALPHABET[letter] + label
        number -= 1
    return label


class Continuations:
    """The values that one drawing has put off."""

    def __init__(self) -> None:
        self._pending: deque[tuple[str, View]] = deque()
        self._count = 0

    def defer(self, view: View) -> str:
        """Put a value off, and give the label that stands for it. Its tag and inequalities stay where they are."""
        label = letters(self._count)
        self._count += 1
        untagged = copy(view)
        untagged.tag = 0
        untagged.unequal = []
        self._pending.append((label, untagged))
        return label

    def drain(self) -> Iterator[tuple[str, View]]:
        """Each label with its value, also those that are put off while these are being drawn."""
        while self._pending:
            yield self._pending.popleft()
