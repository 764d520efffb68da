"""Every example in the README and docs/ runs, top to bottom, in an empty folder that has `examples` in it.

    ```cuf title="a.cuf"            is written to a.cuf; with `append` after the title, it is added to the file
    ```cuf                          must load as a grammar (after `:- use(mrs).` and the block marked `prelude`)
    ```console                      each `$ ` line is run by the shell, and must print what follows it
    ```console whole                the same, but it needs whole grammars, and is left to `make oracles`
    ```pycon                        is a doctest
    ![...](pictures/a.svg)          must be the a.svg that one of the page's commands writes

`...` in the expected output stands for anything. A page that mentions $ERG, $JAEN or $MRS needs ../shared.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import transfer
from tests.oracles.samples import chart_oracle
from tests.paths import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w*)([^\n]*)\n(.*?)^```$", re.M | re.S)
COMMAND_AND_OUTPUT = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.M)
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def run_console(block):
    commands = COMMAND_AND_OUTPUT.findall(block)
    assert commands, f"a console block without a command:\n{block}"
    for line, expected in commands:
        done = subprocess.run(
            ["bash", "-c", line], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
        )
        got = done.stdout.decode()
        assert doctest.OutputChecker().check_output(expected, got, FLAGS), f"$ {line}\n{got}"


def drawing_in(path):
    """Without its title, whose line number changes with any edit to the grammar."""
    return re.sub("<title>.*</title>", "", path.read_text(encoding="utf-8"))


@pytest.fixture(autouse=True)
def readers_folder(tmp_path, monkeypatch):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("COLUMNS", "100")
    monkeypatch.setenv("PYTHONIOENCODING", "utf-8")


@pytest.mark.whole
def test_the_examples_with_whole_grammars(shared, monkeypatch):
    monkeypatch.setenv("JAEN", str(shared / "data/jaen"))
    for name in ("erg", "jacy"):
        monkeypatch.setenv(name.upper(), str(chart_oracle(shared).config(name).parent.parent))
    found = [block for page in PAGES for block in BLOCK.findall(page.read_text(encoding="utf-8"))]
    blocks = [block for language, info, block in found if language == "console" and "whole" in info]
    assert blocks
    for block in blocks:
        run_console(block)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, monkeypatch, request):
    text = page.read_text(encoding="utf-8")
    if re.search(r"\$(ERG|JAEN|MRS)\b", text):
        data = request.getfixturevalue("shared") / "data"
        for name, folder in (("ERG", "erg"), ("JAEN", "jaen"), ("MRS", "mrs")):
            monkeypatch.setenv(name, str(data / folder))
    names, prelude = {}, ""
    for language, info, block in BLOCK.findall(text):
        if title := re.search(r'title="(.+?)"', info):
            with open(title[1], "a" if "append" in info else "w", encoding="utf-8") as file:
                file.write(block)
        elif language == "cuf":
            transfer.loads(f":- use(mrs).\n{prelude}{block}")
            if "prelude" in info:
                prelude += block
        elif language == "console" and "whole" not in info:
            run_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            outcome = doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False)
            assert outcome.attempted > 0
            assert outcome.failed == 0
            names = test.globs
    check_links_and_pictures(page, text)


def check_links_and_pictures(page, text):
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", BLOCK.sub("", text)):
        assert (page.parent / target).exists(), f"{page.name} links to {target}"
    for target in re.findall(r"!\[[^]]*\]\((?!https?:)([^)]+)", text):
        stored = page.parent / target
        assert drawing_in(stored) == drawing_in(Path(stored.name)), f"write {target} again, as {page.name} does"
