"""GLB types, by their names."""

import random

import pytest

import cuf_parser
import tfs
import tfs.tdl

TDL = """a := *top* & [ F *top* ].  b := *top* & [ G *top* ].  c := a & b.  d := a & b.  e := d.
lone := *top*.  only := lone & a."""
CUF = "a :: F: top.  b :: G: top.  c, d < a & b.  e < d.  a | lone."


@pytest.fixture(params=[(tfs.tdl, TDL), (cuf_parser, CUF)], ids=["tdl", "cuf"])
def grammar(request):
    notation, text = request.param
    return notation.loads(text)


def test_a_glb_type_is_taken_wherever_a_declared_one_is(grammar):
    (name,) = grammar.types.glbs()
    assert name == grammar.types.meet("a", "b")
    assert "b&a" in grammar.types
    assert set(grammar.types.parents("b & a")) == {"a", "b"}
    assert set(grammar.types.children(name)) == {"c", "d"}
    assert set(grammar.types.descendants(name)) == {"c", "d", "e"}
    assert grammar[name] == grammar.term("a & b")
    assert "e" in str(grammar.types.diagram(name)).split()


def test_a_meet_that_has_a_name_is_that_type(grammar):
    assert grammar.types.children("a & d") == ("e",)


@pytest.mark.parametrize("name", ["c & lone", "a & nothing", "a &", "&"])
def test_what_is_no_type(grammar, name):
    assert name not in grammar.types
    with pytest.raises(tfs.NotFoundError):
        grammar[name]


@pytest.mark.parametrize("seed", range(20))
def test_the_glb_types_are_what_meeting_adds_to_the_declared_ones(seed):
    chance = random.Random(seed)
    names = ["*top*"]
    text = ""
    for number in range(12):
        parents = chance.sample(names, min(len(names), 3)) if number > 4 else ["*top*"]
        text += f"t{number} := {' & '.join(parents)}.\n"
        names.append(f"t{number}")
    types = tfs.tdl.loads(text).types
    closure = list(names)
    for type_ in closure:
        closure += {types.meet(type_, other) for other in names} - {None, *closure}
    glbs = closure[len(names) :]
    assert sorted(types.glbs()) == sorted(glbs)
    assert sorted(types.glbs("t0")) == sorted(glb for glb in glbs if types.subsumes("t0", glb))
