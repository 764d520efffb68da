"""MRSs in the terms of a CUF grammar: its vocabulary, and the ways in and out."""

import pytest
from delphin.codecs.simplemrs import decode

import cuf_parser
from tests.transfer.samples import GRAMMAR, mrs
from tfs.internal import core_of
from tfs.mrs.codecs import Item
from tfs.mrs.cuf.canonical import canonical_semantics
from tfs.mrs.cuf.conversion import from_mrs, to_mrs
from tfs.mrs.cuf.nodes import SkolemNodes, VariableReader
from tfs.mrs.cuf.semantics import Variable
from tfs.mrs.cuf.structures import from_structure, from_term, to_structure
from tfs.mrs.cuf.vocabulary import Unreadable, Vocabulary
from tfs.mrs.elements import Text


@pytest.fixture(scope="module")
def vocabulary():
    return Vocabulary(core_of(cuf_parser.loads(GRAMMAR)), None)


@pytest.fixture
def read(vocabulary):
    return lambda *parts: from_mrs(decode(mrs(*parts)), vocabulary)


@pytest.mark.parametrize(
    ("formula", "name"),
    [("entity_s&~(day;event)", "person"), ("~~day", "day"), ("~day&(day;event)", "event"), ("day&person;day", "day")],
)
def test_a_sort_may_be_a_formula(vocabulary, formula, name):
    assert vocabulary.variable("x", {"SORT": formula}).type == vocabulary.signature.lookup(name)


@pytest.mark.parametrize(
    ("properties", "says"),
    [
        ({"SORT": "(day"}, "unknown sort"),
        ({"SORT": "day;"}, "unknown sort"),
        ({"SORT": "day&person"}, "nothing is of the sort"),
        ({"NUM": "day"}, "day is no value of NUM"),
        ({"SORT": "handel", "NUM": "sg"}, "can't have NUM: sg"),
    ],
)
def test_an_impossible_variable_is_refused(vocabulary, properties, says):
    with pytest.raises(Unreadable, match=says):
        vocabulary.variable("x", properties)


def test_an_abstract_predicate_has_its_leaves_as_options(vocabulary):
    assert vocabulary.word_options(vocabulary.signature.lookup("animal")) == ("cat", "dog")


def test_a_sort_is_written_only_where_it_says_more_than_the_role(vocabulary, read):
    semantics = read("[ a LBL: h1 INST: x2 [ x SORT: entity_s ] ARG: x3 [ x SORT: day ] ]")
    assert to_mrs(semantics, vocabulary).variables == {"h1": {}, "x2": {}, "x3": {"SORT": "day"}}


def test_the_header_and_the_constraints_pass_through(vocabulary):
    given = decode('[ <0:9> "It rains." RELS: < [ a LBL: h1 INST: e2 ] > HCONS: < h0 lheq h1 > ICONS: < e2 on x3 > ]')
    result = to_mrs(from_mrs(given, vocabulary), vocabulary)
    assert (result.lnk, result.surface) == (given.lnk, "It rains.")
    assert (result.hcons, result.icons) == ([("h0", "lheq", "h1")], [("e2", "on", "x3")])


def test_a_list_goes_through_dotted_properties(vocabulary, read):
    properties = {"F.HANDEL": "h1", "F.INST": "x2", "R": "elist"}
    written = " ".join(f"{name}: {value}" for name, value in properties.items())
    semantics = read(f"[ a LBL: h1 INST: x2 POSS_PAIRS: i3 [ i {written} ] ]")
    assert to_mrs(semantics, vocabulary).variables["i3"] == properties


def test_a_written_name_is_kept_unless_its_letter_would_lie(vocabulary):
    start = Item("[a & HANDEL: X1 & INST: E7 & ARG: H3]", "cuf").start
    (relation,) = from_term(start, vocabulary).relations
    assert [name[0] for name in relation.variables()] == ["h", "e", "i"]
    assert relation.args["INST"] == "e7"


def test_semantics_reads_back_from_its_structure(vocabulary):
    given = decode(
        """[ TOP: h0 INDEX: x2 RELS: < [ a LBL: h1 INST: x2 [ x NUM: sg CASE: nom ] CARG: "Kim" ]
        [ zug LBL: h1 FOO: x2 ] [ b LBL: h1 ARG: x3 ] > HCONS: < h0 qeq h1 > ICONS: < x2 topic x3 > ]"""
    )
    semantics = from_mrs(given, vocabulary)
    again = from_structure(to_structure(semantics, vocabulary).structure, vocabulary)
    assert [relation.predicate for relation in again.relations] == ["a", "zug", "b"]
    assert again.hcons == [(again.top, "qeq", again.relations[0].label)]
    assert again.icons == [(again.index, "topic", again.relations[2].args["ARG"])]
    assert again.variables[again.index].carried == {"CASE": "nom"}


