"""What one sentence may cost, and who is to blame when it costs more."""

from __future__ import annotations

import sys
from collections import Counter
from dataclasses import replace

from tfs.chart._values import Rule
from tfs_base.errors import Diagnostic, GrammarError, LimitError
from tfs_base.limits import Limits, exceeded
from tfs_base.text import printable

CELL_BYTES = 4
EDGE_BYTES = 700  # about what an edge takes besides its structure
RULES_NAMED = 3


class Budget:
    """Counts the edges and the memory of one sentence, and gathers the faults of the grammar that it meets."""

    def __init__(self, limits: Limits) -> None:
        self.limits = limits
        self.longest_chain = limits.rule_chain
        self.most_edges = min(limits.edges, sys.maxsize)
        self.most_bytes = min(limits.chart_bytes, sys.maxsize)
        self.edges = 0
        self.bytes = 0
        self.faults: dict[Diagnostic, None] = {}
        self._edges_by_rule: dict[Rule, int] = {}
        self._pairings = 0

    def spend(self, rule: Rule, cells: int) -> None:
        """A rule has made an edge, whose structure has so many cells."""
        self._edges_by_rule[rule] = self._edges_by_rule.get(rule, 0) + 1
        self.edges += 1
        if self.edges > self.most_edges:
            raise exceeded(self.limits, "edges", f"the chart has too many edges; {self._busiest()}")
        self.hold(cells)

    def hold(self, cells: int) -> None:
        """A structure with so many cells is kept until the sentence is done."""
        self.bytes += CELL_BYTES * cells + EDGE_BYTES
        if self.bytes > self.most_bytes:
            raise exceeded(self.limits, "chart_bytes", f"the chart takes too much memory; {self._busiest()}")

    def pair(self, predicate: str) -> None:
        """One of a generator's input relations is tried on a relation of an entry or a rule."""
        self._pairings += 1
        if self._pairings > self.limits.matches:
            problem = f"entries and rules can be paired with the input's relations, such as {printable(predicate)},"
            raise exceeded(self.limits, "matches", f"{problem} in too many ways")

    def report(self, error: GrammarError) -> None:
        self.faults.update(dict.fromkeys(error.diagnostics))

    def warnings(self) -> list[Diagnostic]:
        return [replace(fault, severity="warning") for fault in self.faults]

    def endless_chain(self, rules: list[Rule]) -> LimitError:
        """The error for too many unary rules in a row. Those that recur are named."""
        uses = Counter(str(rule) for rule in rules).most_common(RULES_NAMED)
        names = [name for name, count in uses if count > 1]
        if not names:
            return exceeded(self.limits, "rule_chain", f"too many unary rules stand in a row, up to {rules[0]}")
        if len(names) == 1:
            culprit = f"the rule {names[0]} applies to its own result without end"
        else:
            culprit = f"the rules {' and '.join(names)} apply to each other's results without end"
        return exceeded(self.limits, "rule_chain", culprit)

    def _busiest(self) -> str:
        counts = Counter(self._edges_by_rule).most_common(RULES_NAMED)
        if not counts:
            return "no rule has applied yet"
        return "most come from " + ", ".join(f"{rule} with {count:,}" for rule, count in counts)
