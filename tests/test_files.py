"""Files as people save them, and the limits."""

import dataclasses
import json
import re
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

import cuf_parser
import tfs
import tfs.tdl
import transfer

FILES = {
    "g.cuf": (
        ":- use(mrs).\n% Größe\nwählen | 'grüßen' < relation.\nrelation :: CARG: "
        'string.\n:- link(HANDEL).\n[wählen & CARG: "Müller"] -> [grüßen].\n'
    ),
    "in.mrs": (
        '[ TOP: h1 RELS: < [ wählen<0:3> LBL: h1 CARG: "Müller" ] > ]\n'
        '[ TOP: h2\n  RELS: < [ wählen LBL: h2 CARG: "Müller" ] > ]\n'
    ),
    "in.cuf": '[wählen & CARG: "Müller"].\n% and again\n[wählen & CARG: "Müller"].\n',
    "g.tdl": '; Größe\nstring := *top*.\nwählen := *top* &\n  [ NAME "Müller" ].\n',
    "g.vit": "% Größe\n[L:wählen(E)] <->\n  [L:grüßen(E)].\n",
    "suite.toml": (
        "version = 1\ngrammar = 'g.cuf'\n[[item]]\ninput = '[wählen & CARG: \"Müller\"]'\nreadings = ['[grüßen]']\n"
    ),
}
SAVED = {
    "bom": lambda text: text.encode("utf-8-sig"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "no last newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "typographic quotes": lambda text: re.sub(r'"(.*?)"', r"„\1“", text).replace("'grüßen'", "‘grüßen’").encode(),
}


@pytest.mark.parametrize("saved", SAVED.values(), ids=SAVED)
def test_every_kind_of_file_reads_the_same(saved, tmp_path, command):
    for name, text in FILES.items():
        (tmp_path / name).write_bytes(saved(text))
    assert tfs.tdl.load(tmp_path / "g.tdl")["wählen"]["NAME"].type == '"Müller"'
    assert next(transfer.load(tmp_path / "g.vit").readings("[l1:wählen(i1)]")).encode("labelled") == "[l1:grüßen(i1)]"
    assert transfer.run_suite(tmp_path / "suite.toml").passed
    for name in ("in.mrs", "in.cuf"):
        done = command("transfer", "g.cuf", name, "--to", "json", cwd=tmp_path)
        assert [
            json.loads(line)["readings"][0]["mrs"]["relations"][0]["predicate"] for line in done.stdout.splitlines()
        ] == ["grüßen"] * 2


def test_old_encodings(tmp_path, command):
    path = tmp_path / "g.cuf"
    path.write_bytes("% -*- coding: euc-jp -*-\n名詞 < top.".encode("euc-jp"))
    assert "名詞" in cuf_parser.load(path).types
    path.write_bytes("a < top.\nwählen < a.".encode("latin-1"))
    assert "wählen" in cuf_parser.load(path, encoding="latin-1").types
    assert command("show", path, "wählen", "--encoding", "latin-1").returncode == 0
    with pytest.raises(tfs.GrammarError, match=r"g.cuf:2:2: error: the byte 0xe4 is not utf-8"):
        cuf_parser.load(path)
    done = command(
        "scope",
        "--count",
        input="[ RELS: < [ a LBL: h1 ] > ]\n[ RELS: < [ ä LBL: h1 ] > ]\n[ RELS: < [ a LBL: h1 ] > ]".encode("latin-1"),
    )
    assert done.stdout == "1\n1\n" and "<stdin>:2:13: error: the byte 0xe4" in done.stderr


def test_results_do_not_depend_on_the_hash_seed(command):
    inputs = Path(__file__).parent.parent / "examples/verbmobil/inputs.mrs"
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
    assert len(runs) == 1 and "telephone_rel" in runs.pop()


HEAD = ":- use(mrs). a | b | c < relation. :- link(HANDEL).\n"


def relations(count):
    return "[ RELS: < " + " ".join(f"[ a LBL: h{n} ]" for n in range(count)) + " > ]"


PAST_A_LIMIT = {
    "nesting": ("t := " + "(" * 60_000 + "top" + ")" * 60_000 + ".", "", "g.cuf:2"),
    "formula_nesting": ("t < " + "a & (b ; " * 5_000 + "c" + ")" * 5_000 + ".", "", "g.cuf:2"),
    "include_depth": (":- include('1.cuf').", "", "64.cuf:1"),
    "file_bytes": (":- include('/dev/zero').", "", "/dev/zero"),
    "steps": ("spin(X) := spin([X, X]). [a & HANDEL: spin(_)] -> [b].", "", "spin"),
    "matches": ("greedy := [a, a, a, a, a, a] -> [b].", relations(30), "greedy"),
    "rounds": ("there := [a] => [b]. back := [b] => [a].", relations(1), "there"),
    "relations": ("double := [a] => [a, a].", relations(1), "double"),
    "readings": ("v := a & HANDEL: _. v := b & HANDEL: _. [" + "v, " * 20 + "v] -> [c].", "", "g.cuf:2"),
}


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="needs ulimit -v")
@pytest.mark.parametrize("limit", PAST_A_LIMIT)
def test_past_a_limit_comes_a_refusal_that_names_it_and_the_culprit(limit, tmp_path):
    text, item, culprit = PAST_A_LIMIT[limit]
    (tmp_path / "g.cuf").write_text(HEAD + text)
    for number in range(1, 70):
        (tmp_path / f"{number}.cuf").write_text(f":- include('{number + 1}.cuf').")
    command = ["bash", "-c", 'ulimit -v 1500000; exec "$0" -m tfs_cli transfer g.cuf', sys.executable]
    done = subprocess.run(command, input=item, cwd=tmp_path, capture_output=True, text=True, timeout=120)
    assert done.returncode == 2 and f"limit {limit} =" in done.stderr and culprit in done.stderr, done.stderr[:500]


def test_the_manual_states_every_limit():
    page = (Path(__file__).parent.parent / "docs/limits.md").read_text(encoding="utf-8")
    assert all(f"| `{field.name}` | {field.default:,} |" in page for field in dataclasses.fields(tfs.Limits))
