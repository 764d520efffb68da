"""From a grammar's types to an MRS's predicates, sorts, roles and letters."""

from __future__ import annotations

import re
from urllib.parse import unquote

from hierarchies.internal import AND, FALSE, TOP, Formula, atoms, both, feature_name, parts, spell
from tfs.internal.cuf import CufCore, Settings
from tfs.mrs._properties import escaped_string, percent_encoded
from tfs.mrs.cuf._mrs_types import MrsTypes
from tfs.mrs.cuf._words import WordFinder

NAME = re.compile(r"[^&;~()]+")  # what stands between a formula's operators
_UNSAFE = re.compile(r"""[\s%'"<>\[\]:&;~()\x00-\x1f\x7f]""")  # what a symbol in SimpleMRS can't hold

# Whose name for a type it is, best first
_OURS, _SHARED, _FOREIGN = range(3)


def unqualified(name: str, settings: Settings) -> str:
    """A type's name without its language: `dog` for `en:dog`."""
    owner = settings.owners.get(name)
    return name.removeprefix(f"{owner}:") if owner else name


class Spelling(MrsTypes):
    """The half of a `Vocabulary` that writes."""

    def __init__(self, core: CufCore, language: str | None) -> None:
        super().__init__(core)
        self.language = language
        self._role_names = {feature_name(role): role for role in self.settings.role_ranges}
        self._words: dict[tuple[int, tuple[int, ...]], str] = {}
        self._as_written: dict[int, int] = {}
        self._word_options: dict[int, tuple[str, ...]] = {}

    # Types

    def word(self, type_: int, features: tuple[int, ...] = ()) -> str:
        """A type as this language writes it in an MRS, less what the `features` beside it imply."""
        key = type_, features
        if key not in self._words:
            self._words[key] = self._new_word(type_, features)
        return self._words[key]

    def _new_word(self, type_: int, features: tuple[int, ...]) -> str:
        signature = self.signature
        form = signature.abridged(min(signature.forms(type_), key=self._foreignness), features)
        conjuncts = parts(AND, form)
        if len(conjuncts) > 1 and form != FALSE:  # that it is a relation goes without saying
            form = both(*(part for part in conjuncts if signature.intern(part) != self.relation))
        return spell(form, self._symbol).replace(" ", "")

    def _foreignness(self, form: Formula) -> int:
        if not isinstance(form, int) or form < 0:  # no single name
            return _SHARED
        owner = self.settings.owners.get(self.signature.atoms[form].text)
        if owner is None:
            return _SHARED
        return _OURS if owner == self.language else _FOREIGN

    def _symbol(self, number: int) -> str:
        atom = self.signature.atoms[number]
        if atom.kind == "string":
            return escaped_string(atom.text)
        return _UNSAFE.sub(lambda found: percent_encoded(found[0]), unqualified(atom.text, self.settings))

    # Predicates

    def predicate(self, type_: int, features: tuple[int, ...]) -> str:
        """The predicate of a relation with this type and these features."""
        word = self.word(self.as_written(type_), features)
        if NAME.fullmatch(word):  # a predicate can be quoted, so a single name needs no escapes
            word = unquote(word)
        return word.removesuffix("_rel") if self.settings.labelled else word

    def as_written(self, type_: int) -> int:
        """A relation's type, less the domains that its values rule out: `fall_rel` for `fall_rel & ~read_rel`."""
        if not self.signature.several:
            return type_
        if type_ not in self._as_written:
            self._as_written[type_] = self._without_exclusions(type_)
        return self._as_written[type_]

    def _without_exclusions(self, type_: int) -> int:
        signature = self.signature
        if all(conjunct in signature.entailed[type_] for conjunct in parts(AND, signature.formulas[type_])):
            return type_  # it is just some names, as most are
        domains: set[int] = set()
        for declarations in signature.several.values():
            for domain, _ in declarations:
                domains.update(atoms(signature.formulas[domain]))
        positive = both(*signature.entailed[type_])
        exclusions = [~atom for atom in sorted(domains) if signature.disjoint(signature.intern(atom), type_)]
        nothing_else_is_lost = signature.entails(both(positive, *exclusions), signature.formulas[type_])
        return signature.intern(positive) if nothing_else_is_lost else type_

    def word_options(self, type_: int) -> tuple[str, ...]:
        """This language's words that have an abstract type, and then those that could."""
        if type_ not in self._word_options:
            predicates = [self.predicate(word, ()) for word in WordFinder(self.core, self.language).options(type_)]
            is_plain = predicates == [self.predicate(type_, ())]
            self._word_options[type_] = () if is_plain else tuple(dict.fromkeys(predicates))
        return self._word_options[type_]

    # Roles and letters

    def role_name(self, feature: int) -> str:
        """A feature as the SEM-I spells it, if there is one."""
        name = self.signature.features[feature]
        return self._role_names.get(name, name)

    def new_letter(self, type_: int, feature: int | None = None) -> str:
        """The letter for a new variable of a type. If the type says nothing, the range of its role decides."""
        signature = self.signature
        if signature.subsumes(self.handel, type_):
            return "h"
        fitting = [letter for letter, general in self.letters.items() if signature.subsumes(general, type_)]
        if fitting:
            return self._most_specific_letter(fitting)
        if feature is not None and type_ == TOP:
            letter = self.settings.role_ranges.get(self.role_name(feature), "i")
            if letter in self.letters:
                return letter
        return "i"

    def _most_specific_letter(self, letters: list[str]) -> str:
        """The one that lies under all the others, or else the last."""
        for letter in letters:
            if all(self.signature.subsumes(self.letters[other], self.letters[letter]) for other in letters):
                return letter
        return letters[-1]
