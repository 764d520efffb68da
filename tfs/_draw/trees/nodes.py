"""A tree as a list of nodes, each before its daughters, and where they stand in a drawing.

>>> tree = [Node("NP", 0, 1), Node("the", 1), Node("dog", 1)]
>>> daughters_in(tree)
[[1, 2], [], []]
>>> placed(tree, widths=[2, 3, 3], gap=1)
Placement(width=7, centres=[3, 1, 5])
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class Node(NamedTuple):
    """A phrase or, without a number, a word at the foot of a tree."""

    label: str
    depth: int
    number: int | None = None
    source: str = ""  # the rule or entry that made it

    @property
    def is_word(self) -> bool:
        return self.number is None


Tree = Sequence[Node]


def daughters_in(tree: Tree) -> list[list[int]]:
    """For each node, the positions of its daughters."""
    daughters: list[list[int]] = [[] for _ in tree]
    ancestors: list[int] = []
    for position, node in enumerate(tree):
        del ancestors[node.depth :]
        if ancestors:
            daughters[ancestors[-1]].append(position)
        ancestors.append(position)
    return daughters


def without_repeats(tree: Tree) -> list[Node]:
    """The tree less each phrase that is an only daughter and has its mother's label, as an inflected word often has.

    >>> [(node.label, node.depth) for node in without_repeats([Node("N", 0, 1), Node("N", 1, 2), Node("dogs", 2)])]
    [('N', 0), ('dogs', 1)]
    """
    depths = [0] * len(tree)
    repeats = set()
    for mother, daughters in enumerate(daughters_in(tree)):
        for daughter in daughters:
            if len(daughters) == 1 and not tree[daughter].is_word and tree[daughter].label == tree[mother].label:
                repeats.add(daughter)
                depths[daughter] = depths[mother]
            else:
                depths[daughter] = depths[mother] + 1
    return [node._replace(depth=depths[position]) for position, node in enumerate(tree) if position not in repeats]


def closed_after(tree: Tree) -> list[int]:
    """For each node, how many nodes end with it. That is 0 if it has daughters, and otherwise includes itself."""
    next_depths = [node.depth for node in tree[1:]] + [0]
    return [node.depth - next_depth + 1 for node, next_depth in zip(tree, next_depths, strict=True)]


class Placement(NamedTuple):
    width: int
    centres: list[int]


def placed(tree: Tree, widths: Sequence[int], gap: int) -> Placement:
    """Each node midway above its outer daughters, given its label's width. No two sisters' subtrees overlap."""
    daughters = daughters_in(tree)
    left = [left_of_centre(width) for width in widths]  # how far each subtree reaches from its top's centre
    right = [width - reach for width, reach in zip(widths, left, strict=True)]
    offsets = [0] * len(tree)  # from the mother's centre
    for mother in reversed(range(len(tree))):
        if not daughters[mother]:
            continue
        edge = 0
        for daughter in daughters[mother]:
            offsets[daughter] = edge + left[daughter]
            edge = offsets[daughter] + right[daughter] + gap
        middle = (offsets[daughters[mother][0]] + offsets[daughters[mother][-1]]) // 2
        for daughter in daughters[mother]:
            offsets[daughter] -= middle
        left[mother] = max(left[mother], middle)
        right[mother] = max(right[mother], edge - gap - middle)

    centres = [left[0]] * len(tree)
    for mother in range(len(tree)):
        for daughter in daughters[mother]:
            centres[daughter] = centres[mother] + offsets[daughter]
    return Placement(left[0] + right[0], centres)


def left_of_centre(width: int) -> int:
    """How much of a label lies before its centre."""
    return max(width - 1, 0) // 2
