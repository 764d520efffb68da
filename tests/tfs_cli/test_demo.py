"""`tfs demo` fits the terminal, and shows what the grammar gives. Its suite is run with the other examples."""

import re
import tomllib

import pytest

from tests.paths import ROOT
from tfs_cli._actions import demo
from tfs_cli._session import Session

SUITE = tomllib.loads((ROOT / "cuf_parser/grammars/verbmobil/demo.toml").read_text(encoding="utf-8"))
TWO_SCREENS = 90


@pytest.fixture(scope="module")
def session():
    return Session()


@pytest.fixture
def shown(session, monkeypatch, capsys):
    def run(width, status=0):
        monkeypatch.setenv("COLUMNS", str(width))
        assert demo.run_demo(session) == status
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize("width", [60, 80, 100])
def test_it_fits_two_screens(shown, width):
    lines = shown(width).splitlines()
    assert max(map(len, lines)) <= width
    assert len(lines) <= TWO_SCREENS or width < 80


def test_it_has_each_translation_of_its_suite_and_nothing_that_says_nothing(shown):
    text = shown(80)
    for item in SUITE["item"]:
        assert all(sentence in text for sentence in [item["sentence"], *item["translations"]])
    assert "ARG3  [1] event_s" in text
    assert "situation_s clashes with time_s" in text
    assert "HD_ARG  [1]" in text
    assert len(re.findall(r"^  MRS: .*decl\(h\d+\)$", text, re.MULTILINE)) == 2
    assert re.findall(r"^  (\w+: (?:if|unless|redirect))", text, re.MULTILINE) == [
        "left: if",
        "left: unless",
        "right: redirect",
    ]
    assert "POSS_PAIRS" not in text
    assert "\x1b" not in text


def test_a_sentence_without_a_translation_is_a_no(shown, monkeypatch):
    first, *_, last = demo._examples()  # noqa: SLF001
    monkeypatch.setattr(demo, "_examples", lambda: [first._replace(sentence="Wir verlegt der Termin."), last])
    assert "no translation" in shown(80, status=1)


def test_in_ascii_umlauts_are_spelt_out(command):
    done = command("demo", env={"PYTHONIOENCODING": "ascii", "COLUMNS": "80"})
    assert (done.returncode, done.stderr, done.stdout.isascii()) == (0, "", True)
    assert "-> Ich habe mich verwaehlt." in done.stdout
    assert max(map(len, done.stdout.splitlines())) <= 80
