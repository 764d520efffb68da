"""A reading on its way between two processes."""

from __future__ import annotations

import pickle
from functools import cached_property
from typing import NamedTuple

from delphin.mrs import MRS

from tfs.mrs.geometry import MrsStructure
from transfer._engine import Engine
from transfer._records import Assumption, Origin, Step


class Parts(NamedTuple):
    mrs: MRS
    untranslated: list[str]
    steps: list[Step]
    origins: list[Origin]
    warnings: list[str]


class PackedDetails:
    """Pickled `Parts`. They are unpickled on first use, so that collecting results costs next to nothing."""

    def __init__(self, data: bytes, engine: Engine) -> None:
        self._data = data
        self._engine = engine

    @cached_property
    def _parts(self) -> Parts:
        parts: Parts = pickle.loads(self._data)
        return parts

    def mrs(self) -> MRS:
        return self._parts.mrs

    def structure(self) -> MrsStructure:
        return self._engine.target_structure(self.mrs())

    def untranslated(self) -> list[str]:
        return self._parts.untranslated

    def steps(self) -> list[Step]:
        return self._parts.steps

    def assumptions(self) -> list[Assumption]:
        return [assumption for step in self.steps() for assumption in step.assumptions]

    def origins(self) -> list[Origin]:
        return self._parts.origins

    def warnings(self) -> list[str]:
        return self._parts.warnings
