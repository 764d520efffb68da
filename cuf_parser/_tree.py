"""The statements of a grammar file, as written. The terms within them are those of `tfs.internal.syntax`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from tfs.internal.cuf import LanguagePair
from tfs.internal.syntax import Call, Feature, Name, Operation, Term
from tfs_base.errors import Location


class AxiomSyntax(NamedTuple):
    """`left < right`, `left = right`, or `left` alone, which has no operator.

    A group is a list of terms that were joined by `|`. The right is one group. Only `<` can have several on its left:
    `a | b, c < d` has the groups `[a, b]` and `[c]` there.
    """

    operator: str
    left: list[list[Term]]
    right: list[Term]
    is_open: bool = False  # it ends in `...`

    def terms(self) -> list[Term]:
        return [term for group in (*self.left, self.right) for term in group]

    def lone_call(self) -> Call | None:
        """`noun(hund, dog).` looks like an axiom, and is the use of a template."""
        first, *others = self.left[0]
        return first if isinstance(first, Call) and not others and not self.operator else None


class AppropriatenessSyntax(NamedTuple):
    """`domain :: FEATURE: range, FEATURE: range`."""

    domain: Term
    ranges: list[Feature]

    def terms(self) -> list[Term]:
        return [self.domain, *self.ranges]


class DirectiveSyntax(NamedTuple):
    """`:- name(arguments)`, or `:- name(arrow, arguments)`."""

    name: str
    arguments: list[Term]
    arrow: str = ""


class ClauseSyntax(NamedTuple):
    """`name(arguments) := value`, or a sort's declaration, `name(types) -> type`."""

    name: str
    arguments: list[Term]
    value: Term
    is_declaration: bool = False


class SideSyntax(NamedTuple):
    """One side of a rule: `liszt if alternative ; alternative unless exception`."""

    liszt: Operation
    alternatives: Sequence[Operation] = ()
    unless: Sequence[Operation] = ()

    def lists(self) -> list[Operation]:
        return [self.liszt, *self.alternatives, *self.unless]


class RuleSyntax(NamedTuple):
    """`keywords name := side operator side`. A reject has one side and no operator, and a tlink has four sides."""

    operator: str
    sides: list[SideSyntax]
    keywords: Sequence[Name] = ()
    name: str = ""
    makes: Name | None = None  # the word after a tlink's `==>`
    labelled: bool = False  # written in Dorna and Emele's notation
    row_text: str = ""  # of a property table's row, each of whose liszts holds one term that describes a variable
    template: str = ""  # the named one that made it

    def terms(self) -> list[Term]:
        """The liszts and conditions of every side."""
        return [each for side in self.sides for each in side.lists()]


class PropertyTableSyntax(NamedTuple):
    """`properties name := term arrow term, term arrow term`. Each row becomes a statement of its own."""

    rows: list[RuleSyntax]


class EntrySyntax(NamedTuple):
    """`kind name := value`: a word, a phrase rule, or something else that a parser needs. One keyword is right."""

    keywords: list[str]
    name: str
    value: Term

    @property
    def kind(self) -> str:
        return self.keywords[0]


class ClassSyntax(NamedTuple):
    """Dorna and Emele's `type(language, name, [members])`."""

    language: str
    name: Name
    members: list[Name]


StatementBody = (
    AxiomSyntax
    | AppropriatenessSyntax
    | DirectiveSyntax
    | ClauseSyntax
    | RuleSyntax
    | PropertyTableSyntax
    | EntrySyntax
    | ClassSyntax
)


class Statement(NamedTuple):
    """What was written, and where."""

    body: StatementBody
    origin: Location  # what the offsets in its terms count from
    location: Location  # of its first character
    end: int  # the offset in the file after its last
    language: str | None = None  # of the section it stands in
    pair: LanguagePair | None = None  # the left and right languages of the `transfer` directive before it

    def text(self) -> str:
        return self.location.source.text[self.location.offset : self.end]

    def text_of(self, written: Operation) -> str:
        """A list without a tail as it was written, on one line. Its `elist` has the place of its closing bracket."""
        start = self.origin.offset + written.at
        last = self.origin.offset + max(written.parts[-1].at, written.at)
        return " ".join(self.origin.source.text[start : last + 1].split())

    def place_name(self) -> str:
        """What an unnamed rule goes by: its file, without any folder, and its line."""
        _folder, _, file = self.location.source.name.replace("\\", "/").rpartition("/")
        return f"{file}:{self.location.line}"
