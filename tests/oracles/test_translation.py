"""Japanese to English with Jacy, JaEn and the ERG, against what ACE parses and generates."""

import pytest

from tests.oracles.samples import JAEN, chart_oracle
from tests.paths import ROOT

pytestmark = pytest.mark.whole


@pytest.fixture(scope="module")
def items(shared):
    return chart_oracle(shared).lines(shared / "oracles/translate-jaen.jsonl.xz")


@pytest.fixture(scope="module")
def grammars(shared):
    script = chart_oracle(shared)
    return script.config("jacy"), shared / JAEN, script.config("erg")


def translate(command, grammars, items, *options):
    jacy, jaen, erg = grammars
    sentences = [item["sentence"] for item in items]
    return command("translate", jaen, "--source", jacy, "--target", erg, *options, *sentences, timeout=900)


def test_every_sentence_of_the_oracle_is_among_the_translations(command, grammars, items):
    done = translate(command, grammars, items, "--vpm", ROOT / "examples/jaen-erg.vpm", "--all", "--to", "ace")
    found = [frame.split("\n")[1:] for frame in done.stdout.split("\n\n\n")[:-1]]
    missing = {item["id"]: set(item["sentences"]) - set(texts) for item, texts in zip(items, found, strict=True)}
    assert {name: texts for name, texts in missing.items() if texts} == {}
    assert done.returncode == 0, done.stderr


def test_without_a_mapping_the_pipe_agrees(command, grammars, items):
    jacy, jaen, erg = grammars
    parsed = command("parse", jacy, "--all", *(item["sentence"] for item in items)).stdout
    transferred = command("transfer", jaen, "--all", input=parsed).stdout
    piped = command("generate", erg, "-n", 5, input=transferred, timeout=900).stdout
    assert piped == translate(command, grammars, items, "-n", 5, "--to", "ace").stdout
    assert "\nIt rained.\n" in piped
