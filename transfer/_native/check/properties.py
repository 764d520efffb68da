"""Rows of property tables that are never reached."""

from __future__ import annotations

from collections.abc import Iterator

from hierarchies.internal import Signature
from tfs.internal.cuf import RuleStatement
from tfs_base.errors import Diagnostic
from transfer._native.model.properties import PropertyRow, PropertyTable


def unreached_rows(tables: list[PropertyTable], signature: Signature) -> Iterator[Diagnostic]:
    """`tables` are those of all directions. A row that is hidden in only one of them serves the other."""
    reached: set[RuleStatement] = set()
    hidden_by: dict[RuleStatement, RuleStatement] = {}
    for table in tables:
        for number, row in enumerate(table.rows):
            earlier = next((each for each in table.rows[:number] if _hides(each, row, signature)), None)
            if earlier is None:
                reached.add(row.statement)
            else:
                hidden_by.setdefault(row.statement, earlier.statement)
    for statement, hider in hidden_by.items():
        if statement not in reached:
            yield statement.location.warning(
                f"this row of {statement.name} is never used: an earlier one fits whatever it does",
                notes=[hider.location.note()],
                hint="the first row that fits wins, so put the more specific one first",
            )


def _hides(earlier: PropertyRow, later: PropertyRow, signature: Signature) -> bool:
    """Whether one row is sure to fit every variable that another does."""
    if not signature.subsumes(earlier.sort, later.sort):
        return False
    present = {feature for feature, wanted in later.wanted.items() if not wanted.may_be_absent}
    for feature, wanted in earlier.wanted.items():
        if wanted.same_as is not None:
            return False
        is_entailed = feature in present and signature.subsumes(wanted.type, later.wanted[feature].type)
        if not wanted.may_be_absent and not is_entailed:
            return False
    if not earlier.wanted or not present.isdisjoint(earlier.wanted):
        return True
    return bool(later.wanted) and later.wanted.keys() <= earlier.wanted.keys()
