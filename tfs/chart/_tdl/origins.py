"""Which line of a grammar is to blame for a clash."""

from __future__ import annotations

from tfs.internal import Graph
from tfs.internal.tdl import TdlCore
from tfs_base.errors import Location


def line_behind(core: TdlCore, instance: int, graph: Graph, node: int, other: int) -> Location | None:
    """The nearest text that gives a node of an instance's graph a type that doesn't meet another."""
    from tfs.internal.origins import tdl_claims  # a parser starts sooner without it

    name, _bodies = core.program.instances[instance]
    for claim in tdl_claims(core, graph, [node], name, core.instance_bodies(instance)):
        if not core.hierarchy.meet(claim.type, other):
            return claim.locate()
    return None
