"""Tokens: REPP, YY, token mapping, generic entries, chart dependencies and lexical filtering."""

import subprocess
import sys

import pytest

import tfs
from tests.tfs.chart.small import new_parser, trees, word
from tfs.chart._checking import chart_warnings
from tfs.internal import core_of

TYPES = """
kind := *top*.  name := kind.  plain := kind.
token := *top* & [ +FORM string, +FROM string, +TO string, +ID diff-list, +TAGS list, +PRBS list, +KIND kind ].
sign := *top* & [ ORTH list, TOKENS list, LAST-TOKEN token, KIND kind, NEEDS *top*, OFFERS *top*, ARGS list ].
mapping := *top* & [ +INPUT list, +CONTEXT list, +OUTPUT list, +POSITION string, +JUMP string ].
one := mapping & [ +INPUT < [ +FROM #f, +TO #t ] >, +OUTPUT < [ +FROM #f, +TO #t ] >, +POSITION "O1@I1" ].
"""
SETTINGS = {
    "token-mapping": "enabled",
    "token-type": "token",
    "token-form-path": "+FORM",
    "token-from-path": "+FROM",
    "token-to-path": "+TO",
    "token-id-path": "+ID",
    "token-postags-path": "+TAGS",
    "token-posprobs-path": "+PRBS",
    "lexicon-tokens-path": "TOKENS",
    "lexicon-last-token-path": "LAST-TOKEN",
}
ROW = "row := sign & [ KIND plain, ARGS < [ KIND name ], sign > ]."
ANY = "any := sign & [ KIND name ]."


def mapping_parser(folder, rules="", *, settings=None, **parts):
    parts = {"rule": ROW, "generic_lex_entry": ANY, **parts}
    return new_parser(folder, types=TYPES, token_mapping_rule=rules, settings=SETTINGS | (settings or {}), **parts)


def rows(parser, sentence, **options):
    """The forms of each path through the lattice."""
    return sorted(
        " ".join(leaf.form for leaf in parse.derivation.terminals()) for parse in parser.parse(sentence, **options)
    )


def rewrite(name, old, new, more=""):
    return f'{name} := one & [ +INPUT < [ +FORM {old} ] >, +OUTPUT < [ +FORM "{new}" ] >{more} ].\n'


SPLIT = """split := mapping & [ +INPUT < [ +FORM ^(.+)-(.+)-(.+)$ ] >, +POSITION "O1<O2<O3, I1@O1, I1@O2, I1@O3",
    +OUTPUT < [ +FORM "${I1:+FORM:1}" ], [ +FORM "${I1:+FORM:2}" ], [ +FORM "${I1:+FORM:3}" ] > ]."""
JOIN = """join := mapping & [ {} < [ +FORM ^([[:digit:]]+)$ ], [ +FORM "th" ] >, +POSITION "{}1<{}2, O1@{}1, O1@{}2",
    +OUTPUT < [ +FORM "${{{}1:+FORM:1}}th" ] > ]."""


def after(position):
    return f"""mark := mapping & [ +INPUT < [ +FORM "x" ] >, +CONTEXT < [ +FORM "c" ] >, +OUTPUT < [ +FORM "y" ] >,
        +POSITION "O1@I1, {position}" ]."""


@pytest.mark.parametrize(
    ("rules", "sentence", "expected"),
    [
        (rewrite("lower", "^([[:upper:]])(.*)$", "${lc(I1:+FORM:1)}${uc(I1:+FORM:2)}"), "Ärger ok", ["äRGER ok"]),
        (rewrite("whole", "^a|ab$", "z"), "a ab abc", ["z z abc"]),
        (rewrite("again", "^a(.+)$", "${I1:+FORM:1}"), "aaab", ["b"]),
        (rewrite("first", '"b"', "c") + rewrite("second", '"a"', "b"), "a b", ["b c"]),
        (rewrite("first", '"b"', "c") + rewrite("second", '"a"', "b", ', +JUMP "first"'), "a b", ["c c"]),
        (rewrite("same", "^(.*)$", "${I1:+FORM:1}"), "a", ["a"]),
        (rewrite("carried", "^(.*)!$", "${I1:+FORM:1}"), "${I1:+FORM:1}x!", ["${I1:+FORM:1}x"]),
        (SPLIT, "x a-b-c y", ["x a b c y"]),
        (JOIN.format("+INPUT", *"IIIII"), "4 th 5 x th", ["4th 5 x th"]),
        (JOIN.format("+CONTEXT", *"CCCCC"), "4 th", ["4 th", "4th"]),
        (after("C1<I1"), "x c x x", ["x c y x"]),
        (after("C1<<I1"), "x c x x", ["x c y y"]),
        (after("C1>I1"), "x x c x", ["x y c x"]),
        (after("^<I1"), "x x c", ["y x c"]),
        (after("I1<$"), "c x x", ["c x y"]),
    ],
)
def test_token_mapping(tmp_path, rules, sentence, expected):
    assert rows(mapping_parser(tmp_path, rules), sentence) == expected


