"""Loading rules of any kind. Only the engine that is needed is imported."""

from __future__ import annotations

from collections.abc import Sequence

import tfs
from cuf_parser.internal import GrammarFiles, grammar_file, read_grammar
from tfs.internal import Core, core_of
from tfs.internal.cuf import CufCore
from tfs_base.collector import no_collections
from tfs_base.files import StrPath
from tfs_base.limits import limits_or_default
from transfer._engine import Engine
from transfer._transfer import Transfer


@no_collections()
def load(
    path: StrPath | tfs.Grammar,
    *,
    reverse: bool = False,
    languages: tuple[str, str] | None = None,
    encoding: str | None = None,
    limits: tfs.Limits | None = None,
) -> Transfer:
    """Compile the rules of a `.cuf` or `.vit` file, an ACE configuration, a bundled grammar or a loaded one.

    Rules run from left to right unless `reverse` is set. `languages` picks a source and a target where a grammar
    has rules for several pairs. A loaded grammar keeps its own limits unless `limits` is given.
    """
    if isinstance(path, tfs.Grammar):
        core = core_of(path)
        if limits is not None:
            core = core.under(limits_or_default(limits))
    else:
        core = read_grammar(grammar_file(path), GrammarFiles(limits=limits, encoding=encoding))
    return Transfer(compile_engine(core, reverse=reverse, languages=languages))


def compile_engine(core: Core, *, reverse: bool = False, languages: tuple[str, str] | None = None) -> Engine:
    if isinstance(core, CufCore):
        return _native_engine(core, reverse, languages)
    if reverse or languages:
        raise tfs.UsageError("a LOGON grammar runs in one direction only")
    from tfs.internal.tdl import TdlCore
    from transfer._logon.engine import LogonEngine

    assert isinstance(core, TdlCore)
    if core.config and core.config.get("orth-path") and not core.has_rules:  # or each of its words would be an error
        hint = "to translate with it, give it as the source or the target, beside a transfer grammar"
        raise tfs.GrammarError(tfs.Diagnostic("this grammar has words, but no transfer rules", core.name, hint=hint))
    return LogonEngine(core)


def _native_engine(core: CufCore, reverse: bool, languages: tuple[str, str] | None) -> Engine:
    from transfer._native.engine import NativeEngine

    if languages and (isinstance(languages, str) or not isinstance(languages, Sequence) or len(languages) != 2):
        raise tfs.UsageError(f"languages takes a source and a target, not {languages!r}")
    pair = (languages[0], languages[1]) if languages else None
    engine = NativeEngine(core, reverse, pair)
    core.catch_up(lambda twin: NativeEngine(twin, reverse, pair))
    return engine


def loads(text: str, *, name: str = "<string>", reverse: bool = False, limits: tfs.Limits | None = None) -> Transfer:
    """The same for text. A `name` that ends in `.vit` picks that notation.

    >>> rules = loads(":- use(mrs).  hund_rel | dog_rel < relation.  :- link(HANDEL).  [hund_rel] <=> [dog_rel].")
    >>> next(rules.readings("[ RELS: < [ hund_rel LBL: h1 ] > ]")).encode()
    '[ RELS: < [ dog_rel LBL: h1 ] > ]'
    """
    core = read_grammar(name, GrammarFiles.of_text(text, name, limits))
    return load(core.grammar, reverse=reverse)
