"""A grammar as a generator sees it, and one input in that grammar's terms. TDL and CUF each supply both."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from delphin.mrs import MRS

from tfs.chart._generating.inquiry import Inquiry
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, RuleTable
from tfs.chart._values import Entry, Root, Rule, Tree
from tfs.internal import Workspace
from tfs.mrs.elements import spell_relation
from tfs.mrs.forms import Input


class Word(NamedTuple):
    """A word that the chart may use. Its tree's tokens are its spelling."""

    tree: Tree
    covers: int  # a bit for each of the input's relations that it expresses
    is_empty: bool  # its entry has no relation


class Obstacle(NamedTuple):
    """Something that an input says, and that no MRS of the grammar does."""

    what: str  # as in "the property GEND"
    owner: str  # the variable or the predicate that has it
    hint: str = ""
    is_of_variable: bool = True


class GeneratingGrammar(ChartGrammar):
    """Its roots, rules and restrictor are those for generation."""

    skolem: int  # the feature that says which of an input's variables a node is
    filters_by_access = True

    @abstractmethod
    def goal(self, value: Input | str, budget: Budget, *, untriggered: bool) -> Goal:
        """An input that can't be read raises a `GrammarError`."""

    @abstractmethod
    def inquiry(self, goal: Goal) -> Inquiry:
        """For explaining why one of its goals has no sentence."""

    @abstractmethod
    def text(self, tree: Tree, root: Root, budget: Budget) -> str:
        """A realisation as it is written."""


class Goal(ABC):
    """It holds the strings of all the structures that are made for it."""

    mrs: MRS
    obstacles: list[Obstacle]  # with any, nothing is generated

    @abstractmethod
    def words(self, lexical_rules: RuleTable, withheld: Sequence[Entry] = ()) -> list[Word]:
        """All that express some of its relations, and the empty ones that are on offer or among `withheld`."""

    @abstractmethod
    def instances(self, rule: Rule) -> Iterator[Rule]:
        """A rule that has relations, once for each way of unifying them with the input's."""

    @abstractmethod
    def ties(self) -> list[tuple[int, int]]:
        """What `Accessibility` takes."""

    @abstractmethod
    def misfits(self, tree: Tree) -> list[str]:
        """How the MRS of a tree over all its relations differs from it, once it has been unified in."""

    def unsaid(self, tree: Tree) -> list[str]:
        """The same for what the tree says by itself. Where that is less, a tree is only second best."""
        return self.misfits(tree)

    def as_parsed(self, tree: Tree) -> Tree:
        """The tree whose signs `unsaid` judges, and which users are shown."""
        return tree

    def spelt(self, position: int) -> str:
        """One of its relations, as messages write it."""
        relation = self.mrs.rels[position]
        return spell_relation(relation.predicate, relation.label, relation.args)


def holders(mrs: MRS, shown: Sequence[str | None]) -> dict[str, int]:
    """For each variable, the relations that have it. Those that a result must show have a further bit."""
    relations = dict.fromkeys(mrs.variables, 0)
    for position, relation in enumerate(mrs.rels):
        for variable in [relation.label, *(value for role, value in relation.args.items() if role != "CARG")]:
            relations[variable] |= 1 << position
    for variable in filter(None, shown):
        relations[variable] |= 1 << len(mrs.rels)
    return relations


def pairings(
    space: Workspace,
    nodes: Sequence[int],
    candidates: Sequence[Sequence[int]],
    unify: Callable[[int, int], bool],
    taken: tuple[int, ...] = (),
) -> Iterator[tuple[int, ...]]:
    """Each way of unifying an entry's or a rule's relations with different ones of the input.

    Each node has its candidates, which are positions in the input. While a way is given out, the workspace has it.
    """
    if len(taken) == len(nodes):
        yield taken
        return
    for position in candidates[len(taken)]:
        if position not in taken:
            mark = space.mark()
            if unify(nodes[len(taken)], position):
                yield from pairings(space, nodes, candidates, unify, (*taken, position))
            space.undo(mark)
