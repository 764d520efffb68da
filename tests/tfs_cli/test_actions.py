"""Details of single commands, run in this process."""

import re
import subprocess
import sys
from types import SimpleNamespace
from xml.etree import ElementTree

import pytest

import transfer
from tests.paths import ROOT
from tests.tfs_cli.samples import GOOD, RULES
from tfs.mrs.codecs import Item
from tfs_cli._actions.transfer import TransferJob
from tfs_cli._batch.jobs import Verdict
from tfs_cli._commands import app
from tfs_cli._display import Display
from tfs_cli._running import run
from tfs_cli._session import Session


@pytest.fixture
def tfs_on(tmp_path, capfd):
    """Run a command on a grammar's text, for its status, results and messages."""

    def run_on(text, command, *arguments):
        (tmp_path / "g.cuf").write_text(text)
        status = run(app, [command, str(tmp_path / "g.cuf"), *map(str, arguments)])
        return status, *capfd.readouterr()

    return run_on


def test_unify_imports_only_what_it_needs(grammar_file):
    script = "import sys, atexit, tfs_cli; atexit.register(lambda: print(*sys.modules)); tfs_cli.main()"
    done = subprocess.run([sys.executable, "-c", script, "unify", grammar_file, "a"], capture_output=True, text=True)
    slow = {"transfer", "delphin", "pydantic", "rich", "tfs.tdl", "cuf_parser._check", "cuf_parser._vit"}
    assert done.returncode == 0
    assert slow.intersection(done.stdout.split()) == set()


@pytest.mark.parametrize(("options", "status"), [([], 0), (["--strict"], 1)])
def test_a_warning_fails_only_a_strict_check(tfs_on, options, status):
    assert tfs_on("alone.", "check", *options)[0] == status


@pytest.mark.parametrize(("count", "is_cut_short"), [(1, False), (2, True), (4, False)])
def test_solve_says_when_there_may_be_more(tfs_on, count, is_cut_short):
    _status, _results, messages = tfs_on("d := 1. d := 2. d := 3.", "solve", "d", "-n", count)
    assert ("stopped after" in messages) is is_cut_short


@pytest.mark.parametrize("clauses", [["f := 1.", "f := 2."], ["f(X) := X."]])
def test_a_sort_that_is_no_named_term_is_shown_as_written(tfs_on, clauses):
    _status, results, _messages = tfs_on(" ".join(clauses), "show", "f")
    assert results.splitlines()[1:] == clauses


def test_a_name_of_two_languages_shows_both_types(tfs_on):
    _status, results, _messages = tfs_on(":- language(de). gift < top. :- language(en). gift < top.", "show", "gift")
    assert [line for line in results.splitlines() if line.startswith("type")] == ["type de:gift", "type en:gift"]


def test_a_named_term_is_shown_rather_than_a_rule(tfs_on):
    text = ":- use(mrs). a < relation. r := 1. r := [a] -> [a]."
    assert tfs_on(text, "show", "r") == (0, "1\n", "")


def test_a_limit_needs_a_number(tfs_on):
    assert tfs_on("", "unify", "top", "--limit", "steps=x") == (
        2,
        "",
        "error: --limit takes NAME=NUMBER, not steps=x\n",
    )


def test_a_difference_in_any_item_is_a_no(tfs_on, tmp_path):
    (tmp_path / "a.mrs").write_text(GOOD * 2)
    (tmp_path / "b.mrs").write_text(GOOD.replace(" a ", " b ") + GOOD)
    status, results, _messages = tfs_on("", "compare", tmp_path / "a.mrs", tmp_path / "b.mrs")
    assert status == 1
    assert results.endswith("item 2: equal\n")


@pytest.mark.parametrize(("options", "readings"), [([], 1), (["--all"], 2), (["--all", "-n", "1"], 1)])
def test_how_many_readings_are_written(tfs_on, grammar_file, tmp_path, options, readings):
    (tmp_path / "in.mrs").write_text(GOOD)
    _status, results, _messages = tfs_on(grammar_file.read_text(), "transfer", tmp_path / "in.mrs", *options)
    assert results.count("RELS:") == readings


