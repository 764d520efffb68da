"""What a CUF grammar's lines say about a named term, a word or a rule.

A loaded grammar keeps the terms of its sorts, but not those of its other statements, so each of these is read again.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from cuf_parser._cuf import cuf_parser
from cuf_parser._tree import EntrySyntax, RuleSyntax, Statement
from hierarchies.internal import TOP
from tfs.internal import Graph, arcs_at, members, node_under, type_at
from tfs.internal.cuf import TYPE_OF, CufCore, LinkDirective, RuleStatement, SignStatement, Sort
from tfs.internal.origins import Claim, Overlay, Text, overlays, statement_span
from tfs.internal.syntax import Call, Name, Operation, Term
from tfs_base.errors import Location

_Liszts = list[list[int]]  # the nodes of each side's relations


def term_claims(core: CufCore, name: str, graph: Graph) -> list[Claim]:
    """About the solution of a named term."""
    sort = core.named[name]
    assert isinstance(sort, Sort) and sort.location
    return _of_whole(core, Text(name, sort.location, [(Name(name, at=0), None)]), graph)


def sign_claims(core: CufCore, sign: SignStatement, graph: Graph) -> list[Claim]:
    """About one solution of a word or a phrase rule."""
    statement = _read_again(core, sign.location)
    assert statement and isinstance(statement.body, EntrySyntax)
    text = Text(f"{sign.kind} {sign.name}", statement.origin, [(statement.body.value, sign.language)])
    return _of_whole(core, text, graph)


def rule_claims(core: CufCore, name: str, source: str, shaped_by: Sequence[str], graph: Graph) -> list[Claim]:
    """About a compiled transfer rule. A derived one has the names of its ingredients, as in `tlink(first+second)`."""
    first = core.hierarchy.lists.first
    liszts = [[arcs_at(graph, cell)[first] for cell in cells[:-1]] for cells in _cells_of_sides(core, graph)]
    own = [rule for rule in core.rules if rule.name == name and str(rule.location) == source]
    ingredients = own or [rule for rule in core.rules if rule.name in re.split(r"[+()]", name)]
    claims = [claim for rule in ingredients for claim in _of_rule(core, rule, liszts, graph)]
    claims += [claim for rule in ingredients for claim in _of_liszts(core, rule, graph)]
    bilinks = [rule for rule in core.rules if rule.name in shaped_by and "bilink" in rule.keywords]
    links = [link for link in core.settings.links if f"link({link.feature})" in shaped_by]
    for left, right in zip(*liszts, strict=False) if shaped_by and len(liszts) == 2 else ():
        claims += [claim for bilink in bilinks for claim in _of_bilink(core, bilink, left, right, graph)]
        claims += [claim for link in links for claim in _of_link(core, link, left, right, graph)]
    return claims


def _read_again(core: CufCore, place: Location) -> Statement | None:
    """The statement that starts at a place. A row of a property table is only a part of one."""
    parser = cuf_parser()
    if place.source.name.lower().endswith(".vit"):
        from cuf_parser._vit import vit_parser  # few grammars need it

        parser = vit_parser()
    _start, end = statement_span(place)
    return next(iter(parser.file(place.source, core.limits, place.offset, end).statements), None)


def _likeliest(solutions: Iterable[Overlay], lay: Callable[[Overlay], bool]) -> list[Claim]:
    """The claims of the solution that is most like the structure, among those that can be laid over it."""
    best = -1
    claims: list[Claim] = []
    for overlay in solutions:
        if lay(overlay) and overlay.likeness() > best:
            best, claims = overlay.likeness(), overlay.claims()
    return claims


def _of_whole(core: CufCore, text: Text, graph: Graph) -> list[Claim]:
    return _likeliest(overlays(core, text, graph), lambda overlay: overlay.lay([(overlay.parts[0], 0)]))


# Transfer rules


def _cells_of_sides(core: CufCore, graph: Graph) -> Iterator[list[int]]:
    """Those of each liszt, and its end."""
    lists = core.hierarchy.lists
    for feature in core.settings.rule_features:
        if feature in arcs_at(graph, 0):
            cells = [arcs_at(graph, 0)[feature]]
            while lists.first in arcs_at(graph, cells[-1]):
                cells.append(arcs_at(graph, cells[-1])[lists.rest])
            yield cells


def _of_liszts(core: CufCore, rule: RuleStatement, graph: Graph) -> list[Claim]:
    """That each side is a list of its length."""
    cells = [cell for side in _cells_of_sides(core, graph) for cell in side]
    return [Claim("value", cell, type_at(graph, cell), rule.name, lambda: rule.location) for cell in cells]


def _rule_overlays(core: CufCore, rule: RuleStatement, graph: Graph) -> Iterator[Overlay]:
    statement = None if rule.row_text else _read_again(core, rule.location)
    if statement and isinstance(statement.body, RuleSyntax):
        sides = zip(statement.body.sides, rule.sides, strict=True)
        terms = [(_relations(core, written.liszt, side.language), side.language) for written, side in sides]
        yield from overlays(core, Text(rule.name, statement.origin, terms), graph)


def _relations(core: CufCore, liszt: Operation, language: str | None) -> Term:
    """A liszt without its elements, which look like calls but name no sort."""

    def is_element(part: Term) -> bool:
        if not isinstance(part, Call) or part.name == TYPE_OF.name:
            return False
        return core.sort(part.name, len(part.parts), language) is None

    return Operation("[", [part for part in liszt.parts if not is_element(part)], liszt.at)


def _of_rule(core: CufCore, rule: RuleStatement, liszts: _Liszts, graph: Graph) -> list[Claim]:
    """Each relation is laid over the first of its side that fits. Of a tlink, a derived rule has the last two sides."""

    def lay(overlay: Overlay) -> bool:
        for written, compiled in zip(overlay.parts[-len(liszts) :], liszts, strict=False):
            free = list(compiled)
            for relation in members(overlay.space, written) or ():
                taken = next((node for node in free if overlay.lay([(relation, node)])), None)
                free = [node for node in free if node != taken]
        return True

    return _likeliest(_rule_overlays(core, rule, graph), lay)


def _of_bilink(core: CufCore, bilink: RuleStatement, left: int, right: int, graph: Graph) -> list[Claim]:
    """It may have been written for the two languages the other way round."""

    def lay(overlay: Overlay) -> bool:
        first, second = [node for liszt in overlay.parts for node in members(overlay.space, liszt) or ()]
        return overlay.lay([(first, left), (second, right)]) or overlay.lay([(first, right), (second, left)])

    return _likeliest(_rule_overlays(core, bilink, graph), lay)


def _of_link(core: CufCore, link: LinkDirective, left: int, right: int, graph: Graph) -> list[Claim]:
    path = (core.hierarchy.feature_ids[link.feature],)
    value = node_under(graph, left, path)
    if value < 0 or value != node_under(graph, right, path):
        return []
    return [Claim("tag", value, TOP, f"link({link.feature})", lambda: link.location)]
