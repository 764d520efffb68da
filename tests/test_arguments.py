"""A wrong argument to a public function is a `tfs.Error`, and never an accident deep inside."""

from collections.abc import Iterator

import pytest

import cuf_parser
import tfs
import tfs.tdl
import transfer
from tests.paths import ROOT

STORED = ROOT / "tests" / "stored"
RULES = ":- use(mrs). hund_rel | dog_rel < relation. s :: A: s. :- link(HANDEL). r := [hund_rel] <=> [dog_rel]."
TYPES = "s := *top* & [ A *top* ]."
MRS = "[ RELS: < [ hund_rel LBL: h1 ] > ]"

# Each call works as it stands. Then each of its arguments, and each keyword that is named, is replaced in turn.
CALLS = {
    "cuf_parser.load": ([STORED / "grammar.cuf"], "encoding limits"),
    "cuf_parser.loads": (["a < b."], "name limits"),
    "cuf_parser.signature": ([], "partitions subtypes constants features axioms limits"),
    "tfs.tdl.load": ([STORED / "types.tdl"], "encoding limits"),
    "tfs.tdl.loads": ([TYPES], "name limits"),
    "transfer.load": ([STORED / "rules.vit"], "languages encoding limits"),
    "transfer.loads": ([RULES], "name limits"),
    "transfer.translator": ([ROOT / "examples/bilingual.cuf"], "languages source target vpm encoding limits"),
    "translator.translate": (["Kim fährt das Auto"], "notation empty_words strategy context evaluate calls"),
    "translator.batch": ([["Kim fährt das Auto"]], "executor notation empty_words strategy"),
    "transfer.check": ([STORED / "types.tdl"], "encoding limits"),
    "transfer.count_scopings": ([MRS], "limits"),
    "transfer.scopings": ([MRS], "limits"),
    "transfer.differences": ([MRS, MRS], "grammar"),
    "rules.readings": ([MRS], "strategy context evaluate calls"),
    "rules.batch": ([[MRS]], "executor strategy"),
    "rules.why": (["r", MRS], "strategy"),
    "reading.encode": (["mrx"], ""),
    "render": (["avm"], "width depth hide"),
    "structure.replace": ([{"A": "s"}], ""),
    "structure.without": (["A"], ""),
    "structure.shares": (["A", "A"], ""),
    "grammar.term": (["s"], ""),
    "grammar.instance": (["r"], ""),
    "grammar.__getitem__": (["s"], ""),
    "types.meet": (["s", "s"], ""),
    "types.parents": (["s"], ""),
    "types.diagram": (["s"], "depth"),
}


@pytest.fixture(scope="module")
def names():
    rules = transfer.loads(RULES)
    structure = rules.grammar.term("A: s")
    return {
        "cuf_parser": cuf_parser,
        "tfs": tfs,
        "transfer": transfer,
        "rules": rules,
        "translator": transfer.translator(ROOT / "examples/bilingual.cuf"),
        "reading": next(rules.readings(MRS)),
        "grammar": rules.grammar,
        "types": rules.grammar.types,
        "structure": structure,
        "render": lambda *arguments, **keywords: tfs.render(structure, *arguments, **keywords),
    }


def is_refused(function, arguments, keywords):
    try:
        result = function(*arguments, **keywords)
        if isinstance(result, Iterator):
            list(result)
    except tfs.Error:
        return True
    return False


@pytest.mark.parametrize("call", CALLS)
def test_an_argument_of_no_use_is_refused(call, names):
    function = eval(call, names)
    arguments, keywords = CALLS[call]
    assert not is_refused(function, arguments, {})
    for position in range(len(arguments)):
        changed = [*arguments[:position], object(), *arguments[position + 1 :]]
        assert is_refused(function, changed, {}), f"argument {position}"
    for keyword in keywords.split():
        assert is_refused(function, arguments, {keyword: object()}), keyword


@pytest.mark.parametrize("languages", [("de",), ("de", "en", "ja"), "de"])
def test_languages_are_a_pair(languages):
    with pytest.raises(tfs.UsageError, match="a source and a target"):
        transfer.load(cuf_parser.loads(RULES), languages=languages)


def test_a_misspelt_option_is_named(names):
    with pytest.raises(TypeError, match="there is no option contxt; did you mean context"):
        names["rules"].batch([MRS], contxt=[])


def test_one_axiom_is_not_taken_for_a_list_of_its_letters():
    with pytest.raises(tfs.UsageError, match="not the string"):
        cuf_parser.signature(axioms="a")


def test_limits_given_with_a_loaded_grammar_hold(names):
    two_relations = "[ RELS: < [ hund_rel LBL: h1 ] [ hund_rel LBL: h2 ] > ]"
    with pytest.raises(tfs.LimitError, match="relations = 1"):
        transfer.load(names["grammar"], limits=tfs.Limits(relations=1)).readings(two_relations)
    assert next(transfer.load(names["grammar"]).readings(two_relations)).complete
