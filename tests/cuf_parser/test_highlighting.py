"""The Pygments lexer, found as Pygments' users find it."""

import subprocess
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name, get_lexer_for_filename
from pygments.token import Comment, Error, Keyword, Name, Number, Operator, String, Text

from cuf_parser.highlighting import CufLexer
from tests.paths import EXAMPLES, ROOT


def test_it_is_registered_as_a_plug_in():
    found = [get_lexer_by_name("cuf"), get_lexer_for_filename("grammar.cuf"), get_lexer_for_filename("rules.vit")]
    assert [type(each) for each in found] == [CufLexer] * 3


def test_pygmentize_writes_latex_in_which_a_string_stays_text(tmp_path):
    (tmp_path / "g.cuf").write_text('x := ORTH: "\\\\input{y}".\n')
    command = [sys.executable, "-m", "pygments", "-f", "latex", tmp_path / "g.cuf"]
    latex = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert r"\PY{n+na}{ORTH}" in latex
    assert r"\input" not in latex


@pytest.mark.parametrize(
    ("text", "word", "kind"),
    [
        ("CASE: nom", "CASE", Name.Attribute),
        ("CASE: Case", "Case", Name.Variable),
        ("CASE: nom", "nom", Name),
        ("sign :: CASE: case.", "sign", Name),
        ("größe := 3.", "größe", Name.Function),
        ("größe := 3.", "3", Number),
        ("member(X, Xs)", "member", Name.Function),
        ('word dog := "50% off".', "word", Keyword),
        ('word dog := "50% off".', '"50% off"', String.Double),
        ("word < sign.", "word", Name),
        ("[a] if [b] <=> [c].", "if", Keyword),
        ("[a] if [b] <=> [c].", "<=>", Operator),
        (":- include('a.cuf').", ":- include", Keyword.Namespace),
        ("a. % b := c", "% b := c", Comment.Single),
        ("a. /* b\nc */ d.", "/* b\nc */", Comment.Multiline),
        ("${de:name}_rel < relation.", "${de:name}_rel", String.Interpol),
        ("[L:passen(E)] <-> [L:suit(E)].", "L", Name.Label),
    ],
)
def test_kinds(text, word, kind):
    assert (kind, word) in CufLexer().get_tokens(text)


def test_every_character_of_the_projects_grammars_is_known():
    files = [*EXAMPLES.rglob("*.cuf"), *EXAMPLES.rglob("*.vit"), *(ROOT / "cuf_parser/grammars").rglob("*.cuf")]
    assert len(files) > 40
    for file in files:
        tokens = CufLexer().get_tokens(file.read_text(encoding="utf-8"))
        assert [text for kind, text in tokens if kind in (Error, Text)] == [], file


@given(st.text(alphabet="aX1_ \n\"'%/*:-=<>[]().${}\\ä„“"))
def test_any_text_comes_through_whole(text):
    tokens = list(CufLexer().get_tokens_unprocessed(text))
    assert "".join(piece for _offset, _kind, piece in tokens) == text
    assert Error not in {kind for _offset, kind, _piece in tokens}
