"""Which line put a value where it is. Each grammar has one statement a line, so a line's number names it."""

import pytest

import cuf_parser
import tfs.tdl
import transfer
from cuf_parser.internal import Subject, origins_of
from tests.paths import ROOT
from tfs.internal import core_of

TDL = """head := *top* & [ AUX bool ].
bool := *top*.  + := bool.  subst := head.  finite := head.  verb := subst & finite.  gerund := subst & finite.
sign := *top* & [ HEAD head, DTR *top*, COPY *top* ].
word := sign & [ HEAD subst ].
tensed := sign & [ HEAD finite ].
both := word & tensed.
verbal := word & [ HEAD verb ].
verb :+ [ AUX + ].
headed := sign & [ HEAD #h, DTR.HEAD #h ].
:begin :instance.
phrase := headed & [ DTR verbal ].
:end :instance.
"""
CUF = """sign :: A: value, B: value, NEXT: sign.
value = {x, y, z}.
not_x := A: ~x.
not_y := A: ~y.
narrow := not_x & not_y.
pick(x) := B: y.
pick(y) := B: z.
picked := A: V & pick(V) & A: y.
put(Value) := A: Value.
handed := put(x) & B: x.
same := A: X & NEXT: put(X).
either := (A: x & B: x
           ; A: y & B: y) & B: ~x.
negated := sign & ~not_x.
"""
RULES = """:- use(mrs).
entity_s = day | person.  relation :: ARG0: entity_s, ARG1: entity_s.  a | b < relation.
:- link(ARG0).
bilink second := [a & ARG1: X] <=> [b & ARG1: X].
daily := day.
rule := [a & ARG0: daily & ARG1: person & HANDEL: H] <=> [b & HANDEL: H].
"""


def lines(grammar, subject, structure, path):
    origins = origins_of(core_of(grammar), subject, structure, path, 0)
    return [origin.locate().line for origin in origins]


@pytest.mark.parametrize(
    ("kind", "name", "path", "expected"),
    [
        ("type", "sign", "HEAD", [3]),
        ("type", "verbal", "HEAD", [7]),  # which outdoes its two ancestors
        ("type", "both", "HEAD", [4, 5]),  # a GLB type
        ("type", "verbal", "HEAD.AUX", [8]),  # an addendum to an inner node's type
        ("type", "word", "HEAD.AUX", [1]),
        ("instance", "phrase", "HEAD", [7, 9]),  # the daughter's, and the tag that brings it up
        ("instance", "phrase", "HEAD.AUX", [8, 9]),
        ("instance", "phrase", "DTR", [11]),
    ],
)
def test_tdl(kind, name, path, expected):
    grammar = tfs.tdl.loads(TDL)
    assert lines(grammar, Subject(kind, name), grammar[name], path) == expected


@pytest.mark.parametrize(
    ("name", "path", "expected"),
    [
        ("narrow", "A", [3, 4, 1]),  # in an open world, the two leave more than z
        ("picked", "B", [7]),  # only the clause that was taken
        ("handed", "A", [10]),  # where the argument is written
        ("same", "NEXT.A", [1, 11]),  # the variable, and not the sort that hands it on
        ("either", "A", [13]),
        ("negated", "A", [14]),
    ],
)
def test_cuf(name, path, expected):
    grammar = cuf_parser.loads(CUF)
    assert lines(grammar, Subject("instance", name), grammar[name], path) == expected


@pytest.mark.parametrize(("path", "expected"), [("RIGHT[0].ARG0", [5, 3]), ("RIGHT[0].ARG1", [6, 4])])
def test_a_transfer_rule_has_values_from_its_links(path, expected):
    grammar = cuf_parser.loads(RULES)
    (rule,) = transfer.load(grammar).rules
    assert lines(grammar, Subject("rule", rule.name, rule.source, rule.shaped_by), rule.structure, path) == expected


def test_every_value_of_every_sign_has_a_line():
    core = core_of(cuf_parser.load(ROOT / "examples/bilingual.cuf"))
    for statement in core.signs:
        for sign in statement.solutions:
            subject = Subject("instance", statement.name, sign=statement)
            origins = origins_of(core, subject, core.sign_structure(sign), ".", None)
            assert [each.statement for each in origins if not each.locate and not each.is_minor] == []
