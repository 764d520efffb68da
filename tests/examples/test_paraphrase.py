"""examples/paraphrase: its own suites, and its rules over a treebank of appointment dialogues."""

import shutil

import pytest
from delphin.codecs import simplemrs
from delphin.mrs import is_well_formed

import transfer
from tests.oracles.samples import chart_oracle
from tests.paths import EXAMPLES

FOLDER = EXAMPLES / "paraphrase"


def test_the_grammar_stands_alone():
    assert not transfer.check(FOLDER / "paraphrase.cuf")
    result = transfer.run_suite(FOLDER / "suite.toml")
    assert [item for item in result.items if item.problems] == []
    assert result.never_fired == ()


@pytest.fixture(scope="module")
def with_full_semi(shared, tmp_path_factory):
    path = tmp_path_factory.mktemp("paraphrase") / "paraphrase.cuf"
    files = [shared / "data/erg/etc/erg.smi", FOLDER / "rules.cuf"]
    path.write_text("".join(f":- include('{file.as_posix()}').\n" for file in files), encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def results(shared, with_full_semi):
    """Each MRS of vm6 with its best reading, or with its error."""
    inputs = simplemrs.load(shared / "data/mrs/erg/vm6.mrs")
    return list(zip(inputs, transfer.load(with_full_semi).batch(inputs), strict=True))


def lines_where(results, test):
    return [line for line, (mrs, reading) in enumerate(results, 1) if test(mrs, reading)]


def test_the_rules_fit_the_full_semi(with_full_semi):
    assert not transfer.check(with_full_semi)


def test_the_suite_passes_with_the_full_semi(with_full_semi):
    suite = with_full_semi.with_name("suite.toml")
    suite.write_bytes((FOLDER / "suite.toml").read_bytes())
    assert transfer.run_suite(suite).passed


def test_no_item_errs(results):
    assert len(results) == 3593
    assert lines_where(results, lambda _, reading: not isinstance(reading, transfer.Reading)) == []


def test_no_reading_warns_or_assumes(results):
    assert lines_where(results, lambda _, reading: reading.warnings or reading.assumptions) == []


def test_pydelphin_finds_nothing_broken(results):
    assert lines_where(results, lambda mrs, _: is_well_formed(mrs)) != []
    assert lines_where(results, lambda mrs, reading: is_well_formed(mrs) and not is_well_formed(reading.mrs)) == []


def test_every_rule_fires(results, with_full_semi):
    names = {rule.name for rule in transfer.load(with_full_semi).rules}
    assert len(names) >= 30
    names.remove("works_for_whom")  # the parser offers that analysis, but the treebank never chose it
    assert {name for _, reading in results for name in reading.rules} == names


def test_the_result_is_a_normal_form(results, with_full_semi):
    rules = transfer.load(with_full_semi)
    assert lines_where(results, lambda _, reading: reading.rules) != []
    assert lines_where(results, lambda _, reading: reading.rules and next(rules.readings(reading.mrs)).rules) == []


@pytest.mark.whole
def test_from_text_to_text(shared, tmp_path):
    folder = shutil.copytree(FOLDER, tmp_path / "paraphrase", ignore=shutil.ignore_patterns("erg"))
    (folder / "erg").symlink_to(chart_oracle(shared).config("erg").parent.parent)
    result = transfer.run_suite(folder / "sentences.toml")
    assert [(item.name, item.problems) for item in result.items if item.problems] == []
    assert set(result.never_fired) <= {"booked_up"}  # rules.cuf says why the ERG refuses what it gives
