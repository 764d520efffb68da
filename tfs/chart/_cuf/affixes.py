"""The spelling of lexical rules: prefixes, suffixes, changes inside a stem, and irregular forms.

    lexical participle := prefix("", "ge") & (suffix("en", "t") ; suffix("ten", "tet")) ; suffix("ieren", "iert") & ...

Of a rule's alternatives that fit a stem, the one that says most about it wins: the most old letters at its ends, then
the fewest sets among those, then the change inside that is nearest to the end, and the longest. Those that tie all give
a form. To parse, every alternative is undone, and a stem is kept only if the rule gives just that form for it.
"""

from __future__ import annotations

from collections.abc import Container, Iterator, Mapping, Sequence

from tfs.chart._cuf.survey import AffixOrder
from tfs.chart._morphology import (
    PREFIX,
    SUFFIX,
    Affix,
    IrregularForm,
    Letters,
    LetterSet,
    Pattern,
    StrictMorphology,
    before_any_set,
    folded,
    replaced,
)
from tfs.internal.cuf import Change, NamedLetters, Replacement
from tfs_base.limits import Limits

_Rank = tuple[int, int, int, int]


def plain(text: str) -> str:
    """With the typewriter's apostrophe for the printer's."""
    return text.replace("’", "'").replace("ʼ", "'")


def key_of(text: str) -> str:
    """A grammar's string as tokens are looked up."""
    return folded(plain(text))


class _Shape:
    """One alternative of a rule. A form that it fits has the letters `start` and `end`, which are quick to test."""

    def __init__(self, prefix: Pattern, suffix: Pattern, inside: Pattern) -> None:
        self.prefix = prefix
        self.suffix = suffix
        self.inside = inside
        self.start = before_any_set(prefix.old)
        self.end = before_any_set(suffix.old[::-1])[::-1]
        self._sets = sum(isinstance(letter, LetterSet) for letter in prefix.old + suffix.old)
        self._has_sets = any(isinstance(letter, LetterSet) for side in (*prefix, *suffix) for letter in side)
        self._new_ends = [(before_any_set(prefix.new), before_any_set(suffix.new))]  # if it has no sets

    def reversed(self) -> _Shape:
        return _Shape(*[Pattern(new, old) for old, new in (self.prefix, self.suffix, self.inside)])

    def respelt(self, form: str) -> list[tuple[_Rank, str]]:
        """What it makes of a form, once for each place where the change inside fits."""
        first, last = len(self.prefix.old), len(form) - len(self.suffix.old)
        if first > last or not form.endswith(self.end) or not form.startswith(self.start):
            return []
        results = []
        for start, end in self._ends_for(form[:first], form[last:]) if self._has_sets else self._new_ends:
            for place, middle in self._middles(form[first:last]):
                rank = (first + len(self.suffix.old), -self._sets, place, len(self.inside.old))
                results.append((rank, start + middle + end))
        return results

    def _ends_for(self, old_start: str, old_end: str) -> Iterator[tuple[str, str]]:
        for end in replaced(old_end, *self.suffix, SUFFIX):
            for start in replaced(old_start, *self.prefix, PREFIX):
                yield start, end

    def _middles(self, middle: str) -> Iterator[tuple[int, str]]:
        old, new = self.inside
        if not old and not new:
            yield 0, middle
            return
        for place in range(len(old), len(middle) + 1):
            for changed in replaced(middle[:place], old, new, SUFFIX):
                yield place, changed + middle[place:]


class CufMorphology(StrictMorphology):
    """`changes` has each rule that affects spelling. One that only has irregular forms leaves other stems alone."""

    def __init__(
        self,
        changes: Mapping[str, Sequence[Change]],
        irregular: Sequence[IrregularForm],
        order: AffixOrder,
        limits: Limits,
    ) -> None:
        self._shapes = {rule: [_Shape(*map(_pattern, each)) for each in own] for rule, own in changes.items()}
        affixes = {rule: Affix(_end_of(shapes), ()) for rule, shapes in self._shapes.items()}
        super().__init__(affixes, irregular, order.most_affixes, limits)
        self.earlier = order.earlier
        undoings = [(rule, shape.reversed()) for rule, shapes in self._shapes.items() for shape in shapes]
        self._by_last_letter = {
            letter: [(rule, undoing) for rule, undoing in undoings if undoing.end[-1:] in (letter, "")]
            for letter in {"", *(undoing.end[-1:] for _rule, undoing in undoings)}
        }

    def _by_patterns(self, form: str, ends: Sequence[str], rules: Container[str]) -> Iterator[tuple[str, str]]:
        """In a word of several tokens, a rule changes the first if it has only prefixes, and otherwise the last."""
        for rule, undoing in self._by_last_letter.get(form[-1:], self._by_last_letter[""]):
            if rule in rules and self.affixes[rule].end in ends:
                for _rank, stem in undoing.respelt(form):
                    if stem:
                        yield rule, stem

    def inflect(self, rule: str, stem: str) -> list[str]:
        if irregular := self._by_stem.get((rule, stem)):
            return irregular
        results = [result for shape in self._shapes[rule] for result in shape.respelt(stem)]
        best = max((rank for rank, _form in results), default=None)
        return list(dict.fromkeys(form for rank, form in results if rank == best))


def _end_of(shapes: Sequence[_Shape]) -> str:
    has_prefix = any(any(shape.prefix) for shape in shapes)
    has_more = any(any(shape.suffix) or any(shape.inside) for shape in shapes)
    return PREFIX if has_prefix and not has_more else SUFFIX


def _pattern(replacement: Replacement) -> Pattern:
    return Pattern(_letters(replacement.old), _letters(replacement.new))


def _letters(written: Sequence[str | NamedLetters]) -> Letters:
    letters: list[str | LetterSet] = []
    for each in written:
        letters += key_of(each) if isinstance(each, str) else [LetterSet(each.name, key_of(each.letters))]
    return tuple(letters)
