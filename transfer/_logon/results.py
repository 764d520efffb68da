"""The results of one input in their order, and what each can tell of how it came about."""

from __future__ import annotations

from collections.abc import Iterator

from delphin.mrs import MRS

from tfs.mrs.geometry import MrsStructure
from tfs.mrs.logon import DistinctMrss, LogonSearch, MrsConversion, RuleUse, TransferState
from transfer._logon.grammar import LogonGrammar
from transfer._records import Assumption, Origin, Step

# Where a relation comes from: a position in the input, or the step that added it
_Provenance = int | RuleUse


def ranked_results(grammar: LogonGrammar, source: MrsConversion, blocked: dict[str, None]) -> list[LogonResult]:
    """The distinct results, the complete ones first. The rules that end a branch are added to `blocked`."""
    states = LogonSearch(grammar.rules, blocked).results(source.start)
    results = [LogonResult(grammar, source, state) for state in states]
    if len(results) > 1:
        seen = DistinctMrss()
        results = [result for result in results if seen.add(result.final)]
        results.sort(key=lambda result: bool(result.untranslated()))
    return results


class LogonResult:
    """The `Details` of one reading."""

    def __init__(self, grammar: LogonGrammar, source: MrsConversion, state: TransferState) -> None:
        self.state = state
        self.final = grammar.map_output(state.mrs)
        self._grammar = grammar
        self._rules = grammar.rules
        self._source = source

    def mrs(self) -> MRS:
        return self._source.to_mrs(self.final)

    def structure(self) -> MrsStructure:
        return self._grammar.structure(self.mrs())

    def untranslated(self) -> list[str]:
        return self._grammar.untranslated(self.final)

    def warnings(self) -> list[str]:
        source = self._source
        lines = []
        for constraint, variable in source.lost_constraints(self.final).items():
            name = source.variable_name(self.final, variable)
            lines.append(f"{source.spell_constraint(self.final, constraint)} is dropped: no relation has {name} now")
        return lines

    # Steps

    def assumptions(self) -> list[Assumption]:
        """A LOGON rule makes none."""
        return []

    def steps(self) -> list[Step]:
        return [self._step(use) for use in self.state.history()]

    def _step(self, use: RuleUse) -> Step:
        took = [self._source.spell(use.before, relation) for relation in use.removed()]
        gave = [self._source.spell(use.after, relation) for relation in use.added()]
        took += [self._source.spell_constraint(use.before, each) for each in use.removed_constraints()]
        gave += [self._source.spell_constraint(use.after, each) for each in use.added_constraints()]
        return Step(
            stage="LOGON",
            rule=use.rule.name,
            source=str(self._rules.location(use.rule.number)),
            took=tuple(took),
            gave=(*gave, *self._changed_properties(use)),
            dropped=tuple(self._dropped_roles(use)),
        )

    def _changed_properties(self, use: RuleUse) -> Iterator[str]:
        """Those that a step only added, with their most general values, are not worth telling."""
        for variable, old in enumerate(use.before.descriptions):
            new = use.after.descriptions[variable]
            if new is old:
                continue
            for name, value in new.properties.items():
                if value != old.properties.get(name, self._rules.values.paths.vacuous(name)):
                    yield f"{self._source.variable_name(use.after, variable)} {name} {self._rules.values.name(value)}"

    def _dropped_roles(self, use: RuleUse) -> Iterator[str]:
        """The roles of the relations removed whose variables are in none of those added."""
        passed_on = {variable for relation in use.added() for variable in relation.roles.values()}
        for relation in use.removed():
            for role, variable in relation.roles.items():
                if role != self._rules.geometry.label and variable not in passed_on:
                    predicate = self._rules.values.name(relation.predicate)
                    yield f"{predicate} {role} {self._source.variable_name(use.after, variable)}"

    # Origins

    def origins(self) -> list[Origin]:
        """Replay the steps to find where each relation comes from, and then follow each back to the input."""
        history = self.state.history()
        provenances: list[_Provenance] = list(range(len(self._source.start.relations)))
        consumed: dict[RuleUse, list[_Provenance]] = {}
        for use in history:
            removed = use.removed_positions()
            consumed[use] = [provenances[position] for position in removed]
            for position in sorted(removed, reverse=True):
                del provenances[position]
            provenances += [use for _ in use.added()]

        step_numbers = {use: number for number, use in enumerate(history)}
        origins = []
        for relation, provenance in zip(self.final.relations, provenances, strict=True):
            ancestry = _ancestry(provenance, consumed)
            uses = sorted([each for each in ancestry if isinstance(each, RuleUse)], key=step_numbers.__getitem__)
            positions = sorted({each for each in ancestry if isinstance(each, int)})
            predicate = self._rules.values.name(relation.predicate)
            names = dict.fromkeys(use.rule.name for use in uses)
            origins.append(Origin(predicate, tuple(names), tuple(positions)))
        return origins


def _ancestry(start: _Provenance, consumed: dict[RuleUse, list[_Provenance]]) -> set[_Provenance]:
    """All that went into a relation."""
    ancestry = {start}
    agenda = [start]
    while agenda:
        provenance = agenda.pop()
        if isinstance(provenance, RuleUse):
            agenda += set(consumed[provenance]) - ancestry
            ancestry.update(consumed[provenance])
    return ancestry
