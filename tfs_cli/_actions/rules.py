"""`tfs rules`, and the drawing of one rule, which `tfs show` uses too."""

from __future__ import annotations

from tfs_base.text import columns
from tfs_cli._actions.signs import list_signs, sign_statements
from tfs_cli._display import Display
from tfs_cli._inspection import has_rules
from tfs_cli._output import say, write_json
from tfs_cli._session import Session
from tfs_cli._status import YES
from transfer import CompiledRule, Transfer
from transfer.internal import rule_captions, rule_title, structure_to_draw

_WIDEST_NAME = 32  # a longer one sticks out of its column
_KIND_WIDTH = len("nonterminal")


def list_rules(session: Session, grammar_name: str, reverse: bool, languages: str | None, display: Display) -> int:
    """The transfer rules of one direction, and then any words and phrase rules."""
    grammar = session.grammar(grammar_name)
    if has_rules(grammar) or reverse or languages or not sign_statements(grammar):
        _list_transfer_rules(session.transfer(grammar_name, reverse, languages), display)
    list_signs(grammar, display)
    if display.format not in ("json", "text"):
        display.close()
    return YES


def _list_transfer_rules(transfer: Transfer, display: Display) -> None:
    if display.format == "json":
        for rule in transfer.rules:
            write_json(_rule_data(rule))
    elif display.format == "text":
        _say_table(transfer.rules)
    else:
        for rule in transfer.rules:
            show_rule(rule, display)


def _rule_data(rule: CompiledRule) -> dict[str, object]:
    return {
        "name": rule.name,
        "kind": rule.kind,
        "source": rule.source,
        "summary": rule.summary,
        "shaped_by": rule.shaped_by,
        "notes": rule.notes,
    }


def _say_table(rules: list[CompiledRule]) -> None:
    """Each rule's name, kind and summary, with its captions under the summary."""
    name_width = min(_WIDEST_NAME, max((columns(rule.name) for rule in rules), default=0))
    indent = f"{'':{name_width}}  {'':{_KIND_WIDTH}}  "
    for rule in rules:
        name = rule.name + " " * (name_width - columns(rule.name))
        captions = [indent + caption for caption in rule_captions(rule)]
        say(f"{name}  {rule.kind:{_KIND_WIDTH}}  {rule.summary}", *captions)


def show_rule(rule: CompiledRule, display: Display, path: str = "") -> None:
    """Draw a rule, or what lies under a path in it. An AVM's title and captions are plain lines around it."""
    if display.format != "avm":
        display.show(rule.structure[path] if path else rule)
        return
    say(rule_title(rule))
    display.show(rule.structure[path] if path else structure_to_draw(rule, brief=display.brief))
    if captions := rule_captions(rule):
        say(*captions)
