"""From a term as written to its meaning: names looked up, types made formulas, lists and negations spelt out.

    [a | X]             F: a & R: X
    trip ; meeting      one type, and so no choice to make
    ~X                  the built-in sort UNEQUAL, applied to X
    ~(DAY: mon)         anything outside the domain of DAY ; DAY: ~mon
    ~(s & t)            ~s ; (s & ~t), whose alternatives exclude each other, so that no solution comes twice
    ~name               the negations of all the clauses of `name`, written out in its place

A term may be nested very deeply, so the methods that follow it are generators for `tfs_base.walk`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Container

from hierarchies.internal import AND, FALSE, OR, TRUE, combine, depth, negate
from tfs._cuf.meanings import Application, Arc, Copy, Junction, Meaning, Type
from tfs._cuf.namespace import CufNamespace
from tfs._cuf.syntax import ANONYMOUS, Call, Feature, Name, Operation, Reference, Term, Variable, variables_in
from tfs._cuf.templates import TYPE_OF, UNEQUAL, Definition
from tfs_base.errors import Diagnostic, Location
from tfs_base.limits import exceeded
from tfs_base.walk import Walk, run


class Resolver:
    """Resolves the terms of one statement. A fault is added to `errors`, and what has it stands for anything."""

    def __init__(self, core: CufNamespace, start: Location, terms: list[Term], entries: Container[str] = ()) -> None:
        """`terms` are all those of the statement, which share their variables. Their offsets count from `start`.

        `entries` are the names that an `@` could stand before. In a grammar's files there are none.
        """
        self.core = core
        self.signature = core.hierarchy
        self.start = start
        self.terms = terms
        self._entries = entries
        self.language: str | None = None
        self.errors: list[Diagnostic] = []
        self._sorts_being_negated: list[str] = []

    def resolve(self, term: Term, language: str | None) -> Meaning:
        self.language = language
        return run(self._meaning(term, ""))

    def _error(self, at: int, message: str, hint: str = "") -> Type:
        self.errors.append(self.start.plus(at).error(message, hint=hint))
        return Type(TRUE, at)

    def _meaning(self, term: Term, suffix: str) -> Walk[Meaning]:
        """`suffix` is added to variables' names, to keep those of a clause that is written out apart from others."""
        if isinstance(term, Variable):
            return _variable(term, suffix)
        if isinstance(term, Name):
            return self._name(term)
        if isinstance(term, Feature):
            feature = self._feature(term)
            value: Meaning = yield self._meaning(term.value, suffix)
            return value if feature is None else Arc(feature, value, term.at)
        parts: list[Meaning] = []
        for part in term.parts:
            if isinstance(part, Name):  # the commonest part, which is spared a generator
                parts.append(self._name(part))
            else:
                parts.append((yield self._meaning(part, suffix)))
        if isinstance(term, Call):
            return self._call(term, parts)
        if term.operator == "[":
            return self._list(parts)
        if term.operator == "~":
            negation: Meaning = yield self._negation(parts[0], self._local_variables(term, suffix))
            return negation
        return self._junction(AND if term.operator == "&" else OR, parts, term.at)

    # Names

    def _feature(self, term: Feature) -> int | None:
        feature = self.signature.feature_ids.get(term.name)
        if feature is None:
            self._error(term.at, f"unknown feature {term.name}", self.core.feature_names.hint(term.name))
        return feature

    def _name(self, name: Name) -> Meaning:
        if isinstance(name, Reference):
            return self._reference(name)
        if name.kind != "name":
            return self._literal(name)
        sort = self.core.sort(name.text, 0, self.language)
        if sort:
            return Application(sort, [], name.at)
        formula = self.core.formula(name.text, self.language)
        if formula is None:
            message, hint = self.core.unknown_type(name.text, self.language)
            return self._error(
                name.at, message, self.core.reference_hint(name.text) if name.text in self._entries else hint
            )
        return Type(formula, name.at)

    def _reference(self, reference: Reference) -> Meaning:
        language = reference.language
        if language is not None and language not in self.core.languages():
            known = " or ".join(self.core.languages())
            return self._error(reference.at, f"unknown language {language}", known and f"write {known}")
        if templates := self.core.referents(reference):
            return self._junction(OR, [Copy(template, reference.at) for template in templates], reference.at)
        if sort := self.core.sort(reference.text, 0, language or self.language):
            return Application(sort, [], reference.at)
        if language is not None and reference.text in self.core.instances:
            return self._error(reference.at, f"the language {language} has no {self.core.reference_to(reference.text)}")
        self.errors += self.core.unknown_reference(reference.text, self.start.plus(reference.at)).diagnostics
        return Type(TRUE, reference.at)

    def _literal(self, name: Name) -> Type:
        """A string, a number or a predicate needs no declaration. The last two yield to a type that is spelt alike."""
        formula = None if name.kind == "string" else self.core.formula(name.text, self.language)
        if formula is None:
            formula = self.signature.literal(name.kind, name.text)
        return Type(formula, name.at)

    def _call(self, call: Call, arguments: list[Meaning]) -> Meaning:
        sort = self.core.sort(call.name, len(arguments), self.language)
        if sort:
            return Application(sort, arguments, call.at)
        if call.name == TYPE_OF.name and len(arguments) == 1:
            return Application(TYPE_OF, arguments, call.at)
        if wanted := self.core.wanted_arguments(call.name):
            return self._error(call.at, f"{call.name} takes {wanted} arguments, not {len(arguments)}")
        hint = self.core.sort_names.hint(call.name)
        return self._error(call.at, f"unknown sort {call.name}", hint)

    # Lists, conjunctions and disjunctions

    def _list(self, parts: list[Meaning]) -> Meaning:
        lists = self.signature.lists
        *items, rest = parts
        for item in reversed(items):
            rest = Junction(AND, [Arc(lists.first, item, item.at), Arc(lists.rest, rest, item.at)], item.at)
        return rest

    def _junction(self, operator: str, parts: list[Meaning], at: int) -> Meaning:
        """Types alone are one type. In a disjunction with other parts, the types are one alternative."""
        types = [part for part in parts if isinstance(part, Type)]
        if len(types) == len(parts):
            return self._merged(operator, types, at)
        if types and operator == OR:
            merged = self._merged(OR, types, at)
            alternatives: list[Meaning] = []
            for part in parts:
                if not isinstance(part, Type):
                    alternatives.append(part)
                elif part is types[0] and merged.formula != FALSE:
                    alternatives.append(merged)
            parts = alternatives
        return parts[0] if len(parts) == 1 else Junction(operator, parts, at)

    def _merged(self, operator: str, types: list[Type], at: int) -> Type:
        formula = combine(operator, [type_.formula for type_ in types])
        limits = self.signature.limits
        if depth(formula) > limits.formula_nesting:
            raise exceeded(limits, "formula_nesting", f"{self.start.plus(at)}: a type is nested too deeply")
        return Type(formula, types[0].at if types else at)

    # Negation

    def _local_variables(self, negation: Operation, suffix: str) -> set[str]:
        """The variables that occur only under this negation: `~(A: X & B: X)` says that no such X exists."""
        if isinstance(negation.parts[0], Name | Variable):
            return set()
        inside = Counter(variable.name for variable in variables_in(negation))
        if not inside:
            return set()
        everywhere = Counter(variable.name for variable in variables_in(*self.terms))
        return {name + suffix for name, count in inside.items() if count >= everywhere[name]}

    def _negation(self, meaning: Meaning, unbound: set[str]) -> Walk[Meaning]:
        """`unbound` has the local variables that haven't been met yet. They are taken out of it as they are."""
        if isinstance(meaning, Type):
            return Type(negate(meaning.formula), meaning.at)
        if isinstance(meaning, Variable):
            return _negated_variable(meaning, unbound)
        if isinstance(meaning, Application):
            return (yield from self._negated_application(meaning))
        if isinstance(meaning, Arc):
            return (yield from self._negated_arc(meaning, unbound))
        if isinstance(meaning, Copy):
            return self._error(meaning.at, "an entry, a rule or a phrase can't be negated")
        if meaning.operator == OR:
            return (yield from self._negated_disjunction(meaning, unbound))
        return (yield from self._negated_conjunction(meaning, unbound))

    def _negated_arc(self, arc: Arc, unbound: set[str]) -> Walk[Meaning]:
        domain = self.signature.formulas[self.signature.domains[arc.feature]]
        outside_domain = Type(negate(domain), arc.at)
        other_value: Meaning = yield self._negation(arc.value, unbound)
        if isinstance(other_value, Type) and other_value.formula == FALSE:
            return outside_domain
        return self._junction(OR, [outside_domain, Arc(arc.feature, other_value, arc.at)], arc.at)

    def _negated_disjunction(self, junction: Junction, unbound: set[str]) -> Walk[Meaning]:
        negations: list[Meaning] = []
        for part in junction.parts:
            negations.append((yield self._negation(part, set(unbound))))  # each alternative binds variables anew
        return self._junction(AND, negations, junction.at)

    def _negated_conjunction(self, junction: Junction, unbound: set[str]) -> Walk[Meaning]:
        """Not the first part, or the first and not the rest."""
        negations: list[Meaning] = []
        for part in junction.parts:
            negations.append((yield self._negation(part, unbound)))
        not_the_rest = negations.pop()
        for part, negation in zip(reversed(junction.parts[:-1]), reversed(negations), strict=True):
            fails_later = self._junction(AND, [part, not_the_rest], junction.at)
            not_the_rest = self._junction(OR, [negation, fails_later], junction.at)
        return not_the_rest

    def _negated_application(self, call: Application) -> Walk[Meaning]:
        sort = call.sort
        if sort is UNEQUAL:
            return call.parts[0]
        if call.parts or sort.name in self._sorts_being_negated:
            return self._error(call.at, f"the sort {sort.name} can't be negated: it has arguments or calls itself")
        self._sorts_being_negated.append(sort.name)
        negations: list[Meaning] = []
        for number, definition in enumerate(sort.definitions):
            suffix = f"#{call.at}.{len(self._sorts_being_negated)}.{number}"
            negations.append((yield self._negated_clause(definition, suffix)))
        self._sorts_being_negated.pop()
        return self._junction(AND, negations, call.at)

    def _negated_clause(self, definition: Definition, suffix: str) -> Walk[Meaning]:
        """The clause is another statement, so it is read at its own place and in its own language."""
        outer_statement = (self.language, self.start, self.terms)
        self.language = definition.language
        self.start = definition.start
        self.terms = [definition.value]
        body: Meaning = yield self._meaning(definition.value, suffix)
        local = {variable.name + suffix for variable in variables_in(definition.value)}
        negation: Meaning = yield self._negation(body, local)
        self.language, self.start, self.terms = outer_statement
        return negation


def _variable(variable: Variable, suffix: str) -> Meaning:
    if variable.name == ANONYMOUS:
        return Type(TRUE, variable.at)
    return Variable(variable.name + suffix, variable.at)


def _negated_variable(variable: Variable, unbound: set[str]) -> Meaning:
    """A local variable fits anything where it first stands, so its negation there fits nothing."""
    if variable.name in unbound:
        unbound.remove(variable.name)
        return Type(FALSE, variable.at)
    return Application(UNEQUAL, [variable], variable.at)
