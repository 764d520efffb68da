"""`tfs show`. A name is tried as a type, a rule, a sort, an instance, and a type of several languages.

Words and phrase rules often have the name of a transfer rule or a sort, and are shown after that. A name that is none
of these may be a feature, a spelling or a predicate.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import tfs
from cuf_parser.internal import Subject
from tfs_base.suggestions import unknown
from tfs_cli._actions.finding import Search, no_feature, show_feature
from tfs_cli._actions.signs import is_sign, show_sign, sign_statements
from tfs_cli._actions.solve import list_solutions
from tfs_cli._facts import (
    SortFacts,
    TypeFacts,
    errors_at_definition,
    instance_docstring,
    is_named_term,
    is_predicate,
    sort_facts,
    sort_solutions,
    type_facts,
    type_structure,
    words_with_sort,
)
from tfs_cli._inspection import feature_names, has_rules
from tfs_cli._output import say, tell, the_rest, write_cuf
from tfs_cli._request import Request, say_docstring, say_origins, show_those_with_path
from tfs_cli._session import Session
from tfs_cli._soundness import errors_of, require_sound_name, warn_of_errors
from tfs_cli._status import YES

if TYPE_CHECKING:
    from transfer import CompiledRule

_CHILDREN_LISTED = 30
_ENTRIES_LISTED = 10
_SOLUTIONS_TRACED = 10


def show_name(session: Session, grammar_name: str, name: str, request: Request, kinds: Sequence[str]) -> int:
    """`kinds` are the flags that say what the name is: `instance`, `word`, `predicate` or `feature`."""
    if len(kinds) > 1:
        raise tfs.UsageError(f"{' and '.join(f'--{kind}' for kind in kinds)} can't go together")
    if not name.strip():
        raise tfs.UsageError("NAME is empty")
    if not kinds and name.startswith("@") and name not in session.sound_part(grammar_name):
        return list_solutions(session, grammar_name, name, None, request.path, request.display)
    if not kinds and name in session.values:
        request.display.show(session.values[name][request.path])
    elif not kinds or "instance" in kinds:
        _show_named(session, grammar_name, name, request, instance=bool(kinds))
    else:
        _show_found(session.sound_part(grammar_name), name, request, *kinds)
    request.display.close()
    return YES


def _show_named(session: Session, grammar_name: str, name: str, request: Request, *, instance: bool) -> None:
    """With `instance`, a type of that name is passed over."""
    grammar = session.sound_part(grammar_name)
    require_sound_name(grammar, name, instance=instance)
    signs = [each for each in sign_statements(grammar) if each.name == name]
    if name in grammar.types and not instance and not _leaves_path_to_namesake(grammar, name, request.path):
        _show_type(grammar, name, request)
        if signs and request.is_for_people:
            say(f"there is also `{signs[0].kind} {name}`; see it with --instance")
        if name.isupper() and request.is_for_people:  # TDL's types and features differ only in how they are written
            show_feature(grammar, name)
    elif (definitions := _definitions(session, grammar_name, name, request)) or signs:
        show_those_with_path([*definitions, *(partial(show_sign, grammar, each, request) for each in signs)])
    elif instance:
        raise unknown("type, term or rule", name, [*grammar.types, *grammar.instances])
    elif qualified_names := _types_of_languages(grammar, name):
        for qualified in qualified_names:
            _show_type(grammar, qualified, request)
    else:
        _show_anything(grammar, name, request)


def _leaves_path_to_namesake(grammar: tfs.Grammar, type_name: str, path: str) -> bool:
    """Whether a type lacks a path, but has the name of an entry or a rule."""
    if not path or type_name not in grammar.instances:
        return False
    try:
        return path not in type_structure(grammar, type_name, path)
    except tfs.NotFoundError:
        return True


# Features, spellings and predicates


def _show_found(grammar: tfs.Grammar, name: str, request: Request, kind: str) -> None:
    if kind == "feature":
        if request.path or not request.is_for_people:
            raise tfs.UsageError("a feature has no structure, so --feature can't go with --to or --path")
        if not show_feature(grammar, name):
            raise no_feature(grammar, name)
        return
    search = Search(grammar, request)
    if kind == "word" and not search.show_word(name, generic=True):
        raise search.no_word(name)
    if kind == "predicate" and not search.show_predicate(name):
        raise search.no_predicate(name)


def _show_anything(grammar: tfs.Grammar, name: str, request: Request) -> None:
    """A program gets no such guesses."""
    known = [*grammar.types, *grammar.instances]
    if request.is_for_people:
        is_found = show_feature(grammar, name)
        if is_found and name.isupper():
            return
        with suppress(tfs.GrammarError):  # the grammar doesn't say where its spellings are, as `--word` would tell
            search = Search(grammar, request)
            is_found |= search.show_word(name)
            is_found |= search.show_predicate(name)
            known += () if is_found else search.known_names()
        if is_found:
            return
    if "&" in name:
        grammar.types.parents(name)  # which says why it is no type
    if re.fullmatch(r"glbtype\d+", name, re.IGNORECASE):
        hint = "a GLB type is called by its parents here, as in `a & b`, and `tfs types --glbs` lists them"
        raise tfs.NotFoundError(f"there is no type {name}; {hint}")
    raise unknown("type, term or rule", name, [*known, *feature_names(grammar)])


# Rules, sorts and instances


def _definitions(session: Session, grammar_name: str, name: str, request: Request) -> list[Callable[[], None]]:
    """What shows each transfer rule, or else the sort or the instance, that has the name."""
    grammar = session.sound_part(grammar_name)
    if rules := _rules_named(session, grammar_name, name):
        return [partial(_show_rule, grammar, rule, request, is_first=rule is rules[0]) for rule in rules]
    if sort := sort_facts(grammar, name, or_disjunctive=request.is_for_people):
        return [partial(_show_sort, grammar, name, sort, request)]
    if name in grammar and not is_sign(grammar, name):
        return [partial(_show_instance, grammar, name, request)]
    return []


def _show_rule(grammar: tfs.Grammar, rule: CompiledRule, request: Request, *, is_first: bool) -> None:
    from tfs_cli._actions.rules import show_rule
    from transfer.internal import overrides_of, rule_title

    path = request.path
    subject = Subject("rule", rule.name, rule.source, rule.shaped_by)
    overrides = overrides_of(rule) if request.is_for_people and path.upper().lstrip(". ").startswith("OUTPUT") else None
    written = None if overrides is None else overrides.get(path)
    part = rule.structure[path] if written is None else rule.structure.get(path)  # only the first may raise
    if is_first:
        say_docstring(instance_docstring(grammar, rule.name), request)
    if part is not None:
        show_rule(rule, request.display, path)
        say_origins(grammar, subject, rule.structure, request)
    if overrides is not None and written is not None and not (part and written.subsumes(part)):
        say("and afterwards the rule writes over that:" if part else f"{rule_title(rule)}, writes after the match:")
        request.display.show(written)
        say_origins(grammar, subject, overrides, request)


def _show_sort(grammar: tfs.Grammar, name: str, sort: SortFacts, request: Request) -> None:
    if request.path and is_named_term(grammar, name):
        solutions = sort_solutions(grammar, name, _SOLUTIONS_TRACED + 1)
        numbered = enumerate(solutions[:_SOLUTIONS_TRACED], 1)
        show_those_with_path([partial(_show_solution, grammar, name, *each, request) for each in numbered])
        if len(solutions) > _SOLUTIONS_TRACED:
            tell(f"stopped after {_SOLUTIONS_TRACED} solutions; tfs solve gives more")
        return
    say_docstring(instance_docstring(grammar, name), request)
    say(f"sort {name}, {sort.location}")
    write_cuf("\n".join(sort.clauses))
    _say_words_with(grammar, name, request)
    if request.path:
        tell(f"note: {name} takes arguments, so it has no path; give it some in `tfs solve --path`")


def _show_solution(
    grammar: tfs.Grammar, name: str, number: int, solution: tfs.FeatureStructure, request: Request
) -> None:
    part = solution[request.path]
    if request.is_for_people:
        say(f"sort {name}, solution {number}")
    request.display.show(part)
    say_origins(grammar, Subject("instance", name), solution, request)


def _show_instance(grammar: tfs.Grammar, name: str, request: Request) -> None:
    structure = grammar.instance(name)
    part = structure[request.path]
    say_docstring(instance_docstring(grammar, name), request)
    request.display.show(part)
    say_origins(grammar, Subject("instance", name), structure, request)
    _say_words_with(grammar, name, request)


def _say_words_with(grammar: tfs.Grammar, sort_name: str, request: Request) -> None:
    if request.is_for_people and not request.path and (words := words_with_sort(grammar, sort_name)):
        say(_row("entries:", _listed(words, _ENTRIES_LISTED, request)))


def _rules_named(session: Session, grammar_name: str, name: str) -> list[CompiledRule]:
    """The compiled rules with a name, if there are any. A named term wins over a rule."""
    grammar = session.sound_part(grammar_name)
    if not has_rules(grammar) or is_named_term(grammar, name):
        return []
    import transfer
    from transfer.internal import engine_of

    try:
        rules = transfer.load(grammar) if errors_of(grammar) else session.transfer(grammar_name)
        return engine_of(rules).find_rules(name)
    except tfs.GrammarError as error:
        own_errors = errors_at_definition(grammar, name, error.diagnostics)
        if own_errors:
            raise tfs.GrammarError(own_errors) from None
        warn_of_errors(grammar_name, error.diagnostics, "its rules don't compile, and are shown as they are written")
        return []


# Types


def _types_of_languages(grammar: tfs.Grammar, name: str) -> list[str]:
    """`de:gift_rel` and `en:gift_rel` for `gift_rel`."""
    found = []
    for qualified in grammar.types:
        _language, _, bare = qualified.partition(":")
        if bare == name:
            found.append(qualified)
    return found


def _show_type(grammar: tfs.Grammar, name: str, request: Request) -> None:
    """A type's description and its structure. A CUF type has no constraint, so its description says it all."""
    if not request.is_for_people:
        structure = type_structure(grammar, name, request.path) if request.path else grammar[name]
        request.display.show(structure[request.path])
        return
    say(*_description(type_facts(grammar, name), request))
    if grammar.notation == "tdl" or request.path:
        structure = type_structure(grammar, name, request.path)
        request.display.show(structure[request.path])
        say_origins(grammar, Subject("type", name), structure, request)
    if is_predicate(grammar, name):
        Search(grammar, request).show_predicate(name)