def test_a_handle_constraint_names_its_relation_unless_it_is_a_qeq(vocabulary, read):
    assert "lheq" in str(to_structure(read("[ a LBL: h1 ]", "", "h0 lheq h1"), vocabulary).structure)
    assert "HCONS_RELATION" not in str(to_structure(read("[ a LBL: h1 ]", "", "h0 qeq h1"), vocabulary).structure)


def test_empty_hcons_are_left_out(vocabulary, read):
    assert "HCONS" not in str(to_structure(read("[ a LBL: h1 ]"), vocabulary).structure)


def test_fixed_variables_keep_their_names_in_the_canonical_form(read):
    one, other = read("[ a LBL: h1 INST: x2 ]"), read("[ a LBL: h1 INST: x3 ]")
    assert canonical_semantics(one, ()) == canonical_semantics(other, ())
    assert canonical_semantics(one, {"x2"}) != canonical_semantics(other, {"x2"})


def test_the_canonical_form_follows_references(read):
    def form(target):
        return canonical_semantics(read(f"[ a LBL: h1 INST: x2 ARG: x3 POSS_PAIRS: i4 [ i F.INST: {target} ] ]"), ())

    assert form("x2") != form("x3")


def test_two_variables_never_unify(vocabulary, read):
    nodes = SkolemNodes(vocabulary, read("[ a LBL: h1 INST: x2 ARG: x3 ]").variables)
    assert not nodes.space.unify(nodes.node["x2"], nodes.node["x3"])


def test_rereading_gives_the_same_object_until_the_node_says_more(vocabulary, read):
    variables = read("[ a LBL: h1 INST: x2 ]").variables
    nodes = SkolemNodes(vocabulary, variables)
    assert VariableReader(nodes).reread("x2") is variables["x2"]
    day = vocabulary.signature.lookup("day")
    nodes.space.narrow(nodes.node["x2"], day)
    assert VariableReader(nodes).reread("x2").type == day


def test_unknown_strings_get_stand_ins_that_read_back(vocabulary):
    nodes = SkolemNodes(vocabulary, {})
    leaves = [nodes.space.leaf(nodes.string(text)) for text in ("Abrams", "Browne")]
    assert [VariableReader(nodes).name(leaf) for leaf in leaves] == ["Abrams", "Browne"]
    assert SkolemNodes(vocabulary, {}).string("Chiang") == nodes.string("Abrams")


def test_a_handle_constraint_implies_that_its_variables_are_handles(vocabulary, read):
    assert to_mrs(read("[ a LBL: h1 ]", "", "i5 qeq h1"), vocabulary).variables["i5"] == {}


def test_each_string_outside_carg_becomes_a_variable_of_its_own(vocabulary, read):
    semantics = read("[ zug LBL: h1 ]")
    semantics.relations = [semantics.relations[0]._replace(args={"A": Text("x"), "B": Text("y")})]
    result = to_mrs(semantics, vocabulary)
    assert [result.variables[name]["SORT"] for name in result.rels[0].args.values()] == ["%22x%22", "%22y%22"]


def test_a_cycle_among_nameless_variables_is_followed_only_once(vocabulary, read):
    semantics = read("[ a LBL: h1 POSS_PAIRS: i2 ]")
    rest = vocabulary.signature.feature_ids["R"]
    semantics.variables["i2"] = semantics.variables["i3"] = Variable(vocabulary.signature.lists.cell, {rest: "i3"}, {})
    assert to_mrs(semantics, vocabulary).variables["i2"] == {"R.R": "i3"}


def test_a_value_that_two_variables_share_becomes_a_variable(vocabulary):
    semantics = from_term(Item("[a & INST: (X1 & NUM: N) & ARG: (X2 & NUM: N)]", "cuf").start, vocabulary)
    (shared,) = semantics.variables["x1"].features.values()
    assert shared in semantics.variables
    assert semantics.variables["x2"].features == semantics.variables["x1"].features


def test_a_carried_role_does_not_take_the_declared_feature_that_would_narrow_it(vocabulary, read):
    assert "inst" in str(to_structure(read("[ zug LBL: h1 INST: x2 ]"), vocabulary).structure)
