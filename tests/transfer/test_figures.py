"""A rule is drawn with its conditions, and a reading with its assumptions, under tags that the drawing shows."""

import html
import re

import pytest

import tfs
import transfer
from tfs._draw.layout import lay_out_figure
from transfer.internal import figure_of

SIGNATURE = """
:- use(mrs).
entity_s = human_s | thing_s.
a_rel | b_rel | c_rel | d_rel < relation.
relation :: INST: entity_s, ARG1: entity_s.
"""


def rule_of(text):
    (rule,) = transfer.loads(SIGNATURE + text).rules
    return rule


def sheet_of(rule, brief=False, **options):
    return lay_out_figure(figure_of(rule, brief=brief), brief=brief, **options)


def relations(sheet, side):
    return [dict(item.rows) for item in dict(sheet.view.rows)[side].items]


def condition(caption):
    """Its words, and the features of its one relation."""
    words, liszt = caption
    (relation,) = liszt.items
    return words, dict(relation.rows)


def test_head_switching_has_the_sharing_of_the_1996_papers_22():
    """The situation under `gerne` is a condition. It has gerne's instance, and its ARG1 is the one who likes."""
    (rule,) = [rule for rule in transfer.load("verbmobil").rules if rule.name == "gern_like"]
    sheet = sheet_of(rule)
    (gerne, old_tense), (like, new_tense) = relations(sheet, "LEFT"), relations(sheet, "RIGHT")
    words, situation = condition(sheet.captions[0])
    assert words == "left: if "
    assert situation["INST"].tag == gerne["INST"].tag == old_tense["INST"].tag != 0
    assert situation["ARG1"].tag == like["ARG1"].tag != 0
    assert like["HD_ARG"].tag == gerne["HANDEL"].tag != 0
    assert new_tense["INST"].tag == like["INST"].tag not in (0, gerne["INST"].tag)

    figure = " ".join(line.strip() for line in tfs.render(rule, "latex").split("\n") if not line.startswith("%"))
    instance, subject = (rf"\tag{{{situation[feature].tag}}}" for feature in ("INST", "ARG1"))
    assert rf"left: if \avm{{< [\type*{{act\_prop}} inst & {instance} \\ arg1 & {subject} ] >}}" in figure


@pytest.mark.parametrize("brief", [False, True])
def test_what_a_rule_forbids_is_not_drawn_in_its_source(brief):
    sheet = sheet_of(rule_of("[a_rel & INST: X] unless [c_rel & ARG1: (X & human_s)] -> [b_rel]."), brief)
    (source,) = relations(sheet, "LEFT")
    words, forbidden = condition(sheet.captions[-1])
    assert words == "left: unless "
    assert source["INST"].tag == forbidden["ARG1"].tag != 0
    assert (source["INST"].type, forbidden["ARG1"].type) == ("entity_s", "human_s")


def test_a_variable_that_is_new_in_an_unless_is_its_own():
    sheet = sheet_of(
        rule_of("[a_rel] unless [c_rel & INST: Y & ARG1: Y] unless [d_rel & INST: Y & ARG1: Y] <=> [b_rel].")
    )
    first, second = (condition(caption)[1] for caption in sheet.captions)
    assert first["INST"].tag == first["ARG1"].tag != second["INST"].tag == second["ARG1"].tag


def test_an_unless_shares_the_variables_of_an_if():
    sheet = sheet_of(rule_of("[a_rel] if [c_rel & INST: Y] unless [d_rel & ARG1: Y] <=> [b_rel]."))
    needed, forbidden = (condition(caption)[1] for caption in sheet.captions)
    assert needed["INST"].tag == forbidden["ARG1"].tag != 0


def test_each_alternative_has_a_line():
    sheet = sheet_of(rule_of("[a_rel & INST: X] if [c_rel & INST: X] ; [d_rel & ARG1: X] <=> [b_rel]."))
    assert [condition(caption)[0] for caption in sheet.captions] == ["left: if ", "left: or if "]


def test_a_test_of_a_sort_names_the_tag():
    rule = rule_of("[a_rel & INST: X] if [sort(X, human_s)] <=> [b_rel].")
    (tag,) = set(re.findall(r"INST +(\[\d\])", tfs.render(rule)))
    assert f"left: if sort({tag}, human_s)" in tfs.render(rule).split("\n")


@pytest.mark.parametrize("format", ["avm", "latex", "html", "svg"])
def test_a_rule_that_runs_one_way_says_so(format):
    assert "only from left to right" in tfs.render(rule_of("[a_rel] -> [b_rel]."), format)
    assert "only from" not in tfs.render(rule_of("[a_rel] <=> [b_rel]."), format)


def test_beside_a_term_the_conditions_are_comments():
    rule = rule_of("[a_rel & INST: X] if [c_rel & ARG1: X] <=> [b_rel].")
    term = tfs.render(rule, "cuf")
    assert rule.structure.grammar.term(term) == rule.structure
    variable = re.search(r"INST: \((X\d) & entity_s\)", term)[1]
    assert f"% left: if [c_rel & ARG1: {variable}]" in term


@pytest.mark.parametrize("brief", [False, True])
@pytest.mark.parametrize(
    ("format", "tagged"),
    [
        ("avm", r"\[x7\] human_s"),
        ("latex", r"\\tag\{x7\} \\type\{human\\_s\}"),
        ("html", r"x7 human_s"),
        ("svg", r"x7 human_s"),
        ("cuf", r"X7 & human_s"),
    ],
)
def test_an_assumption_names_a_tag_of_the_drawing(format, tagged, brief):
    rules = transfer.loads(SIGNATURE + "[a_rel & INST: (X & human_s)] <=> [b_rel & INST: X].")
    (reading,) = rules.readings("[ RELS: < [ a_rel LBL: h1 INST: x7 ] > ]")
    drawing = tfs.render(reading, format, brief=brief)
    if format in ("html", "svg"):
        drawing = " ".join(html.unescape(re.sub(r"<[^<>]*>", " ", drawing)).split())
    assert re.search(tagged, drawing)
    assert "assumed: x7 is human" in drawing
