"""Tables whose rows fill a template."""

import csv
import io
import pickle
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import cuf_parser
import tfs
import tfs.chart
import transfer
from cuf_parser import _bundle
from cuf_parser._load import LenientFiles, read_cuf
from cuf_parser._reading import GrammarSyntax
from hierarchies.internal import quote
from tfs_base.decoding import tidy
from tfs_base.files import Files
from tfs_cli._inspection import file_names, missing_files

SIGNATURE = """\
:- use(mrs).
entity_s = plant_s | tool_s.
noun_rel < relation.
noun_rel :: INST: entity_s.
:- transfer(nl, en). :- link(HANDEL, INST).
"""
FIRST_LINE = 7  # of a template after that signature
PAIRS = """\
:- language(nl). ${nl}_rel < noun_rel.
:- language(en). ${en}_rel < noun_rel.
:- transfer(nl, en).
[${nl}_rel & INST: $sort] <=> [${en}_rel].
"""
NOUNS = "nl,en,sort\nboom,tree,plant_s\nzaag,saw,tool_s\nroos,rose,plant_s\nbijl,axe,tool_s\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(template, table, *, before=SIGNATURE, after="", name="t.csv"):
    Path(name).write_bytes(table if isinstance(table, bytes) else table.encode())
    Path("g.cuf").write_text(f"{before}:- table('{name}').\n{template}\n:- end.\n{after}", encoding="utf-8")
    return "g.cuf"


def statements(template, table, **options):
    syntax = GrammarSyntax(write(template, table, before="", **options), Files())
    assert syntax.errors == []
    return syntax.statements


def made(template, table, **options):
    return [statement.text() for statement in statements(template, table, **options)]


def only_message(template, table, **options):
    (message,) = transfer.check(write(template, table, **options))
    return message


def place(message):
    return message.file, message.line, message.column


def translated(grammar, predicate):
    best = next(iter(grammar.readings(f"[ RELS: < [ {predicate} LBL: h1 INST: x2 ] > ]")))
    return [relation.predicate for relation in best.mrs.rels]


