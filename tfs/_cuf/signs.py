"""Words, rules and spellings as a grammar stores them. `tfs.chart` parses with them.

    word dog := ORTH: "dog" & CONT: (INDEX: X & LISZT: [dog_rel & ARG0: X]).

A sign in a chart has no ORTH, DTRS, LISZT or HCONS, so that two phrases that the rest of a sentence can't tell apart
are equal. What a statement says of those is taken out of its sign. The daughters and relations become further parts of
one template, and so still share their variables with the sign: here `CONT: INDEX: X` and `dog_rel & ARG0: X`.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from tfs._cuf.templates import Template
from tfs_base.errors import Location

ORTH = "ORTH"
DTRS = "DTRS"
CONT = "CONT"

SIGN_KINDS = ("word", "lexical", "rule", "root", "label")
SPELLING_KINDS = ("letters", "irregular", "contraction", "clitic", "variant")

TEXT = "text"  # the variable of an open-class word's template that takes the token


class NamedLetters(NamedTuple):
    """`<vowel>` in an affix."""

    name: str
    letters: str


class Replacement(NamedTuple):
    old: tuple[str | NamedLetters, ...] = ()
    new: tuple[str | NamedLetters, ...] = ()


class Change(NamedTuple):
    """One way in which a lexical rule respells a stem."""

    prefix: Replacement = Replacement()
    suffix: Replacement = Replacement()
    inside: Replacement = Replacement()


class Sign(NamedTuple):
    """One solution of a statement.

    The template's parts are the sign, its daughters, and then its relations and qeqs. Its goals are inequalities and,
    in a rule, whatever waits for the daughters.
    """

    template: Template
    arity: int
    written: Template  # the sign before anything was taken out of it
    spelling: tuple[str, ...] = ()  # a word's tokens
    pattern: str | None = None  # or else its regular expression
    marks: tuple[str, str] = ("", "")  # what a generator writes before and after a rule's or a root's phrase

    @property
    def node(self) -> int:
        return self.template.parts[0]

    @property
    def daughters(self) -> tuple[int, ...]:
        return self.template.parts[1 : 1 + self.arity]

    @property
    def relations(self) -> tuple[int, ...]:
        """With the qeqs."""
        return self.template.parts[1 + self.arity :]


@dataclass(slots=True, eq=False)
class SignStatement:
    """`word`, `lexical`, `rule`, `root` or `label`. Several of one name are alternatives."""

    kind: str
    name: str
    language: str | None
    location: Location
    solutions: list[Sign]
    changes: tuple[Change, ...] = ()  # a lexical rule's affixes

    def lack(self, sign: Sign) -> str | None:
        """What keeps one of its solutions from ever being used."""
        if self.kind == "word" and not sign.spelling and sign.pattern is None:
            return f"the word {self.name} has no {ORTH}, so no sentence can have it"
        if self.kind in ("rule", "lexical") and not sign.arity:
            return f"the rule {self.name} has no daughters in {DTRS}, so it never applies"
        return None


class SpellingStatement(NamedTuple):
    """`letters`, `irregular`, `contraction`, `clitic` or `variant`, with the strings of each of its solutions."""

    kind: str
    name: str
    language: str | None
    location: Location
    solutions: list[tuple[str, ...]]
