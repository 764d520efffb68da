import copy
import itertools
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from models import World

import cuf_parser
import tfs

SIGNATURE = """
sign | agr | head | nelist | afs.
sign :: AGR: agr, SUBJ: sign, HEAD: head, PHON: list.
agr :: NUM: num, PER: per.
num = {sg, pl}.  per = {1, 2, 3}.
head = noun | verb.
"""


@pytest.fixture(scope="module")
def g():
    return cuf_parser.loads(SIGNATURE)


def structures(world, count):
    graphs = (world.random_graph() for _ in range(200))
    return list(itertools.islice(filter(None, map(world.structure, graphs)), count))


@pytest.mark.parametrize("seed", range(30))
def test_unification_agrees_with_a_naive_unifier(seed):
    world = World(seed)
    graphs = [world.random_graph() for _ in range(12)]
    made = [world.structure(graph) for graph in graphs]
    assert [each is None for each in made] == [world.solved(graph) is None for graph in graphs]
    for (x, a), (y, b) in itertools.combinations([pair for pair in zip(graphs, made, strict=True) if pair[1]], 2):
        expected, got = world.solved(world.merged(x, y)), tfs.unify(a, b)
        assert (got is None) == (expected is None)
        if got:
            world.assert_same(got, expected)
        else:
            with pytest.raises(tfs.UnificationError) as caught:
                a & b
            assert caught.value.clashes


@pytest.mark.parametrize("seed", range(30))
def test_algebraic_laws(seed):
    found = structures(World(seed), 7)

    def unify(a, b):
        return a and b and tfs.unify(a, b)

    for a, b in itertools.product(found, repeat=2):
        assert unify(a, a) == a and unify(a, b) == unify(b, a)
        assert a.subsumes(b) == (unify(a, b) == b)
        general = tfs.generalize(a, b)
        assert general.subsumes(a) and general.subsumes(b) and general == tfs.generalize(b, a)
        for c in found:
            assert unify(unify(a, b), c) == unify(a, unify(b, c))
            assert not (c.subsumes(a) and c.subsumes(b)) or c.subsumes(general)


@pytest.mark.parametrize("seed", range(30))
def test_what_is_written_reads_back_equal(seed):
    world = World(seed)
    grammar, again = world.grammar, World(seed).grammar
    for a in structures(world, 10):
        assert grammar.term(tfs.render(a, "cuf")) == a
        assert grammar.from_json(tfs.render(a, "json")) == a
        assert pickle.loads(pickle.dumps(a)) == a
        assert grammar.from_nltk(a.to_nltk()) == a
        twin = again.term(tfs.render(a, "cuf"))
        assert twin == a and hash(twin) == hash(a) and twin & a == a


def test_every_clash_is_reported_with_its_path_and_reason(g):
    with pytest.raises(tfs.UnificationError) as caught:
        g.term('HEAD: noun & AGR: NUM: sg & PHON: ["a", "b"]') & g.term('HEAD: verb & AGR: NUM: pl & PHON: [_, "c"]')
    clashes = {clash.path: clash for clash in pickle.loads(pickle.dumps(caught.value)).clashes}
    assert clashes.keys() == {"HEAD", "AGR.NUM", "PHON[1]"}
    assert (clashes["HEAD"].left, clashes["HEAD"].right) == ("noun", "verb")
    assert [reason.excerpt for reason in clashes["HEAD"].reasons] == ["head = noun | verb."]


def test_a_slip_of_precedence_gets_a_hint(g):
    with pytest.raises(tfs.UnificationError, match=r"add parentheses: AGR: \("):
        g.term("AGR: X & NUM: sg")


def test_paths(g):
    a = g.term('AGR: (X & NUM: sg) & SUBJ: AGR: X & PHON: ["a", "b"]')
    assert (
        a[""] is a
        and a["agr.num"] == a[("AGR", "NUM")] == g.term("sg")
        and a["PHON[1]"] == a["PHON", 1] == g.term('"b"')
    )
    assert "SUBJ.AGR.NUM" in a and "HEAD" not in a and a.features == ("AGR", "SUBJ", "PHON") and a.node_count == 9
    assert list(a["SUBJ"].paths()) == ["", "AGR", "AGR.NUM"] and dict(a.nodes())["AGR.NUM"].type == "sg"
    with pytest.raises(KeyError, match="AGR has no feature PER") as caught:
        a["AGR.PER"]
    assert isinstance(caught.value, tfs.Error) and g.term("top") and copy.deepcopy(a) is a
    with pytest.raises(TypeError):
        iter(a)


