"""The parts of a native reading, each worked out only if it is asked for."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping

from delphin.mrs import MRS

from hierarchies.internal import feature_name
from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.semantics import Relation, Variable
from tfs.mrs.cuf.structures import to_structure
from tfs.mrs.geometry import MrsStructure
from transfer._native.damage import DamageFinder
from transfer._native.model.history import Application, Draft, Round, made_by
from transfer._native.model.stage_name import StageName
from transfer._native.rules.pipeline import Direction
from transfer._native.search.control import Outcome
from transfer._native.search.properties import spell_properties
from transfer._records import Assumption, Origin, Step

_UNKNOWN_POSITION = -1


class NativeDetails:
    def __init__(self, input_: Draft, outcome: Outcome, direction: Direction, damage: DamageFinder) -> None:
        self._input = input_
        self._result = outcome.result
        self._untranslated = outcome.untranslated
        self._direction = direction
        self._damage = damage
        self._vocabulary = direction.target  # of the output

    def mrs(self) -> MRS:
        return to_mrs(self._result, self._vocabulary)

    def structure(self) -> MrsStructure:
        return to_structure(self._result, self._vocabulary)

    def untranslated(self) -> list[str]:
        return [relation.predicate for relation in self._untranslated]

    def steps(self) -> list[Step]:
        steps: list[Step] = []
        for round_ in self._result.history:
            if round_.mapped:
                steps += self._property_steps(round_)
            steps += [_step(round_.stage, each) for each in round_.applications]
            if round_.undropped:
                steps += self._drop_steps(round_.undropped)
        return steps

    def _drop_steps(self, variables: Mapping[str, Variable]) -> Iterator[Step]:
        """One for each variable that a `drop` for this direction took something from."""
        vocabulary = self._vocabulary
        names = [name for name in self._result.used_variables() if name in variables]
        for drop in self._direction.one_way_drops():
            for name in names:
                features = variables[name].features
                declared = {
                    each: features[each] for each in features if vocabulary.signature.features[each] in drop.features
                }
                lost = [spell_properties(declared, vocabulary)] if declared else []
                lost += [
                    f"{key}: {text}"
                    for key, text in variables[name].carried.items()
                    if feature_name(key) in drop.features
                ]
                if lost:
                    yield Step("property", "drop", str(drop.location), (f"{name} {' & '.join(lost)}",), ())

    def _property_steps(self, round_: Round) -> Iterator[Step]:
        """One for each row that changed a variable."""
        for name in round_.before.used_variables():
            for row, took, gave in round_.mapped[name].uses if name in round_.mapped else ():
                if took != gave:
                    yield Step(
                        stage="property",
                        rule=row.statement.name,
                        source=str(row.statement.location),
                        took=(f"{name} {spell_properties(took, self._direction.source)}".rstrip(),),
                        gave=(f"{name} {spell_properties(gave, self._vocabulary)}",) if gave else (),
                    )

    def assumptions(self) -> list[Assumption]:
        return [assumption for application in self._result.applications() for assumption in application.assumptions]

    def origins(self) -> list[Origin]:
        # A relation of the input is known by its identity or, once a redirect has copied it, by what that left alone.
        by_id = {id(relation): number for number, relation in enumerate(self._input.relations)}
        by_content = {_own_content(relation): number for number, relation in enumerate(self._input.relations)}

        def position(source: Relation) -> int:
            if id(source) in by_id:
                return by_id[id(source)]
            return by_content.get(_own_content(source), _UNKNOWN_POSITION)

        origins = []
        for relation in self._result.relations:
            applications, sources = _ancestry(relation)
            rules = [application.rule for application in applications]
            is_made = relation.origin and relation.type
            origin = Origin(
                predicate=relation.predicate,
                rules=tuple(dict.fromkeys(rule.name for rule in rules)),
                sources=tuple(sorted(set(map(position, sources)))),
                idioms=tuple(dict.fromkeys(rule.name for rule in rules if "idiom" in rule.undirected.keywords)),
                words=self._vocabulary.word_options(relation.type) if is_made else (),
            )
            origins.append(origin)
        return origins

    def warnings(self) -> list[str]:
        return self._damage.warnings(self._result)


def _own_content(relation: Relation) -> Hashable:
    """What a redirect leaves alone."""
    return relation.predicate, relation.label, relation.args.get("ARG0"), relation.args.get("INST")


def _ancestry(relation: Relation) -> tuple[list[Application], list[Relation]]:
    """The applications that led to a relation, the remotest first, and the input's relations that they began with."""
    applications: dict[Application, None] = {}
    sources = []
    queue = [relation]
    for ancestor in queue:
        origin = made_by(ancestor)
        if origin is None:
            sources.append(ancestor)
        elif origin not in applications:
            applications[origin] = None
            queue += origin.took
    return list(reversed(applications)), sources


def _step(stage: StageName, application: Application) -> Step:
    took = [str(relation) for relation in application.took]
    took += [" ".join(qeq) for qeq in application.took_qeqs]
    gave = [str(relation) for relation in application.gave]
    gave += [" ".join(qeq) for qeq in application.gave_qeqs]
    gave += [f"redirect({old}, {new})" for old, new in application.redirects]
    return Step(
        stage=stage.value,
        rule=application.rule.name,
        source=str(application.rule.undirected.location),
        took=tuple(took),
        gave=tuple(gave),
        assumptions=application.assumptions,
        dropped=_dropped_roles(application),
        changed=tuple(map(str, application.changes)),
    )


def _dropped_roles(application: Application) -> tuple[str, ...]:
    """The roles of the relations taken whose values went into nothing that the rule gave."""
    given = application.passed_on()
    dropped = []
    for relation in application.took:
        for role, value in relation.args.items():
            if value not in given:
                dropped.append(f"{relation.predicate} {role} {value}")
    return tuple(dropped)
