"""Recording into a suite: what is written, what is left, and that nothing else in the file changes."""

import os
import re
import shutil
import stat
import tomllib
import unicodedata

import pytest

import tfs
import transfer
from tests.paths import EXAMPLES, ROOT
from tests.tfs.chart.pocket import with_pps, write_grammar

HEAD = 'version = 1\ngrammar = "g.cuf"\n'
RULES = """:- use(mrs).
entity_s = day | person.  relation :: ARG0: entity_s.  a | b | c | d | e | f | g < relation.
:- link(HANDEL, ARG0).
first := [a & ARG0: day] <=> [b].
second := [a & ARG0: person] <=> [c].
third := [d] <=> [e].
"""
DAY = 'input = "[ RELS: < [ a LBL: h1 ARG0: x2 [ x SORT: day ] ] > ]"'
EITHER = 'input = "[ RELS: < [ a LBL: h1 ARG0: x2 ] > ]"'
B = '"[ RELS: < [ b LBL: h1 ARG0: x2 [ x SORT: day ] ] > ]"'
C = '"[ RELS: < [ c LBL: h1 ARG0: x2 [ x SORT: person ] ] > ]"'
OLD = '"[ RELS: < [ f LBL: h1 ] > ]"'
OLDER = '"[ RELS: < [ g LBL: h1 ] > ]"'


@pytest.fixture
def suite(tmp_path):
    (tmp_path / "g.cuf").write_text(RULES)
    return tmp_path / "s.toml"


def record(suite, text, encoding="utf-8"):
    """The suite's new text. A second recording has nothing to do, and a plain run agrees with the first."""
    suite.write_bytes(text.encode(encoding))
    result = transfer.run_suite(suite, record=True)
    after = suite.read_bytes()
    assert any(item.recorded for item in result.items) == (after != text.encode(encoding))
    assert [bool(item.problems) for item in transfer.run_suite(suite).items] == [
        bool(item.problems) for item in result.items
    ]
    assert not any(item.recorded for item in transfer.run_suite(suite, record=True).items)
    assert suite.read_bytes() == after
    return after.decode(encoding)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (DAY, f"{DAY}\nreadings = [{B}]"),
        (f"  {DAY}  # why\n\n# The next\n", f"  {DAY}  # why\n  readings = [{B}]\n\n# The next\n"),
        (f"readings=[ {OLD} ] # old\n{DAY}", f"readings=[ {B} ] # old\n{DAY}"),
        (f'{DAY}\nreadings = [{OLD}, "[b & ARG0: day]"]', f'{DAY}\nreadings = ["[b & ARG0: day]"]'),
        (f"{EITHER}\nreadings = [{C}, {OLD}]", f"{EITHER}\nreadings = [{C}, {B}]"),
        (f"{EITHER}\nreadings = [{OLD}]\nmore = true", f"{EITHER}\nreadings = [{B}]\nmore = true"),
        (
            f"{EITHER}\nreadings = [{C}]\nmore = true\nordered = true",
            f"{EITHER}\nreadings = [{B}]\nmore = true\nordered = true",
        ),
        (
            f"{EITHER}\nordered = true\nreadings = [  # two\n\t# rare\n\t{C},  # c, really\n\t{B} # b\n]",
            f"{EITHER}\nordered = true\nreadings = [  # two\n\t{B}, # b\n\t# rare\n\t{C},  # c, really\n]",
        ),
        (
            f"{DAY}\nreadings = [\n  {OLD},  # gone\n  {B},\n  # last\n]",
            f"{DAY}\nreadings = [\n  {B},\n  # gone\n  # last\n]",
        ),
        (f"{DAY}\nreadings = [{B}]\nassumed = true # hm", f"{DAY}\nreadings = [{B}]\nassumed = false # hm"),
        (f"input = {OLD}", f"input = {OLD}\nreadings = [{OLD}]\ncomplete = false"),
        (f'{DAY}\nreadings = ["[ RELS: < renamed"]', f"{DAY}\nreadings = [{B}]"),
    ],
)
def test_only_what_is_wrong_is_rewritten(suite, before, after):
    assert record(suite, f"{HEAD}[[item]]\n{before}") == f"{HEAD}[[item]]\n{after}"


def test_readings_are_written_in_the_notation_of_their_item(suite):
    (item,) = tomllib.loads(record(suite, f'{HEAD}[[item]]\ninput = "[a & ARG0: day]"'))["item"]
    assert item["readings"] == ["LISZT: [b & HANDEL: handel & ARG0: day]"]


