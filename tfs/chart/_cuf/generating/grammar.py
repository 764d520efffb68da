"""One language of a CUF grammar, as a generator needs it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tfs import FeatureStructure
from tfs.chart._cuf.generating.forms import Forms
from tfs.chart._cuf.generating.goal import CufGoal, Resources
from tfs.chart._cuf.generating.index import RelationIndex
from tfs.chart._cuf.generating.inquiry import CufInquiry
from tfs.chart._cuf.generating.text import TextWriter
from tfs.chart._cuf.grammar import CufChartGrammar
from tfs.chart._cuf.rules import CufRule
from tfs.chart._generating.goal import GeneratingGrammar, Goal
from tfs.chart._loops import Budget
from tfs.chart._values import Root, Tree
from tfs.internal import nodes_of
from tfs.internal.cuf import CONT, CufCore
from tfs.mrs.inputs import Input, checked_input, read_semantics
from tfs_base.files import Files

_SKOLEM = "input-variable"  # a declared feature has capitals, and no hyphen


class CufGeneratingGrammar(CufChartGrammar, GeneratingGrammar):
    def __init__(self, core: CufCore, files: Files, language: str | None, root_names: Sequence[str] | None) -> None:
        self.skolem = core.hierarchy.any_feature(_SKOLEM)
        super().__init__(core, files, language, root_names, hidden=self.skolem)
        index = RelationIndex(self._gatherer.vocabulary, self._lexicon.all)
        of_rules = {}
        for rule in self.rules:
            assert isinstance(rule, CufRule)
            of_rules[rule] = index.relations_of(rule.sign.template, 1 + rule.sign.arity)
            rule.relations = tuple(of_rules[rule].nodes)
        self._resources = Resources(
            vocabulary=self._gatherer.vocabulary,
            skolem=self.skolem,
            lexicon=self._lexicon,
            index=index,
            forms=Forms(self, self._gatherer, index),
            of_rules=of_rules,
            gatherer=self._gatherer,
            keeps_cargs=not self._has_lexical_rule_with("CARG"),
        )
        self._marks_of_roots = [sign.marks for _statement, sign in self._inventory.of_kind("root")]
        self._text_writer = TextWriter(self._inventory.spellings, self._tokeniser)

    def _has_lexical_rule_with(self, name: str) -> bool:
        feature = self.core.hierarchy.feature_ids.get(name)
        graphs = [template.graph for template in self._inventory.templates("lexical")]
        return any(feature in node.arcs for graph in graphs for node in nodes_of(graph).values())

    def goal(self, value: Input | str, budget: Budget, *, untriggered: bool) -> CufGoal:
        """There are no trigger rules, so every empty word is on offer."""
        checked = checked_input(value, "labelled" if self.core.settings.labelled else "cuf", self.core.limits)
        if isinstance(checked, FeatureStructure) and CONT in checked:  # a sign, as a parse has
            checked = checked[CONT]
        return CufGoal(self._resources, read_semantics(checked, self._resources.vocabulary), budget)

    def inquiry(self, goal: Goal) -> CufInquiry:
        assert isinstance(goal, CufGoal)
        return CufInquiry(goal, self.rules)

    def text(self, tree: Tree, root: Root, budget: Budget) -> str:
        before, after = self._marks_of_roots[root.number]
        return self._text_writer.text([*before, *_forms(tree), *after])


def _forms(tree: Tree) -> Iterator[str]:
    """Its tokens, with the marks that its rules have around them."""
    waiting: list[Tree | str] = [tree]
    while waiting:
        part = waiting.pop()
        if isinstance(part, str):
            yield part
        elif isinstance(part.source, CufRule):
            before, after = part.source.sign.marks
            waiting += [*reversed(after), *reversed(part.daughters), *reversed(before)]
        else:
            yield from (token.form for token in part.tokens)
