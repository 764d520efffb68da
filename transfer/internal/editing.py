"""What `transfer` offers the language server. None of it is public."""

from transfer._editing.completion import completions
from transfer._editing.describing import description
from transfer._editing.drafts import Span, Spot
from transfer._editing.fixes import fixes, marked_span
from transfer._editing.grammar import OpenGrammar
from transfer._editing.navigation import Cursor, outline
from transfer._editing.workspace import Workspace

__all__ = [
    "Cursor",
    "OpenGrammar",
    "Span",
    "Spot",
    "Workspace",
    "completions",
    "description",
    "fixes",
    "marked_span",
    "outline",
]
