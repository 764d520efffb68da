"""The commands and what they take. Each hands over to its module in `_actions`, which is imported only then.

They are declared with Click itself: Typer imports pydantic, which alone takes longer than the rest of `tfs unify`.
A command's docstring is its help.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Sequence
from functools import wraps

import click
from click import argument, option

import tfs
from tfs.internal import KERNEL_DESCRIPTION
from tfs_cli._display import Display
from tfs_cli._options import (
    ALL,
    ASK,
    CONTROL,
    DEPTH,
    DIRECTION,
    DOCUMENT,
    DRAWING,
    EMPTY_WORDS,
    ENCODING,
    FILE,
    FROM,
    GRAMMAR,
    HIDE,
    LANGUAGE,
    LIMIT,
    PARSE,
    PATH,
    ROOTS,
    SENTENCES,
    STRUCTURE_FORMAT,
    TREE_DRAWING,
    WHOLE_LISTS,
    WORKERS,
    Parameter,
    count_option,
    format_option,
    roots_option,
)
from tfs_cli._output import say
from tfs_cli._phrases import LastParse
from tfs_cli._session import Session
from tfs_cli._status import INTERRUPTED


def _show_version(context: click.Context, _parameter: click.Parameter, wanted: bool) -> None:
    if wanted:
        say(f"tfs {tfs.__version__} ({KERNEL_DESCRIPTION})")
        context.exit()


@click.group(
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    epilog="GRAMMAR is a .cuf, .vit or .tdl file, an ACE config, or a bundled name (verbmobil). FILE may be - or left "
    "out for standard input. Exit status: 0 yes, 1 a clean no, 2 bad input or usage.",
)
@option(
    "--version", is_flag=True, is_eager=True, expose_value=False, callback=_show_version, help="Show which kernel runs."
)
@ENCODING
@LIMIT
@click.pass_context
def app(context: click.Context, encoding: str | None, limit: Sequence[str]) -> None:
    """Typed feature structures: unify them, draw them, transfer MRSs, and parse, generate and translate."""
    context.ensure_object(Session).configure(encoding, limit)


def command(*parameters: Parameter) -> Callable[[Callable[..., int]], click.Command]:
    """Declare a command, which takes `--encoding` and `--limit` too.

    Its function gets the session and then the value of each parameter, and returns the exit status.
    """

    def declare(function: Callable[..., int]) -> click.Command:
        @wraps(function)
        def run(encoding: str | None, limit: Sequence[str], **values: object) -> None:
            try:
                session: Session = click.get_current_context().obj
                session.configure(encoding, limit)
                sys.exit(function(session, **values))
            except KeyboardInterrupt:  # Click would make it a clean no
                sys.exit(INTERRUPTED)

        declared: Callable[..., None] = run
        for parameter in reversed([*parameters, ENCODING, LIMIT]):
            declared = parameter(declared)
        return app.command()(declared)

    return declare


def _display(
    to: str, depth: int | None = None, hide: Sequence[str] = (), document: bool = False, *, brief: bool = False
) -> Display:
    hidden = tuple(name for names in hide for name in names.split(","))
    return Display(to.lower(), depth, hidden, document, brief=brief)


def _wanted(count: int | None, every: bool) -> int | None:
    """How many results `-n` and `--all` ask for. None is all."""
    return 1 if count is None and not every else count


def _parse_first(session: Session, sentence: str | None, language: str | None) -> None:
    if sentence is not None:
        session.note_parse(LastParse(sentence, language))
    elif language is not None:
        raise tfs.UsageError("--language is that of a sentence, so it goes with --parse")


# Structures and types


@command(GRAMMAR, argument("terms", nargs=-1, required=True, metavar="TERM..."), *PARSE, PATH, *DRAWING)
def unify(
    session: Session,
    grammar: str,
    terms: Sequence[str],
    sentence: str | None,
    language: str | None,
    path: str,
    to: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
) -> int:
    """Unify terms: the result, or every clash and the axioms behind it."""
    from tfs_cli._actions.unify import unify_terms

    _parse_first(session, sentence, language)
    return unify_terms(session, grammar, terms, path, _display(to, depth, hide, document, brief=brief))


@command(GRAMMAR, argument("a"), argument("b"), STRUCTURE_FORMAT, DEPTH, HIDE)
def compare(session: Session, grammar: str, a: str, b: str, to: str, depth: int | None, hide: Sequence[str]) -> int:
    """Compare two terms, two MRSs, or two files of MRSs."""
    from tfs_cli._actions.compare import compare_arguments

    return compare_arguments(session, grammar, a, b, _display(to, depth, hide))


@command(GRAMMAR, argument("term"), *PARSE, count_option(20, "solutions (20)"), ALL, PATH, *DRAWING)
def solve(
    session: Session,
    grammar: str,
    term: str,
    sentence: str | None,
    language: str | None,
    count: int,
    every: bool,
    path: str,
    to: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
) -> int:
    """List the solutions of a query."""
    from tfs_cli._actions.solve import list_solutions

    _parse_first(session, sentence, language)
    return list_solutions(
        session, grammar, term, None if every else count, path, _display(to, depth, hide, document, brief=brief)
    )


@command(
    GRAMMAR,
    argument("name"),
    *PARSE,
    option("--path", default="", metavar="A.B", help="Show what lies under this path, and which lines put it there."),
    option("--instance", is_flag=True, help="Not the type of that name."),
    option("--word", is_flag=True, help="NAME is a spelling: list the entries that it is a form of."),
    option("--predicate", is_flag=True, help="NAME is a predicate: list the entries and phrase rules that have it."),
    option("--feature", is_flag=True, help="NAME is a feature: show the type that introduces it."),
    WHOLE_LISTS,
    *DRAWING,
)
def show(
    session: Session,
    grammar: str,
    name: str,
    sentence: str | None,
    language: str | None,
    path: str,
    instance: bool,
    word: bool,
    predicate: bool,
    feature: bool,
    every: bool,
    to: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
) -> int:
    """Show a type, a term, an entry or a rule, or look up a spelling, a predicate or a feature."""
    from tfs_cli._actions.show import show_name
    from tfs_cli._request import Request

    _parse_first(session, sentence, language)
    flags = {"instance": instance, "word": word, "predicate": predicate, "feature": feature}
    request = Request(path, _display(to, depth, hide, document, brief=brief), every)
    return show_name(session, grammar, name, request, [kind for kind, is_given in flags.items() if is_given])


@command(
    GRAMMAR,
    argument("focus", required=False, metavar="[TYPE]"),
    format_option("tree", "tree, dot, svg, latex or html"),
    DEPTH,
    DOCUMENT,
    option("--glbs", is_flag=True, help="List the GLB types instead, such as `aux & inverted`."),
    WHOLE_LISTS,
)
def types(
    session: Session,
    grammar: str,
    focus: str | None,
    to: str,
    depth: int | None,
    document: bool,
    glbs: bool,
    every: bool,
) -> int:
    """Draw the type hierarchy, or the part of it under a type."""
    from tfs_cli._actions.types import draw_types, list_glbs

    if glbs and (to.lower() != "tree" or depth is not None or document):
        raise tfs.UsageError("--glbs draws nothing, so it can't go with --to, --depth or --document")
    if every and not glbs:
        raise tfs.UsageError("--all goes with --glbs; for more of a drawing, give --depth")
    if glbs:
        return list_glbs(session.sound_part(grammar), focus, every=every)
    return draw_types(session.sound_part(grammar), focus, depth, _display(to, document=document))


@command(
    GRAMMAR, format_option("text", "text or json"), option("--strict", is_flag=True, help="Exit with 1 on a warning.")
)
def check(session: Session, grammar: str, to: str, strict: bool) -> int:
    """Report a grammar's errors and warnings."""
    from tfs_cli._actions.check import check_grammar

    return check_grammar(session, grammar, to, strict=strict)


