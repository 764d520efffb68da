"""Between PyDelphin's MRSs and our own.

A variable's type is its `SORT`. What an MRS has no place for, such as a list of `POSS_PAIRS`, is spelt as properties
with dotted names, whose values may be variables: `i9 [ i F.HANDEL: h3 F.INST: e2 R: elist ]`.
"""

from __future__ import annotations

from typing import Any

from delphin.mrs import EP, MRS, HCons, ICons

from hierarchies._hierarchy import TOP
from hierarchies._spelling import feature_name
from transfer._semantics import Relation, Semantics, Text, Variable, free_number, letter_of
from transfer._vocabulary import Unreadable, Vocabulary


def from_mrs(mrs: Any, vocabulary: Vocabulary) -> Semantics:
    names = mrs.variables
    variables: dict[str, Variable] = {}
    for name, properties in names.items():
        try:
            if properties and any("." in key or value in names for key, value in properties.items()):
                _read_nested(name, properties, names, variables, vocabulary)
            else:
                variables[name] = vocabulary.variable(name.rstrip("0123456789"), properties)
        except Unreadable as error:
            raise Unreadable(f"{name}: {error}", error.word, error.hint) from None
    semantics = Semantics(mrs.top, mrs.index, [], [], [tuple(c) for c in mrs.icons], variables)
    semantics.header = mrs.lnk, mrs.surface, mrs.identifier
    for ep in mrs.rels:
        args = ep.args
        if "CARG" in args:
            args = {**args, "CARG": Text(args["CARG"])}
        add_relation(semantics, vocabulary, Relation(ep.predicate, 0, ep.label, args, ep.lnk, ep.surface, ep.base))
    for hi, relation, lo in mrs.hcons:
        semantics.hcons.append((hi, str(relation), lo))
        for name in (hi, lo):
            variables[name] = vocabulary.narrowed(variables[name], vocabulary.handel) or variables[name]
    return semantics


def add_relation(semantics: Semantics, vocabulary: Vocabulary, written: Relation) -> None:
    """Look a relation's predicate up, and give its variables the types that its roles demand."""
    variables, args, label = semantics.variables, written.args, written.label
    predicate, type_, roles = vocabulary.shape(written.predicate, tuple(args))
    variables[label] = vocabulary.narrowed(variables[label], vocabulary.handel) or variables[label]
    for role, _, values in roles:
        if values == TOP:
            continue
        name, signature = args[role], vocabulary.signature
        if isinstance(name, Text):
            known, fits = "a string", signature.meet(values, signature.intern(signature.axioms.string))
        else:
            known, fits = "", vocabulary.narrowed(variables[name], values)
            variables[name] = fits or variables[name]
        if not fits:
            known = known or vocabulary.word(variables[name].type)
            raise Unreadable(
                f"the {role} of {predicate} must be {vocabulary.word(values)}, but {name} is {known}", name
            )
    semantics.relations.append(Relation(predicate, type_, *written[2:]))


def _read_nested(
    name: str, properties: dict[str, str], names: Any, variables: dict[str, Variable], vocabulary: Vocabulary
) -> None:
    signature = vocabulary.signature
    letter = letter_of(name)
    work = [(name, vocabulary.letter_type(letter), properties)]
    for owner, type_, written in work:
        plain: dict[str, str] = {}
        nested: dict[int, dict[str, str]] = {}
        references: dict[int, str] = {}
        for key, value in written.items():
            first, dot, rest = key.partition(".")
            feature = signature.feature_ids.get(feature_name(first))
            if feature is not None and dot:
                nested.setdefault(feature, {})[rest] = value
            elif feature is not None and value in names:
                references[feature] = value
            else:
                plain[key] = value
        simple = vocabulary.variable(letter if owner == name else "", plain)
        for feature, inner in nested.items():
            references[feature] = f"{owner}.{feature}"
            work.append((references[feature], signature.ranges[feature], inner))
        for narrower in (simple.type, *(signature.domains[feature] for feature in references)):
            type_ = signature.meet(type_, narrower)
        if not type_:
            raise Unreadable("no type has all these properties", name)
        variables[owner] = (
            Variable(type_, {**simple.features, **references}, simple.carried)
            if references
            else (vocabulary.narrowed(simple, type_) or simple)
        )


