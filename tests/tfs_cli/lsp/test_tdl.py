"""`tfs lsp` on a TDL grammar with an ACE configuration."""

import pytest

FILES = {
    "ace/config.tdl": 'grammar-top := "../top.tdl".\n',
    "top.tdl": """\
:begin :type.
:include "types".
:end :type.
:begin :instance :status lex-entry.
:include "lexicon".
:end :instance.
""",
    "types.tdl": """\
string := *top*.
number := *top*.
singular := number.
plural := number.
sign := *top* & \"\"\"Whatever has a form.\"\"\"
  [ ORTH string, NUM number ].
noun := sign & [ AGR #agreement, NUM #agreement ].
""",
    "lexicon.tdl": """\
dogs := noun & [ ORTH "dogs", NUM plural ].
cat := Noun & [ ORTH "cat", num singular ].
""",
}
TYPES, LEXICON = "types.tdl", "lexicon.tdl"


@pytest.fixture
def editor(editor):
    editor.write(FILES)
    assert editor.open(LEXICON) == []
    return editor


@pytest.mark.parametrize(
    ("right", "wrong", "marked", "title"),
    [
        ("NUM plural", "NUM plurla", "plurla", "Change to plural"),
        ('ORTH "dogs"', 'ORHT "dogs"', "ORHT", "Change to ORTH"),
    ],
)
def test_a_slip_is_marked_and_fixed(editor, right, wrong, marked, title):
    assert [text for text, _message in editor.replace(LEXICON, right, wrong)] == [marked]
    editor.apply(editor.fixes(LEXICON)[title])
    assert editor.text(LEXICON) == FILES[LEXICON]
    assert editor.messages(LEXICON) == []


def test_an_unsaved_type_spoils_an_entry_in_another_file(editor):
    editor.open(TYPES)
    editor.replace(TYPES, "NUM #agreement ]", "NUM #agreement & singular ]")
    assert [each.range.start.line for each in editor.diagnostics(LEXICON)] == [0]
    editor.replace(TYPES, " & singular ]", " ]")
    assert editor.messages(LEXICON) == []


def test_definitions(editor):
    assert editor.definitions(LEXICON, "‸plural") == [(TYPES, 4, "plural")]
    assert editor.definitions(LEXICON, "‸Noun") == [(TYPES, 7, "noun")]
    assert editor.definitions(LEXICON, "‸num") == [(TYPES, 6, "NUM")]  # in the type that introduces it
    editor.open("top.tdl")
    assert editor.definitions("top.tdl", '"‸types"') == [(TYPES, 1, "")]


def test_references_whatever_their_case(editor):
    assert editor.references(LEXICON, "‸noun") == [(LEXICON, 1, "noun"), (LEXICON, 2, "Noun"), (TYPES, 7, "noun")]
    expected = [(LEXICON, 1, "NUM"), (LEXICON, 2, "num"), (TYPES, 6, "NUM"), (TYPES, 7, "NUM")]
    assert editor.references(LEXICON, "‸NUM") == expected
    editor.open(TYPES)
    assert editor.references(TYPES, "AGR #‸agreement") == [(TYPES, 7, "#agreement")] * 2


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("mice := no‸", ["noun"]),
        ("mice := noun & [ n‸", ["NUM"]),
        ("mice := noun & [ NUM n‸", ["noun", "number"]),
        ("mice := noun & [ NUM #number, AGR #n‸", ["#number"]),
    ],
)
def test_completion_knows_whether_a_type_or_a_feature_comes_next(editor, typed, expected):
    editor.open(LEXICON, FILES[LEXICON] + typed.replace("‸", ""))
    assert editor.completions(LEXICON, typed) == expected


def test_outline(editor):
    assert editor.outline(LEXICON) == [("instance", "dogs"), ("instance", "cat")]
    editor.open(TYPES)
    assert editor.outline(TYPES) == [
        ("type", name) for name in ("string", "number", "singular", "plural", "sign", "noun")
    ]
    assert editor.covered(TYPES, editor.symbols(TYPES)[2].range) == "singular := number."


def test_the_keys_of_a_configuration_are_no_types(editor):
    editor.open("ace/config.tdl")
    assert editor.outline("ace/config.tdl") == []
    assert editor.definitions("ace/config.tdl", '"../‸top.tdl"') == [("top.tdl", 1, "")]


def hover(editor, file, marked):
    return " ".join(editor.hover(file, marked).split())


def test_hover(editor):
    assert "parents: sign" in hover(editor, LEXICON, "‸noun")
    assert "ORTH: string" in hover(editor, LEXICON, "‸noun")
    assert hover(editor, LEXICON, "‸NUM") == "feature NUM: number, introduced by sign"
    entry = hover(editor, LEXICON, "‸dogs :=")
    assert "AGR" in entry  # which it inherits
    assert "plural" in entry
    editor.open(TYPES)
    assert "Whatever has a form." in hover(editor, TYPES, "‸sign :=")


def test_a_half_typed_definition_keeps_the_last_good_answers(editor):
    editor.open(TYPES)
    before = editor.hover(LEXICON, "‸noun")
    assert editor.replace(TYPES, "noun := sign & [ AGR #agreement,", "\nnoun := sign & [ AGR [ #agreement,") != []
    assert editor.hover(LEXICON, "‸noun") == before
    assert editor.definitions(LEXICON, "‸noun") == [(TYPES, 8, "noun")]


@pytest.mark.parametrize("comment", ["; Kim's", "\n\n;;; Cats\n", "#| 50% |#"])
def test_a_full_stop_is_added_before_any_comment(editor, comment):
    editor.replace(LEXICON, "plural ].", f"plural ] {comment}")
    editor.apply(editor.fixes(LEXICON)["Add the full stop"])
    assert editor.text(LEXICON) == FILES[LEXICON].replace("plural ].", f"plural ]. {comment}")


def test_the_outline_keeps_a_names_case(editor):
    editor.replace(LEXICON, "cat :=", "Cat_N1 :=")
    assert editor.outline(LEXICON) == [("instance", "dogs"), ("instance", "Cat_N1")]


def test_hover_keeps_each_feature_on_a_line_with_its_value(editor):
    features = [f"F{'X' * length}" for length in range(18)]
    editor.open(TYPES, FILES[TYPES] + f"wide := *top* & [ {', '.join(f'{each} string' for each in features)} ].\n")
    text = editor.hover(TYPES, "‸wide")
    assert all(f"{each}: string" in text for each in features)
    assert max(map(len, text.split("\n"))) <= 100
