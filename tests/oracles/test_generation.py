"""A slice of ACE's sentences for real grammars. `make oracles` runs them all."""

import pytest

from tests.oracles.samples import chart_items, chart_oracle

pytestmark = pytest.mark.slow


def test_sentences_of_matrix_grammars_come_back(shared):
    items = chart_items(shared, "generate-matrix")
    grammars = sorted({item["grammar"] for item in items})[::40]
    agreeing, total = chart_oracle(shared).check(
        "generate-matrix", [each for each in items if each["grammar"] in grammars]
    )
    assert agreeing == total > 30


@pytest.mark.parametrize("oracle", ["generate-erg", "generate-jacy"])
def test_large_grammars(shared, oracle):
    shorter_first = sorted(chart_items(shared, oracle), key=lambda item: len(item["mrs"]))
    agreeing, total = chart_oracle(shared).check(oracle, shorter_first[:60:6])
    assert agreeing == total == 10
