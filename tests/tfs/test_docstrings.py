"""What a grammar's text says about its own definitions."""

import pytest

import cuf_parser
import tfs.tdl
from tfs.internal import core_of

TDL = '''string := *top*.
a := *top* """
    First.
      Indented, with a \\"quote\\" and \\TeX.
    """ & [ F.G "value" ].
g := *top* & [ G string ].
a :+ """Second.""".
old := *top* & "Old style." [ H string ].
last := *top* """At the end.""".
:begin :instance.
a := last & """An instance.""" [ ].
:end :instance.
'''
CUF = """% Signs.
sign :: HEAD: head, REST: rest.  % not about the next line
% Heads,
%   of two kinds.
head = noun | verb.
% Verbs have a form.
verb :: FORM: string.
% A section.

cut := HEAD: noun.
/* A block. */
f(noun) := 1.
% Another clause.
f(verb) := 2.
"""


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "instance", "expected"),
    [
        ("A", False, 'First.\n  Indented, with a "quote" and \\TeX.\n\nSecond.'),
        ("a", True, "An instance."),
        ("g", False, ""),
        ("old", False, "Old style."),
        ("last", False, "At the end."),
        ("unknown", False, ""),
    ],
)
def test_tdl(name, instance, expected, newline):
    assert core_of(tfs.tdl.loads(TDL.replace("\n", newline))).docstring(name, instance=instance) == expected


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("sign", "Signs."),
        ("head", "Heads,\n  of two kinds."),
        ("noun", "Heads,\n  of two kinds."),
        ("verb", "Verbs have a form."),
        ("rest", ""),
        ("cut", ""),
        ("f", "A block.\n\nAnother clause."),
    ],
)
def test_cuf(name, expected, newline):
    assert core_of(cuf_parser.loads(CUF.replace("\n", newline))).docstring(name) == expected
