"""The rules of one stage, in order of preference and indexed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Set
from functools import cached_property

from tfs.internal import Workspace
from tfs.mrs.cuf.semantics import Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.index import RuleIndex
from tfs_base.memo import Memo
from transfer._native.model.directed import DirectedRule, Key, Pattern, condition_key
from transfer._native.model.preference import Place
from transfer._native.model.properties import MappedVariable, PropertyTable
from transfer._native.model.stage_name import StageName
from transfer._native.rules.constants import ConstantIndex
from transfer._native.rules.prefilter import source_prefilters
from transfer._native.rules.representatives import representatives, tiers
from transfer._native.rules.specificity import Overtakers, Specificity
from transfer._native.rules.type_index import TypeIndex


class Stage:
    """`order` numbers the rules for ties in rank, and `rules` has them by rank and then by that number."""

    def __init__(
        self, name: StageName, rules: Iterable[DirectedRule], vocabulary: Vocabulary, *, prefers_specific: bool
    ) -> None:
        self.name = name
        self.vocabulary = vocabulary  # of its input
        self.narrows = False  # whether a rule may take a relation that is more general than its own
        self.later: list[Stage] = []
        self.property_tables: list[PropertyTable] = []  # only the terminal stage has any
        self.mapped: Memo[Variable, MappedVariable] = Memo()  # what they make of each description of a variable
        self._next_alike: dict[DirectedRule, DirectedRule | None] = {}
        self._condition_keys: dict[int, list[int]] = {}

        ordered = sorted(rules, key=lambda rule: (len(rule.target.relations), rule.undirected.position))
        taken = [pattern for rule in ordered for pattern in rule.source.patterns]
        tested = list(_tested_patterns(ordered))
        self.taken_types = TypeIndex(vocabulary.signature, [pattern.type for pattern in taken])
        self.tested_types = TypeIndex(vocabulary.signature, [pattern.type for pattern in tested])
        self.constants = ConstantIndex(vocabulary.signature, [pattern.key for pattern in taken + tested])

        space = Workspace(vocabulary.core.tables)
        sources = source_prefilters(space, ordered)
        self.specificity = Specificity(sources, self.taken_types, space) if prefers_specific else None
        self.order: dict[DirectedRule, Place] = {rule: (number,) for number, rule in enumerate(ordered)}
        if self.specificity:
            self.order = self.specificity.places()
            ordered.sort(key=self.order.__getitem__)
        self.rules = sorted(ordered, key=lambda rule: rule.rank, reverse=True)

        self.tiers = tiers(representatives(self.rules, self.order, sources, space))
        self.overtakers = Overtakers(self.specificity, self.rules)

    def allow_narrowing(self, later: list[Stage]) -> None:
        """Let rules for its subtypes take a relation that neither this stage nor a later one has a match for."""
        self.narrows = True
        self.later = later

    def candidates(self, keys: Set[Key]) -> list[DirectedRule]:
        """The rules that an input with these keys might match, in order of preference."""
        return [self.rules[number] for number in self._index.candidates(keys)]

    @cached_property
    def _index(self) -> RuleIndex[Key]:
        """Made on demand, since a first reading seldom needs more than the representatives."""
        return RuleIndex([rule.index_keys() for rule in self.rules])

    def next_alike(self, rule: DirectedRule) -> DirectedRule | None:
        """The next rule that has just the same matches as one."""
        if rule not in self._next_alike:
            for representative in self.tiers[rule.rank].candidates(rule.index_keys()):
                if rule is representative.rule or rule in representative.followers:
                    alike = [representative.rule, *representative.followers]
                    self._next_alike.update(zip(alike, [*representative.followers, None], strict=True))
        return self._next_alike[rule]

    def narrowing_keys(self, type_: int) -> list[int]:
        """The keys of the patterns that could take a relation of some type by assuming that it has a subtype."""
        return self.taken_types.below(type_) if self.narrows and type_ else []

    def condition_keys(self, type_: int) -> list[int]:
        """The keys of the conditions' patterns that may subsume an item of some type."""
        keys = self._condition_keys.get(type_)
        if keys is None:
            keys = self._condition_keys[type_] = [condition_key(above) for above in self.tested_types.above(type_)]
        return keys

    @cached_property
    def qeq_keys(self) -> list[int]:
        """The keys of the patterns that may take a qeq. A pattern too general to be a qeq stands for a relation."""
        qeq = self.vocabulary.qeq
        return [key for key in self.taken_types.above(qeq) if self.vocabulary.signature.subsumes(qeq, key)]

    @cached_property
    def looks_at_qeqs(self) -> bool:
        qeq = self.vocabulary.qeq
        return bool(self.taken_types.above(qeq) or self.tested_types.above(qeq))


def _tested_patterns(rules: list[DirectedRule]) -> Iterator[Pattern]:
    for rule in rules:
        for condition in rule.conditions.required + rule.conditions.forbidden:
            yield from condition.patterns
