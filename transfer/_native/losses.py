"""Warnings that a rule has lost an argument, or left one dangling.

    [manquer_rel & ARG1: X] -> [miss_rel & ARG2: X].             loses what was the ARG2 of manquer_rel
    [casser_rel & ARG2: P, pipe_rel & ARG0: P] -> [die_rel].     with link(ARG2), die_rel points at a pipe that has gone

An argument isn't lost if the rule also took the relation that it pointed at, or gave nothing at all. For the rest,
`drop(X)` says that the author means it. `check.losses` finds the rules that can't avoid such a warning.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from hierarchies.internal import TOP, feature_name
from tfs.internal import arcs_at, type_at
from tfs.mrs.cuf.semantics import OWN_ROLES, Relation
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text
from transfer._native.model.arguments import OPEN_HOLE, introduces, is_argument_type, is_vague, uses
from transfer._native.model.history import Application, Draft


def loss_warnings(suspects: dict[Application, Draft], result: Draft, vocabulary: Vocabulary) -> list[str]:
    """`suspects` has the applications that changed any arguments, each with the input of its round."""
    warnings: list[str] = []
    removed: dict[str, Application] = {}
    for application, before in suspects.items():
        taken = _introduced(application.took)
        if application.gave:
            warnings += _lost(application, taken, before, vocabulary)
        for name in taken.difference(_introduced(application.gave), application.meant_losses):
            removed[name] = application
    if removed:
        warnings += _dangling(removed, suspects, result)
    return list(dict.fromkeys(warnings))


def _introduced(relations: Iterable[Relation]) -> set[str]:
    """The labels and own variables of some relations."""
    names = set()
    for relation in relations:
        names.add(relation.label)
        args = relation.args
        for role in OWN_ROLES:
            if role in args and introduces(role, args):
                names.add(args[role])
    return names


def _lost(application: Application, taken: set[str], before: Draft, vocabulary: Vocabulary) -> Iterator[str]:
    """`taken` is what the relations that it took had introduced."""
    passed_on = application.passed_on()
    for number, relation in enumerate(application.took):
        for role, value in relation.args.items():
            if value in passed_on or role in OWN_ROLES or role == OPEN_HOLE or value in application.meant_losses:
                continue
            if isinstance(value, Text):
                if not _asks_for_constant(application, number, role, vocabulary):
                    yield f'the rule {application.rule.name} loses "{value}", the {role} of {_cited(relation)}'
            elif _is_expressed(value, before, vocabulary) and not _is_used_up(value, application, taken, before):
                yield f"the rule {application.rule.name} loses {value}, the {role} of {_cited(relation)}"


def _asks_for_constant(application: Application, number: int, role: str, vocabulary: Vocabulary) -> bool:
    """Whether a rule chose one of the relations that it took by the string in a role, or has used that in a `set`."""
    rule, signature = application.rule, vocabulary.signature
    pattern = rule.source.patterns[rule.source.relation_places[number]]
    feature = signature.feature_ids.get(feature_name(role), -1)
    node = arcs_at(rule.graph, pattern.node).get(feature)
    if node is None:
        return False
    if not signature.subsumes(type_at(rule.graph, node), signature.lookup("string") or TOP):
        return True
    in_values = {name for each in rule.target.overwrites for name in each.variables()}
    tested = dict(rule.conditions.source_variables)
    return any(rule.undirected.variables.get(name) == node for name in (*in_values, *tested))


def _is_expressed(name: str, semantics: Draft, vocabulary: Vocabulary) -> bool:
    """Whether a variable is an argument. DELPH-IN grammars fill unused roles with vague ones that occur only once."""
    variable = semantics.variables[name]
    if is_vague(name, vocabulary):
        return uses(name, semantics.relations) > 1
    return is_argument_type(variable.type, vocabulary, has_features=bool(variable.features))


def _is_used_up(name: str, application: Application, taken: set[str], before: Draft) -> bool:
    """Whether an application also took what an argument pointed at, directly or through a qeq, or all that it links."""
    if name in taken:
        return True
    for hole, _, label in before.hcons:
        if hole == name and label in taken:
            return True
    if any(name in qeq for qeq in application.took_qeqs):
        return True
    within = uses(name, application.took)
    return within > 1 and within == uses(name, before.relations)


def _dangling(removed: dict[str, Application], inputs: dict[Application, Draft], result: Draft) -> Iterator[str]:
    """The arguments that pointed at a relation which a rule took, and now point at none."""
    gone = {name: removed[name] for name in removed.keys() - _introduced(result.relations)}
    if not gone:
        return
    arguments = {before: _arguments(before) for before in dict.fromkeys([inputs[each] for each in gone.values()])}
    for before in arguments:
        for hole, _, label in before.hcons:
            if label in gone and hole not in gone:
                gone[hole] = gone[label]
    for hole, _, _ in result.hcons:
        gone.pop(hole, None)
    for relation in result.relations:
        for role, value in relation.args.items():
            if value in gone and value in arguments[inputs[gone[value]]] and _is_argument(role, relation.args):
                subject = f"the rule {gone[value].rule.name} leaves {value}, the {role} of {_cited(relation)}"
                yield f"{subject}, without a relation to point at"


def _is_argument(role: str, args: dict[str, str]) -> bool:
    """Whether a role of a relation holds a variable, and not the relation's own."""
    return not introduces(role, args) and type(args[role]) is not Text


def _arguments(semantics: Draft) -> set[str]:
    """The variables in all such roles."""
    names = set()
    for relation in semantics.relations:
        args = relation.args
        for role, value in args.items():
            if type(value) is not Text and (role not in OWN_ROLES or not introduces(role, args)):
                names.add(value)
    return names


def _cited(relation: Relation) -> str:
    return f"{relation.label}:{relation.predicate}"
