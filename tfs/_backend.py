"""Choose the kernel: compiled if it was built from the present source and `TFS_PURE` is unset, else as written."""

from __future__ import annotations

import hashlib
import os
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING


def _source_digest() -> str:
    """`setup.py` stamps the same digest into the compiled module."""
    state = hashlib.sha256()
    for suffix in (".py", ".pxd"):
        with open(os.path.join(os.path.dirname(__file__), "_kernel" + suffix), "rb") as file:
            state.update(file.read())
    return state.hexdigest()


def _choose() -> tuple[ModuleType, str]:
    if os.environ.get("TFS_PURE", "0") not in ("", "0"):
        reason = "TFS_PURE is set"
    else:
        try:
            compiled = import_module("tfs._kernel_c")
        except ImportError:
            reason = "the C extension was not built"
        else:
            if _source_digest() == compiled.SOURCE_DIGEST:
                return compiled, "compiled kernel"
            reason = "the C extension is out of date; install again"
    return import_module("tfs._kernel"), f"pure-Python kernel: {reason}"


_module, DESCRIPTION = _choose()

if TYPE_CHECKING:
    from tfs import _kernel as kernel
    from tfs._kernel import Graph, Tables, Workspace
else:
    kernel = _module
    Graph, Tables, Workspace = _module.Graph, _module.Tables, _module.Workspace

__all__ = ["DESCRIPTION", "Graph", "Tables", "Workspace", "kernel"]
