"""What the name at a cursor stands for, as plain text for a fixed-width font."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import tfs
from cuf_parser.internal.editing import CufNames
from tfs.internal import Core
from tfs.internal.cuf import CufCore
from tfs.internal.drawing import Figure
from tfs.internal.tdl import TdlCore
from tfs_base.mentions import Word
from tfs_base.text import printable
from transfer._compiled_rule import figure_of
from transfer._editing.grammar import Found
from transfer._editing.navigation import Cursor, statement_span
from transfer._native.engine import NativeEngine

_WIDTH = 100
_MOST_LINES = 60  # of a drawing. A larger one is cut off at some depth
_DEPTHS = (None, 6, 4, 3, 2, 1)
_MOST_NAMES = 20
_MOST_PARTS = 5  # solutions, clauses or declarations


def description(cursor: Cursor) -> str:
    """Empty if there is nothing to say. Off any name, a rule or a sign at the cursor is drawn."""
    core = cursor.grammar.core
    word = cursor.word
    parts: list[str] = []
    try:
        if isinstance(core, TdlCore) and word:
            parts += _in_tdl(core, word)
        elif isinstance(core, CufCore):
            parts += _in_cuf(core, cursor)
    except tfs.Error as error:
        parts.append(str(error))
    return "\n".join(map(printable, "\n\n".join(filter(None, parts)).split("\n")))


def _drawn(value: tfs.FeatureStructure | Figure) -> str:
    for depth in _DEPTHS:
        drawing = tfs.render(value, "avm", width=_WIDTH, depth=depth)
        if drawing.count("\n") < _MOST_LINES:
            break
    return drawing


def _listed(heading: str, names: list[str]) -> str:
    """Lines end only after a comma, so a feature stays with its value."""
    more = [f"and {len(names) - _MOST_NAMES} more"] if len(names) > _MOST_NAMES else []
    first, *others = names[:_MOST_NAMES] + more or ["none"]
    lines = [f"  {heading:10}{first}"]
    for name in others:
        lines[-1] += ","
        if len(f"{lines[-1]} {name},") > _WIDTH:
            lines.append(" " * 11)
        lines[-1] += f" {name}"
    return "\n".join(lines)


def _type(core: Core, name: str) -> str:
    types = core.grammar.types
    lines = [
        f"type {name}",
        _listed("parents:", list(types.parents(name))),
        _listed("children:", list(types.children(name))),
    ]
    features = types.features(core.hierarchy.spell(name))
    lines.append(_listed("features:", [f"{feature}: {value}" for feature, value in features.items()]))
    return "\n".join(lines)


def _in_tdl(core: TdlCore, word: Word) -> Iterator[str]:
    name = word.name
    if word.namespace == "feature" and name in core.program.introducers:
        introducer = core.program.names[core.program.introducers[name]]
        yield f"feature {name}: {core.grammar.types.features(introducer)[name]}, introduced by {introducer}"
    elif word.namespace == "term" and name in core.grammar.types:
        yield _type(core, name)
        yield core.docstring(name)
        if (constraint := core.lookup(name)).features:
            yield _drawn(constraint)
    elif word.namespace == "term" and name in core.instances:
        yield f"instance {name}"
        yield core.docstring(name, instance=True)
        yield _drawn(core.instance(name))


def _in_cuf(core: CufCore, cursor: Cursor) -> Iterator[str]:
    word = cursor.word
    language = cursor.found.mention.language if cursor.found else None
    if word and word.namespace == "feature":
        yield from _as_written(cursor.defining())
    elif word and word.namespace == "term" and (names := _types_called(core, word.name, language)):
        yield from (_type(core, name) for name in names)
    elif word and word.namespace == "term" and (defining := cursor.defining()):
        yield from _named_term(core, word.name, language or defining[0].mention.language) or _as_written(defining)
    elif word and word.namespace == "rule":
        yield from _rule_or_sign(core, _with_earlier(cursor.defining()[:1], cursor))
    elif not word or (word.namespace == "term" and not cursor.found):  # a keyword, a bracket or an arrow
        around = [each for each in cursor.in_file() if each.mention.namespace == "rule" and _holds(each, cursor)]
        yield from _rule_or_sign(core, _with_earlier(around[:1], cursor))


def _with_earlier(headings: list[Found], cursor: Cursor) -> list[Found]:
    """Some headings, and then their namesakes in the last good version."""
    good = cursor.grammar.last_good
    earlier = []
    for mention, span, version in headings:
        if good and good is not version:
            namesakes = good.names.declarations(mention.name, "rule")
            earlier += [Found(each, span, good) for each in namesakes if each.kind == mention.kind]
    return headings + earlier


def _holds(found: Found, cursor: Cursor) -> bool:
    _path, start, end = statement_span(found)
    return start <= cursor.spot < end


def _types_called(core: CufCore, name: str, language: str | None) -> list[str]:
    """A language's own type or the shared one. Outside any language, that of each."""
    for full_name in (f"{language}:{name}", name):
        if full_name in core.grammar.types:
            return [full_name]
    return [full_name for full_name, owner in core.settings.owners.items() if full_name == f"{owner}:{name}"]


def _named_term(core: CufCore, name: str, language: str | None) -> list[str]:
    """Nothing for a sort that has arguments or several solutions."""
    with suppress(tfs.Error):
        return [f"term {name}", _drawn(core.term_in(core.hierarchy.spell(name), language))]
    return []


def _as_written(defining: list[Found]) -> Iterator[str]:
    texts = dict.fromkeys(each.mention.place.source.text[slice(*each.mention.statement)] for each in defining)
    lines = list(islice(texts, _MOST_PARTS))
    if len(texts) > _MOST_PARTS:
        lines.append(f"and {len(texts) - _MOST_PARTS} more")
    if lines:
        yield "\n".join(lines)


def _rule_or_sign(core: CufCore, headings: list[Found]) -> Iterator[str]:
    """It is compiled now, so it is drawn as it has just been typed. If that fails, as it was when it last didn't."""
    failure = None
    for mention, _span, version in headings:
        assert version.revision and isinstance(version.names, CufNames)
        for statement in version.names.statements_defining(mention)[:1]:
            try:
                yield from _drawings(version.revision.compiled_alone(statement, core), mention.name)
            except tfs.GrammarError as error:
                failure = failure or error
            else:
                return
    if failure:
        raise failure


def _drawings(core: CufCore, name: str) -> list[str]:
    parts = []
    for statement in core.signs:
        count = len(statement.solutions)
        parts.append(f"{statement.kind} {name}" + (f", {count} solutions" if count > 1 else ""))
        parts += [_drawn(core.sign_structure(sign)) for sign in statement.solutions[:_MOST_PARTS]]
    if core.has_rules:
        for rule in NativeEngine(core, False, None).find_rules(core.rules[0].name)[:_MOST_PARTS]:
            figure = figure_of(rule, brief=False)
            figure.title = f"{rule.name}: {rule.kind} rule"
            parts.append(_drawn(figure))
    return parts
