"""The parsers, generators and translators that a suite's items ask for, each made once."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

import tfs
from tfs.chart import Generator, Parse, Parser, Realisation
from tfs.chart.internal import rule_names
from tfs_base.errors import Location
from transfer._suites.format import SuiteItem
from transfer._suites.grammars import Grammars
from transfer._translation.loading import language_of, translator
from transfer._translation.translator import Translator


class Side(NamedTuple):
    """One language of one grammar, with the roots that an item asks for."""

    grammar: tfs.Grammar
    language: str | None
    roots: tuple[str, ...]


class Charts:
    def __init__(self, grammars: Grammars) -> None:
        self.grammars = grammars
        self._parsers: dict[Side, Parser] = {}
        self._generators: dict[Side, Generator] = {}
        self._translators: dict[tuple[bool, Side, Side], Translator] = {}
        self._fired: dict[str | None, set[str]] = {}  # of the suite's own grammar, by language

    def source(self, item: SuiteItem) -> Side:
        """Where an item's sentence is parsed."""
        if item.is_translated:
            return self.sides(item)[0]
        return Side(self.grammars.named(self.grammars.suite.source), item.language, tuple(item.roots))

    def target(self, item: SuiteItem) -> Side:
        """Where an item's MRS is generated from."""
        return Side(self.grammars.named(self.grammars.suite.target), item.language, tuple(item.roots))

    def sides(self, item: SuiteItem, *, back: bool = False) -> tuple[Side, Side]:
        """Those of a translation. The suite names its grammars for the direction that its top sets."""
        suite = self.grammars.suite
        reverse = item.reverse != back
        rules = self.grammars.transfer(reverse=reverse)
        names = (suite.source, suite.target) if reverse == suite.reverse else (suite.target, suite.source)
        source, target = map(self.grammars.named, names)
        roots = tuple(item.roots)
        return (
            Side(source, language_of("source", rules, source), () if back else roots),
            Side(target, language_of("target", rules, target), roots if back else ()),
        )

    def parser(self, side: Side) -> Parser:
        if side not in self._parsers:
            self._parsers[side] = Parser(side.grammar, language=side.language, roots=side.roots or None)
            self.grammars.warn(self._parsers[side].warnings)
        return self._parsers[side]

    def generator(self, side: Side) -> Generator:
        if side not in self._generators:
            self._generators[side] = Generator(side.grammar, language=side.language, roots=side.roots or None)
            self.grammars.warn(self._generators[side].warnings)
        return self._generators[side]

    def translator(self, item: SuiteItem, *, back: bool = False) -> Translator:
        grammars = self.grammars
        reverse = item.reverse != back
        source, target = self.sides(item, back=back)
        key = (reverse, source, target)
        if key not in self._translators:
            vpm = grammars.suite.vpm
            if vpm is not None and reverse != grammars.suite.reverse:
                raise tfs.UsageError("the suite's vpm maps in one direction only")
            self._translators[key] = translator(
                grammars.transfer(reverse=reverse),
                source=self.parser(source),
                target=self.generator(target),
                vpm=None if vpm is None else grammars.path(vpm),
                encoding=grammars.encoding,
                limits=grammars.limits,
            )
            grammars.warn(self._translators[key].warnings)
        return self._translators[key]

    def note(self, side: Side, result: Parse | Realisation) -> None:
        """The rules in a result have fired."""
        if side.grammar != self.grammars.own:
            return
        fired = self._fired.setdefault(side.language, set())
        waiting = [result.derivation]
        while waiting:
            node = waiting.pop()
            if phrases := [daughter for daughter in node.daughters if hasattr(daughter, "entity")]:
                fired.add(node.entity)
                waiting += phrases

    def never_fired(self) -> list[str]:
        """A suite is about its own grammar, so the rules of a `source` or a `target` aren't listed."""
        stages: list[tuple[Side, Parser | Generator]] = [*self._parsers.items(), *self._generators.items()]
        names = [
            name
            for side, stage in stages
            if side.grammar == self.grammars.own
            for name in rule_names(stage)
            if name not in self._fired.get(side.language, ())
        ]
        return list(dict.fromkeys(names))


@contextmanager
def preparing(what: str, place: Location) -> Iterator[None]:
    """A stage that can't be made is a fault of the suite, at the item that asks for it."""
    try:
        yield
    except tfs.GrammarError:  # it has a place of its own
        raise
    except tfs.Error as error:
        raise tfs.GrammarError(place.error(f"this item can't be {what}: {error}")) from None