def test_python_data_and_changed_copies(g):
    agr = {"NUM": "sg"}
    a = g.structure({"": "sign", "AGR": agr, "SUBJ": {"AGR": agr, "HEAD": g.term("noun")}, "PHON": ['"x"', None]})
    assert a == g.term('AGR: (X & NUM: sg) & SUBJ: (AGR: X & HEAD: noun) & PHON: ["x", _]')
    a = a.without("PHON", "SUBJ.HEAD")
    assert a.replace({"AGR.NUM": "pl", "AGR.PER": 3}) == g.term("AGR: (X & NUM: pl & PER: 3) & SUBJ: AGR: X")
    assert a.replace({"AGR": "NUM: pl"}) == g.term("AGR: NUM: pl & SUBJ: AGR: NUM: sg")
    assert a.restrict("SUBJ") == g.term("SUBJ: AGR: NUM: sg") and a.restrict("AGR", "SUBJ.AGR") == a
    loop = {}
    loop["SUBJ"] = loop
    assert g.structure(loop) == g.term("X & SUBJ: X")
    with pytest.raises(tfs.UnificationError):
        a.replace({"AGR": "noun"})


def test_nltk_variables_and_strings(g):
    import nltk

    theirs = nltk.FeatStruct("[AGR=?a, SUBJ=[AGR=?a, HEAD='noun'], PHON=['the', 'dog']]")
    assert g.from_nltk(theirs) == g.term('AGR: X & SUBJ: (AGR: X & HEAD: noun) & PHON: ["the", "dog"]')


def test_comparison(g):
    comparison = tfs.compare(
        g.term("AGR: X & SUBJ: AGR: X & HEAD: noun"), g.term("AGR: _ & SUBJ: (AGR: _ & HEAD: verb)")
    )
    assert comparison.relation == "compatible" and comparison.generalization == g.term("AGR: _ & SUBJ: AGR: _")
    assert {(d.path, d.left, d.right) for d in comparison.differences} == {
        ("HEAD", "noun", None),
        ("SUBJ.HEAD", None, "verb"),
        ("SUBJ.AGR", "shared with AGR", "not shared"),
    }
    pairs = [("noun", "noun"), ("head", "noun"), ("noun", "head"), ("noun", "verb")]
    assert [tfs.compare(*map(g.term, pair)).relation for pair in pairs] == [
        "equal",
        "subsumes",
        "is subsumed",
        "incompatible",
    ]


def test_structures_of_two_grammars_do_not_mix(g):
    other = cuf_parser.loads(SIGNATURE + "extra < top.").term("noun")
    assert other != g.term("noun")
    with pytest.raises(tfs.Error, match="different grammars"):
        tfs.unify(other, g.term("noun"))


def test_a_pickle_crosses_to_a_process_that_never_loaded_the_grammar(g):
    code = (
        "import pickle, sys; a = pickle.load(sys.stdin.buffer); "
        "pickle.dump(a & a.grammar.term('AGR: PER: ~1'), sys.stdout.buffer)"
    )
    done = subprocess.run(
        [sys.executable, "-c", code], input=pickle.dumps(g.term("AGR: NUM: sg")), capture_output=True, check=True
    )
    assert pickle.loads(done.stdout) & g.term("AGR: PER: ~2") == g.term("AGR: (NUM: sg & PER: 3)")


@pytest.mark.parametrize(
    "term",
    [
        "PHON: [" + ", ".join(f'"w{n}"' for n in range(5_000)) + "]",
        "SUBJ: " * 5_000 + "sign",
        "(SUBJ: " * 5_000 + "_" + ")" * 5_000,
    ],
    ids=["list", "path", "brackets"],
)
def test_five_thousand_long_or_deep(g, term):
    a = g.term(term)
    assert a.node_count > 5_000 and (a & g.term("HEAD: noun")).without("HEAD") == a == tfs.generalize(a, a)
    assert pickle.loads(pickle.dumps(a)) == g.term(tfs.render(a, "cuf")) == g.from_json(tfs.render(a, "json")) == a
    assert all(len(tfs.render(a, format)) > 5_000 for format in ("avm", "html", "latex")) and len(repr(a)) < 500


def test_eight_threads_get_the_answers_that_one_does():
    def answers(world):
        return [(both := tfs.unify(a, b)) and tfs.render(both, "json") for a, b in itertools.product(found, repeat=2)]

    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        for seed in range(3):
            found = structures(World(seed), 12)
            with ThreadPoolExecutor(8) as pool:
                together = list(pool.map(answers, range(8)))
            found = structures(World(seed), 12)
            grammar, alone = found[0].grammar, answers(0)
            for results in together:
                assert [r and grammar.from_json(r) for r in results] == [r and grammar.from_json(r) for r in alone]
    finally:
        sys.setswitchinterval(interval)


@pytest.mark.parametrize(
    "nodes",
    [
        "[]",
        '[{"type": "sign", "features": {"AGR": 7}}]',
        '[{"type": "sign", "features": {"AGR": -1}}]',
        '[{"type": "nuon"}]',
        '[{"type": "sign", "features": {"AGR": 0}}]',
        '[{"type": "sg", "features": {"NUM": 1}}, {"type": "pl"}]',
        '[{"type": 3}]',
        '[{"type": "sign"}, {"type": "sign"}]',
        '[{"type": "bottom"}]',
        "[{",
    ],
)
def test_damaged_json_is_refused(g, nodes):
    with pytest.raises(tfs.Error):
        g.from_json(f'{{"format": "tfs-structure", "version": 1, "nodes": {nodes}}}')
