"""The account of a relation: which rule took it or, if none did, how near each came that could have."""

from __future__ import annotations

from collections.abc import Iterator

from tfs.internal import type_at
from tfs.mrs.cuf.semantics import Relation
from tfs_base.text import printable
from transfer._compiled_rule import with_source
from transfer._engine import Absence, Account
from transfer._native.model.directed import DirectedRule
from transfer._native.model.history import Application, Draft, Round, made_by
from transfer._native.model.stage_name import StageName
from transfer._native.model.undirected import LEFT, UndirectedRule
from transfer._native.rules.pipeline import Direction
from transfer._native.rules.stage import Stage
from transfer._native.search.control import TransferRun
from transfer._native.search.input import StageInput
from transfer._native.search.preparing import prepared
from transfer._native.why.progress import FirstReadings, explain_round, rounds_of
from transfer._native.why.wording import first_few, indented, listed
from transfer._untranslated import EXAMINED_RULES, Attempt, is_called, nearest_attempts, with_near_names

_EXPLAINED_RELATIONS = 10


def relation_account(
    name: str, run: TransferRun, rules: list[UndirectedRule], direction: Direction
) -> Account | Absence:
    """It tells of the relations that a name picks out, and of what nonterminal rules made of them.

    `rules` are all those of the grammar, in whichever direction they run.
    """
    readings = FirstReadings(run)
    best = readings.best or run.input
    (terminal,) = rounds_of(StageName.TERMINAL, best)
    takers: list[Application] = []

    def is_concerned(relation: Relation) -> bool:
        return is_called(name, str(relation)) or made_by(relation) in takers

    lines = []
    for round_ in best.history:
        if not StageName.TERMINAL.precedes(round_.stage):
            of_round = [each for each in round_.applications if any(map(is_concerned, each.took))]
            lines += [_taken(each, list(filter(is_concerned, each.took))) for each in of_round]
            takers += of_round
    taken = {id(relation) for application in terminal.applications for relation in application.took}
    left = [each for each in terminal.before.relations if id(each) not in taken and is_concerned(each)]
    if not lines and not left:
        return Absence([relation.predicate for relation in run.input.relations])

    lines = readings.failure() + first_few(lines)
    for relation in left[:_EXPLAINED_RELATIONS]:
        reasons = _attempts(relation, run, best) + first_few(_other_way(relation, rules, direction))
        lines += [f"{relation} {_verdict(run, readings)}:", *indented(reasons or [_unmentioned(relation, run)])]
    if len(left) > _EXPLAINED_RELATIONS:
        lines.append(f"and {len(left) - _EXPLAINED_RELATIONS} more like these")
    return Account(not left, "\n".join(map(printable, lines)))


def _taken(application: Application, relations: list[Relation]) -> str:
    verb = "is" if len(relations) == 1 else "are"
    gave = listed(application.gave) or "nothing"
    return f"{listed(relations)} {verb} taken by {application.rule.name_and_place()}, which gives {gave}"


def _verdict(run: TransferRun, readings: FirstReadings) -> str:
    if readings.best is None:
        return "in the input as it came"
    return "is passed through untranslated" if run.pipeline.target.settings.passthrough else "is untranslated"


def _attempts(relation: Relation, run: TransferRun, best: Draft) -> list[str]:
    """Lines on the rules of all stages that have the relation's type in their source, or one above or below it."""
    attempts: list[Attempt] = []
    unexamined = 0
    for stage in run.pipeline.source_stages:
        rules = _rules_for(relation, stage)
        for round_ in rounds_of(stage.name, best) if rules else ():
            item = _item_of(relation, round_)
            if item is not None:
                loaded = prepared(stage, round_.before, run.options)
                rules.sort(key=lambda rule: len(rule.index_keys() - loaded.items_by_key.keys()))
                attempts += [_attempt(loaded, rule, round_, item) for rule in rules[:EXAMINED_RULES]]
        unexamined += len(rules[EXAMINED_RULES:])
    return nearest_attempts(attempts, unexamined)


def _rules_for(relation: Relation, stage: Stage) -> list[DirectedRule]:
    if not relation.type:
        return []
    types = {*stage.taken_types.above(relation.type), *stage.taken_types.below(relation.type)}
    return [rule for rule in stage.rules if any(pattern.type in types for pattern in rule.source.patterns)]


def _item_of(relation: Relation, round_: Round) -> int | None:
    """Where a round's input has a relation, which a later redirect may have copied."""
    relations = list(enumerate(round_.before.relations))
    same = [item for item, each in relations if each is relation]
    alike = [item for item, each in relations if (each.label, each.type) == (relation.label, relation.type)]
    return next(iter(same + alike), None)


def _attempt(loaded: StageInput, rule: DirectedRule, round_: Round, item: int) -> Attempt:
    title = rule.name_and_place()
    if any(item in loaded.items_by_key.get(pattern.type_key, ()) for pattern in rule.source.patterns):
        progress, lines = explain_round(loaded, rule, round_, item)
        return Attempt((-progress, len(lines)), title, lines)
    subtypes = loaded.stage.taken_types.below(loaded.relations[item].type)
    word = next(loaded.vocabulary.word(pattern.type) for pattern in rule.source.patterns if pattern.type in subtypes)
    return Attempt((0,), title, [f"it is for the subtype {word}; a rule's type must subsume the input's"])


def _other_way(relation: Relation, rules: list[UndirectedRule], direction: Direction) -> Iterator[str]:
    """Lines on the terminal rules that would take the relation but for their arrows."""
    signature = direction.source.signature
    for rule in rules:
        side = None if rule.is_nonterminal or rule.is_reject else direction.source_side(rule.languages)
        if side is None or side in rule.source_sides or not relation.type:
            continue
        if any(signature.subsumes(type_at(rule.graph, node), relation.type) for node in rule.relations[side]):
            arrow = "<-" if side == LEFT else "->"
            yield f"{with_source(rule.name, str(rule.location))} has it, but its arrow `{arrow}` points the other way"


def _unmentioned(relation: Relation, run: TransferRun) -> str:
    """Why no rule is for a relation, with the near names that some rule is for."""
    stages = run.pipeline.source_stages
    source, target = stages[0].vocabulary, run.pipeline.target
    problem = f"no rule has {relation.predicate} in its source"
    if not relation.type and target.frame(relation.predicate, {}).type and target.language != source.language:
        return f"{relation.predicate} is a relation of {target.language}, and the input is read as {source.language}"
    if not relation.type:
        problem = f"the grammar doesn't declare {relation.predicate}, so no rule can take it"
    known = [source.predicate(type_, ()) for stage in stages for type_ in stage.taken_types.types]
    return with_near_names(problem, relation.predicate, known)
