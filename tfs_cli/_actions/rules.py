"""`tfs rules`, and the drawing of one rule, which `tfs show` uses too."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from functools import partial
from typing import TYPE_CHECKING

import tfs
from tfs.internal import core_of
from tfs_base.text import columns, padded
from tfs_cli._actions.finding import predicate_hint, table_of
from tfs_cli._actions.signs import list_signs, sign_statements, signs_with
from tfs_cli._display import Display
from tfs_cli._inspection import has_rules
from tfs_cli._output import is_terminal, say, the_rest, write_json
from tfs_cli._session import Session
from tfs_cli._status import YES
from transfer import CompiledRule
from transfer.internal import ListedRule, engine_of, figure_of, rule_captions, rule_title

if TYPE_CHECKING:
    from tfs.chart.internal import Finder, Found

_LISTED = 30
_WIDEST_NAME = 32  # a longer one sticks out of its column
_KIND_WIDTH = len("nonterminal")


def list_rules(
    session: Session,
    grammar_name: str,
    reverse: bool,
    languages: str | None,
    predicate: str | None,
    display: Display,
    *,
    every: bool,
) -> int:
    """The transfer rules of one direction, and then any words and phrase rules. A terminal gets only the first."""
    if predicate is not None and not predicate.strip():
        raise tfs.UsageError("--predicate is empty")
    grammar = session.grammar(grammar_name)
    is_cut = not every and display.format in ("text", "avm") and is_terminal(sys.stdout)
    if grammar.notation == "tdl" and not (has_rules(grammar) or reverse or languages):
        from tfs.chart.internal import finder_for  # transfer rules are listed sooner without it

        finder = finder_for(core_of(grammar))
        if finder.rules():
            _list_tdl_rules(finder, predicate, display, is_cut=is_cut)
            return YES
    rules: list[ListedRule] = []
    known_predicates: Callable[[], Iterable[str]] = partial(iter, grammar.types)
    if has_rules(grammar) or reverse or languages or not sign_statements(grammar):
        engine = engine_of(session.transfer(grammar_name, reverse, languages))
        rules, known_predicates = engine.listing(predicate), engine.predicates
    signs = signs_with(grammar, predicate)
    if predicate is not None and not rules and not signs:
        raise _no_rule(predicate, known_predicates())
    most = _LISTED if is_cut else len(rules) + len(signs)
    _list_transfer_rules(rules[:most], display)
    _say_rest(len(rules) - most)
    list_signs(grammar, signs[:most], display)
    _say_rest(len(signs) - most)
    if display.format not in ("json", "text"):
        display.close()
    return YES


def _no_rule(predicate: str, known: Iterable[str]) -> tfs.NotFoundError:
    message = f"there is no rule with the predicate {predicate}"
    hint = predicate_hint(predicate, known)
    return tfs.NotFoundError(f"{message}; {hint}" if hint else message)


def _list_tdl_rules(finder: Finder, predicate: str | None, display: Display, *, is_cut: bool) -> None:
    """Those of a grammar that parses. Its entries are too many, but a predicate's follow that predicate's rules."""
    found = finder.rules()
    if predicate is not None:
        found = sorted(finder.with_predicate(predicate), key=lambda each: each.kind != "rule")
        if not found:
            raise _no_rule(predicate, finder.predicates())
    shown = found[:_LISTED] if is_cut else found
    if display.format == "text":
        say(*table_of(shown))
    elif display.format == "json":
        for each in shown:
            write_json(_instance_data(each))
    else:
        for each in shown:
            if display.format == "avm":
                say(f"{each.name}  ({each.locate()})")
            display.show(*each.structures())
        display.close()
    _say_rest(len(found) - len(shown))


def _instance_data(found: Found) -> dict[str, object]:
    """With the keys that a transfer rule has."""
    return {
        "name": found.name,
        "kind": "rule" if found.kind == "rule" else "word",
        "source": str(found.locate()),
        "summary": ", ".join(filter(None, found.describe())),
        "shaped_by": [],
        "notes": [],
        "details": [],
    }


def _say_rest(count: int) -> None:
    if count > 0:
        say(f"{the_rest(count)}, and --predicate picks among them")


def _list_transfer_rules(rules: list[ListedRule], display: Display) -> None:
    if display.format == "json":
        for listed in rules:
            write_json(_rule_data(listed))
    elif display.format == "text":
        _say_table(rules)
    else:
        for listed in rules:
            show_rule(listed.rule(), display)


def _rule_data(listed: ListedRule) -> dict[str, object]:
    rule = listed.rule()
    return {
        "name": rule.name,
        "kind": rule.kind,
        "source": rule.source,
        "summary": rule.summary,
        "shaped_by": rule.shaped_by,
        "notes": rule.notes,
        "details": listed.details(rule),
    }


def _say_table(listing: list[ListedRule]) -> None:
    """Each rule's name, kind and summary, with its details under the summary."""
    rules = [listed.rule() for listed in listing]
    name_width = min(_WIDEST_NAME, max((columns(rule.name) for rule in rules), default=0))
    indent = f"{'':{name_width}}  {'':{_KIND_WIDTH}}  "
    for rule, listed in zip(rules, listing, strict=True):
        captions = [indent + caption for caption in listed.details(rule)]
        say(f"{padded(rule.name, name_width)}  {rule.kind:{_KIND_WIDTH}}  {rule.summary}", *captions)


def show_rule(rule: CompiledRule, display: Display, path: str = "") -> None:
    """Draw a rule, or what lies under a path in it. An AVM of that has the rule's title and captions around it."""
    if not path:
        display.show(figure_of(rule, brief=display.brief))
    elif display.format == "avm":
        part = rule.structure[path]
        say(rule_title(rule))
        display.show(part)
        if captions := rule_captions(rule):
            say(*captions)
    else:
        display.show(rule.structure[path])
