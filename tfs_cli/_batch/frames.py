"""Keeping each item's place among the results, for the next command in a pipe. There are these layouts:

    ace                         lines                   paragraphs              bare

    SENT: Es regnet.            It rains.               It rains.               It rains.
    It rains.                   (an empty line)         It is raining.
                                It snows.
    (a second empty line)                               It snows.
    SKIP: Regnet das es.

In the first, which heading an item gets isn't known until it has a result or ends without one.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Literal

from tfs.mrs.items import Frame

Layout = Literal["ace", "lines", "paragraphs", "bare"]

_LINE_BREAK = re.compile("[\n-\r\x1c-\x1e\x85\u2028\u2029]")  # whatever `str.splitlines` takes for one


class FrameWriter:
    def __init__(self, layout: Layout, write: Callable[[str], None]) -> None:
        self._layout = layout
        self._write = write
        self._sentence: str | None = None  # of the frame that is open
        self._has_result = False
        self._is_first = True

    def take(self, frame: Frame) -> None:
        self.close()
        if frame.sentence is None:
            return
        if self._layout == "paragraphs" and not self._is_first:
            self._write("")
        self._sentence = on_one_line(frame.sentence)
        self._is_first = False

    def before_result(self) -> None:
        if self._sentence is not None and not self._has_result:
            self._has_result = True
            if self._layout == "ace":
                self._write(f"SENT: {self._sentence}")

    def close(self) -> None:
        sentence, has_result = self._sentence, self._has_result
        self._sentence, self._has_result = None, False
        if sentence is None:
            return
        if self._layout == "ace":
            self._write("\n" if has_result else f"SKIP: {sentence}\n\n")
        elif self._layout == "lines" and not has_result:
            self._write("")


def on_one_line(text: str) -> str:
    """Each character keeps its position."""
    return _LINE_BREAK.sub(" ", text)
