"""What `origins_of` is asked about. It stands apart so that naming one imports little."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple

from tfs.internal.cuf import SignStatement


class Subject(NamedTuple):
    """What a structure is that of. A `rule` is a compiled transfer rule."""

    kind: Literal["type", "instance", "rule"]
    name: str
    source: str = ""  # a rule's `file:line`
    shaped_by: Sequence[str] = ()
    sign: SignStatement | None = None  # if it is a word or a phrase rule in CUF
