"""The folder that the cache lies in.

An entry is unpickled or unmarshalled, so whoever can write one can run code as its reader. A checksum is no help, since
anyone can compute it. So only a folder and files that nobody but the user can change are used. Where `TFS_CACHE_DIR`
names a folder that others may write to, such as `/tmp`, the cache gets a private folder inside it.
"""

from __future__ import annotations

import mmap
import os
import stat
from typing import BinaryIO

_TAG = "Signature: 8a477f597d28d172789f06886806bc55\n# Caches of tfs-toolkit. Delete them at any time.\n"
_OPEN_TO_OTHERS = stat.S_IWGRP | stat.S_IWOTH


def cache_folder() -> str | None:
    """A folder that only the user can write to, or None if there can be none."""
    folder = os.environ.get("TFS_CACHE_DIR")
    if not folder:
        import platformdirs

        folder = platformdirs.user_cache_dir("tfs-toolkit", appauthor=False)
    try:
        _make(folder)
        if _is_private(os.stat(folder)):
            return folder
        inner = os.path.join(folder, f"tfs-toolkit-{os.geteuid()}")
        _make(inner)
        status = os.lstat(inner)  # another user may have put a link there first
    except OSError:
        return None
    return inner if stat.S_ISDIR(status.st_mode) and _is_private(status) else None


def _make(folder: str) -> None:
    """Backup programs pass over a folder with a CACHEDIR.TAG, so only one that is made for the cache gets it."""
    try:
        os.makedirs(folder, mode=0o700)
    except FileExistsError:
        return
    with open(os.path.join(folder, "CACHEDIR.TAG"), "x", encoding="ascii") as file:
        file.write(_TAG)


def _is_private(status: os.stat_result) -> bool:
    if not hasattr(os, "geteuid"):  # Windows has no such modes, and guards a user's own folders by other means
        return True
    return status.st_uid == os.geteuid() and not status.st_mode & _OPEN_TO_OTHERS


def map_private(path: str) -> mmap.mmap:
    """The content of a file, unless someone else could have written it. Mapping it saves a copy of many megabytes."""
    with open(path, "rb") as file:
        if not _is_private(os.fstat(file.fileno())):
            raise PermissionError(f"others may have written {path}")
        try:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except ValueError as error:
            raise OSError(f"{path} is empty") from error


def create_private(path: str) -> BinaryIO:
    """A new file for the user alone, whatever the umask."""
    return open(path, "xb", opener=lambda name, flags: os.open(name, flags, 0o600))
