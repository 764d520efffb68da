"""Semantic transfer over MRSs, with rules that are feature structures.

>>> import transfer
>>> rules = transfer.load("verbmobil")
>>> next(rules.readings("[telefon_rel & INST: X]"))
<Reading telephone_rel>
"""

from transfer._load import count_scopings, load, loads, scopings
from transfer._reading import Assumption, NoReadingError, Origin, Reading, Readings, Step, Value
from transfer._scope import Scoping
from transfer._transfer import CompiledRule, Transfer

__all__ = [
    "Assumption",
    "CompiledRule",
    "NoReadingError",
    "Origin",
    "Reading",
    "Readings",
    "Scoping",
    "Step",
    "Transfer",
    "Value",
    "count_scopings",
    "load",
    "loads",
    "scopings",
]
