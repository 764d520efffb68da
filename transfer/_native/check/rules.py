"""All warnings about a grammar's rules, in whichever directions they run."""

from __future__ import annotations

from collections.abc import Hashable, Iterator

from tfs.internal import Workspace
from tfs.internal.cuf import CufCore, RuleStatement
from tfs_base.errors import Diagnostic
from transfer._native.check.contradictions import contradiction
from transfer._native.check.features import impossible_features
from transfer._native.check.liszts import check_liszts
from transfer._native.check.losses import check_losses
from transfer._native.check.properties import unreached_rows
from transfer._native.check.repeats import rule_form
from transfer._native.engine import NativeEngine
from transfer._native.model.stage_name import REWRITING_STAGES, StageName
from transfer._native.model.undirected import UndirectedRule

_Used = set[tuple[RuleStatement, str]]  # rules by statement and name, since each engine compiles its own copies


def check_rules(core: CufCore) -> list[Diagnostic]:
    """The warnings. Errors are raised, as they are by loading."""
    return rule_warnings(all_engines(core))


def all_engines(core: CufCore) -> list[NativeEngine]:
    """One for each direction of each pair of languages."""
    pairs: list[tuple[str, str] | None] = [*core.settings.pairs] or [None]
    return [NativeEngine(core, reverse, pair) for pair in pairs for reverse in (False, True)]


def rule_warnings(engines: list[NativeEngine]) -> list[Diagnostic]:
    core = engines[0].core
    used = {(rule.statement, rule.name) for engine in engines for rule in engine.used_rules()}
    first = engines[0]
    space = Workspace(core.tables)
    return [
        *first.precompiled.warnings,
        *check_liszts(first.source, space),
        *_useless_rules(first.precompiled.rules, used, space),
        *(warning for rule in first.precompiled.rules for warning in impossible_features(rule, core.hierarchy)),
        *_lossy_rules(engines),
        *unreached_rows([table for engine in engines for table in engine.property_tables], core.hierarchy),
    ]


def _lossy_rules(engines: list[NativeEngine]) -> list[Diagnostic]:
    """Each warning once, though a rule may run in several transfers, and has a form for each alternative condition."""
    warnings: dict[tuple[RuleStatement, str], Diagnostic] = {}
    for engine in engines:
        for stage, rules in engine.directed.items():
            source = engine.target if StageName.TERMINAL.precedes(stage) else engine.source
            target = engine.source if stage in REWRITING_STAGES else engine.target
            for rule in rules:
                for warning in check_losses(rule, source, target):
                    warnings.setdefault((rule.undirected.statement, warning.message), warning)
    return list(warnings.values())


def _useless_rules(rules: list[UndirectedRule], used: _Used, space: Workspace) -> Iterator[Diagnostic]:
    by_form: dict[Hashable, list[UndirectedRule]] = {}
    for rule in rules:
        reason = _why_it_never_fires(rule, used, space)
        if reason:
            yield rule.location.warning(f"the rule {rule.name} can never fire: {reason}")
        alike = by_form.setdefault(rule_form(rule, space), [])
        for earlier in alike:
            if rule.source_sides <= earlier.source_sides and earlier.statement is not rule.statement:
                notes = [earlier.location.note()]
                yield rule.location.warning(f"the rule {rule.name} repeats {earlier.name}", notes=notes)
                break
        alike.append(rule)


def _why_it_never_fires(rule: UndirectedRule, used: _Used, space: Workspace) -> str | None:
    reasons = [contradiction(rule, side, space) for side in rule.source_sides if rule.relations[side]]
    if not reasons:
        return "no direction has a source with a relation in it"
    if (rule.statement, rule.name) not in used:
        return "no transfer has its languages"
    return reasons[0] if all(reasons) else None
