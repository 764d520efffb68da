"""Lists read as lists, daughters stand where one looks for them, and neither makes a drawing say something false."""

import random

import pytest

import cuf_parser
import tfs
import tfs.tdl
from tfs._access import core_of
from tfs._backend import nodes_of
from tfs._draw.layout import lay_out

SIGNS = "sign :: COMPS: list, HEAD_DTR: sign, DTRS: list, CAT: cat, OTHER: top.  cat = {n, v}."
LISTS = """
list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].
olist := list. ocons := olist & cons. counted := cons & [ LENGTH *top* ].
a := *top*. b := *top*. pair := *top* & [ L *top*, R *top* ].
"""


@pytest.fixture(scope="module")
def signs():
    return cuf_parser.loads(SIGNS)


def lines(structure, **options):
    """Without the matrices' brackets."""
    return [" ".join(line.strip("⎡⎢⎣⎤⎥⎦").split()) for line in tfs.render(structure, **options).split("\n")]


def test_a_shared_list_and_a_shared_tail_read_as_lists(signs):
    shown = lines(signs.term("COMPS: (L & [n, v]) & OTHER: [v | L]"))
    assert shown[1:] == ["COMPS [1] ⟨ n, v ⟩", "OTHER ⟨ v | [1] ⟩"]
    shown = lines(signs.term("COMPS: [n | L] & OTHER: (L & [v])"))
    assert shown[1:] == ["COMPS ⟨ n | [1] ⟨ v ⟩ ⟩", "OTHER [1]"]


def test_a_list_of_a_subtype_has_brackets_and_keeps_its_type():
    structure = tfs.tdl.loads(LISTS).term("pair & [ L #x & ocons & < a >, R #x ]")
    assert lines(structure)[1:] == ["L [1] ⟨ a ⟩ & ocons", "R [1]"]
    assert structure.grammar.term(tfs.render(structure, "tdl")) == structure


def test_a_list_keeps_its_further_features():
    view = lay_out(tfs.tdl.loads(LISTS).term("counted & < a > & [ LENGTH b ]"))
    assert [item.type for item in view.items] == ["a"]
    assert (view.cell.type, [(feature, value.type) for feature, value in view.cell.rows]) == (
        "counted",
        [("LENGTH", "b")],
    )


@pytest.mark.parametrize("depth", [None, 2, 3])
def test_a_daughter_is_drawn_in_the_list_of_daughters(signs, depth):
    rule = signs.term("HEAD_DTR: H & DTRS: [H & CAT: v & COMPS: [C], C & CAT: n]")
    rows = dict(lay_out(rule, depth=depth).rows)
    head, complement = rows["DTRS"].items
    assert rows["HEAD_DTR"].is_only_tag
    assert [dict(daughter.rows)["CAT"].type for daughter in (head, complement)] == ["v", "n"]


def test_with_no_such_list_it_is_drawn_at_its_feature(signs):
    rows = dict(lay_out(signs.term("COMPS: [H] & HEAD_DTR: (H & CAT: v)")).rows)
    assert rows["COMPS"].items[0].is_only_tag
    assert rows["HEAD_DTR"].type == "sign"


def test_a_hidden_list_of_daughters_hides_no_daughter(signs):
    rows = dict(lay_out(signs.term("HEAD_DTR: H & DTRS: [H & CAT: v]"), hide=["DTRS"]).rows)
    assert dict(rows["HEAD_DTR"].rows)["CAT"].type == "v"


def random_term(chance):
    """Five signs and three lists, which refer to each other in any way, cycles included."""
    sign, list_ = (lambda: f"S{chance.randrange(5)}"), (lambda: f"L{chance.randrange(3)}")
    values = {"COMPS": list_, "DTRS": list_, "HEAD_DTR": sign}
    parts = []
    for number in range(5):
        features = chance.sample(sorted(values), chance.randrange(4))
        parts.append(" & ".join([f"S{number}", "sign", *(f"{each}: {values[each]()}" for each in features)]))
    for number in range(3):
        parts.append(f"L{number} & [{sign()}, {sign()} | {chance.choice(['[]', list_()])}]")
    return f"S0 & OTHER: [{', '.join(parts)}]"


def places(view, node, nodes, hierarchy):
    """Each view in a drawing, with the node that its path leads to in the structure."""
    yield view, node
    for feature, value in view.rows:
        yield from places(value, nodes[node].arcs[hierarchy.features.index(feature)], nodes, hierarchy)
    for item in view.items or []:
        yield from places(item, nodes[node].arcs[hierarchy.lists.first], nodes, hierarchy)
        node = nodes[node].arcs[hierarchy.lists.rest]
    if view.tail:
        yield from places(view.tail, node, nodes, hierarchy)


@pytest.mark.parametrize("depth", [None, 1, 2, 3])
def test_each_node_is_drawn_once_and_has_a_tag_of_its_own(signs, depth):
    chance = random.Random(depth or 0)
    for _ in range(150):
        term = random_term(chance)
        structure = signs.term(term)
        nodes = nodes_of(structure)
        found = list(places(lay_out(structure, depth=depth), 0, nodes, core_of(structure).hierarchy))
        drawn = [node for view, node in found if not view.is_only_tag]
        assert sorted(drawn) == sorted({node for _view, node in found}), term
        tags = {(view.tag, node) for view, node in found if view.tag or view.is_only_tag}
        assert len(tags) == len({tag for tag, _node in tags if tag}) == len({node for _tag, node in tags}), term
