"""The form in which a TDL term is kept between reading and use: a flat list of steps over numbered nodes.

The root is node 0, and each FEATURE step makes the next node. So `sign & [ HEAD #h & noun ]` is

    (TYPE, 0, "sign")  (FEATURE, 0, "HEAD")  (TAG, 1, "h")  (TYPE, 1, "noun")

and each step also has the number of its token, for messages. Lists are spelt out as FIRST and REST steps. Being flat, a
term of any depth is built by one loop.

Steps and bodies are plain tuples, because there are millions of them and they are cached with `marshal`. Unpack them
into names.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

# The kinds of step. Each says something of its node:
FEATURE = 0  # it has this feature, whose value is the next node
TYPE = 1  # it is of this type
STRING = 2  # it is this string
TAG = 3  # it is the same node as all others with this tag in the term
LIST_TYPE = 4  # it is of the type that the grammar uses for this one of the LIST_KINDS
REFERENCE = 5  # it is the structure that this `@name` stands for. Only a term that a user typed has any

STEP_KINDS = (FEATURE, TYPE, STRING, TAG, LIST_TYPE)
LIST_KINDS = ("list", "cons", "null", "diff-list")
ROOT = 0

Step = tuple[int, int, str, int]
"""Its kind, its node, its text, and the number of its token."""

Body = tuple[int, int, list[Step]]
"""One definition or addendum: the number of its passage, the number of its name's token, and its steps."""


class Instance(NamedTuple):
    name: str
    bodies: list[Body]  # its definition, then its addenda
    status: str  # its kind, such as `lex-entry` or `rule`. Each kind has names of its own


DEFAULTS_MESSAGE = "defaults (`/l`, `/p`, `/ value`) are not supported"


class ListFeatures(NamedTuple):
    """What list notation is spelt out with. Only the LKB lets a grammar choose."""

    first: str = "FIRST"
    rest: str = "REST"
    items: str = "LIST"
    last: str = "LAST"


USUAL_LIST_FEATURES = ListFeatures()


def undefined_message(kind: int, text: str, list_types: Mapping[str, str]) -> str:
    """What to say of a step whose type or feature the grammar lacks."""
    if kind == TYPE and "/" in text:
        return f"undefined type {text}; {DEFAULTS_MESSAGE}"
    if kind == TYPE:
        return f"undefined type {text}"
    if kind == LIST_TYPE:
        return f"this list needs the type {list_types[text]}, which is undefined"
    return f"no type introduces the feature {text}"
