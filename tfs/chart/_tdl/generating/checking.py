"""The final check on a TDL grammar's tree, with and without the input's help.

The input's properties were unified into the words, so a tree always seems to have them. But the ERG's *has barked* only
leaves PROG open, and would pass for *has been barking*. So the tree is built again from its entries and rules alone.
That is what a parser would make of the sentence, and it shows what the sentence really says.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping

from delphin.mrs import EP, MRS

from tfs.chart._generating.fit import Comparison
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import MrsReader, follow
from tfs.chart._tdl.generating.interface import Interface, bare
from tfs.chart._tdl.semantics import SignSemantics
from tfs.chart._values import Rule, Tree
from tfs.internal import Graph, Workspace
from tfs.mrs.elements import letter_of

_Roles = dict[str, str | None]  # a relation's, each with its Skolem string


class TreeChecker:
    """For one input. `skolems` has the string of each of its variables that has one."""

    def __init__(
        self,
        grammar: ChartGrammar,
        semantics: SignSemantics,
        interface: Interface,
        mrs: MRS,
        skolems: Mapping[str, str],
    ) -> None:
        self._grammar = grammar
        self._semantics = semantics
        self._interface = interface
        self._mrs = mrs
        self._space = Workspace(grammar.core.tables)
        self._wanted_roles: list[_Roles] = []
        for relation in mrs.rels:
            roles = {"LBL": relation.label, **relation.args}
            self._wanted_roles.append(
                {role: skolems[name] for role, name in roles.items() if role != "CARG" and name in skolems}
            )
        self._plain_entries: dict[int, Graph] = {}  # by the `id` of the sign that the input has made of each
        self._as_parsed: dict[Tree, Tree] = {}

    def note_entry(self, sign: Graph, plain: Graph) -> None:
        """The sign must last as long as the checker."""
        self._plain_entries[id(sign)] = plain

    def as_parsed(self, tree: Tree) -> Tree:
        known = self._as_parsed
        for node in tree.bottom_up():
            if node in known:
                continue
            if isinstance(node.source, Rule):
                rule = node.source.general or node.source
                daughters = tuple([known[daughter] for daughter in node.daughters])
                sign = self._mother(rule, daughters)
                known[node] = Tree(rule, node.sign if sign is None else sign, daughters)
            else:
                known[node] = Tree(node.source, self._plain_entries[id(node.sign)], tokens=node.tokens)
        return known[tree]

    def _mother(self, rule: Rule, daughters: tuple[Tree, ...]) -> Graph | None:
        space = self._space
        mark = space.mark()
        base = space.load(rule.graph)
        pairs = zip(rule.daughters, daughters, strict=True)
        mother = None
        if all(space.unify(base + node, daughter.load(space)) for node, daughter in pairs):
            mother = space.restricted(base, base + rule.mother, self._grammar.without_daughters)
        space.undo(mark)
        return mother

    def comparison(self, tree: Tree, judged: Tree) -> Comparison:
        """`judged` is the tree itself, or the same as parsed. Their relations are in the same order."""
        space = self._space
        mark = space.mark()
        found = MrsReader(self._semantics, space, judged.load(space)).read()
        relations = self._semantics.members(space, tree.load(space), self._semantics.relations)
        counterparts = self._counterparts(list(zip(found.rels, map(self._roles, relations), strict=False)))
        space.undo(mark)
        specificity = _Specificity(self._interface, self._mrs, found, is_second_best=judged is tree)
        return Comparison(self._mrs, found, counterparts, specificity)

    def _roles(self, relation: int) -> _Roles:
        space = self._space
        lattice = self._semantics.lattice
        skolems = {role: follow(space, value, self._semantics.skolem) for role, value in space.arcs(relation).items()}
        return {lattice.features[role]: lattice.text(space.type_of(node)) for role, node in skolems.items() if node}

    def _counterparts(self, found: list[tuple[EP, _Roles]]) -> list[EP | None]:
        """A relation is known again by the Skolem strings in its roles, and where those leave a choice, by its name."""
        counterparts: dict[int, EP] = {}
        unused = dict(enumerate(found))
        tests: list[Callable[[str, str], bool]] = [str.__eq__, self._interface.predicate_subsumes, lambda _a, _b: True]
        for fits in tests:
            for position, wanted in enumerate(self._mrs.rels):
                if position in counterparts:
                    continue
                for number, (relation, roles) in unused.items():
                    if self._wanted_roles[position].items() <= roles.items() and fits(
                        bare(wanted.predicate), bare(relation.predicate)
                    ):
                        counterparts[position], _roles = unused.pop(number)
                        break
        return [counterparts.get(position) for position in range(len(self._mrs.rels))]


class _Specificity:
    """A second best may say less of a variable that no relation has, since the input wasn't unified into that."""

    def __init__(self, interface: Interface, wanted: MRS, found: MRS, *, is_second_best: bool) -> None:
        self._is_second_best = is_second_best
        self._in_relations = {name for relation in wanted.rels for name in relation.args.values()}
        self._interface = interface
        self._wanted = wanted
        self._found = found

    def is_compared(self, variable: str) -> bool:
        return True

    def predicate_misfit(self, wanted: EP, found: EP) -> bool:
        return not self._interface.predicate_subsumes(bare(wanted.predicate), bare(found.predicate))

    def variable_misfits(self, wanted: str, found: str) -> Iterator[str]:
        interface = self._interface
        may_say_less = self._is_second_best and wanted not in self._in_relations
        ours, theirs = letter_of(wanted), letter_of(found)
        if not interface.sort_subsumes(ours, theirs) and not (may_say_less and interface.sort_subsumes(theirs, ours)):
            yield f"{wanted} is of the sort {theirs}"
        properties = self._found.variables[found]
        for key, value in self._wanted.variables[wanted].items():
            own = properties.get(key.upper())
            if may_say_less and (own is None or self._value_subsumes(theirs, key, own, value)):
                continue
            if own is None:
                yield f"{wanted} has no {key}, where the input has {value}"
            elif not self._value_subsumes(theirs, key, value, own):
                yield f"the {key} of {wanted} is {own}, where the input has {value}"

    def _value_subsumes(self, sort: str, key: str, general: str, specific: str) -> bool:
        """ACE doesn't look through the VPM, so a sentence that needs that is only second best."""
        if self._is_second_best:
            return self._interface.inner_value_subsumes(sort, key, general, specific)
        return self._interface.value_subsumes(general, specific)

    def constraint_fits(self, wanted: str, found: str) -> bool:
        return self._interface.type_subsumes(wanted, found)
