"""The entry point. Whatever goes wrong ends in a message and an exit status, never in a traceback."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

INTERRUPTED = 130


def main() -> None:
    try:
        gc.disable()  # importing makes many objects and no garbage
        from tfs_cli._commands import app

        gc.freeze()
        gc.enable()
        status = run(app, sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status == INTERRUPTED:
        with suppress(OSError):
            print("tfs: interrupted", file=sys.stderr)
    sys.exit(status)


def run(app: Any, arguments: Sequence[str], session: Any = None) -> int:
    """Run one command line, and return its exit status: 0 for yes, 1 for a clean no, 2 for bad input."""
    import tfs
    from tfs_cli._output import BAD, complain, tell

    try:
        app(list(arguments), prog_name="tfs", obj=session)
    except SystemExit as finished:
        return finished.code if isinstance(finished.code, int) else BAD if finished.code else 0
    except tfs.Error as error:
        complain(error)
    except MemoryError:
        tell("error: out of memory")
    except Exception as error:
        if os.environ.get("TFS_DEBUG"):
            raise
        tell(f"error: a fault in tfs itself ({type(error).__name__}: {error}); TFS_DEBUG=1 shows where")
    return BAD
