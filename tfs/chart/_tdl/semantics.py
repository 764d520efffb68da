"""Where a grammar's signs keep their MRSs, and how its variables are mapped on their way out."""

from __future__ import annotations

from functools import cached_property, partial

from tfs.chart._loops import follow, list_items
from tfs.chart._tdl.naming import Naming
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.internal import Workspace
from tfs.mrs.geometry import LOGON_GEOMETRY
from tfs.mrs.logon import Values, Vpm
from tfs_base.memo import Lazy

_NO_HCONS = "none"
_NO_ROLES = "LNK WLINK"  # unless the configuration has a list of its own, which an LKB script hasn't


class SignSemantics:
    """Where a grammar's signs keep the parts of their MRSs."""

    def __init__(self, settings: ChartSettings) -> None:
        self.settings = settings
        self.lattice = settings.lattice
        self.content = settings.path("semantics-path")
        if not settings.text("semantics-path") and settings.path_of("RELS"):
            hint = "add a line such as `semantics-path := SYNSEM LOCAL CONT.`"
            settings.errors += settings.error(
                "semantics-path", "no semantics-path is set, so MRSs are empty", hint
            ).diagnostics
        hook = settings.path("hook-path", "HOOK") or ()
        self.top = _joined(hook, settings.path_of("LTOP"))
        self.index = _joined(hook, settings.path_of("INDEX"))
        self.relations = settings.path("mrs-rels-list", "RELS")
        self.hcons = settings.path("mrs-hcons-list", "HCONS")
        self.icons: Path | None = None
        self.icons_sides: list[Path | None] = []
        # The Matrix's scripts say nothing of ICONS, though its configurations turn them on.
        if settings.is_on("enable-icons", default=settings.is_of_script):
            self._read_icons_settings()
        self.hcons_sides = [settings.path_of("HARG"), settings.path_of("LARG")]
        self.character_paths = [settings.path_of("CFROM"), settings.path_of("CTO")]
        self.items = settings.path_of("LIST")
        self.predicate = settings.path_of("PRED")
        self.label = settings.path_of("LBL")
        self._no_roles = {
            *settings.features("mrs-deleted-roles", _NO_ROLES),
            *(self.predicate or ()),
            *(self.label or ()),
        }
        self.roles = Lazy(self._role)
        self.skolem = settings.path("skolem-feature", "INSTLOC") or ()
        self.variable_type = settings.type("semarg-type", "semarg")
        self.invents_top = settings.is_on("invent-ltop", default=True)
        self.top_sort = settings.text("handle-type", "h").lower()
        self.top_constraint = settings.text("top-hcons-type", "qeq").lower()
        self.values = Values(settings.core, LOGON_GEOMETRY)
        self.vpm = self.mapping(self.values, backwards=False)
        is_bare = bool(settings.text("semantic-interface-2016"))
        naming = partial(Naming, self.values, self.vpm, self.variable_type, self.skolem, is_bare=is_bare)
        self.mapped_naming = naming(maps=True)
        self.own_naming = naming(maps=False)

    def _role(self, feature: int) -> str:
        """The name of a relation's feature, or the empty string if it is no role."""
        return "" if feature in self._no_roles else self.lattice.features[feature]

    def mapping(self, values: Values, *, backwards: bool) -> Vpm | None:
        """The grammar's VPM, if it has one."""
        named = self.settings.file("variable-property-mapping")
        return Vpm(self.settings.core.files.read(*named), values, backwards=backwards, of_signs=True) if named else None

    def _read_icons_settings(self) -> None:
        """The Matrix turns ICONS on in every configuration, also for a grammar that has none."""
        settings = self.settings
        if settings.path_of(settings.text("mrs-icons-list", "ICONS")) or settings.path_of("ICONS"):
            self.icons = settings.path("mrs-icons-list", "ICONS")
            self.icons_sides = [
                settings.path("icons-left", "IC-LEFT") or settings.path_of("IARG1"),
                settings.path("icons-right", "IC-RIGHT") or settings.path_of("IARG2"),
            ]

    @property
    def has_top_constraint(self) -> bool:
        """Whether an MRS's top is a new handle above the sign's own."""
        return self.invents_top and self.top_constraint != _NO_HCONS

    @cached_property
    def list_features(self) -> set[int]:
        """Those that lead from an MRS to its lists."""
        return {path[0] for path in (self.relations, self.hcons, self.icons) if path}

    def members(self, space: Workspace, sign: int, path: Path | None) -> list[int]:
        """The items of one of a sign's lists, up to the first cell that has none."""
        lists = self.lattice.lists
        cell = follow(space, follow(space, sign, self.content), path)
        cell = follow(space, cell, self.items) or cell
        return list_items(space, cell, lists.first, lists.rest) if lists else []


def _joined(first: Path, second: Path | None) -> Path | None:
    return None if second is None else first + second
