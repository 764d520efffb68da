"""Variable property mappings."""

import pytest
from delphin.codecs import simplemrs

import tfs
from tfs.mrs.logon import PlainVpm, Vpm
from tfs_base.errors import Source


@pytest.fixture
def values(load):
    return load("INPUT.RELS < relation >").values


def mapped(values, text, sort="x", **properties):
    old = values.describe(values.type(sort), {name: values.type(value) for name, value in properties.items()})
    return Vpm(Source("test.vpm", text), values).map_variable(old)


@pytest.mark.parametrize(
    ("lines", "given", "expected"),
    [
        ("pl >> sg", "dual", "sg"),
        ("pl <> sg", "dual", "sg"),
        ("pl => sg", "dual", None),
        ("pl == sg", "pl", "sg"),
        ("dual >> sg", "pl", None),
        ("pl << sg", "pl", None),
        ("pl <= sg", "pl", None),
        ("* >> *", "dual", "dual"),
        ("* >> sg", None, None),
        ("! >> sg", None, "sg"),
        ("! >> sg", "pl", None),
        ("[i] >> sg", None, "sg"),
        ("[i] >> sg", "pl", "sg"),
        ("[i] >> *", None, None),
        ("[e] >> sg", None, None),
        ("pl >> !\n* >> *", "pl", None),
        ("; pl >> !\nPL >> SG ; a comment", "pl", "sg"),
    ],
)
def test_the_first_line_that_applies_gives_the_value(values, lines, given, expected):
    properties = {"A": given} if given else {}
    assert values.spelt(mapped(values, f"a : b\n{lines}", **properties)).get("B") == expected


def test_a_star_copies_from_its_own_column(values):
    new = mapped(values, "A B : C D E\n* * >> ! * *", A="sg", B="pl", OTHER="sg")
    assert values.spelt(new) == {"D": "pl"}


@pytest.mark.parametrize(("line", "expected"), [("i >> u", "u"), ("e >> u", "x"), ("x >> nonesuch", "x")])
def test_lines_before_any_section_map_sorts(values, line, expected):
    assert values.name(mapped(values, line).sort) == expected


def test_every_bad_line_is_reported(values):
    with pytest.raises(tfs.GrammarError) as caught:
        mapped(values, "A B : C\nsg >> sg\nsg pl >> sg\nsg pl >> sg sg\nA :\nA : B : C")
    assert [diagnostic.line for diagnostic in caught.value.diagnostics] == [2, 4, 5, 6]


@pytest.mark.parametrize(
    ("lines", "given", "expected"),
    [
        ("sg <> pl", "dual", "sg"),
        ("sg << pl", "dual", "sg"),
        ("sg >> pl", "pl", None),
        ("sg => pl", "pl", None),
        ("sg <= pl", "pl", "sg"),
        ("sg == pl", "dual", None),
        ("sg << [x]", None, "sg"),
        ("! << pl\n* <> *", "pl", None),
        ("sg <> odd", "ODD", "sg"),
    ],
)
def test_backwards_the_sides_change_places(values, lines, given, expected):
    old = values.describe(values.type("x"), {"B": values.type(given)} if given else {})
    new = Vpm(Source("test.vpm", f"A : B\n{lines}"), values, backwards=True).map_variable(old)
    assert values.spelt(new).get("A") == expected


def plainly_mapped(vpm, text):
    return simplemrs.encode(PlainVpm(Source("a.vpm", vpm)).map_mrs(simplemrs.decode(text)))


@pytest.mark.parametrize(
    ("vpm", "before", "after"),
    [
        ("PN : PERS NUM\n 1sg >> 1 sg\n * >> ! pl", "PN: 1sg", " [ x PERS: 1 NUM: sg ]"),
        ("PN : PERS NUM\n 1sg >> 1 sg\n * >> ! pl", "PN: 3pl", " [ x NUM: pl ]"),
        ("pers : pers\n PERSON >> !\n * <> *", "PERS: 3 NUM: sg", " [ x PERS: 3 ]"),
        ("pers : pers\n PERSON >> !\n * <> *", "PERS: person", ""),
        ("NUM : NUM\n sg << sg", "NUM: sg", ""),
        ("NUM : NUM\n [e] >> none\n [i] >> any", "PERS: 3", " [ x NUM: any ]"),
        ("NUM : NUM\n i >> any", "NUM: x", ""),
    ],
)
def test_between_two_grammars_values_are_plain_words(vpm, before, after):
    mapped = plainly_mapped(vpm, f"[ RELS: < [ a LBL: h1 ARG0: x2 [ x {before} ] ] > ]")
    assert mapped == f"[ RELS: < [ a LBL: h1 ARG0: x2{after} ] > ]"


def test_a_new_sort_renames_a_variable_everywhere_and_merges_none():
    text = '[ TOP: h0 INDEX: {0} RELS: < [ a<0:1> LBL: h1 ARG0: {0} ARG1: i2 ARG2: {1} CARG: "e2" ] >'
    text += " HCONS: < h0 qeq h1 > ICONS: < {0} focus {1} > ]"
    assert plainly_mapped("e >> i", text.format("e2", "e3")) == text.format("i4", "i3")
