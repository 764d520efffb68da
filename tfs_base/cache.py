"""Disposable files that make a second start quick.

An entry is found by the path of a grammar. It is used only if the toolkit's code and every file that the
grammar read are what they were, and its checksum holds. Any failure to read or write one is silent.
"""

from __future__ import annotations

import hashlib
import marshal
import os
import re
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from tfs_base._cache_folder import cache_folder, create_private, map_private
from tfs_base.errors import Error
from tfs_base.files import Files

_CHECKSUM_BYTES = 32
_KEY_DIGITS = 24
_KEPT = 40  # entries; the ones written longest ago go first


@cache
def installed_version() -> str:
    return code_version(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))


def code_version(root: str) -> str:
    """Changes with any release, and with any edit to a module of the packages that lie in `root`."""
    state = hashlib.sha256(sys.version.encode())
    for package in _packages(root):
        for path in _modules(os.path.join(root, package)):
            status = os.stat(path)
            state.update(f"{os.path.basename(path)} {status.st_size} {status.st_mtime_ns}".encode())
    return state.hexdigest()


def _packages(root: str) -> list[str]:
    """The toolkit's packages: those that its installation records or, in a checkout, all that are there."""
    names = sorted(os.listdir(root))
    for name in names:
        if name.startswith("tfs_toolkit-"):
            with suppress(OSError), open(os.path.join(root, name, "top_level.txt"), encoding="utf-8") as record:
                return sorted(record.read().split())
    return [name for name in names if name != "tests" and os.path.isfile(os.path.join(root, name, "__init__.py"))]


def _modules(package: str) -> list[str]:
    paths = []
    for folder, subfolders, names in os.walk(package):
        if "__pycache__" in subfolders:
            subfolders.remove("__pycache__")
        paths += [os.path.join(folder, name) for name in names if name.endswith((".py", ".lark"))]
    return sorted(paths)


def _checksum(payload: bytes | memoryview) -> bytes:
    state = hashlib.sha256(installed_version().encode())
    state.update(payload)
    return state.digest()


def _entry(kind: str, name: str, files: Files) -> str | None:
    folder = cache_folder()
    if folder is None:
        return None
    key = repr((name, files.identity(name), files.encoding, files.limits, files.has_additions))
    return os.path.join(folder, f"{kind}-{hashlib.sha256(key.encode()).hexdigest()[:_KEY_DIGITS]}.cache")


def recall(kind: str, name: str, files: Files) -> Any:
    """What `remember` stored for the grammar `name`, or None. On a hit, `files` holds the grammar's files."""
    path = _entry(kind, name, files)
    if path is None:
        return None
    before = dict(files.sources), set(files.unreadable)
    with suppress(OSError, Error):
        if content := _content(path):
            file_names, digest, value = content
            for file_name in file_names:
                files.read(file_name)
            if files.digest() == digest:
                return value
    files.sources, files.unreadable = before
    return None


def _content(path: str) -> Any:
    """That of an entry whose checksum holds, or else None."""
    with map_private(path) as entry, memoryview(entry)[_CHECKSUM_BYTES:] as payload:
        return marshal.loads(payload) if entry[:_CHECKSUM_BYTES] == _checksum(payload) else None


def remember(kind: str, name: str, files: Files, value: Any) -> None:
    """Store plain data (what `marshal` takes) that was worked out from `files`."""
    path = _entry(kind, name, files)
    if path is None or files.has_drafts:
        return
    payload = marshal.dumps((list(files.sources), files.digest(), value))
    draft = f"{path}.{os.urandom(6).hex()}.cache"  # no reader ever sees half an entry
    try:
        with suppress(OSError):
            with create_private(draft) as file:
                file.writelines([_checksum(payload), payload])
            os.replace(draft, path)
            _prune(os.path.dirname(path), kind)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _prune(folder: str, kind: str) -> None:
    """Remove the oldest entries of one kind. The folder may hold the user's own files too."""
    own_name = re.compile(rf"{re.escape(kind)}-[0-9a-f]{{{_KEY_DIGITS}}}(\.cache\.[0-9a-f]+)?\.cache")  # or a draft's
    with os.scandir(folder) as listing:
        entries = [entry for entry in listing if own_name.fullmatch(entry.name)]
    entries.sort(key=lambda entry: entry.stat().st_mtime)
    for entry in entries[:-_KEPT]:
        os.remove(entry)
