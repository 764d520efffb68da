"""Whether a sentence would come with empty words that weren't on offer, or with more of those that were.

A large grammar withholds hundreds, and they combine with each other in too many ways. So they are offered in batches,
the likeliest first, and no phrase may have two of a batch. Only the first batch is also tried without that rule.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tfs.chart._explaining.generation.retrials import Allowance, Change, Result
from tfs.chart._explaining.generation.wording import listed
from tfs.chart._generating.forest import GenerationForest
from tfs.chart._generating.inquiry import Inquiry, Withheld
from tfs.chart._values import Entry

_BATCH = 20


def missing_empty_words(forest: GenerationForest, inquiry: Inquiry, retrials: int) -> list[str]:
    return _too_low_a_bound(forest) or _withheld_words(Allowance(forest, retrials), inquiry.withheld())


def _too_low_a_bound(forest: GenerationForest) -> list[str]:
    """It matters only if some phrase has come up to half of it, or no word could."""
    bound = forest.most_empty_words
    places = forest.chart.places if forest.chart else []
    if bound and not any(2 * place.empty_words > bound and place.cell.hosts for place in places):
        return []
    empty = {word.tree.entry.source for word in forest.words if word.is_empty}
    larger = forest.options._replace(empty_words=2 * bound + len(forest.goal.mrs.rels))
    allowance = Allowance(forest, 2)
    result = None
    if empty and forest.options.empty_words is not None:
        result = allowance.sentence(Change(options=forest.options._replace(empty_words=None)))
    if empty and result is None:
        result = allowance.sentence(Change(options=larger))
    if result is None:
        return []
    needed = sum(node.source in empty for node in result.tree.nodes())
    return [
        f"{result.quoted} has {needed} empty word{'' if needed == 1 else 's'}, and the bound on those is {bound}",
        f"  raise it with --empty-words {needed} or empty_words={needed}",
    ]


def _changes(withheld: Sequence[Withheld]) -> Iterator[Change]:
    entries = [word.entry for word in withheld]
    untriggered = [word.entry for word in withheld if word.is_untriggered]
    if untriggered:
        yield Change(withheld=untriggered, allows_several=True)
    for start in range(0, len(entries), _BATCH):
        yield Change(withheld=entries[start : start + _BATCH])
    if len(untriggered) < len(entries):
        yield Change(withheld=entries[:_BATCH], allows_several=True)


def _withheld_words(allowance: Allowance, withheld: Sequence[Withheld]) -> list[str]:
    for change in _changes(withheld):
        if result := allowance.sentence(change):
            return _described(result, {word.entry: word for word in withheld if word.entry in change.withheld})
    return []


def _described(result: Result, withheld: dict[Entry, Withheld]) -> list[str]:
    entries = dict.fromkeys(node.source for node in result.tree.nodes())
    words = [withheld[entry] for entry in entries if isinstance(entry, Entry) and entry in withheld]
    if not words:
        return []
    if len(words) == 1:
        (entry, (reason, *particulars), _is_untriggered) = words[0]
        heading = f"{result.quoted} needs the empty word {entry.name}, but {reason}"
        return [heading, *(f"  {line}" for line in particulars), f"  the word is at {entry.locate()}"]
    lines = [f"{result.quoted} needs the empty words {listed(word.entry.name for word in words)}, which aren't offered"]
    for entry, (reason, *particulars), _is_untriggered in words:
        lines += [f"  {entry.name} ({entry.locate()}): {reason}", *(f"    {line}" for line in particulars)]
    return lines
