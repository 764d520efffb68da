"""`redirect(Old, New)`: whatever pointed at one variable now points at another.

A rule that puts an operator in *wraps* the old variable, because its own target still points at it:

    [fehlen_rel & HANDEL: H] -> [attend_rel & HANDEL: H, neg_rel & HANDEL: N & HD_ARG: H, redirect(H, N)].

Such redirects go first, so that several of one variable nest, each inside the last. Those that just replace a variable
follow. The order of the input never decides.
"""

from __future__ import annotations

from collections.abc import Iterable

from hierarchies.internal import TOP
from tfs.mrs.cuf.semantics import OWN_ROLES, Constraint, Relation, Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text
from transfer._native.model.history import Application, Change, Draft


class _Redirect:
    """One redirect on the result of a round. Each place that it changes is checked, and noted for its owner."""

    __slots__ = ("_result", "_vocabulary", "new", "old", "owner")

    def __init__(self, owner: Application, old: str, new: str, result: Draft, vocabulary: Vocabulary) -> None:
        self.owner = owner
        self.old = old
        self.new = new
        self._result = result
        self._vocabulary = vocabulary

    def wraps(self) -> bool:
        for relation in self.owner.gave:
            if any(value == self.old for role, value in relation.args.items() if role not in OWN_ROLES):
                return True
        return any(label == self.old for _, _, label in self.owner.gave_qeqs)

    def turn(self) -> tuple[bool, int, str, list[str]]:
        """The key by which redirects are sorted."""
        return not self.wraps(), self.owner.rule.undirected.position, self.old, sorted(map(str, self.owner.took))

    def is_old(self, name: str | None) -> bool:
        return name == self.old and not isinstance(name, Text)

    def _moved(self, place: str, values: int) -> str:
        """The new variable, for a place that had the old one and takes values of some type."""
        variables, word = self._result.variables, self._vocabulary.word
        meet = self._vocabulary.signature.meet
        if not meet(variables[self.new].type, values) and meet(variables[self.old].type, values):
            problem = f"redirects {self.old} to {self.new}, which is {word(variables[self.new].type)}"
            raise self.owner.fault(f"{problem}, but {place} takes {word(values)}")
        if self.new != self.old:
            self.owner.changes += (Change(place, self.old, self.new),)
        return self.new

    def of_constraints(self, constraints: Iterable[Constraint], values: int) -> list[Constraint]:
        changed = []
        for constraint in constraints:
            left, kind, right = constraint
            if self.is_old(left):
                left = self._moved(" ".join(constraint), values)
            if self.is_old(right):
                right = self._moved(" ".join(constraint), values)
            changed.append(Constraint(left, kind, right))
        return changed

    def of_relation(self, relation: Relation) -> Relation:
        ranges = {role.name: role.values for role in self._vocabulary.roles(relation.type, relation.args)}
        args = dict(relation.args)
        for role, value in relation.args.items():
            if role not in OWN_ROLES and self.is_old(value):
                args[role] = self._moved(f"{relation.label}:{relation.predicate} {role}", ranges.get(role, TOP))
        return relation._replace(args=args)

    def of_variable(self, name: str, variable: Variable) -> Variable:
        signature = self._vocabulary.signature
        features = dict(variable.features)
        for feature, value in variable.features.items():
            if value == self.old:
                values = signature.value_range(variable.type, feature)
                features[feature] = self._moved(f"{name} {signature.features[feature]}", values)
        return Variable(variable.type, features, variable.carried)

    def apply_outside_relations(self) -> None:
        result, vocabulary = self._result, self._vocabulary
        if self.is_old(result.top):
            result.top = self._moved("TOP", vocabulary.handel)
        if self.is_old(result.index):
            result.index = self._moved("INDEX", vocabulary.index)
        result.hcons = self.of_constraints(result.hcons, vocabulary.handel)
        result.icons = self.of_constraints(result.icons, TOP)
        for name, variable in result.variables.items():
            if variable.refers and self.old in variable.features.values():
                result.variables[name] = self.of_variable(name, variable)


def apply_redirects(
    result: Draft, relations: list[list[Relation]], applications: list[Application], vocabulary: Vocabulary
) -> None:
    """Carry out a round's redirects, in place, on the parts of its result.

    Among the lists of `relations` are the applications' own, so that each records what it gave in the end.
    """
    pending = [_Redirect(owner, old, new, result, vocabulary) for owner in applications for old, new in owner.redirects]
    pending.sort(key=_Redirect.turn)
    while pending:
        redirect = pending.pop(0)
        # Its own targets stay as they are, and so do those that will be wrapped around the same variable.
        spared = [redirect.owner, *(later.owner for later in pending if later.old == redirect.old and later.wraps())]
        for application in applications:
            if application not in spared and _points_at(application, redirect.old):
                application.moved += (redirect.old,)
                application.gave_qeqs = redirect.of_constraints(application.gave_qeqs, vocabulary.handel)
        _apply_to_relations(redirect, relations, spared)
        redirect.apply_outside_relations()
        for later in pending:
            if later.owner is not redirect.owner and redirect.is_old(later.new):
                later.new = redirect.new


def _points_at(application: Application, name: str) -> bool:
    in_roles = any(name in relation.args.values() for relation in application.gave)
    return in_roles or any(name in qeq for qeq in application.gave_qeqs)


def _apply_to_relations(redirect: _Redirect, relations: list[list[Relation]], spared: list[Application]) -> None:
    for group in relations:
        for number, relation in enumerate(group):
            if redirect.old in relation.args.values() and relation.origin not in spared:
                group[number] = redirect.of_relation(relation)
