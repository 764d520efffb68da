"""CUF's open world: a type is a formula, and two types meet unless the axioms keep them apart.

The meet of two types is their conjunction, and their join is their disjunction. Subsumption is entailment.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple, cast

from hierarchies._glbs import conjuncts, glb_dimensions
from hierarchies._hierarchy import BOTTOM, TOP, DomainAndRange, ExportedFormula, ExportedType, Hierarchy, Lists
from hierarchies._logic.axioms import EXTREMES, Atom, Axioms, Declaration, Kind, by_range, cite
from hierarchies._logic.evident import Evidence
from hierarchies._logic.exclusion import MembershipFinder, Memberships
from hierarchies._logic.exporting import export_formula, restore_formula
from hierarchies._logic.finite import ConstantList
from hierarchies._logic.formula import AND, OR, Formula, atoms, both, either, is_atom, negate, parts
from hierarchies._logic.interning import TypeTable
from hierarchies._logic.names import TypeNames
from hierarchies._logic.spelling import spell_name, unquote
from hierarchies._logic.stated import StatedHierarchy
from tfs_base.errors import Diagnostic, Location


class KnownTypes(NamedTuple):
    """What a signature has worked out. Another with the same axioms can start from it, and has the same numbers."""

    table: TypeTable
    meets: dict[tuple[int, int], int]


class Signature(Hierarchy):
    """The algebra of the types that some finished axioms allow.

    It hands printing to `TypeNames`, the author's layout to `StatedHierarchy`, and pickling to `exporting`.
    """

    closed = False
    lists: Lists

    def __init__(self, axioms: Axioms, known: KnownTypes | None = None) -> None:
        super().__init__(axioms.solver.limits)
        self.axioms = axioms
        self.atoms = axioms.atoms  # each atom's kind and text
        self._solver = axioms.solver
        self._types, self._meets = known or KnownTypes(TypeTable(axioms.solver), {})
        self.formulas = self._types.formulas  # for each type, a formula that means it
        self.entailed = self._types.entailed  # for each type, the atoms that it entails, the more specific ones first
        self._type_names = TypeNames(self, axioms, self._types)
        self._subsumptions: dict[tuple[int, int], bool] = {}
        self._membership_finder = MembershipFinder(axioms.solver)
        self._evidence = Evidence(axioms.solver, self._membership_finder)
        self._memberships: dict[int, Memberships] = {}
        self._constant_lists: dict[int, ConstantList] = {}
        self._value_ranges: dict[tuple[int, int], int] = {}
        for name, declarations in axioms.declarations.items():
            self._declare_feature(name, declarations)
        self.lists = Lists(
            any=self.intern(axioms.list),
            cell=self.intern(axioms.nelist),
            empty=self.intern(axioms.elist),
            first=self.feature_ids["F"],
            rest=self.feature_ids["R"],
        )

    def _declare_feature(self, name: str, declarations: list[Declaration]) -> None:
        """The feature's domain is the union of those declared, and so is its range."""
        cfs = self.axioms.cfs
        cases = [
            DomainAndRange(self.intern(both(declaration.domain, cfs)), self.intern(declaration.values))
            for declaration in by_range(declarations)
        ]
        domain = self.intern(both(either(*(declaration.domain for declaration in declarations)), cfs))
        if len(cases) == 1:
            self.feature_ids[name] = self.add_feature(name, domain, cases[0].values)
            return
        values = self.intern(either(*(declaration.values for declaration in declarations)))
        feature = self.feature_ids[name] = self.add_feature(name, domain, values)
        self.several[feature] = cases

    # Formulas

    def intern(self, formula: Formula) -> int:
        """The type that a formula means. Equivalent formulas give the same one."""
        with self.lock:
            next_number = len(self.formulas)
            type_ = self._types.intern(formula)
            if type_ == next_number:
                self.lender.note_type(type_, atoms(formula))
            return type_

    def entails(self, formula: Formula, consequence: Formula) -> bool:
        return self._types.entails(formula, consequence)

    def model(self, formula: Formula) -> frozenset[int] | None:
        """The atoms that are true in one small model of a formula, or None if it has no model."""
        found = self._solver.model(formula)
        return None if found is None else frozenset(found.true)

    def declared(self, name: str) -> Formula | None:
        """What a declared name stands for."""
        if name in EXTREMES:
            return EXTREMES[name]
        return self.axioms.numbers.get(Atom("name", name))

    def literal(self, kind: Kind, text: str) -> int:
        """The atom of a string, a number or an undeclared predicate. It enters no axiom, so it slows no question."""
        atom = Atom(kind, unicodedata.normalize("NFC", text))
        with self.lock:
            number = self.axioms.numbers.get(atom)
            if number is None:
                number = self.lender.new_number(kind, lambda: self.axioms.atom(atom.text, kind=kind))
                self.axioms.rename(number, atom)
            self.lender.use(number)
            return number

    # The algebra

    def _meet(self, a: int, b: int) -> int:
        if self._is_plainly_above(a, b):
            return b
        if self._is_plainly_above(b, a):
            return a
        if self._are_plainly_apart(a, b):
            return BOTTOM
        return self.intern(both(self.formulas[a], self.formulas[b]))

    def _is_plainly_above(self, general: int, specific: int) -> bool:
        return self._evidence.proves(self.formulas[general], self.entailed[specific])

    def _are_plainly_apart(self, a: int, b: int) -> bool:
        constant_a, constant_b = self._constant_atom(a), self._constant_atom(b)
        if constant_a is not None and constant_b is not None and constant_a != constant_b:
            return True
        earlier, later = sorted((a, b))  # the earlier is mostly one that many are compared with, so its atoms are known
        return self._evidence.refutes(self.formulas[earlier], self.entailed[later])

    def join(self, a: int, b: int) -> int:
        if a == b:
            return a
        return self.intern(either(self.formulas[a], self.formulas[b]))

    def complement(self, type_: int) -> int:
        return self.intern(negate(self.formulas[type_]))

    def subsumes(self, general: int, specific: int) -> bool:
        if general in (specific, TOP) or specific == BOTTOM:
            return True
        formula = self.formulas[general]
        if isinstance(formula, int) and formula >= 0:  # an atom
            return formula in self.entailed[specific]
        if (general, specific) not in self._subsumptions:
            self._subsumptions[general, specific] = self._entails_each(specific, parts(AND, formula))
        return self._subsumptions[general, specific]

    def _entails_each(self, type_: int, formulas: Iterable[Formula]) -> bool:
        """The solver is asked only about those that aren't atoms, and that the type's atoms don't prove."""
        others = [formula for formula in formulas if not self._evidence.proves(formula, self.entailed[type_])]
        if any(map(is_atom, others)):
            return False
        return not others or self._types.entails(self.formulas[type_], both(*others))

    def declared_above(self, type_: int) -> list[int]:
        return [self.intern(atom) for atom in self.entailed[type_] if self.atoms[atom].kind == "name"][::-1]

    def disjoint(self, a: int, b: int) -> bool:
        """The same as `not meet(a, b)`, without making a type."""
        if BOTTOM in (a, b):
            return True
        if self._is_plainly_above(a, b) or self._is_plainly_above(b, a):
            return False
        if self._are_plainly_apart(a, b):
            return True
        return self._solver.model(both(self.formulas[a], self.formulas[b])) is None

    def memberships(self, type_: int) -> Memberships:
        """For each group of exclusive atoms of which the type needs a member, those that would do."""
        found = self._memberships.get(type_)
        if found is None:
            formula = both(self.formulas[type_], *self.entailed[type_])
            found = self._memberships[type_] = self._membership_finder.of(formula)
        return found

    def why_disjoint(self, a: int, b: int) -> list[Diagnostic]:
        core = self._solver.core(both(self.formulas[a], self.formulas[b]))
        if core:
            return cite(core)
        # No axiom is needed, so the types' own declarations are all that there is to show.
        if self._constant_atom(a) is None or self._constant_atom(b) is None:
            reason = "they have no common subtype"
        else:
            reason = "two constants are always distinct"
        notes = {}
        for type_ in (a, b):
            most_specific = next(iter(self.entailed[type_]), None)
            if most_specific in self.axioms.locations:
                place = self.axioms.locations[most_specific]
                notes[str(place)] = place.note()
        return [Diagnostic(reason, severity="note"), *notes.values()]

    def value_range(self, type_: int, feature: int) -> int:
        if feature not in self.several:
            return self.ranges[feature]
        if (type_, feature) not in self._value_ranges:
            self._value_ranges[type_, feature] = self.intern(self._range_within(type_, self.several[feature]))
        return self._value_ranges[type_, feature]

    def _range_within(self, type_: int, cases: list[DomainAndRange]) -> Formula:
        """All the ranges whose domains the type lies in; failing those, any range whose domain it may lie in."""
        certain = [self.formulas[case.values] for case in cases if self.subsumes(case.domain, type_)]
        if certain:
            return both(*certain)
        return either(*(self.formulas[case.values] for case in cases if not self.disjoint(case.domain, type_)))

    def declarations_over(self, type_: int, features: Iterable[int]) -> tuple[bool, ...] | None:
        """For each declaration of those of some features that have several, whether it applies to a type.

        None if the type leaves one open, or is outside a feature's domain. Having the features may then narrow it.
        """
        applying = []
        for feature in features:
            if not self.subsumes(self.domains[feature], type_):
                return None
            for case in self.several.get(feature, ()):
                applying.append(self.subsumes(case.domain, type_))
                if not applying[-1] and not self.disjoint(case.domain, type_):
                    return None
        return tuple(applying)

    # Constants

    def constant(self, type_: int) -> int:
        atom = self._constant_atom(type_)
        return BOTTOM if atom is None else self.intern(atom)

    def _constant_atom(self, type_: int) -> int | None:
        constants = self.axioms.constants
        for atom in self.entailed[type_]:
            if atom in constants:
                return atom
        return None

    def constants_of(self, type_: int, most: int) -> list[int] | None:
        """The constants that something of the type can be. None if it can be more than `most` different objects."""
        with self.lock:
            if type_ not in self._constant_lists:
                self._constant_lists[type_] = ConstantList(self._solver, self.formulas[type_])
            found = self._constant_lists[type_].up_to(most)
            return None if found is None else [self.intern(atom) for atom in found]

    def string(self, text: str) -> int:
        return self.intern(self.literal("string", text))

    def text(self, type_: int) -> str | None:
        atom = self._constant_atom(type_)
        if atom is None or self.atoms[atom].kind != "string":
            return None
        return self.atoms[atom].text

    # Names

    def lookup(self, name: str) -> int | None:
        formula = self.declared(name)
        return None if formula is None else self.intern(formula)

    def names(self) -> list[str]:
        return ["top", *(atom.text for atom in self.atoms if atom.kind == "name")]

    def spell(self, name: str) -> str:
        return spell_name(name)

    def unspell(self, written: str) -> str:
        return unquote(written) if len(written) > 1 and written[0] == written[-1] == "'" else written

    def forms(self, type_: int) -> list[Formula]:
        """The short ways to write a type, the best first: the names that mean it or, if there are none, formulas."""
        return self._type_names.forms(type_)

    def name(self, type_: int, features: Iterable[int] = (), *, bare: bool = False) -> str:
        return self._type_names.name(type_, frozenset(features), bare)

    def abridged(self, formula: Formula, features: Iterable[int]) -> Formula:
        """The formula less the conjuncts that having these features implies, if any others remain."""
        return self._type_names.abridged(formula, features)

    # The hierarchy as its author stated it

    @cached_property
    def _stated(self) -> StatedHierarchy:
        return StatedHierarchy(self.axioms, self.names())

    def parents(self, name: str) -> list[str]:
        return conjuncts(self, name) if self._is_conjunction(name) else self._stated.parents(name)

    def dimensions(self, name: str) -> list[list[str]]:
        return glb_dimensions(self, name) if self._is_conjunction(name) else self._stated.dimensions(name)

    def _is_conjunction(self, name: str) -> bool:
        return "&" in name and self.declared(name) is None

    def introduces(self, name: str) -> list[int]:
        formula = self.declared(name)
        return [
            self.feature_ids[feature]
            for feature, declarations in self.axioms.declarations.items()
            if any(formula in parts(OR, declaration.domain) for declaration in declarations)
        ]

    def location(self, name: str) -> Location | None:
        atom = self.axioms.numbers.get(Atom("name", name))
        return None if atom is None else self.axioms.locations.get(atom)

    # Types apart from their numbers

    def known_types(self) -> KnownTypes:
        """They are the signature's own, so hold its lock while reading them."""
        return KnownTypes(self._types, self._meets)

    def fingerprint(self, type_: int) -> int:
        return hash(frozenset(self.atoms[atom] for atom in self.entailed[type_]))

    def export(self, type_: int) -> ExportedFormula:
        return export_formula(self.formulas[type_], self.atoms)

    def restore(self, exported: ExportedType) -> int:
        return self.intern(restore_formula(cast("ExportedFormula", exported), self.literal))
