"""The nearest result that has all the relations and a root, and is no sentence all the same.

The filter on accessible variables drops most such results early, since it is there to. So they are sought with the
filter relaxed: first for the top and the index, and then for all variables, which only a small input can afford.
"""

from __future__ import annotations

from collections.abc import Iterator

from tfs.chart._explaining.generation.retrials import Allowance, Change, Result, results_of
from tfs.chart._explaining.generation.wording import Cause
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Inquiry

_SHOWN = 4  # misfits

# On the scale of a parser's attempts
_RESULT = 0.5
_MISFIT = 1.5


def nearest_result(forest: GenerationForest) -> Cause | None:
    nearest: Result | None = None
    for each in _forests(forest):
        nearest = min([*filter(None, [nearest]), *results_of(each)], key=_oddness, default=None)
        if nearest and len(nearest.misfits) <= 1:
            break
    return nearest and Cause(_described(nearest), _oddness(nearest))


def missing_root(forest: GenerationForest, inquiry: Inquiry) -> list[str]:
    """A grammar may parse more than it generates, as the ERG does fragments. The stricter roots are listed first."""
    for root in inquiry.other_roots():
        for result in results_of(forest, [root]):
            if result.is_sentence:
                return [
                    f"{result.quoted} fits, but it needs a root that is only the parser's, such as {root.name}",
                    f'  generate with --root {root.name} or roots=["{root.name}"]',
                ]
    return []


def _forests(forest: GenerationForest) -> Iterator[GenerationForest]:
    yield forest
    if forest.grammar.filters_by_access:
        for change in (Change(hides_hook=True), Change(hides_any=True)):
            if retrial := Allowance(forest).retrial(change):
                yield retrial


def _oddness(result: Result) -> float:
    return _RESULT + _MISFIT * (len(result.misfits) + (not result.is_accepted))


def _described(result: Result) -> list[str]:
    if not result.is_accepted:
        return [f"{result.quoted} has all the relations, but {result.forest.grammar.why_refused(result.reading.tree)}"]
    if not result.misfits:
        return [
            f"{result.quoted} fits, but the filter on accessible variables drops one of its phrases",
            "  a variable that the rest of the sentence needs is nowhere in that phrase but among its relations",
        ]
    first, *others = result.misfits
    lines = [f"the nearest is {result.quoted}, but {first}", *(f"  and {each}" for each in others[: _SHOWN - 1])]
    if len(others) >= _SHOWN:
        lines.append(f"  and there are {len(others) - _SHOWN + 1} more differences")
    return lines
