"""Running Lark's LALR(1) table on text that has no errors, several times as fast as Lark does.

Lark counts lines and columns, makes an object of every comma and blank, and calls a function each time that a name
turns out to be a path, a conjunction and a term as well. None of that is needed until something goes wrong. So this
takes the same table and the same callbacks, and at the first token that doesn't fit it gives up, for Lark to say why.

As in Lark's contextual lexer, each state looks only for the terminals that it can take.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import Any, NamedTuple

from lark import Lark, Token
from lark.grammar import Rule, Terminal
from lark.lexer import TerminalDef

_END = "END"  # Lark's `$END`, as the name of a group


class _Reduction(NamedTuple):
    nonterminal: str
    size: int
    build: Callable[[list[Any]], Any] | None  # None for a rule such as `?term: conjunction`, which passes its child on


class _State:
    __slots__ = ("actions", "match")

    def __init__(self) -> None:
        self.actions: dict[str | None, _State | _Reduction] = {}  # by the next terminal or nonterminal
        self.match: Callable[[str, int], re.Match[str] | None] | None = None  # compiled when it is first needed


class Automaton:
    """For one start symbol of a parser."""

    def __init__(self, parser: Lark, start: str) -> None:
        table: Any = parser.parse_interactive("", start).parser_state.parse_conf
        states = {number: _State() for number in table.states}
        for number, actions in table.states.items():
            for symbol, (_kind, goal) in actions.items():
                action = _reduction(goal, table.callbacks[goal]) if isinstance(goal, Rule) else states[goal]
                states[number].actions[_END if symbol == "$END" else str(symbol)] = action
        self._first = states[table.start_state]
        self._last = states[table.end_state]
        self._terminals = sorted(parser.terminals, key=_precedence)
        self._blank = "|".join(parser.get_terminal(name).pattern.to_regexp() for name in parser.lexer_conf.ignore)
        symbols = [symbol for rule in parser.rules for symbol in rule.expansion]
        self._kept = {symbol.name for symbol in symbols if isinstance(symbol, Terminal) and not symbol.filter_out}

    def _matcher(self, state: _State) -> Callable[[str, int], re.Match[str] | None]:
        """It passes over blanks, and matches a terminal in the group of that name."""
        taken = [each for each in self._terminals if each.name in state.actions]
        groups = [f"(?P<{each.name}>{each.pattern.to_regexp()})" for each in taken]
        groups.append(rf"(?P<{_END}>\Z)")
        state.match = re.compile(f"(?:{self._blank})*+(?:{'|'.join(groups)})").match
        return state.match

    def parse(self, text: str) -> Any:
        """What the callbacks make of a text, or None if it has a syntax error."""
        state = self._first
        states: list[Any] = [state]
        values: list[Any] = []
        position = 0
        while found := (state.match or self._matcher(state))(text, position):
            terminal: Any = found.lastgroup
            action = state.actions.get(terminal)
            while type(action) is _Reduction:
                nonterminal, size, build = action
                if build is None:
                    state = states[-1] = states[-2].actions[nonterminal]
                else:
                    first = len(values) - size
                    values[first:] = [build(values[first:])]
                    state = states[first].actions[nonterminal]
                    states[first + 1 :] = [state]
                action = state.actions.get(terminal)
            if type(action) is not _State:
                return values[-1] if terminal == _END and state is self._last else None
            state = action
            states.append(state)
            position = found.end()
            token = None
            if terminal in self._kept:
                word = found[terminal]
                token = str.__new__(Token, word)  # without the lines and columns that `Token()` would set
                token.value = word
                token.type = terminal
                token.start_pos = found.start(terminal)
                token.end_pos = position
            values.append(token)
        return None


def _reduction(rule: Rule, build: Callable[[list[Any]], Any]) -> _Reduction:
    size = len(rule.expansion)
    passes_child_on = rule.options.expand1 and not rule.alias and size == 1 and rule.expansion[0].name[0].islower()
    return _Reduction(str(rule.origin.name), size, None if passes_child_on else build)


def _precedence(terminal: TerminalDef) -> tuple[int, int, int, str]:
    """The order in which Lark tries terminals."""
    return -terminal.priority, -terminal.pattern.max_width, -len(terminal.pattern.value), terminal.name
