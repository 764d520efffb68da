"""The entry point of the process."""

from __future__ import annotations

import gc
import sys
from contextlib import suppress

from tfs_cli._status import INTERRUPTED


def main() -> None:
    """Run the command line in `sys.argv`, and exit with its status."""
    try:
        # Imported here, so that Ctrl-C is handled meanwhile. Importing makes many objects and no garbage.
        gc.disable()
        from tfs_cli._commands import app
        from tfs_cli._running import run

        gc.freeze()
        gc.enable()
        status = run(app, sys.argv[1:])
    except KeyboardInterrupt:
        status = INTERRUPTED
    if status == INTERRUPTED:
        with suppress(OSError):
            print("tfs: interrupted", file=sys.stderr)
    gc.freeze()  # or Python would search a large grammar for cycles, and free it piece by piece, before it exits
    sys.exit(status)
