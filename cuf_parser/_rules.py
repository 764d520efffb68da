"""Transfer rules, compiled against the finished signature and sorts.

    r := [a & ARG: X] if [b & ARG: X, sort(X, day)] -> [c & ARG: X, set(X, monday)].

A rule's liszts become one template, so that they share their variables. Its calls of sorts are solved now, and each
solution is kept. Every condition, and the value of every `set`, is a template of its own, which the names of its
variables tie to the rule. `sort`, `call`, `lacks`, `set`, `unset`, `redirect` and `drop` are not relations, and are
taken out of their lists as *elements*. What all this means for an input is decided by the `transfer` package.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping
from itertools import islice

from cuf_parser._compiling import diagnostics_of, template_of
from cuf_parser._languages import languages_of
from cuf_parser._shapes import RuleShapes
from cuf_parser._tree import RuleSyntax, SideSyntax, Statement
from hierarchies.internal import feature_name
from tfs import UnificationError
from tfs.internal.cuf import (
    LISZT_FEATURES,
    RULE_KEYWORDS,
    SPELLING_KINDS,
    Condition,
    CufCore,
    Element,
    GoalSearch,
    Meaning,
    Resolver,
    RuleSide,
    RuleStatement,
    Template,
)
from tfs.internal.syntax import ANONYMOUS, Call, Feature, Name, Operation, Term, Variable
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.limits import exceeded
from tfs_base.suggestions import suggestion

_TLINK_SIDES = 4

_LISZT = "a liszt"
_CONDITION = "a condition"
_ELEMENT_PLACES = {
    **dict.fromkeys(["redirect", "set", "unset", "drop"], _LISZT),
    **dict.fromkeys(["sort", "call", "lacks"], _CONDITION),
}
_ELEMENT_ARGUMENTS = {
    "redirect": "Old, New",
    "set": "X, term",
    "drop": "X, ...",
    "sort": "X, term",
    "call": "function, X, ...",
    "unset": "X, feature, ...",
    "lacks": "X, feature, ...",
}
NAMING_FEATURES = ("unset", "lacks")  # the elements whose arguments after the first are features


def compile_rules(
    core: CufCore, statements: list[Statement], *, names_only: bool, sorts_are_sound: bool
) -> list[Diagnostic]:
    """Fill in `core.rules`. Returns the faults that were found."""

    def compile_(rule: RuleSyntax, statement: Statement) -> RuleStatement:
        return _RuleCompiler(core, rule, statement, names_only=names_only, sorts_are_sound=sorts_are_sound).compiled()

    compiled = compile_ if names_only else RuleShapes(core, compile_).compiled
    errors = []
    for statement in statements:
        rule = statement.body
        if not isinstance(rule, RuleSyntax):
            continue
        try:
            core.rules.append(compiled(rule, statement))
        except (GrammarError, UnificationError) as error:
            errors += diagnostics_of(error, statement, rule.name or "this rule")
    return errors


class _RuleCompiler:
    """Compiles one rule. Faults that needn't stop it are collected by its resolver, and raised together."""

    def __init__(
        self, core: CufCore, rule: RuleSyntax, statement: Statement, *, names_only: bool, sorts_are_sound: bool
    ) -> None:
        self._core = core
        self._rule = rule
        self._statement = statement
        self._names_only = names_only
        self._sorts_are_sound = sorts_are_sound
        self._languages = languages_of(rule, statement, core.settings.pairs)
        self._resolver = Resolver(core, statement.origin, rule.terms())

    def compiled(self) -> RuleStatement:
        rule = self._rule
        statement = self._statement
        keywords = _checked_keywords(rule, statement)
        if rule.row_text:
            self._check_row()
        liszts = {}
        sides = []
        for feature, side, language in zip(LISZT_FEATURES, rule.sides, self._languages, strict=False):
            relations, elements = self._split(side.liszt, _LISZT)
            liszts[feature] = self._resolver.resolve(Operation("[", relations, side.liszt.at), language)
            try:
                sides.append(self._side(side, elements, language))
            except GrammarError as error:
                self._resolver.errors += error.diagnostics
        solutions = self._solutions(liszts)
        return RuleStatement(
            rule_name(rule, statement),
            keywords,
            "<=>" if rule.operator == "<->" else rule.operator,
            statement.location,
            tuple(sides),
            solutions,
            makes_partial=rule.makes is not None,
            fixed_arity=rule.labelled,
            row_text=rule.row_text,
            template=rule.template,
        )

    def _place_of(self, term: Term) -> Location:
        return self._statement.origin.plus(term.at)

    def _check_row(self) -> None:
        for side in self._rule.sides:
            term, _tail = side.liszt.parts
            if isinstance(term, Operation) and term.operator == "[":
                message = "a row of a property table describes a variable, and takes no square brackets"
                raise GrammarError(self._place_of(term).error(message))
            if isinstance(term, Call) and self._is_element(term):
                raise GrammarError(self._place_of(term).error(f"{term.name} belongs in a rule"))

    def _side(self, side: SideSyntax, calls: list[Call], language: str | None) -> RuleSide:
        elements = [self._element(call, language) for call in calls]
        alternatives: list[Condition] = []
        for written in side.alternatives:
            alternatives += self._conditions(written, language)
        unless: list[Condition] = []
        for written in side.unless:
            unless += self._conditions(written, language)
        return RuleSide(language, tuple(elements), tuple(alternatives), tuple(unless))

    def _solutions(self, meanings: Mapping[str, Meaning]) -> list[Template]:
        """A template for each way of solving some terms' sorts and disjunctions. There is at least one."""
        core = self._core
        template = template_of(core, self._resolver, meanings, names_only=self._names_only)
        if not template.goals:
            return [template]
        if not self._sorts_are_sound:
            raise GrammarError([])  # their faults have been reported
        solutions = list(islice(GoalSearch(core, template).templates(), core.limits.readings + 1))
        if len(solutions) > core.limits.readings:
            place = self._place_of(self._rule.sides[0].liszt)
            raise exceeded(core.limits, "readings", f"{place}: the rule has too many solutions")
        if not solutions:
            raise core.failure(template)
        return solutions

    # Elements

    def _split(self, written: Operation, place: str) -> tuple[list[Term], list[Call]]:
        """A list's terms, of which the last is its tail, and its elements. `place` says what kind of list it is."""
        terms: list[Term] = []
        elements = []
        for part in written.parts:
            if not isinstance(part, Call) or not self._is_element(part):
                terms.append(part)
            elif _ELEMENT_PLACES[part.name] == place:
                elements.append(part)
            else:
                message = f"{part.name} belongs in {_ELEMENT_PLACES[part.name]}"
                self._resolver.errors.append(self._place_of(part).error(message))
        return terms, elements

    def _is_element(self, call: Call) -> bool:
        """A grammar's own sort of the same name and arity wins."""
        if call.name in NAMING_FEATURES:  # so does the sort of one language
            return not any(self._core.sort(call.name, len(call.parts), language) for language in self._languages)
        return call.name in _ELEMENT_PLACES and (call.name, len(call.parts)) not in self._core.sorts

    def _element(self, call: Call, language: str | None) -> Element:
        location = self._place_of(call)
        variables = _element_variables(call)
        if variables is None:
            form = f"{call.name}({_ELEMENT_ARGUMENTS[call.name]})"
            raise GrammarError(location.error(f"write this as {form}, with variables where it has capitals"))
        if call.name == "call":
            function = call.parts[0]
            assert isinstance(function, Name)  # or it would have had no variables
            return Element("call", variables, location, function=function.text)
        if call.name == "set":
            _variable, term = call.parts
            value, *others = self._solutions({"": self._resolver.resolve(term, language)})
            if others:
                raise GrammarError(location.error("the value of a `set` must have one solution"))
            return Element("set", variables, location, value=value, names_sort=_names_sort(term))
        if call.name in NAMING_FEATURES:
            return Element(call.name, variables, location, features=tuple(map(self._feature, call.parts[1:])))
        return Element(call.name, variables, location)

    def _feature(self, term: Term) -> str:
        """A feature that stands alone. In capitals it was read as a variable."""
        assert isinstance(term, Name | Variable)  # or its element would have had no variables
        name = feature_name(term.text if isinstance(term, Name) else term.name)
        if name not in self._core.hierarchy.feature_ids:
            hint = self._core.feature_names.hint(name)
            self._resolver.errors.append(self._place_of(term).error(f"unknown feature {name}", hint=hint))
        return name

    # Conditions

    def _conditions(self, written: Operation, language: str | None) -> list[Condition]:
        """A condition for each solution of one `if` or `unless` list."""
        terms, calls = self._split(written, _CONDITION)
        *relations, tail = terms
        if not isinstance(tail, Name) or tail.text != "elist":
            raise GrammarError(self._place_of(tail).error("a condition's list can't have a tail"))
        elements = [self._element(call, language) for call in calls]
        function_calls = tuple(element for element in elements if element.kind != "sort")
        sort_tests = [Operation("&", call.parts, call.at) for call in calls if call.name == "sort"]
        meanings = {}
        for number, term in enumerate(relations + sort_tests, 1):
            meanings[f"condition {number}"] = self._resolver.resolve(term, language)
        text = self._statement.text_of(written)
        return [Condition(template, len(relations), function_calls, text) for template in self._solutions(meanings)]


