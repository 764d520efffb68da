"""`tfs translate`, `tfs generate`, and the pipe that joins the three stages."""

import json

import pytest

from tests.tfs.chart.generating.english import CUF, in_tdl
from tests.tfs.chart.pocket import write_grammar
from tests.transfer.translation.samples import (
    AMBIGUOUS,
    ASSUMING,
    BIKE,
    BIKES,
    BILINGUAL,
    CAR,
    ENDLESS,
    extended,
    plain,
)
from tfs_cli._session import Session
from tfs_cli._shell.session import ShellSession

DRIVES = "Kim drives the car"
MIXED = [BIKE, "Kim fliegt.", "Kim fährt das Laster.", "Kim fährt das Roller.", CAR]
SEMI = """
variables:
  u.
  h < u.
  i < u : TENSE tense, NUM num.
  e < i : TENSE tense.
  x < i : NUM num.
properties:
  tense.
  past < tense.
  num.
  sg < num.
predicates:
  named : ARG0 i.
  bark : ARG0 i, ARG1 i.
"""


def mrs(verb, noun):
    relations = f"[ kim LBL: h2 ARG0: x3 ] [ {verb} LBL: h4 ARG0: e1 ARG1: x3 ARG2: x5 ] [ the LBL: h6 ARG0: x5 ]"
    return f"[ INDEX: e1 RELS: < {relations} [ {noun} LBL: h7 ARG0: x5 ] > ]"


def lines(done):
    return plain(done.stdout.split("\n")[:-1])


@pytest.fixture(scope="module")
def ambiguous(tmp_path_factory):
    return extended(tmp_path_factory.mktemp("ambiguous"), AMBIGUOUS)


def test_one_sentence_gives_just_its_translation(command):
    done = command("translate", BILINGUAL, CAR)
    assert (lines(done), done.stderr, done.returncode) == ([DRIVES], "", 0)
    done = command("translate", BILINGUAL, "--reverse", CAR)
    assert (done.stdout, done.returncode) == ("", 1)
    assert done.stderr.startswith(f"item 1 ({CAR}): no translation: no parse: no word covers fährt")


@pytest.mark.parametrize("jobs", [1, 2])
def test_each_sentence_has_its_line(command, ambiguous, jobs):
    done = command("translate", ambiguous, "-j", jobs, input="\n".join(MIXED))
    assert lines(done) == [BIKES[0], "", "Kim drives the lorry", BIKES[0], DRIVES]
    assert done.returncode == 1


def test_with_several_translations_an_empty_line_parts_the_items(command):
    assert lines(command("translate", BILINGUAL, "--all", BIKE, "Kim fliegt.", CAR)) == [*BIKES, "", "", DRIVES]


def test_the_pipe_keeps_each_place_and_agrees(command, ambiguous):
    parsed = command("parse", ambiguous, "--language", "de", "--all", *MIXED).stdout
    transferred = command("transfer", ambiguous, "--all", input=parsed).stdout
    done = command("generate", ambiguous, "--language", "en", "--all", "-j", 2, input=transferred)
    assert done.stdout == command("translate", ambiguous, "--all", "--to", "ace", *MIXED).stdout
    headings = [frame.split("\n")[0] for frame in done.stdout.split("\n\n\n")[:-1]]
    assert headings == [f"{'SKIP' if 'fliegt' in sentence else 'SENT'}: {sentence}" for sentence in MIXED]
    assert (done.stderr, done.returncode) == ("", 0)
    done = command("generate", ambiguous, "--language", "en", "--to", "text", input=transferred)
    assert lines(done) == [BIKES[0], "", "Kim drives the lorry", BIKES[0], DRIVES]


def test_a_bad_or_refused_mrs_spoils_only_its_own_line(command):
    text = "\n".join([mrs("drive", "bike"), "[ RELS: < [ kim", mrs("drive", "car")])
    done = command("generate", BILINGUAL, "--language", "en", input=text)
    assert (lines(done), done.returncode) == (["", "", DRIVES], 2)
    refused, bad, *_excerpt = done.stderr.splitlines()
    assert refused.startswith("item 1: no ")
    assert bad.startswith("<stdin>:2:")


def test_a_bad_reading_hides_no_later_one(command):
    text = f"SENT: a\n[ RELS: < [ kim\n{mrs('drive', 'bike')}\n{mrs('drive', 'car')}\n\n\n"
    done = command("generate", BILINGUAL, "--language", "en", "--explain", "--to", "json", input=text)
    record = json.loads(done.stdout)
    assert [(plain([each["text"]]), each["input"]) for each in record["realisations"]] == [([DRIVES], 3)]
    assert (record["sentence"], record["explanation"].split("\n")[0], done.returncode) == ("a", "MRS 2:", 2)
    assert record["error"].startswith("<stdin>:2:")


def test_profiles_serve_as_input(command, tmp_path):
    english = ["Kim rides the bike on Monday on Monday.", "Kim drives the car."]
    command("parse", BILINGUAL, "--language", "en", "--all", "--profile", tmp_path / "run", *english)
    with open(tmp_path / "run/result", "r+") as results:
        _first, second = results.readlines()
        results.write(second)
    done = command("generate", BILINGUAL, tmp_path / "run", "--language", "en")
    assert lines(done) == plain(english)
    done = command("translate", BILINGUAL, "-r", "--input", tmp_path / "run")
    assert lines(done) == ["Kim fährt das Rad am Montag am Montag", *plain([CAR])]