class TestFilling:
    def test_a_row_is_a_pair_of_words(self):
        path = write(PAIRS, NOUNS)
        assert transfer.check(path) == []
        assert translated(transfer.load(path), "zaag") == ["saw_rel"]
        assert translated(transfer.load(path, reverse=True), "rose") == ["roos_rel"]

    @pytest.mark.parametrize(
        ("slot", "cell", "token"),
        [
            ("$x", "ijs", "ijs"),
            ("$x", "Kim", "'Kim'"),
            ("$x", "3sg", "'3sg'"),
            ("$x", "a.m.", "'a.m.'"),
            ("$x", "-1.5", "-1.5 "),
            ("$x", "a. b < c", "'a. b < c'"),
            ("$x", "50% /*", "'50% /*'"),
            ("_${x}_n_1", "zo'n", r"'_zo\'n_n_1'"),
            ("non-$x-$x", "a", "non-a-a"),
            ("'$x'", "a & b", "'a & b'"),
            ('"$x"', "c:\\", r'"c:\\"'),
            ('"$x"', "$x", '"$x"'),
            ('"$$x \\"$x\\" $5"', "a", r'"$x \"a\" $5"'),
            ("“${X}s”", "a", '"as"'),
            ("${x:name}", "Goede Morgen!", "goede_morgen"),
            ("${x:term}", "a ; b", "(a ; b)"),
        ],
    )
    def test_what_a_cell_becomes(self, slot, cell, token):
        assert made(f"n := {slot}.", f"x\n{cell}\n") == [f"n := {token}."]

    @given(st.text(st.sampled_from("ab \"'\\.%/*$,;\t\n“’{}:-é"), min_size=1).filter(lambda text: text == text.strip()))
    def test_any_text_is_one_string_and_one_name(self, text):
        table = io.StringIO()
        csv.writer(table).writerows([["id", "x"], ["1", text]])
        grammar = ":- table('t.csv'). n := [\"$x\", '$x']. :- end."
        syntax = GrammarSyntax("g.cuf", Files(snapshot={"g.cuf": grammar, "t.csv": tidy(table.getvalue())}))
        (statement,) = syntax.statements
        string, name, _tail = statement.body.value.parts
        assert (string.text, string.kind, name.text, name.kind) == (text, "string", text, "name")

    def test_a_statement_that_needs_an_empty_cell_is_left_out(self):
        assert made("$a < top. $a < $b.", "a,b\nx,\ny,z\nw\n") == ["x < top.", "y < top.", "y < z.", "w < top."]

    def test_other_columns_and_defaults_stand_in_for_empty_cells(self):
        assert made("${c=}${b|a} < ${c=top}.", "a,b,c\nx,,\nx,y,z\n") == ["x < top.", "zy < z."]

    def test_a_row_may_choose_the_arrow(self):
        rules = statements("[$a] ${way:arrow=<=>} [$a].", "a,way\nx,\ny,<-\n")
        assert [rule.body.operator for rule in rules] == ["<=>", "<-"]

    def test_comments_hold_no_placeholders(self):
        assert made("% $nothing\n$a /* ${ */ < top.", "a\nx\n") == ["x /* ${ */ < top."]

    def test_no_statement_is_made_twice_in_one_section(self):
        found = statements("k < top. :- language(nl). $nl < k. :- language(en). $en < k.", "nl,en\na,a\nb,a\n")
        expected = [(None, "k < top."), ("nl", "a < k."), ("en", "a < k."), ("nl", "b < k.")]
        assert [(each.language, each.text()) for each in found] == expected

    def test_sections_end_with_the_row(self):
        Path("t.csv").write_text("a,l\nx,nl\ny,en\n")
        text = ":- language(fy). :- table('t.csv'). $a < top. :- language($l). $a < k. :- end. z < top."
        syntax = GrammarSyntax("g.cuf", Files.of_text(text, "g.cuf", None))
        assert [each.language for each in syntax.statements] == ["fy", "nl", "fy", "en", "fy"]

    def test_another_directive_is_obeyed_once(self):
        syntax = GrammarSyntax(write(":- link(INST). $nl < top.", NOUNS, before=""), Files())
        assert len(syntax.settings.links) == 1

    def test_unnamed_rules_of_one_row_have_names_of_their_own(self):
        again = ":- table('t.csv'). [${nl}_rel, ${nl}_rel] -> [${en}_rel]. :- end."
        rules = transfer.load(
            write(PAIRS + "[${nl}_rel] -> [].", "nl,en,sort\n\nboom,tree,plant_s\n", after=again)
        ).rules
        found = {rule.name: rule.source for rule in rules if rule.kind != "bilink"}
        assert found == dict.fromkeys(["t.csv:3", "t.csv:3.2", "t.csv:3.3"], "t.csv:3")

    def test_a_file_that_only_talks_of_tables_has_none(self):
        grammar = cuf_parser.loads("% :- table('x').\n/* :- end. */ table | end. n := \":- table('x'). $y\".")
        assert grammar.term("n") == grammar.term(quote(":- table('x'). $y"))


