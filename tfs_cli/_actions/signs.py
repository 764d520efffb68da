"""A CUF grammar's words and phrase rules, for `tfs show` and `tfs rules`."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import tfs
from cuf_parser.internal import Subject
from tfs.internal import core_of
from tfs.internal.cuf import (
    Change,
    CufCore,
    Replacement,
    Sign,
    SignStatement,
    comments_above,
    sign_figure,
    waiting_sorts,
)
from tfs_base.text import columns, padded, printable
from tfs_cli._display import Display
from tfs_cli._output import say, write_json
from tfs_cli._request import Request, say_docstring, say_origins, show_those_with_path

_WIDEST_NAME = 32  # a longer one sticks out of its column
_KIND_WIDTH = len("lexical")


def sign_statements(grammar: tfs.Grammar) -> list[SignStatement]:
    core = core_of(grammar)
    return core.signs if isinstance(core, CufCore) else []


def is_sign(grammar: tfs.Grammar, name: str) -> bool:
    """Whether a name is a word's or a phrase rule's, and no term's or transfer rule's."""
    core = core_of(grammar)
    return isinstance(core, CufCore) and isinstance(core.named.get(name), SignStatement)


def signs_with(grammar: tfs.Grammar, predicate: str | None) -> list[SignStatement]:
    """All of them, or those that bring in a predicate."""
    if predicate is None or not sign_statements(grammar):
        return sign_statements(grammar)
    from tfs.chart.internal import finder_for  # a plain listing starts sooner without it

    found = {each.key for each in finder_for(core_of(grammar)).with_predicate(predicate)}
    return [statement for statement in sign_statements(grammar) if statement in found]


def list_signs(grammar: tfs.Grammar, statements: list[SignStatement], display: Display) -> None:
    name_width = min(_WIDEST_NAME, max((columns(each.name) for each in statements), default=0))
    for statement in statements:
        if display.format == "json":
            write_json(_data(statement))
        elif display.format == "text":
            name = padded(statement.name, name_width)
            say(printable(f"{name}  {statement.kind:{_KIND_WIDTH}}  {_summary(statement)}".rstrip()))
        else:
            _draw_sign(grammar, statement, Request("", display))


def show_sign(grammar: tfs.Grammar, statement: SignStatement, request: Request) -> None:
    _draw_sign(grammar, statement, request, comments_above([statement.location]))


def _draw_sign(grammar: tfs.Grammar, statement: SignStatement, request: Request, docstring: str = "") -> None:
    """Draw each solution, or what lies under a path in those that have it. An AVM has a title."""
    core = core_of(grammar)
    assert isinstance(core, CufCore)
    path, display, _every = request

    def draw(number: int, sign: Sign) -> None:
        nonlocal docstring
        structure = core.sign_structure(sign)
        figure = structure[path] if path else sign_figure(sign, structure)
        say_docstring(docstring, request)
        docstring = ""  # once is enough
        if display.format == "avm":
            which = f", solution {number} of {len(statement.solutions)}" if len(statement.solutions) > 1 else ""
            say(printable(f"{statement.kind} {statement.name}{which}  ({statement.location})"))
        display.show(figure)
        if display.format == "avm" and (notes := [*_affixes(statement), *_waiting(sign)]):
            say(*[printable(f"  {note}") for note in notes])
        if path:
            say_origins(grammar, Subject("instance", statement.name, sign=statement), structure, request)

    show_those_with_path([partial(draw, number, sign) for number, sign in enumerate(statement.solutions, 1)])


def _data(statement: SignStatement) -> dict[str, object]:
    """With the keys that a transfer rule has."""
    return {
        "name": statement.name,
        "kind": statement.kind,
        "source": str(statement.location),
        "summary": _summary(statement),
        "shaped_by": [],
        "notes": [],
        "details": [],
        "language": statement.language,
    }


def _summary(statement: SignStatement) -> str:
    facts = [*_affixes(statement)]
    for sign in statement.solutions:
        if sign.spelling:
            facts.append(f'"{" ".join(sign.spelling)}"')
        elif sign.pattern is not None:
            facts.append(f"matching {sign.pattern}")
        elif statement.kind == "rule":
            facts.append("1 daughter" if sign.arity == 1 else f"{sign.arity} daughters")
        facts += _waiting(sign)
    if len(statement.solutions) > 1:
        facts.append(f"{len(statement.solutions)} solutions")
    text = ", ".join(dict.fromkeys(facts))
    return f"({statement.language}) {text}" if statement.language else text


def _waiting(sign: Sign) -> Iterator[str]:
    if names := dict.fromkeys(sort.name for sort in waiting_sorts(sign.template)):
        yield f"solves {' and '.join(names)} once its daughters are there"


def _affixes(statement: SignStatement) -> Iterator[str]:
    if statement.changes:
        yield " ; ".join(map(_spelt_change, statement.changes))


def _spelt_change(change: Change) -> str:
    parts = [f"{name}({_spelt(part)})" for name, part in change._asdict().items() if any(part)]
    return " & ".join(parts) or 'suffix("", "")'


def _spelt(replacement: Replacement) -> str:
    sides = ["".join(each if isinstance(each, str) else f"<{each.name}>" for each in side) for side in replacement]
    return ", ".join(f'"{side}"' for side in sides)
