"""The `tfs` command: arguments in, library calls, Rich out."""

from tfs_cli._main import main

__all__ = ["main"]
