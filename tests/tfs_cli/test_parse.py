"""`tfs parse`, alone and before `tfs transfer`."""

import gzip
import io
import json
import signal
import time

import pytest
from delphin import derivation, itsdb
from delphin.codecs import ace, simplemrs

from tests.tfs.chart.pocket import entry, with_pps, write_grammar
from tests.tfs_cli.samples import GOOD
from tests.tfs_cli.test_faults import ending, start

MIXED = ["kim sleeps", "kim naps", "loop", with_pps(1), "sleeps kim"]
RULES = """:- use(mrs).  relation :: ARG0: top.  kim_rel | sleeps_rel | schlafen_rel | sees_rel | near_rel < relation.
:- link(HANDEL, ARG0).  [sleeps_rel] <=> [schlafen_rel].  [kim_rel] <=> [kim_rel].
[sees_rel] <=> [sees_rel].  [near_rel] <=> [near_rel].  reject blind := [sees_rel].
"""


@pytest.fixture(scope="module")
def pocket(tmp_path_factory):
    return write_grammar(tmp_path_factory.mktemp("pocket"))


def outline_of(stream):
    """Each item's heading, and how many results it has."""
    *items, rest = stream.split("\n\n\n")
    assert rest == ""
    return [(item.split("\n")[0], item.count("\n")) for item in items]


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_pipe_gets_every_item_as_ace_writes_it(command, pocket, jobs):
    done = command("parse", pocket, "--all", "-j", jobs, input="\n".join(MIXED))
    assert outline_of(done.stdout) == [
        ("SENT: kim sleeps", 1),
        ("SKIP: kim naps", 0),
        ("SKIP: loop", 0),
        (f"SENT: {with_pps(1)}", 2),
        ("SKIP: sleeps kim", 0),
    ]
    assert [mrs.surface for mrs in ace.load(io.StringIO(done.stdout))] == ["kim sleeps", with_pps(1), with_pps(1)]
    assert derivation.from_string(done.stdout.split("\n")[1].partition(" ;  ")[2]).entity == "subject"
    unknown, limit, other = done.stderr.splitlines()
    assert unknown == "item 2 (kim naps): no parse: no word covers naps"
    assert limit.startswith("<stdin>:3: item 3: error: the rule endless")
    assert "--explain" in other
    assert done.returncode == 2


def test_a_line_break_in_a_sentence_makes_no_item(command, pocket):
    done = command("parse", pocket, "kim\nSENT: x\u2028[")
    assert (done.returncode, outline_of(done.stdout)) == (1, [("SKIP: kim SENT: x [", 0)])


@pytest.mark.parametrize("jobs", [1, 2])
def test_transfer_keeps_each_sentence_and_its_place(command, pocket, tmp_path, jobs):
    (tmp_path / "t.cuf").write_text(RULES)
    parsed = command("parse", pocket, "--all", *MIXED, "kim sleeps").stdout
    done = command("transfer", tmp_path / "t.cuf", "-j", jobs, input=parsed)
    skipped = [(f"SKIP: {sentence}", 0) for sentence in MIXED[1:]]
    assert outline_of(done.stdout) == [("SENT: kim sleeps", 1), *skipped, ("SENT: kim sleeps", 1)]
    assert [mrs.rels[1].predicate for mrs in ace.load(io.StringIO(done.stdout))] == ["schlafen"] * 2
    assert [line.partition(":")[0] for line in done.stderr.splitlines()] == ["item 4"] * 2


def test_transfer_frames_only_what_was_framed_and_only_in_its_own_notation(command, grammar_file):
    stream = f"SENT: one\n[ TOP: cut short\n{GOOD}\n\n{GOOD}SKIP: three\n"
    done = command("transfer", grammar_file, input=stream)
    assert [line[:6] for line in done.stdout.split("\n")] == [
        "SENT: ",
        "[ TOP:",
        "",
        "",
        "[ TOP:",
        "SKIP: ",
        "",
        "",
        "",
    ]
    assert len(simplemrs.loads(command("transfer", grammar_file, "--to", "simplemrs", input=stream).stdout)) == 2
    assert command("transfer", grammar_file, "--to", "avm", input=stream).stdout.startswith("item 1: one\n")


def test_people_get_a_tree_and_an_mrs(command, pocket):
    done = command("parse", pocket, "太郎 sleeps", "--to", "text")
    title, *tree = done.stdout.split("\n\n")[0].split("\n")
    assert (done.returncode, title) == (0, "item 1: 太郎 sleeps")
    assert tree == ["    S", " ┌──┴───┐", " NP     VP", " │      │", "太郎  sleeps"]
    assert len(simplemrs.decode(done.stdout.split("\n\n")[1]).rels) == 2
    assert command("parse", pocket, "太郎 sleeps", "--to", "text", env={"PYTHONIOENCODING": "ascii"}).stdout.isascii()