class TestWords:
    GRAMMAR = """\
:- use(grammar).
sign :: NUM: num.  num = {sg, pl}.
noun(Orth, Rel) := ORTH: Orth & NUM: sg & CONT: LISZT: [Rel].
lexical plural := suffix("", "s") & DTRS: [NUM: sg] & NUM: pl.
root any := sign.
:- link(HANDEL).
"""
    TEMPLATE = """\
:- language(nl). ${nl:name}_rel < relation. word $nl := noun("$nl", ${nl:name}_rel).
:- language(en). ${en:name}_rel < relation. word $en := noun("$en", ${en:name}_rel) & NUM: ${num=num}.
irregular plural := ["$en", "$plural"].
:- transfer(nl, en). [${nl:name}_rel] <=> [${en:name}_rel].
"""
    TABLE = "nl,en,plural,num\nmuur,wall\nwand,wall\ngans,goose,geese\nijsje,ice cream\n"

    @pytest.mark.parametrize(
        ("text", "expected"),
        [("walls", ["muur_rel", "wand_rel"]), ("geese", ["gans_rel"]), ("gooses", []), ("ice cream", ["ijsje_rel"])],
    )
    def test_a_row_gives_both_words_and_their_rule(self, text, expected):
        path = write(self.TEMPLATE, self.TABLE, before=self.GRAMMAR)
        parses = tfs.chart.Parser(cuf_parser.load(path), language="en").parse(text)
        to_dutch = transfer.load(path, reverse=True)
        readings = [reading for parse in parses for reading in to_dutch.readings(parse.mrs)]
        assert sorted(reading.mrs.rels[0].predicate for reading in readings) == expected

    def test_a_faulty_word_is_reported_at_its_row(self):
        error = only_message(self.TEMPLATE, self.TABLE + "schaar,scissors,,pl\n", before=self.GRAMMAR)
        assert (error.file, error.line) == ("t.csv", 6)
        assert "nothing satisfies scissors" in error.message

    def test_a_fault_of_every_word_is_the_templates(self):
        error = only_message(self.TEMPLATE.replace("${num=num}", "pl"), self.TABLE + "kat,cat\n", before=self.GRAMMAR)
        assert (error.file, error.line) == ("g.cuf", 9)


class TestAsSpreadsheetsSave:
    @pytest.mark.parametrize(
        "table",
        [
            "a,b c\nél,x y\n",
            "\ufeffa;b c\r\nél;x y\r\n;\r\n;\r\n",
            "a\tb c\r\nél\tx y\r\n".encode("utf-16"),
            "a,b c\rél,x y",
            "sep=:\na:b c\nél:x y\n",
            '"A","B-C",,\n"e\u0301l","x y",,\n',
            ',a , b c\n, él\xa0, "x y" \n',
            "Tabelle 1\n\nb c;a\nx y;él\n",
            '# a "list\na,b c,# why; and, how\n% old,row\nél,x y,"one;\ntwo"\n',
            "# notes,a,b c\nsure,él,x y\n",
            "#old,a,b c\nnew,a,b c\n,él,x y\n",
            "a,b c\nél,x y\na,b c\n",
            "# coding: cp1252;\na;b c\nél;x y\n".encode("cp1252"),
        ],
    )
    @pytest.mark.parametrize("name", ["t.csv", "t.tsv"])
    def test_all_read_alike(self, table, name):
        assert made('$a := "$b_c".', table, name=name) == ['él := "x y".']

    def test_a_row_keeps_its_line_after_a_cell_with_line_breaks(self):
        found = statements('$a := "$b".', 'a,b\nx,"1\n\n2"\ny,3\n')
        assert [(each.location.line, each.body.value.text) for each in found] == [(2, "1\n\n2"), (5, "3")]

    def test_between_tabs_quotes_may_be_text(self):
        found = statements('$a := "$b".', 'a\tb\nx\t"\ny\t"\nz\t"so" what\nw\t"a ""b"""\n', name="t.tsv")
        assert [each.body.value.text for each in found] == ['"', '"', '"so" what', 'a "b"']

    def test_one_column_is_not_split(self):
        assert made('n := "$a".', "a\nyes, well; no\n", name="t.tsv") == ['n := "yes, well; no".']

    def test_a_comment_mark_can_be_a_word(self):
        assert made('$b := "$a".', "a,b\n%,percent\n%\n#x,y\n") == ['percent := "%".']


