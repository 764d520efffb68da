"""Rules of one shape, of which only the first is compiled.

    [hund_rel & INST: X] if [sort(X, animal_s)] -> [dog_rel & INST: X].
    [katze_rel & INST: X] if [sort(X, animal_s)] -> [cat_rel & INST: X].

Most rules of a large grammar differ from an earlier one only in their *predicates*. A predicate is the type's name that
a list's member starts with, if all else in the member is features. No variable can reach such a node, so the predicate
has a say only through appropriateness. If that is the same for two predicates, and narrows neither, then the graph of
the one rule is that of the other with other numbers in a few cells. `_copies` puts those in.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from cuf_parser._copies import NO_PREDICATE, Original, Predicate, Predicates, original
from cuf_parser._languages import languages_of
from cuf_parser._tree import RuleSyntax, Statement
from hierarchies.internal import TOP
from tfs.internal.cuf import CufCore, RuleStatement
from tfs.internal.syntax import Call, Feature, Name, Operation, Term, Variable

_Key = list[Hashable]


class RuleShapes:
    """Gives each rule its compiled form. It calls `compile_` only for one that can't be copied from an earlier one."""

    def __init__(self, core: CufCore, compile_: Callable[[RuleSyntax, Statement], RuleStatement]) -> None:
        self._core = core
        self._compile = compile_
        self._predicates: dict[tuple[str, str | None, tuple[str, ...]], Predicate] = {}
        self._firsts: dict[Hashable, tuple[RuleSyntax, RuleStatement]] = {}
        self._originals: dict[Hashable, Original | None] = {}  # each is made when a second rule has the shape
        signature = core.hierarchy
        first = signature.lists.first
        self._lists_take_anything = signature.ranges[first] == TOP and first not in signature.several

    def compiled(self, rule: RuleSyntax, statement: Statement) -> RuleStatement:
        if rule.row_text or rule.makes or not self._lists_take_anything:
            return self._compile(rule, statement)
        shape, predicates = self._outline(rule, statement)
        found = self._originals.get(shape)
        if found is None and shape in self._firsts and shape not in self._originals:
            found = self._originals[shape] = original(*self._firsts[shape], predicates, self._core.hierarchy.lists)
        if found:
            return found.copy(rule, statement, predicates)
        compiled = self._compile(rule, statement)
        self._firsts.setdefault(shape, (rule, compiled))
        return compiled

    def _outline(self, rule: RuleSyntax, statement: Statement) -> tuple[Hashable, Predicates]:
        """A key that has all of a rule but its name and its predicates, and those predicates."""
        languages = languages_of(rule, statement, self._core.settings.pairs)
        key: _Key = [rule.operator, rule.labelled, *languages]
        for word in rule.keywords:
            key.append(word.text)
        predicates = []
        for side, language in zip(rule.sides, languages, strict=True):
            key.append((len(side.alternatives), len(side.unless)))
            for written in side.lists():
                *members, tail = written.parts
                key.append(len(members))
                predicates.append([self._predicate_of(member, language, key) for member in members])
                _describe([tail], key)
        return tuple(key), predicates

    def _predicate_of(self, member: Term, language: str | None, key: _Key) -> Predicate:
        """It adds the rest of the member to the key."""
        name = member
        others: Sequence[Term] = ()
        features: tuple[str, ...] = ()
        if isinstance(member, Operation) and member.operator == "&":
            name, *others = member.parts
            features = tuple([each.name for each in others if isinstance(each, Feature)])
        predicate = NO_PREDICATE
        if isinstance(name, Name) and name.kind == "name" and len(features) == len(others):
            use = (name.text, language, features)
            predicate = self._predicates.get(use) or self._predicates.setdefault(use, self._predicate(*use))
        key.append(predicate.kind)
        _describe([member] if predicate is NO_PREDICATE else others, key)
        return predicate

    def _predicate(self, name: str, language: str | None, feature_names: tuple[str, ...]) -> Predicate:
        core = self._core
        signature = core.hierarchy
        formula = None if core.sort(name, 0, language) else core.formula(name, language)
        if formula is None or not all(each in signature.feature_ids for each in feature_names):
            return NO_PREDICATE
        type_ = signature.intern(formula)
        if not type_ or signature.constant(type_):
            return NO_PREDICATE
        features = tuple([signature.feature_ids[each] for each in feature_names])
        declarations = signature.declarations_over(type_, features)
        return NO_PREDICATE if declarations is None else Predicate(type_, features, (features, declarations))


def _describe(terms: Sequence[Term], key: _Key) -> None:
    """Add to a key all that some terms say, and nothing of where they stand."""
    waiting = list(terms)
    for term in waiting:  # which grows meanwhile
        if isinstance(term, Name):
            key.append((term.kind, term.text))
        elif isinstance(term, Variable):
            key.append(("variable", term.name))
        elif isinstance(term, Feature):
            key.append(("feature", term.name))
            waiting.append(term.value)
        else:
            head = ("call", term.name) if isinstance(term, Call) else ("operation", term.operator)
            key.append((*head, len(term.parts)))
            waiting += term.parts
