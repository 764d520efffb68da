"""Every example passes its suite and gets no warning."""

import tomllib

import pytest

import transfer
from tests.paths import EXAMPLES, ROOT

DEMO_SUITE = ROOT / "cuf_parser/grammars/verbmobil/demo.toml"
NEEDING_THE_ERG = EXAMPLES / "paraphrase/sentences.toml"  # test_paraphrase.py runs it
SUITES = [*sorted(set(EXAMPLES.glob("**/*.toml")) - {NEEDING_THE_ERG}), DEMO_SUITE]


@pytest.mark.parametrize("suite", SUITES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_examples_pass_their_suites(suite):
    items = transfer.run_suite(suite).items
    assert len(items) == len(tomllib.loads(suite.read_text(encoding="utf-8"))["item"])
    assert [(item.name, item.problems) for item in items if item.problems] == []


def test_the_examples_get_no_warning():
    grammars = set(EXAMPLES.glob("*.cuf"))
    for suite in SUITES:
        name = tomllib.loads(suite.read_text(encoding="utf-8"))["grammar"]
        grammars.add(name if name == "verbmobil" else suite.parent / name)
    assert len(grammars) > 5
    for grammar in grammars:
        assert transfer.check(grammar) == []
