"""One input in the terms of a TDL grammar: the entries and rules that express its relations."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from delphin.mrs import MRS, HCons

from tfs.chart._generating.goal import GeneratingGrammar, Goal, Obstacle, Word, holders, pairings
from tfs.chart._generating.inflection import Inflector, tokens_of
from tfs.chart._loops import Budget, RuleTable, follow
from tfs.chart._tdl.generating.checking import TreeChecker
from tfs.chart._tdl.generating.index import Outline, SemanticIndex
from tfs.chart._tdl.generating.interface import Interface
from tfs.chart._tdl.generating.triggers import Triggers
from tfs.chart._tdl.generating.variables import VariableWriter, skolem_strings
from tfs.chart._tdl.lexicon import Lexicon
from tfs.chart._tdl.semantics import SignSemantics
from tfs.chart._tdl.settings import Path
from tfs.chart._values import Entry, Rule, Tree
from tfs.internal import Graph, Workspace, content_of, size_of
from tfs.mrs.elements import free_number, letter_of
from tfs_base.bits import bit_set, numbers_in
from tfs_base.errors import GrammarError


@dataclass(kw_only=True)
class Resources:
    """What a grammar has ready for every input."""

    semantics: SignSemantics
    interface: Interface
    variables: VariableWriter
    lexicon: Lexicon
    index: SemanticIndex
    relations_path: Path  # of an entry
    empty: dict[str, int]  # the instances of the entries without relations, by their names
    ignored: Collection[int]  # instances
    generic: list[Entry]
    needs_triggers: bool  # the grammar names a file of trigger rules
    triggers: Triggers | None  # unless that has none
    qeq_shares_skolem: bool


class TdlGoal(Goal):
    """Its workspace has the input's variables. All else that is put there is undone again."""

    def __init__(
        self, grammar: GeneratingGrammar, resources: Resources, mrs: MRS, budget: Budget, *, untriggered: bool
    ) -> None:
        self.resources = resources
        self.untriggered = untriggered
        self._grammar = grammar
        self._semantics = resources.semantics
        self._settings = resources.semantics.settings
        self._lattice = resources.semantics.lattice
        self._budget = budget
        self.mrs = self._with_top_above(mrs)
        self.wanted = resources.index.of_input(self.mrs.rels)
        self.obstacles = []
        self._skolems = skolem_strings(self.mrs)
        self._space = Workspace(grammar.core.tables)
        self._nodes: dict[str, int] = {}
        self.variables: dict[str, Graph] = {}
        self._held: list[Graph] = []  # for their strings
        with self._lattice.lender:
            for name, properties in self.mrs.variables.items():
                self._add_variable(name, properties)
        skolems = {name: self._skolems[name] for name in self._nodes}
        self._checker = TreeChecker(grammar, self._semantics, resources.interface, self.mrs, skolems)
        for relation in self.mrs.rels:
            unknown = [role for role in relation.args if role not in self._lattice.feature_ids]
            self.obstacles += [
                Obstacle(f"the role {role}", relation.predicate, is_of_variable=False) for role in unknown
            ]

    # The input

    def _with_top_above(self, mrs: MRS) -> MRS:
        """A top that is a label means the same as a new one above it, which is all that most grammars give."""
        semantics = self._semantics
        if not semantics.has_top_constraint or mrs.top not in {relation.label for relation in mrs.rels}:
            return mrs
        top = f"{semantics.top_sort}{free_number(mrs.variables)}"
        hcons = [HCons(top, semantics.top_constraint, mrs.top), *mrs.hcons]
        return MRS(top, mrs.index, mrs.rels, hcons, mrs.icons, mrs.variables)

    def _add_variable(self, name: str, properties: dict[str, str]) -> None:
        writer = self.resources.variables
        if writer.stands_for_constant(name, properties):
            return
        obstacles = list(writer.obstacles(name, properties))
        mark = self._space.mark()
        node = writer.node(self._space, name, properties, self._skolems[name])
        if node:
            self._nodes[name] = node
            self.variables[name] = self._space.snapshot(node, Graph)
        else:
            self._space.undo(mark)
            written = " ".join(f"{key}: {value}" for key, value in properties.items())
            obstacles = obstacles or [Obstacle(f"the combination [ {letter_of(name)} {written} ]", name)]
        self.obstacles += obstacles

    def ties(self) -> list[tuple[int, int]]:
        mrs = self.mrs
        tops = [lo for hi, _kind, lo in mrs.hcons if hi == mrs.top] if self._semantics.invents_top else [mrs.top]
        by_variable: dict[str, int] = {}
        for name, relations in holders(mrs, [mrs.index, *tops]).items():
            if name in self._nodes:
                tied = self._skolems[name] if self.resources.qeq_shares_skolem else name
                by_variable[tied] = by_variable.get(tied, 0) | relations
        with self._lattice.lender:
            return [(self._lattice.string(self._skolems[name]), relations) for name, relations in by_variable.items()]

    # Relations

    def unify_relation(self, node: int, position: int) -> bool:
        """Unify one of the input's relations into one of the grammar's. Its predicate and its CARG are only tested."""
        relation = self.mrs.rels[position]
        self._budget.pair(relation.predicate)
        for role, name in {"LBL": relation.label, **relation.args}.items():
            if role != "CARG" and name in self._nodes and role in self._lattice.feature_ids:
                value = self._space.extend(node, self._lattice.feature_ids[role])
                if not value or not self._space.unify(value, self._nodes[name]):
                    return False
        return True

    def _with_relations(
        self, graph: Graph, nodes: Sequence[int], candidates: list[list[int]]
    ) -> list[tuple[Graph, tuple[int, ...]]]:
        """A graph with the input's relations unified into its own, in each way, and the positions of those."""
        space = self._space
        found = []
        mark = space.mark()
        try:
            base = space.load(graph)
            for taken in pairings(space, [base + node for node in nodes], candidates, self.unify_relation):
                if instance := space.freeze(base, Graph):
                    self._budget.hold(size_of(instance))
                    found.append((instance, taken))
        except GrammarError as error:
            self._budget.report(error)
        finally:
            space.undo(mark)
        return found

    def instances(self, rule: Rule) -> Iterator[Rule]:
        outlines = self.resources.index.rule_outlines[rule]
        if not self.wanted.has_predicates(outlines):
            return
        candidates = self.wanted.candidates(outlines)
        if not all(candidates):
            return
        for graph, taken in self._with_relations(rule.graph, rule.relations, candidates):
            daughters = tuple(self._settings.members(graph, self._settings.path_of("ARGS")))
            yield replace(rule, graph=graph, daughters=daughters, general=rule, expresses=taken)

    # Words

    def words(self, lexical_rules: RuleTable, withheld: Sequence[Entry] = ()) -> list[Word]:
        rules = [each for rule in self._grammar.lexical_rules if rule.relations for each in self.instances(rule)]
        slots = lexical_rules.instances(rules)
        inflector = Inflector(self._grammar, lexical_rules, self._budget, slots)
        listed = list(self._listed_entries())
        entries = [*listed, *self._generic_entries(listed), *self._empty_entries()]
        for entry in withheld:
            if graph := self._expanded(entry):
                entries.append(self._word(entry, graph, graph, entry.spelling, ()))
        return [word for entry in entries for word in inflector.words(entry)]

    def _expanded(self, entry: Entry) -> Graph | None:
        try:
            return self.resources.lexicon.graph(entry)
        except GrammarError as error:
            self._budget.report(error)
            return None

    def _expressing(self, entry: Entry, graph: Graph, candidates: list[list[int]], *spelling: str) -> Iterator[Word]:
        nodes = self._settings.members(graph, self.resources.relations_path)
        for sign, taken in self._with_relations(graph, nodes, candidates):
            yield self._word(entry, graph, sign, spelling, taken)

    def _word(self, entry: Entry, plain: Graph, sign: Graph, spelling: tuple[str, ...], taken: tuple[int, ...]) -> Word:
        self._held.append(sign)
        self._checker.note_entry(sign, plain)
        return Word(Tree(entry, sign, tokens=tokens_of(spelling)), bit_set(taken), is_empty=not taken)

    def _listed_entries(self) -> Iterator[Word]:
        resources = self.resources
        for number, candidates in resources.index.entries_for(self.wanted).items():
            entry = None if number in resources.ignored else resources.lexicon.numbered(number)
            if entry and (graph := self._expanded(entry)):
                yield from self._expressing(entry, graph, candidates, *entry.spelling)

    def _generic_entries(self, listed: list[Word]) -> Iterator[Word]:
        """For each relation with a CARG that no listed entry has, spelt as that."""
        named = {position: carg for position, carg in enumerate(self.wanted.cargs) if carg}
        with_carg = bit_set(named)
        for word in [each for each in listed if each.covers & with_carg]:
            cargs = {outline.carg for outline in self._outlines(word.tree.sign)}
            for position in numbers_in(word.covers):
                if named.get(position) in cargs:
                    del named[position]
        for carg in dict.fromkeys(named.values()):
            for entry in self.resources.generic:
                if graph := self._with_carg(entry, carg):
                    candidates = self.wanted.candidates(self._outlines(graph))
                    yield from self._expressing(entry, graph, candidates, carg)

    def _outlines(self, entry: Graph) -> list[Outline]:
        nodes = self._settings.members(entry, self.resources.relations_path)
        return [self.resources.index.outline(entry, node) for node in nodes]

    def _with_carg(self, entry: Entry, carg: str) -> Graph | None:
        graph = self._expanded(entry)
        if graph is None:
            return None
        space = self._space
        mark = space.mark()
        base = space.load(graph)
        nodes = self._settings.members(graph, self.resources.relations_path)
        places = [follow(space, base + node, self._settings.path_of("CARG")) for node in nodes]
        with self._lattice.lender:
            is_named = any(place and space.narrow(place, self._lattice.string(carg)) for place in places)
            named = space.freeze(base, Graph) if is_named else None
        space.undo(mark)
        return named

    def _empty_entries(self) -> Iterator[Word]:
        triggers = self.resources.triggers
        signs: dict[str, dict[bytes, Graph]] = {}
        offered = []
        if self.untriggered or not self.resources.needs_triggers:
            offered = [name for name in self.resources.empty if triggers is None or name not in triggers.by_entry]
        for name, constraint in triggers.fired(self.mrs, self._space, self._nodes) if triggers else ():
            if not constraint:
                offered.append(name)
            elif sign := self._constrained(name, constraint):
                signs.setdefault(name, {})[content_of(sign)] = sign
        for name in dict.fromkeys([*offered, *signs]):
            entry = self._empty_entry(name)
            if entry and (graph := self._expanded(entry)):
                for sign in [graph] if name in offered else signs[name].values():
                    yield self._word(entry, graph, sign, entry.spelling, ())

    def _empty_entry(self, name: str) -> Entry | None:
        """A trigger rule may name an entry that is gone, or is to be ignored."""
        number = self.resources.empty.get(name)
        return None if number is None else self.resources.lexicon.numbered(number)

    def _constrained(self, name: str, constraint: int) -> Graph | None:
        entry = self._empty_entry(name)
        graph = self._expanded(entry) if entry else None
        if graph is None or not self._space.unify(constraint, self._space.load(graph)):
            return None
        return self._space.freeze(constraint, Graph)

    # The final check

    def misfits(self, tree: Tree) -> list[str]:
        """The input may lend a tree its properties, but not its ties: *Kim sees* doesn't say that Kim sees Kim."""
        misfits = list(self._checker.comparison(tree, tree).misfits())
        return misfits or list(self._checker.comparison(tree, self.as_parsed(tree)).misfits_of_shape())

    def as_parsed(self, tree: Tree) -> Tree:
        return self._checker.as_parsed(tree)

    def unsaid(self, tree: Tree) -> list[str]:
        return list(self._checker.comparison(tree, self.as_parsed(tree)).misfits())
