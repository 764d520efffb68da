"""The check on idioms (Copestake, Lambeau, Villavicencio, Bond, Baldwin, Sag and Flickinger 2002).

A word that lives only in an idiom, as *tabs* in *keep tabs on*, has a predicate that ends in `_i`. The idiom rules are
transfer rules, each of which takes away the predicates of one idiom if it is there whole. A reading stands if they can
take away all.
"""

from __future__ import annotations

from functools import cached_property

from delphin.mrs import MRS

from tfs.chart._loops import unifies
from tfs.chart._tdl.settings import ChartSettings
from tfs.internal import Graph, Workspace
from tfs.mrs.logon import LogonRuleSet, LogonSearch, MrsConversion, WorkingMrs, rule_geometry
from tfs_base.errors import Location

_ENDINGS = ("_i", "-i")


class IdiomCheck:
    """`plain_root` is what a sign without any such word unifies with."""

    def __init__(self, settings: ChartSettings, plain_root: Graph, rules: tuple[str, Location]) -> None:
        self._settings = settings
        self._plain_root = plain_root
        self._file = rules
        settings.files.read(*rules)  # now, so that a pickle has it

    def is_needed(self, sign: Graph, space: Workspace) -> bool:
        return not unifies(space, sign, self._plain_root)

    @cached_property
    def _rules(self) -> LogonRuleSet:
        core = self._settings.core
        geometry, _warnings = rule_geometry(core)
        return LogonRuleSet(core, geometry, core.instances_in(self._settings.files, *self._file))

    def passes(self, mrs: MRS) -> bool:
        """The MRS is the one from before the VPM."""
        start = MrsConversion(mrs, self._rules).start
        if not self._idiomatic(start):
            return True
        return any(not self._idiomatic(result.mrs) for result in LogonSearch(self._rules, {}).results(start))

    def idiomatic_words(self, mrs: MRS) -> list[str]:
        return self._idiomatic(MrsConversion(mrs, self._rules).start)

    def _idiomatic(self, mrs: WorkingMrs) -> list[str]:
        names = [self._rules.values.name(relation.predicate).lower() for relation in mrs.relations]
        return [name for name in names if name.removesuffix("_rel").endswith(_ENDINGS)]