def test_an_error_in_one_candidate_is_told_and_the_next_is_tried(command, tmp_path):
    done = command("translate", extended(tmp_path, ENDLESS), "Kim fährt das Karren.", "Kim fährt das Karre.")
    assert (lines(done), done.returncode) == ([DRIVES, ""], 2)
    assert [line.partition(": error: ")[0] for line in done.stderr.splitlines()] == [
        "<arguments>:1: item 1",
        "<arguments>:2: item 2",
    ]


def test_the_limit_on_candidates(command):
    done = command("translate", BILINGUAL, BIKE, "--limit", "candidates=1", "--explain")
    assert (done.stdout, done.returncode) == ("", 2)
    assert "generation failed for parse 1, reading 1" in done.stderr
    assert "--limit candidates=N" in done.stderr
    cause, limit = command("translate", BILINGUAL, BIKE, "--limit", "candidates=1").stderr.splitlines()
    assert ("no translation: no sentence" in cause, "limit candidates" in limit) == (True, True)


def test_explain_tells_of_candidates_before_and_after(command):
    done = command("translate", BILINGUAL, "--explain", "--all", BIKE, CAR)
    bike, car = done.stderr.split("item 2, translation 1:")
    assert "refused before it:\n  parse 1, reading 1:" in bike
    assert "refused after the last translation:\n  parse 1, reading 2:" in car
    assert lines(done) == [*BIKES, "", DRIVES]


@pytest.mark.parametrize(
    ("answer", "expected", "is_assumed"), [("y", BIKES[:1], False), ("n", [], False), ("", BIKES[:1], True)]
)
def test_ask(command, tmp_path, answer, expected, is_assumed):
    done = command("translate", extended(tmp_path, ASSUMING), "Kim fährt das Mofa.", "--ask", input=f"{answer}\n")
    relations, question, *notes = done.stderr.splitlines()
    assert ("mofa_rel" in relations, question.startswith("moped assumes that")) == (True, True)
    assert (lines(done), any("assumed:" in note for note in notes)) == (expected, is_assumed)


@pytest.mark.parametrize("notation", ["tdl", "cuf"])
def test_indexed_mrs_is_written_by_the_grammars_own_semi(command, tmp_path, notation):
    if notation == "tdl":
        grammar = in_tdl(tmp_path, files={"semi.smi": SEMI}).name
    else:
        grammar = tmp_path / "english.cuf"
        grammar.write_text(f"{CUF}:- include('semi.smi').", encoding="utf-8")
        (tmp_path / "semi.smi").write_text(SEMI, encoding="utf-8")
    parsed = command("parse", grammar, "Kim barked", "--to", "indexedmrs")
    assert (":bark" in parsed.stdout, parsed.stderr) == (True, "")
    assert lines(command("generate", grammar, input=parsed.stdout)) == ["Kim barked"]
    assert ":bark" in command("generate", grammar, "--to", "indexedmrs", input=parsed.stdout).stdout


def test_json_and_trees(command):
    (found,) = json.loads(command("translate", BILINGUAL, BIKE, "--to", "json").stdout)["translations"]
    assert plain([found["text"]]) == BIKES[:1]
    assert "ride" in found["reading"]["rules"]
    assert ('"Rad"' in found["parse"]["derivation"], '"bike"' in found["realisation"]["derivation"]) == (True, True)
    done = command("translate", BILINGUAL, CAR, "--to", "brackets")
    assert done.stdout == "(S (NP Kim) (VP (V drives) (NP (Det the) (N car))))\n"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["translate", BILINGUAL, CAR, "--input", "a.txt"], "not both"),
        (["translate", BILINGUAL, CAR, "--ask", "-j", 2], "--ask needs the terminal"),
        (["translate", BILINGUAL, CAR, "--context", "nonesuch"], "nonesuch"),
        (["translate", BILINGUAL, CAR, "--vpm", "none.vpm"], "can't read none.vpm"),
        (["translate", BILINGUAL, CAR, "--target-root", "sentense"], "did you mean sentence"),
        (["generate", BILINGUAL], "choose the language de or en"),
    ],
)
def test_a_wrong_option_is_told_before_any_input_is_read(command, arguments, message):
    done = command(*arguments)
    assert (done.stdout, done.returncode, message in done.stderr) == ("", 2, True)


def test_the_shell(command):
    script = f"translate {BIKE} --all\ntranslate -r Kim drives the car\ngenerate --language en {mrs('drive', 'car')}\n"
    assert lines(command("shell", BILINGUAL, input=script)) == [*BIKES, *plain([CAR]), DRIVES]


def test_the_shell_follows_a_target_grammar_too(tmp_path):
    target = extended(tmp_path, "")
    session = ShellSession(Session(), str(BILINGUAL))
    before = session.generator(str(target), "en")
    assert session.generator(str(target), "en") is before
    extended(tmp_path, ':- language(en).  word motor := entry("motor", n, car, car_rel).')
    session.reload_if_changed()
    assert len(list(session.generator(str(target), "en").generate(mrs("drive", "car")))) == 2


def test_a_grammar_for_parsing_is_not_taken_for_transfer_rules(command, tmp_path):
    done = command("translate", write_grammar(tmp_path), "kim sleeps")
    assert (done.stderr.count("error:"), "no transfer rules" in done.stderr, done.returncode) == (1, True, 2)
