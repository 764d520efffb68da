from itertools import islice

import pytest

import cuf_parser
import tfs

SORTS = """
letter = {x, y, z}.
pair :: L: top, M: top.
join(list, list) -> list.
join([], B) := B.
join([H | A], B) := [H | join(A, B)].
one_of([H | _]) := H.
one_of([_ | T]) := one_of(T).
backwards([]) := [].
backwards([H | T]) := join(backwards(T), [H]).
bit := x.
bit := y.
wrapped := bit.
left_x := L: x.
tree := L: [x].
tree := M: (tree & L: A) & L: join(A, [y]).
count := [].
count := [x | count].
spin := spin.
grow(A) := grow([A]).
"""


@pytest.fixture(scope="module")
def g():
    return cuf_parser.loads(SORTS)


@pytest.mark.parametrize(
    ("query", "solutions"),
    [
        ("L: A & M: (join(A, [z]) & [x, y, z])", ["L: [x, y] & M: [x, y, z]"]),
        ("L: A & M: (backwards(A) & [x, y, z])", ["L: [z, y, x] & M: [x, y, z]"]),
        ("L: bit & M: wrapped", ["L: x & M: x", "L: x & M: y", "L: y & M: x", "L: y & M: y"]),
        ("tree & L: [x, y]", ["L: [x, y] & M: L: [x]"]),
        ("~left_x & L: one_of([x, y])", ["L: y"]),
        ("~(L: x & M: y) & L: bit & M: y", ["L: y & M: y"]),
        ("~(L: A & M: A) & L: x & M: bit", ["L: x & M: y"]),
        ("~(L: _)", ["~pair"]),
        ("L: (A & x) & M: (~A & letter)", ["L: x & M: (y ; z)"]),
        ("L: A & M: (A & ~A)", []),
        ("L: (A & pair & L: x) & M: typeof(A)", ["L: L: x & M: pair"]),
        ("x & y", []),
    ],
)
def test_solutions(g, query, solutions):
    assert list(g.solve(query)) == [g.term(each) for each in solutions]


def test_solutions_are_lazy(g):
    assert list(islice(g.solve("count"), 3)) == [g.term(text) for text in ("[]", "[x]", "[x, x]")]


def test_a_long_recursion(g):
    items = ", ".join(["x"] * 5_000)
    assert g.term(f"join([{items}], [y])") == g.term(f"[{items}, y]")


def test_an_open_inequality_stays_with_its_structure(g):
    a = g.term("L: A & M: ~A")
    assert a.inequalities == (("L", "M"),) and "≠[1]" in tfs.render(a) and a != g.term("L: _ & M: _")
    assert g.term(tfs.render(a, "cuf")) == g.from_json(tfs.render(a, "json")) == a
    assert tfs.unify(a, g.term("L: A & M: A")) is None and a & g.term("L: x & M: (x ; y)") == g.term("L: x & M: y")
    with pytest.raises(tfs.UnificationError, match="inequality"):
        a & g.term("L: x & M: x")


def test_term_wants_one_solution(g):
    with pytest.raises(tfs.GrammarError, match=r"Grammar\.solve"):
        g.term("bit")
    with pytest.raises(tfs.UnificationError) as caught:
        g.term("L: (join([x], [y]) & [x, z])")
    assert [(clash.path, {clash.left, clash.right}) for clash in caught.value.clashes] == [("L[1]", {"y", "z"})]


@pytest.mark.parametrize("query", ["spin", "grow(x)", "L: (A & count) & M: (one_of(A) & y)"])
def test_a_runaway_is_named(query):
    grammar = cuf_parser.loads(SORTS, limits=tfs.Limits(steps=5_000))
    with pytest.raises(tfs.LimitError, match=r"spin|grow|count|one_of"):
        list(grammar.solve(query))
