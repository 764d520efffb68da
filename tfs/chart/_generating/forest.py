"""One input's way from its MRS to a packed forest, and the realisations in that.

Only equal edges are packed here. A host that merely subsumed the others might lack a variable that they show, and the
filter on accessible variables would then drop what is built on all of them.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import TYPE_CHECKING, NamedTuple

from tfs.chart._forest import BaseForest, Reading
from tfs.chart._generating.goal import GeneratingGrammar, Word
from tfs.chart._loops import Accessibility, Budget, Combiner, CoverageChart, Edge, Packer, RuleTable, Unpacker
from tfs.chart._ready import ReadyGrammar
from tfs.chart._values import Tree
from tfs.mrs.forms import Input
from tfs_base.bits import union
from tfs_base.errors import Diagnostic
from tfs_base.limits import Limits, exceeded

if TYPE_CHECKING:
    from tfs.chart._loops.edges import Solver

_SPARE_EMPTY_WORDS = 4  # besides one for each relation, as "it will have been raining" needs
_EVER_SO_MANY = 2**29  # empty words. The compiled chart adds two such counts in a C int
_MOST_SECOND_BEST = 500  # trees that are passed over in search of the first that says all

# Without a ranking model. Each outweighs any sum of those below it.
_TOKEN = 2.0**44
_PLACE_OF_ENTRY = 2.0**22
_PLACE_OF_RULE = 2.0**6
_INVERSION = 1.0


class Options(NamedTuple):
    untriggered: bool
    empty_words: int | None


class Sentence(NamedTuple):
    text: str
    reading: Reading


class GenerationForest(BaseForest):
    """Making one fills the chart."""

    grammar: GeneratingGrammar
    _keeps_chart = False

    def __init__(self, ready: ReadyGrammar, value: Input | str, options: Options, limits: Limits | None = None) -> None:
        super().__init__(ready, limits)
        self.value = value
        self.options = options
        self.goal = goal = self.grammar.goal(value, self.budget, untriggered=options.untriggered)
        relations = len(goal.mrs.rels)
        if relations > self.limits.tokens:
            raise exceeded(self.limits, "tokens", "the input has too many relations for one sentence")
        self.all_relations = (1 << relations) - 1
        self.most_empty_words = relations + _SPARE_EMPTY_WORDS if options.empty_words is None else options.empty_words
        self.most_empty_words = min(self.most_empty_words, _EVER_SO_MANY)
        self.drops_repeats = options.empty_words is None
        self.words: list[Word] = []
        self.instances = []
        if not goal.obstacles:
            self.words = self._offered_words()
            self.instances = [each for rule in self.grammar.rules if rule.relations for each in goal.instances(rule)]
        self.is_covered = not goal.obstacles and not self.unexpressed()
        self.complete: list[Edge] = []  # the hosts that cover all the relations
        self.tops: list[Edge] = []  # those whose trees may have a root
        if self.is_covered:
            self._find_tops(self._with_retry(self.filled))

    def _find_tops(self, chart: CoverageChart) -> None:
        whole = [place for place in chart.places if place.covers == self.all_relations]
        self.complete = [host for place in whole for host in place.cell.hosts]
        self.tops = [host for host in self.complete if self.signs.root_of(host.graph)]
        if self._keeps_chart or not self.tops:
            chart.tidy()
            self.chart = chart

    @cached_property
    def chart(self) -> CoverageChart | None:
        """Sentences need only the few edges under the tops. So if there are any, it is filled again when asked for."""
        return self.filled(self.table, Budget(self.limits)) if self.is_covered else None

    def unexpressed(self) -> int:
        """The relations that no word and no rule covers."""
        covered = union(word.covers for word in self.words) | union(rule.covers for rule in self.instances)
        return self.all_relations & ~covered

    # The chart. An explanation tries out other words, ties and solvers.

    def _offered_words(self) -> list[Word]:
        return self.goal.words(self.ready.lexical_table)

    def _ties(self) -> list[tuple[int, int]]:
        return self.goal.ties()

    def _solver(self) -> Solver:
        return self.grammar.solve

    def filled(self, table: RuleTable, budget: Budget) -> CoverageChart:
        combiner = Combiner(table, budget, self._solver())
        packer = Packer(combiner, self.ready.optimisations.packing, True)
        filters = self.grammar.filters_by_access and self.ready.optimisations.accessibility
        accessibility = Accessibility(self.grammar.skolem, self._ties() if filters else [])
        slots = table.instances(self.instances)
        chart = CoverageChart(combiner, packer, accessibility, slots, self.most_empty_words, self.drops_repeats)
        for tree, covers, is_empty in self.words:
            chart.add_word(self._edge_of(tree, budget, combiner.copier), covers, is_empty)
        chart.fill()
        return chart

    # Realisations

    def trees(self, hosts: list[Edge]) -> Unpacker:
        return Unpacker(hosts, self.signs, self.grammar.model, self.limits, plainness)

    def _rooted(self) -> Iterator[Reading | None]:
        """Each complete tree, or None in place of one that has no root."""
        for score, tree in self.trees(self.tops):
            root = self._root_of(tree)
            yield Reading(score if self.grammar.model else 0.0, tree, root) if root else None

    def sentences(self) -> Iterator[Sentence]:
        """Each text once, with its best tree. Those that leave something unsaid come only if there are no others."""
        texts: set[str] = set()
        second_best: list[Reading] = []
        yield from self._new(self._saying_all(second_best), texts)
        if second_best and not texts:
            self._warn_of_unsaid(second_best[0].tree)
            fitting = (each if each and not self.goal.misfits(each.tree) else None for each in self._rooted())
            yield from self._new(fitting, texts)

    def _saying_all(self, second_best: list[Reading]) -> Iterator[Reading | None]:
        """Until there is one, the others that fit are noted. If those are very many, it gives up."""
        has_found = False
        for reading in self._rooted():
            if reading and not self.goal.unsaid(reading.tree):
                has_found = True
                yield reading
                continue
            if reading and not has_found and not self.goal.misfits(reading.tree):
                second_best.append(reading)
                if len(second_best) == _MOST_SECOND_BEST:
                    return
            yield None

    def _new(self, readings: Iterator[Reading | None], texts: set[str]) -> Iterator[Sentence]:
        passed_over = 0
        for reading in readings:
            passed_over += 1
            if reading:
                tree = self.goal.as_parsed(reading.tree)
                text = self.grammar.text(tree, reading.root, self.budget)
                if text not in texts:
                    texts.add(text)
                    passed_over = 0
                    yield Sentence(text, reading._replace(tree=tree))
            if passed_over > self.limits.readings:
                raise exceeded(self.limits, "readings", "too many trees in a row give no new sentence")

    def _warn_of_unsaid(self, tree: Tree) -> None:
        first, *_others = self.goal.unsaid(tree)
        warning = Diagnostic(f"no sentence says all that the input does; in the first, {first}", self.grammar.core.name)
        self.budget.faults[warning] = None


def plainness(edge: Edge) -> float:
    """Fewer words come first, then entries that are written earlier, then such rules, then the order of the input."""
    if edge.word is not None:
        entry = edge.word.entry
        rules = sum(node.source.number for node in edge.word.nodes() if node.daughters)
        return -_TOKEN * len(entry.tokens) - _PLACE_OF_ENTRY * entry.source.number - _PLACE_OF_RULE * rules
    assert edge.rule is not None
    first_relations = [daughter.start for daughter in edge.daughters if daughter.start]
    inversions = sum(left > right for left, right in pairwise(first_relations))
    return -_PLACE_OF_RULE * edge.rule.number - _INVERSION * inversions
