"""What `check` says of a TDL grammar, and of the files that its configuration names."""

import pytest

import tfs
import tfs.tdl
import transfer

TYPES = """string := *top*. list := *top*. cons := list & [ FIRST *top*, REST list ]. null := list.
diff-list := *top* & [ LIST list, LAST list ].
sign := *top* & [ ORTH string, STEM string, ARGS list, RELS diff-list ].
"""


def entries(text):
    return f":begin :instance.\n{text}\n:end :instance.\n"


@pytest.fixture
def check(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def findings(text="", settings="", files=(), limits=None):
        files = {"g.tdl": TYPES + text, "config.tdl": f'grammar-top := "g.tdl".\n{settings}\n', **dict(files)}
        for name, content in files.items():
            (tmp_path / name).write_text(content)
        return transfer.check("config.tdl", limits=limits)

    return findings


def places(diagnostics):
    return [(each.severity, each.file, each.line) for each in diagnostics]


def test_a_tag_used_once_is_offered_its_likely_partner(check):
    [warning] = check("a := sign & [ ORTH #orth, STEM #orht ].")
    assert "#orth and #orht" in warning.message
    assert warning.hint == "did you mean #orht?"


def test_an_addendum_has_its_own_tags(check):
    assert [each.line for each in check("a := sign & [ ORTH #x ].\na :+ [ STEM #x ].")] == [4, 5]


def test_shared_tags_and_difference_lists_are_no_slip(check):
    assert check("a := sign & [ ORTH #X, STEM #x, RELS <! !> ].") == []


def test_many_alike_warnings_are_counted_after_the_first_twenty(check):
    *listed, summary = check("\n".join(f"a{number} := sign & [ ORTH #x ]." for number in range(25)))
    assert len(listed) == 20
    assert summary.message.startswith("5 more")


def test_an_entry_defined_twice_cites_the_first(check):
    [warning] = check(entries("walk := sign.\nWalk := sign."))
    assert (warning.line, warning.notes[0].line) == (6, 5)
    assert "replaces" in warning.message


def test_entries_of_two_statuses_may_share_a_name_and_both_are_checked(check):
    word = ':begin :instance :status lex-entry.\nadj := sign & [ ORTH "a" & "b" ].\n:end :instance.\n'
    assert places(check(word + entries("adj := sign."))) == [("error", "g.tdl", 5)]


def test_a_replaced_entry_need_not_be_consistent(check):
    assert places(check(entries('adj := sign & [ ORTH "a" & "b" ].\nadj := sign.'))) == [("warning", "g.tdl", 6)]


def test_two_transfer_rules_of_one_name_both_stay(check):
    rule_type = "rule := *top* & [ INPUT sign, OUTPUT sign, FLAGS *top* ].\n"
    messages = [each.message for each in check(rule_type + entries("r := rule.\nr := rule."))]
    assert "r is defined again, and both rules stay, and apply in their order" in messages


def test_an_error_of_loading_hides_no_other_finding(check):
    found = check("a := gone.\nb := sign & [ ORTH list ].\nc := sign & [ ORTH #x ].\nd := a.")
    assert places(found) == [("error", "g.tdl", 4), ("error", "g.tdl", 5), ("warning", "g.tdl", 6)]


def test_an_addendum_to_the_root_is_checked():
    with pytest.raises(tfs.GrammarError, match="undefined type nonesuch"):
        tfs.tdl.loads("*top* :+ [ F nonesuch ].")


def test_a_limit_in_an_instance_is_not_reported_at_its_namesake(check):
    long_list = ", ".join(["sign"] * 200)
    found = check(entries(f"sign := sign & [ ARGS < {long_list} > ]."), limits=tfs.Limits(nodes=300))
    assert places(found) == [("error", "g.tdl", 5)]


@pytest.mark.parametrize(
    ("instance", "settings"),
    [
        ('qc := *top* & [ ARGS.ORTH "0", ARGS.GONE "1" ].', ""),
        ('qc := sign & [ ARGS "first" ].', "quickcheck-instance := qc."),
    ],
)
def test_a_quick_check_need_not_be_well_formed(check, instance, settings):
    assert check(entries(instance), settings) == []


def test_a_stale_quick_check_is_refused_when_it_is_asked_for():
    grammar = tfs.tdl.loads(TYPES + entries('qc := *top* & [ ARGS.GONE "0" ].'))
    with pytest.raises(tfs.GrammarError, match="the feature GONE"):
        grammar.instance("qc")


@pytest.mark.parametrize(
    ("setting", "severity"),
    [
        ('semantic-interface-2016 := "none.smi".', "error"),
        ("preprocessor-modules := g.rpp none.rpp.", "error"),
        ('quickcheck-code := "..".', "error"),
        ("quickcheck-instance := none.", "error"),
        ('maxent-model := "none.mem".', "warning"),
    ],
)
def test_a_missing_file_is_reported_at_its_setting(check, setting, severity):
    assert places(check(settings=setting, files={"g.rpp": ""})) == [(severity, "config.tdl", 2)]


def test_missing_trigger_rules_are_reported_once_beside_what_else_keeps_a_grammar_from_generating(check):
    unset, missing = check(settings='generation-trigger-rules := "none.mtr".')
    assert places([unset, missing]) == [("warning", "config.tdl", 0), ("warning", "config.tdl", 2)]
    assert ("must set orth-path" in unset.message, "can't read none.mtr" in missing.message) == (True, True)


@pytest.mark.parametrize(
    ("key", "text", "severity"),
    [
        ("semantic-interface-2016", "predicates:\nno full stop", "error"),
        ("semantic-interface-2016", "predicates:\ninclude: none.smi", "error"),
        ("preprocessor", ":[ ]\n!no tab", "error"),
        ("preprocessor", "<named\n<none.rpp", "error"),
        ("preprocessor", "!\\x{2019}\t'\n!(open\tx", "warning"),
        ("parse-node-labels", "a := sign.\nb := sgn.", "error"),
        ("idiom-rules", "a := sign.\nb := sign & [ ORTH ].", "error"),
        ("idiom-rules", "a := sign.\nb := sign & [ ORTH #x ].", "warning"),
    ],
)
def test_a_named_file_is_read(check, key, text, severity):
    assert places(check(settings=f'{key} := "named".', files={"named": text})) == [(severity, "named", 2)]
