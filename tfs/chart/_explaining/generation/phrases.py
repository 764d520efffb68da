"""The phrases of a chart that has no sentence, and the relations that they leave out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice

from tfs.chart._explaining.generation.wording import GenerationWording, called, listed, variables_of
from tfs.chart._generating.forest import GenerationForest, plainness
from tfs.chart._generating.inquiry import Inquiry
from tfs.chart._loops import Budget, Edge, SignBuilder, Unpacker
from tfs.chart._ranking import Model
from tfs.chart._values import Tree
from tfs_base.bits import numbers_in, union
from tfs_base.errors import GrammarError, LimitError

_SHOWN = 4
_TREES = 20  # in which a predicate is sought


class Phrases:
    """`hosts` has those for each set of relations. The ones with fewer empty words come first."""

    def __init__(self, forest: GenerationForest) -> None:
        self._forest = forest
        self._mrs = forest.goal.mrs
        self._model = forest.grammar.model
        self._signs = SignBuilder(forest.ready, Budget(forest.limits))
        self._best_trees: dict[Edge, Tree | None] = {}
        self.hosts: dict[int, list[Edge]] = {}
        self._plainest: dict[int, list[Edge]] = {}  # those with the fewest
        for place in forest.chart.places if forest.chart else ():
            if place.cell.hosts:
                self.hosts.setdefault(place.covers, []).extend(place.cell.hosts)
                self._plainest.setdefault(place.covers, place.cell.hosts)

    def _trees(self, hosts: Sequence[Edge], model: Model | None) -> Iterator[Tree]:
        try:
            for _score, tree in Unpacker(hosts, self._signs, model, self._forest.limits, plainness):
                yield tree
        except LimitError:
            return

    def best_tree(self, host: Edge) -> Tree | None:
        if host not in self._best_trees:
            self._best_trees[host] = next(self._trees([host], self._model), None)
        return self._best_trees[host]

    def _plainest_tree(self, covers: int) -> Tree | None:
        """The one with the fewest words. A ranking model is made for sentences, and would pick *the.* for *the*."""
        return next(self._trees(self._plainest[covers], None), None)

    @cached_property
    def largest(self) -> list[int]:
        """The sets of relations that no phrase's set includes, the larger first."""
        largest: list[int] = []
        for covers in sorted(filter(None, self.hosts), key=lambda covers: (-covers.bit_count(), covers)):
            if all(covers & ~other for other in largest):
                largest.append(covers)
        return largest

    def variables(self, covers: int) -> list[str]:
        relations = [self._mrs.rels[position] for position in numbers_in(covers)]
        return list(dict.fromkeys(name for relation in relations for name in variables_of(relation).values()))

    def suspects(self) -> list[int]:
        """The positions of the input's relations. Those that get only into small phrases lead."""

        def reach(position: int) -> tuple[int, bool]:
            size = max([each.bit_count() for each in self.largest if each >> position & 1], default=0)
            return size, self._mrs.rels[position].iv != self._mrs.index

        return sorted(range(len(self._mrs.rels)), key=reach)

    @cached_property
    def _pieces(self) -> dict[int, Tree]:
        """The largest phrases that are shown. Most of each one's relations are in none of those before it."""
        pieces: dict[int, Tree] = {}
        for covers in self.largest:
            shown = union(pieces)
            is_new = (covers & ~shown).bit_count() > (covers & shown).bit_count()
            if is_new and len(pieces) < _SHOWN and (tree := self._plainest_tree(covers)):
                pieces[covers] = tree
        return pieces

    def unjoined(self, wording: GenerationWording) -> str:
        """A heading for when no attempt is convincing, if a few phrases have all the relations between them."""
        if len(self._pieces) < 2 or union(self._pieces) != self._forest.all_relations:
            return ""
        return f"no rule joins {listed(map(wording.quoted, self._pieces.values()))}"

    def largest_lines(self, wording: GenerationWording) -> list[str]:
        lines = []
        for covers, tree in self._pieces.items():
            label = self._forest.grammar.node_label(tree) or tree.source.name
            lines.append(f"    {wording.quoted(tree)} ({label}) {self._lack(covers)}")
        return ["  the largest phrases:", *lines] if lines else []

    def _lack(self, covers: int) -> str:
        lacking = self._forest.all_relations & ~covers
        if not lacking:
            return "has all the relations"
        if lacking.bit_count() > covers.bit_count() + 1:
            return f"has only {self._predicates(covers)}"
        return f"lacks {self._predicates(lacking)}"

    def _predicates(self, covers: int) -> str:
        return listed(called(self._mrs.rels[position]) for position in numbers_in(covers))

    def says(self, position: int) -> bool:
        """Whether a phrase that covers a relation has its predicate too."""
        hosts = [host for covers, hosts in self.hosts.items() if covers >> position & 1 for host in hosts]
        try:
            mrss = map(self._forest.grammar.mrs, islice(self._trees(hosts, self._model), _TREES))
            return any(each.predicate == self._mrs.rels[position].predicate for mrs in mrss for each in mrs.rels)
        except GrammarError:
            return False


def unexpressed(forest: GenerationForest, inquiry: Inquiry) -> int:
    """The relations that nothing covers, or only something whose predicate is open and never becomes theirs."""
    named = 0
    for word in forest.words:
        if word.covers & ~named:
            named |= word.covers & union(inquiry.named_by(node.source) for node in word.tree.nodes())
    for rule in forest.instances:
        if rule.covers & ~named:
            named |= rule.covers & inquiry.named_by(rule)
    doubtful = forest.all_relations & ~named
    if not doubtful or forest.chart is None:
        return doubtful
    phrases = Phrases(forest)
    return union(1 << position for position in numbers_in(doubtful) if not phrases.says(position))
