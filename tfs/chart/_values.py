"""What a grammar of either notation gives a chart, and the trees that come of it."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from tfs.chart._morphology import folded
from tfs.internal import Graph, Workspace, nodes_of, tables_of
from tfs_base.bits import bit_set
from tfs_base.errors import Location

Vertex = int | Fraction
Locator = Callable[[], Location]  # finding a place in a large file takes time, so it waits for a message


@dataclass(eq=False, kw_only=True)
class Rule:
    """A rule for phrases or a lexical rule. `mother` and `daughters` are nodes of its graph."""

    name: str
    locate: Locator
    graph: Graph
    mother: int
    daughters: tuple[int, ...]  # in surface order
    number: int = 0  # its place in the order of writing
    key: int = 0  # the position of the daughter that is sought first
    is_spanning_only: bool = False  # it makes only phrases over the whole input
    is_late: bool = False  # unification doesn't finish it: its grammar solves it once the daughters are there
    # For a generator
    relations: tuple[int, ...] = ()  # the nodes of those that it adds
    general: Rule | None = None  # of an instance, the rule that it was made from
    expresses: tuple[int, ...] = ()  # and for each of its relations, the position of the input's that it has taken

    @cached_property
    def covers(self) -> int:
        return bit_set(self.expresses)

    def __str__(self) -> str:
        return f"{self.name} ({self.locate()})"


def most_described(graph: Graph, daughters: tuple[int, ...]) -> int:
    """The position of the daughter of which a rule says most. It makes a good key, since few edges will fit it."""
    nodes = nodes_of(graph)
    sizes = []
    for daughter in daughters:
        reached = {daughter}
        waiting = [daughter]
        while waiting:
            new = set(nodes[waiting.pop()].arcs.values()) - reached
            reached |= new
            waiting += new
        sizes.append(len(reached))
    return sizes.index(max(sizes))


class Solution(NamedTuple):
    """One way to finish a late rule: the rule with nothing left to solve, and its mother."""

    rule: Rule
    mother: Graph


class Root(NamedTuple):
    """What a whole sentence must unify with, unless it does with another root."""

    name: str
    locate: Locator
    graph: Graph
    number: int = 0  # its place in the order of writing


@dataclass(eq=False, kw_only=True)
class Entry:
    """An entry of the lexicon. Its grammar makes its structure when it is needed."""

    name: str
    locate: Locator
    spelling: tuple[str, ...]  # a string for each token. A generic entry has none
    number: int  # its place in the order of writing
    lexical_type: str = ""  # what a ranking model calls it

    @cached_property
    def folded_spelling(self) -> tuple[str, ...]:
        return tuple(map(folded, self.spelling))


class Token(NamedTuple):
    """A token between two vertices, and the characters of the input that it came from, if those are known."""

    form: str
    start: int
    end: int
    characters: tuple[int, int] | None
    graph: Graph | None = None  # in a grammar whose tokens are structures


class Extent(NamedTuple):
    """Where an item of chart mapping stands."""

    start: Vertex
    end: Vertex


class Tree:
    """A derivation with its structure: a rule over some daughters, or else an entry over some tokens.

    `graph` is the structure as it is stored, which will do for unification. To look into it, take `sign` or `load`.
    """

    __slots__ = ("daughters", "end", "graph", "source", "start", "tokens")

    def __init__(
        self, source: Rule | Entry, sign: Graph, daughters: tuple[Tree, ...] = (), tokens: tuple[Token, ...] = ()
    ) -> None:
        self.source = source
        self.graph = sign
        self.daughters = daughters
        self.tokens = tokens
        parts = daughters or tokens
        self.start: int = parts[0].start
        self.end: int = parts[-1].end

    @property
    def sign(self) -> Graph:
        return self.graph

    def load(self, space: Workspace) -> int:
        """The address of a copy of its sign."""
        return space.load(self.graph)

    @property
    def label(self) -> str:
        """What a ranking model calls its top."""
        return self.source.lexical_type if isinstance(self.source, Entry) else self.source.name

    @property
    def is_generic(self) -> bool:
        """Whether it is an entry that has no spelling of its own."""
        return isinstance(self.source, Entry) and not self.source.spelling

    @property
    def entry(self) -> Tree:
        """Of a word, the tree under its lexical rules."""
        tree = self
        while tree.daughters:
            (tree,) = tree.daughters
        return tree

    @property
    def text(self) -> str:
        return " ".join(token.form for token in self.all_tokens())

    def nodes(self) -> Iterator[Tree]:
        """It and all below it, each before its daughters, from left to right."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            yield node
            waiting += reversed(node.daughters)

    def bottom_up(self, stop: type[Tree] | None = None) -> list[Tree]:
        """The same, each after its daughters. Those below a node of the class `stop` are left out."""
        order = []
        waiting = [self]
        while waiting:
            node = waiting.pop()
            order.append(node)
            if type(node) is not stop:
                waiting += node.daughters
        return order[::-1]

    def all_tokens(self) -> list[Token]:
        return [token for node in self.nodes() for token in node.tokens]

    def characters(self) -> tuple[int, int] | None:
        """The part of the input that it covers."""
        spans = [token.characters for token in self.all_tokens() if token.characters]
        if not spans:
            return None
        return min(start for start, _ in spans), max(end for _, end in spans)


class UnfilledTree(Tree):
    """A phrase whose `graph` leaves out what its types imply."""

    __slots__ = ("_load_filled", "_sign")

    def __init__(
        self, rule: Rule, graph: Graph, daughters: tuple[Tree, ...], load_filled: Callable[[Workspace, Graph], int]
    ) -> None:
        super().__init__(rule, graph, daughters)
        self._load_filled = load_filled
        self._sign: Graph | None = None

    @property
    def sign(self) -> Graph:
        if self._sign is None:
            tables = tables_of(self.graph)
            space = tables.acquire()
            self._sign = space.snapshot(self.load(space), Graph)
            tables.release(space)
        return self._sign

    def load(self, space: Workspace) -> int:
        return self._load_filled(space, self.graph)
