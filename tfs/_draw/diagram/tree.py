"""What to show of a type hierarchy, as a tree.

A type may have several parents. The tree is built breadth first, so it is shown in full under the one that is nearest
the root, and only named under the others. A CUF type may also be divided in several ways, its *dimensions*.

>>> import cuf_parser
>>> print(cuf_parser.loads("t = a | b.  t = c | d.  a :: G: t.  e < a & c.").types.diagram("t"))
(under top)
t
├─ dimension 1
│  ├─ a  [G: t]
│  │  └─ e  (also under c)
│  └─ b
└─ dimension 2
   ├─ c
   │  └─ e  (shown elsewhere)
   └─ d
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from hierarchies.internal import AND, OR, TOP, TRUE, Hierarchy, Signature, combine, parts
from tfs_base.errors import GrammarError, UsageError

if TYPE_CHECKING:
    from tfs._core import Core

_BROKEN = "broken: see tfs check"  # stands for the features of a type that depends on an error

NOT_SHOWN = "not shown"  # ends the remark on a type whose subtypes are cut off

_READABLE = 400  # types; with no depth given, levels are added while they fit
_DEEPEST = 100  # levels, with no depth given

_Dimensions = list[list[str]]


@dataclass(eq=False)
class TypeNode:
    name: str
    declarations: list[tuple[str, str]] = field(default_factory=list)  # its own features, with their values' types
    dimensions: list[list[TypeNode]] = field(default_factory=list)  # its children
    shown_beyond: list[str] = field(default_factory=list)  # its children below the last level that others brought in
    remarks: list[str] = field(default_factory=list)
    is_repeat: bool = False  # it is shown in full under another parent
    is_broken: bool = False

    @property
    def features(self) -> list[str]:
        """Each as `CASE: case`."""
        return [_BROKEN] if self.is_broken else [f"{feature}: {value}" for feature, value in self.declarations]

    @property
    def remark(self) -> str:
        return "; ".join(self.remarks)


class TypeTree(NamedTuple):
    root: TypeNode
    parents: list[str]  # the root's


def type_tree(core: Core, focus: str | None, depth: int | None) -> TypeTree:
    """The types down to `depth` levels under the focus, which is the top type if none is given."""
    if depth is not None and depth < 0:
        raise UsageError("the depth can't be negative")
    name = focus or core.hierarchy.name(TOP)
    return TypeTree(_TreeBuilder(core).build(name, depth), core.hierarchy.parents(name))


def _count(dimensions: _Dimensions) -> int:
    return sum(map(len, dimensions))


class _TreeBuilder:
    def __init__(self, core: Core) -> None:
        self._hierarchy = core.hierarchy
        self._core = core
        self._shown: set[str] = set()
        self._conditional_features = _conditional_features(core.hierarchy)

    def build(self, name: str, depth: int | None) -> TypeNode:
        root = self._described(name)
        self._shown.add(name)
        level = [root]
        for levels_added in range(_DEEPEST if depth is None else depth):
            below = {node: self._dimensions(node.name) for node in level}
            is_readable = len(self._shown) + sum(map(_count, below.values())) <= _READABLE
            if not level or (depth is None and levels_added > 0 and not is_readable):
                break
            level = self._add_level(below)
        for node in level:
            children = dict.fromkeys(child for names in self._dimensions(node.name) for child in names)
            node.shown_beyond = [child for child in children if child in self._shown]
            if cut_off := len(children) - len(node.shown_beyond):
                node.remarks.append(f"{cut_off} {'subtype' if cut_off == 1 else 'subtypes'} {NOT_SHOWN}")
        return root

    def _add_level(self, below: dict[TypeNode, _Dimensions]) -> list[TypeNode]:
        """Give nodes their children, and return those that are new to the tree."""
        level = []
        for node, dimensions in below.items():
            for names in dimensions:
                children = [self._child(name, node.name) for name in names]
                node.dimensions.append(children)
                level += [child for child in children if not child.is_repeat]
                self._shown.update(names)
        return level

    def _child(self, name: str, parent: str) -> TypeNode:
        if name in self._shown:
            return TypeNode(name, remarks=["shown elsewhere"], is_repeat=True)
        node = self._described(name)
        other_parents = [other for other in self._hierarchy.parents(name) if other != parent]
        if parent and other_parents:
            node.remarks.append(f"also under {', '.join(other_parents)}")
        return node

    def _dimensions(self, name: str) -> _Dimensions:
        """Under CUF's `top`, the built-in types are left out unless the grammar adds to them."""
        if name != "top" or self._hierarchy.closed:
            return self._hierarchy.dimensions(name)
        kept = [child for child in self._children(name) if self._has_declared_type(child)]
        return [kept] if kept else []

    def _children(self, name: str) -> list[str]:
        return [child for dimension in self._hierarchy.dimensions(name) for child in dimension]

    def _has_declared_type(self, name: str) -> bool:
        """Whether the grammar declares a type or one below it. This recurses only through built-in types."""
        return self._hierarchy.location(name) is not None or any(map(self._has_declared_type, self._children(name)))

    def _described(self, name: str) -> TypeNode:
        if self._core.errors_behind(name):
            return TypeNode(name, is_broken=True)
        try:
            return TypeNode(name, self._introduced_features(name) + self._conditional_features.get(name, []))
        except GrammarError:  # nothing satisfies its constraint
            return TypeNode(name, is_broken=True)

    def _introduced_features(self, name: str) -> list[tuple[str, str]]:
        hierarchy = self._hierarchy
        introduced = hierarchy.introduces(name)
        if not introduced:
            return []
        type_ = hierarchy.lookup(name)
        assert type_ is not None, "the name came from the hierarchy"
        values = self._core.appropriate_features(type_)
        return [(hierarchy.features[each], hierarchy.name(values[each])) for each in introduced if each in values]


def _conditional_features(signature: Hierarchy) -> dict[str, list[tuple[str, str]]]:
    """No one type introduces the feature of `a & b :: F: v`. So `a` has `F: v if b`, and `b` has `F: v if a`."""
    if not isinstance(signature, Signature):
        return {}
    names = {signature.declared(name): name for name in signature.names()}
    found: dict[str, list[tuple[str, str]]] = {}
    for feature, declarations in signature.axioms.declarations.items():
        for domain, values, _location in declarations:
            for case in [each for each in parts(OR, domain) if each not in names]:
                conjuncts = parts(AND, case)
                for owner in [each for each in conjuncts if each in names] or [TRUE]:
                    others = combine(AND, [each for each in conjuncts if each != owner])
                    value, condition = (signature.name(signature.intern(each)) for each in (values, others))
                    name = names.get(owner, "top")
                    found.setdefault(name, []).append((feature, f"{value} if {condition}"))
    return found
