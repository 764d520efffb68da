"""Which roles of a relation hold arguments, as opposed to its own variable or a bundle of properties."""

from __future__ import annotations

from collections.abc import Container

from tfs.mrs.cuf.semantics import OWN_ROLES, Relation
from tfs.mrs.cuf.vocabulary import Vocabulary

OPEN_HOLE = "BODY"  # a quantifier's, which says nothing until scope is resolved
_VAGUE_LETTERS = "iup"


def introduces(role: str, roles: Container[str]) -> bool:
    """Whether a role, of a relation with these roles, holds its own variable. A quantifier only binds one."""
    return role in OWN_ROLES and "RSTR" not in roles and "RESTR" not in roles


def is_vague(name: str, vocabulary: Vocabulary) -> bool:
    """Whether a variable has one of a SEM-I's letters for an argument that the sentence may not have expressed."""
    return bool(vocabulary.letters) and name[0] in _VAGUE_LETTERS


def uses(name: str, relations: list[Relation]) -> int:
    """How many relations have a variable in some role."""
    return len([relation for relation in relations if name in relation.args.values()])


def is_argument_type(type_: int, vocabulary: Vocabulary, *, has_features: bool) -> bool:
    """Whether a value is a handle or an individual. A list, a constant or a bundle of agreement features is neither."""
    signature = vocabulary.signature
    if has_features:
        return signature.subsumes(vocabulary.index, type_)
    return bool(signature.meet(type_, vocabulary.index) or signature.meet(type_, vocabulary.handel))
