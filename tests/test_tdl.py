import pickle

import pytest

import tfs
import tfs.tdl
import transfer

TYPES = r'''
#| a block comment, with := and . in it |#
%(letter-set (!c bdf\)))
list := *top*.  null := list.  cons := list & [ FIRST *top*, REST list ].
diff-list := *top* & [ LIST list, LAST list ].
string := *top*.  word := string.
bool :< *top*.  + := bool.  - := bool.
sign := *top* & """A docstring, with "quotes".""" [ AUX bool, INV bool, ARGS list, FORM string ].
aux := sign & [ AUX + ].
inverted := sign & [ INV + ].
same := sign & [ AUX #1, INV #1 ].
same :+ [ FORM #1 & 'sym, ARGS < [ FORM #1 ] > ] """Its tags are its own.""".
question := aux & inverted & [ ARGS < > ].
wish := aux & inverted & [ FORM ^ma(y|n)$ ].
gone := sign & [ AUX - ].  gone :+ [ INV - ].  gone := sign.
:begin :instance :status lex-entry.
Can := aux & [ FORM "can" ].
aux := %suffix (!c !c!cs) (* s) sign & [ AUX - ].
:end :instance.
'''


@pytest.fixture(scope="module")
def g():
    return tfs.tdl.loads(TYPES)


def test_features_infer_types_and_bring_constraints(g):
    assert g.term("[ first *TOP* ]") == g["cons"] == g.term("CONS") and g["sign"].node_count == 5
    assert g["gone"] == g.term("gone & [ AUX bool, INV bool ]")
    assert (
        g["same"].shares("AUX", "INV")
        and g["same"].shares("FORM", "ARGS[0].FORM")
        and not g["same"].shares("AUX", "FORM")
    )


def test_a_glb_has_its_supertypes_constraints_and_their_names(g):
    both = g["aux"] & g["inverted"]
    assert both.type == "aux & inverted" and both == g.term("aux & inverted & [ AUX +, INV + ]")
    assert tfs.generalize(g["question"], g["wish"]) == both and g.types.join('"a"', '"b"') == "string"


def test_lists_strings_and_sharing(g):
    assert g.term("< +, ... >")["REST"].type == "list" and g.term("< + . < - > >") == g.term("< +, - >")
    assert g.term("<! + !>") == g.term("[ LIST < + . #t >, LAST #t ]") and g.term("<! !>").shares("LIST", "LAST")
    assert g.term('< #x & "s", #x >').node_count == g.term('< "s", "s" >').node_count - 1
    assert tfs.unify(g.term('"s"'), g["word"]) is None and tfs.unify(g.term('"s"'), g["sign"]) is None


def test_instances(g):
    assert g["can"] == g.instance("CAN") == g.term('aux & [ FORM "can" ]')
    assert (g["aux"]["AUX"].type, g.instance("aux")["AUX"].type) == ("+", "-")
    with pytest.raises(tfs.GrammarError, match="undefined type can"):
        g.term("can")


@pytest.mark.parametrize(
    "term",
    [
        "same",
        "wish",
        "aux & inverted",
        r'< "a \"b\" \\", < >, < ... >, <! #x, #x !> . #t >',
        "< #l & < + >, - . #l >",
        '"line\nbreak"',
        "< " + ", ".join(["+"] * 5_000) + " >",
        "[ REST " * 5_000 + "null" + " ]" * 5_000,
    ],
    ids=lambda term: term[:20],
)
def test_what_is_written_reads_back_equal(g, term):
    a = g.term(term)
    assert g.term(tfs.render(a, "tdl")) == g.from_json(tfs.render(a, "json")) == pickle.loads(pickle.dumps(a)) == a


def test_a_cycle_fails(g):
    a, b = g.term("< #x, #x >"), g.term("< #y, < #y > >")
    assert tfs.unify(a, b) is None
    with pytest.raises(tfs.UnificationError, match=r"at \[0\]: a cycle"):
        a & b


