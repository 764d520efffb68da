"""The progress bar, seen through a terminal."""

import os
import shlex
import sys

import pytest

from tests.paths import ROOT

pexpect = pytest.importorskip("pexpect")

TFS = f"{shlex.quote(sys.executable)} -m tfs_cli"
GRAMMAR = shlex.quote(str(ROOT / "examples/first.cuf"))
PARSE = f"{TFS} parse {GRAMMAR} 'A dog sleeps.' --to simplemrs"


def on_terminal(line, folder):
    env = {**os.environ, "TERM": "xterm", "NO_COLOR": "1", "PYTHONIOENCODING": "utf-8"}
    with pexpect.spawn("sh", ["-c", line], cwd=folder, env=env, encoding="utf-8", timeout=60) as child:
        return child.read()


def test_results_that_go_to_a_file_get_a_bar(tmp_path):
    assert "parsing" in on_terminal(f"{PARSE} > out", tmp_path)


def test_no_bar_is_drawn_over_what_the_end_of_a_pipe_prints(tmp_path):
    assert on_terminal(f"{PARSE} | {TFS} generate {GRAMMAR}", tmp_path) == "A dog sleeps\r\n"


def test_a_pipe_that_ends_in_a_file_has_only_its_last_bar(tmp_path):
    shown = on_terminal(f"{PARSE} | {TFS} generate {GRAMMAR} > out", tmp_path)
    assert "generating" in shown
    assert "parsing" not in shown