def test_items_in_inline_tables(suite):
    text = f'item = [ # all\n  {{ {DAY} }}, # x = "]"\n  {{readings = [{OLD}], {DAY}}},\n]\n{HEAD}'
    assert record(suite, text) == text.replace(f"{DAY} }}", f"{DAY}, readings = [{B}] }}").replace(OLD, B)


def test_text_that_looks_like_an_item_is_not_taken_for_one(suite):
    title = f"title = '''\n[[item]]\nreadings = [{OLDER}]'''"
    text = f"{HEAD}{title}\n[[ 'item' ]] # ]\n# readings = []\n\"readings\" = [{OLD}]\n{DAY}"
    assert record(suite, text) == text.replace(OLD, B)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le"), ("# coding: latin-1\n", "latin-1")],
)
def test_the_file_stays_as_it_was_saved(suite, mark, encoding, line_end):
    name = "Köter" if encoding == "latin-1" else unicodedata.normalize("NFD", "Köter")
    passing = f'[[item]]\nname\xa0=\xa0"{name}"\n{DAY}\nreadings = [{B}]\r\n'
    text = f"{mark}{HEAD}{passing}[[item]]\n{EITHER}\n"
    added = f"readings = [\n  {B},\n  {C},\n]\n"

    def saved(text):
        return re.sub(r"(?<!\r)\n", line_end, text)

    assert record(suite, saved(text), encoding) == saved(text + added)


@pytest.mark.parametrize("constant", ["it's", "'''", 'a \\" \\\\ b', "a\xa0b", "犬", "a, ] b " * 30])
def test_constants_stay_text(suite, constant):
    (suite.parent / "g.cuf").write_text(":- use(mrs). :- passthrough. a | b < relation. [a] <=> [b].")
    mrs = f'[ RELS: < [ named LBL: h1 CARG: "{constant}" ] > ]'
    escaped = "".join(f"\\u{ord(letter):04x}" for letter in mrs)
    text = record(suite, f'# coding: latin-1\n{HEAD}[[item]]\ninput = "{escaped}"\n', "latin-1")
    (reading,) = tomllib.loads(text)["item"][0]["readings"]
    assert f'"{constant}"' in reading


@pytest.mark.parametrize(
    "item",
    [
        f"{DAY}\nreadings = []",
        f'{DAY}\nerror = "too many"',
        'input = "[ RELS: < [ a"',
        f"input = {B}\nreadings = [{OLD}]\nboth_ways = true",
    ],
)
def test_judgements_and_errors_are_left_and_the_rest_is_recorded(suite, item):
    text = f"{HEAD}[[item]]\n{item}\n[[item]]\n{DAY}\n"
    assert record(suite, text) == f"{text}readings = [{B}]\n"
    assert [bool(item.problems) for item in transfer.run_suite(suite).items] == [True, False]


def test_a_great_many_readings_are_cut_short(suite):
    relations = " ".join(f"[ a LBL: h{n} ARG0: x{n + 50} ]" for n in range(1, 7))
    chain = " ".join(f"h{n} qeq h{n + 1}" for n in range(1, 6))  # which tells the 64 readings apart
    (item,) = tomllib.loads(record(suite, f'{HEAD}[[item]]\ninput = "[ RELS: < {relations} > HCONS: < {chain} > ]"'))[
        "item"
    ]
    assert (len(item["readings"]), item["more"]) == (25, True)


@pytest.mark.parametrize(
    "name", ["copestake/german-english", "dorna-emele/suite", "paraphrase/suite", "verbmobil/other-papers"]
)
def test_the_examples_readings_can_be_recorded_afresh(tmp_path, name):
    shutil.copytree(EXAMPLES / name.split("/")[0], tmp_path / name.split("/")[0])
    suite = tmp_path / f"{name}.toml"
    (suite.parent / "papers.cuf").write_text(":- use(verbmobil).")  # seven runs needn't load the syntax
    original = suite.read_text(encoding="utf-8").replace('grammar = "verbmobil"', 'grammar = "papers.cuf"')
    assert record(suite, original) == original
    string = r"""(?:"{3}.*?"{3}|'{3}.*?'{3}|"[^"\n]*"|'[^'\n]*')"""
    bare = re.sub(rf"(?ms)^readings = \[(?:(?:[\s,]|#[^\n]*)*{string})++[\s,]*\]", "", original)
    assert len(bare) < len(original)
    items = tomllib.loads(record(suite, bare))["item"]
    for item, was in zip(items, tomllib.loads(original)["item"], strict=True):
        assert was.get("more") or len(item.get("readings", [])) == len(was.get("readings", []))
    assert transfer.run_suite(suite).passed


