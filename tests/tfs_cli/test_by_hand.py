"""Phrases of the last parse in terms, and statements added in the shell."""

import io
import pickle
import shutil

import pytest

import tfs
import tfs.chart
from tests.oracles.samples import chart_oracle
from tests.paths import ROOT
from tfs_cli._commands import app
from tfs_cli._phrases import LastParse
from tfs_cli._running import run
from tfs_cli._session import Session
from tfs_cli._shell.session import ShellSession
from tfs_cli._shell.statements import addition_in

FIRST = str(ROOT / "examples/first.cuf")
CATS = 'word cats := entry("cats", n, pl, cat_rel)'


@pytest.fixture
def script(monkeypatch, capsys):
    def obey(grammar, *lines):
        monkeypatch.setattr("sys.stdin", io.StringIO("\n".join(lines)))
        run(app, ["shell", str(grammar)])
        return capsys.readouterr()

    return obey


def test_a_phrase_s_number_is_its_node_s():
    session = ShellSession(Session(), FIRST)
    sentence = "The dog sees a cat near the dog"
    run(app, ["parse", FIRST, sentence], session)
    parse = next(tfs.chart.Parser(session.current).parse(sentence))
    phrases = session.phrases(FIRST)
    assert len(phrases.in_readings) == 14  # 8 words, 3 noun phrases, and a modifier, a verb phrase and a clause
    assert all(phrases.structure(number) == parse.structure_at(number) for number in range(1, 15))
    assert len(phrases.everything()) > 14


def rebuild_each_phrase(grammar_name, sentence, language, term):
    """By hand, its rule and its daughters must give what the parser found, and the sentence must have its root."""
    session = Session()
    session.note_parse(LastParse(sentence, language))
    grammar, phrases = session.grammar(grammar_name), session.phrases(grammar_name)
    core = tfs.internal.core_of(grammar)
    head = "HEAD" if grammar.notation == "cuf" else "SYNSEM.LOCAL.CAT.HEAD"
    mothers = [phrase for phrase in phrases.in_readings if phrase.daughters]
    assert len(mothers) > 4
    for phrase in mothers:
        text = term.format(phrase.tree.source.name, ", ".join(f"@{number}" for number in phrase.daughters))
        found = phrases.structure(phrase.number)[head]
        solutions = core.solve(*session.bound(grammar_name, text))
        assert any(tfs.unify(each.get(head, found), found) for each in solutions), text  # a lexical rule may have none
    root = next(session.parser(grammar_name, language).parse(sentence)).root
    assert next(core.solve(*session.bound(grammar_name, f"@1 & @{root}")))
    assert not list(core.solve(*session.bound(grammar_name, f"@{mothers[-1].number} & @{root}")))


@pytest.mark.parametrize(
    ("language", "sentence"), [("de", "Wir verlegten den Termin."), ("en", "When did we postpone the appointment?")]
)
def test_a_bundled_parse_can_be_redone_by_hand(language, sentence):
    rebuild_each_phrase("verbmobil", sentence, language, "@{} & DTRS: [{}]")


@pytest.mark.whole
def test_a_parse_of_the_erg_can_be_redone_by_hand(shared):
    rebuild_each_phrase(
        str(chart_oracle(shared).config("erg")), "Which dog did Abrams chase?", None, "@{} & [ ARGS < {} > ]"
    )


def test_the_phrases_of_a_sentence_without_a_reading(script):
    out, err = script(FIRST, "The dogs sleeps", '@"sleeps"', '@"the dogs" & @sentence', '@"dogs sleeps"', "@6")
    assert "at CAT: np clashes with s" in out
    assert "name one by its number:\n@4  V   sleeps           sleeps\n@5  VP  intransitive @4  sleeps" in err
    assert 'just the words "dogs sleeps"' in err
    assert "none is @6" in err


def test_a_phrase_needs_a_parse(script):
    assert "no parse to take phrases from" in script(FIRST, "@1").err


def test_a_lexical_rule_says_that_it_copies_nothing(script, tmp_path):
    signs = 'word so := ORTH: "so".  lexical plural := suffix("", "s") & DTRS: [_].'
    (tmp_path / "g.cuf").write_text(f":- use(grammar).  {signs}")
    assert script(tmp_path / "g.cuf", "@so", "@plural & DTRS: [@so]").err.count("copies nothing") == 1


def test_a_string_is_no_phrase(script):
    assert script(FIRST, '"see @1"').out == '"see @1"\n'


def test_a_named_phrase_outlasts_its_parse(script):
    lines = ["the dogs sleep", "let subject = @2", "a cat sleeps", "reload", "@clause & DTRS: [subject, @5]"]
    assert "pl clashes with sg\n    @clause & DTRS: [@subject, @5]" in script(FIRST, *lines).out


def test_terms_are_unified_together_with_variables_of_their_own(capsys):
    assert run(app, ["unify", FIRST, "@noun_phrase & CAT: X", "NUM: X.", "DTRS: [@a, _]", "--to", "cuf"]) == 0
    assert "CAT: np" in capsys.readouterr().out
    assert run(app, ["unify", FIRST, "--parse", "the dogs sleep", "@noun_phrase", "DTRS: [@a, @4]"]) == 1


def test_show_takes_a_phrase(capsys):
    assert run(app, ["show", FIRST, "@2", "--parse", "the dogs sleep", "--path", "NUM"]) == 0
    assert capsys.readouterr().out == "pl\n"


def test_a_phrase_keeps_its_quotation_marks_in_any_command(script):
    lines = [
        'show @"the dogs" --path NUM',
        'solve --path NUM @clause & DTRS: [@"the dogs", _]',
        'solve --path NUM -- "@2 & CAT: np"',
        'compare @"the dogs" @2',
    ]
    out, err = script(FIRST, "parse --count the dogs sleep", *lines)
    assert out.splitlines()[1:5] == ["pl", "pl", "pl", "equal"]
    assert "error" not in err