def to_mrs(semantics: Semantics, vocabulary: Vocabulary) -> Any:
    signature, handel, known = vocabulary.signature, vocabulary.handel, semantics.variables
    implied = {name: TOP for name in (semantics.top, semantics.index) if name}  # what appropriateness says of each
    constants: dict[str, dict[str, str]] = {}
    eps = []
    for relation in semantics.relations:
        implied[relation.label] = handel
        args = dict(relation.args)
        for role, name in relation.args.items():
            if not isinstance(name, Text):
                implied.setdefault(name, TOP)
            elif role == "CARG":
                args[role] = str(name)
            else:  # only CARG holds a string in an MRS
                args[role] = f"i{free_number(known) + len(constants)}"
                constants[args[role]] = {"SORT": vocabulary.word(signature.string(name))}
        if "CARG" in args and not isinstance(relation.args["CARG"], Text):
            args["CARG"] = vocabulary.word(known[args["CARG"]].type)
        for role, _, values in vocabulary.roles(relation.type, args):
            if values != TOP and args[role] in implied:
                implied[args[role]] = signature.meet(implied[args[role]], values)
        eps.append(EP(relation.predicate, relation.label, args, relation.lnk, relation.surface, relation.base))
    for hi, _, lo in semantics.hcons:
        implied[hi] = implied[lo] = handel
    for left, _, right in semantics.icons:
        implied.setdefault(left, TOP)
        implied.setdefault(right, TOP)
    variables = {name: _properties(name, type_, semantics, vocabulary, implied) for name, type_ in implied.items()}
    hcons, icons = [HCons(*c) for c in semantics.hcons], [ICons(*c) for c in semantics.icons]
    return MRS(semantics.top, semantics.index, eps, hcons, icons, variables | constants, *semantics.header)


def _properties(
    name: str, implied: int, semantics: Semantics, vocabulary: Vocabulary, visible: dict[str, int]
) -> dict[str, str]:
    variable = semantics.variables[name]
    key = name.rstrip("0123456789"), implied
    if not variable.refers:
        if key not in variable.written:
            variable.written[key] = _own_properties(variable, vocabulary.letter_type(key[0]), implied, vocabulary)
        return variable.written[key]
    properties: dict[str, str] = {}
    work: list[tuple[str, Variable, int, tuple[str, ...]]] = [("", variable, vocabulary.letter_type(key[0]), (name,))]
    for prefix, variable, given, above in work:
        own = _own_properties(variable, given, TOP if prefix else implied, vocabulary)
        if prefix and not variable.features and not variable.carried:
            properties[prefix[:-1]] = vocabulary.word(variable.type)
            continue
        properties.update((prefix + each, value) for each, value in own.items())
        for feature, value in variable.features.items():
            if isinstance(value, str):
                path = prefix + vocabulary.role_name(feature)
                if value in visible or value in above:
                    properties[path] = value
                else:
                    work.append(
                        (f"{path}.", semantics.variables[value], vocabulary.signature.ranges[feature], (*above, value))
                    )
        if len(work) > vocabulary.grammar.limits.relations:
            raise vocabulary.grammar.limits.exceeded("relations", f"{name} has too many properties for an MRS")
    return properties


def _own_properties(variable: Variable, given: int, implied: int, vocabulary: Vocabulary) -> dict[str, str]:
    signature = vocabulary.signature
    properties = variable.properties
    if properties is None:
        leaves = {feature: value for feature, value in variable.features.items() if isinstance(value, int)}
        properties = variable.carried | {vocabulary.role_name(f): vocabulary.word(value) for f, value in leaves.items()}
    for type_ in (given, *(signature.domains[feature] for feature in variable.features)):
        implied = signature.meet(implied, type_) or given
    if signature.subsumes(variable.type, implied):
        return properties
    return {"SORT": vocabulary.word(variable.type, tuple(variable.features)), **properties}
