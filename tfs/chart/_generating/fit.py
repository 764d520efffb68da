"""The final check: whether the input subsumes the MRS of what was generated.

The chart sees to it that each relation is expressed once, and that no two variables merge. It doesn't see to it that
two uses of one variable do merge: in *Kim, it rains*, *Kim* may carry the right variable and be tied to nothing. Nor
does it look at the top, the index or the constraints. So the result's own MRS is read, and held against the input.

No search is needed, since each of the input's relations is known to have become one of the result's. Their roles pair
the variables off, and that must be one to one.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol

from delphin.mrs import EP, MRS

from tfs.mrs.elements import composed

_Constraint = tuple[str, str, str]


class Specificity(Protocol):
    """What a grammar's hierarchies say of an input's part and of the result's that it has become."""

    def is_compared(self, variable: str) -> bool:
        """Whether one of the input's variables must have a counterpart of its own. A constant needn't."""

    def predicate_misfit(self, wanted: EP, found: EP) -> bool: ...

    def variable_misfits(self, wanted: str, found: str) -> Iterable[str]: ...

    def constraint_fits(self, wanted: str, found: str) -> bool: ...


def unspecified(mrs: MRS, hook: str | None) -> bool:
    """Whether nothing is said of a top or an index. Any will do then."""
    if hook is None:
        return True
    in_relations = any(hook == relation.label or hook in relation.args.values() for relation in mrs.rels)
    in_constraints = any(hook in (left, right) for left, _kind, right in [*mrs.hcons, *mrs.icons])
    return not (in_relations or in_constraints or mrs.variables.get(hook))


def _with_top_lowered(mrs: MRS) -> MRS:
    """A top that is only `qeq` some handle gives way to that handle. Not all grammars give such tops."""
    above = [each for each in mrs.hcons if mrs.top in (each.hi, each.lo)]
    if [(each.hi, each.relation) for each in above] != [(mrs.top, "qeq")]:
        return mrs
    if any(mrs.top in (relation.label, *relation.args.values()) for relation in mrs.rels):
        return mrs
    others = [each for each in mrs.hcons if each not in above]
    return MRS(above[0].lo, mrs.index, mrs.rels, others, mrs.icons, mrs.variables)


class Comparison:
    """`counterparts` has, for each of the input's relations, the result's that it has become, if there is one."""

    def __init__(self, wanted: MRS, found: MRS, counterparts: Sequence[EP | None], specificity: Specificity) -> None:
        self._wanted = wanted
        self._found = found
        self._counterparts = counterparts
        self._specificity = specificity
        self._become: dict[str, str] = {}  # from the input's variables to the result's
        self._stand_for: dict[str, str] = {}  # and back
        self._first_places: dict[str, str] = {}

    def misfits(self) -> Iterator[str]:
        """Each in a line, with the input's names for the variables."""
        yield from self.misfits_of_shape()
        for ours, theirs in self._become.items():
            yield from self._specificity.variable_misfits(ours, theirs)

    def misfits_of_shape(self) -> Iterator[str]:
        """All but those in the variables' sorts and properties."""
        wanted, found = self._wanted, self._found
        if all(constraint.hi != found.top for constraint in found.hcons):
            wanted = _with_top_lowered(wanted)
        for relation, counterpart in zip(wanted.rels, self._counterparts, strict=True):
            yield from self._relation(relation, counterpart)
        expressed = set(map(id, self._counterparts))
        yield from (f"it also has the relation {each.predicate}" for each in found.rels if id(each) not in expressed)
        for place, ours, theirs in (("top", wanted.top, found.top), ("index", wanted.index, found.index)):
            if ours and not unspecified(wanted, ours):
                yield from self._pair(ours, theirs, f"the {place}")
        yield from self._constraints(wanted.hcons, found.hcons)
        yield from self._constraints(wanted.icons, found.icons)

    def _relation(self, wanted: EP, found: EP | None) -> Iterator[str]:
        if found is None:
            yield f"it lacks the relation {wanted.predicate}"
            return
        if self._specificity.predicate_misfit(wanted, found):
            yield f"it has {found.predicate} for {wanted.predicate}"
        if wanted.carg is not None and composed(wanted.carg) != composed(found.carg or ""):
            yield f'the CARG of {wanted.predicate} is not "{wanted.carg}"'
        yield from self._pair(wanted.label, found.label, f"the label of {wanted.predicate}")
        for role, variable in wanted.args.items():
            if role != "CARG":
                yield from self._pair(variable, found.args.get(role), f"the {role} of {wanted.predicate}")

    def _pair(self, ours: str, theirs: str | None, place: str) -> Iterator[str]:
        if not self._specificity.is_compared(ours):
            return
        if theirs is None:
            yield f"it lacks {place}"
        elif self._stand_for.get(theirs, ours) != ours:
            other = self._stand_for[theirs]
            yield f"{place} is {other}, which is {self._first_places[other]}, and not {ours}"
        elif self._become.get(ours, theirs) != theirs:
            yield f"{place} isn't tied to {self._first_places[ours]}, though the input has {ours} for both"
        else:
            self._become[ours] = theirs
            self._stand_for[theirs] = ours
            self._first_places.setdefault(ours, place)

    def _constraints(self, wanted: Sequence[_Constraint], found: Sequence[_Constraint]) -> Iterator[str]:
        """Those whose ends are known go first, so that they can't lose their counterparts to the others."""
        unused = list(found)
        for constraint in sorted(wanted, key=self._unknown_ends):
            left, kind, right = constraint
            match = next((each for each in unused if self._could_be(constraint, each)), None)
            if match is None:
                yield f"it lacks {left} {kind} {right}"
                continue
            unused.remove(match)
            yield from self._pair(left, match[0], f"the left side of a {kind}")
            yield from self._pair(right, match[2], f"the right side of a {kind}")

    def _unknown_ends(self, constraint: _Constraint) -> int:
        left, _kind, right = constraint
        return (left not in self._become) + (right not in self._become)

    def _could_be(self, wanted: _Constraint, found: _Constraint) -> bool:
        (left, kind, right), (found_left, found_kind, found_right) = wanted, found
        for ours, theirs in ((left, found_left), (right, found_right)):
            if self._become.get(ours, theirs) != theirs or self._stand_for.get(theirs, ours) != ours:
                return False
        return self._specificity.constraint_fits(kind, found_kind)
