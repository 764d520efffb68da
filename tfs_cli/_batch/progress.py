"""A progress bar, where standard error is a terminal and the results go to a file."""

from __future__ import annotations

import os
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from tfs_cli._output import is_terminal

Counter = Callable[[Iterable[bytes]], int]  # of the items in a file's lines

_GZIP = b"\x1f\x8b"


def count_mrss(lines: Iterable[bytes]) -> int:
    """Those in SimpleMRS, which are cheap to see."""
    return sum(line.count(b"RELS:") for line in lines)


def count_lines(lines: Iterable[bytes]) -> int:
    return sum(not line.isspace() for line in lines)


@contextmanager
def progress(activity: str | None, file: str | None, count: Counter) -> Iterator[Callable[[], None]]:
    """Gives the function to call after each item.

    There is no bar without an `activity` to name. Nor is there with results on a terminal, which show progress enough,
    or in a pipe, whose next command may write to the same terminal: the bar would erase its lines.
    """
    if activity is None or not is_terminal(sys.stderr) or is_terminal(sys.stdout) or _writes_to_a_pipe():
        yield lambda: None
        return
    from rich.console import Console  # slow to import
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

    columns = TextColumn(activity), BarColumn(), MofNCompleteColumn(), TextColumn("items"), TimeElapsedColumn()
    with Progress(*columns, console=Console(stderr=True), redirect_stdout=False, transient=True) as bar:
        task = bar.add_task("", total=_count_items(file, count))
        yield lambda: bar.advance(task)


def _writes_to_a_pipe() -> bool:
    try:
        mode = os.fstat(sys.stdout.fileno()).st_mode
    except (AttributeError, OSError, ValueError):  # it is closed, or only in memory
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISSOCK(mode)  # some shells make their pipes of sockets


def _count_items(file: str | None, count: Counter) -> int | None:
    """None unless they can be seen in a plain file."""
    if not file or not os.path.isfile(file) or not os.access(file, os.R_OK):
        return None
    with open(file, "rb") as lines:
        return None if lines.peek().startswith(_GZIP) else count(lines) or None
