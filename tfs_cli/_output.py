"""Results go to standard output and messages to standard error.

Rich is imported only when there is a terminal, and pydantic only for JSON. Both are slow to import.
"""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TextIO

import tfs
from tfs_base.text import printable

_STYLES = {
    r"\berror:": "bold red",
    r"\bwarning:": "bold yellow",
    r"^\s*hint:": "cyan",
    r"^\s*\^$": "bold green",  # the caret under an excerpt
    r"^FAIL\b": "bold red",
}
_UNLIMITED_WIDTH = 10_000


class OutputError(tfs.Error):
    """Standard output is closed or full."""


# What a stream can show. A closed standard stream is None.


def is_ascii(stream: TextIO | None) -> bool:
    encoding = getattr(stream, "encoding", None) or "utf-8"
    return "utf" not in encoding.lower()


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def has_colour(stream: TextIO | None) -> bool:
    return is_terminal(stream) and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


# Text for it


def painted(renderable: object, width: int, encoding: str) -> str:
    """What Rich would write to a terminal of this width and encoding, with its colour codes."""
    from rich.console import Console

    file = io.TextIOWrapper(io.BytesIO(), encoding=encoding)
    console = Console(file=file, force_terminal=True, color_system="standard", width=width)
    with console.capture() as captured:
        console.print(renderable, soft_wrap=True)
    return captured.get().rstrip("\n")


def _harmless(text: str) -> str:
    """A text with no control characters but its line breaks."""
    return "\n".join(map(printable, text.split("\n")))


def _highlighted(text: str, stream: TextIO) -> str:
    if not has_colour(stream):
        return text
    from tfs_cli._colouring import with_cited_cuf

    styled = with_cited_cuf(text)
    for pattern, style in _STYLES.items():
        styled.highlight_regex(f"(?m){pattern}", style)
    return painted(styled, _UNLIMITED_WIDTH, "utf-8")


def listed(names: Sequence[str], most: int) -> str:
    """The first few of some names, and how many more there are.

    >>> listed(["a", "b", "c"], 2)
    'a, b, and 1 more'
    """
    text = ", ".join(names[:most])
    if len(names) > most:
        text += f", and {len(names) - most} more"
    return text


def the_rest(count: int) -> str:
    """What ends a list that is cut short."""
    return f"and {count:,} more; --all lists {'them' if count > 1 else 'it'}"


# Results


def write(text: str, *, data: bool = False) -> None:
    """Write what is ready for standard output.

    `data` is for another program. In a pipe it is exact, and UTF-8 whatever the locale, so that it reads back.
    """
    stream = sys.stdout
    try:
        if data and not is_terminal(stream) and hasattr(stream, "buffer"):
            stream.buffer.write(f"{text}\n".encode("utf-8", "backslashreplace"))
        else:
            if data:
                text = "\t".join(map(_harmless, text.split("\t")))  # a tab separates columns
            encoding = stream.encoding or "utf-8"
            stream.write(f"{text}\n".encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except (OSError, AttributeError) as error:
        with suppress(OSError, ValueError, AttributeError):  # or Python would try to flush again as it exits
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        reason = getattr(error, "strerror", None) or "it is closed"
        raise OutputError(f"can't write the output: {reason}") from None


def write_json(data: object) -> None:
    """A result as one line of JSON."""
    from tfs.internal.json import dumps

    write(dumps(data), data=True)


def say(*lines: str) -> None:
    """A result in plain words."""
    write(_highlighted(_harmless("\n".join(lines)), sys.stdout))


def write_cuf(text: str, *, data: bool = False) -> None:
    """Like `write`, for terms and statements in CUF."""
    if not has_colour(sys.stdout):
        write(text if data else _harmless(text), data=data)
        return
    from tfs_cli._colouring import as_cuf

    write(painted(as_cuf(_harmless(text)), _UNLIMITED_WIDTH, "utf-8"))


def say_heading(*lines: str) -> None:
    """Like `say`, but bold where there is colour."""
    text = _harmless("\n".join(lines))
    if has_colour(sys.stdout):
        from rich.text import Text

        text = painted(Text(text, style="bold"), _UNLIMITED_WIDTH, "utf-8")
    write(text)


# Messages


def tell(text: str) -> None:
    """A message. It is lost if standard error can't take it."""
    with suppress(OSError):
        print(_highlighted(_harmless(text), sys.stderr), file=sys.stderr, flush=True)


def complaint(error: tfs.Error) -> str:
    """The message for an error. A `GrammarError` has its own headings."""
    return str(error) if isinstance(error, tfs.GrammarError) else f"error: {error}"


def as_error(raised: Exception) -> tfs.Error:
    """Any exception as one that can be reported. With `TFS_DEBUG`, a fault in the toolkit is raised instead."""
    if isinstance(raised, tfs.Error):
        return raised
    if isinstance(raised, MemoryError):
        return tfs.Error("out of memory")
    if os.environ.get("TFS_DEBUG"):
        raise raised
    return tfs.Error(f"a fault in tfs itself ({type(raised).__name__}: {raised}); TFS_DEBUG=1 shows where")


def complain(error: tfs.Error) -> None:
    tell(complaint(error))
