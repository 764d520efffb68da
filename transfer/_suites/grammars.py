"""The grammars that a suite names, each loaded once, and which of their rules have fired."""

from __future__ import annotations

import os
from collections.abc import Collection, Iterable

import tfs
from cuf_parser.internal import GrammarFiles, bundled, grammar_file, read_grammar
from tfs_base.files import beside
from transfer._compiled_rule import with_source
from transfer._load import load
from transfer._suites.format import Suite
from transfer._transfer import Transfer


class Grammars:
    def __init__(self, suite: Suite, suite_file: str, encoding: str | None, limits: tfs.Limits | None) -> None:
        self.suite = suite
        self.encoding = encoding
        self.limits = limits
        self.warnings: dict[tfs.Diagnostic, None] = {}
        self._fired: set[str] = set()  # of the transfer rules
        self._suite_file = suite_file
        self._loaded: dict[str, tfs.Grammar] = {}
        self._transfers: dict[bool, Transfer] = {}  # by `reverse`, in order of first use
        self.own = self.named(suite.grammar)

    def path(self, name: str) -> str:
        return beside(self._suite_file, name)

    def named(self, name: str | None) -> tfs.Grammar:
        """With no name, the suite's own. A file beside the suite wins over a bundled grammar of that name."""
        if name is None:
            return self.own
        path = self.path(name)
        if not os.path.isfile(path):
            path = grammar_file(bundled(name) or path)
        files = GrammarFiles(limits=self.limits, encoding=self.encoding)
        identity = files.identity(path)
        if identity not in self._loaded:
            self._loaded[identity] = read_grammar(path, files).grammar
        return self._loaded[identity]

    def transfer(self, *, reverse: bool) -> Transfer:
        if reverse not in self._transfers:
            self._transfers[reverse] = load(self.own, reverse=reverse)
        return self._transfers[reverse]

    def warn(self, warnings: Iterable[tfs.Diagnostic]) -> None:
        self.warnings.update(dict.fromkeys(warnings))

    def note_fired(self, transfer: Transfer, used: Iterable[str], dropped_by: Collection[str]) -> None:
        """`used` names the rules in some readings, and `dropped_by` cites those that dropped others."""
        self._fired.update(used)
        if dropped_by:
            self._fired.update(_cited_rules(transfer, dropped_by))

    def never_fired(self) -> list[str]:
        """The transfer rules of the directions that were used."""
        names = dict.fromkeys(rule.name for transfer in self._transfers.values() for rule in transfer.rules)
        return [name for name in names if name not in self._fired]


def _cited_rules(transfer: Transfer, citations: Iterable[str]) -> list[str]:
    """The names of the rules that `Readings.dropped_by` cites. A name may have spaces and brackets in it."""
    cited = {citation.removeprefix("reject ").partition(', "')[0] for citation in citations}  # LOGON's give a reason
    return [rule.name for rule in transfer.rules if with_source(rule.name, rule.source) in cited]