def test_a_rule_has_fired_if_any_suite_fired_it(grammar_file, tmp_path, capfd):
    suites = []
    for sort in ("day", "person"):
        suite = tmp_path / f"{sort}.toml"
        suite.write_text(f'version = 1\ngrammar = "g.cuf"\n[[item]]\ninput = "[a & ARG0: {sort}]"\nmore = true\n')
        suites.append(str(suite))
    run(app, ["test", suites[0]])
    assert "never fired: second\n" in capfd.readouterr().out
    run(app, ["test", *suites])
    assert "never fired" not in capfd.readouterr().out


@pytest.mark.parametrize(("predicates", "verdicts"), [("ad", []), ("da", [Verdict(1)])])
def test_only_the_best_reading_need_be_complete(predicates, verdicts):
    rules = transfer.loads(RULES)  # which translate a, but not d
    readings = [next(rules.readings(f"[{predicate}]")) for predicate in predicates]
    stub = SimpleNamespace(readings=lambda item, **options: iter(readings))
    job = TransferJob(
        transfer=stub, strategy="all", context=[], count=None, explain=False, words=False, display=Display("cuf")
    )
    assert [output for output in job(1, Item("", "cuf")) if isinstance(output, Verdict)] == verdicts


@pytest.mark.parametrize("options", [[], ["--explain"]])
def test_an_assumption_is_told_once(tfs_on, grammar_file, tmp_path, options):
    (tmp_path / "in.mrs").write_text(GOOD)
    _status, _results, messages = tfs_on(grammar_file.read_text(), "transfer", tmp_path / "in.mrs", *options)
    assert messages.count("x2 is day") == 1


def test_a_session_compiles_each_direction_once(grammar_file):
    session = Session()
    forward = session.transfer(str(grammar_file))
    assert session.transfer(str(grammar_file), reverse=True) is not forward
    assert session.transfer(str(grammar_file)) is forward


@pytest.mark.parametrize(("command", "says"), [(["transfer"], "[ b LBL"), (["why", "first"], "item 2: first")])
def test_a_fault_of_the_toolkit_in_one_item_spares_the_others(tfs_on, tmp_path, monkeypatch, command, says):
    def check_readable(item):
        if item.line == 1:
            raise KeyError("slip")

    monkeypatch.delenv("TFS_DEBUG", raising=False)
    monkeypatch.setattr("tfs.mrs.inputs.check_readable", check_readable)
    (tmp_path / "in.mrs").write_text(GOOD * 2)
    status, results, messages = tfs_on(RULES, *command, tmp_path / "in.mrs")
    assert "in.mrs:1: item 1: error: a fault in tfs itself (KeyError: 'slip')" in messages
    assert says in results
    assert status == 2


@pytest.mark.parametrize(
    ("command", "shown"),
    [
        (["solve", "pick"], ["a", "b"]),
        (["unify", "x", "a"], ["a"]),
        (["show", "one"], ["a"]),
    ],
)
def test_svg_is_one_file_however_many_structures(tfs_on, command, shown):
    status, out, _ = tfs_on("x = {a, b}.  pick := a.  pick := b.  one := a.", *command, "--to", "svg")
    assert status == 0
    assert [text.text for text in ElementTree.fromstring(out).findall(".//{*}text")] == shown


@pytest.mark.parametrize("format", ["avm", "latex"])
def test_a_phrase_rule_is_drawn_with_the_sorts_that_wait(capfd, format):
    assert run(app, ["show", str(ROOT / "examples/textbook.cuf"), "head_complement", "--to", format]) == 0
    drawing = capfd.readouterr().out.replace("\\avm", "")
    tag = r"\[(\d+)\]" if format == "avm" else r"\{?\\tag\{(\d+)\}\}?"
    waiting = re.search(rf"where {tag} is append\D*?{tag}, {tag}", drawing.replace("\\symbol{40}", "("))
    assert set(waiting.groups()) == set(re.findall(rf"(?i:gap) +(?:& )?{tag}", drawing))
