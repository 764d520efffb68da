"""The best reading of each of many inputs, here or on an executor's workers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from delphin.mrs import MRS

import tfs
from tfs.mrs.inputs import Input
from tfs_base.workers import map_in_order
from transfer._engine import Engine, Request
from transfer._reading import Reading, no_reading, packed, readings_of, unpacked

if TYPE_CHECKING:
    from concurrent.futures import Executor


class NoReadingError(tfs.Error):
    """In a batch, stands for an input whose every reading was dropped by a rule."""

    __module__ = "transfer"


def check_request(engine: Engine, request: Request) -> None:
    """Try a batch's options once on an empty input, since a wrong one is no fault of an item."""
    engine.results(MRS(), request)


def best_readings(
    engine: Engine, inputs: Iterable[Input | str], request: Request, executor: Executor | None
) -> Iterator[Reading | tfs.Error]:
    check_request(engine, request)
    if executor is None:
        return (_best(engine, request, value) for value in inputs)
    results = map_in_order(partial(_packed_best, engine, request), inputs, executor)
    return (unpacked(each, engine) if isinstance(each, bytes) else each for each in results)


def _best(engine: Engine, request: Request, value: Input | str) -> Reading | tfs.Error:
    try:
        readings = readings_of(engine, value, request)
        return next(readings, None) or NoReadingError(no_reading(readings))
    except tfs.Error as error:
        return error.with_traceback(None)


def _packed_best(engine: Engine, request: Request, value: Input | str) -> bytes | tfs.Error:
    best = _best(engine, request, value)
    if not isinstance(best, Reading):
        return best
    try:
        return packed(best)
    except tfs.Error as error:  # packing works out every part of the reading
        return error
