"""The sentences for several MRSs, in one order.

MRSs come best first, so the sentences of one come before those of the next. But free word order or a few adjectives
give one MRS thousands of sentences, and a user who asks for thirty would never see a second meaning. So MRSs take
*turns*: one that has given ten sentences waits until the later ones have had their turn.

>>> "".join(in_turns([iter("abcdefghijklm"), iter("XaY")], str))
'abcdefghijXYklm'
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")

_TURN = 10  # sentences
_MOST_WAITING = 4  # each keeps its chart meanwhile


def in_turns(streams: Iterable[Iterator[T]], text_of: Callable[[T], str]) -> Iterator[T]:
    """The members of some streams, each text once. No stream is begun or advanced before it must be."""
    fresh = iter(streams)
    waiting: deque[Iterator[T]] = deque()
    seen: set[str] = set()
    while True:
        stream = next(fresh, None) if len(waiting) < _MOST_WAITING else None
        if stream is None:
            if not waiting:
                return
            stream = waiting.popleft()
        taken = 0
        for each in islice(stream, _TURN):
            taken += 1
            if text_of(each) not in seen:
                seen.add(text_of(each))
                yield each
        if taken == _TURN:
            waiting.append(stream)
