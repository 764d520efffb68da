"""Typed feature structures: unify them, compare them, draw them.

>>> import cuf_parser, tfs
>>> g = cuf_parser.loads("agr :: NUM: num, PER: per.  num = {sg, pl}.  per = {1, 2, 3}.")
>>> print(tfs.render(g.term("NUM: sg") & g.term("PER: 3")))
⎡agr     ⎤
⎢NUM  sg ⎥
⎣PER  3  ⎦
>>> tfs.unify(g.term("NUM: sg"), g.term("NUM: pl")) is None
True
"""

from tfs._clashes import Clash, UnificationError
from tfs._compare import Comparison, Difference, compare
from tfs._generalize import generalize
from tfs._grammar import Grammar
from tfs._operations import unify
from tfs._override import override
from tfs._render import render
from tfs._structure import FeatureStructure
from tfs._types import Types
from tfs._version import VERSION as __version__
from tfs_base.errors import Diagnostic, Error, GrammarError, LimitError, NotFoundError, UsageError
from tfs_base.limits import Limits

__all__ = [
    "Clash",
    "Comparison",
    "Diagnostic",
    "Difference",
    "Error",
    "FeatureStructure",
    "Grammar",
    "GrammarError",
    "LimitError",
    "Limits",
    "NotFoundError",
    "Types",
    "UnificationError",
    "UsageError",
    "__version__",
    "compare",
    "generalize",
    "override",
    "render",
    "unify",
]