def _element_variables(call: Call) -> tuple[str, ...] | None:
    """The variables that an element is about, or None if it doesn't have the form in `_ELEMENT_ARGUMENTS`."""
    first, *rest = call.parts
    if call.name == "call":
        has_form = isinstance(first, Name)
        wanted = rest
    elif call.name in NAMING_FEATURES:
        has_form = bool(rest) and all(isinstance(part, Name | Variable) for part in rest)
        wanted = [first]
    elif call.name == "drop":
        has_form = True
        wanted = call.parts
    else:
        has_form = len(rest) == 1
        wanted = call.parts if call.name == "redirect" else [first]
    variables = tuple(part.name for part in wanted if isinstance(part, Variable) and part.name != ANONYMOUS)
    return variables if has_form and len(variables) == len(wanted) else None


def _names_sort(term: Term) -> bool:
    """Whether a term is more than a conjunction of features."""
    conjuncts = [term]
    for conjunct in conjuncts:
        if isinstance(conjunct, Operation) and conjunct.operator == "&":
            conjuncts += conjunct.parts
        elif not isinstance(conjunct, Feature):
            return True
    return False


def rule_name(rule: RuleSyntax, statement: Statement) -> str:
    return rule.name or statement.place_name()


# Keywords


def _checked_keywords(rule: RuleSyntax, statement: Statement) -> frozenset[str]:
    """A rule's keywords, if they are known and go with its shape."""
    for word in rule.keywords:
        _check_known(word, RULE_KEYWORDS, statement)
    if rule.makes is not None:
        _check_known(rule.makes, ("partial",), statement)
    keywords = frozenset(word.text for word in rule.keywords)
    if problem := _misfit(keywords, rule):
        raise GrammarError(statement.location.error(problem))
    return keywords


