"""The order of a sentence's readings in a CUF grammar, which has no ranking model: the simplest come first.

A reading with fewer relations has needed less to make sense of the sentence. It has taken *sich treffen* for one verb
and *how about* for one word, and has found a clause where another sees two fragments. So a grammar can also put a
marked construction last, by giving it a relation of its own.
"""

from __future__ import annotations

from tfs.chart._cuf.lexicon import CufEntry
from tfs.chart._cuf.rules import CufRule
from tfs.chart._loops import Edge
from tfs.chart._values import Entry, Rule

# Each outweighs any sum of those below it, and a float holds all four exactly.
_RELATION = 2.0**44
_ENTRY = 2.0**37
_PLACE_OF_ENTRY = 2.0**15
_PLACE_OF_RULE = 1.0


def simplicity(edge: Edge) -> float:
    """Fewer relations come first, then fewer entries, then entries that are written earlier, then such rules."""
    word = edge.word
    if word is None:
        return -_cost(edge.rule)
    cost = _cost(word.source)
    while word.daughters:
        (word,) = word.daughters
        cost += _cost(word.source)
    return -cost


def _cost(source: Entry | Rule | None) -> float:
    assert isinstance(source, (CufRule, CufEntry))
    sign = source.sign
    relations = len(sign.template.parts) - 1 - sign.arity  # as `Sign.relations` has them, without making the tuple
    if isinstance(source, CufEntry):
        return _RELATION * relations + _ENTRY + _PLACE_OF_ENTRY * source.number
    return _RELATION * relations + _PLACE_OF_RULE * source.number
