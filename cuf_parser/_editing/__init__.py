"""A CUF grammar while it is being edited: `revision` checks what has changed, and `names` finds what is where."""

from cuf_parser._editing.names import CufNames
from cuf_parser._editing.revision import Revision, StatementKey, key_of

__all__ = ["CufNames", "Revision", "StatementKey", "key_of"]
