"""Positions in texts that aren't ASCII, what a client may ask for, and the server's start and end."""

import pytest

from tests.tfs_cli.lsp.editor import Editor

# 😀 is two units of UTF-16, and the toolkit reads u with its separate diaeresis as one letter.
CUF = 'größe = {klein, "😀", 大}.\nbox :: A: top, SIZE: größe.\nx := A: "😀😀 u\u0308" & SIZE: klein.\n'
TDL = (
    "string := *top*. 大 := *top*.\nbox := *top* & [ A string, SIZE *top* ].\n"
    'x := box & [ A "😀😀 u\u0308", SIZE 大 ].\n'
)
SAVED_AS = {
    "plain": lambda text: text,
    "Windows": lambda text: "\ufeff" + text.replace("\n", "\r\n"),
    "form feed": lambda text: text.replace("😀😀", "😀\f\u2028😀"),
}


def ask_about_cuf(editor, text):
    assert editor.open("größe 1.cuf", text) == []
    assert editor.definitions("größe 1.cuf", "SIZE: ‸klein") == [("größe 1.cuf", 1, "klein")]
    assert editor.definitions("größe 1.cuf", "& SIZE‸: klein") == [("größe 1.cuf", 2, "SIZE")]
    assert [place.text for place in editor.references("größe 1.cuf", "{‸klein")] == ["klein", "klein"]
    assert editor.replace("größe 1.cuf", ": klein", ": klien") == [("klien", "unknown type klien")]
    completion = editor.completion_items("größe 1.cuf", ": kl‸ien")[0]
    assert editor.covered("größe 1.cuf", completion.text_edit.range) == "kl"
    editor.apply(editor.fixes("größe 1.cuf")["Change to klein"])
    assert editor.text("größe 1.cuf") == text


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_positions_in_cuf_count_utf_16_units(editor, saved_as):
    ask_about_cuf(editor, SAVED_AS[saved_as](CUF))


@pytest.mark.parametrize("saved_as", SAVED_AS)
def test_positions_in_tdl_count_utf_16_units(editor, saved_as):
    assert editor.open("g.tdl", SAVED_AS[saved_as](TDL)) == []
    assert editor.references("g.tdl", "SIZE ‸大") == [("g.tdl", 1, "大"), ("g.tdl", 3, "大")]
    assert [marked for marked, _message in editor.replace("g.tdl", "SIZE 大", "SIZE 小")] == ["小"]


def test_positions_in_a_file_that_is_not_open(editor):
    editor.write({"types.cuf": CUF})
    editor.open("main.cuf", ":- include('types.cuf').\ny := SIZE: 大.\n")
    assert editor.definitions("main.cuf", "‸大") == [("types.cuf", 1, "大")]


def test_a_client_that_counts_bytes_and_reads_markdown(tmp_path):
    editor = Editor("--stdio", encoding="utf-8", markdown=True, folder=tmp_path)
    try:
        ask_about_cuf(editor, CUF)
        editor.open("g.cuf", 'box :: A: top.\nticks := A: "```<b>".\n')
        first, *lines, last = editor.hover("g.cuf", "‸ticks").split("\n")
        assert (first, last) == ("````text", "````")  # the string can't end the block
        assert any('"```<b>"' in line for line in lines)
    finally:
        assert editor.quit() == 0


def test_a_grammar_that_is_named_is_preferred_and_an_exit_without_a_shutdown_fails(tmp_path):
    for name, sizes in (("a", "{small}"), ("b", "{small, large}")):
        (tmp_path / f"{name}.cuf").write_text(f"size = {sizes}.\n:- include('part.cuf').\n")
    (tmp_path / "part.cuf").write_text("x := large.\n")
    editor = Editor(tmp_path / "b.cuf", folder=tmp_path)
    try:
        assert editor.open("part.cuf") == []
        assert editor.definitions("part.cuf", "‸large") == [("b.cuf", 1, "large")]
    finally:
        assert editor.quit(shut_down=False) == 1


def test_the_server_ends_with_its_input(command):
    done = command("lsp", input="")
    assert (done.stdout, done.stderr) == ("", "")


def test_a_grammar_that_is_not_there_is_refused_at_the_start(command, tmp_path):
    done = command("lsp", tmp_path / "nonesuch.cuf")
    assert done.returncode == 2
    assert "nonesuch.cuf" in done.stderr
