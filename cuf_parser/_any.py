"""A grammar in whichever notation its file has."""

from __future__ import annotations

import os
import re

from cuf_parser._load import read_cuf
from tfs.internal import Core
from tfs_base.files import Files

_TDL_START = r"""(?x)
    (?: \s | ;[^\n]* )*+  (?: :begin\b | :include\b | \#\| )    # an environment, an include or a block comment
  | \s* ;                                                       # or a line comment
"""
_ACE_CONFIG_KEY = "grammar-top"
_LKB_SCRIPT = r"(?is)\s*(?:\(|#[-+]).*?(?:lkb-pathname|lkb-load-lisp|read-tdl-|-files?-aux|(?:this|parent)-directory)"


def read_grammar(name: str, files: Files) -> Core:
    """Load a grammar with the reader that its file asks for. Only TDL grammars go by their folder."""
    if is_tdl_grammar(name, files):
        from tfs.internal.tdl import read_tdl  # CUF users don't wait for it

        return read_tdl(name, files)
    return read_cuf(name, files)


def is_tdl_grammar(name: str, files: Files) -> bool:
    is_folder = not files.exists(name) and os.path.isdir(files.on_disk(name))
    return is_folder or _is_tdl(name, files.read(name).text)


def _is_tdl(name: str, text: str) -> bool:
    """Whether a file is TDL, an ACE configuration or an LKB script: by its suffix or, failing that, by its content."""
    if name.lower().endswith((".tdl", ".mtr")):
        return True
    if name.lower().endswith((".cuf", ".vit")):
        return False
    return bool(re.match(_TDL_START, text) or re.match(_LKB_SCRIPT, text)) or _ACE_CONFIG_KEY in text
