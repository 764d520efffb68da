"""A translator's three stages, from one grammar or from three."""

from __future__ import annotations

import os
from typing import Literal

import tfs
from cuf_parser.internal import GrammarFiles, grammar_file, read_grammar
from tfs.chart import Generator, Parser
from tfs.internal import Core, core_of
from tfs.internal.cuf import CufCore
from tfs.internal.tdl import TdlCore
from tfs.mrs.logon import PlainVpm
from tfs_base.arguments import expect
from tfs_base.collector import no_collections
from tfs_base.files import Files, StrPath
from tfs_base.limits import limits_or_default
from transfer._load import load
from transfer._transfer import Transfer, engine_of
from transfer._translation.translator import Translator

Side = Literal["source", "target"]


@no_collections()
def translator(
    grammar: StrPath | tfs.Grammar | Transfer,
    *,
    reverse: bool = False,
    languages: tuple[str, str] | None = None,
    source: StrPath | tfs.Grammar | Parser | None = None,
    target: StrPath | tfs.Grammar | Generator | None = None,
    vpm: StrPath | None = None,
    encoding: str | None = None,
    limits: tfs.Limits | None = None,
) -> Translator:
    """A translator with the transfer rules of `grammar`, which also parses and generates unless others are named.

    `source` is the grammar that parses and `target` the one that generates, whichever way the rules run. Each grammar
    is a path, a bundled name or a loaded one. To choose a stage's roots or other settings, give the stage itself: a
    `Parser`, a `Transfer` or a `Generator`. `vpm` is a file that maps the properties of each reading before it is
    generated from. The other options are those of `transfer.load`.
    """
    expect("source", source, str | os.PathLike | tfs.Grammar | Parser | None, "a path, a Grammar or a Parser")
    expect("target", target, str | os.PathLike | tfs.Grammar | Generator | None, "a path, a Grammar or a Generator")
    expect("vpm", vpm, str | os.PathLike | None, "the path of a VPM")
    mapping = None if vpm is None else _read_vpm(os.fspath(vpm), Files(limits=limits, encoding=encoding))
    shelf = _Shelf(encoding, limits)
    if not isinstance(grammar, Transfer):
        rules = load(shelf.grammar(grammar), reverse=reverse, languages=languages)
    elif reverse or languages:
        raise tfs.UsageError("a Transfer has its direction already, so it takes no `reverse` or `languages`")
    else:
        rules = grammar
    if not isinstance(source, Parser):
        parsing = shelf.grammar(rules.grammar if source is None else source)
        source = Parser(parsing, language=language_of("source", rules, parsing))
    if not isinstance(target, Generator):
        generating = shelf.grammar(rules.grammar if target is None else target)
        target = Generator(generating, language=language_of("target", rules, generating))
    return Translator(source, rules, target, mapping, limits or rules.grammar.limits)


class _Shelf:
    """Loads each file once, however many stages name it."""

    def __init__(self, encoding: str | None, limits: tfs.Limits | None) -> None:
        self._encoding = encoding
        self._limits = limits
        self._loaded: dict[str, tfs.Grammar] = {}

    def grammar(self, given: StrPath | tfs.Grammar) -> tfs.Grammar:
        if isinstance(given, tfs.Grammar):
            return given if self._limits is None else core_of(given).under(limits_or_default(self._limits)).grammar
        name = grammar_file(given)
        files = GrammarFiles(limits=self._limits, encoding=self._encoding)
        identity = files.identity(name)
        if identity not in self._loaded:
            self._loaded[identity] = read_grammar(name, files).grammar
        return self._loaded[identity]


def language_of(side: Side, rules: Transfer, grammar: tfs.Grammar) -> str | None:
    """The language of a grammar that stands on one side of some rules. It is None if there is no choice."""
    core = core_of(grammar)
    if grammar == rules.grammar and not _has_words(core):
        task = "parses" if side == "source" else "generates"
        hint = f"name the grammar that {task} with --{side} or {side}="
        raise tfs.GrammarError(tfs.Diagnostic("this grammar has transfer rules, but no words", core.name, hint=hint))
    if not isinstance(core, CufCore):
        return None
    engine = engine_of(rules)
    language = engine.source_language if side == "source" else engine.target_language
    return language if grammar == rules.grammar or language in core.languages_with_signs else None


def _has_words(core: Core) -> bool:
    if isinstance(core, TdlCore):
        return bool(core.config and core.config.get("orth-path"))
    return isinstance(core, CufCore) and bool(core.signs)


def _read_vpm(name: str, files: Files) -> PlainVpm:
    vpm = PlainVpm(files.read(name))
    if vpm.is_empty:
        problem = "this VPM maps nothing from left to right, so it would drop every property"
        raise tfs.GrammarError(tfs.Diagnostic(problem, name))
    return vpm
