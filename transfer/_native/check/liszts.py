"""Members of liszts that are no relations, or that don't fit the SEM-I."""

from __future__ import annotations

import re
from collections.abc import Iterator

from hierarchies.internal import TOP
from tfs.internal import Workspace, members
from tfs.internal.cuf import RuleStatement
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import Diagnostic

# A synopsis reads `ARG0 x { NUM sg }, [ ARG1 h ]`.
_PROPERTIES = re.compile(r"\{.*?\}")
_ROLE_AND_LETTER = re.compile(r"(?P<role>[^\s,\[]+) (?P<letter>[^\s,\]]+)")


def check_liszts(vocabulary: Vocabulary, space: Workspace) -> Iterator[Diagnostic]:
    """The liszts as written. Of a rule with disjunctions, only the first solution is looked at."""
    for statement in vocabulary.core.rules:
        if statement.row_text:
            continue
        mark = space.mark()
        liszts, _, goals = statement.solutions[0].instantiate(space)
        typed_later = {goal.nodes[0] for goal in goals}
        for liszt in liszts:
            for node in members(space, liszt) or ():
                if node not in typed_later:
                    yield from _check_member(statement, node, vocabulary, space)
        space.undo(mark)


def _check_member(
    statement: RuleStatement, node: int, vocabulary: Vocabulary, space: Workspace
) -> Iterator[Diagnostic]:
    signature = vocabulary.signature
    type_ = space.type_of(node)
    if not signature.subsumes(signature.join(vocabulary.relation, vocabulary.qeq), type_):
        name = signature.name(type_, space.arcs(node))
        if name in vocabulary.core.grammar.types and type_ != TOP:
            hint = f"add `{name} < relation.`"
        else:
            hint = "give it a type under relation"
        yield statement.location.warning(f"{name}, in a liszt of {statement.name}, is not a relation", hint=hint)
    elif "bilink" not in statement.keywords:
        yield from map(statement.location.warning, _against_semi(node, vocabulary, space))


def _against_semi(node: int, vocabulary: Vocabulary, space: Workspace) -> Iterator[str]:
    """A relation's roles that no synopsis has, or whose values are of a type that none allows."""
    signature, settings = vocabulary.signature, vocabulary.settings
    predicate = signature.name(space.type_of(node)).strip("'")
    by_role = letters_by_role(settings.synopses.get(predicate, []))
    for feature, value in space.arcs(node).items():
        role = vocabulary.role_name(feature)
        if role not in settings.role_ranges:
            continue
        if by_role and role not in by_role and role != "CARG":
            yield f"no synopsis of {predicate} in the SEM-I has the role {role}"
        allowed = by_role.get(role, [settings.role_ranges[role]])
        letters = [letter for letter in dict.fromkeys(allowed) if letter in vocabulary.letters]
        type_ = space.type_of(value)
        if letters and not any(signature.meet(type_, vocabulary.letters[letter]) for letter in letters):
            yield f"the SEM-I has {' or '.join(letters)} for the {role} of {predicate}, not {signature.name(type_)}"


def letters_by_role(synopses: list[str]) -> dict[str, list[str]]:
    """The variable types that some synopses give each role."""
    letters: dict[str, list[str]] = {}
    for synopsis in synopses:
        for found in _ROLE_AND_LETTER.finditer(_PROPERTIES.sub("", synopsis)):
            letters.setdefault(found["role"], []).append(found["letter"])
    return letters
