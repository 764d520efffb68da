"""`tfs lsp` on a CUF grammar of several files, and on `.vit`."""

import pytest
from lsprotocol import types

from tests.paths import EXAMPLES

FILES = {
    "main.cuf": """\
:- use(grammar).
:- include('types.cuf').
:- include('parts/words.cuf').
:- include('parts/rules.cuf').
""",
    "types.cuf": """\
sign :: CAT: category, NUM: num.
category = {sentence, nominal, verbal}.
num = singular | plural.
relation :: ARG0: entity_s.
entry(Orth, Cat, Rel) := ORTH: Orth & CAT: Cat & CONT: (INDEX: X & LISZT: [Rel & ARG0: X]).
many := CAT: nominal & NUM: plural.
""",
    "parts/words.cuf": """\
rule clause := CAT: sentence & DTRS: [CAT: nominal & NUM: Number, CAT: verbal & NUM: Number].
root start := CAT: sentence.
:- language(de).
hund_rel | bellen_rel < relation.
word hunde := entry("Hunde", nominal, hund_rel) & many.
word bellen := entry("bellen", verbal, bellen_rel) & NUM: plural.
:- language(en).
dog_rel | bark_rel < relation.
word dogs := entry("dogs", nominal, dog_rel) & many.
word bark := entry("bark", verbal, bark_rel).
""",
    "parts/rules.cuf": """\
:- transfer(de, en).
:- link(HANDEL, ARG0).
dog := [hund_rel] <=> [dog_rel].
[bellen_rel] <=> [bark_rel].
""",
}
WORDS, RULES = "parts/words.cuf", "parts/rules.cuf"


@pytest.fixture
def editor(editor):
    editor.write(FILES)
    return editor


# Diagnostics


def test_a_part_is_checked_within_the_grammar_that_includes_it(editor):
    assert editor.open(RULES) == []  # alone, it would know none of its types


def test_diagnostics_come_and_go_with_the_unsaved_text(editor):
    editor.open(RULES)
    assert editor.replace(RULES, "[hund_rel]", "[hnud_rel]") == [("hnud_rel", "unknown type hnud_rel")]
    assert editor.diagnostics(RULES)[0].severity == types.DiagnosticSeverity.Error
    assert "did you mean hund_rel?" in editor.diagnostics(RULES)[0].message
    assert editor.replace(RULES, "[hnud_rel]", "[hund_rel & ARG0: X]") == [("X", "the variable X is used only once")]
    assert editor.diagnostics(RULES)[0].severity == types.DiagnosticSeverity.Warning
    assert editor.replace(RULES, " & ARG0: X", "") == []
    assert (editor.folder / RULES).read_text() == FILES[RULES]


def test_an_edit_shows_its_harm_in_a_file_that_is_not_open_until_it_is_given_up(editor):
    editor.open("types.cuf")
    assert editor.replace("types.cuf", "many :=", "several :=") == []
    assert [marked for marked, _message in editor.messages(WORDS)] == ["many", "many"]
    editor.close(editor.uri("types.cuf"))
    editor.wait_until(lambda: editor.diagnostics(WORDS) == [])


def test_a_change_to_the_signature_is_followed_by_a_check_of_everything(editor):
    editor.open("types.cuf")
    # No name comes or goes, yet `bellen` is now impossible.
    editor.replace("types.cuf", "NUM: num.", "NUM: num, NUM: singular.")
    editor.wait_until(lambda: any(each.range.start.line == 5 for each in editor.diagnostics(WORDS)))


def test_a_clash_cites_the_axiom_as_related_information(editor):
    editor.open(WORDS)
    editor.replace(WORDS, "& NUM: plural.", "& NUM: (plural & singular).")
    (diagnostic,) = editor.diagnostics(WORDS)
    assert ("types.cuf", 3) in [editor.place(each.location)[:2] for each in diagnostic.related_information]


def test_a_burst_of_keys_ends_with_the_diagnostics_of_the_last(editor):
    editor.open(RULES)
    typed = "again := [hund_rel, bellen_rel] <=> [dgo_rel]."
    for length in range(len(typed)):
        editor.send(RULES, FILES[RULES] + typed[:length])
    assert editor.open(RULES, FILES[RULES] + typed) == [("dgo_rel", "unknown type dgo_rel")]


def test_a_file_that_changed_on_disk_is_read_at_the_next_save(editor):
    editor.open(RULES)
    editor.write({WORDS: FILES[WORDS].replace("dog_rel", "hound_rel")})
    editor.save(RULES)
    editor.wait_until(lambda: editor.messages(RULES) == [("dog_rel", "unknown type dog_rel")])


