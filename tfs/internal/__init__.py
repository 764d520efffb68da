"""What `tfs` offers the packages above it. None of it is public.

This module has a grammar's core and the kernel. Its neighbours have CUF's `syntax`, the `cuf` and `tdl` cores,
`drawing` and `json`. They stand apart so that a command imports only what it needs.
"""

from tfs._access import core_of
from tfs._backend import (
    IS_COMPILED,
    KERNEL_DESCRIPTION,
    Graph,
    Restrictor,
    Tables,
    Workspace,
    arcs_at,
    content_of,
    inequalities_of,
    node_under,
    nodes_of,
    size_of,
    source_digest,
    tables_of,
    type_at,
    with_types,
)
from tfs._clashes import clash_diagnostic, construct, explain
from tfs._core import Core, Given
from tfs._exchange import adopted, with_lasting_types
from tfs._inequalities import can_hold, frozen
from tfs._lists import as_list, members
from tfs._operations import below
from tfs._paths import Nodes, find_feature, route, spell_path, steps_of
from tfs._types import declared_name

__all__ = [
    "IS_COMPILED",
    "KERNEL_DESCRIPTION",
    "Core",
    "Given",
    "Graph",
    "Nodes",
    "Restrictor",
    "Tables",
    "Workspace",
    "adopted",
    "arcs_at",
    "as_list",
    "below",
    "can_hold",
    "clash_diagnostic",
    "construct",
    "content_of",
    "core_of",
    "declared_name",
    "explain",
    "find_feature",
    "frozen",
    "inequalities_of",
    "members",
    "node_under",
    "nodes_of",
    "route",
    "size_of",
    "source_digest",
    "spell_path",
    "steps_of",
    "tables_of",
    "type_at",
    "with_lasting_types",
    "with_types",
]