# Sentences


def _check_one_source(sentences: Sequence[str], file: str | None) -> None:
    if sentences and file is not None:
        raise tfs.UsageError("give sentences or --input, but not both")


@command(
    GRAMMAR,
    *SENTENCES,
    LANGUAGE,
    ROOTS,
    count_option(None, "readings (1)"),
    ALL,
    option("--count", "only_count", is_flag=True, help="Count the readings without listing them."),
    option("--explain", is_flag=True, help="Say why there is no parse."),
    *TREE_DRAWING,
    option("--profile", metavar="FOLDER", help="Write the results into a new [incr tsdb()] profile."),
    *WORKERS,
)
def parse(
    session: Session,
    grammar: str,
    sentences: Sequence[str],
    file: str | None,
    notation: str,
    language: str | None,
    roots: Sequence[str],
    count: int | None,
    every: bool,
    only_count: bool,
    explain: bool,
    to: str,
    node: int | None,
    path: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
    profile: str | None,
    jobs: int,
    scheduler: str | None,
) -> int:
    """Parse sentences: to a terminal as trees and MRSs, to a pipe as ACE does."""
    from tfs_cli._actions.parse import ParseJob, parse_items
    from tfs_cli._actions.parse_formats import ParseFormat
    from tfs_cli._batch.workers import Workers

    _check_one_source(sentences, file)
    if profile is not None and (to or node or path or only_count):
        raise tfs.UsageError("--profile takes the results, so it can't go with --to, --node, --path or --count")
    if only_count and (node or path or to.lower() not in ("", "text", "json")):
        raise tfs.UsageError("--count shows no reading, so it can't go with --node, --path, or any --to but json")
    format = ParseFormat(
        _display(to, depth, hide, document, brief=brief), node, path, at_prompt=session.typed is not None
    )
    job = ParseJob(
        parser=session.parser(grammar, language, roots),
        notation=notation,
        count=_wanted(count, every),
        only_count=only_count,
        explain=explain,
        format=format,
        profile=profile,
    )
    is_typed = bool(sentences) and list(sentences) != ["-"]
    session.note_parse(LastParse(sentences[-1], language, roots, notation, count or 1) if is_typed else None)
    return parse_items(session, job, sentences, file, Workers(jobs, scheduler))


