"""Giving the rows of property tables a direction. `model.properties` explains them."""

from __future__ import annotations

from collections.abc import Iterable

from tfs.internal import Nodes, nodes_of
from tfs.internal.cuf import RuleStatement, Template
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs_base.errors import Diagnostic, GrammarError
from tfs_base.rows import without_echoes
from transfer._native.model.properties import Given, PropertyRow, PropertyTable, Wanted
from transfer._native.model.undirected import opposite

_ALTERNATIVES_HINT = "leave the choice to the generator: give a feature a wider type, such as (a ; b), or leave it out"


def property_tables(sources: Iterable[tuple[RuleStatement, int]], vocabulary: Vocabulary) -> list[PropertyTable]:
    """The tables that some rows make, each given with the side that is its source. All errors are raised together."""
    rows_by_name: dict[str, list[PropertyRow]] = {}
    errors: list[Diagnostic] = []
    for statement, side in sources:
        try:
            rows_by_name.setdefault(statement.name, []).extend(_directed_rows(statement, side, vocabulary))
        except GrammarError as error:
            errors += error.diagnostics
    if errors:
        raise GrammarError(without_echoes(errors))
    return [
        PropertyTable(name, rows, frozenset(feature for row in rows for feature in row.wanted))
        for name, rows in rows_by_name.items()
    ]


def _directed_rows(statement: RuleStatement, side: int, vocabulary: Vocabulary) -> list[PropertyRow]:
    """One for each alternative of the source. Two that ask the same must give the same."""
    rows = [_directed_row(statement, solution, side, vocabulary) for solution in statement.solutions]
    for row in rows:
        first = next(each for each in rows if each.wanted == row.wanted)
        if first.given != row.given and (first.sort == row.sort or not row.wanted):
            raise _fault(statement, "gives several alternatives", _ALTERNATIVES_HINT)
    return rows


def _directed_row(statement: RuleStatement, solution: Template, side: int, vocabulary: Vocabulary) -> PropertyRow:
    signature = vocabulary.signature
    nodes = nodes_of(solution.graph)
    roots = [nodes[liszt].arcs[signature.lists.first] for liszt in solution.parts]
    if solution.goals:
        raise _fault(
            statement, "has an inequality or a typeof", "a row can only give each feature a type or a variable"
        )
    _check_flat(statement, roots, nodes, vocabulary)
    sort, read = nodes[roots[side]]
    new_sort, written = nodes[roots[opposite(side)]]
    if not signature.meet(sort, new_sort):
        kinds = f"{vocabulary.word(sort)} and {vocabulary.word(new_sort)}"
        raise _fault(statement, f"is for a variable that is both {kinds}, and none is", "only `set` changes a sort")

    wanted = {}
    holders: dict[int, int] = {}  # for each node, the first feature of the source that has it
    for feature, node in read.items():
        type_ = nodes[node].type
        takes_any = signature.subsumes(type_, signature.value_range(sort, feature))
        wanted[feature] = Wanted(type_, takes_any, holders.get(node))
        if not signature.constant(type_):  # all uses of one constant are one node
            holders.setdefault(node, feature)
    given = {feature: Given(nodes[node].type, holders.get(node)) for feature, node in written.items()}
    if not wanted:  # a default, which mustn't give a tense to whatever could be an event
        for feature in given:
            sort = signature.meet(sort, signature.domains[feature])
    return PropertyRow(statement, sort, wanted, new_sort, given)


def _check_flat(statement: RuleStatement, roots: list[int], nodes: Nodes, vocabulary: Vocabulary) -> None:
    for root in roots:
        for feature, value in nodes[root].arcs.items():
            if nodes[value].arcs:
                name = vocabulary.role_name(feature)
                hint = f"the value of {name} counts as a variable itself, so write its features without {name}"
                raise _fault(statement, f"has features within {name}", hint)


def _fault(statement: RuleStatement, problem: str, hint: str) -> GrammarError:
    return GrammarError(statement.location.error(f"this row of {statement.name} {problem}", hint=hint))
