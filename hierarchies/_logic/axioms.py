"""A CUF signature while it is being written down: names, axioms and feature declarations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from hierarchies._logic.clauses import TypeAxiom
from hierarchies._logic.formula import FALSE, TRUE, Formula, both, either, negate
from hierarchies._logic.solver import Solver
from hierarchies._logic.taxonomy import Taxonomy
from tfs_base.errors import Diagnostic, Location
from tfs_base.limits import Limits

Kind = Literal["name", "string", "number", "predicate"]  # a predicate is one that an input brought, undeclared

EXTREMES: dict[str, Formula] = {"top": TRUE, "bottom": FALSE}  # the two names that are not atoms


class Atom(NamedTuple):
    kind: Kind
    text: str


class Declaration(NamedTuple):
    """In the domain, the feature's value is in the range."""

    domain: Formula
    values: Formula
    location: Location | None


class Division(NamedTuple):
    """Some children of a type that were stated together."""

    parent: Formula
    members: Sequence[Formula]
    disjoint: bool


class Axioms:
    """A loader fills this in and then makes a `Signature` of it. It starts with CUF's built-in types."""

    def __init__(self, limits: Limits) -> None:
        self.atoms: list[Atom] = []
        self.numbers: dict[Atom, int] = {}  # each atom's place in that list, by which formulas know it
        self.locations: dict[int, Location] = {}  # where each atom is first named
        self.mentioned: dict[int, Location] = {}  # the same, for the built-in types that the author names
        self.bare_names: dict[int, str] = {}  # `gift_rel` for `de:gift_rel`
        self.declarations: dict[str, list[Declaration]] = {}  # by feature
        self.divisions: list[Division] = []
        self.taxonomy = Taxonomy()
        self.solver = Solver(self.taxonomy, {}, limits)

        self.afs = self.atom("afs")  # atomic feature structures: the constants
        self.cfs = self.atom("cfs")  # complex feature structures: all the rest
        self.string = self.atom("string")
        self.number = self.atom("number")
        self.list = self.atom("list")
        self.elist = self.atom("elist")
        self.nelist = self.atom("nelist")
        self.built_in = len(self.atoms)  # the author's atoms are numbered from here
        self._state_built_in_axioms()

    @property
    def constants(self) -> dict[int, int]:
        """Each constant, with the built-in type it lies under."""
        return self.solver.constants

    def _state_built_in_axioms(self) -> None:
        self.divide(TRUE, [self.cfs, self.afs], None, exhaustive=True, disjoint=True)
        self.divide(self.afs, [self.string, self.number], None, disjoint=True)
        self.divide(self.list, [self.elist, self.nelist], None, exhaustive=True, disjoint=True)
        self.make_constant(self.elist, None)
        self.declare("F", self.nelist, TRUE, None)
        self.declare("R", self.nelist, self.list, None)

    def atom(self, text: str, location: Location | None = None, kind: Kind = "name") -> int:
        """An atom's number. A new one is declared by this."""
        atom = Atom(kind, text)
        number = self.numbers.get(atom)
        if number is not None:
            return number
        number = self.numbers[atom] = len(self.atoms)
        self.atoms.append(atom)
        if location:
            self.locations[number] = location
        if kind == "string":
            self.constants[number] = self.string
        elif kind == "number":
            self.constants[number] = self.number
        return number

    def rename(self, number: int, atom: Atom) -> None:
        """Let the number of a constant that is in no axiom stand for another of its kind."""
        del self.numbers[self.atoms[number]]
        self.atoms[number] = atom
        self.numbers[atom] = number

    def formula(self, name: str, location: Location | None = None) -> Formula:
        """What a name stands for. Naming a type declares it."""
        if name in EXTREMES:
            return EXTREMES[name]
        atom = self.atom(name, location)
        if location and atom < self.built_in:
            self.mentioned.setdefault(atom, location)
        return atom

    def state(
        self, formula: Formula, location: Location | None, disjoint: Sequence[Formula] = (), remark: str = ""
    ) -> None:
        """The formula holds of everything, and nothing is more than one of `disjoint`."""
        self.solver.add(TypeAxiom(formula, disjoint, location, remark))

    def divide(
        self,
        parent: Formula,
        members: Sequence[Formula],
        location: Location | None,
        *,
        exhaustive: bool = False,
        disjoint: bool = False,
    ) -> None:
        """The members lie under the parent. If `exhaustive` they cover it, and if `disjoint` they don't overlap."""
        formula = both(*(either(negate(member), parent) for member in members))
        if exhaustive:
            formula = both(formula, either(negate(parent), *members))
        self.state(formula, location, members if disjoint else ())
        self.divisions.append(Division(parent, members, disjoint))

    def make_constant(self, atom: int, location: Location | None) -> None:
        """A name stands for one object, which is no other constant, and no string or number."""
        if atom not in self.constants:
            self.constants[atom] = self.afs
            remark = f"{self.atoms[atom].text} is a constant"
            self.state(either(~atom, both(~self.string, ~self.number)), location, remark=remark)

    def declare(self, feature: str, domain: Formula, values: Formula, location: Location | None) -> None:
        """`domain :: FEATURE: values`."""
        self.declarations.setdefault(feature, []).append(Declaration(domain, values, location))
        if domain != TRUE:
            self.state(either(negate(domain), self.cfs), location, remark="only complex types have features")


def by_range(declarations: Iterable[Declaration]) -> list[Declaration]:
    """A feature's declarations, with those that have the same range merged into one at the place of the first."""
    grouped: dict[Formula, list[Declaration]] = {}
    for declaration in declarations:
        grouped.setdefault(declaration.values, []).append(declaration)
    merged = []
    for values, group in grouped.items():
        domain = either(*(declaration.domain for declaration in group))
        merged.append(Declaration(domain, values, group[0].location))
    return merged


def cite(axioms: Iterable[TypeAxiom]) -> list[Diagnostic]:
    """Notes that show the axioms' source lines, and last one note for all the built-in axioms among them."""
    notes = []
    for axiom in axioms:
        if axiom.location:
            notes.append(axiom.location.note(axiom.remark))
        else:
            built_in = "built in: constants have no features and are distinct, and list = elist | nelist"
            notes.append(Diagnostic(built_in, severity="note"))
    return sorted(dict.fromkeys(notes), key=lambda note: not note.line)
