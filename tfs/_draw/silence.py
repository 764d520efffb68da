"""The features that say nothing, which a brief drawing leaves out.

A feature is *silent* if a reader could have told its value from the declarations alone: the value has just the type
that is declared for it, nothing else refers to it, and all of its own features are silent too.

>>> import cuf_parser, tfs
>>> g = cuf_parser.loads("sign :: AGR: agr, CASE: case.  agr :: NUM: num.  case = {nom, acc}.")
>>> a = g.term("AGR: NUM: num & CASE: nom")
>>> tfs.render(a, "cuf"), tfs.render(a, "cuf", brief=True)
('sign & AGR: (agr & NUM: num) & CASE: nom', 'sign & CASE: nom')

A list keeps all its items, since each says by its presence how long the list is.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from hierarchies.internal import TOP
from tfs._access import core_of
from tfs._backend import arcs_at, inequalities_of, nodes_of, type_at

if TYPE_CHECKING:
    from tfs._core import Core
    from tfs._structure import FeatureStructure

_ROOT = 0


def silent_values(structure: FeatureStructure, captioned: Iterable[int] = ()) -> set[int]:
    """The nodes that are the values of silent features. A caption refers to the `captioned` ones."""
    core = core_of(structure)
    lists = core.hierarchy.lists
    list_features = (lists.first, lists.rest) if lists else ()
    nodes = nodes_of(structure)

    references = Counter([_ROOT, *captioned])
    for _type, arcs in nodes.values():
        references.update(arcs.values())
    for pair in inequalities_of(structure):
        references.update(pair)

    owners: dict[int, int] = {}  # of the values that are silent if their own features are
    for owner, (owner_type, arcs) in nodes.items():
        for feature, value in arcs.items():
            if references[value] > 1 or feature in list_features:
                continue
            if nodes[value].type == _declared_value(core, owner_type, feature):
                owners[value] = owner

    # Silence spreads from the leaves upwards: a node falls silent with the last of its features.
    speaking_features = {value: len(nodes[value].arcs) for value in owners}
    silent = [value for value, count in speaking_features.items() if count == 0]
    for value in silent:
        owner = owners[value]
        if owner in speaking_features:
            speaking_features[owner] -= 1
            if speaking_features[owner] == 0:
                silent.append(owner)
    return set(silent)


def _declared_value(core: Core, owner_type: int, feature: int) -> int:
    """In TDL, a feature's declaration is the constraint of the type that introduces it."""
    hierarchy = core.hierarchy
    introducer = hierarchy.domains[feature]
    if not hierarchy.closed or introducer == TOP:
        return hierarchy.value_range(owner_type, feature)
    constraint = core.expand(introducer)
    return type_at(constraint, arcs_at(constraint, _ROOT)[feature])
