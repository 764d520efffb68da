"""The chart's inner loops. These files run as they stand, and are also compiled, joined, as `tfs.chart._loops_c`.

    quick_check   a few types of each structure, which stop most unifications that would fail
    rules         a grammar's rules made ready, and the rule filter
    edges         words and phrases, and the making of one from others
    packing       a cell of the chart, in which an edge stands for all those that it subsumes
    spans         the parser's loop over the spans of a sentence
    coverage      the generator's loop over the sets of an input's relations
    accessibility the generator's filter on phrases that hide a variable which is still needed
    near_misses   the attempts that fail by a clash or two, for explanations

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
    "coverage.py",
    "edges.py",
    "near_misses.py",
    "packing.py",
    "quick_check.py",
    "rules.py",
    "spans.py",
    "types.pxd",
)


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
    from tfs.chart._loops.coverage import CoverageChart
    from tfs.chart._loops.edges import Combiner, Edge
    from tfs.chart._loops.near_misses import NearMiss, NearMissFinder
    from tfs.chart._loops.packing import Cell, Packer
    from tfs.chart._loops.rules import RuleTable, Slot
    from tfs.chart._loops.spans import SpanChart
else:
    Accessibility = _module.Accessibility
    Cell = _module.Cell
    CoverageChart = _module.CoverageChart
    Combiner = _module.Combiner
    Edge = _module.Edge
    NearMiss = _module.NearMiss
    NearMissFinder = _module.NearMissFinder
    Packer = _module.Packer
    RuleTable = _module.RuleTable
    Slot = _module.Slot
    SpanChart = _module.SpanChart

__all__ = [
    "LOOPS_ARE_COMPILED",
    "Accessibility",
    "Cell",
    "Combiner",
    "CoverageChart",
    "Edge",
    "NearMiss",
    "NearMissFinder",
    "Packer",
    "RuleTable",
    "Slot",
    "SpanChart",
]
