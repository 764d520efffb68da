"""`tfs check`: all that loading finds, and each notation's warnings about its types and rules."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from cuf_parser.internal import LenientFiles, check_cuf, grammar_file, read_grammar
from tfs.internal import Core
from tfs.internal.cuf import CufCore
from tfs_base.errors import Diagnostic, GrammarError
from tfs_base.files import StrPath
from tfs_base.limits import Limits
from tfs_base.rows import without_echoes
from transfer._load import compile_engine


def check(path: StrPath, *, encoding: str | None = None, limits: Limits | None = None) -> list[Diagnostic]:
    """Every error and warning for a grammar of any kind, in the order of its files. An empty list means all is well."""
    _core, found = load_and_check(grammar_file(path), LenientFiles(limits=limits, encoding=encoding))
    return found


def load_and_check(name: str, files: LenientFiles) -> tuple[Core | None, list[Diagnostic]]:
    """The grammar or its sound part, if it has one, and the diagnostics."""
    core = None
    found: list[Diagnostic] = []
    try:
        core = read_grammar(name, files)
        for diagnostic in _diagnostics(core):  # one at a time, so that an error in the rules loses no earlier one
            found.append(diagnostic)
    except GrammarError as error:
        found += error.diagnostics
    return core, as_reported(found)


def as_reported(found: list[Diagnostic]) -> list[Diagnostic]:
    """In order, and each fault once."""
    errors = {replace(each, severity="warning") for each in found if each.severity == "error"}
    return without_echoes(each for each in found if each not in errors)  # a parser warns of what is an error here


def _diagnostics(core: Core) -> Iterator[Diagnostic]:
    from tfs.internal.tdl import TdlCore, check_named_files, check_tdl
    from tfs.mrs.semi import semi_errors
    from transfer._logon.config import vpm_errors
    from transfer._native.check import check_rules

    yield from core.errors
    if isinstance(core, CufCore) and not core.errors:
        yield from check_cuf(core)
        if core.has_rules:
            yield from check_rules(core)
    elif isinstance(core, TdlCore):
        yield from check_tdl(core)
        yield from check_named_files(core, semi_errors)
        yield from vpm_errors(core)
        if core.has_rules and not core.errors:
            yield from compile_engine(core).warnings
        elif core.config and not core.errors:
            from tfs.chart.internal import chart_warnings

            yield from chart_warnings(core)
