"""What `tfs check` learns from making a TDL grammar ready to parse and to generate."""

from __future__ import annotations

from dataclasses import replace

from tfs.internal.tdl import TdlCore
from tfs_base.errors import Diagnostic, GrammarError

_PARSING_KEYS = ("parsing-roots",)
_GENERATION_KEYS = ("generation-roots", "generation-trigger-rules", "generation-packing-restrictor")


def chart_warnings(core: TdlCore) -> list[Diagnostic]:
    """For each task that it has settings for. All are warnings, since it may be meant for another processor."""
    found = []
    for generates, keys in ((False, _PARSING_KEYS), (True, _GENERATION_KEYS)):
        if core.config and any(map(core.config.get, keys)):
            found += _warnings(core, generates=generates)
    return list(dict.fromkeys(found))


def _warnings(core: TdlCore, *, generates: bool) -> list[Diagnostic]:
    from tfs.chart._tdl.generating.grammar import TdlGeneratingGrammar
    from tfs.chart._tdl.grammar import TdlChartGrammar

    files = core.files.aside()
    try:
        grammar = (TdlGeneratingGrammar if generates else TdlChartGrammar)(core, files, None)
    except GrammarError as error:
        found = list(error.diagnostics)
    else:
        found = [*grammar.warnings, *_first_of_each_kind([*grammar.idle_settings, *grammar.unused_forms])]
    unreadable = tuple(f"can't read {name}" for name in files.unreadable)  # the check of named files says so
    return [replace(each, severity="warning") for each in found if not each.message.startswith(unreadable)]


def _first_of_each_kind(warnings: list[Diagnostic]) -> list[Diagnostic]:
    """A rule that is gone may have thousands of irregular forms."""
    by_message: dict[str, list[Diagnostic]] = {}
    for warning in warnings:
        by_message.setdefault(warning.message, []).append(warning)
    return [
        replace(first, hint=f"the same goes for {len(others):,} more lines") if others else first
        for first, *others in by_message.values()
    ]
