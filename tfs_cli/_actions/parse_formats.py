"""How `tfs parse` writes one reading: as a tree, as an MRS, as both, or as the sign of one node."""

from __future__ import annotations

import sys
import textwrap
from collections.abc import Iterator

from delphin.codecs import simplemrs

import tfs
from tfs.chart import Parse, Realisation
from tfs.chart.internal import SIGN_FORMATS, TREE_FORMATS, derivation_text, mrs_text
from tfs.internal.drawing import shown
from tfs.mrs.codecs import OUTPUTS, encode, notation_named
from tfs_cli._batch.jobs import Message, Result
from tfs_cli._display import Display
from tfs_cli._output import is_terminal

_ALIASES = {"forest": "latex", "udf": "derivation", "bracketed": "brackets"}
_OF_STRUCTURES = (*SIGN_FORMATS, "json", "latex", "html", "svg")
_WITH_TITLES = ("text", "tree", "outline", "avm")
_MRS_INDENT = " " * 12  # of a line that goes on
_GLUE = "\0"  # stands for a space at which no line may end. Text that is `shown` has none
_NARROW = 60  # columns, below which an MRS's parts aren't lined up


class ParseFormat:
    """What `--to`, `--node` and `--path` ask for. With no `--to`, people get `text` and programs get `ace`."""

    def __init__(self, display: Display, node: int | None, path: str, *, at_prompt: bool) -> None:
        name = _named(display.format)
        if node is None and (path or name in SIGN_FORMATS):
            node = 1
        if node is not None:
            name = name or "avm"
            if name not in _OF_STRUCTURES:
                raise tfs.UsageError(f"a node's sign can't be written as {name}; use {', '.join(_OF_STRUCTURES)}")
        self.name = display.format = name or ("text" if at_prompt or is_terminal(sys.stdout) else "ace")
        self.display = display
        display.stacks_pictures = node is not None  # trees come one by one
        self._node = node
        self._path = path

    @property
    def is_for_people(self) -> bool:
        return self.name in _WITH_TITLES

    @property
    def is_json_record(self) -> bool:
        """Whether each item is one line of JSON, with all its readings."""
        return self.name == "json" and self._node is None

    def results(self, parse: Parse | Realisation, title: str) -> Iterator[Result]:
        """The tree comes by itself, so that it is seen even if the MRS is at fault."""
        if not self.is_for_people:
            yield Result(self._text(parse), self.name)
            return
        yield Result(f"{shown(title, self.display.ascii_only)}\n{self._text(parse)}\n", self.name)
        if self.name == "text" and parse.mrs.rels:
            yield Result(f"{self._indented_mrs(parse)}\n", self.name)

    def explanation(self, text: str) -> Result | Message:
        """It stands among results that are for people. Beside any others it is a message."""
        if not self.is_for_people:
            return Message(text)
        lines = [shown(line, self.display.ascii_only) for line in text.split("\n")]
        return Result("\n".join([*lines, ""]), self.name)

    def _text(self, parse: Parse | Realisation) -> str:
        if self._node is not None:
            sign = parse.structure_at(self._node)
            return self.display.drawn(sign[self._path] if self._path else sign)
        if self.name == "ace":
            return f"{encode(parse.mrs, 'simplemrs')} ;  {derivation_text(parse)}"
        if self.name == "text":
            display = self.display
            return tfs.render(parse, "tree", width=display.width, ascii_only=display.ascii_only, brief=display.brief)
        if self.name in TREE_FORMATS:
            return self.display.drawn(parse)
        return mrs_text(parse, self.name)

    def _indented_mrs(self, parse: Parse | Realisation) -> str:
        """A relation a line, wrapped between one feature's value and the next feature."""
        width = self.display.width
        lines = simplemrs.encode(parse.mrs, indent=True).split("\n")
        indent = _MRS_INDENT
        if width < _NARROW:
            lines = [line.lstrip() for line in lines]
            indent = "  "
        wrapper = textwrap.TextWrapper(width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
        glued = [shown(line, self.display.ascii_only).replace(": ", f":{_GLUE}") for line in lines]
        return "\n".join(map(wrapper.fill, glued)).replace(_GLUE, " ")


def _named(asked: str) -> str:
    if asked in ("", "ace"):  # as a notation, `ace` is plain SimpleMRS
        return asked
    known = dict.fromkeys(("text", "ace", *TREE_FORMATS, *SIGN_FORMATS, *OUTPUTS))
    return notation_named(_ALIASES.get(asked, asked), tuple(known))
