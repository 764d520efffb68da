"""CUF text to statements. Each callback here belongs to the rule of its name in `cuf.lark`."""

from __future__ import annotations

from functools import cache

from lark import Token

from cuf_parser._parsing import Children, Finished, NotationParser, TermBuilder, text_of
from cuf_parser._tree import (
    AppropriatenessSyntax,
    AxiomSyntax,
    ClauseSyntax,
    DirectiveSyntax,
    EntrySyntax,
    PropertyTableSyntax,
    RuleSyntax,
    SideSyntax,
)
from hierarchies.internal import feature_name
from tfs.internal.cuf import SIGN_KINDS, SPELLING_KINDS
from tfs.internal.syntax import Call, Feature, Name, Operation, Reference, Term
from tfs_base.errors import Location
from tfs_base.limits import Limits

_OPEN_SET = "{..."  # the operator of `{a, b, ...}`

# Only a term that a user types can name a word or a rule, so a file is parsed without this.
_REFERENCES = """
%extend primary: reference
reference: AT (WORD ":")? (WORD | QUOTED | NUMBER)
AT: "@"
"""


class _CufBuilder(TermBuilder):
    # Terms

    def feature(self, children: Children) -> Feature:
        name, value = children
        return Feature(feature_name(text_of(name)), value, name.start_pos)

    range = feature

    def call(self, children: Children) -> Call:
        name, *arguments = children
        return Call(text_of(name), arguments, name.start_pos)

    def reference(self, children: Children) -> Reference:
        at, *language, name = children
        return Reference(text_of(name), at.start_pos, language=str(language[0]) if language else None)

    def constants(self, children: Children) -> Operation:
        brace, *members = children
        if _is_token(members[-1], "OPEN"):
            return Operation(_OPEN_SET, members[:-1], brace.start_pos)
        return Operation("{", members, brace.start_pos)

    def liszt(self, children: Children) -> Operation:
        opening, *parts, closing = children
        if len(parts) > 1 and isinstance(parts[-2], Token):  # the bar before a tail
            del parts[-2]
        else:
            parts.append(Name("elist", closing.start_pos))
        return Operation("[", parts, opening.start_pos)

    # The signature

    def group(self, members: list[Term]) -> list[Term]:
        return members

    def bare_axiom(self, children: Children) -> Finished:
        group, stop = children
        return Finished(AxiomSyntax("", [group], []), stop)

    def subtype(self, children: Children) -> Finished:
        *groups, parent, stop = children
        return Finished(AxiomSyntax("<", _without_tokens(groups), parent), stop)

    def equation(self, children: Children) -> Finished:
        left, right, *ending = children  # a full stop, an ellipsis, or both
        is_open = _is_token(ending[0], "OPEN") or any(map(_is_open_set, right))
        return Finished(AxiomSyntax("=", [left], right, is_open), ending[-1])

    def declaration(self, children: Children) -> Finished:
        domain, *ranges, stop = children
        return Finished(AppropriatenessSyntax(domain, ranges), stop)

    # Directives and sorts

    def directive(self, children: Children) -> Finished:
        head, stop = children
        name, arguments = _name_and_arguments(head)
        return Finished(DirectiveSyntax(name, arguments), stop)

    def directive_with_arrow(self, children: Children) -> Finished:
        name, arrow, *arguments, stop = children
        return Finished(DirectiveSyntax(str(name), arguments, str(arrow)), stop)

    def definition(self, children: Children) -> Finished:
        head, value, stop = children
        name, arguments = _name_and_arguments(head)
        return Finished(ClauseSyntax(name, arguments, value), stop)

    def sort_declaration(self, children: Children) -> Finished:
        head, _arrow, value, stop = children
        return Finished(ClauseSyntax(head.name, head.parts, value, is_declaration=True), stop)

    # Rules

    def alternatives(self, lists: list[Operation]) -> list[Operation]:
        return lists

    def unless(self, children: list[Operation]) -> Operation:
        (exception,) = children
        return exception

    def side(self, children: Children) -> SideSyntax:
        (side,) = children
        return side if isinstance(side, SideSyntax) else SideSyntax(side)

    def conditioned(self, children: Children) -> SideSyntax:
        liszt, *conditions = children
        alternatives: list[Operation] = []
        unless = []
        for condition in conditions:
            if isinstance(condition, Operation):  # an `unless` gives one list, and an `if` a list of them
                unless.append(condition)
            elif alternatives:
                alternatives = _conjoined(alternatives, condition)
            else:
                alternatives = condition
        return SideSyntax(liszt, alternatives, unless)

    def rule(self, children: Children) -> RuleSyntax:
        left, operator, right, *tlink_result = children
        if not tlink_result:
            return RuleSyntax(str(operator), [left, right])
        _makes, *words, new_left, new_operator, new_right = tlink_result
        kind = _as_name(words[0]) if words else None
        return RuleSyntax(str(new_operator), [left, right, new_left, new_right], makes=kind)

    def rule_statement(self, children: Children) -> Finished:
        *words, body, stop = children
        rule = body if isinstance(body, RuleSyntax) else RuleSyntax("", [body])
        if not words:
            return Finished(rule, stop)
        name = ""
        if words[-1].type == "DEFINES":
            *words, name_token, _defines = words
            name = text_of(name_token)
        return Finished(rule._replace(keywords=[_as_name(word) for word in words], name=name), stop)

    def property_row(self, children: Children) -> RuleSyntax:
        left, operator, right = children
        sides = [SideSyntax(Operation("[", [term, Name("elist", term.at)], term.at)) for term in (left, right)]
        return RuleSyntax(str(operator), sides)

    def property_table(self, children: Children) -> Finished:
        name, _defines, *rows, stop = children
        return Finished(PropertyTableSyntax([row._replace(name=text_of(name)) for row in rows]), stop)

    # Words and phrase rules

    def entry(self, children: Children) -> Finished:
        *words, name, _defines, value, stop = children
        is_list = isinstance(value, Operation) and value.operator == "["
        if is_list and name.type != "STRING" and words[0] not in SIGN_KINDS + SPELLING_KINDS:
            return self.rule_statement([*children[:-2], SideSyntax(value), stop])
        return Finished(EntrySyntax([str(word) for word in words], text_of(name), value), stop)


