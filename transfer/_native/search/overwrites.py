"""Changing the properties of variables other than by unification: a rule's `set` and `unset`, and `:- drop`."""

from __future__ import annotations

from collections.abc import Iterator

from hierarchies.internal import Signature, feature_name
from tfs.internal.cuf import Template
from tfs.mrs.cuf.nodes import VariableReader
from tfs.mrs.cuf.semantics import Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.elements import Text
from transfer._native.model.directed import Overwrite
from transfer._native.model.history import Application, Change, Draft
from transfer._native.model.match import RuleMatch
from transfer._native.model.preference import Rank
from transfer._native.rules.effect_types import SORT_HINT
from transfer._native.rules.pipeline import Pipeline
from transfer._native.search.input import StageInput
from transfer._native.search.targets import Placed


def apply_overwrites(
    loaded: StageInput, placed: Placed, applications: list[Application], reader: VariableReader
) -> None:
    """Carry out the `set`s of some matches, each with its application. The changed variables join `reader.found`."""

    def least_preferred_first(match: RuleMatch) -> tuple[Rank, list[float], list[str]]:
        """The better match has the last word. The order of the input never decides."""
        reversed_place = [-number for number in loaded.place(match.rule)]
        return match.rank, reversed_place, [str(loaded.relations[item]) for item in match.taken]

    setting = {match: each for match, each in zip(placed, applications, strict=True) if match.rule.target.overwrites}
    for match in sorted(setting, key=least_preferred_first):
        setter = _Setter(loaded, match, placed[match], setting[match], reader)
        for overwrite in match.rule.target.overwrites:
            setter.carry_out(overwrite)


class _Setter:
    """Carries out the `set`s of one match, whose rule is loaded at `base`, and notes what they change."""

    def __init__(
        self, loaded: StageInput, match: RuleMatch, base: int, application: Application, reader: VariableReader
    ) -> None:
        self._loaded = loaded
        self._match = match
        self._base = base
        self._application = application
        self._reader = reader
        self._signature = loaded.vocabulary.signature
        self._word = loaded.vocabulary.word

    def carry_out(self, overwrite: Overwrite) -> None:
        if overwrite.value is None:
            self._unset(overwrite)
            return
        value_node = self._load_value(overwrite.prefix, overwrite.value)
        name, value = self._reader.name(self._base + overwrite.node), self._reader.name(value_node)
        if isinstance(name, Text) or isinstance(value, Text):
            raise self._application.fault("has a `set` of or to a string, which is no variable and has no properties")
        has, needs = self._variable(name).type, self._variable(value).type
        if not self._signature.meet(has, needs):
            rule_sets = self._match.rule.target.overwrites
            if not any(each.names_sort for each in rule_sets if each.node == overwrite.node):
                problem = f"sets a property of {self._word(needs)} on {name}, which is {self._word(has)}"
                raise self._application.fault(f"{problem}; {SORT_HINT}")
            self._application.retyped += (name,)
        self._overwrite(name, value)

    def _unset(self, overwrite: Overwrite) -> None:
        name = self._reader.name(self._base + overwrite.node)
        if isinstance(name, Text):
            raise self._application.fault("has an `unset` of a string, which is no variable and has no properties")
        old = self._variable(name)
        new = _without(old, frozenset(self._signature.features[each] for each in overwrite.removed), self._signature)
        if new is not old:
            self._reader.found[name] = new
            self._application.changes += tuple(self._changes(name, old, new))

    def _variable(self, name: str) -> Variable:
        return self._reader.found.get(name) or self._loaded.variables[name]

    def _load_value(self, prefix: str, template: Template) -> int:
        """The value of a `set` as a node, with its variables bound to what the match found."""
        space = self._loaded.space
        rule_variables = self._match.rule.undirected.variables
        (value,), variables, _ = template.instantiate(space)
        for own_name, node in variables.items():
            name = prefix + own_name
            bound = self._base + rule_variables[name] if name in rule_variables else self._match.bindings.get(name)
            if bound:
                has, needs = space.type_of(bound), space.type_of(node)
                if not space.unify(node, bound):
                    problem = f"sets a value to {own_name}, which is {self._word(has)} and not {self._word(needs)}"
                    raise self._application.fault(problem)
        return value

    def _overwrite(self, variable: str, value: str) -> None:
        """Give a variable the properties of a value. A nested structure that both have is overwritten in turn."""
        queue = [(variable, value)]
        for old_name, new_name in queue:
            if isinstance(old_name, Text) or isinstance(new_name, Text):
                continue
            old, new = self._variable(old_name), self._variable(new_name)
            features = dict(old.features)
            for feature, new_value in new.features.items():
                old_value = old.features.get(feature)
                if (
                    isinstance(old_value, str)
                    and isinstance(new_value, str)
                    and new_value not in self._loaded.variables
                ):
                    if (old_value, new_value) not in queue:
                        queue.append((old_value, new_value))
                else:
                    features[feature] = new_value
            self._reader.found[old_name] = _retyped(old, new.type, features, self._signature)
            self._application.changes += tuple(self._changes(old_name, old, self._variable(old_name)))

    def _changes(self, name: str, old: Variable, new: Variable) -> Iterator[Change]:
        if old.type != new.type:
            yield Change(f"{name} SORT", self._word(old.type), self._word(new.type))
        for feature in old.features | new.features:
            before, after = old.features.get(feature), new.features.get(feature)
            if before != after:
                yield Change(f"{name} {self._signature.features[feature]}", self._spelt(before), self._spelt(after))

    def _spelt(self, value: int | str | None) -> str:
        if value is None:
            return "nothing"
        return value if isinstance(value, str) else self._word(value)