class TestMessages:
    @pytest.mark.parametrize(
        ("row", "column", "words"),
        [
            ("tol,tol,tol", 9, "unknown type tol"),
            ('"els",alder,"tool_s, plant_s"', 14, "expected a name"),
            ("els,alder,handel", 11, "clashes"),
            ("els,alder,plant_s,tall", 19, "beyond the last column"),
            ("#NAME?,alder,plant_s", 1, "formula"),
            ('els,"alder,plant_s', 1, "can't be read"),
        ],
    )
    def test_a_fault_of_a_row_is_at_its_cell(self, row, column, words):
        error = only_message(PAIRS, f"{NOUNS}{row}\n")
        assert (error.severity, place(error), error.excerpt) == ("error", ("t.csv", 6, column), row)
        assert words in error.message

    @pytest.mark.parametrize("sort", ["plnt_s", "handel"])
    def test_it_cites_the_template(self, sort):
        note = only_message(PAIRS, f"{NOUNS}els,alder,{sort}\n").notes[-1]
        assert (note.file, note.line) == ("g.cuf", FIRST_LINE + 3)

    @pytest.mark.parametrize("cell", ["top) & (top", "top.", "top. x := top", "top /*", "'top"])
    def test_a_term_stays_within_its_place(self, cell):
        error = only_message("n := ${a:term}.", f"a\ntop % all\n{cell}\n")
        assert place(error) == ("t.csv", 3, 1)
        assert "not a term" in error.message

    def test_a_cell_that_is_used_twice_is_reported_once(self):
        assert only_message("m := $a. n := $a.", "a\ntop\nnone\n").message == "unknown type none"

    def test_few_rows_with_faults_of_their_own_are_each_reported(self):
        errors = transfer.check(write("n := $a.", "a\none\ntwo\n"))
        assert [place(error) for error in errors] == [("t.csv", 2, 1), ("t.csv", 3, 1)]

    @pytest.mark.parametrize(
        ("statement", "column", "words"),
        [
            ("$nl := ISNT: top.", 8, "unknown feature ISNT"),
            ("$nl := ${en}_rell.", 8, "unknown type"),
            ("$nl := Once.", 8, "only once"),
            ("$nl := top $en.", 12, "found `$en`"),
            ("$nl := $srot.", 8, "did you mean sort?"),
            ("$nl := $en_rel.", 8, "write ${en}_rel"),
            ("$nl := ${en.", 8, "`}`"),
            ("$nl := ${en:trem}.", 8, "did you mean term?"),
            ("$nl := ${en:term}_rel.", 8, "within a name"),
            ("$nl := top", 11, "full stop `.` before `:-`"),
        ],
    )
    def test_a_fault_of_the_template_is_reported_there_once(self, statement, column, words):
        message = only_message(PAIRS + statement, NOUNS)
        assert place(message) == ("g.cuf", FIRST_LINE + 4, column)
        assert words in str(message)

    def test_loading_reports_it_once_too(self):
        with pytest.raises(tfs.GrammarError) as raised:
            cuf_parser.load(write(PAIRS + "$nl := ISNT: top.", NOUNS))
        assert len(raised.value.diagnostics) == 1

    def test_a_template_is_checked_without_rows(self):
        assert only_message("$nl < < top.", "nl\n").severity == "error"

    @pytest.mark.parametrize(
        ("text", "words"),
        [
            (":- table('t.csv'). $nl < top.", "never closed"),
            (":- table('t.csv'). :- table('t.csv'). $nl < top. :- end.", "never closed"),
            ("a < top. :- end.", "no template"),
            (":- table('t.csv'). $nl < top. :- end\n", "with its full stop"),
            (":- table(a, b). :- end.", "takes one name"),
            (":- table('t.cvs'). $nl < top. :- end. n := boom.", "did you mean t.csv?"),
            (":- table('t.xlsx'). :- end.", "save the sheet as CSV"),
            (":- tabel('t.csv').", "did you mean table?"),
        ],
    )
    def test_miswritten_directives(self, text, words):
        Path("t.csv").write_text(NOUNS)
        with pytest.raises(tfs.GrammarError) as raised:
            cuf_parser.loads(text)
        (error,) = raised.value.diagnostics
        assert error.line == 1
        assert words in str(error)

    @pytest.mark.parametrize(
        ("table", "words"),
        [("\n,,\n", "is empty"), ("a,A\nx,y\n", "two columns"), ("a\né\n".encode("cp1252"), "CSV in UTF-8")],
    )
    def test_tables_that_cant_be_read(self, table, words):
        error = only_message("$a < top.", table)
        assert error.file == "t.csv"
        assert words in str(error)

    def test_a_section_is_never_left_out(self):
        assert place(only_message(":- language($l). $a < top.", "a,l\nx,nl\ny,\n")) == ("t.csv", 3, 1)

    @pytest.mark.parametrize(
        ("table", "line", "column", "words"),
        [
            ("a,b,c,# d\nx,y,z,w\n", 1, 5, "the column c"),
            ("a,,b\nx,z,y\n", 2, 3, "no heading"),
            ("a,b\nx,y\nz,\n", 3, 1, "nothing is made"),
            ("v,w\na,b\nx,y\n", 1, 1, "above the header"),
            ("a,b\n", 1, 1, "no rows"),
        ],
    )
    def test_what_is_passed_over_gets_a_warning(self, table, line, column, words):
        warning = only_message("$a < $b.", table)
        assert (warning.severity, place(warning)) == ("warning", ("t.csv", line, column))
        assert words in warning.message

    def test_the_warning_about_a_cell_names_the_empty_one_that_is_to_blame(self):
        warning = only_message("$a < $b & ${c=top}.", "a,b,c\nx,y,\nz,,\n")
        assert warning.hint == "it is used together with b, which this row leaves empty"

    def test_another_template_may_use_it(self):
        again = ":- table('./t.csv'). $a < ${c=top}. :- end."
        assert transfer.check(write("$a < $b.", "a,b,c\nx,y,\nz,,w\n", after=again)) == []


