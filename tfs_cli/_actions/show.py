"""`tfs show`. A name is tried as a type, a rule, a sort, an instance, and last as a type of several languages.

Words and phrase rules often have the name of a transfer rule or a sort, and are shown after that.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

import tfs
from tfs_base.suggestions import unknown
from tfs_cli._actions.signs import is_sign, show_sign, sign_statements
from tfs_cli._display import Display
from tfs_cli._inspection import TypeFacts, errors_at_definition, has_rules, is_named_term, sort_facts, type_facts
from tfs_cli._output import listed, say, write_cuf
from tfs_cli._session import Session
from tfs_cli._soundness import errors_of, require_sound_name, warn_of_errors
from tfs_cli._status import YES

if TYPE_CHECKING:
    from transfer import CompiledRule

_CHILDREN_LISTED = 30


def show_name(session: Session, grammar_name: str, name: str, path: str, display: Display, *, instance: bool) -> int:
    """With `instance`, a type of that name is passed over."""
    grammar = session.sound_part(grammar_name)
    require_sound_name(grammar, name, instance=instance)
    signs = [each for each in sign_statements(grammar) if each.name == name]
    if name in grammar.types and not instance:
        _show_type(grammar, name, path, display)
        if signs and display.format == "avm":
            say(f"there is also `{signs[0].kind} {name}`; see it with --instance")
    elif _show_definition(session, grammar_name, name, path, display) or signs:
        for statement in signs:
            show_sign(grammar, statement, display, path)
    else:
        qualified_names = _types_of_languages(grammar, name)
        if instance or not qualified_names:
            raise unknown("type, term or rule", name, [*grammar.types, *grammar.instances])
        for qualified in qualified_names:
            _show_type(grammar, qualified, path, display)
    display.close()
    return YES


def _show_definition(session: Session, grammar_name: str, name: str, path: str, display: Display) -> bool:
    """Show a transfer rule, a sort or an instance, if one has the name."""
    grammar = session.sound_part(grammar_name)
    if rules := _rules_named(session, grammar_name, name):
        from tfs_cli._actions.rules import show_rule

        for rule in rules:
            show_rule(rule, display, path)
    elif sort := sort_facts(grammar, name):
        say(f"sort {name}, {sort.location}")
        write_cuf("\n".join(sort.clauses))
    elif name in grammar and not is_sign(grammar, name):
        display.show(grammar.instance(name)[path])
    else:
        return False
    return True


def _rules_named(session: Session, grammar_name: str, name: str) -> list[CompiledRule]:
    """The compiled rules with a name, if there are any. A named term wins over a rule."""
    grammar = session.sound_part(grammar_name)
    if not has_rules(grammar) or is_named_term(grammar, name):
        return []
    import transfer
    from transfer.internal import engine_of

    try:
        rules = transfer.load(grammar) if errors_of(grammar) else session.transfer(grammar_name)
        return engine_of(rules).rules_named(name)
    except tfs.NotFoundError:
        return []
    except tfs.GrammarError as error:
        own_errors = errors_at_definition(grammar, name, error.diagnostics)
        if own_errors:
            raise tfs.GrammarError(own_errors) from None
        warn_of_errors(grammar_name, error.diagnostics, "its rules don't compile, and are shown as they are written")
        return []


def _types_of_languages(grammar: tfs.Grammar, name: str) -> list[str]:
    """`de:gift_rel` and `en:gift_rel` for `gift_rel`."""
    found = []
    for qualified in grammar.types:
        _language, _, bare = qualified.partition(":")
        if bare == name:
            found.append(qualified)
    return found


def _show_type(grammar: tfs.Grammar, name: str, path: str, display: Display) -> None:
    """A type's description and its structure. A CUF type has no constraint, so its description says it all."""
    is_described = display.format == "avm"
    if is_described:
        say(*_description(type_facts(grammar, name)))
    if not is_described or grammar.notation == "tdl" or path:
        display.show(grammar[name][path])


def _description(facts: TypeFacts) -> Iterator[str]:
    yield f"type {facts.name}"
    if facts.location:
        yield _row("source:", f"{facts.location}: {facts.location.note().excerpt.strip()}")
    else:
        yield _row("source:", "built in")
    yield _row("parents:", ", ".join(facts.parents) or "none")
    heading = "children:"
    for children in facts.children or [["none"]]:
        yield _row(heading, listed(children, _CHILDREN_LISTED))
        heading = ""
    if facts.features is not None:
        features = [f"{feature}: {value}" for feature, value in facts.features.items()]
        yield _row("features:", ", ".join(features) or "none")


def _row(heading: str, text: str) -> str:
    return f"  {heading:10}{text}"
