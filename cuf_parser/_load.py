"""Text to `Grammar`, in four steps.

1. `_reading` parses the files, and follows their includes.
2. `_signature` turns axioms and feature declarations into formulas.
3. `hierarchies` looks for types that the formulas leave empty.
4. `_sorts`, `_rules` and `_signs` compile the definitions against the finished signature.

Each step goes on after a fault, so that one run reports them all. A large grammar without faults is then cached.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import NamedTuple, TypeVar

from cuf_parser._bundle import GrammarFiles, grammar_file
from cuf_parser._cuf import read_term
from cuf_parser._labelled import parse_labelled
from cuf_parser._reading import GrammarSyntax
from cuf_parser._rules import compile_rules
from cuf_parser._signature import SignatureBuilder
from cuf_parser._signs import compile_signs
from cuf_parser._sorts import compile_sorts
from hierarchies.internal import Signature, empty_types, separate_domains, spell_feature, spell_name
from tfs import Grammar
from tfs.internal.cuf import CufCore, GrammarCache, Settings
from tfs_base.arguments import expect
from tfs_base.collector import no_collections
from tfs_base.errors import Diagnostic, GrammarError, LimitError, UsageError, in_order
from tfs_base.files import Files, StrPath
from tfs_base.limits import Limits
from tfs_base.rows import without_echoes

T = TypeVar("T")

CACHED_FROM = 300  # statements; a smaller grammar loads in no time anyway

_UNKNOWN_NAME = r"unknown (?:type|feature|sort) (?P<name>.*)"


def load(path: StrPath, *, encoding: str | None = None, limits: Limits | None = None) -> Grammar:
    """Read a `.cuf` or `.vit` file, or a bundled grammar by its name. `encoding` is for files that name none."""
    return read_cuf(grammar_file(path), GrammarFiles(limits=limits, encoding=encoding)).grammar


def loads(text: str, *, name: str = "<string>", limits: Limits | None = None) -> Grammar:
    """Read a grammar from text. Includes are relative to `name`, and a name that ends in `.vit` picks that notation.

    >>> loads("head = noun | verb.").term("head & ~verb").type
    'noun'
    """
    return read_cuf(name, GrammarFiles.of_text(text, name, limits)).grammar


def signature(
    *,
    partitions: Mapping[str, Sequence[str]] | None = None,
    subtypes: Mapping[str, Sequence[str]] | None = None,
    constants: Mapping[str, Sequence[str | int]] | None = None,
    features: Mapping[str, Mapping[str, str]] | None = None,
    axioms: Sequence[str] = (),
    limits: Limits | None = None,
) -> Grammar:
    """A grammar from Python data. `partitions` are disjoint and exhaustive; `subtypes` may overlap; `axioms` are CUF.

    >>> g = signature(partitions={"head": ["noun", "verb"]}, constants={"case": ["nom", "acc"]},
    ...               features={"noun": {"CASE": "case"}})
    >>> g.term("head & CASE: ~nom")
    <FeatureStructure noun & CASE: acc>
    """
    lines = []
    for name, members in _entries("partitions", partitions):
        lines.append(f"{spell_name(name)} = {_joined(members, ' | ')}.")
    for name, members in _entries("subtypes", subtypes):
        lines.append(f"{_joined(members, ', ')} < {spell_name(name)}.")
    for name, values in _entries("constants", constants):
        lines.append(f"{spell_name(name)} = {{{_joined(values, ', ')}}}.")
    for name, ranges in _entries("features", features):
        for feature, value in _entries(f"the features of {name}", ranges):
            expect(f"the range of {feature}", value, str, "the name of a type")
            lines.append(f"{spell_name(name)} :: {spell_feature(feature)}: {spell_name(value)}.")
    for axiom in _members(axioms):
        expect("an axiom", axiom, str, "a string")
        lines.append(axiom.rstrip().removesuffix(".") + " .")
    return loads("\n".join(lines), name="<signature>", limits=limits)


def _entries(what: str, table: Mapping[str, T] | None) -> Iterable[tuple[str, T]]:
    if not table:
        return ()
    expect(what, table, Mapping, "a dict")
    for key in table:
        expect(f"a key of {what}", key, str, "a string")
    return table.items()


def _members(members: Sequence[T]) -> Sequence[T]:
    if isinstance(members, str):
        raise UsageError(f"expected a list of names, not the string {members!r}")
    expect("a group of names or axioms", members, Iterable, "a list")
    return members


def _joined(members: Sequence[str | int], separator: str) -> str:
    """Names and numbers as CUF spells them."""
    return separator.join(
        spell_name(member) if isinstance(member, str) else str(member) for member in _members(members)
    )


class LenientFiles(GrammarFiles):
    """From these, a grammar of any notation that has errors loads as its sound part."""

    lenient = True


@no_collections()
def read_cuf(name: str, files: Files) -> CufCore:
    """Load a grammar, or raise a `GrammarError` with all its faults. Lenient files give its sound part instead."""
    if restored := GrammarCache.restore(name, files, partial(new_core, name, files)):
        core, cache = restored
        core.cache = cache
        core.register()
        return core

    syntax = GrammarSyntax(name, files)
    types, of_statements, of_empty_types = build_signature(syntax)
    core = new_core(name, files, types, syntax.settings)
    errors = compile_definitions(core, syntax, of_statements + of_empty_types)
    if not errors:
        if len(syntax.statements) >= CACHED_FROM:
            core.cache = GrammarCache.store(core, core.FILLED_BY_LOADER)
        core.register()
        return core
    if files.lenient:
        from cuf_parser._sound_part import sound_part  # few grammars need it

        with suppress(LimitError):  # which the errors had hidden. They are the first thing to mend
            return sound_part(name, GrammarSyntax(name, files), read_cuf, in_order(errors), of_empty_types)
    raise GrammarError(without_echoes(errors))


def new_core(name: str, files: Files, types: Signature, settings: Settings) -> CufCore:
    return CufCore(name, types, settings, files, read_cuf, read_term, parse_labelled)


class BuiltSignature(NamedTuple):
    types: Signature
    errors_of_statements: list[Diagnostic]
    errors_of_empty_types: list[Diagnostic]


def build_signature(syntax: GrammarSyntax) -> BuiltSignature:
    """Steps 2 and 3. They complete the syntax's settings."""
    builder = SignatureBuilder(syntax)
    separate_domains(builder.axioms)
    of_empty_types = empty_types(builder.axioms)
    types = Signature(builder.axioms)
    syntax.settings.rule_features = [types.feature_ids[feature] for feature in builder.rule_features]
    return BuiltSignature(types, builder.errors, of_empty_types)


