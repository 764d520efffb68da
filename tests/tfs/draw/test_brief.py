"""Brief drawings leave out what says nothing, and nothing else."""

import pytest

import cuf_parser
import tfs
import tfs.tdl
from tfs._draw.trees.nodes import Node, without_repeats
from tfs._draw.trees.text import bracketed

SIGNATURE = """
sign | agr | nelist | afs.  sign = noun | verb.
num = {sg, pl}.  case = {nom, acc}.
sign :: AGR: agr, NEXT: sign, ARGS: list.
noun :: CASE: case.
agr :: NUM: num.
noun :: HEAD: noun.
verb :: HEAD: verb.
"""


@pytest.fixture(scope="module")
def g():
    return cuf_parser.loads(SIGNATURE)


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("CASE: case", "noun"),
        ("AGR: NUM: num", "sign"),
        ("AGR: NUM: sg & ARGS: list", "sign & AGR: (agr & NUM: sg)"),
        ("NEXT: CASE: case", "sign & NEXT: noun"),  # the feature goes, and the type that it implied stays
        ("noun & HEAD: noun", "noun"),  # of several declarations, the one for this type counts
        ("ARGS: [_, AGR: agr]", "sign & ARGS: [top, sign]"),
    ],
)
def test_a_value_that_is_just_as_declared_is_left_out(g, term, expected):
    assert tfs.render(g.term(term), "cuf", brief=True) == expected


@pytest.mark.parametrize(
    "term",
    ["AGR: X & NEXT: AGR: X", "X & NEXT: X", "AGR: X & NEXT: AGR: ~X", "ARGS: []", "ARGS: [_ | _]"],
)
def test_sharing_cycles_inequalities_and_lists_say_something(g, term):
    assert tfs.render(g.term(term), "cuf", brief=True) == tfs.render(g.term(term), "cuf")


@pytest.mark.parametrize("format", ["avm", "cuf", "tdl", "latex", "html"])
def test_it_leaves_no_mark_in_any_format_and_is_not_the_default(g, format):
    a = g.term("NEXT: CASE: case")
    assert tfs.render(a, format, brief=True) == tfs.render(g.term("NEXT: noun"), format)
    assert "case" in tfs.render(a, format).lower()


def test_what_is_hidden_still_counts_as_said(g):
    assert "AGR" in tfs.render(g.term("AGR: NUM: sg"), brief=True, hide=["NUM"])


def test_in_tdl_the_declaration_is_that_of_the_introducing_type(tmp_path):
    (tmp_path / "g.tdl").write_text(
        """num := *top*. sg := num. agr := *top* & [ NUM num ].
        sign := *top* & [ AGR agr, OTHER agr ]. singular := sign & [ AGR.NUM sg ]."""
    )
    g = tfs.tdl.load(tmp_path / "g.tdl")
    assert tfs.render(g["sign"], "tdl", brief=True) == "sign"
    assert tfs.render(g["singular"], "tdl", brief=True) == "singular & [ AGR agr & [ NUM sg ] ]"


def test_a_tree_loses_only_the_only_daughters_that_repeat_a_label():
    def phrase(label, depth):
        return Node(label, depth, number=1)

    verb = [phrase("VP", 1), phrase("V", 2), phrase("V", 3), phrase("V", 4), Node("V", 5)]
    adverb = [phrase("Mod", 1), phrase("Mod", 2), Node("well", 3)]
    tree = [phrase("VP", 0), *verb, *adverb]
    assert bracketed(without_repeats(tree)) == "(VP (VP (V V)) (Mod well))"