@command(
    GRAMMAR,
    FILE,
    FROM,
    LANGUAGE,
    ROOTS,
    *EMPTY_WORDS,
    count_option(None, "sentences (1)"),
    ALL,
    option("--explain", is_flag=True, help="Say why an MRS gives no sentence."),
    *TREE_DRAWING,
    *WORKERS,
)
def generate(
    session: Session,
    grammar: str,
    file: str | None,
    notation: str | None,
    language: str | None,
    roots: Sequence[str],
    untriggered: bool,
    empty_words: int | None,
    count: int | None,
    every: bool,
    explain: bool,
    to: str,
    node: int | None,
    path: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
    jobs: int,
    scheduler: str | None,
) -> int:
    """Generate sentences from MRSs."""
    from tfs_cli._actions.generate import GenerateJob, generate_items
    from tfs_cli._actions.sentences import SentenceFormat
    from tfs_cli._batch.workers import Workers

    job = GenerateJob(
        format=SentenceFormat(_display(to, depth, hide, document, brief=brief), node, path),
        generator=session.generator(grammar, language, roots, untriggered=untriggered),
        empty_words=empty_words,
        count=_wanted(count, every),
        explain=explain,
    )
    return generate_items(session, job, file, notation, Workers(jobs, scheduler))


@command(
    GRAMMAR,
    *SENTENCES,
    *DIRECTION,
    option("--source", metavar="GRAMMAR", help="The grammar that parses, if it is another."),
    option("--target", metavar="GRAMMAR", help="The grammar that generates, if it is another."),
    option("--vpm", metavar="FILE", help="Map variables' properties between transfer and generation."),
    count_option(None, "translations (1)"),
    ALL,
    *CONTROL,
    option("--explain", is_flag=True, help="Show each stage and the refused candidates, or say what failed."),
    ASK,
    roots_option("--source-root", "source_roots", "the parser's"),
    roots_option("--target-root", "target_roots", "the generator's"),
    *EMPTY_WORDS,
    *TREE_DRAWING,
    *WORKERS,
)
def translate(
    session: Session,
    grammar: str,
    sentences: Sequence[str],
    file: str | None,
    notation: str,
    reverse: bool,
    languages: str | None,
    source: str | None,
    target: str | None,
    vpm: str | None,
    count: int | None,
    every: bool,
    strategy: str,
    context: Sequence[str],
    explain: bool,
    ask: bool,
    source_roots: Sequence[str],
    target_roots: Sequence[str],
    untriggered: bool,
    empty_words: int | None,
    to: str,
    node: int | None,
    path: str,
    depth: int | None,
    hide: Sequence[str],
    brief: bool,
    document: bool,
    jobs: int,
    scheduler: str | None,
) -> int:
    """Translate sentences: parse, transfer with GRAMMAR's rules, and generate."""
    from tfs_cli._actions.sentences import SentenceFormat
    from tfs_cli._actions.translate import Side, TranslateJob, translate_items, translator_for
    from tfs_cli._batch.workers import Workers

    _check_one_source(sentences, file)
    format = SentenceFormat(_display(to, depth, hide, document, brief=brief), node, path)
    rules = session.transfer(grammar, reverse, languages)
    sides = Side(source or grammar, source_roots), Side(target or grammar, target_roots)
    job = TranslateJob(
        translator=translator_for(session, rules, *sides, vpm, untriggered=untriggered),
        notation=notation,
        strategy=strategy,
        context=[session.expanded(term) for term in context],
        empty_words=empty_words,
        count=_wanted(count, every),
        explain=explain,
        format=format,
    )
    return translate_items(session, job, sentences, file, Workers(jobs, scheduler), ask=ask)


# Rules and MRSs


