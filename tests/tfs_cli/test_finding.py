"""Looking things up with `tfs show`, `tfs rules` and `tfs types`."""

import json
import re
import subprocess
import sys
from typing import NamedTuple

import pytest

from tests.tfs.chart import pocket
from tests.transfer.logon.samples import TYPES, word
from tfs_cli._actions import rules
from tfs_cli._commands import app
from tfs_cli._running import run
from tfs_cli._shell.lines import words_of

CUF = """:- use(grammar).
sign :: HEAD: head, SUBJ: list.
head = noun | verb.
% What heads a noun phrase.
noun :: CASE: case.
case = {nom, gen, acc}.
dog_rel | cat_rel < animal_rel.  animal_rel | bark_rel < relation.
stem(Orth, Rel) := ORTH: Orth & CONT: LISZT: [Rel].
common(Orth, Rel) := stem(Orth, Rel) & HEAD: CASE: ~gen.
% The canine.
word dog := common("dog", dog_rel).
word dog_days := common(["dog", "days"], dog_rel).
word cat := common("cat", cat_rel).
word bark := stem("bark", bark_rel) & HEAD: verb & SUBJ: [HEAD: noun].
word number := matching("[0-9]+", _).
lexical plural := suffix("", "s") & DTRS: [HEAD: noun].
"""
ROOT = "root any := sign.\n"
RULES = """:- use(mrs).
entity_s = day | person.  relation :: ARG0: entity_s.  a | b | c | d < relation.  a1 | a2 < a.
:- link(HANDEL, ARG0).
general := [a] -> [b].
sorted := [a1 & ARG0: day] -> [c].
other := [a2] -> [c].
conditioned := [d & ARG0: X] if [a1 & ARG0: X] -> [b].
"""
LOGON = (
    word("inu", "_inu_n_rel", "_dog_n_rel", ", INPUT.RELS < [ ARG0.NUM pl ] >")
    + word(
        "neko",
        "_neko_n_rel",
        "_cat_n_rel",
        ', INPUT.RELS < [ ARG0 #x ] >, FILTER.RELS < [ PRED "_inu_n_rel", ARG0 #x ] >',
    )
    + word("hoeru", "_hoeru_v_rel", "_bark_v_rel")
    + word("nouns", "~_n_", "_thing_n_rel")
)


class Done(NamedTuple):
    status: int
    out: str
    err: str

    def first_words(self):
        """Of the lines of a table."""
        return [line.split()[0] for line in self.out.splitlines() if re.match(r" {0,2}\S.*[^:]$", line)]


@pytest.fixture
def tfs_in(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "words.cuf").write_text(CUF + ROOT)
    (tmp_path / "rootless.cuf").write_text(CUF)
    (tmp_path / "rules.cuf").write_text(RULES)
    (tmp_path / "logon.tdl").write_text(f":begin :type.\n{TYPES}:end :type.\n:begin :instance.\n{LOGON}:end :instance.")
    many = "".join(pocket.entry(f"bank{number}", "bank", "n") for number in range(25))
    pocket.write_grammar(tmp_path / "pocket", words=many)
    return lambda *arguments: Done(run(app, list(arguments)), *capfd.readouterr())


POCKET = "pocket/config.tdl"


@pytest.mark.parametrize(
    ("grammar", "flag", "name", "found"),
    [
        ("words.cuf", "--word", "Dog", ["dog", "dog_days"]),
        ("words.cuf", "--word", "dog days", ["dog_days"]),
        ("words.cuf", "--word", "cats", ["cat"]),
        ("words.cuf", "--word", "17", ["number"]),
        ("rootless.cuf", "--word", "cat", ["cat"]),
        ("words.cuf", "--predicate", "cat", ["cat"]),
        ("words.cuf", "--predicate", "animal_rel", ["dog", "dog_days", "cat"]),
        (POCKET, "--word", "dogs", ["dog"]),
        (POCKET, "--word", "new", ["new_york"]),
        (POCKET, "--word", "太郎", ["taro"]),
        (POCKET, "--predicate", "New_York", ["new_york"]),
    ],
)
def test_entries_are_found(tfs_in, grammar, flag, name, found):
    assert tfs_in("show", grammar, flag, name).first_words() == found


