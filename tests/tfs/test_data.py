"""Structures as Python data, and back."""

import random

import pytest

import cuf_parser
import tfs
import tfs.tdl
from tests.models import World
from tests.tfs.samples import structures

TDL = """
string := *top*.  list := *top*.  null := list.  cons := list & [ FIRST *top*, REST list ].  marked := cons.
diff-list := *top* & [ LIST list, LAST list ].  sg := *top*.  t := *top* & [ A *top*, B *top* ].
p := *top*.  q := *top*.  r := p & q.  s := p & q.
"""


@pytest.fixture(scope="module")
def cuf():
    return cuf_parser.loads("t :: A: top, B: top, 'A.B': top.  num = {sg, pl, 'Du'}.  marked < nelist.")


@pytest.fixture(scope="module")
def tdl():
    return tfs.tdl.loads(TDL)


def random_term(rng, leaves, shapes, depth=3):
    if depth == 0 or rng.random() < 0.2:
        return rng.choice(leaves)
    return rng.choice(shapes).format(*(random_term(rng, leaves, shapes, depth - 1) for _ in range(2)))


def assert_random_terms_read_back(g, leaves, shapes):
    rng = random.Random(0)
    found = [each for _ in range(400) for each in g.solve(random_term(rng, leaves, shapes))]
    assert len(found) > 150
    for structure in found:
        assert g.structure(structure.to_dict()) == structure
    return found


def test_cuf_structures_read_back(cuf):
    leaves = [
        "X",
        "Y",
        "~X",
        "~Y",
        "_",
        "[]",
        "sg",
        '"sg"',
        '"X"',
        "'Du'",
        "3",
        '"3"',
        "-1.5",
        r'"a \" b"',
        "(sg ; pl)",
    ]
    shapes = ["(A: {} & B: {})", "[{}, {}]", "[{} | {}]", "[{} | _]", "(X & {})", "(Y & [{}])", "(marked & [{}])"]
    found = assert_random_terms_read_back(cuf, leaves, [*shapes, "('A.B': {} & A: {})"])
    assert any(each.inequalities for each in found)


def test_tdl_structures_read_back(tdl):
    leaves = ["#x", "#y", "*top*", "< >", "<! !>", "sg", '"sg"', '"#x"', r'"a \" b"', "p & q"]
    shapes = ["[ A {}, B {} ]", "< {}, {} >", "< {} . {} >", "< {}, ... >", "<! {} !>", "#x & {}", "marked & < {} >"]
    assert_random_terms_read_back(tdl, leaves, shapes)


@pytest.mark.parametrize("seed", range(4))
def test_cycles_read_back(seed):
    world = World(seed)
    for structure in structures(world, 15):
        assert world.grammar.structure(structure.to_dict()) == structure


@pytest.mark.parametrize("feature", ["A", "R"])
def test_deep_structures_read_back(cuf, feature):
    deep = cuf.structure({(feature,) * 5_000: [1]})
    assert cuf.structure(deep.to_dict()) == deep


def test_the_data_are_plain(cuf):
    data = cuf.term('A: ["sg", sg] & B: [_ | X]').to_dict()
    assert data == {"": "t", "A": ['"sg"', "sg"], "B": {"": "nelist", "F": "top", "R": "list"}}


def test_an_inequality_names_the_other_node(cuf):
    data = cuf.term("A: X & B: ~X").to_dict()
    assert data["B"]["differs from"][0] is data["A"]


def test_bad_inequalities_are_refused(cuf, tdl):
    with pytest.raises(tfs.UsageError, match="takes a list"):
        cuf.structure({"differs from": "sg"})
    with pytest.raises(tfs.UsageError, match="no inequalities"):
        tdl.structure({"differs from": ["sg"]})


@pytest.mark.parametrize(
    ("term", "value"), [('"3"', "3"), ("3", 3), ("-1.5", -1.5), ('""', ""), ("sg", None), ("t", None)]
)
def test_value(cuf, term, value):
    found = cuf.term(term).value
    assert (found, type(found)) == (value, type(value))


@pytest.mark.parametrize(
    ("term", "values"),
    [("[1, 2]", [1, 2]), ("[]", []), ("[1 | _]", [1]), ("list", []), ("sg", None), ("X & [1 | X]", None)],
)
def test_elements(cuf, term, values):
    elements = cuf.term(term).elements
    assert (elements if elements is None else [each.value for each in elements]) == values


def test_a_difference_list_ends_at_its_last(tdl):
    assert [each.value for each in tdl.term('<! "a", "b" !> & [ LAST < "c" > ]').elements] == ["a", "b"]


def test_get_and_items(cuf):
    a = cuf.term("A: [sg, pl] & B: A: 1")
    assert a.items() == (("A", cuf.term("[sg, pl]")), ("B", cuf.term("A: 1")))
    assert (a.get("A[1]"), a.get("A[2]"), a.get("B.B", 0)) == (cuf.term("pl"), None, 0)


@pytest.mark.parametrize("data", [{"A[1]": "sg"}, {"A.1": "sg"}, {("A", 1): "sg"}, {"A": {1: "sg"}}])
def test_list_positions(cuf, data):
    a = cuf.structure(data)
    assert a == cuf.term("A: R: F: sg")
    assert a["A"][1] == a["A.1"] == cuf.term("sg")


def test_structures_are_true(cuf):
    assert all(cuf.term(term) for term in ("[]", "0", '""', "top", "sg"))


def test_any_number_of_structures(cuf):
    a, b, c = cuf.term("A: sg"), cuf.term("B: pl"), cuf.term("A: X & B: X")
    assert tfs.unify(a) == tfs.generalize(a) == a
    assert tfs.unify(a, a, b) == a & b
    assert tfs.unify(a, b, c, a) is None
    assert tfs.generalize(a & b, a & c, a) == a
    for operation in (tfs.unify, tfs.generalize):
        with pytest.raises(TypeError):
            operation()
        with pytest.raises(tfs.UsageError):
            operation(a, None)  # as an earlier unification may have given
        with pytest.raises(tfs.UsageError):
            operation(a, b, c, "t")  # even after a clash


def test_ancestors_and_descendants(tdl):
    assert tdl.types.ancestors("R") == ("p", "q", "*top*")
    assert tdl.types.descendants("list") == ("null", "cons", "marked")


@pytest.mark.parametrize("number", [0, -3, 2.5, 1e-8, -1.5e22, 10**5000], ids=lambda _: "")
def test_a_number_comes_back(cuf, number):
    assert cuf.structure({"A": number})["A"].value == number


@pytest.mark.parametrize("number", [float("nan"), float("inf")])
def test_only_a_finite_number_is_one(cuf, number):
    with pytest.raises(tfs.UsageError, match="can't be part of a structure"):
        cuf.structure(number)


def test_a_bad_position_is_named(cuf):
    with pytest.raises(tfs.GrammarError, match=r"no feature \[-1\]"):
        cuf.structure({"A[-1]": "sg"})


def test_a_structure_s_type_has_ancestors_though_it_needs_quotes(cuf):
    assert cuf.types.ancestors(cuf.term("'Du'").type) == ("num", "top")