def _check_known(word: Name, known: Collection[str], statement: Statement) -> None:
    if word.text in ("properties", "property"):
        message = "write a property table as `properties name := FEATURE: value <=> FEATURE: value, ...`"
        raise GrammarError(statement.origin.plus(word.at).error(message))
    if word.text not in known:
        others = [kind for kind in SPELLING_KINDS if kind != word.text]  # whose terms are lists too
        hint = suggestion(word.text, [*known, *others]) or "a rule's name is followed by `:=`"
        raise GrammarError(statement.origin.plus(word.at).error(f"unknown kind of rule {word.text}", hint=hint))


def _misfit(keywords: frozenset[str], rule: RuleSyntax) -> str | None:
    """Why keywords don't go with each other, or with the rule's sides and arrow."""
    if rule.row_text and rule.operator == "=>":
        return "a property table leads from one language to the other, and its rows can't take the arrow `=>`"
    if ("tlink" in keywords) != (len(rule.sides) == _TLINK_SIDES):
        return "a tlink, and nothing else, is written `tlink [...] <=> [...] ==> [...] <=> [...]`"
    if ("reject" in keywords) != (len(rule.sides) == 1):
        return "a reject has one list, and every other rule has two with an arrow between them"
    if keywords & {"idiom", "reversible"} and rule.operator != "=>":
        return "idiom and reversible rules are nonterminal, and take the arrow `=>`"
    if keywords & {"partial", "tlink"} and rule.operator == "=>":
        return "partial rules and tlinks are terminal, and can't take the arrow `=>`"
    if len(keywords & {"bilink", "tlink", "reject", "partial"}) > 1:
        return f"a rule can't be {' and '.join(sorted(keywords))} at once"
    return None