def _description(facts: TypeFacts, request: Request) -> Iterator[str]:
    yield f"type {facts.name}"
    if facts.location:
        yield _row("source:", f"{facts.location}: {facts.location.note().excerpt.strip()}")
    else:
        yield _row("source:", "none: it is the GLB of its parents" if facts.is_glb else "built in")
    yield from _rows("about:", facts.docstring.splitlines())
    yield _row("parents:", ", ".join(facts.parents) or "none")
    yield from _rows("children:", [_listed(each, _CHILDREN_LISTED, request) for each in facts.children] or ["none"])
    if facts.features is not None:
        features = [f"{feature}: {value}" for feature, value in facts.features.items()]
        yield _row("features:", ", ".join(features) or "none")
    if facts.entries:
        yield _row("entries:", _listed(facts.entries, _ENTRIES_LISTED, request))
    if facts.other_instances:
        yield _row("others:" if facts.entries else "used by:", _listed(facts.other_instances, _ENTRIES_LISTED, request))


def _listed(names: Sequence[str], most: int, request: Request) -> str:
    if request.every or len(names) <= most:
        return ", ".join(names)
    return ", ".join([*names[:most], the_rest(len(names) - most)])


def _rows(heading: str, lines: Sequence[str]) -> list[str]:
    return [_row("" if number else heading, line).rstrip() for number, line in enumerate(lines)]


def _row(heading: str, text: str) -> str:
    return f"  {heading:10}{text}"
