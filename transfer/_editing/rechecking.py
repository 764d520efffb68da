"""`tfs check` for a CUF grammar, again and again. `cuf_parser` chooses the statements that need it.

One warning it can't foresee: a new rule may repeat a cleared one. Two rules that say the same have the same types of
relations, their *outline*. So each rule's outline is kept. A cleared rule that has the outline of a checked one is
brought back, and rules that do say the same are never cleared, since their order decides which is reported.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import NamedTuple

from cuf_parser.internal.editing import Revision, StatementKey, key_of
from hierarchies.internal import Signature
from tfs.internal import Workspace, type_at
from tfs.internal.cuf import CufCore
from tfs_base.errors import Diagnostic, GrammarError, Location
from tfs_base.files import Files
from transfer._check import as_reported
from transfer._native.check import all_engines, rule_warnings
from transfer._native.check.repeats import rule_form
from transfer._native.model.undirected import UndirectedRule


class Rechecked(NamedTuple):
    revision: Revision
    core: CufCore | None  # it has all the types and sorts, but only some rules and signs
    diagnostics: list[Diagnostic]


class Rechecker:
    def __init__(self, name: str) -> None:
        self._name = name
        self._revision: Revision | None = None
        self._outlines: dict[StatementKey, list[Hashable]] = {}  # as of the last version without errors

    def check(self, files: Files, *, hasty: bool = False) -> Rechecked:
        """Raises a `GrammarError` only if the grammar's own file can't be read."""
        revision = self._revision = Revision(self._name, files, self._revision, hasty=hasty)
        revision.select()
        return self._check_selected(revision)

    def _check_selected(self, revision: Revision) -> Rechecked:
        core, errors = revision.compile()
        if errors or core is None:
            return Rechecked(revision, core, as_reported(errors))
        try:
            engines = all_engines(core) if core.has_rules else []
        except GrammarError as error:
            return Rechecked(revision, core, as_reported([*revision.warnings(core), *error.diagnostics]))

        rules = engines[0].precompiled.rules if engines else []
        outlines = _grouped(rules, revision, lambda rule: _outline(rule, core.hierarchy))
        checked = set().union(*outlines.values())
        in_doubt = {outline for outline, keys in outlines.items() if not all(map(revision.is_cleared, keys))}
        left_out = {key: own for key, own in self._outlines.items() if key not in checked and revision.is_cleared(key)}
        if alike := [key for key, own in left_out.items() if not in_doubt.isdisjoint(own)]:
            revision.select(besides=alike)
            return self._check_selected(revision)

        warnings = revision.warnings(core) + (rule_warnings(engines) if engines else [])
        if revision.is_provisional:
            return Rechecked(revision, core, as_reported(warnings))
        space = Workspace(core.tables)
        forms = _grouped(rules, revision, lambda rule: rule_form(rule, space))
        revision.clear(core, warnings, besides=[key for keys in forms.values() if len(keys) > 1 for key in keys])
        self._outlines = left_out
        for outline, keys in outlines.items():
            for key in keys:
                self._outlines.setdefault(key, []).append(outline)
        return Rechecked(revision, core, as_reported(warnings))


def _grouped(
    rules: list[UndirectedRule], revision: Revision, trait: Callable[[UndirectedRule], Hashable]
) -> dict[Hashable, set[StatementKey]]:
    """The statements of some rules, by a trait of the rules."""
    keys_at: dict[Location, list[StatementKey]] = {}  # a template's statement may be made in several sections
    for statement in revision.selected:
        keys_at.setdefault(statement.location, []).append(key_of(statement))
    groups: dict[Hashable, set[StatementKey]] = {}
    for rule in rules:
        groups.setdefault(trait(rule), set()).update(keys_at[rule.location])
    return groups


def _outline(rule: UndirectedRule, signature: Signature) -> Hashable:
    return tuple(tuple(_supertypes(signature, type_at(rule.graph, node)) for node in side) for side in rule.relations)


def _supertypes(signature: Signature, type_: int) -> Hashable:
    """Unlike a type's number, these are the same whenever the signature is built."""
    return frozenset(signature.atoms[atom] for atom in signature.entailed[type_])
