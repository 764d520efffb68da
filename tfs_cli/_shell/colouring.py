"""The line at the prompt in colour, where it is CUF."""

from __future__ import annotations

from collections.abc import Callable

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import ANSI, StyleAndTextTuples, to_formatted_text
from prompt_toolkit.lexers import Lexer

from tfs_cli._colouring import as_cuf
from tfs_cli._output import painted
from tfs_cli._shell.lines import COMMANDS_WITH_SENTENCE, is_prose, split_command
from tfs_cli._shell.session import ShellSession


class TermLexer(Lexer):
    """It leaves sentences as they are, and all that is typed for a TDL grammar."""

    def __init__(self, session: ShellSession) -> None:
        self._session = session

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        return lambda number: self._coloured(document.lines[number])

    def _coloured(self, line: str) -> StyleAndTextTuples:
        if self._session.current.notation != "cuf" or not line.strip() or not line.isprintable():
            return [("", line)]
        command, rest = split_command(line.strip())
        if command in COMMANDS_WITH_SENTENCE or (rest == line.strip() and is_prose(rest)):
            return [("", line)]
        return to_formatted_text(ANSI(painted(as_cuf(line), len(line) * 2, "utf-8")))
