"""Diagrams of a type hierarchy."""

import html
import re
import shutil

import pytest

import cuf_parser
import tfs
from tests.tfs.draw.samples import NASTY


def test_the_hierarchy_keeps_cross_classifications_apart():
    types = cuf_parser.loads("t = a | b.  t = c | d.  a :: G: t.  e < a & c.").types
    assert str(types.diagram("t")).split("\n")[1:] == [
        "t",
        "├─ dimension 1",
        "│  ├─ a  [G: t]",
        "│  │  └─ e  (also under c)",
        "│  └─ b",
        "└─ dimension 2",
        "   ├─ c",
        "   │  └─ e  (shown elsewhere)",
        "   └─ d",
    ]
    assert "4 subtypes not shown" in str(types.diagram("t", depth=0))


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_names_as_text(g):
    assert NASTY.replace("\x1b", "\\u001b") in html.unescape(tfs.render(g.types, "svg"))


CROSSED = "a, b < t.  a :: G: t.  c < a.  e < b & c.  f < c."


def lines_in_dot(dot):
    names = dict(re.findall(r"(t\d+) \[label=<<i>(\w+)", dot))
    return {(names[parent], names[child]) for parent, child in re.findall(r"(t\d+) -> (t\d+);", dot)}


def lines_in_forest(latex):
    """Those of the tree's brackets, and those that are drawn afterwards."""
    names, lines, ancestors = {}, set(), []
    for indent, type_, name in re.findall(r"^( *)\[\{\\(?:textit|avm\{\[\\type\*)\{(\w+)\}.*name=(\w+)", latex, re.M):
        names[name] = type_
        ancestors[len(indent) // 2 :] = [type_]
        if indent:
            lines.add(tuple(ancestors[-2:]))
    return lines | {(names[a], names[b]) for a, b in re.findall(r"\((\w+)\.\w+\) -- \((\w+)\.", latex)}


@pytest.mark.parametrize(("format", "lines_in"), [("dot", lines_in_dot), ("latex", lines_in_forest)])
def test_a_picture_has_a_line_from_each_parent_that_it_shows(format, lines_in):
    types = cuf_parser.loads(CROSSED).types
    lines = {("t", "a"), ("t", "b"), ("a", "c"), ("b", "e"), ("c", "e")}
    assert lines_in(tfs.render(types.diagram("t"), format)) == lines | {("c", "f")}
    cut = tfs.render(types.diagram("t", depth=2), format)
    assert lines_in(cut) == lines
    assert re.findall(r"\d+ subtypes? not shown", cut) == ["1 subtype not shown"]


def test_in_latex_a_type_with_features_is_a_matrix():
    assert r"\avm{[\type*{a} g & \type{t} ]}" in tfs.render(cuf_parser.loads(CROSSED).types, "latex")


def test_a_feature_of_a_conjunction_is_shown_at_each_type():
    drawn = str(cuf_parser.loads("t = a | b.  t = c | d.  a & c :: G: t.").types.diagram("t"))
    assert "a  [G: t if c]" in drawn
    assert "c  [G: t if a]" in drawn


@pytest.mark.parametrize(
    ("grammar", "explained"),
    [
        ("t = a | b.", ["subtype"]),
        ("t = a | b.  a :: G: t.", ["subtype", "feature"]),
        ("t = a | b.  t = c | d.", ["subtype", "dimension"]),
    ],
)
def test_the_key_explains_the_marks_that_the_picture_has(grammar, explained):
    _picture, key = tfs.render(cuf_parser.loads(grammar).types.diagram("t"), "dot").split("Key")
    assert [word for word in ("subtype", "feature", "dimension") if word in key] == explained
