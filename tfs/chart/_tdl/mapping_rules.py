"""The rules of chart mapping, made ready.

    plural_number := one_one_tmt &
      [ +INPUT  < [ +FORM ^([0-9]+)s$ ] >,
        +OUTPUT < [ +CARG "${I1:+FORM:1}" ] > ].

A `^regular expression$` would clash with the string that it is to match, and so would a string that is to be filled
in. In the structure that is unified, each is therefore just `string`. The expressions are tested on the items before
anything is unified, and the strings are put in afterwards.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import regex

from tfs.chart._tdl.patterns import Patterns
from tfs.chart._tdl.positions import FIRST, LAST, Condition, Placement, read_conditions, replaced_item
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.chart._values import Extent, Locator, Rule
from tfs.internal import Graph, node_under, nodes_of, type_at, with_types
from tfs.internal.tdl import with_python_escapes
from tfs_base.errors import GrammarError

_REFERENCE = re.compile(r"\$\{(?:(?P<case>lc|uc)\()?(?P<item>[ICic]\d+):(?P<path>[^:{}]+):(?P<group>\d+)\)?\}")


class Expression(NamedTuple):
    """What the string at a path of an item must match, as a whole."""

    path: Path
    node: int  # of the rule
    pattern: regex.Pattern[str]


class Wanted(NamedTuple):
    """An input or a context item."""

    name: str
    is_input: bool
    expressions: list[Expression]
    tests: list[Condition]  # those that can be made once it and the items before it have been chosen


class _Reference(NamedTuple):
    node: int  # of the expression
    group: int
    case: str | None


class Text(NamedTuple):
    """A string of an output, with parts that come from the expressions."""

    node: int
    parts: list[str | _Reference]

    def filled(self, matches: Mapping[int, regex.Match[str]]) -> str:
        texts = []
        for part in self.parts:
            if isinstance(part, str):
                texts.append(part)
                continue
            text = matches[part.node].group(part.group) or ""
            texts.append({"lc": text.lower(), "uc": text.upper(), None: text}[part.case])
        return "".join(texts)


class MappingRule(NamedTuple):
    rule: Rule  # whose daughters are the wanted items
    wanted: list[Wanted]
    outputs: dict[str, int]  # the node of each
    conditions: list[Condition]
    texts: list[Text]
    jump: str  # the rule to go on with, if this one has changed anything
    names: list[str]  # of the sentence's two ends, and of the wanted items
    replaced: int | None  # the number of the name in whose very place all the outputs go, as most rules have it

    def output_extents(self, extents: list[Extent]) -> list[Extent]:
        """Given those of all that it names."""
        if self.replaced is not None:
            return [extents[self.replaced]] * len(self.outputs)
        placed = Placement(self.conditions, dict(zip(self.names, extents, strict=True))).extents(list(self.outputs))
        if placed is None:
            message = f"the rule {self.rule.name} doesn't say where each of its outputs starts and ends"
            raise GrammarError(self.rule.locate().error(message, hint='give it a +POSITION such as "O1@I1"'))
        return placed


def _pattern(text: str) -> regex.Pattern[str]:
    """That of a `^regular expression$`."""
    return regex.compile(with_python_escapes(text[1:-1]), regex.V0)


class MappingRuleReader:
    """Reads one rule. A fault is a `GrammarError`."""

    def __init__(self, settings: ChartSettings, name: str, locate: Locator, graph: Graph, patterns: Patterns) -> None:
        self._patterns = patterns
        self._settings = settings
        self._lattice = settings.lattice
        self._name = name
        self._locate = locate
        self._graph = graph
        self._nodes = nodes_of(graph)

    def read(self) -> MappingRule:
        inputs = self._items("I", "input")
        matched = inputs | self._items("C", "context")
        outputs = self._items("O", "output")
        if not matched:
            raise self._error("it has no input and no context")
        position = self._string(self._settings.path("lattice-mapping-position-path", "+POSITION"))
        try:
            conditions = read_conditions(position, [*matched, *outputs])
        except ValueError as error:
            raise self._error(str(error)) from None
        wanted = []
        chosen = {FIRST, LAST}
        for name, node in matched.items():
            chosen.add(name)
            tests = [each for each in conditions if name in each and {each.left, each.right} <= chosen]
            wanted.append(Wanted(name, name in inputs, self._expressions(node), tests))
        expressions = {expression.node: expression for item in wanted for expression in item.expressions}
        texts = self._texts(outputs, matched, expressions)
        open_strings = [*expressions, *(text.node for text in texts)]
        graph = with_types(self._graph, dict.fromkeys(open_strings, self._lattice.string_type))
        rule = Rule(name=self._name, locate=self._locate, graph=graph, mother=0, daughters=tuple(matched.values()))
        jump = self._string(self._settings.path_of("+JUMP")).lower()
        names = [FIRST, LAST, *matched]
        replaced = replaced_item(conditions, list(outputs))
        return MappingRule(
            rule, wanted, outputs, conditions, texts, jump, names, names.index(replaced) if replaced else None
        )

    def _error(self, problem: str) -> GrammarError:
        return GrammarError(self._locate().error(f"the rule {self._name} can't be used: {problem}"))

    def _items(self, letter: str, kind: str) -> dict[str, int]:
        path = self._settings.path(f"lattice-mapping-{kind}-path", f"+{kind}")
        return {f"{letter}{number}": node for number, node in enumerate(self._settings.members(self._graph, path), 1)}

    def _string(self, path: Path | None) -> str:
        node = -1 if path is None else node_under(self._graph, 0, path)
        return "" if node < 0 else self._lattice.text(type_at(self._graph, node)) or ""

    def _strings_under(self, top: int) -> Iterator[tuple[Path, int, str]]:
        paths: dict[int, Path] = {top: ()}
        queue = [top]
        for node in queue:
            found = self._nodes[node]
            if (text := self._lattice.text(found.type)) is not None:
                yield paths[node], node, text
            for feature, value in found.arcs.items():
                if value not in paths:
                    paths[value] = (*paths[node], feature)
                    queue.append(value)

    def _expressions(self, item: int) -> list[Expression]:
        expressions = []
        for path, node, text in self._strings_under(item):
            if text.startswith("^") and text.endswith("$"):
                try:
                    expressions.append(Expression(path, node, self._patterns.compiled(_pattern, text)))
                except (regex.error, RecursionError, OverflowError) as error:
                    raise self._error(f"{text} is no regular expression: {error}") from None
        return expressions

    def _texts(
        self, outputs: dict[str, int], matched: dict[str, int], expressions: dict[int, Expression]
    ) -> list[Text]:
        written = {node: text for output in outputs.values() for _path, node, text in self._strings_under(output)}
        texts = []
        for node, text in written.items():
            parts: list[str | _Reference] = []
            position = 0
            for reference in _REFERENCE.finditer(text):
                parts += [text[position : reference.start()], self._reference(reference, matched, expressions)]
                position = reference.end()
            if parts:
                texts.append(Text(node, [*parts, text[position:]]))
        return texts

    def _reference(
        self, written: re.Match[str], matched: dict[str, int], expressions: dict[int, Expression]
    ) -> _Reference:
        item = matched.get(written["item"].upper())
        path = self._settings.path_of(written["path"])
        node = -1 if item is None or path is None else node_under(self._graph, item, path)
        if node not in expressions:
            raise self._error(f"there is no regular expression where {written[0]} looks for one")
        if int(written["group"]) > expressions[node].pattern.groups:
            raise self._error(f"the regular expression of {written[0]} hasn't that many groups")
        return _Reference(node, int(written["group"]), written["case"])