def _as_name(word: Token) -> Name:
    return Name(str(word), word.start_pos or 0)


def _is_token(child: object, terminal: str) -> bool:
    return isinstance(child, Token) and child.type == terminal


def _without_tokens(children: Children) -> Children:
    return [child for child in children if not isinstance(child, Token)]


def _is_open_set(term: Term) -> bool:
    return isinstance(term, Operation) and term.operator == _OPEN_SET


def _name_and_arguments(head: Token | Call) -> tuple[str, list[Term]]:
    if isinstance(head, Call):
        return head.name, head.parts
    return text_of(head), []


def _conjoined(earlier: list[Operation], later: list[Operation]) -> list[Operation]:
    """Two `if`s ask for both, so `if [a] ; [b] if [c]` is `if [a, c] ; [b, c]`."""
    lists = []
    for first in earlier:
        *members, _tail = first.parts
        for second in later:
            lists.append(Operation("[", members + second.parts, first.at))
    return lists


@cache
def cuf_parser() -> NotationParser:
    return NotationParser("cuf.lark", _CufBuilder())


@cache
def _parser_with_references() -> NotationParser:
    return NotationParser("cuf.lark", _CufBuilder(), _REFERENCES)


def read_term(start: Location, limits: Limits) -> Term:
    """The term reader that a CUF grammar is given."""
    parser = _parser_with_references() if "@" in start.source.text else cuf_parser()
    term: Term = parser.term(start, limits)
    return term
