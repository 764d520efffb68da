"""A grammar's REPP tokeniser. PyDelphin applies it; its files are read here, so that a fault has a place."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

import regex

from tfs.chart._tdl.patterns import Patterns
from tfs.chart._tdl.settings import ChartSettings
from tfs.chart._tokens import TaggedToken
from tfs.internal.tdl import ReppChecker, with_python_escapes
from tfs_base.errors import GrammarError, Location
from tfs_base.files import Files, beside
from tfs_base.limits import exceeded

# Importing PyDelphin's module changes the dialect of every later user of `regex`, and NLTK then fails to load.
_usual_dialect = regex.DEFAULT_VERSION
from delphin.repp import DEFAULT_TOKENIZER, REPP, REPPResult  # noqa: E402

regex.DEFAULT_VERSION = _usual_dialect

_PERL_SYNTAX = "(?V0)"  # in the other dialect, `[[` starts a set within a set
_GROWTH = 20  # rewriting may make a text so many times as long


class Tokeniser:
    """With no `preprocessor`, it splits at spaces."""

    def __init__(self, settings: ChartSettings, patterns: Patterns) -> None:
        self._files = settings.files
        self._repp = REPP()
        self._main = settings.file("preprocessor")
        if self._main is None:
            return
        modules = settings.several_files("preprocessor-modules")
        try:
            self._repp = _read(settings.files, self._main, modules, patterns)
            _guard_rules(self._repp)
        except GrammarError:
            raise
        except Exception as error:  # PyDelphin and `regex` raise many kinds, and none says where
            raise self._located(error, [self._main, *modules]) from None

    def _located(self, error: Exception, named: list[tuple[str, Location]]) -> GrammarError:
        checker = ReppChecker()
        faults = [fault for name, cited in named for fault in checker.check(self._files, name, cited)]
        (name, cited), *_modules = named
        return GrammarError([*faults, cited.error(f"the tokeniser {name} can't be used: {error}")])

    def tokens(self, text: str) -> list[TaggedToken]:
        pattern = self._repp.tokenize_pattern or DEFAULT_TOKENIZER
        found = self._repp.tokenize_result(self._rewritten(text), pattern).tokens
        return [TaggedToken(token.id, token.start, token.end, token.form, token.lnk.data) for token in found]

    def _rewritten(self, text: str) -> REPPResult:
        """A group of rules is repeated until it changes nothing, which may be never."""
        limits = self._files.limits
        for step in islice(self._repp.trace(text), limits.steps // _GROWTH):
            if isinstance(step, REPPResult):
                return step
            if len(step.output) > _GROWTH * (len(text) + _GROWTH):
                break
        assert self._main is not None
        raise exceeded(limits, "steps", f"a group of rules in {self._main[0]} rewrites this sentence without end")


class _GuardedRule:
    """Most rules don't match most sentences, and one search says so far sooner than PyDelphin's account of a step."""

    def __init__(self, rule: Any) -> None:
        self._rule = rule
        self._search = rule._re.search  # noqa: SLF001 - PyDelphin has compiled it, and offers no other way in

    def _apply(self, text: str, active: object, mask: object) -> Iterable[object]:
        return self._rule._apply(text, active, mask) if self._search(text) else ()  # noqa: SLF001


def _guard_rules(tokeniser: REPP) -> None:
    groups: list[Any] = [tokeniser]
    for group in groups:  # which grows meanwhile
        for position, operation in enumerate(group.operations):
            if hasattr(operation, "replacement"):
                group.operations[position] = _GuardedRule(operation)
            elif hasattr(operation, "operations") and operation not in groups:
                groups.append(operation)


def _read(files: Files, main: tuple[str, Location], active: list[tuple[str, Location]], patterns: Patterns) -> REPP:
    texts = {_module_name(name): "\n".join(_lines(files, name, cited, 0)) for name, cited in active}
    main_text = "\n".join(_lines(files, *main, 0))
    return patterns.compiled(_compiled, main_text, *texts.items())


def _compiled(main_text: str, *active: tuple[str, str]) -> REPP:
    """A module that is called but isn't among the `active` ones does nothing, and needn't exist."""
    texts = dict(active)
    called = re.findall(r"^>(?!\d+\s*$)(.*?)\s*$", "\n".join([main_text, *texts.values()]), re.M)
    modules = {name: REPP.from_string("") for name in (*called, *texts)}
    for name, text in texts.items():
        modules[name].operations += REPP.from_string(text, modules=modules).operations
    tokeniser: REPP = REPP.from_string(main_text, modules=modules, active=texts)
    return tokeniser


def _module_name(file: str) -> str:
    return os.path.splitext(os.path.basename(file))[0]


def _lines(files: Files, name: str, cited: Location, depth: int) -> Iterator[str]:
    """A file's lines with its includes in their places, and its expressions as the `regex` package reads them."""
    source = files.read(name, cited, depth)
    for line in re.finditer(r"^(?P<operator>[^\s;])(?P<operand>.*)", source.text, re.M):
        operator, operand = line.groups()
        if operator == "<":
            yield from _lines(files, beside(name, operand.strip()), Location(source, line.start()), depth + 1)
        elif operator in "!=:":
            pattern, tab, rest = operand.partition("\t") if operator == "!" else (operand, "", "")
            yield operator + _PERL_SYNTAX + with_python_escapes(pattern) + tab + rest
        else:
            yield line.group()
