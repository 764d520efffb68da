"""What `tfs show` says of a type, a feature or a sort, as data."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import NamedTuple

import tfs
from hierarchies.internal import BOTTOM, TOP, meet_named
from tfs.internal import Core, core_of, declared_name, find_feature, steps_of
from tfs.internal.cuf import CufCore, Sort, feature_comment, words_calling, words_of_type
from tfs_base.errors import Diagnostic, Location
from tfs_base.suggestions import suggestion


class TypeFacts(NamedTuple):
    """A type as its author stated it."""

    name: str  # as it was declared, however it was asked for
    is_glb: bool
    location: Location | None  # None if it is built in, or a GLB type
    docstring: str
    parents: tuple[str, ...]
    children: list[list[str]]  # a list for each partition, and one of the rest
    features: dict[str, str] | None  # with their ranges. None in TDL, where a type's constraint shows them
    entries: list[str]
    other_instances: list[str]  # such as rules


class Introduction(NamedTuple):
    """A type that has a feature, and the type of its value there."""

    domain: str
    values: str
    location: Location | None
    docstring: str = ""


class FeatureFacts(NamedTuple):
    name: str
    introductions: list[Introduction]  # only in CUF can there be several


class SortFacts(NamedTuple):
    """The clauses of a CUF sort, of whatever arity, as they were written."""

    location: Location | None
    clauses: list[str]


def type_facts(grammar: tfs.Grammar, name: str) -> TypeFacts:
    core = core_of(grammar)
    hierarchy = core.hierarchy
    name = declared_name(core, name)
    is_glb = hierarchy.lookup(name) is None
    type_ = (meet_named(hierarchy, name) if is_glb else hierarchy.lookup(name)) or BOTTOM
    features = None
    if isinstance(core, CufCore):
        features = grammar.types.features(name if is_glb else hierarchy.spell(name))
        entries, others = [word.name for word in words_of_type(core, type_)], list[str]()
    else:
        entries, others = _tdl_instances(core, type_)
    return TypeFacts(
        name=name,
        is_glb=is_glb,
        location=hierarchy.location(name),
        docstring=core.docstring(name),
        parents=grammar.types.parents(name),
        children=hierarchy.dimensions(name),
        features=features,
        entries=list(dict.fromkeys(entries)),
        other_instances=others,
    )


def _tdl_instances(core: Core, type_: int) -> tuple[list[str], list[str]]:
    """The entries of a type, and its other instances."""
    from tfs.internal.tdl import TdlCore, instances_under  # a CUF grammar starts sooner without them

    assert isinstance(core, TdlCore)
    entries: list[str] = []
    others: list[str] = []
    for number in instances_under(core, type_):
        name, _bodies = core.program.instances[number]
        (entries if core.program.statuses[number].endswith("lex-entry") else others).append(name)
    return entries, others


def type_structure(grammar: tfs.Grammar, name: str, path: str) -> tfs.FeatureStructure:
    """What a type says. A CUF type has no constraint, so it is given as much of a path as is appropriate to it."""
    if grammar.notation != "cuf":
        return grammar[name]
    hierarchy = core_of(grammar).hierarchy
    structure = grammar.term(hierarchy.spell(name)) if name in grammar.instances else grammar[name]
    steps = steps_of(hierarchy, path)
    for length, step in enumerate(steps):
        feature = find_feature(hierarchy, step)
        features = grammar.types.features(structure[steps[:length]].type)
        if feature is None or hierarchy.features[feature] not in features:
            hint = suggestion(step.upper(), features) or f"it has {', '.join(features) or 'no features'}"
            raise tfs.NotFoundError(f"{'.'.join(steps[:length]) or name} has no feature {step.upper()}; {hint}")
        structure = grammar.structure({"": structure, ".".join(steps[: length + 1]): {}})
    return structure


def feature_facts(grammar: tfs.Grammar, name: str) -> FeatureFacts | None:
    """None if there is no such feature."""
    core = core_of(grammar)
    hierarchy = core.hierarchy
    feature = find_feature(hierarchy, name)
    if feature is None or hierarchy.features[feature] not in hierarchy.feature_ids:
        return None
    name = hierarchy.features[feature]
    if isinstance(core, CufCore):
        return FeatureFacts(name, list(_cuf_introductions(core, name)))
    from tfs.internal.origins import introduction  # as above
    from tfs.internal.tdl import TdlCore

    assert isinstance(core, TdlCore)
    domain = hierarchy.name(hierarchy.domains[feature])
    return FeatureFacts(name, [Introduction(domain, grammar.types.features(domain)[name], introduction(core, feature))])


def _cuf_introductions(core: CufCore, feature: str) -> Iterator[Introduction]:
    signature = core.hierarchy
    for domain, values, location in signature.axioms.declarations[feature]:
        type_name = signature.name(signature.intern(domain))
        docstring = feature_comment(core, type_name, location) if location else ""
        yield Introduction(type_name, signature.name(signature.intern(values)), location, docstring)


def is_predicate(grammar: tfs.Grammar, name: str) -> bool:
    """Whether a TDL type is a value of PRED. In CUF a predicate is a relation's own type."""
    core = core_of(grammar)
    hierarchy = core.hierarchy
    feature = hierarchy.feature_ids.get("PRED")
    if not hierarchy.closed or feature is None or core.errors:
        return False
    values = core.appropriate_features(hierarchy.domains[feature])[feature]
    return values != TOP and hierarchy.subsumes(values, hierarchy.lookup(name) or TOP)


def instance_docstring(grammar: tfs.Grammar, name: str) -> str:
    return core_of(grammar).docstring(name, instance=True)


def words_with_sort(grammar: tfs.Grammar, name: str) -> list[str]:
    """The words that are made with a CUF sort."""
    core = core_of(grammar)
    if not isinstance(core, CufCore):
        return []
    return list(dict.fromkeys(word.name for word in words_calling(core, name)))


def sort_facts(grammar: tfs.Grammar, name: str, *, or_disjunctive: bool) -> SortFacts | None:
    """None unless a sort of this name has arguments or several clauses or, if asked, several solutions."""
    core = core_of(grammar)
    if not isinstance(core, CufCore):
        return None
    sorts = [sort for (sort_name, _arity), sort in core.sorts.items() if sort_name == name]
    has_clauses = any(len(sort.clauses) > 1 or sort.definitions[0].arguments for sort in sorts)
    if not has_clauses and not (or_disjunctive and len(set(sort_solutions(grammar, name, 2))) > 1):
        return None
    return SortFacts(sorts[0].location, [definition.text for sort in sorts for definition in sort.definitions])


def sort_solutions(grammar: tfs.Grammar, name: str, most: int) -> list[tfs.FeatureStructure]:
    """The first of a CUF sort, if there is one of this name without arguments."""
    if not is_named_term(grammar, name):
        return []
    return list(islice(grammar.solve(core_of(grammar).hierarchy.spell(name)), most))


def is_named_term(grammar: tfs.Grammar, name: str) -> bool:
    """Whether a name is that of a CUF sort without arguments."""
    core = core_of(grammar)
    return isinstance(core, CufCore) and isinstance(core.named.get(name), Sort)


def errors_at_definition(grammar: tfs.Grammar, name: str, errors: Iterable[Diagnostic]) -> list[Diagnostic]:
    """Those of some errors that stand on the line where a CUF rule starts. A TDL instance raises its own."""
    core = core_of(grammar)
    if not isinstance(core, CufCore):
        return []
    lines = {(rule.location.source.name, rule.location.line) for rule in core.rules if rule.name == name}
    return [error for error in errors if (error.file, error.line) in lines]
