"""Where a feature structure keeps the parts of an MRS."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from tfs import FeatureStructure

__all__ = ["CUF_GEOMETRY", "LOGON_GEOMETRY", "Geometry", "MrsStructure"]


@dataclass(frozen=True)
class Geometry:
    """The names of the features that hold an MRS's parts. In a TDL grammar, a part may lie at a dotted path."""

    top: str
    relations: str
    label: str  # of a relation
    index: str = "INDEX"
    hcons: str = "HCONS"
    icons: str = "ICONS"
    # Of a handle constraint
    hi: str = "HARG"
    lo: str = "LARG"
    hcons_relation: str = "HCONS_RELATION"  # a string, on those that are no qeqs
    # Of an individual constraint
    icons_left: str = "IARG1"
    icons_relation: str = "ICONS_RELATION"  # a string
    icons_right: str = "IARG2"

    context: str = "CONTEXT"  # a list that describes the dialogue
    writes_empty_hcons: bool = False  # otherwise the feature is left out

    # In a TDL grammar
    variable_type: str = "semarg"  # of all variables, if it is declared
    skolem_features: frozenset[str] = frozenset({"SKOLEM", "INSTLOC"})  # of a variable, but no properties
    deleted_roles: frozenset[str] = frozenset()  # a relation has them, but they are no part of the MRS


CUF_GEOMETRY = Geometry(top="HANDEL", relations="LISZT", label="HANDEL")
LOGON_GEOMETRY = Geometry(top="LTOP", relations="RELS", label="LBL", writes_empty_hcons=True)


class MrsStructure(NamedTuple):
    """An MRS as a structure, which by itself has no names for the variables."""

    structure: FeatureStructure
    variables: dict[str, int]  # the node of each that it has