@command(
    GRAMMAR,
    *DIRECTION,
    format_option("text", "text, json, avm, cuf, latex, html or svg"),
    DOCUMENT,
    option("--predicate", metavar="NAME", help="Only those that have this predicate, or one above or below it."),
    WHOLE_LISTS,
)
def rules(
    session: Session,
    grammar: str,
    reverse: bool,
    languages: str | None,
    to: str,
    document: bool,
    predicate: str | None,
    every: bool,
) -> int:
    """List the compiled transfer rules with their sorts and conditions, and the words and phrase rules."""
    from tfs_cli._actions.rules import list_rules

    return list_rules(session, grammar, reverse, languages, predicate, _display(to, document=document), every=every)


@command(
    GRAMMAR,
    FILE,
    *DIRECTION,
    count_option(None, "readings (1)"),
    ALL,
    *CONTROL,
    option("--explain", is_flag=True, help="Show each rule used, with what it took, gave, assumed and dropped."),
    option("--words", is_flag=True, help="List the word options of abstract predicates."),
    ASK,
    *WORKERS,
    format_option("", "avm, json, latex, html, svg, cuf, labelled, or a PyDelphin codec"),
    FROM,
    DOCUMENT,
)
def transfer(
    session: Session,
    grammar: str,
    file: str | None,
    reverse: bool,
    languages: str | None,
    count: int | None,
    every: bool,
    strategy: str,
    context: Sequence[str],
    explain: bool,
    words: bool,
    ask: bool,
    jobs: int,
    scheduler: str | None,
    to: str,
    notation: str | None,
    document: bool,
) -> int:
    """Transfer inputs: to a terminal as AVMs, to a pipe in their notation."""
    from tfs_cli._actions.transfer import TransferJob, transfer_items
    from tfs_cli._batch.workers import Workers

    job = TransferJob(
        transfer=session.transfer(grammar, reverse, languages),
        strategy=strategy,
        context=[session.expanded(term) for term in context],
        count=_wanted(count, every),
        explain=explain,
        words=words,
        display=_display(to, document=document),
    )
    return transfer_items(session, job, file, notation, Workers(jobs, scheduler), ask=ask)


@command(GRAMMAR, argument("rule"), FILE, *DIRECTION, *CONTROL, FROM)
def why(
    session: Session,
    grammar: str,
    rule: str,
    file: str | None,
    reverse: bool,
    languages: str | None,
    strategy: str,
    context: Sequence[str],
    notation: str | None,
) -> int:
    """Say why a rule didn't fire, or why a relation is untranslated.

    An unnamed RULE is FILE:LINE. A name that is no rule's is a predicate or a label of the input.
    """
    from tfs_cli._actions.why import explain_why

    compiled = session.transfer(grammar, reverse, languages)
    facts = [session.expanded(term) for term in context]
    return explain_why(session, compiled, rule, file, notation, strategy=strategy, context=facts)


@command(
    FILE,
    option("--count", "only_count", is_flag=True, help="Count the scopings without listing them."),
    count_option(None, "scopings"),
    option("--grammar", metavar="GRAMMAR", help="The grammar of inputs in CUF."),
    FROM,
)
def scope(
    session: Session, file: str | None, only_count: bool, count: int | None, grammar: str | None, notation: str | None
) -> int:
    """List the scoped readings of MRSs as formulas."""
    from tfs_cli._actions.scope import scope_items

    return scope_items(session, file, notation, grammar, count, only_count=only_count)


@command(
    argument("suites", nargs=-1, required=True, metavar="SUITE..."),
    option("--verbose", "-v", is_flag=True, help="List the items that pass, too."),
    option("--record", is_flag=True, help="Write what the grammar now gives into the suites."),
)
def test(session: Session, suites: Sequence[str], verbose: bool, record: bool) -> int:
    """Run regression suites, and list the rules that never fired."""
    from tfs_cli._actions.suites import run_suites

    return run_suites(session, suites, verbose=verbose, record=record)


# For exploring


@command()
def demo(session: Session) -> int:
    """Show a unification, a clash, and sentences translated between German and English."""
    from tfs_cli._actions.demo import run_demo

    return run_demo(session)


@command(GRAMMAR)
def shell(session: Session, grammar: str) -> int:
    """All of this at a prompt, with completion, history and reloading."""
    from tfs_cli._shell.loop import run_shell

    return run_shell(app, session, grammar)


@command(argument("grammars", nargs=-1, metavar="[GRAMMAR]..."), option("--stdio", is_flag=True, hidden=True))
def lsp(session: Session, grammars: Sequence[str], stdio: bool) -> int:
    """Serve an editor, by the Language Server Protocol. A file that is in one of the GRAMMARs is checked there."""
    from tfs_cli._lsp.server import serve

    return serve(session, grammars)
