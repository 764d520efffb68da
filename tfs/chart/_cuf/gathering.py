"""A tree's words, relations and qeqs, which the chart's signs lack.

The tree is unified again in one workspace, from the whole statements. Their relations then share their variables as the
signs did, and have only to be listed.
"""

from __future__ import annotations

from typing import NamedTuple

from delphin.lnk import Lnk
from delphin.mrs import MRS

from hierarchies.internal import TOP
from tfs import FeatureStructure
from tfs.chart._cuf.copying import Copier
from tfs.chart._cuf.lexicon import CufEntry, Lexicon
from tfs.chart._cuf.rules import CufRule, without
from tfs.chart._values import Tree
from tfs.internal import Graph, Restrictor, Workspace, as_list, frozen, inequalities_of
from tfs.internal.cuf import CONT, ORTH, UNEQUAL, CufCore, Goal, LoadedTemplate, Template, capture, inequalities_in
from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.structures import from_graph
from tfs.mrs.cuf.vocabulary import Unreadable, Vocabulary
from tfs.mrs.geometry import CUF_GEOMETRY
from tfs_base.errors import GrammarError


class WholeWord(Tree):
    """A generator's word. Its template has its sign, and then its relations and qeqs, with the input's unified in."""

    __slots__ = ("expresses", "template")

    def __init__(self, word: Tree, sign: Graph, template: Template, expresses: tuple[int, ...]) -> None:
        super().__init__(word.source, sign, word.daughters, word.tokens)
        self.template = template
        self.expresses = expresses  # for each of its relations, the position of the input's


class _Phrase(NamedTuple):
    sign: int
    relations: list[tuple[int, Tree]]  # with the qeqs, each with the word or phrase that brought it in
    unequal: list[tuple[int, int]]


