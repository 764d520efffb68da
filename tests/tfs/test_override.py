"""Default unification, against Carpenter's definition taken literally."""

import random
from itertools import combinations

import pytest

import cuf_parser
import tfs
import tfs.tdl
from tests.models import World

# Types with two parents, a GLB type under `p` and `q`, and constraints that tie and narrow values.
TDL = """
v := *top*.  p := v.  q := v.  r := v.  pq1 := p & q.  pq2 := p & q.
box := *top* & [ V v ].  p-box := box & [ V p ].  r-box := box & [ V r ].
t := *top* & [ A box, B box, C v ].
u := t.  w := t.  tied := u & w & [ A #x, B #x ].  copying := u & [ A.V #v, C #v ].
"""
TDL_CHOICES = [
    ["u", "w", "tied", "copying"],
    ["[ A #1, B #1 ]", "[ A.V #2, B.V #2 ]", "[ B.V #3, C #3 ]"],
    ["[ A p-box ]", "[ B r-box ]", "[ A r-box ]"],
    *([f"[ {path} {type_} ]" for type_ in ("p", "q", "r", "pq1", "pq2")] for path in ("A.V", "B.V", "C")),
]
CUF = "t :: A: v, B: v, C: v.  v = x | y.  v = m | n.  x = {x1, x2}."
CUF_CHOICES = [
    ["A: X & B: X", "B: Y & C: Y", "A: X & B: ~X", "B: Y & C: ~Y"],
    *([f"{path}: ({type_})" for type_ in ("x", "y", "x & m", "y & n", "x1", "x2", "x1 ; y")] for path in "ABC"),
]


def all_paths(structure, path=()):
    yield path
    for feature in structure[path].features:
        yield from all_paths(structure, (*path, feature))


def generalisations(default):
    """Every structure that some of the simplest true statements about the default add up to."""
    g = default.grammar
    paths = list(all_paths(default))
    statements = []
    for path in paths:
        own = default[path].type
        statements += [{path: name} for name in [own, *g.types] if g.types.subsumes(name, own)]
    for path, other in combinations(paths, 2):
        node = {}
        is_constant = g.notation == "cuf" and default[path].type.split(" & ")[0] in ("p", "q", "x1", "x2")
        if default.shares(path, other) and not is_constant:
            statements.append({path: node, other: node})
    for path, other in default.inequalities:
        node = {}
        statements.append({path: node, other: {"differs from": [node]}})
    found = {g.structure(None)}
    for statement in set(map(g.structure, statements)):
        found |= {each & statement for each in found}
    return found


def skeptical(default, strict):
    consistent = [each for each in generalisations(default) if tfs.unify(each, strict)]
    maximal = []
    for candidate in consistent:
        if not any(candidate.subsumes(other) for other in maximal):
            maximal = [candidate, *(other for other in maximal if not other.subsumes(candidate))]
    outcomes = [each & strict for each in maximal]
    common = [each for each in consistent if all(map(each.subsumes, outcomes))]
    return tfs.unify(tfs.generalize(*outcomes), strict, *common)


def clashing_pairs(make, count):
    found = []
    for _ in range(200 * count):
        default, strict = make(), make()
        if default and strict and not tfs.unify(default, strict):
            found.append((default, strict))
        if len(found) == count:
            break
    return found


@pytest.mark.parametrize(
    ("load", "text", "choices"),
    [(tfs.tdl.loads, TDL, TDL_CHOICES), (cuf_parser.loads, CUF, CUF_CHOICES)],
    ids=["tdl", "cuf"],
)
def test_it_is_what_the_definition_says(load, text, choices):
    g = load(text)
    rng = random.Random(1)

    def make():
        return tfs.unify(g.term("t"), *(g.term(rng.choice(terms)) for terms in choices if rng.random() < 0.6))

    pairs = clashing_pairs(make, 40)
    assert len(pairs) == 40
    for default, strict in pairs:
        assert tfs.override(default, strict) == skeptical(default, strict), (default, strict)


def test_it_is_so_with_features_that_have_several_declarations():
    checked = 0
    for seed in range(4):
        world = World(seed)

        def make(world=world):
            graph = world.random_graph()
            is_acyclic = all(value > number for number, node in enumerate(graph) for value in node.arcs.values())
            return world.structure(graph) if is_acyclic else None

        for default, strict in clashing_pairs(make, 4):
            assert tfs.override(default, strict) == skeptical(default, strict), (seed, default, strict)
            checked += 1
    assert checked > 10


def test_a_value_that_could_come_from_either_side_is_left_open():
    g = tfs.tdl.loads("a := *top*.  b := *top*.  c := *top*.  t := *top* & [ F *top*, G *top*, H *top* ].")
    assert tfs.override(g.term("[ F #1 & b, G #1, H c ]"), g.term("[ F a ]")) == g.term("[ F a, H c ]")


def test_a_type_gives_way_only_as_far_as_it_must():
    g = cuf_parser.loads("agr = sg | pl.  agr = first | third.")
    assert tfs.override(g.term("third & sg"), g.term("pl")) == g.term("third & pl")


def test_equal_constants_do_not_fall_together(g):
    default = g.term("AGR: NUM: sg & SUBJ: AGR: NUM: sg")
    assert tfs.override(default, g.term("AGR: NUM: pl")) == g.term("AGR: NUM: pl & SUBJ: AGR: NUM: sg")


def test_a_default_gives_way_where_it_would_close_a_cycle():
    g = tfs.tdl.loads("x := *top*.  t := *top* & [ A *top*, B *top*, C *top* ].")
    strict = g.term("[ A #1, B.A #1 ]")
    assert tfs.override(g.term("[ A #1, B #1, C x ]"), strict) == strict & g.term("[ C x ]")


def test_a_cycle_away_from_the_clash_or_in_both_is_kept(g):
    for default, strict in [("SUBJ: (X & SUBJ: X)", "sign"), ("X & SUBJ: X", "X & SUBJ: X")]:
        result = tfs.override(g.term(f"{default} & HEAD: noun"), g.term(f"{strict} & HEAD: verb"))
        assert result == g.term(f"{default} & HEAD: verb")


def test_too_many_ways_to_give_way_reach_a_limit():
    features = [f"F{number}" for number in range(30)]
    text = f"t :: {', '.join(f'{each}: v' for each in features)}, SELF: t.  v = a | b."
    g = cuf_parser.loads(text, limits=tfs.Limits(steps=5_000))
    shared = {"": "a"}
    for default in (g.structure(dict.fromkeys(features, shared)), g.term("X & SELF: X & F0: a")):
        with pytest.raises(tfs.LimitError, match="too many ways"):
            tfs.override(default, g.term("F0: b"))


def test_only_structures_are_taken(g):
    with pytest.raises(tfs.UsageError, match="expected a FeatureStructure"):
        tfs.override("sg", g.term("pl"))


def test_an_inequality_stays_though_each_outcome_implies_it_by_other_types():
    g = cuf_parser.loads("t :: A: c, B: c.  c = {x, y, z}.")
    strict = g.term("A: X & B: ~X")
    assert tfs.override(g.term("A: x & B: x"), strict) == strict  # either may keep its x, and then the other is y or z


def test_many_clashes_are_no_trouble_if_each_has_one_way_out():
    g = cuf_parser.loads("c = {x, y}.")
    default, strict = g.structure(["x"] * 201), g.structure(["y"] * 200 + [None])
    assert tfs.override(default, strict).to_dict() == {"": ["y"] * 200 + ["x"]}
