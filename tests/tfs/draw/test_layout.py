"""What is shown of a structure, and where."""

import pytest

import tfs
import tfs.tdl
from tfs._draw.continuations import Continuations, letters
from tfs._draw.figure import Figure
from tfs._draw.layout import lay_out, lay_out_figure


def test_with_a_depth_a_shared_node_is_drawn_nearest_the_root(g):
    a = g.term("SUBJ: SUBJ: X & ARGS: [] & 名前: (X & AGR: NUM: sg)")
    assert dict(lay_out(a).rows)["名前"].type == ""
    assert dict(lay_out(a, depth=5).rows)["名前"].type == "sign"


def test_all_items_of_a_list_are_equally_deep(g):
    view = lay_out(g.term("[NUM: sg, NUM: sg, NUM: sg]"), depth=2)
    assert [len(item.rows) for item in view.items] == [1, 1, 1]


def test_only_a_node_with_features_is_marked_as_cut(g):
    view = lay_out(g.term("[NUM: sg, sg]"), depth=1)
    assert [item.is_cut for item in view.items] == [True, False]


def test_sharing_with_a_hidden_feature_needs_no_tag(g):
    [(_feature, value)] = lay_out(g.term("AGR: X & SUBJ: AGR: X"), hide=["SUBJ"]).rows
    assert value.tag == 0


def test_tags_count_up_from_the_first(g):
    assert [item.tag for item in lay_out_figure(Figure(g.term("[A, B, B, A]")), first_tag=7).view.items] == [7, 8, 8, 7]


def test_an_inequality_refers_to_a_tag(g):
    first, second = lay_out(g.term("[A, ~A]")).items
    assert (first.tag, second.unequal) == (1, [1])


def test_a_shared_cell_ends_the_items(g):
    whole, _rest = lay_out(g.term("[[sg | T], T & [pl]]")).items
    assert (len(whole.items), whole.tail.tag) == (1, 1)


def test_a_shared_empty_list_keeps_its_tag():
    g = tfs.tdl.loads("list := *top*. null := list. cons := list & [ FIRST *top*, REST list ].")
    assert lay_out(g.term("< #x & < > . #x >")).tail.tag == 1


def test_a_negative_depth_is_refused(g):
    with pytest.raises(tfs.UsageError, match="negative"):
        lay_out(g.term("sg"), depth=-1)


def test_no_two_continuations_have_one_label():
    labels = [letters(number) for number in range(26 + 26**2 + 1)]
    assert len(set(labels)) == len(labels)
    assert labels[-2:] == ["zz", "aaa"]


def test_a_continuation_leaves_its_tag_behind(g):
    view = lay_out(g.term("X & SUBJ: X"))
    continuations = Continuations()
    continuations.defer(view)
    assert [(label, deferred.tag) for label, deferred in continuations.drain()] == [("a", 0)]
    assert view.tag == 1


def test_a_cell_with_an_inequality_ends_the_items(g):
    _other, whole = lay_out(g.term("[A & [_], [sg | ~A & [_]]]")).items
    assert whole.tail.unequal == [1]
