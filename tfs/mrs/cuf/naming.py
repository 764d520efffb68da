"""Which of a CUF grammar's relations a user means by a predicate, in looking for words and rules."""

from __future__ import annotations

from collections.abc import Iterable

from hierarchies.internal import atoms
from tfs.internal.cuf import CufCore
from tfs.mrs.cuf._type_reader import TypeReader

__all__ = ["names_predicate", "predicate_types"]


def predicate_types(core: CufCore, predicate: str) -> list[int]:
    """What it stands for in each language that has it. As in an MRS, case and a final `_rel` don't count."""
    relation = core.hierarchy.lookup("relation")
    if relation is None:
        return []
    languages = dict.fromkeys([None, *core.settings.owners.values()])
    types = (TypeReader(core, language, relation).predicate(predicate) for language in languages)
    return [type_ for type_ in dict.fromkeys(types) if type_]


def names_predicate(core: CufCore, predicates: Iterable[int], type_: int) -> bool:
    """Whether a relation's type lies under one of some predicates, or has one among its alternatives."""
    signature = core.hierarchy
    for predicate in predicates:
        formula = signature.formulas[predicate]
        is_named = any(atom == formula for atom in atoms(signature.formulas[type_]))
        if signature.subsumes(predicate, type_) or (is_named and not signature.disjoint(predicate, type_)):
            return True
    return False
