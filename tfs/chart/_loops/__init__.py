"""The chart's inner loops. These files run as they stand, and are also compiled, joined, as `tfs.chart._loops_c`.

    budget        what one sentence may cost
    quick_check   a few types of each structure, which stop most unifications that would fail
    unfilling     structures without what their types imply
    rules         a grammar's rules made ready, and the rule filter
    edges         words and phrases, and the making of one from others
    words         look-up, and lexical rules
    packing       a cell of the chart, in which an edge stands for all those that it subsumes
    spans         the parser's loop over the spans of a sentence
    coverage      the generator's loop over the sets of an input's relations
    accessibility the generator's filter on phrases that hide a variable which is still needed
    near_misses   the attempts that fail by a clash or two, for explanations
    signs         whole signs, with nothing left out for packing
    unpacking     the trees of a packed forest, best first
    lattice       the loop of chart mapping
    mrs_reading   the walk that reads a TDL sign's MRS

Their C types are in `types.pxd`. The compiled module is used with the compiled kernel, if it is of the present source.
"""

from __future__ import annotations

import os
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from tfs.internal import IS_COMPILED, source_digest

_SOURCES = (
    "accessibility.py",
    "budget.py",
    "coverage.py",
    "edges.py",
    "lattice.py",
    "mrs_reading.py",
    "near_misses.py",
    "packing.py",
    "quick_check.py",
    "rules.py",
    "signs.py",
    "spans.py",
    "unfilling.py",
    "unpacking.py",
    "words.py",
    "types.pxd",
)

__all__ = [
    "LOOPS_ARE_COMPILED",
    "Accessibility",
    "Budget",
    "Cell",
    "Combiner",
    "Copier",
    "CoverageChart",
    "Defaults",
    "Demand",
    "Edge",
    "Item",
    "ItemLattice",
    "MrsReader",
    "NearMiss",
    "NearMissFinder",
    "Packer",
    "RuleTable",
    "SignBuilder",
    "Slot",
    "SpanChart",
    "Unpacker",
    "WordFinder",
    "follow",
    "list_items",
    "unifies",
]


def _compiled() -> ModuleType | None:
    if not IS_COMPILED:
        return None
    try:
        module = import_module("tfs.chart._loops_c")
    except (ImportError, ValueError):  # the latter, if it was built for another kernel
        return None
    digest = source_digest(*(os.path.join("chart", "_loops", name) for name in _SOURCES))
    return module if digest == module.SOURCE_DIGEST else None


_module = _compiled()
LOOPS_ARE_COMPILED = _module is not None

if TYPE_CHECKING or _module is None:
    from tfs.chart._loops.accessibility import Accessibility
    from tfs.chart._loops.budget import Budget
    from tfs.chart._loops.coverage import CoverageChart
    from tfs.chart._loops.edges import Combiner, Edge
    from tfs.chart._loops.lattice import Demand, Item, ItemLattice
    from tfs.chart._loops.mrs_reading import MrsReader, follow, list_items
    from tfs.chart._loops.near_misses import NearMiss, NearMissFinder
    from tfs.chart._loops.packing import Cell, Packer
    from tfs.chart._loops.rules import RuleTable, Slot
    from tfs.chart._loops.signs import SignBuilder, unifies
    from tfs.chart._loops.spans import SpanChart
    from tfs.chart._loops.unfilling import Copier, Defaults
    from tfs.chart._loops.unpacking import Unpacker
    from tfs.chart._loops.words import WordFinder
else:
    globals().update({name: getattr(_module, name) for name in __all__ if name != "LOOPS_ARE_COMPILED"})