# Sentences

PARSING = 'version = 1\ngrammar = "config.tdl"\n[[item]]\n'
SLEEPS = 'sentence = "kim sleeps"'
TREE = 'tree = "(S (NP kim) (VP sleeps))"'


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (SLEEPS, f"{SLEEPS}\nparses = 1\n{TREE}"),
        (f'sentence = "{with_pps(6)}"\nparses = 3', f'sentence = "{with_pps(6)}"\nparses = 429'),
        (f'{SLEEPS}\ntree = "(S (N kim))"', f"{SLEEPS}\n{TREE}"),
        (f'{SLEEPS}\ntree = "(subject kim)"', f'{SLEEPS}\ntree = "(subject (kim kim) (sleeps sleeps))"'),
        (f"{SLEEPS}\ngrammatical = true", None),
        (f"{SLEEPS}\ngrammatical = false", None),
        (f"{SLEEPS}\nparses = 0", None),
        ('sentence = "kim sleep"', None),
        ('sentence = "kim sleep"\nparses = 1', None),
        ('sentence = "loop"', None),
    ],
)
def test_sentences_are_recorded_but_not_whether_they_are_grammatical(suite, before, after):
    write_grammar(suite.parent)
    assert record(suite, PARSING + before) == PARSING + (after or before)


def test_an_empty_mrs_asks_for_one(suite):
    write_grammar(suite.parent)
    (item,) = tomllib.loads(record(suite, f'{PARSING}{SLEEPS}\nmrs = ""'))["item"]
    assert not transfer.differences(item["mrs"], "[ RELS: < [ sleeps LBL: h1 ARG0: x2 ] [ kim LBL: h3 ARG0: x4 ] > ]")


# The file


def test_a_link_and_a_mode_stay(suite):
    suite.write_text(f"{HEAD}[[item]]\n{DAY}\n")
    suite.chmod(0o640)
    link = suite.with_name("link.toml")
    link.symlink_to(suite.name)
    transfer.run_suite(link, record=True)
    assert link.is_symlink()
    assert B in suite.read_text()
    assert stat.S_IMODE(suite.stat().st_mode) == 0o640


def test_a_failed_write_loses_nothing_and_leaves_nothing(suite, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    suite.write_text(f"{HEAD}[[item]]\n{DAY}\n")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(tfs.UsageError, match="No space left"):
        transfer.run_suite(suite, record=True)
    assert suite.read_text() == f"{HEAD}[[item]]\n{DAY}\n"
    assert sorted(os.listdir(suite.parent)) == ["g.cuf", "s.toml"]


def test_an_edit_during_the_run_is_not_overwritten(suite, monkeypatch):
    def readings_while_edited(*arguments, **options):
        suite.write_text("# edited")
        return readings(*arguments, **options)

    readings = transfer.Transfer.readings
    monkeypatch.setattr(transfer.Transfer, "readings", readings_while_edited)
    suite.write_text(f"{HEAD}[[item]]\n{DAY}\n")
    with pytest.raises(tfs.UsageError, match="was changed"):
        transfer.run_suite(suite, record=True)
    assert suite.read_text() == "# edited"


def test_read_only_and_bundled_suites_are_refused(suite):
    suite.write_text(f"{HEAD}[[item]]\n{DAY}\n")
    suite.chmod(0o444)
    with pytest.raises(tfs.UsageError, match="it is read-only"):
        transfer.run_suite(suite, record=True)
    for name in ("<bundled>/verbmobil/demo.toml", ROOT / "cuf_parser/grammars/verbmobil/demo.toml"):
        with pytest.raises(tfs.UsageError, match="comes with the toolkit"):
            transfer.run_suite(name, record=True)


def test_the_command_says_what_it_changed_and_what_it_left(command, suite):
    suite.write_text(f"{HEAD}[[item]]\n{DAY}\n[[item]]\n{DAY}\nreadings = [{OLD}]\n[[item]]\n{DAY}\nreadings = []\n")
    done = command("test", "--record", suite.name, cwd=suite.parent)
    assert done.returncode == 1
    assert done.stdout.splitlines()[:6] == [
        "recorded item 1 (s.toml:3)",
        f"  + readings: {B[1:-1]}",
        "recorded item 2 (s.toml:6)",
        f"  - readings: {OLD[1:-1]}",
        f"  + readings: {B[1:-1]}",
        "FAIL item 3 (s.toml:9)",
    ]
    assert done.stdout.endswith("0 passed, 2 recorded, 1 failed (not recorded)\n")
