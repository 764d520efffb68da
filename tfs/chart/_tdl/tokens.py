"""Tokens as feature structures, which token mapping rewrites and entries then take in."""

from __future__ import annotations

from collections.abc import Sequence

from hierarchies.internal import TOP, Lists
from tfs.chart._loops import Budget, Item
from tfs.chart._tdl.mapping import ChartMapping
from tfs.chart._tdl.settings import ChartSettings, Path
from tfs.chart._tokens import TaggedToken, check_length
from tfs.chart._values import Extent, Token
from tfs.internal import Graph, Workspace, node_under, type_at


class TokenMapping:
    """For a grammar that has `token-mapping` on."""

    def __init__(self, settings: ChartSettings, rules: ChartMapping) -> None:
        self._settings = settings
        self._lattice = lattice = settings.lattice
        self._rules = rules
        self._type = settings.type("token-type", "token")
        self._form = settings.needed_path("token-form-path", "+FORM")
        self._first_character = settings.path("token-from-path")
        self._last_character = settings.path("token-to-path")
        self._ids = settings.path("token-id-path")
        self._tags = settings.path("token-postags-path")
        self._probabilities = settings.path("token-posprobs-path")
        self._all_tokens = settings.path("lexicon-tokens-path")
        self._last_token = settings.path("lexicon-last-token-path")
        self._items = settings.path_of("LIST") or ()
        self._end = settings.path_of("LAST") or ()
        if lattice.lists is None:
            raise settings.error("token-mapping", "token mapping needs the types and features of lists")

    def mapped(self, tokens: list[TaggedToken], budget: Budget) -> list[Token]:
        """The vertices are numbered afresh. One that the rules have cut off from the others is kept, as a gap."""
        space = Workspace(self._settings.core.tables)
        items = [Item(Extent(token.start, token.end), self._structure(token, space)) for token in tokens]
        ends = {0, max((token.end for token in tokens), default=0)}
        items = self._rules.apply(items, budget)
        vertices = sorted(ends.union(*[item.extent for item in items]))
        check_length(len(vertices) - 1, budget.limits)
        numbers = {vertex: number for number, vertex in enumerate(vertices)}
        mapped = []
        for item in sorted(items, key=lambda item: item.extent):
            graph = item.edge.graph
            start, end = item.extent
            mapped.append(Token(self._text(graph, self._form), numbers[start], numbers[end], self._span(graph), graph))
        return mapped

    def _text(self, graph: Graph, path: Path | None) -> str:
        node = -1 if path is None else node_under(graph, 0, path)
        return "" if node < 0 else self._lattice.text(type_at(graph, node)) or ""

    def _span(self, graph: Graph) -> tuple[int, int] | None:
        first = self._text(graph, self._first_character)
        last = self._text(graph, self._last_character)
        return (int(first), int(last)) if first.isdecimal() and last.isdecimal() else None

    # Writing structures

    def _structure(self, token: TaggedToken, space: Workspace) -> Graph:
        mark = space.mark()
        first, last = token.characters or (-1, -1)
        with self._lattice.lender:
            root = space.load(space.tables.constraint(self._type))
            is_sound = (
                _put(space, root, self._form, _string(space, token.form))
                and _put(space, root, self._first_character, _string(space, str(first)))
                and _put(space, root, self._last_character, _string(space, str(last)))
                and _put(space, root, self._tags, string_list(space, [tag.name for tag in token.tags]))
                and _put(space, root, self._probabilities, string_list(space, [tag.probability for tag in token.tags]))
                and self._put_id(space, root, token.number)
            )
            graph = space.freeze(root, Graph) if is_sound else None
        space.undo(mark)
        if graph is None:
            raise self._settings.error("token-type", f"the type of tokens can't hold the token {token.form}")
        return graph

    def _put_id(self, space: Workspace, token: int, number: int) -> bool:
        if self._ids is None:
            return True
        end = space.leaf(TOP)
        cell = _cell(space, _string(space, str(number)), end)
        return _put(space, token, self._ids + self._items, cell) and _put(space, token, self._ids + self._end, end)

    def first_token_of(self, entry: Graph) -> Graph | None:
        """What an entry asks of its first token, if it has one."""
        tokens = self._settings.members(entry, self._all_tokens)
        if not tokens:
            return None
        space = Workspace(self._settings.core.tables)
        return space.snapshot(space.load(entry) + tokens[0], Graph)

    def entered(self, entry: Graph, tokens: Sequence[Token], space: Workspace) -> Graph | None:
        """An entry with its tokens unified in, if they suit it."""
        mark = space.mark()
        try:
            root = space.load(entry)
            nodes = [space.load(token.graph) for token in tokens if token.graph is not None]
            if _put(space, root, self._all_tokens, _list(space, nodes)) and _put(
                space, root, self._last_token, nodes[-1]
            ):
                return space.restricted(root, root, None)  # the tokens hold its strings
            return None
        finally:
            space.undo(mark)


def _string(space: Workspace, text: str) -> int:
    return space.load(space.tables.constraint(space.tables.hierarchy.string(text)))


def string_list(space: Workspace, texts: Sequence[str]) -> int:
    """A new list of strings."""
    return _list(space, [_string(space, text) for text in texts])


def _list(space: Workspace, items: Sequence[int]) -> int:
    rest = space.load(space.tables.constraint(_lists(space).empty))
    for item in reversed(items):
        rest = _cell(space, item, rest)
    return rest


def _cell(space: Workspace, first: int, rest: int) -> int:
    lists = _lists(space)
    cell = space.load(space.tables.constraint(lists.cell))
    _put(space, cell, (lists.first,), first)
    _put(space, cell, (lists.rest,), rest)
    return cell


def _lists(space: Workspace) -> Lists:
    lists = space.tables.hierarchy.lists
    assert lists is not None, "chart mapping needs them"
    return lists


def _put(space: Workspace, node: int, path: Path | None, value: int) -> bool:
    """Unify a value in at a path, if there is such a path to put it at."""
    if path is None:
        return True
    for feature in path:
        node = space.extend(node, feature)
        if not node:
            return False
    return space.unify(node, value)
