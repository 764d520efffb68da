"""`tfs shell`, driven through a terminal."""

import os
import sys

import pytest

pexpect = pytest.importorskip("pexpect")


GRAMMAR = """:- use(mrs).
entity_s = weekday | person.  relation :: ARGUMENT: entity_s.  a | b < relation.
:- link(HANDEL, ARGUMENT).
lexical := [a & ARGUMENT: weekday] <=> [b].
"""


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "g.cuf").write_text(GRAMMAR)
    started = []

    def start():
        env = {
            **os.environ,
            "TERM": "xterm",
            "NO_COLOR": "1",
            "PROMPT_TOOLKIT_NO_CPR": "1",
            "XDG_STATE_HOME": str(tmp_path),
            "PYTHONIOENCODING": "utf-8",
        }
        started.append(
            pexpect.spawn(
                sys.executable, ["-m", "tfs_cli", "shell", "g.cuf"], cwd=tmp_path, env=env, encoding="utf-8", timeout=60
            )
        )
        started[-1].expect("tfs>")
        return started[-1]

    yield start
    for each in started:
        each.close(force=True)


def ask(child, keys, answer):
    child.send(keys + "\r")
    child.expect_exact(answer)
    child.expect("tfs>")


def test_terms_names_and_commands(shell):
    child = shell()
    ask(child, "let x = a & ARGUMENT: ~weekday", "ARGUMENT  person")
    ask(child, "x & ARGUMENT: weekday", "person clashes with weekday")
    ask(child, "compare x a", "A is subsumed by B")
    ask(child, "transfer --explain [a & ARGUMENT: X]", "assumed x2 is weekday")
    ask(child, "why lexical [a & ARGUMENT: person]", "the rule wants weekday")
    ask(child, "types entity_s", "└─ person")
    ask(child, "show --nonsense", "No such option")
    child.sendintr()
    child.expect("tfs>")
    # That may be the old prompt, drawn again. A Ctrl-D between two prompts is lost, so wait for a new one.
    ask(child, "compare a x", "A subsumes B")
    child.sendeof()
    child.expect(pexpect.EOF)
    assert child.wait() == 0


def test_completion_and_history(shell):
    child = shell()
    for keys, completed in (("ARGU", "MENT"), (": week", "day")):
        child.send(keys + "\t")
        child.expect(completed)
    ask(child, "", "ARGUMENT  weekday")
    child.send("show lexi\t")
    child.expect("cal")
    ask(child, "", "terminal rule")
    again = shell()
    again.send("\x1b[A")
    again.expect("lexical")
    ask(again, "", "terminal rule")


def test_reloading_keeps_the_last_good_grammar(shell, tmp_path):
    child = shell()
    (tmp_path / "g.cuf").write_text(GRAMMAR + "monday < weekday.")
    ask(child, "ARGUMENT: monday", "ARGUMENT  monday")
    (tmp_path / "g.cuf").write_text(GRAMMAR + "tuesday < < weekday.")
    ask(child, "top", "keeping the last good grammar")
    ask(child, "ARGUMENT: monday", "ARGUMENT  monday")


def test_a_statement_is_added_and_taken_back(shell):
    child = shell()
    ask(child, "c < relation", "added until the shell ends")
    ask(child, "other := [c] <=> [a]", "added until the shell ends")
    ask(child, "transfer --to cuf [c]", "[a")
    child.send("solve --to cuf @oth\t")
    child.expect("er")
    ask(child, "", "[c")
    ask(child, "forget", "forgot other")
    child.sendeof()
    child.expect_exact("in no file:\r\nc < relation.")


def test_a_count_and_its_sentence_are_columns(shell, tmp_path):
    (tmp_path / "g.cuf").write_text(':- use(grammar).  word so := ORTH: "so".  root any := sign.')
    ask(shell(), "parse --count so", "1\tso")
