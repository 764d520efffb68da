"""What each format makes of the same few structures, and of captions."""

import re

import pytest

import tfs
import tfs.tdl
from tfs.internal.drawing import Figure


def words_in(html):
    return re.sub(r"<style>.*</style>|<[^>]*>", "", html)


@pytest.mark.parametrize(
    ("format", "expected"),
    [
        ("cuf", "[[sg | X1 & list], X1 | _]"),
        ("tdl", "< < sg . #1 & list >, #1, ... >"),
        ("latex", r"\avm{< < \type{sg} $\mid$ \tag{1} \type{list} >, \tag{1}, \ldots >}"),
    ],
)
def test_tails_and_open_ends(g, format, expected):
    assert tfs.render(g.term("[[sg | T], T | _]"), format).split() == expected.split()


def test_tails_open_ends_and_inequalities_in_html(g):
    assert words_in(tfs.render(g.term("[[sg | T], T | _]"), "html")) == "sg|1list,1,&#8230;"
    assert words_in(tfs.render(g.term("[A, ~A]"), "html")) == "1top,&#8800;1top"


@pytest.mark.parametrize(
    "term", ["SUBJ: (word & 名詞)", "名前: (sg ; word)", "[X & (sg ; word), X]", "ARGS: (X & [sg]) & 名前: X"]
)
def test_cuf_has_the_parentheses_that_it_needs(g, term):
    assert g.term(tfs.render(g.term(term), "cuf")) == g.term(term)


def test_a_long_term_breaks_only_between_complex_parts(g):
    item = "agr & NUM: sg"
    assert tfs.render(g.term(f"[{', '.join([item] * 10)}]"), "cuf") == "[" + ",\n  ".join([item] * 10) + "]"


def test_tdl_types_are_respelt_for_cuf_down_to_a_tail():
    g = tfs.tdl.loads("list := *top*. cons := list & [ FIRST *top*, REST *top* ]. null := list.")
    assert tfs.render(g.term("< *top* . *top* >"), "cuf") == "[top | top]"


def test_tdl_has_no_inequalities(g):
    with pytest.raises(tfs.UsageError, match="inequalities"):
        tfs.render(g.term("[A, ~A]"), "tdl")


@pytest.mark.parametrize("options", [{"depth": 0}, {"hide": ["NUM"]}])
def test_json_leaves_nothing_out(g, options):
    with pytest.raises(tfs.UsageError, match="whole"):
        tfs.render(g.term("NUM: sg"), "json", **options)


def test_only_a_document_with_wide_characters_asks_for_their_fonts(g):
    assert ["CJK" in tfs.render(g.term(term), "latex", document=True) for term in ("word", "名詞")] == [False, True]


@pytest.mark.parametrize(("format", "mark"), [("avm", ""), ("cuf", "% "), ("tdl", "; "), ("latex", "% ")])
def test_a_title_and_notes_are_comments(g, format, mark):
    a = g.term("sg")
    assert tfs.render(Figure(a, "title", ["note"]), format) == f"{mark}title\n{tfs.render(a, format)}\n{mark}note"


def test_html_gives_a_notebook_no_mathematics(g):
    assert "$x$" not in tfs.render(g.term('"$x$"'), "html")


@pytest.mark.parametrize(("format", "dots"), [("avm", "…"), ("html", "&#8230;"), ("latex", r"\ldots")])
def test_dots_mark_what_a_depth_cuts_off(g, format, dots):
    assert dots in tfs.render(g.term("AGR: NUM: sg"), format, depth=1)
