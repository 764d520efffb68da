"""Why no word expresses a relation: nothing has its predicate, or what has it doesn't fit.

An entry that has the predicate is unified with the input's relations once more, past each clash. Of several entries,
the one with the fewest faults is shown.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator
from itertools import islice, product
from typing import NamedTuple

from tfs.chart._explaining.clashes import unify_past_clashes
from tfs.chart._explaining.generation.wording import GenerationWording, listed
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Bearer, Inquiry, OwnRelation
from tfs.chart._values import Rule
from tfs.internal import Graph, Workspace, arcs_at, nodes_of, route
from tfs_base.bits import numbers_in
from tfs_base.errors import Diagnostic, GrammarError, LimitError, citation
from tfs_base.suggestions import Suggester, suggestion

_RELATIONS = 10  # that are explained
_BEARERS = 100  # that are tried for one
_ERRORS = 100  # of the grammar, whose statements are searched
_PAIRINGS = 30  # of one bearer's relations with the input's
_FAULTS = 3  # that are shown of one bearer
_LACKING = 3  # what a relation that the input lacks weighs, where a clash weighs 1
_STATEMENT_END = re.compile(r"\.\s*(?:[;%].*)?$")


class _Fault(NamedTuple):
    text: str  # it goes on from the bearer's name
    particulars: tuple[str, ...] = ()
    weight: int = 1
    topic: Hashable = None  # of those with the same, one is enough
    is_of_stranger: bool = False  # a further relation has been paired with one of the input's that has another ARG0


class _Refusal(NamedTuple):
    bearer: Bearer
    faults: list[_Fault]

    @property
    def weight(self) -> int:
        return sum(fault.weight for fault in self.faults) or _FAULTS


def unknown_predicates(forest: GenerationForest, inquiry: Inquiry) -> list[str]:
    """Lines for just those relations that nothing has."""
    unknown = [at for at in numbers_in(forest.all_relations) if next(inquiry.bearers(at), None) is None]
    return _without_bearers(forest, inquiry, unknown[:_RELATIONS])


def foreign_roles(forest: GenerationForest, inquiry: Inquiry) -> Iterator[str]:
    """Those that a relation's type allows, but of which no entry or rule with its predicate says anything."""
    features = forest.grammar.core.hierarchy.features
    for position, relation in enumerate(forest.goal.mrs.rels):
        foreign = {features[each] for each in arcs_at(inquiry.relation(position), 0)} & relation.args.keys() - {"ARG0"}
        known: set[str] = set()
        for bearer in islice(inquiry.bearers(position), _BEARERS) if foreign else ():
            nodes = [own.node for own in bearer.relations if position in own.candidates]
            known.update(features[each] for node in nodes if bearer.graph for each in arcs_at(bearer.graph, node))
            if foreign <= known:
                break
        roles = [role for role in sorted(foreign - known) if known and not _is_linked_by_rules(forest, role)]
        if roles:
            yield f"{forest.goal.spelt(position)} has {listed(roles)}, which no entry or rule gives that predicate"


def _is_linked_by_rules(forest: GenerationForest, role: str) -> bool:
    """Whether a rule has a role in other relations than its own, as where words say nothing of their arguments."""
    feature = forest.grammar.core.hierarchy.feature_ids[role]
    for rule in forest.grammar.rules:
        if any(feature in arcs and node not in rule.relations for node, (_type, arcs) in nodes_of(rule.graph).items()):
            return True
    return False


def unexpressed_lines(
    forest: GenerationForest, inquiry: Inquiry, wording: GenerationWording, lacking: int
) -> list[str]:
    """Relations that nothing has come first, since an entry for one of the others may fail for want of them."""
    positions = list(numbers_in(lacking))
    examiner = _Examiner(forest, inquiry, wording)
    refusals = {at: examiner.refusals(at) for at in positions[:_RELATIONS]}
    lines = _without_bearers(forest, inquiry, [at for at, each in refusals.items() if not each])
    alike: dict[tuple[str, ...], list[int]] = {}
    for at in sorted((at for at in refusals if refusals[at]), key=lambda at: refusals[at][0].weight):
        alike.setdefault(tuple(_described(refusals[at][0])), []).append(at)
    for (reason, *particulars), group in alike.items():
        lines += [f"no word expresses {listed(map(forest.goal.spelt, group))}: {reason}", *particulars]
        nearest, *others = dict.fromkeys(each.bearer.source.name for each in refusals[group[0]])
        if others:
            lines.append(f"  {nearest} comes nearer than {listed(others)}")
    if len(positions) > _RELATIONS:
        lines.append(f"  and {len(positions) - _RELATIONS} more relations have no word")
    return lines


