"""The loop of chart mapping: the items of a lattice are matched with a rule, and rewritten."""

from __future__ import annotations

from typing import TYPE_CHECKING

from tfs.chart._loops.budget import Budget
from tfs.chart._loops.edges import Combiner, Edge
from tfs.chart._loops.rules import RuleTable, Slot
from tfs.chart._values import Extent, Tree
from tfs.internal import Graph, content_of, node_under, type_at
from tfs_base.errors import GrammarError
from tfs_base.limits import exceeded

if TYPE_CHECKING:
    import regex

    from tfs.chart._tdl.mapping_rules import MappingRule, Wanted

    Matches = dict[int, regex.Match[str]]  # by the rule's node of each expression

CHANGES_FOR_EACH_TOKEN = 20  # that one rule may make, on the average over the longest sentence
TOO_SHORT_TO_TIME = 12  # characters. Reading the clock takes longer than any match on so few
ENDS = 2  # a row of items begins with two that stand for the sentence's start and end


class Item:
    """A token or a word in a lattice."""

    def __init__(self, extent: Extent, graph: Graph, word: Tree | None = None) -> None:
        self.extent = extent
        self.start, self.end = extent
        self.edge = Edge(graph, None, (), None)
        self.word = word
        self.is_removed = False


class PositionTest:
    """A condition on two items of a row, which are given by their places in it."""

    def __init__(self, left: int, operator: str, right: int) -> None:
        self.left = left
        self.right = right
        self.must_touch = operator == "<"
        self.must_cover = operator == "@"

    def holds(self, row: list[Item]) -> bool:
        left = row[self.left]
        right = row[self.right]
        if self.must_cover:
            return left.start <= right.start and right.end <= left.end
        return left.end == right.start if self.must_touch else left.end <= right.start


class Demand:
    """What a rule asks of one input or context item. `names` are those of a row's items."""

    def __init__(self, wanted: Wanted, slot: Slot, names: list[str]) -> None:
        self.slot = slot
        self.is_input = wanted.is_input
        self.expressions = wanted.expressions
        self.tests = [PositionTest(names.index(left), how, names.index(right)) for left, how, right in wanted.tests]

    def is_in_place(self, row: list[Item]) -> bool:
        for test in self.tests:  # noqa: SIM110 - compiled, a loop is much faster
            if not test.holds(row):
                return False
        return True


