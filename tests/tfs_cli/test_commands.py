"""Each command's answer and exit status."""

import json

import pytest

from tests.tfs_cli.samples import GOOD


def test_version_names_the_kernel(command):
    assert "pure-Python kernel: TFS_PURE" in command("--version", env={"TFS_PURE": "1"}).stdout


@pytest.mark.parametrize(
    ("arguments", "status", "says"),
    [
        (["unify", "a", "ARG0: ~day"], 0, "ARG0  person"),
        (["unify", "ARG0: day", "ARG0: person"], 1, "g.cuf:2: entity_s = day | person."),
        (["unify", "ARG0: day", "ARG0: person", "--to", "json"], 1, '"path": "ARG0"'),
        (["unify", "ARG0: persn"], 2, "<term>:1:7: error: unknown type persn"),
        (["unify", "a", "--to", "pdf"], 2, "unknown format"),
        (["unify", "a", "--limit", "step=3"], 2, "did you mean steps"),
        (["compare", "relation", "a & ARG0: _"], 0, "A subsumes B"),
        (["compare", GOOD, GOOD.replace("x2", "x7")], 0, "equal"),
        (["compare", GOOD, GOOD.replace(" a ", " b ")], 1, "+ h1:b(ARG0 x2)"),
        (["solve", "ARG0: day ; ARG0: person", "--path", "ARG0"], 0, "day\n\nperson"),
        (["solve", "(ARG0: day ; ARG0: person) & ARG0: handel"], 1, "no solution"),
        (["solve", "spin", "--limit", "steps=99"], 2, "no end to solving spin"),
        (["show", "day"], 0, "parents:  entity_s"),
        (["show", "first"], 0, "shaped by link(HANDEL), link(ARG0)"),
        (["show", "first", "--brief"], 0, "⎣ARG0  [1] day ⎦"),
        (["unify", "a & HANDEL: _", "--brief", "--to", "cuf"], 0, "a\n"),
        (["unify", "a", "--brief", "--to", "json"], 2, "JSON holds a structure whole"),
        (["show", "spin"], 2, "spin"),
        (["show", "frist"], 2, "did you mean first"),
        (["types", "entity_s", "--to", "dot"], 0, "digraph"),
        (["rules"], 0, "first   terminal     [a] <=> [b]"),
        (["rules", "--to", "latex", "--document"], 0, "\\end{document}"),
        (["check"], 0, "0 errors, 0 warnings"),
        (["why", "second"], 1, "it yields to first"),
        (["why", "first"], 0, "fired"),
        (["transfer", "--all"], 0, "[ c LBL: h1 ARG0: x2 [ x SORT: person ] ]"),
        (["transfer", "--to", "avm", "--explain"], 0, "assumed x2 is day"),
        (["transfer", "--reverse"], 1, "untranslated: a"),
        (["transfer", "--to", "simpledmrs"], 0, "[b x"),
        (["transfer", "--context", "nothing"], 2, "unknown type nothing"),
        (["transfer", "missing.mrs"], 2, "can't read missing.mrs"),
    ],
)
def test_statuses_and_answers(command, grammar_file, arguments, status, says):
    done = command(arguments[0], grammar_file, *arguments[1:], "--limit", "steps=2000", input=GOOD)
    assert done.returncode == status, done
    if status == 0:
        assert says in done.stdout, done
    elif status == 1:  # a plain no is an answer, and may be in either stream
        assert says in done.stdout + done.stderr, done
    else:
        assert says in done.stderr, done


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (None, "can't read"),
        ("a < b\nc < d.", "g.cuf:2:1: error"),
        ("a | b.\nc < a & b.", "g.cuf:2:1: error: the type c is empty"),
    ],
)
def test_a_bad_grammar_gets_a_located_message(command, tmp_path, text, says):
    if text:
        (tmp_path / "g.cuf").write_text(text)
    done = command("rules", "g.cuf", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert says in done.stderr
    assert json.loads(command("check", "g.cuf", "--to", "json", cwd=tmp_path).stdout)[0]["file"] == "g.cuf"


def test_scope(command):
    assert command("scope", input=GOOD).stdout == "a(x2)\n"
    done = command("scope", "--count", input=GOOD + GOOD.replace("qeq h1", "qeq h9"))
    assert (done.stdout, done.returncode) == ("1\n0\n", 1)
