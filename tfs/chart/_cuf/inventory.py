"""One language's statements, sorted for a chart.

To make it takes a look at every word, so a large grammar caches it. Its entries then come back as ghosts, and a second
start reads only the words that its sentences have.
"""

from __future__ import annotations

from tfs.chart._cuf import survey
from tfs.chart._cuf.affixes import key_of
from tfs.chart._cuf.lexicon import WordList
from tfs.chart._morphology import IrregularForm
from tfs.internal.cuf import Change, CufCore, Sign, SignStatement, SpellingStatement, Template
from tfs_base.errors import Location


class Inventory:
    """It has the statements of one language's sections, and those outside any."""

    def __init__(self, core: CufCore, language: str | None) -> None:
        self.lacks: list[tuple[Location, str]] = []  # why some solutions are left out
        self._signs: list[tuple[SignStatement, Sign]] = []  # all but the words
        words: list[tuple[SignStatement, Sign]] = []
        for statement in core.signs:
            if statement.language in (None, language):
                usable = words if statement.kind == "word" else self._signs
                usable += [(statement, sign) for sign in statement.solutions if not statement.lack(sign)]
                lacks = dict.fromkeys(map(statement.lack, statement.solutions))
                self.lacks += [(statement.location, lack) for lack in lacks if lack]
        self.words = WordList(words)
        spellings = [each for each in core.spellings if each.language in (None, language)]
        listed = [each for each in spellings if each.kind == "irregular"]
        self.spellings = [each for each in spellings if each.kind != "irregular"]
        self.changes = self._changes_by_rule(listed)
        self.irregular_forms = self._irregular_forms(listed)
        self.findings = self._survey(core)

    def of_kind(self, *kinds: str) -> list[tuple[SignStatement, Sign]]:
        """Rules, roots or labels."""
        return [(statement, sign) for statement, sign in self._signs if statement.kind in kinds]

    def templates(self, *kinds: str) -> list[Template]:
        return survey.templates_of([sign for _statement, sign in self.of_kind(*kinds)])

    def _changes_by_rule(self, listed: list[SpellingStatement]) -> dict[str, tuple[Change, ...]]:
        """Those of each lexical rule that affects spelling."""
        rules = self.of_kind("lexical")
        names = {statement.name for statement, _sign in rules}
        changes = {statement.name: statement.changes for statement, _sign in rules if statement.changes}
        for statement in listed:
            if statement.name in names:
                changes.setdefault(statement.name, (Change(),))
        return changes

    def _irregular_forms(self, listed: list[SpellingStatement]) -> list[IrregularForm]:
        irregular = []
        for statement in listed:
            if statement.name in self.changes:
                for stem, *forms in statement.solutions:
                    irregular += [IrregularForm(key_of(form), statement.name, key_of(stem)) for form in forms if form]
        return list(dict.fromkeys(irregular))

    def _survey(self, core: CufCore) -> survey.Findings:
        signature = core.hierarchy
        of_signs = survey.templates_of([entry.sign for entry in self.words.all]) + self.templates("lexical", "rule")
        phrases = [sign for _statement, sign in self.of_kind("rule")]
        lexical = self.of_kind("lexical")
        affixing = [(statement.name, sign) for statement, sign in lexical if statement.name in self.changes]
        others = [sign for statement, sign in lexical if statement.name not in self.changes]
        return survey.Findings(
            survey.has_inequalities(of_signs),
            survey.may_fail_late(of_signs, signature),
            survey.daughter_features(phrases, of_signs + self.templates("root", "label"), signature),
            survey.affix_order(core.tables, affixing, others),
        )
