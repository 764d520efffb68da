"""What users hand in, in any notation: PyDelphin's MRS, a structure, or text."""

from __future__ import annotations

from delphin.mrs import MRS

from tfs import FeatureStructure
from tfs.internal import Core
from tfs.internal.cuf import CufCore, LabelledReader
from tfs.mrs.codecs import Item, SemIFiles, check_readable, decode, validate
from tfs.mrs.cuf.conversion import from_mrs
from tfs.mrs.cuf.semantics import Semantics
from tfs.mrs.cuf.structures import from_structure, from_term
from tfs.mrs.cuf.vocabulary import Unreadable, Vocabulary
from tfs.mrs.forms import Input
from tfs.mrs.items import one_item
from tfs.mrs.labelled import labelled_mrs
from tfs_base.errors import Diagnostic, GrammarError, UsageError
from tfs_base.limits import Limits, exceeded

__all__ = ["Input", "checked_input", "decoded", "read_semantics", "semi_of"]


def checked_input(value: Input | str, default_notation: str, limits: Limits) -> Input:
    """An input that is fit to be read. Text becomes an item."""
    if isinstance(value, str):
        value = one_item(value, default_notation, limits)
    if isinstance(value, Item):
        check_readable(value)
    elif isinstance(value, MRS):
        validate(value, lambda message, _word: GrammarError(Diagnostic(message, "<input>")))
    elif not isinstance(value, FeatureStructure):
        raise UsageError(f"an input is an MRS, a structure or text, not {type(value).__name__}")
    return value


def semi_of(core: Core, language: str | None) -> SemIFiles | None:
    """A language's own SEM-I, after any that all languages share."""
    if not isinstance(core, CufCore):
        return None
    by_language = core.settings.semi_files
    if language is None:
        return SemIFiles(core.files, tuple(name for names in by_language.values() for name in names))
    return SemIFiles(core.files, (*by_language.get(None, ()), *by_language.get(language, ())))


def decoded(item: Item, limits: Limits, read_labelled: LabelledReader, semi: SemIFiles | None = None) -> MRS:
    """An item in any notation that needs no grammar, which is any but CUF. Indexed MRS needs a SEM-I."""
    if item.notation == "labelled":
        return labelled_mrs(read_labelled(item.start, limits), item.start)
    return decode(item, semi)


def read_semantics(value: Input, vocabulary: Vocabulary) -> Semantics:
    """An input in the terms of one language of a CUF grammar."""
    limits = vocabulary.core.limits
    try:
        if isinstance(value, FeatureStructure):
            semantics = from_structure(value, vocabulary)
        elif not isinstance(value, Item):
            semantics = from_mrs(value, vocabulary)
        elif value.notation == "cuf":
            semantics = from_term(value.start, vocabulary)
        else:
            semi = semi_of(vocabulary.core, vocabulary.language) if value.notation == "indexedmrs" else None
            semantics = from_mrs(decoded(value, limits, vocabulary.core.labelled_reader, semi), vocabulary)
    except Unreadable as error:
        if isinstance(value, Item):
            raise value.error(error.message, error.word, error.hint) from None
        raise GrammarError(Diagnostic(error.message, "<input>", hint=error.hint)) from None
    if len(semantics.relations) > limits.relations:
        raise exceeded(limits, "relations", "the input has too many relations")
    return semantics