def test_all_faults_come_in_one_run():
    text = (
        "sign := *top* & [ A sgin ].\nb := c.\nc := b.\nd := *top* & [ A "
        "*top* ].\ne := *top* & [ B [ C *top* ] ].\nf :+ sign.\ng := < >."
    )
    with pytest.raises(tfs.GrammarError) as caught:
        tfs.tdl.loads(text)
    found = {d.line: f"{d.message} {d.hint}" for d in caught.value.diagnostics}
    wanted = {
        1: "did you mean sign",
        3: "cycle",
        4: "introduced by several",
        5: "feature C",
        6: "never defined",
        7: "null",
    }
    assert found.keys() == wanted.keys() and all(words in found[line] for line, words in wanted.items())
    with pytest.raises(tfs.GrammarError) as caught:
        tfs.tdl.loads('a := *top*\nb := a & [ F a .\nc := b.\nd := a & "open.')
    assert [d.line for d in caught.value.diagnostics] == [2, 2, 4]


def test_constraints_that_cannot_be_satisfied(tmp_path):
    (tmp_path / "g.tdl").write_text(TYPES + "odd := aux & [ AUX - ].\nodder := odd.\nloop := *top* & [ AGAIN loop ].")
    errors = [each for each in transfer.check(tmp_path / "g.tdl") if each.severity == "error"]
    assert [each.excerpt.split()[0] for each in errors] == ["odd", "loop"]
    assert "at AUX" in errors[0].message and "needs itself" in errors[1].message


def test_a_long_computation_hits_a_limit():
    text = "go := *top* & [ NEXT *top* ].  on := *top*.  run := go & on & [ NEXT on ]."
    grammar = tfs.tdl.loads(text, limits=tfs.Limits(steps=50))
    chain = grammar.term("go & [ NEXT " * 200 + "go" + " ]" * 200)
    with pytest.raises(tfs.LimitError, match="run"):
        chain & grammar["on"]


def test_an_ace_configuration(tmp_path):
    (tmp_path / "ace").mkdir()
    (tmp_path / "ace/config.tdl").write_text(
        ';; x\ngrammar-top := "../top.tdl".\nempty := .\ntable := ../a.tab.\nroots := a\n b.\n'
        ':begin :config.\n:include "more".\n:end :config.\n:begin :instance.\nroot := pair.\n:end :instance.\n'
    )
    (tmp_path / "ace/more.tdl").write_text("top-type := any. cons-type := pair. null-type := nil. list-type := seq.")
    (tmp_path / "top.tdl").write_text(':begin :type.\n:include "types".\n:end :type.')
    (tmp_path / "types.tdl").write_text("seq := any. nil := seq. pair := seq & [ FIRST any, REST seq ].")
    grammar = tfs.tdl.load(tmp_path / "ace/config.tdl")
    assert grammar.term("< any >") == grammar.term("pair & [ REST nil ]") and grammar["root"] == grammar["pair"]


def test_a_stale_damaged_or_unwritable_cache_changes_nothing(tmp_path, monkeypatch):
    cache, top, part = tmp_path / "cache", tmp_path / "top.tdl", tmp_path / "part.tdl"
    monkeypatch.setenv("TFS_CACHE_DIR", str(cache))
    top.write_text(TYPES + f';{"x" * 100_000}\n:include "part".')
    for value, damage in [
        ("+", None),
        ("+", None),
        ("-", None),
        ("-", lambda data: data[:-9]),
        ("-", lambda data: data.replace(b"AUX", b"INV")),
    ]:
        part.write_text(f"last := sign & [ AUX {value} ].")
        for entry in cache.glob("tdl-*") if damage else ():
            entry.write_bytes(damage(entry.read_bytes()))
        assert tfs.tdl.load(top)["last"]["AUX"].type == value
        assert len(list(cache.glob("tdl-*"))) == 1
    monkeypatch.setenv("TFS_CACHE_DIR", str(part / "impossible"))
    assert tfs.tdl.load(top)["last"]["AUX"].type == "-"


@pytest.mark.parametrize("name", ["x\ud800", "x\0"])
@pytest.mark.parametrize("text", ['grammar-top := "{}".', ':include "{}".'])
def test_a_name_that_no_file_can_have_is_an_error(text, name):
    with pytest.raises(tfs.GrammarError):
        tfs.tdl.loads(text.format(name))