def test_a_new_file_joins_the_grammar_once_it_is_included(editor):
    assert editor.open("new.cuf", "few := NUM: plural.\n") != []
    editor.open("main.cuf")
    assert editor.replace("main.cuf", "('types.cuf').", "('types.cuf').\n:- include('new.cuf').") == []
    assert editor.messages("new.cuf") == []


def test_a_text_that_is_in_no_file(editor):
    assert editor.open("untitled:Untitled-1", "head = noun | verb.\nsubject := nuon.\n") == [
        ("nuon", "unknown type nuon")
    ]
    assert editor.definitions("untitled:Untitled-1", "‸verb") == [("untitled:Untitled-1", 1, "verb")]


# Quick fixes


@pytest.mark.parametrize(
    ("file", "right", "wrong", "title"),
    [
        (RULES, "[hund_rel]", "[hnud_rel]", "Change to hund_rel"),
        (WORDS, "& NUM: plural.", "& NUMM: plural.", "Change to NUM"),
        (WORDS, 'entry("dogs"', 'entyr("dogs"', "Change to entry"),
        (WORDS, "word dogs", "wrod dogs", "Change to word"),
        (RULES, "[dog_rel].", "[dog_rel]", "Add the full stop"),
        (RULES, ":- link", ":- lnik", "Change to link"),
        ("main.cuf", "types.cuf", "typse.cuf", "Change to types.cuf"),
    ],
)
def test_a_quick_fix_undoes_a_slip(editor, file, right, wrong, title):
    editor.open(file)
    editor.replace(file, right, wrong)
    editor.apply(editor.fixes(file)[title])
    assert editor.text(file) == FILES[file]
    assert editor.messages(file) == []


def test_a_lone_variable_is_made_anonymous(editor):
    editor.open(RULES, FILES[RULES].replace("[hund_rel]", "[hund_rel & ARG0: Index]"))
    editor.apply(editor.fixes(RULES)["Change to _"])
    assert "[hund_rel & ARG0: _]" in editor.text(RULES)
    assert editor.messages(RULES) == []


def test_a_missing_axiom_is_added(editor):
    assert len(editor.open("alone.cuf", "noun < head.\nverb < head.\nboth := noun & verb.\n")) == 1
    (fix,) = editor.fixes("alone.cuf").values()
    editor.apply(fix)
    assert "\nnoun | verb.\n" in editor.text("alone.cuf")
    assert [each.severity for each in editor.diagnostics("alone.cuf")] == [types.DiagnosticSeverity.Error]


# Definitions and references


@pytest.mark.parametrize(
    ("file", "marked", "place"),
    [
        (RULES, "[hund‸_rel]", (WORDS, 4, "hund_rel")),
        (RULES, "[dog_rel‸]", (WORDS, 8, "dog_rel")),
        (WORDS, "NUM: ‸plural", ("types.cuf", 3, "plural")),
        (WORDS, "‸NUM: plural", ("types.cuf", 1, "NUM")),
        (WORDS, '‸entry("dogs"', ("types.cuf", 5, "entry")),
        (WORDS, "dog_rel) & ‸many", ("types.cuf", 6, "many")),
        (WORDS, "‸Number]", (WORDS, 1, "Number")),
        ("main.cuf", "parts/‸words", (WORDS, 1, "")),
    ],
)
def test_definition(editor, file, marked, place):
    editor.open(file)
    assert editor.definitions(file, marked) == [place]


def test_a_definition_in_a_bundled_grammar(editor):
    editor.open("types.cuf")
    (place,) = editor.definitions("types.cuf", "‸ORTH")
    assert place.file.endswith("cuf_parser/grammars/grammar.cuf")
    assert place.text == "ORTH"


def test_references_across_includes(editor):
    editor.open(RULES)
    uses = [(RULES, 3, "hund_rel"), (WORDS, 5, "hund_rel")]
    assert editor.references(RULES, "‸hund_rel", with_definitions=False) == uses
    assert editor.references(RULES, "‸hund_rel") == sorted([*uses, (WORDS, 4, "hund_rel")])


def test_a_variable_is_known_only_in_its_statement(editor):
    editor.open("alone.cuf", "box :: A: top, B: top.\none := A: X &\n  B: X.\ntwo := A: X & B: X.\n")
    assert editor.references("alone.cuf", "one := A: ‸X") == [("alone.cuf", 2, "X"), ("alone.cuf", 3, "X")]


