"""AVMs as SVG."""

from itertools import combinations
from xml.etree import ElementTree

import pytest

import tfs
from tests.tfs.draw.samples import JAPANESE, QUOTED, TERMS
from tfs._draw.formats import whole_document
from tfs._draw.shapes import FONT_SIZE, text_width

SVG = "{http://www.w3.org/2000/svg}"


def texts(picture):
    return list(ElementTree.fromstring(picture).iter(f"{SVG}text"))


def box(text):
    size = float(text.get("font-size", FONT_SIZE))
    left, baseline = float(text.get("x")), float(text.get("y"))
    return left, baseline - size, left + text_width(text.text, size), baseline


def test_it_reads_as_the_avm_does(g):
    picture = tfs.render(g.term("AGR: (A & NUM: sg) & SUBJ: AGR: A"), "svg")
    assert [text.text for text in texts(picture)] == [
        "sign",
        "AGR",
        "1",
        "agr",
        "NUM",
        "sg",
        "SUBJ",
        "sign",
        "AGR",
        "1",
    ]


@pytest.mark.parametrize("term", [*TERMS, JAPANESE, f"[{', '.join(['NUM: sg'] * 40)}]"])
def test_all_text_is_in_the_picture_and_none_overlaps(g, term):
    picture = tfs.render(g.term(term), "svg")
    root = ElementTree.fromstring(picture)
    boxes = [box(text) for text in texts(picture)]
    for left, top, right, bottom in boxes:
        assert 0 < left < right < int(root.get("width"))
        assert 0 < top < bottom < int(root.get("height"))
    for a, b in combinations(boxes, 2):
        assert min(a[2], b[2]) <= max(a[0], b[0]) + 0.1 or min(a[3], b[3]) <= max(a[1], b[1])


def test_a_long_list_wraps(g):
    picture = tfs.render(g.term(f"[{', '.join(['NUM: sg'] * 100)}]"), "svg")
    assert int(ElementTree.fromstring(picture).get("width")) < 1000


def test_a_very_deep_structure_is_drawn_whole(g):
    picture = tfs.render(g.term("SUBJ: " * 1200 + "sign"), "svg")
    assert [text.text for text in texts(picture)].count("SUBJ") == 1200


def test_names_and_strings_stay_text(g):
    picture = tfs.render(g.term(TERMS[2]), "svg")
    elements = {element.tag.removeprefix(SVG) for element in ElementTree.fromstring(picture).iter()}
    assert elements == {"svg", "rect", "text", "path"}
    assert '"' + QUOTED.replace("\x1b", "\\u001b").replace("\\'", "'") + '"' in [text.text for text in texts(picture)]


def test_several_pictures_make_one_file(g):
    pictures = [tfs.render(g.term(term), "svg") for term in ("NUM: sg", "NUM: pl")]
    whole = whole_document("svg", pictures)
    assert [text.text for text in texts(whole)] == ["agr", "NUM", "sg", "agr", "NUM", "pl"]
    height, *heights = (int(ElementTree.fromstring(each).get("height")) for each in (whole, *pictures))
    assert height == sum(heights)