def check_retyped(result: Draft, applications: list[Application], vocabulary: Vocabulary) -> None:
    """Raise an error if a `set` has given a variable a sort that one of its roles can't take."""
    setters = {name: application for application in applications for name in application.retyped}
    if not setters:
        return
    word = vocabulary.word
    for relation in result.relations:
        places = [("HANDEL", relation.label, vocabulary.handel)]
        for role in vocabulary.roles(relation.type, relation.args):
            places.append((role.name, relation.args[role.name], role.values))
        for role_name, name, values in places:
            if name in setters and not vocabulary.signature.meet(result.variables[name].type, values):
                problem = f"sets {name} to {word(result.variables[name].type)}"
                raise setters[name].fault(f"{problem}, but the {role_name} of {relation} takes {word(values)}")


def _retyped(old: Variable, new_type: int, features: dict[int, int | str], signature: Signature) -> Variable:
    """A variable with both types, or the new one if they clash, and those of the features that this type can have."""
    type_ = signature.meet(old.type, new_type) or new_type
    kept = {feature: value for feature, value in features.items() if signature.meet(signature.domains[feature], type_)}
    for feature in kept:
        type_ = signature.meet(type_, signature.domains[feature]) or type_
    return Variable(type_, kept, old.carried)


def drop_properties(semantics: Draft, pipeline: Pipeline) -> None:
    """Remove from all variables the properties that the `drop` directives of a direction name."""
    dropped, signature = pipeline.dropped, pipeline.target.signature
    if not dropped:
        return
    if pipeline.one_way_drops:
        semantics.history = (
            *semantics.history[:-1],
            semantics.history[-1]._replace(undropped=dict(semantics.variables)),
        )
    for name, variable in semantics.variables.items():
        if variable.features or variable.carried:
            if dropped not in variable.trimmed:
                variable.trimmed[dropped] = _without(variable, dropped, signature)
            semantics.variables[name] = variable.trimmed[dropped]


def _without(variable: Variable, dropped: frozenset[str], signature: Signature) -> Variable:
    names = signature.features
    features = {feature: value for feature, value in variable.features.items() if names[feature] not in dropped}
    carried = {name: text for name, text in variable.carried.items() if feature_name(name) not in dropped}
    if features == variable.features and carried == variable.carried:
        return variable
    return Variable(variable.type, features, carried)
