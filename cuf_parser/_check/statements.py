"""Slips that show in one statement or directive."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterator
from difflib import SequenceMatcher

from cuf_parser._reading import Directive, GrammarSyntax
from cuf_parser._rules import NAMING_FEATURES
from cuf_parser._tree import AxiomSyntax, ClauseSyntax, EntrySyntax, RuleSyntax, Statement
from hierarchies.internal import feature_name
from tfs.internal.syntax import Call, Name, Term, subterms, variables_in
from tfs_base.errors import Diagnostic
from tfs_base.suggestions import Suggester, suggestion

_NEAR_MISS = 0.8  # how alike, from 0 to 1, a word must be to a feature to be taken for a misspelling of it


def statement_warnings(statements: list[Statement]) -> Iterator[Diagnostic]:
    sorts = {(each.body.name, len(each.body.arguments)) for each in statements if isinstance(each.body, ClauseSyntax)}
    for statement in statements:
        body = statement.body
        if isinstance(body, ClauseSyntax):
            yield from _singleton_variables([*body.arguments, body.value], statement)
        elif isinstance(body, RuleSyntax) and not body.labelled:  # labelled terms must name every argument
            yield from _singleton_variables(body.terms(), statement, _lone_features(body, sorts))
        elif isinstance(body, EntrySyntax):
            yield from _singleton_variables([body.value], statement)
        elif isinstance(body, AxiomSyntax) and not body.operator:
            yield from _lone_name(body, statement)


def _lone_features(rule: RuleSyntax, sorts: Collection[tuple[str, int]]) -> set[Term]:
    """The features in `unset(X, NUM)` and `lacks(R, ARG1)`, which look like variables."""
    features = set()
    for term in subterms(*rule.terms()):
        if isinstance(term, Call) and term.name in NAMING_FEATURES and (term.name, len(term.parts)) not in sorts:
            features.update(term.parts[1:])
    return features


def _singleton_variables(
    terms: list[Term], statement: Statement, besides: Collection[Term] = ()
) -> Iterator[Diagnostic]:
    """A variable that is used once links nothing. As in Prolog, a leading `_` says that this is meant."""
    variables = [variable for variable in variables_in(*terms) if variable not in besides]
    uses = Counter(variable.name for variable in variables)
    names = Suggester(uses)
    for variable in variables:
        if uses[variable.name] == 1 and not variable.name.startswith("_"):
            hint = names.hint(variable.name, besides_itself=True) or "write _ for a value that doesn't matter"
            place = statement.origin.plus(variable.at)
            yield place.warning(f"the variable {variable.name} is used only once", hint=hint)


def _lone_name(axiom: AxiomSyntax, statement: Statement) -> Iterator[Diagnostic]:
    """`trip.` looks like a declaration, but is a formula that holds of everything."""
    term, *others = axiom.terms()
    if isinstance(term, Name) and not others:
        hint = f"to declare it, write `{term.text} < top.`"
        yield statement.location.warning(f"this axiom says that everything is a {term.text}", hint=hint)


def directive_warnings(syntax: GrammarSyntax, features: Collection[str]) -> Iterator[Diagnostic]:
    for directive in syntax.directives:
        if directive.name == "transfer":
            yield from _misspelt_languages(directive, syntax)
        elif directive.name == "drop":
            yield from _misspelt_features(directive, features)


def _misspelt_languages(directive: Directive, syntax: GrammarSyntax) -> Iterator[Diagnostic]:
    """A language needs no section, so one without is suspect only if some section's language is in no pair."""
    unpaired = set(syntax.languages).difference(*syntax.settings.pairs)
    if not unpaired:
        return
    for word in directive.words:
        if word not in syntax.languages:
            yield directive.location.warning(f"no section has the language {word}", hint=suggestion(word, unpaired))


def _misspelt_features(directive: Directive, features: Collection[str]) -> Iterator[Diagnostic]:
    """An undeclared property can be dropped too, so only a near miss is suspect."""
    for word in directive.words:
        dropped = feature_name(word)
        if dropped in features:
            continue
        for feature in features:
            if SequenceMatcher(None, feature, dropped).ratio() > _NEAR_MISS:
                yield directive.location.warning(f"{word} is no feature", hint=f"did you mean {feature}?")
                break
