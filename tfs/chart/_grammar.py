"""A grammar as a chart sees it. TDL and CUF each supply one."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Sequence
from typing import TYPE_CHECKING

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._loops import Budget, Edge
from tfs.chart._morphology import Morphology
from tfs.chart._ranking import Model
from tfs.chart._values import Entry, Root, Rule, Solution, Token, Tree
from tfs.internal import Core, Graph, Restrictor, Workspace
from tfs_base.errors import Diagnostic, Location
from tfs_base.files import Files

if TYPE_CHECKING:
    from tfs.mrs.codecs import SemIFiles


class ChartGrammar(ABC):
    """Rules, words and roots, and how a tree is read. Threads share it."""

    core: Core
    language: str | None = None  # which only a CUF grammar names
    files: Files  # those that it has read besides the core's
    rules: list[Rule]
    lexical_rules: list[Rule]
    roots: list[Root]
    morphology: Morphology
    model: Model | None
    weigh: Callable[[Edge], float] | None = None  # orders a sentence's readings where there is no model
    warnings: list[Diagnostic]  # what is broken, and has been left out

    without_daughters: Restrictor  # makes a mother of a rule that has its daughters
    for_packing: Restrictor  # that, and what the chart leaves out so that more edges are alike

    # Whether `for_packing` leaves out nothing that a rule could see. Only equal edges are then packed, so every tree of
    # the forest succeeds, and its sign is its edge's.
    has_exact_forest = False
    repeats_lexical_rules = True  # on one word
    judges_only_signs = True  # `accepts` looks at nothing else of a tree

    # Words

    @abstractmethod
    def tokens(self, text: str, notation: str, budget: Budget) -> list[Token]:
        """A sentence's tokens, with vertices from 0 that each token leads up from."""

    @abstractmethod
    def entries(self, word: str) -> Sequence[Entry]:
        """Those whose spelling starts with a folded word."""

    @abstractmethod
    def spellings(self) -> Collection[str]:
        """The words that have any `entries`."""

    @abstractmethod
    def generic_entries(self, token: Token, budget: Budget) -> Sequence[Entry]:
        """The entries without a spelling that may suit a token."""

    @abstractmethod
    def sign(self, entry: Entry, tokens: Sequence[Token], space: Workspace) -> Graph | None:
        """An entry's structure over some tokens, if they suit it. A broken entry raises a `GrammarError`."""

    def select_words(self, words: list[Tree], budget: Budget) -> list[Tree]:
        """Those of a sentence's finished words that go on to the chart."""
        return words

    # Phrases

    def solve(self, rule: Rule, daughters: Sequence[Graph]) -> list[Solution]:
        """Finish a late rule, whose daughters are known to unify with it."""
        raise NotImplementedError("this grammar has no late rules")

    def accepts(self, tree: Tree) -> bool:
        """Whether a tree that has a root is a reading."""
        return True

    # Explanations

    def why_refused(self, tree: Tree) -> str:
        """What is wrong with a tree that it doesn't accept."""
        return "the grammar's signature doesn't allow its relations"

    def why_unread(self, token: Token) -> str:
        """Why a token that the grammar knows of has no entry where it stands. For most it is the empty string."""
        return ""

    def why_dropped(self, word: Tree, words: list[Tree]) -> str:
        """Why `select_words` left out one of some words."""
        return "the grammar drops it"

    def line_behind(self, source: Rule | Entry | Root, graph: Graph, node: int, other: int) -> Location:
        """Where the text is that keeps a node of an entry's, a rule's or a root's graph from having another type."""
        return source.locate()

    # Results

    @abstractmethod
    def structure(self, tree: Tree) -> FeatureStructure:
        """A tree's sign as users see it."""

    @abstractmethod
    def mrs(self, tree: Tree) -> MRS: ...

    def semi(self) -> SemIFiles | None:
        """The SEM-I of its MRSs, by which Indexed MRS is read and written."""
        from tfs.mrs.inputs import semi_of  # parsing starts sooner without the readers of MRSs

        return semi_of(self.core, self.language)

    @abstractmethod
    def node_label(self, tree: Tree) -> str:
        """What a drawing calls a tree's top, such as `NP`. It is empty if the grammar doesn't say."""
