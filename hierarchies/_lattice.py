"""TDL's closed world: two types meet only if the grammar declares a type under both.

Unification needs every two types to have one greatest lower bound (GLB), which a hierarchy as written need not give:

    question := aux & inverted.
    wish := aux & inverted.

Both lie under `aux` and `inverted`, and neither is above the other.

So a type is encoded as the set of its descendants, itself included, with one bit for each named type. A meet is then an
intersection, and subsumption is inclusion. This is the bit-vector encoding of Aït-Kaci, Boyer, Lincoln and Nasr,
"Efficient implementation of lattice operations" (1989). An intersection that no named type has is a GLB type.

>>> names = ["", "*top*", "aux", "inverted", "question", "wish"]
>>> lattice = Lattice(names, [[], [], [1], [1], [2, 3], [2, 3]], lambda name: None, Limits())
>>> glb = lattice.meet(lattice.ids["aux"], lattice.ids["inverted"])  # {question, wish}
>>> lattice.name(glb)
'aux & inverted'
>>> lattice.join(lattice.ids["question"], lattice.ids["wish"]) == glb
True

Nothing is worked out beforehand: a type is encoded, and a GLB type made, when it is first met. Strings have no bits.
Each is a leaf directly under the type `string`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cached_property
from typing import cast

from hierarchies._glbs import conjuncts, glb_dimensions
from hierarchies._hierarchy import BOTTOM, TOP, ExportedTdlType, ExportedType, Hierarchy
from tfs_base.bits import lowest
from tfs_base.errors import Diagnostic, Location
from tfs_base.limits import Limits


class Lattice(Hierarchy):
    """The named types have the first numbers. GLB types and strings take the next ones as they are met."""

    closed = True

    def __init__(
        self,
        names: list[str],
        parents: list[list[int]],
        locate: Callable[[str], Location | None],
        limits: Limits,
    ) -> None:
        """Type `n` is `names[n]`. Entry 0 is unused, entry 1 is the root, and parents stand before their children."""
        super().__init__(limits)
        self.declared = names
        self.above = parents
        self.ids = dict(zip(names[TOP:], range(TOP, len(names)), strict=True))
        self.string_type = self.ids.get("string", TOP)
        self._locate = locate
        self._next_number = len(names)
        self._strings: dict[str, int] = {}  # from a text to its type
        self._texts: dict[int, str] = {}  # and back
        self._codes: dict[int, int] = {BOTTOM: 0}  # from a type to its descendants, as bits
        self._glbs: dict[int, int] = {}  # and back, for the types that have no name

    # The encoding

    @cached_property
    def _children(self) -> list[list[int]]:
        children: list[list[int]] = [[] for _ in self.declared]
        for child, parents in enumerate(self.above):
            for parent in parents:
                children[parent].append(child)
        return children

    def _code(self, type_: int) -> int:
        """The descendants of a named or GLB type. A type is encoded after all its children."""
        codes = self._codes
        if type_ in codes:
            return codes[type_]
        stack = [type_]
        while type_ not in codes:
            current = stack[-1]
            missing = [child for child in self._children[current] if child not in codes]
            if missing:
                stack += missing
                continue
            code = 1 << current
            for child in self._children[current]:
                code |= codes[child]
            codes[current] = code
            stack.pop()
        return codes[type_]

    def _decode(self, code: int) -> int:
        """The type with just these descendants, which is made if there is none yet."""
        if not code:
            return BOTTOM
        named = lowest(code)  # the only named type that can have this code, since ancestors have lower numbers
        if self._code(named) == code:
            return named
        if code not in self._glbs:
            self._add_glb(code)
        return self._glbs[code]

    def _add_glb(self, code: int) -> None:
        glb = self._new_number()
        self._codes[glb] = code
        self._glbs[code] = glb

    def _new_number(self) -> int:
        number = self._next_number
        self._next_number += 1
        return number

    # The order

    def _meet(self, a: int, b: int) -> int:
        if a not in self._texts and b not in self._texts:
            return self._decode(self._code(a) & self._code(b))
        if self.subsumes(b, a):
            return a
        if self.subsumes(a, b):
            return b
        return BOTTOM

    def subsumes(self, general: int, specific: int) -> bool:
        if general in (specific, TOP) or specific == BOTTOM:
            return True
        if general in self._texts:
            return False
        if specific in self._texts:
            specific = self.string_type
        code = self._code(specific)
        return self._code(general) & code == code

    def join(self, a: int, b: int) -> int:
        """The meet of all the named types that lie above both."""
        if self.subsumes(a, b):
            return a
        if self.subsumes(b, a):
            return b
        if a in self._texts:
            a = self.string_type
        common = TOP
        for ancestor in self._ancestors(a):
            if self.subsumes(ancestor, b):
                common = self.meet(common, ancestor)
        return common

    def _ancestors(self, type_: int) -> Iterator[int]:
        """The named types at or above a type, the specific ones first.

        A GLB type has no parents of its own, but its ancestors are among those of any one of its descendants.
        """
        descendant = lowest(self._code(type_))
        candidates = {descendant}
        stack = [descendant]
        while stack:
            for parent in self.above[stack.pop()]:
                if parent not in candidates:
                    candidates.add(parent)
                    stack.append(parent)
        return (candidate for candidate in sorted(candidates, reverse=True) if self.subsumes(candidate, type_))

    def declared_above(self, type_: int) -> list[int]:
        return sorted(self._ancestors(self.string_type if type_ in self._texts else type_))

    def supertypes(self, type_: int) -> list[int]:
        """The most specific named types at or above a type."""
        if type_ < len(self.declared):
            return [type_]
        if type_ in self._texts:
            return [self.string_type]
        nearest: list[int] = []
        for ancestor in self._ancestors(type_):
            if not any(self.subsumes(ancestor, known) for known in nearest):
                nearest.append(ancestor)
        return nearest

    def why_disjoint(self, a: int, b: int) -> list[Diagnostic]:
        names = []
        for type_ in (a, b):
            if type_ not in self._texts:
                names += self._supertype_names(type_)
        reason = "no type lies under both" if len(names) > 1 else "a string meets only itself and what is above it"
        places = [self.location(name) for name in names]
        return [Diagnostic(reason, severity="note"), *(place.note() for place in places if place)]

    # Names and strings

    def lookup(self, name: str) -> int | None:
        return self.ids.get(name.lower())

    def string(self, text: str) -> int:
        with self.lock:
            type_ = self._strings.get(text)
            if type_ is None:
                type_ = self.lender.new_number("string", self._new_number)
                if type_ in self._texts:
                    del self._strings[self._texts[type_]]
                self._texts[type_] = text
                self._strings[text] = type_
                self.lender.note_type(type_, [type_])
            self.lender.use(type_)
            return type_

    def text(self, type_: int) -> str | None:
        return self._texts.get(type_)

    def name(self, type_: int, features: Iterable[int] = (), *, bare: bool = False) -> str:
        if type_ < len(self.declared):
            return self.declared[type_]
        if type_ in self._texts:
            escaped = self._texts[type_].replace("\\", "\\\\").replace('"', '\\"')
            return f'"{escaped}"'
        return " & ".join(sorted(self._supertype_names(type_)))

    def _supertype_names(self, type_: int) -> list[str]:
        return [self.declared[supertype] for supertype in self.supertypes(type_)]

    def names(self) -> list[str]:
        return self.declared[TOP:]

    def spell(self, name: str) -> str:
        return name

    # The hierarchy as its author stated it

    def parents(self, name: str) -> list[str]:
        if name not in self.ids:
            return conjuncts(self, name)
        return [self.declared[parent] for parent in self.above[self.ids[name]]]

    def dimensions(self, name: str) -> list[list[str]]:
        if name not in self.ids:
            return glb_dimensions(self, name)
        children = [self.declared[child] for child in self._children[self.ids[name]]]
        return [children] if children else []

    def introduces(self, name: str) -> list[int]:
        return [feature for feature in self.feature_ids.values() if self.domains[feature] == self.ids.get(name)]

    def location(self, name: str) -> Location | None:
        return self._locate(name) if name in self.ids else None

    # Types apart from their numbers

    def unnamed_types(self) -> list[str | int]:
        """Those that have been numbered, in that order: the text of each string, and the code of each GLB type."""
        numbers = range(len(self.declared), self._next_number)
        return [self._texts[type_] if type_ in self._texts else self._codes[type_] for type_ in numbers]

    def number_unnamed_types(self, types: list[str | int]) -> None:
        """Give them the numbers that they had in another load. This one must have no such types yet."""
        for each in types:
            if isinstance(each, str):
                self.string(each)
            else:
                self._add_glb(each)

    def fingerprint(self, type_: int) -> int:
        if type_ < len(self.declared):
            return type_
        if type_ in self._texts:
            return hash(self._texts[type_])
        return hash(self._codes[type_])

    def export(self, type_: int) -> ExportedTdlType:
        if type_ in self._texts:
            return self._texts[type_]
        return tuple(sorted(self._supertype_names(type_)))

    def restore(self, exported: ExportedType) -> int:
        if isinstance(exported, str):
            return self.string(exported)
        type_ = TOP
        for name in cast("tuple[str, ...]", exported):
            type_ = self.meet(type_, self.ids[name])
        return type_
