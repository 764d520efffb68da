"""Finding a grammar's entries by a spelling or a predicate.

Stems and predicates are looked up in the grammar itself, so that one which can't parse yet may be browsed too. Only an
inflected form takes the parser's morphology and lexical rules.
"""

from __future__ import annotations

from tfs.chart._finding.finder import Finder, Found
from tfs.internal import Core
from tfs.internal.tdl import TdlCore

__all__ = ["Finder", "Found", "finder_for"]


def finder_for(core: Core) -> Finder:
    """Only the modules that are needed are imported."""
    if isinstance(core, TdlCore):
        from tfs.chart._finding.tdl import TdlFinder

        return TdlFinder(core)
    from tfs.chart._finding.cuf import CufFinder
    from tfs.internal.cuf import CufCore

    assert isinstance(core, CufCore)
    return CufFinder(core)