def test_a_derivation_counts_its_own_tokens(tmp_path):
    parser = mapping_parser(tmp_path, JOIN.format("+CONTEXT", *"CCCCC"))
    assert sorted(parse.derivation.end for parse in parser.parse("4 th x")) == [2, 3]


def test_items_that_fit_alone_must_also_fit_together(tmp_path):
    twice = """twice := mapping & [ +INPUT < [ +FORM #f ], [ +FORM #f ] >, +OUTPUT < [ +FORM #f ] >,
        +POSITION "I1<I2, O1@I1, O1@I2" ]."""
    assert rows(mapping_parser(tmp_path, twice), "a b b c") == ["a b c"]


@pytest.mark.parametrize(
    ("rule", "says"),
    [
        (rewrite("bad", "^(a$", "b"), "no regular expression"),
        (rewrite("bad", "^a$", "${I1:+FORM:1}"), "hasn't that many groups"),
        (rewrite("bad", '"a"', "${I1:+FORM:1}"), "there is no regular expression"),
        (after("C2<I1").replace("mark", "bad"), "names C2"),
    ],
)
def test_a_faulty_rule_is_reported_and_left_out(tmp_path, rule, says):
    parser = mapping_parser(tmp_path, rule)
    (warning,) = parser.warnings
    assert says in warning.message
    assert rows(parser, "a") == ["a"]


def test_an_output_needs_a_place(tmp_path):
    parser = mapping_parser(tmp_path, 'lost := mapping & [ +INPUT < token >, +OUTPUT < [ +FORM "b" ] > ].')
    (warning,) = parser.parse("a").warnings
    assert "the rule lost doesn't say where" in warning.message
    assert rows(parser, "a") == ["a"]


def test_a_jump_to_no_rule_is_reported(tmp_path):
    parser = mapping_parser(tmp_path, rewrite("first", '"a"', "b", ', +JUMP "frist"'))
    (warning,) = parser.warnings
    assert "jumps to frist" in warning.message
    assert rows(parser, "a") == ["b"]


def test_a_filtering_rule_with_an_output_is_reported_and_left_out(tmp_path):
    rule = 'adds := mapping & [ +INPUT < sign >, +OUTPUT < sign >, +POSITION "O1@I1" ].'
    parser = mapping_parser(tmp_path, lexical_filtering_rule=rule)
    (warning,) = parser.warnings
    assert "can only delete words" in warning.message
    assert rows(parser, "a") == ["a"]


def test_rewriting_without_end_is_stopped(tmp_path):
    parser = mapping_parser(tmp_path, rewrite("grow", "^(.*)$", "${I1:+FORM:1}a"), limits=tfs.Limits(tokens=5))
    with pytest.raises(tfs.LimitError, match=r"the rule grow .* without end"):
        parser.parse("a")


def test_an_entry_takes_in_its_tokens(tmp_path):
    entries = word("ab", "a b", 'LAST-TOKEN.+TO "4"') + word("late", "a b", 'TOKENS < [ +FROM "1" ], token >')
    (parse,) = mapping_parser(tmp_path, lex_entry=entries, generic_lex_entry="").parse("a  b")
    assert parse.derivation.entity == "ab"
    assert parse.structure["TOKENS.FIRST.+ID.LIST.FIRST"].type == '"0"'


def yy(number, start, end, form, tags=""):
    return f'({number}, {start}, {end}, <{start}:{end}>, 1, "{form}", 0, "null"{tags}) '


def test_yy_tokens_may_form_a_lattice_and_have_tags(tmp_path):
    verb = 'verb := sign & [ KIND name, TOKENS < [ +TAGS < "VB", ... >, +PRBS < "0.9", ... > ] > ].'
    parser = mapping_parser(tmp_path, generic_lex_entry=ANY + verb)
    assert rows(parser, yy(1, 10, 20, "a") + yy(2, 20, 30, 'b\\"') + yy(3, 10, 30, "c"), notation="yy") == ['a b"', "c"]
    assert trees(parser, yy(1, 0, 1, "a", ', "VB" 0.9 "NN" 0.1'), notation="yy") == ["any", "verb"]
    assert trees(parser, '(1, 0, 1, 1, "a" "A", 0, "null", "NN" 1)', notation="yy") == ["any"]


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (yy(1, 0, 1, "a") + "(2, 1)", r"1:37: error: expected a YY token"),
        (yy(1, 1, 1, "a"), "must end at a later vertex"),
        (yy(1, 0, 1, "a").replace("null", "plural"), "can't name its affix rules"),
    ],
)
def test_no_yy_token_is_passed_over(tmp_path, text, says):
    with pytest.raises(tfs.GrammarError, match=says):
        mapping_parser(tmp_path).parse(text, notation="yy")


