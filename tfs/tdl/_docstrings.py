"""The documentation within a TDL definition. Loading passes over it, so it is read from the file when it is wanted."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from inspect import cleandoc

from tfs.tdl._steps import STRING, Body
from tfs.tdl._tokens import END, Passage, docstring_text, is_docstring, is_string, string_text


def docstring_of(passages: Sequence[Passage], bodies: Sequence[Body]) -> str:
    """The docstrings of a definition and its addenda, with an empty line between them."""
    texts = [_tidied(text) for body in bodies for text in _docstrings(passages, body)]
    return "\n\n".join(filter(None, texts))


def _docstrings(passages: Sequence[Passage], body: Body) -> Iterator[str]:
    """A plain string that is no value is a docstring in the old style."""
    passage, name_token, steps = body
    last_step = max((token for _kind, _node, _text, token in steps), default=name_token)
    values = {token for kind, _node, _text, token in steps if kind == STRING}
    for number, token in enumerate(passages[passage].tokens_from(name_token), name_token):
        if token == END or (token == "." and number >= last_step):
            return
        if is_docstring(token):
            yield docstring_text(token)
        elif token.startswith('"') and is_string(token) and number not in values:
            yield string_text(token)


def _tidied(text: str) -> str:
    return cleandoc("\n".join(line.rstrip() for line in text.splitlines()))
