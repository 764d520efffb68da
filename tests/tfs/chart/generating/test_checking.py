"""What `tfs check` says of a TDL grammar's settings for generation."""

import pytest

import transfer
from tests.tfs.chart.generating.english import GENERIC, in_tdl, will_if

TRIGGERS = {"generation-trigger-rules": '"t.mtr"'}


def findings(folder, **parts):
    in_tdl(folder, **parts)
    return transfer.check(folder / "config.tdl")


def test_a_grammar_that_generates_gets_nothing(tmp_path):
    settings = GENERIC["settings"] | TRIGGERS | {"generation-ignore-lexemes": '"no.set"'}
    files = {"t.mtr": will_if('[ PRED "~bark" ]').replace('"will"', '"gone"'), "no.set": "gone"}
    assert findings(tmp_path, **GENERIC | {"settings": settings, "files": files}) == []


def test_nor_does_one_that_is_not_meant_to(tmp_path):
    assert findings(tmp_path, settings={"generation-roots": None, "lex-rels-path": None}) == []


@pytest.mark.parametrize(
    ("settings", "files", "says"),
    [
        ({"lex-rels-path": None}, {}, "to generate, a grammar must set lex-rels-path"),
        ({"lex-rels-path": None, "parsing-roots": None}, {}, "must set lex-rels-path"),
        ({"generation-roots": None, **TRIGGERS}, {"t.mtr": ""}, "must set generation-roots"),
        ({"generation-roots": "rooot"}, {}, "there is no instance rooot"),
        ({"generic-les-for-semantic-index": "nobody"}, {}, "no such generic entry"),
        ({"generation-ignore-rules": '"no.set"'}, {"no.set": "a b\nc d\n"}, "several names"),
        (TRIGGERS, {"t.mtr": will_if("[ ARG0 event & ref-ind ]")}, "will_rule"),
        (TRIGGERS, {"t.mtr": will_if('[ PRED "~(" ]')}, "no regular expression"),
        (TRIGGERS, {}, "can't read"),
        ({"maxent-model": '"m.mem"'}, {"m.mem": "nothing"}, "no ranking model"),
        ({"ortho-max-rules": "many"}, {}, "takes a whole number"),
        ({"orth-path": None, "parsing-roots": None}, {}, "must set orth-path"),
    ],
)
def test_what_stands_in_the_way_is_one_warning(tmp_path, settings, files, says):
    (found,) = findings(tmp_path, settings=settings, files=files)
    assert found.severity == "warning"
    assert says in found.message


@pytest.mark.parametrize(
    ("settings", "files"),
    [(TRIGGERS, {"t.mtr": will_if("[ ARG0 evnet ]")}), ({}, {"semi.smi": "predicates:\n  what is this\n"})],
)
def test_an_error_is_not_repeated_as_a_warning(tmp_path, settings, files):
    assert [each.severity for each in findings(tmp_path, settings=settings, files=files)] == ["error"]


def test_a_post_generation_rule_that_would_be_left_out_is_reported(tmp_path):
    (found,) = findings(tmp_path, post_generation_mapping_rule="idle := mapping & [ +INPUT < >, +CONTEXT < > ].")
    assert "the rule idle can't be used" in found.message
