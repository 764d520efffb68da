"""What a property table did to each variable of an input, and why none of its rows fitted the others."""

from __future__ import annotations

from collections.abc import Iterator

from tfs.mrs.cuf.semantics import Variable
from tfs.mrs.cuf.vocabulary import Vocabulary
from transfer._native.model.history import Round
from transfer._native.model.properties import PropertyRow, PropertyTable
from transfer._native.search.properties import Variables, misfit, spell_properties
from transfer._native.why.wording import first_few, indented


def table_account(
    table: PropertyTable, round_: Round, source: Vocabulary, target: Vocabulary
) -> tuple[bool, list[str]]:
    """Whether a table fitted any variable in a terminal round, and a line or more for each that it concerns."""
    variables = round_.before.variables | {name: mapped.old for name, mapped in round_.mapped.items()}
    fitted = []
    others: list[str] = []
    for name in round_.before.used_variables():
        uses = round_.mapped[name].uses if name in round_.mapped else ()
        use = next((each for each in uses if each.row.statement.name == table.name), None)
        has = {feature: value for feature, value in variables[name].features.items() if feature in table.taken}
        if use is not None:
            took = spell_properties(use.took, source) or "nothing"
            gave = spell_properties(use.gave, target) or "nothing"
            fitted.append(f"the row at {use.row.statement.location} fits {name}: {took} -> {gave}")
        elif has:
            others.append(f"no row fits {name}, which keeps {spell_properties(has, source)}")
            others += indented(first_few(_misfits(table, variables[name], variables, source)))
    if not fitted and not others:
        features = " or ".join(sorted(map(source.role_name, table.taken))) or "a sort that it is for"
        others.append(f"no variable of the input has {features}")
    return bool(fitted), first_few(fitted) + others


def _misfits(table: PropertyTable, variable: Variable, variables: Variables, source: Vocabulary) -> Iterator[str]:
    for row in table.rows:
        yield f"the row at {row.statement.location} wants {_wish(row, variable, variables, source)}"


def _wish(row: PropertyRow, variable: Variable, variables: Variables, source: Vocabulary) -> str:
    """What a row wants that a variable isn't known to have."""
    feature = misfit(row, variable, variables, source.signature)
    if feature is not None:
        wanted = row.wanted[feature]
        if wanted.same_as is not None:
            return f"one value for {source.role_name(wanted.same_as)} and {source.role_name(feature)}"
        return spell_properties({feature: wanted.type}, source)
    if not source.signature.subsumes(row.sort, variable.type):
        return f"the sort {source.word(row.sort)}"
    return " or ".join(map(source.role_name, row.wanted))
