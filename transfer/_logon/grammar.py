"""A LOGON transfer grammar: its rules, and what its configuration says about the way in and the way out."""

from __future__ import annotations

from delphin.mrs import MRS

from tfs.internal.tdl import Config, TdlCore
from tfs.mrs.geometry import MrsStructure
from tfs.mrs.logon import LogonRuleSet, MrsConversion, Vpm, WorkingMrs, logon_structure, rule_geometry
from tfs_base.collector import no_collections
from tfs_base.errors import in_order
from transfer._logon.config import unhonoured_keys


class LogonGrammar:
    def __init__(self, core: TdlCore) -> None:
        config = core.config or Config()
        self._geometry, impossible_paths = rule_geometry(core)
        with no_collections():
            self.rules = LogonRuleSet(core, self._geometry)
        self.warnings = in_order([*impossible_paths, *unhonoured_keys(config, self.rules.values.dialect)])
        self._core = core
        self.prefix = config.get("input-relation-prefix")
        self._input_vpm = self._read_vpm(config, "input-vpm") or self._read_vpm(config, "bidir-vpm", backwards=True)
        self._output_vpm = self._read_vpm(config, "output-vpm") or self._read_vpm(config, "bidir-vpm")

    def _read_vpm(self, config: Config, key: str, *, backwards: bool = False) -> Vpm | None:
        path = config.path(key)
        if path is None:
            return None
        name, cited_at = path
        vpm = Vpm(self._core.files.read(name, cited_at), self.rules.values, backwards=backwards)
        if vpm.is_empty:
            direction = "from right to left" if backwards else "from left to right"
            self.warnings.append(cited_at.warning(f"{name} maps nothing {direction}, so every property is dropped"))
        return vpm

    def convert_input(self, mrs: MRS) -> MrsConversion:
        return MrsConversion(mrs, self.rules, self.prefix, self._input_vpm)

    def map_output(self, mrs: WorkingMrs) -> WorkingMrs:
        return self._output_vpm.map_mrs(mrs) if self._output_vpm else mrs

    def untranslated(self, mrs: WorkingMrs) -> list[str]:
        """The predicates that still have the input's prefix. Without a prefix there is no telling."""
        if not self.prefix:
            return []
        prefix = self.prefix.lower()
        predicates = [relation.predicate for relation in mrs.relations]
        return [each for each in predicates if isinstance(each, str) and each.lower().startswith(prefix)]

    def unprefixed(self, predicate: str) -> str:
        return predicate[len(self.prefix) :] if predicate.lower().startswith(self.prefix.lower()) else predicate

    def structure(self, mrs: MRS) -> MrsStructure:
        return logon_structure(mrs, self._core, self.rules.values, self._geometry)
