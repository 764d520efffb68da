"""The origins of a path's values, in a grammar of any notation."""

from __future__ import annotations

from collections.abc import Iterable

from cuf_parser._claims import rule_claims, sign_claims, term_claims
from cuf_parser._subject import Subject
from tfs.internal import Core, Graph
from tfs.internal.cuf import CufCore, RuleStatement
from tfs.internal.origins import Claim, Origin, declaration_claims, nodes_concerned, origins_at, tdl_claims
from tfs.internal.tdl import Body, TdlCore


def origins_of(core: Core, subject: Subject, graph: Graph, path: str, depth: int | None) -> list[Origin]:
    """`graph` is the subject's structure, or one of them."""
    claims: Iterable[Claim]
    if isinstance(core, TdlCore):
        claims = tdl_claims(core, graph, nodes_concerned(graph, path), subject.name, _own_bodies(core, subject))
    else:
        assert isinstance(core, CufCore)
        claims = [*_own_claims(core, subject, graph), *declaration_claims(core, graph)]
    return origins_at(graph, path, claims, depth)


def _own_bodies(core: TdlCore, subject: Subject) -> list[Body]:
    """Of several transfer rules with one name, the one at the subject's place."""
    if subject.kind == "type":
        return []
    numbers = [number for number, (name, _bodies) in enumerate(core.program.instances) if name == subject.name.lower()]
    namesakes = [core.instance_bodies(number) for number in numbers]
    return next((bodies for bodies in namesakes if str(core.place(bodies[0])) == subject.source), namesakes[-1])


def _own_claims(core: CufCore, subject: Subject, graph: Graph) -> list[Claim]:
    if subject.sign:
        return sign_claims(core, subject.sign, graph)
    if subject.kind == "type":
        return []
    if subject.kind == "rule":
        return rule_claims(core, subject.name, subject.source, subject.shaped_by, graph)
    found = core.named[subject.name]
    if isinstance(found, RuleStatement):  # as it was written, since it doesn't compile
        return rule_claims(core, found.name, str(found.location), (), graph)
    return term_claims(core, subject.name, graph)