class ItemLattice:
    """The items of one sentence, while the rules of a table are at work on them."""

    def __init__(self, table: RuleTable, items: list[Item], budget: Budget) -> None:
        self.items = list(items)
        self.types = table.tables.hierarchy
        self.budget = budget
        self.combiner = Combiner(table, budget, None)
        first = min([item.start for item in items])
        last = max([item.end for item in items])
        self.row = [Item(Extent(vertex, vertex), items[0].edge.graph) for vertex in (first, last)]
        self.fits: list[dict[Item, Matches | None] | None] = [None] * len(table.slots)
        self.tried: set[tuple[object, ...]] = set()
        self.changes: dict[str, int] = {}

    def exhaust(self, rule: MappingRule, demands: list[Demand]) -> bool:
        """Apply a rule for as long as that changes the lattice. Whether it ever did."""
        has_changed = False
        while self._choose(rule, demands, list(self.items)):
            has_changed = True
        return has_changed

    # Matching

    def _choose(self, rule: MappingRule, demands: list[Demand], items: list[Item]) -> bool:
        """Apply a rule to each way of finishing the row, so that the items stand right and each fits when alone."""
        position = len(self.row) - ENDS
        if position == len(demands):
            return self._is_new(demands[0]) and self._apply(rule, demands)
        demand = demands[position]
        has_changed = False
        for item in items:
            if item.is_removed or item in self.row:
                continue
            self.row.append(item)
            if demand.is_in_place(self.row) and self._fit(demand, item) is not None:
                has_changed |= self._choose(rule, demands, items)
            self.row.pop()
        return has_changed

    def _is_new(self, first: Demand) -> bool:
        """Whether the row's items are all still there, and haven't been tried."""
        for item in self.row:
            if item.is_removed:
                return False
        known = len(self.tried)
        self.tried.add((first, *self.row))
        return len(self.tried) > known

    def _fit(self, demand: Demand, item: Item) -> Matches | None:
        if not self.combiner.may_fill(demand.slot, item.edge):
            return None
        known = self.fits[demand.slot.number]
        if known is None:
            known = self.fits[demand.slot.number] = {}
        if item not in known:
            matches = self._matches(demand, item.edge.graph)
            known[item] = matches if matches is not None and self.combiner.fills(demand.slot, item.edge) else None
        return known[item]

    def _matches(self, demand: Demand, graph: Graph) -> Matches | None:
        matches = {}
        for expression in demand.expressions:
            value = node_under(graph, 0, expression.path)
            text = None if value < 0 else self.types.text(type_at(graph, value))
            if text is None:
                return None
            is_short = len(text) <= TOO_SHORT_TO_TIME
            match = expression.pattern.fullmatch(text) if is_short else self._timed(demand, expression.pattern, text)
            if match is None:
                return None
            matches[expression.node] = match
        return matches

    def _timed(self, demand: Demand, pattern: regex.Pattern[str], text: str) -> regex.Match[str] | None:
        limits = self.types.limits
        try:
            return pattern.fullmatch(text, timeout=limits.regex_milliseconds / 1000)
        except TimeoutError:
            culprit = f"an expression of the rule {demand.slot.rule} takes too long"
            raise exceeded(limits, "regex_milliseconds", culprit) from None

    # Rewriting

    def _apply(self, rule: MappingRule, demands: list[Demand]) -> bool:
        """Whether the row's items unify with the rule together, and that changes the lattice."""
        mark = self.combiner.space.mark()
        try:
            graphs = self._outputs(rule, demands)
            if graphs is None:
                return False
            extents = rule.output_extents([item.extent for item in self.row])
        except GrammarError as error:  # the other rules go on without this one
            self.budget.report(error)
            return False
        finally:
            self.combiner.space.undo(mark)
        return self._replace_inputs(rule, demands, [Item(*output) for output in zip(extents, graphs, strict=True)])

    def _outputs(self, rule: MappingRule, demands: list[Demand]) -> list[Graph] | None:
        space = self.combiner.space
        base = space.load(rule.rule.graph)
        matches: Matches = {}
        for position, node in enumerate(rule.rule.daughters):
            item = self.row[ENDS + position]
            if not space.unify(base + node, space.load(item.edge.graph)):
                return None
            matches.update(self._fit(demands[position], item) or {})
        graphs = []
        with self.types.lender:
            for text in rule.texts:
                if not space.narrow(base + text.node, self.types.string(text.filled(matches))):
                    return None
            for node in rule.outputs.values():
                graph = space.freeze(base + node, Graph)
                if graph is None:
                    return None
                graphs.append(graph)
        return graphs

    def _replace_inputs(self, rule: MappingRule, demands: list[Demand], outputs: list[Item]) -> bool:
        """An output that the lattice has already isn't added, and keeps its equal from being removed."""
        removed = []
        for position, demand in enumerate(demands):
            if demand.is_input:
                removed.append(self.row[ENDS + position])
        has_added = False
        for output in outputs:
            equal = self._equal_item(output)
            if equal is None:
                self.items.append(output)
                has_added = True
            elif equal in removed:
                removed.remove(equal)
        for item in removed:
            item.is_removed = True
            self.items.remove(item)
        if has_added:
            self._count_change(rule)
        return has_added or bool(removed)

    def _equal_item(self, output: Item) -> Item | None:
        content = content_of(output.edge.graph)
        for item in self.items:
            if item.start == output.start and item.end == output.end and content_of(item.edge.graph) == content:
                return item
        return None

    def _count_change(self, rule: MappingRule) -> None:
        limits = self.types.limits
        changes = self.changes[rule.rule.name] = self.changes.get(rule.rule.name, 0) + 1
        if changes > CHANGES_FOR_EACH_TOKEN * limits.tokens or len(self.items) > limits.edges:
            raise exceeded(limits, "tokens", f"the rule {rule.rule} rewrites this sentence without end")
