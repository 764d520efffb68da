"""The sieve against the matcher, in both dialects."""

import re
from itertools import product

import pytest

from tests.tfs.mrs.logon.samples import TYPES, grammar_text, load_rules, mrs_of
from tfs.mrs.logon import LogonMatcher, LogonSieve, MrsConversion

MATRIX_NAMES = {"u": "semarg", "i": "individual", "h": "handle", "e": "event", "x": "ref-ind"}
PREDICATES = ['PRED "a"', 'PRED "~[ab]"', "PRED predsort"]
ARGUMENTS = [
    ("ARG0 x", ""),
    ("ARG1 e", ""),
    ("ARG0.NUM sg", ""),
    ("ARG0.NUM pl, ARG1.NUM dual", ""),
    ("ARG1 #v & x", ", FLAGS.EQUAL < #v >"),
    ("ARG0 #v & i", ", FLAGS.SUBSUME < #v >"),
    ("ARG0.NUM #n & pl", ", FLAGS.EQUAL < #n >"),
    ("ARG0.NUM #n & pl", ", FLAGS.SUBSUME < #n >"),
]
RELATIONS = ["a()", "a(ARG0 x1)", "b(ARG0 x2, ARG1 x1)", "c(ARG0 e3, ARG1 x2)", "a(ARG0 i4, ARG1 e3)"]


def rules_in(dialect, folder, rules):
    """A grammar whose variables have the Matrix's types is one for ACE."""
    text = grammar_text(*rules, types=TYPES)
    if dialect == "ace":
        text = re.sub(r"(?<= )[uihex](?=[ .,])|^u(?= )", lambda letter: MATRIX_NAMES[letter[0]], text, flags=re.M)
    loaded = load_rules(folder, text)
    assert loaded.values.dialect.is_ace == (dialect == "ace")
    return loaded


def matching(rules, start):
    every = map(rules.rule, range(len(rules)))
    return [rule for rule in every if any(LogonMatcher(rule, start, rules.values).matches())]


def inputs(rules):
    for first, second, number in product(RELATIONS, RELATIONS, [None, "sg", "pl", "dual"]):
        yield MrsConversion(mrs_of(f"{first} {second}", x1={"NUM": number} if number else {}), rules).start


def test_in_ace_it_leaves_just_the_rules_of_one_relation_that_match(tmp_path):
    written = [f"CONTEXT.RELS < [ {a}, {b} ] >{flags}" for a, (b, flags) in product(PREDICATES, ARGUMENTS)]
    rules = rules_in("ace", tmp_path, written)
    sieve = LogonSieve(rules)
    for start in inputs(rules):
        assert sieve.candidates(start) == matching(rules, start)


@pytest.mark.parametrize("dialect", ["lkb", "ace"])
def test_it_drops_no_rule_that_matches_and_keeps_their_order(tmp_path, dialect):
    """The first relation may narrow a variable so that it passes a flag of the second."""
    written = [
        f'CONTEXT.RELS < [ ARG1.NUM pl ] >, INPUT.RELS < [ {a}, {b} ] >, FILTER.RELS < [ PRED "c" ] >{flags}'
        for a, (b, flags) in product(PREDICATES, ARGUMENTS)
    ]
    rules = rules_in(dialect, tmp_path, written)
    sieve = LogonSieve(rules)
    dropped = 0
    for start in inputs(rules):
        left, expected = sieve.candidates(start), matching(rules, start)
        assert [rule for rule in left if rule in expected] == expected
        dropped += len(rules.candidates(start)) - len(left)
    assert dropped


def test_the_far_end_of_a_qeq_is_not_tested(tmp_path):
    written = 'CONTEXT.RELS < [ PRED "a", ARG0 #v & x ], [ PRED "b", ARG0 #v ] >'
    rules = rules_in("ace", tmp_path, [written])
    start = MrsConversion(mrs_of("a(ARG0 x1) b(ARG0 h2)", qeqs=[("h2", "x1")]), rules).start
    assert LogonSieve(rules).candidates(start) == matching(rules, start) == [rules.rule(0)]
