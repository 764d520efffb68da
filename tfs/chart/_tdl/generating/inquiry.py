"""What a TDL grammar's entries, rules and trigger rules have to say to an input that they don't express."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from hierarchies.internal import TOP
from tfs.chart._generating.inquiry import Bearer, Inquiry, OwnRelation, Withheld
from tfs.chart._tdl.generating.goal import TdlGoal
from tfs.chart._tdl.generating.index import Outline
from tfs.chart._tdl.generating.predicates import OPEN
from tfs.chart._tdl.generating.triggers import Verdict
from tfs.chart._values import Entry, Root, Rule
from tfs.internal import Graph, Workspace
from tfs.mrs.elements import composed, letter_of
from tfs_base.bits import bit_set
from tfs_base.errors import GrammarError, citation

_IGNORED = "is on the configuration's list of entries that generation ignores"
_UNTRIGGERED = ["no trigger rule names it", "write one, or offer such words with --untriggered or untriggered=True"]
_RULES_CITED = 3


class _Ranked(NamedTuple):
    distance: tuple[int, ...]
    word: Withheld


class TdlInquiry(Inquiry):
    def __init__(self, goal: TdlGoal, other_roots: list[Root]) -> None:
        self.variables = goal.variables
        self._goal = goal
        self._other_roots = other_roots
        self._relations = goal.mrs.rels
        self._resources = goal.resources
        self._index = goal.resources.index
        self._settings = goal.resources.semantics.settings

    def relation(self, position: int) -> Graph:
        relation = self._relations[position]
        features = self._settings.lattice.feature_ids
        space = Workspace(self._settings.core.tables)
        arcs = {}
        for role, name in {"LBL": relation.label, **relation.args}.items():
            if role != "CARG" and role in features and name in self.variables:
                arcs[features[role]] = space.load(self.variables[name])
        return space.snapshot(space.node(TOP, arcs, 0), Graph)

    def defaulted(self, variable: str, path: Sequence[int]) -> list[str]:
        defaults = self._resources.interface.defaults(letter_of(variable), self._goal.mrs.variables[variable])
        return next((keys for inner, keys in defaults.items() if self._settings.path_of(inner) == tuple(path)), [])

    def alternatives_to_defaults(self, variable: str) -> dict[str, list[str]]:
        return self._resources.variables.alternatives_to_defaults(variable, self._goal.mrs.variables[variable])

    def other_roots(self) -> list[Root]:
        return self._other_roots

    # Entries and rules with relations

    def predicates(self) -> Collection[str]:
        return self._index.predicates - {OPEN}

    def named_by(self, source: Entry | Rule) -> int:
        if isinstance(source, Rule):
            return self._named_by(self._index.rule_outlines[source.general or source])
        return self._named_by(self._outlines(self._resources.lexicon.graph(source)))

    def _named_by(self, outlines: Sequence[Outline]) -> int:
        named = [(each.predicate, OPEN) for each in outlines if each.predicate != OPEN]
        return bit_set(at for positions in self._goal.wanted.candidates(named) for at in positions)

    def _nodes(self, entry: Graph) -> list[int]:
        return self._settings.members(entry, self._resources.relations_path)

    def _outlines(self, entry: Graph) -> list[Outline]:
        return [self._index.outline(entry, node) for node in self._nodes(entry)]

    def bearers(self, position: int) -> Iterator[Bearer]:
        resources = self._resources
        wanted = composed(self._relations[position].carg or OPEN)
        for number, carg in self._index.entries_with(self._relations[position], self._relations):
            may_agree = carg == wanted or OPEN in (carg, wanted)
            if may_agree and (entry := resources.lexicon.numbered(number)):
                yield self._entry_as_bearer(entry, self._objection(entry, lacks_carg=bool(wanted and not carg)))
        for entry in resources.generic if wanted else ():
            bearer = self._entry_as_bearer(entry, "")
            if any(position in own.candidates for own in bearer.relations):
                yield bearer
        for rule, outlines in self._index.rule_outlines.items():
            if self._named_by(outlines) >> position & 1:
                yield Bearer(rule, rule.graph, self._own_relations(rule.relations, outlines))

    def _objection(self, entry: Entry, *, lacks_carg: bool) -> str:
        if entry.number in self._resources.ignored:
            return _IGNORED
        return "has no CARG of its own" if lacks_carg else ""

    def _entry_as_bearer(self, entry: Entry, objection: str) -> Bearer:
        try:
            graph = self._resources.lexicon.graph(entry)
        except GrammarError as error:
            return Bearer(entry, None, [], f"is broken: {citation(error.diagnostics[0])}")
        return Bearer(entry, graph, self._own_relations(self._nodes(graph), self._outlines(graph)), objection)

    def _own_relations(self, nodes: Sequence[int], outlines: list[Outline]) -> list[OwnRelation]:
        candidates = self._goal.wanted.candidates(outlines)
        names = [f'{name} with the CARG "{carg}"' if carg else name or "a further relation" for name, carg in outlines]
        return [OwnRelation(*parts) for parts in zip(nodes, names, candidates, strict=True)]

    def other_cargs(self, position: int) -> Collection[str]:
        relation = self._relations[position]
        if relation.carg is None:
            return ()
        return {carg for _number, carg in self._index.entries_with(relation)} - {OPEN, composed(relation.carg)}

    # Empty words

    def withheld(self) -> list[Withheld]:
        resources = self._resources
        triggers = resources.triggers
        verdicts = triggers.verdicts(self._goal.mrs) if triggers else {}
        ranked = []
        for entry in filter(None, map(resources.lexicon.numbered, self._index.empty)):
            if entry.number in resources.ignored:
                ranked.append(_Ranked((2,), Withheld(entry, [f"it {_IGNORED}"], is_untriggered=False)))
            elif entry.name not in verdicts:
                if resources.needs_triggers and not self._goal.untriggered:
                    ranked.append(_Ranked((0,), Withheld(entry, _UNTRIGGERED, is_untriggered=True)))
            elif not any(verdict.offers_freely for verdict in verdicts[entry.name]):
                ranked.append(_not_triggered(entry, verdicts[entry.name]))
        return [each.word for each in sorted(ranked, key=lambda each: each.distance)]


def _distance(verdict: Verdict) -> tuple[int, ...]:
    return (1, verdict.lacks_predicate, len(verdict.reasons))


def _not_triggered(entry: Entry, verdicts: list[Verdict]) -> _Ranked:
    nearest, *others = sorted(verdicts, key=_distance)
    if not nearest.reasons:
        lines = [f"the TRIGGER-CONSTRAINT of its trigger rule {nearest.rule} doesn't let it stand there"]
    elif others:
        lines = ["none of its trigger rules fires", f"the nearest is {nearest.rule}:"]
    else:
        lines = ["its trigger rule doesn't fire", f"that is {nearest.rule}:"]
    lines += [f"  {reason}" for reason in nearest.reasons]
    if others:
        more = f", and {len(others) - _RULES_CITED} more" if len(others) > _RULES_CITED else ""
        lines.append(f"it also has {', '.join(each.rule for each in others[:_RULES_CITED])}{more}")
    rank = (*_distance(nearest), -len(verdicts))  # a word with many rules is one that many sentences need
    return _Ranked(rank, Withheld(entry, lines, is_untriggered=False))
