"""What `cuf_parser` offers for grammars that are being edited. None of it is public."""

from cuf_parser._any import is_tdl_grammar
from cuf_parser._bundle import used
from cuf_parser._editing import CufNames, Revision, StatementKey, key_of
from cuf_parser._reading import DIRECTIVES

__all__ = ["DIRECTIVES", "CufNames", "Revision", "StatementKey", "is_tdl_grammar", "key_of", "used"]
