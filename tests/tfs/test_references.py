"""`@name` in a term."""

import pytest

import cuf_parser
import tfs
import tfs.chart
import tfs.tdl
from tests.paths import ROOT

CUF = """:- use(grammar).
sign :: CAT: cat, ARGS: list.  cat = {n, v, p}.  fish_rel | bare_rel < relation.
word fish := ORTH: "fish" & CAT: n & ARGS: [] & CONT: LISZT: [fish_rel].
word fish := ORTH: "fish" & CAT: v & ARGS: [1].
word can := ORTH: "can" & CAT: v & ARGS: [2].
rule joined := ARGS: append(A, B) & DTRS: [ARGS: A, ARGS: B].
rule bare := CAT: p & CONT: (C & LISZT: [bare_rel]) & DTRS: [CAT: n & CONT: C].
root verbal := CAT: v & punctuated("", ".").
:- language(de).  word so := ORTH: "so" & CAT: n.
:- language(en).  word so := ORTH: "so" & CAT: p.  word 'all right' := ORTH: ["all", "right"].
"""
TDL = """t := *top* & [ A *top*, B *top* ].  x := *top*.  y := *top*.  @odd := *top*.
:begin :instance.  tied := t & [ A #1, B #1 ].  x := t & [ A x ].  odd := t.  :end :instance.
"""


@pytest.fixture(scope="module")
def g():
    return cuf_parser.loads(CUF)


def test_a_name_alone_is_the_statement(g):
    assert g.term("@can") == g.instance("can")
    assert g.term("@joined") == g.instance("joined")  # its goal waits


def test_statements_of_one_name_are_alternatives(g):
    assert [each["CAT"].type for each in g.solve("@fish")] == ["n", "v"]
    assert g.term("@fish & @verbal")["ARGS"] == g.term("[1]")


def test_a_language_chooses_among_them(g):
    assert [g.term(f"@{language}:so")["CAT"].type for language in ("de", "en")] == ["n", "p"]


def test_a_waiting_goal_is_solved_once_the_daughters_are_there(g):
    assert g.term("@joined & DTRS: [@can, @fish & @verbal]")["ARGS"] == g.term("[2, 1]")
    with pytest.raises(tfs.UnificationError):
        g.term("@joined & DTRS: [@can, @can] & ARGS: [2, 1]")


def test_a_daughter_s_relations_do_not_clash_with_its_mother_s(g):
    assert g.term("@bare & DTRS: [@fish]")["CONT.LISZT"] == g.term("[bare_rel]")


def test_a_clash_points_at_the_name(g):
    with pytest.raises(tfs.UnificationError) as raised:
        g.term("@bare & DTRS: [@can]")
    (clash,) = raised.value.clashes
    assert (clash.path, clash.left, clash.right, clash.place.column) == ("DTRS[0].CAT", "n", "v", 16)


@pytest.mark.parametrize(
    ("term", "message"),
    [
        ("@fsh", "did you mean @fish"),
        ("@alright", "did you mean @'all right'"),
        ("@cat", "needs no @"),
        ("~@can", "negated"),
        ("@", "a name"),
        ("@fr:can", "write de or en"),
        ("@de:'all right'", "the language de has no @'all right'"),
    ],
)
def test_bad_references(g, term, message):
    with pytest.raises(tfs.GrammarError, match=message):
        g.term(term)


def test_files_have_no_references():
    with pytest.raises(tfs.GrammarError, match="unexpected character @"):
        cuf_parser.loads(CUF + "other := @can.")
    with pytest.raises(tfs.GrammarError, match="undefined type @tied"):
        tfs.tdl.loads(TDL + "other := @tied.")


def test_in_tdl_each_use_is_a_copy_of_the_instance():
    g = tfs.tdl.loads(TDL)
    assert g.term("[ A @Tied & @x, B @tied ]") == g.term("[ A [ A #1 & x, B #1 ], B [ A #2, B #2 ] ]")
    with pytest.raises(tfs.UnificationError, match="at A: x clashes with y"):
        g.term("@tied & @x & [ B y ]")


def test_python_puts_a_phrase_into_a_daughter():
    first = cuf_parser.load(ROOT / "examples/first.cuf")
    parse = next(tfs.chart.Parser(first).parse("The dogs sleep"))
    assert first.structure({"": "@clause", "DTRS[0]": parse.structure_at(2)})["DTRS[1].NUM"].type == "pl"


def test_a_tdl_type_keeps_its_name():
    assert tfs.tdl.loads(TDL).term("@odd").type == "@odd"


def test_a_forgotten_at_sign_is_pointed_out(g):
    with pytest.raises(tfs.GrammarError, match="write @can"):
        g.term("@joined & DTRS: [can, _]")
    with pytest.raises(tfs.GrammarError, match="write @tied"):
        tfs.tdl.loads(TDL).term("[ A tied ]")