def test_words_need_no_quotation_marks_of_their_own_if_they_are_the_whole_term(capsys):
    assert run(app, ["show", FIRST, "@the dogs", "--parse", "the dogs sleep", "--path", "CAT"]) == 0
    assert capsys.readouterr().out == "np\n"


def test_forget_works_where_it_is_also_a_word(script, tmp_path):
    (tmp_path / "g.cuf").write_text(':- use(grammar).  word forget := ORTH: "forget".')
    assert "forgot a | b." in script(tmp_path / "g.cuf", "a | b", "forget").err


def test_a_statement_holds_no_reference(script):
    assert "only a term can hold an @name" in script(FIRST, "word hound := @dog").err


def test_a_sentence_asks_for_its_language(script, tmp_path):
    words = ':- language(de).  word so := ORTH: "so".  :- language(en).  word so := ORTH: "so".'
    (tmp_path / "g.cuf").write_text(f":- use(grammar).  {words}")
    assert "choose the language de or en" in script(tmp_path / "g.cuf", "so so").err


def test_a_tdl_grammar_takes_types_words_and_rules(script, tmp_path):
    (tmp_path / "g.tdl").write_text("sign := *top* & [ A *top* ].  x := *top*.  y := *top*.")
    lines = ["noun := sign & [ A x ]", "word dog := noun", "rule wrong := noun & [ A y ]", "solve --path A @dog"]
    out, err = script(tmp_path / "g.tdl", *lines, "@wrong")
    assert out == "x\n"
    assert "x clashes with y" in err
    assert "unknown entry or rule @wrong" in err


def test_an_added_word_lasts_until_it_is_forgotten(script):
    count = "parse --count the cats sleep"
    out, err = script(FIRST, count, CATS, count, "reload", count, "forget", count, "forget")
    assert [line[0] for line in out.splitlines()] == ["0", "1", "1", "0"]
    assert "no statement has been added" in err


def test_a_faulty_statement_is_refused_and_the_others_stay(script, tmp_path):
    grammar = shutil.copy(FIRST, tmp_path)
    out, err = script(grammar, CATS, "word x := catt_rel", "parse --count the cats sleep")
    assert "unknown type catt_rel" in err
    assert out.startswith("1")
    assert (tmp_path / "first.cuf").read_text() == (ROOT / "examples/first.cuf").read_text()


def test_a_grammar_pickles_with_its_additions():
    session = ShellSession(Session(), FIRST)
    session.add(addition_in(CATS, "cuf"))
    other_load = tfs.internal.core_of(session.current).under(tfs.Limits(steps=999)).grammar
    assert "cats" in pickle.loads(pickle.dumps(other_load))


@pytest.mark.parametrize(
    ("line", "notation"),
    [("[a | X]", "cuf"), ("'a < b'", "cuf"), ("a % b = c", "cuf"), ("[ A < b > ]", "tdl"), ('[ A "b := c" ]', "tdl")],
)
def test_no_term_is_taken_for_a_statement(line, notation):
    assert addition_in(line, notation) is None


def test_the_full_stop_goes_before_a_comment():
    assert addition_in("a | b % apart", "cuf").text == "a | b. % apart"


@pytest.mark.parametrize(
    ("line", "value"),
    [("NUM: sg", "⎣NUM  sg ⎦"), ("KEY:ARG0: top", "ARG0  entity_s"), ("sg; pl", "num"), ("num& sg", "sg")],
)
def test_a_term_with_a_space_in_it_is_no_sentence(script, line, value):
    output = script(FIRST, line)
    assert value in output.out
    assert not output.err


def test_a_statement_with_a_space_in_it_is_no_sentence(script):
    assert script(FIRST, "puppy_rel< dog_rel", "solve --to cuf puppy_rel & dog_rel").out == "puppy_rel.\n"


def test_a_unifier_s_path(capsys):
    run(app, ["unify", FIRST, "@the", "NUM: pl", "--path", "NUM"])
    run(app, ["unify", FIRST, "NUM: ~sg", "CAT: n", "--path", "NUM"])
    assert capsys.readouterr().out == "pl\npl\n"


def test_a_let_name_is_shown_with_any_option_and_may_have_an_at_sign(script):
    lines = ["show it --path NUM", "show @it --path NUM", "solve --path NUM @noun_phrase & DTRS: [@the, @it]"]
    assert script(FIRST, "let it = @dogs", *lines).out.endswith("\npl\npl\npl\n")


def test_a_missing_phrase_is_told_how_many_there_are(script):
    assert "has 3 phrases, and none is @0" in script(FIRST, "the dog", "@0").err  # two words and a noun phrase


def test_one_punctuation_mark_is_not_taken_for_another(script, tmp_path):
    grammar = tmp_path / "marks.cuf"
    grammar.write_text(':- use(grammar).  word stop := ORTH: "!".  word halt := ORTH: "halt".  root any := sign.')
    output = script(grammar, "parse halt !", "@ !", "@ ?", '@""')
    assert "stop" in output.out
    assert output.err.count("no phrase of the last parse has just the words") == 2


def test_a_tdl_definition_without_a_keyword_is_said_to_be_a_type(script, tmp_path):
    grammar = tmp_path / "g.tdl"
    grammar.write_text("t := *top*.")
    output = script(grammar, "u := t", "instance i := u", "i")
    assert [line.partition(" until")[0] for line in output.err.splitlines()] == ["added as a type", "added"]
    assert output.out == "u\n"  # an instance that stands alone needs no @
