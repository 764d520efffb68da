"""A reading as text. CUF and labelled terms are read back here, since their reader lies above `tfs.mrs`."""

from __future__ import annotations

import re
from collections.abc import Hashable

from delphin.mrs import MRS

import tfs
from hierarchies.internal import WORD, spell_name, unquote
from tfs.internal.cuf import CufCore
from tfs.internal.drawing import Figure, lay_out_figure, spell_view
from tfs.mrs.canonical import canonical, mrs_facts
from tfs.mrs.codecs import Item, encode, refusal
from tfs.mrs.inputs import semi_of
from transfer._engine import Engine
from transfer._inputs import item_as_mrs

_TYPE_NAME = re.compile(rf"""(?P<string>"(?:[^"\\]|\\.)*")|(?P<quoted>'(?:[^'\\]|\\.)*')|{WORD}""")
_NO_BRACKETS = str.maketrans("", "", "()")


def in_notation(mrs: MRS, notation: str, engine: Engine) -> str:
    """In any notation but CUF."""
    if notation == "indexedmrs":
        return encode(mrs, notation, semi_of(engine.core, engine.target_language))
    text = encode(mrs, notation)
    if notation == "labelled":
        try:
            back = item_as_mrs(Item(text, notation), engine.core.limits)
        except tfs.GrammarError as error:
            raise _unreadable(notation, error) from None
        if _labelled_form(back) != _labelled_form(mrs):
            raise refusal(notation, "these sorts and constants: they would read back as others")
    return text


def _labelled_form(mrs: MRS) -> Hashable:
    """Labelled terms change the letters of variables, and the brackets in a sort."""

    def colour(variable: str) -> Hashable:
        properties = mrs.variables[variable].items()
        return frozenset((name.upper(), value.lower().translate(_NO_BRACKETS)) for name, value in properties)

    return canonical(mrs_facts(mrs), colour)


def as_cuf(figure: Figure, mrs: MRS, engine: Engine) -> str:
    """In the target language's own names, as the rules read it in reverse. A TDL grammar reads no CUF."""
    if figure.structure.grammar.notation != "cuf":
        return tfs.render(figure, "cuf") + "."
    if mrs.icons:
        raise refusal("cuf", f"ICONS, such as {' '.join(mrs.icons[0])}")
    for hi, relation, lo in mrs.hcons:
        if relation != "qeq":
            raise refusal("cuf", f"the constraint {hi} {relation} {lo}")
    text = _term_in_language(figure, engine) + "."
    try:
        if engine.target_declares(mrs):
            return text
        back = engine.target_mrs(Item(text, "cuf"))
    except tfs.GrammarError as error:
        raise _unreadable("cuf", error) from None
    if engine.target_form(back) != engine.target_form(mrs):
        raise refusal("cuf", "this reading: the grammar's types would make something else of it")
    return text


def _term_in_language(figure: Figure, engine: Engine) -> str:
    """What is untranslated is of another language, and reads back only with that before its name: `'de:katze'`."""
    language, core = engine.target_language, engine.core
    if language is None or not isinstance(core, CufCore):
        return spell_view(lay_out_figure(figure, for_term=True).view, "cuf")

    def respelt(found: re.Match[str]) -> str:
        name = unquote(found[0]) if found["quoted"] else found[0]
        owner = core.settings.owners.get(name)
        if found["string"] or owner is None:
            return found[0]
        bare = name.removeprefix(f"{owner}:")
        return spell_name(bare if owner == language else f"{owner}:{bare}")

    views = [lay_out_figure(figure, bare=False, for_term=True).view]
    for view in views:  # which grows meanwhile
        view.type = _TYPE_NAME.sub(respelt, view.type)
        views += view.parts()
        if view.tail:
            views.append(view.tail)
    return spell_view(views[0], "cuf")


def _unreadable(notation: str, error: tfs.GrammarError) -> tfs.UsageError:
    return refusal(notation, f"this reading, which would not read back ({error.diagnostics[0].message})")
