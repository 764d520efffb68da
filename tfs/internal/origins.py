"""Which line of a grammar put a value where it is. None of it is public."""

from tfs._cuf.comments import statement_span
from tfs._cuf.tracing import Overlay, Text, declaration_claims, overlays
from tfs._origins import Claim, Origin, nodes_concerned, origins_at
from tfs.tdl._claims import introduction, tdl_claims

__all__ = [
    "Claim",
    "Origin",
    "Overlay",
    "Text",
    "declaration_claims",
    "introduction",
    "nodes_concerned",
    "origins_at",
    "overlays",
    "statement_span",
    "tdl_claims",
]