def _described(refusal: _Refusal) -> list[str]:
    source = refusal.bearer.source
    kind = "rule" if isinstance(source, Rule) else "entry"
    first, *others = refusal.faults[:_FAULTS] or [_Fault("has the predicate, but no form of it fits the relation")]
    lines = [f"the {kind} {source.name} {first.text}", *(f"  {line}" for line in first.particulars)]
    for fault in others:
        lines += [f"  and it {fault.text}", *(f"    {line}" for line in fault.particulars)]
    return [*lines, f"  the {kind} is at {source.locate()}"]


# Predicates that nothing has


def _without_bearers(forest: GenerationForest, inquiry: Inquiry, positions: list[int]) -> list[str]:
    lines = []
    predicates = Suggester([each.removesuffix("_rel") for each in inquiry.predicates()] if positions else ())
    for position in positions:
        relation = forest.goal.mrs.rels[position]
        heading = f"no word expresses {forest.goal.spelt(position)}"
        if error := _error_beside(forest, relation.carg or relation.predicate):
            lines += [f"{heading}: a statement that has it is broken", f"  {citation(error)}"]
        elif cargs := inquiry.other_cargs(position):
            hint = suggestion(relation.carg or "", cargs)
            lines.append(f"{heading}: no entry has that CARG" + (f"; {hint}" if hint else ""))
        else:
            hint = predicates.hint(relation.predicate.removesuffix("_rel"), besides_itself=True)
            lines.append(heading + (f"; {hint}" if hint else ""))
    return lines


def _error_beside(forest: GenerationForest, name: str) -> Diagnostic | None:
    """A broken statement has no structure, so the name is sought in its text."""
    core = forest.grammar.core
    word = re.compile(rf"(?<![\w-]){re.escape(name)}(?:_rel)?(?![\w-])", re.IGNORECASE)
    for error in [*core.errors, *forest.grammar.warnings][:_ERRORS]:
        source = core.files.sources.get(error.file)
        if source and error.line and word.search(_statement_at(source.text.split("\n"), error.line - 1)):
            return error
    return None


def _statement_at(lines: list[str], line: int) -> str:
    first = last = line
    while first > 0 and not _STATEMENT_END.search(lines[first - 1]):
        first -= 1
    while last < len(lines) - 1 and not _STATEMENT_END.search(lines[last]):
        last += 1
    return "\n".join(lines[first : last + 1])


# Entries and rules that have the predicate


