"""What commands need to know of a grammar, beyond what `tfs.Grammar` tells."""

from __future__ import annotations

import tfs
from tfs.internal import core_of
from tfs.internal.cuf import CufCore


def has_rules(grammar: tfs.Grammar) -> bool:
    return core_of(grammar).has_rules


def feature_names(grammar: tfs.Grammar) -> list[str]:
    return list(core_of(grammar).hierarchy.feature_ids)


def file_names(grammar: tfs.Grammar) -> list[str]:
    """The files that a grammar was read from, as messages call them."""
    return list(core_of(grammar).files.sources)


def missing_files(grammar: tfs.Grammar) -> list[str]:
    """The files that a grammar with errors asked for in vain."""
    return list(core_of(grammar).files.unreadable)


def path_on_disk(grammar: tfs.Grammar, file_name: str) -> str:
    """Where a file lies. That differs from its name if it is bundled."""
    return core_of(grammar).files.on_disk(file_name)


def lexical_rule_names(grammar: tfs.Grammar) -> set[str]:
    """Those of a CUF grammar."""
    core = core_of(grammar)
    return {each.name for each in core.signs if each.kind == "lexical"} if isinstance(core, CufCore) else set()
