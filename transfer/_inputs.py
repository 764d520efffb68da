"""Any input as PyDelphin's MRS, with or without a grammar."""

from __future__ import annotations

from contextlib import suppress

from delphin.mrs import MRS

import tfs
from cuf_parser.internal import parse_labelled
from tfs.internal import Core, core_of
from tfs.internal.cuf import CufCore
from tfs.mrs.codecs import Item, SemIFiles, check_readable
from tfs.mrs.cuf.conversion import to_mrs
from tfs.mrs.cuf.vocabulary import Vocabulary
from tfs.mrs.inputs import Input, decoded, read_semantics, semi_of
from tfs.mrs.items import one_item
from tfs_base.errors import GrammarError, UsageError
from tfs_base.limits import Limits


def item_as_mrs(item: Item, limits: Limits, semi: SemIFiles | None = None) -> MRS:
    """An item in any notation but CUF."""
    return decoded(item, limits, parse_labelled, semi)


def as_mrs(value: Input | str, limits: Limits, grammar: tfs.Grammar | None = None) -> MRS:
    """Any input as an MRS. Text in CUF needs its grammar."""
    if isinstance(value, MRS):
        return value
    if isinstance(value, tfs.FeatureStructure):
        return _through_grammar(value, value.grammar)
    if isinstance(value, str):
        value = one_item(value, "cuf" if grammar else "simplemrs", limits)
    if not isinstance(value, Item):
        raise UsageError(f"expected an MRS, a structure or text, not {type(value).__name__}")
    check_readable(value)
    if value.notation == "cuf":
        return _through_grammar(value, grammar)
    return item_as_mrs(value, limits, None if grammar is None else _source_semi(core_of(grammar)))


def _source_semi(core: Core) -> SemIFiles | None:
    """That of the grammar's first source language."""
    if isinstance(core, CufCore) and core.settings.pairs:
        source, _target = core.settings.pairs[0]
        return semi_of(core, source)
    return semi_of(core, None)


def _through_grammar(value: Item | tfs.FeatureStructure, grammar: tfs.Grammar | None) -> MRS:
    """Text is read in the grammar's first source language if it can be, and otherwise with every name qualified."""
    core = None if grammar is None else core_of(grammar)
    if not isinstance(core, CufCore):
        raise UsageError("an input in CUF needs its CUF grammar")

    def read_in(language: str | None) -> MRS:
        vocabulary = Vocabulary(core, language)
        return to_mrs(read_semantics(value, vocabulary), vocabulary)

    if isinstance(value, Item) and core.settings.pairs:
        source, _target = core.settings.pairs[0]
        with suppress(GrammarError):
            return read_in(source)
    return read_in(None)
