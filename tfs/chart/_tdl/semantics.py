"""The MRS of a sign.

Relations and constraints are read along their lists, each node is one variable, and each variable's type and leaves go
through the grammar's VPM. The top is a new handle that is `qeq` the sign's own, as the DELPH-IN processors have it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cached_property

from delphin.lnk import Lnk
from delphin.mrs import EP, MRS, HCons, ICons

from hierarchies.internal import TOP
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.internal import Workspace
from tfs.mrs.geometry import LOGON_GEOMETRY
from tfs.mrs.logon import Constant, Description, Values, Vpm
from tfs.mrs.predicates import Spelling, spelt

SpanFinder = Callable[[int], tuple[int, int] | None]  # the characters of a relation, by its node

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
        self.deleted_roles = settings.features("mrs-deleted-roles", _NO_ROLES)
        self.skolem = settings.path("skolem-feature", "INSTLOC") or ()
        self.variable_type = settings.type("semarg-type", "semarg")
        self.invents_top = settings.is_on("invent-ltop", default=True)
        self.top_sort = settings.text("handle-type", "h").lower()
        self.top_constraint = settings.text("top-hcons-type", "qeq").lower()
        self.has_bare_predicates = bool(settings.text("semantic-interface-2016"))
        self.values = Values(settings.core, LOGON_GEOMETRY)
        self.vpm = self.mapping(self.values, backwards=False)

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
        members = []
        while lists and cell and (first := space.arc(cell, lists.first)):
            members.append(first)
            cell = space.arc(cell, lists.rest)
        return members


def follow(space: Workspace, node: int, path: Path | None) -> int:
    """0 if there is no such node."""
    if path is None:
        return 0
    for feature in path:
        if not node:
            break
        node = space.arc(node, feature)
    return node


def _joined(first: Path, second: Path | None) -> Path | None:
    return None if second is None else first + second


class MrsReader:
    """Reads one sign. Without `maps`, its variables keep the grammar's own properties."""

    def __init__(self, semantics: SignSemantics, space: Workspace, sign: int, *, maps: bool = True) -> None:
        self._semantics = semantics
        self._lattice = semantics.lattice
        self._values = semantics.values
        self._vpm = semantics.vpm if maps else None
        self._maps = maps
        self._space = space
        self._sign = sign
        self._names: dict[int, str] = {}
        self._variables: dict[str, dict[str, str]] = {}

    def has_spans(self) -> bool:
        """Whether the grammar gives relations their characters."""
        return any(map(self._own_span, self._members(self._semantics.relations)))

    def read(self, find_span: SpanFinder | None = None) -> MRS:
        semantics = self._semantics
        space = self._space
        content = follow(space, self._sign, semantics.content)
        own_top = follow(space, content, semantics.top)
        hcons = []
        top = None
        if own_top and semantics.invents_top:
            top = f"{semantics.top_sort}0"
            self._variables[top] = {}
            if semantics.has_top_constraint:
                hcons.append(HCons(top, semantics.top_constraint, self._variable(own_top)))
        elif own_top:
            top = self._variable(own_top)
        index_node = follow(space, content, semantics.index)
        index = self._variable(index_node) if index_node else None
        relations = [self._relation(node, find_span) for node in self._members(semantics.relations)]
        hcons += [HCons(*parts) for parts in self._constraints(semantics.hcons, semantics.hcons_sides)]
        icons = [ICons(*parts) for parts in self._constraints(semantics.icons, semantics.icons_sides)]
        return MRS(top, index, relations, hcons, icons, self._variables)

    def _members(self, path: Path | None) -> list[int]:
        return self._semantics.members(self._space, self._sign, path)

    def _name_of_type(self, node: int) -> str:
        return self._values.name(self._constant(node))

    def _constant(self, node: int) -> Constant:
        type_ = self._space.type_of(node)
        text = self._lattice.text(type_)
        return type_ if text is None else text

    # Relations and constraints

    def _relation(self, node: int, find_span: SpanFinder | None) -> EP:
        features = self._lattice.features
        arcs = self._space.arcs(node)
        roles = {features[each]: value for each, value in arcs.items() if each not in self._semantics.deleted_roles}
        predicate = self._predicate(roles.pop("PRED", node))
        label = self._variable(roles.pop("LBL", 0) or self._space.leaf(TOP))
        args = {}
        for role, value in roles.items():
            if self._is_variable(value):
                args[role] = self._variable(value)
            elif role == "CARG":
                args[role] = self._name_of_type(value)
            elif role not in ("CFROM", "CTO"):
                args[role] = self._constant_as_variable(value)
        span = self._own_span(node) or (find_span(node) if find_span else None)
        return EP(predicate, label, args, Lnk.charspan(*span) if span else None)

    def _predicate(self, node: int) -> str:
        """It compares as PyDelphin's do, without its case or its `_rel`, and is written as the grammar has it."""
        written = self._name_of_type(node)
        is_string = isinstance(self._constant(node), str)
        bare = written[: -len("_rel")] if written.lower().endswith("_rel") else written
        if self._semantics.has_bare_predicates and self._maps:
            return spelt(bare.lower(), Spelling(bare, is_quoted=False))
        return spelt(bare.lower(), Spelling(written, is_string))

    def _own_span(self, relation: int) -> tuple[int, int] | None:
        nodes = [follow(self._space, relation, path) for path in self._semantics.character_paths]
        first, last = (self._name_of_type(node) if node else "" for node in nodes)
        return (int(first), int(last)) if first.isdecimal() and last.isdecimal() else None

    def _constraints(self, path: Path | None, sides: list[Path | None]) -> Iterator[tuple[str, str, str]]:
        for node in self._members(path):
            left, right = (follow(self._space, node, side) for side in sides)
            if left and right:
                yield self._variable(left), self._name_of_type(node), self._variable(right)

    # Variables

    def _is_variable(self, node: int) -> bool:
        type_ = self._space.type_of(node)
        return self._lattice.text(type_) is None and self._lattice.subsumes(self._semantics.variable_type, type_)

    def _constant_as_variable(self, node: int) -> str:
        """In an MRS only CARG holds a constant. One in another role is a variable of that sort."""
        name = f"u{len(self._variables)}"
        self._variables[name] = {"SORT": self._name_of_type(node)}
        return name

    def _variable(self, node: int) -> str:
        node = self._space.find(node)
        if node not in self._names:
            description = self._values.describe(self._space.type_of(node), self._leaves(node))
            if self._vpm:
                description = self._vpm.map_variable(description)
            name = self._names[node] = f"{self._sort_name(description)}{len(self._variables)}"
            self._variables[name] = dict(self._values.spelt(description))
        return self._names[node]

    def _sort_name(self, description: Description) -> str:
        """A number follows, so the name can't end in a digit."""
        sort = description.sort
        if isinstance(sort, str):
            return sort
        if not self._maps:
            return self._values.sorts.letter(sort) or "u"
        name = self._lattice.name(self._lattice.supertypes(sort)[0]).rstrip("0123456789")
        return name if name.replace("-", "").replace("_", "").isalnum() else "u"

    def _leaves(self, variable: int) -> dict[str, Constant]:
        """The values under a variable that have no features, by their dotted paths."""
        features = self._lattice.features
        skolem = self._semantics.skolem
        leaves = {}
        waiting = [(features[each], value) for each, value in self._space.arcs(variable).items() if each not in skolem]
        for path, node in waiting:
            arcs = self._space.arcs(node)
            waiting += [(f"{path}.{features[each]}", value) for each, value in arcs.items()]
            if not arcs:
                leaves[path] = self._constant(node)
        return leaves