def test_each_language_has_its_own_type_of_one_name(editor):
    editor.open(WORDS, FILES[WORDS].replace("hund_rel", "dog_rel"))
    editor.open(RULES, FILES[RULES].replace("hund_rel", "dog_rel"))
    assert editor.definitions(RULES, "[‸dog_rel] <=>") == [(WORDS, 4, "dog_rel")]
    assert editor.definitions(RULES, "<=> [‸dog_rel]") == [(WORDS, 8, "dog_rel")]


def test_a_type_that_a_table_makes_is_defined_at_its_cell(editor):
    table = "de\ten\nhund\tdog\nkatze\tcat\n"
    text = ":- use(mrs).\n:- table('nouns.tsv').\n${en}_rel < relation.\n:- end.\npet := cat_rel.\n"
    editor.write({"nouns.tsv": table, "alone.cuf": text})
    assert editor.open("alone.cuf") == []
    assert editor.definitions("alone.cuf", "‸cat_rel") == [("nouns.tsv", 3, "cat")]


def test_nothing_is_found_in_a_comment_or_past_the_end(editor):
    editor.open(RULES, FILES[RULES] + "%  nothing  here\n")
    assert editor.definitions(RULES, "% ‸ nothing") == []
    assert editor.references(RULES, "here\n‸") == []
    assert editor.hover(RULES, "‸nothing") is None


# Completion


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("few := NUM: plu‸", "plural"),
        ("few := NU‸", "NUM"),
        ("few := ent‸", "entry"),
        ("few := CAT: Category & NUM: Cate‸", "Category"),
        ("lexi‸", "lexical"),
        (":- incl‸", "include"),
        (":- use(verbm‸", "verbmobil"),
        (":- include('parts/ru‸", "rules.cuf"),
    ],
)
def test_completion(editor, typed, first):
    editor.open("types.cuf")
    editor.open("types.cuf", FILES["types.cuf"] + typed.replace("‸", ""))
    item = editor.completion_items("types.cuf", "\n" + typed)[0]
    assert item.label == first
    start = typed.replace("‸", "").removesuffix(editor.covered("types.cuf", item.text_edit.range))
    assert first.startswith(typed[len(start) : -1])
    assert editor.edited("types.cuf", item.text_edit) == FILES["types.cuf"] + start + first


def test_a_type_that_was_just_typed_is_completed_in_another_file(editor):
    editor.open("types.cuf")
    editor.open(WORDS)
    editor.replace("types.cuf", "singular | plural", "singular | plural | pluralia")
    assert editor.completions(WORDS, "NUM: plu‸ral") == ["plural", "pluralia"]


# The outline


def test_outline(editor):
    editor.open(WORDS)
    assert editor.outline(WORDS) == [
        *[("rule", "clause"), ("root", "start")],
        *[("type", "hund_rel"), ("type", "bellen_rel"), ("word", "hunde"), ("word", "bellen")],
        *[("type", "dog_rel"), ("type", "bark_rel"), ("word", "dogs"), ("word", "bark")],
    ]
    last = editor.symbols(WORDS)[-1]
    assert editor.covered(WORDS, last.selection_range) == "bark"
    assert editor.covered(WORDS, last.range) == 'word bark := entry("bark", verbal, bark_rel).'


def test_a_rule_without_a_name_is_listed_by_its_text(editor):
    editor.open(RULES)
    assert [name for _kind, name in editor.outline(RULES)] == ["dog", "[bellen_rel] <=> [bark_rel]."]


# Hover


def squeezed(text):
    return " ".join(text.split())


def test_hover_on_a_type(editor):
    editor.open("types.cuf")
    assert "children: singular, plural" in squeezed(editor.hover("types.cuf", "‸num ="))
    assert "parents: num" in squeezed(editor.hover("types.cuf", "| ‸plural"))
    features = editor.hover("types.cuf", "‸sign").partition("features:")[2]
    assert "CAT: category" in features
    assert "NUM: num" in features


def test_hover_on_a_feature_or_a_sort_with_arguments_gives_its_statement(editor):
    editor.open(WORDS)
    assert editor.hover(WORDS, "‸NUM: plural") == "sign :: CAT: category, NUM: num."
    assert editor.hover(WORDS, '‸entry("dogs"') == FILES["types.cuf"].splitlines()[4]


