"""An editor's diagnostics, which come of checking only some statements, are those of a cold `tfs check`.

A grammar goes through a long row of random edits. Most break it, and are soon undone, as in real work. Those that leave
it without errors stay, so that what has been cleared keeps changing.
"""

import os
import random
import re
import shutil

import pytest

import transfer
from hierarchies.internal import Signature
from tests.paths import EXAMPLES, ROOT
from transfer.internal.editing import Workspace

EDITS = int(os.environ.get("EDITS", "40"))
SEED = os.environ.get("SEED", "")

TABLES = {
    "main.cuf": """\
:- use(grammar).
:- include('types.cuf').
:- include('words.cuf').
:- include('rules.cuf').
""",
    "types.cuf": """\
sign :: NUM: num.
num = {sg, pl}.
entity_s = animal_s | thing_s.
noun_rel < relation.
noun_rel :: INST: entity_s.
noun(Orth, Rel) := ORTH: Orth & NUM: sg & CONT: (INDEX: X & LISZT: [Rel & INST: X]).
animal := INST: animal_s.
root any := sign.
""",
    "words.cuf": """\
:- template(pair(de, en, [sort])).
    :- language(de).
    ${de}_rel < noun_rel.
    word $de := noun("$de", ${de}_rel).
    :- language(en).
    ${en}_rel < noun_rel.
    word $en := noun("$en", ${en}_rel).
    :- transfer(de, en).
    $de := [${de}_rel & INST: ${sort=entity_s}] <=> [${en}_rel].
:- end.
pair(tisch, desk, thing_s).
:- table('nouns.csv').
    pair($de, $en, ${sort=_}).
:- end.
:- language(en).
lexical plural := suffix("", "s") & DTRS: [NUM: sg] & NUM: pl.
irregular plural := ["mouse", "mice"].
word hound := noun("hound", dog_rel) & NUM: sg.
word mice := ORTH: "mice" & NUM: pl & CONT: LISZT: [mouse_rel & animal].
""",
    "nouns.csv": "de, en, sort\nhund, dog, animal_s\nmaus, mouse, animal_s\nhaus, house\n",
    "rules.cuf": """\
:- transfer(de, en).
:- link(HANDEL, INST).
pest := [maus_rel & animal, haus_rel] <=> [mouse_rel].
[haus_rel & INST: thing_s] -> [desk_rel].
[hund_rel & INST: X] if [tisch_rel & INST: X] -> [mouse_rel].
""",
}


def lines_edited(text, chance):
    lines = text.split("\n")
    here, there = chance.randrange(len(lines)), chance.randrange(len(lines))
    match chance.choice(["delete", "copy", "copy renamed", "move", "blank"]):
        case "delete":
            del lines[here]
        case "copy":
            lines.insert(here, lines[here])
        case "copy renamed":
            lines.insert(here, re.sub(r"(\w+)\s*:=", r"\1_again :=", lines[here]))
        case "move":
            lines.insert(there, lines.pop(here))
        case "blank":
            lines.insert(here, "")
    return "\n".join(lines)


def words_edited(text, chance):
    code = re.sub("%.*", lambda comment: " " * len(comment[0]), text)
    words = list(re.finditer(r"\w+", code))
    if not words:
        return text + "\n"
    word = chance.choice(words)
    alike = [each[0] for each in words if (each[0][0].isupper(), each[0][-2:]) == (word[0][0].isupper(), word[0][-2:])]
    other = chance.choice(alike if chance.random() < 0.6 else [each[0] for each in words])
    new = chance.choice([other, other, f"({word[0]} & {other})", f"({word[0]} & Once)", word[0][:-1], word[0] + " ("])
    return text[: word.start()] + new + text[word.end() :]


