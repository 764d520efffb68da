"""A rule's brief drawing lacks what links merely carry across."""

import pytest

import cuf_parser
import tfs
import transfer

GRAMMAR = """
:- use(mrs).
entity_s = day | person.  num = {sg, pl}.
relation :: INST: entity_s, ARG1: entity_s, AGR: agr.
agr :: NUM: num.
a_rel | b_rel | c_rel < relation.
c_rel :: INST: day.
:- link(HANDEL, INST, ARG1).
bilink number := [relation & AGR: NUM: N] <=> [relation & AGR: NUM: N].
"""


def compiled(rule):
    rules = transfer.load(cuf_parser.loads(f"{GRAMMAR} it := {rule}.")).rules
    return next(each for each in rules if each.name == "it")


def features(rule, **options):
    drawing = tfs.render(compiled(rule), "cuf", **options)
    term = " ".join(line for line in drawing.splitlines() if not line.startswith("%"))
    return {name for name in ("HANDEL", "INST", "ARG1", "NUM") if f"{name}:" in term}


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ("[a_rel] <=> [b_rel]", set()),
        ("[a_rel] <=> [c_rel]", set()),  # the day is c_rel's declaration, and not the rule's
        ("[R & a_rel] <=> [R]", set()),
        ("[a_rel & ARG1: person] <=> [b_rel]", {"ARG1"}),
        ("[a_rel & AGR: NUM: pl] <=> [b_rel]", {"NUM"}),
        ("[a_rel & INST: X, c_rel & ARG1: X] <=> [b_rel]", {"INST", "ARG1"}),
        ("[a_rel & INST: X] if [c_rel & ARG1: X] -> [b_rel]", {"INST"}),
        ("[a_rel & INST: X] <=> [b_rel & INST: X]", {"INST"}),  # the author's own
        ("[a_rel & INST: X] <=> [b_rel & ARG1: X]", {"INST", "ARG1"}),
    ],
)
def test_only_what_the_rule_itself_says_is_drawn(rule, expected):
    assert features(rule, brief=True) == expected


def test_by_default_all_is_drawn():
    assert features("[a_rel] <=> [b_rel]") == {"HANDEL", "INST", "ARG1", "NUM"}


def test_the_links_are_still_named():
    assert "link(INST)" in tfs.render(compiled("[a_rel] <=> [b_rel]"), brief=True)