class _Examiner:
    def __init__(self, forest: GenerationForest, inquiry: Inquiry, wording: GenerationWording) -> None:
        self._grammar = forest.grammar
        self._hierarchy = forest.grammar.core.hierarchy
        self._relations = forest.goal.mrs.rels
        self._inquiry = inquiry
        self._wording = wording

    def refusals(self, position: int) -> list[_Refusal]:
        """The nearest first."""
        bearers = islice(self._inquiry.bearers(position), _BEARERS)
        return sorted((self._refusal(bearer, position) for bearer in bearers), key=lambda each: each.weight)

    def _refusal(self, bearer: Bearer, position: int) -> _Refusal:
        objections = [_Fault(bearer.objection)] if bearer.objection else []
        if bearer.graph is None:
            return _Refusal(bearer, objections)
        ways: list[tuple[int, _Refusal]] = []  # those that leave the fewest relations without a partner, and how many
        for taken in sorted(_pairings(bearer, position), key=lambda taken: taken.count(None)):
            if ways and taken.count(None) > ways[0][0]:
                break
            faults = self._faults(bearer, bearer.graph, taken, position)
            if not any(fault.is_of_stranger for fault in faults):
                ways.append((taken.count(None), _Refusal(bearer, objections + faults)))
        return min((way for _lacking, way in ways), key=lambda way: way.weight, default=_Refusal(bearer, objections))

    def _faults(self, bearer: Bearer, graph: Graph, taken: tuple[int | None, ...], position: int) -> list[_Fault]:
        """The relation at `position` goes first, so that the others are held against it."""
        pairs = sorted(zip(bearer.relations, taken, strict=True), key=lambda pair: pair[1] != position)
        faults = _lack([own for own, at in pairs if at is None])
        space = Workspace(self._grammar.core.tables)
        base = space.load(graph)
        try:
            for own, at in pairs:
                if at is not None:
                    whose = f" of {own.predicate}" if len(pairs) > 1 else ""
                    faults += self._role_faults(_Site(bearer, graph, space, base, own.node, whose, at == position), at)
        except (GrammarError, LimitError):  # carrying on past a clash may lead anywhere
            pass
        distinct: dict[Hashable, _Fault] = {}
        for fault in faults:
            distinct.setdefault(fault.topic or fault.text, fault)
        return list(distinct.values())

    def _role_faults(self, site: _Site, position: int) -> Iterator[_Fault]:
        space = site.space
        relation = self._relations[position]
        for feature, value in space.arcs(space.load(self._inquiry.relation(position))).items():
            role = self._hierarchy.features[feature]
            mark = space.mark()
            own = space.extend(site.base + site.node, feature)
            if not own:
                space.undo(mark)
                yield _Fault(f"can't have the {role}{site.whose}")
                continue
            clashes = unify_past_clashes(space, own, value)
            came_from = space.reachable([own]) if clashes else {}
            faults = []
            for place, ours, theirs in clashes:
                path = [feature, *route(came_from, space.find(own), space.find(place))]
                faults.append(self._clash(site, path, ours, theirs, relation.args.get(role, relation.label)))
            yield from [fault for fault in faults if fault.topic is None] or faults  # two variables differ in much else

    def _clash(self, site: _Site, path: list[int], ours: int, theirs: int, variable: str) -> _Fault:
        """`ours` is the bearer's value."""
        name = self._hierarchy.name
        where = f"{self._wording.path(path)}{site.whose}"
        if different := self._wording.different_variables(path, ours, theirs):
            is_of_stranger = not site.is_main and self._hierarchy.features[path[0]] == "ARG0"
            return _Fault(f"ties the {where} to another of its roles, but {different}", is_of_stranger=is_of_stranger)
        node = site.node
        for feature in path:
            node = arcs_at(site.graph, node).get(feature, node)
        line = self._grammar.line_behind(site.bearer.source, site.graph, node, theirs)
        verb = "has" if len(path) > 1 else "is"
        subject = f"the input's {variable} {verb}" if variable in self._inquiry.variables else "the input has"
        origins = [f"{name(ours)} comes from {citation(line.note())}"]
        if variable in self._inquiry.variables and (default := self._wording.default_behind(variable, path[1:])):
            origins.append(f"{name(theirs)} comes from {default}")
        text = f"has {name(ours)} at {where}, but {subject} {name(theirs)}"
        return _Fault(text, tuple(origins), topic=(variable, ours, theirs))


class _Site(NamedTuple):
    """One relation of a bearer, which lies in a workspace."""

    bearer: Bearer
    graph: Graph
    space: Workspace
    base: int
    node: int  # in the graph
    whose: str  # what tells it from the bearer's others
    is_main: bool  # it stands for the relation that is being explained


def _lack(relations: list[OwnRelation]) -> list[_Fault]:
    if not relations:
        return []
    how = "has only for other variables" if all(own.candidates for own in relations) else "lacks"
    text = f"also expresses {listed(own.predicate for own in relations)}, which the input {how}"
    return [_Fault(text, weight=_LACKING * len(relations))]


def _pairings(bearer: Bearer, position: int) -> Iterator[tuple[int | None, ...]]:
    """For each of a bearer's relations one of the input's, or None. One of them is the one at a position."""
    for chosen, own in enumerate(bearer.relations):
        if position in own.candidates:
            choices: list[list[int | None]] = [
                [*(at for at in other.candidates if at != position), None] for other in bearer.relations
            ]
            choices[chosen] = [position]
            for taken in islice(product(*choices), _PAIRINGS):
                used = [at for at in taken if at is not None]
                if len(set(used)) == len(used):
                    yield taken
