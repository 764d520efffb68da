"""Parsing and generation, with grammars in TDL or CUF.

Text becomes tokens, and these become words (`_morphology`). A chart (`_loops`) combines the words into a
packed forest (`_forest`), from which trees are unpacked best first (`_ranking`). All of that sees a
grammar through `_grammar.ChartGrammar`, which `_tdl` and `_cuf` supply. `_generating` goes the other way.
"""

from tfs.chart._generator import Generator, NoRealisationError
from tfs.chart._parser import NoParseError, Parser
from tfs.chart._parses import Parses
from tfs.chart._realisations import Realisations
from tfs.chart._result import Parse, Realisation

__all__ = [
    "Generator",
    "NoParseError",
    "NoRealisationError",
    "Parse",
    "Parser",
    "Parses",
    "Realisation",
    "Realisations",
]