class Gatherer:
    """Threads share it. `hidden` is a feature that the signs have only for the chart's sake."""

    def __init__(
        self, core: CufCore, language: str | None, lexicon: Lexicon, without_daughters: Restrictor, hidden: int | None
    ) -> None:
        self._without_hidden = None if hidden is None else Restrictor((), [hidden])
        self._core = core
        self._features = core.hierarchy.feature_ids
        self._lexicon = lexicon
        self._without_daughters = without_daughters
        self.vocabulary = Vocabulary(core, language)

    def holds(self, tree: Tree, root: Graph) -> bool:
        """Whether all that its statements and a root say can be true together."""
        with self._core.hierarchy.lender:
            return self._replayed(tree, Workspace(self._core.tables), root) is not None

    def structure(self, tree: Tree) -> FeatureStructure:
        signature = self._core.hierarchy
        space = Workspace(self._core.tables)
        with signature.lender:
            phrase = self._replayed(tree, space)
            if phrase is None:
                raise _contradiction(tree)
            words = as_list(space, [space.leaf(signature.string(token.form)) for token in tree.all_tokens()])
            arcs = space.arcs(phrase.sign)
            arcs[self._features[ORTH]] = words
            arcs[self._features[CONT]] = self._content(space, phrase, self._own_content(space, phrase))
            sign, unequal = self._shown(space, space.node(space.type_of(phrase.sign), arcs, 0), phrase.unequal)
            structure = frozen(space, sign, unequal)
        if structure is None:
            raise _contradiction(tree)
        return structure

    def mrs(self, tree: Tree) -> MRS:
        """Of the sign's CONT, it has what an MRS has a place for."""
        lender = self._core.hierarchy.lender
        geometry = CUF_GEOMETRY
        wanted = {self._features.get(name) for name in (geometry.top, geometry.index, geometry.icons)}
        space = Workspace(self._core.tables)
        with lender:
            phrase = self._replayed(tree, space)
            if phrase is None:
                raise _contradiction(tree)
            hook = {feature: value for feature, value in self._own_content(space, phrase).items() if feature in wanted}
            content, _unequal = self._shown(space, self._content(space, phrase, hook), [])
            graph = space.snapshot(content, FeatureStructure)
            try:
                semantics = from_graph(graph, self.vocabulary)
            except Unreadable as error:
                raise GrammarError(tree.source.locate().error(f"this phrase's {CONT} is no MRS: {error}")) from None
            for variable in semantics.variables.values():  # the vocabulary will remember its properties by number
                lender.keep(value for value in variable.features.values() if isinstance(value, int))
            origins = self._distinct(space, phrase, qeqs=False).values()
            for position, origin in enumerate(origins):
                if characters := origin.characters():
                    span = Lnk.charspan(*characters)
                    semantics.relations[position] = semantics.relations[position]._replace(lnk=span)
            return to_mrs(semantics, self.vocabulary)

    def whole(self, word: Tree) -> Template | None:
        """A word's sign, and then its relations and qeqs."""
        space = Workspace(self._core.tables)
        with self._core.hierarchy.lender:
            phrase = self._replayed(word, space)
            if phrase is None:
                return None
            relations = [node for node, _origin in phrase.relations]
            return capture(space, [phrase.sign, *relations], {}, _goals(phrase.unequal))

    def _shown(self, space: Workspace, root: int, unequal: list[tuple[int, int]]) -> tuple[int, list[tuple[int, int]]]:
        """A copy of a structure and of its inequalities, without the hidden feature."""
        template = capture(space, [root], {}, _goals(unequal), self._without_hidden) if self._without_hidden else None
        if template is None:
            return root, unequal
        (copy,), _variables, goals = template.instantiate(space)
        return copy, inequalities_in(goals)

    # The content

    def _own_content(self, space: Workspace, phrase: _Phrase) -> dict[int, int]:
        content = space.arc(phrase.sign, self._features[CONT])
        return space.arcs(content) if content else {}

    def _content(self, space: Workspace, phrase: _Phrase, arcs: dict[int, int]) -> int:
        """An `mrs` with some features, and with the two lists."""
        content = space.arc(phrase.sign, self._features[CONT])
        lists = {
            self._features[CUF_GEOMETRY.relations]: as_list(space, list(self._distinct(space, phrase, qeqs=False))),
            self._features[CUF_GEOMETRY.hcons]: as_list(space, list(self._distinct(space, phrase, qeqs=True))),
        }
        return space.node(space.type_of(content) if content else self.vocabulary.mrs, arcs | lists, 0)

    def _distinct(self, space: Workspace, phrase: _Phrase, *, qeqs: bool) -> dict[int, Tree]:
        """The relations or else the qeqs. Two that have been unified are one."""
        found: dict[int, Tree] = {}
        for node, origin in phrase.relations:
            if self._core.hierarchy.subsumes(self.vocabulary.qeq, space.type_of(node)) == qeqs:
                found.setdefault(space.find(node), origin)
        return found

    # The tree again

    def _replayed(self, tree: Tree, space: Workspace, root: Graph | None = None) -> _Phrase | None:
        phrases: list[_Phrase] = []
        signs: list[int] = []  # those of the words and phrases below the top
        for node in tree.bottom_up(stop=WholeWord):
            first = len(phrases) - (0 if isinstance(node, WholeWord) else len(node.daughters))
            daughters = phrases[first:]
            if isinstance(node, WholeWord):
                phrase: _Phrase | None = _loaded_word(node, node.template.instantiate(space))
            else:
                phrase = self._phrase(node, daughters, space) if daughters else self._word(node, space)
            if phrase is None:
                return None
            phrases[first:] = [phrase]
            if not _is_lexical(node):
                signs += [daughter.sign for daughter in daughters]
        (top,) = phrases
        if root is not None:
            base = space.load(root)
            top.unequal.extend((base + a, base + b) for a, b in inequalities_of(root))
            if not space.unify(top.sign, base):
                return None
        everything = as_list(space, [top.sign, *signs, *[relation for relation, _origin in top.relations]])
        return None if frozen(space, space.node(TOP, {-1: everything}, 0), top.unequal) is None else top

    def _word(self, tree: Tree, space: Workspace) -> _Phrase | None:
        assert isinstance(tree.source, CufEntry)
        loaded = self._lexicon.loaded(tree.source, tree.tokens, space)
        return None if loaded is None else _loaded_word(tree, loaded)

    def _phrase(self, tree: Tree, daughters: list[_Phrase], space: Workspace) -> _Phrase | None:
        rule = tree.source
        assert isinstance(rule, CufRule)
        (mother, *parts), _variables, goals = rule.sign.template.instantiate(space)
        relations = []
        unequal = inequalities_in(goals)
        for node, daughter in zip(parts, daughters, strict=False):
            if not space.unify(node, daughter.sign):
                return None
            relations += daughter.relations
            unequal += daughter.unequal
        relations += [(relation, tree) for relation in parts[len(daughters) :]]
        if rule.edits is not None:
            kept = [relation for relation, _origin in relations] + [node for pair in unequal for node in pair]
            copy = Copier(space, self._core.hierarchy, rule.edits).copy(mother, parts[0], kept)
            if copy is None:
                return None
            mother = copy.sign
            relations = [(copy.nodes[relation], origin) for relation, origin in relations]
            unequal = [(copy.nodes[a], copy.nodes[b]) for a, b in unequal]
        return _Phrase(without(space, mother, self._without_daughters), relations, unequal)


def _loaded_word(tree: Tree, loaded: LoadedTemplate) -> _Phrase:
    sign, *relations = loaded.parts
    return _Phrase(sign, [(relation, tree) for relation in relations], inequalities_in(loaded.goals))


def _goals(unequal: list[tuple[int, int]]) -> list[Goal]:
    return [Goal(UNEQUAL, pair) for pair in unequal]


def _is_lexical(tree: Tree) -> bool:
    return isinstance(tree.source, CufRule) and tree.source.edits is not None


def _contradiction(tree: Tree) -> GrammarError:
    problem = f"nothing satisfies the relations of {tree.text!r}, given the declarations of their features"
    return GrammarError(tree.source.locate().error(problem))
