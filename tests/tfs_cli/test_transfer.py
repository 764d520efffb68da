"""`tfs transfer` on streams of items."""

import json
from importlib import import_module

import pytest
from delphin.codecs import simplemrs

from tests.paths import ROOT
from tests.tfs_cli.samples import GOOD


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_batch_goes_on_after_a_bad_item(command, grammar_file, jobs):
    cut_short = GOOD[:30] + "\n"
    without_a_rule = GOOD.replace(" a ", " d ")
    text = GOOD + cut_short + without_a_rule + GOOD * 150
    done = command("transfer", grammar_file, "--to", "json", "-j", jobs, input=text)
    assert done.returncode == 2
    assert "<stdin>:2:1: error: malformed MRS" in done.stderr
    items = [json.loads(line) for line in done.stdout.splitlines()]
    assert [item["item"] for item in items] == list(range(1, 154))
    assert [item["item"] for item in items if item["error"]] == [2]
    assert items[2]["readings"][0]["untranslated"] == ["d"]
    assert items[-1]["readings"][0]["rules"] == ["first"]


@pytest.mark.parametrize(
    "notation", ["cuf", "labelled", "simplemrs", "mrs-json", "mrx", "simpledmrs", "dmrsjson", "dmrx", "dmrspenman"]
)
def test_one_transfer_pipes_into_the_next(command, grammar_file, notation):
    there = command("transfer", grammar_file, "--to", notation, input=GOOD * 2)
    assert there.returncode == 0
    if notation in ("mrs-json", "mrx", "dmrx"):
        assert len(import_module(f"delphin.codecs.{notation.replace('-', '')}").loads(there.stdout)) == 2
    same_way = command("transfer", grammar_file, "--to", "simplemrs", input=there.stdout)
    assert "untranslated: b" in same_way.stderr, "the first transfer changed nothing"
    back = command("transfer", grammar_file, "--reverse", "--to", "simplemrs", input=there.stdout)
    assert [[ep.predicate for ep in mrs.rels] for mrs in simplemrs.loads(back.stdout)] == [["a"], ["a"]], back.stderr


def test_ask(command, grammar_file, tmp_path):
    (tmp_path / "in.mrs").write_text(GOOD)
    done = command("transfer", grammar_file, tmp_path / "in.mrs", "--ask", input="no\nyes\n")
    assert "[ c LBL" in done.stdout
    assert "x2 is day" in done.stderr
    assert "assumed" not in done.stderr


@pytest.mark.slow
def test_a_dask_scheduler(command, grammar_file, cluster):
    assert (
        command("transfer", grammar_file, "--scheduler", cluster.scheduler.address, input=GOOD * 20).stdout.count(
            "[ b LBL"
        )
        == 20
    )


def test_results_do_not_depend_on_the_hash_seed(command):
    inputs = ROOT / "examples/verbmobil/inputs.mrs"
    runs = {
        command(
            "transfer",
            "verbmobil",
            inputs,
            "--all",
            "--words",
            "--explain",
            "--to",
            "avm",
            env={"PYTHONHASHSEED": seed},
        ).stdout
        for seed in "123"
    }
    assert len(runs) == 1
    assert "telephone_rel" in runs.pop()


def test_a_dmrs_is_written_without_its_icons_and_with_a_warning(command, tmp_path):
    (tmp_path / "same.cuf").write_text(":- use(mrs). :- passthrough.")
    text = "[ RELS: < [ _hum_v_1 LBL: h1 ARG0: e2 ] > ICONS: < e2 focus e2 > ]"
    done = command("transfer", tmp_path / "same.cuf", "--to", "simpledmrs", input=text)
    assert done.returncode == 0
    assert "_hum_v_1" in done.stdout
    assert "item 1: warning: simpledmrs has no ICONS, and leaves out e2 focus e2" in done.stderr


@pytest.mark.parametrize(
    ("name", "status", "out", "err"),
    [
        ("d", 1, "item 2: h1:d(", "1 of 2 items has no d"),
        ("a", 0, "is taken by first", "1 of 2 items has no a"),
        ("frist", 2, "", "did you mean first?"),
    ],
)
def test_why_takes_a_relation(command, grammar_file, name, status, out, err):
    done = command("why", grammar_file, name, input=GOOD + GOOD.replace(" a ", " d "))
    assert (done.returncode, out in done.stdout, err in done.stderr) == (status, True, True)