@pytest.mark.parametrize(("grammar", "form"), [("words.cuf", "barks"), (POCKET, "nears")])
def test_an_affix_that_a_stem_cannot_take_finds_nothing(tfs_in, grammar, form):
    done = tfs_in("show", grammar, "--word", form)
    assert (done.status, done.out) == (2, "")
    assert f"did you mean {form[:-1]}" in done.err


@pytest.mark.parametrize("grammar", ["words.cuf", POCKET])
def test_a_form_needs_no_flag_and_names_its_rule(tfs_in, grammar):
    assert '"dog" + plural' in tfs_in("show", grammar, "dogs").out


def test_a_program_gets_no_guesses(tfs_in):
    assert tfs_in("show", POCKET, "dogs", "--to", "json")[:2] == (2, "")


def test_a_program_gets_every_entry_that_it_asks_for(tfs_in):
    assert tfs_in("show", POCKET, "--word", "bank", "--path", "LOCAL.CAT", "--to", "tdl").out.split() == ["n"] * 25


def test_a_long_list_is_cut_short(tfs_in):
    assert tfs_in("show", POCKET, "--word", "bank").out.endswith("and 5 more; --all lists them\n")
    assert len(tfs_in("show", POCKET, "--word", "bank", "--all").first_words()) == 25


@pytest.mark.parametrize(
    ("grammar", "name", "row"),
    [
        ("words.cuf", "noun", "entries:  dog, dog_days, cat\n"),  # and not the verb that selects one
        ("words.cuf", "cat_rel", "entries:  cat\n"),
        ("words.cuf", "stem", "entries:  dog, dog_days, cat, bark\n"),
        ("words.cuf", "common", "entries:  dog, dog_days, cat\n"),
        ("words.cuf", "noun", "about:    What heads a noun phrase.\n"),
        ("words.cuf", "dog", "| The canine.\n"),
        (POCKET, "unary", "extraction, endless, plural\n"),
        (POCKET, "word", "and 29 more; --all lists them\n"),
        ("words.cuf", "CASE", "introduced by noun, with the value case\n    words.cuf:5: noun :: CASE: case.\n"),
        (POCKET, "GAP", "introduced by sign, with the value list\n"),
        (POCKET, "CAT", "introduced by local, with the value cat\n"),  # which is a type too
    ],
)
def test_what_is_shown_beside_a_name(tfs_in, grammar, name, row):
    assert row in tfs_in("show", grammar, name).out


def test_data_has_no_docstring_and_no_origins(tfs_in):
    assert json.loads(tfs_in("show", "words.cuf", "dog", "--path", "HEAD", "--to", "json").out)


def test_a_cuf_type_has_the_paths_that_are_appropriate_to_it(tfs_in):
    assert "words.cuf:5" in tfs_in("show", "words.cuf", "noun", "--path", "CASE").out
    assert "HEAD has no feature CASE" in tfs_in("show", "words.cuf", "sign", "--path", "HEAD.CASE").err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "words.cuf", "--feature", "CAES"], "did you mean CASE"),
        (["show", "words.cuf", "--predicate", "dgo_rel"], "did you mean dog_rel"),
        (["show", POCKET, "--predicate", "sleeep"], "did you mean sleep"),
        (["show", "words.cuf", "noun & vreb"], "did you mean verb"),
        (["show", "words.cuf", "noun & verb"], "no common subtype"),
        (["show", "words.cuf", "--word", ""], "NAME is empty"),
        (["rules", "rules.cuf", "--predicate", " "], "--predicate is empty"),
        (["show", "words.cuf", "--word", "dog", "--path", "HAED"], "in dog, the root has no feature HAED"),
        (["show", POCKET, "glbtype12"], "tfs types --glbs"),
        (["rules", POCKET, "--predicate", "sleeep"], "did you mean sleep"),
        (["rules", "logon.tdl", "--predicate", "hoeru"], "did you mean _hoeru_v?"),
        (["show", "words.cuf", "--word", "--predicate", "dog"], "can't go together"),
        (["show", "words.cuf", "--feature", "CASE", "--to", "json"], "no structure"),
        (["types", "words.cuf", "--glbs", "--to", "dot"], "draws nothing"),
        (["rules", "logon.tdl", "--predicate", "_niko_n"], "did you mean _neko_n"),
        (["rules", "rules.cuf", "--predicate", "a11"], "did you mean a1"),
    ],
)
def test_what_is_not_found_is_an_error(tfs_in, arguments, message):
    done = tfs_in(*arguments)
    assert (done.status, done.out) == (2, "")
    assert message in done.err


