"""One language of a CUF grammar, as a chart needs it."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.chart._budget import Budget
from tfs.chart._cuf import survey
from tfs.chart._cuf.affixes import CufMorphology, key_of
from tfs.chart._cuf.gathering import Gatherer
from tfs.chart._cuf.lexicon import CufEntry, Lexicon
from tfs.chart._cuf.rules import CufRule, LateSolver, chart_rule
from tfs.chart._cuf.simplicity import simplicity
from tfs.chart._cuf.tokeniser import Tokeniser
from tfs.chart._grammar import ChartGrammar
from tfs.chart._morphology import IrregularForm
from tfs.chart._signs import unifies
from tfs.chart._values import Entry, Root, Rule, Solution, Token, Tree
from tfs.internal import Graph, Restrictor, Workspace, frozen
from tfs.internal.cuf import Change, CufCore, Sign, SignStatement, Template, inequalities_in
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
        self._spellings = [each for each in core.spellings if each.language in (None, self.language)]
        self._signs = self._usable_signs()

        self.roots = self._roots(root_names)
        self._labels = self._tests("label")
        self._changes = self._changes_by_rule()
        found = core.cached(f"survey of {self.language!r}", self._survey)
        self._read_rules(found)
        self.morphology = CufMorphology(self._changes, self._irregular_forms(), found.affix_order, core.limits)
        self._lexicon = Lexicon(core, self._of_kind("word"), self.morphology)
        self._tokeniser = Tokeniser(self._spellings, self._lexicon, core.limits)
        self._solver = LateSolver(core, self.without_daughters)
        self._gatherer = Gatherer(core, self.language, self._lexicon, self.without_daughters, hidden)

    # Loading

    def _usable_signs(self) -> list[tuple[SignStatement, Sign]]:
        signs = []
        for statement in self.core.signs:
            if statement.language in (None, self.language):
                signs += [(statement, sign) for sign in statement.solutions if not statement.lack(sign)]
                lacks = dict.fromkeys(map(statement.lack, statement.solutions))
                self.warnings += [statement.location.warning(lack) for lack in lacks if lack]
        return signs

    def _of_kind(self, *kinds: str) -> list[tuple[SignStatement, Sign]]:
        return [(statement, sign) for statement, sign in self._signs if statement.kind in kinds]

    def _templates(self, *kinds: str) -> list[Template]:
        return survey.templates_of([sign for _statement, sign in self._of_kind(*kinds)])

    def _tests(self, kind: str) -> list[Root]:
        """The roots or the labels: structures that a sign is to unify with."""
        space = Workspace(self.core.tables)
        tests = [_test(statement, sign, number, space) for number, (statement, sign) in enumerate(self._of_kind(kind))]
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
        for number, (statement, sign) in enumerate(self._of_kind("lexical", "rule")):
            rules = self.rules if statement.kind == "rule" else self.lexical_rules
            rules.append(chart_rule(self.core, statement, sign, number, is_late=found.has_inequalities))
        self.without_daughters = self.for_packing = Restrictor(found.daughter_features, ())

    def _survey(self) -> survey.Findings:
        signature = self.core.hierarchy
        of_signs = self._templates("word", "lexical", "rule")
        phrases = [sign for _statement, sign in self._of_kind("rule")]
        daughters = survey.daughter_features(phrases, of_signs + self._templates("root", "label"), signature)
        lexical = self._of_kind("lexical")
        affixing = [(statement.name, sign) for statement, sign in lexical if statement.name in self._changes]
        others = [sign for statement, sign in lexical if statement.name not in self._changes]
        return survey.Findings(
            survey.has_inequalities(of_signs),
            survey.may_fail_late(of_signs, signature),
            daughters,
            survey.affix_order(self.core.tables, affixing, others),
        )

    def _changes_by_rule(self) -> dict[str, tuple[Change, ...]]:
        """Those of each lexical rule that affects spelling."""
        rules = self._of_kind("lexical")
        names = {statement.name for statement, _sign in rules}
        changes = {statement.name: statement.changes for statement, _sign in rules if statement.changes}
        for statement in self._spellings:
            if statement.kind == "irregular" and statement.name in names:
                changes.setdefault(statement.name, (Change(),))
        return changes

    def _irregular_forms(self) -> list[IrregularForm]:
        irregular = []
        for statement in self._spellings:
            if statement.kind == "irregular" and statement.name in self._changes:
                for stem, *forms in statement.solutions:
                    irregular += [IrregularForm(key_of(form), statement.name, key_of(stem)) for form in forms if form]
        return list(dict.fromkeys(irregular))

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
    with_signs = list(dict.fromkeys(each.language for each in core.signs if each.language))
    if language is None:
        if len(with_signs) > 1:
            raise UsageError(f"this grammar has several languages; choose the language {' or '.join(with_signs)}")
        return with_signs[0] if with_signs else None
    paired = [name for pair in core.settings.pairs for name in pair]
    known = list(dict.fromkeys([*with_signs, *paired, *core.settings.owners.values()]))
    if language not in known:
        raise unknown("language", language, known)
    return language