def test_counts_are_a_line_for_each_item(command, pocket):
    done = command("parse", pocket, "--count", with_pps(4), "kim", "loop")
    assert done.stdout.splitlines() == [f"42\t{with_pps(4)}", "0\tkim", "?\tloop"]


def test_how_many_readings_are_listed(command, pocket):
    for options, count in ([], 1), (["-n", 3], 3), (["--all"], 5):
        assert (
            len(set(command("parse", pocket, with_pps(2), "--to", "brackets", *options).stdout.splitlines())) == count
        )


def test_json_is_a_line_for_each_item(command, pocket):
    items = [json.loads(line) for line in command("parse", pocket, *MIXED, "--all", "--to", "json").stdout.splitlines()]
    assert [item["sentence"] for item in items] == MIXED
    found = [(len(item["readings"]), item["unknown_words"], bool(item["error"])) for item in items]
    assert found == [(1, [], False), (0, ["naps"], False), (0, [], True), (2, [], False), (0, [], False)]


def test_an_explanation_stays_out_of_a_pipe_s_data(command, pocket):
    piped = command("parse", pocket, "kim slepes", "--explain")
    assert (piped.stdout, piped.returncode) == ("SKIP: kim slepes\n\n\n", 1)
    assert "sleeps" in piped.stderr
    assert command("parse", pocket, "kim slepes", "--explain", "--to", "tree").stdout.strip() == piped.stderr.strip()


def test_a_node_s_sign_and_another_root(command, pocket):
    options = ["--root", "fragment", "--path", "LOCAL.NUM", "--to", "tdl"]
    numbers = [command("parse", pocket, "the dogs", "--node", node, *options).stdout.strip() for node in (3, 4)]
    assert numbers == ["pl", "sg"]


def test_a_document_has_every_tree(command, pocket):
    text = command("parse", pocket, with_pps(1), "--all", "--to", "forest", "--document").stdout
    assert [text.count(part) for part in (r"\usepackage{forest}", r"\begin{document}", r"\begin{forest}")] == [1, 1, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--to", "tre"], "did you mean tree"),
        (["--node", 2, "--to", "outline"], "can't be written as outline"),
        (["--node", 9], "has the nodes 1 to 3"),
        (["--root", "sentense"], "sentence"),
        (["--input", "a.txt"], "not both"),
        (["--count", "--to", "latex"], "--count shows no reading"),
        (["--profile", "p", "--to", "tree"], "--profile takes the results"),
    ],
)
def test_options_that_can_t_be_obeyed(command, pocket, tmp_path, options, message):
    done = command("parse", pocket, "kim sleeps", *options, cwd=tmp_path)
    assert (done.returncode, done.stdout) == (2, "")
    assert message in done.stderr


def test_yy_tokens_and_a_fault_at_its_line(command, pocket):
    tokens = '(1, 0, 1, <0:3>, 1, "kim", 0, "null") (2, 1, 2, <7:9>, 1, "sleeps", 0, "null")'
    done = command("parse", pocket, "--from", "yy", "--to", "simplemrs", input=f"\n{tokens[:38]}(2,\n{tokens}\n")
    assert simplemrs.decode(done.stdout).rels[1].cfrom == 7
    assert done.stderr.startswith("<stdin>:2:39: error: expected a YY token")


@pytest.mark.parametrize(
    ("data", "options"),
    [
        (gzip.compress("zoë sleeps\n".encode(), mtime=0), []),
        ("zoë sleeps \r\n\r\n".encode("utf-16"), []),
        ("zoe\u0308 sleeps".encode("utf-8-sig"), []),
        ("zoë sleeps\r".encode("latin-1"), ["--encoding", "latin-1"]),
    ],
)
def test_a_file_as_it_may_have_been_saved(command, pocket, tmp_path, data, options):
    (tmp_path / "in").write_bytes(data)
    done = command("parse", pocket, "--input", tmp_path / "in", "--to", "brackets", *options)
    assert (done.returncode, done.stdout) == (0, "(S (NP zoë) (VP sleeps))\n")


def test_a_byte_that_can_t_be_decoded_spoils_only_its_line(command, pocket):
    done = command("parse", pocket, input=b"zo\xeb sleeps\nkim sleeps\n")
    assert [count for _, count in outline_of(done.stdout)] == [0, 1]
    assert done.stderr.startswith("<stdin>:1:3: error: the byte 0xeb")


