"""A large TDL grammar's second start takes its rules and its regular expressions from the cache."""

import pytest
import regex

import tfs.chart
import tfs.tdl
from tests.tfs.chart import pocket
from tests.tfs.chart.tdl.test_mapping import mapping_parser, rewrite, rows
from tfs.internal import core_of
from tfs.tdl import _core
from tfs.tdl._build import StructureBuilder

# The meet of `left` and `right` has no name, so the rule's graph holds a GLB type's number as well as a string's.
GLB = """:begin :type.
left := *top*.  right := *top*.  both1 := left & right.  both2 := left & right.
marked := unary & [ MARK left & right, NOTE string ].
:end :type.
:begin :instance :status rule.
marking := marked & [ NOTE "marked", LOCAL.CAT s, GAP < >, ARGS < [ LOCAL.CAT det ] > ].
:end :instance.
"""


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("TFS_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(_core, "CACHED_FROM", 0)
    return tmp_path / "cache"


@pytest.fixture
def config(tmp_path):
    path = pocket.write_grammar(tmp_path)
    top = tmp_path / "top.tdl"
    top.write_text(top.read_text() + GLB)
    return path


def signs(grammar):
    parser = tfs.chart.Parser(grammar)
    return [str(parse.structure) for sentence in ("the", pocket.with_pps(2)) for parse in parser.parse(sentence)]


def test_a_second_start_expands_no_rule_and_gives_the_same_signs(config, monkeypatch):
    cold = signs(tfs.tdl.load(config))
    assert len(cold) == 1 + 5 and "left & right" in cold[0] and '"marked"' in cold[0]
    expanded = []
    satisfy = StructureBuilder.satisfy
    monkeypatch.setattr(
        StructureBuilder, "satisfy", lambda self, what, *rest: expanded.append(what) or satisfy(self, what, *rest)
    )
    assert signs(tfs.tdl.load(config)) == cold
    assert expanded and not {"the instance marking", "the constraint of unary"} & set(expanded)


@pytest.mark.parametrize("used_first", [True, False])
def test_strings_that_a_user_has_made_keep_their_meaning(config, used_first):
    """Whether that is in the load that would fill the cache, or in one that would read it."""

    def after_use():
        grammar = tfs.tdl.load(config)
        term = grammar.term('[ NOTE "private" ]')
        found = signs(grammar)
        assert term["NOTE"].type == '"private"'
        return found

    def plainly():
        grammar = tfs.tdl.load(config)
        found = signs(grammar)
        assert "private" not in core_of(grammar).hierarchy.unnamed_types()
        return found

    first, second = (after_use, plainly) if used_first else (plainly, after_use)
    assert first() == second()


def test_an_edited_rule_is_seen(config):
    cold = signs(tfs.tdl.load(config))
    top = config.parent / "top.tdl"
    top.write_text(top.read_text().replace('"marked"', '"market"'))
    assert signs(tfs.tdl.load(config)) == [sign.replace('"marked"', '"market"') for sign in cold]


def test_damaged_entries_are_rebuilt(config, cache):
    cold = signs(tfs.tdl.load(config))
    for entry in cache.glob("*.cache"):
        entry.write_bytes(entry.read_bytes()[:-9] + bytes(9))
    assert signs(tfs.tdl.load(config)) == cold


def test_expressions_are_compiled_once_and_an_edited_tokeniser_is_seen(tmp_path, monkeypatch):
    def forms(replacement):
        files = {"t.rpp": f":[ ]+\n!cat\t{replacement}\n"}
        rule = rewrite("singular", "^(.+)s$", "${I1:+FORM:1}")
        return rows(mapping_parser(tmp_path, rule, settings={"preprocessor": '"t.rpp"'}, files=files), "two cats")

    assert forms("dog") == ["two dog"]
    with monkeypatch.context() as patch:
        patch.setattr(regex, "compile", None)
        assert forms("dog") == ["two dog"]
    assert forms("cow") == ["two cow"]
