"""Remembering answers without growing for ever."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

Question = TypeVar("Question")
Answer = TypeVar("Answer")

_CAPACITY = 50_000


class Memo(dict[Question, Answer]):
    """A dict that forgets everything when it is full. A corpus has no end of oddities, but its usual questions are few.

    Read it with one `get`, since another thread may empty it between a test and a look-up.

    >>> lengths = Memo(capacity=2)
    >>> [lengths.get(word) or lengths.keep(word, len(word)) for word in ("a", "bb", "a", "ccc")]
    [1, 2, 1, 3]
    >>> lengths
    {'ccc': 3}
    """

    __slots__ = ("capacity",)

    def __init__(self, capacity: int = _CAPACITY) -> None:
        super().__init__()
        self.capacity = capacity

    def keep(self, question: Question, answer: Answer) -> Answer:
        """Store an answer, and give it back."""
        if len(self) >= self.capacity:
            self.clear()
        self[question] = answer
        return answer


class Lazy(dict[Question, Answer]):
    """A dict that works out what it lacks. It forgets nothing, so its questions must be few, as a grammar's types are.

    >>> lengths = Lazy(len)
    >>> lengths["bb"], lengths
    (2, {'bb': 2})
    """

    __slots__ = ("_work_out",)

    def __init__(self, work_out: Callable[[Question], Answer]) -> None:
        super().__init__()
        self._work_out = work_out

    def __missing__(self, question: Question) -> Answer:
        return self.setdefault(question, self._work_out(question))
