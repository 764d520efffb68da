"""What a term means, in a language smaller than CUF: it has no names, no lists and no negation.

As in a syntax tree, `at` is an offset into the statement. Variables are those of the syntax tree.
"""

from __future__ import annotations

from dataclasses import dataclass

from hierarchies.internal import Formula
from tfs._cuf.syntax import Variable
from tfs._cuf.templates import Sort, Template


@dataclass(slots=True, eq=False)
class Type:
    """Anything of which the formula holds."""

    formula: Formula
    at: int


@dataclass(slots=True, eq=False)
class Arc:
    """Anything that has the feature, with such a value."""

    feature: int
    value: Meaning
    at: int


@dataclass(slots=True, eq=False)
class Junction:
    """All of the parts, or one of them."""

    operator: str  # AND or OR
    parts: list[Meaning]
    at: int


@dataclass(slots=True, eq=False)
class Application:
    """The value that a sort gives for these arguments."""

    sort: Sort
    parts: list[Meaning]
    at: int


@dataclass(slots=True, eq=False)
class Copy:
    """A copy of a template that has one part, with its goals."""

    template: Template
    at: int


Meaning = Type | Arc | Junction | Application | Copy | Variable


def variable_names(meaning: Meaning) -> list[str]:
    """The names of the variables in it, each once, from right to left."""
    names: dict[str, None] = {}
    stack = [meaning]
    while stack:
        current = stack.pop()
        if isinstance(current, Variable):
            names[current.name] = None
        elif isinstance(current, Arc):
            stack.append(current.value)
        elif isinstance(current, Junction | Application):
            stack += current.parts
    return list(names)
