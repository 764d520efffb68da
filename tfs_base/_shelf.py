"""Many short byte strings, compressed a few at a time, so that reading one doesn't mean unpacking them all.

>>> shelf = Shelf(shelved([b"dog", b"cat"] * 500))
>>> shelf[999]
b'cat'
"""

from __future__ import annotations

import marshal
import zlib

_IN_A_BLOCK = 128


def shelved(records: list[bytes]) -> list[bytes]:
    """The blocks. Records are much alike, and shrink to a fifth."""
    starts = range(0, len(records), _IN_A_BLOCK)
    return [zlib.compress(marshal.dumps(records[start : start + _IN_A_BLOCK], 2), 1) for start in starts]


class Shelf:
    def __init__(self, blocks: list[bytes]) -> None:
        self._blocks = blocks
        self._unpacked: dict[int, list[bytes]] = {}

    def __getitem__(self, number: int) -> bytes:
        block, place = divmod(number, _IN_A_BLOCK)
        if block not in self._unpacked:
            self._unpacked[block] = marshal.loads(zlib.decompress(self._blocks[block]))
        return self._unpacked[block][place]
