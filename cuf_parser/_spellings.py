"""The strings of a solved statement: a word's spelling, a lexical rule's affixes, and what the tokeniser is told."""

from __future__ import annotations

import re
import unicodedata
from typing import NamedTuple

from cuf_parser._tree import EntrySyntax, Statement
from tfs.internal import Workspace, members
from tfs.internal.cuf import ORTH, Change, CufCore, NamedLetters, Replacement
from tfs_base.errors import GrammarError
from tfs_base.suggestions import suggestion

_AFFIX_FEATURES = ("ORTH_PREFIX", "ORTH_SUFFIX", "ORTH_INSIDE")
_LETTER = re.compile(r"<(?P<set>[^<>]+)>|.", re.DOTALL)

_EXAMPLES = {
    "letters": 'letters vowel := "aeiou".',
    "irregular": 'irregular past := ["go", "went"].',
    "contraction": 'contraction "im" := "in dem".',
    "clitic": 'clitic "\'ll" := "will".',
    "variant": 'variant "an" := before("a", "[aeiou]").',
}


class Orth(NamedTuple):
    """What an ORTH says. `text` is the node that takes the token which a `pattern` has matched."""

    tokens: tuple[str, ...] = ()
    pattern: str | None = None
    text: int = 0
    change: Change = Change()
    marks: tuple[str, str] = ("", "")


class SpellingReader:
    """Reads the nodes of one statement's solutions. A fault is raised at the statement."""

    def __init__(self, core: CufCore, space: Workspace, entry: EntrySyntax, statement: Statement) -> None:
        self._core = core
        self._space = space
        self._kind = entry.kind
        self._name = entry.name
        self._statement = statement

    def _error(self, problem: str, hint: str = "") -> GrammarError:
        return GrammarError(self._statement.location.error(problem, hint=hint))

    def _arc(self, node: int, feature: str) -> int:
        return self._space.arc(node, self._core.hierarchy.feature_ids[feature])

    def _strings(self, node: int) -> tuple[str, ...] | None:
        """Those of a list of strings, or of one string. None for anything else."""
        listed = members(self._space, node)
        strings = []
        for each in [node] if listed is None else listed:
            text = self._core.hierarchy.text(self._space.type_of(each))
            if text is None:
                return None
            strings.append(text)
        return tuple(strings)

    def _checked_pattern(self, pattern: str) -> str:
        import regex  # few grammars need it

        try:
            regex.compile(pattern)
        except (regex.error, RecursionError, OverflowError) as error:
            raise self._error(f"the regular expression of {self._name} is faulty: {error}") from None
        return pattern

    # ORTH

    def orth(self, node: int) -> Orth:
        if not node:
            return Orth()
        if self._kind == "lexical":
            return Orth(change=self._change(node))
        if self._kind in ("rule", "root"):
            return Orth(marks=self._marks(node))
        pattern = self._arc(node, "ORTH_PATTERN")
        strings = self._strings(pattern or node)
        if strings is None:
            hint = 'write "dog", "ad hoc" or matching("[0-9]+", Text)'
            raise self._error(f"the {ORTH} of {self._name} must be a string or a list of strings", hint)
        if pattern:
            return Orth(pattern=self._checked_pattern(strings[0]), text=self._arc(node, "ORTH_TEXT"))
        return Orth(tokens=_words(strings))

    def _marks(self, node: int) -> tuple[str, str]:
        listed = self._arc(node, "ORTH_MARKS")
        strings = (self._strings(listed) if listed else None) or ()
        are_marks = all(unicodedata.category(each).startswith("P") for each in "".join(strings))
        if len(strings) != 2 or not are_marks or any(self._arc(node, feature) for feature in _AFFIX_FEATURES):
            problem = f"{self._kind} {self._name} can have only marks of punctuation around it"
            raise self._error(problem, 'write punctuated("", ".")')
        before, after = strings
        return before, after

    def _change(self, node: int) -> Change:
        parts = [self._arc(node, feature) for feature in _AFFIX_FEATURES]
        if not any(parts) or self._arc(node, "ORTH_MARKS"):
            hint = f'write suffix("", "s"), or list a form: irregular {self._name} := ["go", "went"].'
            raise self._error(f"the lexical rule {self._name} can change {ORTH} only by an affix", hint)
        change = Change(*[self._replacement(part) if part else Replacement() for part in parts])
        if change.inside.new and not change.inside.old:
            raise self._error(f"{self._name} must say which letters inside a stem it changes")
        return change

    def _replacement(self, node: int) -> Replacement:
        strings = self._strings(node)
        if strings is None or len(strings) != 2 or re.search(r"\s", "".join(strings)):
            raise self._error(f'an affix of {self._name} must be two strings without spaces, as in suffix("y", "ies")')
        old, new = map(self._letters, strings)
        for letter in new:
            if isinstance(letter, NamedLetters) and letter not in old:
                raise self._error(f"<{letter.name}> is only in the new letters of {self._name}, so nothing chooses it")
        return Replacement(old, new)

    def _letters(self, text: str) -> tuple[str | NamedLetters, ...]:
        return tuple(self._letter_set(found["set"]) if found["set"] else found[0] for found in _LETTER.finditer(text))

    def _letter_set(self, name: str) -> NamedLetters:
        sets: dict[str, str] = {}
        for each in self._core.spellings:
            if each.kind == "letters" and each.language in (None, self._statement.language):
                sets[each.name] = sets.get(each.name, "") + "".join(map("".join, each.solutions))
        if name not in sets:
            hint = suggestion(name, sets) or f'declare it: letters {name} := "aeiou".'
            raise self._error(f"unknown set of letters {name}", hint)
        return NamedLetters(name, sets[name])

    # Statements that are only strings

    def declared(self, node: int) -> tuple[str, ...]:
        strings = self._strings(node) or ()
        if self._kind in ("contraction", "clitic"):
            strings = _words(strings)
        if not strings or not self._suits_kind(strings):
            raise self._error(f"{self._kind} {self._name} has the wrong form", f"write it like {_EXAMPLES[self._kind]}")
        if self._kind == "variant":
            self._checked_pattern(strings[1])
        return strings

    def _suits_kind(self, strings: tuple[str, ...]) -> bool:
        first, *others = strings
        if self._kind == "letters":
            return any(strings)
        if self._kind == "irregular":  # a table's cell may be empty
            return bool(others) and _is_one_word(first) and all(_is_one_word(form) for form in others if form)
        if self._kind == "variant" and not (len(others) == 1 and _is_one_word(first)):
            return False
        return _is_one_word(self._name)


def _words(strings: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(" ".join(strings).split())


def _is_one_word(text: str) -> bool:
    return text.split() == [text]