@pytest.mark.parametrize(
    ("grammar", "predicate", "found"),
    [
        ("rules.cuf", "a1", ["sorted", "conditioned", "general"]),
        ("rules.cuf", "c", ["sorted", "other"]),
        ("words.cuf", "dog", ["dog", "dog_days"]),
        (POCKET, "New_York", ["new_york"]),
        ("logon.tdl", "_inu_n", ["inu", "neko", "nouns"]),
        ("logon.tdl", '"_bark_v_rel"', ["hoeru"]),
    ],
)
def test_rules_are_picked_by_a_predicate(tfs_in, grammar, predicate, found):
    assert tfs_in("rules", grammar, "--predicate", predicate).first_words() == found
    as_data = tfs_in("rules", grammar, "--predicate", predicate, "--to", "json").out
    assert [json.loads(line)["name"] for line in as_data.splitlines()] == found


def test_only_a_sort_that_says_something_is_listed(tfs_in):
    assert re.findall(r"\w+: \w+'s .*", tfs_in("rules", "rules.cuf").out) == ["left: a1's ARG0 is day"]


def test_a_logon_rule_is_listed_with_its_properties_and_conditions(tfs_in):
    listing = tfs_in("rules", "logon.tdl").out
    assert "input: _inu_n_rel(LBL h1, ARG0 x2 [NUM pl])" in listing
    assert re.search(r"input: _neko_n_rel\(LBL h1, ARG0 u2\)\s+unless: _inu_n_rel\(LBL h3, ARG0 u2\)", listing)


@pytest.mark.parametrize(
    ("parts", "lines"),
    [
        (
            'INPUT.RELS < [ PRED "~_n_", ARG0 x ] >, OUTPUT.RELS < +copy+ & [ ARG0.NUM pl ] >',
            ["[~_n_] -> [~_n_]", "output: copy of ~_n_(LBL h1, ARG0 x2 [NUM pl])"],
        ),
        (
            "INPUT.RELS < [ PRED #p ], [ PRED #q ] >, OUTPUT.RELS < [ PRED #q ] >",
            ["input: predsort(LBL h1), #1 predsort(LBL h2)", "output: #1 predsort(LBL h3)"],
        ),
        (
            'INPUT.RELS < [ PRED "a", CARG #c ] >, OUTPUT.RELS < [ PRED "b", CARG #c ] >',
            ["input: a(LBL h1, ARG0 u2, CARG #1)", "output: b(LBL h3, ARG0 u4, CARG #1)"],
        ),
    ],
)
def test_a_logon_rule_is_listed_with_what_it_hands_on(tfs_in, tmp_path, parts, lines):
    text = f":begin :type.\n{TYPES}:end :type.\n:begin :instance.\nr := plain & [ {parts} ].\n:end :instance."
    (tmp_path / "one.tdl").write_text(text)
    listing = tfs_in("rules", "one.tdl").out
    assert [line for line in lines if line not in listing] == []


def test_a_program_gets_the_sorts_too(tfs_in):
    listing = map(json.loads, tfs_in("rules", "rules.cuf", "--to", "json").out.splitlines())
    assert "left: a1's ARG0 is day" in next(rule["details"] for rule in listing if rule["name"] == "sorted")


def test_a_tdl_grammar_that_parses_lists_its_rules_but_not_its_entries(tfs_in):
    names = set(tfs_in("rules", POCKET).first_words())
    assert {"extraction", "plural"} <= names
    assert "dog" not in names


def test_a_later_declaration_has_a_comment_about_its_features(tfs_in, tmp_path):
    (tmp_path / "more.cuf").write_text(f"{CUF}% For relative pronouns.\nnoun :: ANTECEDENT: head.\n")
    of_type, of_case, of_later = (tfs_in("show", "more.cuf", name).out for name in ("noun", "CASE", "ANTECEDENT"))
    assert ("What heads" in of_type, "For relative" in of_type) == (True, False)
    assert ("What heads" in of_case, "For relative" in of_later) == (False, True)