def test_lexical_filtering_deletes_a_generic_word_where_there_is_an_entry(tmp_path):
    rule = 'known := mapping & [ +CONTEXT < [ KIND plain ] >, +INPUT < [ KIND name ] >, +POSITION "I1@C1" ].'
    parser = mapping_parser(tmp_path, lex_entry=word("dog", more="KIND plain"), lexical_filtering_rule=rule)
    assert trees(parser, "Rex dog") == ["(row any dog)"]


def test_a_word_is_dropped_without_the_word_that_it_depends_on(tmp_path):
    entries = word("look", more='NEEDS.FIRST "up"') + word("up", more='OFFERS "up"') + word("at", more='OFFERS "at"')
    entries = entries.replace('NEEDS.FIRST "up"', 'NEEDS.FIRST "up", OFFERS "look"')
    settings = {"chart-dependencies": '"NEEDS FIRST" "OFFERS"'}
    parser = mapping_parser(tmp_path, lex_entry=entries, generic_lex_entry="", settings=settings)
    assert trees(parser, "look up") == ["(row look up)"]
    assert 'has the entry look, but it needs a word with "up" at OFFERS' in parser.parse("look at").explain()


def repp_parser(folder, main, **others):
    settings = {"preprocessor": '"main.rpp"', "preprocessor-modules": "on.rpp" if "on" in others else None}
    files = {f"{name}.rpp": text for name, text in {"main": main, **others}.items()}
    return mapping_parser(folder, settings=settings, files=files)


def test_repp_with_includes_groups_and_modules(tmp_path):
    main = ":[ =]+\n<marks.rpp\n>on\n>off\n#1\n!aa\ta\n#\n>1\n"
    parser = repp_parser(tmp_path, main, marks="!([[(.])\t \\1\n", on="!\\x{e9}\te\n", off="!b\tc\n")
    assert rows(parser, "baaaa=é.") == ["ba e ."]
    (parse,) = parser.parse("x=é")
    assert parse.structure_at(3)["LAST-TOKEN.+FROM"].type == '"2"'


def test_a_character_that_a_repp_names_by_its_code_is_only_itself(tmp_path):
    """2e is the full stop. After an escaped backslash, `x{2}` is two x's."""
    parser = repp_parser(tmp_path, ":[ \\x{5d}]\n!\\x{2e}\t stop\n!\\\\x{2}\ty\n")
    assert rows(parser, "ab.]c\\xx") == ["ab stop cy"]


@pytest.mark.parametrize(("main", "says"), [(":[ ]\n!a b\n", "main.rpp:2:1"), (":[ ]\n!(a\tb\n", "main.rpp:2:1")])
def test_a_fault_in_a_repp_has_its_line(tmp_path, main, says):
    with pytest.raises(tfs.GrammarError, match=says):
        repp_parser(tmp_path, main)


def test_a_tokeniser_leaves_other_users_of_regex_as_they_were():
    script = "import regex, tfs.chart._tdl.repp; assert regex.fullmatch('[[(]', '[')"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_repp_group_that_never_settles_is_stopped(tmp_path):
    with pytest.raises(tfs.LimitError, match=r"main\.rpp rewrites this sentence without end"):
        repp_parser(tmp_path, "#1\n!a\taa\n#\n>1\n").parse("a")


def test_a_word_whose_token_does_not_suit_its_entry_is_not_called_unknown(tmp_path):
    parser = mapping_parser(tmp_path, lex_entry=word("late", more='LAST-TOKEN.+FROM "9"'), generic_lex_entry="")
    assert "its token doesn't unify" in parser.parse("late").explain()


@pytest.mark.parametrize(
    ("key", "value", "says"),
    [("chart-dependencies", '"NEDS" "OFFERS"', "names NEDS"), ("spanning-only-rules", "row rwo", "names rwo")],
)
def test_a_misspelt_name_in_a_setting_is_reported(tmp_path, key, value, says):
    parser = mapping_parser(tmp_path, settings={key: value})
    (warning,) = chart_warnings(core_of(parser.grammar))
    assert says in warning.message


def test_a_yy_token_that_is_given_twice_makes_one_reading(tmp_path):
    assert rows(mapping_parser(tmp_path), yy(1, 0, 1, "a") + yy(2, 0, 1, "a"), notation="yy") == ["a"]
