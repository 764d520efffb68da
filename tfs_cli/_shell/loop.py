"""Reading lines and obeying them, until the input ends or says `quit`."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Callable

import click
import platformdirs
from prompt_toolkit import PromptSession
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

import tfs
from tfs_base.text import printable
from tfs_cli._display import Display
from tfs_cli._output import OutputError, complain, has_colour, is_terminal, say, tell
from tfs_cli._phrases import listing
from tfs_cli._running import run
from tfs_cli._session import Session
from tfs_cli._shell.colouring import TermLexer
from tfs_cli._shell.completion import NameCompleter
from tfs_cli._shell.lines import (
    COMMANDS,
    COMMANDS_WITH_INPUT,
    COMMANDS_WITH_SENTENCE,
    NAME,
    is_prose,
    query_words,
    sentence_words,
    split_command,
    split_input,
    words_of,
)
from tfs_cli._shell.session import ShellSession
from tfs_cli._shell.statements import addition_in
from tfs_cli._status import INTERRUPTED, YES

_HELP = """\
TERM                       draw a term, or a query's solutions
[parse [OPTIONS]] SENTENCE draw a sentence's tree and its MRS
let NAME = TERM            give a term a name, to use in later terms
@NAME   @3   @"the dog"    in a term: an entry, rule or root; a phrase of the last parse
@ [WORDS]                  list the phrases of the last parse
word NAME := TERM          add this or any other statement for now; forget takes it back
unify 'A' 'B'              compare 'A' 'B'          solve TERM
show NAME                  types [TYPE]             rules        check
show --word WORD           show --predicate NAME    rules --predicate NAME
transfer [OPTIONS] INPUT   why RULE INPUT           scope INPUT  test SUITE
generate [OPTIONS] INPUT   translate [OPTIONS] SENTENCE
reload                     help [COMMAND]           quit
An INPUT is a file, or is typed in place. Tab completes names. A changed grammar is reloaded by itself."""
_DEFINITION = re.compile(rf"(?P<name>{NAME})\s*:?=\s*(?P<term>.+)", re.DOTALL)


def run_shell(app: click.Group, options: Session, grammar_name: str) -> int:
    """Run the commands of `app` on one grammar: at a prompt if there is a terminal, and otherwise as a script."""
    session = ShellSession(options, grammar_name)
    shell = _Shell(app, session)
    if is_terminal(sys.stdin) and is_terminal(sys.stdout):
        prompt: PromptSession[str] = PromptSession(
            "tfs> ",
            history=_history(),
            completer=NameCompleter(session),
            complete_while_typing=False,
            lexer=TermLexer(session) if has_colour(sys.stdout) else None,
        )
        say(f"{grammar_name}: {len(session.current.types)} types. Type a term, or help.")
        shell.obey_lines(prompt.prompt, interactive=True)
        if session.additions:
            lines = [printable(line) for each in session.additions for line in each.text.split("\n")]
            tell("\n".join(["these were added here, and are in no file:", *lines]))
    else:
        shell.obey_lines(input, interactive=False)
    return YES


class _Shell:
    def __init__(self, app: click.Group, session: ShellSession) -> None:
        self._app = app
        self._session = session

    def obey_lines(self, read_line: Callable[[], str], *, interactive: bool) -> None:
        """An error ends only its line. So does Ctrl-C at a prompt, but it ends a script."""
        while True:
            try:
                line = read_line().strip()
                if line.lstrip(":") in ("quit", "exit"):
                    return
                self._session.reload_if_changed()
                if line and not line.startswith("%"):
                    self._obey(line)
            except EOFError:
                return
            except KeyboardInterrupt:
                if not interactive:
                    raise
            except OutputError:
                raise
            except tfs.Error as error:
                complain(error)

    def _obey(self, line: str) -> None:
        command, rest = split_command(line)
        if command == "let":
            self._let(rest)
        elif command == "reload":
            self._session.reload()
        elif command == "help":
            self._help(rest)
        elif rest == line and is_prose(line) and self._session.can_parse():
            self._run_command("parse", line)
        elif rest != line or not self._obey_unless_term(line):
            self._run_command(command, rest)

    def _obey_unless_term(self, line: str) -> bool:
        """Obey a line that has no command, if it can't be a term. Returns whether it did."""
        session = self._session
        grammar = session.current
        first_word, _, words = line.partition(" ")
        is_free = first_word not in grammar and first_word not in session.values
        if first_word == "@" and is_free:
            say(*listing(session.phrases(session.grammar_name), words.strip().strip('"')))
        elif line == ":forget" or (line == "forget" and (is_free or session.additions)):
            session.forget()
        elif addition := addition_in(line, grammar.notation):
            session.add(addition)
        else:
            return False
        return True

    def _let(self, definition: str) -> None:
        found = _DEFINITION.fullmatch(definition)
        if not found:
            raise tfs.UsageError("write this as: let NAME = TERM")
        Display().show(self._session.define(found["name"], found["term"]))

    def _help(self, topic: str) -> None:
        if topic in COMMANDS:
            run(self._app, [topic, "--help"], self._session)
        else:
            say(_HELP)

    def _run_command(self, command: str, rest: str) -> None:
        """Run a command of the command line. What is typed in place stands for its standard input."""
        session = self._session
        typed = ""
        if command in COMMANDS_WITH_INPUT:
            rest, typed = split_input(rest, session.values)
        session.typed = session.expanded(typed) if typed in session.values else typed
        arguments = [command, *self._grammar_arguments(command), *self._words(command, rest)]
        if run(self._app, arguments, session) == INTERRUPTED:
            raise KeyboardInterrupt

    def _words(self, command: str, rest: str) -> list[str]:
        is_spelling = command == "show" and "--word" in rest.split()
        if command not in (*COMMANDS_WITH_SENTENCE, "solve") and not is_spelling:
            return words_of(command, rest)
        options = [each for each in self._app.commands[command].params if isinstance(each, click.Option)]
        takes_value = {flag: not option.is_flag for option in options for flag in option.opts}
        return query_words(rest, takes_value) if command == "solve" else sentence_words(rest, takes_value)

    def _grammar_arguments(self, command: str) -> list[str]:
        """How a command is told the shell's grammar."""
        if command in ("test", "demo"):
            return []
        if command == "scope":
            return ["--grammar", self._session.grammar_name]
        return [self._session.grammar_name]


def _history() -> History:
    """The lines of earlier shells, if there is a place to keep them."""
    try:
        folder = platformdirs.user_state_dir("tfs-toolkit", appauthor=False, ensure_exists=True)
        path = os.path.join(folder, "history")
        with open(path, "ab"):  # fail now, and not at the first line
            return FileHistory(path)
    except OSError:
        return InMemoryHistory()