def test_a_path_under_a_logon_output_shows_what_is_written_over_it(tfs_in):
    before, _, after = tfs_in("show", "logon.tdl", "inu", "--path", "OUTPUT.RELS[0].PRED").out.partition("writes over")
    assert "PRED is predsort" in before
    assert 'OUTPUT.RELS[0].PRED is "_dog_n_rel", from inu' in after
    for path in ["INPUT.RELS[0].PRED", "OUTPUT.RELS[0].LBL", "."]:
        assert "writes over" not in tfs_in("show", "logon.tdl", "inu", "--path", path).out


def test_namesakes_that_lack_a_path_are_passed_over(tfs_in, tmp_path):
    (tmp_path / "more.cuf").write_text(f'{CUF}word bark := common("bark", dog_rel).\n')
    done = tfs_in("show", "more.cuf", "bark", "--path", "HEAD.CASE")
    assert (done.status, done.out.count("word bark  ("), "nom ; acc" in done.out) == (0, 1, True)
    assert tfs_in("show", "more.cuf", "bark", "--path", "HEAD.CAES")[:2] == (2, "")


def test_only_a_terminal_gets_fewer_rules(tfs_in, monkeypatch):
    monkeypatch.setattr(rules, "_LISTED", 1)
    assert len(tfs_in("rules", "rules.cuf").first_words()) == 4
    monkeypatch.setattr(rules, "is_terminal", lambda _stream: True)
    assert "and 3 more" in tfs_in("rules", "rules.cuf").out
    assert len(tfs_in("rules", "rules.cuf", "--all").first_words()) == 4


def test_a_glb_type_needs_no_quotes_in_the_shell():
    assert words_of("show", "a & b &c --depth 1") == ["a & b &c", "--depth", "1"]


def test_a_spelling_needs_no_quotes_in_the_shell(tfs_in):
    lines = "show --word dog days\nshow --word dog's --all\n"
    command = [sys.executable, "-m", "tfs_cli", "shell", "words.cuf"]
    done = subprocess.run(command, input=lines, capture_output=True, text=True, check=False, timeout=60)
    assert "dog_days" in done.stdout
    assert "there is no entry spelt dog's" in done.stderr


def test_a_term_with_several_solutions_has_its_clause_and_each_solution_s_origins(tfs_in, tmp_path):
    (tmp_path / "more.cuf").write_text(f"{CUF}genitive := HEAD: CASE: gen.\neither := genitive ; SUBJ: [].\n")
    assert "either := genitive ; SUBJ: []." in tfs_in("show", "more.cuf", "either").out
    assert "HEAD.CASE is gen, from genitive" in tfs_in("show", "more.cuf", "either", "--path", "HEAD.CASE").out
    assert "solution 2" in tfs_in("show", "more.cuf", "either", "--path", "SUBJ").out
    assert tfs_in("show", "more.cuf", "either", "--to", "json")[:2] == (2, "")


def test_a_path_goes_to_a_word_if_the_type_of_its_name_lacks_it(tfs_in, tmp_path):
    (tmp_path / "more.cuf").write_text(f'{CUF}word noun := common("noun", dog_rel).\n')
    of_word = tfs_in("show", "more.cuf", "noun", "--path", "ORTH").out
    assert 'ORTH is "noun", from word noun' in of_word
    assert "type noun" not in of_word
    assert "CASE is case, from the declaration in noun" in tfs_in("show", "more.cuf", "noun", "--path", "CASE").out


def test_a_liszt_s_length_comes_from_its_rule(tfs_in):
    assert "LEFT.R is [], from general" in tfs_in("show", "rules.cuf", "general", "--path", "LEFT.R").out


def test_a_path_may_lie_only_in_what_a_logon_rule_writes(tfs_in, tmp_path):
    rule = word("plural", "_a_n_rel", "_b_n_rel", ", OUTPUT.RELS < [ ARG0.NUM pl ] >")
    (tmp_path / "more.tdl").write_text(f":begin :type.\n{TYPES}:end :type.\n:begin :instance.\n{rule}:end :instance.")
    assert "NUM is pl, from plural" in tfs_in("show", "more.tdl", "plural", "--path", "OUTPUT.RELS[0].ARG0.NUM").out
