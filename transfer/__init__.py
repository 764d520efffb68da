"""Semantic transfer over MRSs, with rules that are feature structures.

>>> import transfer
>>> rules = transfer.load("verbmobil")
>>> next(rules.readings("[telefon_rel & INST: X]"))
<Reading telephone_rel>
"""

from importlib import import_module
from typing import TYPE_CHECKING

from tfs.mrs.scope import Scoping
from tfs_base.workers import WorkerError
from transfer._batch import NoReadingError
from transfer._check import check
from transfer._compiled_rule import CompiledRule
from transfer._load import load, loads
from transfer._mrs_functions import count_scopings, differences, scope_problems, scopings
from transfer._reading import Reading, Readings
from transfer._records import Assumption, Origin, Step, Value
from transfer._transfer import Transfer

if TYPE_CHECKING:
    from transfer._suites.run import ItemResult, SuiteResult, run_suite
    from transfer._translation.loading import translator
    from transfer._translation.results import Translation, Translations
    from transfer._translation.translator import NoTranslationError, Translator

__all__ = [
    "Assumption",
    "CompiledRule",
    "ItemResult",
    "NoReadingError",
    "NoTranslationError",
    "Origin",
    "Reading",
    "Readings",
    "Scoping",
    "Step",
    "SuiteResult",
    "Transfer",
    "Translation",
    "Translations",
    "Translator",
    "Value",
    "WorkerError",
    "check",
    "count_scopings",
    "differences",
    "load",
    "loads",
    "run_suite",
    "scope_problems",
    "scopings",
    "translator",
]

# Suites need pydantic and translators the chart, which are slow to import. So these are loaded on first use.
_MODULES = {
    "ItemResult": "_suites.run",
    "SuiteResult": "_suites.run",
    "run_suite": "_suites.run",
    "NoTranslationError": "_translation.translator",
    "Translation": "_translation.results",
    "Translations": "_translation.results",
    "Translator": "_translation.translator",
    "translator": "_translation.loading",
}


if not TYPE_CHECKING:  # a type checker that saw this would take any misspelt name for one of the package's

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'transfer' has no attribute {name!r}")
        return getattr(import_module(f"transfer.{_MODULES[name]}"), name)
