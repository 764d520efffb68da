"""The commands and their options. Each hands over to a function that is imported only when it is needed."""

from typing import Annotated

import typer
from typer import Argument, Context, Option

from tfs_cli._output import BAD, Display, say
from tfs_cli._session import Session

app = typer.Typer(
    help=(
        "Typed feature structures: unify them, draw them, and transfer MRSs with rules that are structures themselves."
    ),
    epilog="Exit status: 0 yes, 1 a clean no, 2 bad input or usage.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)

Grammar = Annotated[
    str, Argument(metavar="GRAMMAR", help="A .cuf, .vit or .tdl file, an ACE config, or a bundled name (verbmobil).")
]
File = Annotated[str | None, Argument(metavar="[FILE]", help="The inputs; standard input if left out or -.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The encoding of files that name none.")]
Limit = Annotated[list[str] | None, Option(metavar="NAME=N", help="Change a limit.")]
To = Annotated[str, Option(metavar="FORMAT", help="avm, cuf, tdl, json, latex or html.")]
From = Annotated[
    str | None,
    Option("--from", metavar="NOTATION", help="cuf, labelled, or a PyDelphin codec, where content doesn't tell."),
]
Depth = Annotated[int | None, Option(min=0, help="Show only so many levels.")]
Hide = Annotated[
    list[str] | None, Option(metavar="FEATURE", help="Leave features out; repeat, or separate with commas.")
]
Document = Annotated[bool, Option("--document", help="Write LaTeX or HTML as a whole file.")]
Reverse = Annotated[bool, Option("--reverse", "-r", help="Run the rules from right to left.")]
Languages = Annotated[str | None, Option(metavar="SOURCE,TARGET", help="Pick one of several language pairs.")]
Strategy = Annotated[
    str, Option(metavar="specific|all", help="Let specific rules block general ones, or keep every cover.")
]
Contexts = Annotated[
    list[str] | None, Option("--context", metavar="TERM", help="A fact about the dialogue that conditions can test.")
]
Count = Annotated[int | None, Option("-n", min=1, metavar="N", help="At most so many.")]
All = Annotated[bool, Option("--all", help="All of them.")]


def _session(context: Context, encoding: str | None, limit: list[str] | None) -> Session:
    session: Session = context.obj
    return session.configure(encoding, limit)


def _display(to: str, document: bool, depth: int | None = None, hide: list[str] | None = None) -> Display:
    return Display(to.lower(), depth, tuple(name for names in hide or () for name in names.split(",")), document)


def _version(wanted: bool) -> None:
    if wanted:
        import tfs
        from tfs._backend import DESCRIPTION

        say(f"tfs {tfs.__version__} ({DESCRIPTION})")
        raise typer.Exit


@app.callback()
def options(
    context: Context,
    version: Annotated[
        bool, Option("--version", callback=_version, is_eager=True, help="Show the version and which kernel runs.")
    ] = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    context.obj = (context.obj or Session()).configure(encoding, limit)


@app.command()
def demo(context: Context) -> None:
    """Transfer a few of the papers' sentences, and draw the rules and the results."""
    from tfs_cli._demo import demo

    raise typer.Exit(demo(context.obj))


@app.command()
def unify(
    context: Context,
    grammar: Grammar,
    terms: Annotated[list[str], Argument(metavar="TERM...")],
    to: To = "avm",
    depth: Depth = None,
    hide: Hide = None,
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Unify terms: the result, or every clash with its path and the axioms behind it."""
    from tfs_cli._structures import unify

    raise typer.Exit(unify(_session(context, encoding, limit), grammar, terms, _display(to, document, depth, hide)))


@app.command()
def compare(
    context: Context,
    grammar: Grammar,
    a: Annotated[str, Argument(metavar="A", help="A term, an MRS, or a file that holds one MRS.")],
    b: Annotated[str, Argument(metavar="B")],
    to: To = "avm",
    depth: Depth = None,
    hide: Hide = None,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Compare two terms or two MRSs: how they relate, where they differ, and what they have in common."""
    from tfs_cli._structures import compare

    raise typer.Exit(compare(_session(context, encoding, limit), grammar, a, b, _display(to, False, depth, hide)))


@app.command()
def solve(
    context: Context,
    grammar: Grammar,
    term: Annotated[str, Argument(metavar="TERM")],
    count: Annotated[int, Option("-n", min=1, metavar="N", help="At most so many solutions.")] = 20,
    every: All = False,
    path: Annotated[str, Option(metavar="A.B", help="Show only what lies under this path.")] = "",
    to: To = "avm",
    depth: Depth = None,
    hide: Hide = None,
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """List the solutions of a query."""
    from tfs_cli._structures import solve

    session = _session(context, encoding, limit)
    raise typer.Exit(solve(session, grammar, term, None if every else count, path, _display(to, document, depth, hide)))


@app.command()
def show(
    context: Context,
    grammar: Grammar,
    name: Annotated[str, Argument(metavar="NAME")],
    path: Annotated[str, Option(metavar="A.B", help="Show only what lies under this path.")] = "",
    instance: Annotated[bool, Option("--instance", help="The instance, where a type has the same name.")] = False,
    to: To = "avm",
    depth: Depth = None,
    hide: Hide = None,
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Show a named term, a rule as compiled, or a type with its parents, children and features."""
    from tfs_cli._structures import show

    raise typer.Exit(
        show(_session(context, encoding, limit), grammar, name, path, instance, _display(to, document, depth, hide))
    )


@app.command()
def types(
    context: Context,
    grammar: Grammar,
    focus: Annotated[str | None, Argument(metavar="[TYPE]", help="Draw only what lies under this type.")] = None,
    to: Annotated[str, Option(metavar="FORMAT", help="tree, dot, svg or html.")] = "tree",
    depth: Depth = None,
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Draw the type hierarchy, with cross-classifications apart and the features that each type introduces."""
    display = _display(to, document)
    display.show(_session(context, encoding, limit).grammar(grammar).types.diagram(focus, depth=depth))
    display.close()


@app.command()
def check(
    context: Context,
    grammar: Grammar,
    to: Annotated[str, Option(metavar="FORMAT", help="text or json.")] = "text",
    strict: Annotated[bool, Option("--strict", help="Exit with 1 if there are warnings.")] = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Report a grammar's errors and warnings."""
    from tfs_cli._reports import check

    raise typer.Exit(check(_session(context, encoding, limit), grammar, to, strict))


@app.command()
def rules(
    context: Context,
    grammar: Grammar,
    reverse: Reverse = False,
    languages: Languages = None,
    to: Annotated[str, Option(metavar="FORMAT", help="text, json, avm, cuf, latex or html.")] = "text",
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """List the compiled rules, with their kind and the bilinks and tlinks that shaped them."""
    from tfs_cli._reports import rules

    raise typer.Exit(
        rules(_session(context, encoding, limit).transfer(grammar, reverse, languages), _display(to, document))
    )


@app.command()
def transfer(
    context: Context,
    grammar: Grammar,
    file: File = None,
    reverse: Reverse = False,
    count: Count = None,
    every: All = False,
    strategy: Strategy = "specific",
    contexts: Contexts = None,
    explain: Annotated[
        bool, Option("--explain", help="Show each rule used, with what it took, gave, assumed and dropped.")
    ] = False,
    words: Annotated[bool, Option("--words", help="List the word options of abstract predicates.")] = False,
    ask: Annotated[bool, Option("--ask", help="Ask about each assumption.")] = False,
    jobs: Annotated[int, Option("--jobs", "-j", min=1, metavar="N", help="Use so many processes.")] = 1,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use the workers of a Dask scheduler.")] = None,
    to: Annotated[
        str | None, Option(metavar="FORMAT", help="avm, json, latex, html, cuf, labelled, or a PyDelphin codec.")
    ] = None,
    notation: From = None,
    languages: Languages = None,
    document: Document = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Transfer inputs. A terminal gets AVMs, and a pipe gets the input's notation. The default is the best reading."""
    from tfs_cli._transfer import Job, transfer

    session = _session(context, encoding, limit)
    options = {"strategy": strategy, "context": [*map(session.expanded, contexts or ())]}
    job = Job(
        session.transfer(grammar, reverse, languages),
        options,
        count or (None if every else 1),
        explain,
        words,
        _display(to or "", document),
    )
    raise typer.Exit(transfer(session, job, file, notation, ask=ask, jobs=jobs, scheduler=scheduler))


@app.command()
def why(
    context: Context,
    grammar: Grammar,
    rule: Annotated[str, Argument(metavar="RULE", help="Its name; an unnamed rule is FILE:LINE.")],
    file: File = None,
    reverse: Reverse = False,
    strategy: Strategy = "specific",
    contexts: Contexts = None,
    notation: From = None,
    languages: Languages = None,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Say why a rule didn't fire: the nearest match and its clash, the failed condition, or the rule that won."""
    from tfs_cli._reports import why

    session = _session(context, encoding, limit)
    options = {"strategy": strategy, "context": [*map(session.expanded, contexts or ())]}
    raise typer.Exit(why(session, session.transfer(grammar, reverse, languages), rule, file, notation, options))


@app.command()
def scope(
    context: Context,
    file: File = None,
    only_count: Annotated[bool, Option("--count", help="Count the scopings without listing them.")] = False,
    count: Count = None,
    grammar: Annotated[str | None, Option(metavar="GRAMMAR", help="The grammar of inputs in CUF.")] = None,
    notation: From = None,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """List the scoped readings of MRSs as formulas."""
    from tfs_cli._reports import scope

    raise typer.Exit(scope(_session(context, encoding, limit), file, notation, grammar, only_count, count))


@app.command()
def test(
    context: Context,
    suites: Annotated[list[str], Argument(metavar="SUITE...", help="TOML files of inputs and expected readings.")],
    verbose: Annotated[bool, Option("--verbose", "-v", help="List the items that pass, too.")] = False,
    encoding: Encoding = None,
    limit: Limit = None,
) -> None:
    """Run regression suites, and list the rules that never fired."""
    from tfs_cli._reports import test

    raise typer.Exit(test(_session(context, encoding, limit), suites, verbose))


@app.command()
def shell(context: Context, grammar: Grammar, encoding: Encoding = None, limit: Limit = None) -> None:
    """Terms, queries and all of these commands at a prompt, with completion, history and reloading."""
    from tfs_cli._shell import Shell

    raise typer.Exit(
        Shell(_session(context, encoding, limit), grammar, app).run() if type(context.obj) is Session else BAD
    )
