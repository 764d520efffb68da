"""The shell's lines, names, reloading and completion, without a terminal."""

import pytest
from prompt_toolkit.completion import CompleteEvent
from prompt_toolkit.document import Document

import tfs
from tests.tfs.chart.pocket import write_grammar
from tfs_cli._commands import app
from tfs_cli._session import Session
from tfs_cli._shell.completion import NameCompleter
from tfs_cli._shell.lines import COMMANDS, split_command, split_input, words_of
from tfs_cli._shell.session import ShellSession

GRAMMAR = "pair :: ONE: top, TWO: top. reason < top.\n"


@pytest.fixture
def session(tmp_path):
    (tmp_path / "g.cuf").write_text(GRAMMAR)
    return ShellSession(Session(), str(tmp_path / "g.cuf"))


def test_the_shell_has_every_other_command():
    assert {*COMMANDS, "shell", "lsp"} == app.commands.keys()


@pytest.mark.parametrize(
    ("line", "command"), [(":types", "types"), ("types : a", "solve"), ("showy", "solve"), ("test ; b", "solve")]
)
def test_a_command_s_name_may_start_a_term(line, command):
    assert split_command(line).command == command


@pytest.mark.parametrize(
    ("rest", "words", "typed"),
    [
        ("--all in.mrs", "--all in.mrs", ""),
        ("--all x", "--all", "x"),
        ("--context ' [a]' LISZT: [b]", "--context ' [a]'", "LISZT: [b]"),
        ("mrs & LISZT: []", "", "mrs & LISZT: []"),
    ],
)
def test_an_input_typed_in_place(rest, words, typed):
    assert split_input(rest, ["x"]) == (words, typed)


def test_a_query_is_one_word_even_if_it_starts_with_a_sign():
    assert words_of("solve", "- & 'A'") == ["--", "- & 'A'"]


def test_each_use_of_a_name_is_a_copy(session):
    session.define("x", "ONE: X & TWO: X")
    both = session.current.term(session.expanded("[x, x]"))
    assert both.shares("[1].ONE", "[1].TWO")
    assert not both.shares("[0].ONE", "[1].ONE")


def test_strings_quoted_names_and_features_are_not_expanded(session):
    session.define("one", "pair")
    assert session.expanded("""one : "one" & 'one' & one""") == """one : "one" & 'one' & (pair)"""


@pytest.mark.parametrize("name", ["pair", "reload"])
def test_a_name_with_a_meaning_is_refused(session, name):
    with pytest.raises(tfs.UsageError):
        session.define(name, "top")


def test_names_get_their_values_in_the_new_grammar(session, tmp_path):
    session.define("kept", "pair")
    session.define("lost", "reason")
    (tmp_path / "g.cuf").write_text("pair < top.")
    session.reload_if_changed()
    assert session.values == {"kept": session.current.term("pair")}


def test_a_broken_new_include_is_watched(session, tmp_path):
    (tmp_path / "more.cuf").write_text("new < < top.")
    (tmp_path / "g.cuf").write_text(GRAMMAR + ":- include('more.cuf').")
    session.reload_if_changed()
    assert "new" not in session.current.types
    (tmp_path / "more.cuf").write_text("new < top.")
    session.reload_if_changed()
    assert "new" in session.current.types


def test_a_grammar_whose_rules_do_not_compile_is_not_kept(session, tmp_path):
    old = session.current
    (tmp_path / "g.cuf").write_text(":- use(mrs). [relation | _] -> [].")
    session.reload_if_changed()
    assert session.current is old


@pytest.mark.parametrize(
    ("typed", "offered"), [("re", ["reload", "reason"]), ("show re", ["reason"]), ("why re", []), ("tw", ["TWO"])]
)
def test_completions(session, typed, offered):
    completions = NameCompleter(session).get_completions(Document(typed), CompleteEvent())
    assert [each.text for each in completions] == offered


def test_a_parser_is_kept_until_one_of_its_files_changes(tmp_path):
    name = str(write_grammar(tmp_path))
    session = ShellSession(Session(), name)
    parser = session.parser(name)
    session.reload_if_changed()
    assert session.parser(name) is parser
    (tmp_path / "labels.tdl").write_text('any := label & [ LABEL-NAME "X" ].')
    session.reload_if_changed()
    assert tfs.render(next(session.parser(name).parse("kim sleeps")), "brackets") == "(X (X kim) (X sleeps))"


def test_a_grammar_without_words_takes_no_line_for_a_sentence(session):
    assert not session.can_parse()
