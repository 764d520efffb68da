"""The arguments and options that several commands take."""

from __future__ import annotations

from collections.abc import Callable

import click
from click import argument, option

Parameter = Callable[[Callable[..., None]], Callable[..., None]]  # a decorator that declares one


def format_option(default: str, formats: str) -> Parameter:
    return option("--to", default=default, metavar="FORMAT", help=f"{formats}.")


def count_option(default: int | None, what: str) -> Parameter:
    return option("-n", "count", type=click.IntRange(1), default=default, metavar="N", help=f"At most so many {what}.")


def roots_option(flag: str, name: str, whose: str) -> Parameter:
    return option(flag, name, multiple=True, metavar="NAME", help=f"In place of {whose} roots; repeat for several.")


# What is read

GRAMMAR: Parameter = argument("grammar")
FILE: Parameter = argument("file", required=False)
FROM: Parameter = option(
    "--from", "notation", metavar="NOTATION", help="cuf, labelled or a PyDelphin codec, if content doesn't tell."
)
ENCODING: Parameter = option("--encoding", metavar="NAME", help="The encoding of files that name none.")
LIMIT: Parameter = option("--limit", multiple=True, metavar="NAME=N", help="Change a limit.")

PARSE: tuple[Parameter, ...] = (
    option("--parse", "sentence", metavar="SENTENCE", help='Parse this, so that a term can name @3 or @"some words".'),
    option("--language", metavar="NAME", help="Its language, if the grammar has several."),
)

# What is shown

ALL: Parameter = option("--all", "every", is_flag=True, help="All of them.")
WHOLE_LISTS: Parameter = option("--all", "every", is_flag=True, help="Cut no list short.")
PATH: Parameter = option("--path", default="", metavar="A.B", help="Show only what lies under this path.")
STRUCTURE_FORMAT = format_option("avm", "avm, cuf, tdl, json, latex, html or svg")
DEPTH: Parameter = option("--depth", type=click.IntRange(0), metavar="N", help="Show only so many levels.")
HIDE: Parameter = option(
    "--hide", multiple=True, metavar="FEATURE", help="Leave features out; repeat, or separate with commas."
)
BRIEF: Parameter = option("--brief", is_flag=True, help="Leave out what says nothing.")
DOCUMENT: Parameter = option("--document", is_flag=True, help="Write LaTeX, HTML or SVG as one whole file.")
DRAWING = (STRUCTURE_FORMAT, DEPTH, HIDE, BRIEF, DOCUMENT)

# How sentences are read

SENTENCES: tuple[Parameter, ...] = (
    argument("sentences", nargs=-1, metavar="[SENTENCE]..."),
    option("--input", "-i", "file", metavar="FILE", help="Read sentences, one a line, or a profile's items."),
    option(
        "--from",
        "notation",
        type=click.Choice(["text", "yy"], case_sensitive=False),
        default="text",
        help="Whether they are text, or tokens in the YY format.",
    ),
)
LANGUAGE: Parameter = option("--language", metavar="NAME", help="Pick one of a grammar's languages.")
ROOTS = roots_option("--root", "roots", "the grammar's")

# How they are made, and how their trees are shown

EMPTY_WORDS: tuple[Parameter, ...] = (
    option("--untriggered", is_flag=True, help="Also offer the empty words that no trigger rule names."),
    option("--empty-words", type=click.IntRange(0), metavar="N", help="At most so many words without relations."),
)
TREE_DRAWING = (
    format_option(
        "", "text, ace, tree, outline, brackets, derivation, latex, svg, html, json, avm, cuf, tdl, or an MRS codec"
    ),
    option("--node", type=click.IntRange(1), metavar="N", help="Show this node's sign; `--to outline` numbers them."),
    PATH,
    DEPTH,
    HIDE,
    BRIEF,
    DOCUMENT,
)

# How rules are run

DIRECTION: tuple[Parameter, ...] = (
    option("--reverse", "-r", is_flag=True, help="Run the rules from right to left."),
    option("--languages", metavar="SOURCE,TARGET", help="Pick one of several language pairs."),
)
CONTROL: tuple[Parameter, ...] = (
    option(
        "--strategy", type=click.Choice(["specific", "all"]), default="specific", help="Whether specific rules block."
    ),
    option("--context", multiple=True, metavar="TERM", help="A fact about the dialogue that conditions can test."),
)
ASK: Parameter = option("--ask", is_flag=True, help="Ask about each assumption.")

# Where a batch is worked on

WORKERS: tuple[Parameter, ...] = (
    option("--jobs", "-j", type=click.IntRange(1), default=1, metavar="N", help="Use so many processes."),
    option("--scheduler", metavar="ADDRESS", help="Use the workers of a Dask scheduler."),
)
