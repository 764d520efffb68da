"""One input in the terms of a CUF grammar: the words and rules that express its relations.

A CUF grammar has no Skolem feature of its own, so variables get one that no signature can declare. Each role gets its
own copy of its variable. Two roles are then one node only if the grammar makes them so, which the final check asks.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from delphin.mrs import EP, MRS

from hierarchies.internal import TOP
from tfs.chart._cuf.gathering import Gatherer, WholeWord
from tfs.chart._cuf.generating.forms import Form, Forms
from tfs.chart._cuf.generating.index import Candidate, Outline, RelationIndex, Relations
from tfs.chart._cuf.lexicon import Lexicon
from tfs.chart._cuf.rules import CufRule
from tfs.chart._generating.fit import Comparison
from tfs.chart._generating.goal import Goal, Obstacle, Word, holders, pairings
from tfs.chart._loops import Budget, RuleTable
from tfs.chart._values import Entry, Rule, Tree
from tfs.internal import Graph, Workspace, arcs_at, frozen, size_of, type_at
from tfs.internal.cuf import TEXT, LoadedTemplate, Template, capture, inequalities_in
from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.nodes import SkolemNodes
from tfs.mrs.cuf.semantics import Relation, Semantics
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text, letter_of
from tfs_base.bits import bit_set
from tfs_base.suggestions import suggestion


@dataclass(kw_only=True)
class Resources:
    """What a grammar has ready for every input."""

    vocabulary: Vocabulary
    skolem: int
    lexicon: Lexicon
    index: RelationIndex
    forms: Forms
    of_rules: dict[CufRule, Relations]
    gatherer: Gatherer
    keeps_cargs: bool  # no lexical rule speaks of a CARG


class CufGoal(Goal):
    def __init__(self, resources: Resources, semantics: Semantics, budget: Budget) -> None:
        self.resources = resources
        self._vocabulary = vocabulary = resources.vocabulary
        self._signature = vocabulary.signature
        self._index = resources.index
        self._semantics = semantics
        self._budget = budget
        self._space = Workspace(vocabulary.core.tables)
        self.mrs = to_mrs(semantics, vocabulary)
        self.obstacles = list(self._obstacles())
        self.types = [self._index.predicate_type(relation) for relation in semantics.relations]
        self._related: dict[Outline, list[int]] = {}
        self._skolemised = {name for name in self.mrs.variables if self._is_variable(name)}
        with self._signature.lender:
            self.variables = self._variable_graphs()
            self.relations = [self._relation_graph(relation) for relation in semantics.relations]

    # The input

    def _obstacles(self) -> Iterator[Obstacle]:
        features = self._signature.feature_ids
        for name, variable in self._semantics.variables.items():
            for key, value in variable.carried.items() if name in self.mrs.variables else ():
                hint = "" if key.upper() in features else suggestion(key, features)
                yield Obstacle(f"the property {key}: {value}", name, hint)
        for relation in self._semantics.relations:
            declared = {role.name for role in self._vocabulary.roles(relation.type, relation.args)}
            unknown = [role for role in relation.args if relation.type and role not in declared]
            yield from (Obstacle(f"the role {role}", relation.predicate, is_of_variable=False) for role in unknown)

    def _is_variable(self, name: str) -> bool:
        """It may also be a constant, or the label of a relation that came without one."""
        variable = self._semantics.variables.get(name)
        if variable is None or variable is self._vocabulary.unwritten:
            return False
        return not self._signature.constant(variable.type)

    def _variable_graphs(self) -> dict[str, Graph]:
        nodes = SkolemNodes(self._vocabulary, self._semantics.variables)
        space = nodes.space
        for name in self._skolemised:
            skolem = {self.resources.skolem: space.leaf(self._signature.string(name))}
            space.unify(nodes.node[name], space.node(TOP, skolem, 0))
        return {name: space.snapshot(node, Graph) for name, node in nodes.node.items()}

    def _relation_graph(self, relation: Relation) -> Graph:
        space = self._space
        vocabulary = self._vocabulary
        arcs = {}
        if relation.label in self._skolemised:
            arcs[vocabulary.HANDEL] = space.load(self.variables[relation.label])
        for role, feature, _values in vocabulary.roles(relation.type, relation.args):
            value = relation.args[role]
            is_text = isinstance(value, Text)
            arcs[feature] = space.leaf(self._signature.string(value)) if is_text else space.load(self.variables[value])
        return space.snapshot(space.node(relation.type or vocabulary.relation, arcs, 0), Graph)

    def ties(self) -> list[tuple[int, int]]:
        held = holders(self.mrs, [self.mrs.top, self.mrs.index])
        with self._signature.lender:
            return [(self._signature.string(name), held[name]) for name in held if name in self._skolemised]

    # Relations

    def _unify_relation(self, node: int, position: int) -> bool:
        """A relation that has no CARG could be given one, but its word would not say it."""
        relation = self.mrs.rels[position]
        self._budget.pair(relation.predicate)
        carg = self._signature.feature_ids.get("CARG")
        if relation.carg is not None and carg is not None and not self._space.own_arc(node, carg):
            return False
        return self._space.unify(node, self._space.load(self.relations[position]))

    def _positions_for(self, outline: Outline) -> list[int]:
        if outline not in self._related:
            self._related[outline] = self._index.related(outline, self.types)
        return self._related[outline]

    def _pairings(
        self, template: Template, own: Relations, known: Sequence[list[int]] = ()
    ) -> Iterator[tuple[LoadedTemplate, tuple[int, ...]]]:
        """The first of a template's relations may have their candidates `known`."""
        candidates = [*known, *map(self._positions_for, own.outlines[len(known) :])]
        if not all(candidates):
            return
        space = self._space
        mark = space.mark()
        loaded = template.instantiate(space)
        base = loaded.parts[0] - template.parts[0]
        for taken in pairings(space, [base + node for node in own.nodes], candidates, self._unify_relation):
            if all(self._follows_qeqs(base + node) for node in own.qeqs):
                yield loaded, taken
        space.undo(mark)

    def _follows_qeqs(self, node: int) -> bool:
        """A qeq whose upper side is one of the input's handles gets the lower side that the input has for that."""
        space = self._space
        vocabulary = self._vocabulary
        hi = space.arc(node, vocabulary.HARG) if self._index.is_qeq(space.type_of(node)) else 0
        skolem = hi and space.arc(hi, self.resources.skolem)
        name = self._signature.text(space.type_of(skolem)) if skolem else None
        below = [each.right for each in self._semantics.hcons if each.left == name]
        if len(below) != 1:
            return True
        return space.unify(space.extend(node, vocabulary.LARG), space.load(self.variables[below[0]]))

    def instances(self, rule: Rule) -> Iterator[Rule]:
        assert isinstance(rule, CufRule)
        for (parts, _variables, goals), taken in self._pairings(rule.sign.template, self.resources.of_rules[rule]):
            if template := capture(self._space, parts, {}, goals):
                self._budget.hold(size_of(template.graph))
                yield replace(rule.with_template(template), general=rule, expresses=taken)

    # Words

    def words(self, lexical_rules: RuleTable, withheld: Sequence[Entry] = ()) -> list[Word]:
        empty = [Candidate(entry, []) for entry in self._index.empty]
        words: list[Word] = []
        for candidate in [*self._index.candidates(self.types), *empty]:
            for form in self._forms(candidate, lexical_rules):
                if form.for_any_input:
                    self._budget.hold(size_of(form.whole.graph))
                    words.append(form.for_any_input)
                else:
                    words += self._expressing(form, candidate.positions)
        return words

    def _forms(self, candidate: Candidate, lexical_rules: RuleTable) -> list[Form]:
        entry = candidate.entry
        forms = self.resources.forms
        if entry.spelling:
            return forms.of_listed(entry, lexical_rules, self._budget) if self._may_have_cargs(candidate) else []
        texts = dict.fromkeys(self._texts(candidate))
        return [form for text in texts for form in forms.of_open_class(entry, text, lexical_rules, self._budget)]

    def _may_have_cargs(self, candidate: Candidate) -> bool:
        """This spares the lexical rules all the names and numbers that the input doesn't have."""
        carg = self._signature.feature_ids.get("CARG")
        if carg is None or not self.resources.keeps_cargs or not candidate.positions:
            return True
        template = candidate.entry.sign.template
        for node, positions in zip(self._index.relations(template, 1), candidate.positions, strict=True):
            value = arcs_at(template.graph, node).get(carg)
            own = None if value is None else self._signature.text(type_at(template.graph, value))
            wanted = [self._semantics.relations[position].args.get("CARG") for position in positions]
            if own is not None and all(isinstance(each, Text) and each != own for each in wanted):
                return False
        return True

    def _texts(self, candidate: Candidate) -> Iterator[str]:
        """The spellings that the input gives a word of an open class."""
        template = candidate.entry.sign.template
        for loaded, _taken in self._pairings(template, self._index.relations_of(template, 1), candidate.positions):
            node = loaded.variables.get(TEXT)
            text = self._signature.text(self._space.type_of(node)) if node else None
            if text and candidate.entry in self.resources.lexicon.open_entries(text):
                yield text

    def _expressing(self, form: Form, positions: list[list[int]]) -> Iterator[Word]:
        for (parts, _variables, goals), taken in self._pairings(form.whole, form.relations, positions):
            whole = capture(self._space, parts, {}, goals) if taken else form.whole
            sign = frozen(self._space, parts[0], inequalities_in(goals)) if taken else form.tree.sign
            if whole is not None and sign is not None:
                self._budget.hold(size_of(whole.graph))
                yield Word(WholeWord(form.tree, sign, whole, taken), bit_set(taken), is_empty=not positions)

    # The final check

    def misfits(self, tree: Tree) -> list[str]:
        """The result's relations are in the order of its tree, each phrase's own after those of its daughters."""
        found = self.resources.gatherer.mrs(tree)
        if len(found.rels) < len(self.mrs.rels):
            return ["two of its relations have become one"]
        positions = [position for node in tree.bottom_up() for position in _expressed_by(node)]
        counterparts = dict(zip(positions, found.rels, strict=False))
        in_order = [counterparts[position] for position in range(len(self.mrs.rels))]
        specificity = _Specificity(self._vocabulary, self._semantics, self._skolemised, found)
        return list(Comparison(self.mrs, found, in_order, specificity).misfits())


