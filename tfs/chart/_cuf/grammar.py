"""One language of a CUF grammar, as a chart needs it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._cuf import survey
from tfs.chart._cuf.affixes import CufMorphology
from tfs.chart._cuf.gathering import Gatherer
from tfs.chart._cuf.inventory import Inventory
from tfs.chart._cuf.lexicon import CufEntry, Lexicon
from tfs.chart._cuf.rules import CufRule, LateSolver, chart_rule
from tfs.chart._cuf.simplicity import simplicity
from tfs.chart._cuf.tokeniser import Tokeniser
from tfs.chart._grammar import ChartGrammar
from tfs.chart._loops import Budget, unifies
from tfs.chart._values import Entry, Root, Rule, Solution, Token, Tree
from tfs.internal import Graph, Restrictor, Workspace, frozen
from tfs.internal.cuf import CufCore, Sign, SignStatement, inequalities_in
from tfs_base.errors import Diagnostic, GrammarError, UsageError
from tfs_base.files import Files
from tfs_base.suggestions import unknown


class CufChartGrammar(ChartGrammar):
    """It has the statements of one language's sections, and those outside any. `root_names` picks among the roots.

    `hidden` is a feature that results are not to show.
    """

    core: CufCore

    has_exact_forest = True
    repeats_lexical_rules = False

    def __init__(
        self,
        core: CufCore,
        files: Files,
        language: str | None,
        root_names: Sequence[str] | None,
        hidden: int | None = None,
    ) -> None:
        self.core = core
        self.files = files
        self.model = None
        self.weigh = simplicity
        self.language = _chosen_language(core, language)
        self.warnings = [replace(error, severity="warning") for error in core.errors]
        self._inventory = inventory = core.cached(
            f"signs of {self.language!r}", partial(Inventory, core, self.language)
        )
        self.warnings += [location.warning(lack) for location, lack in inventory.lacks]

        self.roots = self._roots(root_names)
        self._labels = self._tests("label")
        self._read_rules(inventory.findings)
        order = inventory.findings.affix_order
        self.morphology = CufMorphology(inventory.changes, inventory.irregular_forms, order, core.limits)
        self._lexicon = Lexicon(core, inventory.words, self.morphology)
        self._tokeniser = Tokeniser(inventory.spellings, self._lexicon, core.limits)
        self._solver = LateSolver(core, self.without_daughters)
        self._gatherer = Gatherer(core, self.language, self._lexicon, self.without_daughters, hidden)

    # Loading

    def _tests(self, kind: str) -> list[Root]:
        """The roots or the labels: structures that a sign is to unify with."""
        space = Workspace(self.core.tables)
        signs = self._inventory.of_kind(kind)
        tests = [_test(statement, sign, number, space) for number, (statement, sign) in enumerate(signs)]
        return [test for test in tests if test]

    def _roots(self, names: Sequence[str] | None) -> list[Root]:
        roots = self._tests("root")
        if not roots and self.core.errors:
            raise GrammarError(self.core.errors)
        if not roots:
            owner = f"the language {self.language}" if self.language else "this grammar"
            hint = "say what a whole sentence is, as in `root sentence := HEAD: verb & SUBJ: [].`"
            raise GrammarError(
                Diagnostic(f"{owner} has no root, so it can't parse or generate", self.core.name, hint=hint)
            )
        if names is None:
            return roots
        known = [root.name for root in roots]
        for name in names:
            if name not in known:
                errors = self.core.errors_behind(name, instance=True)
                raise GrammarError(errors) if errors else unknown("root", name, known)
        return [root for name in names for root in roots if root.name == name]

    def _read_rules(self, found: survey.Findings) -> None:
        self.judges_only_signs = not found.may_fail_late
        self.rules = []
        self.lexical_rules = []
        for number, (statement, sign) in enumerate(self._inventory.of_kind("lexical", "rule")):
            rules = self.rules if statement.kind == "rule" else self.lexical_rules
            rules.append(chart_rule(self.core, statement, sign, number, is_late=found.has_inequalities))
        self.without_daughters = self.for_packing = Restrictor(found.daughter_features, ())

    # Words

    def tokens(self, text: str, notation: str, budget: Budget) -> list[Token]:
        return self._tokeniser.tokens(text, notation, budget)

    def entries(self, word: str) -> Sequence[Entry]:
        return self._lexicon.entries(word)

    def spellings(self) -> Collection[str]:
        return self._lexicon.spellings()

    def generic_entries(self, token: Token, budget: Budget) -> Sequence[Entry]:
        return self._lexicon.open_entries(token.form)

    def sign(self, entry: Entry, tokens: Sequence[Token], space: Workspace) -> Graph | None:
        assert isinstance(entry, CufEntry)
        return self._lexicon.sign(entry, tokens, space)

    def select_words(self, words: list[Tree], budget: Budget) -> list[Tree]:
        return [word for word, objection in zip(words, self._lexicon.objections(words), strict=True) if not objection]

    def why_unread(self, token: Token) -> str:
        return self._tokeniser.why_no_variant(token.form)

    def why_dropped(self, word: Tree, words: list[Tree]) -> str:
        return self._lexicon.objections([word, *words])[0]

    # Phrases

    def solve(self, rule: Rule, daughters: Sequence[Graph]) -> list[Solution]:
        assert isinstance(rule, CufRule)
        return self._solver.solve(rule, daughters)

    def accepts(self, tree: Tree) -> bool:
        return self.judges_only_signs or any(self._gatherer.holds(tree, root.graph) for root in self.roots)

    # Results

    def structure(self, tree: Tree) -> FeatureStructure:
        return self._gatherer.structure(tree)

    def mrs(self, tree: Tree) -> MRS:
        return self._gatherer.mrs(tree)

    def node_label(self, tree: Tree) -> str:
        space = Workspace(self.core.tables)
        return next((label.name for label in self._labels if unifies(space, tree.sign, label.graph)), "")


def _test(statement: SignStatement, sign: Sign, number: int, space: Workspace) -> Root | None:
    (node,), _variables, goals = sign.template.instantiate(space)
    graph = frozen(space, node, inequalities_in(goals))
    return None if graph is None else Root(statement.name, lambda: statement.location, graph, number)


def _chosen_language(core: CufCore, language: str | None) -> str | None:
    if not core.signs:
        hint = "begin with `:- use(grammar).`, and add `word`, `rule` and `root` statements"
        lack = Diagnostic("this grammar has no words, so it can't parse or generate", core.name, hint=hint)
        raise GrammarError(core.errors or lack)
    with_signs = core.languages_with_signs
    if language is None:
        if len(with_signs) > 1:
            raise UsageError(f"this grammar has several languages; choose the language {' or '.join(with_signs)}")
        return with_signs[0] if with_signs else None
    paired = [name for pair in core.settings.pairs for name in pair]
    known = list(dict.fromkeys([*with_signs, *paired, *core.settings.owners.values()]))
    if language not in known:
        raise unknown("language", language, known)
    return language