def go_through_edits(root, files, edits):
    """The editor's texts are also written to disk, for the cold check. Returns the kinds of results that came up."""
    chance = random.Random(root.name + SEED)
    drafts = {str(file): file.read_text(encoding="utf-8") for file in files}
    workspace = Workspace(preferred=[str(root)])
    workspace.update(drafts)
    grammar = workspace.grammar_of(str(files[0]))
    sound = drafts
    results = set()
    for _ in range(edits):
        if grammar.latest.has_errors and chance.random() < 0.85:
            drafts = sound
        if drafts is not sound or chance.random() < 0.9:
            path = chance.choice(list(drafts))
            drafts = drafts | {path: chance.choice([lines_edited, words_edited])(drafts[path], chance)}
        for file in files:
            file.write_text(drafts[str(file)], encoding="utf-8")

        workspace.update(drafts, hasty=True)
        if workspace.is_provisional:
            workspace.update(drafts)
        cold = transfer.check(root)
        assert list(map(str, grammar.latest.diagnostics)) == list(map(str, cold))
        results.add(min((each.severity for each in cold), default="clean"))
        if not grammar.latest.has_errors:
            sound = drafts
    return results


@pytest.mark.slow
@pytest.mark.parametrize(
    "names",
    [
        ["bilingual.cuf"],
        ["hpsg.cuf"],
        ["copestake/english-spanish.cuf", "copestake/signature.cuf"],
        ["dorna-emele/rules.vit", "dorna-emele/sorts.cuf"],
    ],
    ids=lambda names: names[0],
)
def test_an_example(tmp_path, names):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    files = [tmp_path / name for name in names]
    assert {"error"} < go_through_edits(files[0], files, EDITS)


@pytest.mark.slow
def test_tables_templates_and_lexical_rules(tmp_path):
    for name, text in TABLES.items():
        (tmp_path / name).write_text(text)
    assert transfer.check(tmp_path / "main.cuf") == []
    files = [tmp_path / name for name in TABLES if name != "main.cuf"]
    assert {"error", "warning"} <= go_through_edits(tmp_path / "main.cuf", files, 3 * EDITS)


@pytest.mark.whole
def test_the_bundled_grammar(tmp_path):
    shutil.copytree(ROOT / "cuf_parser/grammars", tmp_path, dirs_exist_ok=True)
    names = ["nouns.cuf", "verbs.cuf", "syntax/german_clauses.cuf", "syntax/english_nouns.cuf", "lexicon/nouns.tsv"]
    files = [tmp_path / "verbmobil" / name for name in names]
    assert "error" in go_through_edits(tmp_path / "verbmobil.cuf", files, EDITS // 2)


def test_an_edit_to_one_rule_compiles_few_others(tmp_path):
    path = str(tmp_path / "g.cuf")
    text = (EXAMPLES / "bilingual.cuf").read_text(encoding="utf-8")
    workspace = Workspace()
    workspace.update({path: text})
    workspace.update({path: text.replace("[mai_rel] <=>", "[mai_rel & ARG0: Once] <=>")})
    latest = workspace.grammar_of(path).latest
    assert [each.message for each in latest.diagnostics] == ["the variable Once is used only once"]
    assert [rule.name for rule in latest.core.rules] == ["same", "mai"]  # the first rule is always compiled


WITH_TEMPLATE = """\
:- use(grammar).
:- template(pair(one, other)).
    $one | $other < sign.
:- end.
pair(noun, verb).
named(Orth) := ORTH: Orth.
root any := sign.
word dog := named("dog") & noun.
"""


@pytest.mark.parametrize(
    ("old", "new", "is_kept"),
    [("& noun", "& noun & verb", True), ("& noun", "& nuon", True), ("pair(noun", "\npair(noun", False)],
)
def test_the_signature_is_built_again_only_if_a_line_that_it_cites_has_moved(tmp_path, monkeypatch, old, new, is_kept):
    file = tmp_path / "g.cuf"
    workspace = Workspace()
    workspace.update({str(file): WITH_TEMPLATE})
    built = []
    build = Signature.__init__
    monkeypatch.setattr(Signature, "__init__", lambda *arguments: built.append(build(*arguments)))
    file.write_text(WITH_TEMPLATE.replace(old, new))
    workspace.update({str(file): file.read_text()})
    assert bool(built) != is_kept
    assert list(map(str, workspace.grammar_of(str(file)).latest.diagnostics)) == list(map(str, transfer.check(file)))
