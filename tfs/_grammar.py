"""What a grammar offers, whichever notation it came from."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from tfs._build import described
from tfs._draw.formats import drawn
from tfs._nltk import FeatStruct, from_nltk
from tfs._structure import FeatureStructure
from tfs._types import Types

if TYPE_CHECKING:
    from tfs._core import Core


class Grammar:
    """Types, features and named terms. Load one with `cuf_parser.load` or `tfs.tdl.load`.

    A grammar may be shared between threads. Its pickle holds the text of its files.
    """

    __module__ = "tfs"
    __iter__ = None

    notation: str
    """`cuf` or `tdl`: how its terms are written."""

    def __init__(self, core: Core) -> None:
        self.name = core.name
        self.notation = core.notation
        self.digest = core.digest
        self.limits = core.limits
        self.types = Types(core)
        self._core = core

    def term(self, text: str) -> FeatureStructure:
        """The one structure that a term describes. In it, `@name` is an entry, a rule or a root."""
        with self._core.hierarchy.lender:
            return self._core.term(text)

    def solve(self, text: str) -> Iterator[FeatureStructure]:
        """The solutions of a term, lazily."""
        with self._core.hierarchy.lender:
            return self._core.solve(text)

    def __getitem__(self, name: str) -> FeatureStructure:
        """A named term, a rule, or what a type says."""
        return self._core.lookup(str(name))

    def instance(self, name: str) -> FeatureStructure:
        """A named term or rule, even if a type has the same name."""
        return self._core.instance(str(name))

    @property
    def instances(self) -> tuple[str, ...]:
        """The names that `instance` takes."""
        return self._core.instances

    def __contains__(self, name: object) -> bool:
        if name in self.types:
            return True
        if self.notation == "tdl" and isinstance(name, str):
            name = name.lower()
        return name in self.instances

    def structure(self, value: object) -> FeatureStructure:
        """A structure from Python data.

        A dict maps paths to values, with `""` for the node's own type. A list or tuple is a list, a string is a
        term, and None says nothing. A dict or list that is used twice is one shared node. The key
        `"differs from"` lists the values that a node must not be. `FeatureStructure.to_dict` gives such data.

        >>> import cuf_parser
        >>> g = cuf_parser.loads("sign :: NUM: num, SUBJ: sign.  num = {sg, pl}.")
        >>> number = {}
        >>> g.structure({"NUM": number, "SUBJ.NUM": number}) == g.term("NUM: X & SUBJ: NUM: X")
        True
        """
        return described(self._core, value)

    def from_json(self, text: str | bytes) -> FeatureStructure:
        """Read what `tfs.render(structure, "json")` wrote."""
        from tfs._json import from_json  # pydantic is slow to import

        with self._core.hierarchy.lender:
            return from_json(self._core, text)

    def from_nltk(self, structure: FeatStruct) -> FeatureStructure:
        """Read an `nltk.FeatStruct`. A value that names no type is a string, and variables are shared nodes."""
        return from_nltk(self._core, structure)

    def __repr__(self) -> str:
        return f"<Grammar {self.name!r}: {len(self.types)} types>"

    def _repr_html_(self) -> str:
        return drawn(self.types, "html")

    def __eq__(self, other: object) -> bool:
        return self.digest == other.digest if isinstance(other, Grammar) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.digest)

    def __reduce__(self) -> tuple[Callable[..., Grammar], tuple[object, ...]]:
        return _grammar_of, (self._core,)


def _grammar_of(core: Core) -> Grammar:
    return core.grammar