class TestAmongTheFiles:
    def test_a_pickle_holds_the_table(self):
        stored = pickle.dumps(transfer.load(write(PAIRS, NOUNS)))
        Path("t.csv").unlink()
        assert translated(pickle.loads(stored), "bijl") == ["axe_rel"]

    def test_a_changed_table_makes_another_grammar(self):
        before = read_cuf(write(PAIRS, NOUNS), LenientFiles())
        after = read_cuf(write(PAIRS, NOUNS.replace("axe", "hatchet")), LenientFiles())
        assert before.files.digest() != after.files.digest()

    def test_the_shell_is_told_to_watch_it_even_while_it_is_missing(self):
        assert "t.csv" in file_names(cuf_parser.load(write(PAIRS, NOUNS)))
        Path("t.csv").unlink()
        assert missing_files(read_cuf("g.cuf", LenientFiles()).grammar) == ["t.csv"]

    def test_a_bundled_grammar_may_have_one(self, tmp_path, monkeypatch):
        write("$nl < top.", NOUNS, before="")
        monkeypatch.setattr(_bundle, "_FOLDER", str(tmp_path))
        assert file_names(cuf_parser.load("g")) == ["<bundled>/g.cuf", "<bundled>/t.csv"]

    @pytest.mark.parametrize("row", ["bad,none", "bad,a & b", "bad,top,more"])
    def test_a_faulty_row_breaks_only_its_own_names(self, row):
        grammar = read_cuf(write("$n := $v.", f"n,v\ngood,tool_s\n{row}\nfine,plant_s\n"), LenientFiles()).grammar
        assert [grammar.term(name).type for name in ("good", "fine")] == ["tool_s", "plant_s"]
        with pytest.raises(tfs.GrammarError, match=r"t\.csv:3"):
            grammar.term("bad")

    @pytest.mark.parametrize("statement", ["$nl := ISNT: top.", "$nl := & top."])
    def test_a_faulty_template_breaks_what_each_row_makes_of_it(self, statement):
        core = read_cuf(write(PAIRS + statement, NOUNS), LenientFiles())
        assert len(core.errors) == 1
        assert core.grammar.term("roos_rel").type == "roos_rel"
        with pytest.raises(tfs.GrammarError):
            core.grammar.term("roos")
