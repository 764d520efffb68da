"""Whether an MRS can be scoped, where that shows without a search.

Evidently not, if it has more places than labels to fill them, or fewer, or a qeq that leads nowhere.

Evidently so, if it is of the kind that grammars build. There each place but a quantifier's body leads to a label of its
own, which makes the relations a forest: one tree under the top, and one under each quantifier.

    every friend of some cat sleeps         top         every(x)       some(y)
                                             |           | RSTR         | RSTR
                                          sleep(x)    friend(x, y)     cat(y)

A place that leads nowhere gets any label that nothing leads to.

Stack the quantifiers up, each in the body of the one before, and put the top's tree into the last body. That meets
every qeq. It binds every variable too if `some` comes before `every`, whose tree uses `y`. So there is a scoping if the
quantifiers can be put in such an order. Whatever is less plain is left to `_scope_chart`.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from tfs.mrs._scope_graph import HANDLE_LETTERS
from tfs.mrs.elements import Text


class Predication(Protocol):
    """What PyDelphin's relations and ours have in common."""

    @property
    def label(self) -> str: ...
    @property
    def args(self) -> dict[str, str]: ...


class _Places(NamedTuple):
    """The handle arguments of some relations."""

    holders: dict[str, Predication]  # for each handle, the relation that has it
    total: int  # with repetitions
    quantifiers: list[Predication]


def evident_scopability(
    top: str | None, relations: Sequence[Predication], hcons: Sequence[tuple[str, str, str]]
) -> bool | None:
    """Whether there is a scoping, or None if it takes a search to tell."""
    labels = {relation.label for relation in relations}
    qeqs = {hole: label for hole, kind, label in hcons if kind == "qeq"}
    if not top or len(qeqs) < len(hcons) or not labels.isdisjoint(qeqs):
        return None
    places = _places(relations, labels.union(qeqs, qeqs.values()))
    if places is None:
        return None
    handles = {top, *places.holders}
    if not len(handles) == places.total + 1 == len(labels):
        return False
    if not handles.issuperset(qeqs) or not labels.issuperset(qeqs.values()):
        return False
    roots = _roots(top, labels, qeqs, places)
    return True if roots and _can_be_stacked(places.quantifiers, relations, roots) else None


def _places(relations: Sequence[Predication], known_handles: set[str]) -> _Places | None:
    """None if a relation is unusual: it may attach in several ways, or its places aren't just its handle arguments."""
    holders = {}
    count = 0
    quantifiers = []
    for relation in relations:
        args = relation.args
        for role, value in args.items():
            if (value in known_handles or value[:1] in HANDLE_LETTERS) and role != "CARG":
                if type(value) is Text:
                    return None
                holders[value] = relation
                count += 1
        if "RSTR" in args:
            if holders.get(args["RSTR"]) is not relation or holders.get(args.get("BODY", "")) is not relation:
                return None
            quantifiers.append(relation)
        if "RESTR" in args or "POSS_PAIRS" in args:
            return None
    return _Places(holders, count, quantifiers)


def _roots(top: str, labels: set[str], qeqs: dict[str, str], places: _Places) -> dict[str, str] | None:
    """For each label, the one at the root of its tree. None unless the relations are a forest of the plain kind."""
    quantifiers = {quantifier.label: quantifier for quantifier in places.quantifiers}
    bodies = {quantifier.args["BODY"] for quantifier in places.quantifiers}
    if top in labels or not bodies.isdisjoint(labels) or not bodies.isdisjoint(qeqs):
        return None
    spare = iter(sorted(labels.difference(quantifiers, qeqs.values(), places.holders)))
    daughters: dict[str, list[str]] = {}
    for handle, holder in places.holders.items():
        if quantifiers.get(holder.label, holder) is not holder:  # the variable wouldn't be bound in this place
            return None
        if handle not in bodies:
            filler = handle if handle in labels else qeqs.get(handle) or next(spare, "")
            daughters.setdefault(holder.label, []).append(filler)
    roots = {}
    for root in (qeqs.get(top) or next(spare, ""), *quantifiers):
        tree = [root]
        for label in tree:  # which grows meanwhile
            if label in roots:
                return None
            roots[label] = root
            tree += daughters.get(label, ())
    return roots if roots.keys() == labels else None


def _can_be_stacked(quantifiers: list[Predication], relations: Sequence[Predication], roots: dict[str, str]) -> bool:
    """Whether the quantifiers have an order in which each comes before those whose trees use its variable."""
    binders = {quantifier.args.get("ARG0", quantifier.args.get("BV")): quantifier for quantifier in quantifiers}
    if len(binders) < len(quantifiers):
        return False
    earlier: dict[str, set[str]] = {quantifier.label: set() for quantifier in quantifiers}
    for relation in relations:
        root = roots[relation.label]
        if root in earlier:
            for value in relation.args.values():
                binder = binders.get(value)
                if binder is None or binder is relation:
                    continue
                if binder.label == relation.label:  # it can't lie above its own label
                    return False
                if binder.label != root:
                    earlier[root].add(binder.label)
    while earlier:
        waiting = {label: before for label, before in earlier.items() if not before.isdisjoint(earlier)}
        if len(waiting) == len(earlier):
            return False
        earlier = waiting
    return True
