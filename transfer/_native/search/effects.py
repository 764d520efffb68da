"""What a cover does to its input: its targets replace what it took, and then come its other changes.

Those are, in order: the property tables, `set`, `redirect`, and tidying up.
"""

from __future__ import annotations

from collections.abc import Hashable

from tfs.mrs.canonical import Fact
from tfs.mrs.cuf.canonical import canonical_semantics
from tfs.mrs.cuf.semantics import Constraint, Relation, Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._native.model.history import Application, Draft, Round
from transfer._native.model.match import Cover
from transfer._native.model.properties import MappedVariable
from transfer._native.search.input import StageInput
from transfer._native.search.overwrites import apply_overwrites, check_retyped
from transfer._native.search.properties import mapped_variables
from transfer._native.search.redirects import apply_redirects
from transfer._native.search.replay import replay, settle
from transfer._native.search.targets import TargetReader


def effect_of(loaded: StageInput, cover: Cover, output: Vocabulary) -> Effect:
    """Unify all of a cover's matches with the input at once, read off what they give, and undo it again."""
    matches = sorted(cover, key=lambda match: min(match.taken))
    mark = loaded.space.mark()
    placed = {match: replay(loaded, match) for match in matches}
    assert all(placed.values()), "the matches of a cover disagree"
    settle(loaded, list(placed.values()), mark)
    targets = TargetReader(loaded, placed, output)
    reader = targets.reader
    reread = {name: reader.reread(name) for name in loaded.changed_since(mark)}
    applications = [targets.application(match, base) for match, base in placed.items()]
    for name, variable in reread.items():
        if variable is not loaded.variables[name]:
            reader.found[name] = variable
    mapped: dict[str, MappedVariable] = {}
    if loaded.stage.property_tables:
        mapped = mapped_variables(loaded.stage, loaded.variables, reader.found)
        reader.found.update((name, each.new) for name, each in mapped.items() if each.new is not each.old)
    apply_overwrites(loaded, placed, applications, reader)
    loaded.space.undo(mark)
    return Effect(loaded, cover, matches, applications, reader.found, mapped)


class Effect:
    """The changes that some matches make. They may be those of one component only."""

    def __init__(
        self,
        loaded: StageInput,
        cover: Cover,
        matches: Cover,
        applications: list[Application],
        variables: dict[str, Variable],
        mapped: dict[str, MappedVariable],
    ) -> None:
        self._loaded = loaded
        self.cover = cover
        self._matches = matches  # the same, in the order of the input
        self._applications = applications  # one for each
        self._variables = variables  # those that are new or changed
        self._mapped = mapped

    def outline(self) -> Hashable:
        """Equal for two effects with one canonical form, and for few others."""
        return tuple(sorted([relation.type for application in self._applications for relation in application.gave]))

    def canonical_form(self) -> Hashable:
        """Equal for two effects that would leave any cover with the same result."""
        input_variables = self._loaded.variables
        facts: list[Fact[str]] = [Fact(("took", item), ()) for match in self._matches for item in match.taken]
        facts += [Fact("changed", (name,)) for name in self._variables if name in input_variables]
        relations: list[Relation] = []
        qeqs: list[Constraint] = []
        for application in self._applications:
            facts += [Fact(("took", kind), (hole, label)) for hole, kind, label in application.took_qeqs]
            facts += [Fact(("redirect", application.rule.name), pair) for pair in application.redirects]
            relations += application.gave
            qeqs += application.gave_qeqs
        given = Draft(None, None, relations, qeqs, [], _Overlay(self._variables, input_variables))
        return canonical_semantics(given, input_variables, facts)

    def result(self) -> Draft:
        """The input with these changes made."""
        loaded, applications = self._loaded, self._applications
        before = loaded.semantics
        taken_qeqs = {qeq for application in applications for qeq in application.took_qeqs}
        after = Draft(
            top=before.top,
            index=before.index,
            relations=[],
            hcons=[qeq for qeq in before.hcons if qeq not in taken_qeqs] if taken_qeqs else before.hcons,
            icons=before.icons,
            variables=loaded.variables | self._variables,
            context=before.context,
            header=before.header,
            history=(*before.history, Round(loaded.stage.name, before, applications, self._mapped)),
            declined=before.declined,
        )
        replacements = self._replacements()
        apply_redirects(after, replacements, applications, loaded.vocabulary)
        after.relations = [relation for replacement in replacements for relation in replacement]
        check_retyped(after, applications, loaded.vocabulary)
        given_qeqs = [qeq for application in applications for qeq in application.gave_qeqs]
        if given_qeqs or any(application.redirects for application in applications):  # either may repeat a constraint
            after.hcons = list(dict.fromkeys(after.hcons + given_qeqs))
            after.icons = list(dict.fromkeys(after.icons))
        if after.hcons or after.icons:
            _drop_stale_constraints(after, applications)
        return after

    def _replacements(self) -> list[list[Relation]]:
        """What becomes of each relation of the input. What a match gives stands in for the first that it took."""
        replacements = [[relation] for relation in self._loaded.relations]
        for match, application in zip(self._matches, self._applications, strict=True):
            for item in match.taken:
                replacements[item] = []
            replacements[min(match.taken)] = application.gave
        return replacements


class _Overlay(dict[str, Variable]):
    """Some variables in front of others, which aren't copied."""

    def __init__(self, own: dict[str, Variable], behind: dict[str, Variable]) -> None:
        super().__init__(own)
        self._behind = behind

    def __missing__(self, name: str) -> Variable:
        return self._behind[name]


def _drop_stale_constraints(after: Draft, applications: list[Application]) -> None:
    """Drop the constraints on variables that the round has removed from all relations. The top is never removed."""
    removed = set()
    for application in applications:
        for relation in application.took:
            removed.add(relation.label)
            removed.update(relation.args.values())
    for relation in after.relations:
        removed.discard(relation.label)
        removed.difference_update(relation.args.values())
    if removed:
        after.hcons = _not_touching(after.hcons, removed - {after.top}, removed)
        after.icons = _not_touching(after.icons, removed, removed)


def _not_touching(constraints: list[Constraint], on_the_left: set[str], on_the_right: set[str]) -> list[Constraint]:
    kept = []
    for constraint in constraints:
        left, _, right = constraint
        if left not in on_the_left and right not in on_the_right:
            kept.append(constraint)
    return kept
