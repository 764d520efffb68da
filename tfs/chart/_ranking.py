"""Ranking models: which of a sentence's trees is the likeliest (Toutanova, Manning, Flickinger and Oepen 2005).

A maximum-entropy model has a weight for each of many *features*. One is a local tree with some of its ancestors:

    (7) [1 (2) ^ sb-hd_mc_c hd-cmp_u_c v_np_le sp-hd_n_c] -0.25

is `hd-cmp_u_c` over two daughters, below `sb-hd_mc_c`, which is the top. A tree's score is the sum of the weights of
the features that it has. So a subtree's score depends on its ancestors, but only on as many as some feature goes on
from. Those are its *context*: the longest end of its chain of ancestors that starts a feature, as in the string
matching of Aho and Corasick. Under most ancestors a subtree has the same short context, and is ranked once.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from tfs.chart._values import Tree
from tfs_base.cache import recall, remember
from tfs_base.errors import GrammarError, Location
from tfs_base.files import Files
from tfs_base.packed import PackedTable, pack_values

_ABOVE_THE_TOP = "^"
_FEATURE = re.compile(
    r"^\(\d+\)\s*\[(?P<template>\d+)\s+\((?P<ancestors>\d+)\)(?P<names>.*?)\]\s+(?P<weight>\S+)", re.M
)
_NAME = re.compile(r'"(?:[^"\\]|\\.)*"|\S+')
_LOCAL_TREE_TEMPLATES = ("1", "2")  # the others count n-grams

Labels = tuple[str, ...]
Weights = Mapping[Labels, dict[Labels, float]]  # by the ancestors and the mother, then by the daughters


class Context:
    """A node's label, after those of its ancestors that matter."""

    def __init__(self, model: Model, chain: Labels) -> None:
        self._model = model
        self._chain = chain
        ends = (chain[start:] for start in range(len(chain)))
        self._tables = [model.weights[end] for end in ends if model.weights.get(end)]
        self._below: dict[str, Context] = {}

    def below(self, label: str) -> Context:
        """The context of a daughter."""
        context = self._below.get(label)
        if context is None:
            context = self._below[label] = self._model.context((*self._chain, label))
        return context

    def weight(self, daughters: Labels) -> float:
        """That of the features of the node itself."""
        total = 0.0
        for table in self._tables:
            total += table.get(daughters, 0.0)
        return total

    def score(self, tree: Tree) -> float:
        """That of a whole tree whose top has this context."""
        total = 0.0
        waiting = [(tree, self)]
        for node, context in waiting:
            labels = tuple([daughter.label for daughter in node.daughters])
            if labels or self._model.scores_leaves:
                total += context.weight(labels or (f'"{node.text}"',))
            waiting += [(daughter, context.below(daughter.label)) for daughter in node.daughters]
        return total


class Model:
    """`weights` has an entry, perhaps an empty one, for every start of a feature's chain."""

    def __init__(self, weights: Weights, *, scores_leaves: bool = True) -> None:
        self.weights = weights
        self.scores_leaves = scores_leaves  # the features of an entry with its tokens
        self._contexts: dict[Labels, Context] = {}
        self.top = self.context((_ABOVE_THE_TOP,))

    def context(self, chain: Labels) -> Context:
        while chain and chain not in self.weights:
            chain = chain[1:]
        return self._contexts.get(chain) or self._contexts.setdefault(chain, Context(self, chain))


def read_model(files: Files, name: str, cited: Location) -> Model:
    """A model in the format that the LOGON tools write."""
    source = files.read(name, cited)
    alone = Files(limits=files.limits, encoding=files.encoding)  # the cache's key
    alone.sources[name] = source
    if stored := recall("model", name, alone):
        return Model(PackedTable(stored))
    weights = _read_weights(Location(source, 0))
    remember("model", name, alone, pack_values(weights))
    return Model(weights)


def _read_weights(start: Location) -> Weights:
    weights: dict[Labels, dict[Labels, float]] = {}
    names: dict[str, str] = {}
    for feature in _FEATURE.finditer(start.source.text):
        if feature["template"] not in _LOCAL_TREE_TEMPLATES:
            continue
        try:
            weight = float(feature["weight"])
        except ValueError:
            raise GrammarError(start.plus(feature.start("weight")).error("expected a weight")) from None
        written = _NAME.findall(feature["names"])
        labels = tuple([names.get(each) or names.setdefault(each, _label(each)) for each in written])
        length = int(feature["ancestors"]) + 1
        for shorter in range(1, length):
            weights.setdefault(labels[:shorter], {})
        table = weights.setdefault(labels[:length], {})
        table[labels[length:]] = table.get(labels[length:], 0.0) + weight
    if not weights:
        raise GrammarError(start.error("this is no ranking model: it has no line such as (1) [1 (0) RULE A B] 0.5"))
    return weights


def _label(written: str) -> str:
    """Names ignore case. A form keeps its quotes, so that it is no name."""
    return re.sub(r"\\(.)", r"\1", written) if written.startswith('"') else written.lower()
