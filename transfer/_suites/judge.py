"""How an item's readings fall short of what it expects. Messages count readings from 1."""

from __future__ import annotations

from delphin.mrs import MRS

from tfs.mrs.comparison import mrs_differences
from transfer._engine import Engine
from transfer._mrs_functions import count_scopings
from transfer._reading import Reading
from transfer._suites.expecting import unmatched
from transfer._suites.format import SuiteItem, Value


def reading_problems(engine: Engine, item: SuiteItem, expected: list[MRS], got: list[Reading]) -> list[str]:
    """Each missing reading is explained by an unexpected one if it can be: it came out of turn, or differs a little."""
    wanted = [engine.target_form(mrs) for mrs in expected]
    found = [engine.target_form(reading.mrs) for reading in got]
    missing = unmatched(wanted, found, ordered=item.ordered)
    unexpected = unmatched(found, wanted, ordered=item.ordered)
    if item.ordered and item.more:
        unexpected = [position for position in unexpected if position < len(wanted)]

    problems = []
    for position in missing:
        subject = f"expected reading {position + 1}"
        if wanted[position] in found:
            problems.append(f"{subject} came as reading {found.index(wanted[position]) + 1}")
            unexpected = [other for other in unexpected if found[other] != wanted[position]]
        elif unexpected:
            lines = {other: mrs_differences(expected[position], got[other].mrs, letters=False) for other in unexpected}
            _, nearest = min((len(lines[other]), other) for other in unexpected)
            unexpected.remove(nearest)
            problems.append(f"{subject} (-) differs from reading {nearest + 1} (+):")
            problems += [f"  {line}" for line in lines[nearest]]
        else:
            problems.append(f"{subject} is missing: {' '.join(item.readings[position].split())}")
    if not item.more:
        problems += [f"reading {position + 1} was not expected: {got[position].encode()}" for position in unexpected]
    return problems


def quality_problems(item: SuiteItem, best: Reading) -> list[str]:
    """What the item says of its best reading, apart from its relations."""
    problems = []
    if item.complete and not best.complete:
        problems.append(f"the reading is incomplete: {', '.join(best.untranslated)}")
    if best.complete and not item.complete:
        problems.append("the reading is complete")
    if item.assumed is not None and item.assumed != bool(best.assumptions):
        problems.append(f"the best reading assumes {'; '.join(best.assumptions) or 'nothing'}")
    if item.words:
        offered = _word_options(best)
        lacking = [word for word in item.words if word.removesuffix("_rel") not in offered]
        if lacking:
            options = ", ".join(sorted(offered)) or "none"
            problems.append(f"the word options lack {', '.join(lacking)}; they are {options}")
    if item.scopings is not None:
        count = count_scopings(best.mrs)
        if count != item.scopings:
            problems.append(f"the best reading has {count} scopings, not {item.scopings}")
    return problems


def qualities(item: SuiteItem, best: Reading) -> dict[str, Value]:
    """The values that `quality_problems` would find no fault with, for the keys that the item tests."""
    values: dict[str, Value] = {"complete": best.complete}
    if item.assumed is not None:
        values["assumed"] = bool(best.assumptions)
    offered = _word_options(best)
    if any(word.removesuffix("_rel") not in offered for word in item.words):
        values["words"] = [word for word in item.words if word.removesuffix("_rel") in offered] or sorted(offered)
    if item.scopings is not None:
        values["scopings"] = count_scopings(best.mrs)
    return values


def _word_options(reading: Reading) -> set[str]:
    return {word.removesuffix("_rel") for origin in reading.origins for word in origin.words}
