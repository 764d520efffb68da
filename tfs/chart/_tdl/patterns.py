"""A large grammar's regular expressions, kept for its next start.

The `regex` package compiles in Python, and a tokeniser with its token mapping has hundreds of expressions. The pickle
of one holds the compiled program. Each is found by the very text that it was made of, so none can be stale.
"""

from __future__ import annotations

import pickle
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import delphin.mrs
import regex

from tfs.internal.tdl import TdlCore
from tfs_base.cache import recall, remember

Compiled = TypeVar("Compiled")

_VERSIONS = f"regex{regex.__version__}-delphin{delphin.mrs.__version__}"  # type: ignore[attr-defined]


class Patterns:
    """Call `remember` when all have been compiled."""

    def __init__(self, core: TdlCore, task: str) -> None:
        self._core = core
        self._kind = f"patterns-to-{task}-{_VERSIONS}"
        self._stored: dict[object, bytes] = (core.is_cached and recall(self._kind, core.name, core.files)) or {}
        self._used: dict[object, bytes] = {}

    def compiled(self, compile_: Callable[..., Compiled], *texts: object) -> Compiled:
        """What a function makes of some texts, or tuples of them. It must depend on nothing else."""
        key = (compile_.__module__, compile_.__name__, texts)
        if key in self._stored:
            self._used[key] = self._stored[key]
            restored: Compiled = pickle.loads(self._stored[key])
            return restored
        made = compile_(*texts)
        if self._core.is_cached:
            with suppress(RecursionError):  # groups of rules may be nested without bound
                self._used[key] = pickle.dumps(made)
        return made

    def remember(self) -> None:
        if self._used.keys() != self._stored.keys():
            remember(self._kind, self._core.name, self._core.files, self._used)
