"""The order of a sentence's readings."""

from tests.tfs.chart.cuf.samples import HEADER, parser, shape

WORDS = """root any := CAT: s.
word a := ORTH: "a" & CAT: t.
word b := ORTH: "b" & CAT: u.
"""
PAIR = "CAT: s & DTRS: [CAT: t, CAT: u]"


def in_order(statements):
    return [shape(parse.derivation) for parse in parser(HEADER + WORDS + statements).parse("a b")]


def test_fewer_relations_come_first_though_they_take_more_entries():
    statements = f"""word idiom := ORTH: "a b" & CAT: s & CONT: LISZT: [p_rel].
        rule marked := {PAIR} & CONT: LISZT: [p_rel, q_rel].
        rule plain := {PAIR}."""
    assert in_order(statements) == ["plain(a b)", "idiom", "marked(a b)"]


def test_then_fewer_entries_though_they_are_written_later():
    assert in_order(f'rule pair := {PAIR}.  word idiom := ORTH: "a b" & CAT: s.') == ["idiom", "pair(a b)"]


def test_then_entries_and_rules_that_are_written_earlier():
    assert in_order(f"rule one := {PAIR}.  rule another := {PAIR}.") == ["one(a b)", "another(a b)"]
    assert in_order(f'rule pair := {PAIR}.  word again := ORTH: "a" & CAT: t & A: x.') == ["pair(a b)", "pair(again b)"]


def test_the_relations_of_a_lexical_rule_count():
    statements = f"""lexical shifted := DTRS: [CAT: t] & A: x & CONT: LISZT: [p_rel].
        rule pair := {PAIR}.
        word again := ORTH: "a" & CAT: t & A: y."""
    assert in_order(statements)[:2] == ["pair(a b)", "pair(again b)"]


def test_an_earlier_entry_outweighs_a_much_later_rule():
    idle = " ".join(f"rule idle{number} := CAT: s & DTRS: [CAT: s, CAT: s]." for number in range(5))
    statements = f"""word again := ORTH: "a" & CAT: u.
        rule early := CAT: s & DTRS: [CAT: u, CAT: u].  {idle}  rule late := {PAIR}."""
    assert in_order(statements) == ["late(a b)", "early(again b)"]
