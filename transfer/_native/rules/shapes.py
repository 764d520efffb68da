"""Rules of one shape, of which only the first has the bilinks unified into it.

The grammar marks the rules that differ only in their predicates. Two such stay alike if the same bilinks apply to their
predicates, and appropriateness says the same about the features that those bring. The later rule is then a copy of the
earlier, its *original*, with other types in a few cells. `director` then gives it the original's direction.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable

from tfs.internal import nodes_of
from tfs.internal.cuf import RuleStatement
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._native.model.undirected import UndirectedRule
from transfer._native.rules.bilinks import Bilinks


class Originals:
    """The first rule of each kind. All the `bilinks` must have been added before any other rule comes."""

    def __init__(self, vocabulary: Vocabulary, bilinks: Bilinks) -> None:
        self._vocabulary = vocabulary
        self._bilinks = bilinks
        self._kinds: dict[tuple[int, tuple[int, ...]], int] = {}  # of predicates, each with its features
        self._kind_numbers: dict[Hashable, int] = {}
        self._originals: dict[Hashable, UndirectedRule] = {}

    def copy(self, statement: RuleStatement, position: int) -> UndirectedRule | None:
        """A statement's rule, if there is an original for it."""
        if statement.shape is None or "bilink" in statement.keywords:
            return None
        original = self._originals.get(self._kind_of_rule(statement))
        return UndirectedRule.unabridged(original, statement, position) if original else None

    def add(self, rule: UndirectedRule) -> None:
        """Let a frozen rule be an original, unless a bilink has got hold of a predicate's very node."""
        statement = rule.statement
        if statement.shape is None or "bilink" in rule.keywords or any(rule.qeqs):
            return
        nodes = nodes_of(rule.graph)
        uses = Counter(value for node in nodes.values() for value in node.arcs.values())
        for place, predicate in zip(statement.shape.places, statement.predicates, strict=True):
            root = rule.relations[place.side][place.member]
            if uses[root] > 1 or nodes[root].type != predicate:
                return
        self._originals[self._kind_of_rule(statement)] = rule

    def _kind_of_rule(self, statement: RuleStatement) -> Hashable:
        assert statement.shape
        kinds: list[Hashable] = [statement.shape]
        for place, predicate in zip(statement.shape.places, statement.predicates, strict=True):
            use = (predicate, place.features)
            if use not in self._kinds:
                self._kinds[use] = self._kind_numbers.setdefault(self._kind(*use), len(self._kind_numbers))
            kinds.append(self._kinds[use])
        return tuple(kinds)

    def _kind(self, type_: int, features: tuple[int, ...]) -> Hashable:
        """The answers to all that linking and directing ask of a predicate. Where one is open, it is like no other."""
        vocabulary = self._vocabulary
        signature = vocabulary.signature
        ends = self._bilinks.ends_above(type_)
        in_doubt = sorted(signature.several.keys() & set(features).union(*ends.values()))
        declarations = signature.declarations_over(type_, in_doubt)
        if declarations is None:
            return type_
        is_qeq = signature.subsumes(vocabulary.qeq, type_)
        return is_qeq, signature.subsumes(vocabulary.accommodation, type_), tuple(ends), declarations
