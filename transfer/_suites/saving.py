"""A suite's file, as it is on disk, and its replacement in one step."""

from __future__ import annotations

import os
import stat
import tempfile
from contextlib import suppress

from cuf_parser.internal import GrammarFiles, is_bundled
from tfs_base.decoding import encoding_of, tidy
from tfs_base.errors import Source, UsageError

_WRITABLE = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


class SuiteFile:
    """A suite that can be written. `text` has its line ends, byte-order mark and letters as they were saved."""

    def __init__(self, source: Source, files: GrammarFiles) -> None:
        self._name = source.name
        self._path = os.path.realpath(files.on_disk(source.name))  # a link stays, and its file is replaced
        try:
            self._check_writable()
            self._data = self._bytes()
        except OSError as error:
            raise self.refusal(error.strerror or str(error)) from None
        self.encoding = encoding_of(self._data, source.name, files.encoding)
        self.text = self._data.decode(self.encoding, "replace")
        if tidy(self.text) != source.text:
            raise self.refusal("it was changed while it was read")
        if self.text.encode(self.encoding, "replace") != self._data:
            raise self.refusal(f"writing it in {self.encoding} would change other bytes; save it as UTF-8")

    def refusal(self, reason: str) -> UsageError:
        return UsageError(f"can't record into {self._name}: {reason}")

    def replace(self, text: str) -> None:
        """Whatever goes wrong, the file holds either its old text or the new one."""
        try:
            if self._bytes() != self._data:
                raise self.refusal("it was changed while its items ran")
            self._write(text.encode(self.encoding))
        except OSError as error:
            raise self.refusal(error.strerror or str(error)) from None

    def _check_writable(self) -> None:
        if is_bundled(self._path):
            raise self.refusal("it comes with the toolkit; record into a copy")
        if not os.path.isfile(self._path):
            raise self.refusal("it is not a regular file")
        if not os.stat(self._path).st_mode & _WRITABLE or not os.access(self._path, os.W_OK):
            raise self.refusal("it is read-only")
        if not os.access(os.path.dirname(self._path), os.W_OK):
            raise self.refusal("its folder is read-only")

    def _bytes(self) -> bytes:
        with open(self._path, "rb") as file:
            return file.read()

    def _write(self, data: bytes) -> None:
        old = os.stat(self._path)
        descriptor, draft = tempfile.mkstemp(prefix=".tfs-", suffix=".tmp", dir=os.path.dirname(self._path))
        try:
            with open(descriptor, "wb") as file:
                file.write(data)
                file.flush()
                os.fsync(descriptor)
            with suppress(OSError, AttributeError):  # only some users may keep another's file theirs; none on Windows
                os.chown(draft, old.st_uid, old.st_gid)
            os.chmod(draft, stat.S_IMODE(old.st_mode))
            os.replace(draft, self._path)
        finally:
            with suppress(OSError):
                os.remove(draft)
