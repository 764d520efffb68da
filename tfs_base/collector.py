"""Loading a large grammar makes millions of objects and frees none, so Python's cycle collector only costs time.

Switching it off merely puts that off. The objects would all be young when it came on again, and would be searched once
for each generation that they pass through. So they are moved straight to the oldest. Python doesn't count objects that
get there in this way, and a program that did nothing but load grammars would never be rid of one. Hence only the first
large loads of a process are treated so.
"""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager

_MANY = 10_000  # objects; searching fewer takes no time
_MOST_AGED = 500_000  # objects, after which no further load's are moved
_GROWTH = 1.5  # of the memory in use, at which a `Sweeper` collects

_aged: list[int] = []  # how many were moved each time


def _switch_off() -> bool:
    """Whether it was on. If not, it is left alone: another thread may be just about to switch it on again."""
    if not gc.isenabled():
        return False
    gc.disable()
    return True


@contextmanager
def no_collections() -> Iterator[None]:
    enabled = _switch_off()
    try:
        yield
    finally:
        if enabled:
            _age_new_objects()
            gc.enable()


def _age_new_objects() -> None:
    """Unless the program has frozen objects of its own, which must stay so."""
    young, *_older = gc.get_count()
    if young >= _MANY and sum(_aged) < _MOST_AGED and not gc.get_freeze_count():
        _aged.append(young)
        gc.freeze()
        gc.unfreeze()  # into the oldest generation


class Sweeper:
    """For a program that does little but load one version of a grammar after another.

    The collector is then hardly ever on, and would leave dozens of dropped versions lying.
    """

    def __init__(self) -> None:
        self._in_use = sys.getallocatedblocks()

    def sweep(self) -> None:
        """Collect if memory has grown much since the last time, so the cost keeps in step with that of the loads."""
        if sys.getallocatedblocks() > _GROWTH * self._in_use:
            gc.collect()
            self._in_use = sys.getallocatedblocks()


class CollectorPause:
    """For short work, such as one sentence, whose objects are soon freed by their reference counts."""

    __slots__ = ("_was_enabled",)

    def __enter__(self) -> None:
        self._was_enabled = _switch_off()

    def __exit__(self, *_error: object) -> None:
        if self._was_enabled:
            gc.enable()