def compile_definitions(core: CufCore, syntax: GrammarSyntax, of_signature: list[Diagnostic]) -> list[Diagnostic]:
    """Step 4, but for the sorts if the core has them already. Returns the errors of all the steps."""
    errors = syntax.errors + of_signature
    # With a faulty signature only names are checked, since clashes would only echo its faults.
    names_only = bool(errors)
    sort_errors = [] if core.sorts else compile_sorts(core, syntax.statements, names_only=names_only)
    rule_errors = compile_rules(core, syntax.statements, names_only=names_only, sorts_are_sound=not sort_errors)
    sign_errors = compile_signs(core, syntax.statements, names_only=names_only, sorts_are_sound=not sort_errors)
    for error in sort_errors + rule_errors + sign_errors + _unknown_links(core):
        if not _echoes_unread_text(error, syntax):
            errors.append(error)
    return errors


def _unknown_links(core: CufCore) -> list[Diagnostic]:
    """An error for each feature of a `link` directive that the signature doesn't have."""
    known = core.hierarchy.feature_ids
    errors = []
    for _rules_before, feature, location in core.settings.links:
        if feature not in known:
            errors.append(location.error(f"unknown feature {feature}", hint=core.feature_names.hint(feature)))
    return errors


def _echoes_unread_text(error: Diagnostic, syntax: GrammarSyntax) -> bool:
    """Whether an error is about a name that may be unknown only because its declaration couldn't be read."""
    unknown = re.fullmatch(_UNKNOWN_NAME, error.message)
    if unknown is None:
        return False
    return syntax.missing_file or unknown["name"] in syntax.unread_words