@pytest.mark.parametrize(
    ("file", "marked", "parts"),
    [
        (WORDS, "dog_rel) & ‸many", ["term many", "CAT nominal", "NUM plural"]),
        (WORDS, "word ‸dogs", ["word dogs", '"dogs"', "NUM plural", "dog_rel"]),
        (WORDS, "rule ‸clause", ["rule clause", "CAT sentence", "DTRS"]),
        (RULES, "‸dog :=", ["dog: terminal rule", "hund_rel", "dog_rel", "ARG0"]),
        (RULES, "[bellen_rel] <‸=>", ["bellen_rel", "bark_rel"]),
    ],
)
def test_hover_draws_an_avm(editor, file, marked, parts):
    editor.open(file)
    text = squeezed(editor.hover(file, marked))
    assert "⎡" in text
    assert [part for part in parts if part not in text] == []


def test_hover_draws_a_word_as_it_was_just_typed(editor):
    editor.open(WORDS)
    editor.replace(WORDS, "verbal, bark_rel)", "verbal, bark_rel) & NUM: singular")
    assert "NUM singular" in squeezed(editor.hover(WORDS, "word ‸bark"))


# Half-typed text


def test_a_half_typed_statement_keeps_its_last_good_answers_where_they_now_stand(editor):
    editor.open("types.cuf")
    editor.open(WORDS)
    outline = editor.outline("types.cuf")
    assert editor.replace("types.cuf", "num = singular | plural.", "\n\nnum = singular | plural | (") != []
    assert editor.definitions(WORDS, "NUM: ‸plural") == [("types.cuf", 5, "plural")]
    assert "parents: num" in squeezed(editor.hover(WORDS, "NUM: ‸plural"))
    assert editor.completions(WORDS, "NUM: plu‸ral") == ["plural"]
    assert editor.outline("types.cuf") == outline


def test_a_half_typed_word_is_drawn_as_it_was(editor):
    editor.open(WORDS)
    before = editor.hover(WORDS, "word ‸dogs")
    assert editor.replace(WORDS, "dog_rel) & many.", "dog_rel) & many & (") != []
    assert editor.hover(WORDS, "word ‸dogs") == before


def test_a_half_typed_include_loses_no_file(editor):
    editor.open("main.cuf")
    editor.open(RULES)
    assert editor.replace("main.cuf", "rules.cuf').", "rul") != []
    assert editor.messages(RULES) == []
    assert editor.definitions(RULES, "‸hund_rel") == [(WORDS, 4, "hund_rel")]


def test_a_file_that_is_broken_when_it_is_opened_has_answers(editor):
    assert editor.open(WORDS, FILES[WORDS] + "word cats := entry(") != []
    assert editor.definitions(WORDS, "NUM: ‸plural") == [("types.cuf", 3, "plural")]
    assert "parents: num" in squeezed(editor.hover(WORDS, "NUM: ‸plural"))


# Dorna and Emele's notation


def test_vit(editor):
    editor.write({name: (EXAMPLES / "dorna-emele" / name).read_text("utf-8") for name in ("rules.vit", "sorts.cuf")})
    before = editor.open("rules.vit")
    assert editor.definitions("rules.vit", "~‸temp_point") == [("sorts.cuf", 6, "temp_point")]
    assert "parents: time" in squeezed(editor.hover("rules.vit", "~‸temp_point"))
    assert editor.completions("rules.vit", "~temp_p‸oint") == ["temp_point"]
    assert editor.completions("rules.vit", "[L:dien‸stag(X)]") == ["dienstag"]
    assert [place.text for place in editor.references("rules.vit", "[L:‸schlecht(E)] <->")] == ["schlecht"] * 2
    assert editor.references("rules.vit", "[L:echt(‸A)]") == [("rules.vit", 9, "A")] * 2
    assert editor.references("rules.vit", "[‸L:echt(A)]") == [("rules.vit", 9, "L")] * 2
    assert editor.outline("rules.vit")[0] == ("transfer rule", "[L:echt(A)] <-> [L:real(A)].")
    assert {kind for kind, _name in editor.outline("rules.vit")} == {"transfer rule", "type"}
    drawing = editor.hover("rules.vit", "[L:echt(A)] <‸->")
    assert "echt" in drawing
    assert "real" in drawing

    assert ("temp_piont", "unknown type temp_piont") in editor.replace("rules.vit", "~temp_point", "~temp_piont")
    editor.apply(editor.fixes("rules.vit")["Change to temp_point"])
    assert editor.messages("rules.vit") == before
