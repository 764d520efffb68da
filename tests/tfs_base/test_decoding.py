"""Which comments name an encoding."""

import unicodedata

import pytest

import tfs
from tfs_base.decoding import decode


@pytest.mark.parametrize(
    "comment",
    [
        ";;; Person/number encoding: Drellishak 2009",
        "% Decoding: see below",
        "; Case coding: Latin style",
        "; coding: Smith and Jones",
        "; encoding: utf-16 was dropped",
        "# -*- mode: tdl -*- on case encoding: none",
    ],
)
@pytest.mark.parametrize("body", ["wählen", "choose"])
def test_talk_of_coding_declares_nothing(comment, body):
    assert decode(f"{comment}\n{body}".encode(), "f") == f"{comment}\n{body}"


@pytest.mark.parametrize(
    "comment",
    [
        "% coding: latin-1",
        "/* coding: latin-1 */",
        "% coding: latin-1, for the umlauts",
        ";;; -*- Mode: TDL; Coding: iso-latin-1-unix -*-",
        ";; This is -*- mode:tdl; encoding: iso-8859-1-*-",
        "# vim: set fileencoding=latin-1 :",
        "; Number encoding: Smith\n; encoding: latin-1",
    ],
)
def test_ways_to_name_an_encoding(comment):
    assert decode(f"{comment}\nwählen".encode("latin-1"), "f").endswith("wählen")


@pytest.mark.parametrize("comment", ["% coding: klingon", "; -*- coding: klingon -*-"])
def test_a_declaration_must_name_a_known_encoding(comment):
    with pytest.raises(tfs.GrammarError, match="unknown encoding klingon"):
        decode(comment.encode(), "f")


def test_the_user_outranks_a_mention():
    assert decode("; Tone encoding: ascii marks\nä".encode("latin-1"), "f", "latin-1").endswith("ä")


@pytest.mark.parametrize("line", ["; René", "b := a. ;; René", 'b := [ F ";" ]. ; "René'])
def test_a_stray_byte_in_a_tdl_comment_does_no_harm(line):
    text = decode("wört := a.\r\n".encode() + line.encode("latin-1"), "g.tdl")
    assert text == "wört := a.\n" + line.replace("é", "\ufffd")


@pytest.mark.parametrize("line", ['b := [ F "; é" ].', 'b := [ F "\\"; é" ].', "b := [ F ^;é$ ].", "é := a. ; é"])
def test_a_stray_byte_elsewhere_is_an_error_even_after_one_in_a_comment(line):
    with pytest.raises(tfs.GrammarError, match=rf"g.tdl:2:{line.index('é') + 1}: error: the byte 0xe9"):
        decode(f"; é\n{line}".encode("latin-1"), "g.tdl")


@pytest.mark.parametrize("padding", range(3_995, 4_005))
def test_a_long_text_is_composed_as_a_whole_would_be(padding):
    text = ("x" * padding + "a\u0308\u0323 \u1100\u1161\n\u0308") * 3
    assert decode(text.encode(), "g.tdl") == unicodedata.normalize("NFC", text)
