"""Why an input has no sentence.

Some causes need no search: the input says what the grammar has no way to say (`obstacles`), or no word expresses one of
its relations (`relations`). For the others, generation is tried again with one thing changed (`retrials`), and a change
that brings a sentence is the cause:

    empty_words   more of them are on offer, or a sentence may have more
    results       phrases may hide variables, so that the sentences come out which only nearly fit the input;
                  or the parser's roots count too
    joining       attempts that fail by a clash are forgiven, as for a parser
    properties    a variable's properties are left open, or a VPM's default for one is overruled
    arguments     two of a relation's change places

Besides, `flaws` finds what looks wrong with the MRS itself, such as a variable without a quantifier. Some grammars
generate from such MRSs, so a flaw is only a suspect.
"""

from __future__ import annotations

from tfs.chart._explaining.generation.arguments import exchanged_arguments
from tfs.chart._explaining.generation.empty_words import missing_empty_words
from tfs.chart._explaining.generation.flaws import disconnection, loose_handles, stray_arguments, unbound_variables
from tfs.chart._explaining.generation.joining import JoinSearch
from tfs.chart._explaining.generation.obstacles import obstacle_lines
from tfs.chart._explaining.generation.phrases import Phrases, unexpressed
from tfs.chart._explaining.generation.properties import unsayable_properties, unwanted_default
from tfs.chart._explaining.generation.relations import foreign_roles, unexpressed_lines, unknown_predicates
from tfs.chart._explaining.generation.results import missing_root, nearest_result
from tfs.chart._explaining.generation.wording import Cause, GenerationWording
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Inquiry
from tfs_base.bits import numbers_in
from tfs_base.collector import no_collections
from tfs_base.errors import LimitError
from tfs_base.text import printable

_RETRIALS = 4  # what the search for one kind of cause may cost
_FEW_RETRIALS = 1  # where a flaw is the likelier cause
_FURTHER_FLAWS = 3
_NO_RELATIONS = "the input has no relations"


def summary(forest: GenerationForest) -> str:
    """One line, which takes no search."""
    goal = forest.goal
    if goal.obstacles:
        cause = obstacle_lines(goal.obstacles)[0]
    elif not goal.mrs.rels:
        cause = _NO_RELATIONS
    else:
        positions = numbers_in(unexpressed(forest, forest.grammar.inquiry(goal)))
        predicates = dict.fromkeys(goal.mrs.rels[position].predicate for position in positions)
        cause = f"no word expresses {', '.join(predicates)}" if predicates else ""
    return printable(f"no sentence: {cause}" if cause else "no sentence")


@no_collections()
def explanation(forest: GenerationForest) -> str:
    """A line that isn't indented is a cause, and those under it are its particulars."""
    try:
        if next(forest.sentences(), None):
            return "the input has a sentence"
    except LimitError as error:
        return f"no sentence: {error}"
    try:
        lines = _lines(forest, forest.grammar.inquiry(forest.goal))
    except LimitError as error:  # as from a trigger rule that generation had no cause to try
        return f"{summary(forest)}\n  the search for the cause was cut short: {error}"
    return "\n".join(printable(line if line.startswith(" ") else f"no sentence: {line}") for line in lines)


def _lines(forest: GenerationForest, inquiry: Inquiry) -> list[str]:
    goal = forest.goal
    if not goal.mrs.rels:
        return [_NO_RELATIONS]
    if goal.obstacles:
        return [*obstacle_lines(goal.obstacles, with_remedy=True), *unknown_predicates(forest, inquiry)]
    wording = GenerationWording(forest, inquiry)
    apart = disconnection(goal.mrs)
    if lacking := unexpressed(forest, inquiry):
        return [*unexpressed_lines(forest, inquiry, wording, lacking), *_besides(loose_handles(goal.mrs) or apart)]
    phrases = Phrases(forest)
    flaws = [*foreign_roles(forest, inquiry), *loose_handles(goal.mrs)]
    has_quantifiers = "RSTR" in forest.grammar.core.hierarchy.feature_ids
    unbound = unbound_variables(goal.mrs, phrases.largest) if has_quantifiers else []
    if empty_words := missing_empty_words(forest, inquiry, _FEW_RETRIALS if flaws or unbound or apart else _RETRIALS):
        return empty_words
    if apart and not flaws and not unbound:
        return [*apart, *_besides(stray_arguments(goal.mrs))]
    result = nearest_result(forest)
    if result and result.is_convincing:  # then the grammar can do without those quantifiers
        return _after(flaws, result)
    return _nearest(forest, inquiry, phrases, [*flaws, *unbound], result)


def _nearest(
    forest: GenerationForest, inquiry: Inquiry, phrases: Phrases, flaws: list[str], result: Cause | None
) -> list[str]:
    wording = GenerationWording(forest, inquiry)
    attempt = JoinSearch(forest, phrases, wording).nearest()
    nothing = Cause(["no rule comes near to joining its phrases"])
    nearest = min(filter(None, [result, attempt, nothing]), key=lambda cause: cause.oddness)
    retrials = _FEW_RETRIALS if flaws else _RETRIALS
    if default := unwanted_default(forest, inquiry, phrases.suspects(), retrials):
        return [*default, *_as_it_stands(nearest)]
    if properties := unsayable_properties(forest, phrases.suspects(), retrials):
        return [*properties, *_as_it_stands(nearest)]
    if not flaws and (root := missing_root(forest, inquiry)):
        return [*root, *_as_it_stands(nearest)]
    arguments = exchanged_arguments(forest, phrases.suspects(), _FEW_RETRIALS if nearest.is_convincing else retrials)
    largest = [] if nearest is result else phrases.largest_lines(wording)
    if nearest.is_convincing:
        return [*_after(flaws, nearest), *_besides(arguments[:1]), *(f"  {line}" for line in arguments[1:]), *largest]
    if arguments:
        return [*arguments, *_as_it_stands(nearest)]
    if not flaws and (stray := stray_arguments(forest.goal.mrs)):
        return [stray[0], *_besides(stray[1:]), *_as_it_stands(nearest, is_wanted=True), *largest]
    return [*_after(flaws, nearest), *largest]


def _after(flaws: list[str], nearest: Cause) -> list[str]:
    return [flaws[0], *_besides(flaws[1:]), *_as_it_stands(nearest)] if flaws else nearest.lines


def _as_it_stands(cause: Cause, *, is_wanted: bool = False) -> list[str]:
    """What follows a likelier cause. If it is far-fetched, it is left out unless it `is_wanted` in any case."""
    if not is_wanted and not cause.is_plausible:
        return []
    heading, *particulars = cause.lines
    return [f"  as it stands, {heading}", *(f"  {line}" for line in particulars)]


def _besides(flaws: list[str]) -> list[str]:
    return [f"  besides, {flaw}" for flaw in flaws[:_FURTHER_FLAWS]]