def _expressed_by(node: Tree) -> tuple[int, ...]:
    if isinstance(node, WholeWord):
        return node.expresses
    return node.source.expresses if isinstance(node.source, Rule) else ()


class _Specificity:
    """All that the input's relations say has been unified in. That leaves a variable that none of them has."""

    def __init__(self, vocabulary: Vocabulary, semantics: Semantics, skolemised: set[str], found: MRS) -> None:
        self._vocabulary = vocabulary
        self._semantics = semantics
        self._skolemised = skolemised
        self._found = found
        self._in_relations = {name for relation in semantics.relations for name in relation.variables()}

    def is_compared(self, variable: str) -> bool:
        return variable in self._skolemised

    def predicate_misfit(self, wanted: EP, found: EP) -> bool:
        return False

    def variable_misfits(self, wanted: str, found: str) -> Iterator[str]:
        if wanted in self._in_relations:
            return
        vocabulary = self._vocabulary
        ours = self._semantics.variables[wanted]
        theirs = vocabulary.variable(letter_of(found), self._found.variables[found])
        pairs = {"SORT": (ours.type, theirs.type)}
        for feature, value in ours.features.items():
            if isinstance(value, int) and isinstance(own := theirs.features.get(feature), int):
                pairs[vocabulary.role_name(feature)] = (value, own)
        for key, (value, own) in pairs.items():
            if vocabulary.signature.disjoint(value, own):
                yield f"the {key} of {wanted} is {vocabulary.word(own)}, where the input has {vocabulary.word(value)}"

    def constraint_fits(self, wanted: str, found: str) -> bool:
        return wanted.lower() == found.lower()
