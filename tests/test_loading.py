import pickle
import subprocess
import sys

import pytest

import cuf_parser
import tfs
import transfer


def errors(text, load=cuf_parser.loads):
    with pytest.raises(tfs.GrammarError) as caught:
        load(text)
    return pickle.loads(pickle.dumps(caught.value)).diagnostics


def test_all_errors_come_in_one_run_each_with_its_line():
    text = (
        "head = noun | verb\ncase = {nom, acc}.\nnoun :: CASE: case.\n"
        "x := nuon & CAES: nom.\n:- include('gone.cuf').\ny = = z.\nodd < noun & verb."
    )
    found = errors(text.replace(":- include('gone.cuf').", ":- inclde(x)."))
    assert [(d.line, d.column) for d in found] == [(2, 1), (4, 6), (4, 13), (5, 1), (6, 5), (7, 1)]
    assert [d.hint for d in found[1:4]] == ["did you mean noun?", "did you mean CASE?", "did you mean include?"]
    assert "full stop" in found[0].message and all(d.excerpt for d in found)
    assert [d.line for d in errors(text)] == [2, 5, 6, 7]  # the missing file may have declared the unknown names


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("a < b", "full stop"),
        ("a < b. /* open", "never closed"),
        ('a = {"open}.', "not closed"),
        ("a – b.", "en dash"),
        ("3sg < agr.", "starts with a digit"),
        ("Noun < head.", "is quoted"),
        ("a :: F: b.\nt := G: b.", "unknown feature G"),
        ("a < b.\na := b.", "already a type"),
        ("f(A) := A.\ng := f(top, top).", "takes 1 arguments"),
        ("f(list) -> list.\nf(3) := [].", "argument 1"),
        ("f(list) -> list.", "no clauses"),
        ("a | b.\nt := a & b.", "nothing satisfies t"),
        ("f(A) := A.\ng := ~f(top).", "can't be negated"),
        ("t :: A: top. string < t.", "string is empty"),
        ("top < a. top < ~a.", "contradict"),
        (":- use(mrs).\nidom [relation] => [].", "did you mean idiom"),
        (":- use(mrs).\nidiom [relation] <=> [].", "=>"),
        (":- use(mrs).\n[relation, sort(X, top)] -> [].", "belongs in a condition"),
        (":- use(mrs).\n[relation] if [sort(X, handel)] -> [].", "nothing binds the variable X"),
        (":- use(mrs).\n[relation | _] -> [].", "no end"),
        (":- use(mrs).\n:- link(HANDLE).", "did you mean HANDEL"),
        (
            (
                ":- use(mrs).\n:- language(de). a < relation.\n"
                ":- language(en). b < relation.\n:- transfer(de, en).\n[b] -> [b]."
            ),
            "b is a type of en",
        ),
        (
            ":- use(mrs).\nrelation :: N: top.\nbilink same := [N: X] <=> [N: X].\nr := [N: 1] <=> [N: 2].",
            "rule r clashes with the bilink same",
        ),
        ("a < b.\n[a] -> [b].", "use(mrs)"),
    ],
)
def test_a_fault_is_named(text, says):
    assert says in "\n".join(map(str, errors(text, transfer.loads)))


def test_the_papers_ellipses():
    types = cuf_parser.loads(
        "a = b | c | ...\nd = e | f ..\n(...)\ng = h ; i ; ... .\nj = k | l ... .\nm = {n, ...}."
    ).types
    assert all(types.meet(parent, f"~{x} & ~{y}") for parent, x, y in ("abc", "def", "ghi", "jkl", "mnn"))
    assert types.meet("b", "c") is None and types.meet("h", "i")


def test_includes_are_relative_and_read_once(tmp_path):
    (tmp_path / "sub").mkdir()
    (tmp_path / "main.cuf").write_text(":- include('sub/a.cuf'). :- include('sub/a.cuf').")
    (tmp_path / "sub/a.cuf").write_text("one := t. :- include('b.cuf').")
    (tmp_path / "sub/b.cuf").write_text("t < u. :- include('../main.cuf').")
    assert len(list(cuf_parser.load(tmp_path / "main.cuf").solve("one"))) == 1


WARNINGS = [
    (
        (
            "rel = quant_rel | coordination_rel | ...\nnonref = "
            "quant_rel | coord_rel.\nnonref < rel.\ncoord_rel = or | but."
        ),
        "coordination_rel and coord_rel",
    ),
    ("head = nominal | verbal.\nnomnal :: CASE: case.", "nomnal and nominal"),
    ("a_rel | b_rel | c_rel < relation.\nd_rel :: ROLE: top.", "d_rel has no parent"),
    ("noun, verb < head.\nodd := noun & verb.", "both noun and verb"),
    ("t :: A: top, B: top.\nsame := A: Left & B: Lefd.", "Lefd is used only once"),
    ("t < top.\n[t] -> [].", "t, in a liszt"),
    ("a < relation.\nr := [] -> [a].", "r can never fire"),
    ("a | b < relation.\nr := [a & HANDEL: H] if [b & HANDEL: H] unless [b] -> [].", "r can never fire"),
    ("a < relation. x | y < handel.\nr := [a & HANDEL: (H & x)] if [sort(H, y)] -> [].", "contradicts its liszt"),
    (
        "a | b < relation.\nr := [a & HANDEL: H] <=> [b & HANDEL: H].\ns := [a & HANDEL: G] -> [b & HANDEL: G].",
        "s repeats r",
    ),
    ("a | b < relation.\npartial p := [a] <=> [b].", "combines with no other"),
    (":- language(de). a < relation. :- language(en). b < relation. :- transfer(de, eng).", "the language eng"),
    ("t :: NUM: top. :- drop(NUMM).", "NUMM is no feature"),
    ("alone.", "everything is a alone"),
]


@pytest.mark.parametrize(("text", "says"), WARNINGS)
def test_warnings(text, says, tmp_path):
    (tmp_path / "g.cuf").write_text(":- use(mrs).\n" * ("[" in text or "relation" in text) + text)
    found = transfer.check(tmp_path / "g.cuf")
    assert any(says in each.message for each in found), found
    assert all(each.severity == "warning" and each.line and each.column for each in found)


def test_cross_classification_is_no_accident(tmp_path):
    (tmp_path / "g.cuf").write_text(
        "prep = in | on. prep = dir | nondir. vform = {fin}. pform = {to}.\ninto := in & dir."
    )
    assert transfer.check(tmp_path / "g.cuf") == []


def test_the_parse_tables_are_built_once_and_a_damaged_cache_is_rebuilt(tmp_path, monkeypatch):
    monkeypatch.setenv("TFS_CACHE_DIR", str(tmp_path))

    def written():
        code = "import cuf_parser; assert cuf_parser.loads('a = b | c.').types.subsumes('a', 'b')"
        subprocess.run([sys.executable, "-c", code], check=True)
        (entry,) = tmp_path.glob("lark*")
        return entry, entry.stat().st_mtime_ns

    first = written()
    assert written() == first
    first[0].write_bytes(b"damaged")
    assert written()[0].read_bytes() != b"damaged"
