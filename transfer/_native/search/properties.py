"""Applying property tables to the variables of the terminal stage's input.

Every table reads a variable as it came, so none sees what another gives. The same few descriptions of variables serve a
whole corpus, so the result for each is remembered.
"""

from __future__ import annotations

from collections.abc import Mapping

from hierarchies.internal import Signature, feature_name
from tfs.mrs.cuf.semantics import Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import GrammarError
from transfer._native.model.properties import MappedVariable, PropertyRow, PropertyTable, RowUse
from transfer._native.rules.stage import Stage

Variables = Mapping[str, Variable]


def mapped_variables(
    stage: Stage, of_input: dict[str, Variable], of_cover: dict[str, Variable]
) -> dict[str, MappedVariable]:
    """The input's variables that a row of the stage's tables fits. A cover may have narrowed some, and made others."""
    variables = of_input | of_cover
    found = {}
    for name in of_input:
        variable = variables[name]
        mapped = stage.mapped.get(variable)
        if mapped is None:
            mapped = _mapped(stage.property_tables, name, variables, stage.vocabulary)
            if not variable.refers:  # or the result depends on other variables
                stage.mapped.keep(variable, mapped)
        if mapped.uses:
            found[name] = mapped
    return found


def fits(row: PropertyRow, variable: Variable, variables: Variables, signature: Signature) -> bool:
    """Whether what is known of a variable entails a row's source."""
    if not signature.subsumes(row.sort, variable.type):
        return False
    if row.wanted and row.wanted.keys().isdisjoint(variable.features):
        return False
    return misfit(row, variable, variables, signature) is None


def misfit(row: PropertyRow, variable: Variable, variables: Variables, signature: Signature) -> int | None:
    """The first feature for which a variable doesn't have what a row wants."""
    for feature, wanted in row.wanted.items():
        value = variable.features.get(feature)
        if wanted.same_as is not None and value != variable.features.get(wanted.same_as):
            return feature
        if value is None:
            if not wanted.may_be_absent:
                return feature
        elif not signature.subsumes(wanted.type, _type_of(value, variables)):
            return feature
    return None


def _type_of(value: int | str, variables: Variables) -> int:
    return variables[value].type if isinstance(value, str) else value


def _mapped(tables: list[PropertyTable], name: str, variables: Variables, vocabulary: Vocabulary) -> MappedVariable:
    signature = vocabulary.signature
    old = variables[name]
    uses = []
    for table in tables:
        row = next((row for row in table.rows if fits(row, old, variables, signature)), None)
        if row is not None:
            took = {feature: value for feature, value in old.features.items() if feature in table.taken}
            uses.append(RowUse(row, took, _given(row, old)))

    type_ = old.type
    gave: dict[int, int | str] = {}
    for use in uses:
        type_ = _sort_after(use, name, type_, variables, vocabulary)
        gave = use.gave | gave  # the first table has the last word
    taken = {feature for use in uses for feature in use.took}
    features = {feature: value for feature, value in old.features.items() if feature not in taken or feature in gave}
    features.update(gave)
    if features == old.features and type_ == old.type:
        return MappedVariable(old, old, tuple(uses))
    given_names = {signature.features[feature] for feature in gave}
    carried = {key: text for key, text in old.carried.items() if feature_name(key) not in given_names}
    return MappedVariable(old, Variable(type_, features, carried), tuple(uses))


def _given(row: PropertyRow, variable: Variable) -> dict[int, int | str]:
    values: dict[int, int | str] = {}
    for feature, given in row.given.items():
        if given.copied_from is None:
            values[feature] = given.type
        elif given.copied_from in variable.features:
            values[feature] = variable.features[given.copied_from]
    return values


def _sort_after(use: RowUse, name: str, type_: int, variables: Variables, vocabulary: Vocabulary) -> int:
    """A variable's type once it has what a row gives. It is an error if it can't have that."""
    signature, statement = vocabulary.signature, use.row.statement
    narrower = signature.meet(type_, use.row.new_sort)
    if narrower and all(
        signature.meet(_type_of(value, variables), signature.value_range(narrower, feature))
        for feature, value in use.gave.items()
    ):
        return narrower
    problem = f"this row of {statement.name} fits {name}, but what it gives doesn't suit {vocabulary.word(type_)}"
    raise GrammarError(statement.location.error(problem, hint="name the sort that the row is for in its source"))


def spell_properties(features: Mapping[int, int | str], vocabulary: Vocabulary) -> str:
    """Some of a variable's features, as a term."""
    conjuncts = []
    for feature, value in features.items():
        word = value if isinstance(value, str) else vocabulary.word(value)
        conjuncts.append(f"{vocabulary.role_name(feature)}: {f'({word})' if ';' in word or '&' in word else word}")
    return " & ".join(conjuncts)
