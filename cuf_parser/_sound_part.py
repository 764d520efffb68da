"""The part of a grammar that its errors leave usable.

    head = noun | verb.
    case = nom | | acc.
    noun :: CASE: case.
    subject := noun & CASE: nom.

The second line is lost, and with it that `nom` and `acc` are disjoint. In an open world that is no error but another
answer, so the names that a faulty statement is about are *broken*. So are the types under a broken one, the features
with a broken domain or range, and the sorts and rules that use a broken name: here CASE and `subject`. To use one is to
get the error that broke it. `head`, `noun` and `verb` are sound.

A lost axiom only ever took solutions away, so a clash among sound names is real. A solution may still reach a broken
type without naming it, and is refused then too.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Sequence

from cuf_parser._cuf import read_term
from cuf_parser._labelled import parse_labelled
from cuf_parser._parsing import Fault
from cuf_parser._reading import GrammarSyntax
from cuf_parser._rules import compile_rules, rule_name
from cuf_parser._signature import SignatureBuilder
from cuf_parser._signs import compile_signs
from cuf_parser._sorts import compile_sorts
from cuf_parser._subjects import SHAPING_KEYWORDS, guess
from cuf_parser._tree import AxiomSyntax, ClauseSyntax, EntrySyntax, RuleSyntax, Statement
from hierarchies.internal import BOTTOM, TRUE, Signature, atoms, separate_domains
from tfs import FeatureStructure
from tfs.internal import Given, nodes_of
from tfs.internal.cuf import CufCore, Template
from tfs.internal.syntax import Call, Feature, Name, Reference, Term, subterms
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files
from tfs_base.graphs import spread
from tfs_base.rows import FilledSource, Filling, RowDiagnostic, without_echoes

_MOST_CAUSES = 5  # errors that are kept for one name

_Causes = dict[str, Sequence[Diagnostic]]
"""Broken names, without any language before them, each with the errors that break it."""


class SoundPart(CufCore):
    """A core that raises an error of the grammar wherever that could have changed an answer."""

    broken: _Causes  # types, features and sorts
    broken_rules: _Causes

    def errors_behind(self, name: str, *, instance: bool = False) -> Sequence[Diagnostic]:
        if errors := self.broken.get(_bare(name)):
            return errors
        if (name in self.grammar.types and not instance) or (name, 0) in self.sorts:
            return ()
        return self.broken_rules.get(name, ())

    def errors_within(self, structure: FeatureStructure) -> Sequence[Diagnostic]:
        for type_, _arcs in nodes_of(structure).values():
            if errors := _errors_above(self.hierarchy, type_, self.broken):
                return errors
        return ()

    def compile(self, term: Term, start: Location, language: str | None) -> Template:
        for name in names_in([term]):
            _raise_any(self.broken.get(name, ()))
        return super().compile(term, start, language)

    def only(self, template: Template, start: Location) -> FeatureStructure:
        return self._checked(super().only(template, start))

    def solve(self, text: str, given: Given | None = None) -> Iterator[FeatureStructure]:
        return map(self._checked, super().solve(text, given))

    def referents(self, reference: Reference) -> list[Template]:
        _raise_any(self.broken_rules.get(reference.text, ()))
        return super().referents(reference)

    def instance(self, name: str) -> FeatureStructure:
        _raise_any(self.errors_behind(name, instance=True))
        return super().instance(name)

    def _checked(self, structure: FeatureStructure) -> FeatureStructure:
        _raise_any(self.errors_within(structure))
        return structure


def _raise_any(errors: Sequence[Diagnostic]) -> None:
    if errors:
        raise GrammarError(errors)


def sound_part(
    name: str,
    syntax: GrammarSyntax,
    loader: Callable[[str, Files], CufCore],
    errors: list[Diagnostic],
    empty_types: list[Diagnostic],
) -> SoundPart:
    """Load a grammar again, without the statements that have `errors`. Some of those may report `empty_types`.

    The `syntax` is newly read, and is used up.
    """
    loss = _Loss(syntax)
    loss.add_syntax_errors(syntax.faults)
    accounted_for = {*empty_types, *(fault.error for fault in syntax.faults)}
    loss.add_errors(error for error in errors if error not in accounted_for)
    syntax.statements = loss.others(syntax.statements)
    builder = SignatureBuilder(syntax)
    separate_domains(builder.axioms)
    if builder.axioms.solver.model(TRUE) is None:  # nothing is sound
        raise GrammarError(without_echoes(errors))
    signature = Signature(builder.axioms)
    syntax.settings.rule_features = [signature.feature_ids[feature] for feature in builder.rule_features]
    core = SoundPart(name, signature, syntax.settings, syntax.files, loader, read_term, parse_labelled)
    loss.spread_over_signature(signature, empty_types or errors)

    # A faulty signature hides clashes, and a faulty sort hides rules without solutions, so more errors may come up.
    loss.spread_over_sorts()
    loss.add_errors(compile_sorts(core, loss.sound(ClauseSyntax), names_only=False))
    loss.spread_over_sorts()
    loss.add_errors(compile_rules(core, loss.sound(RuleSyntax), names_only=False, sorts_are_sound=True))
    of_signs = compile_signs(core, loss.sound(EntrySyntax), names_only=False, sorts_are_sound=True)
    loss.add_errors(of_signs)
    core.errors = without_echoes(errors + of_signs)
    core.broken = loss.names
    core.broken_rules = loss.rules_with_dependants()
    return core


class _Loss:
    """The faulty statements of a grammar, and the names that are broken so far."""

    def __init__(self, syntax: GrammarSyntax) -> None:
        self.names: _Causes = {}
        self._rules: _Causes = {}
        self._mentioned: _Causes = {}  # every name in a faulty statement, which may have been declared only there
        self._of_all_rules: list[Diagnostic] = []  # the errors in what may shape any rule, as a bilink does
        self._statements = list(syntax.statements)
        self._faulty: set[Location] = set()
        self._by_file: dict[str, list[Statement]] = {}
        self._from_rows: dict[Filling, Statement] = {}
        for statement in self._statements:
            source = statement.location.source
            if isinstance(source, FilledSource):
                self._from_rows[source.filling] = statement
            else:
                self._by_file.setdefault(source.name, []).append(statement)

    # Faulty statements

    def add_syntax_errors(self, faults: list[Fault]) -> None:
        for fault in faults:
            self._add_text(fault.text, fault.error)
        self._drop_remainders(faults)

    def _drop_remainders(self, faults: list[Fault]) -> None:
        """After what seemed to lack its full stop, a lone formula is more likely the rest of it than an axiom."""
        ends = {fault.end for fault in faults}
        for statement in self._statements:
            if statement.origin in ends and isinstance(statement.body, AxiomSyntax) and not statement.body.operator:
                self._faulty.add(statement.location)

    def add_errors(self, errors: Iterable[Diagnostic]) -> None:
        """Take in errors that lie in statements which could be parsed."""
        for error in errors:
            self._add(error)

    def _add(self, error: Diagnostic) -> None:
        statement = self._statement_with(error)
        if statement is None:  # it is in a directive or a SEM-I
            self._of_all_rules.append(error)
            if error.file.lower().endswith(".smi"):
                self._break(self.names, error.excerpt.split()[:1], error)
            return
        self._faulty.add(statement.location)
        body = statement.body
        if isinstance(body, ClauseSyntax):
            self._break(self.names, [body.name], error)
        elif isinstance(body, RuleSyntax):
            self._break_rule(body, statement, [error])
        elif isinstance(body, EntrySyntax):
            self._break(self._rules, [body.name], error)
        else:
            self._add_text(statement.text(), error)

    def _statement_with(self, error: Diagnostic) -> Statement | None:
        if isinstance(error, RowDiagnostic):
            return self._from_rows.get(error.filling)
        statements = self._by_file.get(error.file)
        if not statements or not error.line:
            return None
        offset = statements[0].location.source.line_starts[error.line - 1] + error.column - 1
        position = bisect_right(statements, offset, key=lambda statement: statement.location.offset) - 1
        return statements[position] if position >= 0 and offset < statements[position].end else None

    def _add_text(self, text: str, error: Diagnostic) -> None:
        subjects, declared, is_rule, shapes_rules = guess(text)
        self._break(self._rules if is_rule else self.names, map(_bare, subjects), error)
        self._break(self._mentioned, map(_bare, declared), error)
        if shapes_rules:
            self._of_all_rules.append(error)

    def _break(self, causes: _Causes, names: Iterable[str], error: Diagnostic) -> None:
        for name in dict.fromkeys(names):
            causes[name] = [*causes.get(name, ())[: _MOST_CAUSES - 1], error]

    def _break_rule(self, rule: RuleSyntax, statement: Statement, errors: Sequence[Diagnostic]) -> None:
        for error in errors:
            self._break(self._rules, [rule_name(rule, statement)], error)
        if any(word.text in SHAPING_KEYWORDS for word in rule.keywords):
            self._of_all_rules += errors

    def others(self, statements: list[Statement]) -> list[Statement]:
        return [statement for statement in statements if statement.location not in self._faulty]

    # What depends on them

    def spread_over_signature(self, signature: Signature, of_empty_types: list[Diagnostic]) -> None:
        built_in = {"top", "bottom", "F", "R", *(atom.text for atom in signature.atoms[: signature.axioms.built_in])}
        declared = {_bare(name) for name in signature.names()} | built_in
        sorts = {each.body.name for each in self._statements if isinstance(each.body, ClauseSyntax)}
        undeclared = self._mentioned.keys() - declared - sorts - signature.feature_ids.keys()
        causes = {name: self._mentioned[name] for name in undeclared} | self.names
        causes = {name: errors for name, errors in causes.items() if name not in built_in or name in sorts}
        self.names = dict(causes)
        for name in signature.names():
            type_ = signature.lookup(name) or BOTTOM
            errors = _about(name, of_empty_types) if type_ == BOTTOM else _errors_above(signature, type_, causes)
            if errors:
                self.names.setdefault(_bare(name), errors)
        self._spread_over_features(signature)

    def _spread_over_features(self, signature: Signature) -> None:
        for feature, declarations in signature.axioms.declarations.items():
            for domain, values, _location in declarations:
                for atom in (*atoms(domain), *atoms(values)):
                    if errors := self.names.get(_bare(signature.atoms[atom].text)):
                        self.names.setdefault(feature, errors)

    def spread_over_sorts(self) -> None:
        used_by: dict[str, list[str]] = {}
        for statement in self._statements:
            clause = statement.body
            if isinstance(clause, ClauseSyntax):
                for name in names_in([clause.value, *clause.arguments]):
                    used_by.setdefault(name, []).append(clause.name)
        self.names = spread(self.names, used_by)

    def sound(self, kind: type[ClauseSyntax | RuleSyntax | EntrySyntax]) -> list[Statement]:
        """The statements of one kind that have no error, and use no broken name."""
        found = []
        for statement in self.others(self._statements):
            body = statement.body
            if not isinstance(body, kind):
                continue
            if isinstance(body, ClauseSyntax) and body.name not in self.names:
                found.append(statement)
            elif isinstance(body, RuleSyntax):
                if errors := self._errors_in(body.terms()):
                    self._break_rule(body, statement, errors)
                else:
                    found.append(statement)
            elif isinstance(body, EntrySyntax):
                if errors := self._errors_in([body.value]):
                    self._rules.setdefault(body.name, errors)
                else:
                    found.append(statement)
        return found

    def _errors_in(self, terms: list[Term]) -> Sequence[Diagnostic]:
        return next((self.names[name] for name in names_in(terms) if name in self.names), ())

    def rules_with_dependants(self) -> _Causes:
        rules = dict(self._rules)
        if self._of_all_rules:
            for statement in self._statements:
                if isinstance(statement.body, RuleSyntax):
                    rules.setdefault(rule_name(statement.body, statement), self._of_all_rules[:_MOST_CAUSES])
        return rules


def _about(name: str, errors: list[Diagnostic]) -> list[Diagnostic]:
    """Of the errors about empty types, that of this one or, if it is empty only as a result, the first few."""
    return [error for error in errors if f" {name} " in error.message] or errors[:_MOST_CAUSES]


def _errors_above(signature: Signature, type_: int, causes: _Causes) -> Sequence[Diagnostic]:
    """The errors of the first broken name that a type entails."""
    for number in signature.entailed[type_]:
        kind, text = signature.atoms[number]
        if kind == "name" and _bare(text) in causes:
            return causes[_bare(text)]
    return ()


def names_in(terms: list[Term]) -> Iterator[str]:
    for term in subterms(*terms):
        if isinstance(term, Feature | Call):
            yield _bare(term.name)
        elif isinstance(term, Name) and term.kind != "string":
            yield _bare(term.text)


def _bare(name: str) -> str:
    _language, _, bare = name.rpartition(":")
    return bare
