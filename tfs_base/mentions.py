"""The places at which a grammar writes a name, in any notation."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import Literal, NamedTuple, Protocol

from tfs_base.errors import Location

Namespace = Literal["term", "feature", "rule", "variable"]
"""Types and sorts can both stand in a term, and share their names. A variable is known only in its statement."""


class Role(IntEnum):
    """A name's definitions are its mentions with the highest role."""

    USES = 0
    DECLARES = 1  # in CUF, any mention in the signature does
    DEFINES = 2


class Word(NamedTuple):
    """A name as it stands in a text, which needn't be well-formed."""

    name: str
    namespace: Namespace
    start: int
    end: int


class Mention(NamedTuple):
    name: str
    namespace: Namespace
    role: Role
    kind: str  # of what it declares or defines, such as `type`, `sort` or `word`
    place: Location  # in a file: that of a table's cell, if the name comes from there
    length: int  # 0 for a rule without a name
    statement: tuple[int, int]  # the offsets in that file between which its statement lies
    language: str | None = None


class Names(Protocol):
    """The mentions in one version of a grammar."""

    def word_at(self, text: str, offset: int) -> Word | None:
        """The name that a cursor is in or just after."""

    def in_file(self, file: str) -> Iterable[Mention]: ...

    def mentions(self, name: str, namespace: Namespace) -> Iterable[Mention]: ...

    def declarations(self, name: str, namespace: Namespace) -> Iterable[Mention]:
        """Those of the mentions that are more than uses."""