def test_each_fault_of_the_grammar_is_told_once(command, tmp_path):
    words = entry("clash", "clash", "np & vp") + entry("typo", "typo", "npp")
    broken = write_grammar(tmp_path, words=words, labels='l := label & [ LOCAL.CAT s & p, LABEL-NAME "L" ].')
    done = command("parse", broken, *["clash sleeps", "typo sleeps"] * 2, "kim sleeps")
    assert outline_of(done.stdout)[-1] == ("SENT: kim sleeps", 1)
    excerpts = [line.split()[0] for line in done.stderr.splitlines() if line.startswith("    ") and ":=" in line]
    assert sorted(excerpts) == ["clash", "l", "typo"]


def test_a_profile_is_written_and_serves_as_input(command, pocket, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    assert command("parse", pocket, *MIXED, "a@b\\", "--profile", first).stdout == ""
    (first / "item").write_text((first / "item").read_text().replace("4@", "40@", 1))
    command("parse", pocket, "--input", first, "--profile", second, "--all", "-j", 2)
    items = list(itsdb.TestSuite(second).processed_items())
    assert [item["i-input"] for item in items] == [*MIXED, "a@b\\"]
    found = [(item["i-id"], item["readings"], len(item.results())) for item in items]
    assert found == [(1, 1, 1), (2, 0, 0), (3, -1, 0), (40, 2, 2), (5, 0, 0), (6, 0, 0)]

    before = (second / "result").read_text()
    refused = command("parse", pocket, "kim sleeps", "--profile", second)
    assert (refused.returncode, (second / "result").read_text()) == (2, before)


def test_no_profile_is_left_if_the_input_can_t_be_read(command, pocket, tmp_path):
    done = command("parse", pocket, "--input", tmp_path / "missing", "--profile", tmp_path / "p")
    assert (done.returncode, (tmp_path / "p").exists()) == (2, False)


@pytest.mark.parametrize("jobs", [1, 2])
def test_ctrl_c_in_the_middle_of_a_long_parse(pocket, jobs):
    limits = [f"--limit={name}={10**12}" for name in ("tokens", "edges", "chart_bytes")]
    process = start("parse", pocket, "kim sleeps", with_pps(1_500), "--count", "-j", jobs, *limits)
    try:
        assert process.stdout.readline() == "1\tkim sleeps\n"
        time.sleep(1)  # to be well within the chart
        process.send_signal(signal.SIGINT)
        assert ending(process) == (130, "tfs: interrupted\n")
    finally:
        process.kill()


def test_the_shell_takes_sentences_as_they_are(command, pocket):
    lines = [
        "parse --to brackets o'neil sleeps",
        f"parse {with_pps(2)} --count",
        "parse --count 'kim sleeps' \"kim\"",
        "the dog sleeps",
        "sg & num",
    ]
    output = command("shell", pocket, input="\n".join(lines)).stdout.splitlines()
    assert output[:4] == ["(S (NP o'neil) (VP sleeps))", f"5\t{with_pps(2)}", "1\tkim sleeps", "0\tkim"]
    assert output[4] == "item 1: the dog sleeps"
    assert output[-1] == "sg"


BILINGUAL = """:- use(grammar).
relation :: ARG0: entity_s.
:- language(de).  regen_rel < relation.
word regnet := ORTH: "regnet" & CONT: LISZT: [regen_rel].
root satz := sign.
:- language(en).  rain_rel < relation.
word rains := ORTH: "rains" & CONT: LISZT: [rain_rel].
root sentence := sign.
:- transfer(de, en).  :- link(HANDEL, ARG0).
weather := [regen_rel] <=> [rain_rel].
"""


def test_one_grammar_parses_in_each_language_and_transfers(command, tmp_path):
    grammar = tmp_path / "two.cuf"
    grammar.write_text(BILINGUAL)
    parsed = command("parse", grammar, "--language", "de", "rains", "regnet").stdout
    transferred = command("transfer", grammar, input=parsed).stdout
    assert outline_of(transferred) == [("SKIP: rains", 0), ("SENT: regnet", 1)]
    assert ace.loads(transferred)[0].rels[0].predicate == "rain"

    (tmp_path / "s.toml").write_text(
        """version = 1\ngrammar = "two.cuf"\nlanguage = "de"
        [[item]]\nsentence = "regnet"
        [[item]]\nsentence = "rains"\nlanguage = "en"
        [[item]]\nsentence = "regnet"\ninput = "[regen_rel]"\nreadings = ["[rain_rel]"]
        """
    )
    assert command("test", tmp_path / "s.toml").stdout == "3 passed, 0 failed\n"


def test_what_is_made_of_aces_output_has_frames_only_on_request(command, grammar_file):
    stream = f"SKIP: none\n\nSENT: one\n{GOOD.replace('TOP', 'LTOP')}\n\n"
    assert len(simplemrs.loads(command("transfer", grammar_file, input=stream).stdout)) == 1
    framed = command("transfer", grammar_file, "--to", "ace", input=stream).stdout
    assert outline_of(framed) == [("SKIP: none", 0), ("SENT: one", 1)]
